//! One tone's matched filter: a symbol's worth of samples, turned back by the tone.

use std::ops::Range;

use crate::modem::dsp::{Complex, Lanes, Phasors, Tape, add_filtered, simd};

pub struct Tone {
    /// In radians a sample.
    pub frequency: f32,
    cos: Vec<f32>,
    sin: Vec<f32>,
    minus_sin: Vec<f32>,
    /// Undoes the turn of one symbol.
    unturn: Complex,
    /// Real and imaginary parts. Sample `n` covers the symbol that begins at `n`.
    pub output: [Tape; 2],
}

impl Tone {
    pub fn new(frequency: f32, per_symbol: usize) -> Self {
        let taps = |part: fn(f32) -> f32| {
            (0..per_symbol)
                .map(|n| part(frequency * n as f32) / per_symbol as f32)
                .collect()
        };
        let output = Default::default();
        let unturn = Complex::cis(-frequency * per_symbol as f32);
        Self {
            frequency,
            cos: taps(f32::cos),
            sin: taps(f32::sin),
            minus_sin: taps(|x| -x.sin()),
            unturn,
            output,
        }
    }

    pub fn extend(&mut self, [re, im]: [&[f32]; 2], count: usize) {
        let [out_re, out_im] = self.output.each_mut().map(|tape| tape.grow(count));
        add_filtered(re, &self.cos, out_re);
        add_filtered(im, &self.sin, out_re);
        add_filtered(im, &self.cos, out_im);
        add_filtered(re, &self.minus_sin, out_im);
    }

    /// The output times itself a symbol earlier, and its power. The two are equal for a steady tone.
    pub fn steadiness(&self, samples: Range<u64>) -> (f32, f32) {
        let reach = samples.start..samples.end + self.cos.len() as u64;
        let (re, im) = (self.output[0].get(reach.clone()), self.output[1].get(reach));
        let (product, power) = lagged(re, im, self.cos.len().min(re.len()));
        ((product * self.unturn).re, power)
    }
}

simd! {
    fn lagged(re: &[f32], im: &[f32], lag: usize) -> (Complex, f32) {
        let mut sums = [Lanes::ZERO; 3];
        let (early, late) = (re.as_chunks().0.iter().zip(im.as_chunks().0), re[lag..].as_chunks().0.iter().zip(im[lag..].as_chunks().0));
        for ((&re, &im), (&late_re, &late_im)) in early.zip(late) {
            let late = Phasors { re: Lanes(late_re), im: Lanes(late_im) };
            let product = late * Phasors { re: Lanes(re), im: Lanes(im) }.conj();
            sums = [sums[0] + product.re, sums[1] + product.im, sums[2] + late.power()];
        }
        (Complex::new(sums[0].sum(), sums[1].sum()), sums[2].sum())
    }
}
