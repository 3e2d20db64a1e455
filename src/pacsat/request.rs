//! What a ground station asks for.

use std::ops::Range;

use super::wire::{Reader, numbers};
use super::{BLOCK, FileId, PID_DIRECTORY, PID_FILE};
use crate::ax25::{Call, Frame};

const START: u32 = 0x10;
const STOP: u32 = 0x11;
const HOLE_LIST: u32 = 0x12;
/// The most holes in one frame, and the most bytes in one hole of a file.
const MAX_FILE_HOLES: usize = 45;
pub const MAX_DIRECTORY_HOLES: usize = 29;
const MAX_HOLE: u64 = 0xffff;

/// A request for broadcasts.
#[derive(Debug, Clone, PartialEq)]
pub enum Request {
    Start(FileId),
    Stop(FileId),
    Holes(FileId, Vec<Range<u64>>),
    /// Asks for the directory entries in these spans of upload time. On the air their ends are inclusive.
    Directory(Vec<Range<u64>>),
}

impl Request {
    /// Parses a frame. Returns `None` if it is not a request.
    pub fn read(frame: &Frame) -> Option<Self> {
        let mut fields = Reader(frame.info());
        let flags = fields.number(1).filter(|_| frame.is_ui())?;
        let id = if frame.pid? == PID_FILE {
            Some(FileId(fields.number(4)?))
        } else {
            None
        };
        fields.number(2)?;
        let mut pair = |first, second| {
            Some((
                u64::from(fields.number(first)?),
                u64::from(fields.number(second)?),
            ))
        };
        match (flags, id) {
            (START, None) if frame.pid == Some(PID_DIRECTORY) => Some(Self::Directory(
                std::iter::from_fn(|| pair(4, 4))
                    .map(|(from, to)| from..to + 1)
                    .collect(),
            )),
            (START, Some(id)) => Some(Self::Start(id)),
            (STOP, Some(id)) => Some(Self::Stop(id)),
            (HOLE_LIST, Some(id)) => Some(Self::Holes(
                id,
                std::iter::from_fn(|| pair(3, 2))
                    .map(|(from, length)| from..from + length)
                    .collect(),
            )),
            _ => None,
        }
    }

    /// Encodes the request in as many frames as its holes need.
    pub fn to_frames(&self, from: Call, satellite: Call) -> Vec<Frame> {
        let frame = |pid, opening: &[(u32, usize)], holes: &[[(u32, usize); 2]]| {
            let info = numbers(&[opening, &[(BLOCK as u32, 2)], holes.as_flattened()].concat());
            Frame {
                pid: Some(pid),
                ..Frame::ui(from, satellite, &[], info)
            }
        };
        match self {
            Self::Start(id) => vec![frame(PID_FILE, &[(START, 1), (id.0, 4)], &[])],
            Self::Stop(id) => vec![frame(PID_FILE, &[(STOP, 1), (id.0, 4)], &[])],
            Self::Holes(id, holes) => {
                let parts = |hole: &Range<u64>| {
                    let end = hole.end;
                    hole.clone()
                        .step_by(MAX_HOLE as usize)
                        .map(move |from| [(from as u32, 3), (MAX_HOLE.min(end - from) as u32, 2)])
                };
                let holes: Vec<_> = holes.iter().flat_map(parts).collect();
                holes
                    .chunks(MAX_FILE_HOLES)
                    .map(|holes| frame(PID_FILE, &[(HOLE_LIST, 1), (id.0, 4)], holes))
                    .collect()
            }
            Self::Directory(holes) => {
                let holes: Vec<_> = holes
                    .iter()
                    .map(|hole| [(hole.start as u32, 4), ((hole.end - 1) as u32, 4)])
                    .collect();
                holes
                    .chunks(MAX_DIRECTORY_HOLES)
                    .map(|holes| frame(PID_DIRECTORY, &[(START, 1)], holes))
                    .collect()
            }
        }
    }
}
