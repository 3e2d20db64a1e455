//! The JSON format: one object per frame.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::{
    Direction, Event, Item, Packet, ParseError, Reception, Record, Satellite, Stamp, escape,
    json_line, text,
};
use crate::ax25::{Control, Frame, PID_TEXT};
use crate::modem::{Framing, csp};
use crate::util::hex;
use crate::util::text::is_listed;

/// Seconds into a recording, or an instant in UTC.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Time {
    Offset(f64),
    Text(String),
}

impl From<Stamp> for Time {
    fn from(stamp: Stamp) -> Self {
        match stamp {
            Stamp::Offset(offset) => Self::Offset(offset.as_millis() as f64 / 1000.0),
            Stamp::Utc(_) => Self::Text(stamp.to_string()),
        }
    }
}

impl Time {
    fn to_stamp(&self) -> Result<Stamp, ParseError> {
        match self {
            Self::Offset(seconds) => Stamp::from_seconds(*seconds)
                .ok_or_else(|| ParseError::Time(format!("{seconds:e}"))),
            Self::Text(text) => text.parse(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Csp {
    #[serde(flatten)]
    header: csp::Header,
    #[serde(default)]
    crc: bool,
}

impl Csp {
    /// Reads the CSP header. Returns `None` unless the frame was heard in a framing that carries CSP.
    fn of(record: &Record, bytes: &[u8]) -> Option<Self> {
        Framing::named(&record.reception.as_ref()?.framing)
            .filter(|framing| framing.kind.carries_csp)?;
        Some(Self {
            header: csp::Header::read(bytes)?,
            crc: csp::has_good_crc(bytes),
        })
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Object {
    time: Option<Time>,
    direction: Option<Direction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    send_baud: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    noise: Option<f32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    internet: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    sent: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    norad: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    satellite: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decoder: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    candidates: Option<Vec<u32>>,
    source: Option<String>,
    destination: Option<String>,
    path: Vec<String>,
    control: Option<u8>,
    pid: Option<u8>,
    info: Option<String>,
    hex: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    csp: Option<Csp>,
    #[serde(skip_serializing)]
    event: Option<String>,
    /// These two keys are read only to recognise the output of `sattnc aprs`.
    #[serde(skip_serializing, rename = "type")]
    packet_type: Option<IgnoredAny>,
    #[serde(skip_serializing)]
    error: Option<IgnoredAny>,
    #[serde(flatten)]
    reception: Option<Reception>,
}

impl Object {
    /// The address, control, PID and info fields of a packet. One that breaks AX.25's rules has at most a source.
    fn of(packet: &Packet) -> Self {
        let mut object = Self {
            source: packet.source().map(|call| call.to_string()),
            ..Self::default()
        };
        if let Packet::Frame(frame) = packet {
            object.destination = Some(frame.destination().to_string());
            object.path = frame.path_as_text().map(String::from).collect();
            object.control = Some(frame.control.0);
            object.pid = frame.pid;
            object.info = Some(escape::to_string(&frame.info));
        }
        object
    }

    /// Fails if the object is output of `sattnc aprs`, or has addresses but lacks the info that it needs.
    fn check_is_frame(&self) -> Result<(), ParseError> {
        let has_addresses = self.source.is_some() && self.destination.is_some();
        let needs_info = self
            .control
            .is_none_or(|control| Control(control).has_pid());
        let lacks_info = has_addresses && needs_info && self.info.is_none();
        let cause = if self.packet_type.is_some() && (lacks_info || self.error.is_some()) {
            "it says what an APRS packet means, as `sattnc aprs` prints it, and does not hold the frame"
        } else if lacks_info {
            "it has no \"info\" key; for an empty frame, write \"info\":\"\""
        } else {
            return Ok(());
        };
        Err(ParseError::Json(cause.to_owned()))
    }

    /// The packet in `hex`, for an object that lacks an address. Fails if a field has been changed.
    fn unedited(&self, packet: Packet) -> Result<Packet, ParseError> {
        let unchanged = Self::of(&packet);
        let pairs = [
            (&self.source, unchanged.source),
            (&self.destination, unchanged.destination),
            (&self.info, unchanged.info),
        ];
        if pairs
            .iter()
            .all(|(given, own)| given.is_none() || *given == own)
        {
            return Ok(packet);
        }
        Err(ParseError::Json(
            "a field does not agree with \"hex\": change \"hex\", or give \"source\", \"destination\" and \"info\""
                .to_owned(),
        ))
    }

    /// Builds a frame from the fields. Returns `None` if the source or the destination is missing.
    fn frame(&self) -> Result<Option<Frame>, ParseError> {
        let (Some(source), Some(destination)) = (&self.source, &self.destination) else {
            return Ok(None);
        };
        let info = escape::read(self.info.as_deref().unwrap_or_default().as_bytes());
        let mut frame = Frame::ui(
            text::read_source(source.as_bytes())?,
            text::read_call(destination.as_bytes())?,
            &[],
            info,
        );
        frame.path = text::read_path(self.path.iter().map(String::as_bytes))?;
        frame.control = self.control.map_or(Control::UI, Control);
        let needs_pid = self.control.is_none() || !frame.info.is_empty();
        frame.pid = match self.pid {
            _ if !frame.control.has_pid() => None,
            None if needs_pid => Some(PID_TEXT),
            given => given,
        };
        Ok(Some(frame))
    }
}

/// Appends an event's object, with no line end.
pub fn write_event(time: Option<Stamp>, event: Event, out: &mut Vec<u8>) {
    let object = serde_json::json!({"time": time.map(Time::from), "event": event.to_string()});
    json_line::append(&object, out);
}

/// Appends a record's object, with no line end.
pub fn write(record: &Record, out: &mut Vec<u8>) {
    let mut object = Object {
        time: record.time.map(Time::from),
        direction: record.direction,
        send_baud: record.send_baud,
        noise: record.noise,
        internet: record.is_marked_internet,
        sent: record.was_sent,
        candidates: record.candidates.clone(),
        reception: record.reception.as_deref().cloned(),
        ..Object::of(&record.packet)
    };
    if let Some(satellite) = &record.satellite {
        object.norad = Some(satellite.norad);
        object.satellite = Some(satellite.label().into_owned());
        object.decoder.clone_from(&satellite.decoder);
    }
    if let Ok(bytes) = record.packet.to_bytes() {
        object.csp = Csp::of(record, &bytes);
        object.hex = Some(hex::to_string(&bytes));
    }
    json_line::append(&object, out);
}

/// Parses one object. `hex` gives the exact bits, but the other fields win if a script has changed them.
pub fn read(line: &[u8]) -> Result<Item, ParseError> {
    let object: Object =
        serde_json::from_slice(line).map_err(|error| ParseError::Json(error.to_string()))?;
    let time = object.time.as_ref().map(Time::to_stamp).transpose()?;
    if let Some(event) = object.event {
        return Ok(Item::Event(time, Event::read(event.as_bytes())?));
    }
    object.check_is_frame()?;
    let mut bytes = object
        .hex
        .as_ref()
        .map(|digits| hex::read(digits.as_bytes()).ok_or(ParseError::Hex))
        .transpose()?;
    if let Some((bytes, csp)) = bytes.as_mut().zip(object.csp.as_ref()) {
        csp.header
            .write_into(bytes)
            .map_err(|cause| ParseError::Json(cause.to_owned()))?;
    }
    let from_fields = object.frame()?;
    let from_hex = bytes.as_deref().map(Packet::from_bytes).transpose()?;
    let packet = match (from_fields, from_hex) {
        (Some(named), Some(exact)) if Object::of(&exact).frame()?.as_ref() == Some(&named) => exact,
        (Some(named), _) => Packet::Frame(named),
        (None, Some(packet)) => object.unedited(packet)?,
        (None, None) => {
            return Err(ParseError::Json(
                "it needs \"hex\", or \"source\" and \"destination\"".to_owned(),
            ));
        }
    };
    let satellite = object.norad.map(|norad| Satellite {
        norad,
        name: object.satellite.filter(|name| *name != norad.to_string()),
        decoder: object.decoder,
    });
    Ok(Item::Frame(Record {
        time,
        satellite: satellite.map(Arc::new),
        candidates: object.candidates,
        direction: object.direction,
        send_baud: object.send_baud,
        noise: object.noise,
        is_marked_internet: object.internet,
        was_sent: object.sent,
        reception: object
            .reception
            .filter(|reception| *reception != Reception::default())
            .map(Box::new),
        ..Record::new(packet)
    }))
}

/// Finds a key on this line that our own objects never have. It may be misspelled.
pub fn unknown_key(line: &[u8]) -> Option<String> {
    const KEYS: &str = "time direction send_baud internet sent source destination path control pid info hex csp \
        event modem baud scrambled framing channel level snr twist repaired partial fx25 corrected \
        offset frequency file norad satellite decoder candidates noise spreading_factor bandwidth coding_rate \
        sync_word";
    let object: BTreeMap<String, IgnoredAny> = serde_json::from_slice(line).ok()?;
    object.into_keys().find(|key| !is_listed(key, KEYS))
}
