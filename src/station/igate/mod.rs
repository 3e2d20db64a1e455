//! A receive-only gateway to APRS-IS.

mod comments;
mod rules;

use std::collections::VecDeque;
use std::time::Duration;

use super::provenance::{NOT_LIVE, Provenance, Reason};
use super::{Action, Input, Now, Stage, StreamEvent, StreamId, earliest};
use crate::ax25::Call;
use crate::format::{Direction, Item, Packet, Record, Stamp};
use crate::util::text::counted;
use comments::{Comment, Comments};

/// The oldest frame that is gated. APRS-IS drops duplicates only within 30 s, so an older one would look new.
const MAX_AGE: Duration = Duration::from_secs(30);
/// Each frame is held this long, which is enough to detect a pipe that delivers a whole log at once.
const HOLD: Duration = Duration::from_millis(200);
const MAX_WAITING: usize = 1000;
/// No more frames are sent while this many bytes are waiting to be written to the server.
const MAX_UNWRITTEN: usize = 16 << 10;
/// The longest line that is accepted from the server. A longer one cannot be a packet.
const MAX_RECEIVED: usize = 8 * rules::MAX_LINE;

/// The login, and what is known of the input.
pub struct GateSettings {
    pub call: Call,
    /// The APRS-IS passcode. With `None`, the feed is received but nothing is gated.
    pub passcode: Option<u16>,
    pub filter: Option<String>,
    /// How long the server may say nothing.
    pub timeout: Duration,
    pub is_pipe: bool,
}

struct Session {
    stream: StreamId,
    received: Vec<u8>,
    heard_at: Duration,
    unwritten: usize,
    is_verified: bool,
    comments: Comments,
}

struct Waiting {
    line: Vec<u8>,
    due: Duration,
    expires: Duration,
    is_timed: bool,
}

/// The stage that gates frames and follows the feed.
pub struct Igate {
    settings: GateSettings,
    provenance: Provenance,
    session: Option<Session>,
    waiting: VecDeque<Waiting>,
    has_heard: bool,
    /// Whether the server has said that the login is not verified.
    is_rejected: bool,
    has_advised_ssid: bool,
    gated: u64,
    unreadable: u64,
    actions: Vec<Action>,
}

impl Igate {
    /// Creates the stage. It logs in whenever its stream opens.
    pub fn new(settings: GateSettings) -> Self {
        Self {
            provenance: Provenance::new(settings.is_pipe),
            settings,
            session: None,
            waiting: VecDeque::new(),
            has_heard: false,
            is_rejected: false,
            has_advised_ssid: false,
            gated: 0,
            unreadable: 0,
            actions: Vec::new(),
        }
    }

    fn leave_out(&mut self, reason: Reason) {
        self.actions
            .extend(self.provenance.leave_out(reason).map(Action::Info));
    }

    fn admit(&mut self, now: Now, record: &Record) -> Result<Waiting, Reason> {
        let (Packet::Frame(frame), Stamp::Utc(clock)) = (&record.packet, now.stamp) else {
            return Err("not APRS");
        };
        let heard_at = self.provenance.heard_at(record, clock, now.elapsed)?;
        let life = MAX_AGE
            .checked_sub(clock.duration_since(heard_at).unsigned_abs())
            .ok_or("more than 30 s from now")?;
        let line = rules::line_for(frame, self.settings.call)?;
        if self.is_rejected || self.settings.passcode.is_none() {
            return Err("heard with no verified login");
        }
        if self.waiting.len() >= MAX_WAITING {
            return Err("too many to wait for the server");
        }
        Ok(Waiting {
            line,
            due: now.elapsed + HOLD,
            expires: now.elapsed + life,
            is_timed: matches!(record.time, Some(Stamp::Utc(_))),
        })
    }

    fn log_in(&mut self, now: Now, stream: StreamId) {
        let call = self.settings.call;
        let passcode = self.settings.passcode.map_or(-1, i32::from);
        let version = env!("CARGO_PKG_VERSION");
        let mut login = format!("user {call} pass {passcode} vers sattnc {version}");
        if let Some(filter) = &self.settings.filter {
            login += &format!(" filter {filter}");
        }
        login += "\r\n";
        self.session = Some(Session {
            stream,
            received: Vec::new(),
            heard_at: now.elapsed,
            unwritten: login.len(),
            is_verified: false,
            comments: Comments::default(),
        });
        self.actions
            .extend([Action::Write(stream, login.into()), Action::Read(stream)]);
    }

    fn hang_up(&mut self, cause: &str) {
        if let Some(session) = self.session.take() {
            self.actions.extend([
                Action::Close(session.stream),
                Action::Warning(format!("lost the server: {cause}; reconnecting")),
            ]);
        }
    }

    /// Handles the server closing the connection. Its last line may have no line end.
    fn take_end(&mut self) {
        let Some(session) = &mut self.session else {
            return;
        };
        let was_verified = session.is_verified;
        if let [b'#', comment @ ..] = &std::mem::take(&mut session.received)[..] {
            self.take_comment(&String::from_utf8_lossy(comment));
        }
        self.hang_up("it closed the connection");
        if was_verified && !self.has_advised_ssid {
            self.has_advised_ssid = true;
            self.actions.push(Action::Warning(format!(
                "a server disconnects a login when another program logs in with the same call and SSID: \
                 if this happens again, give the gate an SSID of its own in place of --call {}",
                self.settings.call
            )));
        }
    }

    fn receive(&mut self, now: Now, bytes: &[u8]) {
        let Some(session) = &mut self.session else {
            return;
        };
        session.heard_at = now.elapsed;
        session.received.extend(bytes);
        let end = memchr::memrchr2(b'\r', b'\n', &session.received).map_or(0, |last| last + 1);
        let lines: Vec<u8> = session.received.drain(..end).collect();
        if session.received.len() > MAX_RECEIVED {
            return self.hang_up("its lines are too long for APRS-IS");
        }
        self.actions.push(Action::Read(session.stream));
        for line in lines.split(|byte| b"\r\n".contains(byte)) {
            match line {
                [] => {}
                [b'#', comment @ ..] => self.take_comment(&String::from_utf8_lossy(comment)),
                _ if self.settings.filter.is_none() => {}
                _ => match rules::read_packet(line) {
                    Some(frame) => self.actions.push(Action::Print(Item::Frame(Record {
                        direction: Some(Direction::Rx),
                        time: Some(now.stamp),
                        is_marked_internet: !frame.has_internet_path(),
                        ..Record::from(frame)
                    }))),
                    None => {
                        self.unreadable += 1;
                        if self.unreadable == 1 {
                            self.actions.push(Action::Info(
                                "skipping lines of the feed that are not packets".to_owned(),
                            ));
                        }
                    }
                },
            }
        }
    }

    fn take_comment(&mut self, text: &str) {
        let Some(session) = &mut self.session else {
            return;
        };
        let said = format!("the server says: {}", text.trim());
        match session.comments.take(text.trim()) {
            Comment::Routine => {}
            Comment::Greeting => self.actions.push(Action::Info(said)),
            Comment::News => self.actions.push(Action::Warning(said)),
            Comment::Login(verdict) => {
                session.is_verified = verdict == "verified";
                self.is_rejected = !session.is_verified;
                self.actions.push(match self.settings.passcode {
                    Some(_) if self.is_rejected => Action::Error(format!(
                        "the login is unverified, so nothing is gated. Check the passcode for {} ({said})",
                        self.settings.call
                    )),
                    _ => Action::Info(format!("logged in, {verdict}")),
                });
            }
        }
    }

    /// Drops the waiting frames that have no time. The pipe turned out to carry a log, so they are not live.
    fn withdraw_untimed(&mut self) {
        let before = self.waiting.len();
        self.waiting.retain(|frame| frame.is_timed);
        for _ in self.waiting.len()..before {
            self.leave_out(NOT_LIVE);
        }
    }

    fn can_send(&self) -> bool {
        self.session
            .as_ref()
            .is_some_and(|session| session.is_verified && session.unwritten < MAX_UNWRITTEN)
    }

    fn silent_at(&self) -> Option<Duration> {
        Some(self.session.as_ref()?.heard_at + self.settings.timeout)
    }

    /// Sends the frames that are due, and drops those that have expired.
    fn proceed(&mut self, now: Duration) -> Vec<Action> {
        while let Some(frame) = self.waiting.pop_front() {
            let is_due = self.can_send() && now >= frame.due;
            if self.is_rejected {
                self.leave_out("heard with no verified login");
            } else if now >= frame.expires {
                self.provenance.leave_out("not taken by the server in time");
                self.actions.push(Action::Error(
                    "a frame was not gated: the server did not take it within 30 s".to_owned(),
                ));
            } else if is_due && let Some(session) = &mut self.session {
                session.unwritten += frame.line.len();
                self.gated += 1;
                self.actions.push(Action::Write(session.stream, frame.line));
            } else {
                self.waiting.push_front(frame);
                break;
            }
        }
        std::mem::take(&mut self.actions)
    }
}

impl Stage for Igate {
    fn observe(&mut self, now: Now, record: &Record) -> Vec<Action> {
        self.has_heard = true;
        match self.admit(now, record) {
            Ok(frame) => self.waiting.push_back(frame),
            Err(reason) => self.leave_out(reason),
        }
        if !self.provenance.is_live() {
            self.withdraw_untimed();
        }
        self.proceed(now.elapsed)
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        let Input::Stream(stream, event) = input else {
            return Vec::new();
        };
        let session = self.session.as_mut();
        match (event, session.filter(|session| session.stream == *stream)) {
            (StreamEvent::Opened(_), _) => self.log_in(now, *stream),
            (_, None) => {}
            (StreamEvent::Written(count), Some(session)) => session.unwritten -= count,
            (StreamEvent::Read(bytes), _) => self.receive(now, bytes),
            (StreamEvent::Ended, _) => self.take_end(),
            (StreamEvent::Failed(cause), _) => self.hang_up(cause),
        }
        self.proceed(now.elapsed)
    }

    fn deadline(&self) -> Option<Duration> {
        let next = self.waiting.front().map(|frame| {
            if self.can_send() {
                frame.due.min(frame.expires)
            } else {
                frame.expires
            }
        });
        earliest(next, self.silent_at())
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        if self.silent_at().is_some_and(|time| time <= now.elapsed) {
            self.hang_up("it has gone silent");
        }
        self.proceed(now.elapsed)
    }

    /// Keeps running while frames are waiting, or for ever if it receives a feed and has had no input.
    fn is_busy(&self) -> bool {
        !self.waiting.is_empty() || self.settings.filter.is_some() && !self.has_heard
    }

    fn finish(&mut self, _: Now) -> Vec<Action> {
        for _ in self.waiting.drain(..) {
            self.provenance
                .leave_out("still waiting when the run ended");
        }
        let gated = counted(self.gated, "frame");
        let mut summary = format!("{gated} gated{}", self.provenance.remarks());
        if self.unreadable > 0 {
            let lines = counted(self.unreadable, "line");
            summary += &format!("; {lines} of the feed could not be read");
        }
        vec![Action::Info(summary)]
    }
}
