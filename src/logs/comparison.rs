//! Pairs the frames that were heard with those that were sent.

use std::collections::HashMap;

use itertools::Itertools;

use crate::format::{Record, text};

/// A frame that was not sent is a changed one if it differs from a lost frame in at most one byte of this many.
const CHANGED_ONE_IN: usize = 4;
/// That lost frame is looked for this many frames each way from the last one that was heard.
const REACH: usize = 200;
/// Two logs have one clock if most heard frames were sent at their own time, to within this many seconds.
const SAME_TIME: f64 = 0.02;
/// A normal distribution has 95 % of its values within this many standard deviations.
const Z_95: f64 = 1.96;

/// What is compared of a frame. Its text leaves out the bits that most logs do not keep.
pub struct Logged {
    pub text: String,
    time: Option<f64>,
    noise: Option<f32>,
}

impl From<Record> for Logged {
    fn from(record: Record) -> Self {
        let mut line = Vec::new();
        text::write_record(&Record::new(record.packet), &mut line);
        Self {
            text: String::from_utf8_lossy(&line).into_owned(),
            time: record.time.map(|time| time.elapsed().as_secs_f64()),
            noise: record.noise,
        }
    }
}

/// What can go wrong with a frame.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fault {
    Lost,
    Changed,
    Duplicated,
    NeverSent,
}

/// The counts of some frames. Each one that was sent is either received, lost or changed.
#[derive(Default, Clone, Copy)]
pub struct Counts {
    pub sent: u64,
    pub lost: u64,
    pub changed: u64,
    pub duplicated: u64,
    pub never_sent: u64,
}

impl Counts {
    fn add(&mut self, fault: Fault) {
        match fault {
            Fault::Lost => self.lost += 1,
            Fault::Changed => self.changed += 1,
            Fault::Duplicated => self.duplicated += 1,
            Fault::NeverSent => self.never_sent += 1,
        }
    }

    /// The share of the frames that did not arrive as they were sent.
    pub fn error_rate(&self) -> f64 {
        (self.lost + self.changed) as f64 / self.sent as f64
    }

    /// Wilson's interval, which holds the true error rate with a confidence of 95 %.
    pub fn interval(&self) -> [f64; 2] {
        let (rate, count) = (self.error_rate(), self.sent as f64);
        let pull = Z_95 * Z_95 / count;
        let spread = Z_95 * (rate * (1.0 - rate) / count + pull / (4.0 * count)).sqrt();
        [-spread, spread].map(|side| ((rate + pull / 2.0 + side) / (1.0 + pull)).clamp(0.0, 1.0))
    }
}

/// The result.
#[derive(Default)]
pub struct Comparison<'a> {
    pub total: Counts,
    /// For a sweep: each Eb/N0, from the lowest up.
    pub levels: Vec<(f32, Counts)>,
    /// Each with the frame as it was heard, or as it was sent if it was lost.
    pub faults: Vec<(Fault, &'a str)>,
    /// Whether a frame had no time, so that its level was found by the order of the frames.
    pub has_guessed_levels: bool,
    /// Whether the logs of a sweep have different clocks, so that the last frame was taken to be from the last level.
    pub has_assumed_end: bool,
}

impl<'a> Comparison<'a> {
    /// Compares two logs, each in the order in which it was written. `sent` must not be empty.
    pub fn new(sent: &'a [Logged], heard: &'a [Logged]) -> Self {
        let mut result = Self::default();
        result.total.sent = sent.len() as u64;
        let levels = sent
            .iter()
            .filter_map(|frame| frame.noise)
            .sorted_by(f32::total_cmp)
            .dedup_with_count();
        result.levels = levels
            .map(|(count, noise)| {
                (
                    noise,
                    Counts {
                        sent: count as u64,
                        ..Counts::default()
                    },
                )
            })
            .collect();
        let places = (0..sent.len()).into_group_map_by(|&place| sent[place].text.as_str());
        let pairs = if result.levels.len() > 1 {
            result.has_guessed_levels = sent.iter().chain(heard).any(|frame| frame.time.is_none());
            pair_by_clock(sent, heard, &places).unwrap_or_else(|| {
                result.has_assumed_end = !heard.is_empty();
                pair_in_sweep(sent, heard, &places)
            })
        } else {
            result.levels.clear();
            pair_in_turn(heard, &places)
        };
        let mut is_missing = vec![true; sent.len()];
        for &place in pairs.iter().flatten() {
            if !std::mem::take(&mut is_missing[place]) {
                result.count(Fault::Duplicated, &sent[place].text, &sent[place]);
            }
        }
        result.count_unpaired(sent, heard, &pairs, &mut is_missing);
        for (frame, _) in sent
            .iter()
            .zip(is_missing)
            .filter(|&(_, is_missing)| is_missing)
        {
            result.count(Fault::Lost, &frame.text, frame);
        }
        result
    }

    /// Counts each heard frame that has no pair. It is changed if it is much like a missing frame nearby.
    fn count_unpaired(
        &mut self,
        sent: &[Logged],
        heard: &'a [Logged],
        pairs: &[Option<usize>],
        is_missing: &mut [bool],
    ) {
        let mut near = pairs.iter().flatten().copied().next().unwrap_or(0);
        for (frame, pair) in heard.iter().zip(pairs) {
            near = pair.unwrap_or(near);
            if pair.is_some() {
                continue;
            }
            let around = near.saturating_sub(REACH)..sent.len().min(near + REACH);
            let likeness = |place: usize| {
                (
                    difference(&sent[place].text, &frame.text),
                    place.abs_diff(near),
                    place,
                )
            };
            match around
                .filter(|&place| is_missing[place])
                .map(likeness)
                .min()
            {
                Some((bytes, _, place)) if bytes * CHANGED_ONE_IN <= frame.text.len() => {
                    is_missing[place] = false;
                    near = place;
                    self.count(Fault::Changed, &frame.text, &sent[place]);
                }
                _ => self.count(Fault::NeverSent, &frame.text, &sent[near]),
            }
        }
    }

    /// Counts a fault at the level of this frame.
    fn count(&mut self, fault: Fault, text: &'a str, sent: &Logged) {
        self.total.add(fault);
        self.faults.push((fault, text));
        if let Some((_, counts)) = self
            .levels
            .iter_mut()
            .find(|(noise, _)| Some(*noise) == sent.noise)
        {
            counts.add(fault);
        }
    }

    /// The Eb/N0 above which at least half of the frames arrive, if the sweep passes through it.
    pub fn threshold(&self) -> Option<f64> {
        let place = self
            .levels
            .iter()
            .rposition(|(_, counts)| counts.error_rate() > 0.5)?;
        let [(low, below), (high, above)] = [self.levels[place], *self.levels.get(place + 1)?];
        let share = (below.error_rate() - 0.5) / (below.error_rate() - above.error_rate());
        Some(f64::from(low) + share * f64::from(high - low))
    }
}

/// Where each text is among the frames that were sent.
type Places<'a> = HashMap<&'a str, Vec<usize>>;

/// Pairs the first copy of a frame with the first that was sent, and so on.
fn pair_in_turn(heard: &[Logged], places: &Places) -> Vec<Option<usize>> {
    let mut copies: HashMap<&str, usize> = HashMap::new();
    let mut pairs = Vec::new();
    for frame in heard {
        let earlier = copies.entry(&frame.text).or_default();
        pairs.push(
            places
                .get(frame.text.as_str())
                .map(|all| all[(*earlier).min(all.len() - 1)]),
        );
        *earlier += 1;
    }
    pairs
}

/// The one of these places whose frame was sent nearest to this time.
fn nearest_in_time(sent: &[Logged], places: &[usize], time: f64) -> usize {
    let error = |place: usize| sent[place].time.map_or(f64::MAX, |own| own - time);
    let after = places.partition_point(|&place| error(place) < 0.0);
    let early = places[after.saturating_sub(1)];
    let late = places[after.min(places.len() - 1)];
    if -error(early) < error(late) {
        early
    } else {
        late
    }
}

/// Pairs each frame with the copy that was sent nearest to its time, if the logs have one clock.
fn pair_by_clock(sent: &[Logged], heard: &[Logged], places: &Places) -> Option<Vec<Option<usize>>> {
    let mut pairs = Vec::new();
    let mut on_time = 0;
    for frame in heard {
        let time = frame.time?;
        let pair = places
            .get(frame.text.as_str())
            .map(|all| nearest_in_time(sent, all, time));
        let sent_at = pair.and_then(|place| sent[place].time);
        if sent_at.is_some_and(|then| (then - time).abs() <= SAME_TIME) {
            on_time += 1;
        }
        pairs.push(pair);
    }
    (2 * on_time > heard.len()).then_some(pairs)
}

/// Works back from the end of a sweep, where the signal is strongest. Only differences of time are used, because the
/// two logs have different clocks.
fn pair_in_sweep(sent: &[Logged], heard: &[Logged], places: &Places) -> Vec<Option<usize>> {
    let mut later: Option<(usize, &Logged)> = None;
    let mut pairs = Vec::new();
    for frame in heard.iter().rev() {
        let pair = places.get(frame.text.as_str()).map(|all| {
            let Some((place, next)) = later else {
                return all[all.len() - 1];
            };
            if let [Some(sent_then), Some(heard_then), Some(now)] =
                [sent[place].time, next.time, frame.time]
            {
                return nearest_in_time(sent, all, sent_then - (heard_then - now));
            }
            all[all
                .partition_point(|&other| other < place)
                .saturating_sub(1)]
        });
        later = pair.map(|place| (place, frame)).or(later);
        pairs.push(pair);
    }
    pairs.reverse();
    pairs
}

/// About how many bytes differ, either in their places or in one stretch that may have another length.
fn difference(a: &str, b: &str) -> usize {
    let is_same = |(a, b): &(u8, u8)| a == b;
    let in_place = a.bytes().zip(b.bytes()).filter(is_same).count();
    let start = a.bytes().zip(b.bytes()).take_while(is_same).count();
    let end = a
        .bytes()
        .rev()
        .zip(b.bytes().rev())
        .take_while(is_same)
        .count();
    a.len().max(b.len()) - in_place.max(start + end).min(a.len().min(b.len()))
}
