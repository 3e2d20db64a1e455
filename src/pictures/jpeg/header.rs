//! The segments of a JPEG file.

use super::START;
use super::huffman::{Table, Tables};
use crate::util::number::big_endian;

const BASELINE: u8 = 0xc0;
const EXTENDED: u8 = 0xc1;
const PROGRESSIVE: u8 = 0xc2;
const HUFFMAN: u8 = 0xc4;
const END: u8 = 0xd9;
const SCAN: u8 = 0xda;
const QUANTISERS: u8 = 0xdb;
const RESTARTS: u8 = 0xdd;

/// Brightness, or one of the two colours.
#[derive(Debug, Clone, PartialEq)]
pub struct Component {
    /// Its blocks in one MCU, which is the smallest unit that has all components.
    pub across: usize,
    pub down: usize,
    /// In zigzag order.
    pub quantisers: [u16; 64],
}

/// How a picture is cut into blocks.
#[derive(Debug, Clone, PartialEq)]
pub struct Layout {
    pub width: u16,
    pub height: u16,
    pub components: Vec<Component>,
}

impl Layout {
    /// How many MCUs the picture has.
    pub fn mcus(&self) -> usize {
        let most = |count: fn(&Component) -> usize| {
            8 * self.components.iter().map(count).max().unwrap_or(1)
        };
        usize::from(self.width).div_ceil(most(|part| part.across))
            * usize::from(self.height).div_ceil(most(|part| part.down))
    }

    /// The component of each block of an MCU.
    pub fn mcu(&self) -> Vec<usize> {
        let blocks = |(number, part): (usize, &Component)| {
            std::iter::repeat_n(number, part.across * part.down)
        };
        self.components
            .iter()
            .enumerate()
            .flat_map(blocks)
            .collect()
    }
}

/// All that comes before the first scan.
pub struct Header {
    pub layout: Layout,
    /// Each component's codes, or why the scan cannot be read block by block.
    pub tables: Result<Vec<Tables>, &'static str>,
    /// The MCUs between restart markers, or 0.
    pub restart_interval: usize,
    /// Where the scan's data begins.
    pub length: usize,
}

/// A marker with its segment.
struct Segment<'a> {
    marker: u8,
    body: &'a [u8],
    end: usize,
}

/// The segment that begins here, after any filling.
fn segment_at(file: &[u8], place: usize) -> Option<Segment<'_>> {
    let filling = file
        .get(place..)?
        .iter()
        .position(|&byte| byte != 0xff)
        .filter(|&count| count > 0)?;
    let (marker, first) = (file[place + filling], place + filling + 1);
    if marker == END {
        return Some(Segment {
            marker,
            body: &[],
            end: first,
        });
    }
    let end = first + usize::from(u16::from_be_bytes(*file[first..].first_chunk()?));
    Some(Segment {
        marker,
        body: file.get(first + 2..end)?,
        end,
    })
}

/// Where the data of a scan ends: at the first marker that is not a restart.
pub(super) fn end_of_scan(file: &[u8], start: usize) -> Option<usize> {
    let is_marker = |pair: &[u8]| pair[0] == 0xff && !matches!(pair[1], 0 | 0xd0..=0xd7 | 0xff);
    Some(start + file[start..].windows(2).position(is_marker)?)
}

/// The length of the picture with which these bytes begin. If it is cut short, the error is the length of the part
/// that does not end in the middle of a segment.
pub fn end_of_picture(file: &[u8]) -> Result<usize, usize> {
    let mut place = START.len();
    loop {
        let segment = segment_at(file, place).ok_or(place)?;
        place = match segment.marker {
            END => return Ok(segment.end),
            SCAN => end_of_scan(file, segment.end)
                .ok_or(file.len() - usize::from(file.ends_with(&[0xff])))?,
            _ => segment.end,
        };
    }
}

/// The tables that the segments have given so far, by their numbers.
struct Definitions {
    quantisers: [Option<[u16; 64]>; 4],
    /// For DC and for AC.
    codes: [[Option<Table>; 4]; 2],
}

impl Definitions {
    /// Cameras that make Motion JPEG leave out the standard codes.
    fn new() -> Self {
        let standard = |table: fn(&Tables) -> &Table| {
            std::array::from_fn(|number| {
                (number < 2).then(|| table(Tables::standard(number)).clone())
            })
        };
        Self {
            quantisers: [None; 4],
            codes: [standard(|tables| &tables.dc), standard(|tables| &tables.ac)],
        }
    }

    fn read_quantisers(&mut self, mut body: &[u8]) -> Option<()> {
        while let Some((&kind, rest)) = body.split_first() {
            let size = if kind >> 4 == 0 { 1 } else { 2 };
            let (values, rest) = rest.split_at_checked(64 * size)?;
            let value = |place: usize| big_endian(&values[place * size..][..size]) as u16;
            *self.quantisers.get_mut(usize::from(kind & 15))? = Some(std::array::from_fn(value));
            body = rest;
        }
        Some(())
    }

    fn read_codes(&mut self, mut body: &[u8]) -> Option<()> {
        while let Some((&kind, rest)) = body.split_first() {
            let (counts, rest) = rest.split_first_chunk::<16>()?;
            let (symbols, rest) =
                rest.split_at_checked(counts.iter().map(|&count| usize::from(count)).sum())?;
            let slot = self
                .codes
                .get_mut(usize::from(kind >> 4))?
                .get_mut(usize::from(kind & 15))?;
            *slot = Some(Table::new(*counts, symbols.to_vec()));
            body = rest;
        }
        Some(())
    }

    fn layout(&self, frame: &[u8]) -> Option<Layout> {
        let (&[_, height_high, height_low, width_high, width_low, count], rest) =
            frame.split_first_chunk()?;
        let component = |&[_, sampling, table]: &[u8; 3]| {
            // One component alone has one block in each MCU, whatever it says.
            let [across, down] = if count == 1 {
                [1, 1]
            } else {
                [sampling >> 4, sampling & 15].map(usize::from)
            };
            let quantisers = (*self.quantisers.get(usize::from(table))?)?;
            ((1..=4).contains(&across) && (1..=4).contains(&down)).then_some(Component {
                across,
                down,
                quantisers,
            })
        };
        let layout = Layout {
            width: u16::from_be_bytes([width_high, width_low]),
            height: u16::from_be_bytes([height_high, height_low]),
            components: rest
                .as_chunks()
                .0
                .get(..count.into())?
                .iter()
                .map(component)
                .collect::<Option<_>>()?,
        };
        ((1..=4).contains(&count) && layout.mcus() > 0).then_some(layout)
    }

    fn tables(&self, frame: &Segment, scan: &[u8]) -> Result<Vec<Tables>, &'static str> {
        let names: Vec<u8> = frame.body[6..].iter().step_by(3).copied().collect();
        let selectors = scan
            .get(1..)
            .and_then(|rest| rest.as_chunks::<2>().0.get(..names.len()));
        let tables = |&[_, numbers]: &[u8; 2]| {
            let table =
                |class: usize, number: u8| self.codes[class].get(usize::from(number))?.clone();
            Some(Tables {
                dc: table(0, numbers >> 4)?,
                ac: table(1, numbers & 15)?,
            })
        };
        match frame.marker {
            PROGRESSIVE => Err("it is progressive"),
            BASELINE | EXTENDED if frame.body[0] != 8 => Err("its samples have more than 8 bits"),
            BASELINE | EXTENDED if names.len() == 2 || names.len() == 4 || names == b"RGB" => {
                Err("its colours are neither YCbCr nor grey")
            }
            BASELINE | EXTENDED if scan.first() != frame.body.get(5) => {
                Err("its colours are in separate scans")
            }
            BASELINE | EXTENDED => selectors
                .and_then(|selectors| selectors.iter().map(tables).collect())
                .ok_or("a Huffman table is missing"),
            _ => Err("it is lossless or uses arithmetic coding"),
        }
    }
}

impl Header {
    /// `None` if the file does not begin with a whole, valid header.
    pub fn read(file: &[u8]) -> Option<Self> {
        let mut definitions = Definitions::new();
        let mut frame = None;
        let mut restart_interval = 0;
        let mut place = file.starts_with(&START).then_some(START.len())?;
        loop {
            let segment = segment_at(file, place)?;
            place = segment.end;
            match segment.marker {
                END => return None,
                QUANTISERS => definitions.read_quantisers(segment.body)?,
                HUFFMAN => definitions.read_codes(segment.body)?,
                RESTARTS => {
                    restart_interval = u16::from_be_bytes(*segment.body.first_chunk()?).into()
                }
                0xc0..=0xcb | 0xcd..=0xcf => frame = Some(segment),
                SCAN => {
                    let frame = frame?;
                    return Some(Self {
                        layout: definitions.layout(frame.body)?,
                        tables: definitions.tables(&frame, segment.body),
                        restart_interval,
                        length: segment.end,
                    });
                }
                _ => {}
            }
        }
    }
}
