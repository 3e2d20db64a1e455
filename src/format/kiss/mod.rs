//! KISS, as Chepponis and Karn specified it, with G8BPQ's ACKMODE and gr-satellites' time frames.

mod checked;
mod data;
mod framing;

use jiff::Timestamp;

pub use data::{KissDecoder, KissFrame};
pub use framing::{FEND, FESC, write};

use super::{Event, Item, Packet, Parameter, ParseError, Record, Stamp};
use crate::ax25::FrameError;
use checked::Checker;
use framing::Deframer;

/// Commands: the low half of a frame's first byte. The high half is the port.
pub const DATA: u8 = 0;
const SET_HARDWARE: u8 = 6;
const TIME: u8 = 9;
const ACKMODE: u8 = 12;
/// The whole first byte of the frame that takes a TNC out of KISS mode.
pub const RETURN: u8 = 0xff;

/// Appends a frame or a setting. Carrier events are omitted, because KISS cannot express them.
pub fn write_item(item: &Item, port: u8, out: &mut Vec<u8>) -> Result<(), FrameError> {
    match item {
        Item::Frame(record) => write(port << 4 | DATA, &record.packet.to_bytes()?, out),
        Item::Event(_, Event::Set(parameter, value)) => {
            write(port << 4 | *parameter as u8, &[*value], out)
        }
        Item::Event(_, Event::Carrier(_) | Event::Unsent) => {}
    }
    Ok(())
}

/// Appends the time frame that goes before a data frame: milliseconds since 1970, high byte first.
pub fn write_time(time: Stamp, port: u8, out: &mut Vec<u8>) {
    write(
        port << 4 | TIME,
        &(time.elapsed().as_millis() as u64).to_be_bytes(),
        out,
    );
}

/// Whether the bytes begin and end as a KISS data frame does.
pub fn is_wrapped(bytes: &[u8]) -> bool {
    matches!(bytes, [FEND, kind, _, .., FEND] if kind & 15 == DATA && *kind != FEND)
}

/// Returns the AX.25 frame if the bytes are exactly one KISS frame that holds one.
pub fn unwrap_ax25(bytes: &[u8]) -> Option<Packet> {
    if !is_wrapped(bytes) {
        return None;
    }
    let mut frames = KissDecoder::default().push(bytes);
    let frame = frames.pop()?.ok().filter(|_| frames.is_empty())?;
    let packet = Packet::from_bytes(frame.bytes()).ok()?;
    matches!(packet, Packet::Frame(_)).then_some(packet)
}

/// A frame, an event or an error from a KISS stream.
pub struct Received {
    /// The number of the frame in the stream, counted from 1.
    pub number: u64,
    pub item: Result<Item, ParseError>,
    /// The KISS bytes with which a TNC answers once it has sent the frame, if ACKMODE asked for that.
    pub receipt: Vec<u8>,
}

/// Turns a KISS stream into frames and events.
#[derive(Default)]
pub struct Reader {
    deframer: Deframer,
    ports: Ports,
}

/// How many frames a stream has had.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub frames: u64,
    /// The number of data frames, on any port.
    pub data: u64,
    /// The number of frames with a command that KISS does not define.
    pub unknown: u64,
}

/// What is kept between the frames of a stream.
#[derive(Default)]
struct Ports {
    /// Only this port is read, if one is given.
    wanted: Option<u8>,
    checker: Checker,
    /// For each port, the time of its next data frame.
    times: [Option<Stamp>; 16],
    tally: Tally,
}

impl Ports {
    /// Decodes one KISS frame. Returns `None` if it is for another port or holds no data and no setting.
    fn read(&mut self, frame: &[u8], receipt: &mut Vec<u8>) -> Result<Option<Item>, ParseError> {
        let (kind, payload) = self.checker.strip(frame)?;
        let port = kind >> 4;
        match (kind & 15, payload.len()) {
            (DATA | ACKMODE, _) => self.tally.data += 1,
            (SET_HARDWARE, _) | (TIME, 8) | (_, 0 | 1) => {}
            _ => self.tally.unknown += 1,
        }
        if self.wanted.is_some_and(|wanted| wanted != port) {
            return Ok(None);
        }
        let time = &mut self.times[usize::from(port)];
        let data = match (kind & 15, payload) {
            (TIME, _) => {
                *time = payload.try_into().ok().and_then(read_time);
                return Ok(None);
            }
            (DATA, data) => data,
            (ACKMODE, [first, second, data @ ..]) if !data.is_empty() => {
                write(kind, &[*first, *second], receipt);
                data
            }
            (command, &[value]) => {
                let parameter = Parameter::ALL.iter().find(|entry| entry.0 as u8 == command);
                return Ok(parameter.map(|entry| Item::Event(None, Event::Set(entry.0, value))));
            }
            _ => return Ok(None),
        };
        Ok(Some(Item::Frame(Record {
            time: time.take(),
            ..Record::new(Packet::from_bytes(data)?)
        })))
    }
}

impl Reader {
    /// Makes a reader for one port, or for all ports if `port` is `None`.
    pub fn new(port: Option<u8>) -> Self {
        let mut reader = Self::default();
        reader.ports.wanted = port;
        reader
    }

    /// Takes more of the stream, and calls `found` for each frame, event or error that it completes.
    pub fn push(&mut self, bytes: &[u8], mut found: impl FnMut(Received)) {
        self.deframer.push(bytes, |frame| {
            self.ports.tally.frames += 1;
            let mut receipt = Vec::new();
            let item = frame.and_then(|frame| self.ports.read(frame, &mut receipt));
            if let Some(item) = item.transpose() {
                found(Received {
                    number: self.ports.tally.frames,
                    item,
                    receipt,
                });
            }
        });
    }

    /// The counts of frames so far.
    pub fn tally(&self) -> Tally {
        self.ports.tally
    }

    /// Ends the input. Returns an error if it ends inside a frame.
    pub fn finish(&self) -> Option<Received> {
        self.deframer.is_inside_frame().then(|| Received {
            number: self.ports.tally.frames + 1,
            item: Err(ParseError::KissCut),
            receipt: Vec::new(),
        })
    }
}

/// Decodes the payload of a time frame. A time in 1970 is taken as an offset into a recording.
fn read_time(bytes: [u8; 8]) -> Option<Stamp> {
    match i64::from_be_bytes(bytes) {
        milliseconds @ ..31_536_000_000 => Stamp::from_seconds(milliseconds as f64 / 1000.0),
        milliseconds => Timestamp::from_millisecond(milliseconds)
            .ok()
            .map(Stamp::Utc),
    }
}
