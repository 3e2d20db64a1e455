//! The power in each bin of a step, and the removal of I/Q images.
//!
//! An SDR whose I and Q differ a little shows each signal again at the opposite offset, 25 to 50 dB weaker. That
//! image is `a · conj(signal)`, so it can be subtracted, and a weak signal under it is then heard.

use std::ops::Range;

use super::bank::{Grid, Spectra};
use crate::modem::dsp::{Complex, TINY, mean, median, simd};

/// Images and the noise floor are estimated in segments of so many bins.
pub const SEGMENT: usize = 16;
/// A segment can have an image that matters if it has so many times the band's usual power, and so many times that
/// of the segment opposite.
const STRONG: f32 = 30.0;
const STRONGER: f32 = 10.0;
/// The greatest amplitude of an image, as a share of its signal's.
const MAX_IMAGE: f32 = 0.2;

/// A bin as it would be had the block been given Hann's window, but for a constant factor.
#[inline(always)]
pub fn windowed(below: Complex, bin: Complex, above: Complex) -> Complex {
    bin + bin - below - above
}

/// Subtracts the images from the spectra, and returns the power of each bin, summed over the blocks.
pub fn without_images(grid: Grid, spectra: &mut Spectra) -> Vec<f32> {
    let mut powers = vec![0.0; grid.size];
    measure(spectra, 1..grid.size - 1, &mut powers);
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
            measure(spectra, changed, &mut powers);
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

simd!(
    fn measure(spectra: &[Complex], bins: Range<usize>, powers: &mut [f32]) {
        let size = powers.len();
        let sums = &mut powers[bins.clone()];
        sums.fill(0.0);
        for block in spectra.chunks_exact(size) {
            let [below, at, above] =
                [0, 1, 2].map(|shift| &block[bins.start + shift - 1..][..sums.len()]);
            for index in 0..sums.len() {
                sums[index] += windowed(below[index], at[index], above[index]).norm_sqr();
            }
        }
    }
);
