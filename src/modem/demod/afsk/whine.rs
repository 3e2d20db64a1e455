//! Cancels loud steady tones beside the signal: a power supply's whine, an alternator's, or a heterodyne.
//!
//! In each short block the highest bin outside the signal's band is refined by Jacobsen's estimator,
//! `δ = Re((X₋ − X₊) / (2X₀ − X₋ − X₊))`, and the sinusoid that fits best at that frequency is subtracted.
//! Nothing is carried from block to block, so a whine may come, go and drift.

use std::f32::consts::TAU;
use std::ops::Range;

use crate::modem::dsp::{Complex, History, TINY, Transform};

/// A block lasts at most this long, since the stream waits for it.
const BLOCK_SECONDS: f32 = 0.028;
/// A bin is a whine if it has this share of the block's energy, and this many times an even share,
/// which noise reaches once in 20,000 bins. AFSK's own sidebands have under a tenth.
const MIN_SHARE: f32 = 0.12;
const MIN_EXCESS: f32 = 10.0;
const MAX_WHINES: usize = 3;
/// While there is no whine, only one block in this many is looked at.
const IDLE_STRIDE: u64 = 3;

/// Works through an analytic signal block by block, and changes it in place.
pub struct WhineCanceller {
    transform: Transform,
    /// The bins outside the signal's band.
    outside: Vec<usize>,
    /// The first sample of the next block.
    next: u64,
    has_whine: bool,
}

impl WhineCanceller {
    /// For an analytic signal at this rate. What lies in `band`, in hertz, is left alone.
    pub fn new(rate: f32, band: Range<f32>) -> Self {
        let size = 1 << ((rate * BLOCK_SECONDS) as usize).ilog2();
        let is_outside = |&bin: &usize| {
            let hertz = bin as f32 * rate / size as f32;
            (hertz - band.start).rem_euclid(rate) > band.end - band.start
        };
        Self {
            transform: Transform::new(size),
            outside: (0..size).filter(is_outside).collect(),
            next: 0,
            has_whine: false,
        }
    }

    /// Cleans the whole blocks that have come, and returns where they end.
    pub fn cancel(&mut self, analytic: &mut [History; 2]) -> u64 {
        let size = self.transform.bins.len() as u64;
        while self.next + size <= analytic[0].end() {
            if self.has_whine || (self.next / size).is_multiple_of(IDLE_STRIDE) {
                let [re, im] = analytic
                    .each_mut()
                    .map(|part| part.get_mut(self.next..self.next + size));
                self.has_whine = false;
                for _ in 0..MAX_WHINES {
                    let Some(frequency) = self.find(re, im) else {
                        break;
                    };
                    subtract(frequency, re, im);
                    self.has_whine = true;
                }
            }
            self.next += size;
        }
        self.next
    }

    /// The loudest whine's frequency, in radians a sample.
    fn find(&mut self, re: &[f32], im: &[f32]) -> Option<f32> {
        let bins = self
            .transform
            .of(re.iter().zip(im).map(|(&re, &im)| Complex::new(re, im)));
        let size = bins.len();
        let total: f32 = bins.iter().map(Complex::norm_sqr).sum();
        let peak = *self
            .outside
            .iter()
            .max_by_key(|&&bin| bins[bin].norm_sqr().to_bits())?;
        if bins[peak].norm_sqr() <= total * MIN_SHARE.max(MIN_EXCESS / size as f32) + TINY {
            return None;
        }
        let below = bins[(peak + size - 1) % size];
        let above = bins[(peak + 1) % size];
        let between = ((below - above) / (bins[peak] * 2.0 - below - above)).re;
        // If it is not within a bin, this is the skirt of something inside the band.
        (between.abs() < 1.0).then(|| TAU * (peak as f32 + between) / size as f32)
    }
}

fn subtract(frequency: f32, re: &mut [f32], im: &mut [f32]) {
    let turn = Complex::cis(frequency);
    let sinusoid =
        std::iter::successors(Some(Complex::new(1.0, 0.0)), |phasor| Some(phasor * turn));
    let products = itertools::izip!(&*re, &*im, sinusoid.clone())
        .map(|(&re, &im, phasor)| Complex::new(re, im) * phasor.conj());
    let amplitude = products.sum::<Complex>() / re.len() as f32;
    for (re, im, phasor) in itertools::izip!(re, im, sinusoid) {
        let whine = amplitude * phasor;
        *re -= whine.re;
        *im -= whine.im;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_whines_go_and_a_tone_in_the_band_stays() {
        let tone = |hertz: f32, n: usize| Complex::cis(TAU * hertz * n as f32 / 4800.0);
        let mut analytic: [History; 2] = Default::default();
        for n in 0..1000 {
            let sample = tone(1200.0, n) + tone(3333.0, n) * 10.0 + tone(140.0, n) * 2.0;
            analytic[0].buffer().push(sample.re);
            analytic[1].buffer().push(sample.im);
        }
        let end = WhineCanceller::new(4800.0, 660.0..2740.0).cancel(&mut analytic);
        assert_eq!(end, 896);
        for (n, value) in analytic[0].get(0..end).iter().enumerate() {
            assert!((value - tone(1200.0, n).re).abs() < 0.15, "{n}");
        }
    }
}
