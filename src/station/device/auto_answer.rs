//! What a TNC does with a connection when nobody is at its terminal.

use std::time::Duration;

use crate::ax25::{Frame, LinkEvent, Multiplexer};
use crate::format::escape;
use crate::station::{Action, Now, Stage};

/// Accepts callers, sends them a text, and shows what they send.
pub struct AutoAnswer {
    pub multiplexer: Multiplexer,
    /// The text that is sent to each caller, unless it is empty.
    pub text: Vec<u8>,
    pub hangs_up: bool,
}

impl AutoAnswer {
    fn frames(&mut self) -> impl Iterator<Item = Action> + use<> {
        self.multiplexer.take_frames().into_iter().map(Action::Send)
    }
}

impl Stage for AutoAnswer {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let mut actions = Vec::new();
        for (caller, event) in self.multiplexer.hear(now.elapsed, frame) {
            match (event, self.multiplexer.link(caller)) {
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

    fn sent(&mut self, now: Now, frame: &Frame) {
        self.multiplexer.sent(now.elapsed, frame);
    }

    fn deadline(&self) -> Option<Duration> {
        self.multiplexer.deadline()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        self.multiplexer.tick(now.elapsed);
        self.frames().collect()
    }
}
