//! A stream of bytes to records, in whichever format it turns out to be.

use std::collections::VecDeque;

use super::lines::Lines;
use super::{Format, Packet, ParseError, Record, hex, json, kiss, text};

/// Lines that are no frames are held back this long, in case they are a TNC's chatter before KISS.
const MAX_CHATTER: usize = 64;

/// A record or the reason that there is none, with its line number (in KISS, its frame number).
pub type Decoded = (u64, Result<Record, ParseError>);

#[derive(PartialEq)]
enum Framing {
    /// Neither a good line nor the start of a KISS frame has come yet.
    Unknown,
    Lines,
    Kiss,
}

pub struct Decoder {
    forced: Option<Format>,
    framing: Framing,
    after_fend: bool,
    chatter: Vec<Decoded>,
    lines: Lines,
    kiss: kiss::Deframer,
    kiss_frames: u64,
}

impl Decoder {
    pub fn new(forced: Option<Format>) -> Self {
        let framing = match forced {
            None => Framing::Unknown,
            Some(Format::Kiss) => Framing::Kiss,
            Some(_) => Framing::Lines,
        };
        Self {
            forced,
            framing,
            after_fend: false,
            chatter: Vec::new(),
            lines: Lines::default(),
            kiss: kiss::Deframer::default(),
            kiss_frames: 0,
        }
    }

    pub fn push(&mut self, mut bytes: &[u8], out: &mut VecDeque<Decoded>) {
        while self.framing == Framing::Unknown && !bytes.is_empty() {
            // C0 is also a letter in Latin-1, but there no control character or second C0 follows it.
            if std::mem::take(&mut self.after_fend) && is_kiss_type(bytes[0]) {
                self.framing = Framing::Kiss;
                self.push_kiss(&[kiss::FEND], out);
                break;
            }
            let end = memchr::memchr3(kiss::FEND, b'\n', b'\r', bytes).map_or(bytes.len(), |at| at + 1);
            self.after_fend = bytes[end - 1] == kiss::FEND;
            self.push_lines(&bytes[..end], out);
            bytes = &bytes[end..];
        }
        match self.framing {
            Framing::Kiss => self.push_kiss(bytes, out),
            _ => self.push_lines(bytes, out),
        }
    }

    pub fn finish(&mut self, out: &mut VecDeque<Decoded>) {
        if self.framing != Framing::Kiss {
            self.push_lines(b"\n", out);
            out.extend(self.chatter.drain(..));
        } else if self.kiss.is_inside_frame() {
            out.push_back((self.kiss_frames + 1, Err(ParseError::KissCut)));
        }
    }

    fn push_lines(&mut self, bytes: &[u8], out: &mut VecDeque<Decoded>) {
        self.lines.push(bytes, |number, line| {
            let Some(record) = line.and_then(|line| read_line(self.forced, line)).transpose() else { return };
            if self.framing == Framing::Unknown {
                if record.is_err() && self.chatter.len() < MAX_CHATTER {
                    return self.chatter.push((number, record));
                }
                self.framing = if record.is_ok() { Framing::Lines } else { Framing::Unknown };
                out.extend(self.chatter.drain(..));
            }
            out.push_back((number, record));
        });
    }

    fn push_kiss(&mut self, bytes: &[u8], out: &mut VecDeque<Decoded>) {
        self.kiss.push(bytes, |frame| {
            self.kiss_frames += 1;
            match frame {
                Ok([kind, payload @ ..]) if kind & 15 == kiss::DATA => {
                    out.push_back((self.kiss_frames, Packet::from_bytes(payload).map(Record::new)));
                }
                Ok(_) => {}
                Err(fault) => out.push_back((self.kiss_frames, Err(fault))),
            }
        });
    }
}

fn is_kiss_type(byte: u8) -> bool {
    byte == kiss::FEND
        || byte & 15 == kiss::DATA && byte != b' ' && !byte.is_ascii_alphabetic()
        || matches!(byte, 1..=6 | 9 | 12)
}

/// `None` for a blank line or a comment.
fn read_line(forced: Option<Format>, line: &[u8]) -> Result<Option<Record>, ParseError> {
    let record = match (forced, line.trim_ascii_start()) {
        (_, [] | [b'#', ..]) => return Ok(None),
        (Some(Format::Json), _) | (None, [b'{', ..]) => json::read(line)?,
        (Some(Format::Hex), _) => Record::new(Packet::from_bytes(&hex::read(line).ok_or(ParseError::Hex)?)?),
        _ => text::read_record(line)?,
    };
    Ok(Some(record))
}
