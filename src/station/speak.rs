//! APRS messages to speech, and their acknowledgements.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use itertools::Itertools;

use super::{Action, Now, Stage};
use crate::aprs::{self, Message};
use crate::ax25::{Call, Frame};
use crate::format::{Direction, Packet, Record, escape};
use crate::util::recent::Recent;
use crate::util::text::to_text;

/// How long a repeat counts as a duplicate. Radios retry a numbered message for many minutes.
/// A message without a number is repeated only by digipeaters.
const RETRY_WINDOW: Duration = Duration::from_secs(30 * 60);
const DUPLICATE_WINDOW: Duration = Duration::from_secs(30);
const REMEMBERED: usize = 1000;
/// The width of a message's address field.
const MAX_ADDRESSEE: usize = 9;

/// Tells a new message from a retry or a copy.
pub struct Inbox {
    seen: Recent<u64, Now>,
    hasher: RandomState,
}

impl Default for Inbox {
    fn default() -> Self {
        Self {
            seen: Recent::new(REMEMBERED),
            hasher: RandomState::new(),
        }
    }
}

impl Inbox {
    /// Whether the message has not been seen recently. A new message is remembered.
    pub fn is_new(&mut self, now: Now, sender: Call, message: &Message) -> bool {
        // A reply-ack may change between retries, so only the message's own number counts.
        let number = message.number();
        let key = self
            .hasher
            .hash_one((sender, message.addressee, message.text, number));
        let window = if number.is_some() {
            RETRY_WINDOW
        } else {
            DUPLICATE_WINDOW
        };
        let first = self.seen.get(&key);
        let is_new = first.is_none_or(|first| now.since(first) >= window);
        if is_new {
            self.seen.insert(key, now);
        }
        is_new
    }
}

/// Returns the sender and the message of a UI frame, unless it is an ack or a reject.
pub fn message_in(frame: &Frame) -> Option<(Call, Message<'_>)> {
    let (sender, info) = aprs::original(frame);
    let message = Message::read(info).filter(|message| frame.is_ui() && !message.is_receipt())?;
    Some((sender.to_uppercase(), message))
}

/// How a message is written for speech.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SpeechStyle {
    /// For ANDE's speech module: W!B4APR says text
    Ande,
    /// For any synthesiser: W B 4 A P R says text
    Plain,
    /// The frame's monitor line
    Msgs,
    /// For reading: WB4APR to N0CALL via RS0ISS: text
    Text,
}

/// How an acknowledgement is written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum AckStyle {
    /// ack123, which radios expect
    Standard,
    /// ack{123, as ANDE's specification has it
    Ande,
}

/// Makes the acknowledgements of messages.
pub struct Acks {
    /// A template with the addresses of an ack. Its info is not used.
    pub envelope: Frame,
    pub style: AckStyle,
}

impl Acks {
    /// Builds the ack for a message. `None` for a bulletin, a message with no id, or a sender too long to address.
    pub fn answer(&self, sender: Call, message: &Message) -> Option<Action> {
        let is_bulletin = message.addressee.as_str().starts_with("BLN");
        if is_bulletin || sender.as_str().len() > MAX_ADDRESSEE {
            return None;
        }
        let prefix: &[u8] = match self.style {
            AckStyle::Standard => b"ack",
            AckStyle::Ande => b"ack{",
        };
        let ack = Message {
            addressee: sender,
            text: &[prefix, message.id?].concat(),
            id: None,
        };
        Some(Action::Send(self.envelope.with_info(ack.to_info())))
    }
}

/// The stage that speaks the messages that are addressed to one call sign.
pub struct Speaker {
    pub call: Call,
    pub style: SpeechStyle,
    pub acks: Option<Acks>,
    pub inbox: Inbox,
}

impl Speaker {
    /// The message in a frame and its sender, if it is for our call with any SSID.
    fn message_for_us<'a>(&self, frame: &'a Frame) -> Option<(Call, Message<'a>)> {
        message_in(frame).filter(|(sender, message)| {
            message.addressee.base() == self.call.base() && *sender != self.call
        })
    }

    fn speak_if_new(&mut self, now: Now, frame: &Frame) -> Option<Action> {
        let (sender, message) = self.message_for_us(frame)?;
        let is_new = self.inbox.is_new(now, sender, &message);
        is_new.then(|| self.speech(frame, sender, &message))
    }

    fn speech(&self, frame: &Frame, sender: Call, message: &Message) -> Action {
        let text = escape::without_controls(&to_text(message.text));
        let plain = format!("{} says {text}", spelled(sender));
        let line = match self.style {
            SpeechStyle::Ande => {
                let (first, rest) = sender.as_str().split_at(1);
                format!("{first}!{rest} says {text}")
            }
            SpeechStyle::Plain => plain.clone(),
            SpeechStyle::Text if frame.hops_used() > 0 => {
                format!(
                    "{sender} to {} via {}: {text}",
                    message.addressee,
                    frame.transmitter()
                )
            }
            SpeechStyle::Text => format!("{sender} to {}: {text}", message.addressee),
            SpeechStyle::Msgs => frame.to_string(),
        };
        Action::Speak { line, plain }
    }
}

/// Spells out a call sign for speech: `W 1 A W dash 11`.
fn spelled(call: Call) -> String {
    let letters = call.base().chars().join(" ");
    let ssid = &call.as_str()[call.base().len()..];
    letters + &ssid.replace('-', " dash ")
}

impl Stage for Speaker {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let mut actions = Vec::new();
        if let Some((sender, message)) = self.message_for_us(frame)
            && message.addressee == self.call
            && let Some(acks) = &self.acks
        {
            actions.extend(acks.answer(sender, &message));
        }
        actions.extend(self.speak_if_new(now, frame));
        actions
    }

    /// A message from the internet is spoken, but not acknowledged.
    fn observe(&mut self, now: Now, record: &Record) -> Vec<Action> {
        let is_ours = record.direction == Some(Direction::Tx);
        match &record.packet {
            Packet::Frame(frame) if record.is_from_internet() && !is_ours => {
                self.speak_if_new(now, frame).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    fn compares_frames(&self) -> bool {
        true
    }
}
