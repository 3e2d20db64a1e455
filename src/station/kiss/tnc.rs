//! A host's side of the stream to its TNC. The stream is opened again whenever it is closed.

use std::collections::VecDeque;
use std::time::Duration;

use crate::format::{Item, kiss};
use crate::station::{Action, StreamEvent, StreamId};
use crate::util::place::Place;

/// A TNC's command interpreter needs this long for each line, and for a restart.
pub const COMMAND_TIME: Duration = Duration::from_millis(300);

/// A TNC, and what it is told on each connection.
#[derive(Default)]
pub struct TncSettings {
    /// `HOST:PORT` or a serial device, for messages.
    pub address: String,
    /// Its radio port. With none, frames are sent on port 0 and received from all.
    pub port: Option<u8>,
    /// These are sent one by one, and then the KISS settings.
    pub commands: Vec<Vec<u8>>,
    pub settings: Vec<u8>,
}

struct Link {
    stream: StreamId,
    reader: kiss::Reader,
    /// The commands that have not been sent, and when the TNC can take the next one or the settings.
    commands: VecDeque<Vec<u8>>,
    greet_at: Option<Duration>,
    unwritten: usize,
}

/// The state of whichever connection is up.
pub struct Tnc {
    pub settings: TncSettings,
    link: Option<Link>,
    /// When the first connection was ready for frames.
    pub first_ready: Option<Duration>,
}

impl Tnc {
    /// One that is not yet connected.
    pub fn new(settings: TncSettings) -> Self {
        Self {
            settings,
            link: None,
            first_ready: None,
        }
    }

    /// The stream, if there is one.
    pub fn stream(&self) -> Option<StreamId> {
        self.link.as_ref().map(|link| link.stream)
    }

    /// How many bytes the TNC has still to take. It is `None` unless the TNC is connected and in KISS mode.
    pub fn backlog(&self) -> Option<usize> {
        let link = self.link.as_ref().filter(|link| link.greet_at.is_none())?;
        Some(link.unwritten)
    }

    /// Sends these bytes if there is a connection.
    pub fn write(&mut self, bytes: Vec<u8>) -> Option<Action> {
        let link = self.link.as_mut().filter(|_| !bytes.is_empty())?;
        link.unwritten += bytes.len();
        Some(Action::Write(link.stream, bytes))
    }

    /// Takes an event of a TNC's stream, and returns the frames and settings that the TNC has sent.
    /// After `StreamEvent::Read`, the caller must ask for the next read.
    pub fn take(
        &mut self,
        now: Duration,
        id: StreamId,
        event: &StreamEvent,
        actions: &mut Vec<Action>,
    ) -> Vec<Item> {
        let mut items = Vec::new();
        let address = self.settings.address.as_str();
        let mut lost = None;
        match (event, self.link.as_mut().filter(|link| link.stream == id)) {
            (StreamEvent::Opened(_), _) => {
                self.link = Some(Link {
                    stream: id,
                    reader: kiss::Reader::new(self.settings.port),
                    commands: self.settings.commands.iter().cloned().collect(),
                    greet_at: Some(now),
                    unwritten: 0,
                });
                actions.push(Action::Read(id));
            }
            (_, None) => {}
            (StreamEvent::Written(count), Some(link)) => link.unwritten -= count,
            (StreamEvent::Read(bytes), Some(link)) => {
                link.reader.push(bytes, |received| match received.item {
                    Ok(item) => items.push(item),
                    Err(junk) => actions.push(Action::Skipped(
                        Place::new(address, received.number),
                        junk.to_string(),
                    )),
                })
            }
            (StreamEvent::Ended, _) => lost = Some("it closed the connection"),
            (StreamEvent::Failed(cause), _) => lost = Some(cause),
        }
        if let Some(cause) = lost {
            self.link = None;
            actions.push(Action::Close(id));
            actions.push(Action::Warning(format!(
                "lost {address}: {cause}; reconnecting"
            )));
        }
        actions.extend(self.tick(now));
        items
    }

    /// When the next command is due.
    pub fn deadline(&self) -> Option<Duration> {
        self.link.as_ref()?.greet_at
    }

    /// Sends the next command if it is due, or after the last one the settings.
    pub fn tick(&mut self, now: Duration) -> Vec<Action> {
        let is_due = |link: &&mut Link| link.greet_at.is_some_and(|time| time <= now);
        let Some(link) = self.link.as_mut().filter(is_due) else {
            return Vec::new();
        };
        if let Some(command) = link.commands.pop_front() {
            link.greet_at = Some(now + COMMAND_TIME);
            return Vec::from_iter(self.write(command));
        }
        link.greet_at = None;
        self.first_ready.get_or_insert(now);
        let mut actions = Vec::from_iter(self.write(self.settings.settings.clone()));
        actions.push(Action::Info(format!(
            "connected to {}",
            self.settings.address
        )));
        actions
    }

    /// The error for a TNC that has never been ready.
    pub fn never_reached(&self) -> Action {
        Action::Error(format!("{} was never reached", self.settings.address))
    }
}
