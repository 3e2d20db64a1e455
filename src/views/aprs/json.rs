//! A decoded frame as a JSON object. A key is left out where the frame does not say it.

use super::Decoded;
use crate::aprs::telemetry::Sample;
use crate::aprs::{Aprs, Fix, Original};
use crate::format::object::{self, Object};
use crate::format::{Stamp, escape, hex};
use crate::util::number::rounded;
use crate::util::text::to_text;

/// Appends the line for a frame that is not AX.25.
pub fn write_raw(time: Option<Stamp>, bytes: &[u8], out: &mut Vec<u8>) {
    let mut object = Object::new(out);
    object.time(time);
    object.null("source");
    object.text("type", "unknown");
    object.text("error", "it is not AX.25");
    object.text("hex", &hex::to_string(bytes));
    object.end();
    out.push(b'\n');
}

/// Appends the line for an AX.25 frame, whether it is APRS or not.
pub fn write(decoded: &Decoded, out: &mut Vec<u8>) {
    let frame = decoded.frame;
    let original = Original::of(frame);
    let mut object = Object::new(out);
    object.time(decoded.time);
    object.text("source", original.source.as_str());
    object.text("destination", original.destination.as_str());
    let used = frame.hops_used();
    object::list(
        frame.path().zip(1..),
        object.key("path"),
        |((call, _), hop), out| {
            if hop == used {
                object::text(&format!("{call}*"), out)
            } else {
                object::text(call.as_str(), out)
            }
        },
    );
    if original.info.len() < frame.info().len() {
        object.text("gateway", frame.source().as_str());
    }
    match &decoded.packet {
        Ok(packet) => write_packet(packet, &mut object),
        Err(error) => {
            object.text("type", "unknown");
            object.text("error", &error.to_string());
            object.text("info", &escape::to_string(original.info));
        }
    }
    object.end();
    out.push(b'\n');
}

fn write_packet(packet: &Aprs, object: &mut Object) {
    object.text("type", packet.kind());
    if let Some((name, is_alive)) = packet.name {
        object.text("name", &to_text(name));
        object.flag("alive", is_alive);
    }
    if let Some(timestamp) = packet.timestamp {
        object.text("timestamp", &to_text(timestamp));
    }
    if let Some(fix) = packet.fix {
        object.text("format", packet.format);
        write_fix(fix.rounded(), object);
    }
    if let Some(status) = packet.mic_e_status {
        object.text("mic_e_status", status);
    }
    if let Some(weather) = packet.weather {
        let mut inner = Object::new(object.key("weather"));
        for (name, value, _) in weather.values() {
            inner.number(name, rounded(value, 2));
        }
        inner.end();
    }
    if let Some(sample) = &packet.telemetry {
        write_sample(sample, Object::new(object.key("telemetry")));
    }
    if let Some(message) = packet.message {
        object.text("addressee", message.addressee.as_str());
        if let Some(id) = message.number() {
            object.text("id", &to_text(id));
        }
        if let Some(id) = message.acknowledged() {
            object.text("acknowledges", &to_text(id));
        }
    }
    let is_comment = packet.fix.is_some() || packet.weather.is_some() || packet.telemetry.is_some();
    object.text(if is_comment { "comment" } else { "text" }, &packet.text());
}

fn write_fix(fix: Fix, object: &mut Object) {
    object.number("latitude", fix.latitude);
    object.number("longitude", fix.longitude);
    object.any_number("altitude", fix.altitude);
    object.any_number("speed", fix.speed);
    object.any_number("course", fix.course);
    object.number("ambiguity", f64::from(fix.ambiguity));
    if let Some(symbol) = fix.symbol {
        object.text("symbol", &to_text(&symbol));
    }
    object.any_number("range", fix.range);
    if let Some(phg) = fix.phg {
        let mut inner = Object::new(object.key("phg"));
        inner.number("power", phg.watts);
        inner.number("height", rounded(phg.height, 2));
        inner.number("gain", phg.gain);
        inner.number("direction", phg.direction);
        inner.any_number("beacons_per_hour", phg.rate.map(f64::from));
        inner.end();
    }
}

fn write_sample(sample: &Sample, mut object: Object) {
    object.number("seq", sample.sequence.map(f64::from));
    object::list(sample.analog, object.key("values"), |value, out| {
        object::number(value.unwrap_or(f64::NAN), out)
    });
    object.text("bits", &sample.bits.to_string());
    object.end();
}
