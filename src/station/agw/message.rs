//! AGWPE's messages: a header of 36 bytes, and data.

use itertools::Itertools;

use crate::ax25::{Call, Frame, FrameType, MAX_HOPS, PID_TEXT};
use crate::format::Stamp;

const HEADER: usize = 36;
const CALL_FIELD: usize = 10;
/// The most data in a message from a client.
const MAX_DATA: usize = 64 << 10;

/// One message, to or from a client.
#[derive(Debug, Clone, Default)]
pub struct Message {
    pub port: u8,
    /// The message's type, which is an ASCII letter.
    pub kind: u8,
    pub pid: u8,
    pub from: [u8; CALL_FIELD],
    pub to: [u8; CALL_FIELD],
    pub data: Vec<u8>,
}

fn field(call: Call) -> [u8; CALL_FIELD] {
    // The last byte is always NUL.
    let name = &call.as_bytes()[..call.as_bytes().len().min(CALL_FIELD - 1)];
    std::array::from_fn(|place| name.get(place).copied().unwrap_or(0))
}

/// Parses a call sign field up to the first NUL. Clients leave garbage after it.
pub fn read_call(field: &[u8]) -> Result<Call, String> {
    let text = String::from_utf8_lossy(field.split(|&byte| byte == 0).next().unwrap_or_default());
    text.trim()
        .parse()
        .map_err(|cause| format!("{text:?} is not a call sign: {cause}"))
}

impl Message {
    /// A message for the first port, with these call signs.
    pub fn between(kind: u8, from: Call, to: Call, data: impl Into<Vec<u8>>) -> Self {
        Self {
            kind,
            from: field(from),
            to: field(to),
            data: data.into(),
            ..Self::default()
        }
    }

    /// Returns a message with the same header and this data.
    pub fn answer(&self, data: impl Into<Vec<u8>>) -> Self {
        Self {
            data: data.into(),
            ..*self
        }
    }

    /// Builds a `***` status message about a connection, with the two call signs swapped.
    pub fn reply(&self, kind: u8, text: &str) -> Self {
        let remote = self.to.split(|&byte| byte == 0).next().unwrap_or_default();
        Self {
            kind,
            from: self.to,
            to: self.from,
            data: [b"*** ", text.as_bytes(), b" ", remote, b"\r\0"].concat(),
            ..*self
        }
    }

    /// Removes the first message from `received` and returns it, if it is complete.
    pub fn take(received: &mut Vec<u8>) -> Result<Option<Self>, String> {
        let Some(header) = received.first_chunk::<HEADER>() else {
            return Ok(None);
        };
        let length = u32::from_le_bytes(std::array::from_fn(|place| header[28 + place])) as usize;
        if length > MAX_DATA {
            return Err(format!(
                "its message of {length} bytes is over the limit of {MAX_DATA}; does the program use AGWPE?"
            ));
        }
        let Some(data) = received.get(HEADER..HEADER + length) else {
            return Ok(None);
        };
        let message = Self {
            port: header[0],
            kind: header[4],
            pid: header[6],
            from: std::array::from_fn(|place| header[8 + place]),
            to: std::array::from_fn(|place| header[18 + place]),
            data: data.to_vec(),
        };
        received.drain(..HEADER + length);
        Ok(Some(message))
    }

    /// Encodes the message for the socket.
    pub fn to_bytes(&self) -> Vec<u8> {
        let start = [self.port, 0, 0, 0, self.kind, 0, self.pid, 0];
        let length = (self.data.len() as u32).to_le_bytes();
        let header = [&start[..], &self.from, &self.to, &length, &[0; 4]].concat();
        [&header[..], &self.data].concat()
    }

    /// The PID, with 0 replaced by the PID for text. Many clients leave it 0.
    pub fn pid_or_text(&self) -> u8 {
        if self.pid == 0 { PID_TEXT } else { self.pid }
    }

    /// Splits the data into the digipeater path at its start, and the rest.
    pub fn split_path(&self) -> Result<(Vec<Call>, &[u8]), String> {
        let (&count, rest) = self.data.split_first().ok_or("it has no path")?;
        if usize::from(count) > MAX_HOPS {
            return Err(format!("a path has at most {MAX_HOPS} digipeaters"));
        }
        let (path, rest) = rest
            .split_at_checked(usize::from(count) * CALL_FIELD)
            .ok_or("its path is cut short")?;
        Ok((path.chunks(CALL_FIELD).map(read_call).try_collect()?, rest))
    }

    /// Builds a `K` message: a KISS type byte, followed by the frame's bytes.
    pub fn raw(frame: &Frame) -> Option<Self> {
        let data = [&[0], &frame.to_bytes().ok()?[..]].concat();
        let (from, to) = (frame.source(), frame.destination());
        Some(Self::between(b'K', from, to, data))
    }

    /// Builds a monitor message that shows the frame as text, with the time of day in UTC.
    pub fn monitored(frame: &Frame, is_ours: bool, time: Stamp) -> Self {
        let control = frame.control;
        let kind = match control.kind() {
            _ if is_ours => b'T',
            Some(FrameType::Ui) => b'U',
            Some(FrameType::I) => b'I',
            _ => b'S',
        };
        let mut text = format!(" 1:Fm {} To {}", frame.source(), frame.destination());
        if !frame.path.is_empty() {
            text += &format!(" Via {}", frame.path_as_text().format(","));
        }
        text += &format!(" <{}", control.kind().map_or("?", FrameType::name));
        text.extend(control.poll_final().then_some(" P/F"));
        text.extend(control.received().map(|number| format!(" R{number}")));
        text.extend(control.sent().map(|number| format!(" S{number}")));
        if let Some(pid) = frame.pid {
            text += &format!(" pid={pid:02X} Len={}", frame.info().len());
        }
        let seconds = time.elapsed().as_secs();
        let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
        text += &format!(" >[{hour:02}:{minute:02}:{second:02}]\r");
        let mut data = text.into_bytes();
        if frame.pid.is_some() {
            data.extend(frame.info());
            data.push(b'\r');
        }
        data.push(0);
        Self {
            pid: frame.pid.unwrap_or(0),
            ..Self::between(kind, frame.source(), frame.destination(), data)
        }
    }
}
