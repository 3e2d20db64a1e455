//! One connection of AX.25 version 2.0, with the specification's names for its variables and timers.
//!
//! When T1 runs out, the unacknowledged I frames are sent again with the poll bit. The standard allows that in place
//! of a poll by RR, and version 1 stations understand it too.

mod hearing;
mod peer;
mod terms;

use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

pub use peer::{Peer, is_poll};
pub use terms::{Ending, LinkEvent, Parameters};

use super::{Control, Frame, FrameType};

const MODULUS: u8 = 8;
/// k: how many I frames may be unacknowledged.
const WINDOW: usize = 4;
/// N1: the most data bytes in one I frame.
pub const N1: usize = 256;
/// The reasons of an FRMR: W, a control field that is not implemented, and Z, an impossible N(R).
pub const FRMR_W: u8 = 0x01;
const FRMR_Z: u8 = 0x08;

#[derive(Debug, Clone, Copy, PartialEq)]
enum State {
    AwaitingConnection,
    Connected,
    /// The peer has broken the protocol, and must reset the link. This is the FRMR's info field.
    FrameReject([u8; 3]),
    AwaitingRelease(Ending),
    Disconnected(Ending),
}

/// The running timer. Either T1 or T3 is always running.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Timer {
    /// Waiting for an answer since this time.
    T1(Duration),
    /// The link has been idle since this time.
    T3(Duration),
}

/// The state machine of one connection.
pub struct Link {
    peer: Peer,
    parameters: Parameters,
    state: State,
    /// Unacknowledged data. The first `outstanding` entries have been sent, numbered from V(A).
    queue: VecDeque<Vec<u8>>,
    outstanding: usize,
    /// V(A): the number of the oldest I frame that has not been acknowledged.
    va: u8,
    /// V(R): the number of the next I frame expected.
    vr: u8,
    /// RC: how many times we have sent the frame whose answer T1 is waiting for.
    rc: u32,
    timer: Timer,
    /// Whether we have sent a REJ, and the frame that it asks for has not arrived yet.
    reject_exception: bool,
    peer_receiver_busy: bool,
    own_receiver_busy: bool,
    /// Whether to disconnect once the queue is empty.
    is_closing: bool,
    /// Whether the peer has shown that it got our UA.
    is_confirmed: bool,
    /// Whether we sent more than one SABM, so that a second UA may arrive.
    has_called_again: bool,
    /// When our last frame to the peer will have left the transmitter.
    pub on_air_until: Duration,
    /// Frames to send, for the owner to take.
    pub outbox: Vec<Frame>,
}

impl Link {
    /// Creates a link for an incoming connection that has just been accepted.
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
            own_receiver_busy: false,
            is_closing: false,
            is_confirmed: false,
            has_called_again: false,
            on_air_until: now,
            outbox: Vec::new(),
        }
    }

    /// Starts an outgoing connection. Data may be queued at once.
    pub fn call(now: Duration, peer: Peer, parameters: Parameters) -> Self {
        let mut link = Self::new(now, peer, parameters);
        link.state = State::AwaitingConnection;
        link.poll(Control::new(FrameType::Sabm));
        link.start_t1(now);
        link
    }

    /// Whether a SABM from the peer now would be a retry, and not a new connection.
    pub fn is_unconfirmed(&self) -> bool {
        self.is_open() && !self.is_confirmed
    }

    fn is_open(&self) -> bool {
        matches!(self.state, State::AwaitingConnection | State::Connected)
    }

    /// Whether the connection is over, and can be forgotten.
    pub fn is_closed(&self) -> bool {
        matches!(self.state, State::Disconnected(_))
    }

    /// How many I frames have not been acknowledged, whether sent yet or not.
    pub fn backlog(&self) -> usize {
        self.queue.len()
    }

    /// How many unacknowledged I frames the owner has taken from `outbox`.
    pub fn in_flight(&self) -> usize {
        let untaken = self
            .outbox
            .iter()
            .filter(|frame| frame.control.sent().is_some());
        self.outstanding.saturating_sub(untaken.count())
    }

    /// Whether T1 is running.
    pub fn is_awaiting_answer(&self) -> bool {
        matches!(self.timer, Timer::T1(_))
    }

    /// When the running timer expires.
    pub fn deadline(&self) -> Duration {
        match self.timer {
            Timer::T1(since) => since + self.parameters.t1,
            Timer::T3(since) => since + self.parameters.t3,
        }
    }

    /// Postpones T1, if it is running, so that it starts no earlier than `until`.
    pub fn delay_t1(&mut self, until: Duration) {
        if let Timer::T1(since) = &mut self.timer {
            *since = until.max(*since);
        }
    }

    /// Queues data, in I frames of up to N1 bytes. A link that is closing drops it.
    pub fn send(&mut self, now: Duration, data: &[u8]) {
        if self.is_open() && !self.is_closing {
            self.queue.extend(data.chunks(N1).map(<[u8]>::to_vec));
            self.proceed(now);
        }
    }

    /// Disconnects once all data has been acknowledged.
    pub fn close(&mut self, now: Duration) {
        self.is_closing = true;
        self.proceed(now);
    }

    /// Disconnects now, even if some data has not been acknowledged.
    pub fn abort(&mut self, now: Duration) {
        if self.is_open() {
            self.disconnect(now, Ending::Released);
        }
    }

    /// Gives up a call that has had no answer. One DISC is sent, in case the peer has accepted it after all.
    pub fn cancel(&mut self) {
        if self.state == State::AwaitingConnection {
            self.poll(Control::new(FrameType::Disc));
            self.state = State::Disconnected(Ending::Released);
        }
    }

    /// Sets whether the owner is too busy for data. The peer is told to wait, and must resend what it sends meanwhile.
    pub fn set_busy(&mut self, is_busy: bool) {
        if is_busy != self.own_receiver_busy && self.state == State::Connected {
            self.own_receiver_busy = is_busy;
            self.reject_exception = !is_busy;
            self.outbox
                .push(self.peer.response(self.numbered(FrameType::Rej), &[]));
        }
    }

    /// Retries, polls or gives up if the running timer has expired.
    pub fn tick(&mut self, now: Duration) -> Option<LinkEvent> {
        if now < self.deadline() || self.is_closed() {
            return None;
        }
        if self.rc >= self.parameters.n2 {
            return Some(LinkEvent::Closed(self.give_up()));
        }
        match self.state {
            State::AwaitingConnection => self.poll(Control::new(FrameType::Sabm)),
            State::AwaitingRelease(_) => self.poll(Control::new(FrameType::Disc)),
            State::FrameReject(info) => {
                self.outbox
                    .push(self.peer.response(Control::new(FrameType::Frmr), &info));
            }
            _ if self.outstanding > 0 && !self.peer_receiver_busy => {
                self.transmit(0..self.outstanding, true);
            }
            _ => self.poll(self.numbered(FrameType::Rr)),
        }
        self.start_t1(now);
        None
    }

    fn give_up(&mut self) -> Ending {
        let ending = match self.state {
            State::AwaitingConnection => Ending::Unanswered,
            State::Connected => Ending::Lost,
            State::FrameReject(_) => Ending::FrameRejected,
            State::AwaitingRelease(ending) | State::Disconnected(ending) => ending,
        };
        if matches!(self.state, State::Connected | State::FrameReject(_)) {
            self.outbox
                .push(self.peer.response(Control::new(FrameType::Dm), &[]));
        }
        self.state = State::Disconnected(ending);
        ending
    }

    /// Sends as many I frames as the window allows, or DISC if the link is closing and the queue is empty.
    fn proceed(&mut self, now: Duration) {
        if self.state != State::Connected {
            return;
        }
        let room = self.outstanding..self.queue.len().min(WINDOW);
        if self.is_closing && self.queue.is_empty() {
            self.disconnect(now, Ending::Released);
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
                .numbered(FrameType::I)
                .with_sent(self.va + place as u8)
                .with_poll_final(poll && place + 1 == places.end);
            self.outbox
                .push(self.peer.command(control, &self.queue[place]));
        }
    }

    fn disconnect(&mut self, now: Duration, ending: Ending) {
        self.state = State::AwaitingRelease(ending);
        self.poll(Control::new(FrameType::Disc));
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

    /// Builds a control field with the current N(R). While our receiver is busy, every S frame becomes RNR.
    fn numbered(&self, kind: FrameType) -> Control {
        let kind = if self.own_receiver_busy && kind != FrameType::I {
            FrameType::Rnr
        } else {
            kind
        };
        Control::new(kind).with_received(self.vr)
    }
}

#[cfg(test)]
mod tests;
