//! The columns of a sheet, as they are chosen at its first row of values.

use itertools::Itertools;

use super::angle::Axis;
use super::cells;
use super::columns::{Column, Matcher};
use super::heading::Heading;
use super::position::{AxisColumns, Coordinate, MotionColumns, Notation, PositionColumns};
use super::position::{names_direction, names_nmea};
use super::unit::Unit;
use super::{Remark, SheetError};

/// What each column holds.
pub struct SheetFormat {
    pub delimiter: char,
    /// Empty if there is no header.
    pub headings: Vec<Heading>,
    pub columns: Vec<Column>,
    /// How many cells a whole row has.
    pub width: usize,
    pub position: Option<PositionColumns>,
}

impl SheetFormat {
    /// Chooses the columns by their headings, and by what the first rows hold.
    pub fn choose(
        matcher: &Matcher,
        delimiter: char,
        headings: Vec<Heading>,
        rows: &[&[String]],
        remarks: &mut Vec<Remark>,
    ) -> Result<Self, SheetError> {
        let lengths = rows.iter().map(|row| row.len()).sorted().collect_vec();
        let usual = lengths.get(lengths.len() / 2).copied().unwrap_or_default();
        let mut width = if headings.is_empty() {
            usual.max(matcher.listed_columns())
        } else {
            headings.len()
        };
        let typical = cells::typical(rows, width);
        let columns = if headings.is_empty() {
            matcher.without_headings(&typical, remarks)?
        } else {
            matcher.by_headings(&headings, &typical, remarks)?
        };
        // A last column of notes is often left out of the rows that have none.
        let is_optional = |rest: &[Column]| rest.iter().all(|&column| column == Column::Skipped);
        if rows.len() > 1 && columns.get(usual..).is_some_and(is_optional) {
            width = width.min(usual);
        }
        Self::new(matcher, delimiter, headings, columns, width, remarks)
    }

    /// The format of columns that have been chosen.
    pub fn new(
        matcher: &Matcher,
        delimiter: char,
        headings: Vec<Heading>,
        columns: Vec<Column>,
        width: usize,
        remarks: &mut Vec<Remark>,
    ) -> Result<Self, SheetError> {
        let mut format = Self {
            delimiter,
            headings,
            columns,
            width,
            position: None,
        };
        format.position = format.position_columns(matcher, remarks)?;
        Ok(format)
    }

    /// The heading of a column, which is empty if it has none.
    pub fn heading(&self, place: usize) -> Heading {
        self.headings.get(place).cloned().unwrap_or_default()
    }

    /// What a message calls the value in a column.
    pub fn name_of(&self, place: usize) -> String {
        match self.columns[place] {
            Column::Position(Coordinate::Altitude) => "the altitude".to_owned(),
            Column::Position(Coordinate::Course | Coordinate::Speed) => {
                "the course and speed".to_owned()
            }
            Column::Position(_) => "the position".to_owned(),
            column @ Column::Channel(_) if !self.heading(place).is_called(&column.to_string()) => {
                let name = format!("{column} {}", self.heading(place).name);
                name.trim_end().to_owned()
            }
            column => column.to_string(),
        }
    }

    fn place_of(&self, coordinate: Coordinate) -> Option<usize> {
        let mut columns = self.columns.iter();
        columns.position(|&column| column == Column::Position(coordinate))
    }

    fn position_columns(
        &self,
        matcher: &Matcher,
        remarks: &mut Vec<Remark>,
    ) -> Result<Option<PositionColumns>, SheetError> {
        let is_position = |column: &Column| matches!(column, Column::Position(_));
        if !self.columns.iter().any(is_position) {
            return Ok(None);
        }
        let axes = [
            self.axis_columns(Axis::LATITUDE, Coordinate::Latitude, Coordinate::NorthSouth)?,
            self.axis_columns(Axis::LONGITUDE, Coordinate::Longitude, Coordinate::EastWest)?,
        ];
        let is_unexplained = |&place: &usize| {
            let heading = self.heading(place);
            !is_position(&self.columns[place])
                && !names_direction(&heading)
                && !matcher.is_given(&heading)
        };
        let places = self.columns.iter().positions(is_position);
        let headings = places.map(|place| self.heading(place).text);
        let mut texts = headings.chain(matcher.given.iter().cloned());
        Ok(Some(PositionColumns {
            axes,
            altitude: self.altitude_column(matcher, remarks),
            motion: self.motion_columns(remarks),
            unexplained: (0..self.columns.len()).filter(is_unexplained).collect(),
            notation: if texts.any(|text| names_nmea(&text)) {
                Notation::NamedNmea
            } else {
                Notation::Unknown
            },
        }))
    }

    fn axis_columns(
        &self,
        axis: Axis,
        angle: Coordinate,
        hemisphere: Coordinate,
    ) -> Result<AxisColumns, SheetError> {
        let place = self.place_of(angle).ok_or(SheetError::HalfPosition)?;
        let heading = self.heading(place);
        if heading.known_unit().is_some_and(Unit::is_radian) {
            return Err(SheetError::Unit {
                heading: heading.text,
                unit: heading.unit,
                channel: format!("the {}", angle.name()),
                wanted: "degrees".to_owned(),
            });
        }
        let hemisphere_place = self.place_of(hemisphere);
        Ok(AxisColumns::new(
            axis,
            place,
            hemisphere_place,
            &heading.text,
        ))
    }

    /// The place of a coordinate, which may also go to a channel.
    fn place_or_channel_of(&self, coordinate: Coordinate) -> Option<usize> {
        let is_its_channel = |(heading, column): (&Heading, &Column)| {
            Coordinate::named(heading) == Some(coordinate) && matches!(column, Column::Channel(_))
        };
        let mut pairs = self.headings.iter().zip(&self.columns);
        self.place_of(coordinate)
            .or_else(|| pairs.position(is_its_channel))
    }

    fn motion_columns(&self, remarks: &mut Vec<Remark>) -> Option<MotionColumns> {
        let both = [Coordinate::Course, Coordinate::Speed];
        let places = both.map(|coordinate| self.place_or_channel_of(coordinate));
        if let [Some(course), Some(speed)] = places
            && let Some(knots) = self.heading(speed).known_unit().and_then(Unit::knots)
            && !self
                .heading(course)
                .known_unit()
                .is_some_and(Unit::is_radian)
        {
            return Some(MotionColumns {
                course,
                speed,
                knots,
            });
        }
        let is_asked_for = both
            .into_iter()
            .any(|coordinate| self.place_of(coordinate).is_some());
        if is_asked_for || places.iter().all(Option::is_some) {
            remarks.push(Remark::NoMotion);
        }
        None
    }

    /// The altitude's place, and the length of its unit in metres.
    fn altitude_column(
        &self,
        matcher: &Matcher,
        remarks: &mut Vec<Remark>,
    ) -> Option<(usize, f64)> {
        let place = self.place_or_channel_of(Coordinate::Altitude)?;
        let channel_unit = match self.columns[place] {
            Column::Channel(channel) => Unit::named(&matcher.meaning.quantities(channel)[0].unit),
            _ => None,
        };
        let unit = self.heading(place).known_unit().or(channel_unit);
        let metres = unit.and_then(Unit::metres).unwrap_or_else(|| {
            remarks.push(Remark::AltitudeUnit);
            1.0
        });
        Some((place, metres))
    }
}
