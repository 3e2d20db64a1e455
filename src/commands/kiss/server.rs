//! Acts as a TNC: frames from the input go to every client, and what clients send goes to the output.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::pty::{Terminal, TerminalLink};
use crate::format::kiss::{self, Received};
use crate::format::{Direction, Item};
use crate::io::feed::{self, Feed};
use crate::io::report::{self, Place, Problems};
use crate::io::streams::{StreamSource, Streams};
use crate::io::{FrameReader, FrameWriter, net, signals};
use crate::station::{StreamEvent, StreamId};

/// How often to check for the end of the run, once the input has ended.
const TICK: Duration = Duration::from_millis(50);

enum Message {
    Input(Feed),
    Stream(StreamId, StreamEvent),
}

struct Client {
    name: Arc<str>,
    reader: kiss::Reader,
}

impl From<Feed> for Message {
    fn from(feed: Feed) -> Self {
        Self::Input(feed)
    }
}

/// A run as a TNC, for clients on TCP or on a pseudo-terminal.
pub struct Server {
    port: Option<u8>,
    chain: bool,
    writer: FrameWriter,
    problems: Problems,
    streams: Streams,
    clients: BTreeMap<StreamId, Client>,
    sender: SyncSender<Message>,
    messages: Receiver<Message>,
    terminal_link: Option<TerminalLink>,
}

impl Server {
    /// Creates a server that accepts no clients yet.
    pub fn new(port: Option<u8>, chain: bool, writer: FrameWriter, problems: Problems) -> Self {
        let (sender, messages) = mpsc::sync_channel(feed::BACKLOG);
        let streams = Streams::new({
            let sender = sender.clone();
            // Sending fails only once the run is over.
            move |id, event| drop(sender.send(Message::Stream(id, event)))
        });
        Self {
            port,
            chain,
            writer,
            problems,
            streams,
            clients: BTreeMap::new(),
            sender,
            messages,
            terminal_link: None,
        }
    }

    /// Accepts clients at `[ADDR:]PORT` from now on.
    pub fn listen(&mut self, address: &str) -> Result<()> {
        let listener = net::listen(address)?;
        Ok(self.streams.start(StreamSource::Clients(listener))?)
    }

    /// Makes a pseudo-terminal, with a link to it at this path.
    pub fn open_pty(&mut self, link: &Path) -> Result<()> {
        let (terminal, terminal_link) = Terminal::create(link)?;
        self.terminal_link = Some(terminal_link);
        let for_signal = link.to_owned();
        signals::before_dying(move || drop(std::fs::remove_file(for_signal)))?;
        let name = link.display().to_string();
        Ok(self.streams.add(StreamId(1), name, terminal)?)
    }

    /// Serves until `linger` after the end of the input, and until the clients have taken it all.
    /// With no `linger` it serves for ever.
    pub fn run(mut self, input: FrameReader, linger: Option<Duration>) -> Result<()> {
        feed::spawn(input, self.sender.clone());
        let mut deadline = None;
        while deadline.is_none_or(|deadline| Instant::now() < deadline || self.streams.is_busy()) {
            let timeout = deadline.map_or(Duration::MAX, |_| TICK);
            match self.messages.recv_timeout(timeout) {
                Ok(Message::Input(Feed::Items(items))) => self.broadcast(items),
                Ok(Message::Input(Feed::End)) => {
                    deadline = linger.map(|linger| Instant::now() + linger)
                }
                Ok(Message::Stream(id, event)) => self.take_event(id, event),
                Err(_) => {}
            }
            self.writer.flush()?;
        }
        self.problems.finish()
    }

    fn take_event(&mut self, id: StreamId, event: StreamEvent) {
        match event {
            // Each program that opens a terminal gets a new reader, so it cannot complete an earlier one's frame.
            StreamEvent::Opened(name) => {
                let client = Client {
                    name: name.as_str().into(),
                    reader: kiss::Reader::new(self.port),
                };
                if self.clients.insert(id, client).is_none() {
                    report::note(format_args!("serving {name}"));
                }
                self.streams.read(id);
            }
            StreamEvent::Read(bytes) => {
                self.pass_on(id, &bytes);
                self.streams.read(id);
            }
            StreamEvent::Written(_) => {}
            StreamEvent::Ended | StreamEvent::Failed(_) => {
                self.streams.close(id);
                if let Some(client) = self.clients.remove(&id) {
                    report::note(format_args!("{} has left", client.name));
                }
            }
        }
    }

    fn broadcast(&mut self, items: Vec<(Place, Item)>) {
        let mut frames = Vec::new();
        for (place, item) in items {
            let is_heard =
                matches!(&item, Item::Frame(record) if record.direction != Some(Direction::Tx));
            let mut outcome = Ok(());
            if is_heard {
                outcome = kiss::write_item(&item, self.port.unwrap_or(0), &mut frames);
            }
            if self.chain {
                outcome = outcome.and(self.writer.write_item(&item.marked(Direction::Rx)));
            }
            if let Err(cause) = outcome {
                self.problems.bad_record(&place, cause);
            }
        }
        if !frames.is_empty() {
            self.streams.broadcast(self.clients.keys().copied(), frames);
        }
    }

    fn pass_on(&mut self, id: StreamId, bytes: &[u8]) {
        let Some(client) = self.clients.get_mut(&id) else {
            return;
        };
        let mut batch: Vec<Received> = Vec::new();
        client.reader.push(bytes, |received| batch.push(received));
        for received in batch {
            let item = match received.item {
                Ok(item) if self.chain => item.marked(Direction::Tx),
                Ok(item) => item,
                Err(junk) => {
                    let place = Place::new(client.name.clone(), received.number);
                    self.problems.bad_record(&place, junk);
                    continue;
                }
            };
            // A frame that came as bytes can be written in any format.
            let _ = self.writer.write_item(&item);
            if !received.receipt.is_empty() {
                self.streams.broadcast([id], received.receipt);
            }
        }
    }
}
