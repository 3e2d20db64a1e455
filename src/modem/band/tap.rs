//! One channel's recent samples, and a demodulator that reads them at its own pace.

use std::collections::VecDeque;

use super::bank::{ChannelFilter, Grid, Spectra};
use crate::modem::demod::iq::Blanker;
use crate::modem::dsp::{Complex, mean};
use crate::modem::receiver::{Branch, Piece};
use crate::modem::{Heard, Mode};

/// A channel is kept for so many seconds, to try other modems on.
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
            piece: Piece::Iq(samples),
            first_sample: self.samples,
            power: mean(&powers),
        });
        self.samples += powers.len() as u64;
        self.end += 1;
    }

    /// The samples of a step that is stored.
    pub fn samples_of(&self, step: u64) -> &[Complex] {
        match &self.at(step).piece {
            Piece::Iq(samples) => samples,
            Piece::Audio(_) => &[],
        }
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

/// A frame, with the power that its channel had. Of two copies, the stronger is the true one.
#[derive(Debug, Clone)]
pub struct Catch {
    pub frame: Heard,
    pub power: f32,
    /// How far it was from the channel's centre, in hertz.
    pub off_centre: f32,
}

/// What all taps have in common.
#[derive(Clone, Copy)]
pub struct TapSettings {
    /// How far from the channel's centre a signal may be, in hertz. `None` is as far as for a single channel.
    pub pull: Option<f32>,
    pub repairs: bool,
}

/// One modem on a channel.
pub struct Tap {
    branches: Vec<Branch>,
    /// The time of its first sample, in seconds since the band began.
    start: f64,
    /// The next step that it will read.
    pub position: u64,
}

impl Tap {
    /// It will begin at this step, which must be stored.
    pub fn new(modes: &[Mode], channel: &Channel, position: u64, settings: TapSettings) -> Self {
        let mut branches = Branch::for_iq(modes, channel.rate().round() as u32, settings.pull);
        if !settings.repairs {
            branches.iter_mut().for_each(Branch::forbid_repair);
        }
        Self {
            branches,
            start: channel.time_of(position),
            position,
        }
    }

    /// Whether it may be in the middle of a frame.
    pub fn is_waiting(&self) -> bool {
        self.branches.iter().any(Branch::is_waiting)
    }

    /// Reads all that is new in the channel.
    pub fn catch_up(&mut self, channel: &Channel) -> Vec<Catch> {
        let mut heard = Vec::new();
        for step in self.position..channel.end {
            for branch in &mut self.branches {
                branch.push(&channel.at(step).piece, &mut heard);
            }
        }
        self.position = channel.end;
        // The demodulators were told a whole number for the rate.
        let time = |seconds: f64| self.start + seconds * channel.rate().round() / channel.rate();
        let place = |mut frame: Heard| {
            frame.start = time(frame.start);
            frame.end = time(frame.end);
            let offset = frame.offset.unwrap_or(0.0);
            frame.offset = Some(channel.centre() + offset);
            let middle = frame.start.midpoint(frame.end) / channel.grid.seconds(1);
            Catch {
                power: channel.at(middle as u64).power,
                off_centre: offset.abs(),
                frame,
            }
        };
        heard.into_iter().map(place).collect()
    }
}
