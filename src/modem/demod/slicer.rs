//! The slicer of the stream pass: symbol-by-symbol decisions, with a short memory for timing and threshold.
//!
//! It decodes strong signals for almost nothing. It also tells how open the eye is, as
//! `mean(|x|)² / mean(x²)`, which is 2/π for Gaussian noise and 1 for a clean signal.

use super::{OVERSAMPLE, timing};
use crate::modem::bits::Bits;
use crate::modem::dsp::{Complex, History, Lanes, TINY, simd};

/// Symbols sliced at a time.
pub const BLOCK: u64 = 16;
const SYMBOLS: usize = BLOCK as usize;
const SAMPLES: usize = SYMBOLS * OVERSAMPLE;
/// What the estimates keep of their past at each block.
const MEMORY: f32 = 0.8;
/// A block whose spread is below the swing by more than this shortens that memory.
const SUDDEN_DROP: f32 = 3.0;
/// An eye that is less open than this shows no signal.
const SHUT: f32 = 0.8;
/// What the comparison of the eye with and without the tail canceller keeps of its past, and the
/// mean gain in opening at which the canceller is used. On flat channels the gain is about −0.04 ± 0.015.
const TAIL_MEMORY: f32 = 0.85;
const TAIL_GAIN: f32 = 0.005;

/// A block that has been sliced.
#[derive(Debug, Clone, Copy)]
pub struct Sliced {
    /// The symbol after it, since the stream began.
    pub end: u64,
    pub opening: f32,
}

/// The running mean of the symbols on one side of the threshold.
#[derive(Default)]
struct Side {
    sum: f32,
    count: f32,
}

impl Side {
    /// `all` is the mean of the whole block. It counts as one symbol, so that an empty side follows the signal.
    #[inline(always)]
    fn update(&mut self, sum: f32, count: f32, all: f32, memory: f32) -> f32 {
        self.sum = self.sum * memory + sum + all + TINY;
        self.count = self.count * memory + count + 1.0;
        self.sum / self.count
    }
}

/// Sums over a block's values, which have had the threshold taken off.
struct Moments {
    sum: f32,
    swing: f32,
    power: f32,
}

impl Moments {
    #[inline(always)]
    fn of(values: &[f32; SYMBOLS + 1]) -> Self {
        let first = Lanes::from_fn(|lane| values[lane]);
        let second = Lanes::from_fn(|lane| values[lane + 8]);
        Self {
            sum: (first + second).sum(),
            swing: (first.abs() + second.abs()).sum(),
            power: (first * first + second * second).sum() + TINY,
        }
    }

    #[inline(always)]
    fn opening(&self) -> f32 {
        self.swing * self.swing / (SYMBOLS as f32 * self.power)
    }
}

/// A 1 for each value above zero.
#[inline(always)]
fn signs(values: &[f32; SYMBOLS + 1]) -> u32 {
    let mut signs = 0;
    for (place, &value) in values.iter().enumerate() {
        signs |= u32::from(value > 0.0) << place;
    }
    signs
}

/// Follows an eye signal's timing and levels, and decides its symbols.
#[derive(Default)]
pub struct Slicer {
    /// The first symbol of the next block.
    now: u64,
    line: Complex,
    /// Where the next symbol is, in samples after the block's start.
    offset: f32,
    threshold: f32,
    /// The timing uses that of the block before, so that a processor can work on both at once.
    older_threshold: f32,
    swing: f32,
    high: Side,
    low: Side,
    /// The share of each symbol that a low-pass filter may have left in the next, or 0.
    tail: f32,
    /// How much taking that off has opened the eye lately.
    tail_gain: f32,
    last_value: f32,
    /// Whether the eye signal is a frequency, so that mistuning moves it.
    is_fsk: bool,
    last_opening: f32,
}

impl Slicer {
    /// A slicer of FSK. It tries `x[k] − tail · x[k − 1]` as well, and uses that while it opens the eye more.
    pub(super) fn of_fsk(tail: f32) -> Self {
        Self {
            tail,
            is_fsk: true,
            ..Self::default()
        }
    }

    /// How many symbols of eye signal have been sliced.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// Slices all the blocks that the eye signal reaches a block past.
    pub fn run(&mut self, eye: &History, levels: &mut Bits, blocks: &mut Vec<Sliced>) {
        run(
            self,
            eye.since(self.now * OVERSAMPLE as u64),
            levels,
            blocks,
        );
    }

    /// Returns the eye's opening. `samples` has this block and the next, whose timing is measured ahead.
    #[inline(always)]
    fn step(&mut self, samples: &[f32; 2 * SAMPLES], levels: &mut Bits) -> f32 {
        let (line, power) = timing::line(&samples[SAMPLES..], self.older_threshold);
        self.older_threshold = self.threshold;
        // The next block's line is left out: with a clock that is 3 % off, it points half a symbol wrong.
        self.offset += timing::nearest(timing::offset(self.line) - self.offset);
        self.line = self.line * MEMORY + line * (1.0 / (power + TINY)) + TINY;
        let first = self.offset.clamp(0.0, 2.0 * OVERSAMPLE as f32);
        // A clock that runs out of the middle of its range gains or loses a symbol.
        let mut count = SYMBOLS;
        if self.offset < 2.0 {
            count += 1;
            self.offset += OVERSAMPLE as f32;
        } else if self.offset >= 6.0 {
            count -= 1;
            self.offset -= OVERSAMPLE as f32;
        }

        let whole = (first as usize).min(2 * OVERSAMPLE);
        let fraction = first - whole as f32;
        let mut values = [0.0; SYMBOLS + 1];
        for (place, value) in values.iter_mut().enumerate() {
            let at = whole + place * OVERSAMPLE;
            *value = samples[at] + (samples[at + 1] - samples[at]) * fraction - self.threshold;
        }
        let moments = Moments::of(&values);
        let mut decisions = signs(&values);
        let mut opening = moments.opening();
        let highs = (decisions as u16).count_ones() as usize;
        // A level that never changes is DC, however far it is from the threshold.
        let is_alive = highs > 0 && highs < SYMBOLS && moments.swing > self.threshold.abs() * 1e-3;
        self.follow_levels(&moments, highs as f32);

        if self.tail > 0.0 {
            let mut cancelled = values;
            cancelled[0] -= self.tail * self.last_value;
            for place in 1..=SYMBOLS {
                cancelled[place] -= self.tail * values[place - 1];
            }
            self.last_value = values[count - 1];
            let cancelled_opening = Moments::of(&cancelled).opening();
            let gain = cancelled_opening - opening;
            if self.tail_gain > TAIL_GAIN {
                decisions = signs(&cancelled);
                opening = cancelled_opening;
            }
            self.tail_gain = self.tail_gain * TAIL_MEMORY + gain * (1.0 - TAIL_MEMORY) + TINY;
        }
        levels.push(decisions.into(), count);
        self.last_opening = if is_alive { opening } else { 0.0 };
        self.last_opening
    }

    /// Moves the threshold to midway between the two levels.
    #[inline(always)]
    fn follow_levels(&mut self, moments: &Moments, highs: f32) {
        let count = SYMBOLS as f32;
        let lows = count - highs;
        let mean = moments.sum / count;
        // When a loud signal gives way to a faint one, what is remembered would drown it for seconds.
        let spread = (moments.power / count - mean * mean).max(0.0).sqrt();
        let mut memory = MEMORY * (SUDDEN_DROP * spread / (self.swing + TINY)).min(1.0);
        // A signal that begins off tune lies to one side. The noise before it says nothing about its levels.
        let is_aside = highs * lows == 0.0 || mean.abs() > self.swing;
        if self.is_fsk && is_aside && self.last_opening < SHUT {
            memory = 0.0;
        }
        let high_sum = (moments.sum + moments.swing) / 2.0 + highs * self.threshold;
        let low_sum = (moments.sum - moments.swing) / 2.0 + lows * self.threshold;
        let high = self
            .high
            .update(high_sum, highs, self.threshold + mean, memory);
        let low = self
            .low
            .update(low_sum, lows, self.threshold + mean, memory);
        self.threshold = (high + low) / 2.0;
        self.swing = (high - low).abs() / 2.0;
    }
}

simd!(
    fn run(slicer: &mut Slicer, mut eye: &[f32], levels: &mut Bits, blocks: &mut Vec<Sliced>) {
        while let Some(samples) = eye.first_chunk() {
            let mut opening = 0.0;
            if samples[0] == 0.0
                && samples[..SAMPLES]
                    .iter()
                    .fold(0, |any, sample| any | sample.to_bits())
                    == 0
            {
                // A demodulator that sleeps gives silence, which is not worth slicing.
                levels.push(0, SYMBOLS);
            } else {
                opening = slicer.step(samples, levels);
            }
            slicer.now += BLOCK;
            blocks.push(Sliced {
                end: slicer.now,
                opening,
            });
            eye = &eye[SAMPLES..];
        }
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::{held, levels, noise};

    /// The levels, and the mean opening after the first blocks.
    fn slice(mut slicer: Slicer, signal: impl Iterator<Item = f32>) -> (Bits, f32) {
        let mut eye = History::default();
        eye.buffer().extend(signal);
        let mut sliced = Bits::default();
        let mut blocks = Vec::new();
        slicer.run(&eye, &mut sliced, &mut blocks);
        let opening = blocks[20..60]
            .iter()
            .map(|block| block.opening)
            .sum::<f32>()
            / 40.0;
        (sliced, opening)
    }

    fn low_passed(signal: &[f32], share: f32) -> impl Iterator<Item = f32> {
        signal.iter().scan(0.0, move |state, sample| {
            *state += (sample - *state) * share;
            Some(*state)
        })
    }

    #[test]
    fn follows_an_offset_and_a_clock_that_is_a_little_off() {
        let sent = levels(1000);
        let signal = held(&sent, 4.02);
        let (sliced, opening) = slice(Slicer::default(), low_passed(&signal, 0.6).map(|x| x + 5.0));
        let wanted = Bits::from_signs(&sent, |&level| level);
        let matches = |shift| (300..800).all(|at| sliced.get(at + shift) == wanted.get(at + 10));
        assert!((0..20).any(matches));
        assert!(opening > 0.97, "{opening}");
    }

    #[test]
    fn noise_leaves_the_eye_shut() {
        let (_, opening) = slice(Slicer::default(), noise(1.0).take(4000));
        assert!(opening < 0.72, "{opening}");
    }

    #[test]
    fn cancelling_the_tail_opens_an_eye_that_a_filter_has_closed() {
        let signal = held(&levels(1000), 4.0);
        let opening = |slicer| slice(slicer, low_passed(&signal, 0.22)).1;
        assert!(opening(Slicer::of_fsk(0.3)) > opening(Slicer::default()) + 0.05);
    }
}
