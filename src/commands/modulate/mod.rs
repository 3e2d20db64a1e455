mod backlog;
mod keyer;
mod lora;
mod ptt;
mod rigctld;
mod samples;
mod sender;
mod serial;
mod sweep;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::options::mode::ModeArgs;
use super::options::values::{self, duration_up_to, number_in};
use super::options::{InputArgs, usage};
use crate::io::FrameReader;
use crate::io::audio::{PLAYER_BUFFER, Track};
use crate::io::output::{self, Content};
use crate::io::report::{self, Problems};
use crate::modem::{Keying, Mode, Modulation, Noise, RATES, Tone, Transmitter};
use crate::station::access::Access;
use backlog::Backlog;
use keyer::{Keyer, Timing};
use lora::LoraSending;
use ptt::Ptt;
use samples::{SampleArgs, Samples};
use sender::Sender;
use sweep::SentLog;

/// Turn frames into audio or I/Q
///
/// Writes mono 16-bit WAV, or I/Q with --iq, with a burst for each frame. Frames marked [rx] are skipped. A frame that
/// is not legal AX.25, or has a size that the framing cannot carry, is never changed. It is refused with its line
/// number, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 'N0CALL>APRS,WIDE2-1:>hello' | sattnc mod -o hello.wav
  sattnc mod --baud 9600 --noise 8 --seed 1 frames.txt | sattnc demod --baud 9600
  sattnc mod --framing usp --noise 4 frames.txt | sattnc demod --modem auto
  sattnc mod --baud 9600 --rate 2M --offset 100k --noise 4..14 \\
    --log sent.jsonl frames.txt -o test.cs8
  sattnc mod --tone alternate --for 5s | play -q -
  sattnc mod --ptt rigctld:localhost:4532 frames.txt | play -q -")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    mode: ModeArgs,
    /// Send FX.25 with this many check bytes, in the smallest block that fits
    #[arg(
        long,
        value_name = "BYTES",
        value_parser = PossibleValuesParser::new(["16", "32", "64"])
            .try_map(|count| count.parse::<usize>())
    )]
    fx25: Option<usize>,
    /// Leave out IL2P's trailing CRC, or LoRa's CRC
    #[arg(long)]
    no_crc: bool,
    /// The peak level, with any noise, as 0.5, 50% or -6dB [default: 0.5, and noise may reach full scale]
    #[arg(long, allow_hyphen_values = true, value_parser = values::level)]
    level: Option<f32>,
    /// How long flags or preamble are sent before a frame [default: 300ms, or 8 symbols of LoRa]
    #[arg(long, value_name = "DURATION", value_parser = duration_up_to("1m"))]
    txdelay: Option<Duration>,
    /// How long flags or preamble are sent after a frame [default: 20ms]
    #[arg(long, value_name = "DURATION", value_parser = duration_up_to("1m"))]
    txtail: Option<Duration>,
    /// Silence after each burst [default: 250ms, or the 8192 samples that sox holds back if that is longer]
    #[arg(long, value_name = "DURATION", value_parser = duration_up_to("1h"))]
    gap: Option<Duration>,
    /// Decibels by which AFSK's space tone is louder than its mark tone [default: 0]
    #[arg(
        long,
        value_name = "DB",
        allow_negative_numbers = true,
        value_parser = number_in(-20.0..=20.0)
    )]
    twist: Option<f32>,
    #[command(flatten)]
    lora: LoraSending,
    #[command(flatten)]
    samples: SampleArgs,
    #[command(flatten)]
    air: Air,
    #[command(flatten)]
    bench: Bench,
}

#[derive(clap::Args)]
#[command(next_help_heading = "On the air")]
struct Air {
    /// Key a transmitter and send in real time: serial:DEVICE:rts or dtr (-rts or -dtr inverts),
    /// rigctld:HOST:PORT (with :data after it for the radio's data port),
    /// cm108:DEVICE[:GPIO], or vox
    #[arg(long, value_name = "METHOD", conflicts_with = "timed")]
    ptt: Option<Ptt>,
    /// The delay between keying the transmitter and the first sample
    #[arg(long, value_name = "DURATION", default_value = "0s", value_parser = duration_up_to("10s"))]
    ptt_lead: Duration,
    /// The delay between the last sample and unkeying; it must be at least the player's latency
    #[arg(long, value_name = "DURATION", default_value = "300ms", value_parser = duration_up_to("10s"))]
    ptt_lag: Duration,
    /// The longest that the transmitter may be keyed
    #[arg(long, value_name = "DURATION", default_value = "1m", value_parser = duration_up_to("1h"))]
    ptt_limit: Duration,
    /// With carrier events in the input, take a clear slot with chance (N + 1) / 256
    #[arg(long, value_name = "N", default_value_t = 63)]
    persist: u8,
    /// The time between slots
    #[arg(long, value_name = "DURATION", default_value = "100ms", value_parser = duration_up_to("2550ms"))]
    slottime: Duration,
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
    /// Add white noise for this Eb/N0 in decibels, or for this SNR of LoRa. With 4..14 or 4..14:0.5, all the frames are
    /// sent at each level
    #[arg(long, value_name = "EBN0_DB", allow_hyphen_values = true, value_parser = sweep::levels)]
    noise: Option<sweep::Levels>,
    /// List each frame that is sent in this file, with its time and its Eb/N0, for `compare`
    #[arg(long, value_name = "FILE.jsonl", conflicts_with = "tone")]
    log: Option<PathBuf>,
    /// The seed for all random choices, to make the same audio again
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Place each frame that has a time so that it ends at that time, or as soon as possible after it
    #[arg(long)]
    timed: bool,
}

impl Args {
    fn mode(&self) -> Result<Mode> {
        let mut mode = self.mode.mode()?;
        if self.fx25.is_some() && !mode.framing.is_ax25() {
            return Err(usage("--fx25 is for the framing ax25"));
        }
        mode.framing.options.fx25 = self.fx25;
        self.lora.apply(&mut mode)?;
        if let Modulation::Lora(lora) = &mut mode.modulation {
            lora.has_crc = !self.no_crc;
            if self.bench.tone.is_some() {
                return Err(usage("LoRa has no tones"));
            }
            if self.txtail.is_some() {
                return Err(usage(
                    "LoRa sends nothing after a packet, so leave out --txtail",
                ));
            }
        } else if self.no_crc {
            if mode.framing.name() != "il2p" {
                return Err(usage("--no-crc is for the framing il2p, and for LoRa"));
            }
            mode.framing.options.has_crc = Some(false);
        }
        Ok(mode)
    }

    fn transmitter(&self, mode: Mode, samples: &Samples) -> Result<Transmitter> {
        let keying = Keying {
            delay: self.txdelay.unwrap_or(
                mode.as_lora()
                    .map_or(Keying::default().delay, |_| Duration::ZERO),
            ),
            tail: self.txtail.unwrap_or(Keying::default().tail),
            level: self.level.unwrap_or(Keying::default().level),
            twist: self.twist.unwrap_or(0.0),
        };
        if let Some((_, radio)) = &samples.iq {
            let rate = radio.upconverter.input_rate();
            return Ok(Transmitter { mode, rate, keying });
        }
        let at = |rate: u32| Transmitter::new(mode, self.samples.rate.unwrap_or(rate));
        let plain = at(48_000).or_else(|_| at(96_000)).or_else(|_| at(192_000));
        Ok(Transmitter {
            keying,
            ..plain.map_err(usage)?
        })
    }

    /// The noise at the lowest level, which decides how far the signal is turned down.
    fn noise(&self, transmitter: &Transmitter, samples: &Samples, seed: u64) -> Option<Noise> {
        let decibels = *self.bench.noise.as_ref()?.first()?;
        let mut noise = match samples.iq {
            Some((rate, _)) => Noise::for_iq(transmitter, rate, decibels, seed),
            None => Noise::new(transmitter, decibels, seed),
        };
        noise.keep_under(transmitter, self.level.unwrap_or(1.0));
        Some(noise)
    }

    pub fn run(self) -> Result<()> {
        let air = &self.air;
        let bench = &self.bench;
        output::reserve(bench.log.as_deref(), Content::Json)?;
        let mode = self.mode()?;
        let samples = self.samples.samples(mode, self.mode.is_gmsk())?;
        let levels = bench.noise.as_deref().unwrap_or_default();
        if levels.len() > 1 && (bench.timed || bench.tone.is_some()) {
            return Err(usage("with --timed or --tone, --noise takes one level"));
        }
        if samples.iq.is_some() && air.ptt.is_some() {
            return Err(usage("--ptt is for audio, and not for I/Q"));
        }
        let has_tones = mode.is_afsk() && (samples.iq.is_none() || mode.wide_shift().is_none());
        if self.twist.is_some() && !has_tones {
            report::warning(format_args!(
                "--twist is for two audio tones, so it does nothing to {mode}"
            ));
        }
        let transmitter = self.transmitter(mode, &samples)?;
        let seed = bench.seed.unwrap_or_else(|| fastrand::u64(..));
        let noise = self.noise(&transmitter, &samples, seed);
        let usual_gap = transmitter
            .samples_in(Duration::from_millis(250))
            .max(PLAYER_BUFFER);
        let gap = self
            .gap
            .map_or(usual_gap, |gap| transmitter.samples_in(gap));
        let timing = Timing {
            lead: air.ptt_lead,
            lag: air.ptt_lag,
            limit: air.ptt_limit,
        };

        let problems = Problems::new(true);
        let mut dialect = self.input.reading.dialect_for_sending();
        dialect.takes_short_hex = !mode.framing.is_ax25();
        let input = FrameReader::new(&self.input.files, dialect, problems.clone())?;
        let keyer = match &air.ptt {
            Some(ptt) => Some(Keyer::new(ptt, timing, transmitter.rate)?),
            None => None,
        };
        let writer = samples.writer(transmitter.rate)?;
        let log = bench
            .log
            .as_ref()
            .map(|path| SentLog::new(path, levels.first().copied()));
        let mut sender = Sender {
            transmitter,
            highest_rate: samples
                .iq
                .as_ref()
                .map_or(transmitter.rate, |_| *RATES.end()),
            track: Track::new(writer, samples.iq.map(|(_, radio)| radio), noise, gap),
            log,
            keyer,
            access: Access::new(air.persist, air.slottime, seed),
            timed: bench.timed,
            is_lora_aprs: self.lora.lora_aprs,
            backlog: Backlog::default(),
            problems,
        };
        match bench.tone {
            Some(tone) => sender
                .send_tone(transmitter.tone(tone, bench.length.unwrap_or(Duration::from_secs(5)))),
            None if levels.len() > 1 => sender.sweep(input, levels),
            None => sender.run(input),
        }
    }
}
