//! Says why a recording may have given nothing, and what to try.

use itertools::Itertools;

use super::ReceiveOptions;
use super::options::offset_word;
use crate::commands::options::choices::format_name;
use crate::io::audio::{AudioReader, AudioSpec, Meter, SampleFormat, TURN_DOWN};
use crate::modem::{Mode, Offsets, Survey};
use crate::util::text::counted;

/// A signal within this many hertz of the given offset has been listened to.
const SEARCHED: f32 = 15_000.0;

/// What the samples show, for as long as nothing is found in them.
pub struct Clues {
    spec: AudioSpec,
    is_iq: bool,
    meter: Meter,
    survey: Option<Survey>,
}

impl Clues {
    pub fn new(spec: AudioSpec, is_iq: bool, options: &ReceiveOptions) -> Self {
        Self {
            spec,
            is_iq,
            meter: Meter::default(),
            survey: (is_iq && !options.is_band()).then(|| Survey::new(spec.rate)),
        }
    }

    /// Takes more samples.
    pub fn add(&mut self, samples: &[f32]) {
        self.meter.add(samples);
        if let Some(survey) = &mut self.survey {
            survey.add(samples);
        }
    }

    /// Says that no `thing` was found in the samples, and gives the likeliest cause.
    pub fn hint(&self, thing: &str, options: &ReceiveOptions, audio: &AudioReader) -> String {
        let has_common_modes = Mode::common()
            .iter()
            .all(|mode| options.modes.contains(mode));
        let is_lora = options.modes.iter().all(|mode| mode.as_lora().is_some());
        let sought = match &options.modes[..] {
            [mode] => mode.to_string(),
            _ if has_common_modes => "any common mode or framing".to_owned(),
            _ if is_lora => "LoRa".to_owned(),
            modes => format!("any of {} modes", modes.len()),
        };
        let nothing = format!(
            "no {thing} of {sought} in {:.1} s",
            self.spec.length_of(self.meter.samples).as_secs_f64()
        );
        let likelier_format = audio.likelier_format();
        let wrong_format = likelier_format.and_then(|format| format_advice(format, self.is_iq));
        if likelier_format.is_some() && wrong_format.is_none() && options.format.is_none() {
            return format!(
                "{nothing}; the sample format seems wrong: samples from rtl_sdr need --sample-format cu8"
            );
        }
        let fault = self.meter.fault(wrong_format.as_deref());
        let cause = match &fault {
            // Clipped FSK or AFSK still decodes, so the mode is as likely to be the cause.
            Some(fault) if fault.ends_with(TURN_DOWN) && !has_common_modes && !options.is_auto => {
                format!("{fault}, or try --modem auto")
            }
            Some(fault) => fault.clone(),
            None if is_lora => "it may be too weak or off tune. Packets with no CRC need --no-crc, and those with no \
             header need --packet-length".to_owned(),
            None => self.other_cause(options, has_common_modes),
        };
        let mut sentences = vec![format!("{nothing}; {cause}")];
        sentences.extend(self.modes_too_fast(options));
        if !self.is_iq && options.channels.is_none() && likelier_format == Some(SampleFormat::S32le)
        {
            let alike = "Stereo (--channels 2) and I/Q from rtl_sdr (--iq --sample-format cu8) can look the same";
            sentences.push(alike.to_owned());
        }
        if wrong_format.is_none() {
            sentences.extend(self.other_signals(options));
            if audio.is_raw() && (fault.is_none() || self.is_iq) {
                sentences.push(self.how_raw_was_read(options));
            }
        }
        sentences.join(". ")
    }

    /// I/Q that is read as stereo audio seems to hold signals of other kinds.
    pub fn iq_advice(&self) -> Option<String> {
        (!self.is_iq && self.spec.channels == 2).then(|| {
            "no frame was found in this stereo audio. If it is I/Q, add --iq --offset all"
                .to_owned()
        })
    }

    /// What may be the cause if nothing is wrong with the samples. It names no option that has been given.
    fn other_cause(&self, options: &ReceiveOptions, has_common_modes: bool) -> String {
        if options.is_auto && !has_common_modes {
            return "it may be another baud rate or framing than those that you gave".to_owned();
        }
        if !has_common_modes {
            return "it may be another baud rate, modem or framing, so try --modem auto".to_owned();
        }
        let other = match (self.is_iq, options.is_band()) {
            (true, true) => "",
            (true, false) => " LoRa (--modem lora),",
            (false, _) => " spoiled by a radio's voice filters, I/Q (--iq),",
        };
        format!(
            "it may be too weak,{other} or a mode that needs the satellite's description (--satyaml)"
        )
    }

    /// Names the slowest of several modes that the sample rate could not carry.
    fn modes_too_fast(&self, options: &ReceiveOptions) -> Option<String> {
        let rate = self.spec.rate;
        let skipped = options
            .modes
            .iter()
            .filter(|mode| mode.check_input(rate, self.is_iq).is_err());
        let slowest = skipped
            .clone()
            .min_by_key(|mode| mode.baud())
            .filter(|_| !options.are_modes_named)?;
        Some(format!(
            "A sample rate of {rate} Hz is too low for {}, such as {slowest}",
            counted(skipped.count() as u64, "mode")
        ))
    }

    /// Where the I/Q had signals, unless one was at the offset that the user gave.
    fn other_signals(&self, options: &ReceiveOptions) -> Option<String> {
        let found = self.survey.as_ref()?.offsets();
        let given = options.offsets.as_ref().and_then(Offsets::single);
        let is_at_given = |hertz: &f32| given.is_some_and(|given| (hertz - given).abs() < SEARCHED);
        if found.is_empty() || found.iter().any(is_at_given) {
            return None;
        }
        let mut words = found
            .iter()
            .map(|&hertz| format!("--offset {}", offset_word(hertz)));
        Some(format!(
            "There were signals at {}; --offset all listens to them all",
            words.join(", ")
        ))
    }

    /// Raw samples do not say what they are, so the options that describe them may be wrong.
    fn how_raw_was_read(&self, options: &ReceiveOptions) -> String {
        let other_option = match (self.is_iq, options.format) {
            (false, _) => ", and that --channels is right",
            (true, None) => ". Samples from rtl_sdr need --sample-format cu8",
            (true, Some(_)) => "",
        };
        format!(
            "Check that the rate is really {} Hz{other_option}",
            self.spec.rate
        )
    }
}

/// The advice for raw samples that look like this format, and were read in another.
pub fn format_advice(format: SampleFormat, is_iq: bool) -> Option<String> {
    // No common SDR gives these, and a strong carrier in 8-bit I/Q can look like them.
    if is_iq && matches!(format, SampleFormat::S24le | SampleFormat::S32le) {
        return None;
    }
    let name = format_name(format, is_iq);
    Some(format!(
        "the samples look like {name}: try --sample-format {name}"
    ))
}
