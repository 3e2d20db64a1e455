//! Plain words for figures that are out of the usual range.

use crate::modem::measure::{Diagnosis, Figure, Figures, SignalType};
use crate::modem::{Mode, Modulation};

/// A clock or a tone may be off by these fractions. Hardware modems tolerate about this much.
pub const MAX_BAUD_ERROR: f32 = 0.005;
pub const MAX_TONE_ERROR: f32 = 0.02;
/// The receiver follows a clock that is off by this share, and no further.
pub const PULL_IN_RANGE: f32 = 0.075;
/// A speed that is off by more than this fraction is taken to be another speed, and not a fault.
const MAX_FAULTY_CLOCK: f32 = 0.2;
/// Below this SNR, Dire Wolf loses most frames.
pub const MIN_SNR_DB: f32 = 9.0;
/// One stage of emphasis too many or too few tilts Bell 202's tones by 5.3 dB.
pub const MAX_TWIST_DB: f32 = 3.0;
pub const MAX_CLIPPED_PERCENT: f32 = 0.5;
/// A sine that is cut off at 80 % of its peak has a third harmonic of 8 %.
pub const MAX_DISTORTION_PERCENT: f32 = 8.0;
pub const MIN_PEAK_DBFS: f32 = -40.0;
pub const MAX_DC: f32 = 0.1;
pub const MAX_HUM_DB: f32 = -24.0;
/// TNCs come set to 300 ms, and the slowest radios need 500.
pub const MAX_TXDELAY_MS: f32 = 520.0;
pub const MAX_TXTAIL_MS: f32 = 150.0;
/// A descrambler and a clock need about this many symbols.
pub const MIN_PREAMBLE_SYMBOLS: f32 = 32.0;
/// AFSK's usual deviation is 3 kHz, and a voice radio's filter passes 5.
const AFSK_DEVIATION: std::ops::Range<f32> = 2000.0..4500.0;
/// Twice FSK's deviation over its speed. MSK has 0.5, which is the least in use.
const MIN_FSK_INDEX: f32 = 0.4;
/// The largest usual deviation of FSK is the greater of these: a value in hertz, and a share of the baud rate. More
/// does not fit the filters that receivers usually have.
const MAX_FSK_DEVIATION: f32 = 5500.0;
const MAX_FSK_DEVIATION_PER_BAUD: f32 = 0.55;

/// The usual peak deviations of a mode, in hertz. Radio chips are set to almost any that is high enough.
pub fn usual_deviations(mode: Mode) -> Option<[f32; 2]> {
    let baud = mode.baud as f32;
    let least = MIN_FSK_INDEX * baud / 2.0;
    match mode.modulation {
        Modulation::Afsk { .. } if mode.wide_shift().is_some() => None,
        Modulation::Afsk { .. } => Some([AFSK_DEVIATION.start, AFSK_DEVIATION.end]),
        Modulation::Fsk if mode.is_often_wide() => Some([least, f32::INFINITY]),
        Modulation::Fsk => Some([
            least,
            MAX_FSK_DEVIATION.max(MAX_FSK_DEVIATION_PER_BAUD * baud),
        ]),
        Modulation::Bpsk { .. } | Modulation::Lora(_) => None,
    }
}

/// What is known of a station's signal.
pub struct Subject<'a> {
    pub kind: SignalType,
    pub figures: &'a Figures,
    pub has_frames: bool,
    pub diagnosis: Option<Diagnosis>,
    /// Whether most of its bursts had an eye that is wide open.
    pub is_clear: bool,
}

impl Subject<'_> {
    /// A sentence for each thing that is out of the ordinary.
    pub fn advice(&self) -> Vec<String> {
        if let Some(lora) = self.kind.as_lora() {
            let cause = if lora.has_crc {
                "its packets are damaged or too weak"
            } else {
                "its packets have no CRC, so they need --no-crc"
            };
            return (!self.has_frames)
                .then(|| format!("no frame: {cause}"))
                .into_iter()
                .collect();
        }
        let mut advice = Vec::new();
        if let SignalType::Data(mode) = self.kind {
            advice.extend(self.why_no_frame(mode));
            advice.extend(self.scrambler(mode));
            advice.extend(self.clock(mode));
            advice.extend(self.tones(mode));
            advice.extend(self.preamble(mode));
            advice.extend(self.deviation(mode));
            advice.extend(self.snr());
        }
        advice.extend(
            [
                self.twist(),
                self.clipping(),
                self.level(),
                self.dc(),
                self.hum(),
                self.tail(),
            ]
            .into_iter()
            .flatten(),
        );
        advice
    }

    fn get(&self, figure: Figure) -> Option<f32> {
        self.figures.get(figure)
    }

    fn baud_error(&self, mode: Mode) -> Option<f32> {
        Some(self.get(Figure::Baud)? / mode.baud as f32 - 1.0)
    }

    /// Whether the mode is only the nearest to the signal, and so says nothing of what its tones should be.
    fn is_other_speed(&self, mode: Mode) -> bool {
        !self.has_frames
            && self
                .baud_error(mode)
                .is_some_and(|error| error.abs() > PULL_IN_RANGE)
    }

    fn why_no_frame(&self, mode: Mode) -> Option<String> {
        if self.has_frames {
            return None;
        }
        let baud = self.get(Figure::Baud).unwrap_or(mode.baud as f32);
        let error = self.baud_error(mode).unwrap_or(0.0);
        Some(match self.diagnosis {
            Some(Diagnosis::Ccsds) => format!(
                "no frame: it looks like CCSDS at {baud:.0} baud, which needs the satellite's description: \
                 give --satyaml FILE"
            ),
            Some(Diagnosis::HasSyncOf(mode)) => format!(
                "no frame: it has the sync word of {mode}, but its packets are too weak or of another form. \
                 `sattnc framing` helps to describe your own"
            ),
            Some(Diagnosis::DecodesAs(found)) if found.framing != mode.framing || !self.is_other_speed(mode) => format!(
                "no frame: the signal is {found}, which was not tried. Each burst has the command that decodes it"
            ),
            _ if self.is_other_speed(mode) => format!(
                "no frame: the signal runs at {baud:.0} baud, {}",
                self.cause_of_other_speed(mode, error)
            ),
            None if self.is_clear && self.lacks_preamble() => {
                "no frame, though the signal is clean. It has no preamble, so its start may be cut off: raise \
                 TXDELAY. Otherwise its frames are faulty, or its framing was not tried".to_owned()
            }
            None if self.is_clear => {
                "no frame, though the signal is clean: it is a test pattern, its frames are cut short or faulty, \
                 its framing was not tried, or --rate is wrong".to_owned()
            }
            _ => format!(
                "no frame: the signal is too weak or too distorted, at an SNR of {:.0} dB",
                self.get(Figure::Snr)?
            ),
        })
    }

    /// The rest of the sentence that gives the speed.
    fn cause_of_other_speed(&self, mode: Mode, error: f32) -> String {
        const OTHER_BAUD: &str = "so it needs another --baud";
        let follows_speed = |figure, nominal: f32| {
            self.get(figure)
                .is_some_and(|hertz| (hertz / nominal / (1.0 + error) - 1.0).abs() < MAX_TONE_ERROR)
        };
        match mode.modulation {
            _ if error.abs() < MAX_FAULTY_CLOCK => {
                format!(
                    "{OTHER_BAUD}. For {} baud it is {}",
                    mode.baud,
                    clock_fault(error)
                )
            }
            Modulation::Afsk { mark, space }
                if follows_speed(Figure::Mark, mark) && follows_speed(Figure::Space, space) =>
            {
                format!(
                    "and its tones are also {:.2} times those of {} baud. So the sample rate is probably wrong: \
                     check --rate and --channels",
                    1.0 + error,
                    mode.baud
                )
            }
            Modulation::Afsk { .. }
            | Modulation::Fsk
            | Modulation::Bpsk { .. }
            | Modulation::Lora(_) => format!(
                "{OTHER_BAUD}. If you expect another speed, --rate or --channels may be wrong"
            ),
        }
    }

    /// A test pattern has neither a preamble nor a tail.
    fn lacks_preamble(&self) -> bool {
        self.get(Figure::TxDelay).is_none() && self.get(Figure::TxTail).is_some()
    }

    fn scrambler(&self, mode: Mode) -> Option<String> {
        let is_unscrambled = match self.diagnosis {
            Some(Diagnosis::DecodesAs(mode)) => mode.lacks_scrambler(),
            _ => self.has_frames && mode.lacks_scrambler(),
        };
        is_unscrambled.then(|| "the signal is unscrambled, so demod needs --no-scramble".to_owned())
    }

    fn clock(&self, mode: Mode) -> Option<String> {
        let error = self.baud_error(mode)?;
        let is_this_speed =
            self.has_frames || self.diagnosis.is_none() && error.abs() <= PULL_IN_RANGE;
        (is_this_speed && error.abs() > MAX_BAUD_ERROR).then(|| clock_fault(error))
    }

    fn tones(&self, mode: Mode) -> Vec<String> {
        let Modulation::Afsk { mark, space } = mode.modulation else {
            return Vec::new();
        };
        if self.is_other_speed(mode) {
            return Vec::new();
        }
        let mut advice = Vec::new();
        let clock_error = self.baud_error(mode).unwrap_or(0.0);
        for (name, figure, nominal) in [
            ("mark", Figure::Mark, mark),
            ("space", Figure::Space, space),
        ] {
            // A tone that is off by as much as the clock has the same cause.
            let is_off = |hertz: &f32| {
                [0.0, clock_error]
                    .iter()
                    .all(|expected| (hertz / nominal - 1.0 - expected).abs() > MAX_TONE_ERROR)
            };
            if let Some(hertz) = self.get(figure).filter(is_off) {
                advice.push(format!(
                    "the {name} tone is at {hertz:.0} Hz and should be at {nominal:.0}"
                ));
            }
        }
        advice
    }

    fn snr(&self) -> Option<String> {
        let snr = self
            .get(Figure::Snr)
            .filter(|&snr| self.has_frames && snr < MIN_SNR_DB)?;
        Some(format!(
            "the SNR is only {snr:.1} dB, so other receivers may fail: the signal is weak, or a filter distorts it"
        ))
    }

    fn twist(&self) -> Option<String> {
        let twist = self
            .get(Figure::Twist)
            .filter(|twist| twist.abs() > MAX_TWIST_DB)?;
        let level = if twist < 0.0 { "low" } else { "high" };
        let space_is_higher = self.get(Figure::Space)? > self.get(Figure::Mark)?;
        let cause = if (twist < 0.0) == space_is_higher {
            "de-emphasis is applied twice, or to audio that had no pre-emphasis"
        } else {
            "pre-emphasis is applied twice, or is not undone, as at a data port or in an SDR"
        };
        Some(format!(
            "the space tone is {:.0} dB {level}: {cause}",
            twist.abs()
        ))
    }

    fn clipping(&self) -> Option<String> {
        if let Some(percent) = self
            .get(Figure::Clipped)
            .filter(|&percent| percent > MAX_CLIPPED_PERCENT)
        {
            return Some(format!(
                "clipped: {percent:.0} % of the samples are at full scale, so turn the level down"
            ));
        }
        let percent = self
            .get(Figure::Distortion)
            .filter(|&percent| percent > MAX_DISTORTION_PERCENT)?;
        Some(format!(
            "clipped before it was recorded: the third harmonic is {percent:.0} % of the tone, so lower the \
             level into the transmitter"
        ))
    }

    fn level(&self) -> Option<String> {
        let peak = self
            .get(Figure::Peak)
            .filter(|&peak| peak < MIN_PEAK_DBFS)?;
        Some(format!(
            "quiet: the peaks are at {peak:.0} dBFS, so turn the level up"
        ))
    }

    fn dc(&self) -> Option<String> {
        let dc = self.get(Figure::Dc).filter(|dc| dc.abs() > MAX_DC)?;
        Some(format!(
            "DC of {:.0} % of full scale: an FM receiver is off tune, or the input has an offset",
            100.0 * dc
        ))
    }

    fn hum(&self) -> Option<String> {
        let level = self
            .get(Figure::HumLevel)
            .filter(|&level| level > MAX_HUM_DB)?;
        let side = if level < 0.0 { "below" } else { "above" };
        Some(format!(
            "hum at {:.0} Hz, {:.0} dB {side} the signal: look for a ground loop or a poor power supply",
            self.get(Figure::Hum)?,
            level.abs()
        ))
    }

    fn preamble(&self, mode: Mode) -> Option<String> {
        let milliseconds = self.get(Figure::TxDelay)?;
        if milliseconds > MAX_TXDELAY_MS && !self.is_other_speed(mode) {
            return Some(format!(
                "{:.0} ms of preamble wastes air time",
                to_tens(milliseconds)
            ));
        }
        let symbols = milliseconds / 1000.0 * mode.baud as f32;
        (self.has_frames && self.is_clear && symbols < MIN_PREAMBLE_SYMBOLS).then(|| {
            format!(
                "{milliseconds:.0} ms of preamble is too short for most receivers: raise TXDELAY"
            )
        })
    }

    fn tail(&self) -> Option<String> {
        let milliseconds = self
            .get(Figure::TxTail)
            .filter(|&tail| tail > MAX_TXTAIL_MS)?;
        Some(format!(
            "{:.0} ms of tail wastes air time",
            to_tens(milliseconds)
        ))
    }

    fn deviation(&self, mode: Mode) -> Option<String> {
        let hertz = self.get(Figure::Deviation)?;
        let [least, most] =
            usual_deviations(mode).filter(|&[least, most]| !(least..=most).contains(&hertz))?;
        let (verdict, limit, side) = if hertz < least {
            ("low", least, "more")
        } else {
            ("high", most, "less")
        };
        Some(format!(
            "a deviation of {:.1} kHz is {verdict}: {:.1} kHz or {side} is usual",
            hertz / 1000.0,
            limit / 1000.0
        ))
    }
}

fn clock_fault(error: f32) -> String {
    let pace = if error < 0.0 { "slow" } else { "fast" };
    format!(
        "{:.1} % {pace}: the transmitter's clock or the sample rate is off",
        100.0 * error.abs()
    )
}

/// A TNC sets these times in steps of 10 ms.
fn to_tens(milliseconds: f32) -> f32 {
    (milliseconds / 10.0).round() * 10.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use Figure::*;

    #[test]
    fn only_what_is_out_of_range_gets_advice() {
        let usual = [
            (Baud, 1200.5),
            (Mark, 1201.0),
            (Space, 2195.0),
            (Twist, -1.0),
            (Peak, -6.0),
            (TxDelay, 300.0),
            (Deviation, 3100.0),
        ];
        let cases: [(&[(Figure, f32)], &str); 13] = [
            (&[], ""),
            (
                &[(Twist, -7.2)],
                "the space tone is 7 dB low: de-emphasis is applied twice",
            ),
            (&[(Twist, 5.0)], "the space tone is 5 dB high: pre-emphasis"),
            (&[(Baud, 1174.8)], "2.1 % slow"),
            (&[(Space, 2400.0)], "the space tone is at 2400 Hz"),
            (&[(Clipped, 12.0)], "clipped: 12 %"),
            (&[(Distortion, 20.0)], "clipped before"),
            (
                &[(Hum, 50.0), (HumLevel, -10.0)],
                "hum at 50 Hz, 10 dB below",
            ),
            (&[(TxDelay, 603.0)], "600 ms of preamble wastes air time"),
            (&[(TxDelay, 13.0)], "13 ms of preamble is too short"),
            (&[(Deviation, 5200.0)], "a deviation of 5.2 kHz is high"),
            (&[(Peak, -52.0)], "quiet"),
            (&[(Snr, 4.5)], "the SNR is only 4.5 dB"),
        ];
        for (faults, expected) in cases {
            let mut figures = Figures::default();
            for &(figure, value) in usual.iter().chain(faults) {
                figures.set(figure, value);
            }
            let subject = Subject {
                kind: SignalType::Data(Mode::usual(1200)),
                figures: &figures,
                has_frames: true,
                diagnosis: None,
                is_clear: true,
            };
            let advice = subject.advice();
            assert_eq!(advice.len(), faults.len().min(1), "{advice:?}");
            assert!(advice.concat().starts_with(expected), "{advice:?}");
        }
    }
}
