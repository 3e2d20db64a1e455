//! The modes in satellites' SatYAML files.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use itertools::Itertools;

use super::usage;
use crate::io::{files, report};
use crate::modem::satyaml::{self, ListedTransmitter, SatelliteDescription};
use crate::modem::transport::Transport;
use crate::modem::{Mode, Placed};
use crate::util::text::{counted, to_text};

/// Reads one SatYAML file.
pub fn read_description(path: &Path) -> Result<SatelliteDescription> {
    let text = files::read_text(path)?;
    satyaml::read(&to_text(&text)).map_err(|error| anyhow!("{}:{error}", path.display()))
}

/// Files or folders, and which of their transmitters the user means.
pub struct TransmitterChoice<'a> {
    pub paths: &'a [PathBuf],
    /// Text that the transmitter's name must contain.
    pub name: Option<&'a str>,
    pub baud: Option<u32>,
}

impl TransmitterChoice<'_> {
    /// The file, if there is only one.
    pub fn only(&self) -> Option<&Path> {
        match self.paths {
            [path] if !path.is_dir() => Some(path),
            _ => None,
        }
    }

    /// Returns the transmitters in one file that the user means, and the names of all.
    fn chosen_in(&self, path: &Path) -> Result<(Vec<ListedTransmitter>, String)> {
        let mut all = read_description(path)?.transmitters;
        let names = all
            .iter()
            .map(|transmitter| format!("{:?}", transmitter.name))
            .join(", ");
        if let Some(wanted) = self.name.map(str::to_lowercase) {
            let is_exact =
                |transmitter: &ListedTransmitter| transmitter.name.to_lowercase() == wanted;
            if all.iter().any(is_exact) {
                all.retain(is_exact);
            }
            all.retain(|transmitter| transmitter.name.to_lowercase().contains(&wanted));
        }
        if let Some(baud) = self.baud {
            all.retain(|listed| listed.mode.as_ref().is_ok_and(|mode| mode.baud == baud));
        }
        Ok((all, names))
    }

    /// Returns the chosen transmitters of the only file that we have a modem for, with a note for each other one.
    fn usable_in(&self, path: &Path) -> Result<Vec<ListedTransmitter>> {
        let file = path.display();
        let (mut chosen, names) = self.chosen_in(path)?;
        if chosen.is_empty() {
            bail!(
                "{file} has no such transmitter that sattnc supports; its transmitters are [{names}]"
            );
        }
        let cause = |listed: &ListedTransmitter| {
            Some(format!(
                "{:?}: {}",
                listed.name,
                listed.mode.as_ref().err()?
            ))
        };
        let others = chosen.iter().filter_map(cause).collect_vec();
        chosen.retain(|listed| listed.mode.is_ok());
        if chosen.is_empty() {
            bail!(
                "{file} has no transmitter that sattnc supports: {}",
                others.join("; ")
            );
        }
        for other in others {
            report::note(format_args!("{file}: skipping {other}"));
        }
        Ok(chosen)
    }

    /// The same for several files. One that cannot be read gets a warning.
    fn usable_in_all(&self) -> Result<Vec<ListedTransmitter>> {
        let mut chosen = Vec::new();
        for path in files::in_folders(self.paths, &["yml", "yaml"])? {
            match self.chosen_in(&path) {
                Ok((transmitters, _)) => chosen.extend(transmitters),
                Err(error) if !path.exists() => return Err(error),
                Err(error) => report::warning(format_args!("a description is skipped: {error:#}")),
            }
        }
        let others = chosen.extract_if(.., |listed| listed.mode.is_err()).count() as u64;
        if chosen.is_empty() {
            bail!("the descriptions have no such transmitter that sattnc supports");
        }
        if others > 0 {
            report::note(format_args!(
                "skipping {} that sattnc does not support",
                counted(others, "transmitter")
            ));
        }
        Ok(chosen)
    }
}

/// Returns the modes of the chosen transmitters that have a transport, each with that. Only one file can have any.
pub fn transports(choice: &TransmitterChoice) -> Result<Vec<(Mode, Transport)>> {
    let Some(path) = choice.only() else {
        return Ok(Vec::new());
    };
    let with_transport = |listed: ListedTransmitter| listed.mode.ok().zip(listed.transport);
    Ok(choice
        .chosen_in(path)?
        .0
        .into_iter()
        .filter_map(with_transport)
        .collect())
}

/// Returns the mode and the frequency of each chosen transmitter.
pub fn to_receive(choice: &TransmitterChoice) -> Result<Vec<Placed>> {
    let usable = match choice.only() {
        Some(path) => choice.usable_in(path)?,
        None => choice.usable_in_all()?,
    };
    let mut placed = Vec::new();
    for ListedTransmitter {
        mode, frequency, ..
    } in usable
    {
        let modes = mode.into_iter().flat_map(Mode::with_ssb_form);
        placed.extend(modes.map(|mode| Placed { mode, frequency }));
    }
    Ok(placed)
}

/// Their modes, without duplicates.
pub fn modes_of(placed: &[Placed]) -> Vec<Mode> {
    let mut modes = Vec::new();
    for Placed { mode, .. } in placed {
        if !modes.contains(mode) {
            modes.push(*mode);
        }
    }
    modes
}

/// Returns the mode of the first usable transmitter that was chosen.
pub fn mode_to_send(choice: &TransmitterChoice) -> Result<Mode> {
    let path = choice
        .only()
        .ok_or_else(|| usage("to send, --satyaml takes one file"))?;
    let usable = choice.usable_in(path)?;
    let ListedTransmitter { name, mode, .. } = &usable[0];
    if usable.iter().any(|other| other.mode != *mode) {
        let others = usable[1..]
            .iter()
            .map(|other| format!("{:?}", other.name))
            .join(", ");
        report::note(format_args!(
            "sending as {name:?}; --transmitter chooses one of {others}"
        ));
    }
    mode.clone().map_err(|cause| anyhow!(cause))
}
