//! Reads lines of text from a file or pipe as they arrive.

use std::collections::VecDeque;
use std::io::Read;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::Source;
use super::report::Place;
use crate::format::encoding::Transcoder;
use crate::format::{Lines, ParseError};

const BOM: &[u8] = "\u{feff}".as_bytes();
/// A pipe that has kept us waiting this long is a running program, and not a file that `cat` passes on.
const LIVE_WAIT: Duration = Duration::from_millis(200);

/// A line that is not empty, or the reason that it was skipped.
pub type Line = (Place, Result<Vec<u8>, ParseError>);

/// Reads lines in UTF-8 or UTF-16, with any line ends.
pub struct LineReader {
    source: Source,
    transcoder: Transcoder,
    lines: Lines,
    ready: VecDeque<Line>,
    ended: bool,
    /// How long the reads after the first have taken.
    waited: Option<Duration>,
}

impl LineReader {
    /// Creates a reader. Nothing is read until `next` is called.
    pub fn new(source: Source) -> Self {
        Self {
            source,
            transcoder: Transcoder::default(),
            lines: Lines::default(),
            ready: VecDeque::new(),
            ended: false,
            waited: None,
        }
    }

    /// Whether the input came at a live pace, and then ended inside the line that `next` has just returned.
    pub fn has_cut_line(&self) -> bool {
        // The end is only read when every whole line has been returned.
        self.ended && self.waited >= Some(LIVE_WAIT)
    }

    /// Returns the next line, or `None` at the end. `idle` is called before each read that may block.
    pub fn next(&mut self, mut idle: impl FnMut() -> Result<()>) -> Result<Option<Line>> {
        while self.ready.is_empty() {
            idle()?;
            if self.ended {
                break;
            }
            let mut buffer = [0; 1 << 14];
            let began = Instant::now();
            let read = self.source.read(&mut buffer);
            self.waited = Some(
                self.waited
                    .map_or(Duration::ZERO, |sum| sum + began.elapsed()),
            );
            let count = read.with_context(|| format!("cannot read {}", self.source.name))?;
            let mut split = |text: &[u8]| {
                self.lines.push(text, |line, text| {
                    let without_mark =
                        |text: &[u8]| text.strip_prefix(BOM).unwrap_or(text).to_vec();
                    let place = Place::new(self.source.name.clone(), line);
                    self.ready.push_back((place, text.map(without_mark)));
                });
            };
            self.transcoder.push(&buffer[..count], &mut split);
            if count == 0 {
                split(b"\n");
                self.ended = true;
            }
        }
        Ok(self.ready.pop_front())
    }
}
