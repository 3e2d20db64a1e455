//! What was heard: a row for each satellite, or else for each station, or else for each frequency and mode.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use itertools::Itertools;
use serde_json::{Value, json};

use super::plot::{Across, Chart, Scale, Series};
use super::table::render_rows;
use crate::ax25::Call;
use crate::format::json::Time;
use crate::format::{Reception, Record, Satellite, Stamp, TableFormat};
use crate::modem::Framing;
use crate::modem::lora::Lora;
use crate::util::number::rounded;
use crate::util::text::{counted, some_of};

/// A frame belongs to a frequency's row if it is within this many hertz of that row's last frame. A station that the
/// row has already may be as far away as Doppler can take it between two passes.
const NEAR: u64 = 5000;
const DOPPLER: u64 = 25_000;
const MAX_ROWS: usize = 100_000;
const MAX_FREQUENCY_ROWS: usize = 1000;
/// A row keeps this many stations and digipeaters, and names this many.
const MAX_STATIONS: usize = 100;
const NAMED_STATIONS: usize = 5;
/// A plot that gets more points than this drops every other one.
const MAX_POINTS: usize = 20_000;

/// Where a frame was heard, in hertz.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Frequency(i64),
    /// In I/Q whose centre is not known.
    Offset(i64),
}

impl Place {
    fn of(reception: &Reception) -> Option<Self> {
        reception
            .frequency
            .map(Self::Frequency)
            .or(reception.offset.map(Self::Offset))
    }

    fn hertz(self) -> i64 {
        let (Self::Frequency(hertz) | Self::Offset(hertz)) = self;
        hertz
    }
}

#[derive(Default)]
struct Row {
    satellite: Option<Arc<Satellite>>,
    stations: BTreeSet<Call>,
    digipeaters: BTreeSet<Call>,
    /// Those of its last frame.
    mode: Option<String>,
    place: Option<Place>,
    /// The sum of the places of its frames, and how many had one.
    hertz_sum: f64,
    placed: u64,
    first: Option<Stamp>,
    last: Option<Stamp>,
    frames: u64,
    snr: Option<f32>,
}

impl Row {
    fn add(&mut self, record: &Record) {
        self.frames += 1;
        if self
            .satellite
            .as_ref()
            .is_none_or(|known| known.name.is_none())
        {
            self.satellite.clone_from(&record.satellite);
        }
        let source = record.packet.source().map(Call::to_uppercase);
        for (calls, call) in [
            (&mut self.stations, source),
            (&mut self.digipeaters, record.digipeater()),
        ] {
            calls.extend(call.filter(|_| calls.len() < MAX_STATIONS));
        }
        self.first = self.first.into_iter().chain(record.time).min();
        self.last = self.last.max(record.time);
        let Some(reception) = &record.reception else {
            return;
        };
        self.snr = self.snr.into_iter().chain(reception.snr).reduce(f32::max);
        self.mode = mode_in_words(reception);
        if let Some(place) = Place::of(reception) {
            self.place = Some(place);
            self.hertz_sum += place.hertz() as f64;
            self.placed += 1;
        }
    }

    fn mean_hertz(&self) -> f64 {
        self.hertz_sum / self.placed as f64
    }

    fn place_in_words(&self) -> String {
        match self.place {
            Some(Place::Frequency(_)) => format!("{:.3} MHz", self.mean_hertz() / 1e6),
            Some(Place::Offset(_)) => format!("{:+} kHz", rounded(self.mean_hertz() / 1000.0, 0)),
            None => String::new(),
        }
    }

    fn cells(&self, format: TableFormat) -> [Value; 10] {
        let calls = |calls: &BTreeSet<Call>| match format {
            _ if calls.is_empty() => Value::Null,
            TableFormat::Table => some_of(calls, NAMED_STATIONS).into(),
            TableFormat::Csv | TableFormat::Json => calls.iter().join(" ").into(),
        };
        let frequency = match self.place {
            _ if format == TableFormat::Table => self.place_in_words().into(),
            Some(Place::Frequency(_)) => json!(self.mean_hertz().round() as i64),
            Some(Place::Offset(_)) | None => Value::Null,
        };
        [
            json!(self.satellite.as_ref().map(|satellite| satellite.norad)),
            json!(
                self.satellite
                    .as_ref()
                    .and_then(|satellite| satellite.name.as_ref())
            ),
            calls(&self.stations),
            frequency,
            json!(self.mode),
            json!(self.first.map(Time::from)),
            json!(self.last.map(Time::from)),
            json!(self.frames),
            json!(self.snr.map(|snr| rounded(snr.into(), 1))),
            calls(&self.digipeaters),
        ]
    }
}

/// As `Mode` shows itself.
fn mode_in_words(reception: &Reception) -> Option<String> {
    if let (Some(factor @ ..=12), Some(bandwidth)) =
        (reception.spreading_factor, reception.bandwidth)
    {
        return Some(Lora::new(factor, bandwidth).to_string());
    }
    let is_ax25 = matches!(reception.framing.as_str(), "" | "ax25");
    let lacks_scrambler =
        is_ax25 && reception.scrambled == Some(false) && reception.modem != "afsk";
    let scrambler = if lacks_scrambler { "unscrambled " } else { "" };
    let mut words = format!(
        "{} baud {scrambler}{}",
        reception.baud?,
        reception.modem.to_uppercase()
    );
    if !is_ax25 {
        let title = Framing::named(&reception.framing).map(|framing| framing.kind.title);
        words += &format!(" with {} framing", title.unwrap_or(&reception.framing));
    }
    Some(words)
}

#[derive(PartialEq, Eq, Hash)]
enum Sender {
    Satellite(u32),
    Station(Call),
    Unknown,
}

/// A frame in the plot.
struct Point {
    row: usize,
    time: Stamp,
    place: Place,
}

/// Gathers the rows, in bounded memory.
#[derive(Default)]
pub struct Summary {
    /// Whether a frequency has one row, however many stations use it.
    is_by_frequency: bool,
    rows: Vec<Row>,
    of_sender: HashMap<Sender, usize>,
    of_frequencies: Vec<usize>,
    /// Frames for whose row there was no room.
    pub others: u64,
    /// One frame in 2 to the power of `thinned` is among the points.
    points: Vec<Point>,
    thinned: u32,
}

impl Summary {
    /// One for the frames of a band.
    pub fn by_frequency() -> Self {
        Self {
            is_by_frequency: true,
            ..Self::default()
        }
    }

    /// Counts a frame. If that begins a row, it returns the mode and the frequency in words.
    pub fn add(&mut self, record: &Record) -> Option<String> {
        let place = record.reception.as_deref().and_then(Place::of);
        let Some(index) = self.row_for(record, place) else {
            self.others += 1;
            return None;
        };
        if index == self.rows.len() {
            self.rows.push(Row::default());
        }
        let row = &mut self.rows[index];
        row.add(record);
        if let Some((time, place)) = record.time.zip(place)
            && (row.frames - 1).is_multiple_of(1 << self.thinned)
        {
            self.points.push(Point {
                row: index,
                time,
                place,
            });
            if self.points.len() > MAX_POINTS {
                self.points = std::mem::take(&mut self.points)
                    .into_iter()
                    .step_by(2)
                    .collect();
                self.thinned = (self.thinned + 1).min(u32::BITS);
            }
        }
        let mode = row.mode.as_ref().filter(|_| row.frames == 1)?;
        Some(format!("{mode} at {}", row.place_in_words()))
    }

    /// The place of a frame's row, which is the next free one if it has none yet.
    fn row_for(&mut self, record: &Record, place: Option<Place>) -> Option<usize> {
        let next = Some(self.rows.len()).filter(|&count| count < MAX_ROWS);
        let station = record.packet.source().map(Call::to_uppercase);
        let sender = match (&record.satellite, station, place) {
            (Some(satellite), ..) => Sender::Satellite(satellite.norad),
            (None, Some(call), _) if !self.is_by_frequency => Sender::Station(call),
            (None, _, None) => Sender::Unknown,
            (None, _, Some(place)) => {
                let mode = record.reception.as_deref().and_then(mode_in_words);
                let distance = |row: &Row| {
                    row.place
                        .map_or(u64::MAX, |last| last.hertz().abs_diff(place.hertz()))
                };
                let is_same = |row: &Row| {
                    let is_known = station.is_some_and(|station| row.stations.contains(&station));
                    distance(row) < if is_known { DOPPLER } else { NEAR } && row.mode == mode
                };
                let near = self
                    .of_frequencies
                    .iter()
                    .copied()
                    .filter(|&index| is_same(&self.rows[index]));
                return near
                    .min_by_key(|&index| distance(&self.rows[index]))
                    .or_else(|| {
                        let next = next.filter(|_| self.of_frequencies.len() < MAX_FREQUENCY_ROWS);
                        self.of_frequencies.extend(next);
                        next
                    });
            }
        };
        match self.of_sender.get(&sender) {
            Some(&index) => Some(index),
            None => Some(*self.of_sender.entry(sender).or_insert(next?)),
        }
    }

    /// The rows in the order in which they were first heard.
    pub fn table(&self, format: TableFormat) -> Vec<u8> {
        let columns = [
            "norad",
            "satellite",
            "source",
            "frequency",
            "mode",
            "first",
            "last",
            "frames",
            "snr",
            "via",
        ];
        let rows = self.rows.iter().sorted_by_key(|row| row.first);
        render_rows(columns, rows.map(|row| row.cells(format)), format)
    }

    /// The rows as sentences, in order of frequency.
    pub fn lines(&self) -> Vec<String> {
        let line = |row: &Row| {
            let mode = row.mode.as_deref().unwrap_or_default();
            let mut line = format!(
                "{}: {mode}, {}",
                row.place_in_words(),
                counted(row.frames, "frame")
            );
            if !row.stations.is_empty() {
                line += &format!(" from {}", some_of(&row.stations, NAMED_STATIONS));
            }
            line
        };
        let rows = self
            .rows
            .iter()
            .sorted_by(|a, b| a.mean_hertz().total_cmp(&b.mean_hertz()));
        let others = (self.others > 0)
            .then(|| format!("{} on other frequencies", counted(self.others, "frame")));
        rows.map(line).chain(others).collect()
    }

    /// Frequency against time, with a colour for each satellite. `None` if no frame had both.
    pub fn chart(&self) -> Option<Chart> {
        let kind = |point: &Point| {
            (
                matches!(point.time, Stamp::Utc(_)),
                matches!(point.place, Place::Frequency(_)),
            )
        };
        let best @ (is_utc, is_frequency) = self.points.iter().map(kind).max()?;
        let unit = if is_frequency { 1e6 } else { 1e3 };
        let shown = self.points.iter().filter(|point| kind(point) == best);
        let groups = shown
            .into_group_map_by(|point| self.rows[point.row].satellite.as_ref().map(|_| point.row));
        let series = |(row, points): (Option<usize>, Vec<&Point>)| {
            let satellite = row.and_then(|row| self.rows[row].satellite.as_ref());
            let place = |point: &Point| {
                [
                    point.time.elapsed().as_secs_f64(),
                    point.place.hertz() as f64 / unit,
                ]
            };
            Series {
                name: satellite.map_or("no name".into(), |satellite| satellite.label().into()),
                dots: points.into_iter().map(place).collect(),
                is_grey: satellite.is_none(),
                ..Series::default()
            }
        };
        Some(Chart {
            title: "Frames heard".to_owned(),
            across: Across::Time(if is_utc { Scale::Utc } else { Scale::Offset }),
            y_name: if is_frequency {
                "frequency, MHz"
            } else {
                "offset, kHz"
            },
            series: groups
                .into_iter()
                .sorted_by_key(|group| group.0)
                .map(series)
                .collect(),
        })
    }
}
