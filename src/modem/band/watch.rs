//! Watches one signal for as long as it lasts, and decides which modems are worth running on it.
//!
//! The modems that have given frames on its frequency run as the samples come. If there are none, those run that
//! suit its width. Signal that gives no frame is *reviewed*: the other modems read it from the channel's store.

use std::collections::BTreeMap;
use std::ops::Range;

use super::bank::Grid;
use super::floor::AVERAGED;
use super::modems::{Fit, Modems};
use super::places::{Place, Promise};
use super::sightings::Sighting;
use super::tap::{Catch, Channel, Tap, TapSettings};

/// A sighting is this signal's if it is within so many hertz of the channel's centre, or within this share of the
/// signal's width. A signal that drifts further gets a new watch, and this one ends when its last frame is out.
const NEAR: f32 = 3000.0;
const NEAR_SHARE: f32 = 0.35;
/// A signal needs a wider channel once it fills this share of the rate.
const MAX_FILL: f32 = 0.5;
/// The width is a mean of about so many sightings.
const WIDTH_SIGHTINGS: f32 = 16.0;
/// A signal is over when it has not been seen for so many seconds, nor for so many of its symbols. Slow signals
/// decode when they are so weak that they are seen only now and then.
const HANG_SECONDS: f64 = 0.15;
const HANG_SYMBOLS: f64 = 800.0;
/// A frame that has begun is waited for so many seconds after that.
const LONGEST_FRAME: f64 = 8.0;
/// A signal that goes on with no frame is reviewed after so many seconds.
const REVIEW_INTERVAL: f64 = 2.0;
/// A transmitter stays on for up to so many seconds after its last frame.
const TAIL: f64 = 0.1;
/// A modem that is running gives a frame within so many seconds of its end.
pub const DELAY: f64 = 0.3;

/// What all watches are told at each step.
#[derive(Clone, Copy)]
pub struct Orders<'a> {
    pub grid: Grid,
    pub modems: &'a Modems,
    pub settings: TapSettings,
    /// Whether there is time to review signals.
    pub reviews: bool,
}

/// A signal, its channel and the modems on it.
pub struct Watch {
    pub number: u64,
    pub channel: Channel,
    /// Whether the user gave its frequency. All modems then run all the time.
    pub is_fixed: bool,
    pub place: Place,
    pub width: f32,
    pub strength: f32,
    /// The sum of the strengths that `width` is a mean of.
    weight: f32,
    /// The steps in which the signal has been seen.
    pub seen: Range<u64>,
    /// The taps by their modems.
    taps: BTreeMap<usize, Tap>,
    /// The signal before this step has given frames, or has been reviewed.
    settled: u64,
    /// The signal before this step has given frames.
    explained: u64,
    pub frames: usize,
    pub caught: Vec<Catch>,
    pub has_ended: bool,
}

impl Watch {
    /// A watch of a signal that has just been sighted.
    pub fn new(
        number: u64,
        channel: Channel,
        place: Place,
        sighting: Sighting,
        seen: Range<u64>,
    ) -> Self {
        Self {
            number,
            is_fixed: false,
            place,
            width: sighting.width,
            strength: sighting.strength,
            weight: sighting.strength,
            seen,
            taps: BTreeMap::new(),
            settled: channel.start(),
            explained: channel.start(),
            frames: 0,
            caught: Vec::new(),
            has_ended: false,
            channel,
        }
    }

    /// Whether this can be a sighting of its signal.
    pub fn covers(&self, sighting: &Sighting, grid: Grid) -> bool {
        let rate = self.channel.rate() as f32;
        (sighting.centre - self.channel.centre()).abs() <= NEAR.max(NEAR_SHARE * self.width)
            && (sighting.width <= MAX_FILL * rate || rate >= grid.rate as f32)
    }

    /// How likely it is to give frames.
    pub fn promise(&self) -> Promise {
        Promise::of(&self.place, self.strength)
    }

    /// Takes a sighting in this step.
    pub fn see(&mut self, sighting: &Sighting, step: u64) {
        if self.seen.end > step {
            return;
        }
        self.seen.end = step + 1;
        self.weight += sighting.strength - self.weight / WIDTH_SIGHTINGS;
        self.width += (sighting.width - self.width) * sighting.strength / self.weight;
        self.strength = sighting.strength;
    }

    /// No frame that it has yet to give ends before this time, in seconds.
    pub fn horizon(&self, orders: Orders) -> f64 {
        let live = orders.grid.seconds(self.channel.end) - DELAY;
        if self.is_fixed || self.settled >= self.seen.end {
            return live;
        }
        live.min(orders.grid.seconds(self.settled) - DELAY)
    }

    /// Works on the steps that have been added to the channel.
    pub fn run(&mut self, orders: Orders) {
        let grid = orders.grid;
        let now = self.channel.end;
        self.place.advance(grid.seconds(now));
        let usual = self.usual_modems(orders);
        self.run_modems(&usual, orders);
        if self.is_fixed {
            return;
        }

        let quiet = grid.seconds(now - self.seen.end);
        let is_over = quiet > HANG_SECONDS.max(HANG_SYMBOLS / f64::from(self.width).max(1000.0));
        let last_signal = self.seen.end.saturating_sub(AVERAGED as u64);
        let tail = if self.frames > 0 { TAIL } else { 0.0 };
        let is_open =
            self.settled < self.seen.end && last_signal > self.explained + grid.steps(tail);
        if is_open && (is_over || now >= self.settled + grid.steps(REVIEW_INTERVAL)) {
            self.review(orders);
        }
        // A tap that a review has left in the middle of a frame goes on to its end.
        let waiting: Vec<usize> = self
            .waiting_modems(now.saturating_sub(1))
            .filter(|_| is_over)
            .collect();
        self.run_modems(&waiting, orders);
        self.has_ended =
            is_over && (quiet > LONGEST_FRAME || self.waiting_modems(now).next().is_none());
        if is_over {
            self.settled = now;
        }
    }

    fn waiting_modems(&self, position: u64) -> impl Iterator<Item = usize> {
        self.taps
            .iter()
            .filter(move |(_, tap)| tap.position >= position && tap.is_waiting())
            .map(|(&modem, _)| modem)
    }

    /// The modems that the channel can carry and that fit the signal just so well.
    fn fitting(&self, fit: Fit, modems: &Modems) -> Vec<usize> {
        let carried = modems.carried_by(self.channel.rate());
        carried
            .filter(|&modem| modems.fit(modem, self.width) == fit)
            .collect()
    }

    fn usual_modems(&self, orders: Orders) -> Vec<usize> {
        let carried = orders.modems.carried_by(self.channel.rate());
        if self.is_fixed {
            return carried.collect();
        }
        let known: Vec<usize> = carried
            .filter(|modem| self.place.modems.contains(modem))
            .collect();
        if known.is_empty() {
            self.fitting(Fit::Likely, orders.modems)
        } else {
            known
        }
    }

    fn review(&mut self, orders: Orders) {
        let frames = self.frames;
        if orders.reviews {
            self.run_modems(&self.fitting(Fit::Likely, orders.modems), orders);
            if self.frames == frames && self.place.credit > 0.0 {
                self.place.credit -= orders.grid.seconds(self.channel.end - self.settled);
                self.run_modems(&self.fitting(Fit::Possible, orders.modems), orders);
            }
        }
        self.settled = self.channel.end;
    }

    fn run_modems(&mut self, modems: &[usize], orders: Orders) {
        // A modem that begins late has no need to read what has given frames.
        let first = self
            .explained
            .saturating_sub(AVERAGED as u64)
            .max(self.channel.start());
        for &modem in modems {
            self.taps
                .retain(|&other, tap| other != modem || tap.position >= first);
            let tap = self.taps.entry(modem).or_insert_with(|| {
                Tap::new(
                    orders.modems.modes(modem),
                    &self.channel,
                    first,
                    orders.settings,
                )
            });
            for catch in tap.catch_up(&self.channel) {
                if !self.place.modems.contains(&modem) {
                    self.place.modems.push(modem);
                }
                let end = orders.grid.steps(catch.frame.end).min(self.channel.end);
                self.explained = self.explained.max(end);
                self.settled = self.settled.max(end);
                self.frames += 1;
                self.caught.push(catch);
            }
        }
        let oldest = self.channel.start();
        self.taps.retain(|_, tap| tap.position >= oldest);
    }
}
