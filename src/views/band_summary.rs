//! What was heard in a band: a row for each frequency and mode.

use std::collections::BTreeSet;

use crate::ax25::{Call, Frame};
use crate::modem::{Heard, Mode};
use crate::util::text::{counted, some_of};

/// A frame belongs to a row if it is within this many hertz of that row's last frame. A station that the row has
/// already may be as far away as Doppler can take it between two passes.
const NEAR: f64 = 5000.0;
const DOPPLER: f64 = 25_000.0;
const MAX_ROWS: usize = 1000;
/// A row keeps this many stations, and names this many.
const MAX_STATIONS: usize = 1000;
const NAMED_STATIONS: usize = 5;

struct Row {
    /// The frequency at the band's centre, if that is known.
    centre: Option<f64>,
    /// That of its last frame, and the sum over all its frames.
    offset: f64,
    offset_sum: f64,
    mode: Mode,
    stations: BTreeSet<Call>,
    frames: u64,
}

impl Row {
    fn mean_offset(&self) -> f64 {
        self.offset_sum / self.frames as f64
    }

    fn place(&self) -> String {
        match self.centre {
            Some(centre) => format!("{:.3} MHz", (centre + self.mean_offset()) / 1e6),
            None => format!("{:+} kHz", (self.mean_offset() / 1000.0).round() + 0.0),
        }
    }
}

/// Gathers the rows, in bounded memory.
#[derive(Default)]
pub struct BandSummary {
    rows: Vec<Row>,
    /// Frames for whose row there was no room.
    others: u64,
}

impl BandSummary {
    /// Counts a frame. If that begins a row, it returns the mode and the frequency in words.
    pub fn add(&mut self, heard: &Heard, centre: Option<f64>) -> Option<String> {
        let offset = f64::from(heard.offset()?);
        let station = Frame::from_bytes(heard.bytes()).map(|frame| frame.source());
        let distance = |row: &Row| (row.offset - offset).abs();
        let is_same = |row: &&mut Row| {
            let is_known = station.is_some_and(|station| row.stations.contains(&station));
            (row.mode, row.centre) == (heard.mode(), centre)
                && distance(row) < if is_known { DOPPLER } else { NEAR }
        };
        let rows = self.rows.iter_mut().filter(is_same);
        if let Some(row) = rows.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            row.offset = offset;
            row.offset_sum += offset;
            row.frames += 1;
            let has_room = row.stations.len() < MAX_STATIONS;
            row.stations.extend(station.filter(|_| has_room));
            return None;
        }
        if self.rows.len() == MAX_ROWS {
            self.others += 1;
            return None;
        }
        let row = Row {
            centre,
            offset,
            offset_sum: offset,
            mode: heard.mode(),
            stations: station.into_iter().collect(),
            frames: 1,
        };
        let words = format!("{} at {}", row.mode, row.place());
        self.rows.push(row);
        Some(words)
    }

    /// The rows in order of frequency.
    pub fn lines(mut self) -> Vec<String> {
        let frequency = |row: &Row| row.centre.unwrap_or(0.0) + row.mean_offset();
        self.rows
            .sort_by(|a, b| frequency(a).total_cmp(&frequency(b)));
        let line = |row: &Row| {
            let line = format!(
                "{}: {}, {}",
                row.place(),
                row.mode,
                counted(row.frames, "frame")
            );
            if row.stations.is_empty() {
                return line;
            }
            format!("{line} from {}", some_of(&row.stations, NAMED_STATIONS))
        };
        let others = (self.others > 0)
            .then(|| format!("{} on other frequencies", counted(self.others, "frame")));
        self.rows.iter().map(line).chain(others).collect()
    }
}
