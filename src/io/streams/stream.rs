//! One stream, and the loops of its reader and writer threads.

use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use anyhow::{Result, ensure};

use super::endpoint::{Arrival, Endpoint};
use super::queue::{Chunk, Queue};
use crate::io::report;
use crate::station::StreamEvent;

const READ_SIZE: usize = 4096;

/// A stream that its reader, its writer and its user share.
pub struct Stream {
    pub name: String,
    endpoint: Box<dyn Endpoint>,
    state: Mutex<State>,
    /// Wakes the writer, and whatever waits for it.
    changed: Condvar,
}

/// The mutable state of a stream.
#[derive(Default)]
pub struct State {
    pub queue: Queue,
    /// Each message asks the reader for one read. It is `None` once the stream is closed.
    pub read_requests: Option<Sender<()>>,
    /// Why nothing more can be written.
    pub failure: Option<anyhow::Error>,
    /// Whether nothing more may be queued.
    pub is_sealed: bool,
    has_warned: bool,
}

impl State {
    /// Whether the end of the run should wait for its queue. It does not wait for a closed stream whose peer has
    /// stopped reading.
    pub fn is_busy(&self) -> bool {
        self.queue.is_busy() && !(self.is_sealed && self.queue.is_stalled)
    }
}

impl Stream {
    /// Creates an open stream. `read_requests` sends requests to its reader thread.
    pub fn new(name: String, endpoint: impl Endpoint, read_requests: Sender<()>) -> Self {
        Self {
            name,
            endpoint: Box::new(endpoint),
            state: Mutex::new(State {
                read_requests: Some(read_requests),
                ..State::default()
            }),
            changed: Condvar::new(),
        }
    }

    /// Locks its state.
    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for as long as its state is so.
    pub fn wait_while(&self, is_so: impl Fn(&State) -> bool) {
        drop(self.changed.wait_while(self.state(), |state| is_so(state)));
    }

    /// Queues a chunk, unless it may be lost and the peer is not reading.
    pub fn push(&self, chunk: &Arc<Chunk>) {
        let mut state = self.state();
        let is_unwanted = state.queue.is_stalled || !self.endpoint.has_peer();
        if chunk.may_be_lost && state.queue.is_stalled {
            self.warn(&mut state);
        }
        if !(state.is_sealed || chunk.may_be_lost && is_unwanted) {
            state.queue.push(chunk.clone());
            self.changed.notify_all();
        }
    }

    /// Drops the waiting chunks that may be lost, and warns the first time.
    pub fn shed(&self) {
        let mut state = self.state();
        if state.queue.losable_bytes() > 0 {
            self.warn(&mut state);
            state.queue.shed();
        }
    }

    fn warn(&self, state: &mut State) {
        if !state.has_warned {
            state.has_warned = true;
            report::error(format_args!(
                "{} is not reading, and loses frames until it does",
                self.name
            ));
        }
    }

    /// Ends the reading. What has been queued is still written.
    pub fn close(&self) {
        let mut state = self.state();
        state.read_requests = None;
        state.is_sealed = true;
        drop(state);
        self.changed.notify_all();
        self.endpoint.stop_reading();
    }

    /// Runs the reader thread, which does one read for each request.
    pub fn read_all(&self, requests: &Receiver<()>, tell: impl Fn(StreamEvent)) {
        let mut buffer = [0; READ_SIZE];
        for () in requests {
            tell(match self.endpoint.read(&mut buffer) {
                Ok(Arrival::Bytes(count)) => StreamEvent::Read(buffer[..count].to_vec()),
                Ok(Arrival::End) => StreamEvent::Ended,
                Ok(Arrival::NewPeer) => StreamEvent::Opened(self.name.clone()),
                Err(error) => StreamEvent::Failed(format!("cannot read: {error}")),
            });
        }
    }

    /// Runs the writer thread. Returns when the stream is closed and nothing is left to write.
    pub fn write_all(&self, tell: impl Fn(StreamEvent)) {
        while let Some(chunk) = self.next_chunk() {
            match self.write(&chunk.bytes) {
                Ok(()) if chunk.may_be_lost => {}
                Ok(()) => tell(StreamEvent::Written(chunk.bytes.len())),
                Err(error) => {
                    let cause = format!("{error:#}");
                    let mut state = self.state();
                    state.queue = Queue::default();
                    state.failure = Some(error);
                    state.is_sealed = true;
                    drop(state);
                    tell(StreamEvent::Failed(cause));
                }
            }
        }
    }

    fn next_chunk(&self) -> Option<Arc<Chunk>> {
        let mut state = self.state();
        loop {
            let chunk = state.queue.advance();
            if chunk.is_none() {
                self.changed.notify_all();
            }
            if chunk.is_some() || state.read_requests.is_none() {
                return chunk;
            }
            state = self
                .changed
                .wait(state)
                .unwrap_or_else(PoisonError::into_inner);
        }
    }

    fn write(&self, mut bytes: &[u8]) -> Result<()> {
        let mut moved_at = Instant::now();
        while !bytes.is_empty() {
            let count = self.endpoint.write(bytes)?;
            bytes = &bytes[count..];
            if count > 0 {
                moved_at = Instant::now();
                continue;
            }
            self.state().queue.is_stalled = true;
            self.shed();
            self.changed.notify_all();
            let patience = self.endpoint.patience();
            ensure!(
                moved_at.elapsed() < patience,
                "it has read nothing for {patience:?}"
            );
        }
        Ok(())
    }
}
