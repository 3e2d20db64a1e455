//! PARM, UNIT, EQNS and BITS: what stations say that their channels mean.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Station;
use super::curve::Curve;
use super::reading::Quantity;
use crate::aprs::Message;
use crate::aprs::telemetry::{ANALOG, Bits, Channel, Malformed, Sample, number};
use crate::ax25::{Call, Frame};
use crate::format::escape;
use crate::util::text::to_text;

/// The first line of a file of saved definitions, before its version.
pub const SAVED_HEADER: &str = "# sattnc telemetry definitions, version ";
/// The most stations whose definitions are kept. All of APRS-IS has a few thousand in a day.
pub const MAX_DEFINED: usize = 30_000;
/// The longest definition. APRS allows 67 characters.
const MAX_LENGTH: usize = 256;

/// The four kinds of definition: names, units, equations, and the bits' active states with the title.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DefinitionType {
    Parm,
    Unit,
    Eqns,
    Bits,
}

/// Each kind, with the word that its message begins with.
pub const KINDS: [(DefinitionType, &str); 4] = [
    (DefinitionType::Parm, "PARM"),
    (DefinitionType::Unit, "UNIT"),
    (DefinitionType::Eqns, "EQNS"),
    (DefinitionType::Bits, "BITS"),
];

/// One definition message.
#[derive(Debug, Clone, PartialEq)]
pub struct Definition {
    kind: DefinitionType,
    list: Box<str>,
}

impl Definition {
    /// Parses a definition that a person has typed: its keyword may be in any case, and a comment may follow it.
    /// Anything that only looks like a definition is an error, so that a slip never gives wrong values.
    pub fn read_typed(text: &str) -> Option<Result<Self, Malformed>> {
        let text = text.trim().trim_matches('"');
        let (word, rest) = text.split_at(
            text.find(|letter: char| !letter.is_ascii_alphabetic())
                .unwrap_or(text.len()),
        );
        let word = word.to_uppercase();
        let &(kind, name) = KINDS
            .iter()
            .find(|(_, name)| word.len() <= 6 && word.starts_with(&name[..3]))?;
        let list = rest
            .trim_start()
            .strip_prefix(['.', ','])
            .filter(|_| word == name);
        let Some(list) = list.map(without_comment) else {
            return Some(Err(Malformed(format!(
                "this line should begin with `{name}.`"
            ))));
        };
        let definition = Self::read(format!("{name}.{list}").as_bytes())?;
        let count = list.trim_end_matches([',', ' ']).split(',').count();
        if definition.is_ok()
            && kind == DefinitionType::Eqns
            && count < 3 * ANALOG
            && !count.is_multiple_of(3)
        {
            return Some(Err(Malformed(format!(
                "EQNS needs three numbers for each channel, with a decimal point and not a comma, and has {count}"
            ))));
        }
        Some(definition)
    }

    /// Parses a message's text. Returns `None` if it is not a definition.
    pub fn read(text: &[u8]) -> Option<Result<Self, Malformed>> {
        let ([word @ .., b'.' | b','], list) = text.split_first_chunk::<5>()? else {
            return None;
        };
        let &(kind, name) = KINDS.iter().find(|(_, name)| name.as_bytes() == word)?;
        let list = to_text(list);
        let fault = match kind {
            _ if list.len() > MAX_LENGTH => Some(Malformed(format!(
                "{name} is longer than {MAX_LENGTH} bytes"
            ))),
            DefinitionType::Eqns => {
                let mut fields = list.split(',').take(3 * ANALOG);
                fields
                    .find(|field| !field.trim().is_empty() && number(field).is_none())
                    .map(|field| Malformed::not("a coefficient", field))
            }
            DefinitionType::Bits => (Bits::leading(&list).count == 0)
                .then(|| Malformed::not("a list of bit states", &list)),
            DefinitionType::Parm | DefinitionType::Unit => None,
        };
        Some(match fault {
            Some(fault) => Err(fault),
            None => Ok(Self {
                kind,
                list: list.into(),
            }),
        })
    }
}

/// Removes a comment from the end of a list. A name may hold a `#`, as in `Temp #2`.
fn without_comment(list: &str) -> &str {
    let is_comment = |&(at, mark): &(usize, &str)| {
        let after = &list[at + mark.len()..];
        list[..at].ends_with([' ', '\t'])
            && after.starts_with(|letter: char| letter == ' ' || letter.is_alphabetic())
    };
    let marks = list.match_indices('#').chain(list.match_indices("//"));
    let start = marks.filter(is_comment).map(|(at, _)| at).min();
    list[..start.unwrap_or(list.len())].trim_end()
}

/// One station's lists, kept as they were sent.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Definitions([Option<Box<str>>; 4]);

impl Definitions {
    /// The definitions of a station that has sent none.
    pub const NONE: &Self = &Self([None, None, None, None]);

    /// A PARM and a UNIT list with these names and units, and an EQNS list if one is given.
    pub fn of_labels(labels: &[Quantity], equations: Option<String>) -> Self {
        let list = |label: for<'a> fn(&'a Quantity) -> &'a str| {
            let of = |channel| {
                let quantity = labels.iter().find(|quantity| quantity.channel == channel);
                quantity.map_or("", label)
            };
            // A comma would split the list, and APRS does not allow the other characters in a message.
            let mut cells =
                Channel::all().map(|channel| of(channel).replace([',', '|', '~', '{'], " "));
            Some(escape::without_controls(cells.join(",").trim_end_matches(',')).into())
        };
        let names = list(|quantity| &quantity.name);
        let units = list(|quantity| &quantity.unit);
        Self([names, units, equations.map(Into::into), None])
    }

    /// The text of this kind of definition, after its prefix such as `PARM.`.
    pub fn list(&self, kind: DefinitionType) -> Option<&str> {
        self.0[kind as usize].as_deref()
    }

    /// A channel's name or unit; empty if it has none.
    pub fn label(&self, kind: DefinitionType, channel: Channel) -> &str {
        self.list(kind)
            .and_then(|list| list.split(',').nth(channel.0))
            .unwrap_or_default()
            .trim()
    }

    /// A channel's equation, if all three coefficients were sent. Empty ones default to those of `0,1,0`.
    pub fn equation(&self, channel: Channel) -> Option<Curve> {
        let list = self.list(DefinitionType::Eqns)?;
        let fields = list.split(',').skip(3 * channel.0);
        let coefficients: Vec<f64> = fields
            .zip([0.0, 1.0, 0.0])
            .map(|(field, neutral)| number(field).unwrap_or(neutral))
            .collect();
        (coefficients.len() == 3 && channel.bit().is_none())
            .then_some(Curve::Polynomial(coefficients))
    }

    /// The state in which a bit's label applies.
    pub fn active_state(&self, bit: usize) -> bool {
        self.list(DefinitionType::Bits)
            .and_then(|list| Bits::leading(list).get(bit))
            .unwrap_or(true)
    }

    /// The project's title, from the BITS message.
    pub fn title(&self) -> &str {
        let list = self.list(DefinitionType::Bits).unwrap_or_default();
        list[Bits::leading(list).count..]
            .trim_start_matches(',')
            .trim()
    }

    /// Copies from `other` the lists that are missing here.
    pub fn fill_from(&mut self, other: &Self) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            if own.is_none() {
                own.clone_from(other);
            }
        }
    }
}

/// Formats a definition as a station's message to itself, or as bare text if there is no station.
fn saved_line(station: Station, text: &[u8]) -> String {
    let Some(call) = station else {
        return escape::to_string(text);
    };
    let message = Message {
        addressee: call,
        text,
        id: None,
    };
    Frame::ui(call, Call::known("APRS"), &[], message.to_info()).to_string()
}

/// The definitions of every station.
#[derive(Debug, Clone, Default)]
pub struct Library {
    stations: BTreeMap<Station, Definitions>,
    /// For each station, the highest count that its equations have been seen with.
    highest_counts: BTreeMap<Station, u32>,
    /// Whether definitions were dropped because there were too many stations.
    pub overflowed: bool,
}

impl Library {
    fn entry(&mut self, station: Station) -> Option<&mut Definitions> {
        let fits = self.stations.len() < MAX_DEFINED || self.stations.contains_key(&station);
        if !fits {
            self.overflowed = true;
            return None;
        }
        Some(self.stations.entry(station).or_default())
    }

    /// Stores a definition, and returns whether it is the station's first of its kind.
    pub fn learn(&mut self, station: Station, definition: Definition) -> bool {
        if definition.kind == DefinitionType::Eqns {
            self.highest_counts.remove(&station);
        }
        self.entry(station).is_some_and(|known| {
            known.0[definition.kind as usize]
                .replace(definition.list)
                .is_none()
        })
    }

    /// Notes the counts of a report that follows its station's equations. They show which style those were made for.
    pub fn note_counts(&mut self, station: Station, sample: &Sample) {
        let Some(definitions) = self.stations.get(&station) else {
            return;
        };
        let is_scaled = |&channel: &Channel| {
            let curve = definitions.equation(channel);
            curve.is_some_and(|curve| curve.at(2.0) != 2.0)
        };
        let counts = Channel::all()
            .filter(is_scaled)
            .filter_map(|channel| sample.raw(channel));
        let highest = self.highest_counts.entry(station).or_default();
        *highest = counts.map(|count| count as u32).fold(*highest, u32::max);
    }

    /// The highest count that has been noted for a station since its equations last changed.
    pub fn highest_count(&self, station: Station) -> u32 {
        self.highest_counts.get(&station).copied().unwrap_or(0)
    }

    /// Stores a definition only if it is the station's first of its kind.
    pub fn learn_first(&mut self, station: Station, definition: Definition) {
        if let Some(known) = self.entry(station) {
            known.0[definition.kind as usize].get_or_insert(definition.list);
        }
    }

    /// Copies from `other` the lists that are missing here, station by station.
    pub fn fill_from(&mut self, other: &Self) {
        for (&station, definitions) in &other.stations {
            let count = other.highest_count(station);
            if count > 0 && !self.stations.contains_key(&station) {
                self.highest_counts.insert(station, count);
            }
            if let Some(known) = self.entry(station) {
                known.fill_from(definitions);
            }
        }
    }

    /// Returns a station's own definitions, or else those that name no station. If `station` is `None` and only one
    /// station is known, that station's definitions are used.
    pub fn of(&self, station: Station) -> Option<&Definitions> {
        if station.is_none() && self.stations.len() == 1 {
            return self.stations.values().next();
        }
        let own = self.stations.get(&station);
        own.or_else(|| self.stations.get(&None))
    }

    /// The stations that have definitions of their own.
    pub fn calls(&self) -> impl Iterator<Item = Call> {
        self.stations.keys().flatten().copied()
    }

    /// Whether no station has any definition.
    pub fn is_empty(&self) -> bool {
        self.stations.is_empty()
    }

    /// The file of saved definitions: the messages themselves, which any later run can read as a log.
    pub fn to_saved(&self) -> String {
        let mut saved = format!("{SAVED_HEADER}1\n");
        for (&station, definitions) in &self.stations {
            for (kind, word) in KINDS {
                if let Some(list) = definitions.list(kind) {
                    saved += &saved_line(station, format!("{word}.{list}").as_bytes());
                    saved.push('\n');
                }
            }
        }
        saved
    }
}
