//! Simulates a satellite and a ground station, joined by a channel that loses frames.

use std::collections::VecDeque;
use std::time::Duration;

use super::{Ground, Satellite};
use crate::ax25::{Frame, air_time};
use crate::station::{Action, Edit, Input, Now, Stage, earliest};

/// The stage that simulates both ends of a pass.
pub struct Rehearsal {
    satellite: Satellite,
    ground: Ground,
    /// The fraction of frames that is lost in each direction.
    loss: f32,
    random: fastrand::Rng,
    baud: u32,
    /// Connection frames on their way up, with their end times. Requests are short and rare, so they are not delayed.
    uplink: VecDeque<(Duration, Frame)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Satellite,
    Ground,
}

impl Rehearsal {
    /// The names of the satellite's files begin with this, to tell them from the ground's.
    pub const SATELLITE_PREFIX: &str = "satellite:";

    /// Creates the simulation. `loss` is the fraction of frames that is lost, from 0 to 1.
    pub fn new(satellite: Satellite, ground: Ground, baud: u32, loss: f32, seed: u64) -> Self {
        Self {
            satellite,
            ground,
            loss,
            random: fastrand::Rng::with_seed(seed),
            baud,
            uplink: VecDeque::new(),
        }
    }

    /// Delivers one side's frames to the other, and then any answers. Returns the actions that are not frames.
    fn carry(&mut self, now: Now, actions: Vec<Action>, side: Side) -> Vec<Action> {
        let mut others = Vec::new();
        for action in actions {
            match (action, side) {
                (Action::Send(frame), Side::Ground) if !frame.is_ui() => {
                    self.ground.sent(now, &frame);
                    let start = self.uplink.back().map_or(now.elapsed, |&(end, _)| end);
                    self.uplink
                        .push_back((start + air_time(frame.byte_count(), self.baud), frame));
                }
                (Action::Send(frame), Side::Ground) => {
                    others.extend(self.deliver(now, &frame, side))
                }
                (Action::Send(frame), Side::Satellite) => {
                    self.satellite.sent(now, &frame);
                    others.extend(self.deliver(now, &frame, side));
                }
                (Action::Store(mut edit), Side::Satellite) => {
                    let (Edit::Replace(name, _) | Edit::Append(name, _) | Edit::Remove(name)) =
                        &mut edit;
                    name.insert_str(0, Self::SATELLITE_PREFIX);
                    others.push(Action::Store(edit));
                }
                (other, _) => others.push(other),
            }
        }
        others
    }

    fn deliver(&mut self, now: Now, frame: &Frame, from: Side) -> Vec<Action> {
        if self.random.f32() < self.loss {
            return Vec::new();
        }
        let (answers, side) = match from {
            Side::Satellite => (self.ground.hear(now, frame), Side::Ground),
            Side::Ground => (self.satellite.hear(now, frame), Side::Satellite),
        };
        self.carry(now, answers, side)
    }
}

impl Stage for Rehearsal {
    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        // Both get the input, and each recognises its own files by their names.
        let aboard = self.satellite.take(now, input);
        [aboard, self.ground.take(now, input)].concat()
    }

    fn deadline(&self) -> Option<Duration> {
        let arrival = self.uplink.front().map(|&(end, _)| end);
        let timer = earliest(self.satellite.deadline(), self.ground.deadline());
        earliest(timer, arrival)
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        let mut actions = Vec::new();
        if let Some(&(end, _)) = self.uplink.front()
            && end <= now.elapsed
            && let Some((_, frame)) = self.uplink.pop_front()
        {
            actions.extend(self.deliver(now, &frame, Side::Ground));
        }
        let sent = self.satellite.tick(now);
        actions.extend(self.carry(now, sent, Side::Satellite));
        let sent = self.ground.tick(now);
        actions.extend(self.carry(now, sent, Side::Ground));
        actions
    }

    fn finish(&mut self, now: Now) -> Vec<Action> {
        self.ground.finish(now)
    }
}
