//! The directory as a table, CSV or JSON.

use itertools::Itertools;
use serde_json::json;

use super::header::date;
use super::{FileId, Header};
use crate::format::{csv, escape};

const COLUMNS: [&str; 7] = ["id", "date", "from", "to", "title", "size", "percent"];
/// A longer cell pushes only its own row of the table out of line.
const MAX_WIDTH: usize = 48;

#[derive(Debug, Clone, Copy, PartialEq, Default, clap::ValueEnum)]
pub enum Layout {
    #[default]
    Table,
    Csv,
    Json,
}

struct Row {
    id: FileId,
    time: Option<u32>,
    envelope: [String; 3],
    size: Option<u32>,
    percent: Option<u64>,
}

#[derive(Default)]
pub struct Catalogue(Vec<Row>);

impl Catalogue {
    pub fn add(&mut self, id: FileId, header: Option<&Header>, percent: Option<u64>) {
        let (time, size) = (header.and_then(Header::time), header.and_then(Header::size));
        self.0.push(Row {
            id,
            time,
            envelope: header.map(Header::envelope).unwrap_or_default(),
            size,
            percent,
        });
    }

    /// Newest first.
    pub fn render(&self, layout: Layout) -> Vec<u8> {
        let rows = self.0.iter().sorted_by_key(|row| (row.time, row.id)).rev();
        let cells = |row: &Row, safe: fn(&str) -> std::borrow::Cow<str>| {
            let [from, to, title] = row.envelope.each_ref().map(|text| safe(text).into_owned());
            [
                row.id.to_string(),
                row.time.map(date).iter().join(""),
                from,
                to,
                title,
                row.size.iter().join(""),
                row.percent.iter().join(""),
            ]
        };
        match layout {
            Layout::Json => {
                let object = |Row {
                                  id,
                                  time,
                                  envelope: [from, to, title],
                                  size,
                                  percent,
                              }: &Row| json!({"id": id.to_string(), "date": time.map(date), "from": from, "to": to, "title": title, "size": size, "percent": percent});
                rows.map(|row| format!("{}\n", object(row))).join("").into()
            }
            Layout::Csv => {
                let mut table = csv::Writer::default();
                table.row(COLUMNS);
                rows.for_each(|row| table.row(cells(row, csv::text)));
                table.take()
            }
            Layout::Table => {
                let lines: Vec<_> = [COLUMNS.map(String::from)]
                    .into_iter()
                    .chain(rows.map(|row| cells(row, escape::harmless)))
                    .collect();
                let widths: [usize; 7] = std::array::from_fn(|column| {
                    lines
                        .iter()
                        .map(|line| line[column].chars().count())
                        .max()
                        .unwrap_or(0)
                        .min(MAX_WIDTH)
                });
                let line = |line: &[String; 7]| {
                    line.iter()
                        .zip(widths)
                        .map(|(cell, width)| format!("{cell:width$}"))
                        .join("  ")
                        .trim_end()
                        .to_owned()
                        + "\n"
                };
                lines.iter().map(line).join("").into()
            }
        }
    }
}
