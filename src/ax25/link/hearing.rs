//! What a link does with each frame from its peer.

use std::time::Duration;

use super::{Ending, FRMR_W, FRMR_Z, Link, LinkEvent, MODULUS, State, Timer, is_poll};
use crate::ax25::{Control, Frame, FrameType};

impl Link {
    /// Handles a frame from the peer. Any answers go to `outbox`.
    pub fn hear(&mut self, now: Duration, frame: &Frame) -> Vec<LinkEvent> {
        let mut events = Vec::new();
        match (self.state, frame.control.kind()) {
            (State::AwaitingConnection, _) => self.hear_while_calling(now, frame, &mut events),
            (State::AwaitingRelease(ending), Some(FrameType::Ua | FrameType::Dm)) => {
                self.state = State::Disconnected(ending)
            }
            (_, Some(FrameType::Disc)) => {
                self.answer(frame, Control::new(FrameType::Ua), &[]);
                self.state = State::Disconnected(Ending::ByPeer);
            }
            (_, Some(FrameType::Dm)) => self.state = State::Disconnected(Ending::Reset),
            (State::Connected | State::FrameReject(_), Some(FrameType::Frmr)) => {
                self.disconnect(now, Ending::FrameRejected)
            }
            (State::Connected, _) => self.hear_while_connected(now, frame, &mut events),
            _ if !is_poll(frame) => {}
            (State::FrameReject(info), _) => {
                self.answer(frame, Control::new(FrameType::Frmr), &info)
            }
            _ => self.answer(frame, Control::new(FrameType::Dm), &[]),
        }
        if let State::Disconnected(ending) = self.state {
            events.push(LinkEvent::Closed(ending));
        }
        events
    }

    fn hear_while_calling(&mut self, now: Duration, frame: &Frame, events: &mut Vec<LinkEvent>) {
        match frame.control.kind() {
            // The F bit is not required, because FalconSat-3 leaves it out.
            Some(FrameType::Ua) => {}
            // Both ends have called at once.
            Some(FrameType::Sabm) => self.answer(frame, Control::new(FrameType::Ua), &[]),
            Some(FrameType::Disc) => return self.answer(frame, Control::new(FrameType::Dm), &[]),
            Some(FrameType::Dm) => {
                self.state = State::Disconnected(Ending::Refused);
                return;
            }
            _ => return,
        }
        self.state = State::Connected;
        self.has_called_again = self.rc > 1;
        self.rc = 0;
        self.timer = Timer::T3(now);
        events.push(LinkEvent::Connected);
        self.proceed(now);
    }

    fn hear_while_connected(&mut self, now: Duration, frame: &Frame, events: &mut Vec<LinkEvent>) {
        match frame.control.kind() {
            // If our UA was lost, the peer ignored what followed, so resend that, unless we are still transmitting.
            Some(FrameType::Sabm) => {
                self.answer(frame, Control::new(FrameType::Ua), &[]);
                if now >= self.on_air_until {
                    self.retransmit(now);
                }
            }
            // Our second SABM reset the peer after it began to send, so the sequence numbers no longer match.
            Some(FrameType::Ua) if self.has_called_again && self.is_confirmed => {
                self.disconnect(now, Ending::Reset)
            }
            Some(FrameType::Ui) if is_poll(frame) => {
                self.answer(frame, self.numbered(FrameType::Rr), &[])
            }
            Some(kind @ (FrameType::I | FrameType::Rr | FrameType::Rnr | FrameType::Rej)) => {
                self.hear_numbered(now, kind, frame, events);
            }
            Some(FrameType::Srej) | None => self.reject_frame(now, frame, FRMR_W),
            Some(_) => {}
        }
    }

    fn hear_numbered(
        &mut self,
        now: Duration,
        kind: FrameType,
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
                self.peer_receiver_busy = kind == FrameType::Rnr;
                is_poll(frame).then_some(FrameType::Rr)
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
        } else if acknowledged > 0 || kind == FrameType::Rnr {
            // A busy peer that answers is alive, however long it stays busy.
            self.rc = if self.outstanding > 0 && kind != FrameType::Rnr {
                1
            } else {
                0
            };
            self.timer = Timer::T1(now);
        }
        // A busy peer has thrown away what it did not acknowledge.
        if kind == FrameType::Rej || (was_busy && !self.peer_receiver_busy) {
            self.retransmit(now);
        }
        self.proceed(now);
    }

    /// Handles an I frame, and returns the type of frame to answer with.
    fn take_i_frame(&mut self, ns: u8, frame: &Frame, events: &mut Vec<LinkEvent>) -> FrameType {
        if self.own_receiver_busy {
            FrameType::Rnr
        } else if ns == self.vr {
            self.vr = (self.vr + 1) % MODULUS;
            self.reject_exception = false;
            events.push(LinkEvent::Received(frame.info.clone()));
            FrameType::Rr
        } else if self.reject_exception {
            FrameType::Rr
        } else {
            self.reject_exception = true;
            FrameType::Rej
        }
    }

    fn reject_frame(&mut self, now: Duration, frame: &Frame, reason: u8) {
        let vs = (self.va + self.outstanding as u8) % MODULUS;
        let was_response = frame.source.marked && !frame.destination.marked;
        let variables = self.vr << 5 | u8::from(was_response) << 4 | vs << 1;
        let info = [frame.control.0, variables, reason];
        let control = Control::new(FrameType::Frmr).with_poll_final(is_poll(frame));
        self.outbox.push(self.peer.response(control, &info));
        self.state = State::FrameReject(info);
        self.rc = 0;
        self.start_t1(now);
    }
}
