//! Writes a decoded frame as a JSON object. Keys for which the frame has no data are left out.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use super::Decoded;
use crate::aprs::{Aprs, Fix, Original};
use crate::ax25::{Call, Frame};
use crate::format::json::Time;
use crate::format::json_line::{self, Number, Pairs};
use crate::format::{Stamp, escape};
use crate::util::hex;
use crate::util::number::rounded;
use crate::util::text::to_text;

#[derive(Serialize)]
struct FrameObject<'a, Meaning> {
    time: Option<Time>,
    source: &'a str,
    destination: &'a str,
    #[serde(serialize_with = "write_path")]
    path: &'a Frame,
    #[serde(skip_serializing_if = "Option::is_none")]
    via: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gateway: Option<&'a str>,
    r#type: &'static str,
    #[serde(flatten)]
    meaning: Meaning,
}

#[derive(Serialize)]
struct NotDecoded {
    error: String,
    info: String,
}

#[derive(Serialize)]
struct PacketFields<'a> {
    #[serde(flatten)]
    name: Option<NameFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timestamp: Option<Cow<'a, str>>,
    #[serde(flatten)]
    fix: Option<FixFields>,
    #[serde(flatten)]
    locator: Option<LocatorFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mic_e_status: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weather: Option<Pairs<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    telemetry: Option<TelemetryObject>,
    #[serde(flatten)]
    message: Option<MessageFields<'a>>,
    #[serde(flatten)]
    rest: Rest<'a>,
}

#[derive(Serialize)]
struct NameFields<'a> {
    name: Cow<'a, str>,
    alive: bool,
}

#[derive(Serialize)]
struct LocatorFields<'a> {
    locator: &'a str,
    approximate: bool,
}

#[derive(Serialize)]
struct FixFields {
    format: &'static str,
    latitude: Number,
    longitude: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    altitude: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    course: Option<Number>,
    ambiguity: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbol: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    phg: Option<PhgObject>,
}

#[derive(Serialize)]
struct PhgObject {
    power: Number,
    height: Number,
    gain: Number,
    direction: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    beacons_per_hour: Option<u32>,
}

#[derive(Serialize)]
struct TelemetryObject {
    seq: Option<u32>,
    values: Vec<Option<Number>>,
    bits: String,
}

#[derive(Serialize)]
struct MessageFields<'a> {
    addressee: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    acknowledges: Option<Cow<'a, str>>,
}

/// What is left of the info field.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Rest<'a> {
    Comment(Cow<'a, str>),
    Text(Cow<'a, str>),
}

/// Appends the line for a frame that is not AX.25.
pub fn write_raw(time: Option<Stamp>, bytes: &[u8], out: &mut Vec<u8>) {
    let object = serde_json::json!({
        "time": time.map(Time::from),
        "source": null,
        "type": "unknown",
        "error": "it is not AX.25",
        "hex": hex::to_string(bytes),
    });
    json_line::write(&object, out);
}

/// Appends the line for an AX.25 frame, whether it is APRS or not.
pub fn write(decoded: &Decoded, out: &mut Vec<u8>) {
    let Decoded { time, frame, .. } = *decoded;
    match &decoded.packet {
        Ok(packet) => write_frame(time, frame, packet.kind(), PacketFields::of(packet), out),
        Err(error) => {
            let cause = NotDecoded {
                error: error.to_string(),
                info: escape::to_string(Original::of(frame).info),
            };
            write_frame(time, frame, "unknown", cause, out);
        }
    }
}

fn write_frame(
    time: Option<Stamp>,
    frame: &Frame,
    r#type: &'static str,
    meaning: impl Serialize,
    out: &mut Vec<u8>,
) {
    let original = Original::of(frame);
    let gateway = (original.info.len() < frame.info().len()).then(|| frame.source());
    let via = frame.digipeater();
    let object = FrameObject {
        time: time.map(Time::from),
        source: original.source.as_str(),
        destination: original.destination.as_str(),
        path: frame,
        via: via.as_ref().map(Call::as_str),
        gateway: gateway.as_ref().map(Call::as_str),
        r#type,
        meaning,
    };
    json_line::write(&object, out);
}

fn write_path<S: Serializer>(frame: &&Frame, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(frame.path_as_text())
}

impl<'a> PacketFields<'a> {
    fn of(packet: &'a Aprs) -> Self {
        let has_comment =
            packet.fix.is_some() || packet.weather.is_some() || packet.telemetry.is_some();
        Self {
            name: packet.name.map(|(name, alive)| NameFields {
                name: to_text(name),
                alive,
            }),
            timestamp: packet.timestamp.map(to_text),
            fix: packet.place().map(|fix| {
                FixFields::of(
                    fix.rounded(),
                    packet.fix.map_or("locator", |_| packet.format),
                )
            }),
            locator: packet.locator.as_ref().map(|locator| LocatorFields {
                locator: &locator.text,
                approximate: true,
            }),
            mic_e_status: packet.mic_e_status,
            weather: packet.weather.map(|weather| {
                let pair = |(name, value, _)| (name, Number(rounded(value, 2)));
                Pairs(weather.values().map(pair).collect())
            }),
            telemetry: packet.telemetry.as_ref().map(|sample| TelemetryObject {
                seq: sample.sequence,
                values: sample.analog.map(|value| value.map(Number)).into(),
                bits: sample.bits.to_string(),
            }),
            message: packet.message.as_ref().map(|message| MessageFields {
                addressee: message.addressee.as_str(),
                id: message.number().map(to_text),
                acknowledges: message.acknowledged().map(to_text),
            }),
            rest: if has_comment {
                Rest::Comment(packet.text())
            } else {
                Rest::Text(packet.text())
            },
        }
    }
}

impl FixFields {
    fn of(fix: Fix, format: &'static str) -> Self {
        Self {
            format,
            latitude: Number(fix.latitude),
            longitude: Number(fix.longitude),
            altitude: fix.altitude.map(Number),
            speed: fix.speed.map(Number),
            course: fix.course.map(Number),
            ambiguity: fix.ambiguity,
            symbol: fix.symbol.map(|symbol| to_text(&symbol).into_owned()),
            range: fix.range.map(Number),
            phg: fix.phg.map(|phg| PhgObject {
                power: Number(phg.watts),
                height: Number(rounded(phg.height, 2)),
                gain: Number(phg.gain),
                direction: phg.direction.map(Number),
                beacons_per_hour: phg.rate,
            }),
        }
    }
}
