//! All the connections to one call sign, and the answers to stations that have none.

use std::collections::BTreeMap;
use std::time::Duration;

use super::link::{Link, LinkEvent, Return, Timers, is_poll};
use super::{Call, Control, Frame, Kind};

/// The third byte of a FRMR that says "control field not implemented".
const UNKNOWN_CONTROL: u8 = 1;

pub struct Switchboard {
    call: Call,
    /// Further callers are answered with DM.
    pub capacity: usize,
    timers: Timers,
    links: BTreeMap<Call, Link>,
    outbox: Vec<Frame>,
    last_sabme: Option<Call>,
}

impl Switchboard {
    pub fn new(call: Call, capacity: usize, timers: Timers) -> Self {
        Self {
            call,
            capacity,
            timers,
            links: BTreeMap::new(),
            outbox: Vec::new(),
            last_sabme: None,
        }
    }

    pub fn link(&mut self, peer: Call) -> Option<&mut Link> {
        self.links.get_mut(&peer)
    }

    pub fn hear(&mut self, now: Duration, frame: &Frame) -> Vec<(Call, LinkEvent)> {
        let (peer, kind) = (frame.source().to_uppercase(), frame.control.kind());
        let has_arrived = frame.destination().to_uppercase() == self.call
            && frame.hops_used() == frame.path.len();
        if !has_arrived || kind == Some(Kind::Ui) || frame.to_bytes().is_err() {
            return Vec::new();
        }
        let events = match self.links.get_mut(&peer) {
            Some(link)
                if kind != Some(Kind::Sabme)
                    && (link.is_unconfirmed() || kind != Some(Kind::Sabm)) =>
            {
                link.hear(now, frame)
            }
            _ => self.greet(now, peer, frame).into_iter().collect(),
        };
        events.into_iter().map(|event| (peer, event)).collect()
    }

    fn greet(&mut self, now: Duration, peer: Call, frame: &Frame) -> Option<LinkEvent> {
        let back = Return::to(frame);
        let mut answer = |kind, info: &[u8]| {
            self.outbox.push(back.response(
                Control::new(kind).with_poll_final(frame.control.poll_final()),
                info,
            ))
        };
        let has_room = self.links.keys().filter(|&&other| other != peer).count() < self.capacity;
        match frame.control.kind()? {
            Kind::Sabm if has_room => {
                answer(Kind::Ua, &[]);
                self.links.insert(peer, Link::new(now, back, self.timers));
                return Some(LinkEvent::Connected);
            }
            // FRMR is what makes a version 2.2 station fall back, by its standard. Some wait for DM instead.
            Kind::Sabme if has_room && self.last_sabme.take() != Some(peer) => {
                self.last_sabme = Some(peer);
                answer(Kind::Frmr, &[frame.control.0, 0, UNKNOWN_CONTROL]);
            }
            Kind::Sabm | Kind::Sabme | Kind::Disc | Kind::I => answer(Kind::Dm, &[]),
            _ if is_poll(frame) => answer(Kind::Dm, &[]),
            _ => {}
        }
        None
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.links.values().map(Link::deadline).min()
    }

    pub fn tick(&mut self, now: Duration) -> Vec<(Call, LinkEvent)> {
        self.links
            .iter_mut()
            .filter_map(|(&peer, link)| Some((peer, link.tick(now)?)))
            .collect()
    }

    /// The frames to send. Links that have closed are forgotten here.
    pub fn take_frames(&mut self) -> Vec<Frame> {
        self.links.retain(|_, link| {
            self.outbox.append(&mut link.outbox);
            !link.is_closed()
        });
        std::mem::take(&mut self.outbox)
    }
}
