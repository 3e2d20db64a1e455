//! Raw telemetry samples, and the two forms in which they are sent: `T#…` and base91.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::base91;
use crate::util::text::{excerpt, to_text};

/// How many analog channels APRS has, and how many digital ones.
pub const ANALOG: usize = 5;
pub const DIGITAL: usize = 8;
/// The MIM has four analog inputs and five digital ones.
pub const MIM_ANALOG: usize = 4;
pub const MIM_DIGITAL: usize = 5;

const CHANNEL_NAMES: [&str; ANALOG + DIGITAL] = [
    "A1", "A2", "A3", "A4", "A5", "B1", "B2", "B3", "B4", "B5", "B6", "B7", "B8",
];

/// A telemetry channel, as an index into the PARM and UNIT lists: A1 to A5, then B1 to B8.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Channel(pub usize);

impl Channel {
    /// All channels, in order.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..CHANNEL_NAMES.len()).map(Self)
    }

    /// The channel's name, such as `A1`.
    pub fn name(self) -> &'static str {
        CHANNEL_NAMES[self.0]
    }

    /// The bit number of a digital channel, counted from 0. `None` for an analog channel.
    pub fn bit(self) -> Option<usize> {
        self.0.checked_sub(ANALOG)
    }
}

impl TryFrom<String> for Channel {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let channel = Self::all().find(|channel| channel.name().eq_ignore_ascii_case(&name));
        channel.ok_or_else(|| format!("{name:?} is not a channel: expected A1 to A5 or B1 to B8"))
    }
}

/// A report or a definition that cannot be read, and why.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("malformed telemetry: {0}")]
pub struct Malformed(pub String);

impl Malformed {
    /// Creates the error "`text` is not `what`".
    pub fn not(what: &str, text: &str) -> Self {
        Self(format!("{:?} is not {what}", excerpt(text.as_bytes())))
    }
}

/// Up to eight digital values. B1 is written first, and is the least significant bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Bits {
    pub value: u8,
    pub count: usize,
}

impl Bits {
    /// Creates a full set of eight bits from a byte.
    pub fn byte(value: u8) -> Self {
        Self {
            value,
            count: DIGITAL,
        }
    }

    /// Parses up to eight binary digits at the start of the text.
    pub fn leading(text: &str) -> Self {
        let digits = text
            .bytes()
            .take(DIGITAL)
            .take_while(|digit| matches!(digit, b'0' | b'1'));
        digits.fold(Self::default(), |bits, digit| {
            bits.with(bits.count, digit == b'1')
        })
    }

    /// Returns a bit, counted from 0, or `None` if it was not sent.
    pub fn get(self, bit: usize) -> Option<bool> {
        (bit < self.count).then(|| self.value >> bit & 1 == 1)
    }

    /// Returns a copy with one bit set or cleared. That bit then counts as sent.
    pub fn with(self, bit: usize, set: bool) -> Self {
        Self {
            value: self.value & !(1 << bit) | u8::from(set) << bit,
            count: self.count.max(bit + 1),
        }
    }
}

impl FromStr for Bits {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Some(Self::leading(text))
            .filter(|bits| bits.count == text.len().max(1))
            .ok_or("expected one to eight of the digits 0 and 1, B1 first")
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for bit in 0..self.count {
            write!(f, "{}", self.value >> bit & 1)?;
        }
        Ok(())
    }
}

/// The raw values of one report.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Sample {
    /// The sequence number. `None` if the report has `MIC` instead.
    pub sequence: Option<u32>,
    pub analog: [Option<f64>; ANALOG],
    pub bits: Bits,
    /// The text after the bits.
    pub comment: String,
    pub form: Form,
}

/// How a sample was sent.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Form {
    #[default]
    Report,
    /// A report with more values than APRS has channels.
    LongReport,
    Base91,
    /// Base91 that may also be just a word or a number between `|` characters.
    DoubtfulBase91,
}

/// The count of base91 sequence numbers, and the largest step that still continues a sequence.
pub const BASE91_SEQUENCES: u32 = 91 * 91;
const MAX_SKIPPED: u32 = 180;

/// A summary of a station's last base91 sample, used to decide whether a doubtful one is telemetry.
#[derive(Debug, Clone, Copy)]
pub struct Base91Mark {
    sequence: u32,
    values: usize,
}

impl Base91Mark {
    /// Summarises a base91 sample.
    pub fn of(sample: &Sample) -> Self {
        Self {
            sequence: sample.sequence.unwrap_or_default(),
            values: sample.analog.iter().flatten().count(),
        }
    }

    /// Whether this sample has as many values as `earlier`, and a sequence number at most `MAX_SKIPPED` ahead.
    pub fn continues(self, earlier: Self) -> bool {
        let advance = (self.sequence + BASE91_SEQUENCES - earlier.sequence) % BASE91_SEQUENCES;
        self.values == earlier.values && advance <= MAX_SKIPPED
    }
}

/// Parses a decimal number. Rejects `inf` and `nan`.
pub fn number(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.abs() < 1e15)
}

impl Sample {
    /// Parses the sample in an info field. Returns `None` if there is none.
    pub fn read(info: &[u8]) -> Option<Result<Self, Malformed>> {
        match info.strip_prefix(b"T#") {
            Some(report) => Some(Self::read_report(
                to_text(report).trim_end_matches(['\0', '\r', '\n', ' ', '\t']),
            )),
            None => Self::read_base91(super::comment(info)?).map(|(sample, _)| Ok(sample)),
        }
    }

    /// The raw value of a channel, if it was sent. A bit is 0 or 1.
    pub fn raw(&self, channel: Channel) -> Option<f64> {
        match channel.bit() {
            Some(bit) => self.bits.get(bit).map(f64::from),
            None => self.analog[channel.0],
        }
    }

    fn read_report(report: &str) -> Result<Self, Malformed> {
        let (sequence, mut rest) = split_sequence(report)?;
        let mut sample = Self {
            sequence,
            ..Self::default()
        };
        for place in 0.. {
            rest = rest.trim_start();
            let (field, after) = rest.split_at(rest.find([',', ' ']).unwrap_or(rest.len()));
            let bits = Bits::leading(field);
            let is_only_bits = bits.count == field.len() && !leads_to_bits(after);
            let is_mim = is_only_bits && (place, bits.count) == (MIM_ANALOG, MIM_DIGITAL);
            let is_bits = if place < ANALOG {
                is_only_bits && bits.count == DIGITAL
            } else {
                is_only_bits || bits.count == DIGITAL
            };
            if is_mim || is_bits {
                sample.bits = bits;
                rest = &rest[bits.count..];
                if is_mim {
                    // The MIM has no fifth input: A5 is the fifth equation applied to the fourth value.
                    sample.analog[MIM_ANALOG] = sample.analog[MIM_ANALOG - 1];
                }
                break;
            }
            match sample.analog.get_mut(place) {
                Some(_) if field.is_empty() => {}
                Some(value) => {
                    *value = Some(number(field).ok_or_else(|| Malformed::not("a number", field))?)
                }
                // Some stations send more values, for which APRS has no channels.
                None if leads_to_bits(after) => sample.form = Form::LongReport,
                None if field.starts_with(|digit: char| digit.is_ascii_digit()) => {
                    return Err(Malformed::not("eight bits", field));
                }
                None => break,
            }
            rest = after.trim_start();
            let Some(next) = rest.strip_prefix(',') else {
                break;
            };
            rest = next;
        }
        if sample.analog == [None; ANALOG] && sample.bits.count == 0 {
            return Err(Malformed("it has no values".to_owned()));
        }
        sample.comment = rest.to_owned();
        Ok(sample)
    }

    /// Finds base91 telemetry in a comment, and returns it with its byte range.
    /// It must come last, except for a `!DAO!` or the two characters that identify a Mic-E radio.
    pub(super) fn read_base91(comment: &[u8]) -> Option<(Self, RangeInclusive<usize>)> {
        let bars = || memchr::memchr_iter(b'|', comment);
        bars().zip(bars().skip(1)).find_map(|(open, close)| {
            let digits = &comment[open + 1..close];
            let after = comment[close + 1..].trim_ascii_end();
            let has_dao = matches!(after, [b'!', _, _, _, b'!', ..]);
            let is_last = after.len() <= 2 || has_dao;
            let (pairs, []) = digits.as_chunks::<2>() else {
                return None;
            };
            if !is_last || !(2..=ANALOG + 2).contains(&pairs.len()) {
                return None;
            }
            let numbers: Vec<u32> = pairs
                .iter()
                .map(|pair| base91::read(pair))
                .collect::<Option<_>>()?;
            let bits = match numbers.get(ANALOG + 1) {
                Some(&bits) => Bits::byte(bits.try_into().ok()?),
                None => Bits::default(),
            };
            let analog =
                std::array::from_fn(|place| numbers.get(place + 1).copied().map(f64::from));
            let sample = Self {
                sequence: Some(numbers[0]),
                analog,
                bits,
                comment: String::new(),
                // A sender that puts a DAO after it follows the telemetry format, so there is no doubt.
                form: if reads_as_text(digits) && !has_dao {
                    Form::DoubtfulBase91
                } else {
                    Form::Base91
                },
            };
            Some((sample, open..=close))
        })
    }
}

/// Splits a report into its sequence number (`None` for `MIC`) and the rest.
fn split_sequence(report: &str) -> Result<(Option<u32>, &str), Malformed> {
    if let Some(rest) = report.strip_prefix("MIC") {
        return Ok((None, rest.strip_prefix(',').unwrap_or(rest)));
    }
    let (digits, rest) = report
        .split_once(',')
        .ok_or_else(|| Malformed::not("a sequence number and values", report))?;
    let sequence = digits
        .trim()
        .parse()
        .map_err(|_| Malformed::not("a sequence number", digits))?;
    Ok((Some(sequence), rest))
}

/// Whether eight bits follow, possibly after more numbers. If so, the current field cannot be the bits.
fn leads_to_bits(after: &str) -> bool {
    let Some(fields) = after.strip_prefix(',') else {
        return false;
    };
    let is_bits = |field: &str| Bits::leading(field).count == DIGITAL;
    let mut rest = fields
        .split(',')
        .skip_while(|field| !is_bits(field) && number(field).is_some());
    rest.next().is_some_and(is_bits)
}

/// Whether base91 digits look like a word or a frequency. Those are legal samples, but may be meant as text.
pub fn reads_as_text(digits: &[u8]) -> bool {
    let is_word = digits[0].is_ascii_alphabetic() && digits[1..].iter().all(u8::is_ascii_lowercase);
    is_word
        || digits.len() > 4
            && digits
                .iter()
                .all(|digit| digit.is_ascii_digit() || *digit == b'.')
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn summary(info: &str) -> String {
        match Sample::read(info.as_bytes()) {
            None => "none".to_owned(),
            Some(Err(malformed)) => malformed.0,
            Some(Ok(sample)) if sample.form == Form::DoubtfulBase91 => "doubtful".to_owned(),
            Some(Ok(sample)) => {
                let analog = sample
                    .analog
                    .iter()
                    .map(|value| value.map_or("-".to_owned(), |value| value.to_string()))
                    .join(" ");
                format!(
                    "{:?} {analog} [{}]{}",
                    sample.sequence, sample.bits, sample.comment
                )
            }
        }
    }

    #[test]
    fn every_form_on_the_air() {
        for (info, expected) in [
            (
                "T#005,199,000,255,073,123,01101001\r",
                "Some(5) 199 0 255 73 123 [01101001]",
            ),
            (
                "T#17,-1.5,.5,1023,0,14.1,00000010Ubat= 17.5 V",
                "Some(17) -1.5 0.5 1023 0 14.1 [00000010]Ubat= 17.5 V",
            ),
            ("T#966,,0,123", "Some(966) - 0 123 - - []"),
            (
                "T#MIC199,000,255,073,123,01101001",
                "None 199 0 255 73 123 [01101001]",
            ),
            ("T#MIC,1,2", "None 1 2 - - - []"),
            (
                "T#101,111,222,033,044,10110",
                "Some(101) 111 222 33 44 44 [10110]",
            ),
            (
                "T#101,1,2,3,4,10110,00000001",
                "Some(101) 1 2 3 4 10110 [00000001]",
            ),
            ("T#858,25,95,11111111", "Some(858) 25 95 - - - [11111111]"),
            ("T#1,1,2,3,4,5,101 hi", "Some(1) 1 2 3 4 5 [101] hi"),
            ("T#7,1,2,3,4,5,43,00000010", "Some(7) 1 2 3 4 5 [00000010]"),
            (
                "T#997,060,034,048,089,212,00111111,0000,1",
                "Some(997) 60 34 48 89 212 [00111111],0000,1",
            ),
            (
                "T#1,1,2,3,4,5,110,7,8,01010101",
                "Some(1) 1 2 3 4 5 [01010101]",
            ),
            ("T#1,12x,3", "\"12x\" is not a number"),
            ("T#1,nan", "\"nan\" is not a number"),
            ("T#1,1,2,3,4,5,00200000", "\"00200000\" is not eight bits"),
            ("T#1,", "it has no values"),
            (
                "!4903.50N/07201.75W-hi|ss1122334455!\"|",
                "Some(7544) 1472 1564 1656 1748 1840 [10000000]",
            ),
            ("`2YXl \x1c>/'|(b%V(C||3", "Some(702) 417 671 - - - []"),
            (
                "$GPRMC,174014,A*0B|\"p%P(3|!w@]!",
                "Some(170) 411 655 - - - []",
            ),
            (">status |ss11|", "none"),
            ("!4903.50N/07201.75W-net |2100| on Mondays", "none"),
            ("!4903.50N/07201.75W-a |test|", "doubtful"),
            ("!4903.50N/07201.75W-|146.52|", "doubtful"),
            ("!4903.50N/07201.75W-|ss1122334455zz|", "none"),
        ] {
            assert_eq!(summary(info), expected, "{info}");
        }
    }
}
