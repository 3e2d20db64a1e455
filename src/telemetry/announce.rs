//! The four messages that tell others what a station's channels mean.

use itertools::Itertools;

use super::calibration::Rule;
use super::curve::Curve;
use super::definitions::{DefinitionType, KINDS};
use super::reading::Quantity;
use super::{Meaning, ReportStyle};
use crate::aprs::MAX_TEXT;
use crate::aprs::telemetry::{ANALOG, Bits, Channel, DIGITAL};

/// The longest name or unit that APRS allows each channel, and the longest title.
const MAX_LABELS: [usize; ANALOG + DIGITAL] = [7, 7, 6, 6, 5, 6, 5, 4, 4, 4, 3, 3, 3];
const MAX_TITLE: usize = 23;

/// The definition messages for a station's channels.
pub struct Announcement {
    /// PARM, UNIT, EQNS and BITS.
    pub texts: Vec<String>,
    /// Warnings about messages that exceed APRS's limits or cannot express the calibration.
    pub warnings: Vec<String>,
}

impl Announcement {
    /// Builds the messages. Definitions are sent as they were given, unless there is a calibration.
    pub fn new(meaning: Meaning, style: ReportStyle) -> Self {
        let mut announcement = Self {
            texts: Vec::new(),
            warnings: Vec::new(),
        };
        let mut quantities: Vec<Quantity> = Channel::all()
            .map(|channel| meaning.quantity(channel, sole_rule(meaning, channel)))
            .collect();
        let mut equations = Vec::new();
        for quantity in &mut quantities[..ANALOG] {
            equations.push(equation(meaning, quantity.channel).unwrap_or_else(|| {
                announcement.warnings.push(format!(
                    "EQNS cannot express the calibration of {}, so others will see its raw counts",
                    quantity.channel.name()
                ));
                // A raw count has no unit.
                quantity.unit = "".into();
                "0,1,0".to_owned()
            }));
        }
        for (kind, word) in KINDS {
            let made = match kind {
                DefinitionType::Parm => {
                    join_labels(quantities.iter().map(|quantity| &*quantity.name))
                }
                DefinitionType::Unit => {
                    join_labels(quantities.iter().map(|quantity| &*quantity.unit))
                }
                DefinitionType::Eqns => equations.join(","),
                DefinitionType::Bits => {
                    format!("{},{}", active_states(meaning, style), meaning.title())
                }
            };
            let list = match meaning.definitions.list(kind) {
                Some(given) if meaning.calibration.rules.is_empty() => given,
                _ => made.trim_end_matches(','),
            };
            // APRS has a comma before the title, and aprslib needs it even when there is no title.
            let is_comma_due =
                kind == DefinitionType::Bits && meaning.title().is_empty() && !list.ends_with(',');
            let comma = if is_comma_due { "," } else { "" };
            announcement.texts.push(format!("{word}.{list}{comma}"));
        }
        for (quantity, limit) in quantities.iter().zip(MAX_LABELS) {
            let channel = quantity.channel.name();
            announcement.check_length(&format!("{channel}'s name"), &quantity.name, limit);
            announcement.check_length(&format!("{channel}'s unit"), &quantity.unit, limit);
        }
        announcement.check_length("the title", meaning.title(), MAX_TITLE);
        for text in announcement.texts.clone() {
            announcement.check_length("the message", &text, MAX_TEXT);
        }
        announcement
    }

    fn check_length(&mut self, what: &str, text: &str, limit: usize) {
        let length = text.chars().count();
        if length > limit {
            self.warnings.push(format!(
                "{what} {text:?} has {length} characters, and APRS allows {limit}. It is sent whole, but some \
                programs will cut it short"
            ));
        }
    }
}

/// A channel's three EQNS coefficients. It is `None` unless one polynomial of degree 2 or less always applies.
fn equation(meaning: Meaning, channel: Channel) -> Option<String> {
    let rule = sole_rule(meaning, channel);
    if rule.is_none() && meaning.rules(channel).next().is_some() {
        return None;
    }
    match meaning.curve(channel, rule).as_deref() {
        None => Some("0,1,0".to_owned()),
        Some(Curve::Polynomial(terms)) if terms.len() <= 3 => {
            let zeros = std::iter::repeat_n(&0.0, 3 - terms.len());
            Some(zeros.chain(terms).join(","))
        }
        Some(_) => None,
    }
}

/// The channel's rule, if it always applies.
fn sole_rule<'a>(meaning: Meaning<'a>, channel: Channel) -> Option<&'a Rule> {
    meaning
        .rules(channel)
        .next()
        .filter(|rule| rule.is_unconditional())
}

fn join_labels<'a>(labels: impl Iterator<Item = &'a str>) -> String {
    labels.map(|label| label.replace(',', " ")).join(",")
}

/// The state in which each bit's label applies.
fn active_states(meaning: Meaning, style: ReportStyle) -> Bits {
    let mut states = Bits::default();
    for bit in 0..style.digital_channels() {
        states = states.with(bit, meaning.definitions.active_state(bit));
    }
    states
}
