//! When a burst pass is worth its cost, and over which symbols.
//!
//! One is due when a burst ends, soon after a delimiter that closed no frame, and at the end of each
//! block that a sync word has announced. None covers what has been decoded already.

use std::ops::Range;

use super::burst::{BurstState, Phase};
use crate::modem::demod::{BLOCK, Sliced, Span};
use crate::modem::framing::{LONGEST, OPENING, SHORTEST};

/// Symbols taken on each side of a burst, since its edges are uncertain.
const MARGIN: u64 = 96;
/// Symbols taken before a frame: a descrambler and the detectors need a run-up.
const RUN_UP: u64 = 64;
/// Symbols taken before a block: its sync word and that run-up.
const BLOCK_RUN_UP: u64 = 64 + RUN_UP;
/// A burst whose eye stays shut gets a pass this often, in symbols, since its delimiters may go unseen.
const BLIND_INTERVAL: u64 = 1536;
/// The most symbols in one pass: the longest frame from a slow clock, and the wait for its pass.
const MAX_SPAN: u64 = LONGEST as u64 + 4096;
/// An eye this open hides no delimiter.
pub const CLEAR_OPENING: f32 = 0.88;
/// Blocks that may be waited for at once. More are false sync words.
const MAX_BLOCKS: usize = 24;
/// A block is waited for longer by one part in this, as its clock may be slow.
const SLOW_CLOCK: u64 = 50;

/// What a chain has still to look at closely. Times are in symbols.
#[derive(Default)]
pub struct Schedule {
    /// How long a pass may wait for more delimiters, in symbols.
    patience: u64,
    burst: BurstState,
    /// No frame is still to be found before this.
    pub settled: u64,
    due: Option<u64>,
    /// Symbols with a shut eye since the last pass.
    blind_for: u64,
    /// The end of the last block with a shut eye.
    shut_until: u64,
    /// Blocks that have begun, each from the end of its sync word.
    blocks: Vec<Range<u64>>,
    /// The length of a block that has its sync word spread all through it, if a framing has such blocks.
    spread: Option<u64>,
    /// No such block is still to be found that begins before this.
    searched: u64,
}

impl Schedule {
    /// `patience` is how many symbols a pass may wait for more delimiters. `lag` is how many symbols the slowest
    /// framing needs to see that a block has begun.
    pub fn new(patience: u64, lag: u64) -> Self {
        Self {
            patience,
            spread: (lag > BLIND_INTERVAL).then_some(lag),
            ..Self::default()
        }
    }

    /// Whether a burst is on.
    pub fn is_in_burst(&self) -> bool {
        self.burst.phase == Phase::On
    }

    /// Whether a block has begun and not ended.
    pub fn expects_block(&self) -> bool {
        !self.blocks.is_empty()
    }

    /// The burst that is on, if one is.
    pub fn current_burst(&self) -> Option<&BurstState> {
        self.is_in_burst().then_some(&self.burst)
    }

    /// Whether these latest symbols are of a burst whose eye was shut at some time during them.
    pub fn is_unclear(&self, symbols: &Range<u64>) -> bool {
        self.is_in_burst() && self.shut_until > symbols.start + BLOCK
    }

    /// Takes a block of the stream pass, and gives the span of the burst if a pass over it is due.
    pub fn observe(&mut self, block: Sliced, burst: BurstState) -> Option<Span> {
        self.burst = burst;
        if block.opening < CLEAR_OPENING {
            self.shut_until = block.end;
        }
        if self.burst.phase == Phase::Quiet {
            return None;
        }
        if block.opening < CLEAR_OPENING {
            self.blind_for += BLOCK;
        }
        let is_due = self.burst.phase == Phase::JustEnded
            || self.due.is_some_and(|due| block.end >= due)
            || self.blind_for >= BLIND_INTERVAL;
        if is_due {
            self.unsettled(block.end)
        } else {
            None
        }
    }

    /// Takes a delimiter that closed no frame, by the gap before it.
    pub fn gap(&mut self, gap: &Range<u64>) {
        let signal = gap
            .end
            .saturating_sub(self.settled.max(self.burst.signal.start));
        if self.is_in_burst() && signal >= SHORTEST as u64 {
            self.due.get_or_insert(gap.end + self.patience);
        } else if self.due.is_none() && gap.is_empty() {
            self.settle(gap.end);
        }
    }

    /// Takes a frame from the stream pass, and gives what needs a pass before it.
    pub fn frame(&mut self, symbols: &Range<u64>) -> Option<Span> {
        let earlier = self
            .due
            .and_then(|_| self.unsettled(symbols.start + RUN_UP / 2));
        self.settle(symbols.end);
        earlier
    }

    /// Takes a frame from a block's pass. What came before it stays unsettled if it could hold another.
    pub fn block_frame(&mut self, symbols: &Range<u64>) -> Option<Span> {
        let earlier = self.unsettled(symbols.start);
        self.settle(symbols.end);
        earlier
    }

    /// Says that no frame is left to find before this time.
    pub fn settle(&mut self, time: u64) {
        self.settled = self.settled.max(time);
        self.blind_for = 0;
    }

    /// The span of a pass that does not wait for the burst to end.
    pub fn hurry(&mut self, now: u64) -> Option<Span> {
        self.is_in_burst().then(|| self.unsettled(now)).flatten()
    }

    /// Drops the passes that another chain makes needless. That has decoded a frame that ends at `heard_until`, and
    /// last lost one before `failed_until`.
    pub fn follow(&mut self, leader: &Self, heard_until: u64, failed_until: u64) {
        if heard_until > self.settled && failed_until <= self.settled.max(self.burst.signal.start) {
            self.settle(heard_until);
        }
        if leader.is_in_burst() && leader.shut_until + MARGIN < leader.burst.signal.end {
            self.blind_for = 0;
        }
    }

    /// Asks for a pass when this block has ended.
    pub fn expect(&mut self, block: Range<u64>) {
        let is_known =
            |known: &Range<u64>| is_near(known.start, block.start) && is_near(known.end, block.end);
        if self.blocks.len() < MAX_BLOCKS && !self.blocks.iter().any(is_known) {
            self.blocks.push(block);
        }
    }

    /// Stops waiting for the blocks that began in this frame.
    pub fn forget_blocks_in(&mut self, frame: &Range<u64>) {
        self.blocks
            .retain(|block| !frame.contains(&(block.start + OPENING as u64 / 2)));
    }

    /// The span of a block that has ended.
    pub fn ended_block(&mut self, now: u64) -> Option<Span> {
        let has_ended =
            |block: &Range<u64>| now >= block.end + (block.end - block.start) / SLOW_CLOCK + BLOCK;
        let core = self.blocks.iter().find(|block| has_ended(block))?.clone();
        self.blocks
            .retain(|other| !(is_near(other.start, core.start) && has_ended(other)));
        Some(Span {
            all: core.start.saturating_sub(BLOCK_RUN_UP)..now,
            core,
            is_coded: true,
        })
    }

    /// A span that would hold a block with a spread sync word, when a long burst has given no frame since
    /// `heard_until`. One slip of the slicer's clock hides such a sync word from the stream pass, and other passes are
    /// too short for it.
    pub fn long_span(&mut self, now: u64, heard_until: u64) -> Option<Span> {
        let spread = self.spread?;
        self.searched = self.searched.max(heard_until).max(self.burst.signal.start);
        let needed = match self.burst.phase {
            Phase::Quiet => return None,
            Phase::On => 2 * spread,
            Phase::JustEnded => spread - 2 * MARGIN,
        };
        let core = self.searched..now;
        if core.end < core.start + needed {
            return None;
        }
        self.searched = now.saturating_sub(spread);
        Some(Span {
            all: core.start.saturating_sub(BLOCK_RUN_UP)..now,
            core,
            is_coded: true,
        })
    }

    /// No later pass begins before this, but for a block that the stream pass tells of `lag` symbols late.
    pub fn earliest(&self, now: u64, lag: u64) -> u64 {
        let starts = self.blocks.iter().map(|block| block.start);
        let starts = starts.chain(self.spread.map(|_| self.searched));
        let first_block = starts.fold(now.saturating_sub(lag), u64::min);
        first_block
            .saturating_sub(BLOCK_RUN_UP)
            .min(self.burst_start(now))
    }

    fn burst_start(&self, now: u64) -> u64 {
        let settled = self.settled.max(now.saturating_sub(MAX_SPAN));
        self.burst
            .signal
            .start
            .saturating_sub(MARGIN)
            .max(settled.saturating_sub(RUN_UP))
    }

    /// What is unsettled of the burst up to `now`, if it could hold a frame.
    pub fn unsettled(&mut self, now: u64) -> Option<Span> {
        self.due = None;
        self.blind_for = 0;
        let settled = self.settled.max(now.saturating_sub(MAX_SPAN));
        let core = self.burst.signal.start.max(settled)..self.burst.signal.end.min(now);
        (core.start + SHORTEST as u64 * 3 / 4 <= core.end).then(|| Span {
            all: self.burst_start(now)..now.min(core.end + MARGIN),
            core,
            is_coded: false,
        })
    }
}

fn is_near(a: u64, b: u64) -> bool {
    a.abs_diff(b) <= BLOCK
}

#[cfg(test)]
mod tests {
    use super::*;

    fn observe(schedule: &mut Schedule, end: u64, phase: Phase) -> Option<Span> {
        let burst = BurstState {
            phase,
            signal: 320..end.min(960),
        };
        schedule.observe(Sliced { end, opening: 0.9 }, burst)
    }

    #[test]
    fn a_burst_that_gave_no_frame_gets_a_pass_once_it_ends() {
        let mut schedule = Schedule::new(100, 0);
        assert_eq!(observe(&mut schedule, 960, Phase::On), None);
        let span = Span {
            all: 224..1024,
            core: 320..960,
            is_coded: false,
        };
        assert_eq!(observe(&mut schedule, 1024, Phase::JustEnded), Some(span));
    }

    #[test]
    fn a_burst_that_gave_its_frame_gets_none() {
        let mut schedule = Schedule::new(100, 0);
        observe(&mut schedule, 944, Phase::On);
        assert_eq!(schedule.frame(&(400..940)), None);
        assert_eq!(observe(&mut schedule, 1024, Phase::JustEnded), None);
    }

    #[test]
    fn a_block_gets_one_pass_with_no_burst_unless_its_frame_is_heard() {
        let mut schedule = Schedule::new(100, 0);
        for block in [1000..2000, 1002..2003, 3000..4000] {
            schedule.expect(block);
        }
        schedule.forget_blocks_in(&(3008..3500));
        assert_eq!(schedule.ended_block(2000), None);
        assert_eq!(schedule.ended_block(2100).unwrap().all, 872..2100);
        assert_eq!(schedule.ended_block(9000), None);
    }
}
