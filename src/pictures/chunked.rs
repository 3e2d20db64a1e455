//! Makes pictures of chunks. A JPEG cannot be read past a lost chunk, so a picture is shown up to its first gap.

use std::ops::Range;

use super::jpeg::{self, Header, Scan, Stop, Writer, end_of_picture};
use super::{Picture, PieceKind, Pieces};

/// The most bytes and pixels of a picture.
const MAX_FILE: u64 = 16 << 20;
const MAX_PIXELS: usize = 50_000_000;

/// The bytes from the start of a JPEG file up to the first gap.
struct Beginning {
    start: u64,
    bytes: Vec<u8>,
}

fn beginnings(set: &Pieces, kind: PieceKind) -> Vec<Beginning> {
    let mut found: Vec<Beginning> = Vec::new();
    let mut taken_to = 0;
    for (&start, first) in set {
        let may_begin = if kind == PieceKind::MemoryChunk {
            start >= taken_to
        } else {
            start == 0
        };
        if !may_begin || !first.starts_with(&jpeg::START) {
            continue;
        }
        let mut bytes = Vec::new();
        for (&place, piece) in set.range(start..start + MAX_FILE) {
            let Some(known) = (start + bytes.len() as u64).checked_sub(place) else {
                break;
            };
            bytes.extend(piece.iter().skip(known as usize));
        }
        let (Ok(length) | Err(length)) = end_of_picture(&bytes);
        taken_to = start + length as u64;
        found.push(Beginning { start, bytes });
    }
    found
}

/// The places of the JPEG headers, which all pictures from one camera have in common.
pub fn headers(set: &Pieces, kind: PieceKind) -> Vec<Range<u64>> {
    let places = |Beginning { start, bytes }| {
        let length = Header::read(&bytes).map_or(bytes.len(), |header| header.length);
        start..start + length as u64
    };
    beginnings(set, kind).into_iter().map(places).collect()
}

/// Whether each picture's data makes sense as far as it goes. Chunks of two pictures seldom do.
pub fn is_consistent(set: &Pieces, kind: PieceKind) -> bool {
    let is_damaged = |beginning: &Beginning| {
        Header::read(&beginning.bytes).is_some_and(|header| {
            Scan::of(&beginning.bytes, &header)
                .is_ok_and(|scan| scan.read(|_| {}).1 == Stop::Damaged)
        })
    };
    !beginnings(set, kind).iter().any(is_damaged)
}

/// The pictures whose header and some more has been received.
pub fn pictures(set: &Pieces, kind: PieceKind) -> Vec<Picture> {
    let picture = |Beginning { start, bytes }: Beginning| {
        let last = set
            .range(start..start + MAX_FILE)
            .next_back()
            .map_or(0, |(place, piece)| place - start + piece.len() as u64);
        picture(start, bytes, last)
    };
    beginnings(set, kind)
        .into_iter()
        .filter_map(picture)
        .collect()
}

/// `known_length` is how far the chunks that have been received reach.
fn picture(start: u64, mut file: Vec<u8>, known_length: u64) -> Option<Picture> {
    let header = Header::read(&file)?;
    let layout = &header.layout;
    if usize::from(layout.width) * usize::from(layout.height) > MAX_PIXELS {
        return None;
    }
    let made = |jpeg: Vec<u8>, share: f32, is_complete: bool| {
        Some(Picture {
            start,
            jpeg,
            width: layout.width,
            height: layout.height,
            share,
            is_complete,
        })
    };
    let end = end_of_picture(&file);
    let (Ok(length) | Err(length)) = end;
    file.truncate(length);
    let Ok(scan) = Scan::of(&file, &header) else {
        // Viewers show what there is of a progressive picture, if it ends properly.
        if end.is_err() {
            file.extend(jpeg::END);
        }
        let share = if end.is_ok() {
            1.0
        } else {
            length as f32 / known_length as f32
        };
        return made(file, share, end.is_ok()).filter(|_| length > header.length);
    };
    let mut writer = Writer::new(layout);
    match scan.read(|blocks| writer.push(blocks)) {
        (0, _) => None,
        (_, Stop::Whole) if end.is_ok() => made(file, 1.0, true),
        (count, stop) => made(
            writer.finish(),
            count as f32 / layout.mcus() as f32,
            stop == Stop::Whole,
        ),
    }
}
