//! One connection of AX.25 version 2.0, with the specification's names for its variables and timers.
//!
//! When T1 runs out, the unacknowledged I frames are sent again with the poll bit. The standard allows that in place
//! of a poll by RR, and version 1 stations understand it too.

mod peer;

use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

pub use peer::{Peer, is_poll};

use super::{Control, Frame, Kind};

const MODULUS: u8 = 8;
/// k: how many I frames may be unacknowledged.
const WINDOW: usize = 4;
/// N1: the most data in one.
const N1: usize = 256;
/// The reasons of an FRMR: W, a control field that is not implemented, and Z, an impossible N(R).
pub const FRMR_W: u8 = 0x01;
const FRMR_Z: u8 = 0x08;

#[derive(Debug, Clone, Copy)]
pub struct Parameters {
    /// How long an answer may take on a direct path. Each digipeater adds twice as much again.
    pub t1: Duration,
    /// How long a silent link is left before it is checked.
    pub t3: Duration,
    /// How often one frame is sent before the link is given up.
    pub n2: u32,
    /// The channel's speed, from which the time on the air is reckoned.
    pub baud: u32,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            t1: Duration::from_secs(4),
            t3: Duration::from_secs(180),
            n2: 10,
            baud: 1200,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum LinkEvent {
    Connected,
    Received(Vec<u8>),
    /// All that was sent has been acknowledged.
    Acknowledged,
    Closed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum State {
    Connected,
    /// The peer has broken the protocol, and must reset the link. This is the FRMR's info field.
    FrameReject([u8; 3]),
    AwaitingRelease,
    Disconnected,
}

/// One timer always runs.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Timer {
    /// For an answer, since this time.
    T1(Duration),
    /// On a silent link, since this time.
    T3(Duration),
}

pub struct Link {
    peer: Peer,
    parameters: Parameters,
    state: State,
    /// Data that has not been acknowledged. The first `outstanding` have been sent, numbered from V(A).
    queue: VecDeque<Vec<u8>>,
    outstanding: usize,
    /// V(A): the number of the oldest I frame that has not been acknowledged.
    va: u8,
    /// V(R): the number of the next I frame expected.
    vr: u8,
    /// RC: how often the frame that T1 waits on has been sent.
    rc: u32,
    timer: Timer,
    /// A REJ has been sent, and its frame has not come yet.
    reject_exception: bool,
    peer_receiver_busy: bool,
    /// Whether to disconnect once the queue is empty.
    is_closing: bool,
    /// Whether the peer has shown that it got our UA.
    is_confirmed: bool,
    /// When our last frame to the peer will have left the transmitter.
    pub on_air_until: Duration,
    /// Frames to send, for the owner to take.
    pub outbox: Vec<Frame>,
}

impl Link {
    /// A link that has just been accepted.
    pub fn new(now: Duration, peer: Peer, mut parameters: Parameters) -> Self {
        parameters.t1 *= 2 * peer.digipeaters() + 1;
        Self {
            peer,
            parameters,
            state: State::Connected,
            queue: VecDeque::new(),
            outstanding: 0,
            va: 0,
            vr: 0,
            rc: 0,
            timer: Timer::T3(now),
            reject_exception: false,
            peer_receiver_busy: false,
            is_closing: false,
            is_confirmed: false,
            on_air_until: now,
            outbox: Vec::new(),
        }
    }

    /// Whether a SABM now would be the same request again, and not a new connection.
    pub fn is_unconfirmed(&self) -> bool {
        self.state == State::Connected && !self.is_confirmed
    }

    pub fn is_closed(&self) -> bool {
        self.state == State::Disconnected
    }

    pub fn is_awaiting_answer(&self) -> bool {
        matches!(self.timer, Timer::T1(_))
    }

    pub fn deadline(&self) -> Duration {
        match self.timer {
            Timer::T1(since) => since + self.parameters.t1,
            Timer::T3(since) => since + self.parameters.t3,
        }
    }

    /// Lets T1 begin no sooner than this.
    pub fn delay_t1(&mut self, until: Duration) {
        if let Timer::T1(since) = &mut self.timer {
            *since = until.max(*since);
        }
    }

    pub fn send(&mut self, now: Duration, data: &[u8]) {
        if self.state == State::Connected && !self.is_closing {
            self.queue.extend(data.chunks(N1).map(<[u8]>::to_vec));
            self.proceed(now);
        }
    }

    /// Disconnects once all data has been acknowledged.
    pub fn close(&mut self, now: Duration) {
        self.is_closing = true;
        self.proceed(now);
    }

    pub fn hear(&mut self, now: Duration, frame: &Frame) -> Vec<LinkEvent> {
        let mut events = Vec::new();
        match (self.state, frame.control.kind()) {
            (_, Some(Kind::Disc)) => {
                self.answer(frame, Control::new(Kind::Ua), &[]);
                self.state = State::Disconnected;
            }
            (_, Some(Kind::Dm)) | (State::AwaitingRelease, Some(Kind::Ua)) => {
                self.state = State::Disconnected;
            }
            (State::Connected | State::FrameReject(_), Some(Kind::Frmr)) => self.disconnect(now),
            (State::Connected, _) => self.hear_while_connected(now, frame, &mut events),
            _ if !is_poll(frame) => {}
            (State::FrameReject(info), _) => self.answer(frame, Control::new(Kind::Frmr), &info),
            _ => self.answer(frame, Control::new(Kind::Dm), &[]),
        }
        if self.is_closed() {
            events.push(LinkEvent::Closed);
        }
        events
    }

    fn hear_while_connected(&mut self, now: Duration, frame: &Frame, events: &mut Vec<LinkEvent>) {
        match frame.control.kind() {
            // Our UA was lost, and with it the meaning of all that followed; or it has not even left yet.
            Some(Kind::Sabm) => {
                self.answer(frame, Control::new(Kind::Ua), &[]);
                if now >= self.on_air_until {
                    self.retransmit(now);
                }
            }
            Some(Kind::Ui) if is_poll(frame) => self.answer(frame, self.numbered(Kind::Rr), &[]),
            Some(kind @ (Kind::I | Kind::Rr | Kind::Rnr | Kind::Rej)) => {
                self.hear_numbered(now, kind, frame, events);
            }
            Some(Kind::Srej) | None => self.reject_frame(now, frame, FRMR_W),
            Some(_) => {}
        }
    }

    fn hear_numbered(
        &mut self,
        now: Duration,
        kind: Kind,
        frame: &Frame,
        events: &mut Vec<LinkEvent>,
    ) {
        self.is_confirmed = true;
        let nr = frame.control.received().unwrap_or(self.va);
        let acknowledged = usize::from(nr.wrapping_sub(self.va) % MODULUS);
        if acknowledged > self.outstanding {
            return self.reject_frame(now, frame, FRMR_Z);
        }
        let was_busy = self.peer_receiver_busy;
        let answer = match frame.control.sent() {
            Some(ns) => Some(self.take_i_frame(ns, frame, events)),
            None => {
                self.peer_receiver_busy = kind == Kind::Rnr;
                is_poll(frame).then_some(Kind::Rr)
            }
        };
        if let Some(kind) = answer {
            let control = self.numbered(kind).with_poll_final(is_poll(frame));
            self.outbox.push(self.peer.response(control, &[]));
        }

        self.queue.drain(..acknowledged);
        self.outstanding -= acknowledged;
        self.va = nr;
        if self.queue.is_empty() {
            self.rc = 0;
            self.timer = Timer::T3(now);
            if acknowledged > 0 {
                events.push(LinkEvent::Acknowledged);
            }
        } else if acknowledged > 0 || kind == Kind::Rnr {
            // A busy peer that answers is alive, however long it stays busy.
            self.rc = u32::from(self.outstanding > 0 && kind != Kind::Rnr);
            self.timer = Timer::T1(now);
        }
        // A busy peer has thrown away what it did not acknowledge.
        if kind == Kind::Rej || was_busy && !self.peer_receiver_busy {
            self.retransmit(now);
        }
        self.proceed(now);
    }

    /// Returns how to answer it.
    fn take_i_frame(&mut self, ns: u8, frame: &Frame, events: &mut Vec<LinkEvent>) -> Kind {
        if ns == self.vr {
            self.vr = (self.vr + 1) % MODULUS;
            self.reject_exception = false;
            events.push(LinkEvent::Received(frame.info.clone()));
            Kind::Rr
        } else if self.reject_exception {
            Kind::Rr
        } else {
            self.reject_exception = true;
            Kind::Rej
        }
    }

    fn reject_frame(&mut self, now: Duration, frame: &Frame, reason: u8) {
        let vs = (self.va + self.outstanding as u8) % MODULUS;
        let was_response = frame.source.marked && !frame.destination.marked;
        let variables = self.vr << 5 | u8::from(was_response) << 4 | vs << 1;
        let info = [frame.control.0, variables, reason];
        let control = Control::new(Kind::Frmr).with_poll_final(is_poll(frame));
        self.outbox.push(self.peer.response(control, &info));
        self.state = State::FrameReject(info);
        self.rc = 0;
        self.start_t1(now);
    }

    /// Does what the deadline calls for, if it has come.
    pub fn tick(&mut self, now: Duration) -> Option<LinkEvent> {
        if now < self.deadline() || self.is_closed() {
            return None;
        }
        if self.rc >= self.parameters.n2 {
            if self.state != State::AwaitingRelease {
                self.outbox
                    .push(self.peer.response(Control::new(Kind::Dm), &[]));
            }
            self.state = State::Disconnected;
            return Some(LinkEvent::Closed);
        }
        match self.state {
            State::AwaitingRelease => self.poll(Control::new(Kind::Disc)),
            State::FrameReject(info) => {
                self.outbox
                    .push(self.peer.response(Control::new(Kind::Frmr), &info));
            }
            _ if self.outstanding > 0 && !self.peer_receiver_busy => {
                self.transmit(0..self.outstanding, true);
            }
            _ => self.poll(self.numbered(Kind::Rr)),
        }
        self.start_t1(now);
        None
    }

    /// Sends what the window has room for, or the DISC that was waiting for the queue.
    fn proceed(&mut self, now: Duration) {
        if self.state != State::Connected {
            return;
        }
        let room = self.outstanding..self.queue.len().min(WINDOW);
        if self.is_closing && self.queue.is_empty() {
            self.disconnect(now);
        } else if !room.is_empty() && !self.peer_receiver_busy {
            if self.outstanding == 0 {
                self.rc = 0;
                self.start_t1(now);
            }
            self.outstanding = room.end;
            self.transmit(room, false);
        } else if !self.queue.is_empty() && !self.is_awaiting_answer() {
            // Only a poll will show when a busy peer is ready again.
            self.timer = Timer::T1(now);
        }
    }

    /// Sends the outstanding frames again, without waiting for T1.
    fn retransmit(&mut self, now: Duration) {
        if self.outstanding > 0 && self.rc < self.parameters.n2 {
            self.transmit(0..self.outstanding, false);
            self.start_t1(now);
        }
    }

    fn transmit(&mut self, places: Range<usize>, poll: bool) {
        for place in places.clone() {
            let control = self
                .numbered(Kind::I)
                .with_sent(self.va + place as u8)
                .with_poll_final(poll && place + 1 == places.end);
            self.outbox
                .push(self.peer.command(control, &self.queue[place]));
        }
    }

    fn disconnect(&mut self, now: Duration) {
        self.state = State::AwaitingRelease;
        self.poll(Control::new(Kind::Disc));
        self.rc = 0;
        self.start_t1(now);
    }

    fn poll(&mut self, control: Control) {
        self.outbox
            .push(self.peer.command(control.with_poll_final(true), &[]));
    }

    /// Responds, with the final bit if the frame had the poll bit.
    fn answer(&mut self, frame: &Frame, control: Control, info: &[u8]) {
        let control = control.with_poll_final(frame.control.poll_final());
        self.outbox.push(self.peer.response(control, info));
    }

    fn start_t1(&mut self, now: Duration) {
        self.rc += 1;
        self.timer = Timer::T1(now);
    }

    fn numbered(&self, kind: Kind) -> Control {
        Control::new(kind).with_received(self.vr)
    }
}

#[cfg(test)]
mod tests;
