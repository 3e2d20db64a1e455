//! Bursts and stations as text for people.

use itertools::Itertools;

use super::figures::{FIELDS, FigureColumn};
use super::stations::StationSummary;
use super::{BurstEntry, signal_name};
use crate::format::escape::harmless;
use crate::modem::measure::Diagnosis;
use crate::modem::measure::{Figure, Figures};
use crate::util::text::counted;

/// The figures that have a column. The others follow on a line of their own, where there are any.
const COLUMNS: [Figure; 10] = [
    Figure::Baud,
    Figure::Mark,
    Figure::Space,
    Figure::Twist,
    Figure::Level,
    Figure::Clipped,
    Figure::Dc,
    Figure::Snr,
    Figure::TxDelay,
    Figure::TxTail,
];
/// These matter only when they are large, and the advice then says so.
const UNLISTED: [Figure; 2] = [Figure::Peak, Figure::Distortion];
const CELL_WIDTH: usize = 7;
const INDENT: &str = "     ";

fn columns() -> impl Iterator<Item = &'static FigureColumn> {
    FIELDS
        .iter()
        .filter(|field| COLUMNS.contains(&field.figure))
}

/// One line. `time_width` makes room for times of day.
fn line(cells: [&str; 4], time_width: usize, figure: impl Fn(&FigureColumn) -> String) -> String {
    let [number, time, length, mode] = cells;
    let figures = columns()
        .map(|field| format!("{:>CELL_WIDTH$}", figure(field)))
        .join(" ");
    format!("{number:>3}  {time:<time_width$} {length:>6}  {mode:<19} {figures}")
        .trim_end()
        .to_owned()
        + "\n"
}

fn time_width(entry: &BurstEntry) -> usize {
    entry.time.to_string().len().max("+9999.999".len())
}

/// The names of the columns and their units, to go above this first entry.
pub fn heading(entry: &BurstEntry) -> String {
    let width = time_width(entry);
    line(["#", "time", "length", "signal"], width, |field| {
        field.key.to_owned()
    }) + &line(["", "", "s", ""], width, |field| field.unit.to_owned())
}

/// A burst's figures, and its frames below them.
pub fn burst(entry: &BurstEntry) -> String {
    let figures = &entry.burst.figures;
    let cells = [
        entry.number.to_string(),
        entry.time.to_string(),
        format!("{:.3}", entry.length()),
        entry.signal_name(),
    ];
    let cell = |field: &FigureColumn| field.text(figures).unwrap_or_else(|| "-".to_owned());
    let mut text = line(
        cells.each_ref().map(String::as_str),
        time_width(entry),
        cell,
    );

    let mut notes = phrases(figures, |figure| {
        !COLUMNS.contains(&figure) && !UNLISTED.contains(&figure)
    });
    if entry.burst.channel > 0 {
        notes.push(format!("channel {}", entry.burst.channel));
    }
    notes.extend(entry.file.map(|name| format!("in {}", harmless(name))));
    let mut lines = entry.frames();
    if entry.has_failed() {
        lines.push("no frame".to_owned());
    }
    if let Some(command) = &entry.command {
        let label = match entry.burst.diagnosis {
            Some(Diagnosis::HasSyncOf(_)) => "only its sync word fits",
            _ => "decode with",
        };
        lines.push(format!("{label}: {}", harmless(command)));
    }
    if !notes.is_empty() {
        lines.insert(0, notes.join(", "));
    }
    for line in lines {
        text += &format!("{INDENT}{line}\n");
    }
    text
}

fn phrases(figures: &Figures, is_wanted: impl Fn(Figure) -> bool) -> Vec<String> {
    FIELDS
        .iter()
        .filter(|field| is_wanted(field.figure))
        .filter_map(|field| field.phrase(figures))
        .collect()
}

/// A station's name and counts, its median figures, and the advice.
pub fn station(station: &StationSummary) -> Vec<String> {
    let name = station
        .call
        .map(|call| format!("{call}, "))
        .unwrap_or_default();
    let signal = signal_name(station.kind, station.frames > 0);
    let mut lines = vec![
        format!(
            "{name}{signal}: {}, {}",
            counted(station.bursts, "burst"),
            counted(station.frames, "frame")
        ),
        format!(
            "  {}",
            phrases(&station.figures(), |figure| figure != Figure::Peak).join(", ")
        ),
    ];
    let advice = station.advice();
    if advice.is_empty() {
        lines.push("  - all figures are in the usual range".to_owned());
    }
    lines.extend(advice.iter().map(|sentence| format!("  - {sentence}")));
    lines
}
