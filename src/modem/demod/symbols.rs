//! Soft symbols: a detector's decisions, and the error events by which it nearly chose otherwise.
//!
//! An error event is a pattern of symbols that would all change together. A slicer's are single
//! symbols, a sequence detector's are the paths that lost, and a line code spreads either. A symbol's
//! reliability is the least margin of any event that changes it, as in the soft-output Viterbi
//! algorithm (Hagenauer and Hoeher, 1989).

use std::ops::Range;

use super::timing::Clock;
use super::{OVERSAMPLE, Span};
use crate::modem::bits::Bits;
use crate::modem::dsp::{TINY, mean};
use crate::modem::fec::LineCode;

/// Near a detector's threshold, nearly all its errors have a margin below this share of the mean.
pub const DOUBTFUL: f32 = 0.4;
/// A convolutional code works where errors are common, and gains from margins up to this.
const FINE: f32 = 1.2;
/// The time of every this many symbols is kept.
const MILESTONE: usize = 64;

/// A way in which a detector nearly decided otherwise.
#[derive(Debug, Clone, Copy)]
pub struct ErrorEvent {
    pub at: usize,
    /// The symbols that would change, from `at` on.
    pub pattern: u64,
    /// By how much it lost, as a share of the mean margin.
    pub margin: f32,
}

impl ErrorEvent {
    fn touches(&self, symbols: &Range<usize>) -> bool {
        let end = self.at + 64 - self.pattern.leading_zeros() as usize;
        self.at < symbols.end && end > symbols.start
    }
}

/// About how likely a choice with this margin is to be wrong, near a detector's threshold.
///
/// The curve ½(1 − margin / `DOUBTFUL`)⁴ follows the error rates counted on white noise.
pub fn error_chance(margin: f32) -> f32 {
    let nearness = (1.0 - margin / DOUBTFUL).max(0.0);
    0.5 * nearness * nearness * nearness * nearness
}

/// One attempt at the symbols of a span.
pub struct SoftSymbols {
    pub bits: Bits,
    events: Vec<ErrorEvent>,
    /// Events with a greater margin are not kept.
    max_margin: f32,
    /// The symbol at which the span begins, and the time of each milestone since then.
    origin: u64,
    milestones: Vec<f32>,
}

impl SoftSymbols {
    /// `margins[k]` is by how much the closest rival lost at symbol `k`, and `rival(k)` gives the
    /// first symbol in which that differs with the pattern of differences.
    pub(super) fn new(
        bits: Bits,
        margins: &[f32],
        rival: impl Fn(&Bits, usize) -> Option<(usize, u64)>,
        clock: &Clock,
        span: &Span,
    ) -> Self {
        let max_margin = if span.is_coded { FINE } else { DOUBTFUL };
        let scale = 1.0 / (mean(&margins[clock.core.clone()]) + TINY);
        let mut events = Vec::new();
        for (symbol, margin) in margins.iter().map(|margin| margin * scale).enumerate() {
            if margin < max_margin
                && let Some((at, pattern)) = rival(&bits, symbol)
            {
                events.push(ErrorEvent {
                    at,
                    pattern,
                    margin,
                });
            }
        }
        let milestones = clock.times.iter().step_by(MILESTONE);
        Self {
            bits,
            events,
            max_margin,
            origin: span.all.start,
            milestones: milestones.map(|time| time / OVERSAMPLE as f32).collect(),
        }
    }

    /// Of a detector that decides each symbol alone, by the sign of its value.
    pub(super) fn sliced(values: &[f32], clock: &Clock, span: &Span) -> Self {
        let margins: Vec<f32> = values.iter().map(|value| value.abs()).collect();
        let bits = Bits::from_signs(values, |&value| value);
        Self::new(bits, &margins, |_, symbol| Some((symbol, 1)), clock, span)
    }

    /// Of values that came one a symbol, on time.
    #[cfg(test)]
    pub fn of_values(values: &[f32]) -> Self {
        let clock = Clock {
            times: (0..values.len())
                .map(|symbol| (symbol * OVERSAMPLE) as f32)
                .collect(),
            core: 0..values.len(),
        };
        let all = 0..values.len() as u64;
        Self::sliced(
            values,
            &clock,
            &Span {
                core: all.clone(),
                all,
                is_coded: true,
            },
        )
    }

    /// The same with a line code undone.
    pub fn decoded(&self, code: LineCode) -> Self {
        let spread = |event: &ErrorEvent| ErrorEvent {
            pattern: code.spread(event.pattern),
            ..*event
        };
        Self {
            bits: code.decode(&self.bits),
            events: self.events.iter().map(spread).collect(),
            milestones: self.milestones.clone(),
            ..*self
        }
    }

    /// When a symbol was sent, in symbols since the stream began.
    pub fn time(&self, symbol: usize) -> u64 {
        let milestone = (symbol / MILESTONE).min(self.milestones.len().saturating_sub(1));
        let passed = self
            .milestones
            .get(milestone)
            .map_or(0, |&time| time as u64);
        self.origin + passed + (symbol - MILESTONE * milestone) as u64
    }

    /// The error events that touch these symbols.
    pub fn events_in(&self, symbols: &Range<usize>) -> impl Iterator<Item = &ErrorEvent> {
        self.events.iter().filter(|event| event.touches(symbols))
    }

    /// About how many error events have happened in these symbols.
    pub fn expected_errors(&self, symbols: &Range<usize>) -> f32 {
        self.events_in(symbols)
            .map(|event| error_chance(event.margin))
            .sum()
    }

    /// Each symbol's reliability, positive for a 1 and negative for a 0.
    pub fn values(&self, symbols: Range<usize>) -> Vec<f32> {
        let mut values = vec![self.max_margin; symbols.len()];
        for event in self.events_in(&symbols) {
            let mut pattern = event.pattern;
            while pattern != 0 {
                let symbol = event.at + pattern.trailing_zeros() as usize;
                if symbols.contains(&symbol) {
                    let value = &mut values[symbol - symbols.start];
                    *value = value.min(event.margin);
                }
                pattern &= pattern - 1;
            }
        }
        for (value, symbol) in values.iter_mut().zip(symbols) {
            if !self.bits.get(symbol) {
                *value = -*value;
            }
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weak_symbol_makes_both_of_its_nrzi_bits_weak() {
        let symbols = SoftSymbols::of_values(&[1.0, 1.0, -0.25, -1.0, 1.75]);
        assert_eq!(symbols.values(1..5), [1.0, -0.25, -1.0, FINE]);
        assert_eq!(
            symbols.decoded(LineCode::NRZI).values(1..5),
            [1.0, -0.25, 0.25, -1.0]
        );
        assert!(symbols.expected_errors(&(0..3)) > 0.0);
        assert_eq!(symbols.expected_errors(&(3..5)), 0.0);
    }
}
