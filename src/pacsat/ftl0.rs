//! FTL0, the protocol that uploads a file over a connection. Each packet has a length, a type and a body.

use std::fmt;

use super::FileId;
use super::wire::{Reader, numbers};
use crate::ax25::Call;

/// The uplink's BBS has this SSID.
pub const BBS_SSID: u8 = 12;
/// The number of bytes in a packet before its body.
pub const OVERHEAD: usize = 2;
/// The flag in a login packet that says files must have headers.
const NEEDS_HEADERS: u32 = 4;

/// The call sign that accepts a satellite's uploads.
pub fn bbs_of(satellite: Call) -> Call {
    satellite.with_ssid(BBS_SSID)
}

/// Why a server refuses an upload.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Refusal(pub u8);

impl Refusal {
    /// The errors that we send or act on. `CAUSES` has the text for every error.
    pub const MALFORMED: Self = Self(1);
    pub const BAD_RESUME: Self = Self(2);
    pub const FILE_SYSTEM: Self = Self(3);
    pub const UNKNOWN_NUMBER: Self = Self(4);
    pub const LOCKED: Self = Self(9);
    pub const PARTIAL: Self = Self(11);
    pub const COMPLETE: Self = Self(12);
    pub const NO_ROOM: Self = Self(13);
    pub const BAD_HEADER: Self = Self(14);
    pub const HEADER_SUM: Self = Self(15);
    pub const BODY_SUM: Self = Self(16);
}

const CAUSES: [&str; 16] = [
    "the command was malformed",
    "the upload cannot be resumed",
    "the satellite's file system failed",
    "the file's number is not known",
    "the selection is empty",
    "the header lacks an item",
    "the file has no header",
    "the selection was malformed",
    "the file is locked",
    "the destination is not known",
    "only part of the file came",
    "the file is complete already",
    "there is no room",
    "the header is not valid",
    "the header's checksum is wrong",
    "the body's checksum is wrong",
];

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let cause = CAUSES.get(usize::from(self.0).wrapping_sub(1));
        let cause = cause.unwrap_or(&"no reason is known");
        write!(f, "{cause} (error {})", self.0)
    }
}

/// The packets of an upload.
#[derive(Debug, Clone, PartialEq)]
pub enum Ftl0Packet {
    Data(Vec<u8>),
    DataEnd,
    /// The server's greeting, with the satellite's Unix time.
    Login(u32),
    /// A request to upload. The id is 0 for a new file. The length includes the header.
    Upload {
        id: FileId,
        length: u32,
    },
    Go {
        id: FileId,
        offset: u32,
    },
    /// The command is refused.
    Error(Refusal),
    Ack,
    /// The data is refused.
    Nak(Refusal),
    /// A packet whose type is not used in uploads, or that is too short for its type.
    Other,
}

impl Ftl0Packet {
    /// Removes the first packet from `received` and returns it, if it is complete. A packet may span frames.
    pub fn take(received: &mut Vec<u8>) -> Option<Self> {
        let &[low, high] = received.first_chunk()?;
        let end = OVERHEAD + (usize::from(high >> 5) << 8 | usize::from(low));
        let packet = Self::read(high & 0x1f, received.get(OVERHEAD..end)?);
        received.drain(..end);
        Some(packet.unwrap_or(Self::Other))
    }

    /// Parses a packet's body. Extra bytes at the end are ignored, because pi_pacsat pads its login.
    fn read(kind: u8, body: &[u8]) -> Option<Self> {
        let mut fields = Reader(body);
        Some(match kind {
            0 => Self::Data(body.to_vec()),
            1 => Self::DataEnd,
            2 => Self::Login(fields.number(4)?),
            3 => Self::Upload {
                id: FileId(fields.number(4)?),
                length: fields.number(4)?,
            },
            4 => Self::Go {
                id: FileId(fields.number(4)?),
                offset: fields.number(4)?,
            },
            5 => Self::Error(Refusal(*body.first()?)),
            6 => Self::Ack,
            7 => Self::Nak(Refusal(*body.first()?)),
            _ => return None,
        })
    }

    /// Encodes the packet for sending.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (kind, body) = match *self {
            Self::Data(ref data) => (0, data.clone()),
            Self::DataEnd => (1, Vec::new()),
            Self::Login(time) => (2, numbers(&[(time, 4), (NEEDS_HEADERS, 1)])),
            Self::Upload { id, length } => (3, numbers(&[(id.0, 4), (length, 4)])),
            Self::Go { id, offset } => (4, numbers(&[(id.0, 4), (offset, 4)])),
            Self::Error(refusal) => (5, vec![refusal.0]),
            Self::Ack => (6, Vec::new()),
            Self::Nak(refusal) => (7, vec![refusal.0]),
            Self::Other => return Vec::new(),
        };
        let header = [body.len() as u8, ((body.len() >> 8) as u8) << 5 | kind];
        [&header, &body[..]].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn falconsat_3s_packets_read_from_a_stream_however_it_is_cut() {
        let stream = b"\x05\x02\x56\x62\x9e\x5a\x04\x08\x04\xdf\x01\0\0\0\0\0\0\x01\x05\x0c\0\x06";
        let expected = [
            Ftl0Packet::Login(0x5a9e_6256),
            Ftl0Packet::Go {
                id: FileId(0x1df),
                offset: 0,
            },
            Ftl0Packet::Error(Refusal::COMPLETE),
            Ftl0Packet::Ack,
        ];
        let mut received = Vec::new();
        let packets = stream.iter().filter_map(|&byte| {
            received.push(byte);
            Ftl0Packet::take(&mut received)
        });
        assert_eq!(packets.collect::<Vec<_>>(), expected);
        assert_eq!(expected.map(|packet| packet.to_bytes()).concat(), stream);
    }

    #[test]
    fn a_length_has_eleven_bits() {
        let mut bytes = Ftl0Packet::Data(vec![7; 0x7fe]).to_bytes();
        assert_eq!(bytes[..3], [0xfe, 0xe0, 7]);
        assert_eq!(
            Ftl0Packet::take(&mut bytes),
            Some(Ftl0Packet::Data(vec![7; 0x7fe]))
        );
    }
}
