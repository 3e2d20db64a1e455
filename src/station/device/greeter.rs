//! What a TNC does with a connection when nobody is at its terminal.

use std::time::Duration;

use crate::ax25::{Frame, LinkEvent, Switchboard};
use crate::format::escape;
use crate::station::{Action, Now, Stage};

pub struct Greeter {
    pub switchboard: Switchboard,
    /// Sent to each caller, unless it is empty.
    pub text: Vec<u8>,
    pub hangs_up: bool,
}

impl Greeter {
    fn frames(&mut self) -> impl Iterator<Item = Action> + use<> {
        self.switchboard.take_frames().into_iter().map(Action::Send)
    }
}

impl Stage for Greeter {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let mut actions = Vec::new();
        for (caller, event) in self.switchboard.hear(now.elapsed, frame) {
            match (event, self.switchboard.link(caller)) {
                (LinkEvent::Connected, Some(link)) => {
                    if !self.text.is_empty() {
                        link.send(now.elapsed, &[&self.text[..], b"\r"].concat());
                    }
                    if self.hangs_up {
                        link.close(now.elapsed);
                    }
                }
                (LinkEvent::Received(data), _) => {
                    actions.push(Action::Serial(escape::to_string(data.trim_ascii_end())))
                }
                _ => {}
            }
        }
        actions.into_iter().chain(self.frames()).collect()
    }

    fn deadline(&self) -> Option<Duration> {
        self.switchboard.deadline()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        self.switchboard.tick(now.elapsed);
        self.frames().collect()
    }
}
