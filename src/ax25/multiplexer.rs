//! The link multiplexer: all the connections of one call sign on one channel, and the answers to
//! stations that have none.
//!
//! It also estimates how long our transmitter is busy. Frames are queued much faster than they are sent, and on a
//! half-duplex channel nobody can answer until all of them have gone.

use std::collections::BTreeMap;
use std::time::Duration;

use super::link::{Ending, FRMR_W, Link, LinkEvent, N1, Parameters, Peer, is_poll};
use super::{Call, Control, Frame, FrameType, MIN_FRAME, air_time};

/// The time that a transmission adds to its frame: 300 ms of flags before it, and about as long to release the channel.
const BURST_OVERHEAD: Duration = Duration::from_millis(620);

/// The most that other traffic can delay a link's T1. Without a limit, a busy station would never retry.
const MAX_DELAY: Duration = Duration::from_secs(30);

/// All links of one call sign, indexed by the peer's call.
pub struct Multiplexer {
    call: Call,
    /// The number of links at which further callers are refused with DM.
    pub capacity: usize,
    parameters: Parameters,
    links: BTreeMap<Call, Link>,
    outbox: Vec<Frame>,
    last_sabme: Option<Call>,
    /// When the transmitter will have sent all that it was given.
    free_at: Duration,
}

impl Multiplexer {
    /// Creates a multiplexer for `call` that accepts up to `capacity` callers.
    pub fn new(call: Call, capacity: usize, parameters: Parameters) -> Self {
        Self {
            call,
            capacity,
            parameters,
            links: BTreeMap::new(),
            outbox: Vec::new(),
            last_sabme: None,
            free_at: Duration::ZERO,
        }
    }

    /// The link to a station, if there is one.
    pub fn link(&mut self, peer: Call) -> Option<&mut Link> {
        self.links.get_mut(&peer)
    }

    /// Connects to a station, replacing any existing link to it.
    pub fn connect(&mut self, now: Duration, call: Call, path: &[Call], pid: u8) {
        let peer = Peer::new(self.call, call, path, pid);
        self.links
            .insert(call, Link::call(now, peer, self.parameters));
    }

    /// Whether it has no link.
    pub fn is_idle(&self) -> bool {
        self.links.is_empty()
    }

    /// Handles any received frame. Returns the resulting events, each with the peer's call.
    pub fn hear(&mut self, now: Duration, frame: &Frame) -> Vec<(Call, LinkEvent)> {
        let has_arrived = frame.destination().to_uppercase() == self.call
            && frame.hops_used() == frame.path.len();
        if !has_arrived || frame.to_bytes().is_err() {
            return Vec::new();
        }
        let peer = frame.source().to_uppercase();
        let is_for_link = |link: &&mut Link| match frame.control.kind() {
            Some(FrameType::Sabme) => false,
            Some(FrameType::Sabm) => link.is_unconfirmed(),
            _ => true,
        };
        let Some(link) = self.links.get_mut(&peer).filter(is_for_link) else {
            let event = self.hear_while_disconnected(now, peer, frame);
            return event.map(|event| (peer, event)).into_iter().collect();
        };
        let backlog = link.backlog();
        let events = link.hear(now, frame);
        let longest = BURST_OVERHEAD + air_time(MIN_FRAME + N1, self.parameters.baud);
        let at_latest = now + longest * link.in_flight() as u32;
        if link.backlog() < backlog && link.on_air_until > at_latest {
            // The acknowledgement came early, so the channel is faster than we estimated.
            self.free_at = self.free_at.saturating_sub(link.on_air_until - at_latest);
            link.on_air_until = at_latest;
        }
        events.into_iter().map(|event| (peer, event)).collect()
    }

    /// Handles a frame from a station that has no link, or asks for a new one.
    fn hear_while_disconnected(
        &mut self,
        now: Duration,
        call: Call,
        frame: &Frame,
    ) -> Option<LinkEvent> {
        let peer = Peer::of(frame);
        let mut answer = |kind, info: &[u8]| {
            let control = Control::new(kind).with_poll_final(frame.control.poll_final());
            self.outbox.push(peer.response(control, info));
        };
        let has_room = self.links.keys().filter(|&&other| other != call).count() < self.capacity;
        match frame.control.kind()? {
            FrameType::Sabm if has_room => {
                answer(FrameType::Ua, &[]);
                self.links
                    .insert(call, Link::new(now, peer, self.parameters));
                return Some(LinkEvent::Connected);
            }
            // The standard has a version 2.2 station fall back to 2.0 on FRMR. Some need DM, so a retry gets that.
            FrameType::Sabme if has_room && self.last_sabme.take() != Some(call) => {
                self.last_sabme = Some(call);
                answer(FrameType::Frmr, &[frame.control.0, 0, FRMR_W]);
            }
            FrameType::Sabm => {
                answer(FrameType::Dm, &[]);
                return self
                    .links
                    .remove(&call)
                    .map(|_| LinkEvent::Closed(Ending::Reset));
            }
            FrameType::Sabme | FrameType::Disc | FrameType::I => answer(FrameType::Dm, &[]),
            _ if is_poll(frame) => answer(FrameType::Dm, &[]),
            _ => {}
        }
        None
    }

    /// Records a frame that was given to our transmitter, by this multiplexer or by anything else.
    ///
    /// Every running T1 restarts after that frame, plus time for the other waiting links to get their answers. So
    /// all retries go out together, and no retry collides with the answer to another.
    pub fn sent(&mut self, now: Duration, frame: &Frame) {
        let burst = |bytes| BURST_OVERHEAD + air_time(bytes, self.parameters.baud);
        self.free_at = self.free_at.max(now) + burst(frame.byte_count());
        let awaited = self.links.values().filter(|link| link.is_awaiting_answer());
        let other_answers = burst(MIN_FRAME) * (awaited.count() as u32).saturating_sub(1);
        for (&peer, link) in &mut self.links {
            if frame.source() == self.call && frame.destination() == peer {
                link.on_air_until = self.free_at;
            }
            link.delay_t1((self.free_at + other_answers).min(link.on_air_until + MAX_DELAY));
        }
    }

    /// When the first of its links' timers expires.
    pub fn deadline(&self) -> Option<Duration> {
        self.links.values().map(Link::deadline).min()
    }

    /// Handles the timers that have expired. Returns the resulting events, each with the peer's call.
    pub fn tick(&mut self, now: Duration) -> Vec<(Call, LinkEvent)> {
        self.links
            .iter_mut()
            .filter_map(|(&peer, link)| Some((peer, link.tick(now)?)))
            .collect()
    }

    /// Takes the frames to send, and removes the links that have closed.
    pub fn take_frames(&mut self) -> Vec<Frame> {
        self.links.retain(|_, link| {
            self.outbox.append(&mut link.outbox);
            !link.is_closed()
        });
        std::mem::take(&mut self.outbox)
    }
}
