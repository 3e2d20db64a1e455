//! One tone's matched filter: a symbol's worth of samples, turned back by the tone.

use std::ops::Range;

use crate::modem::dsp::{Complex, Tape, add_filtered, dot};
use crate::modem::receive::HISTORY;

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
        let taps =
            |part: fn(f32) -> f32| (0..per_symbol).map(|n| part(frequency * n as f32) / per_symbol as f32).collect();
        let output = [(); 2].map(|()| Tape::new(HISTORY * per_symbol));
        let unturn = Complex::cis(-frequency * per_symbol as f32);
        Self { frequency, cos: taps(f32::cos), sin: taps(f32::sin), minus_sin: taps(|x| -x.sin()), unturn, output }
    }

    pub fn extend(&mut self, [re, im]: [&[f32]; 2], count: usize) {
        let [out_re, out_im] = self.output.each_mut().map(|tape| tape.grow(count));
        add_filtered(re, &self.cos, out_re);
        add_filtered(im, &self.sin, out_re);
        add_filtered(im, &self.cos, out_im);
        add_filtered(re, &self.minus_sin, out_im);
    }

    /// The output times itself a symbol earlier, and its power. The two are equal for a steady tone.
    #[inline(always)]
    pub fn steadiness(&self, samples: Range<u64>) -> (f32, f32) {
        let [re, im] = self.output.each_ref().map(|tape| tape.get(samples.start..samples.end + self.cos.len() as u64));
        let lag = self.cos.len().min(re.len());
        let (late_re, late_im) = (&re[lag..], &im[lag..]);
        let product = Complex::new(dot(late_re, re) + dot(late_im, im), dot(late_im, re) - dot(late_re, im));
        ((product * self.unturn).re, dot(late_re, late_re) + dot(late_im, late_im))
    }
}
