//! A sample in engineering units, by its station's definitions and the calibration.

use std::borrow::Cow;

use super::calibration::{Calibration, Rule};
use super::curve::Curve;
use super::definitions::{Definitions, Kind};
use super::row::Reading;
use super::sample::{Channel, Sample};
use crate::kaitai::Value;

/// What a value is. A multiplexed channel is several of these.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Quantity<'a> {
    pub channel: Channel,
    pub name: Cow<'a, str>,
    pub unit: Cow<'a, str>,
}

/// The calibration decides the channels for which it has rules, and the definitions the rest.
#[derive(Clone, Copy)]
pub struct Meaning<'a> {
    pub definitions: &'a Definitions,
    pub calibration: &'a Calibration,
}

impl<'a> Meaning<'a> {
    /// Values are the counts themselves.
    pub const RAW: Self = Self {
        definitions: Definitions::NONE,
        calibration: Calibration::NONE,
    };

    pub fn title(&self) -> &'a str {
        if self.calibration.title.is_empty() {
            self.definitions.title()
        } else {
            &self.calibration.title
        }
    }

    pub fn rules(&self, channel: Channel) -> impl Iterator<Item = &'a Rule> + use<'a> {
        self.calibration
            .rules
            .iter()
            .filter(move |rule| rule.input == channel)
    }

    pub fn quantity(&self, channel: Channel, rule: Option<&'a Rule>) -> Quantity<'a> {
        let label = |own: Option<&'a String>, kind| {
            own.filter(|own| !own.is_empty())
                .map_or_else(|| self.definitions.label(kind, channel), String::as_str)
                .into()
        };
        Quantity {
            channel,
            name: label(rule.map(|rule| &rule.name), Kind::Parm),
            unit: label(rule.map(|rule| &rule.unit), Kind::Unit),
        }
    }

    /// Every quantity that a channel can be.
    pub fn quantities(&self, channel: Channel) -> Vec<Quantity<'a>> {
        let ruled: Vec<_> = itertools::Itertools::unique(
            self.rules(channel)
                .map(|rule| self.quantity(channel, Some(rule))),
        )
        .collect();
        if ruled.is_empty() {
            vec![self.quantity(channel, None)]
        } else {
            ruled
        }
    }

    pub fn curve(&self, channel: Channel, rule: Option<&'a Rule>) -> Option<Cow<'a, Curve>> {
        rule.map_or_else(
            || self.definitions.equation(channel).map(Cow::Owned),
            |rule| rule.curve.as_ref().map(Cow::Borrowed),
        )
    }

    pub fn read(&self, sample: &Sample) -> Vec<Reading<'a>> {
        let read = |channel: Channel| {
            let raw = sample.raw(channel)?;
            let rule = self.rules(channel).find(|rule| rule.applies_to(sample));
            let value = match (self.curve(channel, rule), channel.bit()) {
                _ if rule.is_none() && self.rules(channel).next().is_some() => None,
                (Some(curve), _) => Some(curve.at(raw)).filter(|value| value.is_finite()),
                (None, Some(bit)) => Some(f64::from(
                    (raw == 1.0) == self.definitions.active_state(bit),
                )),
                (None, None) => Some(raw + 0.0),
            };
            Some(Reading {
                label: self.quantity(channel, rule).into(),
                raw: Cow::Owned(Value::Float(raw + 0.0)),
                scaled: Some(value.map_or(Value::Null, Value::Float)),
            })
        };
        Channel::all().filter_map(read).collect()
    }
}
