//! Polyphase resampling between any two whole rates, with no drift.
//!
//! `y[m] = Σ x[n] · h(n − m · from / to)`. Eight outputs are made at once, a lane each, as a matrix
//! times the inputs that any of them reaches. The matrix depends on where the first falls between two inputs.

use std::f32::consts::TAU;
use std::sync::Arc;

use super::fir::TRANSITION_WIDTH;
use super::fir::windowed_sinc;
use super::{LANES, Lanes, simd};

/// An output's time is right to within this share of a cycle of the highest frequency passed, which
/// leaves the error 37 dB down.
const TIMING: f32 = 1.0 / 128.0;
/// Sums that are kept apart, so that no addition waits for the one before it.
const SUMS: usize = 4;
/// Groups of outputs that are made before they are appended, which keeps calls out of the inner loop.
const BATCH: usize = 16;

/// Output `m` is the filtered input at time `m / to`: the filter's delay is taken out.
/// It has one part, or two for a complex signal.
#[derive(Clone)]
pub struct Resampler<const PARTS: usize> {
    /// `phases` matrices of `rows` rows each. Clones share them, which keeps them in the cache.
    matrices: Arc<[[Lanes; PARTS]]>,
    phases: u64,
    rows: usize,
    pending: Vec<f32>,
    /// Where the next eight outputs begin in the pending input: `whole + part / to` samples.
    whole: usize,
    part: u64,
    /// How far they move it, in units of `1 / to`.
    step: u64,
    to: u64,
}

impl Resampler<1> {
    /// A low-pass resampler. `cutoff` is the −6 dB point and `transition` the width of the slope, in hertz.
    pub fn low_pass(from: u32, to: u32, cutoff: f32, transition: f32) -> Self {
        let length = length(from, transition);
        let cutoff = cutoff / from as f32;
        Self::new(from, to, length, cutoff, |times| {
            let taps: Vec<f32> = times
                .iter()
                .map(|&t| windowed_sinc(t, cutoff, length as f32))
                .collect();
            let gain: f32 = taps.iter().sum();
            [taps.iter().map(|tap| tap / gain).collect()]
        })
    }
}

impl Resampler<2> {
    /// Gives the real and imaginary parts of the band `centre ± cutoff`, still turning at its own
    /// frequency. A sine of amplitude 1 in the band comes out with magnitude 1, and DC not at all.
    pub fn band_pass(from: u32, to: u32, centre: f32, cutoff: f32, transition: f32) -> Self {
        let length = length(from, transition);
        let centre = centre / from as f32;
        let cutoff = cutoff / from as f32;
        Self::new(from, to, length, centre + cutoff, |times| {
            let shape = |cutoff: f32| -> Vec<f32> {
                times
                    .iter()
                    .map(|&t| windowed_sinc(t, cutoff, length as f32))
                    .collect()
            };
            let envelope = shape(cutoff);
            let window = shape(0.1 / length as f32);
            [0.0, 0.25].map(|quadrature| {
                let modulate = |(t, envelope): (&f32, &f32)| {
                    2.0 * envelope * (TAU * (centre * t + quadrature)).cos()
                };
                let taps: Vec<f32> = times.iter().zip(&envelope).map(modulate).collect();
                let leak = taps.iter().sum::<f32>() / window.iter().sum::<f32>();
                taps.iter()
                    .zip(&window)
                    .map(|(tap, weight)| tap - leak * weight)
                    .collect()
            })
        })
    }
}

fn length(from: u32, transition: f32) -> usize {
    ((TRANSITION_WIDTH * from as f32 / transition) as usize)
        .max(1)
        .next_multiple_of(LANES)
}

impl<const PARTS: usize> Resampler<PARTS> {
    /// `design` gives each part's taps for these times, in input samples from the output's. `highest`
    /// is the highest frequency that they pass, in cycles a sample.
    fn new(
        from: u32,
        to: u32,
        length: usize,
        highest: f32,
        design: impl Fn(&[f32]) -> [Vec<f32>; PARTS],
    ) -> Self {
        let step = LANES as u64 * u64::from(from);
        let to = u64::from(to);
        // Between the usual rates only a few phases ever occur, and those are then exact.
        let phases = (to / num_integer::gcd(step, to)).min((highest / TIMING).ceil() as u64);
        let spacing = from as f32 / to as f32;
        let delay = length / 2 - 1;
        let rows = (length + 1 + ((LANES - 1) as f32 * spacing) as usize).next_multiple_of(SUMS);
        let mut matrices = vec![[Lanes::ZERO; PARTS]; phases as usize * rows];
        for (phase, matrix) in matrices.chunks_exact_mut(rows).enumerate() {
            for lane in 0..LANES {
                let time = phase as f32 / phases as f32 + lane as f32 * spacing;
                let times: Vec<f32> = (0..length)
                    .map(|tap| tap as f32 - delay as f32 - time.fract())
                    .collect();
                for (part, taps) in design(&times).iter().enumerate() {
                    for (row, &tap) in matrix[time as usize..].iter_mut().zip(taps) {
                        row[part].0[lane] = tap;
                    }
                }
            }
        }
        Self {
            matrices: matrices.into(),
            phases,
            rows,
            pending: vec![0.0; delay],
            whole: 0,
            part: 0,
            step,
            to,
        }
    }

    /// Appends to `outputs` all that `input` completes.
    pub fn push(&mut self, input: &[f32], outputs: [&mut Vec<f32>; PARTS]) {
        self.pending.extend_from_slice(input);
        resample(self, outputs);
        let used = self.whole.min(self.pending.len());
        self.pending.drain(..used);
        self.whole -= used;
    }

    /// Takes this many samples of silence without filtering them, and returns how many outputs they stand for.
    pub fn skip(&mut self, count: usize) -> usize {
        let start = self.whole as u64 * self.to + self.part;
        let skipped = count as u64 * self.to;
        let steps = skipped.saturating_sub(start).div_ceil(self.step);
        let next = start + steps * self.step - skipped;
        self.whole = (next / self.to) as usize;
        self.part = next % self.to;
        self.pending.fill(0.0);
        steps as usize * LANES
    }
}

simd!(
    fn resample<const PARTS: usize>(
        state: &mut Resampler<PARTS>,
        mut outputs: [&mut Vec<f32>; PARTS],
    ) {
        let whole_step = (state.step / state.to) as usize;
        let part_step = state.step % state.to;
        // Turns `part` into a phase, in 32.32 fixed point.
        let phase_scale = (state.phases << 32).div_ceil(state.to);
        let mut whole = state.whole;
        let mut part = state.part;
        let mut batch = [[[0.0; LANES]; BATCH]; PARTS];
        let mut count = BATCH;
        while count == BATCH {
            count = 0;
            while count < BATCH
                && let Some(samples) = state.pending.get(whole..whole + state.rows)
            {
                let phase = ((part * phase_scale) >> 32).min(state.phases - 1) as usize;
                let matrix = &state.matrices[phase * state.rows..][..state.rows];
                let mut sums = [[Lanes::ZERO; PARTS]; SUMS];
                for (samples, rows) in samples
                    .as_chunks::<SUMS>()
                    .0
                    .iter()
                    .zip(matrix.as_chunks::<SUMS>().0)
                {
                    for index in 0..SUMS {
                        for (sum, &taps) in sums[index].iter_mut().zip(&rows[index]) {
                            *sum += taps * samples[index];
                        }
                    }
                }
                for (index, groups) in batch.iter_mut().enumerate() {
                    groups[count] =
                        ((sums[0][index] + sums[1][index]) + (sums[2][index] + sums[3][index])).0;
                }
                count += 1;
                whole += whole_step;
                part += part_step;
                if part >= state.to {
                    part -= state.to;
                    whole += 1;
                }
            }
            for (output, groups) in outputs.iter_mut().zip(&batch) {
                output.extend_from_slice(groups[..count].as_flattened());
            }
        }
        state.whole = whole;
        state.part = part;
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    fn sine(hertz: f32, rate: u32) -> impl Iterator<Item = f32> {
        (0..rate / 10).map(move |n| (TAU * hertz * n as f32 / rate as f32).cos())
    }

    #[test]
    fn a_tone_keeps_its_phase_at_the_new_rate() {
        let mut output = Vec::new();
        Resampler::low_pass(22_050, 38_400, 10_000.0, 4000.0)
            .push(&sine(1000.0, 22_050).collect::<Vec<_>>(), [&mut output]);
        assert!(output.len() > 3800);
        assert!(
            output
                .iter()
                .zip(sine(1000.0, 38_400))
                .skip(50)
                .all(|(got, wanted)| (got - wanted).abs() < 0.02)
        );
    }

    #[test]
    fn skipping_silence_keeps_the_time() {
        let tone: Vec<f32> = sine(1000.0, 44_100).collect();
        let resampler = || Resampler::low_pass(44_100, 4800, 2000.0, 1000.0);
        let mut filtered = Vec::new();
        resampler().push(&[&[0.0; 1234], &tone[..]].concat(), [&mut filtered]);
        let mut skipping = resampler();
        let mut skipped = vec![0.0; skipping.skip(1234)];
        skipping.push(&tone, [&mut skipped]);
        assert_eq!(skipped[200..500], filtered[200..500]);
    }

    #[test]
    fn the_band_pass_gives_the_analytic_signal_without_dc() {
        let input: Vec<f32> = sine(1500.0, 44_100).map(|sample| sample + 50.0).collect();
        let mut re = Vec::new();
        let mut im = Vec::new();
        Resampler::band_pass(44_100, 4800, 1700.0, 1600.0, 1200.0).push(&input, [&mut re, &mut im]);
        for n in 20..re.len() {
            let angle = TAU * 1500.0 * n as f32 / 4800.0;
            assert!(
                (re[n] - angle.cos()).abs() < 0.03 && (im[n] - angle.sin()).abs() < 0.03,
                "{n}"
            );
        }
    }
}
