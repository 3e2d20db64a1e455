//! Makes a JPEG of SSDV packets.
//!
//! Each block is read and written again, because SSDV restarts the DC values in every packet.

use super::Format;
use crate::pictures::jpeg::{BitReader, Block, Layout, Tables, Writer};
use crate::pictures::{Picture, Pieces};

/// The bytes of a piece before its payload: the format, and where its first new MCU begins.
const PIECE_HEADER: usize = 6;

/// Where an MCU begins with its DC values at zero.
struct Restart {
    byte: usize,
    mcu: usize,
}

/// The payloads of packets that follow each other.
#[derive(Default)]
struct Stretch {
    bytes: Vec<u8>,
    restarts: Vec<Restart>,
}

/// The picture's format, which is that of its first packet. Packets of another format are of another picture.
fn format_of(set: &Pieces) -> Option<Format> {
    Some(Format::read(*set.values().next()?.first_chunk()?))
}

/// Whether two packets can be of one picture.
pub fn have_same_format(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len()
        && a.first_chunk().copied().map(Format::read) == b.first_chunk().copied().map(Format::read)
}

fn stretches(set: &Pieces) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    for (&number, piece) in set {
        let Some((&[_, _, _, offset, high, low], payload)) =
            piece.split_first_chunk::<PIECE_HEADER>()
        else {
            continue;
        };
        if number == 0 || !set.contains_key(&(number - 1)) {
            stretches.push(Stretch::default());
        }
        let Some(stretch) = stretches.last_mut() else {
            continue;
        };
        let mcu = u16::from_be_bytes([high, low]);
        if mcu != u16::MAX && usize::from(offset) < payload.len() {
            stretch.restarts.push(Restart {
                byte: stretch.bytes.len() + usize::from(offset),
                mcu: mcu.into(),
            });
        }
        stretch.bytes.extend(payload);
    }
    stretches
}

/// Gives each MCU to `take` with its number, in order. Returns whether every packet went on from the one before it.
fn read(set: &Pieces, layout: &Layout, mut take: impl FnMut(usize, &[Block])) -> bool {
    let components = layout.mcu();
    let mut is_consistent = true;
    let mut next = 0;
    for Stretch { bytes, restarts } in stretches(set) {
        for (index, restart) in restarts.iter().enumerate() {
            if restart.mcu < next {
                is_consistent = false;
                continue;
            }
            let later = restarts.get(index + 1);
            let data = &bytes[restart.byte..later.map_or(bytes.len(), |later| later.byte)];
            let end = later
                .map_or(usize::MAX, |later| later.mcu)
                .min(layout.mcus());
            let mut reader = BitReader::new(data);
            let mut dcs = [0; 3];
            next = restart.mcu;
            while next < end {
                let blocks = components
                    .iter()
                    .map(|&part| reader.block(Tables::standard(part), &mut dcs[part]));
                let Some(blocks) = blocks.collect::<Option<Vec<Block>>>() else {
                    break;
                };
                take(next, &blocks);
                next += 1;
            }
            is_consistent &= later.is_none()
                || end == layout.mcus()
                || next == end && reader.position.div_ceil(8) == data.len();
        }
    }
    is_consistent
}

/// Whether the packets fit together, as those of two pictures seldom do.
pub fn is_consistent(set: &Pieces) -> bool {
    format_of(set).is_none_or(|format| read(set, &format.layout(), |_, _| {}))
}

/// The picture, if any of it can be shown.
pub fn picture(set: &Pieces) -> Option<Picture> {
    let layout = format_of(set)?.layout();
    let mut writer = Writer::new(&layout);
    let mut count = 0;
    let is_consistent = read(set, &layout, |mcu, blocks| {
        writer.skip_to(mcu);
        writer.push(blocks);
        count += 1;
    });
    (count > 0).then(|| Picture {
        start: 0,
        jpeg: writer.finish(),
        width: layout.width,
        height: layout.height,
        share: count as f32 / layout.mcus() as f32,
        is_complete: count == layout.mcus() && is_consistent,
    })
}
