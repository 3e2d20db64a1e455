//! The band's recent spectrum as a multiple of its own noise, with steady carriers taken out.

use std::collections::VecDeque;

use super::bank::{Grid, Spectra};
use super::powers::{SEGMENT, windowed};
use crate::modem::dsp::{Complex, TINY, magnitude, mean, quantile};

/// Steps that are averaged.
pub const AVERAGED: usize = 3;
/// The floor beside a segment is the third lowest of this many segments, because signals may fill most of them.
const SEGMENTS_BESIDE: usize = 14;
const FLOOR_RANK: usize = 2;
/// In noise, such a low one is this much below the mean.
const FLOOR_SHORTFALL: f32 = 0.95;
/// Nothing is looked for that is further below the strongest segment than this: 70 dB. It is that signal's spurs.
const RANGE: f32 = 1e-7;
/// A signal that is wider than those segments would be taken for the floor. So the floor of one segment may be only so
/// many times its usual one, which rises by at most this factor in a step: about 3 dB a second.
const MAX_EXCESS: f32 = 2.0;
const MAX_RISE: f32 = 1.02;
/// Only bins with this many times the noise's power are tested for a carrier.
const LEAST_CARRIER: f32 = 1.8;
/// A carrier's phase always advances by the same angle over this many blocks. The phase of data does not.
const CARRIER_LAG: usize = 2;
/// A bin is a carrier if this share of its power advances in that way.
const CARRIER_SHARE: f32 = 0.5;

/// One step of the band.
pub struct Step {
    pub spectra: Spectra,
    pub powers: Vec<f32>,
}

/// The noise floor that each segment has had of late.
#[derive(Default)]
pub struct UsualFloors(Vec<f32>);

impl UsualFloors {
    /// Lowers the floors that have risen at once. A rise of the whole band is a change of gain, and stays.
    fn limit(&mut self, floors: &mut [f32]) {
        if self.0.is_empty() {
            self.0 = floors.to_vec();
        }
        let rises: Vec<f32> = floors
            .iter()
            .zip(&self.0)
            .map(|(now, usual)| now / usual)
            .collect();
        let gain = quantile(&rises, 0.25).max(MAX_RISE);
        for (floor, usual) in floors.iter_mut().zip(&mut self.0) {
            *usual = floor.min(*usual * gain);
            *floor = floor.min(MAX_EXCESS * *usual);
        }
    }
}

/// Each bin's power over the last steps, where noise is 1.
pub fn above_noise(grid: Grid, recent: &VecDeque<Step>, usual: &mut UsualFloors) -> Vec<f32> {
    let steps = || recent.iter().skip(recent.len().saturating_sub(AVERAGED));
    let mut powers = vec![0.0; grid.size];
    for step in steps() {
        for (sum, power) in powers.iter_mut().zip(&step.powers) {
            *sum += power;
        }
    }
    let floors = floors(&powers, usual);
    for (segment, floor) in powers.chunks_mut(SEGMENT).zip(floors) {
        for power in segment {
            *power /= floor;
        }
    }
    let blocks: Vec<&[Complex]> = steps()
        .flat_map(|step| step.spectra.chunks_exact(grid.size))
        .collect();
    for (bin, power) in powers.iter_mut().enumerate() {
        if *power > LEAST_CARRIER && is_carrier(&blocks, bin) {
            *power = 1.0;
        }
    }
    powers
}

/// The noise in each segment. It is the higher of that below and that above, as an SDR's passband falls at its edges.
fn floors(powers: &[f32], usual: &mut UsualFloors) -> Vec<f32> {
    let levels: Vec<f32> = powers.chunks(SEGMENT).map(mean).collect();
    let count = levels.len();
    let low_from = |first: usize| {
        let mut lowest = [f32::MAX; FLOOR_RANK + 1];
        for place in first..first + SEGMENTS_BESIDE {
            let mut level = levels[place & (count - 1)];
            for low in &mut lowest {
                if level < *low {
                    std::mem::swap(low, &mut level);
                }
            }
        }
        lowest[FLOOR_RANK] / FLOOR_SHORTFALL
    };
    let lows: Vec<f32> = (0..count).map(low_from).collect();
    let least = levels.iter().copied().fold(0.0, f32::max) * RANGE + TINY;
    let floor = |segment: usize| {
        let below = lows[(segment + count - SEGMENTS_BESIDE) % count];
        below.max(lows[(segment + 1) % count]).max(TINY)
    };
    let mut floors: Vec<f32> = (0..count).map(floor).collect();
    usual.limit(&mut floors);
    floors.iter().map(|floor| floor.max(least)).collect()
}

/// Whether the bin holds a birdie, a dead carrier or a line of a preamble. None of them says where data is.
fn is_carrier(blocks: &[&[Complex]], bin: usize) -> bool {
    let mut turned = Complex::default();
    let mut power = 0.0;
    let mut earlier = [Complex::default(); CARRIER_LAG];
    for (index, block) in blocks.iter().enumerate() {
        let value = windowed(block[bin - 1], block[bin], block[bin + 1]);
        turned += value * earlier[index % CARRIER_LAG].conj();
        power += value.norm_sqr();
        earlier[index % CARRIER_LAG] = value;
    }
    magnitude(turned / power) > CARRIER_SHARE
}
