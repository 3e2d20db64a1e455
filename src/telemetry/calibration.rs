//! Calibration files, for what EQNS cannot express. docs/telemetry.md gives their format.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::Deserialize;

use super::curve::Curve;
use crate::aprs::telemetry::{Channel, Sample};

const VERSION: u32 = 1;

/// The name and the text of each calibration that comes with the program.
pub const BUILT_IN: [(&str, &str); 4] = [
    (
        "ande",
        include_str!("../../examples/calibrations/ande.toml"),
    ),
    (
        "pcsat-b",
        include_str!("../../examples/calibrations/pcsat-b.toml"),
    ),
    (
        "psat",
        include_str!("../../examples/calibrations/psat.toml"),
    ),
    (
        "satt4",
        include_str!("../../examples/calibrations/satt4.toml"),
    ),
];

/// Why a calibration file is refused.
#[derive(Debug, thiserror::Error)]
pub enum CalibrationError {
    #[error("line {line}: {cause}")]
    Syntax { line: usize, cause: String },
    #[error("it has version {0}, and this sattnc reads version {VERSION}")]
    Version(u32),
    #[error("it has no [[channel]]")]
    Empty,
}

/// A calibration file for APRS telemetry.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Calibration {
    #[serde(rename = "version")]
    _version: Option<u32>,
    #[serde(default)]
    pub title: String,
    /// Patterns for the satellite's call signs, if it gives them.
    #[serde(default)]
    pub calls: Vec<String>,
    /// Whether the same hardware also flies under other call signs.
    #[serde(default)]
    pub other_calls: bool,
    #[serde(default, rename = "channel")]
    pub rules: Vec<Rule>,
}

/// What a channel means when the conditions hold.
#[derive(Debug, Deserialize)]
#[serde(try_from = "WrittenRule")]
pub struct Rule {
    pub input: Channel,
    pub name: String,
    pub unit: String,
    pub curve: Option<Curve>,
    when: Conditions,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Conditions {
    /// Patterns for the bits from B1 on, and for the field after them. `x` matches any character.
    bits: String,
    field: String,
    /// The lowest and highest raw value allowed for each named channel.
    range: BTreeMap<Channel, [f64; 2]>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenRule {
    input: Channel,
    #[serde(default)]
    name: String,
    #[serde(default)]
    unit: String,
    polynomial: Option<Vec<f64>>,
    table: Option<Vec<[f64; 2]>>,
    #[serde(default)]
    when: Conditions,
}

impl TryFrom<WrittenRule> for Rule {
    type Error = &'static str;

    fn try_from(written: WrittenRule) -> Result<Self, Self::Error> {
        let when = written.when;
        if when.bits.len() > 8 || !when.bits.chars().all(|bit| "01x".contains(bit)) {
            return Err("when.bits is up to eight of 0, 1 and x");
        }
        check_ranges(when.range.values())?;
        Ok(Self {
            input: written.input,
            name: written.name,
            unit: written.unit,
            curve: read_curve(written.polynomial, written.table)?,
            when,
        })
    }
}

/// Checks a rule's polynomial or table, and returns its curve if it has one.
pub fn read_curve(
    polynomial: Option<Vec<f64>>,
    table: Option<Vec<[f64; 2]>>,
) -> Result<Option<Curve>, &'static str> {
    let mut numbers = polynomial
        .iter()
        .flatten()
        .chain(table.iter().flatten().flatten());
    if !numbers.all(|number| number.is_finite()) {
        return Err("a curve holds inf or nan");
    }
    match (polynomial, table) {
        (None, None) => Ok(None),
        (Some(_), Some(_)) => Err("a channel has a polynomial or a table, not both"),
        (Some(coefficients), _) if coefficients.is_empty() => {
            Err("a polynomial needs a coefficient")
        }
        (Some(coefficients), _) => Ok(Some(Curve::Polynomial(coefficients))),
        (_, Some(mut points)) => {
            points.sort_by(|a, b| a[0].total_cmp(&b[0]));
            if points.len() < 2 || points.windows(2).any(|pair| pair[0][0] == pair[1][0]) {
                return Err("a table needs two or more points, each with another raw value");
            }
            Ok(Some(Curve::Table(points)))
        }
    }
}

impl Rule {
    /// Whether the sample meets all the rule's conditions.
    pub fn applies_to(&self, sample: &Sample) -> bool {
        let fits = |pattern: &str, text: &str| {
            let mut pairs = pattern.bytes().zip(text.bytes());
            text.len() >= pattern.len()
                && pairs.all(|(wanted, byte)| wanted == b'x' || wanted == byte)
        };
        let in_range = |(&channel, &[low, high]): (&Channel, &[f64; 2])| {
            sample
                .raw(channel)
                .is_some_and(|raw| (low..=high).contains(&raw))
        };
        let field = sample.comment.trim_start_matches([',', ' ']);
        (self.when.bits.is_empty() || fits(&self.when.bits, &sample.bits.to_string()))
            && fits(&self.when.field, field)
            && self.when.range.iter().all(in_range)
    }

    /// Whether it applies to every sample.
    pub fn is_unconditional(&self) -> bool {
        self.when == Conditions::default()
    }
}

impl Calibration {
    /// A calibration with no rules.
    pub const NONE: &Self = &Self {
        _version: None,
        title: String::new(),
        calls: Vec::new(),
        other_calls: false,
        rules: Vec::new(),
    };
}

impl FromStr for Calibration {
    type Err = CalibrationError;

    fn from_str(text: &str) -> Result<Self, CalibrationError> {
        let file: Self = read_toml(text)?;
        if file.rules.is_empty() {
            Err(CalibrationError::Empty)
        } else {
            Ok(file)
        }
    }
}

/// Parses a calibration file, after checking that its version is supported.
pub fn read_toml<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, CalibrationError> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<u32>,
    }
    let syntax = |error: toml::de::Error| {
        let before = text.bytes().take(error.span().map_or(0, |span| span.start));
        CalibrationError::Syntax {
            line: 1 + before.filter(|&byte| byte == b'\n').count(),
            cause: error.message().trim().replace('\n', ": "),
        }
    };
    // The version is read first, since a later one may have keys that this one refuses.
    match toml::from_str::<Versioned>(text).map_err(syntax)?.version {
        None | Some(VERSION) => toml::from_str(text).map_err(syntax),
        Some(other) => Err(CalibrationError::Version(other)),
    }
}

/// Refuses a condition's range that nothing can lie in.
pub(super) fn check_ranges<'a>(
    mut ranges: impl Iterator<Item = &'a [f64; 2]>,
) -> Result<(), &'static str> {
    if ranges.all(|[low, high]| low <= high) {
        Ok(())
    } else {
        Err("a range is [lowest, highest]")
    }
}
