//! Position reports.

use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Position {
    /// In degrees north and east.
    latitude: f64,
    longitude: f64,
}

#[derive(Debug, thiserror::Error)]
#[error("expected LAT,LON in degrees north and east, such as 38.98,-76.48")]
pub struct PositionError;

impl FromStr for Position {
    type Err = PositionError;

    fn from_str(text: &str) -> Result<Self, PositionError> {
        let degrees = |text: &str, limit: f64| {
            text.trim().parse().ok().filter(|degrees: &f64| degrees.abs() <= limit).ok_or(PositionError)
        };
        let (latitude, longitude) = text.split_once(',').ok_or(PositionError)?;
        Ok(Self { latitude: degrees(latitude, 90.0)?, longitude: degrees(longitude, 180.0)? })
    }
}

impl Position {
    /// What APRS has a station send that does not know where it is.
    pub const UNKNOWN: &str = "!0000.00N\\00000.00W.";

    /// `!DDMM.mmN/DDDMM.mmW-`, with the symbol's table and code.
    pub fn plain(&self, [table, code]: [char; 2]) -> String {
        let angle = |degrees: f64, width: usize, [plus, minus]: [char; 2]| {
            let hundredths = (degrees.abs() * 6000.0).round() as u32;
            let side = if degrees < 0.0 { minus } else { plus };
            format!("{:0width$}{:02}.{:02}{side}", hundredths / 6000, hundredths / 100 % 60, hundredths % 100)
        };
        format!("!{}{table}{}{code}", angle(self.latitude, 2, ['N', 'S']), angle(self.longitude, 3, ['E', 'W']))
    }
}

/// The comment of a position, Mic-E or NMEA report.
pub fn comment(info: &[u8]) -> Option<&[u8]> {
    let after_position = |start: usize| info.get(start + if info.get(start)?.is_ascii_digit() { 19 } else { 13 }..);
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
        assert_eq!("-33.999999,151.2".parse::<Position>().unwrap().plain(['/', '-']), "!3400.00S/15112.00E-");
    }
}
