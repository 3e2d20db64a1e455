//! An AGWPE packet engine with one radio port: its clients, their call signs and their connections.

mod message;
mod requests;

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use super::{Action, Input, Now, Stage, StreamEvent, StreamId};
use crate::ax25::{
    Call, Ending, Frame, Link, LinkEvent, Multiplexer, PID_TEXT, Parameters, air_time,
};
use crate::format::{Direction, Packet, Record};
use message::Message;

/// While a client has more than this many bytes unread, the peers of its connections are told to wait.
const BUSY_AT: usize = 64 << 10;
/// Above this many unread bytes, we also stop reading the client's requests.
const MAX_UNWRITTEN: usize = 2 * BUSY_AT;
/// We stop reading a client while one of its connections has more than this many frames waiting.
const MAX_BACKLOG: usize = 1000;
/// The most frames that are counted as waiting to be transmitted.
const MAX_COUNTED: usize = 1000;

#[derive(Default)]
struct Client {
    received: Vec<u8>,
    is_being_read: bool,
    unwritten: usize,
    wants_monitor: bool,
    wants_raw: bool,
}

/// One of our call signs.
struct Local {
    multiplexer: Multiplexer,
    /// The client that takes its incoming connections.
    listener: Option<StreamId>,
}

/// The two ends of a connection.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ends {
    local: Call,
    remote: Call,
}

struct Session {
    client: StreamId,
    pid: u8,
    /// Whether we have called, and had no answer yet.
    is_calling: bool,
}

/// The stage that serves AGWPE's clients.
pub struct Engine {
    parameters: Parameters,
    clients: BTreeMap<StreamId, Client>,
    locals: BTreeMap<Call, Local>,
    sessions: BTreeMap<Ends, Session>,
    /// When each sent frame will have left the transmitter, estimated from the channel's speed.
    on_air: VecDeque<Duration>,
    actions: Vec<Action>,
}

impl Engine {
    /// Creates an engine that uses `parameters` for every connection.
    pub fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            clients: BTreeMap::new(),
            locals: BTreeMap::new(),
            sessions: BTreeMap::new(),
            on_air: VecDeque::new(),
            actions: Vec::new(),
        }
    }

    fn link(&mut self, ends: Ends) -> Option<&mut Link> {
        let local = self.locals.get_mut(&ends.local)?;
        local.multiplexer.link(ends.remote)
    }

    fn write(&mut self, id: StreamId, message: &Message) {
        if let Some(client) = self.clients.get_mut(&id) {
            let bytes = message.to_bytes();
            client.unwritten += bytes.len();
            self.actions.push(Action::Write(id, bytes));
        }
    }

    fn monitor(&mut self, now: Now, frame: &Frame, is_ours: bool) {
        let monitors = self.clients_that(|client| client.wants_monitor);
        if !monitors.is_empty() {
            let message = Message::monitored(frame, is_ours, now.stamp);
            self.actions
                .push(Action::Broadcast(monitors, message.to_bytes()));
        }
        let takers_of_raw = self.clients_that(|client| client.wants_raw && !is_ours);
        if !takers_of_raw.is_empty()
            && let Some(message) = Message::raw(frame)
        {
            self.actions
                .push(Action::Broadcast(takers_of_raw, message.to_bytes()));
        }
    }

    fn clients_that(&self, is_wanted: impl Fn(&Client) -> bool) -> Vec<StreamId> {
        let wanted = self.clients.iter().filter(|(_, client)| is_wanted(client));
        wanted.map(|(&id, _)| id).collect()
    }

    fn transmit(&mut self, now: Now, frame: Frame) {
        self.monitor(now, &frame, true);
        self.actions.push(Action::Send(frame));
    }

    fn take_event(&mut self, ends: Ends, event: LinkEvent) {
        let remote = ends.remote;
        let notice = |text: &str| format!("*** {text} {remote}\r\0").into_bytes();
        let (kind, data) = match event {
            LinkEvent::Connected => {
                let session = self.sessions.get_mut(&ends);
                let was_calling =
                    session.is_some_and(|session| std::mem::take(&mut session.is_calling));
                if !was_calling {
                    self.accept(ends);
                }
                let direction = if was_calling { "With" } else { "To" };
                (b'C', notice(&format!("CONNECTED {direction} Station")))
            }
            LinkEvent::Received(data) => (b'D', data),
            LinkEvent::Acknowledged => return,
            LinkEvent::Closed(Ending::Unanswered | Ending::Lost) => {
                (b'd', notice("DISCONNECTED RETRYOUT With"))
            }
            LinkEvent::Closed(_) => (b'd', notice("DISCONNECTED From Station")),
        };
        if let Some(&Session { client, pid, .. }) = self.sessions.get(&ends) {
            let message = Message::between(kind, remote, ends.local, data);
            self.write(client, &Message { pid, ..message });
        }
        if kind == b'd' {
            self.sessions.remove(&ends);
        }
    }

    /// Accepts an incoming connection. If the station was already connected, the client is told that this has ended.
    fn accept(&mut self, ends: Ends) {
        self.take_event(ends, LinkEvent::Closed(Ending::Reset));
        let local = self.locals.get(&ends.local);
        if let Some(client) = local.and_then(|local| local.listener) {
            let session = Session {
                client,
                pid: PID_TEXT,
                is_calling: false,
            };
            self.sessions.insert(ends, session);
        }
    }

    fn receive(&mut self, now: Now, id: StreamId, bytes: &[u8]) {
        if let Some(client) = self.clients.get_mut(&id) {
            client.is_being_read = false;
            client.received.extend(bytes);
        }
        while let Some(client) = self.clients.get_mut(&id) {
            match Message::take(&mut client.received) {
                Ok(None) => return,
                Ok(Some(request)) => {
                    if let Err(cause) = self.serve(now, id, &request) {
                        let kind = request.kind.escape_ascii();
                        let warning = format!("client {}: its `{kind}` is refused: {cause}", id.0);
                        self.actions.push(Action::Warning(warning));
                    }
                }
                Err(cause) => {
                    let warning = format!("client {} is dropped: {cause}", id.0);
                    self.dismiss(now, id, Action::Warning(warning));
                }
            }
        }
    }

    /// Removes a client and closes its connections. The data that it has already sent is still delivered.
    fn dismiss(&mut self, now: Now, id: StreamId, remark: Action) {
        if self.clients.remove(&id).is_none() {
            return;
        }
        self.actions.extend([Action::Close(id), remark]);
        for local in self.locals.values_mut() {
            if local.listener == Some(id) {
                local.stop_listening();
            }
        }
        let own = self.sessions.iter().filter(|(_, own)| own.client == id);
        let own: Vec<Ends> = own.map(|(&ends, _)| ends).collect();
        for ends in own {
            self.sessions.remove(&ends);
            if let Some(link) = self.link(ends) {
                if link.backlog() == 0 {
                    link.cancel();
                }
                link.close(now.elapsed);
            }
        }
    }

    /// Applies flow control to clients and peers, sends the queued frames, and returns all pending actions.
    fn proceed(&mut self, now: Now) -> Vec<Action> {
        let mut held_back = Vec::new();
        for (ends, session) in &self.sessions {
            let local = self.locals.get_mut(&ends.local);
            let link = local.and_then(|local| local.multiplexer.link(ends.remote));
            if let Some((link, client)) = link.zip(self.clients.get(&session.client)) {
                link.set_busy(client.unwritten > BUSY_AT);
                if link.backlog() > MAX_BACKLOG {
                    held_back.push(session.client);
                }
            }
        }
        for (&id, client) in &mut self.clients {
            if !client.is_being_read
                && !held_back.contains(&id)
                && client.unwritten <= MAX_UNWRITTEN
            {
                client.is_being_read = true;
                self.actions.push(Action::Read(id));
            }
        }
        let mut frames = Vec::new();
        for local in self.locals.values_mut() {
            frames.extend(local.multiplexer.take_frames());
        }
        for frame in frames {
            self.transmit(now, frame);
        }
        self.locals
            .retain(|_, local| local.listener.is_some() || !local.multiplexer.is_idle());
        std::mem::take(&mut self.actions)
    }

    /// Runs `step` on the multiplexer of each of our call signs, and handles the resulting events.
    fn for_each_local(
        &mut self,
        now: Now,
        step: impl Fn(&mut Multiplexer) -> Vec<(Call, LinkEvent)>,
    ) -> Vec<Action> {
        let mut events = Vec::new();
        for (&local, Local { multiplexer, .. }) in &mut self.locals {
            for (remote, event) in step(multiplexer) {
                events.push((Ends { local, remote }, event));
            }
        }
        for (ends, event) in events {
            self.take_event(ends, event);
        }
        self.proceed(now)
    }
}

impl Local {
    fn stop_listening(&mut self) {
        self.listener = None;
        self.multiplexer.capacity = 0;
    }
}

impl Stage for Engine {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        self.monitor(now, frame, false);
        self.for_each_local(now, |multiplexer| multiplexer.hear(now.elapsed, frame))
    }

    /// Frames from the internet are shown to monitors, but take no part in connections.
    fn observe(&mut self, now: Now, record: &Record) -> Vec<Action> {
        if let Packet::Frame(frame) = &record.packet
            && record.is_from_internet()
            && record.direction != Some(Direction::Tx)
        {
            self.monitor(now, frame, false);
        }
        std::mem::take(&mut self.actions)
    }

    fn sent(&mut self, now: Now, frame: &Frame) {
        for local in self.locals.values_mut() {
            local.multiplexer.sent(now.elapsed, frame);
        }
        let free_at = self.on_air.back().copied().unwrap_or_default();
        let length = air_time(frame.byte_count(), self.parameters.baud);
        self.on_air.push_back(free_at.max(now.elapsed) + length);
        if self.on_air.len() > MAX_COUNTED {
            self.on_air.pop_front();
        }
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        let &Input::Stream(id, ref event) = input else {
            return Vec::new();
        };
        match event {
            StreamEvent::Opened(name) => {
                self.actions
                    .push(Action::Info(format!("serving {name} as client {}", id.0)));
                self.clients.insert(id, Client::default());
            }
            StreamEvent::Read(bytes) => self.receive(now, id, bytes),
            StreamEvent::Written(count) => {
                if let Some(client) = self.clients.get_mut(&id) {
                    client.unwritten -= count;
                }
            }
            StreamEvent::Ended => {
                self.dismiss(now, id, Action::Info(format!("client {} has left", id.0)))
            }
            StreamEvent::Failed(cause) => {
                let remark = format!("client {} has left: {cause}", id.0);
                self.dismiss(now, id, Action::Info(remark));
            }
        }
        self.proceed(now)
    }

    fn deadline(&self) -> Option<Duration> {
        self.locals
            .values()
            .filter_map(|local| local.multiplexer.deadline())
            .min()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        self.for_each_local(now, |multiplexer| multiplexer.tick(now.elapsed))
    }
}
