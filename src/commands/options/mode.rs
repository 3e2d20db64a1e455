//! The options that choose a mode.

use std::path::PathBuf;

use anyhow::Result;

use super::framing::{FramingParser, GivenFraming};
use super::lora::{self, LoraArgs};
use super::satellite::{self, TransmitterChoice};
use super::{usage, values};
use crate::modem::transport::Transport;
use crate::modem::{BAUDS, Framing, Mode, Modulation, Placed, RATES};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Modem {
    /// Two audio tones
    Afsk,
    /// Direct FSK of the carrier, such as G3RUH and GMSK
    Fsk,
    /// The same as fsk, with 9600 baud as the default
    G3ruh,
    /// The same as g3ruh; I/Q is sent with a deviation of a quarter of the speed
    Gmsk,
    /// BPSK in the audio of an SSB receiver
    Bpsk,
    /// LoRa, in I/Q
    Lora,
    /// For receiving: try all common modes and framings at once; --baud or --framing narrows the choice
    Auto,
}

/// The modem, speed and framing, as options or from a satellite's description.
#[derive(clap::Args)]
pub struct ModeArgs {
    /// Symbols a second, from 200 to 57600, as 9600 or 9k6 [default: 1200, or as is usual for the framing]
    #[arg(short = 'B', long, value_parser = values::baud_in(BAUDS))]
    baud: Option<u32>,
    /// The modulation [default: afsk up to 2400 baud and fsk above, or as is usual for the framing]
    #[arg(long)]
    modem: Option<Modem>,
    /// How frames are delimited and checked: a name, or a TOML file that describes your own radio [default: ax25]
    #[arg(long, value_parser = FramingParser)]
    framing: Option<GivenFraming>,
    /// Take the modes from a satellite's description, in gr-satellites' SatYAML. To receive, repeat it or give a
    /// folder, and add --modem auto for the common modes too
    #[arg(long, value_name = "FILE", conflicts_with_all = ["framing", "no_scramble", "mark", "space"])]
    satyaml: Vec<PathBuf>,
    /// Use only the transmitter in that description whose name contains this
    #[arg(long, value_name = "NAME", requires = "satyaml")]
    transmitter: Option<String>,
    /// Leave the G3RUH scrambler out of AX.25 on FSK and BPSK, or the randomiser out of ax100-asm
    #[arg(long)]
    no_scramble: bool,
    /// The mark tone of AFSK [default: 1200, or 1600 at 300 baud]
    #[arg(long, value_name = "HZ", value_parser = values::number_in(100.0..=90_000.0))]
    mark: Option<f32>,
    /// The space tone of AFSK [default: 2200, or 1800 at 300 baud]
    #[arg(long, value_name = "HZ", value_parser = values::number_in(100.0..=90_000.0))]
    space: Option<f32>,
    /// The carrier of BPSK; the receiver takes it only as a hint [default: 1500, or 1.25 times the baud rate]
    #[arg(long, value_name = "HZ", value_parser = values::number_in(100.0..=90_000.0))]
    carrier: Option<f32>,
    #[command(flatten)]
    lora: LoraArgs,
}

/// AFSK with the tones that are usual for this framing and speed.
fn afsk_for(framing: Framing, baud: u32) -> Mode {
    let common = Mode::common_for(framing.kind)
        .into_iter()
        .filter(|mode| mode.baud == baud);
    let mut usual = [Mode::of(framing.kind.usual(baud), framing)]
        .into_iter()
        .chain(common);
    usual
        .find(|mode| mode.modem_name() == "afsk")
        .unwrap_or(Mode::usual_afsk(baud))
}

impl ModeArgs {
    /// The one mode to send in.
    pub fn mode(&self) -> Result<Mode> {
        if self.is_lora()? {
            return self.lora.mode();
        }
        match self.choice() {
            Some(_) if self.modem.is_some() => {
                Err(usage("--satyaml gives the modem, so leave out --modem"))
            }
            Some(choice) => Ok(self.with_carrier(satellite::mode_to_send(&choice)?)),
            None => self.mode_at(self.baud.unwrap_or_else(|| self.usual_baud())),
        }
    }

    /// All the modes to listen for. Those of a description have its frequencies.
    pub fn placed_modes(&self) -> Result<Vec<Placed>> {
        let anywhere = |modes: Vec<Mode>| modes.into_iter().map(Placed::anywhere).collect();
        if self.is_lora()? {
            return Ok(anywhere(self.lora.modes_to_receive()));
        }
        let Some(choice) = self.choice() else {
            return Ok(anywhere(self.modes()?));
        };
        let mut placed = satellite::to_receive(&choice)?;
        for Placed { mode, .. } in &mut placed {
            *mode = self.with_carrier(*mode);
        }
        match self.modem {
            Some(Modem::Auto) => placed.append(&mut anywhere(self.auto_modes()?)),
            Some(_) => {
                return Err(usage(
                    "--satyaml gives the modem, so --modem can only be auto",
                ));
            }
            None => {}
        }
        Ok(placed)
    }

    /// Whether the options ask for LoRa alone.
    fn is_lora(&self) -> Result<bool> {
        let is_lora = self.modem == Some(Modem::Lora) || self.lora.are_given();
        let has_others = self.baud.is_some()
            || self.framing.is_some()
            || !self.satyaml.is_empty()
            || self.no_scramble
            || self.has_tones()
            || self.carrier.is_some();
        if is_lora && (has_others || self.modem.is_some_and(|modem| modem != Modem::Lora)) {
            return Err(usage(
                "LoRa has its own options, such as --bandwidth, and they cannot be mixed with those of other modems",
            ));
        }
        Ok(is_lora)
    }

    /// Returns all the modes of LoRa if `placed` has all the common modes, so that a band is searched for LoRa too.
    pub fn lora_beside(placed: &[Placed]) -> Vec<Placed> {
        let is_wanted = |mode: Mode| placed.contains(&Placed::anywhere(mode));
        if Mode::common().into_iter().all(is_wanted) {
            Mode::all_of_lora().map(Placed::anywhere).collect()
        } else {
            Vec::new()
        }
    }

    /// The modes that the options give with no description.
    fn modes(&self) -> Result<Vec<Mode>> {
        if self.modem == Some(Modem::Auto) {
            return self.auto_modes();
        }
        match self.framing() {
            Some(framing) if self.baud.is_none() && !framing.is_ax25() => {
                let mut modes = Mode::common_for(framing.kind);
                if self.modem().is_some() || self.no_scramble {
                    let chosen = self.mode()?;
                    modes.retain(|mode| mode.modem_name() == chosen.modem_name());
                    modes = modes
                        .iter()
                        .filter_map(|mode| self.mode_at(mode.baud).ok())
                        .collect();
                    if !modes.contains(&chosen) {
                        modes.push(chosen);
                    }
                }
                Ok(modes)
            }
            _ if self.modem().is_none() => Ok(self.mode()?.with_ssb_form()),
            _ => Ok(vec![self.mode()?]),
        }
    }

    /// Like `placed_modes`, but acts as `--modem auto` if nothing gives a modem.
    pub fn placed_modes_or_auto(&self) -> Result<Vec<Placed>> {
        if self.is_lora()? || self.choice().is_some() || self.modem().is_some() {
            return self.placed_modes();
        }
        let mut modes = self.auto_modes()?;
        if self.baud.is_none() && self.framing.is_none() {
            modes.extend(Mode::at_rare_speeds());
        }
        Ok(modes.into_iter().map(Placed::anywhere).collect())
    }

    /// Whether the user gave `--modem gmsk`, which sets the deviation.
    pub fn is_gmsk(&self) -> bool {
        self.modem == Some(Modem::Gmsk)
    }

    /// Whether the user gave `--modem auto`.
    pub fn is_auto(&self) -> bool {
        self.modem == Some(Modem::Auto)
    }

    /// Whether the modes come from a SatYAML file, so that the user is told of any that cannot be received.
    pub fn are_named(&self) -> bool {
        self.choice().is_some_and(|choice| choice.only().is_some()) && self.modem.is_none()
    }

    /// The options with which `demod` receives this mode.
    pub fn words_for(&self, mode: Mode) -> Vec<String> {
        if let Some(lora) = mode.as_lora() {
            return lora::words_for(lora)
                .split(' ')
                .map(str::to_owned)
                .collect();
        }
        if !self.satyaml.is_empty() && !Mode::all_at(mode.baud).contains(&mode) {
            let words = |path: &PathBuf| ["--satyaml".to_owned(), path.display().to_string()];
            return self.satyaml.iter().flat_map(words).collect();
        }
        let mut words = format!("--modem {} --baud {}", mode.modem_name(), mode.baud);
        let given = self
            .framing
            .as_ref()
            .filter(|given| given.framing.kind == mode.framing.kind);
        let framing = [
            "--framing",
            given.map_or(mode.framing.name(), |given| &given.word),
        ];
        if mode.lacks_scrambler() {
            words += " --no-scramble";
        }
        match mode.modulation {
            Modulation::Afsk { mark, space }
                if mode.modulation != afsk_for(mode.framing, mode.baud).modulation =>
            {
                words += &format!(" --mark {mark:.0} --space {space:.0}");
            }
            Modulation::Bpsk {
                carrier: Some(carrier),
            } => words += &format!(" --carrier {carrier:.0}"),
            Modulation::Afsk { .. }
            | Modulation::Fsk
            | Modulation::Bpsk { carrier: None }
            | Modulation::Lora(_) => {}
        }
        let mut words: Vec<&str> = words.split(' ').collect();
        if !mode.framing.is_ax25() {
            words.splice(4..4, framing);
        }
        words.into_iter().map(str::to_owned).collect()
    }

    /// The modes of a satellite's description whose frames carry packets, each with its transport.
    pub fn transports(&self) -> Result<Vec<(Mode, Transport)>> {
        self.choice()
            .map_or(Ok(Vec::new()), |choice| satellite::transports(&choice))
    }

    fn framing(&self) -> Option<Framing> {
        self.framing.as_ref().map(|given| given.framing)
    }

    fn choice(&self) -> Option<TransmitterChoice<'_>> {
        (!self.satyaml.is_empty()).then_some(TransmitterChoice {
            paths: &self.satyaml,
            name: self.transmitter.as_deref(),
            baud: self.baud,
        })
    }

    fn has_tones(&self) -> bool {
        self.mark.or(self.space).is_some()
    }

    fn modem(&self) -> Option<Modem> {
        let implied = if self.has_tones() {
            Some(Modem::Afsk)
        } else {
            self.carrier.map(|_| Modem::Bpsk)
        };
        self.modem.or(implied)
    }

    fn usual_baud(&self) -> u32 {
        match self.modem {
            Some(Modem::G3ruh | Modem::Gmsk) => 9600,
            _ => Mode::common_for(self.framing().unwrap_or_default().kind)[0].baud,
        }
    }

    fn with_carrier(&self, mut mode: Mode) -> Mode {
        if let Modulation::Bpsk { carrier } = &mut mode.modulation {
            *carrier = self.carrier;
        }
        mode
    }

    fn mode_at(&self, baud: u32) -> Result<Mode> {
        let framing = self.framing().unwrap_or_default();
        let mut mode = match self.modem() {
            None => Mode::of(framing.kind.usual(baud), framing),
            Some(Modem::Afsk) => afsk_for(framing, baud),
            Some(Modem::Fsk | Modem::G3ruh | Modem::Gmsk) => Mode::fsk(baud),
            Some(Modem::Bpsk) => Mode::bpsk(baud),
            Some(Modem::Lora) => return self.lora.mode(),
            Some(Modem::Auto) => return Err(usage("--modem auto is for receiving")),
        };
        match &mut mode.modulation {
            Modulation::Afsk { mark, space } if self.carrier.is_none() => {
                *mark = self.mark.unwrap_or(*mark);
                *space = self.space.unwrap_or(*space);
            }
            Modulation::Bpsk { carrier } if !self.has_tones() => *carrier = self.carrier,
            Modulation::Fsk if !self.has_tones() && self.carrier.is_none() => {}
            Modulation::Afsk { .. }
            | Modulation::Fsk
            | Modulation::Bpsk { .. }
            | Modulation::Lora(_) => {
                return Err(usage(
                    "--mark and --space are for AFSK, and --carrier is for BPSK",
                ));
            }
        }
        mode = mode.with_framing(framing);
        mode.check(*RATES.end()).map_err(usage)?;
        if self.no_scramble {
            if !framing.is_ax25() && !framing.kind.has_optional_randomiser() {
                return Err(usage(format!(
                    "{} is never sent without its scrambler",
                    framing.kind.title
                )));
            }
            mode = mode.without_scrambler();
        }
        Ok(mode)
    }

    fn auto_modes(&self) -> Result<Vec<Mode>> {
        if self.has_tones() {
            return Err(usage(
                "--modem auto tries the usual tones: for others, use --modem afsk",
            ));
        }
        let mut modes = self.baud.map_or_else(Mode::common, Mode::all_at);
        // A framing that is named is tried at all its speeds, even if it is not among the common ones.
        if let Some(framing) = self.framing() {
            let at_speed = |mode: Mode| {
                self.baud.map_or(mode, |baud| {
                    if baud == mode.baud {
                        mode
                    } else {
                        mode.at_speed(baud)
                    }
                })
            };
            for mode in Mode::common_for(framing.kind).into_iter().map(at_speed) {
                if !modes.iter().any(|other| {
                    other.framing.kind == framing.kind
                        && other.baud == mode.baud
                        && other.modem_name() == mode.modem_name()
                }) {
                    modes.push(mode);
                }
            }
        }
        modes.retain(|mode| {
            self.framing()
                .is_none_or(|framing| framing.kind == mode.framing.kind)
        });
        modes.retain(|mode| !(self.no_scramble && mode.has_g3ruh()));
        if modes.is_empty() {
            return Err(usage("that framing is never sent without its scrambler"));
        }
        Ok(modes)
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Command {
        #[command(flatten)]
        mode: ModeArgs,
    }

    #[test]
    fn the_words_for_a_mode_choose_that_mode() {
        let parse = |words: Vec<String>| {
            Command::parse_from([vec!["demod".to_owned()], words].concat()).mode
        };
        let others = [Mode::afsk(1200, 1300.0, 2100.0), Mode::usual_afsk(4800)];
        for mode in [Mode::common(), Mode::all_at(2000), others.into()].concat() {
            assert_eq!(
                parse(parse(Vec::new()).words_for(mode)).modes().unwrap(),
                [mode]
            );
        }
    }
}
