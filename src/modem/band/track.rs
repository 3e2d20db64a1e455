//! Tracks one signal for as long as it lasts, and decides which modems are worth running on it.
//!
//! The modems that have given frames on its frequency run as the samples come. If there are none, those run that
//! suit its width. If a signal gives no frame, the other modems retry it from the channel's stored samples.

use std::collections::BTreeMap;
use std::ops::Range;

use super::bank::Grid;
use super::channel::Channel;
use super::decoder::Decoder;
use super::detect::Sighting;
use super::floor::AVERAGED;
use super::history::{FrequencyHistory, Priority};
use super::modems::{Fit, Modems};
use crate::modem::receiver::{ChainSettings, FrameCopy};

/// A sighting is this signal's if it is within this many hertz of the channel's centre, or within this share of the
/// signal's width. A signal that drifts further gets a new track, and this one ends when its last frame is out.
const NEAR: f32 = 3000.0;
const NEAR_SHARE: f32 = 0.35;
/// A signal needs a wider channel once it fills this share of the rate.
const MAX_FILL: f32 = 0.5;
/// The width is a mean of about this many sightings.
const WIDTH_DETECTIONS: f32 = 16.0;
/// A signal is over when it has not been seen for this many seconds, nor for this many of its symbols. Slow signals
/// decode when they are so weak that they are seen only now and then.
const HANG_SECONDS: f64 = 0.15;
const HANG_SYMBOLS: f64 = 800.0;
/// A frame that has begun is waited for this many seconds after that.
const LONGEST_FRAME: f64 = 8.0;
/// A signal that goes on with no frame is retried after this many seconds.
const RETRY_INTERVAL: f64 = 2.0;
/// A transmitter stays on for up to this many seconds after its last frame.
const TAIL: f64 = 0.1;
/// A modem that is running gives a frame within this many seconds of its end.
pub const DELAY: f64 = 0.3;

/// What all tracks are told at each step.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub grid: Grid,
    pub modems: &'a Modems,
    pub settings: ChainSettings,
    /// Whether there is time to retry signals.
    pub retries: bool,
    /// How many decoders a track may keep besides those that have given frames. The others begin anew at each retry.
    pub kept_decoders: usize,
}

/// A signal, its channel and the modems on it.
pub struct Track {
    pub number: u64,
    pub channel: Channel,
    /// Whether the user gave its frequency. All modems then run all the time.
    pub is_fixed: bool,
    /// Whether it is for two humps that may be one signal. Each of them has a track of its own too.
    is_pair: bool,
    /// The modems that are used on its frequency and that its channel can carry.
    carried: Vec<usize>,
    pub history: FrequencyHistory,
    pub width: f32,
    pub strength: f32,
    /// The sum of the strengths that `width` is a mean of.
    weight: f32,
    /// The steps in which the signal has been seen.
    pub seen: Range<u64>,
    /// The decoders by their modems.
    decoders: BTreeMap<usize, Decoder>,
    /// The signal before this step has given frames, or has been retried.
    tried_to: u64,
    /// The signal before this step has given frames.
    decoded_to: u64,
    pub frames: usize,
    pub found: Vec<FrameCopy>,
    pub has_ended: bool,
}

impl Track {
    /// A track of a signal that has just been detected.
    pub fn new(
        number: u64,
        channel: Channel,
        history: FrequencyHistory,
        sighting: Sighting,
        seen: Range<u64>,
    ) -> Self {
        Self {
            number,
            is_fixed: false,
            carried: Vec::new(),
            is_pair: sighting.shift.is_some(),
            history,
            width: sighting.width,
            strength: sighting.strength,
            weight: sighting.strength,
            seen,
            decoders: BTreeMap::new(),
            tried_to: channel.start(),
            decoded_to: channel.start(),
            frames: 0,
            found: Vec::new(),
            has_ended: false,
            channel,
        }
    }

    /// Whether this can be a sighting of its signal.
    pub fn covers(&self, sighting: &Sighting, grid: Grid) -> bool {
        let rate = self.channel.rate() as f32;
        (sighting.centre - self.channel.centre()).abs() <= NEAR.max(NEAR_SHARE * self.width)
            && (sighting.width <= MAX_FILL * rate || rate >= grid.rate as f32)
            && (!self.is_pair || 2.0 * sighting.width > self.width)
    }

    /// How likely it is to give frames.
    pub fn priority(&self) -> Priority {
        Priority::of(&self.history, self.strength)
    }

    /// Takes a sighting in this step.
    pub fn update(&mut self, sighting: &Sighting, step: u64) {
        if self.seen.end > step {
            return;
        }
        self.seen.end = step + 1;
        self.weight += sighting.strength - self.weight / WIDTH_DETECTIONS;
        self.width += (sighting.width - self.width) * sighting.strength / self.weight;
        self.strength = sighting.strength;
    }

    /// All its frames that end before this time, in seconds, have been found.
    pub fn complete_until(&self, grid: Grid) -> f64 {
        let live = grid.seconds(self.channel.end) - DELAY;
        if self.is_fixed || self.tried_to >= self.seen.end {
            return live;
        }
        live.min(grid.seconds(self.tried_to) - DELAY)
    }

    /// Works on the steps that have been added to the channel.
    pub fn run(&mut self, context: Context) {
        let grid = context.grid;
        let now = self.channel.end;
        if self.carried.is_empty() {
            self.carried.extend(
                context
                    .modems
                    .carried_by(self.channel.rate(), self.channel.centre()),
            );
        }
        self.history.advance(grid.seconds(now));
        let usual = self.usual_modems(context);
        self.run_modems(&usual, context);
        if self.is_fixed {
            return;
        }

        let quiet = grid.seconds(now - self.seen.end);
        let is_over = quiet > HANG_SECONDS.max(HANG_SYMBOLS / f64::from(self.width).max(1000.0));
        let last_signal = self.seen.end.saturating_sub(AVERAGED as u64);
        let tail = if self.frames > 0 { TAIL } else { 0.0 };
        let is_untried =
            self.tried_to < self.seen.end && last_signal > self.decoded_to + grid.steps(tail);
        if is_untried && (is_over || now >= self.tried_to + grid.steps(RETRY_INTERVAL)) {
            self.retry(context);
        }
        // A decoder that a retry has left in the middle of a frame goes on to its end.
        let waiting: Vec<usize> = self
            .waiting_modems(now.saturating_sub(1))
            .filter(|_| is_over)
            .collect();
        self.run_modems(&waiting, context);
        self.has_ended =
            is_over && (quiet > LONGEST_FRAME || self.waiting_modems(now).next().is_none());
        if is_over {
            self.tried_to = now;
        }
    }

    fn waiting_modems(&self, position: u64) -> impl Iterator<Item = usize> {
        self.decoders
            .iter()
            .filter(move |(_, decoder)| decoder.position >= position && decoder.is_waiting())
            .map(|(&modem, _)| modem)
    }

    /// The modems that the channel can carry and that have this fit to the signal.
    fn fitting(&self, fit: Fit, modems: &Modems) -> Vec<usize> {
        let carried = self.carried.iter().copied();
        carried
            .filter(|&modem| modems.fit(modem, self.width) == fit)
            .collect()
    }

    fn usual_modems(&self, context: Context) -> Vec<usize> {
        let carried = self.carried.iter().copied();
        if self.is_fixed {
            return carried.collect();
        }
        let known: Vec<usize> = carried
            .filter(|modem| self.history.modems.contains(modem))
            .collect();
        if !known.is_empty() {
            return known;
        }
        let mut likely = self.fitting(Fit::Likely, context.modems);
        likely.truncate(context.kept_decoders);
        likely
    }

    fn retry(&mut self, context: Context) {
        let frames = self.frames;
        if context.retries || self.history.modems.is_empty() {
            self.run_modems(&self.fitting(Fit::Likely, context.modems), context);
        }
        if context.retries && self.frames == frames && self.history.budget > 0.0 {
            self.history.budget -= context.grid.seconds(self.channel.end - self.tried_to);
            self.run_modems(&self.fitting(Fit::Possible, context.modems), context);
        }
        self.tried_to = self.channel.end;
    }

    fn run_modems(&mut self, modems: &[usize], context: Context) {
        // A modem that begins late has no need to read what has given frames.
        let first = self
            .decoded_to
            .saturating_sub(AVERAGED as u64)
            .max(self.channel.start());
        for &modem in modems {
            self.decoders
                .retain(|&other, decoder| other != modem || decoder.position >= first);
            let decoder = self.decoders.entry(modem).or_insert_with(|| {
                Decoder::new(
                    &context
                        .modems
                        .modes(modem, self.channel.centre())
                        .collect::<Vec<_>>(),
                    &self.channel,
                    first,
                    context.settings,
                )
            });
            for found in decoder.catch_up(&self.channel) {
                if !self.history.modems.contains(&modem) {
                    self.history.modems.push(modem);
                }
                let end = context.grid.steps(found.frame.end).min(self.channel.end);
                self.decoded_to = self.decoded_to.max(end);
                self.tried_to = self.tried_to.max(end);
                self.frames += 1;
                self.found.push(found);
            }
            self.drop_spare_decoders(context);
        }
    }

    /// Drops the decoders that have fallen behind the channel, and those that there is no room for. One that may be in
    /// the middle of a frame is the last to go.
    fn drop_spare_decoders(&mut self, context: Context) {
        let oldest = self.channel.start();
        self.decoders
            .retain(|_, decoder| decoder.position >= oldest);
        if self.is_fixed || self.decoders.len() <= context.kept_decoders {
            return;
        }
        let usual = self.usual_modems(context);
        let modems = self.decoders.keys().copied();
        let mut spare: Vec<usize> = modems.filter(|modem| !usual.contains(modem)).collect();
        spare.sort_by_key(|modem| !self.decoders[modem].is_waiting());
        let room = context.kept_decoders.saturating_sub(usual.len());
        for modem in spare.iter().skip(room) {
            self.decoders.remove(modem);
        }
    }
}
