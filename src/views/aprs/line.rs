//! A decoded frame as a line that a person can read.

use super::Decoded;
use crate::aprs::{Aprs, Fix, Original, PacketType};
use crate::format::Stamp;
use crate::format::escape::{self, harmless};
use crate::util::hex;
use crate::util::number::rounded;
use crate::util::text::to_text;

/// The uncertainty of a position in km, for each level of ambiguity.
const UNCERTAINTIES: [f64; 5] = [0.0, 0.1, 1.0, 10.0, 60.0];

fn push_line(time: Option<Stamp>, text: &str, out: &mut Vec<u8>) {
    let time = time.map(|time| format!("{time} ")).unwrap_or_default();
    out.extend(format!("{time}{}\n", harmless(text)).bytes());
}

/// Appends the line for a frame that is not AX.25.
pub fn write_raw(time: Option<Stamp>, bytes: &[u8], out: &mut Vec<u8>) {
    let text = format!("not decoded (it is not AX.25): {}", hex::to_string(bytes));
    push_line(time, &text, out);
}

/// Appends the line for an AX.25 frame, whether it is APRS or not.
pub fn write(decoded: &Decoded, out: &mut Vec<u8>) {
    let original = Original::of(decoded.frame);
    let mut sender = original.source.to_string();
    if original.info.len() < decoded.frame.info().len() {
        sender += &format!(" (through {})", decoded.frame.source());
    }
    if let Some(digipeater) = decoded.frame.digipeater() {
        sender += &format!(" via {digipeater}");
    }
    let meaning = match &decoded.packet {
        Ok(packet) => describe(packet),
        Err(error) => format!(
            "not decoded ({error}): {}",
            escape::to_string(original.info)
        ),
    };
    push_line(decoded.time, &format!("{sender} {meaning}"), out);
}

fn describe(packet: &Aprs) -> String {
    let mut words = packet.kind().to_owned();
    if let Some((name, is_alive)) = packet.name {
        words += &format!(" {}", to_text(name));
        if !is_alive {
            words += " (killed)";
        }
    }
    if let Some(message) = packet.message {
        let is_definition = packet.kind == PacketType::Definition;
        let preposition = if is_definition { "for" } else { "to" };
        words += &format!(" {preposition} {}", message.addressee);
        if let Some(id) = message.number() {
            words += &format!(" #{}", to_text(id));
        }
        if let Some(id) = message.acknowledged() {
            words += &format!(" (acknowledges #{})", to_text(id));
        }
    }
    if let Some(locator) = &packet.locator {
        words += &format!(" {}, about", locator.text);
    }
    let mut details = packet.place().map(describe_fix).unwrap_or_default();
    details.extend(packet.mic_e_status.map(str::to_owned));
    for (name, value, unit) in packet.weather.iter().flat_map(|weather| weather.values()) {
        let name = name.replace('_', " ");
        details.push(format!("{name} {} {unit}", rounded(value, 1)));
    }
    if let Some(sample) = &packet.telemetry {
        let sequence = sample
            .sequence
            .map_or("MIC".to_owned(), |number| number.to_string());
        let cell = |value: Option<f64>| value.map_or("-".to_owned(), |value| value.to_string());
        let values = sample.analog.map(cell).join(" ");
        let report = format!("#{sequence} {values} {}", sample.bits);
        details.push(report.trim_end().to_owned());
    }
    if !details.is_empty() {
        words += &format!(" {}", details.join(", "));
    }
    match packet.text() {
        text if text.is_empty() => words,
        text => format!("{words}: {text}"),
    }
}

fn describe_fix(fix: Fix) -> Vec<String> {
    let angle = |degrees: f64, positive: char, negative: char| {
        let hemisphere = if degrees < 0.0 { negative } else { positive };
        format!("{:.5}°{hemisphere}", degrees.abs())
    };
    let latitude = angle(fix.latitude, 'N', 'S');
    let mut place = format!("{latitude} {}", angle(fix.longitude, 'E', 'W'));
    if fix.ambiguity > 0 {
        place += &format!(" ±{} km", UNCERTAINTIES[usize::from(fix.ambiguity).min(4)]);
    }
    let mut details = vec![place];
    details.extend(fix.altitude.map(|metres| format!("altitude {metres:.0} m")));
    details.extend(fix.speed.map(|speed| format!("{speed:.0} km/h")));
    details.extend(fix.course.map(|degrees| format!("course {degrees:.0}°")));
    details.extend(fix.range.map(|range| format!("range {range:.0} km")));
    if let Some(phg) = fix.phg {
        let antenna = format!("{} dB at {:.0} m", phg.gain, phg.height);
        details.push(format!("{} W with {antenna}", phg.watts));
    }
    details
}
