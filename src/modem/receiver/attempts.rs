//! Gives each attempt of a burst pass to every framing, gathers their frames, and says when to stop.

use std::ops::Range;

use crate::modem::Mode;
use crate::modem::demod::{SoftSymbols, SymbolSink};
use crate::modem::fec::LineCode;
use crate::modem::framing::{Codec, Correction, Decoded, Finding};

/// How many attempts at one frame may be repaired.
const REPAIRS_PER_FRAME: usize = 3;
/// At most this many attempts at a frame are searched for a rival.
const SEARCHES_PER_FRAME: usize = 7;
/// Two attempts show the same frame if both its ends are within this many symbols.
const SAME_PLACE: u64 = 24;

/// A codec, with the mode whose frames it gives.
pub struct Deframer {
    pub mode: Mode,
    pub codec: Box<dyn Codec>,
    /// Which of the chain's streams has its line code.
    pub stream: usize,
}

/// A frame, with its symbols counted since the stream began.
pub struct Found {
    pub bytes: Vec<u8>,
    pub symbols: Range<u64>,
    /// How many symbols it has, which with a clock that is off is not how long it lasts.
    pub length: usize,
    pub correction: Correction,
    pub deframer: usize,
}

/// Symbols of one attempt in which a framing saw a frame that is damaged or doubtful.
struct Reading {
    deframer: usize,
    /// Its place in `Attempts::symbols`.
    attempt: usize,
    symbols: Range<usize>,
}

/// A repair that has been tried.
struct Repair {
    deframer: usize,
    time: Range<u64>,
}

/// The sink of one burst pass.
pub struct Attempts<'a> {
    deframers: &'a [Deframer],
    line_codes: Vec<LineCode>,
    /// Each attempt, once with each line code undone.
    symbols: Vec<SoftSymbols>,
    found: Vec<Found>,
    /// Frames with bad blocks. A later attempt may do better.
    partial: Vec<Found>,
    /// Frames from attempts that were not sure of them.
    unsure: Vec<Found>,
    readings: Vec<Reading>,
    /// The middle of each thing that looked like a frame, in stream time.
    outlines: Vec<u64>,
    /// Whether the burst goes on after the span, and so will have another pass.
    pub is_early: bool,
    pub expects_runs: bool,
    /// Blocks that run on past the span, each with its deframer and in stream time.
    pub unfinished: Vec<(usize, Range<u64>)>,
}

impl<'a> Attempts<'a> {
    /// `line_codes` are those that the deframers' `stream` numbers stand for.
    pub fn new(deframers: &'a [Deframer], line_codes: Vec<LineCode>) -> Self {
        Self {
            deframers,
            line_codes,
            symbols: Vec::new(),
            found: Vec::new(),
            partial: Vec::new(),
            unsure: Vec::new(),
            readings: Vec::new(),
            outlines: Vec::new(),
            is_early: false,
            expects_runs: false,
            unfinished: Vec::new(),
        }
    }

    /// Takes the best of the partial frames where no attempt gave a whole one.
    fn accept_partial(&mut self) {
        let mut partial = std::mem::take(&mut self.partial);
        // Of equals, the last attempt's bad blocks are likely to have the fewest errors.
        partial.reverse();
        partial.sort_by_key(|frame| frame.correction.bad_blocks());
        for frame in partial {
            if !self.is_heard(middle(&frame.symbols)) {
                self.found.push(frame);
            }
        }
    }

    /// Decides which frames are to be believed, once all attempts have come.
    pub fn conclude(&mut self, repairs: bool) {
        self.accept_partial();
        let mut readings = std::mem::take(&mut self.readings);
        readings.sort_by_cached_key(|reading| self.expected_errors(reading).abs().to_bits());
        let sure = self.found.len();
        for frame in std::mem::take(&mut self.unsure) {
            if !self.is_heard(middle(&frame.symbols)) {
                self.found.push(frame);
            }
        }
        if repairs {
            self.repair(&readings);
        }
        for frame in self.found.split_off(sure) {
            if !self.has_rival(&frame, &readings) {
                self.found.push(frame);
            }
        }
    }

    fn expected_errors(&self, reading: &Reading) -> f32 {
        self.symbols[reading.attempt].expected_errors(&reading.symbols)
    }

    /// Whether the surest readings of a frame could also be of another frame.
    fn has_rival(&self, frame: &Found, readings: &[Reading]) -> bool {
        let codec = &self.deframers[frame.deframer].codec;
        let is_of_frame = |reading: &&Reading| {
            let time = times(&self.symbols[reading.attempt], &reading.symbols);
            reading.deframer == frame.deframer
                && time.start.abs_diff(frame.symbols.start) <= SAME_PLACE
                && time.end.abs_diff(frame.symbols.end) <= SAME_PLACE
        };
        readings
            .iter()
            .filter(is_of_frame)
            .take(SEARCHES_PER_FRAME)
            .any(|reading| {
                codec.has_rival(
                    &self.symbols[reading.attempt],
                    &reading.symbols,
                    &frame.bytes,
                )
            })
    }

    /// Guesses at the frames that no attempt gave. The readings with the fewest errors come first.
    fn repair(&mut self, readings: &[Reading]) {
        let mut tried: Vec<Repair> = Vec::new();
        for frame in readings {
            let symbols = &self.symbols[frame.attempt];
            let time = times(symbols, &frame.symbols);
            let is_same = |other: &&Repair| {
                other.deframer == frame.deframer
                    && other.time.start < time.end
                    && time.start < other.time.end
            };
            if self.is_heard(middle(&time))
                || tried.iter().filter(is_same).count() >= REPAIRS_PER_FRAME
            {
                continue;
            }
            tried.push(Repair {
                deframer: frame.deframer,
                time,
            });
            if let Some(decoded) = self.deframers[frame.deframer]
                .codec
                .repair(symbols, &frame.symbols)
            {
                self.found.push(found(decoded, frame.deframer, symbols));
            }
        }
    }

    /// Where the next pass must begin. Any attempt that is sure of a framing counts; if none is, the last one does.
    pub fn resume(&self) -> Option<u64> {
        let mut sure = Vec::new();
        let mut unsure = Vec::new();
        for attempt in self.symbols.chunks(self.line_codes.len()) {
            unsure.clear();
            for deframer in self.deframers {
                let symbols = &attempt[deframer.stream];
                match deframer
                    .codec
                    .resume(symbols, &|at| self.is_heard(symbols.time(at)))
                {
                    Some(resume) if resume.is_sure => sure.push(symbols.time(resume.at)),
                    Some(resume) => unsure.push(symbols.time(resume.at)),
                    None => {}
                }
            }
        }
        let earliest = sure.into_iter().min().or(unsure.into_iter().min());
        earliest.max(self.found.iter().map(|found| found.symbols.end).max())
    }

    /// The frames of all attempts, in the order of their ends.
    pub fn into_frames(mut self) -> Vec<Found> {
        self.found.sort_by_key(|found| found.symbols.end);
        self.found
    }

    /// The middle of each thing that looked like a frame and gave none, in stream time.
    pub fn failures(&self) -> impl Iterator<Item = u64> {
        self.outlines
            .iter()
            .copied()
            .filter(|&time| !self.is_heard(time))
    }

    fn is_heard(&self, time: u64) -> bool {
        self.found.iter().any(|found| found.symbols.contains(&time))
    }
}

impl SymbolSink for Attempts<'_> {
    fn take(&mut self, levels: SoftSymbols) -> bool {
        let first = self.symbols.len();
        self.symbols
            .extend(self.line_codes.iter().map(|&code| levels.decoded(code)));
        // An early pass is often due to an error that the slicer took for a delimiter. A better attempt shows that.
        if self.is_early && first == self.line_codes.len() {
            self.outlines.clear();
        }
        let mut has_frame = false;
        let mut failures = Vec::new();
        for (index, deframer) in self.deframers.iter().enumerate() {
            let attempt = first + deframer.stream;
            let symbols = &self.symbols[attempt];
            for finding in deframer
                .codec
                .decode(symbols, &|at| self.is_heard(symbols.time(at)))
            {
                match finding {
                    Finding::Frame(decoded) if decoded.correction.bad_blocks() > 0 => {
                        failures.push(middle(&times(symbols, &decoded.symbols)));
                        self.partial.push(found(decoded, index, symbols));
                    }
                    Finding::Frame(decoded)
                        if symbols.expected_errors(&decoded.symbols)
                            >= deframer.codec.few_errors(&decoded.bytes) =>
                    {
                        failures.push(middle(&times(symbols, &decoded.symbols)));
                        self.readings.push(Reading {
                            deframer: index,
                            attempt,
                            symbols: decoded.symbols.clone(),
                        });
                        self.unsure.push(found(decoded, index, symbols));
                    }
                    Finding::Frame(decoded) => {
                        self.found.push(found(decoded, index, symbols));
                        has_frame = true;
                    }
                    Finding::Heard => has_frame = true,
                    Finding::Damaged(range) => {
                        failures.push(middle(&times(symbols, &range)));
                        self.readings.push(Reading {
                            deframer: index,
                            attempt,
                            symbols: range,
                        });
                    }
                    Finding::Outline(range) => self.outlines.push(middle(&times(symbols, &range))),
                    Finding::Unfinished(range) => {
                        self.unfinished.push((index, times(symbols, &range)))
                    }
                }
            }
        }
        self.outlines.extend(&failures);
        has_frame && failures.into_iter().all(|time| self.is_heard(time))
    }

    fn is_promising(&self) -> bool {
        self.failures().next().is_some()
    }

    fn expects_runs(&self) -> bool {
        self.expects_runs
    }
}

fn found(decoded: Decoded, deframer: usize, symbols: &SoftSymbols) -> Found {
    Found {
        symbols: times(symbols, &decoded.symbols),
        length: decoded.symbols.len(),
        bytes: decoded.bytes,
        correction: decoded.correction,
        deframer,
    }
}

/// The span's symbols in stream time.
fn times(symbols: &SoftSymbols, range: &Range<usize>) -> Range<u64> {
    symbols.time(range.start)..symbols.time(range.end)
}

fn middle(range: &Range<u64>) -> u64 {
    range.start.midpoint(range.end)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::Mode;
    use crate::modem::bits::Bits;

    #[test]
    fn more_attempts_are_asked_for_until_both_frames_are_heard() {
        let mode = Mode::usual(1200);
        let deframers = [Deframer {
            mode,
            codec: mode.codecs().remove(0),
            stream: 0,
        }];
        let mut bits = Bits::default();
        for info in [b"first", b"other"] {
            let frame = [
                b"\x86\xa2\x40\x40\x40\x40\x60\xa4\xa6\x60\x92\xa6\xa6\xe1\x03\xf0",
                &info[..],
            ]
            .concat();
            bits.push_bytes(&[0x7e; 2]);
            bits.append(&deframers[0].codec.encode(&frame).unwrap().bits);
        }
        bits.push_bytes(&[0x7e; 2]);
        let with_error_at = |place: usize| {
            let value = |(at, bit)| if bit != (at == place) { 1.0 } else { -1.0 };
            SoftSymbols::of_values(&bits.iter().enumerate().map(value).collect::<Vec<f32>>())
        };
        let mut attempts = Attempts::new(&deframers, vec![LineCode::NRZ]);
        assert!(!attempts.take(with_error_at(170)) && attempts.is_promising());
        assert!(attempts.take(with_error_at(370)));
        assert_eq!(attempts.into_frames().len(), 2);
    }
}
