use std::path::PathBuf;

use anyhow::Result;

use super::args::{Output, usage};
use super::mode::ModeArgs;
use super::values;
use crate::format::{Event, Format, Item, Record, Stamp};
use crate::io::audio::{MAX_CHANNELS, RawLayout, SampleFormat};
use crate::io::recordings::Listening;
use crate::io::report::{self, Problems};
use crate::modem::Report;

/// Find AX.25 frames in audio
///
/// Reads WAV, Ogg Vorbis, FLAC, MP3 and raw samples, at 8 to 192 kHz and at any level. There is nothing to tune:
/// timing, tones, emphasis, deviation and carrier are estimated for each burst, and FX.25 is always received.
/// Several files are decoded side by side and printed in order.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc demod pass.wav
  sattnc demod --baud 9600 --to json pass9600.wav
  sattnc demod --modem auto pass.wav
  rtl_sdr -f 437.2M -s 2.4M - \\
    | sattnc demod --iq --rate 2.4M --sample-format cu8 --offset 150k --baud 9600
  rtl_fm -f 145.825M -s 48k | sattnc demod --rate 48000 --start now")]
pub struct Args {
    /// Audio files; stdin if none, or for -
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    mode: ModeArgs,
    /// Samples a second of raw input, which has no header to say
    #[arg(long, value_name = "HZ", value_parser = values::rate)]
    rate: Option<u32>,
    /// How raw input is coded; cu8, cs16 and cf32 are u8, s16le and f32le
    #[arg(long, value_name = "FORMAT", default_value = "s16le")]
    sample_format: SampleFormat,
    /// How many channels raw input interleaves
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=MAX_CHANNELS as i64))]
    channels: u8,
    /// Search only this channel: left, right, or a number from 0
    #[arg(long, value_parser = channel)]
    channel: Option<usize>,
    /// The input is I/Q from an SDR: stereo WAV, or raw cu8, cs16 or cf32 at up to 3.2 million samples a second
    #[arg(long, conflicts_with_all = ["channel", "channels"])]
    iq: bool,
    /// How far the signal is above the centre of the I/Q, to within 15 kHz
    #[arg(long, value_name = "HZ", requires = "iq", allow_hyphen_values = true, value_parser = values::hertz)]
    offset: Option<f64>,
    /// Stamp each frame with the seconds into the audio at which it ended (JSON always is)
    #[arg(long)]
    time: bool,
    /// Stamp frames with the time of day, given that of the first sample or "now"
    #[arg(long, value_name = "TIME", value_parser = values::time)]
    start: Option<Stamp>,
    /// Also print an event when the channel becomes busy or clear, for `mod` to take turns by
    #[arg(long)]
    dcd: bool,
    /// Never change doubtful bits to make a frame's FCS right
    #[arg(long)]
    no_repair: bool,
    #[command(flatten)]
    output: Output,
}

fn channel(text: &str) -> Result<usize, &'static str> {
    match text.to_lowercase().as_str() {
        "left" => Ok(0),
        "right" => Ok(1),
        number => number
            .parse()
            .map_err(|_| "expected left, right or a number from 0"),
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        let modes = self.mode.modes()?;
        if let ([mode], Some(rate), false) = (&modes[..], self.rate, self.iq) {
            mode.check(rate).map_err(usage)?;
        }
        let (is_auto, mut last_mode) = (modes.len() > 1, None);
        let iq_offset = self.iq.then(|| self.offset.unwrap_or(0.0) as f32);
        let raw = RawLayout {
            rate: self.rate,
            format: self.sample_format,
            channels: if self.iq { 2 } else { self.channels.into() },
        };
        let listening = Listening {
            modes,
            iq_offset,
            raw,
            channel: self.channel,
            repair: !self.no_repair,
        };
        let start = self
            .start
            .or((self.time || self.output.to == Format::Json).then_some(Stamp::ZERO));

        let (mut writer, problems) = (self.output.writer()?, Problems::default());
        listening.run(&self.files, &problems, |reports| {
            let stamp = |time| start.map(|start| start.plus(time));
            for report in reports {
                match *report {
                    Report::Frame(ref heard) => {
                        if is_auto && last_mode.replace(heard.mode) != Some(heard.mode) {
                            writer.flush()?;
                            report::note(format_args!("hearing {}", heard.mode));
                        }
                        writer.write(&Record::heard(heard, stamp(heard.time())))?;
                    }
                    Report::Carrier(time, busy) if self.dcd => {
                        writer.write_item(&Item::Event(stamp(time), Event::Carrier(busy)))?
                    }
                    Report::Carrier(..) => {}
                }
            }
            writer.flush()
        })?;
        problems.finish()
    }
}
