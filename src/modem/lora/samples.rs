//! The recent I/Q, and the chips of a symbol out of it.

use std::borrow::Cow;

use crate::modem::dsp::{Complex, LANES, Lanes, Oscillator, simd, windowed_sinc};

/// The filter before the chips reaches this many chips each way. Its slope then costs about 0.1 dB.
pub const REACH: f64 = 8.0;
/// A chip is placed to within this share of itself.
const PHASES: f64 = 64.0;
/// Chips that the filter makes at once.
const BATCH: usize = 32;

/// A stream's recent samples, counted from its start.
#[derive(Default)]
pub struct Samples {
    first: i64,
    kept: Vec<Complex>,
}

impl Samples {
    /// Appends samples, and forgets some of those before `needed`.
    pub fn extend(&mut self, samples: &[Complex], needed: f64) {
        let useless = ((needed as i64 - self.first).max(0) as usize).min(self.kept.len());
        if useless > self.kept.len() / 4 {
            self.kept.drain(..useless);
            self.first += useless as i64;
        }
        self.kept.extend_from_slice(samples);
    }

    /// The number of the next sample.
    pub fn end(&self) -> f64 {
        (self.first + self.kept.len() as i64) as f64
    }

    /// So many samples from this one on. Those that are not there are silence.
    pub fn get(&self, first: i64, count: usize) -> Cow<'_, [Complex]> {
        let place = |index: i64| usize::try_from(index - self.first).ok();
        match place(first).and_then(|start| self.kept.get(start..start + count)) {
            Some(samples) => samples.into(),
            None => (first..first + count as i64)
                .map(|index| {
                    place(index)
                        .and_then(|place| self.kept.get(place))
                        .copied()
                        .unwrap_or_default()
                })
                .collect(),
        }
    }
}

/// Filters a LoRa signal and samples it once a chip.
pub struct ChipSampler {
    /// The taps for each fraction of a sample.
    taps: Vec<Vec<f32>>,
    is_inverted: bool,
}

impl ChipSampler {
    /// For a chip of this many samples.
    pub fn new(period: f64, is_inverted: bool) -> Self {
        let length = ((2.0 * REACH * period) as usize).next_multiple_of(LANES);
        let phases = (PHASES / period).ceil() as usize;
        let of_phase = |phase: usize| {
            let middle = (length / 2 - 1) as f32 + (phase as f32 + 0.5) / phases as f32;
            (0..length)
                .map(|tap| windowed_sinc(tap as f32 - middle, 0.5 / period as f32, length as f32))
                .collect()
        };
        Self {
            taps: (0..phases).map(of_phase).collect(),
            is_inverted,
        }
    }

    /// Fills `chips` from `start` on, with this carrier in cycles a sample. Inverted I/Q is turned the right way.
    pub fn chips(
        &self,
        samples: &Samples,
        start: f64,
        period: f64,
        carrier: f64,
        chips: &mut [Complex],
    ) {
        let length = self.taps[0].len();
        let first = start.floor() as i64 + 1 - length as i64 / 2;
        let count = length + (period * chips.len() as f64) as usize + 2;
        let carrier = if self.is_inverted { -carrier } else { carrier };
        let parts = Oscillator::new(carrier as f32).mix_down(&samples.get(first, count));
        interpolate(&self.taps, &parts, start - start.floor(), period, chips);
        if self.is_inverted {
            chips.iter_mut().for_each(|chip| *chip = chip.conj());
        }
    }
}

simd!(
    fn interpolate(
        taps: &[Vec<f32>],
        parts: &[Vec<f32>; 2],
        start: f64,
        period: f64,
        chips: &mut [Complex],
    ) {
        // Times have 32 bits of fraction, which is much faster than floating point here.
        let fixed = |samples: f64| (samples * (1_u64 << 32) as f64) as u64;
        let (mut time, period) = (fixed(start), fixed(period));
        let mut sums = [[Lanes::ZERO; 2]; BATCH];
        for chips in chips.chunks_mut(BATCH) {
            // The lanes are added up afterwards, because the compiler otherwise takes the vectors apart.
            for sums in &mut sums[..chips.len()] {
                let taps = &taps[((u64::from(time as u32) * taps.len() as u64) >> 32) as usize];
                let first = (time >> 32) as usize;
                let re = parts[0][first..][..taps.len()].as_chunks().0;
                let im = parts[1][first..][..taps.len()].as_chunks().0;
                let (mut re_sum, mut im_sum) = (Lanes::ZERO, Lanes::ZERO);
                for ((&tap, &re), &im) in taps.as_chunks().0.iter().zip(re).zip(im) {
                    re_sum += Lanes(tap) * Lanes(re);
                    im_sum += Lanes(tap) * Lanes(im);
                }
                *sums = [re_sum, im_sum];
                time += period;
            }
            for (chip, [re, im]) in chips.iter_mut().zip(&sums) {
                *chip = Complex::new(re.sum(), im.sum());
            }
        }
    }
);
