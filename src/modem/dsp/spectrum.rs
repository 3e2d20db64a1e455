//! Fourier transforms of one size.

use std::f32::consts::PI;
use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

use super::Complex;

pub struct Transform {
    plan: Arc<dyn Fft<f32>>,
    scratch: Vec<Complex>,
    pub bins: Vec<Complex>,
}

impl Transform {
    pub fn new(size: usize) -> Self {
        let plan = FftPlanner::new().plan_fft_forward(size);
        Self {
            scratch: vec![Complex::default(); plan.get_inplace_scratch_len()],
            plan,
            bins: vec![Complex::default(); size],
        }
    }

    /// Transforms the samples, with zeros after them.
    pub fn of(&mut self, samples: impl Iterator<Item = Complex>) -> &[Complex] {
        self.bins.fill(Complex::default());
        self.bins
            .iter_mut()
            .zip(samples)
            .for_each(|(bin, sample)| *bin = sample);
        self.plan
            .process_with_scratch(&mut self.bins, &mut self.scratch);
        &self.bins
    }

    /// Bins below zero count from the end.
    #[inline(always)]
    pub fn bin(&self, index: isize) -> Complex {
        self.bins[if index < 0 {
            index + self.bins.len() as isize
        } else {
            index
        } as usize]
    }
}

/// A window that is flat but for a raised cosine over `taper` of its length at each end; 0.5 is Hann's.
pub fn window(length: usize, taper: f32) -> Vec<f32> {
    let weight = |at: usize| {
        (PI / 2.0 * ((at.min(length - 1 - at) as f32 + 0.5) / (taper * length as f32)).min(1.0))
            .sin()
            .powi(2)
    };
    (0..length).map(weight).collect()
}
