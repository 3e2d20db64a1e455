//! Huffman codes, and the blocks of coefficients that they carry.

use std::sync::LazyLock;

/// A block's coefficients in zigzag order. The first is the DC value itself, and not a difference.
pub type Block = [i16; 64];

/// The symbols for the end of a block, and for 16 zeros.
const END_OF_BLOCK: u8 = 0;
const ZEROS: u8 = 0xf0;
/// The largest values that the standard tables can carry. DC differences may be twice as large.
const MAX_VALUE: i16 = 1023;

/// One code, as a DHT segment gives it.
#[derive(Clone)]
pub struct Table {
    /// How many symbols have each length from 1 to 16, and the symbols in the order of their codes.
    pub counts: [u8; 16],
    pub symbols: Vec<u8>,
    /// For each symbol: its code and the length of that.
    codes: Vec<(u32, u32)>,
}

impl Table {
    pub fn new(counts: [u8; 16], symbols: Vec<u8>) -> Self {
        let mut codes = vec![(0, 0); 256];
        let mut remaining = symbols.iter();
        let mut code = 0;
        for (length, &count) in (1..).zip(&counts) {
            for &symbol in remaining.by_ref().take(count.into()) {
                codes[usize::from(symbol)] = (code, length);
                code += 1;
            }
            code <<= 1;
        }
        Self {
            counts,
            symbols,
            codes,
        }
    }

    /// A table of Annex K. Its longest codes go to all the other symbols in their own order.
    fn standard_ac(counts: [u8; 16], first: &[u8]) -> Self {
        let others = (0..=u8::MAX)
            .filter(|symbol| (1..=10).contains(&(symbol & 15)) && !first.contains(symbol));
        Self::new(counts, first.iter().copied().chain(others).collect())
    }
}

/// The codes of one component.
#[derive(Clone)]
pub struct Tables {
    pub dc: Table,
    pub ac: Table,
}

#[rustfmt::skip]
static STANDARD: LazyLock<[Tables; 2]> = LazyLock::new(|| [
    Tables {
        dc: Table::new([0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0], (0..12).collect()),
        ac: Table::standard_ac([0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125], &[
            0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13, 0x51, 0x61, 0x07, 0x22, 0x71,
            0x14, 0x32, 0x81, 0x91, 0xa1, 0x08, 0x23, 0x42, 0xb1, 0xc1, 0x15, 0x52, 0xd1, 0xf0, 0x24, 0x33, 0x62, 0x72,
            0x82,
        ]),
    },
    Tables {
        dc: Table::new([0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0], (0..12).collect()),
        ac: Table::standard_ac([0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119], &[
            0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61, 0x71, 0x13, 0x22,
            0x32, 0x81, 0x08, 0x14, 0x42, 0x91, 0xa1, 0xb1, 0xc1, 0x09, 0x23, 0x33, 0x52, 0xf0, 0x15, 0x62, 0x72, 0xd1,
            0x0a, 0x16, 0x24, 0x34, 0xe1, 0x25, 0xf1,
        ]),
    },
]);

impl Tables {
    /// Those of the standard's Annex K: for brightness if the component is the first, and otherwise for colour.
    pub fn standard(component: usize) -> &'static Self {
        &STANDARD[component.min(1)]
    }
}

/// Reads bits that have no stuffing.
pub struct BitReader<'a> {
    bytes: &'a [u8],
    /// In bits.
    pub position: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// Whether a read has failed for lack of bits.
    pub fn has_run_out(&self) -> bool {
        self.position > 8 * self.bytes.len()
    }

    fn bit(&mut self) -> Option<i32> {
        self.position += 1;
        let place = self.position - 1;
        Some(i32::from(self.bytes.get(place / 8)? >> (7 - place % 8) & 1))
    }

    fn symbol(&mut self, table: &Table) -> Option<u8> {
        // `rank` is how far the code so far is past the first code of its length.
        let (mut rank, mut first) = (0, 0);
        for count in table.counts.map(i32::from) {
            rank = 2 * rank + self.bit()?;
            if rank < count {
                return table.symbols.get((first + rank) as usize).copied();
            }
            rank -= count;
            first += count;
        }
        None
    }

    fn value(&mut self, size: u8) -> Option<i16> {
        let bits = (0..size).try_fold(0, |bits, _| Some(bits << 1 | self.bit()?))?;
        Some(if bits < 1 << size >> 1 {
            bits + 1 - (1 << size)
        } else {
            bits
        } as i16)
    }

    /// The next block, after one whose DC value was `dc`. `None` if the bits run out or make no sense.
    pub fn block(&mut self, tables: &Tables, dc: &mut i16) -> Option<Block> {
        let mut block = [0; 64];
        let size = self.symbol(&tables.dc).filter(|&size| size <= 11)?;
        *dc = dc.saturating_add(self.value(size)?);
        block[0] = *dc;
        let mut place = 1;
        while place < block.len() {
            let symbol = self.symbol(&tables.ac)?;
            if symbol == END_OF_BLOCK {
                break;
            }
            place += usize::from(symbol >> 4);
            *block.get_mut(place)? = self.value(symbol & 15)?;
            place += 1;
        }
        Some(block)
    }
}

/// Writes bits with no stuffing.
#[derive(Default)]
pub struct BitWriter {
    /// The whole bytes.
    pub bytes: Vec<u8>,
    held: u32,
    count: u32,
}

impl BitWriter {
    fn push(&mut self, bits: u32, count: u32) {
        self.held = self.held << count | bits & ((1 << count) - 1);
        self.count += count;
        while self.count >= 8 {
            self.count -= 8;
            self.bytes.push((self.held >> self.count) as u8);
        }
    }

    /// Fills the last byte with ones.
    pub fn align(&mut self) {
        self.push(u32::MAX, (8 - self.count) % 8);
    }

    /// A symbol with these zeros and this value's size, and then the value.
    fn push_value(&mut self, table: &Table, zeros: u8, value: i16) {
        let size = u16::BITS - value.unsigned_abs().leading_zeros();
        let (code, length) = table.codes[usize::from(zeros << 4 | size as u8)];
        self.push(code, length);
        self.push((i32::from(value) - i32::from(value < 0)) as u32, size);
    }

    /// Writes a block with the standard tables, after one whose DC value was `dc`.
    pub fn block(&mut self, block: &Block, component: usize, dc: &mut i16) {
        let tables = Tables::standard(component);
        let value = block[0].clamp(-MAX_VALUE - 1, MAX_VALUE);
        self.push_value(&tables.dc, 0, value - std::mem::replace(dc, value));
        let mut zeros = 0;
        for &value in &block[1..] {
            if value == 0 {
                zeros += 1;
                continue;
            }
            for _ in 0..zeros / 16 {
                self.push_value(&tables.ac, ZEROS >> 4, 0);
            }
            self.push_value(&tables.ac, zeros % 16, value.clamp(-MAX_VALUE, MAX_VALUE));
            zeros = 0;
        }
        if zeros > 0 {
            self.push_value(&tables.ac, 0, 0);
        }
    }
}
