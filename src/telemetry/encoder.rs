//! Values to telemetry reports.

use itertools::Itertools;

use super::sample::{
    ANALOG, BASE91_SEQUENCES, Base91Mark, Bits, Channel, DIGITAL, MIM_ANALOG, MIM_DIGITAL, Sample,
    reads_as_text,
};
use super::{Meaning, SensorRow};
use crate::aprs::base91;
use crate::setting::Setting;

/// A `!DAO!` that adds no precision. After a block that would read as a word, it shows that this is telemetry.
const EMPTY_DAO: &str = "!W00!";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    /// T# with five values from 0 to 255 and eight bits
    Aprs,
    /// The same with values from 0 to 999
    Hires,
    /// T# with four values from 0 to 255 and five bits
    Mim,
    /// Up to five values from 0 to 8280, in the comment of a position
    Base91,
}

impl Style {
    pub fn analog_channels(self) -> usize {
        if self == Self::Mim {
            MIM_ANALOG
        } else {
            ANALOG
        }
    }

    pub fn digital_channels(self) -> usize {
        if self == Self::Mim {
            MIM_DIGITAL
        } else {
            DIGITAL
        }
    }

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

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum EncodeError {
    #[error(
        "{channel}: {value} is outside the range {lowest} to {highest} ({clamp} sends the nearest)", clamp = Setting::Clamp)]
    Range {
        channel: String,
        value: f64,
        lowest: f64,
        highest: f64,
    },
    #[error("{0}: {1} is not a whole count, and no equation makes it one ({clamp} rounds it)", clamp = Setting::Clamp)]
    Fraction(String, f64),
    #[error("{0}: the calibration has no rule for these bits and this comment")]
    NoRule(&'static str),
    #[error("{0}: this style needs a value there")]
    Missing(&'static str),
    #[error("{0}: this style has no such channel")]
    Surplus(&'static str),
}

pub struct Encoder<'a> {
    pub style: Style,
    pub meaning: Meaning<'a>,
    pub clamp: bool,
    pub sequence: u32,
    /// For rows that have none.
    pub bits: Option<Bits>,
    pub comment: String,
    /// The report that carries base91.
    pub position: String,
    pub last_block: Option<Base91Mark>,
}

impl Encoder<'_> {
    /// The info field for a row.
    pub fn encode(&mut self, row: &SensorRow) -> Result<String, EncodeError> {
        let sequence = row.sequence.unwrap_or(self.sequence) % self.style.sequences();
        let bits = row.bits.or(self.bits);
        let analog = self.style.analog_channels();
        let digital = self.style.digital_channels();
        let mut sample = Sample {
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
        if given > analog || u32::from(sample.bits.value) >> digital != 0 {
            return Err(EncodeError::Surplus(if given > analog {
                "A5"
            } else {
                "B6 to B8"
            }));
        }
        for channel in Channel::all().take(given) {
            sample.analog[channel.0] = row.analog[channel.0]
                .map(|value| self.raw(channel, value, &sample))
                .transpose()?;
        }

        // Bits can only follow a full list of values.
        let count = if bits.is_some() || self.style == Style::Mim {
            analog
        } else {
            given.max(1)
        };
        let values = &sample.analog[..count];
        let may_skip =
            matches!(self.style, Style::Aprs | Style::Hires) && (given > 0 || bits.is_some());
        if let Some(missing) = values
            .iter()
            .position(Option::is_none)
            .filter(|_| !may_skip)
        {
            return Err(EncodeError::Missing(Channel(missing).name()));
        }
        self.sequence = sequence + 1;
        if self.style == Style::Base91 {
            let numbers = [sequence]
                .into_iter()
                .chain(values.iter().flatten().map(|&raw| raw as u32))
                .chain(bits.map(|bits| bits.value.into()));
            let block = numbers.map(|number| base91::write(number, 2)).join("");
            sample.sequence = Some(sequence);
            let mark = Base91Mark::of(&sample);
            let is_settled = self
                .last_block
                .replace(mark)
                .is_some_and(|last| mark.continues(last));
            let dao = if reads_as_text(block.as_bytes()) && !is_settled {
                EMPTY_DAO
            } else {
                ""
            };
            return Ok(format!("{}{}|{block}|{dao}", self.position, self.comment));
        }
        let fields = values
            .iter()
            .map(|raw| raw.map_or_else(String::new, |raw| format!("{raw:03}")));
        let fields = fields
            .chain((count == analog).then(|| sample.bits.to_string()))
            .join(",");
        let space =
            if self.comment.is_empty() || self.comment.starts_with([',', ' ']) && count == analog {
                ""
            } else {
                " "
            };
        Ok(format!("T#{sequence:03},{fields}{space}{}", self.comment))
    }

    /// The count that decodes nearest to `value`, by the first rule that can reach it.
    fn raw(&self, channel: Channel, value: f64, sample: &Sample) -> Result<f64, EncodeError> {
        let mut rules: Vec<_> = self.meaning.rules(channel).map(Some).collect();
        if rules.is_empty() {
            rules.push(None);
        }
        let mut nearest: Option<(f64, f64, EncodeError)> = None;
        let mut trial = sample.clone();
        for rule in rules {
            let applies = |raw: &f64| {
                trial.analog[channel.0] = Some(*raw);
                rule.is_none_or(|rule| rule.applies_to(&trial))
            };
            let curve = self.meaning.curve(channel, rule);
            let at = |raw: f64| curve.as_ref().map_or(raw, |curve| curve.at(raw));
            let points: Vec<[f64; 2]> = (0..=self.style.max_raw())
                .map(f64::from)
                .filter(applies)
                .map(|raw| [raw, at(raw)])
                .collect();
            let Some(&[raw, reached]) = points
                .iter()
                .min_by(|a, b| (a[1] - value).abs().total_cmp(&(b[1] - value).abs()))
            else {
                continue;
            };
            let (lowest, highest) = points
                .iter()
                .map(|point| point[1])
                .minmax()
                .into_option()
                .unwrap_or_default();
            let half_step = (at(raw + 1.0) - reached)
                .abs()
                .max((at(raw - 1.0) - reached).abs())
                / 2.0;
            let slack = if curve.is_some() { half_step } else { 0.0 };
            let name = || {
                format!(
                    "{} {}",
                    channel.name(),
                    self.meaning.quantity(channel, rule).name
                )
                .trim_end()
                .to_owned()
            };
            if (lowest - slack..=highest + slack).contains(&value) {
                return match self.style {
                    _ if curve.is_some() || value == raw || self.clamp => Ok(raw),
                    // APRS 1.2 lets a T# report carry decimals.
                    Style::Aprs | Style::Hires => Ok(value),
                    Style::Mim | Style::Base91 => Err(EncodeError::Fraction(name(), value)),
                };
            }
            if nearest
                .as_ref()
                .is_none_or(|best| (reached - value).abs() < best.1)
            {
                nearest = Some((
                    raw,
                    (reached - value).abs(),
                    EncodeError::Range {
                        channel: name(),
                        value,
                        lowest,
                        highest,
                    },
                ));
            }
        }
        let (raw, _, error) = nearest.ok_or(EncodeError::NoRule(channel.name()))?;
        if self.clamp { Ok(raw) } else { Err(error) }
    }
}
