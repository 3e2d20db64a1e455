//! A column's heading as words and a unit, and how well it fits a channel's name.

use super::unit::Unit;
use crate::util::text::is_listed;

/// The words that say what a column measures, with their quantities as `unit.rs` names them.
const MEASURE_WORDS: [(&str, &str); 10] = [
    ("voltage", "voltage volts volt"),
    ("current", "current curr amps"),
    ("power", "power pwr"),
    ("temperature", "temperature temp tmp"),
    ("pressure", "pressure press pres baro"),
    ("length", "altitude alt height elevation distance"),
    ("speed", "speed velocity"),
    ("share", "humidity hum humid"),
    ("frequency", "frequency freq"),
    ("light", "light luminosity"),
];
/// Words that say nothing about what a column measures.
const NEUTRAL_WORDS: [&str; 8] = [
    "value", "val", "level", "reading", "sensor", "avg", "mean", "measured",
];
/// The fewest letters that an abbreviated word may have.
const SHORTEST: usize = 3;

/// How a heading fits a name, from worst to best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum HeadingMatch {
    /// All the heading's words are in the name, or they match but for a prefix such as the V of `Vbat`.
    Part,
    /// The heading has all the name's words, abbreviated or in full, and other words too.
    Words,
    /// The heading has the name's words and no others.
    SameWords,
    Exact,
}

/// A column's heading.
#[derive(Debug, Clone, Default)]
pub struct Heading {
    /// The heading as it was written.
    pub text: String,
    /// The heading without its unit.
    pub name: String,
    pub unit: String,
}

impl Heading {
    /// Whether this is its name, with or without its unit.
    pub fn is_called(&self, name: &str) -> bool {
        [&self.text, &self.name]
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name.trim()))
    }

    /// Splits a heading into its name and its unit.
    pub fn read(text: &str) -> Self {
        let bracketed = text
            .split_once(['(', '[', '（'])
            .map(|(name, unit)| (name, unit.trim_end_matches([')', ']', '）'])));
        // A unit may also end the heading: `battery_v`, `Alt / km`, `speed m/s`, `temp deg C`.
        let trailing = || {
            let mut breaks = text.match_indices(['_', ' ', '/', '-']).map(|(at, _)| at);
            let at = breaks.find(|&at| at > 0 && Unit::named(&text[at + 1..]).is_some())?;
            Some((&text[..at], &text[at + 1..]))
        };
        let (name, unit) = bracketed.or_else(trailing).unwrap_or((text, ""));
        Self {
            text: text.to_owned(),
            name: name.trim_matches([' ', '_']).to_owned(),
            unit: unit.trim().to_owned(),
        }
    }

    /// The heading's unit, if it is a known one. The whole heading may be a unit, as in `volts`.
    pub fn known_unit(&self) -> Option<Unit> {
        let text = if self.unit.is_empty() && self.name.len() > 1 {
            &self.name
        } else {
            &self.unit
        };
        Unit::named(text)
    }

    /// Whether the whole heading is this name, so that no part of it is a unit, as in `Panel A`.
    pub fn is_just(&self, name: &str) -> bool {
        words(&self.text).concat() == words(name).concat() && !self.text.contains(['(', '['])
            || self.text == name
    }

    /// How well it fits a channel's name, if at all.
    pub fn fit(&self, name: &str) -> Option<HeadingMatch> {
        let own = words(&self.name);
        let wanted = words(name);
        if wanted.is_empty() || self.text.is_empty() {
            return None;
        }
        let covers = |some: &[String], all: &[String]| {
            !all.is_empty()
                && all
                    .iter()
                    .all(|word| some.iter().any(|other| are_alike(word, other)))
        };
        if self.name.eq_ignore_ascii_case(name) || self.text.eq_ignore_ascii_case(name) {
            return Some(HeadingMatch::Exact);
        }
        let is_prefixed = |long: &[String], short: &[String]| {
            let rest = long
                .concat()
                .strip_prefix(['v', 'i', 't'])
                .map(str::to_owned);
            rest.is_some_and(|rest| short.iter().any(|word| are_alike(word, &rest)))
        };
        match (covers(&own, &wanted), covers(&wanted, &own)) {
            _ if self.is_just(name) || own.concat() == wanted.concat() => {
                Some(HeadingMatch::SameWords)
            }
            (true, true) => Some(HeadingMatch::SameWords),
            (true, false) => Some(HeadingMatch::Words),
            (false, true) => Some(HeadingMatch::Part),
            (false, false) => (is_prefixed(&own, &wanted) || is_prefixed(&wanted, &own))
                .then_some(HeadingMatch::Part),
        }
    }

    /// Whether its unit or one of its words shows that the column holds a measurement.
    pub fn names_quantity(&self) -> bool {
        self.known_unit().is_some() || measure_in(&self.words()).is_some()
    }

    /// Whether its words name another quantity than a channel's name or unit does.
    pub fn contradicts(&self, name: &str, unit: &str) -> bool {
        measure_in(&self.words()).is_some_and(|own| {
            match (Unit::named(unit), measure_in(&words(name))) {
                (Some(unit), _) => !unit.can_measure(own),
                (None, other) => other.is_some_and(|other| other != own),
            }
        })
    }

    /// Whether a heading that has a channel's name and more words is known to measure the same. A shared word such
    /// as "air" is not enough: it says where a sensor is, and not what it measures.
    pub fn agrees_with(&self, name: &str, unit: &str) -> bool {
        let wanted = words(name);
        let own = self.words();
        let mut others = own
            .iter()
            .filter(|word| !wanted.iter().any(|other| are_alike(word, other)));
        let units_agree = Unit::named(unit).is_some_and(|unit| {
            measure_in(&own).is_some_and(|measure| unit.can_measure(measure))
                || self
                    .known_unit()
                    .is_some_and(|own| own.measures_as(unit) || own.agrees_with(unit))
        });
        let is_empty_word =
            |word: &String| NEUTRAL_WORDS.contains(&word.as_str()) || word.chars().count() == 1;
        units_agree || measure_in(&wanted).is_some() || others.all(is_empty_word)
    }

    /// The words of its name, in lower case.
    pub fn words(&self) -> Vec<String> {
        words(&self.name)
    }
}

/// The quantity that the last such word names, as in "power supply voltage".
fn measure_in(words: &[String]) -> Option<&'static str> {
    words.iter().rev().find_map(|word| {
        let is_listed = |(_, spellings): &&(&str, &str)| is_listed(word, spellings);
        MEASURE_WORDS
            .iter()
            .find(is_listed)
            .map(|&(measure, _)| measure)
    })
}

/// Splits into lower-case words at punctuation, before a capital and around digits. A sign is a word: `Temp +Z`.
pub fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut before = ' ';
    for letter in text.chars() {
        let is_sign = letter == '+' || letter == '-' && before == ' ';
        let continues = before.is_alphanumeric()
            && !(before.is_lowercase() && letter.is_uppercase())
            && before.is_numeric() == letter.is_numeric();
        match words.last_mut() {
            Some(word) if letter.is_alphanumeric() && continues => {
                word.extend(letter.to_lowercase())
            }
            _ if letter.is_alphanumeric() || is_sign => words.push(letter.to_lowercase().collect()),
            _ => {}
        }
        before = letter;
    }
    words
}

/// Whether two words are equal, or one is the start of the other, as with `alt` and `altitude`.
fn are_alike(a: &str, b: &str) -> bool {
    a == b || a.len().min(b.len()) >= SHORTEST && (a.starts_with(b) || b.starts_with(a))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_fit_names_by_their_words() {
        for (heading, name, fit) in [
            ("battery_v", "Battery", Some(HeadingMatch::Exact)),
            ("Altitude [km]", "Alt", Some(HeadingMatch::SameWords)),
            ("insideTemp", "Inside", Some(HeadingMatch::Words)),
            ("vbat", "Battery", Some(HeadingMatch::Part)),
            ("Panel A", "Panel A", Some(HeadingMatch::Exact)),
            ("Temp +Z", "Temperature -Z", None),
            ("temp2", "Temp1", None),
            ("Lat", "Alt", None),
        ] {
            assert_eq!(Heading::read(heading).fit(name), fit, "{heading}");
        }
    }
}
