//! Converts a stream of bytes to records, and detects whether it is lines, a JSON document or KISS.

use super::json::{self, Splitter};
use super::reader::LogReader;
use super::{Dialect, Findings, Found, InputFormat, Notice};
use crate::format::encoding::Transcoder;
use crate::format::{Lines, ParseError, kiss};

/// Up to this many lines that are not frames are held back, in case they are a TNC's messages before KISS.
const MAX_CHATTER: usize = 64;
/// The most bytes that are examined to decide whether the input is a JSON document.
const MAX_OPENING: usize = 256;

/// Reads one input, which comes in pieces of any size.
pub struct InputDecoder {
    transcoder: Transcoder,
    framer: Framer,
}

impl InputDecoder {
    /// Makes a decoder. Settings that the dialect does not give are detected from the input.
    pub fn new(dialect: &Dialect) -> Self {
        let mut transcoder = Transcoder::default();
        let mut framer = Framer {
            log: LogReader::new(dialect.clone()),
            kiss: kiss::Reader::new(dialect.port),
            ..Framer::default()
        };
        framer.document.warns_of_keys = dialect.is_for_sending;
        match dialect.format {
            None => framer.opening = Some(Vec::new()),
            Some(InputFormat::Json) => {
                framer.opening = Some(Vec::new());
                framer.framing = Framing::Lines;
            }
            Some(InputFormat::Kiss) => {
                transcoder = Transcoder::Bytes;
                framer.framing = Framing::Kiss;
            }
            // A raw file is read whole, and never reaches a decoder.
            Some(InputFormat::Text | InputFormat::Hex | InputFormat::Raw) => {
                framer.framing = Framing::Lines
            }
        }
        Self { transcoder, framer }
    }

    /// Decodes more of the input. An empty `bytes` marks the end of the input.
    pub fn push(&mut self, bytes: &[u8], out: &mut Findings) {
        self.transcoder
            .push(bytes, &mut |bytes| self.framer.push(bytes, out));
        if bytes.is_empty() {
            self.framer.finish(out);
        }
    }

    /// Whether a frame is held back only because more lines of it may follow.
    pub fn is_holding(&self) -> bool {
        self.framer.log.is_holding()
    }

    /// Outputs everything that is held back. After a pause in the input, a held frame is taken as complete.
    pub fn pause(&mut self, out: &mut Findings) {
        out.append(&mut self.framer.chatter);
        self.framer.log.finish(out);
    }

    /// Whether the dialect's prefilter has skipped any frame.
    pub fn has_filtered(&self) -> bool {
        self.framer.log.filtered > 0
    }
}

#[derive(PartialEq, Default)]
enum Framing {
    /// Neither a good line nor the start of a KISS frame has come yet.
    #[default]
    Unknown,
    Lines,
    Document,
    Kiss,
}

#[derive(Default)]
struct Framer {
    framing: Framing,
    /// The first bytes, until they show whether this is a JSON document.
    opening: Option<Vec<u8>>,
    begun: bool,
    after_fend: bool,
    /// Lines that are held back until it is known whether they are a TNC's messages before KISS.
    chatter: Findings,
    lines: Lines,
    log: LogReader,
    document: Splitter,
    kiss: kiss::Reader,
}

impl Framer {
    fn push(&mut self, bytes: &[u8], out: &mut Findings) {
        let Some(mut opening) = self.opening.take() else {
            return self.push_opened(bytes, out);
        };
        opening.extend_from_slice(bytes);
        let mark = "\u{feff}".as_bytes();
        let text = opening.strip_prefix(mark).unwrap_or(&opening);
        match json::is_document(&text[..text.len().min(MAX_OPENING)]) {
            Some(true) => {
                self.framing = Framing::Document;
                self.document.push(text, out);
            }
            None if text.len() < MAX_OPENING => self.opening = Some(opening),
            _ if mark.starts_with(&opening) => self.opening = Some(opening),
            _ => self.push_opened(&opening, out),
        }
    }

    fn push_opened(&mut self, mut bytes: &[u8], out: &mut Findings) {
        while self.framing == Framing::Unknown && !bytes.is_empty() {
            // C0 is also a letter in old code pages, but then it is rarely first or followed by a control character.
            let is_kiss = match bytes[0] {
                kiss::FEND => !self.begun,
                command => self.after_fend && command < b' ' && !b"\r\n".contains(&command),
            };
            self.begun = true;
            if is_kiss {
                self.framing = Framing::Kiss;
                self.push_kiss(&[kiss::FEND], out);
                break;
            }
            let end =
                memchr::memchr3(kiss::FEND, b'\n', b'\r', bytes).map_or(bytes.len(), |at| at + 1);
            self.after_fend = bytes[end - 1] == kiss::FEND;
            self.push_doubtful_line(&bytes[..end], out);
            bytes = &bytes[end..];
        }
        match self.framing {
            Framing::Kiss => self.push_kiss(bytes, out),
            Framing::Document => self.document.push(bytes, out),
            Framing::Lines | Framing::Unknown => self.push_lines(bytes, out),
        }
    }

    fn finish(&mut self, out: &mut Findings) {
        if let Some(opening) = self.opening.take() {
            self.push_opened(&opening, out);
        }
        match self.framing {
            Framing::Kiss => {
                let fault = self.kiss.finish();
                out.extend(fault.map(|fault| (fault.number, fault.item.into())));
                self.report_unknown_commands(out);
            }
            Framing::Document => self.document.finish(out),
            Framing::Lines | Framing::Unknown => {
                out.append(&mut self.chatter);
                self.push_lines(b"\n", out);
                self.log.finish(out);
            }
        }
    }

    /// Reports unknown KISS commands. They appear when a program omits the command byte, so data is read as one.
    fn report_unknown_commands(&self, out: &mut Findings) {
        let tally = self.kiss.tally();
        if tally.unknown == 0 {
            return;
        }
        let found = match tally.data {
            0 => Err(ParseError::KissNoData(tally.unknown)).into(),
            _ => Found::Notice(Notice::UnknownKissCommands(tally.unknown)),
        };
        out.push_back((tally.frames, found));
    }

    /// Reads a line while the framing is unknown. Other output is held back until a record shows that this is text.
    fn push_doubtful_line(&mut self, bytes: &[u8], out: &mut Findings) {
        let mut findings = Findings::new();
        self.push_lines(bytes, &mut findings);
        let is_record = findings
            .iter()
            .any(|(_, found)| matches!(found, Found::Item(_)));
        // Do not hold back a bare telemetry report: it may be all that a live input ever sends.
        let is_urgent = findings.iter().any(|(_, found)| {
            matches!(found, Found::Unread(line)
                if line.text.starts_with(b"T#") || matches!(line.cause, ParseError::TooLong(_)))
        });
        if is_record || self.log.filtered > 0 || self.log.is_holding() {
            self.framing = Framing::Lines;
        }
        self.chatter.append(&mut findings);
        if self.framing == Framing::Lines || is_urgent || self.chatter.len() > MAX_CHATTER {
            out.append(&mut self.chatter);
        }
    }

    fn push_lines(&mut self, bytes: &[u8], out: &mut Findings) {
        self.lines.push(bytes, |number, line| match line {
            Ok(line) => self.log.push(number, line, out),
            Err(cause) => out.push_back((number, Err(cause).into())),
        });
    }

    fn push_kiss(&mut self, bytes: &[u8], out: &mut Findings) {
        self.kiss.push(bytes, |received| {
            out.push_back((received.number, received.item.into()));
        });
    }
}
