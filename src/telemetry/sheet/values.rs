//! Reads the values of a row. One rule holds for all: a bad or missing value is left out and named.

use itertools::Itertools;

use super::cells::{self, DecimalMarks, boolean, decimal, is_missing};
use super::columns::{Column, Matcher};
use super::format::SheetFormat;
use super::position::Coordinate;
use super::time::Times;
use super::{LeftOut, Remark, RowError, RowPosition, SensorRow};
use crate::aprs::telemetry::Bits;
use crate::format::excerpt;

const AMBIGUOUS: &str = "may have a decimal mark or a thousands separator \
    (write numbers with one mark and no separators)";

/// Reads one row. It borrows what the sheet keeps from row to row.
pub struct RowReader<'a> {
    pub matcher: &'a Matcher<'a>,
    pub format: &'a mut SheetFormat,
    pub marks: &'a mut DecimalMarks,
    pub times: &'a mut Times,
    pub remarks: &'a mut Vec<Remark>,
    pub row: SensorRow,
}

impl RowReader<'_> {
    /// The values in these cells.
    pub fn read(mut self, cells: &[String]) -> Result<SensorRow, RowError> {
        let extra_place = self.format.columns.len() + 1;
        if cells::width(cells) >= extra_place {
            return Err(if self.format.headings.is_empty() {
                RowError::Surplus(extra_place)
            } else {
                RowError::NoColumn(extra_place)
            });
        }
        self.drop_false_bits(cells);
        let cells = self.trusted(cells);
        self.read_time(&cells);
        self.read_position(&cells);
        for (place, cell) in cells.iter().enumerate() {
            self.read_value(place, cell);
        }
        if self.row.lacks_bits {
            self.row.bits = None;
        }
        Ok(self.row)
    }

    fn leave_out(&mut self, place: usize, cause: String) {
        let left_out = LeftOut::new(self.format.name_of(place), cause);
        self.row.left_out.push(left_out);
    }

    /// Names a missing value, unless it has been named as a bad one or the row is short.
    fn note_missing(&mut self, place: usize) {
        if self.row.left_out.is_empty() {
            self.remarks
                .push(Remark::Missing(self.format.name_of(place)));
        }
    }

    /// Skips from now on each column that was taken for a bit only because it began with 0 or 1.
    fn drop_false_bits(&mut self, cells: &[String]) {
        let columns = self.format.columns.iter_mut().zip(&self.format.headings);
        for ((column, heading), cell) in columns.zip(cells) {
            let is_bit = matches!(*column, Column::Channel(channel) if channel.bit().is_some());
            if is_bit
                && boolean(cell).is_none()
                && decimal(cell).is_some()
                && self.matcher.is_guess(heading)
            {
                *column = Column::Skipped;
                self.remarks.push(Remark::NotABit(heading.text.clone()));
            }
        }
    }

    /// The cells of a whole row, with those made empty that cannot be trusted.
    fn trusted(&mut self, cells: &[String]) -> Vec<String> {
        let mut trusted = cells[..cells.len().min(self.format.columns.len())].to_vec();
        let width = self.format.width;
        if let Some(last) = trusted.last_mut().filter(|_| cells.len() < width) {
            let cell = excerpt(std::mem::take(last).as_bytes());
            let place = cells.len() - 1;
            if !is_missing(&cell) && self.format.columns[place] != Column::Skipped {
                let count = cells.len();
                let cause =
                    format!("the row has only {count} of {width} cells, and {cell:?} may be cut");
                self.leave_out(place, cause);
            }
        }
        trusted.resize(trusted.len().max(width), String::new());
        let is_number =
            |column: &Column| matches!(column, Column::Channel(_) | Column::Position(_));
        let columns = self.format.columns.iter().take(trusted.len());
        let numbers = columns.positions(is_number).collect_vec();
        for &place in &numbers {
            self.marks.learn(&trusted[place]);
        }
        for place in numbers {
            if self
                .marks
                .is_doubtful(&trusted[place], self.format.delimiter)
            {
                let cell = std::mem::take(&mut trusted[place]);
                self.leave_out(place, format!("{cell:?} {AMBIGUOUS}"));
            }
        }
        trusted
    }

    fn read_time(&mut self, cells: &[String]) {
        let pairs = cells.iter().zip(&self.format.columns);
        let times = pairs.filter(|(cell, column)| **column == Column::Time && !is_missing(cell));
        let times = times.map(|(cell, _)| cell).collect_vec();
        if let Some(first) = times.first() {
            // Join a date column and a time column, but do not join two numbers.
            let text = if decimal(first).is_some() {
                first.to_string()
            } else {
                times.iter().join(" ")
            };
            self.row.time = self.times.read(&text, self.remarks);
        }
    }

    fn read_position(&mut self, cells: &[String]) {
        let Some(columns) = &mut self.format.position else {
            return;
        };
        let [place, _] = columns.places();
        let (position, metres) = (columns.read(cells), columns.read_altitude(cells));
        let motion = columns.read_motion(cells);
        let altitude = Column::Position(Coordinate::Altitude);
        let altitude_place = self
            .format
            .columns
            .iter()
            .position(|&column| column == altitude);
        let position = match position {
            Ok(Some(position)) => position,
            Ok(None) => return self.note_missing(place),
            Err(cause) => return self.leave_out(place, cause),
        };
        self.row.position = Some(RowPosition {
            position,
            metres: metres.clone().ok().flatten(),
            motion: motion.clone().ok().flatten(),
        });
        self.row.left_out.extend(
            motion
                .err()
                .map(|cause| LeftOut::new("the course and speed", cause)),
        );
        match (metres, altitude_place) {
            (Err(cause), _) => self.row.left_out.push(LeftOut::new("the altitude", cause)),
            (Ok(None), Some(place)) => self.note_missing(place),
            (Ok(_), _) => {}
        }
    }

    fn read_value(&mut self, place: usize, cell: &str) {
        let column = self.format.columns[place];
        let is_bit = matches!(column, Column::Channel(channel) if channel.bit().is_some());
        self.row.has_bit_cells |= (is_bit || column == Column::Bits) && !is_missing(cell);
        let wanted = match column {
            Column::Time | Column::Position(_) | Column::Skipped => return,
            Column::Sequence => {
                self.row.sequence = cell.parse().ok();
                self.row.sequence.is_none().then_some("a sequence number")
            }
            Column::Bits => {
                let is_whole = |bits: &Bits| self.matcher.are_all_bits(bits.count);
                self.row.bits = cell.parse().ok().filter(is_whole);
                self.row.lacks_bits |= self.row.bits.is_none();
                self.row
                    .bits
                    .is_none()
                    .then_some("a digit 0 or 1 for each bit")
            }
            Column::Channel(channel) => match (channel.bit(), boolean(cell)) {
                (Some(bit), Some(is_active)) => {
                    let state = is_active == self.matcher.meaning.definitions.active_state(bit);
                    self.row.bits = Some(self.row.bits.unwrap_or_default().with(bit, state));
                    None
                }
                (Some(_), None) => {
                    self.row.lacks_bits = true;
                    Some("0 or 1, and a report has all its bits or none")
                }
                (None, _) => {
                    self.row.analog[channel.0] = decimal(cell);
                    decimal(cell).is_none().then_some("a number")
                }
            },
        };
        match wanted {
            None => {}
            Some(_) if is_missing(cell) => self.note_missing(place),
            Some(wanted) => {
                let cause = format!("{:?} is not {wanted}", excerpt(cell.as_bytes()));
                self.leave_out(place, cause);
            }
        }
    }
}
