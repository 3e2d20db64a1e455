//! Goes through a log's telemetry: learns definitions, picks the samples wanted, and keeps count.

use std::collections::HashMap;
use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use super::definitions::{Definitions, Library, MAX_DEFINED};
use super::output::Row;
use super::sample::{Base91Mark, Form, Sample};
use super::{Body, Calibration, Entry, Meaning, Station};
use crate::format::Stamp;
use crate::recent::Recent;

/// Stations counted, and samples remembered to know their copies.
const MAX_STATIONS: usize = 100_000;
const REMEMBERED: usize = 50_000;
/// How late a copy may be: of a numbered sample, of one numbered `MIC`, and in samples where there are no times.
const COPY_WITHIN: Duration = Duration::from_secs(600);
const UNNUMBERED_COPY_WITHIN: Duration = Duration::from_secs(30);
const UNTIMED_COPY_WITHIN: u64 = 32;

/// Which samples are wanted.
#[derive(Clone, Default)]
pub struct Selection {
    /// Patterns in upper case, with `*` and `?`. All stations if there are none.
    pub calls: Vec<String>,
    pub since: Option<Stamp>,
    pub until: Option<Stamp>,
    pub unique: bool,
}

#[derive(Default)]
struct Tally {
    samples: u64,
    /// Those that came before the station's first definition of some kind.
    early: u64,
}

pub struct Archive<'a> {
    pub library: Library,
    calibration: &'a Calibration,
    selection: Selection,
    seen: Recent<u64, (Option<Stamp>, u64)>,
    stations: HashMap<Station, Tally>,
    samples: u64,
    definitions: u64,
    copies: u64,
    untimed: u64,
    unwanted: u64,
    last_blocks: Recent<Station, Base91Mark>,
    taken_as_text: u64,
}

impl<'a> Archive<'a> {
    pub fn new(library: Library, calibration: &'a Calibration, selection: Selection) -> Self {
        let (seen, stations) = (Recent::new(REMEMBERED), HashMap::new());
        Self {
            library,
            calibration,
            selection,
            seen,
            stations,
            samples: 0,
            definitions: 0,
            copies: 0,
            untimed: 0,
            unwanted: 0,
            last_blocks: Recent::new(MAX_DEFINED),
            taken_as_text: 0,
        }
    }

    /// Gives the row of a sample that is wanted.
    pub fn take(&mut self, entry: Entry) -> Option<Row<'_>> {
        let Entry {
            time,
            station,
            body,
        } = entry;
        let sample = match body {
            Body::Sample(sample) => sample,
            Body::Definition(definition) => {
                self.definitions += 1;
                if self.library.learn(station, definition)
                    && let Some(tally) = self.stations.get_mut(&station)
                {
                    tally.early = tally.samples;
                }
                return None;
            }
        };
        if !self.is_telemetry(station, &sample) {
            self.taken_as_text += 1;
            return None;
        }
        if !self.wants(time, station) {
            self.unwanted += 1;
            return None;
        }
        if self.selection.unique && self.is_copy(time, station, &sample) {
            self.copies += 1;
            return None;
        }
        self.samples += 1;
        if self.stations.len() < MAX_STATIONS || self.stations.contains_key(&station) {
            self.stations.entry(station).or_default().samples += 1;
        }
        let meaning = Meaning {
            definitions: self.library.of(station).unwrap_or(Definitions::NONE),
            calibration: self.calibration,
        };
        Some(Row {
            time,
            station,
            readings: meaning.read(&sample),
            sample,
            meaning,
        })
    }

    /// A block that could be a word is telemetry if it continues what the station sent before.
    fn is_telemetry(&mut self, station: Station, sample: &Sample) -> bool {
        if !matches!(sample.form, Form::Base91 | Form::DoubtfulBase91) {
            return true;
        }
        let mark = Base91Mark::of(sample);
        // Some archives run backwards.
        let is_beside = |&last: &Base91Mark| mark.continues(last) || last.continues(mark);
        let is_telemetry =
            sample.form == Form::Base91 || self.last_blocks.get(&station).is_some_and(is_beside);
        if is_telemetry {
            self.last_blocks.insert(station, mark);
        }
        is_telemetry
    }

    /// The stations that samples were taken from.
    pub fn stations(&self) -> impl Iterator<Item = Station> {
        self.stations.keys().copied()
    }

    fn wants(&mut self, time: Option<Stamp>, station: Station) -> bool {
        let Selection {
            calls,
            since,
            until,
            ..
        } = &self.selection;
        let name = station.as_ref().map_or("", |call| call.as_str());
        if !calls.is_empty()
            && !calls
                .iter()
                .any(|pattern| matches(pattern.as_bytes(), name.as_bytes()))
        {
            return false;
        }
        let Some(limit) = since.or(*until) else {
            return true;
        };
        let time =
            time.filter(|time| std::mem::discriminant(time) == std::mem::discriminant(&limit));
        self.untimed += u64::from(time.is_none());
        time.is_some_and(|time| {
            since.is_none_or(|since| time >= since) && until.is_none_or(|until| time < until)
        })
    }

    fn is_copy(&mut self, time: Option<Stamp>, station: Station, sample: &Sample) -> bool {
        let mut hasher = DefaultHasher::new();
        (
            station,
            sample.sequence,
            sample.analog.map(|value| value.map(f64::to_bits)),
            sample.bits,
        )
            .hash(&mut hasher);
        let (key, count) = (
            hasher.finish(),
            self.stations.get(&station).map_or(0, |tally| tally.samples),
        );
        let window = if sample.sequence.is_some() {
            COPY_WITHIN
        } else {
            UNNUMBERED_COPY_WITHIN
        };
        let is_copy =
            self.seen
                .get(&key)
                .is_some_and(|&(first, first_count)| match time.zip(first) {
                    Some((time, first)) => time.elapsed().abs_diff(first.elapsed()) <= window,
                    None => count - first_count <= UNTIMED_COPY_WITHIN,
                });
        if !is_copy {
            self.seen.insert(key, (time, count));
        }
        is_copy
    }

    /// Whether the input held any sample or definition, wanted or not.
    pub fn found_any(&self) -> bool {
        self.samples + self.unwanted + self.definitions > 0
    }

    pub fn summary(&self, malformed: u64) -> String {
        let counted =
            |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let over = if self.stations.len() == MAX_STATIONS {
            "at least "
        } else {
            ""
        };
        let stations = counted(self.stations.len() as u64, "station");
        let mut summary = format!(
            "{} from {over}{stations}, {malformed} malformed",
            counted(self.samples, "sample")
        );
        let early: u64 = self.stations.values().map(|tally| tally.early).sum();
        for (count, remark) in [
            (
                self.taken_as_text,
                "passed over as text between bars, which could be base91",
            ),
            (self.copies, "dropped as copies"),
            (self.unwanted - self.untimed, "not selected"),
            (self.untimed, "dropped for having no time to compare"),
            (
                early,
                "came before their definitions, which --backfill would apply",
            ),
        ] {
            if count > 0 {
                let _ = write!(summary, "; {count} {remark}");
            }
        }
        if self.library.overflowed {
            let _ = write!(
                summary,
                "; definitions were kept for only {MAX_DEFINED} stations"
            );
        }
        summary
    }
}

/// A shell's `*` and `?`.
fn matches(pattern: &[u8], name: &[u8]) -> bool {
    match (pattern, name) {
        ([b'*', b'*', ..], _) => matches(&pattern[1..], name),
        ([b'*', rest @ ..], _) => (0..=name.len()).any(|skipped| matches(rest, &name[skipped..])),
        ([wanted, rest @ ..], [letter, name @ ..]) => {
            (wanted == letter || *wanted == b'?') && matches(rest, name)
        }
        _ => pattern.is_empty() && name.is_empty(),
    }
}
