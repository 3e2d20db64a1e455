//! One channel of a sample: what it measures, its label and its value.

use std::borrow::Cow;

use crate::aprs::Fix;
use crate::aprs::telemetry::Channel;
use crate::aprs::telemetry::{ANALOG, DIGITAL};
use crate::kaitai::Value;
use crate::util::patterns::Patterns;

/// The channels of a position, with their units. They sort after the APRS channels and before a layout's fields.
const POSITION: [(&str, &str); 5] = [
    ("latitude", "deg"),
    ("longitude", "deg"),
    ("altitude", "m"),
    ("speed", "km/h"),
    ("course", "deg"),
];
const FIELD_RANK: usize = ANALOG + DIGITAL + POSITION.len();

/// What an APRS channel measures. A multiplexed channel has several quantities.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Quantity<'a> {
    pub channel: Channel,
    pub name: Cow<'a, str>,
    pub unit: Cow<'a, str>,
}

/// The channel, name and unit of a reading.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Label<'a> {
    /// The sort key. Labels of equal rank stay in the order in which they came.
    pub rank: usize,
    pub channel: Cow<'a, str>,
    pub name: Cow<'a, str>,
    pub unit: Cow<'a, str>,
}

impl<'a> From<Quantity<'a>> for Label<'a> {
    fn from(quantity: Quantity<'a>) -> Self {
        Self {
            rank: quantity.channel.0,
            channel: quantity.channel.name().into(),
            name: quantity.name,
            unit: quantity.unit,
        }
    }
}

impl<'a> Label<'a> {
    /// The label of a layout's field.
    pub fn of_field(name: &'a str) -> Self {
        Self {
            rank: FIELD_RANK,
            channel: name.into(),
            name: name.into(),
            unit: "".into(),
        }
    }

    /// The label of one element of this array.
    pub fn of_element(&self, index: usize) -> Self {
        Self {
            channel: format!("{}_{index}", self.channel).into(),
            name: format!("{}_{index}", self.name).into(),
            ..self.clone()
        }
    }

    /// The labels of a position's channels.
    pub fn of_position() -> impl Iterator<Item = Self> {
        let label = |((name, unit), rank): ((&'static str, &'static str), usize)| Self {
            rank,
            channel: name.into(),
            name: name.into(),
            unit: unit.into(),
        };
        POSITION.into_iter().zip(ANALOG + DIGITAL..).map(label)
    }

    /// A copy that borrows nothing.
    pub fn to_owned(&self) -> Label<'static> {
        let own = |text: &str| Cow::Owned(text.to_owned());
        Label {
            rank: self.rank,
            channel: own(&self.channel),
            name: own(&self.name),
            unit: own(&self.unit),
        }
    }

    /// Whether it is one of APRS's B1 to B8.
    pub fn is_bit(&self) -> bool {
        (ANALOG..ANALOG + DIGITAL).contains(&self.rank)
    }

    /// Whether it is one of a layout's fields.
    pub fn is_field(&self) -> bool {
        self.rank == FIELD_RANK
    }

    /// The name, or the channel's if it has none.
    pub fn heading(&self) -> &str {
        if self.name.is_empty() {
            &self.channel
        } else {
            &self.name
        }
    }

    /// Whether its channel or its name matches.
    pub fn is_among(&self, patterns: &Patterns) -> bool {
        // Both are tried, so that no pattern seems unused.
        let by_channel = patterns.matches(&self.channel);
        let by_name = self.name != self.channel && patterns.matches(&self.name);
        by_channel || by_name
    }
}

/// One channel of a sample.
#[derive(Debug, Clone, PartialEq)]
pub struct Reading<'a> {
    pub label: Label<'a>,
    pub raw: Cow<'a, Value>,
    /// The scaled value: `None` to use the raw value, or null if the calibration gives the raw value no meaning.
    pub scaled: Option<Value>,
}

impl Reading<'_> {
    /// The value in engineering units.
    pub fn value(&self) -> &Value {
        self.scaled.as_ref().unwrap_or(&self.raw)
    }

    /// Makes a reading for each value that the position has.
    pub fn of_position(fix: Fix) -> impl Iterator<Item = Self> {
        let values = [
            Some(fix.latitude),
            Some(fix.longitude),
            fix.altitude,
            fix.speed,
            fix.course,
        ];
        let reading = |(label, value): (Label<'static>, Option<f64>)| {
            Some(Self {
                label,
                raw: Cow::Owned(Value::Float(value?)),
                scaled: None,
            })
        };
        Label::of_position().zip(values).filter_map(reading)
    }
}

/// The name of the array that an element such as `cells_3` belongs to.
pub fn array_name(element: &str) -> Option<&str> {
    element
        .trim_end_matches(|letter: char| letter.is_ascii_digit())
        .strip_suffix('_')
}
