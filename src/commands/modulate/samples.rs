//! The options that say what kind of samples `mod` writes.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::json;

use crate::commands::options::choices::format_name;
use crate::commands::options::{usage, values};
use crate::io::audio::{AudioSpec, AudioWriter, Radio, SampleFormat, names};
use crate::io::{output, report};
use crate::modem::{MAX_IQ_RATE, Mode, Modulation, Placement, RATES, Upconverter};

/// Without `--rate`, I/Q gets the first of these rates that holds the signal.
const IQ_RATES: [u32; 5] = [48_000, 96_000, 192_000, 960_000, 2_400_000];

#[derive(clap::Args)]
#[command(next_help_heading = "Samples")]
pub struct SampleArgs {
    /// Write raw s16le samples with no WAV header
    #[arg(long, conflicts_with = "sample_format")]
    raw: bool,
    /// Samples a second, up to 192k for audio and 20M for I/Q [default: 48000, or more if the signal needs that]
    #[arg(short, long, value_name = "HZ", value_parser = values::rate)]
    pub rate: Option<u32>,
    /// Write I/Q for an SDR or a signal generator, as a stereo WAV unless a format is given. An output whose name
    /// ends in .cs8, .cu8, .cs16, .cf32 or .sigmf-data needs no option
    #[arg(long)]
    iq: bool,
    /// Write raw I/Q: cs8 for a HackRF, cs16 for a Pluto, cu8 or cf32
    #[arg(long, value_name = "FORMAT", hide_possible_values = true)]
    sample_format: Option<SampleFormat>,
    /// How far the signal is above the centre of the I/Q, as 150k
    #[arg(long, value_name = "HZ", allow_hyphen_values = true, value_parser = values::hertz)]
    offset: Option<f64>,
    /// The peak deviation in I/Q [default: 3k for AFSK, and a third of the speed for FSK]
    #[arg(long, value_name = "HZ", value_parser = values::hertz)]
    deviation: Option<f64>,
    /// How fast the signal moves in I/Q, in hertz a second, from the first sample on
    #[arg(long, value_name = "HZ/S", allow_hyphen_values = true, value_parser = values::hertz)]
    drift: Option<f64>,
}

/// What is to be written.
pub struct Samples {
    raw: Option<SampleFormat>,
    /// For I/Q: its rate, and what makes it.
    pub iq: Option<(u32, Radio)>,
}

/// The two files of a SigMF recording, if the output is one of them.
fn sigmf_files() -> Option<[PathBuf; 2]> {
    let pair = |path: &Path| ["sigmf-data", "sigmf-meta"].map(|ending| path.with_extension(ending));
    output::path().map(pair).filter(|pair| {
        pair.iter()
            .any(|file| Some(file.as_path()) == output::path())
    })
}

/// What an option and the output's name give, if they agree.
fn agreed<T: PartialEq>(flag: &str, given: Option<T>, named: Option<T>) -> Result<Option<T>> {
    match (given, named) {
        (Some(given), Some(named)) if given != named => Err(usage(format!(
            "{flag} does not agree with the name of the output, so the file would be read wrongly"
        ))),
        (given, named) => Ok(given.or(named)),
    }
}

impl SampleArgs {
    /// What the options and the output's name ask for.
    pub fn samples(&self, mode: Mode, is_gmsk: bool) -> Result<Samples> {
        let name = output::path()
            .map(Path::to_string_lossy)
            .unwrap_or_default();
        let named = names::describe(&name);
        if name.ends_with(".sigmf") {
            return Err(usage(
                "SigMF is written as two files: end the name with .sigmf-data",
            ));
        }
        let raw = self.raw.then_some(SampleFormat::S16le);
        if !(self.iq || named.is_iq || sigmf_files().is_some()) {
            if self.sample_format.is_some()
                || self.offset.or(self.deviation).or(self.drift).is_some()
            {
                return Err(usage(
                    "--sample-format, --offset, --deviation and --drift need --iq",
                ));
            }
            return Ok(Samples { raw, iq: None });
        }
        let given = self
            .sample_format
            .filter(|&format| !(format == SampleFormat::S16le && name.ends_with(".wav")));
        let chosen = agreed("--sample-format", given, named.format)?;
        let raw = agreed("--raw", raw, chosen)?.or(sigmf_files().map(|_| SampleFormat::F32le));
        if raw.is_some_and(|format| !AudioWriter::FORMATS.contains(&format)) {
            return Err(usage("I/Q can be written as cs8, cu8, cs16 or cf32"));
        }
        let deviation = self.deviation(mode, is_gmsk)?;
        let placement = Placement {
            offset: self.offset.unwrap_or(0.0),
            drift: self.drift.unwrap_or(0.0),
            reach: mode.reach(deviation.unwrap_or(mode.usual_deviation())),
        };
        let asked = agreed("--rate", self.rate, named.rate)?;
        // Other receivers of LoRa want a whole number of samples in a chip.
        let of_lora = mode
            .as_lora()
            .into_iter()
            .flat_map(|lora| [2, 4, 8, 16].map(|samples| samples * lora.bandwidth));
        let rate = asked
            .or(of_lora
                .chain(IQ_RATES)
                .find(|&rate| placement.fits(rate, 0.0)))
            .unwrap_or(MAX_IQ_RATE);
        if !(*RATES.start()..=MAX_IQ_RATE).contains(&rate) {
            return Err(usage(format!(
                "I/Q can have {} to {MAX_IQ_RATE} samples a second",
                RATES.start()
            )));
        }
        if !placement.fits(rate, 0.0) {
            let needed = 2.0 * (placement.offset.abs() + f64::from(placement.reach));
            return Err(usage(format!(
                "with this offset and deviation, {mode} needs {needed:.0} samples a second, not {rate}"
            )));
        }
        if let (None, Some(format), None) = (asked, raw, sigmf_files()) {
            let format = format_name(format, true);
            report::note(format_args!(
                "writing {format} at {rate} samples a second; --rate changes that"
            ));
        }
        let upconverter = Upconverter::new(placement, rate);
        Ok(Samples {
            raw,
            iq: Some((
                rate,
                Radio {
                    upconverter,
                    deviation,
                },
            )),
        })
    }

    fn deviation(&self, mode: Mode, is_gmsk: bool) -> Result<Option<f32>> {
        match (mode.modulation, self.deviation) {
            (Modulation::Bpsk { carrier: Some(_) }, _) => {
                Err(usage("--carrier is for audio. In I/Q, give --offset"))
            }
            (Modulation::Bpsk { .. }, Some(_)) => Err(usage("BPSK has no deviation")),
            (Modulation::Lora(_), Some(_)) => Err(usage("LoRa has no deviation")),
            (_, Some(hertz)) if hertz <= 0.0 => Err(usage("--deviation must be above zero")),
            (_, hertz) => Ok(hertz
                .map(|hertz| hertz as f32)
                .or(is_gmsk.then_some(mode.baud as f32 / 4.0))),
        }
    }
}

impl Samples {
    /// Opens the output. Audio has this rate.
    pub fn writer(&self, audio_rate: u32) -> Result<AudioWriter> {
        let spec = match self.iq {
            Some((rate, _)) => AudioSpec { rate, channels: 2 },
            None => AudioSpec {
                rate: audio_rate,
                channels: 1,
            },
        };
        let Some([data, meta]) = sigmf_files() else {
            return AudioWriter::create(None, spec, self.raw);
        };
        let datatype = match self.raw {
            Some(SampleFormat::S8) => "ci8",
            Some(SampleFormat::U8) => "cu8",
            Some(SampleFormat::S16le) => "ci16_le",
            _ => "cf32_le",
        };
        let global = json!({
            "core:datatype": datatype,
            "core:sample_rate": spec.rate,
            "core:version": "1.0.0",
        });
        let metadata = json!({
            "global": global,
            "captures": [{"core:sample_start": 0}],
            "annotations": [],
        });
        let mut writer = AudioWriter::create(Some(&data), spec, self.raw)?;
        writer.metadata = Some((meta, format!("{metadata:#}\n")));
        Ok(writer)
    }
}
