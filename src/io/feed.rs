//! Reads the input on its own thread, for commands that must also watch a clock or a socket.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use anyhow::Result;

use super::FrameReader;
use super::report::Place;
use crate::format::Item;

/// How many batches may be queued for a busy command before reading pauses.
pub const BACKLOG: usize = 16;

/// What the input's thread sends.
pub enum Feed {
    /// The items that could be read without blocking.
    Items(Vec<(Place, Item)>),
    End,
}

/// Reads on a new thread, and sends what it reads in batches.
pub fn spawn<M: From<Feed> + Send + 'static>(reader: FrameReader, sender: SyncSender<M>) {
    // Sending fails only when the receiver has been dropped.
    thread::spawn(move || drop(send_all(reader, &sender)));
}

fn send_all<M: From<Feed>>(mut reader: FrameReader, sender: &SyncSender<M>) -> Result<()> {
    let send = |feed: Feed| sender.send(feed.into()).map_err(|_| super::Reported.into());
    let send_batch = |batch: &mut Vec<_>| {
        if batch.is_empty() {
            Ok(())
        } else {
            send(Feed::Items(std::mem::take(batch)))
        }
    };
    let mut batch = Vec::new();
    while let Some(item) = reader.next_item(|| send_batch(&mut batch))? {
        batch.push((reader.place().clone(), item));
    }
    reader.complain_if_empty();
    send(Feed::End)
}

/// Returns the input one item at a time. Reading pauses while the caller takes no items.
pub struct Buffered {
    batches: Receiver<Feed>,
    batch: std::vec::IntoIter<(Place, Item)>,
    has_ended: bool,
}

impl Buffered {
    /// Reads on a new thread.
    pub fn spawn(reader: FrameReader) -> Self {
        let (sender, batches) = mpsc::sync_channel(BACKLOG);
        spawn(reader, sender);
        Self {
            batches,
            batch: Vec::new().into_iter(),
            has_ended: false,
        }
    }

    /// Returns the next item, or `None` at the end of the input or after the timeout.
    pub fn next(&mut self, timeout: Duration) -> Option<(Place, Item)> {
        if self.batch.len() == 0 && !self.has_ended {
            match self.batches.recv_timeout(timeout) {
                Ok(Feed::Items(items)) => self.batch = items.into_iter(),
                Ok(Feed::End) | Err(RecvTimeoutError::Disconnected) => self.has_ended = true,
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        self.batch.next()
    }

    /// Whether `next` has reached the end of the input.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }
}
