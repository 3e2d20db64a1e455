//! Signals that gave no frame: steady tones, and the detections that turn out to hold symbols.

use std::ops::Range;

use super::{Bursts, frame_wait};
use crate::modem::{Mode, Modulation};

use crate::modem::measure::edges::{self, Side};
use crate::modem::measure::identify::{Identified, MAX_SYMBOLS, identify, shortest};
use crate::modem::measure::meter::Meter;
use crate::modem::measure::steady::Steady;
use crate::modem::measure::symbols::opening;
use crate::modem::measure::trace::Trace;
use crate::modem::measure::{Burst, Figure, Figures, plot_data, wrong_clock};
use crate::modem::receiver::Detection;

/// A signal is taken to have given no frame after this many seconds.
const WAIT: f64 = 1.0;
/// A tone waits for up to this many while a signal that began with it goes on.
const MAX_TONE_WAIT: f64 = 3.0;
/// Symbols are a tone if it covers this share of them.
const MOSTLY: f64 = 0.8;
/// Rival modes are judged on this many seconds more, each way.
const RIVAL_REACH: f64 = 0.5;
/// The search for the edges begins from this many symbols whose eye is this open.
/// The edges of a weaker signal are left as its detector found them.
const ANCHOR_SYMBOLS: usize = 128;
const ANCHOR_OPENING: f32 = 0.88;
/// It may be less open than the whole signal by this much.
const ANCHOR_SLACK: f32 = 0.02;

/// A detection that is to be looked into at a time.
struct Waiting {
    detection: Detection,
    due: f64,
}

/// What may be signals with no frame.
#[derive(Default)]
pub struct Candidates {
    waiting: Vec<Waiting>,
    /// The detections that are on.
    active: Vec<Detection>,
    steadies: Vec<Steady>,
    /// When those that never end were last looked into.
    last_sweep: f64,
}

impl Candidates {
    /// Takes what was noticed in one piece.
    pub fn add(&mut self, detections: Vec<Detection>, steadies: Vec<Steady>) {
        self.steadies.extend(steadies);
        self.active.clear();
        for detection in detections {
            if detection.has_ended {
                self.waiting.push(Waiting {
                    due: detection.time.end + WAIT,
                    detection,
                });
            } else {
                self.active.push(detection);
            }
        }
    }

    fn detections(&self) -> impl Iterator<Item = &Detection> {
        self.waiting
            .iter()
            .map(|waiting| &waiting.detection)
            .chain(&self.active)
    }

    /// Whether a frame may yet come that has this tone for its preamble.
    fn may_be_a_preamble(&self, steady: &Steady, now: f64) -> bool {
        let began_with_it = |detection: &Detection| {
            (steady.time.start - RIVAL_REACH..steady.time.end).contains(&detection.time.start)
        };
        now < steady.time.end
            + if self.active.iter().any(began_with_it) {
                MAX_TONE_WAIT
            } else {
                WAIT
            }
    }

    /// Once in each `interval`, makes the detections that have lasted that long due as they stand.
    fn sweep(&mut self, now: f64, interval: f64) {
        if now < self.last_sweep + interval {
            return;
        }
        for detection in self
            .active
            .iter()
            .filter(|detection| detection.time.start < now - interval)
        {
            let time = detection.time.start.max(self.last_sweep - interval)
                ..detection.time.end.min(now - WAIT);
            self.waiting.push(Waiting {
                detection: Detection {
                    time,
                    ..detection.clone()
                },
                due: now,
            });
        }
        self.last_sweep = now;
    }
}

impl Bursts {
    /// Reports the candidates that have had time to give a frame.
    pub(super) fn report_due_candidates(&mut self) {
        let now = self.now();
        self.candidates.sweep(now, self.longest() / 2.0);
        let is_due = |waiting: &&Waiting| waiting.due <= now;
        let due = self
            .candidates
            .waiting
            .iter()
            .filter(is_due)
            .map(|waiting| waiting.detection.clone())
            .collect();
        self.examine_all(due, now);
        if let Some(steady) = self.candidates.steadies.first()
            && !self.candidates.may_be_a_preamble(steady, now)
        {
            self.report_steadies(steady.time.end, now);
        }
        self.candidates.waiting.retain(|waiting| waiting.due > now);
    }

    /// Reports what lies before a burst that begins at `limit`, or before the end of the input.
    pub(super) fn report_candidates_before(&mut self, limit: f64) {
        let earlier = self
            .candidates
            .detections()
            .filter(|detection| detection.time.start < limit)
            .cloned()
            .collect();
        self.examine_all(earlier, limit);
        self.report_steadies(limit, limit);
        self.candidates
            .waiting
            .retain(|waiting| waiting.detection.time.end > limit);
    }

    fn examine_all(&mut self, mut detections: Vec<Detection>, limit: f64) {
        detections.sort_by(|a, b| a.time.start.total_cmp(&b.time.start));
        for detection in &detections {
            self.examine(detection, limit);
        }
    }

    /// Reports the tones and carriers that begin before `before`, as far as they reach up to `limit`.
    fn report_steadies(&mut self, before: f64, limit: f64) {
        let due: Vec<Steady> = self
            .candidates
            .steadies
            .extract_if(.., |steady| steady.time.start < before)
            .collect();
        for mut steady in due {
            steady.time = steady.time.start.max(self.earliest())..steady.time.end.min(limit);
            if steady.is_long_enough() {
                self.found.push(Burst {
                    figures: Meter::of_steady(&self.history, &steady, &self.modes).figures,
                    plot_data: self.keeps_plot_data.then(|| {
                        plot_data::take(&self.history, steady.channel, &steady.time, None)
                    }),
                    channel: steady.channel,
                    kind: steady.line.kind,
                    frames: Vec::new(),
                    diagnosis: None,
                    is_clear: true,
                    time: steady.time.clone(),
                });
                self.settled = steady.time.end;
                self.was_cut = false;
            }
        }
    }

    /// Reports the bursts in one detection, of which there may be none or several.
    fn examine(&mut self, detection: &Detection, limit: f64) {
        let end = detection.time.end.min(limit);
        let step = MAX_SYMBOLS / f64::from(detection.mode.baud);
        let mut from = detection.time.start.max(self.earliest());
        // Each part moves on by a symbol at least.
        for _ in 0..=((end - from) * f64::from(detection.mode.baud)) as usize {
            if from >= end {
                break;
            }
            let part = from..end.min(from + step);
            from = part.end;
            let Some(signal) = identify(&self.history, detection, &part) else {
                continue;
            };
            let mut signal = self.likeliest(signal, limit);
            let mut time = self.extent(&signal, limit);
            // This search is slow, so it is not made while the burst goes on.
            if !self.must_wait(&signal, &time, limit)
                && let Some(afsk) =
                    wrong_clock::identify(&self.history, &self.modes, &signal, &time)
            {
                time = self.extent(&afsk, limit);
                signal = afsk;
            }
            if self.must_wait(&signal, &time, limit) {
                let detection = Detection {
                    time: part.start..end,
                    ..detection.clone()
                };
                self.candidates.waiting.push(Waiting {
                    detection,
                    due: self.now() + WAIT / 2.0,
                });
                return;
            }
            // A tone may pass for symbols, and a preamble for a tone.
            let is_tone = self
                .candidates
                .steadies
                .iter()
                .any(|steady| share_of(&time, &steady.time) > MOSTLY);
            if is_tone {
                self.report_steadies(time.end, limit);
                continue;
            }
            self.report_steadies(time.start, time.start);
            let shortest = shortest(signal.tuning.route.mode());
            if time.end - time.start >= shortest {
                from = time.end.max(part.start + shortest);
                let is_on = self.is_on(&signal, &time, limit);
                self.report_data(signal.tuning, time, Vec::new(), is_on);
            }
        }
    }

    /// Whether the burst at `time` may go on.
    fn is_on(&self, signal: &Identified, time: &Range<f64>, limit: f64) -> bool {
        let now = self.now();
        limit >= now
            && self.input_end.is_none()
            && time.end > now - WAIT.max(frame_wait(signal.mode))
    }

    /// Whether it is too early to report the burst at `time`, even in part.
    fn must_wait(&self, signal: &Identified, time: &Range<f64>, limit: f64) -> bool {
        self.is_on(signal, time, limit) && time.end - time.start < self.longest() / 2.0
    }

    /// Of all demodulators that noticed something at the time of this signal, the one that explains it best.
    fn likeliest(&self, signal: Identified, limit: f64) -> Identified {
        let around = (signal.time.start - RIVAL_REACH).max(self.earliest())
            ..(signal.time.end + RIVAL_REACH).min(limit);
        let middle = signal.time.start.midpoint(signal.time.end);
        let mut best = signal.clone();
        for rival in self
            .candidates
            .detections()
            .filter(|rival| rival.time.contains(&middle))
        {
            let time = rival.time.start.max(around.start)..rival.time.end.min(around.end);
            if let Some(other) = identify(&self.history, rival, &time)
                && other.merit() > best.merit()
            {
                best = other;
            }
        }
        // Its own mode was judged on the wider stretch too, but its first burst is in the narrower.
        if best.mode.has_modem_of(&signal.mode) {
            best.time = signal.time;
            best.opening = best.opening.max(signal.opening);
        }
        best
    }

    /// Of the modes that are listened for, the one nearest in speed and tones to a signal that has `tuned`'s modem.
    pub(super) fn nearest_mode(&self, tuned: Mode, figures: &Figures) -> Mode {
        let apart = |nominal: f32, figure| {
            figures
                .get(figure)
                .map_or(0.0, |measured| (measured / nominal).ln().abs())
        };
        let distance = |mode: &Mode| match mode.modulation {
            Modulation::Afsk { mark, space } => {
                // A wrong clock moves the tones with the speed.
                let clock = figures
                    .get(Figure::Baud)
                    .map_or(1.0, |baud| baud / mode.baud as f32);
                let tones = |factor: f32| {
                    apart(factor * mark, Figure::Mark) + apart(factor * space, Figure::Space)
                };
                apart(mode.baud as f32, Figure::Baud) + tones(1.0).min(tones(clock))
            }
            Modulation::Fsk | Modulation::Bpsk { .. } | Modulation::Lora(_) => {
                apart(mode.baud as f32, Figure::Baud)
            }
        };
        let alike = self
            .modes
            .iter()
            .filter(|mode| mode.modem_name() == tuned.modem_name());
        alike
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .copied()
            .unwrap_or(tuned)
    }

    /// The first burst of an identified signal.
    fn extent(&self, signal: &Identified, limit: f64) -> Range<f64> {
        let symbols = Trace::new(&self.history, signal.tuning, &signal.time).symbols(&signal.time);
        let mut windows = symbols
            .values
            .windows(ANCHOR_SYMBOLS)
            .enumerate()
            .step_by(ANCHOR_SYMBOLS / 4);
        let is_open = |(_, values): &(usize, &[f32])| {
            opening(values) >= ANCHOR_OPENING.max(signal.opening - ANCHOR_SLACK)
        };
        let Some((first, _)) = windows.find(is_open) else {
            let middle = signal.time.start.midpoint(signal.time.end);
            let is_own = |other: &&Detection| {
                other.mode.has_modem_of(&signal.mode) && other.time.contains(&middle)
            };
            let ends = self
                .candidates
                .detections()
                .filter(is_own)
                .map(|own| own.time.end.min(limit));
            return signal.time.start..ends.fold(signal.time.end, f64::max);
        };
        let anchor = symbols.times[first]..symbols.times[first + ANCHOR_SYMBOLS - 1];
        let trace = Trace::new(&self.history, signal.tuning, &(anchor.start..limit));
        self.start_of(signal.tuning, &anchor, self.earliest())
            ..edges::find(&trace, &anchor, Side::End, limit)
    }
}

/// The share of `time` that lies in `other`.
fn share_of(time: &Range<f64>, other: &Range<f64>) -> f64 {
    (time.end.min(other.end) - time.start.max(other.start)) / (time.end - time.start)
}
