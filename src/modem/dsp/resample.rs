//! Polyphase resampling between any two whole rates, with no drift.

use std::f32::consts::TAU;

use super::fir::windowed_sinc;
use super::{LANES, Lanes, simd};

/// Output instants are rounded to this fraction of an input sample.
const PHASES: usize = 64;

/// Output `m` is the filtered input at time `m / to`: the filter's delay is taken out.
pub struct Resampler {
    /// `PHASES` filters of `groups` vectors each.
    taps: Vec<Lanes>,
    groups: usize,
    pending: Vec<f32>,
    position: Position,
}

/// Where the next output falls in the pending input: `whole + part / to` samples.
#[derive(Clone, Copy)]
struct Position {
    whole: usize,
    part: u32,
    whole_step: usize,
    part_step: u32,
    to: u32,
    /// Turns `part` into a filter's number, in 32.32 fixed point.
    phase_scale: u64,
}

impl Position {
    /// The first input sample and the filter of the next output.
    #[inline(always)]
    fn next(&mut self) -> (usize, usize) {
        let place = (self.whole, ((u64::from(self.part) * self.phase_scale) >> 32) as usize);
        self.part += self.part_step;
        let carry = self.part >= self.to;
        self.part -= if carry { self.to } else { 0 };
        self.whole += self.whole_step + usize::from(carry);
        place
    }
}

impl Resampler {
    /// A low-pass resampler. `cutoff` is the −6 dB point and `transition` the width of the slope, in hertz.
    pub fn low_pass(from: u32, to: u32, cutoff: f32, transition: f32) -> Self {
        let length = Self::length(from, transition);
        let shape = |t| windowed_sinc(t, cutoff / from as f32, length as f32);
        Self::new(from, to, length, shape, |_, taps| {
            let gain: f32 = taps.iter().sum();
            taps.iter_mut().for_each(|tap| *tap /= gain);
        })
    }

    /// Two resamplers whose outputs are the real and imaginary parts of the band `centre ± cutoff`, still turning
    /// at its own frequency. A sine of amplitude 1 in the band comes out with magnitude 1, and DC not at all.
    pub fn band_pass(from: u32, to: u32, centre: f32, cutoff: f32, transition: f32) -> [Self; 2] {
        let length = Self::length(from, transition);
        let window = |t| windowed_sinc(t, 0.1 / length as f32, length as f32);
        [0.0, 0.25].map(|quadrature| {
            let carrier = |t: f32| (TAU * (centre / from as f32 * t + quadrature)).cos();
            let shape = |t| 2.0 * windowed_sinc(t, cutoff / from as f32, length as f32) * carrier(t);
            Self::new(from, to, length, shape, |first, taps| {
                let weights = (0..length).map(|tap| window(first + tap as f32));
                let leak = taps.iter().sum::<f32>() / weights.clone().sum::<f32>();
                taps.iter_mut().zip(weights).for_each(|(tap, weight)| *tap -= leak * weight);
            })
        })
    }

    fn length(from: u32, transition: f32) -> usize {
        ((2.5 * from as f32 / transition) as usize).max(1).next_multiple_of(LANES)
    }

    /// `trim` gets the time of each filter's first tap and may correct the filter.
    fn new(from: u32, to: u32, length: usize, shape: impl Fn(f32) -> f32, trim: impl Fn(f32, &mut [f32])) -> Self {
        let delay = length / 2 - 1;
        let mut taps = Vec::with_capacity(PHASES * length / LANES);
        for phase in 0..PHASES {
            let first = -(delay as f32) - phase as f32 / PHASES as f32;
            let mut filter: Vec<f32> = (0..length).map(|tap| shape(first + tap as f32)).collect();
            trim(first, &mut filter);
            taps.extend(filter.as_chunks().0.iter().copied().map(Lanes));
        }
        let phase_scale = ((PHASES as u64) << 32) / u64::from(to);
        let position =
            Position { whole: 0, part: 0, whole_step: (from / to) as usize, part_step: from % to, to, phase_scale };
        Self { taps, groups: length / LANES, pending: vec![0.0; delay], position }
    }

    /// Appends to `output` all that `input` completes.
    pub fn push(&mut self, input: &[f32], output: &mut Vec<f32>) {
        self.pending.extend_from_slice(input);
        resample(self, output);
        let used = self.position.whole.min(self.pending.len());
        self.pending.drain(..used);
        self.position.whole -= used;
    }
}

simd! {
    /// Makes eight outputs at a time, because eight sums across lanes cost little more than one.
    fn resample(state: &mut Resampler, output: &mut Vec<f32>) {
        let length = state.groups * LANES;
        let reach = length + (LANES - 1) * (state.position.whole_step + 1);
        let mut position = state.position;
        while position.whole + reach <= state.pending.len() {
            let mut sums = [Lanes::ZERO; LANES];
            for sum in &mut sums {
                let (first, phase) = position.next();
                let (samples, _) = state.pending[first..first + length].as_chunks();
                for (&samples, &taps) in samples.iter().zip(&state.taps[phase * state.groups..]) {
                    *sum += Lanes(samples) * taps;
                }
            }
            output.extend_from_slice(&Lanes::from_fn(|lane| sums[lane].sum()).0);
        }
        state.position = position;
    }
}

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
            .push(&sine(1000.0, 22_050).collect::<Vec<_>>(), &mut output);
        assert!(output.len() > 3800);
        assert!(output.iter().zip(sine(1000.0, 38_400)).skip(50).all(|(got, wanted)| (got - wanted).abs() < 0.02));
    }

    #[test]
    fn the_band_pass_gives_the_analytic_signal_without_dc() {
        let input: Vec<f32> = sine(1500.0, 44_100).map(|sample| sample + 50.0).collect();
        let [re, im] = Resampler::band_pass(44_100, 4800, 1700.0, 1600.0, 1200.0).map(|mut part| {
            let mut output = Vec::new();
            part.push(&input, &mut output);
            output
        });
        for n in 20..re.len() {
            let angle = TAU * 1500.0 * n as f32 / 4800.0;
            assert!((re[n] - angle.cos()).abs() < 0.03 && (im[n] - angle.sin()).abs() < 0.03, "{n}");
        }
    }
}
