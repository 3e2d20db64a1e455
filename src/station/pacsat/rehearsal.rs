//! A satellite and a ground station joined by a channel that loses frames.

use std::time::Duration;

use super::{Ground, Satellite};
use crate::station::{Action, Now, Stage};

pub struct Rehearsal {
    pub satellite: Satellite,
    pub ground: Ground,
    /// The share of frames lost, each way.
    pub loss: f32,
    pub random: fastrand::Rng,
}

impl Rehearsal {
    /// Carries one side's frames to the other, and so on with the answers. Gives all that is not a frame.
    fn carry(&mut self, now: Now, actions: Vec<Action>, is_downlink: bool) -> Vec<Action> {
        let deliver = |action| match action {
            Action::Send(_) if self.random.f32() < self.loss => Vec::new(),
            Action::Send(frame) => {
                let answers = if is_downlink {
                    self.ground.hear(now, &frame)
                } else {
                    self.satellite.hear(now, &frame)
                };
                self.carry(now, answers, !is_downlink)
            }
            other => vec![other],
        };
        actions.into_iter().flat_map(deliver).collect()
    }
}

impl Stage for Rehearsal {
    fn deadline(&self) -> Option<Duration> {
        self.satellite.deadline()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        let sent = self.satellite.tick(now);
        self.carry(now, sent, true)
    }

    fn finish(&mut self, now: Now) -> Vec<Action> {
        self.ground.finish(now)
    }
}
