//! Finds the count that stands for a value in a report.

use itertools::Itertools;

use super::calibration::Rule;
use super::{LeftOut, Meaning, ReportStyle};
use crate::aprs::telemetry::{Channel, Sample};
use crate::util::number::rounded;

/// The count that comes nearest to a value.
pub struct Count {
    pub raw: f64,
    /// Why the count stands for another value, beyond the rounding that an equation implies.
    pub fault: Option<LeftOut>,
    /// Whether the value is further from its range than half of that range's size.
    pub is_far_out: bool,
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

/// The inverse of a meaning, for the counts that a style has.
#[derive(Clone, Copy)]
pub struct InverseScale<'a> {
    pub style: ReportStyle,
    pub meaning: Meaning<'a>,
    /// Whether a value with no equation is sent with its decimals.
    pub keeps_decimals: bool,
}

impl InverseScale<'_> {
    /// The count that decodes nearest to `value`, by the first rule that can reach it.
    pub fn count(&self, channel: Channel, value: f64, sample: &Sample) -> Result<Count, LeftOut> {
        let mut rules: Vec<_> = self.meaning.rules(channel).map(Some).collect();
        if rules.is_empty() {
            rules.push(None);
        }
        let left_out = |rule, cause: String| {
            let quantity = self.meaning.quantity(channel, rule);
            let name = format!("{} {}", channel.name(), quantity.name);
            LeftOut::new(name.trim_end(), cause)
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
            let mut count = Count {
                raw: nearest.raw,
                fault: None,
                is_far_out: false,
            };
            let is_fraction = self.meaning.curve(channel, rule).is_none() && value != nearest.raw;
            if is_fraction && self.keeps_decimals {
                count.raw = value;
            } else if is_fraction {
                let cause = format!("{value} is not a whole count, and no equation makes it one");
                count.fault = Some(left_out(rule, cause));
            }
            return Ok(count);
        }
        let best = misses
            .into_iter()
            .min_by(|(_, a), (_, b)| a.error.total_cmp(&b.error));
        let Some((rule, nearest)) = best else {
            let cause = "the calibration has no rule for these bits and this comment";
            return Err(left_out(None, cause.to_owned()));
        };
        let [lowest, highest] = [nearest.lowest, nearest.highest].map(|end| rounded(end, 9));
        let cause = format!("{value} is outside the range {lowest} to {highest}");
        Ok(Count {
            raw: nearest.raw,
            fault: Some(left_out(rule, cause)),
            is_far_out: nearest.error > (highest - lowest) / 2.0,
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
