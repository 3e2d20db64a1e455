//! The Kantronics KPC-3+, with the additions that ANDE's firmware made.

mod commands;
mod parts;

use std::rc::Rc;
use std::time::Duration;

pub use commands::DEVICE;

use super::remote::Remote;
use super::wake::{DutyCycle, WakeCycle};
use super::{Built, Hardware, Listing, ListingError, value};
use crate::ax25::Frame;
use crate::station::schedule::Schedule;
use crate::station::seu::{Scan, SeuTest};
use crate::station::speak::Inbox;
use crate::station::{Action, Input, Now, Stage, earliest};
use crate::telemetry::SensorRow;
use parts::PARTS;

/// The settings that are read only when the simulation starts.
const FIXED_AT_START: [&str; 4] = ["WAKE", "CURRENTS", "PBBS", "MYREMOTE"];

const CTRL_C: u8 = 3;
/// The most text bytes in one frame. This is the TNC's factory default.
const PACLEN: usize = 128;

struct Kpc3 {
    listing: Listing,
    /// One stage for each entry of `PARTS`.
    parts: Vec<Box<dyn Stage>>,
    seu: SeuTest,
    remote: Remote,
    sensors: SensorRow,
    is_conversing: bool,
}

fn build(listing: &Listing, hardware: Hardware) -> Built {
    let listing = listing.clone();
    let mut random = fastrand::Rng::with_seed(hardware.seed);
    let duty_cycle = listing.settings().get("WAKE", wake)?;
    let mut boot = move || Kpc3::boot(listing.clone(), &hardware.memory, random.u64(..));
    // The first boot finds any mistake in the listing, so later ones cannot fail.
    let tnc = boot()?;
    Ok(duty_cycle.map_or(tnc, |duty_cycle| {
        Box::new(WakeCycle::new(duty_cycle, move || boot().ok()))
    }))
}

/// Parses the WAKE setting: `OFF`, or the period, the listening time, and the time to stay on after a frame.
fn wake(text: &str) -> value::Read<Option<DutyCycle>> {
    let words: Vec<String> = value::words(text)
        .into_iter()
        .filter(|word| !["ON", "EVERY", "FOR", "HOLD"].contains(&word.as_str()))
        .collect();
    if words == ["OFF"] {
        return Ok(None);
    }
    let time = |place: usize, usual: u64| match words.get(place) {
        Some(word) => value::time(word),
        None => Ok(Duration::from_secs(usual)),
    };
    let period = time(0, 20)?;
    let window = time(1, 1)?;
    let hold = time(2, 30)?;
    let is_usable = words.len() <= 3 && ![period, window, hold].contains(&Duration::ZERO);
    if !is_usable {
        return Err("expected OFF or EVERY 20 FOR 1 HOLD 30, in seconds".to_owned());
    }
    Ok(Some(DutyCycle::new(period, window, hold)))
}

impl Kpc3 {
    fn boot(listing: Listing, memory: &Rc<dyn Fn(u64) -> Scan>, seed: u64) -> Built {
        let settings = listing.settings();
        let parts = PARTS
            .iter()
            .map(|part| (part.build)(settings, Duration::ZERO))
            .collect::<Result<_, _>>()?;
        let scan = memory(1024 * u64::from(settings.get("PBBS", value::number(0..=480))?));
        let seu = SeuTest {
            envelope: parts::beacon_envelope(settings)?,
            scan,
            schedule: Schedule::never(),
            inbox: Inbox::default(),
        };
        let call = settings.get("MYREMOTE", value::optional_call)?;
        let secret = settings.get("RTEXT", value::text_up_to(128))?;
        let remote = Remote::new(call, secret, parts::link_parameters(settings)?, seed);
        Ok(Box::new(Self {
            listing,
            parts,
            seu,
            remote,
            sensors: SensorRow::default(),
            is_conversing: false,
        }))
    }

    /// Handles a serial line as a command. From CONVERSE until Ctrl-C, sends it as text by the UNPROTO path instead.
    fn take_serial(&mut self, now: Now, mut line: &[u8], actions: &mut Vec<Action>) {
        if let Some(at) = memchr::memrchr(CTRL_C, line) {
            self.is_conversing = false;
            line = &line[at + 1..];
        }
        if self.is_conversing {
            if let Ok(envelope) = self.listing.settings().unproto_envelope() {
                let text = [line, b"\r"].concat();
                let frames = text.chunks(PACLEN).map(|part| envelope.with_info(part));
                actions.extend(frames.map(Action::Send));
            }
            return;
        }
        let line = String::from_utf8_lossy(line);
        let word = line.trim().to_uppercase();
        if word == "K" || (word.len() >= 4 && "CONVERSE".starts_with(&word)) {
            self.is_conversing = true;
            return;
        }
        let answer = self.command(now, &line, actions);
        if !answer.is_empty() {
            actions.push(Action::Serial(answer));
        }
    }

    /// Obeys a line from the serial port or the remote login, and returns the answer.
    fn command(&mut self, now: Now, line: &str, actions: &mut Vec<Action>) -> String {
        if line.trim().eq_ignore_ascii_case("SEU") {
            actions.extend(self.seu.run(now));
            return String::new();
        }
        let mut changed = self.listing.clone();
        let (name, new) = match changed.understand(line) {
            Ok(Some(setting)) => setting,
            Ok(None) => return String::new(),
            Err(_) => return "EH?".to_owned(),
        };
        // The secret must never be transmitted.
        let old = match name.as_str() {
            "RTEXT" => "(hidden)".to_owned(),
            _ => self.listing.settings().text(&name).to_owned(),
        };
        if new.is_empty() {
            return format!("{name} {old}");
        }
        if FIXED_AT_START.contains(&name.as_str()) {
            return format!("EH? {name} can be set only in the listing");
        }
        changed.set("command", &name, &new);
        match self.adopt(now, changed, &name) {
            Ok(()) => format!("{name} was {old}"),
            Err(error) => format!("EH? {}", error.cause),
        }
    }

    /// Switches to `listing`, and rebuilds the parts that depend on the setting `name`. An error changes nothing.
    fn adopt(&mut self, now: Now, listing: Listing, name: &str) -> Result<(), ListingError> {
        let settings = listing.settings();
        let command = name.split(' ').next().unwrap_or(name);
        let affected = PARTS
            .iter()
            .enumerate()
            .filter(|(_, part)| command == "MYCALL" || part.settings.contains(&command));
        let rebuilt: Vec<_> = affected
            .map(|(place, part)| Ok((place, (part.build)(settings, now.elapsed)?)))
            .collect::<Result<_, _>>()?;
        let secret = settings.get("RTEXT", value::text_up_to(128))?;
        self.seu.envelope = parts::beacon_envelope(settings)?;
        self.remote.set_secret(now.elapsed, secret);
        for (place, mut part) in rebuilt {
            part.take(now, &Input::Sensors(self.sensors.clone().into()));
            self.parts[place] = part;
        }
        self.listing = listing;
        Ok(())
    }
}

impl Stage for Kpc3 {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let mut actions = [self.parts.hear(now, frame), self.seu.hear(now, frame)].concat();
        for line in self.remote.hear(now.elapsed, frame) {
            let answer = self.command(now, &line, &mut actions);
            self.remote.answer(now.elapsed, &answer);
        }
        actions.extend(self.remote.take_frames());
        actions
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        let mut actions = self.parts.take(now, input);
        match input {
            Input::Sensors(row) => self.sensors.update(row),
            Input::Serial(line) => self.take_serial(now, line, &mut actions),
            Input::Carrier(_)
            | Input::End
            | Input::Stream(..)
            | Input::File(..)
            | Input::Row(_)
            | Input::Gps(_) => {}
        }
        actions.extend(self.remote.take_frames());
        actions
    }

    fn sent(&mut self, now: Now, frame: &Frame) {
        self.parts.sent(now, frame);
        self.remote.sent(now.elapsed, frame);
    }

    fn deadline(&self) -> Option<Duration> {
        earliest(self.parts.deadline(), self.remote.deadline())
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        [self.parts.tick(now), self.remote.tick(now.elapsed)].concat()
    }

    fn compares_frames(&self) -> bool {
        true
    }
}
