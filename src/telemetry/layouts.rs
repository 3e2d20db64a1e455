//! The user's layouts, and which of them reads a frame.

use std::collections::HashMap;

use itertools::Itertools;

use super::call_check::{CallCheck, reads_call_from_data};
use super::reading::array_name;
use super::{FieldCalibration, Station};
use crate::format::Satellite;
use crate::kaitai::{DecodeError, FieldType, Layout, LayoutReader};
use crate::logs::selection::is_chosen;
use crate::util::patterns::Patterns;

/// When a layout is used.
pub enum LayoutUsage {
    /// For the frames of these stations.
    Stations(Patterns),
    /// For the frames of the satellite that it is named after, and those whose call sign it checks itself.
    OwnCheck,
    /// For every frame that no other layout is for.
    Always,
}

enum Rule {
    Stations(Patterns),
    OwnCheck(CallCheck),
    Always(CallCheck),
}

/// A layout with the name of its file.
pub struct NamedLayout {
    pub name: String,
    /// That name and the layout's `id`, in lower case and with only their letters and digits.
    plain_name: String,
    plain_id: String,
    pub layout: Layout,
    /// The formulas in its `doc` lines, if the user has asked for them.
    pub scaling: Option<FieldCalibration>,
    rule: Rule,
}

fn plain(name: &str) -> String {
    name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "")
        .to_lowercase()
}

/// Who sent a frame.
#[derive(Clone, Copy)]
pub struct Sender<'a> {
    pub station: Station,
    pub satellite: Option<&'a Satellite>,
}

/// All the layouts of a run.
#[derive(Default)]
pub struct Layouts(Vec<NamedLayout>);

/// What came of looking for a frame's layout.
pub enum Choice {
    /// The layout at this place has read the frame, or has failed to.
    Read(usize, Result<(), DecodeError>),
    NoLayout,
    /// Several layouts have the same claim to it.
    Ambiguous(Vec<usize>),
}

/// Why a frame gets its layout.
pub enum Grounds {
    /// The user has named its station.
    User,
    OwnCheck,
    /// No other layout is for it. The default one may have found the sender's call sign all the same.
    Default {
        has_its_call: bool,
        /// Whether it has read the frame, with a case for each `switch-on`.
        fits: bool,
    },
    NoLayout,
}

impl Layouts {
    /// Adds a layout. Of two that are for the same station, the earlier is used.
    pub fn add(&mut self, name: String, layout: Layout, usage: LayoutUsage) {
        let rule = match usage {
            LayoutUsage::Stations(calls) => Rule::Stations(calls),
            LayoutUsage::OwnCheck => Rule::OwnCheck(CallCheck::of(&layout)),
            LayoutUsage::Always => Rule::Always(CallCheck::of(&layout)),
        };
        self.0.push(NamedLayout {
            plain_name: plain(&name),
            plain_id: plain(&layout.id),
            name,
            layout,
            scaling: None,
            rule,
        });
    }

    /// From now on, each layout's own formulas are applied. Returns whether there are any.
    pub fn use_formulas(&mut self) -> bool {
        let mut has_any = false;
        for named in &mut self.0 {
            has_any |= !named
                .scaling
                .insert(FieldCalibration::of_layout(&named.layout))
                .is_empty();
        }
        has_any
    }

    /// The layouts, in the order in which they were added.
    pub fn all(&self) -> &[NamedLayout] {
        &self.0
    }

    /// The layout that reads every frame, if there is no other.
    pub fn only(&self) -> Option<&Layout> {
        match &self.0[..] {
            [only] if matches!(only.rule, Rule::Always(_)) => Some(&only.layout),
            _ => None,
        }
    }

    /// The layout that the user has named for a sender.
    fn named_for(&self, Sender { station, satellite }: Sender) -> Option<usize> {
        let name = station.as_ref().map_or("", |call| call.as_str());
        self.0.iter().position(|named| {
            matches!(&named.rule, Rule::Stations(calls) if calls.matches(name) || is_chosen(calls, satellite))
        })
    }

    /// The layout whose file or `id` has the name of a satellite's decoder or, if that is not known, of the satellite.
    fn of_satellite(&self, sender: Sender) -> Option<usize> {
        let Satellite { name, decoder, .. } = sender.satellite?;
        let name = plain(decoder.as_ref().or(name.as_ref())?);
        let find = |name_of: fn(&NamedLayout) -> &str| {
            let is_its = |named: &NamedLayout| {
                name_of(named) == name && !matches!(named.rule, Rule::Stations(_))
            };
            self.0.iter().position(is_its)
        };
        find(|named| &named.plain_name).or_else(|| find(|named| &named.plain_id))
    }

    /// Whether one of them takes any sender's frames.
    pub fn has_default(&self) -> bool {
        self.0
            .iter()
            .any(|named| matches!(named.rule, Rule::Always(_)))
    }

    /// On what grounds a frame would get its layout. The default layout is only run if `checks_default`.
    pub fn grounds(
        &self,
        readers: &mut [LayoutReader],
        frame: &[u8],
        sender: Sender,
        checks_default: bool,
    ) -> Grounds {
        let station = sender.station;
        if self.named_for(sender).is_some() {
            return Grounds::User;
        }
        match self.of_satellite(sender).map(|place| &self.0[place].rule) {
            Some(Rule::Always(_)) => {
                return Grounds::Default {
                    has_its_call: true,
                    fits: true,
                };
            }
            Some(_) => return Grounds::OwnCheck,
            None => {}
        }
        if !matches!(
            self.read_by_own_check(readers, frame, station),
            Choice::NoLayout
        ) {
            return Grounds::OwnCheck;
        }
        for (named, reader) in self.0.iter().zip(readers) {
            if let Rule::Always(check) = &named.rule {
                let is_read = checks_default && reader.read(frame).is_ok();
                let has_its_call = is_read
                    && check.may_claim(frame, station)
                    && check
                        .claim(reader.matches(), station)
                        .is_some_and(|claim| claim.names_source);
                let fits = is_read && reader.missing_case().is_none();
                return Grounds::Default { has_its_call, fits };
            }
        }
        Grounds::NoLayout
    }

    /// Reads a frame with the right one of `readers`, which has a reader for each layout.
    pub fn read(&self, readers: &mut [LayoutReader], frame: &[u8], sender: Sender) -> Choice {
        if let Some(place) = self.named_for(sender).or_else(|| self.of_satellite(sender)) {
            return Choice::Read(place, readers[place].read(frame));
        }
        let choice = self.read_by_own_check(readers, frame, sender.station);
        let fallback = self
            .0
            .iter()
            .position(|named| matches!(named.rule, Rule::Always(_)));
        match (choice, fallback) {
            (Choice::NoLayout, Some(place)) => Choice::Read(place, readers[place].read(frame)),
            (choice, _) => choice,
        }
    }

    fn read_by_own_check(
        &self,
        readers: &mut [LayoutReader],
        frame: &[u8],
        station: Station,
    ) -> Choice {
        let mut fitting = Vec::new();
        let mut otherwise = Choice::NoLayout;
        for (place, (named, reader)) in self.0.iter().zip(readers.iter_mut()).enumerate() {
            let Rule::OwnCheck(check) = &named.rule else {
                continue;
            };
            if !check.may_claim(frame, station) {
                continue;
            }
            let outcome = reader.read(frame);
            match (check.claim(reader.matches(), station), outcome) {
                (Some(claim), Ok(())) => fitting.push((claim, place)),
                (Some(claim), misfit) if claim.names_source => {
                    otherwise = Choice::Read(place, misfit)
                }
                _ => {}
            }
        }
        let best = fitting.into_iter().max_set_by_key(|&(claim, _)| claim);
        let mut best = best.into_iter().map(|(_, place)| place).collect_vec();
        // A team's later layout may list the call sign of its earlier satellite, whose own layout checks none.
        if let (&[], Choice::Read(..), Some(call)) = (&best[..], &otherwise, station) {
            let layouts = self.0.iter().zip(readers);
            best.extend(layouts.positions(|(named, reader)| {
                matches!(named.rule, Rule::OwnCheck(_))
                    && reads_call_from_data(reader, &named.name, frame, call)
            }));
        }
        match best[..] {
            [] => otherwise,
            [place] => Choice::Read(place, Ok(())),
            _ => Choice::Ambiguous(best),
        }
    }

    /// The types of all their fields.
    pub fn field_types(&self) -> FieldTypes {
        let mut types = FieldTypes::default();
        for field in self.0.iter().flat_map(|named| named.layout.catalogue()) {
            if field.is_indexed {
                add_type(
                    &mut types.of_indexed,
                    without_digits(&field.name),
                    field.kind,
                );
            }
            add_type(&mut types.of_name, field.name, field.kind);
        }
        types
    }
}

/// One type for each name, however many layouts and kinds of frame have a field of that name.
#[derive(Default, Clone)]
pub struct FieldTypes {
    of_name: HashMap<String, FieldType>,
    /// For names that hold the index of a list. Their digits are left out.
    of_indexed: HashMap<String, FieldType>,
}

impl FieldTypes {
    /// The type of a field, or of an element that was split from an array.
    pub fn of(&self, name: &str) -> FieldType {
        let known = |name: &str| {
            let indexed = || self.of_indexed.get(&without_digits(name));
            self.of_name.get(name).or_else(indexed).copied()
        };
        let of_array = || known(array_name(name)?);
        known(name).or_else(of_array).unwrap_or(FieldType::Unknown)
    }
}

fn without_digits(name: &str) -> String {
    name.replace(|letter: char| letter.is_ascii_digit(), "")
}

/// Where a name has several types, a number wins over text, and a float over a whole number.
fn add_type(types: &mut HashMap<String, FieldType>, name: String, kind: FieldType) {
    use FieldType::{Bool, Enum, Float, Integer, Text, Unknown};
    let rank = |kind| {
        [Unknown, Text, Enum, Bool, Integer, Float]
            .iter()
            .position(|&other| other == kind)
    };
    let known = types.entry(name).or_insert(kind);
    if rank(kind) > rank(*known) {
        *known = kind;
    }
}
