//! The satellites that may be heard, and their transmitters.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::orbit::{Orbit, Orbits};
use crate::format::Satellite;

/// How likely a transmitter is to send in a mode that its entry does not state, and in one that differs from its entry
/// in speed or framing. Many satellites change those.
const UNSTATED: f64 = 0.05;
pub const OTHER_SETTING: f64 = 0.02;

/// What the receiver has said of a frame's mode.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct HeardMode {
    pub modem: Option<String>,
    pub baud: Option<u32>,
    pub framing: Option<String>,
}

/// A transmitter as a list gives it.
#[derive(Debug, Clone, PartialEq)]
pub struct Downlink {
    pub frequency: f64,
    /// How far from that it has been measured.
    pub drift: f64,
    /// As `demod` names it, or in the list's own word. `None` if the list does not say what is sent.
    pub modem: Option<String>,
    pub baud: Option<u32>,
    pub framing: Option<&'static str>,
    pub is_decodable: bool,
    pub is_active: bool,
}

impl Downlink {
    /// How likely it is to send in this mode, from 0 to 1.
    pub fn weight_of(&self, heard: &HeardMode) -> f64 {
        fn differ<T: PartialEq>(listed: Option<T>, heard: Option<T>) -> bool {
            listed
                .zip(heard)
                .is_some_and(|(listed, heard)| listed != heard)
        }
        let is_other_baud = self
            .baud
            .zip(heard.baud)
            .is_some_and(|(a, b)| a.abs_diff(b) > a / 20);
        if differ(self.modem.as_deref(), heard.modem.as_deref()) {
            0.0
        } else if is_other_baud || differ(self.framing, heard.framing.as_deref()) || !self.is_active
        {
            OTHER_SETTING
        } else if self.modem.is_none() || heard.modem.is_none() && !self.is_decodable {
            UNSTATED
        } else {
            1.0
        }
    }
}

/// All that the lists say of one satellite.
#[derive(Default)]
pub struct Listing {
    pub satellite: Arc<Satellite>,
    /// The object whose orbit it has, if its own number is a temporary one.
    pub follows: Option<u32>,
    /// When it re-entered.
    pub decayed: Option<f64>,
    pub downlinks: Vec<Downlink>,
}

impl Listing {
    /// Its elements that are nearest to this time.
    pub fn orbit<'a>(&self, orbits: &'a Orbits, time: f64) -> Option<&'a Orbit> {
        let numbers = [self.follows, Some(self.satellite.norad)];
        numbers
            .into_iter()
            .find_map(|norad| orbits.of(norad?, time))
    }

    /// Its active transmitters in this band.
    pub fn active_in(&self, band: &RangeInclusive<f64>) -> Vec<&Downlink> {
        let is_wanted =
            |downlink: &&Downlink| downlink.is_active && band.contains(&downlink.frequency);
        self.downlinks.iter().filter(is_wanted).collect()
    }
}

/// The satellites of all the lists, by their numbers.
#[derive(Default)]
pub struct Catalogue(BTreeMap<u32, Listing>);

impl Catalogue {
    /// The satellite with this number, which is added if it is new.
    pub(super) fn entry(&mut self, norad: u32) -> &mut Listing {
        self.0.entry(norad).or_insert_with(|| Listing {
            satellite: Arc::new(Satellite::numbered(norad)),
            ..Listing::default()
        })
    }

    /// The satellite with this number.
    pub fn get(&self, norad: u32) -> Option<&Listing> {
        self.0.get(&norad)
    }

    /// All the satellites.
    pub fn listings(&self) -> impl Iterator<Item = &Listing> {
        self.0.values()
    }

    /// Gives each satellite that has no name yet the one in its orbit.
    pub fn take_names(&mut self, orbits: &Orbits) {
        for listing in self
            .0
            .values_mut()
            .filter(|listing| listing.satellite.name.is_none())
        {
            let name = listing
                .orbit(orbits, f64::MAX)
                .and_then(|orbit| orbit.name.clone());
            Arc::make_mut(&mut listing.satellite).name = name;
        }
    }
}
