//! One page: the waterfall with its bursts marked, their SNR, and the eye and the spectrum of one of them.

mod draw;
mod image;

use std::ops::Range;

use super::BurstEntry;
use crate::format::Stamp;
use crate::modem::Activity;
use crate::modem::measure::{Burst, Figure, PlotData, SignalType, Waterfall};

/// Past this many marks, those that are too close to tell apart become one.
const MAX_MARKS: usize = 2000;
const MARK_CELLS: f64 = 400.0;
/// The same for the boxes around the signals of a band.
const MAX_BOXES: usize = 8000;
const BOX_COLUMNS: f64 = 100.0;
const BOX_ROW_HERTZ: f32 = 10_000.0;

/// What came of a burst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Steady,
    NoFrame,
    Decoded,
}

impl Outcome {
    fn of(burst: &Burst) -> Self {
        match burst.kind {
            SignalType::Data(_) if burst.frames.is_empty() => Self::NoFrame,
            SignalType::Data(_) => Self::Decoded,
            SignalType::Tone | SignalType::Carrier => Self::Steady,
        }
    }
}

/// A burst on the time axis.
#[derive(Debug, Clone)]
struct Mark {
    number: u64,
    /// In seconds from the start of the first recording.
    time: Range<f64>,
    outcome: Outcome,
    snr: Option<f32>,
}

/// The burst whose eye and spectrum are shown.
struct Shown {
    title: String,
    mark: Mark,
    plot_data: PlotData,
    band: Range<f32>,
}

/// Gathers what the page shows, in bounded memory. Several recordings are laid end to end.
#[derive(Default)]
pub struct SignalPlot {
    /// The number of the burst to show, if it is not to be the best.
    chosen: Option<u64>,
    /// The time of day at which the first recording began, if that is known.
    origin: Option<Stamp>,
    recordings: usize,
    waterfall: Waterfall,
    marks: Vec<Mark>,
    shown: Option<Shown>,
    /// The frequencies that the bursts take up.
    band: Option<Range<f32>>,
    /// For a whole band: its signals, in seconds from the start of the first recording.
    boxes: Vec<Activity>,
}

impl SignalPlot {
    /// A plot that shows the burst of this number, or else the best.
    pub fn new(chosen: Option<u64>) -> Self {
        Self {
            chosen,
            ..Self::default()
        }
    }

    /// Takes a burst of the recording whose waterfall comes next.
    pub fn add(&mut self, entry: &BurstEntry) {
        let burst = entry.burst;
        let mark = Mark {
            number: entry.number,
            time: self.waterfall.seconds + burst.time.start
                ..self.waterfall.seconds + burst.time.end,
            outcome: Outcome::of(burst),
            snr: burst.figures.get(Figure::Snr),
        };
        let band = band_of(burst);
        self.band = Some(self.band.take().map_or(band.clone(), |all| {
            all.start.min(band.start)..all.end.max(band.end)
        }));
        let is_shown = match (self.chosen, &self.shown) {
            (Some(number), _) => number == entry.number,
            (None, Some(best)) => (mark.outcome, mark.snr) > (best.mark.outcome, best.mark.snr),
            (None, None) => true,
        };
        if is_shown && let Some(plot_data) = burst.plot_data.clone() {
            let title = format!("burst {}, {}", entry.number, entry.signal_name());
            self.shown = Some(Shown {
                title,
                mark: mark.clone(),
                plot_data,
                band,
            });
        }
        self.marks.push(mark);
        if self.marks.len() > MAX_MARKS {
            self.thin_marks();
        }
    }

    /// Takes a signal in the band whose waterfall comes next.
    pub fn add_activity(&mut self, mut activity: Activity) {
        let before = self.waterfall.seconds;
        activity.time = before + activity.time.start..before + activity.time.end;
        self.boxes.push(activity);
        if self.boxes.len() > MAX_BOXES {
            self.thin_boxes();
        }
    }

    /// Joins the boxes that are too close to tell apart. If that is not enough, some that gave no frame go.
    fn thin_boxes(&mut self) {
        let end = self
            .boxes
            .iter()
            .map(|found| found.time.end)
            .fold(0.0, f64::max);
        let place = |found: &Activity| {
            let row = (found.band.start.midpoint(found.band.end) / BOX_ROW_HERTZ).round() as i32;
            (
                found.frames == 0,
                row,
                (found.time.start / end * BOX_COLUMNS) as u64,
            )
        };
        self.boxes.sort_by_key(place);
        self.boxes.dedup_by(|later, kept| {
            let is_same = place(later) == place(kept);
            if is_same {
                kept.time.end = kept.time.end.max(later.time.end);
            }
            is_same
        });
        self.boxes.truncate(MAX_BOXES * 3 / 4);
    }

    /// Takes the end of a recording that began at `start`.
    pub fn add_waterfall(&mut self, waterfall: &Waterfall, start: Stamp) {
        self.waterfall.append(waterfall);
        self.recordings += 1;
        self.origin = (self.recordings == 1).then_some(start);
    }

    /// Whether the burst that was asked for has come.
    pub fn has_chosen_burst(&self) -> bool {
        self.chosen.is_none() || self.shown.is_some()
    }

    /// Leaves one mark of each outcome in each cell of the time axis, with the best SNR.
    fn thin_marks(&mut self) {
        let end = self
            .marks
            .iter()
            .map(|mark| mark.time.end)
            .fold(0.0, f64::max);
        let place = |mark: &Mark| ((mark.time.start / end * MARK_CELLS) as u64, mark.outcome);
        self.marks.sort_by_key(place);
        self.marks.dedup_by(|later, kept| {
            let is_same = place(later) == place(kept);
            if is_same {
                kept.time.end = kept.time.end.max(later.time.end);
                kept.snr = kept.snr.into_iter().chain(later.snr).reduce(f32::max);
            }
            is_same
        });
    }
}

/// The frequencies that show a burst with what is beside it: hum below, and harmonics above.
fn band_of(burst: &Burst) -> Range<f32> {
    let figure = |figure| burst.figures.get(figure).unwrap_or(0.0);
    let baud = figure(Figure::Baud);
    if let Some(offset) = burst.figures.get(Figure::Offset) {
        let reach = (1.5 * (figure(Figure::Deviation) + baud)).max(8000.0);
        return offset - reach..offset + reach;
    }
    let tone = figure(Figure::Mark)
        .max(figure(Figure::Space))
        .max(figure(Figure::Tone));
    let highest = 2.0 * tone + figure(Figure::Carrier) + 1.25 * baud;
    0.0..highest.max(4000.0)
}
