//! Acts as a TNC: frames from the input go to every client, and what clients send goes to the output.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use crate::format::{Direction, Item, kiss};
use crate::station::{Action, Input, Now, Stage, StreamEvent, StreamId};
use crate::util::place::Place;

struct Client {
    name: Arc<str>,
    reader: kiss::Reader,
}

/// The stage. Each of its streams is a client.
#[derive(Default)]
pub struct Server {
    port: Option<u8>,
    /// Whether the clients' frames are marked `[tx]`.
    is_in_chain: bool,
    linger: Duration,
    clients: BTreeMap<StreamId, Client>,
    end_time: Option<Duration>,
}

impl Server {
    /// It serves this radio port, or all, until `linger` after the end of its input.
    pub fn new(port: Option<u8>, is_in_chain: bool, linger: Duration) -> Self {
        Self {
            port,
            is_in_chain,
            linger,
            ..Self::default()
        }
    }

    fn take_event(&mut self, id: StreamId, event: &StreamEvent) -> Vec<Action> {
        let mut actions = Vec::new();
        match (event, self.clients.get_mut(&id)) {
            // Each program that opens a terminal gets a new reader, so it cannot complete an earlier one's frame.
            (StreamEvent::Opened(name), _) => {
                let client = Client {
                    name: name.as_str().into(),
                    reader: kiss::Reader::new(self.port),
                };
                if self.clients.insert(id, client).is_none() {
                    actions.push(Action::Info(format!("serving {name}")));
                }
                actions.push(Action::Read(id));
            }
            (StreamEvent::Written(_), _) | (_, None) => {}
            (StreamEvent::Read(bytes), Some(Client { name, reader })) => {
                reader.push(bytes, |received| {
                    match received.item {
                        Ok(item) if self.is_in_chain => {
                            actions.push(Action::Print(item.marked(Direction::Tx)))
                        }
                        Ok(item) => actions.push(Action::Print(item)),
                        Err(junk) => {
                            let place = Place::new(name.clone(), received.number);
                            return actions.push(Action::Skipped(place, junk.to_string()));
                        }
                    }
                    if !received.receipt.is_empty() {
                        actions.push(Action::Broadcast(vec![id], received.receipt));
                    }
                });
                actions.push(Action::Read(id));
            }
            (StreamEvent::Ended | StreamEvent::Failed(_), Some(client)) => {
                actions.push(Action::Close(id));
                actions.push(Action::Info(format!("{} has left", client.name)));
                self.clients.remove(&id);
            }
        }
        actions
    }
}

impl Stage for Server {
    fn relay(&mut self, _: Now, place: &Place, item: &Item) -> Vec<Action> {
        if !matches!(item, Item::Frame(record) if record.direction != Some(Direction::Tx)) {
            return Vec::new();
        }
        let mut bytes = Vec::new();
        vec![
            match kiss::write_item(item, self.port.unwrap_or(0), &mut bytes) {
                Ok(()) => Action::Broadcast(self.clients.keys().copied().collect(), bytes),
                Err(cause) => Action::Skipped(place.clone(), cause.to_string()),
            },
        ]
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        match input {
            Input::Stream(id, event) => return self.take_event(*id, event),
            Input::End => self.end_time = Some(now.elapsed + self.linger),
            _ => {}
        }
        Vec::new()
    }

    fn deadline(&self) -> Option<Duration> {
        self.end_time
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        self.end_time.take_if(|end| *end <= now.elapsed);
        Vec::new()
    }

    fn is_busy(&self) -> bool {
        self.end_time.is_some()
    }
}
