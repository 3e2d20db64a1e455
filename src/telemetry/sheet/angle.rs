//! A latitude or a longitude, in the forms that loggers write.

use super::cells::decimal;
use crate::util::text::is_listed;

/// What may stand between degrees, minutes and seconds.
const MARKS: [char; 11] = ['°', 'º', '˚', ' ', ':', '\'', '′', '’', '"', '″', '”'];

/// Latitude or longitude.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Axis {
    /// The spellings of the positive and of the negative hemisphere, the longest first.
    hemispheres: [&'static str; 2],
    pub limit: f64,
    /// The name of its column of hemispheres in `--columns`.
    pub letters: &'static str,
}

impl Axis {
    pub const LATITUDE: Self = Self {
        hemispheres: ["north n", "south s"],
        limit: 90.0,
        letters: "ns",
    };
    pub const LONGITUDE: Self = Self {
        hemispheres: ["east e", "west w"],
        limit: 180.0,
        letters: "ew",
    };

    /// 1 or −1, if the text names one of its hemispheres.
    pub fn sign_of(self, text: &str) -> Option<f64> {
        let text = text.to_lowercase();
        let mut signs = self.hemispheres.into_iter().zip([1.0, -1.0]);
        signs.find_map(|(spellings, sign)| is_listed(&text, spellings).then_some(sign))
    }
}

/// An angle as it is written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Angle {
    /// The number without its sign. It is degrees, unless it turns out to be NMEA's ddmm.mmm.
    pub size: f64,
    /// The digits before the decimal mark. It is `None` if marks show that the angle is not NMEA's.
    digits: Option<usize>,
    pub has_fraction: bool,
    pub has_minus: bool,
    /// The sign that a letter before or after it gives.
    pub hemisphere: Option<f64>,
}

impl Angle {
    /// Parses a number, or degrees with minutes and perhaps seconds. Each may have a sign or a hemisphere.
    pub fn read(cell: &str, axis: Axis) -> Option<Self> {
        let without_before = cell.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        let number = without_before.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
        let before = &cell[..cell.len() - without_before.len()];
        let hemisphere = match (before, &without_before[number.len()..]) {
            ("", "") => None,
            ("", word) | (word, "") => Some(axis.sign_of(word)?),
            _ => return None,
        };
        let number = number.trim();
        let unsigned = number
            .strip_prefix(['-', '\u{2212}', '+'])
            .unwrap_or(number);
        let parts: Vec<&str> = unsigned
            .split(MARKS)
            .filter(|part| !part.is_empty())
            .collect();
        let mut size = 0.0;
        for (place, part) in parts.iter().enumerate() {
            let value = decimal(part).filter(|value| value.is_sign_positive())?;
            let is_whole = whole_digits(part) == part.len();
            let is_sixtieth = value < 60.0 && whole_digits(part) <= 2;
            let is_in_range = place == 0 || (place <= 2 && is_sixtieth);
            let is_last = place + 1 == parts.len();
            if !is_in_range || !(is_whole || is_last) {
                return None;
            }
            size += value / 60f64.powi(place as i32);
        }
        let first = *parts.first()?;
        Some(Self {
            size,
            digits: (first == unsigned).then(|| whole_digits(first)),
            has_fraction: whole_digits(first) < first.len(),
            has_minus: number.starts_with(['-', '\u{2212}']),
            hemisphere,
        })
    }

    /// Whether it is a bare number, which could be decimal degrees or NMEA's form.
    pub fn is_bare(&self) -> bool {
        self.digits.is_some()
    }

    /// Whether it has too many digits for degrees, even with leading zeros.
    pub fn looks_like_nmea(&self) -> bool {
        self.digits.is_some_and(|digits| digits > 3)
    }

    /// Its degrees if it is read as ddmm.mmm. It is `None` if there would be 60 minutes or more.
    pub fn as_nmea(&self) -> Option<f64> {
        let minutes = self.size % 100.0;
        (minutes < 60.0).then(|| (self.size / 100.0).floor() + minutes / 60.0)
    }
}

fn whole_digits(number: &str) -> usize {
    number.bytes().take_while(u8::is_ascii_digit).count()
}

/// Whether a cell is clearly a latitude or a longitude, and not a heading.
pub fn is_angle(cell: &str) -> bool {
    let reads = |axis| Angle::read(cell, axis).is_some();
    cell.contains(['.', ',', '°']) && (reads(Axis::LATITUDE) || reads(Axis::LONGITUDE))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn minutes_and_seconds_are_read_and_nonsense_is_not() {
        let size = |cell| Angle::read(cell, Axis::LATITUDE).map(|angle| angle.size);
        for cell in ["40.25", "40,25° N", "S40 15.0", "-40°15'", "40°14'60\"N"] {
            assert_eq!(
                size(cell),
                (!cell.contains("60")).then_some(40.25),
                "{cell}"
            );
        }
        assert_eq!(size("40°7'30\" north"), Some(40.125));
        for cell in [
            "40.1 W",
            "N40S",
            "40.5 15",
            "4 010,000",
            "--4",
            "1 2 3 4",
            "N",
        ] {
            assert_eq!(size(cell), None, "{cell}");
        }
    }
}
