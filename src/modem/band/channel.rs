//! One channel's samples: how they are cut out of the band, and the recent ones.

use std::collections::VecDeque;
use std::sync::Arc;

use super::bank::{ChannelFilter, Grid, Spectra};
use crate::modem::demod::iq::Blanker;
use crate::modem::dsp::Complex;
use crate::modem::receiver::Piece;

/// A channel is kept for this many seconds, to try other modems on.
const KEPT_SECONDS: f64 = 3.0;

/// One step of a channel.
pub struct Excerpt {
    pub piece: Piece,
    /// Samples a second.
    pub rate: f64,
    /// In seconds since the band began, and in hertz above its centre.
    pub start: f64,
    pub centre: f32,
}

/// Cuts a channel out of the band, step by step.
pub struct Cutter {
    filter: ChannelFilter,
    blanker: Blanker,
    /// The time of its first sample, and how many it has given.
    start: f64,
    samples: u64,
}

impl Cutter {
    /// It begins at this time, in seconds.
    pub fn new(filter: ChannelFilter, start: f64) -> Self {
        Self {
            filter,
            blanker: Blanker::default(),
            start,
            samples: 0,
        }
    }

    /// The channel in the band's next step, in which its signal has this strength.
    pub fn cut(&mut self, spectra: &Spectra, strength: f32) -> Arc<Excerpt> {
        let iq = self.blanker.push(&self.filter.cut(spectra));
        let rate = self.filter.rate();
        let start = self.start + self.samples as f64 / rate;
        self.samples += iq.len() as u64;
        Arc::new(Excerpt {
            piece: Piece {
                iq,
                strength,
                ..Piece::default()
            },
            rate,
            start,
            centre: self.filter.centre,
        })
    }
}

/// The recent steps of a channel.
pub struct Channel {
    pub grid: Grid,
    /// The step after the last that is stored.
    pub end: u64,
    stored: VecDeque<Arc<Excerpt>>,
}

impl Channel {
    pub fn new(grid: Grid, first_step: u64) -> Self {
        Self {
            grid,
            end: first_step,
            stored: VecDeque::new(),
        }
    }

    /// The oldest step that is stored.
    pub fn start(&self) -> u64 {
        self.end - self.stored.len() as u64
    }

    /// Stores the next step.
    pub fn add(&mut self, excerpt: Arc<Excerpt>) {
        self.stored.push_back(excerpt);
        self.end += 1;
        self.keep_last(self.grid.steps(KEPT_SECONDS) as usize);
    }

    /// Forgets all but so many steps.
    pub fn keep_last(&mut self, steps: usize) {
        self.stored.drain(..self.stored.len().saturating_sub(steps));
    }

    /// The mean power of the step that holds this time.
    pub fn power_at(&self, seconds: f64) -> f32 {
        let samples = &self.at((seconds / self.grid.seconds(1)) as u64).piece.iq;
        samples.iter().map(Complex::norm_sqr).sum::<f32>() / samples.len().max(1) as f32
    }

    /// The stored step that is nearest to this one.
    pub fn at(&self, step: u64) -> &Arc<Excerpt> {
        &self.stored[(step.clamp(self.start(), self.end - 1) - self.start()) as usize]
    }
}
