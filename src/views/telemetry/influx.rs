//! InfluxDB's line protocol: `telemetry,source=CALL name=value,… nanoseconds`.

use std::io::Write;

use super::values::write_float;
use crate::format::Stamp;
use crate::format::escape::harmless;
use crate::kaitai::Value;
use crate::telemetry::Row;

/// Escapes a tag value or a field key. A backslash becomes `/`, because InfluxDB versions differ on its escape.
fn write_name(name: &str, out: &mut Vec<u8>) {
    for byte in harmless(name).bytes() {
        match byte {
            b'\\' => out.push(b'/'),
            b',' | b'=' | b' ' => out.extend([b'\\', byte]),
            _ => out.push(byte),
        }
    }
}

/// Writes `key=value` and a comma. The protocol has no null, NaN or list, so a list's items are numbered.
fn write_field(key: &str, value: &Value, out: &mut Vec<u8>) {
    match value {
        Value::Null => return,
        Value::Float(number) if !number.is_finite() => return,
        Value::List(items) => {
            for (index, item) in items.iter().enumerate() {
                write_field(&format!("{key}_{index}"), item, out);
            }
            return;
        }
        _ => write_name(key, out),
    }
    out.push(b'=');
    let _ = match *value {
        Value::Bool(truth) => write!(out, "{truth}"),
        Value::Integer(number) if i64::try_from(number).is_ok() => write!(out, "{number}i"),
        Value::Integer(number) if u64::try_from(number).is_ok() => write!(out, "{number}u"),
        Value::Float(number) => {
            write_float(number, out);
            Ok(())
        }
        _ => {
            let text = harmless(&value.to_string()).replace('\\', "\\\\");
            write!(out, "\"{}\"", text.replace('"', "\\\""))
        }
    };
    out.push(b',');
}

/// Appends a sample's line, if it has any value.
pub fn write(row: &Row, out: &mut Vec<u8>) {
    let start = out.len();
    out.extend(b"telemetry");
    if row.station.is_some() {
        out.extend(b",source=");
        write_name(row.source(), out);
    }
    out.push(b' ');
    let number = row.sequence.number();
    let sequence = number.map(|number| Value::Integer(number.into()));
    write_field("seq", sequence.as_ref().unwrap_or(&Value::Null), out);
    for reading in &row.readings {
        let label = &reading.label;
        let name = label.heading();
        // Only names from received definitions or from a calibration can be duplicates.
        let headings = row.readings.iter().map(|other| other.label.heading());
        let is_shared =
            name != label.channel && headings.filter(|&other| other == name).count() > 1;
        if is_shared {
            write_field(&format!("{name} {}", label.channel), reading.value(), out);
        } else if name == "time" || name == "seq" && sequence.is_some() {
            write_field(&format!("{name}_"), reading.value(), out);
        } else {
            write_field(name, reading.value(), out);
        }
    }
    if out.pop() != Some(b',') {
        // A line without any field is invalid, so remove it.
        return out.truncate(start);
    }
    if let Some(Stamp::Utc(time)) = row.time {
        let _ = write!(out, " {}", time.as_nanosecond());
    }
    out.push(b'\n');
}
