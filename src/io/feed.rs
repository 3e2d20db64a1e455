//! Reads the input on its own thread, for commands that must also watch a clock or a socket.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::FrameReader;
use super::report::Place;
use crate::format::Item;

/// How many batches may be queued for a busy command before reading pauses.
pub const BACKLOG: usize = 16;

/// Items that could be read without blocking.
pub type Batch = Vec<(Place, Item)>;

/// The input, on its way from its thread. Reading pauses while the caller takes nothing.
pub struct Feed {
    batches: Receiver<(Instant, Batch)>,
    /// When the latest batch was read.
    pub arrived: Instant,
    batch: std::vec::IntoIter<(Place, Item)>,
    has_ended: bool,
}

impl Feed {
    /// Reads on a new thread, which calls `wake` after each batch and after the end.
    pub fn spawn(mut reader: FrameReader, wake: impl Fn() + Send + 'static) -> Self {
        let (sender, batches) = mpsc::sync_channel(BACKLOG);
        thread::spawn(move || {
            // Sending fails only when the run is over.
            let _ = send_all(&mut reader, &sender, &wake);
            drop(sender);
            wake();
        });
        Self {
            batches,
            arrived: Instant::now(),
            batch: Vec::new().into_iter(),
            has_ended: false,
        }
    }

    /// Returns the next batch. It is empty at the end of the input or after the timeout.
    pub fn next_batch(&mut self, timeout: Duration) -> Batch {
        let batch = self.batches.recv_timeout(timeout);
        self.has_ended = matches!(batch, Err(RecvTimeoutError::Disconnected));
        let (arrived, batch) = batch.unwrap_or((self.arrived, Vec::new()));
        self.arrived = arrived;
        batch
    }

    /// The same, one item at a time.
    pub fn next(&mut self, timeout: Duration) -> Option<(Place, Item)> {
        if self.batch.len() == 0 {
            self.batch = self.next_batch(timeout).into_iter();
        }
        self.batch.next()
    }

    /// Whether the caller has reached the end of the input.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }
}

fn send_all(
    reader: &mut FrameReader,
    sender: &SyncSender<(Instant, Batch)>,
    wake: impl Fn(),
) -> Result<()> {
    let send = |batch: &mut Batch| {
        if !batch.is_empty() {
            sender
                .send((Instant::now(), std::mem::take(batch)))
                .map_err(|_| super::Reported)?;
            wake();
        }
        Ok(())
    };
    let mut batch = Vec::new();
    while let Some(item) = reader.next_item(|| send(&mut batch))? {
        batch.push((reader.place().clone(), item));
    }
    reader.complain_if_empty();
    Ok(())
}
