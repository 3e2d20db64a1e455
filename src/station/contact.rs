//! A beacon that listens: for its own frame from a digipeater, and for the answer to its message.

use std::time::Duration;

use super::beacon::Beacon;
use super::{Action, Now, Stage};
use crate::aprs::{self, Message};
use crate::ax25::{Call, Frame};
use crate::format::{Direction, Packet, Record};

/// A message that asks for an ack.
pub struct Question {
    pub addressee: Call,
    pub id: String,
    /// If the run fails without an ack: how long that is waited for after the last try.
    pub patience: Option<Duration>,
}

/// The stage of the `beacon` command.
pub struct Contact {
    beacon: Beacon,
    question: Option<Question>,
    /// Whether a live run lasts as long as the beacon does, whatever its input does.
    pub is_alone: bool,
    /// Our latest frame, and when it was sent.
    last: Option<(Frame, Duration)>,
    answer: Answer,
}

#[derive(PartialEq)]
enum Answer {
    Awaited,
    Ack,
    Reject,
    /// None can come any more.
    Missed,
}

impl Contact {
    /// One that has sent nothing.
    pub fn new(beacon: Beacon, question: Option<Question>) -> Self {
        Self {
            beacon,
            question,
            is_alone: false,
            last: None,
            answer: Answer::Awaited,
        }
    }

    fn patience(&self) -> Option<Duration> {
        self.question.as_ref()?.patience
    }

    /// What a frame answers to our message. The ack may come from another SSID, as ANDE's does.
    fn answer_in(&self, frame: &Frame) -> Option<(Answer, Call)> {
        let (question, (own, _)) = self.question.as_ref().zip(self.last.as_ref())?;
        let (sender, info) = aprs::original(frame);
        let message = Message::read(info).filter(|message| {
            message.addressee == own.source()
                && sender
                    .base()
                    .eq_ignore_ascii_case(question.addressee.base())
        })?;
        let (id, answer) = match message
            .text
            .split_at_checked(3)
            .filter(|_| message.is_receipt())
        {
            Some((b"rej", id)) => (message.id.unwrap_or(id), Answer::Reject),
            Some((_, id)) => (message.id.unwrap_or(id), Answer::Ack),
            None => (message.acknowledged()?, Answer::Ack),
        };
        (id.split(|&byte| byte == b'}').next() == Some(question.id.as_bytes()))
            .then_some((answer, sender))
    }
}

impl Stage for Contact {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let is_echo = self.last.as_ref().is_some_and(|(own, _)| {
            frame.source() == own.source()
                && frame.info().trim_ascii_end() == own.info().trim_ascii_end()
        });
        let mut actions = self.beacon.hear(now, frame);
        if is_echo && frame.hops_used() > 0 && !self.is_done() {
            actions.push(Action::Info(format!(
                "our frame came back through {}",
                frame.transmitter()
            )));
        }
        actions
    }

    fn observe(&mut self, _: Now, record: &Record) -> Vec<Action> {
        if let Packet::Frame(frame) = &record.packet
            && record.direction != Some(Direction::Tx)
            && self.answer == Answer::Awaited
            && let Some((answer, sender)) = self.answer_in(frame)
        {
            let verb = if answer == Answer::Ack {
                "acknowledged"
            } else {
                "rejected"
            };
            self.answer = answer;
            return vec![Action::Info(format!("{sender} has {verb} the message"))];
        }
        Vec::new()
    }

    fn deadline(&self) -> Option<Duration> {
        let giving_up = || Some(self.last.as_ref()?.1 + self.patience()?);
        self.beacon
            .deadline()
            .or_else(giving_up)
            .filter(|_| self.answer == Answer::Awaited)
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        if self.beacon.deadline().is_none() {
            self.answer = Answer::Missed;
            return Vec::new();
        }
        let actions = self.beacon.tick(now);
        if let Some(Action::Send(frame)) = actions.last() {
            self.last = Some((frame.clone(), now.elapsed));
        }
        actions
    }

    fn is_busy(&self) -> bool {
        self.is_alone && self.deadline().is_some()
    }

    fn is_done(&self) -> bool {
        (self.is_alone || self.patience().is_some())
            && self.question.is_some()
            && self.deadline().is_none()
    }

    fn finish(&mut self, _: Now) -> Vec<Action> {
        let has_failed = self.patience().is_some() && self.answer != Answer::Ack;
        Vec::from_iter(
            has_failed.then(|| Action::Error("the message was not acknowledged".to_owned())),
        )
    }
}
