//! The telemetry page of the MIM document, and a list for samples that are too wide for that.

use itertools::Itertools;

use super::Columns;
use crate::format::Stamp;
use crate::format::escape::harmless;
use crate::kaitai::Value;
use crate::telemetry::{Label, Row};

/// The most columns on a page: APRS has 13 channels.
const MAX_COLUMNS: usize = 13;

/// Whether a sample has too many channels for one line, and is better shown as a list.
pub fn is_too_wide(row: &Row) -> bool {
    row.meaning.is_none() && row.readings.len() > MAX_COLUMNS
}

fn width(column: &Label) -> usize {
    let narrowest = if column.is_bit() { 3 } else { 8 };
    let lengths = [column.heading(), &column.unit].map(|text| harmless(text).chars().count());
    lengths.into_iter().fold(narrowest, usize::max)
}

fn row_of(
    sequence: &str,
    time: &str,
    columns: &Columns,
    mut cell: impl FnMut(&Label) -> String,
) -> String {
    let padded = |column: &Label| format!("{:1$}", harmless(&cell(column)), width(column));
    let cells = columns.labels.iter().map(padded).join(" ");
    let line = format!("{sequence:4} {time:4} {cells}");
    line.trim_end().to_owned() + "\n"
}

fn title(row: &Row) -> String {
    let kind = if row.meaning.is_some() {
        "APRS TELEMETRY"
    } else {
        "TELEMETRY"
    };
    match (&*harmless(row.title), &*harmless(&row.source())) {
        ("", "") => kind.to_owned(),
        (name, "") | ("", name) => format!("{kind} FOR {name}"),
        (title, source) => format!("{kind} FOR {title} ({source})"),
    }
}

/// The lines above a station's samples.
pub fn heading(row: &Row, columns: &Columns) -> String {
    let unit = |column: &Label| {
        if column.is_bit() {
            "BIT".to_owned()
        } else {
            column.unit.to_string()
        }
    };
    [
        title(row) + "\n\n",
        row_of("SER", "TIME", columns, |column| column.heading().to_owned()),
        row_of("NUM", "", columns, unit),
        row_of("----", "----", columns, |column| "-".repeat(width(column))),
    ]
    .concat()
}

/// A sample's values under their headings.
pub fn line(row: &Row, columns: &Columns) -> String {
    let time = match row.time {
        Some(Stamp::Utc(time)) => time.strftime("%H%M").to_string(),
        Some(Stamp::Offset(offset)) => format!(
            "{:02}{:02}",
            offset.as_secs() / 3600 % 24,
            offset.as_secs() / 60 % 60
        ),
        None => String::new(),
    };
    let (values, _) = columns.place(row);
    let mut values = values.into_iter();
    row_of(&row.sequence.to_cell(), &time, columns, |column| {
        cell(column, values.next().flatten())
    })
}

/// A bit shows its label while it is active, and dots while it is not.
fn cell(column: &Label, value: Option<&Value>) -> String {
    match value {
        None => String::new(),
        Some(Value::Float(0.0)) if column.is_bit() => "...".to_owned(),
        Some(_) if column.is_bit() && column.unit.is_empty() => "1".to_owned(),
        Some(_) if column.is_bit() => column.unit.to_string(),
        Some(&Value::Float(value)) => fitted(value, width(column)),
        Some(value) => value.to_string(),
    }
}

/// Formats a sample as a list, with a line for each channel.
pub fn list(row: &Row) -> String {
    let labels = row.readings.iter().map(|reading| &reading.label);
    let widths = labels.map(|label| label.heading().chars().count());
    let width = widths.max().unwrap_or(0).min(100);
    let time = row.time.map(|time| format!(" AT {time}"));
    let mut text = format!("{}{}\n\n", title(row), time.unwrap_or_default());
    for reading in &row.readings {
        let heading = reading.label.heading();
        let unit = &reading.label.unit;
        let line = format!("{heading:width$}  {} {unit}", reading.value());
        text += harmless(&line).trim_end();
        text.push('\n');
    }
    text
}

/// Formats the number with as many decimals as fit in `width`.
fn fitted(value: f64, width: usize) -> String {
    let full = value.to_string();
    match full.find('.') {
        Some(point) if full.len() > width => format!("{value:.*}", width.saturating_sub(point + 1)),
        _ => full,
    }
}
