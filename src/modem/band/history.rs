//! What has been learnt about each frequency, so that a satellite's next burst needs only its own modem.

use crate::modem::dsp::decibels;

/// A signal within this many hertz of an earlier one is taken to be from the same satellite.
const NEAR: f32 = 5000.0;
/// A frequency is forgotten this many seconds after its last signal.
const REMEMBERED: f64 = 120.0;
const MAX_HISTORIES: usize = 512;
/// The rarer modems may be tried on this many seconds of a new signal, and then on this share of the time.
pub const FULL_BUDGET: f64 = 5.0;
const BUDGET_SHARE: f64 = 0.1;
/// A signal replaces a similar one only if it is this much stronger.
const MARGIN_DECIBELS: i32 = 10;

/// What is known of the signals on one frequency.
#[derive(Debug, Clone)]
pub struct FrequencyHistory {
    /// In hertz above the band's centre.
    pub centre: f32,
    /// The modems that have given frames here.
    pub modems: Vec<usize>,
    /// The modems that saw data here when they last ran.
    pub hopeful: Vec<usize>,
    /// On how many seconds of signal the rarer modems may still be tried. Voice and noise would otherwise take all.
    pub budget: f64,
    /// When it was last brought up to date, in seconds.
    time: f64,
}

impl FrequencyHistory {
    /// Refills the budget for the time that has passed.
    pub fn advance(&mut self, now: f64) {
        self.budget = (self.budget + BUDGET_SHARE * (now - self.time)).min(FULL_BUDGET);
        self.time = now;
    }
}

/// The frequencies of recent signals, the newest last.
#[derive(Default)]
pub struct Histories(Vec<FrequencyHistory>);

impl Histories {
    /// What is known of this frequency.
    pub fn recall(&self, centre: f32, now: f64) -> FrequencyHistory {
        let is_same = |history: &&FrequencyHistory| {
            (history.centre - centre).abs() < NEAR && now - history.time < REMEMBERED
        };
        let mut history = self
            .0
            .iter()
            .rfind(is_same)
            .cloned()
            .unwrap_or(FrequencyHistory {
                centre,
                modems: Vec::new(),
                hopeful: Vec::new(),
                budget: FULL_BUDGET,
                time: now,
            });
        history.centre = centre;
        history.advance(now);
        history
    }

    /// Replaces what was known near this frequency, unless that has given frames and this has not.
    pub fn remember(&mut self, history: &FrequencyHistory) {
        let is_near = |old: &FrequencyHistory| (old.centre - history.centre).abs() < NEAR;
        self.0.retain(|old| history.time - old.time < REMEMBERED);
        if history.modems.is_empty()
            && self
                .0
                .iter()
                .any(|old| is_near(old) && !old.modems.is_empty())
        {
            return;
        }
        self.0.retain(|old| !is_near(old));
        if self.0.len() == MAX_HISTORIES {
            self.0.remove(0);
        }
        self.0.push(history.clone());
    }
}

/// How likely a signal is to give frames. The greater is kept when there is no time for both.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Priority {
    has_given_frames: bool,
    /// Whether it is too new to have failed for long.
    is_untried: bool,
    decibels: i32,
}

impl Priority {
    /// Of a signal with this strength on this frequency.
    pub fn of(history: &FrequencyHistory, strength: f32) -> Self {
        Self {
            has_given_frames: !history.modems.is_empty(),
            is_untried: history.budget > FULL_BUDGET / 2.0,
            decibels: decibels(strength) as i32,
        }
    }

    /// Whether it is worth losing a frame of this signal to begin on the other.
    pub fn is_far_below(self, other: Self) -> bool {
        let decibels = self.decibels + MARGIN_DECIBELS;
        !self.has_given_frames && Self { decibels, ..self } < other
    }
}
