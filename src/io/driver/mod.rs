//! The one loop that drives every stage, live or replayed.

mod clock;
mod effects;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::Result;

pub use effects::Effects;

use super::FrameReader;
use super::feed::{self, Feed};
use super::report::{self, Place};
use crate::format::{Direction, Item, Packet, Stamp};
use crate::station::Stage;
use clock::Clock;

/// No channel is faster than this, in bytes a second; and a batch may run this far ahead of one.
const FASTEST_AIR: f32 = 19_200.0 / 8.0;
const AIR_SLACK: Duration = Duration::from_millis(400);

pub struct Driver {
    /// `None` if there is nothing to read, so that only the stage's deadlines keep the run going.
    pub input: Option<FrameReader>,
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
    effects: Effects,
    /// When the air would have finished carrying the untimed frames so far; `None` once that has been remarked on.
    air_free_at: Option<Duration>,
}

impl Driver {
    pub fn run(self, stage: &mut dyn Stage) -> Result<()> {
        let outlives_input =
            self.length.is_some() || self.replay && self.runs_out || !self.replay && self.input.is_none();
        let (sender, feed) = mpsc::sync_channel(feed::BACKLOG);
        match self.input {
            Some(input) => feed::spawn(input, sender),
            None => drop(sender),
        }
        let air_free_at = stage.compares_frames().then_some(Duration::ZERO);
        let end = self.length.unwrap_or(Duration::MAX);
        let mut run = Run { stage, clock: Clock::new(self.replay), end, effects: self.effects, air_free_at };

        run.take_input(&feed)?;
        if outlives_input {
            run.wait_until(end)?;
        }
        if let Some(end) = self.length.filter(|_| self.replay || run.stage.deadline().is_some()) {
            run.clock.advance_to(end);
        }
        let now = run.clock.now(None);
        run.effects.apply(run.stage.finish(now), run.clock.stamp(None))?;
        run.effects.finish()
    }
}

impl Run<'_> {
    /// Returns at the end of the input or of the run.
    fn take_input(&mut self, feed: &mpsc::Receiver<Feed>) -> Result<()> {
        loop {
            if !self.clock.is_replay() {
                self.wait_until(self.clock.elapsed())?;
            }
            self.effects.flush()?;
            let wake_at = self.stage.deadline().map_or(self.end, |deadline| deadline.min(self.end));
            let items = match feed.recv_timeout(self.clock.patience(wake_at)) {
                Ok(Feed::Items(items)) => items,
                Err(RecvTimeoutError::Timeout) => Vec::new(),
                Ok(Feed::End) | Err(RecvTimeoutError::Disconnected) => return self.wait_until(self.clock.elapsed()),
            };
            for (place, item) in items {
                let time = self.clock.place(item.time());
                self.wait_until(time)?;
                if time >= self.end {
                    return Ok(());
                }
                self.clock.advance_to(time);
                self.take(&place, item)?;
            }
            if self.clock.elapsed() >= self.end {
                return Ok(());
            }
        }
    }

    /// Ticks the stage at each of its deadlines up to `time`, and before the end of the run.
    fn wait_until(&mut self, time: Duration) -> Result<()> {
        while let Some(deadline) = self.stage.deadline().filter(|&deadline| deadline <= time && deadline < self.end) {
            self.clock.advance_to(deadline);
            self.effects.apply(self.stage.tick(self.clock.now(None)), self.clock.stamp(None))?;
            if !self.clock.is_replay() {
                self.effects.flush()?;
            }
        }
        Ok(())
    }

    fn take(&mut self, place: &Place, item: Item) -> Result<()> {
        let time = item.time();
        let actions = match &item {
            Item::Frame(record) if record.direction != Some(Direction::Tx) => match &record.packet {
                Packet::Frame(frame) => {
                    self.watch_pace(time, frame.info().len() + 7 * frame.addresses().count());
                    self.stage.hear(self.clock.now(time), frame)
                }
                Packet::Raw(_) => Vec::new(),
            },
            _ => Vec::new(),
        };
        self.effects.pass_on(place, item);
        self.effects.apply(actions, self.clock.stamp(time))
    }

    fn watch_pace(&mut self, time: Option<Stamp>, bytes: usize) {
        let Some(free_at) = self.air_free_at.filter(|_| time.is_none()) else { return };
        let now = self.clock.elapsed();
        self.air_free_at = Some(free_at.max(now) + Duration::from_secs_f32(bytes as f32 / FASTEST_AIR))
            .filter(|&free_at| free_at < now + AIR_SLACK);
        if self.air_free_at.is_none() {
            report::note(
                "frames with no time are coming faster than the air carries them, so too many will count as duplicates: is `demod --time` missing?",
            );
        }
    }
}
