//! Writes telemetry values in CSV and in JSON.

use std::io::Write;

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::format::csv::CsvRow;
use crate::format::json_line::{self, Number};
use crate::kaitai::Value;

/// Outside this range a number is written with an exponent.
const PLAIN: std::ops::Range<f64> = 1e-15..1e21;

/// Appends the shortest decimal that reads back as the same number.
pub fn write_float(value: f64, out: &mut Vec<u8>) {
    let _ = if value == 0.0 || PLAIN.contains(&value.abs()) {
        write!(out, "{value}")
    } else {
        write!(out, "{value:e}")
    };
}

/// Adds a value's cell to a row. A list is written as in JSON.
#[inline]
pub fn add_cell(value: &Value, row: &mut CsvRow) {
    match value {
        Value::Null => row.text(""),
        Value::Text(text) => row.text(text),
        Value::Huge(digits) => row.plain(Some(digits)),
        &Value::Bool(truth) => row.plain(Some(truth)),
        &Value::Integer(number) => match i64::try_from(number) {
            Ok(small) => row.integer(small),
            Err(_) => row.plain(Some(number)),
        },
        &Value::Float(number) => write_float(number, row.cell()),
        Value::List(_) => {
            let mut list = Vec::new();
            json_line::append(&JsonValue(value), &mut list);
            row.text(&String::from_utf8_lossy(&list));
        }
    }
}

/// A value as JSON shows it.
pub struct JsonValue<'a>(pub &'a Value);

impl Serialize for JsonValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Null => serializer.serialize_none(),
            Value::Bool(truth) => truth.serialize(serializer),
            &Value::Integer(number) => match i64::try_from(number) {
                Ok(small) => small.serialize(serializer),
                Err(_) => number.serialize(serializer),
            },
            Value::Huge(digits) => RawValue::from_string(digits.clone())
                .ok()
                .serialize(serializer),
            &Value::Float(number) => Number(number).serialize(serializer),
            Value::Text(text) => text.serialize(serializer),
            Value::List(items) => serializer.collect_seq(items.iter().map(JsonValue)),
        }
    }
}
