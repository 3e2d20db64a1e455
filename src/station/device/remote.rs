//! The KPC-3+'s remote login: a challenge on the characters of RTEXT, and then its command line.

use std::time::Duration;

use itertools::Itertools;

use crate::ax25::{Call, Frame, Link, LinkEvent, Multiplexer, Parameters};
use crate::station::Action;

const PROMPT: &str = "prompt:";
const FAILURES: u32 = 3;
const LOCKED_FOR: Duration = Duration::from_secs(15 * 60);
const MAX_LINE: usize = 256;

enum Login {
    /// A challenge has been sent. Any of these answers is accepted.
    Challenged([Vec<u8>; 3]),
    Passed,
    /// No answer is accepted, and the caller is being disconnected.
    Refused,
}

/// The login, for one caller at a time.
pub struct Remote {
    /// `None` if MYREMOTE is not set.
    multiplexer: Option<Multiplexer>,
    /// RTEXT. While it is empty nobody can log in.
    secret: Vec<u8>,
    random: fastrand::Rng,
    caller: Option<Call>,
    login: Login,
    line: Vec<u8>,
    /// Failed logins. The count survives a disconnect, or a caller could reconnect to guess without limit.
    failures: u32,
    locked_until: Duration,
}

impl Remote {
    /// Creates the login. If `call` is `None`, nobody can connect.
    pub fn new(call: Option<Call>, secret: Vec<u8>, parameters: Parameters, seed: u64) -> Self {
        let multiplexer = call.map(|call| Multiplexer::new(call, 1, parameters));
        let random = fastrand::Rng::with_seed(seed);
        Self {
            multiplexer,
            secret,
            random,
            caller: None,
            login: Login::Refused,
            line: Vec::new(),
            failures: 0,
            locked_until: Duration::ZERO,
        }
    }

    /// Handles a frame, and returns the command lines of a caller who has logged in. Call `answer` for each.
    pub fn hear(&mut self, now: Duration, frame: &Frame) -> Vec<String> {
        let Some(multiplexer) = &mut self.multiplexer else {
            return Vec::new();
        };
        let is_open = now >= self.locked_until && !self.secret.is_empty();
        multiplexer.capacity = if is_open { 1 } else { 0 };
        let mut commands = Vec::new();
        for (caller, event) in multiplexer.hear(now, frame) {
            match event {
                LinkEvent::Connected => {
                    self.caller = Some(caller);
                    self.line = Vec::new();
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
                LinkEvent::Acknowledged | LinkEvent::Closed(_) => {}
            }
        }
        commands
    }

    /// Sends a command's answer, and the prompt.
    pub fn answer(&mut self, now: Duration, text: &str) {
        let line_end = if text.is_empty() { "" } else { "\r" };
        self.say(now, &format!("{text}{line_end}{PROMPT}\r"));
    }

    /// Changes the secret. A caller who is still being challenged is refused. One who is logged in stays logged in.
    pub fn set_secret(&mut self, now: Duration, secret: Vec<u8>) {
        if secret != self.secret && matches!(self.login, Login::Challenged(_)) {
            self.refuse(now);
        }
        self.secret = secret;
    }

    /// Records a frame that was given to the transmitter, so that T1 allows for its time on the air.
    pub fn sent(&mut self, now: Duration, frame: &Frame) {
        if let Some(multiplexer) = &mut self.multiplexer {
            multiplexer.sent(now, frame);
        }
    }

    /// When the link's timer expires.
    pub fn deadline(&self) -> Option<Duration> {
        self.multiplexer.as_ref()?.deadline()
    }

    /// Handles an expired timer, and returns the frames to send.
    pub fn tick(&mut self, now: Duration) -> Vec<Action> {
        if let Some(multiplexer) = &mut self.multiplexer {
            multiplexer.tick(now);
        }
        self.take_frames()
    }

    /// The frames that its connection has to send.
    pub fn take_frames(&mut self) -> Vec<Action> {
        self.multiplexer
            .iter_mut()
            .flat_map(Multiplexer::take_frames)
            .map(Action::Send)
            .collect()
    }

    fn take_line(&mut self, now: Duration) -> Option<String> {
        let line = std::mem::take(&mut self.line);
        match &self.login {
            Login::Passed => return Some(String::from_utf8_lossy(&line).into_owned()),
            Login::Refused => {}
            Login::Challenged(answers) if answers.contains(&line) => {
                self.login = Login::Passed;
                self.failures = 0;
                self.answer(now, "");
            }
            Login::Challenged(_) if self.failures + 1 < FAILURES => {
                self.failures += 1;
                self.challenge(now);
            }
            Login::Challenged(_) => {
                self.failures = 0;
                self.locked_until = now + LOCKED_FOR;
                self.refuse(now);
            }
        }
        None
    }

    fn refuse(&mut self, now: Duration) {
        self.login = Login::Refused;
        if let Some(link) = self.link() {
            link.close(now);
        }
    }

    fn link(&mut self) -> Option<&mut Link> {
        self.multiplexer.as_mut()?.link(self.caller?)
    }

    fn challenge(&mut self, now: Duration) {
        if self.secret.is_empty() {
            return self.refuse(now);
        }
        let places: [[usize; 6]; 3] = std::array::from_fn(|_| {
            std::array::from_fn(|_| self.random.usize(..self.secret.len()))
        });
        self.login =
            Login::Challenged(places.map(|line| line.map(|place| self.secret[place]).to_vec()));
        let lines = places.map(|line| line.iter().map(|place| place + 1).join(" ") + "\r");
        self.say(now, &lines.concat());
    }

    fn say(&mut self, now: Duration, text: &str) {
        if let Some(link) = self.link() {
            link.send(now, text.as_bytes());
        }
    }
}
