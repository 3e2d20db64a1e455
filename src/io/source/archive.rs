//! The members of a ZIP or tar archive, each as a source of its own.
//!
//! A member can be read only while its archive is borrowed, so a thread reads it and sends the bytes over a channel.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::os::unix::fs::FileExt;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use anyhow::{Context, Result};

use super::Source;

const CHUNK: u64 = 1 << 16;
const CHUNKS_AHEAD: usize = 4;
/// The position of the magic number `ustar` in a tar archive's first block.
const TAR_MARK: std::ops::Range<usize> = 257..262;

/// An archive's members in turn. Each must be read or dropped before the next comes.
pub type Members = Receiver<Result<Source>>;

/// Returns the members if the source is an archive. Otherwise it returns the source as the error.
pub fn members(mut source: Source) -> Result<Members, Source> {
    let is_zip = source.starts_with(b"PK\x03\x04");
    if !is_zip && !is_tar(&mut source) {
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

/// Whether the source is a tar archive. A pipe that may already hold a record is not waited for, as it may be live.
fn is_tar(source: &mut Source) -> bool {
    while source.ahead().len() < TAR_MARK.end {
        // These end a line, a KISS frame and a JSON object.
        let is_end = |byte| b"\n\r\xc0}".contains(byte);
        let may_hold_record = source.ahead().iter().any(is_end);
        if may_hold_record && !source.is_file || !matches!(source.look_further(), Ok(1..)) {
            return false;
        }
    }
    &source.ahead()[TAR_MARK] == b"ustar"
}

/// Reopens the source as a seekable file, if it is a regular file that has the bytes `mark` at offset `place`.
fn plain_file(source: &Source, place: usize, mark: &[u8]) -> Option<File> {
    if !source.is_file || source.is_member {
        return None;
    }
    let file = File::open(&*source.name).ok()?;
    let mut found = vec![0; mark.len()];
    file.read_exact_at(&mut found, place as u64).ok()?;
    (found == mark).then_some(file)
}

struct Unpacker {
    name: Arc<str>,
    sender: SyncSender<Result<Source>>,
}

impl Unpacker {
    fn zip(&self, source: Source) -> Result<()> {
        // A ZIP's directory is at its end, so anything but a regular file is first copied to a temporary file.
        let file = match plain_file(&source, 0, b"PK") {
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
        // Send SigMF metadata first. Samples that came before it would have to be copied while they wait for it.
        let sigmf_file =
            plain_file(&source, TAR_MARK.start, b"ustar").filter(|_| self.name.ends_with(".sigmf"));
        let is_metadata = |name: &str| name.ends_with(".sigmf-meta");
        let Some(file) = sigmf_file else {
            return self.tar_members(tar::Archive::new(source).entries()?, |_| true);
        };
        self.tar_members(tar::Archive::new(file).entries_with_seek()?, is_metadata)?;
        self.tar_members(tar::Archive::new(source).entries()?, |name| {
            !is_metadata(name)
        })
    }

    fn tar_members(
        &self,
        members: tar::Entries<impl Read>,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<()> {
        for member in members {
            let member = member?;
            let name = String::from_utf8_lossy(&member.path_bytes()).into_owned();
            if member.header().entry_type().is_file() && is_wanted(&name) {
                self.hand_over(&name, member);
            }
        }
        Ok(())
    }

    /// Sends one member as a source. Returns when the member has been read or dropped.
    fn hand_over(&self, name: &str, mut member: impl Read) {
        // macOS adds a `._NAME` metadata file for each file.
        let file_name = name.rsplit('/').next().unwrap_or(name);
        if file_name.starts_with("._") {
            return;
        }
        let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
        let reader = Chunks {
            chunks: Mutex::new(chunks),
            current: Cursor::default(),
        };
        let mut source = Source::new(&format!("{}/{name}", self.name), reader);
        source.is_file = true;
        source.is_member = true;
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
