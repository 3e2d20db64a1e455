//! Shows a PACSAT directory as a table, CSV or JSON.

use itertools::Itertools;
use serde_json::json;

use super::table::render_rows;
use crate::format::TableFormat;
use crate::pacsat::date;
use crate::pacsat::{FileId, Header};

const COLUMNS: [&str; 7] = ["id", "date", "from", "to", "title", "size", "percent"];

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
    /// Adds a file, with its header and the percentage received if those are known.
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

    /// Renders the listing, newest file first.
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
