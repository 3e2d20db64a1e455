//! Shows rows of values as a table, CSV or JSON.

use crate::format::{TableFormat, csv, escape, json_line};
use itertools::Itertools;
use serde_json::Value;

/// The maximum width of a table column. A longer cell shifts only its own row.
const MAX_WIDTH: usize = 48;

/// Renders rows of strings, numbers and nulls. The strings may come from the air, so a table escapes them.
pub fn render_rows<const N: usize>(
    columns: [&str; N],
    rows: impl Iterator<Item = [Value; N]>,
    format: TableFormat,
) -> Vec<u8> {
    let mut out = Vec::new();
    match format {
        TableFormat::Json => {
            for row in rows {
                json_line::write(&Value::from_iter(columns.into_iter().zip(row)), &mut out);
            }
            out
        }
        TableFormat::Csv => {
            csv::write_texts(columns, &mut out);
            for row in rows {
                csv::write_texts(row.map(to_cell), &mut out);
            }
            out
        }
        TableFormat::Table => {
            let mut lines = vec![columns.map(String::from)];
            lines.extend(
                rows.map(|row| row.map(|value| escape::harmless(&to_cell(value)).into_owned())),
            );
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

fn to_cell(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text,
        number => number.to_string(),
    }
}
