//! The limits that a transmitter must keep: the usual ones, and those in a team's file.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use toml::{Spanned, Value};

use super::advice::{
    MAX_BAUD_ERROR, MAX_CLIPPED_PERCENT, MAX_DC, MAX_DISTORTION_PERCENT, MAX_HUM_DB,
    MAX_TONE_ERROR, MAX_TWIST_DB, MAX_TXDELAY_MS, MAX_TXTAIL_MS, MIN_PEAK_DBFS,
    MIN_PREAMBLE_SYMBOLS, MIN_SNR_DB, usual_deviations,
};
use super::figures::{FIELDS, FigureColumn};
use crate::modem::measure::Figure;
use crate::modem::{Mode, Modulation};

const ANY: f32 = f32::INFINITY;

/// The lowest and the highest value that pass. One may be infinite.
#[derive(Clone, Copy)]
pub struct Limit {
    pub min: f64,
    pub max: f64,
}

impl Limit {
    /// Whether the lowest and the highest value both pass.
    pub fn holds(self, [lowest, highest]: [f64; 2]) -> bool {
        self.min <= lowest && highest <= self.max
    }

    /// The limit for a figure in this mode, if it has a usual range.
    pub fn usual(field: &FigureColumn, mode: Mode) -> Option<Self> {
        // LoRa works below the noise, and has none of the other figures.
        if mode.as_lora().is_some() {
            return None;
        }
        let baud = mode.baud as f32;
        let around = |value: f32, share: f32| [value * (1.0 - share), value * (1.0 + share)];
        let tones = match mode.modulation {
            Modulation::Afsk { mark, space } if mode.wide_shift().is_none() => Some([mark, space]),
            Modulation::Afsk { .. }
            | Modulation::Fsk
            | Modulation::Bpsk { .. }
            | Modulation::Lora(_) => None,
        };
        let [min, max] = match field.figure {
            Figure::Baud => around(baud, MAX_BAUD_ERROR),
            Figure::Mark => around(tones?[0], MAX_TONE_ERROR),
            Figure::Space => around(tones?[1], MAX_TONE_ERROR),
            Figure::Twist => [-MAX_TWIST_DB, MAX_TWIST_DB],
            Figure::Peak => [MIN_PEAK_DBFS, ANY],
            Figure::Clipped => [-ANY, MAX_CLIPPED_PERCENT],
            Figure::Distortion => [-ANY, MAX_DISTORTION_PERCENT],
            Figure::Dc => [-MAX_DC, MAX_DC],
            Figure::HumLevel => [-ANY, MAX_HUM_DB],
            Figure::Snr => [MIN_SNR_DB, ANY],
            Figure::TxDelay => [1000.0 * MIN_PREAMBLE_SYMBOLS / baud, MAX_TXDELAY_MS],
            Figure::TxTail => [-ANY, MAX_TXTAIL_MS],
            Figure::Deviation => usual_deviations(mode)?,
            Figure::Tone
            | Figure::Carrier
            | Figure::Drift
            | Figure::Level
            | Figure::Hum
            | Figure::Offset => return None,
        }
        .map(|end| field.round(end));
        Some(Self { min, max })
    }

    /// Reads `[low, high]`, or a table with `min` or `max`.
    fn read(value: &Value) -> Option<Self> {
        let number = |value: &Value| {
            value
                .as_float()
                .or(value.as_integer().map(|whole| whole as f64))
        };
        let (min, max) = match value {
            Value::Array(ends) => ends.iter().map(number).collect_tuple()?,
            Value::Table(ends)
                if !ends.is_empty() && ends.keys().all(|key| key == "min" || key == "max") =>
            {
                (
                    ends.get("min").map_or(Some(f64::NEG_INFINITY), number),
                    ends.get("max").map_or(Some(f64::INFINITY), number),
                )
            }
            _ => return None,
        };
        Some(Self {
            min: min?,
            max: max?,
        })
        .filter(|limit| limit.min <= limit.max)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self { min, max } if min == max => write!(f, "{min}"),
            Self { min, max } if min.is_infinite() => write!(f, "at most {max}"),
            Self { min, max } if max.is_infinite() => write!(f, "at least {min}"),
            Self { min, max } => write!(f, "{min} to {max}"),
        }
    }
}

/// A team's own limits. A figure that has none here keeps its usual one.
pub struct Limits {
    pub frames: Limit,
    pub damaged: Limit,
    pub figures: BTreeMap<Figure, Limit>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            frames: Limit {
                min: 1.0,
                max: f64::INFINITY,
            },
            damaged: Limit { min: 0.0, max: 0.0 },
            figures: BTreeMap::new(),
        }
    }
}

/// What is wrong with a file of limits.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct LimitsError {
    line: usize,
    cause: String,
}

impl FromStr for Limits {
    type Err = LimitsError;

    fn from_str(text: &str) -> Result<Self, LimitsError> {
        let error_at = |place: usize, cause: String| LimitsError {
            line: 1 + text
                .bytes()
                .take(place)
                .filter(|&byte| byte == b'\n')
                .count(),
            cause,
        };
        let entries: BTreeMap<Spanned<String>, Value> =
            toml::from_str(text).map_err(|error: toml::de::Error| {
                error_at(
                    error.span().map_or(0, |span| span.start),
                    error.message().to_owned(),
                )
            })?;
        if entries.is_empty() {
            return Err(error_at(
                0,
                "it has no limit. For the usual limits, give --check".to_owned(),
            ));
        }
        let mut limits = Self::default();
        for (key, value) in entries {
            limits
                .set(key.get_ref(), &value)
                .map_err(|cause| error_at(key.span().start, cause))?;
        }
        Ok(limits)
    }
}

impl Limits {
    fn set(&mut self, key: &str, value: &Value) -> Result<(), String> {
        let range = || {
            Limit::read(value).ok_or(format!(
                "write `{key}` as [LOW, HIGH], {{ min = LOW }} or {{ max = HIGH }}"
            ))
        };
        match (key, value.as_integer().map(|count| count as f64)) {
            ("version", Some(1.0)) => {}
            ("version", _) => return Err("this sattnc reads version 1".to_owned()),
            ("frames", Some(count)) => {
                self.frames = Limit {
                    min: count,
                    max: count,
                }
            }
            ("frames", None) => self.frames = range()?,
            ("damaged", Some(count)) => self.damaged.max = count,
            ("damaged", None) => self.damaged = range()?,
            _ => {
                let field = FIELDS
                    .iter()
                    .find(|field| field.key == key)
                    .ok_or_else(|| {
                        let keys = FIELDS.iter().map(|field| field.key).join(", ");
                        format!("{key:?} is not one of frames, damaged, {keys}")
                    })?;
                self.figures.insert(field.figure, range()?);
            }
        }
        Ok(())
    }
}
