//! The input on a thread of its own, for commands that must also watch a clock or a socket.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use anyhow::Result;

use super::FrameReader;
use super::report::Place;
use crate::format::Item;

/// Batches that may wait for a busy command before the input is held back.
pub const BACKLOG: usize = 16;

pub enum Feed {
    /// All that arrived before the input would have blocked.
    Items(Vec<(Place, Item)>),
    End,
}

pub fn spawn<M: From<Feed> + Send + 'static>(mut reader: FrameReader, sender: SyncSender<M>) {
    let send = move |feed: Feed| sender.send(feed.into()).map_err(|_| super::Reported.into());
    let mut pass_on = move || -> Result<()> {
        let mut batch = Vec::new();
        while let Some(item) = reader.next_item(|| {
            if batch.is_empty() {
                Ok(())
            } else {
                send(Feed::Items(std::mem::take(&mut batch)))
            }
        })? {
            batch.push((reader.place().clone(), item));
        }
        reader.complain_if_empty();
        send(Feed::End)
    };
    // It fails only when nobody listens any more.
    thread::spawn(move || drop(pass_on()));
}

/// The input an item at a time. While none is asked for, the input is held back.
pub struct Buffered {
    batches: Receiver<Feed>,
    batch: std::vec::IntoIter<(Place, Item)>,
    has_ended: bool,
}

impl Buffered {
    pub fn spawn(reader: FrameReader) -> Self {
        let (sender, batches) = mpsc::sync_channel(BACKLOG);
        spawn(reader, sender);
        Self {
            batches,
            batch: Vec::new().into_iter(),
            has_ended: false,
        }
    }

    /// `None` at the end, or if nothing comes in time.
    pub fn next(&mut self, patience: Duration) -> Option<(Place, Item)> {
        if self.batch.len() == 0 && !self.has_ended {
            match self.batches.recv_timeout(patience) {
                Ok(Feed::Items(items)) => self.batch = items.into_iter(),
                Ok(Feed::End) | Err(RecvTimeoutError::Disconnected) => self.has_ended = true,
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        self.batch.next()
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended
    }
}

/// Whether the input is stdin, and that is not a file.
pub fn is_pipe(files: &[std::path::PathBuf]) -> bool {
    let kind = rustix::fs::fstat(std::io::stdin())
        .map(|about| rustix::fs::FileType::from_raw_mode(about.st_mode));
    files.iter().all(|file| file.as_os_str() == "-")
        && kind != Ok(rustix::fs::FileType::RegularFile)
}

/// Whether stdin is `/dev/null` or closed. A server started that way has no input, so no end of it to stop at.
pub fn has_no_input(files: &[std::path::PathBuf]) -> bool {
    let device = |about: rustix::fs::Stat| (about.st_rdev, about.st_mode);
    files.is_empty()
        && rustix::fs::fstat(std::io::stdin()).map_or(true, |stdin| {
            rustix::fs::stat("/dev/null").map(device) == Ok(device(stdin))
        })
}
