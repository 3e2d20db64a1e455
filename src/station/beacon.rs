//! Beacons: a text sent on a schedule, or after the channel has gone quiet.

use std::time::Duration;

use jiff::Timestamp;

use super::schedule::Schedule;
use super::{Action, Now, Stage};
use crate::aprs::Form;
use crate::ax25::Frame;
use crate::format::Stamp;

/// SAREX's meta beacon is seven full frames at most.
const META_FRAME: usize = 256;
pub const MAX_META: usize = 7 * META_FRAME;
pub const META_PERIOD: Duration = Duration::from_secs(180);

/// Returns a beacon's current text, or an error message. It is called for each beacon.
pub type Text = Box<dyn FnMut() -> Result<Vec<u8>, String>>;

/// How a beacon's text becomes frames.
pub enum BeaconContent {
    /// One frame, with the text exactly as it is.
    Verbatim,
    /// One frame of this form, with the text's placeholders filled in.
    Template(Form),
    Meta,
}

/// The stage that sends one beacon.
pub struct Beacon {
    /// A template with the beacon's addresses. Its info is not used.
    envelope: Frame,
    text: Text,
    pub shape: BeaconContent,
    schedule: Schedule,
    /// When the schedule begins. It is applied at the first tick, when the time of day is known.
    pub start: Option<Stamp>,
    /// If set, each frame heard postpones the beacon until the channel has been quiet for this long.
    pub after_silence: Option<Duration>,
    pub limit: Option<u64>,
    /// The midnight from which the placeholders count in a replay that has no time of day.
    pub midnight: Timestamp,
    sent: u64,
}

impl Beacon {
    /// A beacon that sends its text as it is, with no limit.
    pub fn new(envelope: Frame, text: Text, schedule: Schedule) -> Self {
        Self {
            envelope,
            text,
            shape: BeaconContent::Verbatim,
            schedule,
            start: None,
            after_silence: None,
            limit: None,
            midnight: Timestamp::UNIX_EPOCH,
            sent: 0,
        }
    }

    /// Creates a device's beacon with a fixed text. An empty text turns it off.
    pub fn fixed(envelope: Frame, text: Vec<u8>, schedule: Schedule) -> Self {
        let schedule = if text.is_empty() {
            Schedule::never()
        } else {
            schedule
        };
        Self::new(envelope, Box::new(move || Ok(text.clone())), schedule)
    }

    fn time_of_day(&self, now: Stamp) -> Timestamp {
        match now {
            Stamp::Utc(time) => time,
            Stamp::Offset(offset) => self.midnight.checked_add(offset).unwrap_or(Timestamp::MAX),
        }
    }

    /// The info fields of the next beacon.
    pub fn compose(&mut self, now: Stamp) -> Result<Vec<Vec<u8>>, String> {
        let text = (self.text)()?;
        match &self.shape {
            BeaconContent::Verbatim => Ok(vec![text]),
            BeaconContent::Template(form) => Ok(vec![
                form.info(&fill_in(&text, self.sent + 1, self.time_of_day(now)))
                    .map_err(|error| error.to_string())?,
            ]),
            BeaconContent::Meta if text.is_empty() || text.len() > MAX_META => Err(format!(
                "a meta beacon has 1 to {MAX_META} bytes, not {}",
                text.len()
            )),
            BeaconContent::Meta => Ok(text.chunks(META_FRAME).map(<[u8]>::to_vec).collect()),
        }
    }
}

fn fill_in(template: &[u8], count: u64, clock: Timestamp) -> Vec<u8> {
    let values = [
        ("{count}", count.to_string()),
        ("{time}", clock.strftime("%H:%M:%S").to_string()),
        ("{date}", clock.strftime("%Y-%m-%d").to_string()),
        ("{zulu}", clock.strftime("%d%H%Mz").to_string()),
    ];
    let mut text = Vec::new();
    let mut rest = template;
    while let [first, others @ ..] = rest {
        let is_next = |name: &str| rest.starts_with(name.as_bytes());
        if let Some((name, value)) = values.iter().find(|(name, _)| is_next(name)) {
            text.extend(value.as_bytes());
            rest = &rest[name.len()..];
        } else {
            text.push(*first);
            rest = others;
        }
    }
    text
}

impl Stage for Beacon {
    fn hear(&mut self, now: Now, _: &Frame) -> Vec<Action> {
        if let Some(silence) = self.after_silence {
            self.schedule = Schedule::new(now.elapsed + silence, None);
        }
        Vec::new()
    }

    fn deadline(&self) -> Option<Duration> {
        self.schedule
            .due()
            .filter(|_| self.limit.is_none_or(|limit| self.sent < limit))
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        if let Some(start) = self.start.take() {
            let origin = if let Stamp::Utc(_) = start {
                now.stamp.elapsed().saturating_sub(now.elapsed)
            } else {
                Duration::ZERO
            };
            self.schedule
                .postpone(start.elapsed().saturating_sub(origin));
        }
        if !self.schedule.take(now.elapsed) {
            return Vec::new();
        }
        let infos = self.compose(now.stamp);
        self.sent += 1;
        match infos {
            Ok(infos) => infos
                .into_iter()
                .map(|info| Action::Send(self.envelope.with_info(info)))
                .collect(),
            Err(cause) => vec![Action::Error(format!("not sent: {cause}"))],
        }
    }
}
