//! Rows of sensor values, in CSV as loggers and spreadsheets write it.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::Meaning;
use super::sample::{ANALOG, Bits, Channel, DIGITAL, MIM_ANALOG, MIM_DIGITAL, number};
use crate::format::{Stamp, excerpt};

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SensorError {
    #[error("{column}: {text:?} is not {wanted}")]
    Cell {
        column: &'static str,
        text: String,
        wanted: &'static str,
    },
    #[error("column {0} has no channel: there are five analog values, then the bits")]
    Surplus(usize),
    #[error(
        "{0:?} may have a decimal mark or a thousands separator: write numbers with one mark and no separators"
    )]
    Ambiguous(String),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct SensorRow {
    pub time: Option<Stamp>,
    pub sequence: Option<u32>,
    pub analog: [Option<f64>; ANALOG],
    pub bits: Option<Bits>,
}

impl SensorRow {
    /// Takes the values that a later row has, and keeps the others.
    pub fn update(&mut self, later: &Self) {
        self.analog
            .iter_mut()
            .zip(later.analog)
            .for_each(|(value, later)| *value = later.or(*value));
        self.bits = later.bits.or(self.bits);
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Column {
    Time,
    Sequence,
    Channel(Channel),
    Bits,
    Ignored,
}

pub struct SensorTable<'a> {
    meaning: Meaning<'a>,
    /// How many analog columns come before the bits where nothing names them.
    analog: usize,
    header: Option<Vec<String>>,
    /// Settled by the first row of values.
    layout: Option<(u8, Vec<Column>)>,
    /// Whether a point, and a comma, has been a decimal mark.
    marks: [bool; 2],
}

impl<'a> SensorTable<'a> {
    pub fn new(meaning: Meaning<'a>, analog: usize) -> Self {
        Self {
            meaning,
            analog,
            header: None,
            layout: None,
            marks: [false; 2],
        }
    }

    /// `None` for a header, a title, a comment or an empty row.
    pub fn read_line(&mut self, line: &str) -> Result<Option<SensorRow>, SensorError> {
        let delimiter = self
            .layout
            .as_ref()
            .map_or_else(|| likely_delimiter(line), |layout| layout.0);
        let cells = split(line, delimiter);
        // A spreadsheet's #N/A or #DIV/0! is no comment.
        let is_comment = cells.first().is_some_and(|first| {
            first.starts_with('#')
                && (first == "#" || *first != first.to_uppercase() || filled(&cells) == 1)
        });
        if cells.iter().all(String::is_empty) || is_comment || self.header.as_ref() == Some(&cells)
        {
            return Ok(None);
        }
        if self.layout.is_none() && !cells.iter().any(|cell| decimal(cell).is_some()) {
            // A title has one cell, and so does the header of a single column.
            if self
                .header
                .as_ref()
                .is_none_or(|header| filled(&cells) > filled(header) || filled(header) == 1)
            {
                self.header = Some(cells);
            }
            return Ok(None);
        }
        let columns = match self.layout.take() {
            Some((_, columns)) => columns,
            None => self.columns(&cells),
        };
        let row = self
            .check_marks(&cells, delimiter)
            .and_then(|()| self.read_cells(&cells, &columns));
        self.layout = Some((delimiter, columns));
        row.map(Some)
    }

    /// Refuses `1.012` among decimal commas, and `1,012` among decimal points or between commas.
    fn check_marks(&mut self, cells: &[String], delimiter: u8) -> Result<(), SensorError> {
        let numbers = cells.iter().filter(|cell| decimal(cell).is_some());
        let marked = numbers.filter_map(|cell| {
            let (whole, fraction) = cell.trim_start_matches('-').split_once(['.', ','])?;
            let could_be_thousands =
                fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
            Some((cell, usize::from(cell.contains(',')), could_be_thousands))
        });
        marked
            .clone()
            .for_each(|(_, mark, could_be_thousands)| self.marks[mark] |= !could_be_thousands);
        let is_doubtful = |mark: usize| {
            self.marks[1 - mark] || mark == 1 && delimiter == b',' && !self.marks[mark]
        };
        let doubtful = marked
            .into_iter()
            .find(|&(_, mark, could_be_thousands)| could_be_thousands && is_doubtful(mark));
        doubtful.map_or(Ok(()), |(cell, ..)| {
            Err(SensorError::Ambiguous(cell.clone()))
        })
    }

    /// Values given one by one, as on a command line.
    pub fn read_values(&self, cells: &[String]) -> Result<SensorRow, SensorError> {
        self.read_cells(cells, &self.columns(cells))
    }

    /// Columns that a header names take their channel. The others fill the free analog channels, then the bits.
    fn columns(&self, first: &[String]) -> Vec<Column> {
        let header = self
            .header
            .as_ref()
            .filter(|header| filled(header) > 1 || filled(first) == 1);
        let mut named: Vec<Option<Column>> = header
            .into_iter()
            .flatten()
            .map(|name| self.column_named(name))
            .collect();
        named.resize(named.len().max(first.len()) + ANALOG + DIGITAL, None);
        if named[0].is_none() && first[0].contains(':') {
            named[0] = Some(Column::Time);
        }
        let is_free = |channel: &Channel| {
            (channel.0 < self.analog || channel.bit().is_some())
                && !named.contains(&Some(Column::Channel(*channel)))
        };
        let mut free = Channel::all()
            .filter(is_free)
            .collect::<Vec<_>>()
            .into_iter();
        let column = |(place, named): (usize, &Option<Column>)| {
            let cell = first.get(place).map_or("", String::as_str);
            named.or_else(|| match free.next()? {
                channel
                    if channel.bit().is_some()
                        && header.is_some()
                        && cell.contains(char::is_alphabetic) =>
                {
                    Some(Column::Ignored)
                }
                Channel(ANALOG) if cell.len() != 1 => {
                    free.by_ref().for_each(drop);
                    Some(Column::Bits)
                }
                _ if cell.len() == DIGITAL
                    && cell.starts_with('0')
                    && cell.parse::<Bits>().is_ok() =>
                {
                    Some(Column::Bits)
                }
                channel => Some(Column::Channel(channel)),
            })
        };
        named.iter().enumerate().map_while(column).collect()
    }

    fn column_named(&self, name: &str) -> Option<Column> {
        let bare = name.split(['(', '[']).next().unwrap_or(name).trim();
        let is_named = |channel: &Channel| {
            let mut names = self
                .meaning
                .quantities(*channel)
                .into_iter()
                .map(|quantity| quantity.name)
                .chain([channel.name().into()]);
            !bare.is_empty()
                && names.any(|known| {
                    known.eq_ignore_ascii_case(bare) || known.eq_ignore_ascii_case(name)
                })
        };
        Channel::all()
            .find(is_named)
            .map(Column::Channel)
            .or(match bare.to_lowercase().as_str() {
                "time" | "timestamp" | "date" | "datetime" | "utc" => Some(Column::Time),
                "seq" | "sequence" => Some(Column::Sequence),
                "bits" => Some(Column::Bits),
                "source" | "call" | "comment" => Some(Column::Ignored),
                _ => None,
            })
    }

    fn read_cells(&self, cells: &[String], columns: &[Column]) -> Result<SensorRow, SensorError> {
        let mut row = SensorRow::default();
        for (place, cell) in cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| !cell.is_empty())
        {
            let bad = |column, wanted| SensorError::Cell {
                column,
                text: excerpt(cell.as_bytes()),
                wanted,
            };
            match *columns.get(place).ok_or(SensorError::Surplus(place + 1))? {
                Column::Time => row.time = read_time(cell),
                Column::Sequence => {
                    row.sequence = Some(cell.parse().map_err(|_| bad("seq", "a sequence number"))?)
                }
                Column::Bits => {
                    // A spreadsheet drops leading zeros, so fewer digits cannot be trusted.
                    let bits = cell.parse().ok().filter(|bits: &Bits| {
                        bits.count == DIGITAL
                            || (self.analog, bits.count) == (MIM_ANALOG, MIM_DIGITAL)
                    });
                    row.bits =
                        Some(bits.ok_or_else(|| bad("bits", "a digit 0 or 1 for each bit"))?);
                }
                Column::Channel(channel) => match (decimal(cell), channel.bit()) {
                    (Some(value), None) => row.analog[channel.0] = Some(value),
                    (Some(value @ (0.0 | 1.0)), Some(bit)) => {
                        let state = (value == 1.0) == self.meaning.definitions.active_state(bit);
                        row.bits = Some(row.bits.unwrap_or_default().with(bit, state));
                    }
                    (_, None) => return Err(bad(channel.name(), "a number")),
                    (_, Some(_)) => return Err(bad(channel.name(), "0 or 1")),
                },
                Column::Ignored => {}
            }
        }
        Ok(row)
    }
}

fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

/// Semicolons and tabs come first, because beside them a comma is a decimal point.
fn likely_delimiter(line: &str) -> u8 {
    b";\t|, "
        .iter()
        .copied()
        .find(|&delimiter| line.trim().contains(char::from(delimiter)))
        .unwrap_or(b',')
}

fn split(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(line.len() + 1)
        .from_reader(line.as_bytes());
    let record = reader
        .records()
        .next()
        .and_then(Result::ok)
        .unwrap_or_default();
    let cells = record
        .iter()
        .map(|cell| cell.trim().trim_matches('"').to_owned());
    cells
        .filter(|cell| delimiter != b' ' || !cell.is_empty())
        .collect()
}

/// A number, with a decimal point or comma.
fn decimal(cell: &str) -> Option<f64> {
    number(&cell.replacen(',', ".", 1).replacen('\u{2212}', "-", 1))
}

/// ISO 8601, Unix seconds, or seconds from the start. Other dates are ambiguous, and the row goes without.
fn read_time(cell: &str) -> Option<Stamp> {
    match decimal(cell) {
        Some(seconds) if seconds >= 1e9 => {
            Timestamp::from_millisecond((seconds * 1e3).round() as i64)
                .ok()
                .map(Stamp::Utc)
        }
        Some(seconds) => Stamp::from_seconds(seconds),
        None => Stamp::read_in(cell, &TimeZone::UTC).ok(),
    }
}
