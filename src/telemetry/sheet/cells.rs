//! A line's cells, and the numbers in them.

use crate::aprs::telemetry::{Bits, Channel, DIGITAL, number};

/// The delimiters, in the order in which they are tried. With any of the first three, a comma is a decimal mark.
pub const DELIMITERS: [char; 5] = [';', '\t', '|', ',', ' '];
/// The delimiter for a sheet with a single column. No line contains it.
pub const NO_DELIMITER: char = '\n';
const MISSING: [&str; 12] = [
    "n/a", "na", "#n/a", "nan", "null", "none", "nil", "-", "--", "---", "?", "\u{2014}",
];

/// The likeliest delimiter that the line has outside its quotes.
pub fn delimiter_in(line: &str) -> Option<char> {
    let unquoted: String = line.trim_matches(' ').split('"').step_by(2).collect();
    DELIMITERS
        .into_iter()
        .find(|&delimiter| unquoted.contains(delimiter))
}

/// A line's cells, without their quotes and the spaces around them.
pub fn split(line: &str, delimiter: char) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter as u8)
        .buffer_capacity(line.len() + 1)
        .from_reader(line.as_bytes());
    let record = reader
        .records()
        .next()
        .and_then(Result::ok)
        .unwrap_or_default();
    let mut cells: Vec<String> = Vec::new();
    for cell in record.iter().map(|cell| cell.trim().trim_matches('"')) {
        match cells.last_mut() {
            _ if delimiter == ' ' && cell.is_empty() => {}
            // A unit belongs to the heading before it.
            Some(heading) if delimiter == ' ' && cell.starts_with(['(', '[']) => *heading += cell,
            _ => cells.push(cell.to_owned()),
        }
    }
    cells
}

/// How many cells there are up to the last that is not empty.
pub fn width(cells: &[String]) -> usize {
    cells
        .iter()
        .rposition(|cell| !cell.is_empty())
        .map_or(0, |last| last + 1)
}

/// Parses a number with a decimal point or a decimal comma.
pub fn decimal(cell: &str) -> Option<f64> {
    number(&cell.replacen(',', ".", 1).replacen('\u{2212}', "-", 1))
}

/// Whether it is one of the ways to say that there is no value.
pub fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Parses 0 or 1, or one of the usual words for them.
pub fn boolean(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "true" | "on" | "yes" | "high" => Some(true),
        "false" | "off" | "no" | "low" => Some(false),
        _ => decimal(cell)
            .filter(|&number| number == 0.0 || number == 1.0)
            .map(|number| number == 1.0),
    }
}

/// Whether a cell is plain text: not empty, a number, a boolean, a time or a marker for a missing value.
pub fn is_text(cell: &str) -> bool {
    let is_time = cell.contains(':') && cell.bytes().filter(u8::is_ascii_digit).count() >= 3;
    !cell.is_empty()
        && decimal(cell).is_none()
        && !is_missing(cell)
        && boolean(cell).is_none()
        && !is_time
}

/// Which decimal marks a sheet has shown.
#[derive(Default)]
pub struct DecimalMarks {
    point: bool,
    comma: bool,
}

impl DecimalMarks {
    /// Finds a number that may have a thousands separator: `1.012` in a sheet with decimal commas, or `1,012` in one
    /// with decimal points or comma delimiters.
    pub fn doubtful<'a>(
        &mut self,
        cells: impl Iterator<Item = &'a String>,
        delimiter: char,
    ) -> Option<&'a String> {
        let mut could_be_thousands = Vec::new();
        for cell in cells.filter(|cell| decimal(cell).is_some()) {
            let Some((whole, fraction)) = cell.trim_start_matches('-').split_once(['.', ','])
            else {
                continue;
            };
            if fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') {
                could_be_thousands.push(cell);
            } else if cell.contains(',') {
                self.comma = true;
            } else {
                self.point = true;
            }
        }
        could_be_thousands.into_iter().find(|cell| {
            if cell.contains(',') {
                self.point || !self.comma && [',', NO_DELIMITER].contains(&delimiter)
            } else {
                self.comma
            }
        })
    }
}

/// Whether a cell is a time of day or a date, rather than a number.
pub fn is_time(cell: &str) -> bool {
    let has_digit = cell.contains(|letter: char| letter.is_ascii_digit());
    has_digit && (cell.contains(':') || has_date_marks(cell))
}

fn has_date_marks(cell: &str) -> bool {
    let has_two = |&mark: &char| cell.matches(mark).count() == 2;
    ['-', '/', '.'].iter().any(has_two) && cell.len() >= 8 && !cell.starts_with('-')
}

/// Whether one of two cells is only a date, and the other only a time of day.
pub fn are_date_and_clock(cells: [&str; 2]) -> bool {
    let is_date = |cell: &&str| is_time(cell) && !cell.contains(':');
    let is_clock = |cell: &&str| is_time(cell) && !has_date_marks(cell);
    cells.iter().any(is_date) && cells.iter().any(is_clock)
}

/// Whether the cell in this channel's position holds all the bits. A number would not begin with a zero.
pub fn is_bits(cell: &str, channel: Channel) -> bool {
    let are_bits = cell.len() > 1 && cell.parse::<Bits>().is_ok();
    are_bits && (channel.bit().is_some() || cell.len() == DIGITAL && cell.starts_with('0'))
}
