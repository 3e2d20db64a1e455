//! Finds flipped bits in this computer's RAM, or in a memory dump from another device.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;

use super::Source;
use crate::station::seu::{Flip, compare};

/// How many words are checked at a time. Only a block that contains a flip is compared in detail.
const BLOCK: usize = 512;
const DUMP_BLOCK: usize = 1 << 18;

/// Eight bytes that repeat.
pub type Pattern = [u8; 8];
/// An optional callback for each flipped bit.
pub type FlipListener<'a> = Option<&'a mut dyn FnMut(Flip)>;

/// Memory that has been filled with a pattern.
pub struct Ram {
    words: Vec<u64>,
    pattern: u64,
}

impl Ram {
    /// Allocates memory and fills it with the pattern. The size is rounded up to whole words.
    pub fn fill(bytes: u64, pattern: Pattern) -> Result<Self> {
        if let Some(available) = available_bytes().filter(|&available| bytes > available) {
            bail!("{bytes} bytes are more than the {available} that are free");
        }
        let count = usize::try_from(bytes.div_ceil(8))?;
        let mut words = Vec::new();
        words
            .try_reserve_exact(count)
            .with_context(|| format!("cannot have {bytes} bytes of memory"))?;
        let pattern = u64::from_ne_bytes(pattern);
        words.resize(count, std::hint::black_box(pattern));
        Ok(Self { words, pattern })
    }

    /// Locks the memory in RAM, because radiation could not flip its bits while it is swapped out.
    #[allow(unsafe_code)]
    pub fn lock(&mut self) -> std::io::Result<()> {
        // SAFETY: the range is this vector's own allocation.
        Ok(unsafe { rustix::mm::mlock(self.words.as_mut_ptr().cast(), 8 * self.words.len()) }?)
    }

    /// Flips `count` different bits at random, as radiation would.
    pub fn inject(&mut self, count: u64, seed: u64) -> Result<()> {
        let bits = 64 * self.words.len() as u64;
        ensure!(count <= bits, "the memory has only {bits} bits to flip");
        let mut random = fastrand::Rng::with_seed(seed);
        let mut chosen = BTreeSet::new();
        // Floyd's way to sample without replacement.
        for last in bits - count..bits {
            if !chosen.insert(random.u64(..=last)) {
                chosen.insert(last);
            }
        }
        for bit in chosen.iter() {
            self.words[(bit / 64) as usize] ^= 1 << (bit % 64);
        }
        Ok(())
    }

    /// Counts the bits that differ from the pattern.
    pub fn scan(&self, mut list: FlipListener) -> u64 {
        let mut errors = 0;
        for (index, block) in self.words.chunks(BLOCK).enumerate() {
            let flipped = block.iter().fold(0, |flipped, word| {
                flipped | (really_read(word) ^ self.pattern)
            });
            if flipped != 0 {
                let words = block.iter().map(really_read);
                let found: Vec<u8> = words.flat_map(u64::to_ne_bytes).collect();
                let expected = self.pattern.to_ne_bytes().repeat(block.len());
                let address = (8 * BLOCK * index) as u64;
                errors += compare(address, &found, &expected, list.as_deref_mut());
            }
        }
        errors
    }
}

/// Does a volatile read. The compiler knows what was written, and could otherwise remove the read.
#[allow(unsafe_code)]
fn really_read(word: &u64) -> u64 {
    // SAFETY: a reference is valid and aligned.
    unsafe { std::ptr::read_volatile(word) }
}

/// How much memory Linux reports as available without swapping.
fn available_bytes() -> Option<u64> {
    let figures = std::fs::read_to_string("/proc/meminfo").ok()?;
    let (_, rest) = figures.split_once("MemAvailable:")?;
    let kilobytes: u64 = rest.split_whitespace().next()?.parse().ok()?;
    Some(1024 * kilobytes)
}

/// Refuses a dump in Intel HEX, S-records or hex digits, whose letters would be counted as flipped bits.
fn refuse_text(dump: &mut Source, pattern: Pattern) -> Result<()> {
    const LOOKED_AT: usize = 24;
    let name = dump.name.clone();
    let start = dump
        .peek(LOOKED_AT)
        .with_context(|| format!("cannot read {name}"))?;
    let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
    let is_in_text = |byte: &u8| byte.is_ascii_hexdigit() || b":Sx, \t\r\n".contains(byte);
    // A pattern such as 0x33 is a digit too, and so are some of its flips.
    let expected = pattern.repeat(LOOKED_AT);
    let as_expected = start
        .iter()
        .zip(&expected)
        .filter(|(found, expected)| found == expected)
        .count();
    let is_pattern = 2 * as_expected > start.len() || start.iter().all_equal();
    if start.len() < LOOKED_AT / 2 || !start.iter().all(is_in_text) || is_pattern {
        return Ok(());
    }
    let converter = match start[0] {
        b':' => "objcopy -I ihex -O binary FILE dump.bin",
        b'S' => "objcopy -I srec -O binary FILE dump.bin",
        _ if start.contains(&b':') => "xxd -r FILE dump.bin",
        _ => "xxd -r -p FILE dump.bin",
    };
    bail!(
        "{name} is text in hex, and a dump must be the memory's own bytes. Convert it first, as with `{converter}`"
    )
}

/// Counts the flips in a dump, against a reference image of the same length or else the pattern.
pub fn scan_dump(
    dump: &Path,
    reference: Option<&Path>,
    pattern: Pattern,
    mut list: FlipListener,
) -> Result<u64> {
    let mut dump = Source::open(dump)?;
    let mut reference = reference.map(Source::open).transpose()?;
    for source in std::iter::once(&mut dump).chain(&mut reference) {
        refuse_text(source, pattern)?;
    }
    let next_block = |source: &mut Source, block: &mut Vec<u8>| {
        block.clear();
        let read = source.by_ref().take(DUMP_BLOCK as u64).read_to_end(block);
        read.with_context(|| format!("cannot read {}", source.name))
    };
    let mut found = Vec::new();
    let mut expected = pattern.repeat(DUMP_BLOCK / 8);
    let mut address = 0;
    let mut errors = 0;
    loop {
        let length = next_block(&mut dump, &mut found)?;
        if let Some(reference) = &mut reference {
            ensure!(
                next_block(reference, &mut expected)? == length,
                "{} and {} differ in length",
                dump.name,
                reference.name
            );
        }
        if length == 0 {
            ensure!(address > 0, "{} is empty", dump.name);
            return Ok(errors);
        }
        errors += compare(address, &found, &expected[..length], list.as_deref_mut());
        address += length as u64;
    }
}
