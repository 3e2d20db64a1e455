//! Pictures from frames: JPEG files in chunks, and SSDV. Nothing here opens a file.

mod chunked;
mod chunks;
mod jpeg;
mod sorter;
pub mod ssdv;

use std::collections::BTreeMap;

pub use sorter::{Set, Sorter};

/// Pieces that agree with each other, by their places.
pub type Pieces = BTreeMap<u64, Vec<u8>>;

/// Pieces that can belong to the same picture: those of one satellite and one file number.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Series {
    /// What its files are called. It has only letters, digits and hyphens.
    pub name: String,
    kind: PieceKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PieceKind {
    /// Bytes of a file, by their offset.
    FileChunk,
    /// Bytes of a satellite's memory, by their address. A picture may begin at any of them.
    MemoryChunk,
    /// SSDV packets, by their number.
    Ssdv,
}

/// What one frame holds of a picture.
#[derive(Debug, Clone, PartialEq)]
pub struct Piece {
    pub place: u64,
    pub bytes: Vec<u8>,
}

impl Series {
    /// The parts of the name come from the air, so all but their letters and digits are left out.
    fn new(kind: PieceKind, parts: &[String]) -> Self {
        let plain = |part: &String| {
            part.chars()
                .filter(char::is_ascii_alphanumeric)
                .collect::<String>()
        };
        let parts: Vec<String> = parts
            .iter()
            .map(plain)
            .filter(|part| !part.is_empty())
            .collect();
        Self {
            name: parts.join("-"),
            kind,
        }
    }
}

/// The pieces of pictures in a frame.
pub fn pieces_in(frame: &[u8]) -> Vec<(Series, Piece)> {
    ssdv::piece_in(frame).map_or_else(|| chunks::pieces_in(frame), |piece| vec![piece])
}

/// A picture, as far as it has been received.
#[derive(Debug, Clone, PartialEq)]
pub struct Picture {
    /// The place of its first piece.
    pub(crate) start: u64,
    pub(crate) jpeg: Vec<u8>,
    pub(crate) width: u16,
    pub(crate) height: u16,
    pub(crate) share: f32,
    pub(crate) is_complete: bool,
}

impl Picture {
    /// A JPEG file that ordinary viewers open. What has not been received is grey.
    pub fn jpeg(&self) -> &[u8] {
        &self.jpeg
    }

    /// Its width and height in pixels.
    pub fn size(&self) -> (u16, u16) {
        (self.width, self.height)
    }

    /// Whether all of it has been received.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// Puts pictures together from frames, which may come in any order and more than once. It knows the chunked JPEG of
/// GEOSCAN and USP, and SSDV. It keeps all pieces of pictures until it is dropped.
///
/// ```
/// use sattnc::PictureAssembler;
///
/// // The one SSDV packet of a grey picture of 16 by 16 pixels, as JY1SAT would send it.
/// let mut packet = vec![0x55, 0x68, 7, 0, 0, 1, 1, 0x04, 0, 0, 0, 0x28, 0xa2, 0x8a, 0x00];
/// packet.resize(200, 0xff);
///
/// let mut assembler = PictureAssembler::new();
/// assert!(assembler.push(&packet));
/// assert!(!assembler.push(b"any other frame"));
///
/// let picture = assembler.pictures().remove(0);
/// assert!(picture.is_complete() && picture.size() == (16, 16));
/// assert!(picture.jpeg().starts_with(&[0xff, 0xd8]));
/// ```
#[derive(Default)]
pub struct PictureAssembler(BTreeMap<Series, Sorter>);

impl PictureAssembler {
    /// One that has no pieces yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes a frame without its FCS, and returns whether it has kept a piece of a picture from it.
    pub fn push(&mut self, frame: &[u8]) -> bool {
        let mut has_kept = false;
        for (series, piece) in pieces_in(frame) {
            let sorter = self
                .0
                .entry(series.clone())
                .or_insert_with(|| Sorter::new(&series, Vec::new()));
            has_kept |= sorter.add(piece, None).is_ok();
        }
        has_kept
    }

    /// Says that the frames from here on are of another pass or log. That helps to keep two pictures apart that have
    /// the same number.
    pub fn end_pass(&mut self) {
        self.0.values_mut().for_each(Sorter::end_pass);
    }

    /// All the pictures that can be shown so far.
    pub fn pictures(&self) -> Vec<Picture> {
        let of_series = |sorter: &Sorter| {
            let sets = sorter.sets();
            sets.iter()
                .flat_map(|set| sorter.pictures_in(&set.pieces))
                .collect::<Vec<_>>()
        };
        self.0.values().flat_map(of_series).collect()
    }
}
