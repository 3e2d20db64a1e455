//! Finds a BPSK carrier anywhere in a block of audio.
//!
//! Squaring BPSK removes its data and leaves a line at twice the carrier. Noise outside the signal's band would bury
//! that line, so each of the likeliest bands is cut out of the block's spectrum and squared alone.

use std::f32::consts::PI;

use itertools::Itertools;

use crate::modem::dsp::{Complex, TINY, Transform, magnitude, window};

/// Bands tried for their energy, if the audio has room for so many.
const CANDIDATES: usize = 3;
const LOYALTY: f32 = 3.0;
/// A weaker sighting does not retune, unless it is near the carrier already followed.
pub const SURE: f32 = 12.0;
/// A whistle squares to a line too, but has all its energy at the carrier. A preamble of flags has 0.56 there.
const WHISTLE: f32 = 0.75;

#[derive(Debug, Clone, Copy, Default)]
pub struct Sighting {
    /// In cycles a sample.
    pub frequency: f32,
    /// The line's power over the mean of the squared signal's spectrum: up to about 10 by chance.
    pub strength: f32,
    /// The line's amplitude.
    size: f32,
}

pub struct Search {
    window: Vec<f32>,
    block: Transform,
    band: Transform,
    squared: Transform,
    /// The baud rate in bins of `block`, and the matched filter's weight in each bin of a band.
    width: f32,
    filter: Vec<f32>,
}

impl Search {
    /// For blocks of `length` samples, with symbols `1 / baud` samples long.
    pub fn new(length: usize, baud: f32) -> Self {
        let size = length.next_power_of_two();
        let width = baud * size as f32;
        let reach = (0.85 * width) as i32 - 1;
        let filter = (-reach..=reach)
            .map(|bin| (PI / 2.0 * ((bin.abs() as f32 / width - 0.3) / 0.55).max(0.0)).cos())
            .collect();
        // Enough that the square's spectrum does not fold onto the part that is searched.
        let band = ((2.3 * width) as usize + 2).next_power_of_two();
        Self {
            window: window(length, 0.1),
            block: Transform::new(size),
            band: Transform::new(band),
            squared: Transform::new(2 * band),
            width,
            filter,
        }
    }

    /// The best sighting in a block. The carrier that is being followed is kept unless another is far louder.
    pub fn look(&mut self, audio: &[f32], followed: f32, hint: Option<f32>) -> Sighting {
        let (size, mean) = (self.block.bins.len(), crate::modem::dsp::mean(audio));
        self.block.of(audio
            .iter()
            .zip(&self.window)
            .map(|(sample, weight)| Complex::new((sample - mean) * weight, 0.0)));
        let bin = |frequency: f32| (frequency * size as f32) as usize;
        let centres: Vec<usize> = self
            .humps()
            .into_iter()
            .chain(hint.map(bin))
            .chain([bin(followed)])
            .collect();
        let is_new = |&(place, &centre): &(usize, &usize)| {
            centres[..place]
                .iter()
                .all(|other| other.abs_diff(centre) as f32 > self.width / 10.0)
        };
        let distinct: Vec<usize> = centres
            .iter()
            .enumerate()
            .filter(is_new)
            .map(|(_, &centre)| centre)
            .collect();
        let sightings: Vec<Sighting> = distinct
            .into_iter()
            .map(|centre| self.square(centre))
            .collect();
        // A signal has lesser lines, up to half the baud rate from its carrier, which an off-centre band may favour.
        let is_greatest = |sighting: &&Sighting| {
            let is_near = |other: &&Sighting| {
                (other.frequency - sighting.frequency).abs() * (size as f32) < 0.6 * self.width
            };
            sightings
                .iter()
                .filter(is_near)
                .all(|other| other.size <= sighting.size)
        };
        let (sure, doubtful): (Vec<Sighting>, Vec<Sighting>) = sightings
            .iter()
            .filter(is_greatest)
            .partition(|sighting| sighting.strength > SURE);
        let merit = |sighting: &Sighting| {
            sighting.size
                * if bin(sighting.frequency).abs_diff(bin(followed)) <= 2 {
                    LOYALTY
                } else {
                    1.0
                }
        };
        let likeliest = doubtful
            .into_iter()
            .max_by(|a, b| a.strength.total_cmp(&b.strength));
        sure.into_iter()
            .max_by(|a, b| merit(a).total_cmp(&merit(b)))
            .or(likeliest)
            .unwrap_or_default()
    }

    /// The centres of the bands with most in them. Magnitudes are summed, not powers, so that a whistle counts for little.
    fn humps(&self) -> Vec<usize> {
        let cell = (self.width / 8.0).max(1.0) as usize;
        let half = &self.block.bins[..self.block.bins.len() / 2];
        let cells: Vec<f32> = half
            .chunks_exact(cell)
            .map(|bins| bins.iter().map(|bin| magnitude(*bin)).sum())
            .collect();
        let span = ((self.width / cell as f32) as usize).clamp(1, cells.len().max(1));
        let bands = cells
            .windows(span)
            .map(|band| band.iter().sum::<f32>())
            .enumerate()
            .sorted_by(|a, b| b.1.total_cmp(&a.1));
        let (mut chosen, count) = (
            Vec::<usize>::new(),
            (cells.len() / span / 2).clamp(1, CANDIDATES),
        );
        for (start, _) in bands {
            if chosen.len() < count && chosen.iter().all(|other| other.abs_diff(start) > span / 3) {
                chosen.push(start);
            }
        }
        chosen
            .into_iter()
            .map(|start| (2 * start + span) * cell / 2)
            .collect()
    }

    fn square(&mut self, centre: usize) -> Sighting {
        let (size, reach) = (self.block.bins.len(), self.filter.len() / 2);
        let mut band = vec![Complex::default(); self.filter.len()];
        let (spectrum, below_zero) = (&self.block.bins[..size / 2], reach.saturating_sub(centre));
        let inside = spectrum
            .get(centre.saturating_sub(reach)..)
            .unwrap_or_default();
        for (slot, bin, weight) in
            itertools::izip!(&mut band[below_zero..], inside, &self.filter[below_zero..])
        {
            *slot = bin * weight;
        }
        let total: f32 = band.iter().map(Complex::norm_sqr).sum();

        // The conjugate of the forward transform of the conjugate is the inverse transform.
        let scale = 1.0 / (total + TINY);
        let baseband = self.band.of(band.iter().map(Complex::conj));
        let power: f32 = baseband
            .iter()
            .map(|sample| (sample.norm_sqr() * scale).powi(2))
            .sum();
        self.squared.of(baseband
            .iter()
            .map(|sample| sample.conj() * sample.conj() * scale));
        // Bin k of `squared` is a carrier at k / 4 bins of the block from the band's lower edge.
        let (middle, limit) = (4 * reach, (4.0 * 0.3 * self.width) as usize);
        let peak = middle - limit + loudest(&self.squared.bins[middle - limit..=middle + limit]);
        let [below, at, above] =
            [peak - 1, peak, peak + 1].map(|bin| magnitude(self.squared.bins[bin]));
        let between =
            ((above - below) / (4.0 * at - 2.0 * (above + below) + TINY)).clamp(-0.5, 0.5);
        let carrier: f32 = band
            .iter()
            .skip((peak + 2) / 4 - 1)
            .take(3)
            .map(Complex::norm_sqr)
            .sum();
        let is_whistle = carrier * scale >= WHISTLE * at / self.band.bins.len() as f32;
        let oversampling = self.band.bins.len() as f32 / (1.4 * self.width);
        Sighting {
            frequency: (centre as f32 - reach as f32 + (peak as f32 + between) / 4.0) / size as f32,
            strength: if is_whistle {
                0.0
            } else {
                at * at / (power * oversampling + TINY)
            },
            size: at * total,
        }
    }
}

fn loudest(bins: &[Complex]) -> usize {
    // Positive floats are in the order of their bits, and integers are quicker to compare.
    let level = |bin: &Complex| bin.norm_sqr().to_bits();
    let top = bins.iter().map(level).max();
    bins.iter()
        .position(|bin| Some(level(bin)) == top)
        .unwrap_or(0)
}
