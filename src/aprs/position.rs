//! Position reports.

use std::str::FromStr;

use super::base91;

/// A place that we report.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Position {
    /// In degrees north and east.
    pub latitude: f64,
    pub longitude: f64,
}

/// How a station moves: its course in degrees from north, and its speed in knots.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Motion {
    pub course: f64,
    pub knots: f64,
}

impl Motion {
    /// The last three characters of a compressed position. The third says that the fix is current and came from RMC.
    fn compressed(self) -> String {
        let course = (self.course / 4.0).round() as u32 % 90;
        let speed = (self.knots + 1.0).log(1.08).round() as u32;
        format!(
            "{}{}[",
            base91::write(course, 1),
            base91::write(speed.min(89), 1)
        )
    }
}

/// The error for a text that is not a valid position.
#[derive(Debug, thiserror::Error)]
#[error("expected LAT,LON in degrees north and east, such as 38.98,-76.48")]
pub struct PositionError;

impl FromStr for Position {
    type Err = PositionError;

    fn from_str(text: &str) -> Result<Self, PositionError> {
        let degrees = |text: &str, limit: f64| {
            text.trim()
                .parse()
                .ok()
                .filter(|degrees: &f64| degrees.abs() <= limit)
                .ok_or(PositionError)
        };
        let (latitude, longitude) = text.split_once(',').ok_or(PositionError)?;
        Ok(Self {
            latitude: degrees(latitude, 90.0)?,
            longitude: degrees(longitude, 180.0)?,
        })
    }
}

impl Position {
    /// The report that APRS specifies for a station that does not know its position.
    pub const UNKNOWN: &str = "!0000.00N\\00000.00W.";

    /// Formats the position as `!DDMM.mmN/DDDMM.mmW-`, with the given symbol table and code.
    pub fn plain(&self, [table, code]: [char; 2]) -> String {
        let angle = |degrees: f64, width: usize, [plus, minus]: [char; 2]| {
            let hundredths = (degrees.abs() * 6000.0).round() as u32;
            let side = if degrees < 0.0 { minus } else { plus };
            format!(
                "{:0width$}{:02}.{:02}{side}",
                hundredths / 6000,
                hundredths / 100 % 60,
                hundredths % 100
            )
        };
        format!(
            "!{}{table}{}{code}",
            angle(self.latitude, 2, ['N', 'S']),
            angle(self.longitude, 3, ['E', 'W'])
        )
    }

    /// Formats the position in the compressed (base 91) form.
    pub fn compressed(&self, [table, code]: [char; 2], motion: Option<Motion>) -> String {
        // A leading digit would look like a plain position, so overlays 0 to 9 are written as a to j.
        let table = table
            .to_digit(10)
            .map_or(table, |digit| char::from(b'a' + digit as u8));
        let [y, x] = [
            380_926.0 * (90.0 - self.latitude),
            190_463.0 * (180.0 + self.longitude),
        ]
        .map(|units| base91::write(units as u32, 4));
        let motion = motion.map_or(" sT".to_owned(), Motion::compressed);
        format!("!{table}{y}{x}{code}{motion}")
    }
}

/// The comment of a position, Mic-E or NMEA report.
pub fn comment(info: &[u8]) -> Option<&[u8]> {
    let after_position = |start: usize| {
        let is_plain = info.get(start)?.is_ascii_digit();
        let length = if is_plain { 19 } else { 13 };
        info.get(start + length..)
    };
    match info.first()? {
        b'!' | b'=' => after_position(1),
        b'/' | b'@' => after_position(8),
        b'`' | b'\'' | 0x1c | 0x1d => info.get(9..),
        b'$' if info.starts_with(b"$G") => info.get(6..),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn minutes_that_round_up_carry_into_the_degrees() {
        assert_eq!(
            "-33.999999,151.2"
                .parse::<Position>()
                .unwrap()
                .plain(['/', '-']),
            "!3400.00S/15112.00E-"
        );
    }

    #[test]
    fn compression_gives_the_example_of_the_standard() {
        assert_eq!(
            "49.5,-72.75".parse::<Position>().unwrap().compressed(
                ['/', '>'],
                Some(Motion {
                    course: 88.0,
                    knots: 36.2
                })
            ),
            "!/5L!!<*e7>7P["
        );
    }
}
