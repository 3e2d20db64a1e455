//! A signal as the band's spectrum shows it from step to step.

use std::ops::Range;

use super::Activity;
use super::bank::{ChannelFilter, Grid};
use super::detect::Sighting;
use super::floor::AVERAGED;

/// A sighting is this signal's if it is within this many hertz of the channel's centre, or within this share of the
/// signal's width. A signal that drifts further gets a new channel, and this one ends when its last frame is out.
const NEAR: f32 = 3000.0;
const NEAR_SHARE: f32 = 0.35;
/// A signal needs a wider channel once it fills this share of the rate.
const MAX_FILL: f32 = 0.5;
/// The width is a mean of about this many sightings.
const WIDTH_DETECTIONS: f32 = 16.0;
/// A burst is over when it has not been seen for this many seconds, nor for this many of its symbols. Slow signals
/// decode when they are so weak that they are seen only now and then.
const HANG_SECONDS: f64 = 0.15;
const HANG_SYMBOLS: f64 = 800.0;
/// The detector needs about a quarter of this strength for a wide signal, and less for a narrow one.
const OBVIOUS: f32 = 10_000.0;

/// What is known of the signal in a channel.
#[derive(Clone)]
pub struct TrackedSignal {
    grid: Grid,
    /// Those of the channel, in hertz above the band's centre and in samples a second.
    pub centre: f32,
    pub rate: f64,
    /// Whether the user gave its frequency. All modems then run all the time.
    pub is_fixed: bool,
    /// Whether it has been given up.
    pub is_dropped: bool,
    /// Whether it is two humps that may be one signal. Each of them has a channel of its own too.
    is_pair: bool,
    pub width: f32,
    pub strength: f32,
    /// The sum of the strengths that `width` is a mean of.
    weight: f32,
    /// The steps in which its last burst has been seen.
    pub seen: Range<u64>,
}

impl TrackedSignal {
    /// One that has been detected in the two steps before `now`.
    pub fn new(grid: Grid, filter: &ChannelFilter, sighting: &Sighting, now: u64) -> Self {
        Self {
            grid,
            centre: filter.centre,
            rate: filter.rate(),
            is_fixed: false,
            is_dropped: false,
            is_pair: sighting.shift.is_some(),
            width: sighting.width,
            strength: sighting.strength,
            weight: sighting.strength,
            seen: now.saturating_sub(2)..now,
        }
    }

    /// Whether this can be a sighting of it.
    pub fn covers(&self, sighting: &Sighting) -> bool {
        let rate = self.rate as f32;
        !self.is_dropped
            && (sighting.centre - self.centre).abs() <= NEAR.max(NEAR_SHARE * self.width)
            && (sighting.width <= MAX_FILL * rate || rate >= self.grid.rate as f32)
            && (!self.is_pair || 2.0 * sighting.width > self.width)
    }

    /// Takes a sighting in this step.
    pub fn update(&mut self, sighting: &Sighting, step: u64) {
        if self.seen.end > step {
            return;
        }
        if !self.is_on(step) {
            self.seen.start = step;
            self.weight = 0.0;
        }
        self.seen.end = step + 1;
        self.weight += sighting.strength - self.weight / WIDTH_DETECTIONS;
        self.width += (sighting.width - self.width) * sighting.strength / self.weight;
        self.strength = sighting.strength;
    }

    /// Its strength of late. That of one step falls in each pause of a voice.
    pub fn usual_strength(&self) -> f32 {
        self.strength.max(self.weight / WIDTH_DETECTIONS)
    }

    /// Whether it is seen in every step that it lasts.
    pub fn is_obvious(&self) -> bool {
        self.usual_strength() > OBVIOUS
    }

    /// For how many seconds before this step it has not been seen.
    pub fn quiet_for(&self, now: u64) -> f64 {
        self.grid.seconds(now.saturating_sub(self.seen.end))
    }

    /// Whether its last burst may still go on.
    pub fn is_on(&self, now: u64) -> bool {
        let hang = HANG_SECONDS.max(HANG_SYMBOLS / f64::from(self.width).max(1000.0));
        !self.is_dropped && (self.is_fixed || self.quiet_for(now) <= hang)
    }

    /// What has been seen of it from this step on, with so many frames.
    pub fn activity(&self, start: u64, frames: usize) -> Activity {
        // A signal stays in the average for some steps after it has gone.
        let end = (self.seen.end + 1)
            .saturating_sub(AVERAGED as u64)
            .max(start + 1);
        Activity {
            time: self.grid.seconds(start)..self.grid.seconds(end),
            band: self.centre - self.width / 2.0..self.centre + self.width / 2.0,
            frames,
        }
    }
}
