//! What the satellite sends.

use crc::{CRC_16_XMODEM, Crc};

use super::ftl0::bbs_of;
use super::wire::{Reader, numbers};
use super::{FileId, PID_DIRECTORY, PID_FILE};
use crate::ax25::{Call, Frame};

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);
const EVERYONE: &str = "QST-1";

const HAS_LENGTH: u32 = 0x01;
const BYTE_OFFSET: u32 = 0x02;
const LAST: u32 = 0x20;
const NEWEST: u32 = 0x40;

/// Part of a file. The offset counts from the start of the file's header.
#[derive(Debug, Clone, PartialEq)]
pub struct FilePiece {
    pub id: FileId,
    pub kind: u8,
    pub offset: u32,
    pub is_last: bool,
    pub data: Vec<u8>,
}

/// Part of a file's header. No other file was uploaded from `t_old` to `t_new`.
#[derive(Debug, Clone, PartialEq)]
pub struct DirectoryPiece {
    pub id: FileId,
    pub offset: u32,
    pub t_old: u32,
    pub t_new: u32,
    pub is_last: bool,
    pub is_newest: bool,
    pub data: Vec<u8>,
}

/// A piece of a file or of the directory, sent to all stations.
#[derive(Debug, Clone, PartialEq)]
pub enum Broadcast {
    File(FilePiece),
    Directory(DirectoryPiece),
}

impl Broadcast {
    /// Parses a broadcast. Returns `None` if the CRC is wrong or the fields are truncated.
    pub fn read(pid: u8, info: &[u8]) -> Option<Self> {
        let (body, check) = info.split_last_chunk()?;
        if CRC.checksum(body) != u16::from_be_bytes(*check) {
            return None;
        }
        let mut fields = Reader(body);
        let flags = fields.number(1)?;
        let id = FileId(fields.number(4)?);
        let is_last = flags & LAST != 0;
        if pid == PID_DIRECTORY {
            let offset = fields.number(4)?;
            let t_old = fields.number(4)?;
            let t_new = fields.number(4)?;
            return Some(Self::Directory(DirectoryPiece {
                id,
                offset,
                t_old,
                t_new,
                is_last,
                is_newest: flags & NEWEST != 0,
                data: fields.0.to_vec(),
            }));
        }
        let kind = fields.number(1)? as u8;
        let offset = fields.number(3)?;
        let length = if flags & HAS_LENGTH != 0 {
            fields.number(2)?.div_ceil(8) as usize
        } else {
            fields.0.len()
        };
        Some(Self::File(FilePiece {
            id,
            kind,
            offset,
            is_last,
            data: fields.bytes(length)?.to_vec(),
        }))
    }

    /// Encodes the broadcast as a record of the store's journal.
    pub fn to_record(&self) -> Vec<u8> {
        let (pid, info) = self.to_bytes();
        [&[pid][..], &(info.len() as u16).to_le_bytes(), &info].concat()
    }

    /// Encodes the broadcast as a PID and an info field.
    pub fn to_bytes(&self) -> (u8, Vec<u8>) {
        let flag = |set: bool, bit: u32| if set { bit } else { 0 };
        let (pid, mut info, data) = match self {
            Self::File(piece) => {
                let flags = BYTE_OFFSET | flag(piece.is_last, LAST);
                let kind = piece.kind.into();
                let fields = [(flags, 1), (piece.id.0, 4), (kind, 1), (piece.offset, 3)];
                (PID_FILE, numbers(&fields), &piece.data)
            }
            Self::Directory(piece) => {
                let flags = flag(piece.is_last, LAST) | flag(piece.is_newest, NEWEST);
                let mut fields = numbers(&[(flags, 1), (piece.id.0, 4), (piece.offset, 4)]);
                fields.extend(numbers(&[(piece.t_old, 4), (piece.t_new, 4)]));
                (PID_DIRECTORY, fields, &piece.data)
            }
        };
        info.extend(data);
        info.extend(CRC.checksum(&info).to_be_bytes());
        (pid, info)
    }
}

/// Whether the satellite takes requests.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum QueueState {
    Open,
    Full,
    Shut,
}

const QUEUE_STATES: [(QueueState, &str); 3] = [
    (QueueState::Open, "PBLIST"),
    (QueueState::Full, "PBFULL"),
    (QueueState::Shut, "PBSHUT"),
];

/// Any UI frame of the broadcast protocol that the satellite sends.
#[derive(Debug, Clone, PartialEq)]
pub enum Downlink {
    Broadcast(Broadcast),
    /// A broadcast whose own CRC is wrong, which a serial line can cause after the FCS was checked.
    Damaged,
    /// The stations being served, with `/D` after those that asked for the directory.
    Queue(QueueState, Vec<String>),
    /// `OK`, or `NO` with an error's number.
    Reply(Call, Result<(), i32>),
    Uplink(String),
}

impl Downlink {
    /// Parses a frame. Returns `None` if it is not part of the protocol.
    pub fn read(frame: &Frame) -> Option<Self> {
        let to = frame.destination().to_uppercase();
        let pid = frame.pid.filter(|_| frame.is_ui())?;
        if to.as_str() == EVERYONE && [PID_FILE, PID_DIRECTORY].contains(&pid) {
            return Some(Broadcast::read(pid, frame.info()).map_or(Self::Damaged, Self::Broadcast));
        }
        let text = String::from_utf8_lossy(frame.info());
        // pi_pacsat ends its texts with a NUL.
        let words: Vec<&str> = text.trim_end_matches('\0').split_whitespace().collect();
        if let Some(&(state, _)) = QUEUE_STATES.iter().find(|entry| entry.1 == to.base()) {
            let stations = words
                .iter()
                .skip(1)
                .filter(|word| state != QueueState::Shut && !word.starts_with("Empty"));
            let stations = stations.map(ToString::to_string).collect();
            return Some(Self::Queue(state, stations));
        }
        match (pid, &words[..]) {
            _ if to.base() == "BBSTAT" => Some(Self::Uplink(words.join(" "))),
            (PID_FILE, ["OK", _]) => Some(Self::Reply(to, Ok(()))),
            (PID_FILE, ["NO", number, _]) => Some(Self::Reply(to, Err(number.parse().ok()?))),
            _ => None,
        }
    }

    /// Builds the frame. Returns `None` for `Damaged`, which is never sent.
    pub fn to_frame(&self, satellite: Call) -> Option<Frame> {
        let frame = |to: Call, pid, info: Vec<u8>| {
            Some(Frame {
                pid: Some(pid),
                ..Frame::ui(satellite, to, &[], info)
            })
        };
        match self {
            Self::Broadcast(broadcast) => {
                let (pid, info) = broadcast.to_bytes();
                frame(Call::known(EVERYONE), pid, info)
            }
            Self::Queue(state, stations) => {
                let list = if stations.is_empty() {
                    "Empty.".to_owned()
                } else {
                    stations.join(" ")
                };
                let to = Call::known(QUEUE_STATES[*state as usize].1);
                Some(Frame::ui(satellite, to, &[], format!("PB: {list}\r")))
            }
            Self::Reply(to, Ok(())) => frame(*to, PID_FILE, format!("OK {to}\r").into()),
            Self::Reply(to, Err(number)) => {
                frame(*to, PID_FILE, format!("NO {number} {to}\r").into())
            }
            Self::Uplink(text) => {
                let to = Call::known("BBSTAT");
                Some(Frame::ui(bbs_of(satellite), to, &[], text.as_str()))
            }
            Self::Damaged => None,
        }
    }
}
