//! Fourier transforms of one size.

use std::f32::consts::PI;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rustfft::{Fft, FftPlanner, FftPlannerScalar};

use super::{Complex, TINY};

/// The fastest transform of this size. Plans for powers of two are cached, because a receiver is created for each new
/// signal.
pub fn forward_plan(size: usize) -> Arc<dyn Fft<f32>> {
    static PLANNER: LazyLock<Mutex<FftPlanner<f32>>> =
        LazyLock::new(|| Mutex::new(FftPlanner::new()));
    if !size.is_power_of_two() {
        return FftPlanner::new().plan_fft_forward(size);
    }
    PLANNER
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .plan_fft_forward(size)
}

/// A fast Fourier transform with its buffers.
pub struct Transform {
    plan: Arc<dyn Fft<f32>>,
    scratch: Vec<Complex>,
    pub bins: Vec<Complex>,
}

impl Transform {
    /// The fastest that this processor has.
    pub fn new(size: usize) -> Self {
        Self::of_plan(forward_plan(size))
    }

    /// A slower one, whose rounding is the same on every processor.
    pub fn portable(size: usize) -> Self {
        Self::of_plan(FftPlannerScalar::new().plan_fft_forward(size))
    }

    fn of_plan(plan: Arc<dyn Fft<f32>>) -> Self {
        Self {
            bins: vec![Complex::default(); plan.len()],
            scratch: vec![Complex::default(); plan.get_inplace_scratch_len()],
            plan,
        }
    }

    /// Transforms the samples, with zeros after them.
    pub fn of(&mut self, samples: impl Iterator<Item = Complex>) -> &[Complex] {
        self.bins.fill(Complex::default());
        for (bin, sample) in self.bins.iter_mut().zip(samples) {
            *bin = sample;
        }
        self.run();
        &self.bins
    }

    /// Transforms what has been put in the bins.
    pub fn run(&mut self) {
        self.plan
            .process_with_scratch(&mut self.bins, &mut self.scratch);
    }
}

/// A window that is flat but for a raised cosine over `taper` of its length at each end; 0.5 is Hann's.
pub fn window(length: usize, taper: f32) -> Vec<f32> {
    let weight = |at: usize| {
        let from_edge = at.min(length - 1 - at) as f32 + 0.5;
        let up_the_slope = (from_edge / (taper * length as f32)).min(1.0);
        (PI / 2.0 * up_the_slope).sin().powi(2)
    };
    (0..length).map(weight).collect()
}

/// Where the top of the parabola through three magnitudes lies, in bins from the middle one.
pub fn parabolic_peak(below: f32, at: f32, above: f32) -> f32 {
    ((above - below) / (4.0 * at - 2.0 * (above + below) + TINY)).clamp(-0.5, 0.5)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_below_zero_is_found_between_its_bins() {
        let tone =
            |(n, weight): (usize, f32)| Complex::cis(-2.0 * PI * 5.3 * n as f32 / 64.0) * weight;
        let mut transform = Transform::new(64);
        transform.of(window(32, 0.5).into_iter().enumerate().map(tone));
        let [below, at, above] = [58, 59, 60].map(|bin| transform.bins[bin].norm());
        assert!((parabolic_peak(below, at, above) + 0.3).abs() < 0.02);
    }
}
