//! The SAREX robot: an unattended station that gives each caller a serial number.

mod logbook;
mod reconcile;

use std::collections::BTreeMap;
use std::time::Duration;

pub use logbook::{Logbook, MAX_LISTED};
pub use reconcile::Reconciliation;

use super::schedule::Schedule;
use super::{Action, Edit, Now, Stage, earliest};
use crate::ax25::{Call, Frame, LinkEvent, Multiplexer, Parameters};

const CONTACTS: usize = 9;
/// The longest message that fits in one frame together with the serial number.
pub const MAX_MESSAGE: usize = 249;
pub const USUAL_MESSAGE: &str = "is your QSO number. Thanks for calling!";

/// What the robot says, and to whom it sends its lists.
pub struct RobotSettings {
    pub call: Call,
    pub message: Vec<u8>,
    /// How often the lists are sent, where to, and how many calls each holds.
    pub period: Duration,
    pub worked_to: Call,
    pub heard_to: Call,
    pub listed: usize,
    /// The speed of the channel.
    pub baud: u32,
}

/// The stage that is the robot.
pub struct Robot {
    settings: RobotSettings,
    logbook: Logbook,
    multiplexer: Multiplexer,
    /// The numbers that have been given and not yet acknowledged.
    offered: BTreeMap<Call, u16>,
    lists: Schedule,
}

impl Robot {
    /// Creates a robot that continues from this logbook.
    pub fn new(settings: RobotSettings, logbook: Logbook) -> Self {
        let parameters = Parameters {
            baud: settings.baud,
            ..Parameters::default()
        };
        let multiplexer = Multiplexer::new(settings.call, CONTACTS, parameters);
        Self {
            lists: Schedule::periodic(Duration::ZERO, settings.period),
            settings,
            logbook,
            multiplexer,
            offered: BTreeMap::new(),
        }
    }

    fn follow(&mut self, now: Duration, events: Vec<(Call, LinkEvent)>) {
        for (caller, event) in events {
            let Some(link) = self.multiplexer.link(caller) else {
                continue;
            };
            match event {
                LinkEvent::Connected => {
                    let number = self.logbook.next_contact();
                    self.offered.insert(caller, number);
                    let serial = format!("#{number:04X} ");
                    let text = [serial.as_bytes(), &self.settings.message, b"\r"].concat();
                    link.send(now, &text);
                    link.close(now);
                }
                LinkEvent::Acknowledged => {
                    if let Some(number) = self.offered.remove(&caller) {
                        self.logbook.work(caller, number, self.settings.listed);
                    }
                }
                LinkEvent::Closed(_) => {
                    self.offered.remove(&caller);
                }
                LinkEvent::Received(_) => {}
            }
        }
    }

    /// The logbook is stored before anything is sent, so that no number is ever given twice.
    fn actions(&mut self, lists: Vec<Frame>) -> Vec<Action> {
        let mut actions = Vec::new();
        if let Some(logbook) = self.logbook.take_changes() {
            actions.push(Action::Store(Edit::Replace("logbook".to_owned(), logbook)));
        }
        let frames = self.multiplexer.take_frames().into_iter().chain(lists);
        actions.extend(frames.map(Action::Send));
        actions
    }
}

impl Stage for Robot {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        if let Ok(source) = frame.source().as_str().parse::<Call>()
            && source != self.settings.call
        {
            self.logbook.hear(source, self.settings.listed);
        }
        let events = self.multiplexer.hear(now.elapsed, frame);
        self.follow(now.elapsed, events);
        self.actions(Vec::new())
    }

    fn sent(&mut self, now: Now, frame: &Frame) {
        self.multiplexer.sent(now.elapsed, frame);
    }

    fn deadline(&self) -> Option<Duration> {
        earliest(self.multiplexer.deadline(), self.lists.due())
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        let events = self.multiplexer.tick(now.elapsed);
        self.follow(now.elapsed, events);
        let settings = &self.settings;
        let mut lists = Vec::new();
        if self.lists.take(now.elapsed) {
            let list = |to, text| Frame::ui(settings.call, to, &[], text);
            lists.push(list(settings.worked_to, self.logbook.worked_text()));
            lists.push(list(settings.heard_to, self.logbook.next_heard_text()));
        }
        self.actions(lists)
    }
}

#[cfg(test)]
mod tests;
