//! Gathers the frames in several detectors' readings of one span, and repairs what none of them got.

use std::ops::Range;

use super::reading::Reading;
use super::{plausible, repair};
use crate::ax25::address_length;
use crate::modem::hdlc::{self, FLAG_BITS};

/// A frame with no address is believed only from a reading this sure of itself, in expected errors.
const MAX_RISK_WITHOUT_ADDRESS: f32 = 2.0;
/// How many readings of one frame may be repaired.
const REPAIRS_PER_FRAME: usize = 3;

/// What it took to make a frame's FCS right.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mended {
    No,
    Guessed,
    /// It came out of an FX.25 block, in which so many bytes were corrected.
    Fx25(usize),
}

pub struct Found {
    pub bytes: Vec<u8>,
    pub symbols: Range<u64>,
    pub mended: Mended,
}

/// A stretch between flags that begins like a frame and is not one.
struct Failure {
    reading: usize,
    gap: Range<usize>,
    risk: f32,
}

pub struct Harvest {
    /// The symbol at which the span begins.
    origin: u64,
    readings: Vec<Reading>,
    failures: Vec<Failure>,
    found: Vec<Found>,
    complete: bool,
    /// FX.25 blocks that run on past the span, and whether any within it could not be corrected.
    pub unfinished: Vec<Range<u64>>,
    has_bad_block: bool,
}

pub fn overlap(a: &Range<u64>, b: &Range<u64>) -> bool {
    a.start < b.end && b.start < a.end
}

impl Harvest {
    pub fn new(origin: u64) -> Self {
        Self {
            origin,
            readings: Vec::new(),
            failures: Vec::new(),
            found: Vec::new(),
            complete: false,
            unfinished: Vec::new(),
            has_bad_block: false,
        }
    }

    /// Takes a reading's frames. Returns whether nothing is left that a better detector could find.
    pub fn offer(&mut self, reading: Reading) -> bool {
        let (mut good, mut failed) = self.take_blocks(&reading);
        for gap in reading.gaps() {
            let symbols = self.symbols(&reading, &gap);
            if self.is_found(&symbols) {
                good = true;
                continue;
            }
            let believed = |frame: &Vec<u8>| {
                address_length(frame).is_some() || reading.risk(&gap) < MAX_RISK_WITHOUT_ADDRESS
            };
            if let Some(bytes) = hdlc::frame(&reading.data, gap.clone()).filter(believed) {
                self.found.push(Found {
                    bytes,
                    symbols,
                    mended: Mended::No,
                });
                good = true;
            } else if plausible::begins_like_a_frame(&reading.data, gap.start) {
                let gap = past_false_flag(&reading, &gap).unwrap_or(gap);
                self.failures.push(Failure {
                    reading: self.readings.len(),
                    risk: reading.risk(&gap),
                    gap,
                });
                failed = true;
            }
        }
        self.readings.push(reading);
        self.complete |= good && !failed;
        self.complete
    }

    /// Returns whether any FX.25 block gave its frame, and whether any whole one did not.
    fn take_blocks(&mut self, reading: &Reading) -> (bool, bool) {
        let (mut good, mut failed) = (false, false);
        for &(start, code) in &reading.tags {
            let symbols = self.symbols(reading, &(start..start + code.bits()));
            if self
                .found
                .iter()
                .any(|found| overlap(&found.symbols, &symbols))
            {
                good = true;
            } else if start + code.bits() > reading.data.len() {
                self.unfinished.push(symbols);
            } else if let Some(decoded) = code.decode(&reading.data, start) {
                self.found.push(Found {
                    bytes: decoded.frame,
                    symbols: self.symbols(reading, &decoded.bits),
                    mended: Mended::Fx25(decoded.corrected),
                });
                good = true;
            } else {
                failed = true;
            }
        }
        self.has_bad_block |= failed;
        (good, failed)
    }

    /// Whether any reading saw the outline of a frame that is still missing. If none did, more effort is wasted.
    pub fn is_promising(&self) -> bool {
        self.has_bad_block
            || self.readings.iter().any(|reading| {
                let is_outline = |gap: &Range<usize>| {
                    plausible::begins_like_a_frame(&reading.data, gap.start)
                        || reading.is_double_flag(gap.end)
                };
                reading
                    .gaps()
                    .any(|gap| is_outline(&gap) && !self.is_found(&self.symbols(reading, &gap)))
            })
    }

    pub fn repair(&mut self) {
        let mut failures = std::mem::take(&mut self.failures);
        failures.sort_by(|a, b| a.risk.total_cmp(&b.risk));
        let mut tried = Vec::new();
        for failure in failures
            .iter()
            .take_while(|failure| failure.risk <= repair::MAX_RISK)
        {
            let reading = &self.readings[failure.reading];
            let symbols = self.symbols(reading, &failure.gap);
            if self.is_found(&symbols)
                || tried
                    .iter()
                    .filter(|other| overlap(other, &symbols))
                    .count()
                    >= REPAIRS_PER_FRAME
            {
                continue;
            }
            tried.push(symbols);
            if let Some((bytes, bits)) = repair::mend(reading, &failure.gap) {
                self.found.push(Found {
                    bytes,
                    symbols: self.symbols(reading, &bits),
                    mended: Mended::Guessed,
                });
            }
        }
    }

    /// Where a frame that is still arriving would have begun: at the last flag, unless errors seem to have made that.
    pub fn last_flag(&self) -> Option<u64> {
        let reading = self.readings.last()?;
        let is_real = |&&flag: &&usize| {
            let closes = |found: &Found| {
                found.symbols.end.abs_diff(self.origin + reading.time(flag)) < FLAG_BITS as u64
            };
            let is_second = flag
                .checked_sub(FLAG_BITS)
                .is_some_and(|before| reading.is_double_flag(before));
            is_second
                || plausible::begins_like_a_frame(&reading.data, flag + FLAG_BITS)
                || self.found.iter().any(closes)
        };
        let flag = reading
            .flags
            .iter()
            .rev()
            .take(3)
            .find(is_real)
            .or(reading.flags.last())?;
        Some(self.origin + reading.time(*flag))
    }

    pub fn into_frames(mut self) -> Vec<Found> {
        self.found.sort_by_key(|found| found.symbols.end);
        self.found
    }

    fn symbols(&self, reading: &Reading, bits: &Range<usize>) -> Range<u64> {
        self.origin + reading.time(bits.start)..self.origin + reading.time(bits.end)
    }

    fn is_found(&self, symbols: &Range<u64>) -> bool {
        let middle = symbols.start.midpoint(symbols.end);
        self.found
            .iter()
            .any(|found| found.symbols.contains(&middle))
    }
}

/// The gap up to the next flag, if errors seem to have made a lone flag inside the frame.
fn past_false_flag(reading: &Reading, gap: &Range<usize>) -> Option<Range<usize>> {
    let next = *reading.flags.iter().find(|&&flag| flag > gap.end)?;
    let longer = gap.start..next;
    let is_lone = next > gap.end + 3 * FLAG_BITS
        && !plausible::begins_like_a_frame(&reading.data, gap.end + FLAG_BITS);
    (is_lone && reading.is_double_flag(next) && reading.risk(&longer) <= repair::MAX_RISK)
        .then_some(longer)
}
