//! The stages that are built from a KPC-3+'s settings.

use std::time::Duration;

use crate::aprs::{self, Message};
use crate::ax25::{Call, Frame, Multiplexer, Parameters};
use crate::station::beacon::Beacon;
use crate::station::device::auto_answer::AutoAnswer;
use crate::station::device::listing::DeviceSettings;
use crate::station::device::telemeter::Telemeter;
use crate::station::device::value::{self, Read, words};
use crate::station::device::{Built, ListingError};
use crate::station::digi::{Digipeater, Direct, Hop, Identify, Rule};
use crate::station::schedule::Schedule;
use crate::station::speak::{AckStyle, Acks, Inbox, Speaker, SpeechStyle, message_in};
use crate::station::{Action, Now, Stage};
use crate::telemetry;

const MAX_TEXT: usize = 128;
const USERS: usize = 10;

/// One stage of the TNC, which is rebuilt when one of its settings changes.
pub struct Kpc3Part {
    /// The settings besides MYCALL that it depends on.
    pub settings: &'static [&'static str],
    /// Builds the stage, given the current time on the TNC's clock.
    pub build: fn(&DeviceSettings, Duration) -> Built,
}

/// All parts of the TNC.
pub const PARTS: [Kpc3Part; 6] = [
    Kpc3Part {
        settings: &["MYALIAS", "DIGIPEAT", "UIDIGI", "UIFLOOD", "UITRACE"],
        build: digipeater,
    },
    Kpc3Part {
        settings: &["MONITOR", "MYAPRS", "APRSACK", "ACKSTYLE"],
        build: monitor,
    },
    Kpc3Part {
        settings: &["BEACON", "BTEXT", "UNPROTO"],
        build: beacon,
    },
    Kpc3Part {
        settings: &["TELEMETRY", "UNPROTO"],
        build: telemeter,
    },
    Kpc3Part {
        settings: &["BLT", "LT", "LTP"],
        build: bulletins,
    },
    Kpc3Part {
        settings: &[
            "CONOK", "CMSG", "CTEXT", "MYPBBS", "PTEXT", "FRACK", "RETRY",
        ],
        build: auto_answers,
    },
];

fn own_call(settings: &DeviceSettings) -> Result<Call, ListingError> {
    settings.get("MYCALL", value::call)
}

/// A frame template for beacons and telemetry, which go to BEACON by the UNPROTO path.
pub fn beacon_envelope(settings: &DeviceSettings) -> Result<Frame, ListingError> {
    let mut envelope = settings.unproto_envelope()?;
    envelope.destination.call = Call::known("BEACON");
    Ok(envelope)
}

/// T1 and N2, from FRACK and RETRY.
pub fn link_parameters(settings: &DeviceSettings) -> Result<Parameters, ListingError> {
    let t1 = Duration::from_secs(settings.get("FRACK", value::number(1..=15))?.into());
    Ok(Parameters {
        t1,
        n2: 1 + settings.get("RETRY", value::number(0..=15))?,
        ..Parameters::default()
    })
}

fn digipeater(settings: &DeviceSettings, _: Duration) -> Built {
    let mut rules = settings.get("UIDIGI", aliases)?;
    rules.extend(settings.get("UITRACE", |text| counted(text, Identify::Id))?);
    rules.extend(settings.get("UIFLOOD", |text| counted(text, Identify::Noid))?);
    let mut digipeater = Digipeater::new(own_call(settings)?, rules);
    digipeater.own_alias = settings.get("MYALIAS", value::optional_call)?;
    digipeater.direct = match settings.get("DIGIPEAT", value::one_of(["ON", "OFF", "UIONLY"]))? {
        "ON" => Direct::All,
        "OFF" => Direct::Off,
        _ => Direct::UiOnly,
    };
    Ok(Box::new(digipeater))
}

/// Parses UIDIGI's `ON a,b,c,d`. The TNC checks for duplicates only with UIFLOOD and UITRACE.
fn aliases(text: &str) -> Read<Vec<Rule>> {
    let rule = |alias| Rule {
        hop: Hop::Alias(alias),
        identify: Identify::Id,
        duplicates: Duration::ZERO,
    };
    match &words(text)[..] {
        [state, aliases @ ..] if value::flag(state)? => aliases
            .iter()
            .filter_map(|alias| value::optional_call(alias).transpose())
            .map(|alias| alias.map(rule))
            .collect(),
        _ => Ok(Vec::new()),
    }
}

/// Parses UITRACE or UIFLOOD: `name,seconds`, and for UIFLOOD `,ID`, `,NOID` or `,FIRST`.
fn counted(text: &str, usual: Identify) -> Read<Option<Rule>> {
    let words = words(text);
    let word = |place: usize| words.get(place).map(String::as_str);
    let name = word(0).filter(|name| *name != "OFF").unwrap_or_default();
    let Some(name) = value::optional_call(name)? else {
        return Ok(None);
    };
    let identify = word(2).map(value::one_of(["ID", "NOID", "FIRST"]));
    let identify = match identify.transpose()? {
        None => usual,
        Some("ID") => Identify::Id,
        Some("NOID") => Identify::Noid,
        Some(_) => Identify::First,
    };
    Ok(Some(Rule {
        hop: Hop::Counted(name),
        identify,
        duplicates: value::time(word(1).unwrap_or("30"))?,
    }))
}

/// MONITOR ON: every frame goes to the serial port.
struct Monitor;

impl Stage for Monitor {
    fn hear(&mut self, _: Now, frame: &Frame) -> Vec<Action> {
        vec![Action::Serial(frame.to_string())]
    }
}

/// MONITOR MSGS: every message to our call with any SSID goes to the serial port, retries and acks too.
struct MessageMonitor {
    call: Call,
    acks: Option<Acks>,
}

impl Stage for MessageMonitor {
    fn hear(&mut self, _: Now, frame: &Frame) -> Vec<Action> {
        let mut actions = Vec::new();
        let (_, info) = aprs::original(frame);
        if Message::read(info).is_none_or(|message| message.addressee.base() != self.call.base()) {
            return actions;
        }
        if let Some(acks) = &self.acks
            && let Some((sender, message)) = message_in(frame)
            && message.addressee == self.call
            && sender != self.call
        {
            actions.extend(acks.answer(sender, &message));
        }
        let line = frame.to_string();
        actions.push(Action::Speak {
            plain: line.clone(),
            line,
        });
        actions
    }
}

fn monitor(settings: &DeviceSettings, _: Duration) -> Built {
    let own = own_call(settings)?;
    let call = settings
        .get("MYAPRS", value::optional_call)?
        .unwrap_or(own.with_ssid(3));
    let (from, style) = match settings.get("ACKSTYLE", value::one_of(["STANDARD", "ANDE"]))? {
        "ANDE" => (own, AckStyle::Ande),
        _ => (call, AckStyle::Standard),
    };
    let acks = settings.get("APRSACK", value::flag)?.then(|| Acks {
        envelope: Frame::ui(from, Call::known("APRS"), &[], []),
        style,
    });
    let mode = settings.get("MONITOR", value::one_of(["ON", "OFF", "MSGS", "SPEAK"]))?;
    Ok(match mode {
        "ON" => Box::new(Monitor),
        "OFF" => Box::new(Vec::new()),
        "MSGS" => Box::new(MessageMonitor { call, acks }),
        _ => Box::new(Speaker {
            call,
            style: SpeechStyle::Ande,
            acks,
            inbox: Inbox::default(),
        }),
    })
}

/// When a beacon goes out.
struct Timing {
    schedule: Schedule,
    /// For AFTER: how long the channel must have been quiet.
    after_silence: Option<Duration>,
}

/// Reads `[EVERY|AFTER] n [NOT INITIAL]`, where n counts in `unit`, for a beacon that is set up at `now`.
fn timing(text: &str, unit: Duration, now: Duration) -> Read<Timing> {
    let mut words = words(&text.replace(['[', ']', ':'], " "));
    let is_initial = now.is_zero() && !words.ends_with(&["NOT".to_owned(), "INITIAL".to_owned()]);
    words.retain(|word| {
        !["NOT", "INITIAL"].contains(&word.as_str()) && !"EVERY".starts_with(word.as_str())
    });
    let is_after = words.first().is_some_and(|word| "AFTER".starts_with(word));
    if is_after {
        words.remove(0);
    }
    let period = unit * value::number(0..=255)(&words.join(" "))?;
    let schedule = if period.is_zero() {
        Schedule::never()
    } else if is_after {
        Schedule::new(now + period, None)
    } else {
        let first = if is_initial { now } else { now + period };
        Schedule::new(first, Some(period))
    };
    Ok(Timing {
        schedule,
        after_silence: (is_after && !period.is_zero()).then_some(period),
    })
}

fn beacon(settings: &DeviceSettings, now: Duration) -> Built {
    let timing = settings.get("BEACON", |text| timing(text, Duration::from_secs(60), now))?;
    let text = settings.get("BTEXT", value::text_up_to(MAX_TEXT))?;
    let after_silence = timing.after_silence.filter(|_| !text.is_empty());
    let mut beacon = Beacon::fixed(beacon_envelope(settings)?, text, timing.schedule);
    beacon.after_silence = after_silence;
    Ok(Box::new(beacon))
}

fn telemeter(settings: &DeviceSettings, now: Duration) -> Built {
    let timing = settings.get("TELEMETRY", |text| {
        timing(text, Duration::from_secs(10), now)
    })?;
    let envelope = beacon_envelope(settings)?;
    let telemeter = Telemeter::new(envelope, telemetry::ReportStyle::Aprs, timing.schedule);
    Ok(Box::new(telemeter))
}

/// Parses `EVERY hh:mm:ss START hh:mm:ss` into a schedule on the TNC's clock, which is zero at boot.
fn grid(text: &str, now: Duration) -> Read<Schedule> {
    let words = words(text);
    let after = |key: &str| {
        words
            .iter()
            .position(|word| key.starts_with(word))
            .map(|place| value::time(words.get(place + 1).map_or("", String::as_str)))
            .transpose()
    };
    let every = after("EVERY")?
        .or(words.is_empty().then_some(Duration::ZERO))
        .ok_or("expected EVERY hh:mm:ss START hh:mm:ss")?;
    let mut schedule = if every.is_zero() {
        Schedule::never()
    } else {
        Schedule::new(after("START")?.unwrap_or(every), Some(every))
    };
    if !now.is_zero() {
        schedule.take(now);
    }
    Ok(schedule)
}

fn bulletins(settings: &DeviceSettings, now: Duration) -> Built {
    let route = value::route(own_call(settings)?);
    let mut bulletins: Vec<Box<dyn Stage>> = Vec::new();
    for number in 1..=4 {
        let envelope = settings.get(&format!("LTP {number}"), |text| {
            route(if text.is_empty() { "GPS" } else { text })
        })?;
        let text = settings.get(&format!("LT {number}"), value::text_up_to(MAX_TEXT))?;
        let schedule = settings.get(&format!("BLT {number}"), |text| grid(text, now))?;
        bulletins.push(Box::new(Beacon::fixed(envelope, text, schedule)));
    }
    Ok(Box::new(bulletins))
}

/// Builds the stages that answer callers. The mailbox only sends PTEXT: its RAM is there just for the SEU test.
fn auto_answers(settings: &DeviceSettings, _: Duration) -> Built {
    let link_parameters = link_parameters(settings)?;
    let auto_answer = |call, capacity, text, hangs_up| {
        Box::new(AutoAnswer {
            multiplexer: Multiplexer::new(call, capacity, link_parameters),
            text,
            hangs_up,
        }) as Box<dyn Stage>
    };
    let message = settings.get("CMSG", value::one_of(["ON", "OFF", "DISC", "PBBS"]))?;
    let text = if message == "OFF" {
        Vec::new()
    } else {
        settings.get("CTEXT", value::text_up_to(MAX_TEXT))?
    };
    let accepts = settings.get("CONOK", value::flag)?;
    let capacity = if accepts { USERS } else { 0 };
    let hangs_up = matches!(message, "DISC" | "PBBS");
    let mut auto_answers = vec![auto_answer(own_call(settings)?, capacity, text, hangs_up)];
    if let Some(mailbox) = settings.get("MYPBBS", value::optional_call)? {
        let text = settings.get("PTEXT", value::text_up_to(MAX_TEXT))?;
        auto_answers.push(auto_answer(mailbox, 1, text, true));
    }
    Ok(Box::new(auto_answers))
}
