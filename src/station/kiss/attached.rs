//! Runs a stage directly on a TNC, with no queue: a link's own retries make up for what is lost.

use std::time::Duration;

use super::tnc::{Tnc, TncSettings};
use crate::format::{Item, Packet, kiss};
use crate::station::{Action, Input, Now, Stage, StreamEvent, StreamId, earliest};

/// The TNC must be reached within this time.
const FIRST_CONNECTION: Duration = Duration::from_secs(5);
/// Frames are dropped while the TNC has this many bytes to take. That is several full windows of a link.
const MAX_BACKLOG: usize = 16 << 10;

/// A stage that hears and sends through a TNC, and has `StreamId::STANDARD` to itself.
pub struct Attached<S> {
    stage: S,
    tnc: Tnc,
    /// The stage is not told of its stream until the TNC is ready.
    held: Vec<Input>,
    has_given_up: bool,
}

impl<S: Stage> Attached<S> {
    /// The stage begins when the TNC has been reached.
    pub fn new(stage: S, tnc: TncSettings) -> Self {
        Self {
            stage,
            tnc: Tnc::new(tnc),
            held: Vec::new(),
            has_given_up: false,
        }
    }

    /// Gives the stage what it can now be told, and turns the frames among all the actions into bytes for the TNC.
    fn proceed(&mut self, now: Now, mut actions: Vec<Action>) -> Vec<Action> {
        if self.tnc.first_ready.is_some() {
            for input in self.held.drain(..) {
                actions.extend(self.stage.take(now, &input));
            }
        }
        let to_tnc = |action| {
            let Action::Send(frame) = action else {
                return Some(action);
            };
            self.stage.sent(now, &frame);
            let mut bytes = Vec::new();
            if let Err(cause) = kiss::write_item(&Item::Frame(frame.into()), 0, &mut bytes) {
                return Some(Action::Error(format!("not sent: {cause}")));
            }
            self.tnc
                .backlog()
                .filter(|&backlog| backlog < MAX_BACKLOG)?;
            self.tnc.write(bytes)
        };
        actions.into_iter().filter_map(to_tnc).collect()
    }
}

impl<S: Stage> Stage for Attached<S> {
    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        let mut actions = Vec::new();
        match input {
            Input::Stream(id, event) if *id != StreamId::STANDARD => {
                let items = self.tnc.take(now.elapsed, *id, event, &mut actions);
                for record in items.into_iter().filter_map(Item::into_record) {
                    if let Packet::Frame(frame) = &record.packet {
                        actions.extend(self.stage.hear(now, frame));
                    }
                }
                if let StreamEvent::Read(_) = event {
                    actions.push(Action::Read(*id));
                }
            }
            _ => self.held.push(input.clone()),
        }
        self.proceed(now, actions)
    }

    fn deadline(&self) -> Option<Duration> {
        let own = self
            .tnc
            .first_ready
            .map_or(Some(FIRST_CONNECTION), |_| self.stage.deadline());
        earliest(own, self.tnc.deadline()).filter(|_| !self.has_given_up)
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        let mut actions = self.tnc.tick(now.elapsed);
        if self.tnc.first_ready.is_some() {
            actions.extend(self.stage.tick(now));
        } else if now.elapsed >= FIRST_CONNECTION {
            self.has_given_up = true;
            actions.push(self.tnc.never_reached());
        }
        self.proceed(now, actions)
    }

    fn is_done(&self) -> bool {
        self.has_given_up || self.stage.is_done()
    }

    fn finish(&mut self, _: Now) -> Vec<Action> {
        Vec::from_iter(self.tnc.stream().map(Action::Close))
    }
}
