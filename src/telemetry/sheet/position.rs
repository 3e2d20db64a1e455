//! The columns that hold a row's position.

use itertools::Itertools;

use super::angle::{Angle, Axis};
use super::cells::{decimal, is_missing};
use super::heading::{Heading, words};
use super::row::RowPosition;
use crate::aprs::{Motion, Position};
use crate::format::excerpt;
use crate::util::text::is_listed;

/// The speeds that an APRS report can hold, in knots.
const SPEEDS: std::ops::RangeInclusive<f64> = 0.0..=950.0;
/// Words that a heading may have beside the name of its coordinate.
const EXTRA_WORDS: &str = "gps gnss pos position deg degrees dd msl asl";
const NMEA_WORDS: &str = "nmea ddmm dddmm";
const LATITUDE_WORDS: &str = "lat latitude";
const LONGITUDE_WORDS: &str = "lon lng long longitude";
const HEMISPHERE_WORDS: &str = "dir direction hem hemi hemisphere ref";
/// A column with one of these words may hold the letters N, E, S and W without being part of the position.
const DIRECTION_WORDS: &str = "wind course heading bearing track compass";

/// One part of a position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Coordinate {
    Latitude,
    Longitude,
    Altitude,
    Course,
    Speed,
    /// The letter N or S.
    NorthSouth,
    /// The letter E or W.
    EastWest,
}

impl Coordinate {
    /// The coordinate that a heading names.
    pub fn named(heading: &Heading) -> Option<Self> {
        let mut own = words(heading.text.split(['(', '[']).next().unwrap_or_default());
        own.retain(|word| !is_listed(word, EXTRA_WORDS));
        let has = |list| own.iter().any(|word| is_listed(word, list));
        let is_coordinate =
            |word: &&String| is_listed(word, LATITUDE_WORDS) || is_listed(word, LONGITUDE_WORDS);
        let rest = own.iter().filter(|word| !is_coordinate(word)).join("");
        let is_hemisphere = is_listed(&rest, HEMISPHERE_WORDS);
        if is_listed(&rest, "ns northsouth") || is_hemisphere && has(LATITUDE_WORDS) {
            return Some(Self::NorthSouth);
        }
        if is_listed(&rest, "ew eastwest") || is_hemisphere && has(LONGITUDE_WORDS) {
            return Some(Self::EastWest);
        }
        let is_extra = |word: &String| {
            let hemisphere = Axis::LATITUDE
                .sign_of(word)
                .or(Axis::LONGITUDE.sign_of(word));
            is_listed(word, EXTRA_WORDS) || is_listed(word, NMEA_WORDS) || hemisphere.is_some()
        };
        let name = heading
            .words()
            .into_iter()
            .filter(|word| !is_extra(word))
            .join("");
        let names = [
            (LATITUDE_WORDS, Self::Latitude),
            (LONGITUDE_WORDS, Self::Longitude),
            ("alt altitude elevation ele height", Self::Altitude),
            ("course cog track groundtrack", Self::Course),
            ("speed sog groundspeed", Self::Speed),
        ];
        let found = names.into_iter().find(|(list, _)| is_listed(&name, list));
        found.map(|(_, coordinate)| coordinate)
    }

    /// Its name in `--columns` and in messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Latitude => "latitude",
            Self::Longitude => "longitude",
            Self::Altitude => "altitude",
            Self::Course => "course",
            Self::Speed => "speed",
            Self::NorthSouth => Axis::LATITUDE.letters,
            Self::EastWest => Axis::LONGITUDE.letters,
        }
    }
}

/// Whether a heading or an entry of `--columns` says that a position is in NMEA's form.
pub fn names_nmea(text: &str) -> bool {
    words(text).iter().any(|word| is_listed(word, NMEA_WORDS))
}

/// Whether a heading names a direction that is not a hemisphere.
pub fn names_direction(heading: &Heading) -> bool {
    let is_direction = |word: &String| DIRECTION_WORDS.split(' ').any(|own| word.starts_with(own));
    heading.words().iter().any(is_direction)
}

/// How a sheet writes bare numbers of latitude and longitude.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Notation {
    /// No row has shown it yet.
    Unknown,
    Decimal,
    /// ddmm.mmm, because a row has shown that.
    SeenNmea,
    /// ddmm.mmm, because the user says so.
    NamedNmea,
}

/// The columns of the latitude or of the longitude.
pub struct AxisColumns {
    axis: Axis,
    place: usize,
    hemisphere_place: Option<usize>,
    /// Whether the heading counts towards the south or the west, as `Longitude (°W)` does.
    has_negative_heading: bool,
}

impl AxisColumns {
    pub fn new(axis: Axis, place: usize, hemisphere_place: Option<usize>, heading: &str) -> Self {
        let signs = words(heading)
            .into_iter()
            .filter_map(|word| axis.sign_of(&word));
        Self {
            axis,
            place,
            hemisphere_place,
            has_negative_heading: signs.collect_vec() == [-1.0],
        }
    }

    /// The angle's sign. `others` are the row's cells that could be a hemisphere, but were not known as one.
    fn sign(&self, angle: Angle, cells: &[String], others: &[&String]) -> Result<f64, String> {
        let cell = &cells[self.place];
        let mut signs = Vec::from_iter(angle.hemisphere);
        if let Some(place) = self.hemisphere_place {
            let sign = cells
                .get(place)
                .and_then(|letter| self.axis.sign_of(letter));
            signs.push(sign.ok_or(format!("the hemisphere of {cell:?} is missing"))?);
        }
        if self.has_negative_heading && signs.is_empty() {
            if angle.has_minus {
                return Err(format!(
                    "{cell:?} has a sign, and its heading has a hemisphere"
                ));
            }
            signs.push(-1.0);
        }
        if angle.has_minus {
            signs.push(-1.0);
        }
        let is_negative = |other: &&&String| self.axis.sign_of(other) == Some(-1.0);
        match (
            signs.iter().all_equal_value(),
            others.iter().find(is_negative),
        ) {
            (Ok(&sign), _) => Ok(sign),
            _ if !signs.is_empty() => Err(format!("{cell:?} is given for both hemispheres")),
            (_, None) => Ok(1.0),
            (_, Some(letter)) => Err(format!(
                "the cell {letter:?} may be the hemisphere of {cell:?} (if it is, give --columns HEADING={}; if not, \
                 --columns HEADING=-)",
                self.axis.letters
            )),
        }
    }
}

/// Reads the positions of a sheet.
pub struct PositionColumns {
    /// The latitude, and then the longitude.
    pub axes: [AxisColumns; 2],
    /// The altitude's place, and the length of its unit in metres.
    pub altitude: Option<(usize, f64)>,
    pub motion: Option<MotionColumns>,
    /// The places of the columns that could hold a hemisphere for all that we know.
    pub unexplained: Vec<usize>,
    pub notation: Notation,
}

/// The places of the course and the speed.
#[derive(Clone, Copy)]
pub struct MotionColumns {
    pub course: usize,
    pub speed: usize,
    /// The speed's unit, in knots.
    pub knots: f64,
}

impl PositionColumns {
    /// The places of the latitude and the longitude.
    pub fn places(&self) -> [usize; 2] {
        self.axes.each_ref().map(|axis| axis.place)
    }

    /// Reads a row's position, or says why it cannot be used. Returns `None` if the receiver had no fix.
    pub fn read(&mut self, cells: &[String]) -> Result<Option<Position>, String> {
        let cell_at = |place: usize| cells.get(place).filter(|cell| !is_missing(cell));
        let [Some(first), Some(second)] = self.places().map(cell_at) else {
            return Ok(None);
        };
        let written = format!(
            "{:?}, {:?}",
            excerpt(first.as_bytes()),
            excerpt(second.as_bytes())
        );
        let not_a_position = || format!("{written} is not a latitude and a longitude");
        let angles = [
            Angle::read(first, Axis::LATITUDE).ok_or_else(not_a_position)?,
            Angle::read(second, Axis::LONGITUDE).ok_or_else(not_a_position)?,
        ];
        // With no fix, GPS libraries print one number twice, such as 0, 999 or 1000.
        let [latitude, longitude] = angles.map(|angle| angle.size);
        if latitude == longitude && (latitude == 0.0 || latitude > Axis::LATITUDE.limit) {
            return Ok(None);
        }
        let notation = self.notation_of(angles).ok_or(format!(
            "{written} could be decimal degrees or NMEA's ddmm.mmm (for NMEA, give --columns \
             HEADING=lat-nmea)"
        ))?;
        let others = self
            .unexplained
            .iter()
            .filter_map(|&place| cells.get(place));
        let others = others.collect_vec();
        let degrees = |index: usize| {
            let (columns, angle) = (&self.axes[index], angles[index]);
            let size = match notation {
                Notation::SeenNmea | Notation::NamedNmea if angle.is_bare() => angle.as_nmea(),
                _ => Some(angle.size),
            };
            let size = size.filter(|&size| size <= columns.axis.limit);
            Ok::<_, String>(size.ok_or_else(not_a_position)? * columns.sign(angle, cells, &others)?)
        };
        let position = Position {
            latitude: degrees(0)?,
            longitude: degrees(1)?,
        };
        self.notation = notation;
        Ok(Some(position))
    }

    /// The notation of a pair of angles. It is `None` if they could be read in two ways.
    fn notation_of(&self, angles: [Angle; 2]) -> Option<Notation> {
        let is_any_nmea = angles.iter().any(Angle::looks_like_nmea);
        // Near the equator and near Greenwich, one of NMEA's numbers has fewer digits. It must still be too large for
        // degrees, even for a longitude that counts to 360.
        let is_not_degrees = |angle: &Angle| angle.looks_like_nmea() || angle.size > 360.0;
        // Whole numbers could also be hundredths of a degree.
        let has_fraction = angles.iter().any(|angle| angle.has_fraction);
        match self.notation {
            Notation::NamedNmea => Some(Notation::NamedNmea),
            Notation::SeenNmea => is_any_nmea.then_some(Notation::SeenNmea),
            Notation::Decimal | Notation::Unknown if !is_any_nmea => Some(Notation::Decimal),
            Notation::Unknown if angles.iter().all(is_not_degrees) && has_fraction => {
                Some(Notation::SeenNmea)
            }
            Notation::Decimal | Notation::Unknown => None,
        }
    }

    /// Reads a row's course and speed, or says why they cannot be used. A report has both or neither.
    pub fn read_motion(&self, cells: &[String]) -> Result<Option<Motion>, String> {
        let Some(columns) = self.motion else {
            return Ok(None);
        };
        let [Some(course), Some(speed)] = [columns.course, columns.speed]
            .map(|place| cells.get(place).filter(|cell| !is_missing(cell)))
        else {
            return Ok(None);
        };
        match (
            decimal(course),
            decimal(speed).map(|speed| speed * columns.knots),
        ) {
            (Some(course @ 0.0..=360.0), Some(knots)) if SPEEDS.contains(&knots) => {
                Ok(Some(Motion { course, knots }))
            }
            _ => Err(format!(
                "{:?}, {:?} is not a course in degrees and a speed of up to {} knots",
                excerpt(course.as_bytes()),
                excerpt(speed.as_bytes()),
                SPEEDS.end()
            )),
        }
    }

    /// Reads a row's altitude in metres, or says why it cannot be used.
    pub fn read_altitude(&self, cells: &[String]) -> Result<Option<f64>, String> {
        let Some((place, unit)) = self.altitude else {
            return Ok(None);
        };
        let Some(cell) = cells.get(place).filter(|cell| !is_missing(cell)) else {
            return Ok(None);
        };
        match decimal(cell).map(|value| value * unit) {
            Some(metres) if RowPosition::ALTITUDES.contains(&metres) => Ok(Some(metres)),
            _ => Err(format!(
                "{:?} is not a height of up to 304 km",
                excerpt(cell.as_bytes())
            )),
        }
    }
}
