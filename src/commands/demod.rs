use anyhow::Result;

use super::options::{OutputArgs, usage};
use super::recordings::Start;
use super::recordings::options::Recordings;
use crate::format::{Format, Stamp};
use crate::io::early_end::{self, Reads};
use crate::io::report::{self, Problems};

/// Decode frames from audio or I/Q
///
/// Reads WAV, FLAC, Ogg Vorbis, MP3, M4A, AIFF, AU, CAF and raw samples, at 8 to 192 kHz and at any
/// level. It also reads I/Q from an SDR. There is nothing to tune: the timing, tones, emphasis, deviation and carrier
/// are estimated for each burst. FX.25 is always received with AX.25. Several files are decoded in parallel and printed
/// in order.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc demod pass.wav
  sattnc demod --baud 9600 --to json pass9600.wav
  sattnc demod --modem auto pass.wav
  sattnc demod --framing ax100-asm --to json coded.wav
  sattnc demod --satyaml mysat.yml coded.wav
  rtl_sdr -f 437.2M -s 2.4M - \\
    | sattnc demod --iq --rate 2.4M --sample-format cu8 --offset 150k --baud 9600
  rtl_sdr -f 436.5M -s 2.4M - \\
    | sattnc demod --iq --rate 2.4M --sample-format cu8 --offset all --modem auto
  rtl_fm -f 145.825M -s 48k | sattnc demod --rate 48000 --start now")]
pub struct Args {
    #[command(flatten)]
    input: Recordings,
    /// Print the time at which each frame ended, in seconds from the start; JSON always has the time
    #[arg(long)]
    time: bool,
    /// Also print an event when the channel becomes busy or clear, so that `mod` can wait for a clear channel
    #[arg(long)]
    dcd: bool,
    /// Print the packets of the KISS stream that the satellite sends across its frames, and not the frames
    #[arg(long, requires = "satyaml", visible_alias = "transport")]
    packets: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut listening = self.input.listening(self.input.mode.placed_modes()?)?;
        if self.time || self.output.to == Format::Json {
            let usual = if listening.udp.is_some() {
                Start::now()
            } else {
                Start::At(Stamp::ZERO)
            };
            listening.start.get_or_insert(usual);
        }
        if listening.is_band() {
            if self.dcd {
                return Err(usage(
                    "--dcd is about one channel, so it needs a single --offset",
                ));
            }
            // Ctrl-C ends only the input, so that a live run still prints its summary.
            early_end::on_interruption(Reads::Samples)?;
        } else if listening.is_live() {
            // Live input has no other end at which to say why nothing was heard.
            early_end::defer_interruption(Reads::Samples)?;
        }
        match (self.input.mode.transports()?, self.packets) {
            (transports, true) if transports.is_empty() => {
                return Err(usage(
                    "--packets needs one description, with a transmitter that has a KISS transport",
                ));
            }
            (transports, true) => listening.transports = transports,
            (transports, false) if transports.is_empty() => {}
            _ => report::note(
                "these frames carry a KISS stream; --packets prints its packets in their place",
            ),
        }
        let mut writer = self.output.writer()?;
        let problems = Problems::new(self.input.strict);
        listening.demodulate(&self.input.files, &problems, self.dcd, |item| {
            writer.write_item(item)?;
            writer.flush()
        })?;
        problems.finish()
    }
}
