//! SSDV: a JPEG scan cut into packets, each of which says where a new MCU begins.
//! A lost packet costs only its own part.

mod decode;
mod encode;
mod packet;

pub(super) use decode::{have_same_format, is_consistent, picture};
pub use encode::{Settings, encode};
pub(super) use packet::piece_in;
pub use packet::{SIZE, STARTS, distance_to_next, size_of_first};

use super::jpeg::{Component, Layout};

/// The quantisers at quality 4, in zigzag order. Those of colour that are not listed are 100.
#[rustfmt::skip]
const BRIGHTNESS: [u8; 64] = [
    16, 12, 12, 14, 12, 10, 16, 14, 14, 14, 18, 18, 16, 20, 24, 40, 26, 24, 22, 22, 24, 50, 36, 38, 30, 40, 58, 52,
    62, 60, 58, 52, 56, 56, 64, 72, 92, 78, 64, 68, 88, 70, 56, 56, 80, 110, 82, 88, 96, 98, 104, 104, 104, 62, 78,
    114, 122, 112, 100, 120, 92, 102, 104, 100,
];
const COLOUR: [u8; 14] = [18, 18, 18, 22, 22, 22, 48, 26, 26, 48, 100, 66, 56, 66];
/// Each quality's scale of them, in per cent.
const SCALES: [u32; 8] = [5000, 357, 172, 116, 100, 58, 28, 0];
/// The blocks of brightness in an MCU, across and down.
const SAMPLINGS: [[usize; 2]; 4] = [[2, 2], [1, 2], [2, 1], [1, 1]];
/// Sizes are counted in this many pixels.
const SIZE_UNIT: u16 = 16;

/// The flag of a picture's last packet.
const LAST: u8 = 4;

/// What every packet says about its picture.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Format {
    /// In units of 16 pixels.
    width: u8,
    height: u8,
    quality: u8,
    /// A place in `SAMPLINGS`.
    sampling: u8,
}

impl Format {
    fn read([width, height, flags]: [u8; 3]) -> Self {
        Self {
            width,
            height,
            quality: flags >> 3 & 7 ^ 4,
            sampling: flags & 3,
        }
    }

    fn bytes(self, is_last: bool) -> [u8; 3] {
        [
            self.width,
            self.height,
            (self.quality ^ 4) << 3 | if is_last { LAST } else { 0 } | self.sampling,
        ]
    }

    fn layout(self) -> Layout {
        let component = |[across, down]: [usize; 2], bases: &[u8]| {
            let scaled = |place: usize| {
                let base = u32::from(*bases.get(place).unwrap_or(&100));
                ((base * SCALES[usize::from(self.quality)] + 50) / 100).clamp(1, 255) as u16
            };
            Component {
                across,
                down,
                quantisers: std::array::from_fn(scaled),
            }
        };
        let colour = component([1, 1], &COLOUR);
        Layout {
            width: u16::from(self.width) * SIZE_UNIT,
            height: u16::from(self.height) * SIZE_UNIT,
            components: vec![
                component(SAMPLINGS[usize::from(self.sampling)], &BRIGHTNESS),
                colour.clone(),
                colour,
            ],
        }
    }
}
