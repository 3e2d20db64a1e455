//! Encodes sensor values as telemetry reports.

use itertools::Itertools;

use super::calibration::Rule;
use super::{Meaning, SensorRow};
use crate::aprs::base91;
use crate::aprs::telemetry::{
    ANALOG, BASE91_SEQUENCES, Base91Mark, Bits, Channel, DIGITAL, MIM_ANALOG, MIM_DIGITAL, Sample,
    reads_as_text,
};

/// A `!DAO!` that adds no precision. After a block that would read as a word, it shows that this is telemetry.
const EMPTY_DAO: &str = "!W00!";

/// The forms of report.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ReportStyle {
    /// T# with five values from 0 to 255 and eight bits
    Aprs,
    /// The same with values from 0 to 999
    Hires,
    /// T# with four values from 0 to 255 and five bits
    Mim,
    /// Up to five values from 0 to 8280, in the comment of a position
    Base91,
}

impl ReportStyle {
    /// How many analog values a report holds at most.
    pub fn analog_channels(self) -> usize {
        if self == Self::Mim {
            MIM_ANALOG
        } else {
            ANALOG
        }
    }

    /// How many bits a report holds.
    pub fn digital_channels(self) -> usize {
        if self == Self::Mim {
            MIM_DIGITAL
        } else {
            DIGITAL
        }
    }

    /// Whether a value's decimals can be sent as they are. APRS 1.2 allows that in a T# report.
    pub fn allows_decimals(self) -> bool {
        matches!(self, Self::Aprs | Self::Hires)
    }

    /// The highest count of an analog value.
    pub fn max_raw(self) -> u32 {
        match self {
            Self::Aprs | Self::Mim => 255,
            Self::Hires => 999,
            Self::Base91 => 91 * 91 - 1,
        }
    }

    fn sequences(self) -> u32 {
        if self == Self::Base91 {
            BASE91_SEQUENCES
        } else {
            1000
        }
    }
}

/// Why a row cannot be sent.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum EncodeError {
    #[error(
        "{channel}: {value} is outside the range {lowest} to {highest} (--clamp sends the nearest)"
    )]
    Range {
        channel: String,
        value: f64,
        lowest: f64,
        highest: f64,
    },
    #[error("{0}: {1} is not a whole count, and no equation makes it one (--clamp rounds it)")]
    Fraction(String, f64),
    #[error("{0}: the calibration has no rule for these bits and this comment")]
    NoRule(&'static str),
    #[error("this row has no values")]
    Empty,
    #[error("{0}: this style needs a value there")]
    Missing(&'static str),
    #[error("{0}: this style has no such channel")]
    Surplus(&'static str),
}

/// The raw count that comes nearest to a wanted value under one rule.
struct Nearest {
    raw: f64,
    /// How far the count's value is from the one wanted.
    error: f64,
    /// The lowest and highest values that the rule can express.
    lowest: f64,
    highest: f64,
    is_in_range: bool,
}

/// What is sent for a value.
struct Count {
    raw: f64,
    /// Whether it stands for another value, beyond the rounding that an equation implies.
    is_clamped: bool,
}

/// Makes a report of each row of sensor values, and numbers them.
pub struct Encoder<'a> {
    pub style: ReportStyle,
    pub meaning: Meaning<'a>,
    /// Whether a value out of range is sent as the nearest in range.
    pub clamp: bool,
    /// The next sequence number.
    pub sequence: u32,
    /// The default bits, for rows that have none.
    pub bits: Option<Bits>,
    pub comment: String,
    /// The position report to which base91 telemetry is appended.
    pub position: String,
    pub last_block: Option<Base91Mark>,
    /// How many values `clamp` has changed in each channel.
    pub clamped: [u64; ANALOG],
}

impl Encoder<'_> {
    /// Encodes a row as an info field.
    pub fn encode(&mut self, row: &SensorRow) -> Result<String, EncodeError> {
        let sequence = row.sequence.unwrap_or(self.sequence) % self.style.sequences();
        let bits = row.bits.or(self.bits);
        let analog = self.style.analog_channels();
        let digital = self.style.digital_channels();
        let mut sample = Sample {
            sequence: Some(sequence),
            bits: Bits {
                count: digital,
                ..bits.unwrap_or_default()
            },
            comment: self.comment.clone(),
            ..Sample::default()
        };
        let given = row
            .analog
            .iter()
            .rposition(Option::is_some)
            .map_or(0, |last| last + 1);
        if given == 0 && bits.is_none() {
            return Err(EncodeError::Empty);
        }
        if given > analog {
            return Err(EncodeError::Surplus("A5"));
        }
        if u32::from(sample.bits.value) >> digital != 0 {
            return Err(EncodeError::Surplus("B6 to B8"));
        }
        let mut clamped = self.clamped;
        for channel in Channel::all().take(given) {
            if let Some(value) = row.analog[channel.0] {
                let Count { raw, is_clamped } = self.count(channel, value, &sample)?;
                sample.analog[channel.0] = Some(raw);
                clamped[channel.0] += u64::from(is_clamped);
            }
        }
        // Bits can only follow a full list of values.
        let count = if bits.is_some() || self.style == ReportStyle::Mim {
            analog
        } else {
            given.max(1)
        };
        let may_skip = matches!(self.style, ReportStyle::Aprs | ReportStyle::Hires);
        if !may_skip && let Some(missing) = sample.analog[..count].iter().position(Option::is_none)
        {
            return Err(EncodeError::Missing(Channel(missing).name()));
        }
        self.sequence = sequence + 1;
        self.clamped = clamped;
        Ok(match self.style {
            ReportStyle::Base91 => self.base91_report(sequence, &sample, bits),
            _ => self.decimal_report(sequence, &sample, count),
        })
    }

    /// Builds a position report with the sample between `|` characters in its comment.
    fn base91_report(&mut self, sequence: u32, sample: &Sample, bits: Option<Bits>) -> String {
        let mut block = base91::write(sequence, 2);
        for &raw in sample.analog.iter().flatten() {
            block += &base91::write(raw as u32, 2);
        }
        if let Some(bits) = bits {
            block += &base91::write(bits.value.into(), 2);
        }
        let mark = Base91Mark::of(sample);
        let continues = self.last_block.is_some_and(|last| mark.continues(last));
        self.last_block = Some(mark);
        let dao = if reads_as_text(block.as_bytes()) && !continues {
            EMPTY_DAO
        } else {
            ""
        };
        format!("{}{}|{block}|{dao}", self.position, self.comment)
    }

    /// A `T#` report with the first `count` values.
    fn decimal_report(&self, sequence: u32, sample: &Sample, count: usize) -> String {
        let mut report = format!("T#{sequence:03}");
        for raw in &sample.analog[..count] {
            report.push(',');
            if let Some(raw) = raw {
                report += &format!("{raw:03}");
            }
        }
        let has_bits = count == self.style.analog_channels();
        if has_bits {
            report += &format!(",{}", sample.bits);
        }
        let is_separated = has_bits && self.comment.starts_with([',', ' ']);
        if !self.comment.is_empty() && !is_separated {
            report.push(' ');
        }
        report + &self.comment
    }

    /// The count that decodes nearest to `value`, by the first rule that can reach it.
    fn count(&self, channel: Channel, value: f64, sample: &Sample) -> Result<Count, EncodeError> {
        let mut rules: Vec<_> = self.meaning.rules(channel).map(Some).collect();
        if rules.is_empty() {
            rules.push(None);
        }
        let name = |rule| {
            let quantity = self.meaning.quantity(channel, rule);
            format!("{} {}", channel.name(), quantity.name)
                .trim_end()
                .to_owned()
        };
        let mut misses = Vec::new();
        for rule in rules {
            let Some(nearest) = self.nearest(channel, rule, value, sample) else {
                continue;
            };
            if !nearest.is_in_range {
                misses.push((rule, nearest));
                continue;
            }
            let (raw, is_clamped) =
                if self.meaning.curve(channel, rule).is_some() || value == nearest.raw {
                    (nearest.raw, false)
                } else if self.clamp {
                    (nearest.raw, true)
                } else if self.style.allows_decimals() {
                    (value, false)
                } else {
                    return Err(EncodeError::Fraction(name(rule), value));
                };
            return Ok(Count { raw, is_clamped });
        }
        let best = misses
            .into_iter()
            .min_by(|(_, a), (_, b)| a.error.total_cmp(&b.error));
        let (rule, nearest) = best.ok_or(EncodeError::NoRule(channel.name()))?;
        if self.clamp {
            return Ok(Count {
                raw: nearest.raw,
                is_clamped: true,
            });
        }
        Err(EncodeError::Range {
            channel: name(rule),
            value,
            lowest: nearest.lowest,
            highest: nearest.highest,
        })
    }

    /// Finds the nearest count by trying all, since a curve may have no inverse. `None` if the rule applies to none.
    fn nearest(
        &self,
        channel: Channel,
        rule: Option<&Rule>,
        value: f64,
        sample: &Sample,
    ) -> Option<Nearest> {
        let curve = self.meaning.curve(channel, rule);
        let at = |raw: f64| curve.as_ref().map_or(raw, |curve| curve.at(raw));
        let mut trial = sample.clone();
        let mut points = Vec::new();
        for raw in (0..=self.style.max_raw()).map(f64::from) {
            trial.analog[channel.0] = Some(raw);
            if rule.is_none_or(|rule| rule.applies_to(&trial)) {
                points.push((raw, at(raw)));
            }
        }
        let error = |reached: f64| (reached - value).abs();
        let &(raw, reached) = points
            .iter()
            .min_by(|(_, a), (_, b)| error(*a).total_cmp(&error(*b)))?;
        let (lowest, highest) = points
            .iter()
            .map(|&(_, reached)| reached)
            .minmax()
            .into_option()?;
        // A value up to half a count past either end still rounds to that end.
        let step = (at(raw + 1.0) - reached)
            .abs()
            .max((at(raw - 1.0) - reached).abs());
        let slack = if curve.is_some() { step / 2.0 } else { 0.0 };
        Some(Nearest {
            raw,
            error: error(reached),
            lowest,
            highest,
            is_in_range: (lowest - slack..=highest + slack).contains(&value),
        })
    }
}
