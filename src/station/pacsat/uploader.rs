//! The ground's end of FTL0: uploads the outbox's letters while the satellite is open, and resumes them over passes.
//!
//! A letter's file number on the satellite is stored before any of its data is sent. If the program is killed, the next
//! run asks for the same number, and the satellite says how much it has, or that the file is complete. pi_pacsat says
//! "no such file" for a complete file, so in that case we look in the directory.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde_json::json;

use crate::ax25::{Call, Ending, Frame, Link, LinkEvent, Multiplexer, PID_TEXT, Parameters};
use crate::pacsat::ftl0::{Ftl0Packet, OVERHEAD, Refusal};
use crate::pacsat::outbox::{LetterFile, Progress, State};
use crate::pacsat::{FileId, Header, Holdings};
use crate::station::{Action, Edit, earliest};
use crate::util::backoff::Backoff;

/// The most frames that are queued on the link: two windows.
const MAX_BACKLOG: usize = 8;
/// How long to wait for an answer or an acknowledgement before disconnecting.
const IDLE_LIMIT: Duration = Duration::from_secs(60);
/// The first and the longest pause after a refusal or a failed call. The pause doubles with each failure.
const FIRST_PAUSE: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(120);
/// A letter is given up after its upload has been restarted this many times in one run.
const MAX_RESTARTS: u32 = 3;
/// How many times in one run a letter that the satellite does not know is postponed, in case the directory lists it.
const MAX_WAITS: u32 = 3;

#[derive(Default)]
struct Letter {
    file: Vec<u8>,
    progress: Progress,
    restarts: u32,
    waits: u32,
    /// Whether the directory lists this letter under its file number.
    is_listed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Step {
    AwaitingLogin,
    AwaitingGo(u32),
    /// The letter's number, and how many of its bytes have been queued on the link.
    Sending(u32, usize),
    AwaitingAck(u32),
    Leaving,
}

struct Session {
    bbs: Call,
    step: Step,
    received: Vec<u8>,
    active_at: Duration,
}

/// The letters that are still to be sent, and the connection that sends them.
pub struct Uploader {
    multiplexer: Multiplexer,
    /// The most data in a packet.
    block: usize,
    letters: BTreeMap<u32, Letter>,
    cancelled: BTreeSet<u32>,
    session: Option<Session>,
    backoff: Backoff,
    not_before: Duration,
    has_directory: bool,
    /// Set when a letter waits for the directory's newest entries.
    pub needs_directory: bool,
    actions: Vec<Action>,
}

impl Uploader {
    /// Creates an uploader. `paclen` is the most info bytes in a frame.
    pub fn new(call: Call, paclen: usize, parameters: Parameters) -> Self {
        Self {
            multiplexer: Multiplexer::new(call, 0, parameters),
            block: paclen - OVERHEAD,
            letters: BTreeMap::new(),
            cancelled: BTreeSet::new(),
            session: None,
            backoff: Backoff::new(FIRST_PAUSE, LONGEST_PAUSE),
            not_before: Duration::ZERO,
            has_directory: false,
            needs_directory: false,
            actions: Vec::new(),
        }
    }

    /// Loads a file of the outbox. A letter's progress file must come before the letter.
    pub fn take_file(&mut self, now: Duration, name: &str, contents: &[u8]) -> Vec<Action> {
        match LetterFile::of(name) {
            Some((number, LetterFile::File)) => {
                self.letters.entry(number).or_default().file = contents.to_vec()
            }
            Some((number, LetterFile::Progress)) => {
                self.letters.entry(number).or_default().progress =
                    Progress::read(contents).unwrap_or_default()
            }
            Some((number, LetterFile::Cancel)) => {
                self.cancelled.insert(number);
                if matches!(self.step(), Some(Step::AwaitingGo(own) | Step::Sending(own, _)) if own == number)
                {
                    self.leave(now);
                }
            }
            None => {}
        }
        self.proceed(now, Vec::new())
    }

    /// Handles the announcement that the uplink is open: connects if a letter is waiting.
    pub fn open(&mut self, now: Duration, bbs: Call) -> Vec<Action> {
        if self.session.is_none() && now >= self.not_before && self.next_letter().is_some() {
            self.multiplexer.connect(now, bbs, &[], PID_TEXT);
            self.session = Some(Session {
                bbs,
                step: Step::AwaitingLogin,
                received: Vec::new(),
                active_at: now,
            });
        }
        self.proceed(now, Vec::new())
    }

    /// Handles a frame. Frames from any station but the BBS that we called are ignored.
    pub fn hear(&mut self, now: Duration, frame: &Frame, holdings: &Holdings) -> Vec<Action> {
        let bbs = self.session.as_ref().map(|session| session.bbs);
        if bbs != Some(frame.source().to_uppercase()) {
            return Vec::new();
        }
        self.look_in(holdings);
        let events = self.multiplexer.hear(now, frame);
        self.proceed(now, events)
    }

    fn look_in(&mut self, holdings: &Holdings) {
        self.has_directory = holdings.has_directory();
        for letter in self.letters.values_mut() {
            let id = letter.progress.id.map(FileId);
            let listed = id.and_then(|id| holdings.header(id));
            letter.is_listed = listed.is_some_and(|listed| {
                Header::read(&letter.file).is_ok_and(|own| own.is_same_letter(listed))
            });
        }
    }

    /// Records a frame that was given to the transmitter, so that T1 allows for its time on the air.
    pub fn sent(&mut self, now: Duration, frame: &Frame) {
        self.multiplexer.sent(now, frame);
    }

    fn give_up_at(&self) -> Option<Duration> {
        let session = self.session.as_ref()?;
        (session.step != Step::Leaving).then(|| session.active_at + IDLE_LIMIT)
    }

    /// When the link's timer expires, or the satellite has been silent for too long.
    pub fn deadline(&self) -> Option<Duration> {
        earliest(self.multiplexer.deadline(), self.give_up_at())
    }

    /// Handles the link's timer, and disconnects if the satellite has been silent for too long.
    pub fn tick(&mut self, now: Duration) -> Vec<Action> {
        if self.give_up_at().is_some_and(|time| time <= now) {
            self.leave(now);
        }
        let events = self.multiplexer.tick(now);
        self.proceed(now, events)
    }

    fn step(&self) -> Option<Step> {
        self.session.as_ref().map(|session| session.step)
    }

    fn next_letter(&self) -> Option<u32> {
        let is_due = |(number, letter): &(&u32, &Letter)| {
            !letter.file.is_empty() && !self.cancelled.contains(number)
        };
        self.letters.iter().find(is_due).map(|(&number, _)| number)
    }

    /// Changes to `step`, and sends the packet, if any, in a frame of its own, as real servers require.
    fn send(&mut self, now: Duration, packet: Option<Ftl0Packet>, step: Step) {
        let Some(session) = &mut self.session else {
            return;
        };
        session.step = step;
        session.active_at = now;
        if let Some((link, packet)) = self.multiplexer.link(session.bbs).zip(packet) {
            link.send(now, &packet.to_bytes());
        }
    }

    fn link(&mut self) -> Option<&mut Link> {
        self.multiplexer.link(self.session.as_ref()?.bbs)
    }

    fn leave(&mut self, now: Duration) {
        self.send(now, None, Step::Leaving);
        if let Some(link) = self.link() {
            link.abort(now);
        }
    }

    fn proceed(&mut self, now: Duration, events: Vec<(Call, LinkEvent)>) -> Vec<Action> {
        for (bbs, event) in events {
            match event {
                LinkEvent::Received(data) => self.receive(now, &data),
                LinkEvent::Closed(ending) => self.closed(now, bbs, ending),
                LinkEvent::Connected | LinkEvent::Acknowledged => {}
            }
        }
        while let Some(Step::Sending(number, offset)) = self.step()
            && self.link().is_some_and(|link| link.backlog() < MAX_BACKLOG)
        {
            let letter = self.letters.get(&number);
            let rest = letter.and_then(|letter| letter.file.get(offset..));
            let rest = rest.unwrap_or_default();
            match rest.chunks(self.block).next().map(<[u8]>::to_vec) {
                Some(data) => {
                    let step = Step::Sending(number, offset + data.len());
                    self.send(now, Some(Ftl0Packet::Data(data)), step);
                }
                None => self.send(now, Some(Ftl0Packet::DataEnd), Step::AwaitingAck(number)),
            }
        }
        self.actions
            .extend(self.multiplexer.take_frames().into_iter().map(Action::Send));
        std::mem::take(&mut self.actions)
    }

    fn closed(&mut self, now: Duration, bbs: Call, ending: Ending) {
        self.session = None;
        if self.next_letter().is_some() {
            self.not_before = now + self.backoff.pause();
            self.actions.push(Action::printed(
                format!("the connection to {bbs} is over with letters still to send: {ending}"),
                json!({"event": "interrupted", "cause": ending.to_string()}),
            ));
        }
    }

    fn receive(&mut self, now: Duration, data: &[u8]) {
        if let Some(session) = &mut self.session {
            session.received.extend(data);
        }
        while let Some(session) = &mut self.session
            && let Some(packet) = Ftl0Packet::take(&mut session.received)
        {
            match (session.step, packet) {
                (Step::AwaitingLogin, Ftl0Packet::Login(_)) => self.offer(now),
                (Step::AwaitingGo(number), Ftl0Packet::Go { id, offset }) => {
                    self.begin(now, number, id, offset as usize)
                }
                (Step::AwaitingAck(number), Ftl0Packet::Ack) => {
                    self.settle(number, State::Sent, None);
                    self.offer(now);
                }
                (Step::AwaitingGo(number), Ftl0Packet::Error(refusal)) => {
                    if self.react(number, refusal) {
                        self.offer(now)
                    } else {
                        self.leave(now)
                    }
                }
                // Data still in transit may cause more refusals. Disconnect, so that the next try starts clean.
                (
                    Step::Sending(number, _) | Step::AwaitingAck(number),
                    Ftl0Packet::Nak(refusal) | Ftl0Packet::Error(refusal),
                ) => {
                    self.react(number, refusal);
                    self.leave(now);
                }
                _ => {}
            }
        }
    }

    /// Asks to upload the next letter, or disconnects if there is none.
    fn offer(&mut self, now: Duration) {
        let Some(number) = self.next_letter() else {
            return self.leave(now);
        };
        let letter = &self.letters[&number];
        let command = Ftl0Packet::Upload {
            id: FileId(letter.progress.id.unwrap_or(0)),
            length: letter.file.len() as u32,
        };
        self.send(now, Some(command), Step::AwaitingGo(number));
    }

    fn begin(&mut self, now: Duration, number: u32, id: FileId, offset: usize) {
        let letter = self.letters.entry(number).or_default();
        if offset > letter.file.len() {
            self.react(number, Refusal::BAD_RESUME);
            return self.leave(now);
        }
        letter.progress.id = Some(id.0);
        Header::renumber(&mut letter.file, id);
        self.backoff.reset();
        self.settle(number, State::Sending, None);
        self.send(now, None, Step::Sending(number, offset));
    }

    /// Updates a letter's state after a refusal. Returns whether the connection can still be used.
    fn react(&mut self, number: u32, refusal: Refusal) -> bool {
        let letter = self.letters.entry(number).or_default();
        match refusal {
            // The upload had finished, but its acknowledgement was lost.
            Refusal::COMPLETE if letter.progress.id.is_some() => {
                self.settle(number, State::Sent, None)
            }
            Refusal::UNKNOWN_NUMBER if letter.is_listed => self.settle(number, State::Sent, None),
            Refusal::UNKNOWN_NUMBER
                if self.has_directory
                    && letter.progress.id.is_some()
                    && letter.waits < MAX_WAITS =>
            {
                letter.waits += 1;
                self.needs_directory = true;
                self.settle(number, State::Sending, Some(refusal));
                return false;
            }
            Refusal::FILE_SYSTEM | Refusal::LOCKED => {
                let state = letter.progress.state;
                self.settle(number, state, Some(refusal));
                return false;
            }
            Refusal::BAD_RESUME
            | Refusal::UNKNOWN_NUMBER
            | Refusal::PARTIAL
            | Refusal::HEADER_SUM
            | Refusal::BODY_SUM
                if letter.restarts < MAX_RESTARTS =>
            {
                letter.restarts += 1;
                letter.progress.id = None;
                self.settle(number, State::Queued, Some(refusal));
            }
            _ => self.settle(number, State::Failed, Some(refusal)),
        }
        true
    }

    /// Stores a letter's new state, and reports it.
    fn settle(&mut self, number: u32, state: State, refusal: Option<Refusal>) {
        let progress = &mut self.letters.entry(number).or_default().progress;
        progress.state = state;
        progress.cause = refusal.map(|refusal| refusal.to_string());
        let id = progress.id.map(|id| FileId(id).to_string());
        let mut text = format!(
            "letter {number}: {}",
            json!(state).as_str().unwrap_or_default()
        );
        text.extend(id.iter().map(|id| format!(" as file {id}")));
        text.extend(refusal.map(|refusal| format!(", since {refusal}")));
        self.actions.extend([
Action::Store(Edit::Replace(LetterFile::Progress.name(number), progress.to_bytes())),
Action::printed(text, json!({"event": "letter", "letter": number, "state": state, "id": id, "cause": progress.cause})),
]);
        if progress.is_over() {
            self.letters.remove(&number);
        }
    }
}
