//! Acts as a TNC's host: frames from the input go to the TNC, and frames that it receives go to the output.

use std::collections::VecDeque;
use std::time::Duration;

use super::echoes::Echoes;
use super::tnc::{COMMAND_TIME, Tnc, TncSettings};
use crate::format::{Event, Format, Item, kiss};
use crate::station::{Action, Input, Now, Stage, StreamEvent, StreamId, earliest};
use crate::util::place::Place;

/// The most frames queued for the TNC. Then reading pauses or, if the TNC has failed, the oldest are dropped.
const MAX_WAITING: usize = 1000;
/// A TNC that accepts nothing for this long has failed, and frames this old are no longer worth sending.
const MAX_AGE: Duration = Duration::from_secs(30);
/// Even with no linger, the first attempt to connect gets this long.
const FIRST_ATTEMPT: Duration = Duration::from_secs(1);
/// The TNC is not read while the output has this many bytes to take.
const MAX_UNWRITTEN: usize = 64 << 10;

/// What a host does besides carrying frames.
pub struct HostSettings {
    pub format: Format,
    /// Whether to stamp heard frames with the time of day.
    pub stamps: bool,
    /// How long to go on after the input ends.
    pub linger: Duration,
    /// Whether the input comes from a filter that reads the output, and so may only be a copy of it.
    pub has_filter: bool,
    /// The bytes that take the TNC out of KISS mode at the end.
    pub on_exit: Vec<u8>,
}

struct Waiting {
    place: Place,
    bytes: Vec<u8>,
    since: Duration,
}

/// The stage. Its output is the stream `StreamId::STANDARD`, so that a slow reader does not stop frames being sent.
pub struct Host {
    settings: HostSettings,
    tnc: Tnc,
    waiting: VecDeque<Waiting>,
    /// The frame that the TNC is taking. It is sent again if the connection is lost.
    in_flight: Option<Waiting>,
    /// When the TNC last took a frame, or had none to take.
    moved_at: Duration,
    is_stuck: bool,
    echoes: Echoes,
    has_warned_of_echo: bool,
    /// The bytes that the output has not taken, and the stream whose next read waits for that.
    unwritten: usize,
    to_read: Option<StreamId>,
    input_ended_at: Option<Duration>,
    is_done: bool,
}

impl Host {
    /// It runs until it has lingered after the end of its input.
    pub fn new(settings: HostSettings, tnc: TncSettings) -> Self {
        Self {
            settings,
            tnc: Tnc::new(tnc),
            waiting: VecDeque::new(),
            in_flight: None,
            moved_at: Duration::ZERO,
            is_stuck: false,
            echoes: Echoes::default(),
            has_warned_of_echo: false,
            unwritten: 0,
            to_read: None,
            input_ended_at: None,
            is_done: false,
        }
    }

    fn has_frames(&self) -> bool {
        self.in_flight.is_some() || !self.waiting.is_empty()
    }

    fn give_up(&self, frame: Waiting) -> Action {
        let address = &self.tnc.settings.address;
        Action::Refused(
            frame.place,
            format!("not sent: {address} is not connected, or does not accept frames"),
        )
    }

    /// When the run ends, unless the TNC is still taking frames.
    fn end_time(&self) -> Option<Duration> {
        let first_attempt = FIRST_ATTEMPT + COMMAND_TIME * self.tnc.settings.commands.len() as u32;
        let ready_at = self.tnc.first_ready.unwrap_or(first_attempt);
        let is_moving = self.has_frames() && self.tnc.stream().is_some() && !self.is_stuck;
        let ended_at = self.input_ended_at.filter(|_| !is_moving)?;
        Some(ended_at.max(ready_at).max(self.moved_at) + self.settings.linger)
    }

    fn print(&mut self, now: Now, heard: Vec<Item>) -> Option<Action> {
        let mut text = Vec::new();
        for mut record in heard.into_iter().filter_map(Item::into_record) {
            if self.settings.has_filter {
                self.echoes.hear(now.elapsed, &record.packet);
            }
            if self.settings.stamps {
                record.time.get_or_insert(now.stamp);
            }
            // A frame that came as bytes can be written in any format.
            let _ = self.settings.format.write(&record, &mut text);
        }
        self.unwritten += text.len();
        (!text.is_empty()).then_some(Action::Write(StreamId::STANDARD, text))
    }

    /// Gives the TNC the next frame if it has taken the last, and drops those that a failed TNC will not take.
    fn proceed(&mut self, now: Duration, mut actions: Vec<Action>) -> Vec<Action> {
        match self.tnc.backlog() {
            Some(0) => {
                if self.has_frames() {
                    self.moved_at = now;
                }
                self.in_flight = self.waiting.pop_front();
                let bytes = self.in_flight.as_ref().map(|frame| frame.bytes.clone());
                actions.extend(self.tnc.write(bytes.unwrap_or_default()));
            }
            Some(_) => {}
            None => {
                if let Some(frame) = self.in_flight.take() {
                    self.waiting.push_front(frame);
                }
            }
        }
        self.is_stuck = self.has_frames() && now >= self.moved_at + MAX_AGE;
        if self.is_stuck {
            let old = self
                .waiting
                .partition_point(|frame| frame.since + MAX_AGE <= now);
            let excess = self.waiting.len().saturating_sub(MAX_WAITING);
            let dropped: Vec<Waiting> = self.waiting.drain(..old.max(excess)).collect();
            actions.extend(dropped.into_iter().map(|frame| self.give_up(frame)));
        }
        if self.unwritten < MAX_UNWRITTEN {
            actions.extend(self.to_read.take().map(Action::Read));
        }
        self.is_done |= self.end_time().is_some_and(|end| end <= now);
        actions
    }
}

impl Stage for Host {
    fn relay(&mut self, now: Now, place: &Place, item: &Item) -> Vec<Action> {
        let now = now.elapsed;
        match item {
            Item::Event(_, Event::Unsent) => {
                return vec![Action::Error(Event::UNSENT_CAUSE.to_owned())];
            }
            Item::Frame(record) if !record.is_outgoing() => return Vec::new(),
            Item::Frame(record)
                if self.settings.has_filter
                    && record.direction.is_none()
                    && self.echoes.is_echo(now, &record.packet) =>
            {
                if std::mem::replace(&mut self.has_warned_of_echo, true) {
                    return Vec::new();
                }
                return vec![Action::Warning(format!(
                    "{place}: warning: this is a copy of a frame that was just heard, so such frames are not sent; \
                     mark a frame [tx] to send it anyway"
                ))];
            }
            Item::Frame(_) | Item::Event(..) => {}
        }
        let place = place.clone();
        let mut bytes = Vec::new();
        if let Err(cause) = kiss::write_item(item, self.tnc.settings.port.unwrap_or(0), &mut bytes)
        {
            return vec![Action::Refused(place, cause.to_string())];
        }
        if !bytes.is_empty() {
            if !self.has_frames() {
                self.moved_at = now;
            }
            self.waiting.push_back(Waiting {
                place,
                bytes,
                since: now,
            });
        }
        self.proceed(now, Vec::new())
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        let mut actions = Vec::new();
        match input {
            Input::End => self.input_ended_at = Some(now.elapsed),
            Input::Stream(StreamId::STANDARD, StreamEvent::Written(count)) => {
                self.unwritten -= count
            }
            // The driver says why the output failed.
            Input::Stream(StreamId::STANDARD, StreamEvent::Failed(_)) => self.is_done = true,
            Input::Stream(id, event) if *id != StreamId::STANDARD => {
                let heard = self.tnc.take(now.elapsed, *id, event, &mut actions);
                actions.extend(self.print(now, heard));
                if let StreamEvent::Read(_) = event {
                    self.to_read = Some(*id);
                }
            }
            _ => {}
        }
        self.proceed(now.elapsed, actions)
    }

    fn deadline(&self) -> Option<Duration> {
        let waiting_since = if self.is_stuck {
            self.waiting.front().map(|oldest| oldest.since)
        } else {
            self.has_frames().then_some(self.moved_at)
        };
        let own = earliest(waiting_since.map(|since| since + MAX_AGE), self.end_time());
        earliest(own, self.tnc.deadline()).filter(|_| !self.is_done)
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        let actions = self.tnc.tick(now.elapsed);
        self.proceed(now.elapsed, actions)
    }

    fn is_full(&self) -> bool {
        self.waiting.len() >= MAX_WAITING && !self.is_stuck
    }

    fn is_busy(&self) -> bool {
        true
    }

    fn is_done(&self) -> bool {
        self.is_done
    }

    fn finish(&mut self, _: Now) -> Vec<Action> {
        let unsent: Vec<Waiting> = self
            .in_flight
            .take()
            .into_iter()
            .chain(self.waiting.drain(..))
            .collect();
        let mut actions: Vec<Action> = unsent
            .into_iter()
            .map(|frame| self.give_up(frame))
            .collect();
        actions.extend(self.tnc.write(self.settings.on_exit.clone()));
        actions.extend(self.tnc.stream().map(Action::Close));
        // The end of the run does not wait for a filter that has stopped reading.
        if self.settings.has_filter {
            actions.push(Action::Close(StreamId::STANDARD));
        }
        if self.tnc.first_ready.is_none() {
            actions.push(self.tnc.never_reached());
        }
        actions
    }
}
