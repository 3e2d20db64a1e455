//! One channel's recent samples.

use std::collections::VecDeque;

use super::bank::{ChannelFilter, Grid, Spectra};
use crate::modem::demod::iq::Blanker;
use crate::modem::dsp::{Complex, mean};
use crate::modem::receiver::Piece;

/// A channel is kept for this many seconds, to try other modems on.
const KEPT_SECONDS: f64 = 3.0;

/// One step of a channel.
struct Stored {
    piece: Piece,
    /// How many samples of the channel came before it.
    first_sample: u64,
    power: f32,
}

/// A channel of the band, from the step at which it was opened.
pub struct Channel {
    grid: Grid,
    filter: ChannelFilter,
    blanker: Blanker,
    first_step: u64,
    /// The step after the last that is stored.
    pub end: u64,
    samples: u64,
    stored: VecDeque<Stored>,
}

impl Channel {
    pub fn new(grid: Grid, filter: ChannelFilter, first_step: u64) -> Self {
        Self {
            grid,
            filter,
            blanker: Blanker::default(),
            first_step,
            end: first_step,
            samples: 0,
            stored: VecDeque::new(),
        }
    }

    /// In hertz above the band's centre.
    pub fn centre(&self) -> f32 {
        self.filter.centre
    }

    /// Samples a second.
    pub fn rate(&self) -> f64 {
        self.filter.rate()
    }

    /// The oldest step that is stored.
    pub fn start(&self) -> u64 {
        self.end - self.stored.len() as u64
    }

    /// Cuts the next step out of the band.
    pub fn add(&mut self, spectra: &Spectra) {
        let samples = self.blanker.push(&self.filter.cut(spectra));
        let powers: Vec<f32> = samples.iter().map(Complex::norm_sqr).collect();
        if self.stored.len() as u64 == self.grid.steps(KEPT_SECONDS) {
            self.stored.pop_front();
        }
        self.stored.push_back(Stored {
            piece: Piece {
                iq: samples,
                ..Piece::default()
            },
            first_sample: self.samples,
            power: mean(&powers),
        });
        self.samples += powers.len() as u64;
        self.end += 1;
    }

    /// The samples of a step that is stored.
    pub fn piece_of(&self, step: u64) -> &Piece {
        &self.at(step).piece
    }

    /// The mean power of the step that holds this time.
    pub fn power_at(&self, seconds: f64) -> f32 {
        self.at((seconds / self.grid.seconds(1)) as u64).power
    }

    /// The stored step that is nearest to this one.
    fn at(&self, step: u64) -> &Stored {
        &self.stored[(step.clamp(self.start(), self.end - 1) - self.start()) as usize]
    }

    /// The time of a stored step's first sample, in seconds since the band began.
    pub fn time_of(&self, step: u64) -> f64 {
        self.grid.seconds(self.first_step) + self.at(step).first_sample as f64 / self.rate()
    }
}
