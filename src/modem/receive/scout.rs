//! The conventional detector that always runs: a slicer with a short memory for timing and threshold.
//!
//! It decodes strong frames for almost nothing, and the flags it sees say when a closer look may pay.

use std::ops::Range;

use super::{OVERSAMPLE, clock};
use crate::modem::bits::Bits;
use crate::modem::dsp::{Complex, TINY, Tape};
use crate::modem::hdlc::{self, FLAG_BITS};
use crate::modem::{fx25, line};

/// Symbols sliced at a time.
pub const BLOCK: u64 = 16;
const BLOCK_SAMPLES: usize = BLOCK as usize * OVERSAMPLE;
const LOOK_BACK: usize = 96;
/// What the estimates keep of their past at each block.
const MEMORY: f32 = 0.8;

/// A flag, with the frame that it closes if that is good.
pub struct Flag {
    /// From the end of the flag before to the start of this one, in symbols.
    pub gap: Range<u64>,
    pub frame: Option<Vec<u8>>,
}

/// The running mean of the symbols on one side of the threshold.
#[derive(Default)]
struct Side {
    sum: f32,
    count: f32,
}

impl Side {
    /// `all` is the mean of the whole block. It counts as one symbol, so that an empty side follows the signal.
    fn update(&mut self, sum: f32, count: f32, all: f32, memory: f32) -> f32 {
        self.sum = self.sum * memory + sum + all + TINY;
        self.count = self.count * memory + count + 1.0;
        self.sum / self.count
    }
}

pub struct Scout {
    /// The first symbol of the next block.
    now: u64,
    line: Complex,
    /// Where the next symbol is, in samples after the block's start.
    offset: f32,
    threshold: f32,
    swing: f32,
    high: Side,
    low: Side,
    decoder: line::Decoder,
    data: Bits,
    /// The first place in `data` at which an FX.25 tag that has not been looked for may end.
    tags_searched: usize,
    /// Where the last flag ended: in `data` if that still holds it, and in symbols.
    opened: (Option<usize>, u64),
}

impl Scout {
    pub fn new(scrambled: bool) -> Self {
        Self {
            now: 0,
            line: Complex::default(),
            offset: 0.0,
            threshold: 0.0,
            swing: 0.0,
            high: Side::default(),
            low: Side::default(),
            decoder: line::Decoder::new(scrambled),
            data: Bits::default(),
            tags_searched: 0,
            opened: (None, 0),
        }
    }

    pub fn now(&self) -> u64 {
        self.now
    }

    /// Slices the next block, if the eye signal reaches a block past it, and adds its flags to `flags`.
    ///
    /// Returns how open the eye was, as mean(|x|)² / mean(x²): 0.66 for noise and 1 for a clean signal.
    #[inline(always)]
    pub fn step(&mut self, eye: &Tape, flags: &mut Vec<Flag>) -> Option<f32> {
        let samples = eye
            .since(self.now * OVERSAMPLE as u64)
            .first_chunk::<{ 2 * BLOCK_SAMPLES }>()?;
        let (line, power) = clock::line(&samples[BLOCK_SAMPLES..], self.threshold);
        self.line = self.line * MEMORY + line / (power + TINY) + TINY;
        self.offset += clock::nearest(clock::offset(self.line) - self.offset);
        // The offset stays within 0 to 8 samples; leaving that range is one symbol more or less in this block.
        let first = self.offset.max(0.0);
        let count =
            BLOCK as usize + usize::from(self.offset < 2.0) - usize::from(self.offset >= 6.0);
        self.offset += ((count as i32 - BLOCK as i32) * OVERSAMPLE as i32) as f32;

        let (levels, opening) = self.slice(&samples[first as usize..], first.fract(), count);
        self.now += BLOCK;
        self.deframe(levels, count, flags);
        Some(opening)
    }

    /// Adds the symbols of the FX.25 blocks whose tags have come, looking back over a burst's first bits if it has
    /// only just been noticed.
    #[inline(always)]
    pub fn find_blocks(&mut self, blocks: &mut Vec<Range<u64>>) {
        let (end, mut tags) = (self.data.len() + 1, Vec::new());
        fx25::find_tags(
            &self.data,
            self.tags_searched.max(end.saturating_sub(LOOK_BACK))..end,
            &mut tags,
        );
        self.tags_searched = end;
        for (start, code) in tags {
            let start = self.now.saturating_sub((self.data.len() - start) as u64);
            blocks.push(start..start + code.bits() as u64);
        }
    }

    #[inline(always)]
    fn slice(&mut self, samples: &[f32], fraction: f32, count: usize) -> (u64, f32) {
        let (mut levels, mut sum, mut swing, mut power) = (0u64, 0.0, 0.0, TINY);
        for (place, [a, b, ..]) in samples.as_chunks::<OVERSAMPLE>().0[..count]
            .iter()
            .enumerate()
        {
            let value = a + (b - a) * fraction - self.threshold;
            levels |= u64::from(value > 0.0) << place;
            sum += value;
            swing += value.abs();
            power += value * value;
        }
        let (count, highs) = (count as f32, levels.count_ones() as f32);
        let all = self.threshold + sum / count;
        // When a loud signal gives way to a faint one, what is remembered would drown it for seconds.
        let spread = (power / count - (sum / count).powi(2)).max(0.0).sqrt();
        let memory = MEMORY * (3.0 * spread / (self.swing + TINY)).min(1.0);
        let high = self.high.update(
            (sum + swing) / 2.0 + highs * self.threshold,
            highs,
            all,
            memory,
        );
        let low = self.low.update(
            (sum - swing) / 2.0 + (count - highs) * self.threshold,
            count - highs,
            all,
            memory,
        );
        (self.threshold, self.swing) = ((high + low) / 2.0, (high - low).abs() / 2.0);
        // A level that never changes is DC, however far it is from the threshold.
        let is_alive = highs > 0.0 && highs < count && swing > self.threshold.abs() * 1e-3;
        (
            levels,
            if is_alive {
                swing * swing / (count * power)
            } else {
                0.0
            },
        )
    }

    fn deframe(&mut self, levels: u64, count: usize, flags: &mut Vec<Flag>) {
        let searched = self.data.len().saturating_sub(FLAG_BITS - 1);
        self.decoder.push(levels, count, &mut self.data);
        for at in hdlc::flags(&self.data, searched..self.data.len()) {
            let time = self.now.saturating_sub((self.data.len() - at) as u64);
            let frame = self
                .opened
                .0
                .and_then(|start| hdlc::frame(&self.data, start..at));
            flags.push(Flag {
                gap: self.opened.1.min(time)..time,
                frame,
            });
            self.opened = (Some(at + FLAG_BITS), time + FLAG_BITS as u64);
        }
        if self.data.len() > 2 * hdlc::MAX_BITS + 256 {
            let words = hdlc::MAX_BITS / 64;
            self.data.drop_words(words);
            self.tags_searched = self.tags_searched.saturating_sub(64 * words);
            self.opened.0 = self
                .opened
                .0
                .and_then(|start| start.checked_sub(64 * words));
        }
    }
}
