//! The power in each bin of a step, and the removal of I/Q images.
//!
//! An SDR whose I and Q differ a little shows each signal again at the opposite offset, 25 to 50 dB weaker. That
//! image is `a · conj(signal)`, so it can be subtracted, and a weak signal under it is then heard.

use std::ops::Range;

use super::bank::{Grid, Spectra};
use crate::modem::dsp::{Complex, TINY, mean, median, simd};

/// Images and the noise floor are estimated in segments of this many bins.
pub const SEGMENT: usize = 16;
/// A segment can have an image that matters if it has this many times the band's usual power, and this many times that
/// of the segment opposite.
const STRONG: f32 = 30.0;
const STRONGER: f32 = 10.0;
/// The greatest amplitude of an image, as a share of its signal's.
const MAX_IMAGE: f32 = 0.2;
/// Pulses are looked for in each region of bins. A few bins from each of its parts are enough for that.
const REGION: usize = 256;
const PART_BINS: usize = 16;
const REGION_PARTS: usize = 2;
/// A block holds a pulse if its level there is this many times that of most blocks.
const PULSE: f32 = 3.0;
/// A pulse is at least this many hertz wide, or fills most of a narrower band. What is narrower may be a short packet.
const PULSE_WIDTH: f32 = 250_000.0;

/// A bin as it would be after a Hann window, apart from a constant factor.
#[inline(always)]
pub fn windowed(below: Complex, bin: Complex, above: Complex) -> Complex {
    bin + bin - below - above
}

/// Subtracts the images from the spectra, and returns the power of each bin, summed over the blocks.
pub fn without_images(grid: Grid, spectra: &mut Spectra, weights: &[Vec<f32>]) -> Vec<f32> {
    let mut powers = vec![0.0; grid.size];
    measure(spectra, weights, 1..grid.size - 1, &mut powers);
    // Bin k is opposite to bin size − k, so the segments are taken from bin 1 up to the middle, and down from the top.
    let lower: Vec<Range<usize>> = (1..grid.size / 2 - SEGMENT)
        .step_by(SEGMENT)
        .map(|first| first..first + SEGMENT)
        .chain(std::iter::once(grid.size / 2 - SEGMENT + 1..grid.size / 2))
        .collect();
    let opposite = |bins: &Range<usize>| grid.size + 1 - bins.end..grid.size + 1 - bins.start;
    let levels: Vec<f32> = powers.chunks(SEGMENT).map(mean).collect();
    let strong = STRONG * median(&levels);
    for bins in lower.iter().flat_map(|bins| [bins.clone(), opposite(bins)]) {
        let image = opposite(&bins);
        let level = mean(&powers[bins.clone()]);
        if level > strong && level > STRONGER * mean(&powers[image.clone()]) {
            subtract_image(grid, spectra, bins);
            let changed = (image.start - 1).max(1)..(image.end + 1).min(grid.size - 1);
            measure(spectra, weights, changed, &mut powers);
        }
    }
    powers
}

/// Finds `a` by least squares.
fn subtract_image(grid: Grid, spectra: &mut Spectra, bins: Range<usize>) {
    let mut product = Complex::default();
    let mut power = TINY;
    for block in spectra.chunks_exact(grid.size) {
        for bin in bins.clone() {
            product += block[bin] * block[grid.size - bin];
            power += block[bin].norm_sqr();
        }
    }
    let share = product / power;
    if share.norm() > MAX_IMAGE {
        return;
    }
    for block in spectra.chunks_exact_mut(grid.size) {
        for bin in bins.clone() {
            block[grid.size - bin] -= share * block[bin].conj();
        }
    }
}

/// For each region, what each block weighs in its powers. Blocks that a pulse has struck weigh nothing, so that radar
/// does not raise the noise floor.
pub fn block_weights(grid: Grid, spectra: &Spectra) -> Vec<Vec<f32>> {
    let raised_in = |first: usize| {
        // A pulse raises all parts of a region, and a signal only some.
        let level = |block: &[Complex]| {
            let power = |bins: &[Complex]| {
                bins.windows(3)
                    .map(|three| windowed(three[0], three[1], three[2]).norm_sqr())
                    .sum()
            };
            let parts = block[first..first + REGION].chunks(REGION / REGION_PARTS);
            parts
                .map(|part| power(&part[..PART_BINS + 2]))
                .fold(f32::MAX, f32::min)
        };
        let levels: Vec<f32> = spectra.chunks_exact(grid.size).map(level).collect();
        let limit = PULSE * median(&levels);
        levels.iter().map(|&level| level > limit).collect()
    };
    let raised: Vec<Vec<bool>> = (0..grid.size).step_by(REGION).map(raised_in).collect();
    let least_regions = grid
        .bins(PULSE_WIDTH)
        .min(grid.size * 3 / 4)
        .div_ceil(REGION);
    let is_wide =
        |block: usize| raised.iter().filter(|region| region[block]).count() >= least_regions;
    let weights = |region: &Vec<bool>| {
        let is_kept = |&block: &usize| !(region[block] && is_wide(block));
        let weight = grid.blocks as f32 / (0..grid.blocks).filter(is_kept).count() as f32;
        (0..grid.blocks)
            .map(|block| if is_kept(&block) { weight } else { 0.0 })
            .collect()
    };
    raised.iter().map(weights).collect()
}

simd!(
    fn measure(spectra: &[Complex], weights: &[Vec<f32>], bins: Range<usize>, powers: &mut [f32]) {
        let size = powers.len();
        for region in bins.start / REGION..bins.end.div_ceil(REGION) {
            let first = bins.start.max(region * REGION);
            let sums = &mut powers[first..bins.end.min((region + 1) * REGION)];
            sums.fill(0.0);
            for (block, &weight) in spectra.chunks_exact(size).zip(&weights[region]) {
                let [below, at, above] =
                    [0, 1, 2].map(|shift| &block[first + shift - 1..][..sums.len()]);
                for index in 0..sums.len() {
                    sums[index] +=
                        weight * windowed(below[index], at[index], above[index]).norm_sqr();
                }
            }
        }
    }
);
