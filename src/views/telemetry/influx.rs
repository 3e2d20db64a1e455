//! InfluxDB's line protocol: `telemetry,source=CALL name=value,… nanoseconds`.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::values::write_float;
use crate::format::Stamp;
use crate::format::escape::harmless;
use crate::kaitai::{FieldType, Value};
use crate::telemetry::{FieldTypes, Reading, Row, Station};
use crate::util::text::some_of;

/// The most times and keys that are remembered.
const MAX_REMEMBERED: usize = 100_000;
/// A time is moved by less than a millisecond, which is the finest step of our times.
const MAX_NUDGE: u64 = 1_000_000;
/// The `sample` tag starts again after this many values. InfluxDB 1 allows a tag 100,000 by default.
const SAMPLE_TAGS: u64 = 50_000;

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

/// The types of InfluxDB's fields. It refuses a value whose type differs from that of an earlier one.
#[derive(Clone, Copy, PartialEq)]
enum InfluxType {
    Integer,
    Float,
    Bool,
    Text,
}

impl InfluxType {
    fn of_value(value: &Value) -> Self {
        match *value {
            Value::Integer(number) if i64::try_from(number).is_ok() => Self::Integer,
            Value::Float(_) => Self::Float,
            Value::Bool(_) => Self::Bool,
            _ => Self::Text,
        }
    }

    fn of_field(kind: FieldType) -> Option<Self> {
        match kind {
            FieldType::Integer => Some(Self::Integer),
            FieldType::Float => Some(Self::Float),
            FieldType::Bool => Some(Self::Bool),
            FieldType::Enum | FieldType::Text => Some(Self::Text),
            FieldType::Unknown => None,
        }
    }

    /// Whether a value of the other type can be written as this one.
    fn holds(self, other: Self) -> bool {
        matches!(
            (self, other),
            (Self::Text, _)
                | (Self::Float, Self::Integer)
                | (Self::Float | Self::Integer, Self::Bool)
        ) || self == other
    }

    fn write(self, value: &Value, out: &mut Vec<u8>) {
        let _ = match (self, value) {
            (Self::Bool, _) => write!(out, "{value}"),
            (Self::Integer, &Value::Bool(truth)) => write!(out, "{}i", u8::from(truth)),
            (Self::Integer, _) => write!(out, "{value}i"),
            (Self::Float, _) => return write_float(value.to_f64().unwrap_or_default(), out),
            (Self::Text, _) => {
                let text = harmless(&value.to_string()).replace('\\', "\\\\");
                write!(out, "\"{}\"", text.replace('"', "\\\""))
            }
        };
    }
}

/// Keeps samples apart that have the same source and time, because InfluxDB would keep only the last of them.
#[derive(Default)]
struct SharedTimes {
    /// How many samples each station has had at each time. `None` counts those with no time of day.
    counts: HashMap<(Station, Option<i128>), u64>,
    /// The span of the times that are no longer in `counts`.
    forgotten: Option<RangeInclusive<i128>>,
    total: u64,
}

impl SharedTimes {
    /// Returns a number that no earlier sample with this station and time has had. It is 0 for the first.
    fn number(&mut self, station: Station, time: Option<i128>) -> u64 {
        self.total += 1;
        if time
            .zip(self.forgotten.as_ref())
            .is_some_and(|(time, span)| span.contains(&time))
        {
            return MAX_NUDGE / 2 + self.total % (MAX_NUDGE / 2);
        }
        let count = self.counts.entry((station, time)).or_default();
        let number = *count;
        *count += 1;
        if self.counts.len() >= MAX_REMEMBERED {
            let earlier = self
                .forgotten
                .iter()
                .flat_map(|span| [*span.start(), *span.end()]);
            let times = self
                .counts
                .drain()
                .filter_map(|((_, time), _)| time)
                .chain(earlier);
            self.forgotten = times
                .minmax()
                .into_option()
                .map(|(first, last)| first..=last);
        }
        number
    }
}

/// Writes samples as lines.
#[derive(Default)]
pub struct InfluxWriter {
    pub field_types: FieldTypes,
    key_types: HashMap<String, InfluxType>,
    /// The keys that were made for values of another type than their field's.
    side_keys: BTreeSet<String>,
    times: SharedTimes,
    has_untimed: bool,
    /// The time of a sample that was left out, because its nanoseconds do not fit in 64 bits.
    pub impossible_time: Option<Stamp>,
}

impl InfluxWriter {
    /// Appends a sample's line, if it has any value.
    pub fn write(&mut self, row: &Row, out: &mut Vec<u8>) {
        let mut fields = Vec::new();
        if let Some(number) = row.sequence.number() {
            self.write_field("seq", &Value::Integer(number.into()), None, &mut fields);
        }
        for reading in &row.readings {
            let field = reading.scaled.is_none().then_some(&*reading.label.channel);
            self.write_field(&key_of(reading, row), reading.value(), field, &mut fields);
        }
        // A line without any field is invalid.
        if fields.pop().is_none() {
            return;
        }
        let time = match row.time {
            Some(Stamp::Utc(time)) => Some(time.as_nanosecond()),
            _ => None,
        };
        if time.is_some_and(|time| i64::try_from(time + i128::from(MAX_NUDGE)).is_err()) {
            self.impossible_time = row.time;
            return;
        }
        self.has_untimed |= time.is_none();
        let number = self.times.number(row.sender(), time);
        out.extend(b"telemetry");
        if let Some(layout) = row.layout {
            out.extend(b",layout=");
            write_name(layout, out);
        }
        if let Some(satellite) = &row.satellite {
            let _ = write!(out, ",norad={}", satellite.norad);
        }
        if time.is_none() && number > 0 {
            let _ = write!(out, ",sample={}", 1 + number % SAMPLE_TAGS);
        }
        if row.sender().is_some() {
            out.extend(b",source=");
            write_name(&row.source(), out);
        }
        out.push(b' ');
        out.append(&mut fields);
        if let Some(time) = time {
            let _ = write!(out, " {}", time + i128::from(number));
        }
        out.push(b'\n');
    }

    /// Writes `key=value` and a comma. `field` is the layout's field, if the value is unchanged.
    /// The protocol has no null, NaN or list, so a list's items are numbered.
    fn write_field(&mut self, key: &str, value: &Value, field: Option<&str>, out: &mut Vec<u8>) {
        match value {
            Value::Null => return,
            Value::Float(number) if !number.is_finite() => return,
            Value::List(items) => {
                for (index, item) in items.iter().enumerate() {
                    self.write_field(&format!("{key}_{index}"), item, field, out);
                }
                return;
            }
            _ => {}
        }
        let own = InfluxType::of_value(value);
        let wanted = self.key_types.get(key).copied().unwrap_or_else(|| {
            let declared = field.and_then(|field| InfluxType::of_field(self.field_types.of(field)));
            if self.key_types.len() < MAX_REMEMBERED {
                self.key_types
                    .insert(key.to_owned(), declared.unwrap_or(own));
            }
            declared.unwrap_or(own)
        });
        if !wanted.holds(own) {
            let (ending, value) = match value.to_f64().filter(|_| own != InfluxType::Text) {
                Some(number) => ("float", Value::Float(number)),
                None => ("text", value.clone()),
            };
            let side_key = format!("{key}_{ending}");
            self.write_field(&side_key, &value, None, out);
            if self.side_keys.len() < MAX_REMEMBERED {
                self.side_keys.insert(side_key);
            }
            return;
        }
        write_name(key, out);
        out.push(b'=');
        wanted.write(value, out);
        out.push(b',');
    }

    /// What the user should know about the lines so far.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.has_untimed {
            notes.push(
                "InfluxDB will give a sample with no time of day the time at which it is written, and the tag \
                 `sample` keeps such samples apart. To give frames a time of day, use demod --start"
                    .to_owned(),
            );
        }
        if !self.side_keys.is_empty() {
            notes.push(format!(
                "InfluxDB allows a field only one type, so some values went to fields of their own: {}",
                some_of(&self.side_keys, 10)
            ));
        }
        notes
    }
}

/// Whether the row's time, its sequence number or one of its tags has this name. InfluxDB 3 refuses such a field.
fn is_reserved(name: &str, row: &Row) -> bool {
    match name {
        "time" | "source" => true,
        "seq" => row.sequence.number().is_some(),
        "norad" => row.satellite.is_some(),
        "layout" => row.layout.is_some(),
        "sample" => !matches!(row.time, Some(Stamp::Utc(_))),
        _ => false,
    }
}

/// A reading's name, changed if InfluxDB reserves it or another reading has it too.
fn key_of<'a>(reading: &'a Reading, row: &Row) -> Cow<'a, str> {
    let label = &reading.label;
    let name = label.heading();
    // Only names from received definitions or from a calibration can be duplicates.
    let headings = row.readings.iter().map(|other| other.label.heading());
    if name != label.channel && headings.filter(|&other| other == name).count() > 1 {
        format!("{name} {}", label.channel).into()
    } else if is_reserved(name, row) {
        format!("{name}_").into()
    } else {
        name.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_that_comes_again_after_it_was_forgotten_is_still_moved() {
        let mut times = SharedTimes::default();
        for second in 0..2 * MAX_REMEMBERED as i128 {
            assert_eq!(times.number(None, Some(second)), 0);
        }
        let again = [times.number(None, Some(5)), times.number(None, Some(5))];
        assert!(again[0] > 0 && again[0] != again[1] && again[1] < MAX_NUDGE);
    }
}
