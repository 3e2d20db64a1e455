//! Decodes the bursts of one signal, and decides which modems are worth running on them.
//!
//! The modems that have given frames on its frequency run as the samples come. If there are none, those run that
//! suit its width. If a signal gives no frame, the other modems retry it from the channel's stored samples.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bank::Grid;
use super::channel::{Channel, Excerpt};
use super::decoder::Decoder;
use super::floor::AVERAGED;
use super::history::{FULL_BUDGET, FrequencyHistory};
use super::modems::{Fit, Modems};
use super::signal::TrackedSignal;
use super::{Activity, KEPT_STEPS};
use crate::modem::receiver::{ChainSettings, FrameCopy};

/// A signal that goes on with no frame is retried after this many seconds.
const RETRY_INTERVAL: f64 = 2.0;
/// A signal whose width changes by more than this share may have become another one.
const SAME_WIDTH: f32 = 0.25;
/// Retrying a signal above this SNR costs this many times the usual budget. A strong signal that has failed will
/// probably fail again.
const STRONG_SNR: f32 = 10.0;
const STRONG_CHARGE: f64 = 2.0;
/// An obvious burst is read from this many steps before it was first seen. Its preamble may look like carriers.
const OBVIOUS_LEAD: u64 = 4;
/// A transmitter stays on for up to this many seconds after its last frame.
const TAIL: f64 = 0.1;
/// A modem that is running gives a frame within this many seconds of its end.
pub const DELAY: f64 = 0.3;

/// What a track is given in a step.
pub struct Work {
    /// Its first step brings those before it too.
    pub excerpts: Vec<Arc<Excerpt>>,
    pub signal: TrackedSignal,
    pub effort: Effort,
}

/// How much a track may do.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    /// Whether there is time to retry signals.
    pub retries: bool,
    /// How many decoders it may keep besides those that have given frames. The others begin anew at each retry.
    pub kept_decoders: usize,
}

/// What a track has made of a step.
pub struct Outcome {
    pub found: Vec<FrameCopy>,
    /// All its frames that end before this time, in seconds, have been found.
    pub complete_until: f64,
    /// The steps that have become part of a burst, and that burst if it has now ended.
    pub excerpts: Vec<Arc<Excerpt>>,
    pub ended: Option<Activity>,
    /// Whether it waits for the next burst.
    pub is_idle: bool,
    /// Set if it has learnt something.
    pub history: Option<FrequencyHistory>,
}

/// A channel and the modems on it.
pub struct Track {
    grid: Grid,
    modems: Arc<Modems>,
    settings: ChainSettings,
    effort: Effort,
    signal: TrackedSignal,
    channel: Channel,
    /// The modems that are used on its frequency and that its channel can carry.
    carried: Vec<usize>,
    history: FrequencyHistory,
    /// The step in which the present burst was first seen, and the frames that it has given.
    began: Option<u64>,
    frames: usize,
    /// Its decoders begin no earlier than this step.
    first: u64,
    /// The decoders by their modems.
    decoders: BTreeMap<usize, Decoder>,
    /// The signal before this step has given frames, or has been retried.
    tried_to: u64,
    /// The signal before this step has given frames.
    decoded_to: u64,
    /// The modems that count as rare while the channel lasts, each with the signal's width when that was decided.
    ruled_out: BTreeMap<usize, f32>,
    /// Whether the last retry left out the rarer modems.
    has_skipped: bool,
    found: Vec<FrameCopy>,
}

impl Track {
    /// For a signal that has just been detected, in a channel that begins at this step.
    pub fn new(
        grid: Grid,
        modems: Arc<Modems>,
        settings: ChainSettings,
        signal: TrackedSignal,
        history: FrequencyHistory,
        first_step: u64,
    ) -> Self {
        Self {
            grid,
            carried: modems.carried_by(signal.rate, signal.centre).collect(),
            modems,
            settings,
            effort: Effort::default(),
            signal,
            channel: Channel::new(grid, first_step),
            history,
            began: None,
            frames: 0,
            first: first_step,
            decoders: BTreeMap::new(),
            tried_to: first_step,
            decoded_to: first_step,
            ruled_out: BTreeMap::new(),
            has_skipped: false,
            found: Vec::new(),
        }
    }

    /// Takes the next step.
    pub fn run(&mut self, work: Work) -> Outcome {
        let mut first_new = self.channel.end;
        work.excerpts
            .into_iter()
            .for_each(|excerpt| self.channel.add(excerpt));
        self.signal = work.signal;
        self.effort = work.effort;
        let now = self.channel.end;
        if self.began.is_none() && self.signal.is_on(now) {
            self.began = Some(self.signal.seen.start);
            first_new = self.channel.start();
            let lead = if self.signal.is_obvious() {
                OBVIOUS_LEAD
            } else {
                KEPT_STEPS as u64
            };
            self.first = self.signal.seen.start.saturating_sub(lead).max(first_new);
            self.tried_to = self.first;
            self.decoded_to = self.first;
        }
        let mut excerpts = Vec::new();
        let mut ended = None;
        if let Some(began) = self.began {
            excerpts.extend((first_new..now).map(|step| self.channel.at(step).clone()));
            self.history.advance(self.grid.seconds(now));
            if self.signal.is_dropped || !self.listen() {
                ended = Some(self.signal.activity(began, self.frames));
                self.began = None;
                self.frames = 0;
                self.decoders.clear();
            }
        }
        if self.began.is_none() {
            self.channel.keep_last(KEPT_STEPS - 2);
        }
        let is_untried =
            self.began.is_some() && !self.signal.is_fixed && self.tried_to < self.signal.seen.end;
        Outcome {
            history: (ended.is_some() || !self.found.is_empty()).then(|| self.history.clone()),
            found: std::mem::take(&mut self.found),
            complete_until: self
                .grid
                .seconds(if is_untried { self.tried_to } else { now })
                - DELAY,
            excerpts,
            ended,
            is_idle: self.began.is_none(),
        }
    }

    /// Works on the steps that have been added to the channel. Returns whether the burst may give more frames.
    fn listen(&mut self) -> bool {
        let (grid, now) = (self.grid, self.channel.end);
        let is_over = !self.signal.is_on(now);
        let is_all_heard = self.frames > 0
            && self.signal.is_obvious()
            && self.signal.seen.end <= self.decoded_to + AVERAGED as u64;
        // The modems catch up if the signal comes back.
        if !is_all_heard
            || self.signal.seen.end + 1 >= now
            || self.waiting_modems(now - 1).next().is_some()
        {
            self.run_modems(&self.usual_modems());
        }
        if self.signal.is_fixed {
            return true;
        }
        let is_untried = self.tried_to < self.signal.seen.end && self.is_undecoded();
        if is_untried && (is_over || now >= self.tried_to + grid.steps(RETRY_INTERVAL)) {
            self.retry();
        }
        if !is_over {
            return true;
        }
        // A decoder that a retry has left in the middle of a frame goes on to its end.
        self.run_modems(
            &self
                .waiting_modems(now.saturating_sub(1))
                .collect::<Vec<_>>(),
        );
        self.tried_to = now;
        let quiet_for = self.signal.quiet_for(now);
        self.waiting_modems(now)
            .any(|modem| quiet_for <= self.modems.longest_frame(modem))
    }

    /// Whether the signal has gone on after its last frame.
    fn is_undecoded(&self) -> bool {
        let tail = if self.frames > 0 { TAIL } else { 0.0 };
        self.signal.seen.end.saturating_sub(AVERAGED as u64)
            > self.decoded_to + self.grid.steps(tail)
    }

    fn waiting_modems(&self, position: u64) -> impl Iterator<Item = usize> {
        self.decoders
            .iter()
            .filter(move |(_, decoder)| decoder.position >= position && decoder.is_waiting())
            .map(|(&modem, _)| modem)
    }

    fn fit(&self, modem: usize) -> Fit {
        let width = self.signal.width;
        let is_ruled_out = self
            .ruled_out
            .get(&modem)
            .is_some_and(|then| (width / then - 1.0).abs() < SAME_WIDTH);
        let by_width = self.modems.fit(modem, width);
        if by_width == Fit::Possible && self.history.hopeful.contains(&modem) {
            return Fit::Likely;
        }
        by_width.max(if is_ruled_out {
            Fit::Possible
        } else {
            Fit::Likely
        })
    }

    /// Rules out the likely modems that saw no data in a strong signal.
    fn rule_out(&mut self) {
        for modem in self.fitting(Fit::Likely) {
            let is_blind = self
                .decoders
                .get(&modem)
                .is_some_and(|decoder| !decoder.has_seen_data(RETRY_INTERVAL));
            if is_blind && self.modems.is_plain_to(modem, self.signal.usual_strength()) {
                self.ruled_out.insert(modem, self.signal.width);
            }
        }
    }

    /// Notes which modems have just seen data. They go on, since a frame may be longer than a retry.
    fn note_hopeful(&mut self) {
        let have_run = |(_, decoder): &(&usize, &Decoder)| decoder.position == self.channel.end;
        for (&modem, decoder) in self.decoders.iter().filter(have_run) {
            self.history.hopeful.retain(|&other| other != modem);
            if decoder.has_seen_data(RETRY_INTERVAL) {
                self.history.hopeful.push(modem);
            }
        }
    }

    /// The modems that the channel can carry and that have this fit to the signal.
    fn fitting(&self, fit: Fit) -> Vec<usize> {
        let carried = self.carried.iter().copied();
        carried.filter(|&modem| self.fit(modem) == fit).collect()
    }

    fn usual_modems(&self) -> Vec<usize> {
        let carried = self.carried.iter().copied();
        if self.signal.is_fixed {
            return carried.collect();
        }
        let known: Vec<usize> = carried
            .filter(|modem| self.history.modems.contains(modem))
            .collect();
        if !known.is_empty() {
            return known;
        }
        let mut likely = self.fitting(Fit::Likely);
        likely.truncate(self.effort.kept_decoders);
        likely
    }

    fn retry(&mut self) {
        let frames = self.frames;
        if self.effort.retries || self.history.modems.is_empty() {
            self.run_modems(&self.fitting(Fit::Likely));
        }
        // Modems that have sat out the last retry read all that is stored.
        let first = if self.has_skipped {
            self.channel.start().max(self.decoded_to)
        } else {
            self.tried_to
        };
        let is_strong = self.signal.usual_strength() > STRONG_SNR * self.signal.width;
        let seconds = self.grid.seconds(self.channel.end - first)
            * if is_strong { STRONG_CHARGE } else { 1.0 };
        self.has_skipped = !self.effort.retries
            || self.frames > frames
            || self.history.budget < seconds.min(FULL_BUDGET);
        if !self.has_skipped {
            self.history.budget -= seconds;
            self.run_modems(&self.fitting(Fit::Possible));
        }
        self.tried_to = self.channel.end;
        self.rule_out();
        self.note_hopeful();
    }

    fn run_modems(&mut self, modems: &[usize]) {
        // A modem that begins late has no need to read what has given frames.
        let first = self
            .decoded_to
            .saturating_sub(AVERAGED as u64)
            .max(self.channel.start())
            .max(self.first);
        let mut settings = self.settings;
        settings.options.signal_width = self.signal.width;
        for &modem in modems {
            self.decoders
                .retain(|&other, decoder| other != modem || decoder.position >= first);
            let decoder = self.decoders.entry(modem).or_insert_with(|| {
                Decoder::new(
                    &self
                        .modems
                        .modes(modem, self.signal.centre)
                        .collect::<Vec<_>>(),
                    &self.channel,
                    first,
                    settings,
                )
            });
            for found in decoder.catch_up(&self.channel) {
                if !self.history.modems.contains(&modem) {
                    self.history.modems.push(modem);
                }
                let end = self.grid.steps(found.frame.end).min(self.channel.end);
                self.decoded_to = self.decoded_to.max(end);
                self.tried_to = self.tried_to.max(end);
                self.frames += 1;
                self.found.push(found);
            }
            self.drop_spare_decoders();
        }
    }

    /// Drops the decoders that have fallen behind the channel, and those that there is no room for. One that may be in
    /// the middle of a frame is the last to go.
    fn drop_spare_decoders(&mut self) {
        let oldest = self.channel.start();
        self.decoders
            .retain(|_, decoder| decoder.position >= oldest);
        if self.signal.is_fixed || self.decoders.len() <= self.effort.kept_decoders {
            return;
        }
        let usual = self.usual_modems();
        let modems = self.decoders.keys().copied();
        let mut spare: Vec<usize> = modems.filter(|modem| !usual.contains(modem)).collect();
        spare.sort_by_key(|modem| !self.decoders[modem].is_waiting());
        let room = self.effort.kept_decoders.saturating_sub(usual.len());
        for modem in spare.iter().skip(room) {
            self.decoders.remove(modem);
        }
    }
}
