//! The four messages that tell others what a station's channels mean.

use itertools::Itertools;

use super::curve::Curve;
use super::definitions::{KINDS, Kind};
use super::sample::{ANALOG, Bits, Channel, DIGITAL};
use super::{Meaning, Style};
use crate::aprs::MAX_TEXT;

/// The longest name or unit that APRS allows each channel, and the longest title.
const MAX_LABELS: [usize; ANALOG + DIGITAL] = [7, 7, 6, 6, 5, 6, 5, 4, 4, 4, 3, 3, 3];
const MAX_TITLE: usize = 23;

/// The texts of the four definition messages, and warnings about them.
pub fn messages(meaning: Meaning, style: Style) -> (Vec<String>, Vec<String>) {
    let mut warnings = Vec::new();
    let sole_rule = |channel| {
        meaning
            .rules(channel)
            .next()
            .filter(|rule| rule.is_unconditional())
    };
    let quantities: Vec<_> = Channel::all()
        .map(|channel| meaning.quantity(channel, sole_rule(channel)))
        .collect();
    let mut equation =
        |channel: Channel| match meaning.curve(channel, sole_rule(channel)).as_deref() {
            Some(Curve::Polynomial(terms)) if terms.len() <= 3 => {
                std::iter::repeat_n(&0.0, 3 - terms.len())
                    .chain(terms)
                    .join(",")
            }
            curve => {
                if curve.is_some() || meaning.rules(channel).any(|rule| !rule.is_unconditional()) {
                    warnings.push(format!(
                        "EQNS cannot say the calibration of {}, so others will see its raw counts",
                        channel.name()
                    ));
                }
                "0,1,0".to_owned()
            }
        };
    let equations = Channel::all().take(ANALOG).map(&mut equation).join(",");
    let digital = style.digital_channels();
    let states = (0..digital).fold(Bits::default(), |bits, bit| {
        bits.with(bit, meaning.definitions.active_state(bit))
    });
    let made = |kind| match kind {
        Kind::Parm => quantities
            .iter()
            .map(|quantity| quantity.name.replace(',', " "))
            .join(","),
        Kind::Unit => quantities
            .iter()
            .map(|quantity| quantity.unit.replace(',', " "))
            .join(","),
        Kind::Eqns => equations.clone(),
        Kind::Bits => format!("{states},{}", meaning.title()),
    };
    let as_given = |kind| {
        meaning
            .definitions
            .list(kind)
            .filter(|_| meaning.calibration.rules.is_empty())
            .map(String::from)
    };
    let texts = KINDS.map(|(kind, word)| {
        format!(
            "{word}.{}",
            as_given(kind).unwrap_or_else(|| made(kind).trim_end_matches(',').to_owned())
        )
    });

    let mut check = |what: &str, text: &str, limit: usize| {
        if text.len() > limit {
            warnings.push(format!(
                "{what} {text:?} has {} characters, and APRS allows {limit}",
                text.len()
            ));
        }
    };
    for (quantity, limit) in quantities.iter().zip(MAX_LABELS) {
        check(
            &format!("{}'s name", quantity.channel.name()),
            &quantity.name,
            limit,
        );
        check(
            &format!("{}'s unit", quantity.channel.name()),
            &quantity.unit,
            limit,
        );
    }
    check("the title", meaning.title(), MAX_TITLE);
    for text in texts.iter() {
        check("the message", text, MAX_TEXT);
    }
    (texts.into(), warnings)
}
