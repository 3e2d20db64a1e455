//! As much of JPEG (ITU-T T.81) as is needed to move its blocks about. No pixel is ever computed.

mod header;
mod huffman;
mod scan;
mod writer;

pub use header::{Component, Header, Layout, end_of_picture};
pub use huffman::{BitReader, BitWriter, Block, Tables};
pub use scan::{Scan, Stop};
pub use writer::Writer;

pub const START: [u8; 2] = [0xff, 0xd8];
pub const END: [u8; 2] = [0xff, 0xd9];
