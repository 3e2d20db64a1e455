//! BPSK, as an SSB receiver gives it: on a carrier that may be anywhere in the passband, and moving.

mod search;
mod study;

use std::collections::VecDeque;
use std::ops::Range;

use super::burst::Span;
use super::clock::Clock;
use super::harvest::Harvest;
use super::{Demodulator, Measurement, OVERSAMPLE, eye_samples};
use crate::modem::dsp::{Complex, Oscillator, Resampler, Tape, dot, interpolate, square_root_near};
use search::{SURE, Search, Sighting};

/// The search's block lasts this long at most. In more time, Doppler of 100 Hz/s would smear its line.
const BLOCK_SECONDS: f32 = 0.08;
const BLOCK_SYMBOLS: f32 = 400.0;
/// A weaker sighting counts for nothing.
const LIKELY: f32 = 6.0;
/// The carrier's phase is measured in cells of so many samples, and averaged over so many cells each way.
const CELL: usize = 2 * OVERSAMPLE;
const PHASE_REACH: u64 = 6;

pub struct Bpsk {
    search: Search,
    /// The baud rate and the user's hint, in cycles a sample.
    baud: f32,
    hint: Option<f32>,
    /// Audio that waits for the search to have seen past it. Blocks are two hops long.
    waiting: Vec<f32>,
    hop: usize,
    /// Of the blocks that end with the oldest hop, begin with it, and begin after it.
    sightings: VecDeque<Sighting>,
    oscillator: Oscillator,
    filters: [Resampler<1>; 2],
    baseband: [Tape; 2],
    /// Each cell's sum of the squared baseband, from `PHASE_REACH` cells before the eye signal's end.
    squares: VecDeque<Complex>,
    phase: Complex,
    eye: Tape,
}

impl Bpsk {
    pub fn new(rate: u32, baud: u32, carrier: Option<f32>) -> Self {
        let (samples, speed) = (rate as f32, baud as f32);
        let hop = (samples * BLOCK_SECONDS.min(BLOCK_SYMBOLS / speed) / 2.0) as usize;
        let hint = carrier.map(|hertz| hertz / samples);
        Self {
            search: Search::new(2 * hop, speed / samples),
            baud: speed / samples,
            hint,
            waiting: Vec::new(),
            hop,
            sightings: [Sighting::default(); 2].into(),
            oscillator: Oscillator::new(hint.unwrap_or(0.25)),
            // Close to the root-raised-cosine that most transmitters use.
            filters: [(); 2].map(|()| {
                Resampler::low_pass(rate, baud * OVERSAMPLE as u32, 0.57 * speed, 0.4 * speed)
            }),
            baseband: Default::default(),
            squares: vec![Complex::default(); PHASE_REACH as usize].into(),
            phase: Complex::new(1.0, 0.0),
            eye: Tape::default(),
        }
    }

    /// The carrier of the oldest hop: between those of its two blocks, or else that of the best one around it.
    fn carrier(&self) -> f32 {
        let current = self.oscillator.frequency();
        let is_near = |a: f32, b: f32| (a - b).abs() < 0.75 / self.hop as f32 + self.baud / 200.0;
        let is_believed = |sighting: &&Sighting| {
            sighting.strength > SURE
                || sighting.strength > LIKELY && is_near(sighting.frequency, current)
        };
        let [before, after] = [self.sightings[0], self.sightings[1]];
        if before.strength.min(after.strength) > LIKELY
            && is_near(before.frequency, after.frequency)
        {
            return before.frequency.midpoint(after.frequency);
        }
        let own = [before, after]
            .iter()
            .filter(is_believed)
            .max_by(|a, b| a.strength.total_cmp(&b.strength))
            .copied();
        own.or(self.sightings.iter().skip(2).find(is_believed).copied())
            .map_or(current, |sighting| sighting.frequency)
    }

    /// Turns the baseband onto the real axis, by half the angle of its square's local mean.
    fn extend_eye(&mut self) {
        loop {
            let cell = |start: u64| {
                self.baseband
                    .each_ref()
                    .map(|tape| tape.get(start..start + CELL as u64))
            };
            let measured = self.eye.end() + (self.squares.len() as u64 - PHASE_REACH) * CELL as u64;
            let [re, im] = cell(measured);
            if re.len() < CELL {
                return;
            }
            self.squares
                .push_back(Complex::new(dot(re, re) - dot(im, im), 2.0 * dot(re, im)));
            if self.squares.len() as u64 > 2 * PHASE_REACH {
                let weight = |place: u64| (PHASE_REACH + 1 - place.abs_diff(PHASE_REACH)) as f32;
                self.phase = square_root_near(
                    self.squares
                        .iter()
                        .zip(0..)
                        .map(|(square, place)| square * weight(place))
                        .sum(),
                    self.phase,
                );
                let [re, im] = cell(self.eye.end());
                self.eye.recorder().extend(
                    re.iter()
                        .zip(im)
                        .map(|(re, im)| re * self.phase.re + im * self.phase.im),
                );
                self.squares.pop_front();
            }
        }
    }
}

impl Demodulator for Bpsk {
    fn push(&mut self, audio: &[f32]) {
        self.waiting.extend_from_slice(audio);
        while self.waiting.len() >= 3 * self.hop {
            let followed = self.oscillator.frequency();
            if self.baseband[0].end() == 0 {
                self.sightings[1] =
                    self.search
                        .look(&self.waiting[..2 * self.hop], followed, self.hint);
            }
            self.sightings.push_back(self.search.look(
                &self.waiting[self.hop..3 * self.hop],
                followed,
                self.hint,
            ));
            self.oscillator.tune(self.carrier());
            let mixed = self.oscillator.mix_down(&self.waiting[..self.hop]);
            for (filter, part, tape) in
                itertools::izip!(&mut self.filters, mixed, &mut self.baseband)
            {
                filter.push(&part, [tape.recorder()]);
            }
            self.waiting.drain(..self.hop);
            self.sightings.pop_front();
        }
        self.extend_eye();
    }

    fn forget(&mut self, before: u64) {
        self.baseband
            .iter_mut()
            .chain([&mut self.eye])
            .for_each(|tape| tape.forget(before * OVERSAMPLE as u64));
    }

    fn eye(&self) -> &Tape {
        &self.eye
    }

    /// Noise opens the eye to 0.68, and the weakest signal worth having to 0.84.
    fn evidence(&self, _block: Range<u64>, opening: f32) -> f32 {
        (opening - 0.765) * 22.0
    }

    fn study(&mut self, span: &Span, harvest: &mut Harvest) {
        let samples = eye_samples(&span.all);
        study::run(
            self.eye.get(samples.clone()),
            self.baseband
                .each_ref()
                .map(|tape| tape.get(samples.clone())),
            span,
            harvest,
        );
    }

    fn measure(&self, symbols: Range<u64>) -> Measurement {
        let eye = self.eye.get(eye_samples(&symbols));
        // Mixing down left half of the amplitude at twice the carrier.
        Measurement::of_levels(
            Clock::recover(eye, 0.0, false)
                .times
                .iter()
                .map(|&time| 2.0 * interpolate(eye, time)),
        )
    }
}
