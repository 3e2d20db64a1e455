//! The telemetry page of the MIM document.

use itertools::Itertools;

use super::Row;
use crate::format::Stamp;
use crate::format::escape::harmless;
use crate::telemetry::meaning::Quantity;

fn width(column: &Quantity) -> usize {
    let narrowest = if column.channel.bit().is_some() { 3 } else { 8 };
    [column.heading(), &column.unit]
        .iter()
        .map(|text| harmless(text).chars().count())
        .fold(narrowest, usize::max)
}

fn row_of(
    sequence: &str,
    time: &str,
    columns: &[Quantity],
    mut cell: impl FnMut(&Quantity) -> String,
) -> String {
    let cells = columns
        .iter()
        .map(|column| format!("{:1$}", harmless(&cell(column)), width(column)))
        .join(" ");
    format!("{sequence:4} {time:4} {cells}")
        .trim_end()
        .to_owned()
        + "\n"
}

pub fn heading(row: &Row, columns: &[Quantity]) -> String {
    let title = match (harmless(row.meaning.title()), row.source()) {
        (title, "") => title.into_owned(),
        (title, source) if title.is_empty() => source.to_owned(),
        (title, source) => format!("{title} ({source})"),
    };
    [
        if title.is_empty() {
            "APRS TELEMETRY\n\n".to_owned()
        } else {
            format!("APRS TELEMETRY FOR {title}\n\n")
        },
        row_of("SER", "TIME", columns, |column| column.heading().to_owned()),
        row_of("NUM", "", columns, |column| {
            column
                .channel
                .bit()
                .map_or(&*column.unit, |_| "BIT")
                .to_owned()
        }),
        row_of("----", "----", columns, |column| "-".repeat(width(column))),
    ]
    .concat()
}

pub fn line(row: &Row, columns: &[Quantity]) -> String {
    let time = match row.time {
        Some(Stamp::Utc(time)) => time.strftime("%H%M").to_string(),
        Some(Stamp::Offset(offset)) => format!(
            "{:02}{:02}",
            offset.as_secs() / 3600 % 24,
            offset.as_secs() / 60 % 60
        ),
        None => String::new(),
    };
    let mut values = row.values(columns).0.into_iter();
    row_of(&row.sequence(), &time, columns, |column| {
        match (values.next().flatten(), column.channel.bit()) {
            (None, _) => String::new(),
            (Some(0.0), Some(_)) => "...".to_owned(),
            (Some(_), Some(_)) => if column.unit.is_empty() {
                "1"
            } else {
                &column.unit
            }
            .to_owned(),
            (Some(value), None) => fitted(value, width(column)),
        }
    })
}

/// The number with as many of its decimals as fit.
fn fitted(value: f64, width: usize) -> String {
    let full = value.to_string();
    match full.find('.') {
        Some(point) if full.len() > width => format!("{value:.*}", width.saturating_sub(point + 1)),
        _ => full,
    }
}
