//! The one loop that drives every stage, live or replayed.

mod aux_input;
mod carriage_returns;
mod clock;
mod effects;
mod followed;

use std::sync::mpsc::{self};
use std::time::Duration;

use anyhow::Result;

pub use aux_input::{AuxInput, Pacing, Readings, Timed};
pub use effects::{Effects, Storage};

use super::FrameReader;
use super::feed::{self, Batch, Feed};
use super::report::{self, Place};
use crate::format::{Direction, Event, Item, Packet, Record, Stamp};
use crate::io::streams::{StreamSource, Streams};
use crate::station::pace::Pace;
use crate::station::{Action, Input, Now, Stage, StageEvent};
use clock::Clock;

/// Frames without a time still count as live if they arrive in a burst with up to this much air time.
const AIR_SLACK: Duration = Duration::from_millis(400);

/// A run that is ready to start: its inputs, its clock and its outputs.
pub struct Driver {
    /// The frame input. Without one, only the stage's deadlines keep the run going.
    pub input: Option<FrameReader>,
    pub aux_inputs: Vec<AuxInput>,
    pub streams: Vec<StreamSource>,
    pub replay: bool,
    pub length: Option<Duration>,
    /// Whether the stage eventually has no more deadlines, so that a replay can wait for them all.
    pub runs_out: bool,
    pub effects: Effects,
}

struct Run<'a> {
    stage: &'a mut dyn Stage,
    clock: Clock,
    end: Duration,
    /// The auxiliary inputs of a replay. In a live run each has its own thread.
    aux_inputs: Vec<AuxInput>,
    effects: Effects,
    /// Checks how fast frames without a time arrive. It is `None` if that does not matter, or after the warning.
    pace: Option<Pace>,
    has_seen_internet: bool,
}

/// What the threads of a run send to its loop.
enum Message {
    /// The frame input has news.
    Wake,
    Input(Input),
    /// An auxiliary input has sent everything that was available at the start.
    Ready,
    /// An auxiliary input has ended.
    Ended,
}

/// What a run is still waiting for.
#[derive(Default)]
struct Pending {
    /// The frame input, until it has ended.
    frames: Option<Feed>,
    /// The number of auxiliary inputs that have not sent `Ready`. No timer fires until they all have, so that a device
    /// powers up with its sensors read.
    unready: usize,
    /// The number of inputs whose end the run is still waiting for.
    open: usize,
    /// Whether the stage's deadlines keep the run going after the inputs have ended.
    waits_for_deadlines: bool,
}

impl Driver {
    /// Creates a live run with no input.
    pub fn new(effects: Effects) -> Self {
        Self {
            input: None,
            aux_inputs: Vec::new(),
            streams: Vec::new(),
            replay: false,
            length: None,
            runs_out: false,
            effects,
        }
    }

    /// Drives the stage until the inputs end, the time is up or the stage is done.
    pub fn run(mut self, stage: &mut dyn Stage) -> Result<()> {
        let deadlines_are_all = if self.replay {
            self.runs_out
        } else {
            self.input.is_none()
        };
        let outlives_input = self.length.is_some() || deadlines_are_all;
        let (sender, messages) = mpsc::sync_channel(feed::BACKLOG);
        let mut pending = self.start_inputs(&sender)?;
        pending.waits_for_deadlines = outlives_input && !self.replay;

        let end = self.length.unwrap_or(Duration::MAX);
        let mut run = Run {
            pace: stage.compares_frames().then(|| Pace::new(AIR_SLACK)),
            has_seen_internet: false,
            stage,
            clock: Clock::new(self.replay),
            end,
            aux_inputs: self.aux_inputs,
            effects: self.effects,
        };
        run.take_arrivals()?;
        run.listen(&messages, pending)?;
        drop(messages);

        run.replay_aux_inputs(end)?;
        run.wait_until(if outlives_input && self.replay {
            end
        } else {
            run.clock.elapsed()
        })?;
        if self.length.is_some() && (self.replay || run.stage.deadline().is_some()) {
            run.clock.advance_to(end);
        }
        let actions = run.stage.finish(run.clock.now(None));
        // The stage's final log lines describe the whole run, so they get no timestamp.
        let (events, others) = actions
            .into_iter()
            .partition(|action| matches!(action, Action::Event(StageEvent::Logged(_))));
        run.effects.apply(others, run.clock.stamp(None))?;
        run.effects.apply(events, None)?;
        run.effects.finish()
    }

    /// Starts a thread for each input, except for the auxiliary inputs of a replay.
    fn start_inputs(&mut self, sender: &mpsc::SyncSender<Message>) -> Result<Pending> {
        let mut pending = Pending::default();
        if self.input.is_some() || !self.streams.is_empty() {
            pending.open += 1;
        }
        if !self.streams.is_empty() {
            let sender = sender.clone();
            // Sending fails only once the run is over.
            let streams = Streams::new(move |id, event| {
                drop(sender.send(Message::Input(Input::Stream(id, event))))
            });
            for source in self.streams.drain(..) {
                streams.start(source)?;
            }
            self.effects.streams = Some(streams);
        }
        if !self.replay {
            for input in self.aux_inputs.drain(..) {
                pending.unready += 1;
                if !input.is_endless {
                    pending.open += 1;
                }
                input.spawn(sender.clone());
            }
        }
        if let Some(input) = self.input.take() {
            let sender = sender.clone();
            // If the channel is full, the loop wakes anyway.
            pending.frames = Some(Feed::spawn(input, move || {
                drop(sender.try_send(Message::Wake))
            }));
        }
        Ok(pending)
    }
}

impl Run<'_> {
    /// Handles messages until the run ends, or until the inputs have ended and no deadline remains to wait for.
    fn listen(&mut self, messages: &mpsc::Receiver<Message>, mut pending: Pending) -> Result<()> {
        while self.clock.elapsed() < self.end {
            let is_ticking = pending.unready == 0;
            if is_ticking && !self.clock.is_replay() {
                self.wait_until(self.clock.elapsed())?;
            }
            self.effects.flush()?;
            if self.is_over(&pending) {
                break;
            }
            let frames = pending.frames.as_mut().filter(|_| !self.stage.is_full());
            let batch = frames
                .map(|feed| feed.next_batch(Duration::ZERO))
                .unwrap_or_default();
            let timeout = if pending.frames.take_if(|feed| feed.has_ended()).is_some() {
                pending.open = pending.open.saturating_sub(1);
                self.take_input(&Input::End)?;
                Duration::ZERO
            } else if batch.is_empty() {
                let deadline = self.stage.deadline().filter(|_| is_ticking);
                self.clock
                    .timeout(deadline.unwrap_or(self.end).min(self.end))
            } else if self.take_batch(batch, is_ticking)? {
                Duration::ZERO
            } else {
                break;
            };
            match messages.recv_timeout(timeout) {
                Ok(Message::Input(input)) => self.take_input(&input)?,
                Ok(Message::Ready) => pending.unready -= 1,
                Ok(Message::Ended) => pending.open = pending.open.saturating_sub(1),
                Ok(Message::Wake) | Err(_) => {}
            }
        }
        Ok(())
    }

    /// Gives the stage these items, and returns whether the run lasts until the last of them.
    fn take_batch(&mut self, batch: Batch, is_ticking: bool) -> Result<bool> {
        self.take_arrivals()?;
        for (place, item) in batch {
            let time = self.clock.place(item.time());
            self.replay_aux_inputs(time)?;
            if !self.reach(time, is_ticking)? {
                return Ok(false);
            }
            self.take(&place, item)?;
        }
        Ok(true)
    }

    fn is_over(&self, pending: &Pending) -> bool {
        let has_input = pending.open > 0 || pending.unready > 0;
        let has_deadline = pending.waits_for_deadlines && self.stage.deadline().is_some();
        self.stage.is_done() || !(has_input || has_deadline || self.stage.is_busy())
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

    /// In a replay, delivers the auxiliary inputs up to `time`. An input comes before a timer due at the same time.
    fn replay_aux_inputs(&mut self, time: Duration) -> Result<()> {
        while let Some((due, index)) = self.next_aux_input()
            && due <= time
            && due < self.end
        {
            if let Some(just_before) = due.checked_sub(Duration::from_nanos(1)) {
                self.wait_until(just_before)?;
            }
            self.clock.advance_to(due);
            if let Some(input) = self.aux_inputs[index].pop() {
                self.take_input(&input)?;
            }
        }
        Ok(())
    }

    /// Returns when the next auxiliary input is due, and its index.
    fn next_aux_input(&mut self) -> Option<(Duration, usize)> {
        // The first time of day sets the clock, so that must be the earliest one.
        let times = self
            .aux_inputs
            .iter_mut()
            .filter_map(|input| input.peek()?.time);
        self.clock
            .place(times.filter(|time| matches!(time, Stamp::Utc(_))).min());
        let inputs = self.aux_inputs.iter_mut().enumerate();
        inputs
            .filter_map(|(index, input)| Some((self.clock.place(input.peek()?.time), index)))
            .min()
    }

    fn take_arrivals(&mut self) -> Result<()> {
        for input in self.effects.arrivals()? {
            self.take_input(&input)?;
        }
        Ok(())
    }

    fn take_input(&mut self, input: &Input) -> Result<()> {
        let actions = self.stage.take(self.clock.now(None), input);
        self.apply(actions, None)
    }

    /// Carries out the stage's actions. `frame_time` is the time of the frame that they answer, if any.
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
        while let Some(deadline) = self.stage.deadline()
            && deadline <= time
            && deadline < self.end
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
        let mut actions = match &item {
            Item::Frame(record) => self.take_record(now, record),
            Item::Event(_, Event::Carrier(busy)) => self.stage.take(now, &Input::Carrier(*busy)),
            _ => Vec::new(),
        };
        actions.extend(self.stage.relay(now, place, &item));
        self.effects.pass_on(place, item);
        self.apply(actions, time)
    }

    /// Gives a record to the stage. Our own frames and the internet's skip `Stage::hear`, so no stage answers them.
    fn take_record(&mut self, now: Now, record: &Record) -> Vec<Action> {
        let mut actions = self.stage.observe(now, record);
        let Packet::Frame(frame) = &record.packet else {
            return actions;
        };
        if record.direction == Some(Direction::Tx) {
            self.stage.sent(now, frame);
        } else if !record.is_from_internet() {
            self.watch_pace(record.time, frame.byte_count());
            actions.extend(self.stage.hear(now, frame));
        } else if !self.has_seen_internet && self.effects.sends_frames {
            self.has_seen_internet = true;
            report::note("frames that came from the internet are never answered on the air");
        }
        actions
    }

    fn watch_pace(&mut self, time: Option<Stamp>, bytes: usize) {
        let (Some(pace), None) = (&mut self.pace, time) else {
            return;
        };
        pace.add(self.clock.elapsed(), bytes, None);
        if !pace.is_live() {
            self.pace = None;
            report::note(
                "frames with no time are coming faster than the air carries them, so too many will count as \
                 duplicates: is `demod --time` missing?",
            );
        }
    }
}
