//! A station's position and motion, and the plain and compressed ways of writing them.

use super::{AprsError, base91, digits};
use crate::util::number::rounded;

/// APRS has imperial and nautical units, and we print metric ones.
pub const KMH_PER_KNOT: f64 = 1.852;
pub const METRES_PER_FOOT: f64 = 0.3048;
pub const KM_PER_MILE: f64 = 1.609_344;

/// A station's transmitter power, antenna height and gain (PHG).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Phg {
    pub watts: f64,
    /// The antenna's height above average terrain, in metres.
    pub height: f64,
    /// The antenna's gain in decibels.
    pub gain: f64,
    /// The antenna's bearing in degrees, or `None` if it is omnidirectional.
    pub direction: Option<f64>,
    /// How many beacons the station sends in an hour, if it says.
    pub rate: Option<u32>,
}

/// A position from an APRS report.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Fix {
    /// In degrees north.
    pub latitude: f64,
    /// In degrees east.
    pub longitude: f64,
    /// In metres.
    pub altitude: Option<f64>,
    /// In km/h.
    pub speed: Option<f64>,
    /// In degrees from north, from 1 to 360.
    pub course: Option<f64>,
    /// How many of the last digits the station has left out, from 0 to 4. The position is the middle of that area.
    pub ambiguity: u8,
    /// The symbol's table and code.
    pub(crate) symbol: Option<[u8; 2]>,
    pub(crate) phg: Option<Phg>,
    /// The radio's range in km.
    pub(crate) range: Option<f64>,
}

/// Converts `DDMMmm` or `DDDMMmm` to degrees. The last `ambiguity` digits are unknown.
pub fn angle(written: &[u8], ambiguity: u8) -> Option<f64> {
    let (degrees, hundredths) = written.split_last_chunk::<4>()?;
    let mut known = *hundredths;
    known[4 - usize::from(ambiguity).min(4)..].fill(b'0');
    let half_of_unknown = [0.0, 5.0, 50.0, 500.0, 3000.0].get(usize::from(ambiguity))?;
    let minutes = (digits(&known)? + half_of_unknown) / 100.0;
    // Some trackers round 59.995 up to 60.00.
    (minutes <= 60.0).then_some(digits(degrees)? + minutes / 60.0)
}

/// Gives `degrees` the sign of the hemisphere letter `side`.
pub fn signed(degrees: f64, side: u8, [positive, negative]: [u8; 2]) -> Option<f64> {
    match side.to_ascii_uppercase() {
        side if side == positive => Some(degrees),
        side if side == negative => Some(-degrees),
        _ => None,
    }
}

impl Fix {
    /// Rounds the values for printing. A millionth of a degree is finer than any report.
    pub(crate) fn rounded(self) -> Self {
        let hundredths = |value: Option<f64>| value.map(|value| rounded(value, 2));
        Self {
            latitude: rounded(self.latitude, 6),
            longitude: rounded(self.longitude, 6),
            altitude: hundredths(self.altitude),
            speed: hundredths(self.speed),
            range: hundredths(self.range),
            ..self
        }
    }

    /// Creates a fix. Fails if a coordinate is missing or out of range.
    pub(super) fn at(latitude: Option<f64>, longitude: Option<f64>) -> Result<Self, AprsError> {
        let latitude = latitude
            .filter(|degrees| degrees.abs() <= 90.0)
            .ok_or(AprsError("its latitude is not valid"))?;
        let longitude = longitude
            .filter(|degrees| degrees.abs() <= 180.0)
            .ok_or(AprsError("its longitude is not valid"))?;
        Ok(Self {
            latitude,
            longitude,
            ..Self::default()
        })
    }

    /// Whether the position is about 0°, 0°, which a station sends when it does not know where it is.
    /// The ISS sends a position 10 minutes east of there.
    pub(crate) fn is_nowhere(&self) -> bool {
        const DEGREES: f64 = 0.2;
        self.latitude.abs() < DEGREES && self.longitude.abs() < DEGREES
    }

    /// Parses the position at the start of the text, and returns it with the rest.
    pub(super) fn read(text: &[u8]) -> Result<(Self, &[u8]), AprsError> {
        const SHORT: AprsError = AprsError("it is too short for a position");
        if text.first().is_some_and(u8::is_ascii_digit) {
            let (position, rest) = text.split_first_chunk().ok_or(SHORT)?;
            Ok((Self::plain(position)?, rest))
        } else {
            let (position, rest) = text.split_first_chunk().ok_or(SHORT)?;
            Ok((Self::compressed(position)?, rest))
        }
    }

    /// Parses `DDMM.mmN/DDDMM.mmW>`. Spaces in the latitude set the ambiguity of the longitude too.
    fn plain(text: &[u8; 19]) -> Result<Self, AprsError> {
        let north = [text[0], text[1], text[2], text[3], text[5], text[6]];
        let east = [
            text[9], text[10], text[11], text[12], text[13], text[15], text[16],
        ];
        let ambiguity = north
            .iter()
            .rev()
            .take_while(|&&digit| digit == b' ')
            .count() as u8;
        let read = |written: &[u8], point: u8, side: u8, sides| {
            if point != b'.' {
                return None;
            }
            signed(angle(written, ambiguity)?, side, sides)
        };
        let fix = Self::at(
            read(&north, text[4], text[7], *b"NS"),
            read(&east, text[14], text[17], *b"EW"),
        )?;
        Ok(Self {
            ambiguity,
            symbol: Some([text[8], text[18]]),
            ..fix
        })
    }

    /// Parses a compressed position, `/YYYYXXXX>csT`, which is in base 91.
    fn compressed(text: &[u8; 13]) -> Result<Self, AprsError> {
        let table = match text[0] {
            table @ (b'/' | b'\\' | b'A'..=b'Z') => table,
            overlay @ b'a'..=b'j' => overlay - b'a' + b'0',
            _ => return Err(AprsError("its position is missing")),
        };
        let latitude = base91::read(&text[1..5]).map(|y| 90.0 - f64::from(y) / 380_926.0);
        let longitude = base91::read(&text[5..9]).map(|x| f64::from(x) / 190_463.0 - 180.0);
        let mut fix = Self::at(latitude, longitude)?;
        fix.symbol = Some([table, text[9]]);
        // APRS 1.0.1, chapter 9: `cs` is a course and speed, a range, or an altitude if `T` says that GGA gave the fix.
        let [c, s, origin] =
            [10, 11, 12].map(|at| base91::read(&text[at..=at]).map(|digit| digit as i32));
        let is_from_gga = origin.is_some_and(|origin| origin & 0x18 == 0x10);
        match c.zip(s) {
            None => {}
            Some((c, s)) if is_from_gga => {
                fix.altitude = Some(1.002f64.powi(91 * c + s) * METRES_PER_FOOT)
            }
            Some((90, s)) => fix.range = Some(2.0 * 1.08f64.powi(s) * KM_PER_MILE),
            Some((c, s)) => {
                fix.course = Some(if c == 0 { 360.0 } else { f64::from(4 * c) });
                fix.speed = Some((1.08f64.powi(s) - 1.0) * KMH_PER_KNOT);
            }
        }
        Ok(fix)
    }
}
