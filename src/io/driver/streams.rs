//! A stage's byte streams. Each has a thread that reads when the stage asks, and one that writes, so the stage never waits.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::Message;
use crate::io::{net, print, report};
use crate::station::{Input, StreamEvent, StreamId};
use crate::util::backoff::Backoff;

const MAX_STREAMS: usize = 256;
const PIECE: usize = 4096;
/// A client that takes nothing for this long has failed.
const WRITE_TIMEOUT: Duration = Duration::from_secs(60);
const AFTER_FAILED_ACCEPT: Duration = Duration::from_millis(50);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);
/// The back-off before a server is called again.
const FIRST_PAUSE: Duration = Duration::from_secs(1);
const LAST_PAUSE: Duration = Duration::from_secs(120);
const LOOK_FOR_CLOSE: Duration = Duration::from_millis(200);

/// Where a run's streams come from.
pub enum StreamSource {
    /// Stdin and the output, as one stream.
    Standard,
    Clients(TcpListener),
    /// `HOST:PORT`. Whenever the stage closes the stream, another is made.
    Server(String),
}

struct Stream {
    reads: Sender<()>,
    writes: Sender<Vec<u8>>,
    writer: JoinHandle<Result<()>>,
    socket: Option<Arc<TcpStream>>,
}

/// The streams that are open.
#[derive(Clone)]
pub(super) struct Streams {
    open: Arc<Mutex<BTreeMap<StreamId, Stream>>>,
    messages: SyncSender<Message>,
}

impl Streams {
    /// Begins to open streams. All that happens on them comes as `messages`.
    pub fn start(source: StreamSource, messages: SyncSender<Message>) -> Result<Self> {
        let streams = Self {
            open: Arc::default(),
            messages,
        };
        match source {
            StreamSource::Standard => streams.add(StreamId(0), None)?,
            StreamSource::Server(address) => {
                let streams = streams.clone();
                thread::spawn(move || streams.keep_calling(&address));
            }
            StreamSource::Clients(listener) => {
                let streams = streams.clone();
                thread::spawn(move || streams.accept_all(&listener));
            }
        }
        Ok(streams)
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<StreamId, Stream>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tell(&self, id: StreamId, event: StreamEvent) {
        // It fails only once the run is over.
        let _ = self.messages.send(Message::Input(Input::Stream(id, event)));
    }

    fn accept_all(&self, listener: &TcpListener) {
        for (socket, number) in listener.incoming().zip(1..) {
            if socket.is_err() {
                // Out of descriptors, most likely: some client will leave.
                thread::sleep(AFTER_FAILED_ACCEPT);
            }
            if let Err(error) = socket.and_then(|socket| self.admit(StreamId(number), socket)) {
                report::error(format_args!("cannot serve a client: {error}"));
            }
        }
    }

    fn keep_calling(&self, address: &str) {
        let mut backoff = Backoff::new(FIRST_PAUSE, LAST_PAUSE);
        for id in (1..=u64::MAX).map(StreamId) {
            let began = Instant::now();
            let opened = net::connect(address, CONNECT_TIMEOUT)
                .and_then(|socket| self.add(id, Some(Arc::new(socket))));
            while self.lock().contains_key(&id) {
                thread::sleep(LOOK_FOR_CLOSE);
            }
            backoff.reset_if_lasted(began.elapsed());
            let pause = backoff.pause();
            if let Err(error) = opened {
                report::error(format_args!(
                    "cannot reach {address}: {error}; trying again in {pause:?}"
                ));
            }
            thread::sleep(pause);
        }
    }

    fn admit(&self, id: StreamId, socket: TcpStream) -> io::Result<()> {
        if self.lock().len() >= MAX_STREAMS {
            return Err(io::Error::other(format!(
                "the limit is {MAX_STREAMS} clients"
            )));
        }
        net::tune(&socket)?;
        socket.set_write_timeout(Some(WRITE_TIMEOUT))?;
        report::note(format_args!(
            "serving {} as client {}",
            socket.peer_addr()?,
            id.0
        ));
        self.add(id, Some(Arc::new(socket)))
    }

    fn add(&self, id: StreamId, socket: Option<Arc<TcpStream>>) -> io::Result<()> {
        let (reads, asked) = mpsc::channel();
        let (writes, given) = mpsc::channel();
        thread::Builder::new().spawn({
            let streams = self.clone();
            let socket = socket.clone();
            move || match socket {
                Some(socket) => streams.read_all(id, &*socket, &asked),
                None => streams.read_all(id, io::stdin(), &asked),
            }
        })?;
        let writer = thread::Builder::new().spawn({
            let streams = self.clone();
            let socket = socket.clone();
            move || streams.write_all(id, socket.as_deref(), &given)
        })?;
        self.lock().insert(
            id,
            Stream {
                reads,
                writes,
                writer,
                socket,
            },
        );
        self.tell(id, StreamEvent::Opened);
        Ok(())
    }

    fn read_all(&self, id: StreamId, mut source: impl Read, asked: &Receiver<()>) {
        let mut piece = [0; PIECE];
        for () in asked {
            let event = loop {
                match source.read(&mut piece) {
                    Ok(0) => break StreamEvent::Ended,
                    Ok(count) => break StreamEvent::Read(piece[..count].to_vec()),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => break StreamEvent::Failed(format!("cannot read: {error}")),
                }
            };
            self.tell(id, event);
        }
    }

    fn write_all(
        &self,
        id: StreamId,
        socket: Option<&TcpStream>,
        given: &Receiver<Vec<u8>>,
    ) -> Result<()> {
        for bytes in given {
            let written = match socket {
                Some(mut socket) => socket.write_all(&bytes).map_err(Into::into),
                None => print(&bytes),
            };
            written
                .inspect_err(|error| self.tell(id, StreamEvent::Failed(format!("{error:#}"))))?;
            self.tell(id, StreamEvent::Written(bytes.len()));
        }
        Ok(())
    }

    /// Asks for one more piece.
    pub fn read(&self, id: StreamId) {
        if let Some(stream) = self.lock().get(&id) {
            let _ = stream.reads.send(());
        }
    }

    /// Queues bytes for the stream's writer.
    pub fn write(&self, id: StreamId, bytes: Vec<u8>) {
        if let Some(stream) = self.lock().get(&id) {
            let _ = stream.writes.send(bytes);
        }
    }

    /// What has been given to it is still written.
    pub fn close(&self, id: StreamId) {
        if let Some(socket) = self.lock().remove(&id).and_then(|stream| stream.socket) {
            let _ = socket.shutdown(Shutdown::Read);
        }
    }

    /// Waits for all to be written. Only the output's failure is the run's.
    pub fn finish(&self) -> Result<()> {
        let open = std::mem::take(&mut *self.lock());
        for stream in open.into_values() {
            drop(stream.writes);
            if let Ok(written) = stream.writer.join()
                && stream.socket.is_none()
            {
                written?;
            }
        }
        Ok(())
    }
}
