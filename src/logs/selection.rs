//! Which stations and times the user wants, and which records are copies of earlier ones.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use crate::ax25::Call;
use crate::format::{Packet, Record, Satellite, Stamp};
use crate::util::patterns::Patterns;
use crate::util::recent::Recent;
use crate::util::text::some_of;

/// How many records and stations are remembered in order to detect copies.
const REMEMBERED: usize = 50_000;
/// How long after the original a copy may come: for records with a sequence number, for other records,
/// and for records without times (counted in records from the same station).
pub const NUMBERED_COPY_WITHIN: Duration = Duration::from_secs(600);
pub const COPY_WITHIN: Duration = Duration::from_secs(30);
const UNTIMED_COPY_WITHIN: u64 = 32;
/// If nothing is selected, the summary names this many of the senders that there were, and counts up to so many.
const SHOWN_SENDERS: usize = 10;
const MAX_SENDERS: usize = 1000;

/// Which records are wanted.
#[derive(Clone, Default)]
pub struct Selection {
    pub calls: Patterns,
    pub satellites: Patterns,
    pub since: Option<Stamp>,
    pub until: Option<Stamp>,
    pub unique: bool,
}

impl Selection {
    /// Whether the user has said whose records are wanted.
    pub fn names_senders(&self) -> bool {
        !self.calls.is_empty() || !self.satellites.is_empty()
    }
}

/// Whether these patterns choose a record's satellite. If there are none, any record is chosen.
pub fn is_chosen(patterns: &Patterns, satellite: Option<&Satellite>) -> bool {
    patterns.is_empty()
        || satellite
            .is_some_and(|satellite| satellite.words().iter().any(|word| patterns.matches(word)))
}

/// When a record was first seen, and how many records its station had sent by then.
#[derive(Clone, Copy)]
struct Seen {
    time: Option<Stamp>,
    count: u64,
}

/// Applies a selection, and counts what it drops.
pub struct Selector {
    selection: Selection,
    seen: Recent<u64, Seen>,
    counts: Recent<Option<Call>, u64>,
    pub copies: u64,
    untimed: u64,
    /// Those that a name could not choose, because their satellite has only a number.
    nameless: u64,
    pub unwanted: u64,
    /// Some of the senders that the patterns have refused, for as long as no record has been wanted.
    refused: Option<BTreeSet<String>>,
}

impl Selector {
    /// A selector that has seen nothing.
    pub fn new(selection: Selection) -> Self {
        Self {
            selection,
            seen: Recent::new(REMEMBERED),
            counts: Recent::new(REMEMBERED),
            copies: 0,
            untimed: 0,
            nameless: 0,
            unwanted: 0,
            refused: Some(BTreeSet::new()),
        }
    }

    /// Whether a frame is wanted and is not a copy. Copies differ only in their path.
    pub fn admits(&mut self, record: &Record) -> bool {
        let source = record.packet.source().map(Call::to_uppercase);
        let content = match &record.packet {
            Packet::Frame(frame) => (Some((frame.destination(), frame.control())), frame.info()),
            Packet::Raw(bytes) => (None, &bytes[..]),
        };
        self.wants_satellite(record.satellite.as_deref())
            && self.wants(record.time, &[source.as_ref().map_or("", Call::as_str)])
            && !self.is_copy(record.time, source, content, COPY_WITHIN)
    }

    /// Whether a record from this satellite may be wanted. If it may, `wants` must still be asked.
    pub fn wants_satellite(&mut self, satellite: Option<&Satellite>) -> bool {
        let patterns = &self.selection.satellites;
        if is_chosen(patterns, satellite) {
            return true;
        }
        self.unwanted += 1;
        if satellite.is_some_and(|satellite| satellite.name.is_none()) && patterns.have_letters() {
            self.nameless += 1;
        }
        if let Some(name) = satellite.and_then(|satellite| satellite.name.as_deref()) {
            self.note_refused(name);
        }
        false
    }

    fn note_refused(&mut self, sender: &str) {
        if let Some(refused) = &mut self.refused
            && refused.len() < MAX_SENDERS
            && !sender.is_empty()
        {
            refused.insert(sender.to_owned());
        }
    }

    /// Whether a record from this station may be wanted. If it may, `wants` must still be asked.
    pub fn wants_station(&mut self, station: Option<Call>) -> bool {
        let name = station.as_ref().map_or("", Call::as_str);
        let is_wanted = self.selection.calls.matches(name);
        if !is_wanted {
            self.unwanted += 1;
            self.note_refused(name);
        }
        is_wanted
    }

    /// Whether a record with this time and any of these names is wanted.
    pub fn wants(&mut self, time: Option<Stamp>, names: &[&str]) -> bool {
        let mut is_wanted = names.iter().any(|name| self.selection.calls.matches(name));
        if is_wanted {
            self.refused = None;
        } else if let Some(name) = names.first() {
            self.note_refused(name);
        }
        let Selection { since, until, .. } = self.selection;
        if let Some(limit) = since.or(until).filter(|_| is_wanted) {
            match time.filter(|time| std::mem::discriminant(time) == std::mem::discriminant(&limit))
            {
                Some(time) => {
                    is_wanted = since.is_none_or(|since| time >= since)
                        && until.is_none_or(|until| time < until)
                }
                None => {
                    self.untimed += 1;
                    is_wanted = false;
                }
            }
        }
        if !is_wanted {
            self.unwanted += 1;
        }
        is_wanted
    }

    /// Whether the station sent the same content within `window`. Always false unless copies are to be dropped.
    pub fn is_copy(
        &mut self,
        time: Option<Stamp>,
        station: Option<Call>,
        content: impl Hash,
        window: Duration,
    ) -> bool {
        if !self.selection.unique {
            return false;
        }
        let mut hasher = DefaultHasher::new();
        (station, content).hash(&mut hasher);
        let key = hasher.finish();
        let count = self.counts.get(&station).copied().unwrap_or(0);
        let is_copy = self
            .seen
            .get(&key)
            .is_some_and(|first| match time.zip(first.time) {
                Some((time, first)) => time.elapsed().abs_diff(first.elapsed()) <= window,
                None => count.abs_diff(first.count) <= UNTIMED_COPY_WITHIN,
            });
        if is_copy {
            self.copies += 1;
        } else {
            self.seen.insert(key, Seen { time, count });
            self.counts.insert(station, count + 1);
        }
        is_copy
    }

    /// The number of records dropped for each reason, for a summary.
    pub fn dropped(&self) -> [(u64, String); 4] {
        let not_selected = match self.refused.as_ref().filter(|all| !all.is_empty()) {
            Some(senders) => format!("not selected, from {}", some_of(senders, SHOWN_SENDERS)),
            None => "not selected".to_owned(),
        };
        [
            (self.copies, "dropped as copies"),
            (self.unwanted - self.untimed - self.nameless, &not_selected),
            (
                self.nameless,
                "not selected, because only JSON has a satellite's name: give its number",
            ),
            (self.untimed, "dropped for having no time to compare"),
        ]
        .map(|(count, words)| (count, words.to_owned()))
    }
}
