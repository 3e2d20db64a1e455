//! Takes one band out of fast I/Q. Only the outputs that are kept are computed, and nothing is mixed at the high rate.

use std::f64::consts::TAU;

use super::fir::TRANSITION_WIDTH;
use super::{Complex, LANES, Lanes, low_pass, simd};

/// Floats that the kernel takes at once.
const GROUP: usize = 2 * LANES;
/// Outputs that it makes at once.
const BATCH: usize = 32;

/// A complex band-pass filter that keeps one sample in `factor`. It does not shift the band to 0 Hz, so the caller must
/// mix the output down.
pub struct Decimator {
    factor: usize,
    /// For each group of interleaved floats: the taps that give the real part, and those of the imaginary part.
    taps: Vec<[[Lanes; 2]; 2]>,
    /// Interleaved I and Q, from the first that the next output needs.
    pending: Vec<f32>,
}

impl Decimator {
    /// `cutoff` is the −6 dB point and `transition` the width of the slope. All are in cycles an input sample.
    pub fn new(factor: usize, centre: f64, cutoff: f32, transition: f32) -> Self {
        let delay = ((TRANSITION_WIDTH / transition) as usize)
            .max(factor)
            .next_multiple_of(LANES)
            / 2
            - 1;
        let shape = low_pass(2 * delay + 1, cutoff);
        let mut taps = vec![[[Lanes::ZERO; 2]; 2]; shape.len().div_ceil(LANES)];
        for (index, weight) in shape.into_iter().enumerate() {
            let turns = centre * (delay as f64 - index as f64);
            let tap = Complex::from_polar(weight, (TAU * turns.fract()) as f32);
            let (half, lane) = (2 * index % GROUP / LANES, 2 * index % LANES);
            let [re, im] = &mut taps[2 * index / GROUP];
            re[half].0[lane..lane + 2].copy_from_slice(&[tap.re, -tap.im]);
            im[half].0[lane..lane + 2].copy_from_slice(&[tap.im, tap.re]);
        }
        Self {
            factor,
            taps,
            pending: vec![0.0; 2 * delay],
        }
    }

    /// Returns the outputs that this interleaved I and Q completes. The filter's delay is taken out.
    pub fn push(&mut self, input: &[f32]) -> Vec<Complex> {
        let mut output = Vec::with_capacity(input.len() / 2 / self.factor + 1);
        // Only the outputs that reach back before the input are made from a copy.
        let held = self.pending.len();
        let joined = input.len().min(GROUP * self.taps.len());
        self.pending.extend_from_slice(&input[..joined]);
        let used = decimate(&self.pending, &self.taps, self.factor, &mut output);
        if joined == input.len() {
            self.pending.drain(..used);
        } else {
            let rest = &input[used - held..];
            let used = decimate(rest, &self.taps, self.factor, &mut output);
            self.pending.clear();
            self.pending.extend_from_slice(&rest[used..]);
        }
        output
    }
}

simd!(
    /// Returns how many floats will not be needed again.
    fn decimate(
        input: &[f32],
        taps: &[[[Lanes; 2]; 2]],
        factor: usize,
        output: &mut Vec<Complex>,
    ) -> usize {
        let mut first = 0;
        let mut sums = [[Lanes::ZERO; 2]; BATCH];
        loop {
            // The lanes are added up afterwards, because the compiler otherwise takes the vectors apart.
            let mut count = 0;
            while count < BATCH
                && let Some(window) = input.get(first..first + GROUP * taps.len())
            {
                sums[count] = products(window, taps);
                count += 1;
                first += 2 * factor;
            }
            for [re, im] in &sums[..count] {
                output.push(Complex::new(re.sum(), im.sum()));
            }
            if count < BATCH {
                return first;
            }
        }
    }
);

/// The real and the imaginary part of one output, each still spread over the lanes.
#[inline(always)]
fn products(window: &[f32], taps: &[[[Lanes; 2]; 2]]) -> [Lanes; 2] {
    let mut re = [Lanes::ZERO; 2];
    let mut im = [Lanes::ZERO; 2];
    let groups = window.as_chunks::<LANES>().0.as_chunks::<2>().0;
    for (halves, taps) in groups.iter().zip(taps) {
        for half in 0..2 {
            re[half] += Lanes(halves[half]) * taps[0][half];
            im[half] += Lanes(halves[half]) * taps[1][half];
        }
    }
    [re[0] + re[1], im[0] + im[1]]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_output_does_not_depend_on_how_the_input_is_cut() {
        let input: Vec<f32> = (0..20_000).map(|n| (n as f32 * 0.37).sin()).collect();
        let output = |cut: usize| -> Vec<Complex> {
            let mut decimator = Decimator::new(25, 0.11, 0.017, 0.012);
            input
                .chunks(cut)
                .flat_map(|part| decimator.push(part))
                .collect()
        };
        assert!(output(20_000).len() > 390);
        assert_eq!(output(20_000), output(34));
        assert_eq!(output(20_000), output(1002));
    }
}
