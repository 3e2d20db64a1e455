use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::args::{Input, ModeArgs, usage};
use super::values::{self, duration_up_to, number_in};
use crate::io::audio::{AudioWriter, Track};
use crate::io::refuse_to_overwrite;
use crate::modem::{Keying, Noise, Tone, Transmitter};

/// Turn frames into audio
///
/// Writes mono 16-bit WAV, a burst for each frame. Frames marked [rx] are skipped. A frame that is not legal AX.25
/// is never altered to fit: it is refused with its line number, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 'N0CALL>APRS,WIDE2-1:>hello' | sattnc mod -o hello.wav
  sattnc mod --baud 9600 --noise 8 --seed 1 frames.txt | sattnc demod --baud 9600
  sattnc mod --tone alternate --for 5s | play -q -")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    mode: ModeArgs,
    /// Write to this file instead of stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write raw s16le samples with no WAV header
    #[arg(long)]
    raw: bool,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = values::rate)]
    rate: u32,
    /// The peak level, as 0.5, 50% or -6dB
    #[arg(long, default_value = "0.5", allow_hyphen_values = true, value_parser = values::level)]
    level: f32,
    /// How long flags are sent before a frame
    #[arg(long, value_name = "DURATION", default_value = "300ms", value_parser = duration_up_to("1m"))]
    txdelay: Duration,
    /// How long flags are sent after a frame
    #[arg(long, value_name = "DURATION", default_value = "20ms", value_parser = duration_up_to("1m"))]
    txtail: Duration,
    /// Silence after each burst
    #[arg(long, value_name = "DURATION", default_value = "250ms", value_parser = duration_up_to("1h"))]
    gap: Duration,
    /// Decibels by which AFSK's space tone is louder than its mark tone
    #[arg(long, value_name = "DB", default_value_t = 0.0, allow_negative_numbers = true, value_parser = number_in(-20.0..=20.0))]
    twist: f32,
    #[command(flatten)]
    bench: Bench,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Test bench")]
struct Bench {
    /// Send a tone instead of frames
    #[arg(long, conflicts_with_all = ["files", "timed"])]
    tone: Option<Tone>,
    /// How long the tone lasts [default: 5s]
    #[arg(long = "for", value_name = "DURATION", requires = "tone", value_parser = duration_up_to("1h"))]
    length: Option<Duration>,
    /// Add white noise, to leave this Eb/N0; the sum is turned down so that it does not clip
    #[arg(long, value_name = "EBN0_DB", allow_negative_numbers = true, value_parser = number_in(-60.0..=100.0))]
    noise: Option<f32>,
    /// Seed of the noise, to make the same audio again
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Place each stamped frame so that it ends at its time, or as soon after as it can
    #[arg(long)]
    timed: bool,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        let keying = Keying { delay: self.txdelay, tail: self.txtail, level: self.level, twist: self.twist };
        let transmitter = Transmitter { keying, ..Transmitter::new(self.mode.mode()?, self.rate).map_err(usage)? };
        let noise = self
            .bench
            .noise
            .map(|decibels| Noise::new(&transmitter, decibels, self.bench.seed.unwrap_or_else(|| fastrand::u64(..))));
        refuse_to_overwrite(self.output.as_deref(), &self.input.files)?;
        let writer = AudioWriter::create(self.output.as_deref(), self.rate, self.raw)?;
        let mut track = Track::new(writer, noise, transmitter.samples_in(self.gap));
        if let Some(tone) = self.bench.tone {
            return track.add(transmitter.tone(tone, self.bench.length.unwrap_or(Duration::from_secs(5))));
        }

        self.input.strict = true;
        let mut reader = self.input.reader();
        while let Some(record) = reader.next(|| Ok(()))? {
            if !record.is_outgoing() {
                continue;
            }
            let placed = record.packet.to_bytes().map_err(anyhow::Error::from).and_then(|bytes| {
                let burst = transmitter.burst(&[bytes]);
                let time = record.time.filter(|_| self.bench.timed);
                Ok((time.map_or(Ok(0), |time| track.silence_before(&burst, time, &transmitter))?, burst))
            });
            match placed {
                Ok((silence, burst)) => track.add_silence(silence).and_then(|()| track.add_burst(burst))?,
                Err(cause) => reader.reject(cause),
            }
        }
        reader.finish()
    }
}
