//! The input on a thread of its own, for commands that must also watch a clock or a socket.

use std::sync::mpsc::SyncSender;
use std::thread;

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

/// Whether stdin is `/dev/null` or closed. A server started that way has no input, so no end of it to stop at.
pub fn has_no_input(files: &[std::path::PathBuf]) -> bool {
    let device = |about: rustix::fs::Stat| (about.st_rdev, about.st_mode);
    files.is_empty()
        && rustix::fs::fstat(std::io::stdin()).map_or(true, |stdin| {
            rustix::fs::stat("/dev/null").map(device) == Ok(device(stdin))
        })
}
