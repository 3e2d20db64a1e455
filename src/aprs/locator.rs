//! Maidenhead locators, such as IO91 and IO91SX.

use super::Fix;

/// Each pair of characters begins at this one, and divides the area before it into this many parts each way.
const PAIRS: [(u8, u8); 3] = [(b'A', 18), (b'0', 10), (b'A', 24)];
/// Generic destinations and those of software begin with these, and some look like locators.
const GENERIC: [&[u8]; 4] = [b"AP", b"CQ", b"DF", b"ID"];

/// A locator as it was written, and the middle of its area.
#[derive(Debug, Clone)]
pub struct Locator {
    pub text: String,
    pub middle: Fix,
}

impl Locator {
    /// Reads one of four or six characters.
    pub fn read(text: &[u8]) -> Option<Self> {
        // These are the levels of APRS's ambiguity that come nearest to the sizes of the squares.
        let ambiguity = match text.len() {
            4 => 4,
            6 => 3,
            _ => return None,
        };
        let mut corner = [0.0; 2];
        let mut size = 1.0;
        for (pair, (first, parts)) in text.chunks(2).zip(PAIRS) {
            size /= f64::from(parts);
            for (share, letter) in corner.iter_mut().zip(pair) {
                let part = letter
                    .to_ascii_uppercase()
                    .checked_sub(first)
                    .filter(|&part| part < parts)?;
                *share += size * f64::from(part);
            }
        }
        let [east, north] = corner.map(|share| share + size / 2.0 - 0.5);
        Some(Self {
            text: String::from_utf8_lossy(text).into_owned(),
            middle: Fix {
                latitude: 180.0 * north,
                longitude: 360.0 * east,
                ambiguity,
                ..Fix::default()
            },
        })
    }

    /// Reads a destination address that is a locator. It must have six characters, since AO91 or NO84 is a satellite.
    pub fn in_destination(address: &[u8]) -> Option<Self> {
        let is_generic = GENERIC.iter().any(|start| address.starts_with(start));
        Self::read(address).filter(|_| address.len() == 6 && !is_generic)
    }

    /// Reads the locator and the symbol at the start of a status, and returns the text after them too.
    pub fn in_status(status: &[u8]) -> Option<(Self, &[u8])> {
        [6, 4].into_iter().find_map(|length| {
            let (
                text,
                [
                    table @ (b'/' | b'\\' | b'0'..=b'9' | b'A'..=b'Z'),
                    code @ b'!'..=b'~',
                    rest @ ..,
                ],
            ) = status.split_at_checked(length)?
            else {
                return None;
            };
            // Four characters with an overlay look like six with no symbol, or like a name such as AO73V2.
            let is_doubtful = length == 4 && table.is_ascii_alphanumeric();
            let mut locator =
                Self::read(text).filter(|_| !is_doubtful && matches!(rest, [] | [b' ', ..]))?;
            locator.middle.symbol = Some([*table, *code]);
            Some((locator, rest))
        })
    }
}
