//! Works out EQNS from the range of each channel's values.

use std::str::FromStr;

use itertools::Itertools;

use super::reading::Quantity;
use super::{ReportStyle, SensorRow};
use crate::aprs::MAX_TEXT;
use crate::aprs::telemetry::{ANALOG, Channel, number};
use crate::util::number::rounded;

/// Values with more decimals than this are not sent exactly.
const MAX_DECIMALS: i32 = 9;
/// How much coarser than the finest a step may be. Each is tried in turn until the message is short enough for APRS.
const COARSENESS: [f64; 4] = [1.1, 1.3, 2.0, 3.0];

/// The values that a channel has had, or that the user says it will have.
#[derive(Debug, Clone, Copy)]
pub struct ValueRange {
    lowest: f64,
    highest: f64,
    /// The most decimals that a value has, if that is known.
    decimals: Option<i32>,
}

impl ValueRange {
    fn of(value: f64) -> Self {
        Self {
            lowest: value,
            highest: value,
            decimals: (0..=MAX_DECIMALS).find(|&decimals| rounded(value, decimals) == value),
        }
    }

    fn with(self, other: Self) -> Self {
        Self {
            lowest: self.lowest.min(other.lowest),
            highest: self.highest.max(other.highest),
            decimals: self.decimals.zip(other.decimals).map(|(a, b)| a.max(b)),
        }
    }

    fn are_counts(self, style: ReportStyle, allows_decimals: bool) -> bool {
        self.lowest >= 0.0
            && self.highest <= style.max_raw().into()
            && (allows_decimals || self.decimals == Some(0))
    }

    /// The scale with the shortest numbers whose step is at most `coarseness` times the finest possible.
    fn scale(self, style: ReportStyle, coarseness: f64) -> Scale {
        if self.are_counts(style, false) {
            return Scale::COUNTS;
        }
        let counts = f64::from(style.max_raw());
        let finest = (self.highest - self.lowest) / counts;
        let covers =
            |scale: &Scale| scale.offset + scale.step * counts >= self.highest - scale.step * 1e-6;
        let exact = self
            .decimals
            .map(|decimals| 10f64.powi(-decimals))
            .filter(|&step| step >= finest * 0.999_999);
        let steps = match exact {
            Some(step) => vec![rounded(step, MAX_DECIMALS)],
            None => {
                // A constant with many decimals has no range, so its size sets the step.
                let finest = finest.max(self.highest.abs() * 1e-9).max(1e-15);
                let decimals = 2 - finest.log10().floor() as i32;
                let unit = 10f64.powi(-decimals);
                let multiples = (finest / unit).ceil() as u32..=(finest * coarseness / unit) as u32;
                multiples
                    .map(|multiple| tidy(f64::from(multiple) * unit, decimals))
                    .collect()
            }
        };
        let with_offsets = |step: f64| {
            let last_digit = step.log10().floor() as i32 - i32::from(exact.is_none());
            let offset = move |exponent: i32| {
                let unit = 10f64.powi(exponent);
                tidy((self.lowest / unit + 1e-6).floor() * unit, -exponent)
            };
            let offsets = (last_digit..last_digit + 6)
                .map(offset)
                .filter(move |&offset| offset <= self.lowest);
            offsets
                .chain([self.lowest])
                .map(move |offset| Scale { step, offset })
        };
        let scales = steps.into_iter().flat_map(with_offsets).filter(covers);
        scales
            .min_by_key(|scale| scale.coefficients().len())
            .unwrap_or(Scale {
                step: finest,
                offset: self.lowest,
            })
    }
}

/// Rounds to this many decimals, or to a whole number if that is negative.
fn tidy(value: f64, decimals: i32) -> f64 {
    rounded(value, decimals.max(0))
}

/// A range that the user has given, as `NAME=LOW..HIGH`.
#[derive(Debug, Clone)]
pub struct NamedRange {
    pub name: String,
    range: ValueRange,
}

impl FromStr for NamedRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "expected NAME=LOW..HIGH, such as Temp=-60..40 or A2=0..1100";
        let (name, range) = text.rsplit_once('=').ok_or(FORM)?;
        let (low, high) = range
            .split_once("..")
            .or(range.split_once(':'))
            .ok_or(FORM)?;
        let (lowest, highest) = number(low).zip(number(high)).ok_or(FORM)?;
        if lowest >= highest {
            return Err("the lower end of a range must come first");
        }
        let range = ValueRange {
            lowest,
            highest,
            decimals: None,
        };
        Ok(Self {
            name: name.trim().to_owned(),
            range,
        })
    }
}

/// A straight line from counts to values.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Scale {
    step: f64,
    offset: f64,
}

impl Scale {
    const COUNTS: Self = Self {
        step: 1.0,
        offset: 0.0,
    };

    fn coefficients(self) -> String {
        format!("0,{},{}", self.step, self.offset)
    }
}

/// An EQNS list, and what it means for the user.
pub struct Equations {
    /// `None` if every value is sent as it is.
    pub list: Option<String>,
    /// A line for each channel, with its resolution.
    pub resolutions: Vec<String>,
}

/// The range of each analog channel.
#[derive(Default)]
pub struct Ranges {
    channels: [Option<ValueRange>; ANALOG],
    has_given: bool,
}

impl Ranges {
    /// Widens the ranges to hold a row's values.
    pub fn add(&mut self, row: &SensorRow) {
        for (range, value) in self.channels.iter_mut().zip(row.analog) {
            if let Some(new) = value.map(ValueRange::of) {
                *range = Some(range.map_or(new, |old| old.with(new)));
            }
        }
    }

    /// Uses the user's range for a channel, whatever its values were.
    pub fn set(&mut self, channel: Channel, given: &NamedRange) {
        self.channels[channel.0] = Some(given.range);
        self.has_given = true;
    }

    /// Chooses the equations. `allows_decimals` says whether a report may carry a value's decimals as they are.
    pub fn equations(
        &self,
        style: ReportStyle,
        allows_decimals: bool,
        labels: &[Quantity],
    ) -> Equations {
        let mut known = self.channels.iter().flatten();
        let needs_none =
            !self.has_given && known.all(|range| range.are_counts(style, allows_decimals));
        let scales_at = |coarseness: f64| {
            let scale = |range: ValueRange| range.scale(style, coarseness);
            self.channels
                .map(|range| range.filter(|_| !needs_none).map_or(Scale::COUNTS, scale))
        };
        let list =
            |scales: &[Scale; ANALOG]| scales.iter().map(|scale| scale.coefficients()).join(",");
        let is_short = |scales: &[Scale; ANALOG]| "EQNS.".len() + list(scales).len() <= MAX_TEXT;
        let scales = COARSENESS.map(scales_at).into_iter().find(is_short);
        let scales = scales.unwrap_or_else(|| scales_at(COARSENESS[0]));
        let mut resolutions = Vec::new();
        for (channel, (range, scale)) in Channel::all().zip(self.channels.iter().zip(scales)) {
            let Some(range) = range else { continue };
            let label = labels.iter().find(|label| label.channel == channel);
            let (name, unit) = label.map_or(("", ""), |label| (&label.name, &label.unit));
            let step = match range.decimals {
                Some(decimals) if needs_none => rounded(10f64.powi(-decimals), MAX_DECIMALS),
                _ => scale.step,
            };
            let highest = rounded(
                scale.offset + scale.step * f64::from(style.max_raw()),
                3 - step.log10().floor().min(0.0) as i32,
            );
            let line = format!(
                "{} {name} has a resolution of {step} {unit} from {} to {highest}",
                channel.name(),
                scale.offset
            );
            resolutions.push(line.split_whitespace().join(" "));
        }
        Equations {
            list: (!needs_none).then(|| list(&scales)),
            resolutions,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_covers_its_range_and_wastes_little() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let size = 10f64.powi(random.i32(-4..9));
            let decimals = random.i32(0..12);
            let [a, b] = [(); 2].map(|()| rounded((random.f64() - 0.3) * size, decimals));
            let range = ValueRange::of(a).with(ValueRange::of(b));
            let style = [ReportStyle::Aprs, ReportStyle::Base91][random.usize(..2)];
            let Scale { step, offset } = range.scale(style, COARSENESS[0]);
            let counts = f64::from(style.max_raw());
            for value in [a, b] {
                let count = ((value - offset) / step).round();
                let is_exact = (offset + count * step - value).abs() < 1e-4 * step;
                assert!((0.0..=counts).contains(&count), "{a} {b}: {step} {offset}");
                assert!(
                    is_exact || step * counts < 1.11 * (a - b).abs() + 1e-5 * size,
                    "{a} {b}: {step}"
                );
            }
        }
    }
}
