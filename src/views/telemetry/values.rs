//! A value in CSV and in JSON.

use std::io::Write;

use crate::format::{csv, object};
use crate::kaitai::Value;

/// Outside this range a number is written with an exponent.
const PLAIN: std::ops::Range<f64> = 1e-15..1e21;

fn write_integer(value: i128, out: &mut Vec<u8>) {
    let mut digits = itoa::Buffer::new();
    let text = match i64::try_from(value) {
        Ok(small) => digits.format(small),
        Err(_) => digits.format(value),
    };
    out.extend_from_slice(text.as_bytes());
}

/// Appends the shortest decimal that reads back as the same number.
pub fn write_float(value: f64, out: &mut Vec<u8>) {
    let _ = if value == 0.0 || PLAIN.contains(&value.abs()) {
        write!(out, "{value}")
    } else {
        write!(out, "{value:e}")
    };
}

/// A list is written as in JSON.
pub fn write_cell(value: &Value, out: &mut Vec<u8>) {
    match value {
        Value::Null => {}
        Value::Text(text) => csv::push_text(text, out),
        &Value::Float(number) => write_float(number, out),
        Value::List(_) => {
            let mut list = Vec::new();
            write_json(value, &mut list);
            csv::push_text(&String::from_utf8_lossy(&list), out);
        }
        Value::Bool(_) | Value::Integer(_) | Value::Huge(_) => write_json(value, out),
    }
}

/// Appends a value as JSON.
pub fn write_json(value: &Value, out: &mut Vec<u8>) {
    match value {
        Value::Null => out.extend_from_slice(b"null"),
        Value::Bool(true) => out.extend_from_slice(b"true"),
        Value::Bool(false) => out.extend_from_slice(b"false"),
        &Value::Integer(number) => write_integer(number, out),
        Value::Huge(digits) => out.extend_from_slice(digits.as_bytes()),
        &Value::Float(number) => object::number(number, out),
        Value::Text(text) => object::text(text, out),
        Value::List(items) => object::list(items, out, write_json),
    }
}
