//! Converts a sample to engineering units, using its station's definitions and the calibration.

use std::borrow::Cow;

use itertools::Itertools;

use super::calibration::{Calibration, Rule};
use super::curve::Curve;
use super::definitions::{DefinitionType, Definitions};
use super::reading::{Quantity, Reading};
use crate::aprs::telemetry::{Channel, Sample};
use crate::kaitai::Value;

/// What the channels mean. The calibration covers the channels that it has rules for, and the definitions the rest.
#[derive(Clone, Copy)]
pub struct Meaning<'a> {
    pub definitions: &'a Definitions,
    pub calibration: &'a Calibration,
}

impl<'a> Meaning<'a> {
    /// No definitions and no calibration, so values are the raw counts.
    pub const RAW: Self = Self {
        definitions: Definitions::NONE,
        calibration: Calibration::NONE,
    };

    /// Whether there are no definitions and no calibration.
    pub fn is_raw(&self) -> bool {
        self.definitions == Definitions::NONE && self.calibration.rules.is_empty()
    }

    /// The calibration's title, or else that of the definitions.
    pub fn title(&self) -> &'a str {
        if self.calibration.title.is_empty() {
            self.definitions.title()
        } else {
            &self.calibration.title
        }
    }

    /// The calibration's rules for a channel, in their order.
    pub fn rules(&self, channel: Channel) -> impl Iterator<Item = &'a Rule> + use<'a> {
        self.calibration
            .rules
            .iter()
            .filter(move |rule| rule.input == channel)
    }

    /// A channel's name and unit under a rule. The definitions give what the rule leaves out.
    pub fn quantity(&self, channel: Channel, rule: Option<&'a Rule>) -> Quantity<'a> {
        let label = |own: Option<&'a String>, kind| {
            own.filter(|own| !own.is_empty())
                .map_or_else(|| self.definitions.label(kind, channel), String::as_str)
                .into()
        };
        Quantity {
            channel,
            name: label(rule.map(|rule| &rule.name), DefinitionType::Parm),
            unit: label(rule.map(|rule| &rule.unit), DefinitionType::Unit),
        }
    }

    /// Every quantity that a channel can carry.
    pub fn quantities(&self, channel: Channel) -> Vec<Quantity<'a>> {
        let ruled: Vec<_> = self
            .rules(channel)
            .map(|rule| self.quantity(channel, Some(rule)))
            .unique()
            .collect();
        if ruled.is_empty() {
            vec![self.quantity(channel, None)]
        } else {
            ruled
        }
    }

    /// The rule's curve, or with no rule the station's equation.
    pub fn curve(&self, channel: Channel, rule: Option<&'a Rule>) -> Option<Cow<'a, Curve>> {
        match rule {
            Some(rule) => rule.curve.as_ref().map(Cow::Borrowed),
            None => self.definitions.equation(channel).map(Cow::Owned),
        }
    }

    /// Whether a channel has a rule, or an equation that changes its counts.
    pub fn is_scaled(&self, channel: Channel) -> bool {
        self.rules(channel).next().is_some()
            || [0.0, 1.0, 2.0]
                .iter()
                .any(|&raw| self.scale(channel, None, raw) != Some(raw))
    }

    /// A reading for each channel that the sample has.
    pub fn read(&self, sample: &Sample) -> Vec<Reading<'a>> {
        let read = |channel: Channel| {
            // Adding zero turns −0 into 0.
            let raw = sample.raw(channel)? + 0.0;
            let rule = self.rules(channel).find(|rule| rule.applies_to(sample));
            let value = self.scale(channel, rule, raw);
            Some(Reading {
                label: self.quantity(channel, rule).into(),
                raw: Cow::Owned(Value::Float(raw)),
                scaled: Some(value.map_or(Value::Null, Value::Float)),
            })
        };
        Channel::all().filter_map(read).collect()
    }

    /// Scales a raw value. Returns `None` if the channel has rules and none applies. A bit is 1 in its active state.
    fn scale(&self, channel: Channel, rule: Option<&'a Rule>, raw: f64) -> Option<f64> {
        if rule.is_none() && self.rules(channel).next().is_some() {
            return None;
        }
        if let Some(curve) = self.curve(channel, rule) {
            return Some(curve.at(raw)).filter(|value| value.is_finite());
        }
        let Some(bit) = channel.bit() else {
            return Some(raw);
        };
        let is_active = (raw == 1.0) == self.definitions.active_state(bit);
        Some(if is_active { 1.0 } else { 0.0 })
    }
}
