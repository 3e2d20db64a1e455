//! Makes a binary frame from named values. It is the reverse of decoding one with a layout.

use std::str::FromStr;

use itertools::Itertools;

use super::FieldCalibration;
use crate::kaitai::{Draft, LengthField, list_items};
use crate::modem::named_crc;
use crate::util::text::some_of;

/// A calibrated value of a floating-point field is looked for this far each side of zero.
const FLOAT_REACH: f64 = 1e12;
/// A message lists this many of a frame's fields.
const LISTED_FIELDS: usize = 30;

/// A name as `tlm-decode` prints it, and a value as text.
#[derive(Debug, Clone)]
pub struct Setting {
    pub name: String,
    pub value: String,
}

impl FromStr for Setting {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
        Ok(Self {
            name: name.trim().to_owned(),
            value: value.to_owned(),
        })
    }
}

/// A field that is worked out from the rest of the frame.
#[derive(Clone)]
pub enum Fill {
    Length(LengthField),
    /// It covers the bytes from `first` up to the field.
    Crc {
        name: String,
        algorithm: String,
        first: usize,
    },
}

impl Fill {
    fn name(&self) -> &str {
        let (Self::Length(LengthField { name, .. }) | Self::Crc { name, .. }) = self;
        name
    }
}

impl FromStr for Fill {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Setting { name, value } = text.parse()?;
        if let Some(extra) = value.strip_prefix("length") {
            let extra = if extra.is_empty() {
                Ok(0)
            } else {
                extra.parse::<i16>()
            };
            let extra = extra
                .map_err(|_| "expected length, length+N or length-N")?
                .into();
            return Ok(Self::Length(LengthField { name, extra }));
        }
        let (algorithm, first) = value.split_once(':').unwrap_or((&value, "0"));
        named_crc(algorithm, &[])
            .map_err(|names| format!("expected length, or one of these CRCs: {names}"))?;
        Ok(Self::Crc {
            name,
            algorithm: algorithm.to_owned(),
            first: first
                .parse()
                .map_err(|_| "expected the number of the first byte after the colon")?,
        })
    }
}

/// Why a frame is not made.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {cause}")]
pub struct Refusal {
    name: String,
    cause: String,
}

fn refusal(name: &str) -> impl Fn(String) -> Refusal {
    move |cause| Refusal {
        name: name.to_owned(),
        cause,
    }
}

/// What all the frames of a run have in common.
pub struct Builder<'a> {
    pub scaling: &'a FieldCalibration,
    pub fills: &'a [Fill],
}

impl Builder<'_> {
    /// The layout's own name of a field.
    pub fn input<'n>(&'n self, name: &'n str, draft: &Draft) -> &'n str {
        self.scaling
            .input_of(name, &draft.fields)
            .map_or(name, |(input, _)| input)
    }

    /// Sets the fields from the first to the last, because an early one may decide which later ones there are.
    pub fn build(&self, draft: &mut Draft, settings: &[Setting]) -> Result<(), Refusal> {
        let mut left = settings.iter().collect_vec();
        loop {
            let start =
                |setting: &Setting| Some(draft.place_of(self.input(&setting.name, draft))?.start);
            let places = left
                .iter()
                .enumerate()
                .filter_map(|(index, setting)| Some((start(setting)?, index)));
            let Some((_, index)) = places.min() else {
                break;
            };
            let Setting { name, value } = left.remove(index);
            let raw = self.raw(name, value, draft).map_err(refusal(name))?;
            draft
                .set(self.input(name, draft), &raw)
                .map_err(refusal(name))?;
        }
        for fill in self.fills {
            let name = fill.name();
            let place = draft
                .place_of(name)
                .ok_or_else(|| refusal(name)(why_not(name, draft)))?;
            if matches!(fill, Fill::Length(_)) && draft.has_stray_bytes() {
                let cause =
                    "this leaves bytes that belong to no field, so check its number in --fill";
                return Err(refusal(name)(cause.to_owned()));
            }
            if let Fill::Crc {
                algorithm, first, ..
            } = fill
            {
                let covered = draft
                    .frame
                    .get(*first..place.start)
                    .ok_or(format!("it comes before byte {first}"));
                let crc = covered.and_then(|bytes| named_crc(algorithm, bytes));
                crc.and_then(|crc| draft.set(name, &crc.to_string()))
                    .map_err(refusal(name))?;
            }
        }
        self.check(draft, settings)
    }

    /// The names of the fields that have bytes of their own, and that no setting or fill has written to.
    pub fn unset<'d>(&self, draft: &'d Draft, settings: &[Setting]) -> Vec<&'d str> {
        let set = settings
            .iter()
            .map(|setting| self.input(&setting.name, draft));
        let names = set.chain(self.fills.iter().map(Fill::name));
        let written = names.filter_map(|name| draft.place_of(name)).collect_vec();
        let is_unset = |name: &&str| {
            let place = draft.place_of(name);
            place.is_some_and(|place| !written.iter().any(|other| place.contains(&other.start)))
        };
        draft
            .fields
            .iter()
            .map(|field| &*field.name)
            .filter(is_unset)
            .collect()
    }

    /// Fails unless each value is read back from the frame.
    fn check(&self, draft: &Draft, settings: &[Setting]) -> Result<(), Refusal> {
        for Setting { name, value } in settings {
            let input = self.input(name, draft);
            if !draft.holds(input, &self.raw(name, value, draft).map_err(refusal(name))?) {
                return Err(refusal(name)(why_not(input, draft)));
            }
        }
        Ok(())
    }

    /// The raw value that comes nearest to a calibrated one, or to each of a list.
    fn raw(&self, name: &str, text: &str, draft: &Draft) -> Result<String, String> {
        let Some((input, Some(curve))) = self.scaling.input_of(name, &draft.fields) else {
            return Ok(text.to_owned());
        };
        let counts = draft
            .range_of(input)
            .map(|range| [*range.start() as f64, *range.end() as f64]);
        // A value up to half a count past either end still rounds to that end.
        let reach = counts.map_or([-FLOAT_REACH, FLOAT_REACH], |[lowest, highest]| {
            [lowest - 0.499, highest + 0.499]
        });
        let raw_of = |item: &str| {
            let value = item
                .parse()
                .map_err(|_| format!("{item:?} is not a number"))?;
            match (curve.raw_of(value, reach), counts) {
                (Some(raw), Some(_)) => Ok(raw.round() + 0.0),
                (Some(raw), None) => Ok(raw),
                (None, _) => {
                    let [a, b] = counts.unwrap_or(reach).map(|raw| curve.at(raw));
                    Err(format!(
                        "{value} is outside the range {} to {}",
                        a.min(b),
                        a.max(b)
                    ))
                }
            }
        };
        list_items(text)
            .into_iter()
            .map(raw_of)
            .process_results(|mut raws| raws.join(" "))
    }
}

/// Why a field does not have the value that it was given.
fn why_not(name: &str, draft: &Draft) -> String {
    match draft.value(name) {
        Some(_) if draft.place_of(name).is_none() => {
            "it is calculated, so set the fields that it is made from".to_owned()
        }
        Some(value) => format!(
            "the value does not come back from the frame, which reads as {:?}. The layout may allow only some values",
            value.to_string()
        ),
        None => format!(
            "this frame has no such field. It has {}",
            some_of(draft.fields.iter().map(|field| &field.name), LISTED_FIELDS)
        ),
    }
}
