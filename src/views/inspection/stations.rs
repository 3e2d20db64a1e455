//! The bursts of each station, summed up.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::advice::{PULL_IN_RANGE, Subject};
use super::figures::{FIELDS, FigureColumn};
use super::limits::Limit;
use crate::ax25::{Call, Frame};
use crate::modem::measure::{Burst, Diagnosis, Figure, Figures, SignalType};

/// More stations than this are counted and not summed up.
pub const MAX_STATIONS: usize = 1000;
/// A station's medians are of at most this many of its bursts, evenly spread.
const MAX_KEPT: usize = 128;

/// Whose transmitter sent the burst, if it has an AX.25 frame to say.
pub fn transmitter(burst: &Burst) -> Option<Call> {
    burst
        .frames
        .iter()
        .find_map(|heard| Frame::from_bytes(heard.bytes()))
        .map(|frame| frame.transmitter())
}

/// One transmitter in one mode. Bursts that name none are grouped by their mode alone.
pub struct StationSummary {
    pub call: Option<Call>,
    pub kind: SignalType,
    pub bursts: u64,
    pub frames: u64,
    /// How many of the bursts had symbols and gave no frame.
    pub damaged: u64,
    /// The lowest and the highest value of each figure.
    pub extremes: BTreeMap<Figure, [f32; 2]>,
    clear_bursts: u64,
    /// The first that any of its bursts had.
    diagnosis: Option<Diagnosis>,
    /// The figures of one burst in every `stride`.
    kept: Vec<Figures>,
    stride: u64,
}

impl StationSummary {
    fn add(&mut self, burst: &Burst) {
        if self.bursts.is_multiple_of(self.stride) {
            self.kept.push(burst.figures.clone());
        }
        if self.kept.len() == MAX_KEPT {
            self.kept = self.kept.iter().step_by(2).cloned().collect();
            self.stride *= 2;
        }
        self.bursts += 1;
        self.diagnosis = self.diagnosis.or(burst.diagnosis);
        self.frames += burst.frames.len() as u64;
        if burst.is_clear {
            self.clear_bursts += 1;
        }
        if matches!(burst.kind, SignalType::Data(_)) && burst.frames.is_empty() {
            self.damaged += 1;
        }
        for field in &FIELDS {
            if let Some(value) = burst.figures.get(field.figure) {
                let [lowest, highest] = self.extremes.entry(field.figure).or_insert([value; 2]);
                *lowest = lowest.min(value);
                *highest = highest.max(value);
            }
        }
    }

    /// Whether these bursts with no frame are in the mode of that station.
    fn may_be_from(&self, station: &Self) -> bool {
        let (SignalType::Data(own), SignalType::Data(mode)) = (self.kind, station.kind) else {
            return false;
        };
        let has_its_framing = match self.diagnosis {
            None => true,
            Some(Diagnosis::HasSyncOf(found)) => found.framing.kind == mode.framing.kind,
            Some(Diagnosis::Ccsds | Diagnosis::DecodesAs(_)) => false,
        };
        let baud = self.figures().get(Figure::Baud).unwrap_or(own.baud as f32);
        self.frames == 0
            && station.frames > 0
            && own.modem_name() == mode.modem_name()
            && (baud / mode.baud as f32 - 1.0).abs() < PULL_IN_RANGE
            && has_its_framing
    }

    /// The median of each figure. One that few of the bursts have, as hum may be, is left out.
    pub fn figures(&self) -> Figures {
        let mut medians = Figures::default();
        for field in &FIELDS {
            let values = self.values(field.figure, |_| true);
            if 3 * values.len() >= self.kept.len() {
                medians.set(field.figure, median(values));
            }
        }
        if self.kind == SignalType::Tone {
            self.add_twist_of_tones(&mut medians);
        }
        medians
    }

    /// Mark and space, sent one after the other, show the twist as data would.
    fn add_twist_of_tones(&self, medians: &mut Figures) {
        let strength = |tone: Figure| {
            let has_tone = |figures: &Figures| figures.get(tone).is_some();
            match median(self.values(Figure::Deviation, has_tone)) {
                deviation if deviation > 0.0 => 20.0 * deviation.log10(),
                _ => median(self.values(Figure::Level, has_tone)),
            }
        };
        medians.set(
            Figure::Twist,
            strength(Figure::Space) - strength(Figure::Mark),
        );
        for tone in [Figure::Mark, Figure::Space] {
            medians.set(tone, median(self.values(tone, |_| true)));
            if medians.get(tone).is_some() {
                medians.remove(Figure::Tone);
            }
        }
    }

    fn values(&self, figure: Figure, is_wanted: impl Fn(&Figures) -> bool) -> Vec<f32> {
        let wanted = self.kept.iter().filter(|figures| is_wanted(figures));
        wanted.filter_map(|figures| figures.get(figure)).collect()
    }

    /// The damaged bursts of a station that has frames are only counted.
    fn measured_bursts(&self) -> u64 {
        if self.frames > 0 {
            self.bursts - self.damaged
        } else {
            self.bursts
        }
    }

    /// What is out of the ordinary in its median figures.
    pub fn advice(&self) -> Vec<String> {
        let subject = Subject {
            kind: self.kind,
            figures: &self.figures(),
            has_frames: self.frames > 0,
            diagnosis: self.diagnosis,
            is_clear: 2 * self.clear_bursts >= self.measured_bursts(),
        };
        let damaged = (self.frames > 0 && self.damaged > 0).then(|| {
            format!(
                "{} of {} bursts gave no frame: they are damaged or too weak, or another station uses this mode",
                self.damaged, self.bursts
            )
        });
        let mut advice = damaged.into_iter().chain(subject.advice()).collect_vec();
        if advice.is_empty() {
            advice.extend(self.odd_bursts());
        }
        advice
    }

    /// Names the figures that are outside their usual range in some bursts, which the medians hide.
    fn odd_bursts(&self) -> Option<String> {
        let SignalType::Data(mode) = self.kind else {
            return None;
        };
        let is_odd = |field: &&FigureColumn| {
            let limit = Limit::usual(field, mode).zip(self.extremes.get(&field.figure));
            limit.is_some_and(|(limit, ends)| !limit.holds(ends.map(|end| field.round(end))))
        };
        let keys = FIELDS
            .iter()
            .filter(is_odd)
            .map(|field| field.key)
            .join(", ");
        (self.frames > 0 && !keys.is_empty())
            .then(|| format!("some bursts are outside the usual range in: {keys}"))
    }
}

/// Not a number if there are no values.
fn median(mut values: Vec<f32>) -> f32 {
    values.sort_by(f32::total_cmp);
    match values.len() {
        0 => f32::NAN,
        count => values[(count - 1) / 2].midpoint(values[count / 2]),
    }
}

/// All stations, in the order in which they were first heard.
#[derive(Default)]
pub struct Stations {
    pub all: Vec<StationSummary>,
    /// Bursts of stations that there was no room for.
    pub left_out: u64,
}

impl Stations {
    /// Counts the bursts with no frame for the station that has their mode, if there is only one such.
    pub fn claim_damaged(&mut self) {
        for place in (0..self.all.len()).rev() {
            let senders = self
                .all
                .iter()
                .positions(|station| self.all[place].may_be_from(station));
            if let Ok(sender) = senders.exactly_one() {
                let count = self.all[place].bursts;
                self.all[sender].bursts += count;
                self.all[sender].damaged += count;
                self.all.remove(place);
            }
        }
    }

    /// Counts a burst for its station.
    pub fn add(&mut self, burst: &Burst) {
        let call = transmitter(burst);
        let is_same = |station: &StationSummary| {
            station.call == call
                && station.kind == burst.kind
                && (station.frames == 0) == burst.frames.is_empty()
        };
        let index = self.all.iter().position(is_same).unwrap_or(self.all.len());
        if index == MAX_STATIONS {
            self.left_out += 1;
            return;
        }
        if index == self.all.len() {
            self.all.push(StationSummary {
                call,
                kind: burst.kind,
                bursts: 0,
                frames: 0,
                damaged: 0,
                extremes: BTreeMap::new(),
                clear_bursts: 0,
                diagnosis: None,
                kept: Vec::new(),
                stride: 1,
            });
        }
        self.all[index].add(burst);
    }
}
