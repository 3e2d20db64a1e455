//! The KPC-3+'s remote login: a challenge on the characters of RTEXT, and then its command line.

use std::time::Duration;

use itertools::Itertools;

use crate::ax25::{Call, Frame, LinkEvent, Switchboard, Timers};
use crate::station::Action;

const PROMPT: &str = "prompt:";
const FAILURES: u32 = 3;
const LOCKED_FOR: Duration = Duration::from_secs(15 * 60);
const MAX_LINE: usize = 256;

pub struct Remote {
    /// `None` if MYREMOTE is not set.
    switchboard: Option<Switchboard>,
    pub secret: Vec<u8>,
    random: fastrand::Rng,
    caller: Option<Call>,
    /// The three answers that would pass; `None` once one has.
    answers: Option<[Vec<u8>; 3]>,
    line: Vec<u8>,
    /// Counted across connections, or hanging up would make guessing free.
    failures: u32,
    locked_until: Duration,
}

impl Remote {
    pub fn new(call: Option<Call>, secret: Vec<u8>, timers: Timers, seed: u64) -> Self {
        let (switchboard, random) = (
            call.map(|call| Switchboard::new(call, 1, timers)),
            fastrand::Rng::with_seed(seed),
        );
        Self {
            switchboard,
            secret,
            random,
            caller: None,
            answers: None,
            line: Vec::new(),
            failures: 0,
            locked_until: Duration::ZERO,
        }
    }

    /// Returns the command lines of a caller who has logged in. Each wants an `answer`.
    pub fn hear(&mut self, now: Duration, frame: &Frame) -> Vec<String> {
        let Some(switchboard) = &mut self.switchboard else {
            return Vec::new();
        };
        switchboard.capacity = usize::from(now >= self.locked_until && !self.secret.is_empty());
        let mut commands = Vec::new();
        for (caller, event) in switchboard.hear(now, frame) {
            match event {
                LinkEvent::Connected => {
                    (self.caller, self.line) = (Some(caller), Vec::new());
                    self.challenge(now);
                }
                LinkEvent::Received(data) => {
                    for byte in data.into_iter().filter(|&byte| byte != b'\n') {
                        match byte {
                            b'\r' => commands.extend(self.take_line(now)),
                            _ if self.line.len() < MAX_LINE => self.line.push(byte),
                            _ => {}
                        }
                    }
                }
                LinkEvent::Acknowledged | LinkEvent::Closed => {}
            }
        }
        commands
    }

    pub fn answer(&mut self, now: Duration, text: &str) {
        self.say(
            now,
            &if text.is_empty() {
                format!("{PROMPT}\r")
            } else {
                format!("{text}\r{PROMPT}\r")
            },
        );
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.switchboard.as_ref()?.deadline()
    }

    pub fn tick(&mut self, now: Duration) -> Vec<Action> {
        self.switchboard
            .iter_mut()
            .for_each(|switchboard| drop(switchboard.tick(now)));
        self.take_frames()
    }

    pub fn take_frames(&mut self) -> Vec<Action> {
        self.switchboard
            .iter_mut()
            .flat_map(Switchboard::take_frames)
            .map(Action::Send)
            .collect()
    }

    fn take_line(&mut self, now: Duration) -> Option<String> {
        let line = std::mem::take(&mut self.line);
        match &self.answers {
            None => return Some(String::from_utf8_lossy(&line).into_owned()),
            Some(_) if now < self.locked_until => {}
            Some(answers) if answers.contains(&line) => {
                (self.answers, self.failures) = (None, 0);
                self.answer(now, "");
            }
            Some(_) if self.failures + 1 < FAILURES => {
                self.failures += 1;
                self.challenge(now);
            }
            Some(_) => {
                (self.failures, self.locked_until) = (0, now + LOCKED_FOR);
                self.switchboard.as_mut()?.link(self.caller?)?.close(now);
            }
        }
        None
    }

    fn challenge(&mut self, now: Duration) {
        let places: [[usize; 6]; 3] = std::array::from_fn(|_| {
            std::array::from_fn(|_| self.random.usize(..self.secret.len()))
        });
        self.answers = Some(places.map(|line| line.map(|place| self.secret[place]).to_vec()));
        self.say(
            now,
            &places
                .iter()
                .map(|line| line.iter().map(|place| place + 1).join(" ") + "\r")
                .join(""),
        );
    }

    fn say(&mut self, now: Duration, text: &str) {
        if let Some(link) = self
            .caller
            .and_then(|caller| self.switchboard.as_mut()?.link(caller))
        {
            link.send(now, text.as_bytes());
        }
    }
}
