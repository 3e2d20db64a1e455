//! A stream of uncompressed samples.

use std::io::{self, Read};

use super::format_guess::Excerpt;
use super::pcm::SampleFormat;
use crate::io::Source;

/// The receiver wakes its threads once for each read, so a read from a file should be long.
const READ_SIZE: usize = 160 << 10;

/// Reads samples of one format.
pub struct Pcm {
    source: Source,
    format: SampleFormat,
    buffer: Vec<u8>,
    /// How many bytes of an incomplete sample are at the start of `buffer`.
    held: usize,
    excerpt: Excerpt,
}

impl Pcm {
    /// Wraps a source, which must be at its first sample.
    pub fn new(source: Source, format: SampleFormat) -> Self {
        Self {
            source,
            format,
            buffer: vec![0; READ_SIZE],
            held: 0,
            excerpt: Excerpt::default(),
        }
    }

    /// Appends the samples of one read. Returns false at the end.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> io::Result<bool> {
        let count = self.source.read(&mut self.buffer[self.held..])?;
        let filled = self.held + count;
        self.excerpt.add(&self.buffer[self.held..filled]);
        self.held = self.format.decode(&self.buffer[..filled], samples);
        self.buffer.copy_within(filled - self.held..filled, 0);
        Ok(count > 0)
    }

    /// Another format, if the bytes so far look like that one.
    pub fn likelier_format(&self) -> Option<SampleFormat> {
        self.excerpt.better_than(self.format)
    }
}
