//! Where a satellite is for a station, and its Doppler shift.

use std::collections::BTreeMap;

use sgp4::{Constants, Elements, MinutesSinceEpoch};

use crate::aprs::Position;

/// Older orbits can be minutes early or late, so they name no frame.
pub const MAX_AGE_DAYS: f64 = 14.0;
const DAY: f64 = 86_400.0;
/// The start of the astronomers' year 2000, and the length of their year.
const J2000: f64 = 946_728_000.0;
const YEAR: f64 = 365.25 * DAY;
/// In kilometres, seconds and radians. The shape of the Earth is that of WGS 84.
const LIGHT: f64 = 299_792.458;
const EARTH_RADIUS: f64 = 6378.137;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const EARTH_SPIN: f64 = 7.292_115e-5;
/// Below the horizon, no satellite needs fewer seconds than this to rise by a degree.
const SECONDS_PER_DEGREE: f64 = 8.0;

/// A station on the ground, at sea level.
#[derive(Clone, Copy)]
pub struct Observer(pub Position);

/// A satellite as a station sees it.
#[derive(Debug, Clone, Copy)]
pub struct Look {
    /// In degrees, with no refraction.
    pub elevation: f64,
    /// The factor by which its motion multiplies a frequency.
    pub doppler: f64,
}

impl Look {
    /// For how many seconds before and after it the satellite is surely below this elevation.
    pub fn time_below(&self, elevation: f64) -> f64 {
        (elevation - self.elevation) * SECONDS_PER_DEGREE
    }
}

/// One set of orbital elements.
pub struct Orbit {
    pub norad: u32,
    pub name: Option<String>,
    epoch: f64,
    constants: Constants,
}

impl Orbit {
    /// Fails if the elements are not those of an orbit.
    pub fn new(elements: &Elements) -> Result<Self, String> {
        Ok(Self {
            norad: elements
                .norad_id
                .try_into()
                .map_err(|_| "its number is too large")?,
            name: elements.object_name.clone().filter(|name| !name.is_empty()),
            epoch: elements.datetime.and_utc().timestamp_micros() as f64 / 1e6,
            constants: Constants::from_elements_afspc_compatibility_mode(elements)
                .map_err(|error| error.to_string())?,
        })
    }

    /// How many days the time is before or after that of the elements.
    pub fn age(&self, time: f64) -> f64 {
        (time - self.epoch).abs() / DAY
    }

    /// Returns `None` if the satellite has decayed by then.
    pub fn look(&self, Observer(position): Observer, time: f64) -> Option<Look> {
        let state = self
            .constants
            .propagate(MinutesSinceEpoch((time - self.epoch) / 60.0))
            .ok()?;
        // The station in the frame of SGP4, which does not turn with the Earth.
        let turn = sgp4::iau_epoch_to_sidereal_time((time - J2000) / YEAR)
            + position.longitude.to_radians();
        let (sine, cosine) = position.latitude.to_radians().sin_cos();
        let up = [cosine * turn.cos(), cosine * turn.sin(), sine];
        let squashed = (1.0 - FLATTENING).powi(2);
        let radius = EARTH_RADIUS / (cosine * cosine + squashed * sine * sine).sqrt();
        let station = [radius * up[0], radius * up[1], radius * squashed * up[2]];
        let station_velocity = [-EARTH_SPIN * station[1], EARTH_SPIN * station[0], 0.0];

        let towards = difference(state.position, station);
        let range = dot(towards, towards).sqrt();
        let receding = dot(towards, difference(state.velocity, station_velocity)) / range;
        let is_aloft =
            dot(state.position, state.position).sqrt() > EARTH_RADIUS && receding.is_finite();
        is_aloft.then(|| Look {
            elevation: (dot(towards, up) / range)
                .clamp(-1.0, 1.0)
                .asin()
                .to_degrees(),
            doppler: 1.0 - receding / LIGHT,
        })
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn difference(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// The orbits of many objects. An object may have elements of several dates, which are kept in order.
#[derive(Default)]
pub struct Orbits(BTreeMap<u32, Vec<Orbit>>);

impl Orbits {
    pub(super) fn add(&mut self, orbit: Orbit) {
        let known = self.0.entry(orbit.norad).or_default();
        known.insert(
            known.partition_point(|other| other.epoch <= orbit.epoch),
            orbit,
        );
    }

    /// How many sets of elements there are.
    pub fn count(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    /// An object's elements whose date is nearest to this time.
    pub fn of(&self, norad: u32, time: f64) -> Option<&Orbit> {
        let known = self.0.get(&norad)?;
        let later = known.partition_point(|orbit| orbit.epoch < time);
        let nearest = known[later.saturating_sub(1)..].iter().take(2);
        nearest.min_by(|a, b| a.age(time).total_cmp(&b.age(time)))
    }

    /// The same for every object.
    pub fn all(&self, time: f64) -> impl Iterator<Item = &Orbit> {
        self.0.keys().filter_map(move |&norad| self.of(norad, time))
    }
}
