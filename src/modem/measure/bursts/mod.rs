//! Turns frames into measured bursts, in order of time. `frameless` does the same for signals that gave none.

mod frameless;

use std::ops::Range;

use super::certainty::keep_certain;
use super::diagnosis::UndecodedBurst;
use super::edges::{self, Side};
use super::history::InputHistory;
use super::meter::{Ends, Meter};
use super::steady::Steady;
use super::symbols::CLEAR_OPENING;
use super::trace::{Trace, Tuning};
use super::tuning::refined;
use super::{Burst, SignalType, plot_data};
use crate::ax25::Frame;
use crate::modem::receiver::Detection;
use crate::modem::{Heard, Mode};
use frameless::Candidates;

/// A burst is over when it has been gone for this many seconds and this many symbols, by when its frames have come.
const FRAME_WAIT: f64 = 0.19;
const FRAME_WAIT_SYMBOLS: f64 = 32.0;
/// A burst that lasts this share of the history is reported in parts.
const LONGEST: f64 = 0.6;
/// A preamble is first looked for within this many seconds, and only then on all of the history.
const USUAL_PREAMBLE: f64 = 1.0;
/// This many symbols between frames of two transmitters are the second one's preamble.
const MIN_HANDOVER_SYMBOLS: f64 = 48.0;

/// What has been noticed in the input and not yet reported.
pub struct Bursts {
    pub history: InputHistory,
    modes: Vec<Mode>,
    keeps_plot_data: bool,
    frames: Vec<Heard>,
    /// When to see again whether the burst of the first of `frames` is over.
    next_look: f64,
    candidates: Candidates,
    /// All before this has been reported, and whether a burst was cut there.
    settled: f64,
    was_cut: bool,
    /// Where the input ended, once it has.
    input_end: Option<f64>,
    pub found: Vec<Burst>,
}

impl Bursts {
    /// `modes` are those that the receiver listens for.
    pub fn new(history: InputHistory, modes: Vec<Mode>, keeps_plot_data: bool) -> Self {
        Self {
            history,
            modes,
            keeps_plot_data,
            frames: Vec::new(),
            next_look: 0.0,
            candidates: Candidates::default(),
            settled: 0.0,
            was_cut: false,
            input_end: None,
            found: Vec::new(),
        }
    }

    /// Takes what was noticed in the piece that the history has just recorded, and reports what is due.
    pub fn observe(
        &mut self,
        mut frames: Vec<Heard>,
        detections: Vec<Detection>,
        steadies: Vec<Steady>,
    ) {
        for packet in frames.extract_if(.., |frame| frame.mode.as_lora().is_some()) {
            let kept = packet.start.max(self.history.start())..packet.end;
            let plot_data = self
                .keeps_plot_data
                .then(|| plot_data::take(&self.history, 0, &kept, None));
            self.settled = self.settled.max(packet.end);
            self.found.push(Burst::of_lora(packet, plot_data));
        }
        if let (None, Some(first)) = (self.frames.first(), frames.first()) {
            self.next_look = first.end + frame_wait(first.mode);
        }
        self.frames.extend(frames);
        if let Some(first) = self.frames.first() {
            for ended in detections
                .iter()
                .filter(|other| other.has_ended && other.mode.has_modem_of(&first.mode))
            {
                self.next_look = self.next_look.min(ended.time.end + frame_wait(first.mode));
            }
        }
        self.candidates.add(detections, steadies);
        // After the end of the input, `finish` waits for the frames that the silence brings out.
        if self.input_end.is_some() {
            return;
        }
        // Each turn reports a frame or puts off the next look. The count ends the loop even if a time is NaN.
        for _ in 0..self.frames.len() {
            if !self.frames.is_empty() && self.now() >= self.next_look {
                self.report_frames();
            }
        }
        if self.frames.is_empty() {
            self.report_due_candidates();
        }
    }

    /// Says where the input ended. The history gets silence from there on.
    pub fn end_input(&mut self, time: f64) {
        self.input_end = Some(time);
    }

    /// Reports all that is left.
    pub fn finish(&mut self) {
        for _ in 0..self.frames.len() {
            if !self.frames.is_empty() {
                self.report_frames();
            }
        }
        self.report_candidates_before(self.now());
    }

    fn now(&self) -> f64 {
        self.input_end.unwrap_or(f64::MAX).min(self.history.end())
    }

    fn longest(&self) -> f64 {
        LONGEST * self.history.seconds
    }

    /// The earliest time that a new burst may have.
    fn earliest(&self) -> f64 {
        self.settled.max(self.history.start())
    }

    /// Reports the burst of the first waiting frame if it is over, and says when to look again.
    fn report_frames(&mut self) {
        let first = self.frames[0].clone();
        let now = self.now();
        let anchor = first.start.max(self.history.start())..first.end.min(now);
        let Some(route) = first.route else { return };
        let tuning = refined(&self.history, route, first.channel, &anchor);
        let is_own =
            |frame: &Heard| frame.channel == first.channel && frame.mode.has_modem_of(&first.mode);

        let trace = Trace::new(&self.history, tuning, &(anchor.start..now));
        let mut end = edges::find(&trace, &anchor, Side::End, now);
        let mut last = &first;
        let mut is_cut = false;
        for frame in self.frames[1..].iter().filter(|frame| is_own(frame)) {
            if frame.start >= end {
                break;
            }
            if frame.start - last.end > tuning.seconds(MIN_HANDOVER_SYMBOLS)
                && are_of_two_stations(last, frame)
            {
                is_cut = true;
                break;
            }
            // A fade may look like the end, but not inside a frame.
            if frame.end.min(now) > end {
                end = edges::find(&trace, &(frame.start..frame.end.min(now)), Side::End, now);
            }
            last = frame;
        }
        let wait = frame_wait(first.mode);
        let is_over = self.input_end.is_some() || end + wait <= now;
        is_cut |= !is_over && now - anchor.start >= self.longest();
        if is_cut {
            end = last.end.min(now);
        } else if !is_over {
            self.next_look = if end < now {
                end + wait
            } else {
                (now + wait.max((now - anchor.start) / 2.0)).min(anchor.start + self.longest())
            };
            return;
        }

        let latest = last.end.max(first.end);
        let frames: Vec<Heard> = self
            .frames
            .extract_if(.., |frame| is_own(frame) && frame.end <= latest)
            .collect();
        self.next_look = self
            .frames
            .first()
            .map_or(0.0, |next| next.end + frame_wait(next.mode));

        // A frame on another channel, or one that came late, may begin in what has been reported.
        let is_in_the_past = anchor.start.midpoint(anchor.end) < self.settled;
        let earliest = if is_in_the_past {
            self.history.start()
        } else {
            self.earliest().min(anchor.start)
        };
        let start = self.start_of(tuning, &anchor, earliest);
        self.report_candidates_before(start);
        self.report_data(tuning, start..end, frames, is_cut);
    }

    /// Where the signal that fills `anchor` begins.
    fn start_of(&self, tuning: Tuning, anchor: &Range<f64>, earliest: f64) -> f64 {
        let within = |limit: f64| {
            let trace = Trace::new(&self.history, tuning, &(limit..anchor.end));
            edges::find(&trace, anchor, Side::Start, limit)
        };
        let usual = earliest.max(anchor.start - USUAL_PREAMBLE);
        match within(usual) {
            start if start <= usual && usual > earliest => within(earliest),
            start => start,
        }
    }

    /// Measures a burst of symbols. With `is_cut`, its signal goes on.
    fn report_data(&mut self, tuning: Tuning, time: Range<f64>, frames: Vec<Heard>, is_cut: bool) {
        let mut trace = Trace::at_its_speed(&self.history, tuning, &time);
        let mut meter = Meter::of_data(&self.history, &trace, &time);
        if let Some(retuned) = meter.on_its_tones(trace.tuning) {
            trace = Trace::new(&self.history, retuned, &time);
            meter = Meter::of_data(&self.history, &trace, &time);
        }
        let symbols = trace.symbols(&time);
        let is_continued =
            self.was_cut && time.start <= self.settled + tuning.seconds(FRAME_WAIT_SYMBOLS);
        let is_forgotten = time.start > 0.0 && time.start <= self.history.start();
        meter.add_idle(
            &symbols,
            &time,
            &frames,
            Ends {
                has_start: !is_continued && !is_forgotten,
                has_end: !is_cut,
            },
        );
        let mode = frames.first().map_or_else(
            || self.nearest_mode(tuning.route.mode(), &meter.figures),
            |frame| frame.mode,
        );
        keep_certain(&mut meter.figures, tuning.route);
        let failure = frames.is_empty().then(|| UndecodedBurst {
            tuning: trace.tuning,
            time: &time,
            baud: symbols.baud(),
            nearest: mode,
            modes: &self.modes,
        });
        self.found.push(Burst {
            diagnosis: failure.and_then(|failure| failure.diagnose(&self.history)),
            figures: meter.figures,
            plot_data: self
                .keeps_plot_data
                .then(|| plot_data::take(&self.history, tuning.channel, &time, Some(&trace))),
            channel: tuning.channel,
            kind: SignalType::Data(mode),
            frames,
            is_clear: symbols.opening() >= CLEAR_OPENING,
            time: time.clone(),
        });
        self.settled = self.settled.max(time.end);
        self.was_cut = is_cut;
    }
}

fn frame_wait(mode: Mode) -> f64 {
    FRAME_WAIT + FRAME_WAIT_SYMBOLS / f64::from(mode.baud)
}

fn are_of_two_stations(a: &Heard, b: &Heard) -> bool {
    let transmitter =
        |heard: &Heard| Frame::from_bytes(heard.bytes()).map(|frame| frame.transmitter());
    transmitter(a)
        .zip(transmitter(b))
        .is_some_and(|(a, b)| a != b)
}
