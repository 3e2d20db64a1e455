//! Decides which sightings get a channel.

use super::bank::ChannelFilter;
use super::channel::Cutter;
use super::detect::{self, Sighting};
use super::floor::{self, AVERAGED};
use super::history::Priority;
use super::signal::TrackedSignal;
use super::track::Track;
use super::{BandReceiver, capacity};

/// A signal gets a channel when it has been detected in two steps in a row, within this many hertz and half its width.
const SAME_SIGNAL: f32 = 2000.0;
/// A channel has at least this rate, and this many times its signal's width and baud rate.
const LEAST_RATE: f32 = 30_000.0;
const RATE_PER_WIDTH: f32 = 3.0;
const RATE_PER_BAUD: f32 = 2.5;
/// The least rate of a channel whose offset was given.
const FIXED_RATE: f32 = 72_000.0;

impl BandReceiver {
    /// Begins a track at each offset that was given, unless only LoRa is wanted.
    pub(super) fn begin_listed(&mut self) {
        let Some(fastest) = self.modems.fastest() else {
            return;
        };
        for centre in self.listed.clone() {
            let sighting = Sighting {
                centre,
                width: 0.0,
                strength: 0.0,
                shift: None,
            };
            self.begin_track(sighting, FIXED_RATE.max(RATE_PER_BAUD * fastest as f32));
        }
    }

    /// Gives each sighting of the newest step to its track, or begins one for it.
    pub(super) fn search(&mut self) {
        let grid = self.grid;
        let earlier = std::mem::take(&mut self.candidates);
        let powers = floor::above_noise(grid, &self.recent, &mut self.floors);
        for sighting in detect::find(grid, &powers) {
            let covering = self
                .tracks
                .slots
                .iter()
                .rposition(|slot| slot.signal.covers(&sighting));
            if let Some(place) = covering {
                let signal = &self.tracks.slots[place].signal;
                if signal.is_on(self.step - 1)
                    || !self.is_two_signals(&sighting) && self.make_room(&sighting, signal.rate)
                {
                    self.tracks.slots[place]
                        .signal
                        .update(&sighting, self.step - 1);
                }
                continue;
            }
            let is_same = |other: &Sighting| {
                (other.centre - sighting.centre).abs() < SAME_SIGNAL + sighting.width / 2.0
            };
            let slowest = self
                .modems
                .slowest_that_fits(sighting.width, sighting.centre);
            let Some(baud) = slowest.filter(|_| !self.is_two_signals(&sighting)) else {
                continue;
            };
            let least_rate = LEAST_RATE
                .max(RATE_PER_WIDTH * sighting.width)
                .max(RATE_PER_BAUD * baud as f32);
            let rate = grid.channel_rate(grid.channel_size(least_rate));
            if earlier.iter().any(is_same) && self.make_room(&sighting, rate) {
                self.begin_track(sighting, least_rate);
            } else {
                self.candidates.push(sighting);
            }
        }
    }

    /// Whether it is two humps of which one was there first.
    fn is_two_signals(&self, sighting: &Sighting) -> bool {
        let Some(shift) = sighting.shift else {
            return false;
        };
        let hump = |side: f32| Sighting {
            centre: sighting.centre + side * shift / 2.0,
            width: 0.0,
            ..*sighting
        };
        let is_old = |signal: &&TrackedSignal| {
            signal.is_on(self.step) && signal.seen.start + 2 * AVERAGED as u64 <= self.step
        };
        let mut old = self
            .tracks
            .slots
            .iter()
            .map(|slot| &slot.signal)
            .filter(is_old);
        old.any(|signal| signal.covers(&hump(-1.0)) || signal.covers(&hump(1.0)))
    }

    /// Whether there is room for another signal in a channel of this rate. If there is none, some signal is skipped.
    fn make_room(&mut self, sighting: &Sighting, rate: f64) -> bool {
        let load = self.capacity.load(&self.tracks.slots, self.step, rate);
        // Each of two humps has a channel of its own, so one for both is only a guess. It may use half of the room.
        if sighting.shift.is_some() {
            return load <= 0.5;
        }
        if load <= 1.0 {
            return true;
        }
        self.skipped += self.grid.seconds(1);
        let history = self
            .histories
            .recall(sighting.centre, self.grid.seconds(self.step));
        capacity::drop_one_far_below(
            &mut self.tracks.slots,
            self.step,
            Priority::of(&history, sighting.strength),
        );
        self.capacity.load(&self.tracks.slots, self.step, rate) <= 1.0
    }

    fn begin_track(&mut self, sighting: Sighting, least_rate: f32) {
        let (grid, first_step) = (self.grid, self.step - self.recent.len() as u64);
        let filter = ChannelFilter::new(grid, sighting.centre, least_rate);
        let mut signal = TrackedSignal::new(grid, &filter, &sighting, self.step);
        signal.is_fixed = !self.listed.is_empty();
        let history = self
            .histories
            .recall(sighting.centre, grid.seconds(self.step));
        let track = Track::new(
            grid,
            self.modems.clone(),
            self.settings,
            signal.clone(),
            history.clone(),
            first_step,
        );
        let cutter = Cutter::new(filter, grid.seconds(first_step));
        self.tracks.add(signal, history, cutter, track, self.step);
    }
}
