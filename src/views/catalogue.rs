//! The directory as a table, CSV or JSON.

use std::borrow::Cow;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::format::{TableFormat, csv, escape};
use crate::pacsat::date;
use crate::pacsat::{FileId, Header};

const COLUMNS: [&str; 7] = ["id", "date", "from", "to", "title", "size", "percent"];
/// A longer cell pushes only its own row of the table out of line.
const MAX_WIDTH: usize = 48;

struct Row {
    id: FileId,
    time: Option<u32>,
    envelope: [String; 3],
    size: Option<u32>,
    percent: Option<u64>,
}

/// The rows of a directory listing.
#[derive(Default)]
pub struct Catalogue(Vec<Row>);

impl Catalogue {
    /// Adds a file, of which this much is known.
    pub fn add(&mut self, id: FileId, header: Option<&Header>, percent: Option<u64>) {
        let time = header.and_then(Header::time);
        let size = header.and_then(Header::size);
        self.0.push(Row {
            id,
            time,
            envelope: header.map(Header::envelope).unwrap_or_default(),
            size,
            percent,
        });
    }

    /// Newest first.
    pub fn render(&self, format: TableFormat) -> Vec<u8> {
        let rows = self.0.iter().sorted_by_key(|row| (row.time, row.id)).rev();
        let cells = |row: &Row| {
            let [from, to, title] = &row.envelope;
            [
                json!(row.id.to_string()),
                json!(row.time.map(date)),
                json!(from),
                json!(to),
                json!(title),
                json!(row.size),
                json!(row.percent),
            ]
        };
        render_rows(COLUMNS, rows.map(cells), format)
    }
}

/// Rows of texts, numbers and nulls. The texts may be from the air.
pub fn render_rows<const N: usize>(
    columns: [&str; N],
    rows: impl Iterator<Item = [Value; N]>,
    format: TableFormat,
) -> Vec<u8> {
    let cells = |row: [Value; N], safe: fn(&str) -> Cow<str>| {
        row.map(|value| match value {
            Value::Null => String::new(),
            Value::String(text) => safe(&text).into_owned(),
            number => number.to_string(),
        })
    };
    match format {
        TableFormat::Json => {
            let object = |row: [Value; N]| Value::from_iter(columns.into_iter().zip(row));
            rows.map(|row| format!("{}\n", object(row))).join("").into()
        }
        TableFormat::Csv => {
            let mut table = csv::Writer::default();
            table.row(columns);
            for row in rows {
                table.row(cells(row, csv::text));
            }
            table.take()
        }
        TableFormat::Table => {
            let mut lines = vec![columns.map(String::from)];
            lines.extend(rows.map(|row| cells(row, escape::harmless)));
            let widths: [usize; N] = std::array::from_fn(|column| {
                let widest = lines.iter().map(|line| line[column].chars().count()).max();
                widest.unwrap_or(0).min(MAX_WIDTH)
            });
            let line = |line: &[String; N]| {
                let mut padded = line
                    .iter()
                    .zip(widths)
                    .map(|(cell, width)| format!("{cell:width$}"));
                format!("{}\n", padded.join("  ").trim_end())
            };
            lines.iter().map(line).join("").into()
        }
    }
}
