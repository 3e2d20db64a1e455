//! Polyphase resampling between any two whole rates, with no drift.

use std::f32::consts::TAU;

use super::fir::windowed_sinc;
use super::{LANES, Lanes, simd};

/// Output instants are rounded to this fraction of an input sample.
const PHASES: usize = 64;

/// Output `m` is the filtered input at time `m / to`: the filter's delay is taken out.
/// It has one part, or two for a complex signal.
pub struct Resampler<const PARTS: usize> {
    /// `PHASES` filters of `groups` vectors each.
    taps: Vec<[Lanes; PARTS]>,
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
        let place = (
            self.whole,
            ((u64::from(self.part) * self.phase_scale) >> 32) as usize,
        );
        self.part += self.part_step;
        let carry = self.part >= self.to;
        self.part -= if carry { self.to } else { 0 };
        self.whole += self.whole_step + usize::from(carry);
        place
    }
}

impl Resampler<1> {
    /// A low-pass resampler. `cutoff` is the −6 dB point and `transition` the width of the slope, in hertz.
    pub fn low_pass(from: u32, to: u32, cutoff: f32, transition: f32) -> Self {
        let length = length(from, transition);
        Self::new(from, to, length, |times| {
            let taps: Vec<f32> = times
                .iter()
                .map(|&t| windowed_sinc(t, cutoff / from as f32, length as f32))
                .collect();
            let gain: f32 = taps.iter().sum();
            [taps.iter().map(|tap| tap / gain).collect()]
        })
    }
}

impl Resampler<2> {
    /// Gives the real and imaginary parts of the band `centre ± cutoff`, still turning at its own frequency. A sine
    /// of amplitude 1 in the band comes out with magnitude 1, and DC not at all.
    pub fn band_pass(from: u32, to: u32, centre: f32, cutoff: f32, transition: f32) -> Self {
        let length = length(from, transition);
        Self::new(from, to, length, |times| {
            let shape = |cutoff: f32| {
                times
                    .iter()
                    .map(|&t| windowed_sinc(t, cutoff, length as f32))
                    .collect::<Vec<f32>>()
            };
            let (envelope, window) = (shape(cutoff / from as f32), shape(0.1 / length as f32));
            [0.0, 0.25].map(|quadrature| {
                let carrier = times
                    .iter()
                    .map(|t| (TAU * (centre / from as f32 * t + quadrature)).cos());
                let taps: Vec<f32> = carrier
                    .zip(&envelope)
                    .map(|(carrier, envelope)| 2.0 * carrier * envelope)
                    .collect();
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
    ((2.5 * from as f32 / transition) as usize)
        .max(1)
        .next_multiple_of(LANES)
}

impl<const PARTS: usize> Resampler<PARTS> {
    /// `design` gives each part's taps for these times, in input samples from the output's.
    fn new(
        from: u32,
        to: u32,
        length: usize,
        design: impl Fn(&[f32]) -> [Vec<f32>; PARTS],
    ) -> Self {
        let (delay, groups) = (length / 2 - 1, length / LANES);
        let mut taps = Vec::with_capacity(PHASES * groups);
        for phase in 0..PHASES {
            let first = -(delay as f32) - phase as f32 / PHASES as f32;
            let parts = design(
                &(0..length)
                    .map(|tap| first + tap as f32)
                    .collect::<Vec<_>>(),
            );
            taps.extend((0..groups).map(|group| {
                parts
                    .each_ref()
                    .map(|part| Lanes(part.as_chunks().0[group]))
            }));
        }
        let phase_scale = ((PHASES as u64) << 32) / u64::from(to);
        let position = Position {
            whole: 0,
            part: 0,
            whole_step: (from / to) as usize,
            part_step: from % to,
            to,
            phase_scale,
        };
        Self {
            taps,
            groups,
            pending: vec![0.0; delay],
            position,
        }
    }

    /// Appends to `outputs` all that `input` completes.
    pub fn push(&mut self, input: &[f32], outputs: [&mut Vec<f32>; PARTS]) {
        self.pending.extend_from_slice(input);
        resample(self, outputs);
        let used = self.position.whole.min(self.pending.len());
        self.pending.drain(..used);
        self.position.whole -= used;
    }
}

simd! {
    /// Works on four outputs at once, so that no addition waits for the one before it.
    fn resample<const PARTS: usize>(state: &mut Resampler<PARTS>, mut outputs: [&mut Vec<f32>; PARTS]) {
        const BATCH: usize = 4;
        let groups = state.groups;
        let reach = groups * LANES + (BATCH - 1) * (state.position.whole_step + 1);
        let mut position = state.position;
        while position.whole + reach <= state.pending.len() {
            let mut jobs = [(&[][..], &[][..]); BATCH];
            for job in &mut jobs {
                let (first, phase) = position.next();
                *job = (&state.pending[first..].as_chunks().0[..groups], &state.taps[phase * groups..][..groups]);
            }
            let mut sums = [[Lanes::ZERO; BATCH]; PARTS];
            for group in 0..groups {
                for (job, (samples, taps)) in jobs.iter().enumerate() {
                    for (sums, &taps) in sums.iter_mut().zip(&taps[group]) {
                        sums[job] += Lanes(samples[group]) * taps;
                    }
                }
            }
            for (output, [a, b, c, d]) in outputs.iter_mut().zip(sums) {
                output.extend_from_slice(&[a.sum(), b.sum(), c.sum(), d.sum()]);
            }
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
    fn the_band_pass_gives_the_analytic_signal_without_dc() {
        let input: Vec<f32> = sine(1500.0, 44_100).map(|sample| sample + 50.0).collect();
        let (mut re, mut im) = (Vec::new(), Vec::new());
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
