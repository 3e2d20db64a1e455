//! What has been learnt about each frequency, so that a satellite's next burst needs only its own modem.

use crate::modem::dsp::decibels;

/// A signal within so many hertz of a place is taken to be from the same satellite.
const NEAR: f32 = 5000.0;
/// A place is forgotten so many seconds after its last signal, or when there are more than so many.
const REMEMBERED: f64 = 120.0;
const MAX_PLACES: usize = 512;
/// The rarer modems may be tried on so many seconds of a new signal, and then on this share of the time.
const FULL_CREDIT: f64 = 5.0;
const CREDIT_SHARE: f64 = 0.1;
/// A signal takes the place of a like one only if it is so much stronger.
const MARGIN_DECIBELS: i32 = 10;

/// What is known of the signals on one frequency.
#[derive(Debug, Clone)]
pub struct Place {
    /// In hertz above the band's centre.
    pub centre: f32,
    /// The modems that have given frames here.
    pub modems: Vec<usize>,
    /// On how many seconds of signal the rarer modems may still be tried. Voice and noise would otherwise take all.
    pub credit: f64,
    /// When it was last brought up to date, in seconds.
    time: f64,
}

impl Place {
    /// Adds the credit that it has earned by this time.
    pub fn advance(&mut self, now: f64) {
        self.credit = (self.credit + CREDIT_SHARE * (now - self.time)).min(FULL_CREDIT);
        self.time = now;
    }
}

/// The places of recent signals, the newest last.
#[derive(Default)]
pub struct Places(Vec<Place>);

impl Places {
    /// What is known of this frequency.
    pub fn recall(&self, centre: f32, now: f64) -> Place {
        let is_same =
            |place: &&Place| (place.centre - centre).abs() < NEAR && now - place.time < REMEMBERED;
        let mut place = self.0.iter().rfind(is_same).cloned().unwrap_or(Place {
            centre,
            modems: Vec::new(),
            credit: FULL_CREDIT,
            time: now,
        });
        place.centre = centre;
        place.advance(now);
        place
    }

    /// It takes the place of what was known near it, unless that has given frames and this has not.
    pub fn remember(&mut self, place: &Place) {
        let is_near = |old: &Place| (old.centre - place.centre).abs() < NEAR;
        self.0.retain(|old| place.time - old.time < REMEMBERED);
        if place.modems.is_empty()
            && self
                .0
                .iter()
                .any(|old| is_near(old) && !old.modems.is_empty())
        {
            return;
        }
        self.0.retain(|old| !is_near(old));
        if self.0.len() == MAX_PLACES {
            self.0.remove(0);
        }
        self.0.push(place.clone());
    }
}

/// How likely a signal is to give frames. The greater is kept when there is no time for both.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Promise {
    has_given_frames: bool,
    /// Whether it is too new to have failed for long.
    is_untried: bool,
    decibels: i32,
}

impl Promise {
    /// Of a signal with this strength on this frequency.
    pub fn of(place: &Place, strength: f32) -> Self {
        Self {
            has_given_frames: !place.modems.is_empty(),
            is_untried: place.credit > FULL_CREDIT / 2.0,
            decibels: decibels(strength) as i32,
        }
    }

    /// Whether it is worth losing a frame of this signal to begin on the other.
    pub fn is_far_below(self, other: Self) -> bool {
        let decibels = self.decibels + MARGIN_DECIBELS;
        !self.has_given_frames && Self { decibels, ..self } < other
    }
}
