//! A stream of bytes to records, in whichever format it turns out to be.

use std::collections::VecDeque;

use jiff::tz::TimeZone;

use super::encoding::Transcoder;
use super::lines::Lines;
use super::logs::LogReader;
use super::{Format, Item, ParseError, Stamp, kiss};

/// Lines that are no frames are held back this long, in case they are a TNC's chatter before KISS.
const MAX_CHATTER: usize = 64;

/// Input that is no frame.
#[derive(Debug)]
pub struct Unread {
    pub cause: ParseError,
    /// The line after its time, for commands that have a use for such lines.
    pub text: Vec<u8>,
    pub time: Option<Stamp>,
}

impl Unread {
    pub fn new(cause: ParseError, text: &[u8]) -> Self {
        Self {
            cause,
            text: text.to_vec(),
            time: None,
        }
    }
}

/// A record or the reason that there is none, with its line number (in KISS, its frame number).
pub type Decoded = (u64, Result<Item, Unread>);

/// How to read an input.
#[derive(Clone, Default)]
pub struct Dialect {
    /// Detected if `None`.
    pub format: Option<Format>,
    /// The zone of times that name none; UTC if `None`.
    pub zone: Option<TimeZone>,
    /// The only KISS port to read.
    pub port: Option<u8>,
    /// Says which info fields, as written, may be of use. Plain lines with any other are skipped unread, for speed.
    pub sieve: Option<fn(&[u8]) -> bool>,
}

pub struct Decoder {
    transcoder: Transcoder,
    framer: Framer,
}

impl Decoder {
    pub fn new(dialect: &Dialect) -> Self {
        let (transcoder, framing) = match dialect.format {
            None => (Transcoder::default(), Framing::Unknown),
            Some(Format::Kiss) => (Transcoder::Bytes, Framing::Kiss),
            Some(_) => (Transcoder::default(), Framing::Lines),
        };
        let log = LogReader::new(dialect.clone());
        Self {
            transcoder,
            framer: Framer {
                framing,
                log,
                kiss: kiss::Reader::new(dialect.port),
                ..Framer::default()
            },
        }
    }

    /// Empty `bytes` are the end of the input.
    pub fn push(&mut self, bytes: &[u8], out: &mut VecDeque<Decoded>) {
        self.transcoder
            .push(bytes, &mut |bytes| self.framer.push(bytes, out));
        if bytes.is_empty() {
            self.framer.finish(out);
        }
    }
}

#[derive(PartialEq, Default)]
enum Framing {
    /// Neither a good line nor the start of a KISS frame has come yet.
    #[default]
    Unknown,
    Lines,
    Kiss,
}

#[derive(Default)]
struct Framer {
    framing: Framing,
    begun: bool,
    after_fend: bool,
    chatter: Vec<Decoded>,
    lines: Lines,
    log: LogReader,
    kiss: kiss::Reader,
}

impl Framer {
    fn push(&mut self, mut bytes: &[u8], out: &mut VecDeque<Decoded>) {
        while self.framing == Framing::Unknown && !bytes.is_empty() {
            // C0 is also a letter in old code pages, but there it seldom comes first and no control character follows.
            let is_kiss = match bytes[0] {
                kiss::FEND => !self.begun,
                kind => self.after_fend && kind < b' ' && !b"\r\n".contains(&kind),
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
            self.push_lines(&bytes[..end], out);
            bytes = &bytes[end..];
        }
        match self.framing {
            Framing::Kiss => self.push_kiss(bytes, out),
            _ => self.push_lines(bytes, out),
        }
    }

    fn finish(&mut self, out: &mut VecDeque<Decoded>) {
        if self.framing != Framing::Kiss {
            self.push_lines(b"\n", out);
            out.extend(self.chatter.drain(..));
            self.log.finish(&mut |decoded| out.push_back(decoded));
        } else {
            out.extend(self.kiss.finish().map(from_kiss));
        }
    }

    fn push_lines(&mut self, bytes: &[u8], out: &mut VecDeque<Decoded>) {
        let mut found = |decoded: Decoded| {
            if self.framing == Framing::Unknown {
                match &decoded.1 {
                    Err(line)
                        if line.text.starts_with(b"T#")
                            || matches!(line.cause, ParseError::TooLong(_)) => {}
                    Err(_) if self.chatter.len() < MAX_CHATTER => {
                        return self.chatter.push(decoded);
                    }
                    Err(_) => {}
                    Ok(_) => self.framing = Framing::Lines,
                }
                out.extend(self.chatter.drain(..));
            }
            out.push_back(decoded);
        };
        self.lines.push(bytes, |number, line| match line {
            Ok(line) => self.log.push(number, line, &mut found),
            Err(cause) => found((number, Err(Unread::new(cause, &[])))),
        });
    }

    fn push_kiss(&mut self, bytes: &[u8], out: &mut VecDeque<Decoded>) {
        self.kiss
            .push(bytes, |received| out.push_back(from_kiss(received)));
    }
}

fn from_kiss(received: kiss::Received) -> Decoded {
    (
        received.number,
        received.item.map_err(|cause| Unread::new(cause, &[])),
    )
}
