//! One connection of AX.25 version 2.0, from the moment that it is up.
//!
//! When T1 runs out, the unacknowledged I frames are sent again with the poll bit. The standard allows that in place
//! of a poll by RR, and version 1 stations understand it too.

use std::collections::VecDeque;
use std::time::Duration;

use super::{Address, Control, Frame, Kind, PID_TEXT};

/// I frames that may be unacknowledged, and the most data in each.
const WINDOW: usize = 4;
const MAX_DATA: usize = 256;

#[derive(Debug, Clone, Copy)]
pub struct Timers {
    /// T1 for a direct path. Each digipeater adds twice as much again.
    pub ack: Duration,
    /// T3: how long a silent link is left before it is checked.
    pub idle: Duration,
    /// How often one frame is sent before the link is given up.
    pub tries: u32,
}

impl Default for Timers {
    fn default() -> Self {
        Self {
            ack: Duration::from_secs(4),
            idle: Duration::from_secs(180),
            tries: 10,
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
    Open,
    /// Open until the queue is empty.
    Draining,
    Disconnecting,
    Closed,
}

/// The way back to a station: addresses, and the version that it speaks.
#[derive(Debug, Clone)]
pub struct Return {
    envelope: Frame,
    version_1: bool,
}

impl Return {
    pub fn to(heard: &Frame) -> Self {
        let mut envelope = Frame::ui(
            heard.destination().to_uppercase(),
            heard.source().to_uppercase(),
            &[],
            [],
        );
        envelope.path = heard
            .path
            .iter()
            .rev()
            .map(|hop| Address::new(hop.call, false))
            .collect();
        Self {
            envelope,
            version_1: heard.destination.marked == heard.source.marked,
        }
    }

    pub fn command(&self, control: Control, info: &[u8]) -> Frame {
        self.frame(control, true, info)
    }

    pub fn response(&self, control: Control, info: &[u8]) -> Frame {
        self.frame(control, false, info)
    }

    fn frame(&self, control: Control, is_command: bool, info: &[u8]) -> Frame {
        let mut frame = Frame {
            control,
            pid: control.has_pid().then_some(PID_TEXT),
            info: info.to_vec(),
            ..self.envelope.clone()
        };
        frame.destination.marked = is_command && !self.version_1;
        frame.source.marked = !is_command && !self.version_1;
        frame
    }
}

/// Whether a frame demands an answer. Version 1 cannot tell a poll from its answer, so its S frames never do.
pub fn is_poll(frame: &Frame) -> bool {
    frame.control.poll_final() && frame.destination.marked && !frame.source.marked
}

pub struct Link {
    peer: Return,
    timers: Timers,
    state: State,
    /// Data not yet acknowledged, of which the first `in_flight` have been sent, numbered from `oldest` (V(A)).
    queue: VecDeque<Vec<u8>>,
    in_flight: usize,
    oldest: u8,
    /// V(R).
    expected: u8,
    rejected: bool,
    peer_busy: bool,
    /// Whether the peer has shown that it got our UA.
    confirmed: bool,
    tries: u32,
    deadline: Duration,
    /// Frames to send, for the owner to take.
    pub outbox: Vec<Frame>,
}

impl Link {
    pub fn new(now: Duration, peer: Return, mut timers: Timers) -> Self {
        timers.ack *= 2 * peer.envelope.path.len() as u32 + 1;
        let (queue, outbox, deadline) = (VecDeque::new(), Vec::new(), now + timers.idle);
        Self {
            peer,
            timers,
            state: State::Open,
            queue,
            in_flight: 0,
            oldest: 0,
            expected: 0,
            rejected: false,
            peer_busy: false,
            confirmed: false,
            tries: 0,
            deadline,
            outbox,
        }
    }

    /// Whether a SABM now would be the same request again, and not a new connection.
    pub fn is_unconfirmed(&self) -> bool {
        self.is_open() && !self.confirmed
    }

    fn is_open(&self) -> bool {
        matches!(self.state, State::Open | State::Draining)
    }

    pub fn is_closed(&self) -> bool {
        self.state == State::Closed
    }

    pub fn deadline(&self) -> Duration {
        self.deadline
    }

    pub fn send(&mut self, now: Duration, data: &[u8]) {
        if self.state == State::Open {
            self.queue.extend(data.chunks(MAX_DATA).map(<[u8]>::to_vec));
            self.proceed(now);
        }
    }

    /// Disconnects once all data has been acknowledged.
    pub fn close(&mut self, now: Duration) {
        if self.state == State::Open {
            self.state = State::Draining;
            self.proceed(now);
        }
    }

    pub fn hear(&mut self, now: Duration, frame: &Frame) -> Vec<LinkEvent> {
        let answer = |kind| Control::new(kind).with_poll_final(frame.control.poll_final());
        let mut events = Vec::new();
        match (frame.control.kind(), self.is_open()) {
            (Some(Kind::Disc), _) => {
                self.outbox.push(self.peer.response(answer(Kind::Ua), &[]));
                self.state = State::Closed;
            }
            (Some(Kind::Dm), _) | (Some(Kind::Ua), false) => self.state = State::Closed,
            (_, false) if is_poll(frame) => {
                self.outbox.push(self.peer.response(answer(Kind::Dm), &[]))
            }
            // Our UA was lost, and with it the meaning of all that followed.
            (Some(Kind::Sabm), true) => {
                self.outbox.push(self.peer.response(answer(Kind::Ua), &[]));
                self.repeat_early(now);
            }
            (Some(Kind::Frmr), true) => self.disconnect(now),
            (Some(kind @ (Kind::I | Kind::Rr | Kind::Rnr | Kind::Rej)), true) => {
                self.take_numbered(now, kind, frame, &mut events)
            }
            _ => {}
        }
        events.extend(self.is_closed().then_some(LinkEvent::Closed));
        events
    }

    fn take_numbered(
        &mut self,
        now: Duration,
        kind: Kind,
        frame: &Frame,
        events: &mut Vec<LinkEvent>,
    ) {
        self.confirmed = true;
        let mut answer = is_poll(frame).then_some(Kind::Rr);
        match frame.control.sent() {
            Some(number) if number == self.expected => {
                (self.expected, self.rejected, answer) = ((number + 1) % 8, false, Some(Kind::Rr));
                events.push(LinkEvent::Received(frame.info.clone()));
            }
            Some(_) => {
                answer = Some(if std::mem::replace(&mut self.rejected, true) {
                    Kind::Rr
                } else {
                    Kind::Rej
                })
            }
            None => self.peer_busy = kind == Kind::Rnr,
        }
        if let Some(kind) = answer {
            self.outbox.push(
                self.peer
                    .response(self.numbered(kind).with_poll_final(is_poll(frame)), &[]),
            );
        }

        // A number outside the window is a late copy of an old frame.
        let acknowledged = usize::from(
            frame
                .control
                .received()
                .unwrap_or(0)
                .wrapping_sub(self.oldest)
                % 8,
        );
        if acknowledged <= self.in_flight && (acknowledged > 0 || self.queue.is_empty()) {
            self.queue.drain(..acknowledged);
            (self.in_flight, self.oldest) = (
                self.in_flight - acknowledged,
                (self.oldest + acknowledged as u8) % 8,
            );
            self.tries = u32::from(self.in_flight > 0);
            self.deadline = now
                + if self.queue.is_empty() {
                    self.timers.idle
                } else {
                    self.timers.ack
                };
            events.extend(
                (acknowledged > 0 && self.queue.is_empty()).then_some(LinkEvent::Acknowledged),
            );
        }
        if kind == Kind::Rej {
            self.repeat_early(now);
        }
        self.proceed(now);
    }

    /// Does what the deadline calls for, if it has come.
    pub fn tick(&mut self, now: Duration) -> Option<LinkEvent> {
        if now < self.deadline {
            return None;
        }
        if self.tries >= self.timers.tries {
            if self.is_open() {
                self.outbox
                    .push(self.peer.response(Control::new(Kind::Dm), &[]));
            }
            self.state = State::Closed;
            return Some(LinkEvent::Closed);
        }
        match self.state {
            State::Disconnecting => self.outbox.push(
                self.peer
                    .command(Control::new(Kind::Disc).with_poll_final(true), &[]),
            ),
            _ if self.in_flight > 0 && !self.peer_busy => self.transmit(0..self.in_flight, true),
            _ => self.outbox.push(
                self.peer
                    .command(self.numbered(Kind::Rr).with_poll_final(true), &[]),
            ),
        }
        self.count_try(now);
        None
    }

    /// Sends what the window has room for, or the DISC that was waiting for the queue.
    fn proceed(&mut self, now: Duration) {
        let room = self.in_flight..self.queue.len().min(WINDOW);
        if self.state == State::Draining && self.queue.is_empty() {
            self.disconnect(now);
        } else if !room.is_empty() && !self.peer_busy {
            if self.in_flight == 0 {
                self.tries = 0;
                self.count_try(now);
            }
            self.in_flight = room.end;
            self.transmit(room, false);
        }
    }

    fn repeat_early(&mut self, now: Duration) {
        if self.in_flight > 0 && self.tries < self.timers.tries {
            self.transmit(0..self.in_flight, false);
            self.count_try(now);
        }
    }

    fn transmit(&mut self, places: std::ops::Range<usize>, poll: bool) {
        for place in places.clone() {
            let control = self
                .numbered(Kind::I)
                .with_sent(self.oldest + place as u8)
                .with_poll_final(poll && place + 1 == places.end);
            self.outbox
                .push(self.peer.command(control, &self.queue[place]));
        }
    }

    fn disconnect(&mut self, now: Duration) {
        (self.state, self.tries, self.deadline) = (State::Disconnecting, 0, now);
        self.tick(now);
    }

    fn count_try(&mut self, now: Duration) {
        (self.tries, self.deadline) = (self.tries + 1, now + self.timers.ack);
    }

    fn numbered(&self, kind: Kind) -> Control {
        Control::new(kind).with_received(self.expected)
    }
}

#[cfg(test)]
mod tests;
