//! The units that a heading may give, in any of their spellings.

use crate::aprs::KMH_PER_KNOT;
use crate::util::text::is_listed;

/// The known units of each quantity. Each string lists one unit's spellings, in lower case with no dots or spaces.
const UNITS: [(&str, &[&str]); 13] = [
    ("voltage", &["v volt volts vdc", "mv millivolts", "kv"]),
    (
        "current",
        &["a amp amps ampere amperes", "ma milliamps", "ua µa"],
    ),
    ("power", &["w watt watts", "mw", "kw", "dbm"]),
    (
        "temperature",
        &[
            "c °c ℃ degc celsius degreesc",
            "f °f ℉ degf fahrenheit degreesf",
            "k kelvin",
        ],
    ),
    (
        "pressure",
        &[
            "hpa mbar mb millibar",
            "pa",
            "kpa",
            "bar",
            "inhg",
            "mmhg",
            "psi",
        ],
    ),
    (
        "length",
        &[
            "m metre metres meter meters",
            "km",
            "ft feet",
            "cm",
            "mm",
            "mi miles",
        ],
    ),
    (
        "speed",
        &["m/s mps", "km/h kmh kph", "mph", "kn kt kts knots"],
    ),
    ("share", &["% pct percent %rh"]),
    ("frequency", &["hz", "khz", "mhz"]),
    ("charge", &["mah", "ah"]),
    ("angle", &["deg ° degrees", "rad"]),
    ("light", &["lx lux"]),
    (
        TIME,
        &[
            "s sec secs seconds",
            "ms msec millis milliseconds",
            "us µs micros microseconds",
            "min mins minutes",
            "h hr hours",
            "d days",
        ],
    ),
];
const TIME: &str = "time";
/// The length in seconds of each unit of time in `UNITS`.
const SECONDS: [f64; 6] = [1.0, 1e-3, 1e-6, 60.0, 3600.0, 86_400.0];
/// The same for each unit of length, in metres.
const METRES: [f64; 6] = [1.0, 1e3, 0.3048, 0.01, 0.001, 1609.344];
/// The same for each unit of speed, in km/h.
const KMH: [f64; 4] = [3.6, 1.0, 1.609_344, KMH_PER_KNOT];

/// A unit that we know, whatever its spelling.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    measure: &'static str,
    place: usize,
}

impl Unit {
    /// Looks up a unit by any of its spellings.
    pub fn named(text: &str) -> Option<Self> {
        let text = text
            .to_lowercase()
            .replace(['.', ' ', '_'], "")
            .replace('º', "°");
        UNITS.iter().find_map(|&(measure, units)| {
            let place = units
                .iter()
                .position(|spellings| is_listed(&text, spellings))?;
            Some(Self { measure, place })
        })
    }

    /// The unit's length in seconds, if it is a unit of time.
    pub fn seconds(self) -> Option<f64> {
        (self.measure == TIME).then(|| SECONDS[self.place])
    }

    /// The unit's length in metres, if it is a unit of length.
    pub fn metres(self) -> Option<f64> {
        (self.measure == "length").then(|| METRES[self.place])
    }

    /// The unit's size in knots, if it is a unit of speed.
    pub fn knots(self) -> Option<f64> {
        (self.measure == "speed").then(|| KMH[self.place] / KMH_PER_KNOT)
    }

    /// Whether it is the radian.
    pub fn is_radian(self) -> bool {
        Some(self) == Self::named("rad")
    }

    /// Whether two units are the same. Plain degrees match any unit of temperature.
    pub fn agrees_with(self, other: Self) -> bool {
        let is_vague =
            |a: Self, b: Self| a.measure == "angle" && a.place == 0 && b.measure == "temperature";
        self == other || is_vague(self, other) || is_vague(other, self)
    }

    /// Whether it can be the unit of this quantity.
    pub fn can_measure(self, measure: &str) -> bool {
        self.measure == measure
            || measure == "temperature" && self.measure == "angle" && self.place == 0
    }

    /// Whether both measure the same thing, as volts and millivolts do.
    pub fn measures_as(self, other: Self) -> bool {
        self.measure == other.measure
    }
}
