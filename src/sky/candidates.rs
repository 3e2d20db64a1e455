//! The transmitters that could have sent one frame, by its mode, its frequency and its time.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::catalogue::{Catalogue, Downlink, HeardMode, Listing};
use super::orbit::{Look, MAX_AGE_DAYS, Observer, Orbit, Orbits};
use crate::ax25::Call;

/// A signal can be heard from this elevation up, in degrees, because the air bends it and an orbit is not exact.
pub const HORIZON: f64 = -3.0;
/// The Doppler shift of a low orbit is at most this share of the frequency.
const MAX_DOPPLER: f64 = 26e-6;
/// The transmitter and the receiver together may be off by this share of the frequency, and by this much at least.
const MAX_ERROR: f64 = 20e-6;
const LEAST_ERROR: f64 = 5000.0;

/// What a frame shows of its sender.
#[derive(Debug, Clone, Default)]
pub struct Observation {
    pub time: Option<f64>,
    pub frequency: Option<f64>,
    pub mode: HeardMode,
    /// The station that was heard directly.
    pub call: Option<Call>,
}

/// A listed frequency of a satellite that is above the horizon.
#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub norad: u32,
    pub listed: f64,
    /// How likely it is to send in the frame's mode.
    pub weight: f64,
    /// How far the frame was above the frequency that the orbit gives, and how fast that changes in a second.
    pub residual: f64,
    pub slope: f64,
    /// The age of the orbit, in days.
    pub age: f64,
}

/// Who could have sent a frame.
#[derive(Default)]
pub struct Candidates {
    pub visible: Vec<Candidate>,
    /// The satellites whose place is not known, each with how likely it is to send in the frame's mode.
    pub unplaced: BTreeMap<u32, f64>,
    /// Whether that is so for one of them because its orbit is too old.
    pub has_old_orbit: bool,
}

struct Channel<'a> {
    frequency: f64,
    downlink: &'a Downlink,
    listing: &'a Listing,
}

/// The lists and the orbits, as one station has them.
pub struct Sky<'a> {
    catalogue: &'a Catalogue,
    orbits: Option<(&'a Orbits, Observer)>,
    /// In order of frequency. A transmitter that has drifted is there twice.
    channels: Vec<Channel<'a>>,
    /// For each satellite, a time in which it is known to be below the horizon.
    hidden: HashMap<u32, Range<f64>>,
}

impl<'a> Sky<'a> {
    pub fn new(catalogue: &'a Catalogue, orbits: Option<(&'a Orbits, Observer)>) -> Self {
        let mut channels = Vec::new();
        for listing in catalogue.listings() {
            for downlink in &listing.downlinks {
                let drifted = Some(downlink.drift).filter(|&drift| drift != 0.0);
                channels.extend(drifted.into_iter().chain([0.0]).map(|drift| Channel {
                    frequency: downlink.frequency + drift,
                    downlink,
                    listing,
                }));
            }
        }
        channels.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        Self {
            catalogue,
            orbits,
            channels,
            hidden: HashMap::new(),
        }
    }

    /// The transmitters that fit a frame.
    pub fn candidates(&mut self, observation: &Observation) -> Candidates {
        let mut found = Candidates::default();
        let Some(heard) = observation.frequency else {
            return found;
        };
        let error = LEAST_ERROR.max(MAX_ERROR * heard);
        let reach = error + MAX_DOPPLER * heard;
        let first = self
            .channels
            .partition_point(|channel| channel.frequency < heard - reach);
        for channel in self.channels[first..]
            .iter()
            .take_while(|channel| channel.frequency < heard + reach)
        {
            let Channel { listing, .. } = channel;
            let norad = listing.satellite.norad;
            let weight = channel.downlink.weight_of(&observation.mode);
            if weight == 0.0
                || listing
                    .decayed
                    .zip(observation.time)
                    .is_some_and(|(end, now)| end < now)
            {
                continue;
            }
            let placed = self.orbit_of(listing, observation.time);
            let Some((orbit, observer, time)) =
                placed.filter(|(orbit, _, time)| orbit.age(*time) <= MAX_AGE_DAYS)
            else {
                let known = found.unplaced.entry(norad).or_default();
                *known = weight.max(*known);
                found.has_old_orbit |= placed.is_some();
                continue;
            };
            if self
                .hidden
                .get(&norad)
                .is_some_and(|hidden| hidden.contains(&time))
            {
                continue;
            }
            let Some(look) = orbit.look(observer, time) else {
                continue;
            };
            let seconds = look.time_below(HORIZON);
            if seconds > 0.0 {
                self.hidden.insert(norad, time - seconds..time + seconds);
                continue;
            }
            let later = orbit.look(observer, time + 1.0).unwrap_or(look);
            let candidate = Candidate {
                norad,
                listed: channel.frequency,
                weight,
                residual: heard / look.doppler - channel.frequency,
                slope: heard * (later.doppler - look.doppler),
                age: orbit.age(time),
            };
            let is_same =
                |other: &&mut Candidate| (other.norad, other.listed) == (norad, channel.frequency);
            match found.visible.iter_mut().find(is_same) {
                Some(same) => same.weight = weight.max(same.weight),
                None if candidate.residual.abs() < error => found.visible.push(candidate),
                None => {}
            }
        }
        found
    }

    /// Whether a satellite's orbit shows that it could not be heard at this time.
    pub fn is_hidden(&self, norad: u32, time: Option<f64>) -> bool {
        let placed = self
            .catalogue
            .get(norad)
            .and_then(|listing| self.orbit_of(listing, time));
        placed.is_some_and(|(orbit, observer, time)| {
            orbit.age(time) <= MAX_AGE_DAYS
                && orbit
                    .look(observer, time)
                    .is_none_or(|look: Look| look.elevation < HORIZON)
        })
    }

    /// Whether any orbits were given.
    pub fn has_orbits(&self) -> bool {
        self.orbits.is_some()
    }

    fn orbit_of(&self, listing: &Listing, time: Option<f64>) -> Option<(&'a Orbit, Observer, f64)> {
        let ((orbits, observer), time) = self.orbits.zip(time)?;
        Some((listing.orbit(orbits, time)?, observer, time))
    }
}
