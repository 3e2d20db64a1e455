//! The write queue of one stream.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Bytes that any number of queues share. They are counted in `held` until the last queue is done with them.
pub struct Chunk {
    pub bytes: Vec<u8>,
    /// Whether a client that does not keep up may lose them.
    pub may_be_lost: bool,
    held: Arc<AtomicUsize>,
}

impl Chunk {
    /// Creates a chunk and adds its size to `held`.
    pub fn new(bytes: Vec<u8>, may_be_lost: bool, held: &Arc<AtomicUsize>) -> Arc<Self> {
        let chunk = Self {
            bytes,
            may_be_lost,
            held: held.clone(),
        };
        held.fetch_add(chunk.size(), Relaxed);
        Arc::new(chunk)
    }

    fn size(&self) -> usize {
        size_of::<Self>() + self.bytes.capacity()
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        self.held.fetch_sub(self.size(), Relaxed);
    }
}

/// The chunks of one stream, in order.
#[derive(Default)]
pub struct Queue {
    waiting: VecDeque<Arc<Chunk>>,
    /// The number of waiting bytes that may be lost.
    losable_bytes: usize,
    /// The chunk that is being written. It is always finished, so that a client never gets part of a frame.
    current: Option<Arc<Chunk>>,
    pub is_stalled: bool,
}

impl Queue {
    /// Adds a chunk at the end.
    pub fn push(&mut self, chunk: Arc<Chunk>) {
        if chunk.may_be_lost {
            self.losable_bytes += chunk.bytes.len();
        }
        self.waiting.push_back(chunk);
    }

    /// Marks the current chunk as written, and returns the next.
    pub fn advance(&mut self) -> Option<Arc<Chunk>> {
        self.is_stalled = false;
        self.current = self.waiting.pop_front();
        match &self.current {
            Some(chunk) if chunk.may_be_lost => self.losable_bytes -= chunk.bytes.len(),
            Some(_) => {}
            None => self.waiting.shrink_to(64),
        }
        self.current.clone()
    }

    /// Drops the waiting chunks that may be lost.
    pub fn shed(&mut self) {
        self.waiting.retain(|chunk| !chunk.may_be_lost);
        self.waiting.shrink_to_fit();
        self.losable_bytes = 0;
    }

    /// How many bytes `shed` would drop.
    pub fn losable_bytes(&self) -> usize {
        self.losable_bytes
    }

    /// The memory that the queue takes, without its chunks.
    pub fn own_size(&self) -> usize {
        self.waiting.capacity() * size_of::<Arc<Chunk>>()
    }

    /// Whether it holds anything that is worth waiting for at the end of a run.
    pub fn is_busy(&self) -> bool {
        let mut chunks = self.current.iter().chain(&self.waiting);
        chunks.any(|chunk| !(self.is_stalled && chunk.may_be_lost))
    }
}
