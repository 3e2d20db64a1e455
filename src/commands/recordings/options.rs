//! The options that say what audio or I/Q holds, for the commands that listen to it.

use std::path::PathBuf;

use anyhow::Result;
use itertools::Itertools;
use jiff::tz::TimeZone;

use super::{ReceiveOptions, Start};
use crate::commands::options::choices::format_name;
use crate::commands::options::mode::ModeArgs;
use crate::commands::options::satellite::modes_of;
use crate::commands::options::{DATES, usage, values};
use crate::io::audio::{MAX_CHANNELS, SampleFormat};
use crate::io::{report, udp};
use crate::modem::{MAX_SIGNALS, ModeError, Modulation, Offsets, Placed, RATES};
use crate::util::number::rounded;

/// GQRX always sends audio at this rate, and SDR++ does unless told otherwise.
const UDP_AUDIO_RATE: u32 = 48_000;

/// The audio or I/Q to listen to, and what the user knows of it.
#[derive(clap::Args)]
pub struct Recordings {
    /// Audio files, or folders of them; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Read live samples from this UDP port, as GQRX, SDR++ and GNU Radio send them; on loopback unless ADDR is given
    #[arg(long, value_name = "[ADDR:]PORT", conflicts_with = "files")]
    udp: Option<String>,
    #[command(flatten)]
    pub mode: ModeArgs,
    /// The sample rate of raw input, which has no header
    #[arg(short, long, value_name = "HZ", value_parser = values::rate)]
    rate: Option<u32>,
    /// How raw input is coded: rtl_fm gives s16le, and rtl_sdr gives cu8; cs16 and cf32 are other names of s16le and
    /// f32le [default: s16le]
    #[arg(long, value_name = "FORMAT")]
    sample_format: Option<SampleFormat>,
    /// How many channels raw input interleaves [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=MAX_CHANNELS as i64))]
    channels: Option<u8>,
    /// Search only this channel: left, right, or a number from 0
    #[arg(long, value_parser = channel)]
    channel: Option<usize>,
    /// The input is I/Q from an SDR: stereo WAV, or raw cu8, cs16 or cf32 at up to 20 million samples a second
    #[arg(long, conflicts_with_all = ["channel", "channels"])]
    iq: bool,
    /// How far the signal is above the centre of the I/Q, to within 15 kHz; a list, as -25k,310k; or "all", which
    /// finds every signal in the band
    #[arg(long, value_name = "HZ|all", allow_hyphen_values = true, value_parser = offsets)]
    offset: Option<Offsets>,
    /// The frequency at the centre of the I/Q, as 436.5M [default: as SigMF or the file's name says]
    #[arg(long, value_name = "HZ", value_parser = values::frequency, visible_aliases = ["centre", "center"])]
    frequency: Option<f64>,
    /// The time of the first sample, so that frames get a time of day; "now" follows the clock, and "name" takes the
    /// time from each file's name
    #[arg(long, value_name = "TIME")]
    start: Option<String>,
    /// The time zone for a start time that has none, such as Europe/London, EST or +02:00 [default: UTC]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true, value_parser = values::zone)]
    #[arg(help_heading = DATES, hide_short_help = true)]
    timezone: Option<TimeZone>,
    /// Never change doubtful bits to make a frame's FCS right
    #[arg(long)]
    no_repair: bool,
    /// Also print LoRa packets that have no CRC. With --packet-length, it says that the packets have none
    #[arg(long, help_heading = "LoRa")]
    no_crc: bool,
    /// Exit 1 if any audio was skipped because it was damaged
    #[arg(long)]
    pub strict: bool,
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

fn offsets(text: &str) -> Result<Offsets, String> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(Offsets::All);
    }
    let hertz = |word: &str| values::hertz(word.trim()).map(|hertz| hertz as f32);
    let listed: Result<Vec<f32>, _> = text.split(',').map(hertz).collect();
    match listed {
        Ok(listed) if listed.len() <= MAX_SIGNALS => Ok(Offsets::Listed(listed)),
        Ok(_) => Err(format!(
            "at most {MAX_SIGNALS} offsets can be given; \"all\" finds them by itself"
        )),
        Err(_) => Err("expected hertz, as 150k or -1.2M; a list, as -25k,310k; or all".to_owned()),
    }
}

/// An offset as `--offset` takes it, to the nearest kilohertz.
pub(super) fn offset_word(hertz: f32) -> String {
    format!("{}k", rounded(f64::from(hertz) / 1000.0, 0))
}

/// The error for raw samples whose rate only I/Q can have.
pub(super) fn too_fast_for_audio(rate: u32) -> String {
    format!(
        "{}. If the samples are I/Q, add --iq",
        ModeError::Rate(rate)
    )
}

impl Recordings {
    fn start(&self) -> Result<Option<Start>> {
        let zone = self.timezone.clone().unwrap_or(TimeZone::UTC);
        match self.start.as_deref() {
            None => Ok(None),
            Some(text) if text.eq_ignore_ascii_case("name") => Ok(Some(Start::Named)),
            Some(text) if text.eq_ignore_ascii_case("now") => Ok(Some(Start::now())),
            Some(text) => Ok(Some(Start::At(
                values::time_in(text, &zone).map_err(usage)?,
            ))),
        }
    }

    /// The options that describe the samples, as the user gave them. `found` takes the place of several offsets.
    pub fn words(&self, found: Option<f32>) -> Vec<String> {
        let offset = self.offset.as_ref().map(|offsets| match (offsets, found) {
            (_, Some(hertz)) if offsets.single().is_none() => offset_word(hertz),
            (Offsets::Listed(listed), _) => listed.iter().join(","),
            (Offsets::All, _) => "all".to_owned(),
        });
        let mut words = Vec::new();
        if self.iq {
            words.push("--iq".to_owned());
        }
        for (flag, value) in [
            ("--udp", self.udp.clone()),
            ("--rate", self.rate.map(|rate| rate.to_string())),
            (
                "--sample-format",
                self.sample_format
                    .map(|format| format_name(format, self.iq)),
            ),
            ("--channels", self.channels.map(|count| count.to_string())),
            ("--channel", self.channel.map(|channel| channel.to_string())),
            ("--offset", offset),
        ] {
            if let Some(value) = value {
                words.extend([flag.to_owned(), value]);
            }
        }
        words
    }

    /// How to listen for these modes.
    pub fn listening(&self, mut placed: Vec<Placed>) -> Result<ReceiveOptions> {
        if self
            .offset
            .as_ref()
            .is_some_and(|offsets| offsets.single().is_none())
        {
            placed.extend(ModeArgs::lora_beside(&placed));
        }
        if self.no_crc && placed.iter().all(|placed| placed.mode.as_lora().is_none()) {
            return Err(usage("--no-crc is for --modem lora"));
        }
        for Placed { mode, .. } in &mut placed {
            if self.iq && matches!(mode.modulation, Modulation::Bpsk { carrier: Some(_) }) {
                return Err(usage("--carrier is for audio. In I/Q, give --offset"));
            }
            if let Modulation::Lora(lora) = &mut mode.modulation {
                lora.has_crc = !self.no_crc;
            }
        }
        let modes = modes_of(&placed);
        // A rate that is too high for audio may be that of a file whose name says I/Q.
        if let [mode] = &modes[..]
            && let Some(rate) = self.rate
            && !self.iq
            && mode.as_lora().is_none()
            && (rate <= *RATES.end() || self.files.is_empty())
        {
            if rate > *RATES.end() {
                return Err(usage(too_fast_for_audio(rate)));
            }
            mode.check(rate).map_err(usage)?;
        }
        if !self.iq && self.files.is_empty() {
            if self.offset.is_some() {
                return Err(usage("--offset needs --iq"));
            }
            if self.frequency.is_some() {
                return Err(usage("--frequency needs --iq"));
            }
        }

        let rate = match (self.rate, &self.udp) {
            (None, Some(_)) if self.iq => {
                return Err(usage(
                    "the sample rate of I/Q by UDP is not known: give --rate",
                ));
            }
            (None, Some(_)) => {
                report::note(format_args!(
                    "taking the audio to have {UDP_AUDIO_RATE} samples a second; --rate changes that"
                ));
                Some(UDP_AUDIO_RATE)
            }
            (rate, _) => rate,
        };

        Ok(ReceiveOptions {
            udp: self.udp.as_deref().map(udp::bind).transpose()?,
            modes,
            placed,
            are_modes_named: self.mode.are_named(),
            is_auto: self.mode.is_auto(),
            transports: Vec::new(),
            is_iq: self.iq,
            offsets: self.offset.clone(),
            centre: self.frequency,
            rate,
            format: self.sample_format,
            channels: self.channels.map(usize::from),
            channel: self.channel,
            repair: !self.no_repair,
            start: self.start()?,
            zone: self.timezone.clone(),
        })
    }
}
