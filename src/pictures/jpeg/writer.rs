//! Writes a baseline JPEG file with the standard Huffman tables.

use super::header::Layout;
use super::huffman::{BitWriter, Block, Tables};
use super::{END, START};

/// A file in the making.
pub struct Writer<'a> {
    layout: &'a Layout,
    components: Vec<usize>,
    bits: BitWriter,
    dcs: [i16; 4],
    /// How many MCUs have been written.
    pub mcus: usize,
}

fn add_segment(file: &mut Vec<u8>, marker: u8, body: &[u8]) {
    file.extend([0xff, marker]);
    file.extend((body.len() as u16 + 2).to_be_bytes());
    file.extend(body);
}

impl<'a> Writer<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        Self {
            layout,
            components: layout.mcu(),
            bits: BitWriter::default(),
            dcs: [0; 4],
            mcus: 0,
        }
    }

    /// Adds the next MCU.
    pub fn push(&mut self, blocks: &[Block]) {
        for (block, &component) in blocks.iter().zip(&self.components) {
            self.bits.block(block, component, &mut self.dcs[component]);
        }
        self.mcus += 1;
    }

    /// Makes the picture grey up to the MCU with this number.
    pub fn skip_to(&mut self, mcu: usize) {
        let grey = vec![[0; 64]; self.components.len()];
        while self.mcus < mcu {
            self.push(&grey);
        }
    }

    /// The file, in which the rest of the picture is grey.
    pub fn finish(mut self) -> Vec<u8> {
        self.skip_to(self.layout.mcus());
        self.bits.align();
        let mut file = self.header();
        for byte in self.bits.bytes {
            file.push(byte);
            file.extend((byte == 0xff).then_some(0));
        }
        file.extend(END);
        file
    }

    fn header(&self) -> Vec<u8> {
        let Layout {
            width,
            height,
            components,
        } = self.layout;
        let mut file = START.to_vec();
        add_segment(&mut file, 0xe0, b"JFIF\0\x01\x01\0\0\x01\0\x01\0\0");
        let mut frame = [
            &[8][..],
            &height.to_be_bytes(),
            &width.to_be_bytes(),
            &[components.len() as u8],
        ]
        .concat();
        let mut scan = vec![components.len() as u8];
        for (number, component) in (0..).zip(components) {
            let quantisers = component.quantisers.map(|value| value.min(255) as u8);
            add_segment(&mut file, 0xdb, &[&[number][..], &quantisers].concat());
            frame.extend([
                number + 1,
                (component.across << 4 | component.down) as u8,
                number,
            ]);
            scan.extend([number + 1, if number == 0 { 0 } else { 0x11 }]);
        }
        add_segment(&mut file, 0xc0, &frame);
        for number in 0..2 {
            let Tables { dc, ac } = Tables::standard(number.into());
            for (class, table) in [(0, dc), (0x10, ac)] {
                add_segment(
                    &mut file,
                    0xc4,
                    &[&[class | number][..], &table.counts, &table.symbols].concat(),
                );
            }
        }
        scan.extend([0, 63, 0]);
        add_segment(&mut file, 0xda, &scan);
        file
    }
}
