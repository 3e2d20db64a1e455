//! What was heard: a row for each satellite, or else for each station, or else for each frequency and mode.

mod chart;
mod row;

use std::collections::HashMap;

use itertools::Itertools;

use super::table::render_rows;
use crate::ax25::Call;
use crate::format::{Record, Stamp, TableFormat};
use crate::util::text::{counted, some_of};
use row::{NAMED_STATIONS, Row, Tuning, mode_in_words};

/// A frame belongs to a frequency's row if it is within this many hertz of that row's last frame. A station that the
/// row has already may be as far away as Doppler can take it between two passes.
const NEAR: u64 = 5000;
const DOPPLER: u64 = 25_000;
const MAX_ROWS: usize = 100_000;
const MAX_FREQUENCY_ROWS: usize = 1000;
/// A plot that gets more points than this drops every other one.
const MAX_POINTS: usize = 20_000;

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
    tuning: Tuning,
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
        let tuning = record.reception.as_deref().and_then(Tuning::of);
        let Some(index) = self.row_for(record, tuning) else {
            self.others += 1;
            return None;
        };
        if index == self.rows.len() {
            self.rows.push(Row::default());
        }
        let row = &mut self.rows[index];
        row.add(record);
        if let Some((time, tuning)) = record.time.zip(tuning)
            && (row.frames - 1).is_multiple_of(1 << self.thinned)
        {
            self.points.push(Point {
                row: index,
                time,
                tuning,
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
        Some(format!("{mode} at {}", row.tuning_in_words()))
    }

    /// The index of a frame's row, which is the next free one if it has none yet.
    fn row_for(&mut self, record: &Record, tuning: Option<Tuning>) -> Option<usize> {
        let next = Some(self.rows.len()).filter(|&count| count < MAX_ROWS);
        let station = record.packet.source().map(Call::to_uppercase);
        let sender = match (&record.satellite, station, tuning) {
            (Some(satellite), ..) => Sender::Satellite(satellite.norad),
            (None, Some(call), _) if !self.is_by_frequency => Sender::Station(call),
            (None, _, None) => Sender::Unknown,
            (None, _, Some(tuning)) => {
                let mode = record.reception.as_deref().and_then(mode_in_words);
                let distance = |row: &Row| {
                    row.tuning
                        .map_or(u64::MAX, |last| last.hertz().abs_diff(tuning.hertz()))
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
                row.tuning_in_words(),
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
}
