//! Two-way byte streams: a server's clients, our connection to a server, or stdin and the output together.
//!
//! Each stream has a thread that reads when it is asked to and one that writes, so the command never waits for a peer.

mod endpoint;
mod queue;
mod stream;

use std::collections::BTreeMap;
use std::io;
use std::net::TcpListener;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use anyhow::Result;

use super::{net, report};
use crate::station::{StreamEvent, StreamId};
use crate::util::backoff::Backoff;
pub use endpoint::{Arrival, Endpoint, STALLED_AFTER};
use endpoint::{Socket, Standard};
use queue::Chunk;
use stream::Stream;

const MAX_CLIENTS: usize = 256;
/// The memory limit for all write queues. Above it, the client that is furthest behind loses its frames.
const BUDGET: usize = 32 << 20;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);
/// The pause before reconnecting to a server. It doubles from `FIRST_PAUSE` up to `LONGEST_PAUSE`.
const FIRST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(120);
/// How often to poll for a change that sends no notification.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// The only stream of `StreamSource::Standard`. The others are numbered from 1.
const STANDARD: StreamId = StreamId(0);

/// Where a run's streams come from.
pub enum StreamSource {
    /// Stdin and the output, as one stream.
    Standard,
    Clients(TcpListener),
    /// A server at `HOST:PORT`. Whenever its stream is closed, a new connection is made.
    Server(String),
}

/// The streams of a run. Clones share them.
#[derive(Clone)]
pub struct Streams {
    /// The streams by their IDs. A closed stream stays here until its queue has been written.
    all: Arc<Mutex<BTreeMap<StreamId, Arc<Stream>>>>,
    /// The size of all the chunks that are queued.
    held: Arc<AtomicUsize>,
    tell: Arc<dyn Fn(StreamId, StreamEvent) + Send + Sync>,
}

impl Streams {
    /// Creates an empty set of streams. `tell` is called from other threads for every event on a stream.
    pub fn new(tell: impl Fn(StreamId, StreamEvent) + Send + Sync + 'static) -> Self {
        Self {
            all: Arc::default(),
            held: Arc::default(),
            tell: Arc::new(tell),
        }
    }

    /// Begins to open streams.
    pub fn start(&self, source: StreamSource) -> io::Result<()> {
        let streams = self.clone();
        match source {
            StreamSource::Standard => return self.add(STANDARD, "stdin".to_owned(), Standard),
            StreamSource::Server(address) => thread::spawn(move || streams.keep_calling(&address)),
            StreamSource::Clients(listener) => thread::spawn(move || streams.accept_all(&listener)),
        };
        Ok(())
    }

    fn all(&self) -> MutexGuard<'_, BTreeMap<StreamId, Arc<Stream>>> {
        self.all.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, id: StreamId) -> Option<Arc<Stream>> {
        self.all().get(&id).cloned()
    }

    fn accept_all(&self, listener: &TcpListener) {
        for id in (1..=u64::MAX).map(StreamId) {
            let (socket, peer) = loop {
                match listener.accept() {
                    Ok(accepted) => break accepted,
                    // Most likely we are out of file descriptors, until some client leaves.
                    Err(_) => thread::sleep(POLL_INTERVAL),
                }
            };
            if self.all().len() >= MAX_CLIENTS {
                report::error(format_args!(
                    "{peer} is refused: the limit is {MAX_CLIENTS} clients"
                ));
                continue;
            }
            let added = net::tune(&socket)
                .and_then(|()| self.add(id, peer.to_string(), Socket::new(socket)?));
            if let Err(error) = added {
                report::error(format_args!("cannot serve a client: {error}"));
            }
        }
    }

    fn keep_calling(&self, address: &str) {
        let mut count = 0;
        let open = || {
            let socket = Socket::new(net::connect(address, CONNECT_TIMEOUT)?)?;
            count += 1;
            self.add(StreamId(count), address.to_owned(), socket)?;
            Ok(StreamId(count))
        };
        net::keep_connected(
            address,
            Backoff::new(FIRST_PAUSE, LONGEST_PAUSE),
            open,
            |id| {
                let is_open = |stream: Arc<Stream>| stream.state().read_requests.is_some();
                while self.get(id).is_some_and(is_open) {
                    thread::sleep(POLL_INTERVAL);
                }
                ControlFlow::Continue(())
            },
        );
    }

    /// Adds a stream, and starts its threads. `name` is for messages.
    pub fn add(&self, id: StreamId, name: String, endpoint: impl Endpoint) -> io::Result<()> {
        let (sender, requests) = mpsc::channel();
        let stream = Arc::new(Stream::new(name.clone(), endpoint, sender));
        let reader = thread::Builder::new().spawn({
            let (streams, stream) = (self.clone(), stream.clone());
            move || stream.read_all(&requests, |event| (streams.tell)(id, event))
        });
        let writer = thread::Builder::new().spawn({
            let (streams, stream) = (self.clone(), stream.clone());
            move || {
                stream.write_all(|event| (streams.tell)(id, event));
                streams.all().remove(&id);
            }
        });
        reader.and(writer).inspect_err(|_| stream.close())?;
        self.all().insert(id, stream);
        (self.tell)(id, StreamEvent::Opened(name));
        Ok(())
    }

    /// Requests one more read. Nothing is read without a request, which slows a fast peer down.
    pub fn read(&self, id: StreamId) {
        if let Some(stream) = self.get(id)
            && let Some(requests) = &stream.state().read_requests
        {
            let _ = requests.send(());
        }
    }

    /// Queues bytes that must not be lost. `StreamEvent::Written` says when the peer has taken them.
    pub fn write(&self, id: StreamId, bytes: Vec<u8>) {
        if let Some(stream) = self.get(id) {
            stream.push(&Chunk::new(bytes, false, &self.held));
        }
    }

    /// Queues one copy of whole frames for several clients. A client that does not keep up loses them.
    pub fn broadcast(&self, ids: impl IntoIterator<Item = StreamId>, bytes: Vec<u8>) {
        let chunk = Chunk::new(bytes, true, &self.held);
        let all = self.all();
        for stream in ids.into_iter().filter_map(|id| all.get(&id)) {
            stream.push(&chunk);
        }
        let queue_size = |stream: &Arc<Stream>| stream.state().queue.own_size();
        let backlog = |stream: &&Arc<Stream>| stream.state().queue.losable_bytes();
        while self.held.load(Relaxed) + all.values().map(queue_size).sum::<usize>() > BUDGET
            && let Some(slowest) = all.values().max_by_key(backlog)
            && backlog(&slowest) > 0
        {
            slowest.shed();
        }
    }

    /// Closes a stream. Data that is already queued is still written.
    pub fn close(&self, id: StreamId) {
        if let Some(stream) = self.get(id) {
            stream.close();
        }
    }

    /// Whether any peer is still taking what was queued for it.
    pub fn is_busy(&self) -> bool {
        self.all()
            .values()
            .any(|stream| stream.state().queue.is_busy())
    }

    /// Waits until the queues are written. Fails if writing the output failed, but not if a peer failed.
    pub fn finish(&self) -> Result<()> {
        while self.is_busy() {
            thread::sleep(POLL_INTERVAL);
        }
        let failure = self
            .get(STANDARD)
            .and_then(|stream| stream.state().failure.take());
        failure.map_or(Ok(()), Err)
    }
}
