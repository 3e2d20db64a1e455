//! We are the TNC: frames from the input go to every client, and what clients send goes out.

use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::client::Client;
use super::pty::Pty;
use crate::format::kiss::{self, Received};
use crate::format::{Direction, Item};
use crate::io::feed::{self, Feed};
use crate::io::report::{self, Place, Problems};
use crate::io::{FrameReader, FrameWriter, net, signals};

const MAX_CLIENTS: usize = 256;
const TICK: Duration = Duration::from_millis(50);

enum Message {
    Input(Feed),
    Joined(String, OwnedFd),
    Said(Client, Vec<Received>),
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
    clients: Vec<Client>,
    sender: SyncSender<Message>,
    messages: Receiver<Message>,
    pty: Option<Pty>,
}

impl Server {
    /// A server that is not yet open to anyone.
    pub fn new(port: Option<u8>, chain: bool, writer: FrameWriter, problems: Problems) -> Self {
        let (sender, messages) = mpsc::sync_channel(feed::BACKLOG);
        Self {
            port,
            chain,
            writer,
            problems,
            clients: Vec::new(),
            sender,
            messages,
            pty: None,
        }
    }

    /// Accepts clients at `[ADDR:]PORT` from now on.
    pub fn listen(&mut self, address: &str) -> Result<()> {
        let listener = net::listen(address)?;
        let sender = self.sender.clone();
        thread::spawn(move || {
            loop {
                let Ok((stream, peer)) = listener.accept() else {
                    // Out of descriptors, most likely: some client will leave.
                    thread::sleep(TICK);
                    continue;
                };
                if net::tune(&stream).is_ok() {
                    // It fails only once the run is over.
                    let _ = sender.send(Message::Joined(peer.to_string(), stream.into()));
                }
            }
        });
        Ok(())
    }

    /// Makes a pseudo-terminal, with a link to it at this path.
    pub fn open_pty(&mut self, link: &Path) -> Result<()> {
        let (pty, ours) = Pty::create(link)?;
        self.pty = Some(pty);
        let for_signal = link.to_owned();
        signals::before_dying(move || drop(std::fs::remove_file(for_signal)))?;
        self.admit(link.display().to_string(), ours);
        Ok(())
    }

    /// Serves until `linger` after the end of the input and until the clients have taken it all; for ever if `None`.
    pub fn run(mut self, input: FrameReader, linger: Option<Duration>) -> Result<()> {
        feed::spawn(input, self.sender.clone());
        let mut deadline = None;
        while deadline.is_none_or(|deadline| {
            Instant::now() < deadline || self.clients.iter().any(Client::is_catching_up)
        }) {
            match self.messages.recv_timeout(if deadline.is_some() {
                TICK
            } else {
                Duration::MAX
            }) {
                Ok(Message::Input(Feed::Items(items))) => self.broadcast(items),
                Ok(Message::Input(Feed::End)) => {
                    deadline = linger.map(|linger| Instant::now() + linger)
                }
                Ok(Message::Joined(name, stream)) => self.admit(name, stream),
                Ok(Message::Said(client, batch)) => self.pass_on(&client, batch),
                Err(_) => {}
            }
            self.writer.flush()?;
            for client in self.clients.extract_if(.., |client| client.is_gone()) {
                report::note(format_args!("{} has left", client.name()));
            }
        }
        self.problems.finish()
    }

    fn admit(&mut self, name: String, stream: OwnedFd) {
        if self.clients.len() >= MAX_CLIENTS {
            return report::error(format_args!(
                "{name} is turned away: the limit is {MAX_CLIENTS} clients"
            ));
        }
        let sender = self.sender.clone();
        let terminal = self.pty.as_ref().map(|pty| pty.device().to_owned());
        match Client::start(name, stream, terminal, self.port, move |client, batch| {
            sender.send(Message::Said(client.clone(), batch)).is_ok()
        }) {
            Ok(client) => {
                report::note(format_args!("serving {}", client.name()));
                self.clients.push(client);
            }
            Err(error) => report::error(format_args!("cannot serve a client: {error}")),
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
            let frames: Arc<[u8]> = frames.into();
            for client in self.clients.iter() {
                client.send(&frames);
            }
        }
    }

    fn pass_on(&mut self, client: &Client, batch: Vec<Received>) {
        for received in batch {
            let item = match received.item {
                Ok(item) if self.chain => item.marked(Direction::Tx),
                Ok(item) => item,
                Err(junk) => {
                    let place = Place {
                        file: client.name().into(),
                        line: received.number,
                    };
                    self.problems.bad_record(&place, junk);
                    continue;
                }
            };
            // A frame that came as bytes can be written in any format.
            let _ = self.writer.write_item(&item);
            if !received.receipt.is_empty() {
                client.send(&received.receipt.into());
            }
        }
    }
}
