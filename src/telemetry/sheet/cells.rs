//! A line's cells, and the numbers in them.

use crate::aprs::telemetry::{Bits, Channel, DIGITAL, number};
use crate::util::text::is_listed;

/// The delimiters, in the order in which they are tried. With any of the first three, a comma is a decimal mark.
pub const DELIMITERS: [char; 5] = [';', '\t', '|', ',', ' '];
/// The delimiter for a sheet with a single column. No line contains it.
pub const NO_DELIMITER: char = '\n';
const MISSING: &str = "n/a na #n/a nan -nan null none nil ?";
/// What sensor libraries and loggers print when a reading fails.
const FAULTS: &str = "err error fail failed fault invalid timeout ovf overflow inf -inf";

fn unquoted(line: &str) -> String {
    line.trim_matches(' ').split('"').step_by(2).collect()
}

/// The likeliest delimiter that the line has outside its quotes.
pub fn delimiter_in(line: &str) -> Option<char> {
    let unquoted = unquoted(line);
    DELIMITERS
        .into_iter()
        .find(|&delimiter| unquoted.contains(delimiter))
}

/// How many cells of text the line would have with this delimiter.
pub fn text_cells_with(line: &str, delimiter: char) -> usize {
    let unquoted = unquoted(line);
    let cells = unquoted.split(delimiter);
    cells.filter(|cell| is_text(cell.trim())).count()
}

/// A record's cells, each on one line and without the spaces around it.
pub fn tidied<'a>(fields: impl Iterator<Item = &'a str>, delimiter: char) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for cell in fields.map(|field| field.trim().trim_matches('"').replace('\r', "")) {
        match cells.last_mut() {
            _ if delimiter == ' ' && cell.is_empty() => {}
            // A unit belongs to the heading before it.
            Some(heading) if delimiter == ' ' && cell.starts_with(['(', '[']) => *heading += &cell,
            _ => cells.push(cell),
        }
    }
    cells
}

/// For each column, a cell that shows what the column holds. It is empty if no row shows that.
pub fn typical(rows: &[&[String]], width: usize) -> Vec<String> {
    let of_column = |place: usize| {
        let cells = rows.iter().filter_map(|row| row.get(place));
        let (texts, values): (Vec<&String>, Vec<&String>) = cells
            .filter(|cell| !is_missing(cell) && !is_fault(cell))
            .partition(|cell| is_text(cell));
        if texts.len() > values.len() {
            return texts[0].clone();
        }
        // A column that begins with 0 or 1 is no bit if it has other numbers later.
        let is_more_than_a_bit = |cell: &&&String| boolean(cell).is_none() || cell.len() == DIGITAL;
        let cell = values.iter().find(is_more_than_a_bit).or(values.first());
        cell.map(|cell| cell.to_string()).unwrap_or_default()
    };
    (0..width).map(of_column).collect()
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

/// Whether a cell is empty, or one of the ways to say that there is no value.
pub fn is_missing(cell: &str) -> bool {
    cell.chars().all(|letter| "-\u{2014}".contains(letter))
        || is_listed(&cell.to_lowercase(), MISSING)
}

/// Whether a cell stands for a reading that failed, such as `ERR`, `*****` or `#DIV/0!`.
pub fn is_fault(cell: &str) -> bool {
    let is_spreadsheet_error = cell.starts_with('#') && cell.ends_with(['!', '?']);
    is_spreadsheet_error || cell.starts_with("**") || is_listed(&cell.to_lowercase(), FAULTS)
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

/// Whether a cell is plain text: not a number, a boolean, a time, or a marker for a missing or failed value.
pub fn is_text(cell: &str) -> bool {
    let is_time = cell.contains(':') && cell.bytes().filter(u8::is_ascii_digit).count() >= 3;
    decimal(cell).is_none()
        && !is_missing(cell)
        && !is_fault(cell)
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
    /// Notes the mark of a number that has no thousands separator for sure.
    pub fn learn(&mut self, cell: &str) {
        if decimal(cell).is_some() && !could_have_thousands(cell) {
            self.comma |= cell.contains(',');
            self.point |= cell.contains('.');
        }
    }

    /// Whether a number may have a thousands separator: `1.012` in a sheet with decimal commas, or `1,012` in one with
    /// decimal points or comma delimiters.
    pub fn is_doubtful(&self, cell: &str, delimiter: char) -> bool {
        if decimal(cell).is_none() || !could_have_thousands(cell) {
            false
        } else if cell.contains(',') {
            self.point || !self.comma && [',', NO_DELIMITER].contains(&delimiter)
        } else {
            self.comma
        }
    }
}

fn could_have_thousands(number: &str) -> bool {
    let parts = number.trim_start_matches('-').split_once(['.', ',']);
    parts.is_some_and(|(whole, fraction)| {
        fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0')
    })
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
