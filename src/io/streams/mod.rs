//! Two-way byte streams: a server's clients, our connection to a server or a TNC, or stdin and the output together.
//!
//! Each stream has a thread that reads when it is asked to and one that writes, so the command never waits for a peer.

mod endpoint;
mod pty;
mod queue;
mod stream;

use std::collections::BTreeMap;
use std::io;
use std::net::TcpListener;
use std::process::ChildStdin;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::{net, report, signals};
use crate::station::{StreamEvent, StreamId};
use crate::util::backoff::Backoff;
use endpoint::{Endpoint, Filter, Serial, Socket, Standard};
pub use pty::Terminal;
use queue::Chunk;
use stream::{State, Stream};

const MAX_CLIENTS: usize = 256;
/// The memory limit for all write queues. Above it, the client that is furthest behind loses its frames.
const BUDGET: usize = 32 << 20;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);
/// The pauses before connecting again.
const SERVER_PAUSES: Backoff = Backoff::new(Duration::from_secs(1), Duration::from_secs(120));
const TNC_PAUSES: Backoff = Backoff::new(Duration::from_millis(200), Duration::from_secs(10));
/// The pause after a failure to accept a client.
const ACCEPT_PAUSE: Duration = Duration::from_millis(20);

/// Where a run's streams come from. At most one of a run's sources may give numbered streams.
pub enum StreamSource {
    /// Stdin and the output, as `StreamId::STANDARD`.
    Standard,
    /// The stdin of a child process, as `StreamId::STANDARD`.
    Filter(ChildStdin),
    Clients(TcpListener),
    Terminal(Terminal),
    /// A server at `HOST:PORT`. Whenever its stream is closed, a new connection is made.
    Server(String),
    /// The same for a TNC, which may also be a serial device of this speed.
    Tnc {
        address: String,
        speed: u32,
        /// The last bytes that it gets if a signal ends the run.
        farewell: Vec<u8>,
    },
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
    pub fn start(&self, source: StreamSource) -> Result<()> {
        let streams = self.clone();
        let socket = |address: &str| Socket::new(net::connect(address, CONNECT_TIMEOUT)?);
        match source {
            StreamSource::Standard => self.add(StreamId::STANDARD, "stdin".to_owned(), Standard)?,
            StreamSource::Filter(pipe) => {
                self.add(StreamId::STANDARD, "the filter".to_owned(), Filter(pipe))?
            }
            StreamSource::Terminal(terminal) => {
                self.add(StreamId(1), terminal.name.clone(), terminal)?
            }
            StreamSource::Clients(listener) => {
                thread::spawn(move || streams.accept_all(&listener));
            }
            StreamSource::Server(address) => {
                thread::spawn(move || streams.keep_calling(&address, SERVER_PAUSES, socket));
            }
            StreamSource::Tnc {
                address,
                speed,
                farewell,
            } => {
                let for_signal = self.clone();
                signals::before_dying(move || for_signal.say_farewell(farewell))?;
                if net::is_address(&address) {
                    thread::spawn(move || streams.keep_calling(&address, TNC_PAUSES, socket));
                } else {
                    let open = move |device: &str| Serial::open(device, speed);
                    thread::spawn(move || streams.keep_calling(&address, TNC_PAUSES, open));
                }
            }
        }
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
                    Err(_) => thread::sleep(ACCEPT_PAUSE),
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

    /// Connects, and again whenever the stream has been closed. A failure is reported unless it is like the last one.
    fn keep_calling<E: Endpoint>(
        &self,
        address: &str,
        mut pauses: Backoff,
        open: impl Fn(&str) -> io::Result<E>,
    ) {
        let mut last_failure = None;
        for id in (1..=u64::MAX).map(StreamId) {
            let began = Instant::now();
            match open(address).and_then(|endpoint| self.add(id, address.to_owned(), endpoint)) {
                Ok(()) => {
                    if let Some(stream) = self.get(id) {
                        stream.wait_while(|state| state.read_requests.is_some());
                    }
                    last_failure = None;
                    pauses.reset_if_lasted(began.elapsed());
                }
                Err(error) if last_failure.replace(error.kind()) == Some(error.kind()) => {}
                Err(error) => report::error(format_args!(
                    "cannot reach {address}: {error}; trying again"
                )),
            }
            thread::sleep(pauses.pause());
        }
    }

    /// Writes the last bytes to the newest connection, after the frame that it is taking.
    fn say_farewell(&self, bytes: Vec<u8>) {
        let newest = self
            .all()
            .range(StreamId(1)..)
            .next_back()
            .map(|(_, stream)| stream.clone());
        if let Some(stream) = newest.filter(|_| !bytes.is_empty()) {
            stream.push(&Chunk::new(bytes, false, &self.held));
            stream.state().is_sealed = true;
            stream.wait_while(State::is_busy);
        }
    }

    /// Adds a stream, and starts its threads. `name` is for messages.
    fn add(&self, id: StreamId, name: String, endpoint: impl Endpoint) -> io::Result<()> {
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

    /// Waits until the queues are written. Fails if writing the output failed, but not if a peer failed.
    pub fn finish(&self) -> Result<()> {
        let streams: Vec<Arc<Stream>> = self.all().values().cloned().collect();
        for stream in streams {
            stream.wait_while(State::is_busy);
        }
        let failure = self
            .get(StreamId::STANDARD)
            .and_then(|stream| stream.state().failure.take());
        failure.map_or(Ok(()), Err)
    }
}
