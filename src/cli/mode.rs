//! The options that choose a mode.

use anyhow::Result;

use super::args::usage;
use super::values;
use crate::modem::{BAUDS, Mode, Modulation, RATES};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Modem {
    /// Two audio tones
    Afsk,
    /// Levels that shift an FM carrier directly, as G3RUH and GMSK do
    Fsk,
    /// FSK, at 9600 baud unless told
    G3ruh,
    /// The same
    Gmsk,
    /// A carrier in SSB audio whose phase is reversed
    Bpsk,
    /// To receive: all the common modes at once, or all of one --baud
    Auto,
}

#[derive(clap::Args)]
pub struct ModeArgs {
    /// Bits a second, from 300 to 19200, as 9600 or 9k6 [default: 1200]
    #[arg(short = 'B', long, value_parser = values::baud_in(BAUDS))]
    baud: Option<u32>,
    /// The modulation [default: afsk up to 2400 baud, fsk above]
    #[arg(long)]
    modem: Option<Modem>,
    /// Leave the G3RUH scrambler out of FSK and BPSK
    #[arg(long)]
    no_scramble: bool,
    /// The mark tone of AFSK [default: 1200, or 1600 at 300 baud]
    #[arg(long, value_name = "HZ", value_parser = values::number_in(100.0..=90_000.0))]
    mark: Option<f32>,
    /// The space tone of AFSK [default: 2200, or 1800 at 300 baud]
    #[arg(long, value_name = "HZ", value_parser = values::number_in(100.0..=90_000.0))]
    space: Option<f32>,
    /// The carrier of BPSK, which to a receiver is only a hint [default: 1500, or 1.25 times the baud rate]
    #[arg(long, value_name = "HZ", value_parser = values::number_in(100.0..=90_000.0))]
    carrier: Option<f32>,
}

impl ModeArgs {
    pub fn mode(&self) -> Result<Mode> {
        let is_fast = matches!(self.modem, Some(Modem::G3ruh | Modem::Gmsk));
        let baud = self.baud.unwrap_or(if is_fast { 9600 } else { 1200 });
        let has_tones = self.mark.or(self.space).is_some();
        let mut mode = match self
            .modem
            .or(has_tones.then_some(Modem::Afsk))
            .or(self.carrier.map(|_| Modem::Bpsk))
        {
            None => Mode::usual(baud),
            Some(Modem::Afsk) => Mode::usual_afsk(baud),
            Some(Modem::Fsk | Modem::G3ruh | Modem::Gmsk) => Mode::fsk(baud),
            Some(Modem::Bpsk) => Mode::bpsk(baud),
            Some(Modem::Auto) => return Err(usage("--modem auto is for receiving")),
        };
        match &mut mode.modulation {
            Modulation::Afsk { mark, space } if self.carrier.is_none() => {
                (*mark, *space) = (self.mark.unwrap_or(*mark), self.space.unwrap_or(*space))
            }
            Modulation::Bpsk { carrier } if !has_tones => *carrier = self.carrier,
            Modulation::Fsk if !has_tones && self.carrier.is_none() => {}
            _ => {
                return Err(usage(
                    "--mark and --space are for AFSK, and --carrier is for BPSK",
                ));
            }
        }
        mode.check(*RATES.end()).map_err(usage)?;
        Ok(if self.no_scramble {
            mode.unscrambled()
        } else {
            mode
        })
    }

    pub fn modes(&self) -> Result<Vec<Mode>> {
        if self.modem != Some(Modem::Auto) {
            return Ok(vec![self.mode()?]);
        }
        if self.mark.or(self.space).is_some() {
            return Err(usage(
                "--modem auto tries the usual tones: for others, use --modem afsk",
            ));
        }
        let mut modes = self.baud.map_or_else(Mode::common, |baud| {
            let [fsk, bpsk] = [Mode::fsk(baud), Mode::bpsk(baud)];
            vec![
                fsk,
                bpsk,
                fsk.unscrambled(),
                bpsk.unscrambled(),
                Mode::usual_afsk(baud),
            ]
        });
        modes.retain(|mode| !(self.no_scramble && mode.scrambled));
        Ok(modes)
    }
}
