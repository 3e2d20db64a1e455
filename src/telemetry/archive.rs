//! Goes through a log's telemetry: learns definitions, picks the samples wanted, and keeps count.

use std::collections::HashMap;

use super::definitions::{Definitions, Library, MAX_DEFINED};
use super::reading::Reading;
use super::row::Row;
use super::{Body, Calibration, Entry, Meaning, Scaling, Sequence, Station};
use crate::aprs::telemetry::{Base91Mark, Form, Sample};
use crate::kaitai::{DecodeError, Field, Layout};
use crate::logs::selection::{COPY_WITHIN, NUMBERED_COPY_WITHIN, Selection, Selector};
use crate::util::patterns::Patterns;
use crate::util::recent::Recent;
use crate::util::text::{counted, remarks};

const MAX_STATIONS: usize = 100_000;

/// The user's settings for what the values mean and which channels are wanted.
#[derive(Default)]
pub struct SampleDecoder {
    pub calibration: Calibration,
    /// The layout of binary frames. `scaling` calibrates its fields.
    pub layout: Option<Layout>,
    pub scaling: Scaling,
    pub channels: Patterns,
}

#[derive(Default)]
struct StationCounts {
    samples: u64,
    /// The number of samples that came before the station's first definition of some kind.
    early: u64,
}

#[derive(Default)]
struct Counts {
    samples: u64,
    definitions: u64,
    /// Blocks between `|` characters that are more likely words than base91.
    taken_as_text: u64,
    /// Frames that did not fit the layout.
    mismatches: u64,
    /// Samples that had none of the wanted channels.
    empty: u64,
}

/// One pass through the telemetry of some logs.
pub struct Archive<'a> {
    pub library: Library,
    decoder: &'a SampleDecoder,
    selector: Selector,
    stations: HashMap<Station, StationCounts>,
    counts: Counts,
    /// Each station's last base91 block.
    last_blocks: Recent<Station, Base91Mark>,
    /// The last frame's fields, which its row borrows.
    fields: Vec<Field>,
}

impl<'a> Archive<'a> {
    /// Begins with the definitions that are known beforehand.
    pub fn new(library: Library, decoder: &'a SampleDecoder, selection: Selection) -> Self {
        Self {
            library,
            decoder,
            selector: Selector::new(selection),
            stations: HashMap::new(),
            counts: Counts::default(),
            last_blocks: Recent::new(MAX_DEFINED),
            fields: Vec::new(),
        }
    }

    /// Processes an entry, and returns its row if it is a wanted sample.
    pub fn take(&mut self, mut entry: Entry) -> Result<Option<Row<'_>>, DecodeError> {
        if !self.admit(&mut entry) {
            return Ok(None);
        }
        let decoder = self.decoder;
        if let (Body::Frame(bytes, _), Some(layout)) = (&entry.body, &decoder.layout) {
            match layout.decode(bytes) {
                Ok(fields) => self.fields = fields,
                Err(error) => {
                    self.counts.mismatches += 1;
                    return Err(error);
                }
            }
        }
        let meaning = Meaning {
            definitions: self.library.of(entry.station).unwrap_or(Definitions::NONE),
            calibration: &decoder.calibration,
        };
        let mut row = Row {
            time: entry.time,
            station: entry.station,
            sequence: Sequence::None,
            title: meaning.title(),
            comment: String::new(),
            readings: Vec::new(),
            meaning: Some(meaning),
        };
        match entry.body {
            Body::Sample(sample) => {
                row.sequence = sample.sequence.map_or(Sequence::Mic, Sequence::Number);
                row.readings = meaning.read(&sample);
                row.comment = sample.comment;
            }
            Body::Frame(..) => {
                row.title = &decoder.scaling.title;
                row.meaning = None;
                let read = |field| decoder.scaling.read(field, &self.fields);
                row.readings = self.fields.iter().map(read).collect();
            }
            Body::Position | Body::Definition(_) => {}
        }
        row.readings
            .extend(entry.fix.into_iter().flat_map(Reading::of_position));
        if !decoder.channels.is_empty() {
            row.readings
                .retain(|reading| reading.label.is_among(&decoder.channels));
        }
        if row.readings.is_empty() {
            self.counts.empty += 1;
            return Ok(None);
        }
        self.counts.samples += 1;
        if self.stations.len() < MAX_STATIONS || self.stations.contains_key(&row.station) {
            self.stations.entry(row.station).or_default().samples += 1;
        }
        Ok(Some(row))
    }

    /// Stores the entry if it is a definition. Otherwise returns whether it is wanted and is not a copy.
    fn admit(&mut self, entry: &mut Entry) -> bool {
        let Entry { time, station, .. } = *entry;
        if let Body::Definition(definition) = &entry.body {
            self.counts.definitions += 1;
            if self.library.learn(station, definition.clone())
                && let Some(counts) = self.stations.get_mut(&station)
            {
                counts.early = counts.samples;
            }
            return false;
        }
        if matches!(&entry.body, Body::Sample(sample) if !self.is_telemetry(station, sample)) {
            self.counts.taken_as_text += 1;
            if entry.fix.is_none() {
                return false;
            }
            entry.body = Body::Position;
        }
        let name = station.as_ref().map_or("", |call| call.as_str());
        self.selector.wants(time, &[name]) && !self.is_copy(entry)
    }

    /// Whether the same content was heard shortly before, by another path or at another station.
    fn is_copy(&mut self, entry: &Entry) -> bool {
        let Entry { time, station, .. } = *entry;
        match &entry.body {
            Body::Sample(sample) => {
                let analog = sample.analog.map(|value| value.map(f64::to_bits));
                let content = (sample.sequence, analog, sample.bits);
                let window = if sample.sequence.is_some() {
                    NUMBERED_COPY_WITHIN
                } else {
                    COPY_WITHIN
                };
                self.selector.is_copy(time, station, content, window)
            }
            Body::Frame(bytes, addresses) => {
                self.selector
                    .is_copy(time, station, &bytes[*addresses..], COPY_WITHIN)
            }
            _ => {
                let place = entry.fix.map(|fix| {
                    [fix.latitude, fix.longitude, fix.altitude.unwrap_or(0.0)].map(f64::to_bits)
                });
                self.selector.is_copy(time, station, place, COPY_WITHIN)
            }
        }
    }

    /// Whether a sample is telemetry. A base91 block that could be a word must continue the station's last block.
    fn is_telemetry(&mut self, station: Station, sample: &Sample) -> bool {
        if !matches!(sample.form, Form::Base91 | Form::DoubtfulBase91) {
            return true;
        }
        let mark = Base91Mark::of(sample);
        // Some archives are in reverse order of time.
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

    /// Whether the input held any sample or definition, wanted or not.
    pub fn found_any(&self) -> bool {
        self.counts.samples + self.counts.empty + self.counts.definitions > 0
            || self.selector.unwanted > 0 && !self.has_mismatches()
    }

    /// Whether any frame did not fit the layout.
    pub fn has_mismatches(&self) -> bool {
        self.counts.mismatches > 0
    }

    /// The counts, as a line for the end of a run. `malformed` counts the reports that could not be read.
    pub fn summary(&self, malformed: u64) -> String {
        let counts = &self.counts;
        let over = if self.stations.len() == MAX_STATIONS {
            "at least "
        } else {
            ""
        };
        let stations = counted(self.stations.len() as u64, "station");
        let bad = match self.decoder.layout {
            Some(_) => format!("{} did not fit the layout", counts.mismatches + malformed),
            None => format!("{malformed} malformed"),
        };
        let early = self.stations.values().map(|counts| counts.early).sum();
        let mut others = vec![(
            counts.taken_as_text,
            "passed over as text between bars, which could be base91",
        )];
        others.extend(self.selector.dropped());
        others.push((counts.empty, "had none of the channels"));
        let were_early = "came before their definitions, which --backfill would apply";
        others.push((early, were_early));
        let mut summary = format!(
            "{} from {over}{stations}, {bad}{}",
            counted(counts.samples, "sample"),
            remarks(others)
        );
        if self.library.overflowed {
            summary += &format!("; definitions were kept for only {MAX_DEFINED} stations");
        }
        summary
    }
}
