//! The verdict on each limit.

use serde_json::{Value, json};

use super::figures::FIELDS;
use super::limits::{Limit, Limits};
use super::signal_name;
use super::stations::StationSummary;
use crate::format::TableFormat;
use crate::modem::measure::{Figure, SignalType};
use crate::views::table::render_rows;

/// The headings of the table.
pub const COLUMNS: [&str; 5] = ["station", "figure", "limit", "measured", "verdict"];

/// One limit, and what was measured.
struct Row {
    station: String,
    figure: &'static str,
    unit: &'static str,
    limit: Limit,
    /// The lowest and the highest value of any burst.
    measured: Option<[f64; 2]>,
    has_passed: bool,
}

impl Row {
    fn new(
        station: &str,
        figure: &'static str,
        unit: &'static str,
        limit: Limit,
        measured: Option<[f64; 2]>,
    ) -> Self {
        Self {
            station: station.to_owned(),
            figure,
            unit,
            limit,
            measured,
            has_passed: measured.is_some_and(|ends| limit.holds(ends)),
        }
    }

    fn verdict(&self) -> &'static str {
        if self.has_passed { "pass" } else { "FAIL" }
    }
}

/// The rows of a check.
pub struct Check(Vec<Row>);

impl Check {
    /// Judges the counts of all the stations, and the figures of each that has frames.
    pub(super) fn new(stations: &[StationSummary], limits: &Limits) -> Self {
        let sum = |count: fn(&StationSummary) -> u64| {
            Some([stations.iter().map(count).sum::<u64>() as f64; 2])
        };
        let mut rows = vec![
            Row::new(
                "all",
                "frames",
                "",
                limits.frames,
                sum(|station| station.frames),
            ),
            Row::new(
                "all",
                "damaged",
                "",
                limits.damaged,
                sum(|station| station.damaged),
            ),
        ];
        for station in stations.iter().filter(|station| station.frames > 0) {
            let SignalType::Data(mode) = station.kind else {
                continue;
            };
            let name = station
                .call
                .map_or(signal_name(station.kind, true), |call| call.to_string());
            for field in &FIELDS {
                let measured = station
                    .extremes
                    .get(&field.figure)
                    .map(|ends| ends.map(|end| field.round(end)));
                let usual = Limit::usual(field, mode).filter(|_| measured.is_some());
                if let Some(limit) = limits.figures.get(&field.figure).copied().or(usual) {
                    let mut row = Row::new(&name, field.key, field.unit, limit, measured);
                    // Hum has no level if there is none to be found.
                    row.has_passed |= measured.is_none() && field.figure == Figure::HumLevel;
                    rows.push(row);
                }
            }
        }
        Self(rows)
    }

    /// The names of the figures that have failed.
    pub fn failed(&self) -> impl Iterator<Item = &'static str> {
        self.0
            .iter()
            .filter(|row| !row.has_passed)
            .map(|row| row.figure)
    }

    /// The cells under `COLUMNS`.
    pub fn cells(&self) -> impl Iterator<Item = [String; 5]> {
        self.0.iter().map(|row| {
            let with_unit = |limit: Limit| format!("{limit} {}", row.unit).trim_end().to_owned();
            let measured = row
                .measured
                .map_or("not measured".to_owned(), |[min, max]| {
                    with_unit(Limit { min, max })
                });
            [
                row.station.clone(),
                row.figure.to_owned(),
                with_unit(row.limit),
                measured,
                row.verdict().to_owned(),
            ]
        })
    }

    pub(super) fn table(&self) -> String {
        let rows = self.cells().map(|cells| cells.map(Value::from));
        String::from_utf8_lossy(&render_rows(COLUMNS, rows, TableFormat::Table)).into_owned()
    }

    /// An end of a limit that is open is null.
    pub(super) fn to_json(&self) -> Value {
        let object = |row: &Row| {
            json!({
                "station": row.station,
                "figure": row.figure,
                "min": row.limit.min,
                "max": row.limit.max,
                "lowest": row.measured.map(|[lowest, _]| lowest),
                "highest": row.measured.map(|[_, highest]| highest),
                "verdict": row.verdict().to_lowercase(),
            })
        };
        self.0.iter().map(object).collect()
    }
}
