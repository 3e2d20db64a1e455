//! The one loop that drives every stage, live or replayed.

mod asides;
mod clock;
mod effects;
mod streams;

use std::sync::mpsc::{self};
use std::time::Duration;

use anyhow::Result;

pub use asides::Aside;
pub use effects::{Effects, Storage};
pub use streams::StreamSource;

use super::FrameReader;
use super::feed::{self, Feed};
use super::kiss::Tnc;
use super::report::{self, Place};
use crate::format::{Direction, Event, Item, Packet, Record, Stamp};
use crate::setting::Setting;
use crate::station::{Action, Input, Stage};
use clock::Clock;
use streams::Streams;

/// No channel is faster than this, in bytes a second; and a batch may run this far ahead of one.
const FASTEST_AIR: f32 = 19_200.0 / 8.0;
const AIR_SLACK: Duration = Duration::from_millis(400);

pub struct Driver {
    /// `None` if there is nothing to read, so that only the stage's deadlines keep the run going.
    pub input: Option<FrameReader>,
    pub asides: Vec<Aside>,
    pub streams: Option<StreamSource>,
    /// A TNC that hears and sends the frames, in place of the input and the output.
    pub tnc: Option<Tnc>,
    pub replay: bool,
    pub length: Option<Duration>,
    /// Whether the stage's deadlines come to an end by themselves, and so can be waited for.
    pub runs_out: bool,
    pub effects: Effects,
}

struct Run<'a> {
    stage: &'a mut dyn Stage,
    clock: Clock,
    end: Duration,
    /// Those of a replay. Live ones have threads of their own.
    asides: Vec<Aside>,
    effects: Effects,
    /// When the air would have finished carrying the untimed frames so far; `None` once that has been remarked on.
    air_free_at: Option<Duration>,
}

enum Message {
    Frames(Feed),
    Aside(Input),
    Ready,
}

impl From<Feed> for Message {
    fn from(feed: Feed) -> Self {
        Self::Frames(feed)
    }
}

impl Driver {
    /// A live run with no input.
    pub fn new(effects: Effects) -> Self {
        Self {
            input: None,
            asides: Vec::new(),
            streams: None,
            tnc: None,
            replay: false,
            length: None,
            runs_out: false,
            effects,
        }
    }

    pub fn run(mut self, stage: &mut dyn Stage) -> Result<()> {
        let outlives_input = self.length.is_some()
            || self.replay && self.runs_out
            || !self.replay && self.input.is_none();
        let (sender, messages) = mpsc::sync_channel(feed::BACKLOG);
        let live_asides = if self.replay {
            Vec::new()
        } else {
            std::mem::take(&mut self.asides)
        };
        let (unready, inputs) = (
            live_asides.len(),
            live_asides.iter().filter(|aside| aside.ends()).count()
                + usize::from(self.input.is_some() || self.streams.is_some()),
        );
        if let Some(source) = self.streams {
            self.effects.streams = Some(Streams::start(source, sender.clone())?);
        }
        if let Some(tnc) = self.tnc {
            self.effects.tnc = Some(tnc.attach(sender.clone(), self.effects.problems())?);
        }
        live_asides
            .into_iter()
            .for_each(|aside| aside.spawn(sender.clone()));
        self.input
            .into_iter()
            .for_each(|input| feed::spawn(input, sender.clone()));
        let air_free_at = stage.compares_frames().then_some(Duration::ZERO);
        let end = self.length.unwrap_or(Duration::MAX);
        let mut run = Run {
            stage,
            clock: Clock::new(self.replay),
            end,
            asides: self.asides,
            effects: self.effects,
            air_free_at,
        };

        run.take_arrivals()?;
        run.listen(&messages, unready, inputs, outlives_input && !self.replay)?;
        drop(messages);
        run.replay_asides(end)?;
        run.wait_until(if outlives_input && self.replay {
            end
        } else {
            run.clock.elapsed()
        })?;
        if let Some(end) = self
            .length
            .filter(|_| self.replay || run.stage.deadline().is_some())
        {
            run.clock.advance_to(end);
        }
        let now = run.clock.now(None);
        run.effects
            .apply(run.stage.finish(now), run.clock.stamp(None))?;
        run.effects.finish()
    }
}

impl Run<'_> {
    /// Returns at the end of the run, or when the inputs have ended and no deadline is to be waited for.
    /// No timer fires while an aside is `unready`, so that a device powers up with its sensors read.
    fn listen(
        &mut self,
        messages: &mpsc::Receiver<Message>,
        mut unready: usize,
        mut inputs: usize,
        waits: bool,
    ) -> Result<()> {
        while self.clock.elapsed() < self.end {
            if !self.clock.is_replay() && unready == 0 {
                self.wait_until(self.clock.elapsed())?;
            }
            self.effects.flush()?;
            let has_run_out = inputs + unready == 0 && !(waits && self.stage.deadline().is_some());
            if has_run_out && !self.stage.is_busy() || self.stage.is_done() {
                break;
            }
            let wake_at = self
                .stage
                .deadline()
                .filter(|_| unready == 0)
                .map_or(self.end, |deadline| deadline.min(self.end));
            match messages.recv_timeout(self.clock.patience(wake_at)) {
                Ok(Message::Frames(Feed::Items(items))) => {
                    self.take_arrivals()?;
                    for (place, item) in items {
                        let time = self.clock.place(item.time());
                        self.replay_asides(time)?;
                        if !self.reach(time, unready == 0)? {
                            return Ok(());
                        }
                        self.take(&place, item)?;
                    }
                }
                Ok(Message::Frames(Feed::End)) => inputs = inputs.saturating_sub(1),
                Ok(Message::Aside(input)) => self.take_aside(&input)?,
                Ok(Message::Ready) => unready -= 1,
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// Moves the clock on to `time`, and returns whether the run lasts that long.
    fn reach(&mut self, time: Duration, ticking: bool) -> Result<bool> {
        if ticking {
            self.wait_until(time)?;
        }
        if time < self.end {
            self.clock.advance_to(time);
        }
        Ok(time < self.end)
    }

    /// In a replay, takes the other inputs up to `time`. A timer that is due at the time of one sees it.
    fn replay_asides(&mut self, time: Duration) -> Result<()> {
        loop {
            let next = self
                .asides
                .iter_mut()
                .enumerate()
                .filter_map(|(which, aside)| Some((self.clock.place(aside.peek()?), which)))
                .min();
            let Some((at, which)) = next.filter(|&(at, _)| at <= time && at < self.end) else {
                return Ok(());
            };
            if let Some(just_before) = at.checked_sub(Duration::from_nanos(1)) {
                self.wait_until(just_before)?;
            }
            self.clock.advance_to(at);
            self.asides[which]
                .pop()
                .iter()
                .try_for_each(|input| self.take_aside(input))?;
        }
    }

    fn take_arrivals(&mut self) -> Result<()> {
        self.effects
            .arrivals()?
            .iter()
            .try_for_each(|input| self.take_aside(input))
    }

    fn take_aside(&mut self, input: &Input) -> Result<()> {
        let actions = self.stage.take(self.clock.now(None), input);
        self.apply(actions, None)
    }

    /// Carries out what the stage has asked for, in answer to a frame with this time or to none.
    fn apply(&mut self, actions: Vec<Action>, frame_time: Option<Stamp>) -> Result<()> {
        for action in &actions {
            if let Action::Send(frame) | Action::SendAt(frame, _) = action {
                self.stage.sent(self.clock.now(None), frame);
            }
        }
        self.effects.apply(actions, self.clock.stamp(frame_time))
    }

    /// Ticks the stage at each of its deadlines up to `time`, and before the end of the run.
    fn wait_until(&mut self, time: Duration) -> Result<()> {
        while let Some(deadline) = self
            .stage
            .deadline()
            .filter(|&deadline| deadline <= time && deadline < self.end)
        {
            self.clock.advance_to(deadline);
            let actions = self.stage.tick(self.clock.now(None));
            self.apply(actions, None)?;
        }
        Ok(())
    }

    fn take(&mut self, place: &Place, item: Item) -> Result<()> {
        let time = item.time();
        let now = self.clock.now(time);
        let actions = match &item {
            Item::Frame(
                record @ Record {
                    packet: Packet::Frame(frame),
                    direction,
                    ..
                },
            ) => {
                if *direction == Some(Direction::Tx) {
                    self.stage.sent(now, frame);
                    Vec::new()
                } else {
                    self.watch_pace(time, frame.byte_count());
                    self.stage.hear_record(now, record)
                }
            }
            Item::Event(_, Event::Carrier(busy)) => self.stage.take(now, &Input::Carrier(*busy)),
            _ => Vec::new(),
        };
        self.effects.pass_on(place, item);
        self.apply(actions, time)
    }

    fn watch_pace(&mut self, time: Option<Stamp>, bytes: usize) {
        let Some(free_at) = self.air_free_at.filter(|_| time.is_none()) else {
            return;
        };
        let now = self.clock.elapsed();
        self.air_free_at =
            Some(free_at.max(now) + Duration::from_secs_f32(bytes as f32 / FASTEST_AIR))
                .filter(|&free_at| free_at < now + AIR_SLACK);
        if self.air_free_at.is_none() {
            report::note(format!(
                "frames with no time are coming faster than the air carries them, so too many will count as duplicates: is `{stamp_frames}` missing?",
                stamp_frames = Setting::StampFrames
            ));
        }
    }
}
