//! The members of a ZIP or tar archive, each as a source of its own.
//!
//! A member can be read only while its archive is borrowed, so a thread does that and hands over the bytes.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use anyhow::{Context, Result};

use super::Source;

const CHUNK: u64 = 1 << 16;
const CHUNKS_AHEAD: usize = 4;
/// Where in its first block a tar archive has its mark.
const TAR_MARK: std::ops::Range<usize> = 257..262;

/// An archive's members in turn. Each must be read or dropped before the next comes.
pub type Members = Receiver<Result<Source>>;

/// The members if it is an archive, or else the source again.
pub fn members(mut source: Source) -> Result<Members, Source> {
    let is_zip = source.starts_with(b"PK\x03\x04");
    // A live pipe must not be kept waiting for as many bytes as it takes to know tar.
    let is_tar = source.is_file
        && source
            .peek(TAR_MARK.end)
            .is_ok_and(|start| start.get(TAR_MARK) == Some(b"ustar"));
    if !is_zip && !is_tar {
        return Err(source);
    }
    let (sender, members) = mpsc::sync_channel(0);
    let unpacker = Unpacker {
        name: source.name.clone(),
        sender,
    };
    thread::spawn(move || {
        let outcome = if is_zip {
            unpacker.zip(source)
        } else {
            unpacker.tar(source)
        };
        if let Err(error) = outcome.with_context(|| format!("cannot unpack {}", unpacker.name)) {
            let _ = unpacker.sender.send(Err(error));
        }
    });
    Ok(members)
}

struct Unpacker {
    name: Arc<str>,
    sender: SyncSender<Result<Source>>,
}

impl Unpacker {
    fn zip(&self, source: Source) -> Result<()> {
        // Its directory is at its end. One that is a plain file need not be copied to get there.
        let is_plain = |file: &mut File| {
            let mut start = [0; 2];
            file.read_exact(&mut start).is_ok() && start == *b"PK"
        };
        let mut file = source
            .is_file
            .then(|| File::open(&*source.name).ok())
            .flatten();
        let file = match file.take_if(is_plain) {
            Some(file) => file,
            None => source.into_file()?,
        };
        let mut archive = zip::ZipArchive::new(BufReader::new(file))?;
        let mut names = Vec::new();
        for index in 0..archive.len() {
            let name =
                String::from_utf8_lossy(archive.by_index_raw(index)?.name_raw()).into_owned();
            names.push((name, index));
        }
        names.sort();
        for (name, index) in names.into_iter().filter(|(name, _)| !name.ends_with('/')) {
            match archive.by_index(index) {
                Ok(member) => self.hand_over(&name, member),
                Err(error) => {
                    let context = format!("cannot unpack {}/{name}", self.name);
                    let _ = self.sender.send(Err(error).context(context));
                }
            }
        }
        Ok(())
    }

    fn tar(&self, source: Source) -> Result<()> {
        for member in tar::Archive::new(source).entries()? {
            let member = member?;
            if member.header().entry_type().is_file() {
                let name = String::from_utf8_lossy(&member.path_bytes()).into_owned();
                self.hand_over(&name, member);
            }
        }
        Ok(())
    }

    /// Returns when the member has been read, or is no longer wanted.
    fn hand_over(&self, name: &str, mut member: impl Read) {
        // macOS adds one of these for each file.
        if name
            .rsplit('/')
            .next()
            .is_some_and(|last| last.starts_with("._"))
        {
            return;
        }
        let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
        let reader = Chunks {
            chunks: Mutex::new(chunks),
            current: Cursor::default(),
        };
        let mut source = Source::new(&format!("{}/{name}", self.name), reader);
        source.is_file = true;
        let mut goes_on = self.sender.send(Ok(source)).is_ok();
        while goes_on {
            let mut chunk = Vec::new();
            let read = member.by_ref().take(CHUNK).read_to_end(&mut chunk);
            goes_on = !chunk.is_empty() && sender.send(Ok(chunk)).is_ok();
            if let Err(error) = read {
                let _ = sender.send(Err(error));
                return;
            }
        }
    }
}

struct Chunks {
    /// The lock is only there because a source must be `Sync`.
    chunks: Mutex<Receiver<io::Result<Vec<u8>>>>,
    current: Cursor<Vec<u8>>,
}

impl Read for Chunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            let chunks = self
                .chunks
                .get_mut()
                .unwrap_or_else(PoisonError::into_inner);
            self.current = Cursor::new(chunks.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.current.read(buffer)
    }
}
