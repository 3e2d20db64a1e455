//! Rows of sensor values, in CSV as loggers and spreadsheets write it.

mod cells;
mod columns;
mod heading;
mod messages;
mod position;
mod preamble;
mod row;
mod time;
mod unit;

use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};

use itertools::Itertools;

use super::Meaning;
use super::reading::Quantity;
use crate::aprs::telemetry::{ANALOG, Bits, Channel};
use crate::format::excerpt;
use crate::logs::Calendar;
use cells::{DecimalMarks, boolean, decimal, is_missing};
use columns::{Column, Matcher};
use heading::Heading;
pub use messages::{Remark, SheetError};
use position::{Coordinate, PositionColumns};
use preamble::Preamble;
pub use row::{RowPosition, SensorRow};
use time::Times;

/// The sheet's delimiter and columns, which are decided at the first row of values.
struct SheetFormat {
    delimiter: char,
    /// Empty if there is no header.
    headings: Vec<Heading>,
    columns: Vec<Column>,
    position: Option<PositionColumns>,
}

/// Reads a sheet line by line.
pub struct Sheet<'a> {
    matcher: Matcher<'a>,
    preamble: Preamble,
    format: Option<SheetFormat>,
    marks: DecimalMarks,
    times: Times,
    remarks: Vec<Remark>,
    said: HashSet<Discriminant<Remark>>,
}

impl<'a> Sheet<'a> {
    /// Makes a reader. Unnamed columns are `analog` values, then bits. `given` is the user's list of the columns.
    pub fn new(
        meaning: Meaning<'a>,
        analog: usize,
        given: Vec<String>,
        calendar: Calendar,
    ) -> Self {
        Self {
            matcher: Matcher {
                meaning,
                analog,
                given,
                reads_positions: false,
                not_bits: Vec::new(),
            },
            preamble: Preamble::default(),
            format: None,
            marks: DecimalMarks::default(),
            times: Times::new(calendar),
            remarks: Vec::new(),
            said: HashSet::new(),
        }
    }

    /// Makes it read each row's position too.
    pub fn with_positions(mut self) -> Self {
        self.matcher.reads_positions = true;
        self
    }

    /// Takes over what an earlier reading of the same sheet has found out about its columns.
    pub fn learn_from(&mut self, earlier: Self) {
        self.matcher.not_bits = earlier.matcher.not_bits;
    }

    /// Whether an argument is a value, and not a file's name.
    pub fn is_value(text: &str) -> bool {
        text.is_empty() || text != "-" && !cells::is_text(text) && !text.contains('/')
    }

    /// Reads one line. Returns `None` for a header, a title, a comment or an empty row.
    pub fn read_line(&mut self, line: &str) -> Result<Option<SensorRow>, SheetError> {
        let mut format = match self.format.take() {
            Some(format) => format,
            None => match self.preamble.take(line, &self.matcher, &mut self.remarks) {
                Some((delimiter, headings)) => self.choose_columns(delimiter, headings, line)?,
                None => return Ok(None),
            },
        };
        let cells = cells::split(line, format.delimiter);
        let is_header_again = cells::width(&cells) > 0
            && cells
                .iter()
                .zip(&format.headings)
                .all(|(cell, heading)| *cell == heading.text);
        let row = if cells::width(&cells) == 0
            || preamble::is_comment(&cells)
            || is_header_again && !format.headings.is_empty()
        {
            Ok(None)
        } else {
            self.drop_false_bits(&cells, &mut format);
            self.read_cells(&cells, &format).map(Some)
        };
        self.format = Some(format);
        row
    }

    /// Reads a row from separate values, as on a command line.
    pub fn read_values(&mut self, cells: &[String]) -> Result<SensorRow, SheetError> {
        let columns = self.matcher.in_order(cells, &mut self.remarks)?;
        let format = SheetFormat {
            delimiter: ' ',
            headings: Vec::new(),
            position: self.position_columns(&[], &columns)?,
            columns,
        };
        self.read_cells(cells, &format)
    }

    /// Returns the new remarks, except for kinds that were already reported.
    pub fn take_remarks(&mut self) -> Vec<Remark> {
        let mut remarks = std::mem::take(&mut self.remarks);
        remarks.retain(|remark| self.said.insert(discriminant(remark)));
        remarks
    }

    /// The analog channel that has this name, such as `A2`, or whose column has this heading.
    pub fn analog_channel(&self, name: &str) -> Option<Channel> {
        let mut pairs = self
            .format
            .iter()
            .flat_map(|format| format.headings.iter().zip(&format.columns));
        let by_heading = pairs.find_map(|(heading, column)| match *column {
            Column::Channel(channel) if heading.is_called(name) => Some(channel),
            _ => None,
        });
        let channel = by_heading.or_else(|| Channel::try_from(name.to_owned()).ok());
        channel.filter(|channel| channel.bit().is_none())
    }

    /// The names that `analog_channel` knows: the headings, or A1 to A5 for channels that have none.
    pub fn analog_names(&self) -> Vec<String> {
        let labels = self.labels();
        let name = |channel: Channel| match labels.iter().find(|label| label.channel == channel) {
            Some(label) if !label.name.is_empty() => label.name.to_string(),
            _ => channel.name().to_owned(),
        };
        Channel::all().take(ANALOG).map(name).collect()
    }

    /// The names and units that the header gives the channels.
    pub fn labels(&self) -> Vec<Quantity<'static>> {
        let pairs = self
            .format
            .iter()
            .flat_map(|format| format.headings.iter().zip(&format.columns));
        let label = |(heading, column): (&Heading, &Column)| match *column {
            Column::Channel(channel) => Some(Quantity {
                channel,
                name: heading.name.clone().into(),
                unit: heading.unit.clone().into(),
            }),
            _ => None,
        };
        pairs.filter_map(label).collect()
    }

    fn choose_columns(
        &mut self,
        delimiter: char,
        mut headings: Vec<Heading>,
        line: &str,
    ) -> Result<SheetFormat, SheetError> {
        let first = cells::split(line, delimiter);
        let columns = if headings.is_empty() {
            self.matcher.in_order(&first, &mut self.remarks)?
        } else {
            headings.resize(headings.len().max(cells::width(&first)), Heading::default());
            self.matcher
                .by_headings(&headings, &first, &mut self.remarks)?
        };
        if let Some((heading, _)) = headings
            .iter()
            .zip(&columns)
            .find(|(_, column)| **column == Column::Time)
        {
            self.times.heading = heading.clone();
        }
        Ok(SheetFormat {
            delimiter,
            position: self.position_columns(&headings, &columns)?,
            headings,
            columns,
        })
    }

    fn position_columns(
        &mut self,
        headings: &[Heading],
        columns: &[Column],
    ) -> Result<Option<PositionColumns>, SheetError> {
        let place_of = |coordinate| {
            columns
                .iter()
                .position(|&column| column == Column::Position(coordinate))
        };
        let places = [
            Coordinate::Latitude,
            Coordinate::Longitude,
            Coordinate::Altitude,
        ]
        .map(place_of);
        let (latitude, longitude, altitude) = match places {
            [Some(latitude), Some(longitude), altitude] => (latitude, longitude, altitude),
            [None, None, None] => return Ok(None),
            _ => return Err(SheetError::HalfPosition),
        };
        let is_altitude_channel = |(heading, column): (&Heading, &Column)| {
            Coordinate::named(heading) == Some(Coordinate::Altitude)
                && matches!(column, Column::Channel(_))
        };
        let altitude =
            altitude.or_else(|| headings.iter().zip(columns).position(is_altitude_channel));
        let with_unit = |place: usize| {
            let channel_unit = match columns[place] {
                Column::Channel(channel) => {
                    self.matcher.meaning.quantities(channel)[0].unit.clone()
                }
                _ => "".into(),
            };
            (
                place,
                PositionColumns::metres_of(headings.get(place), &channel_unit, &mut self.remarks),
            )
        };
        Ok(Some(PositionColumns {
            latitude,
            longitude,
            altitude: altitude.map(with_unit),
        }))
    }

    /// Skips from now on each column that was taken for a bit only because it began with 0 or 1.
    fn drop_false_bits(&mut self, cells: &[String], format: &mut SheetFormat) {
        let columns = format.columns.iter_mut().zip(&format.headings);
        for ((column, heading), cell) in columns.zip(cells) {
            let is_bit = matches!(*column, Column::Channel(channel) if channel.bit().is_some());
            if is_bit
                && boolean(cell).is_none()
                && decimal(cell).is_some()
                && self.matcher.is_guess(heading)
            {
                *column = Column::Skipped;
                self.matcher.not_bits.push(heading.text.clone());
                self.remarks.push(Remark::NotABit(heading.text.clone()));
            }
        }
    }

    fn read_cells(
        &mut self,
        cells: &[String],
        format: &SheetFormat,
    ) -> Result<SensorRow, SheetError> {
        let cells = &cells[..cells::width(cells)];
        if cells.len() > format.columns.len() {
            let place = format.columns.len() + 1;
            return Err(if format.headings.is_empty() {
                SheetError::Surplus(place)
            } else {
                SheetError::NoColumn(place)
            });
        }
        let pairs = cells
            .iter()
            .zip(format.columns.iter().copied())
            .filter(|(cell, _)| !cell.is_empty());
        let values = pairs
            .clone()
            .filter(|(_, column)| matches!(column, Column::Channel(_) | Column::Position(_)));
        if let Some(cell) = self
            .marks
            .doubtful(values.map(|(cell, _)| cell), format.delimiter)
        {
            return Err(SheetError::Ambiguous(cell.clone()));
        }
        let mut row = SensorRow::default();
        if let Some(columns) = &format.position {
            row.position = columns.read(cells)?;
        }
        let times: Vec<&String> = pairs
            .clone()
            .filter(|(cell, column)| *column == Column::Time && !is_missing(cell))
            .map(|(cell, _)| cell)
            .collect();
        if let Some(first) = times.first() {
            // Join a date column and a time column, but do not join two numbers.
            let text = if decimal(first).is_some() {
                first.to_string()
            } else {
                times.iter().join(" ")
            };
            row.time = self.times.read(&text, &mut self.remarks);
        }
        for (cell, column) in pairs {
            if !is_missing(cell) {
                self.read_cell(cell, column, &mut row)
                    .map_err(|cause| cause.in_row(&row))?;
            } else if column != Column::Skipped {
                self.remarks.push(Remark::Missing(cell.clone()));
            }
        }
        Ok(row)
    }

    fn read_cell(&self, cell: &str, column: Column, row: &mut SensorRow) -> Result<(), SheetError> {
        let bad = |column, wanted| SheetError::Cell {
            column,
            text: excerpt(cell.as_bytes()),
            wanted,
        };
        match column {
            Column::Sequence => {
                row.sequence = Some(cell.parse().map_err(|_| bad("seq", "a sequence number"))?)
            }
            Column::Bits => {
                let is_whole = |bits: &Bits| self.matcher.are_all_bits(bits.count);
                let bits = cell.parse().ok().filter(is_whole);
                row.bits = Some(bits.ok_or_else(|| bad("bits", "a digit 0 or 1 for each bit"))?);
            }
            Column::Channel(channel) => match channel.bit() {
                None => {
                    row.analog[channel.0] =
                        Some(decimal(cell).ok_or_else(|| bad(channel.name(), "a number"))?)
                }
                Some(bit) => {
                    let is_active = boolean(cell).ok_or_else(|| bad(channel.name(), "0 or 1"))?;
                    let state = is_active == self.matcher.meaning.definitions.active_state(bit);
                    row.bits = Some(row.bits.unwrap_or_default().with(bit, state));
                }
            },
            Column::Time | Column::Position(_) | Column::Skipped => {}
        }
        Ok(())
    }
}
