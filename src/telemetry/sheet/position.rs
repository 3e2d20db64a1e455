//! The columns that hold a row's position.

use super::cells::{decimal, is_missing};
use super::heading::Heading;
use super::row::RowPosition;
use super::unit::Unit;
use super::{Remark, SheetError};
use crate::aprs::Position;
use crate::format::excerpt;

/// The altitudes that an APRS report can hold, in metres.
const ALTITUDES: std::ops::RangeInclusive<f64> = -30_000.0..=304_000.0;
/// Words that a heading may have beside the name of its coordinate.
const EXTRA_WORDS: [&str; 9] = [
    "gps", "gnss", "pos", "position", "deg", "degrees", "dd", "msl", "asl",
];

/// One part of a position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Coordinate {
    Latitude,
    Longitude,
    Altitude,
}

impl Coordinate {
    /// The coordinate that a heading names.
    pub fn named(heading: &Heading) -> Option<Self> {
        let mut words = heading.words();
        words.retain(|word| !EXTRA_WORDS.contains(&word.as_str()));
        match words.concat().as_str() {
            "lat" | "latitude" => Some(Self::Latitude),
            "lon" | "lng" | "long" | "longitude" => Some(Self::Longitude),
            "alt" | "altitude" | "elevation" | "ele" | "height" => Some(Self::Altitude),
            _ => None,
        }
    }

    /// Its name in `--columns` and in messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Latitude => "latitude",
            Self::Longitude => "longitude",
            Self::Altitude => "altitude",
        }
    }
}

/// The places of a position's columns.
pub struct PositionColumns {
    pub latitude: usize,
    pub longitude: usize,
    /// The altitude's place, and the length of its unit in metres.
    pub altitude: Option<(usize, f64)>,
}

impl PositionColumns {
    /// The length of an altitude column's unit in metres. `channel_unit` is that of the channel that it also goes to.
    pub fn metres_of(
        heading: Option<&Heading>,
        channel_unit: &str,
        remarks: &mut Vec<Remark>,
    ) -> f64 {
        let unit = heading
            .and_then(Heading::known_unit)
            .or(Unit::named(channel_unit));
        unit.and_then(Unit::metres).unwrap_or_else(|| {
            remarks.push(Remark::AltitudeUnit);
            1.0
        })
    }

    /// Reads a row's position. Returns `None` if the receiver had no fix, which many write as 0, 0.
    pub fn read(&self, cells: &[String]) -> Result<Option<RowPosition>, SheetError> {
        let cell = |place: usize| {
            cells
                .get(place)
                .filter(|cell| !cell.is_empty() && !is_missing(cell))
        };
        let (Some(latitude), Some(longitude)) = (cell(self.latitude), cell(self.longitude)) else {
            return Ok(None);
        };
        let bad = |coordinate: Coordinate, cell: &str, wanted| SheetError::Cell {
            column: coordinate.name(),
            text: excerpt(cell.as_bytes()),
            wanted,
        };
        let position = Position {
            latitude: degrees(latitude, ['N', 'S'], 90.0).ok_or_else(|| {
                bad(
                    Coordinate::Latitude,
                    latitude,
                    "in decimal degrees from -90 to 90",
                )
            })?,
            longitude: degrees(longitude, ['E', 'W'], 180.0).ok_or_else(|| {
                bad(
                    Coordinate::Longitude,
                    longitude,
                    "in decimal degrees from -180 to 180",
                )
            })?,
        };
        let mut metres = None;
        if let Some((place, unit)) = self.altitude
            && let Some(altitude) = cell(place)
        {
            let value = decimal(altitude).map(|value| value * unit);
            let value = value.filter(|value| ALTITUDES.contains(value));
            metres =
                Some(value.ok_or_else(|| {
                    bad(Coordinate::Altitude, altitude, "a height of up to 304 km")
                })?);
        }
        let has_fix = position.latitude != 0.0 || position.longitude != 0.0;
        Ok(has_fix.then_some(RowPosition { position, metres }))
    }
}

/// Parses decimal degrees, with a sign or with the letter of a hemisphere before or after them.
fn degrees(cell: &str, [plus, minus]: [char; 2], limit: f64) -> Option<f64> {
    let cell = cell.to_uppercase();
    let number = decimal(cell.trim_matches([plus, minus, '°', ' ']))?;
    let has_letter = |letter| cell.starts_with(letter) || cell.ends_with(letter);
    let degrees = if has_letter(minus) {
        -number.abs()
    } else {
        number
    };
    (degrees.abs() <= limit).then_some(degrees)
}
