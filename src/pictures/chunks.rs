//! The satellites that send a JPEG file in chunks, as a table. Another satellite is one more row.

use std::ops::{Range, RangeInclusive};

use crc::{CRC_16_CMS, Crc};

use super::{Piece, PieceKind, Series};
use crate::ax25::Frame;
use crate::util::number::little_endian;

/// The bytes of an AX.25 header with no digipeater.
const AX25_HEADER: usize = 16;
/// A USP message begins with its type, sender, receiver and size, of two bytes each.
const USP_HEADER: usize = 8;

static RADIO_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_CMS);

/// What the places in a row are counted from.
#[derive(PartialEq)]
enum Container {
    Frame,
    /// The info field of an AX.25 frame. The sender's call sign becomes part of the name.
    Info,
    /// Each message of SPUTNIX's protocol in such a field.
    UspMessage,
}

/// Bytes that a picture frame has at a place, where the mask has ones. An empty mask takes all bits.
struct Marker {
    place: usize,
    bytes: &'static [u8],
    mask: &'static [u8],
}

const fn marker(place: usize, bytes: &'static [u8]) -> Marker {
    Marker {
        place,
        bytes,
        mask: &[],
    }
}

/// Where a chunk's data ends.
enum DataEnd {
    WithContainer,
    At(usize),
    /// At the value of the byte in this place, plus this many.
    Counted {
        place: usize,
        add: usize,
    },
}

/// One form of picture frame. All numbers have their low byte first.
struct Row {
    name: &'static str,
    container: Container,
    sizes: RangeInclusive<usize>,
    markers: &'static [Marker],
    /// The fields that tell satellites and files apart.
    numbers: &'static [Range<usize>],
    kind: PieceKind,
    place: Range<usize>,
    /// The bytes in one unit of the place. It is negative if places count down.
    unit: i64,
    data: usize,
    end: DataEnd,
}

/// The first byte of a frame of GEOSCAN's older satellites, which is a small number.
const OLDER_GEOSCAN: Marker = Marker {
    place: 0,
    bytes: &[0],
    mask: &[0xfc],
};

/// One of their types of picture frame.
const fn geoscan_64(markers: &'static [Marker]) -> Row {
    Row {
        name: "geoscan",
        container: Container::Frame,
        sizes: 64..=64,
        markers,
        numbers: &[Range { start: 0, end: 1 }],
        kind: PieceKind::MemoryChunk,
        place: 5..8,
        unit: 1,
        data: 8,
        end: DataEnd::Counted { place: 2, add: 2 },
    }
}

static ROWS: [Row; 10] = [
    // The frame that starts a transfer counts only if it starts a JPEG file.
    geoscan_64(&[
        OLDER_GEOSCAN,
        marker(3, &[0x01, 0x09]),
        marker(8, &[0xff, 0xd8]),
    ]),
    geoscan_64(&[OLDER_GEOSCAN, marker(3, &[0x05, 0x09])]),
    geoscan_64(&[OLDER_GEOSCAN, marker(3, &[0x20, 0x09])]),
    geoscan_64(&[OLDER_GEOSCAN, marker(3, &[0x20, 0x98])]),
    geoscan_64(&[OLDER_GEOSCAN, marker(3, &[0x1c, 0x41])]),
    geoscan_64(&[OLDER_GEOSCAN, marker(3, &[0x50, 0x41])]),
    Row {
        name: "geoscan",
        container: Container::Frame,
        sizes: 72..=72,
        markers: &[marker(5, b"1oko")],
        numbers: &[0..1, 13..15],
        kind: PieceKind::FileChunk,
        place: 9..13,
        unit: 1,
        data: 15,
        end: DataEnd::Counted { place: 2, add: 2 },
    },
    Row {
        name: "usp",
        container: Container::UspMessage,
        sizes: 14..=2048,
        markers: &[marker(0, &[0x24, 0x0c])],
        numbers: &[Range { start: 8, end: 9 }],
        kind: PieceKind::FileChunk,
        place: 9..13,
        unit: 1,
        data: 13,
        end: DataEnd::WithContainer,
    },
    // BY70-1 and LilacSat-1: the packets of their KISS transport that go to CSP address 6.
    Row {
        name: "by70",
        container: Container::Frame,
        sizes: 87..=87,
        markers: &[Marker {
            place: 0,
            bytes: &[0xb8, 0x60],
            mask: &[0xff, 0xf0],
        }],
        numbers: &[Range { start: 4, end: 8 }],
        kind: PieceKind::FileChunk,
        place: 12..15,
        unit: 1,
        data: 15,
        end: DataEnd::At(79),
    },
    Row {
        name: "sharjahsat",
        container: Container::Info,
        sizes: 11..=256,
        markers: &[marker(0, b"ESERA")],
        numbers: &[],
        kind: PieceKind::MemoryChunk,
        place: 6..10,
        unit: -246,
        data: 10,
        end: DataEnd::WithContainer,
    },
];

impl Marker {
    fn is_in(&self, bytes: &[u8]) -> bool {
        let matches = |(index, wanted): (usize, &u8)| {
            let mask = self.mask.get(index).unwrap_or(&0xff);
            bytes
                .get(self.place + index)
                .is_some_and(|byte| byte & mask == *wanted)
        };
        self.bytes.iter().enumerate().all(matches)
    }
}

impl Row {
    fn containers_in<'a>(&self, frame: &'a [u8]) -> Vec<&'a [u8]> {
        let mut info = frame.get(AX25_HEADER..).unwrap_or_default();
        match self.container {
            Container::Frame => vec![frame],
            Container::Info => vec![info],
            Container::UspMessage => {
                let next = || {
                    info.split_off(
                        ..USP_HEADER
                            + little_endian(info.get(USP_HEADER - 2..USP_HEADER)?) as usize,
                    )
                };
                std::iter::from_fn(next).collect()
            }
        }
    }

    fn piece_in(&self, frame: &[u8], bytes: &[u8]) -> Option<(Series, Piece)> {
        if !self.sizes.contains(&bytes.len())
            || !self.markers.iter().all(|marker| marker.is_in(bytes))
        {
            return None;
        }
        let mut name = vec![self.name.to_owned()];
        if self.container != Container::Frame {
            name.extend(
                Frame::from_bytes(frame)?
                    .source()
                    .to_string()
                    .split('-')
                    .map(str::to_owned),
            );
        }
        name.extend(
            self.numbers
                .iter()
                .map(|field| little_endian(&bytes[field.clone()]).to_string()),
        );
        let end = match self.end {
            DataEnd::WithContainer => bytes.len(),
            DataEnd::At(end) => end,
            DataEnd::Counted { place, add } => usize::from(bytes[place]) + add,
        };
        let place = little_endian(&bytes[self.place.clone()]) as u32;
        let piece = Piece {
            place: u64::from(if self.unit < 0 { !place } else { place }) * self.unit.unsigned_abs(),
            bytes: bytes
                .get(self.data..end)
                .filter(|data| !data.is_empty())?
                .to_vec(),
        };
        Some((Series::new(self.kind, &name), piece))
    }
}

/// The chunks in a frame.
pub fn pieces_in(frame: &[u8]) -> Vec<(Series, Piece)> {
    // r2cloud stores GEOSCAN's frames with the CRC that the radio adds.
    let frame = match frame.len() {
        66 | 74 if RADIO_CRC.checksum(frame) == 0 => &frame[..frame.len() - 2],
        _ => frame,
    };
    let of_row = |row: &'static Row| {
        row.containers_in(frame)
            .into_iter()
            .filter_map(|bytes| row.piece_in(frame, bytes))
    };
    ROWS.iter().flat_map(of_row).collect()
}
