//! Splits recordings that were joined with `cat`, by searching for the signature with which each begins.
//!
//! No length in a header can be trusted for that, since a program that writes to a pipe does not know it.

use std::io::{self, Read};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use memchr::memmem::Finder;

use crate::io::Source;

/// The signature that opens each format, with `?` for any byte. All are too long to occur in samples by chance.
const OPENINGS: [&[u8]; 12] = [
    b"RIFF????WAVE",
    b"RF64????WAVE",
    b"FORM????AIF",
    b".snd\0\0\0?????\0\0\0",
    b".SoX?\0\0\0",
    b"caff\0\x01\0\0",
    b"fLaC?\0\0\x22",
    b"OggS\0\x02\0\0\0\0",
    b"ID3\x02\0\0\0",
    b"ID3\x03\0\0\0",
    b"ID3\x04\0\0\0",
    b"\0\0\0?ftyp",
];
const LONGEST: usize = 16;
/// Bytes at a file's start that are not searched: Ogg has a signature for each stream, and may contain FLAC's.
const OWN_HEADER: usize = 200;

/// The strings to search for, each with its offset in a signature.
static MARKS: LazyLock<[(Finder<'static>, usize); 9]> = LazyLock::new(|| {
    [
        (&b"WAVE"[..], 8),
        (b"FORM", 0),
        (b".snd", 0),
        (b".SoX", 0),
        (b"caff", 0),
        (b"fLaC", 0),
        (b"OggS", 0),
        (b"ID3", 0),
        (b"ftyp", 4),
    ]
    .map(|(mark, place)| (Finder::new(mark), place))
});

/// Whether the bytes match a signature. Only the length of the shorter one is compared.
fn agrees(bytes: &[u8], opening: &[u8]) -> bool {
    bytes
        .iter()
        .zip(opening)
        .all(|(byte, wanted)| byte == wanted || *wanted == b'?')
}

fn find_opening(bytes: &[u8], from: usize) -> Option<usize> {
    let is_opening = |&at: &usize| {
        at >= from
            && OPENINGS
                .iter()
                .any(|opening| bytes.len() >= at + opening.len() && agrees(&bytes[at..], opening))
    };
    let first = |(finder, place): &(Finder, usize)| {
        finder
            .find_iter(bytes)
            .filter_map(|at| at.checked_sub(*place))
            .find(is_opening)
    };
    MARKS.iter().filter_map(first).min()
}

/// A source of joined recordings.
#[derive(Clone)]
pub struct Joined(Arc<Mutex<Source>>);

impl Joined {
    /// Wraps a source, which must be at the start of its first recording.
    pub fn new(source: Source) -> Self {
        Self(Arc::new(Mutex::new(source)))
    }

    /// Locks the underlying source, which does not stop at the end of a recording.
    pub fn whole(&self) -> MutexGuard<'_, Source> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns a source for the recording that begins at the current position.
    pub fn next(&self) -> Source {
        self.part(OWN_HEADER)
    }

    /// Returns a source for the rest of the current recording.
    pub fn rest(&self) -> Source {
        self.part(0)
    }

    fn part(&self, unsearched: usize) -> Source {
        let part = Part {
            joined: self.clone(),
            unsearched,
        };
        Source::new(&self.whole().name, part)
    }

    /// Skips the rest of the current recording. Returns whether another follows.
    pub fn skip_rest(&self) -> io::Result<bool> {
        io::copy(&mut self.rest(), &mut io::sink())?;
        Ok(!self.whole().peek(1)?.is_empty())
    }
}

/// A reader that ends where the next recording's signature begins.
struct Part {
    joined: Joined,
    /// How many of the next bytes are not searched for a signature.
    unsearched: usize,
}

impl Read for Part {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut source = self.joined.whole();
        let wanted = loop {
            let ahead = source.ahead();
            let ahead = &ahead[..ahead.len().min(buffer.len() + LONGEST)];
            // A signature may be split between two reads, so a partial match is held back until more data comes.
            let might_open =
                |&at: &usize| OPENINGS.iter().any(|opening| agrees(&ahead[at..], opening));
            let last_bytes = ahead.len().saturating_sub(LONGEST).max(self.unsearched)..ahead.len();
            if let Some(end) = find_opening(ahead, self.unsearched) {
                break end;
            }
            let sure = last_bytes
                .into_iter()
                .find(might_open)
                .unwrap_or(ahead.len());
            if sure > 0 {
                break sure;
            }
            if source.look_further()? == 0 {
                break source.ahead().len();
            }
        };
        let count = wanted.min(buffer.len());
        self.unsearched = self.unsearched.saturating_sub(count);
        source.read_exact(&mut buffer[..count]).map(|()| count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recordings_are_separated_however_the_reads_are_cut() {
        let first = [&b"RIFF....WAVE"[..], &[0; 300], b"RIFF, almost"].concat();
        let second = [&b"fLaC\0\0\0\x22"[..], &[b'R'; 300]].concat();
        for size in 1..40 {
            let both = io::Cursor::new([first.clone(), second.clone()].concat());
            let joined = Joined::new(Source::new("both", both));
            for expected in [&first, &second] {
                let mut part = joined.next();
                let mut got = Vec::new();
                let mut buffer = vec![0; size];
                while let count @ 1.. = part.read(&mut buffer).unwrap() {
                    got.extend_from_slice(&buffer[..count]);
                }
                assert_eq!(&got, expected);
                assert_eq!(joined.skip_rest().unwrap(), expected == &first);
            }
        }
    }
}
