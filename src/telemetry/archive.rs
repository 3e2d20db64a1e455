//! Goes through a log's telemetry: learns definitions, picks the samples wanted, and keeps count.

use std::collections::HashMap;

use itertools::Itertools;

use super::definitions::{DefinitionType, Definitions, Library, MAX_DEFINED};
use super::gaps::Gaps;
use super::reading::Reading;
use super::row::Row;
use super::tally::{Complaint, Tally};
use super::{
    Body, Calibration, Entry, FrameDecoder, FrameSettings, Meaning, Sequence, Station, Verdict,
};
use crate::aprs::telemetry::{ANALOG, Base91Mark, Channel, Form, Sample};
use crate::ax25::Call;
use crate::format::Stamp;
use crate::logs::selection::{COPY_WITHIN, NUMBERED_COPY_WITHIN, Selection, Selector};
use crate::util::patterns::Patterns;
use crate::util::recent::Recent;
use crate::util::text::{counted, remarks, some_of};

const MAX_STATIONS: usize = 100_000;
/// The summary names this many of the stations that have gaps in their sequence.
const NAMED_GAPS: usize = 10;
/// Up to this many samples are put in order of time before their gaps are counted.
const MAX_SORTED: u64 = 100_000;

/// The user's settings for what the values mean and which channels are wanted.
#[derive(Default)]
pub struct DecodeSettings {
    pub calibration: Calibration,
    /// The only stations that the calibration is for, if it knows them.
    pub calibration_calls: Patterns,
    /// Whether the samples of other senders are left out. Otherwise they are read without the calibration.
    pub skips_strays: bool,
    /// Set if the frames are binary.
    pub frames: Option<FrameSettings>,
    pub channels: Patterns,
}

#[derive(Default)]
struct StationCounts {
    samples: u64,
    /// The number of samples that came before the station's first definition of some kind.
    early: u64,
    gaps: Gaps,
}

#[derive(Default)]
struct Counts {
    samples: u64,
    definitions: u64,
    /// Blocks between `|` characters that are more likely words than base91.
    taken_as_text: u64,
    /// Samples that had none of the wanted channels.
    empty: u64,
    /// Wanted samples that the calibration is for, and that it is not for.
    calibrated: u64,
    strays: u64,
    stations: HashMap<Station, StationCounts>,
}

impl Counts {
    /// Counts a sample, and returns whether it has anything to show.
    fn add(&mut self, station: Station, channels: usize) -> bool {
        if channels == 0 {
            self.empty += 1;
            return false;
        }
        self.samples += 1;
        if self.stations.len() < MAX_STATIONS || self.stations.contains_key(&station) {
            self.stations.entry(station).or_default().samples += 1;
        }
        true
    }
}

/// What came of one entry.
#[derive(Default)]
pub struct Taken<'a> {
    /// Its row, if it is a wanted sample.
    pub row: Option<Row<'a>>,
    pub complaints: Vec<Complaint>,
}

/// One pass through the telemetry of some logs.
pub struct Archive<'a> {
    pub library: Library,
    decoder: &'a DecodeSettings,
    selector: Selector,
    counts: Counts,
    pub tally: Tally,
    /// Each station's last base91 block.
    last_blocks: Recent<Station, Base91Mark>,
    frame_decoder: Option<FrameDecoder<'a>>,
}

impl<'a> Archive<'a> {
    /// Begins with the definitions that are known beforehand.
    pub fn new(library: Library, decoder: &'a DecodeSettings, selection: Selection) -> Self {
        let frames = decoder.frames.as_ref();
        Self {
            library,
            decoder,
            tally: Tally::default(),
            selector: Selector::new(selection),
            counts: Counts::default(),
            last_blocks: Recent::new(MAX_DEFINED),
            frame_decoder: frames.map(|frames| FrameDecoder::new(frames, &decoder.channels)),
        }
    }

    /// Processes an entry.
    pub fn take(&mut self, mut entry: Entry) -> Taken<'_> {
        if let Body::Frame(_) = entry.body {
            return self.take_frame(entry);
        }
        let row = self.admit(&mut entry).then(|| self.read_report(entry));
        Taken {
            row: row.flatten(),
            complaints: Vec::new(),
        }
    }

    fn take_frame(&mut self, mut entry: Entry) -> Taken<'_> {
        let has_own_time = self
            .decoder
            .frames
            .as_ref()
            .is_some_and(|frames| frames.time_field.is_some());
        // A time that is inside the frame can only be checked after the frame has been decoded.
        let may_be_wanted = if has_own_time {
            self.selector.wants_satellite(entry.satellite.as_deref())
                && self.selector.wants_station(entry.station)
        } else {
            self.admit(&mut entry)
        };
        let (true, Body::Frame(frame), Some(decoder)) =
            (may_be_wanted, &entry.body, &mut self.frame_decoder)
        else {
            return Taken::default();
        };
        let (verdict, mut row) = decoder.decode(frame, &entry);
        if has_own_time {
            let content = &frame.bytes[frame.addresses..];
            row = row.filter(|row| {
                self.selector
                    .wants(row.time, &[row.station.as_ref().map_or("", Call::as_str)])
                    && !self
                        .selector
                        .is_copy(row.time, row.station, content, COPY_WITHIN)
            });
        }
        Taken {
            complaints: self.tally.count(entry.station, verdict),
            row: row.filter(|row| self.counts.add(row.station, row.readings.len())),
        }
    }

    /// Counts a frame that `admit` has let in and that was decoded elsewhere, to this many channels.
    pub fn count_frame(
        &mut self,
        station: Station,
        verdict: Verdict,
        channels: Option<usize>,
    ) -> Vec<Complaint> {
        if let Some(channels) = channels {
            self.counts.add(station, channels);
        }
        self.tally.count(station, verdict)
    }

    fn read_report(&mut self, entry: Entry) -> Option<Row<'_>> {
        let decoder = self.decoder;
        let is_other_call = entry
            .station
            .is_some_and(|call| !decoder.calibration_calls.matches(call.as_str()));
        let is_stray = entry.is_stray || is_other_call;
        self.counts.strays += u64::from(is_other_call);
        self.counts.calibrated += u64::from(!is_stray);
        if is_stray && decoder.skips_strays {
            return None;
        }
        let meaning = Meaning {
            definitions: self.library.of(entry.station).unwrap_or(Definitions::NONE),
            calibration: if is_stray {
                Calibration::NONE
            } else {
                &decoder.calibration
            },
        };
        let mut row = Row {
            time: entry.time,
            station: entry.station,
            satellite: entry.own_satellite(),
            sequence: Sequence::None,
            title: meaning.title(),
            layout: None,
            comment: String::new(),
            readings: Vec::new(),
            meaning: Some(meaning),
        };
        if let Body::Sample(sample) = entry.body {
            row.sequence = sample.sequence.map_or(Sequence::Mic, Sequence::Number);
            row.readings = meaning.read(&sample);
            row.comment = sample.comment;
        }
        row.readings
            .extend(entry.fix.into_iter().flat_map(Reading::of_position));
        if !decoder.channels.is_empty() {
            row.readings
                .retain(|reading| reading.label.is_among(&decoder.channels));
        }
        let is_shown = self.counts.add(row.station, row.readings.len());
        if let (Sequence::Number(number), Some(counts)) =
            (row.sequence, self.counts.stations.get_mut(&row.station))
        {
            let time = row.time.and_then(Stamp::utc_seconds);
            counts
                .gaps
                .add(number, time.filter(|_| self.counts.samples <= MAX_SORTED));
        }
        is_shown.then_some(row)
    }

    /// Stores the entry if it is a definition. Otherwise returns whether it is wanted and is not a copy.
    pub fn admit(&mut self, entry: &mut Entry) -> bool {
        let Entry { time, station, .. } = *entry;
        if let Body::Definition(definition) = &entry.body {
            self.counts.definitions += 1;
            if self.library.learn(station, definition.clone())
                && let Some(counts) = self.counts.stations.get_mut(&station)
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
        self.selector.wants_satellite(entry.satellite.as_deref())
            && self.selector.wants(time, &[name])
            && !self.is_copy(entry)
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
            Body::Frame(frame) => {
                let content = &frame.bytes[frame.addresses..];
                self.selector.is_copy(time, station, content, COPY_WITHIN)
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
        self.counts.stations.keys().copied()
    }

    /// The stations whose analog channels have names or units but no equations. Their values may be raw counts.
    pub fn stations_without_equations(&self) -> impl Iterator<Item = Station> {
        let lacks_equations = |definitions: &Definitions| {
            let is_labelled = |channel| {
                [DefinitionType::Parm, DefinitionType::Unit]
                    .into_iter()
                    .any(|kind| !definitions.label(kind, channel).is_empty())
            };
            definitions.list(DefinitionType::Eqns).is_none()
                && Channel::all().take(ANALOG).any(is_labelled)
        };
        self.stations()
            .filter(move |&station| self.library.of(station).is_some_and(lacks_equations))
    }

    /// Whether there were samples, and the calibration is for none of their stations.
    pub fn has_only_strays(&self) -> bool {
        self.counts.strays > 0 && self.counts.calibrated == 0
    }

    /// Whether the input held any sample or definition, wanted or not.
    pub fn found_any(&self) -> bool {
        self.selected_any()
            || self.counts.definitions > 0
            || self.selector.unwanted > 0 && !self.tally.has_failures()
    }

    /// Whether any sample was of a wanted station and time.
    pub fn selected_any(&self) -> bool {
        self.counts.samples + self.counts.empty > 0
    }

    /// How many samples came before their station's definitions.
    pub fn early_samples(&self) -> u64 {
        self.counts
            .stations
            .values()
            .map(|counts| counts.early)
            .sum()
    }

    /// The reports that are missing from the sequences, with the stations that have lost most.
    fn gaps(&self) -> (u64, String) {
        let all = self
            .counts
            .stations
            .iter()
            .map(|(&station, counts)| (counts.gaps.missing(), station));
        let all = all
            .filter(|&(missing, _)| missing > 0)
            .sorted()
            .rev()
            .collect_vec();
        let name = |&(missing, station): &(u64, Station)| {
            format!("{missing} of {}", super::station_name(station))
        };
        let words = format!(
            "missing from the sequence ({})",
            some_of(all.iter().map(name), NAMED_GAPS)
        );
        (all.iter().map(|(missing, _)| missing).sum(), words)
    }

    /// The counts, as a line for the end of a run. `malformed` counts the reports that could not be read.
    pub fn summary(&self, malformed: u64) -> String {
        let counts = &self.counts;
        let over = if counts.stations.len() == MAX_STATIONS {
            "at least "
        } else {
            ""
        };
        let stations = counted(counts.stations.len() as u64, "station");
        let bad = match self.decoder.frames {
            Some(_) => format!("{} did not fit the layout", self.tally.misfits + malformed),
            None => format!("{malformed} malformed"),
        };
        let as_text = (
            counts.taken_as_text,
            "skipped as text between bars, which could be base91",
        );
        let others = [
            (
                counts.strays,
                "from stations that the calibration is not for",
            ),
            (counts.empty, "had none of the channels"),
            (
                self.early_samples(),
                "came before their definitions, which --backfill would apply",
            ),
        ];
        let mut summary = format!(
            "{} from {over}{stations}, {bad}{}{}{}{}{}",
            counted(counts.samples, "sample"),
            remarks([as_text]),
            remarks(self.selector.dropped()),
            remarks(others),
            remarks(self.tally.remarks()),
            remarks([self.gaps()])
        );
        if self.library.overflowed {
            summary += &format!("; definitions were kept for only {MAX_DEFINED} stations");
        }
        summary
    }
}
