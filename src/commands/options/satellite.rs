//! The modes in a satellite's SatYAML file.

use std::path::Path;

use anyhow::{Result, anyhow, bail};
use itertools::Itertools;

use crate::io::{files, report};
use crate::modem::Mode;
use crate::modem::satyaml::{self, ListedTransmitter};
use crate::modem::transport::Transport;
use crate::util::text::to_text;

/// A file, and which of its transmitters the user means.
pub struct TransmitterChoice<'a> {
    pub path: &'a Path,
    /// Text that the transmitter's name must contain.
    pub name: Option<&'a str>,
    pub baud: Option<u32>,
}

/// Returns the transmitters that the user means. Fails if there is none.
fn chosen(choice: &TransmitterChoice) -> Result<Vec<ListedTransmitter>> {
    let file = choice.path.display();
    let mut all = satyaml::read(&to_text(&files::read_text(choice.path)?))
        .map_err(|error| anyhow!("{file}:{error}"))?;
    let names = all
        .iter()
        .map(|transmitter| format!("{:?}", transmitter.name))
        .join(", ");
    if let Some(wanted) = choice.name.map(str::to_lowercase) {
        let is_exact = |transmitter: &ListedTransmitter| transmitter.name.to_lowercase() == wanted;
        if all.iter().any(is_exact) {
            all.retain(is_exact);
        }
        all.retain(|transmitter| transmitter.name.to_lowercase().contains(&wanted));
    }
    if let Some(baud) = choice.baud {
        all.retain(|listed| listed.mode.as_ref().is_ok_and(|mode| mode.baud == baud));
    }
    if all.is_empty() {
        bail!(
            "{file} has no such transmitter that sattnc supports; its transmitters are [{names}]"
        );
    }
    Ok(all)
}

/// Returns the modes of the chosen transmitters that have a transport, each with that.
pub fn transports(choice: &TransmitterChoice) -> Result<Vec<(Mode, Transport)>> {
    let with_transport = |listed: ListedTransmitter| listed.mode.ok().zip(listed.transport);
    Ok(chosen(choice)?
        .into_iter()
        .filter_map(with_transport)
        .collect())
}

/// Returns the chosen transmitters that we have a modem for, and prints a note for each other one. Fails if none.
fn usable(choice: &TransmitterChoice) -> Result<Vec<(String, Mode)>> {
    let file = choice.path.display();
    let mut usable = Vec::new();
    let mut others = Vec::new();
    for ListedTransmitter { name, mode, .. } in chosen(choice)? {
        match mode {
            Ok(mode) => usable.push((name, mode)),
            Err(cause) => others.push(format!("{name:?}: {cause}")),
        }
    }
    if usable.is_empty() {
        let causes = others.join("; ");
        bail!("{file} has no transmitter that sattnc supports: {causes}");
    }
    for other in others {
        report::note(format_args!("{file}: skipping {other}"));
    }
    Ok(usable)
}

/// Returns the modes of all the chosen transmitters, without duplicates.
pub fn modes_to_receive(choice: &TransmitterChoice) -> Result<Vec<Mode>> {
    let mut modes = Vec::new();
    for mode in usable(choice)?
        .into_iter()
        .flat_map(|(_, mode)| mode.with_ssb_form())
    {
        if !modes.contains(&mode) {
            modes.push(mode);
        }
    }
    Ok(modes)
}

/// Returns the mode of the first usable transmitter that was chosen.
pub fn mode_to_send(choice: &TransmitterChoice) -> Result<Mode> {
    let usable = usable(choice)?;
    let (name, mode) = &usable[0];
    if usable.iter().any(|(_, other)| other != mode) {
        let others = usable[1..]
            .iter()
            .map(|(name, _)| format!("{name:?}"))
            .join(", ");
        report::note(format_args!(
            "sending as {name:?}; --transmitter chooses one of {others}"
        ));
    }
    Ok(*mode)
}
