//! What a receiver has done to its discriminator's audio: de-emphasis, and a coupling capacitor or a high-pass filter.
//!
//! The clicks of a weak signal have a flat spectrum. So the audio's spectrum beside the tones is the path's response.

use std::f32::consts::TAU;
use std::ops::Range;

use itertools::iproduct;

use crate::modem::dsp::{Complex, TINY, Transform, mean, window};

/// The bands in which the spectrum is measured, in hertz. They lie below and above the tones.
const BANDS: [Range<f32>; 8] = [
    4.0..12.0,
    12.0..28.0,
    28.0..60.0,
    60.0..120.0,
    120.0..240.0,
    240.0..480.0,
    480.0..760.0,
    2700.0..3100.0,
];
/// A wider band is measured more surely, but counts for no more than this many hertz, as the model is rough.
const MAX_WEIGHT: f32 = 120.0;
/// The corners that are tried, in hertz: the lowest, and how many there are. Each is this many times the one before.
const DE_EMPHASES: (f32, i32) = (150.0, 16);
const HIGH_PASSES: (f32, i32) = (4.0, 27);
const STEP: f32 = 1.2;
/// The share of the audio that is tapered at each end.
const TAPER: f32 = 0.1;

/// A low-pass and a high-pass filter of the first order. Their corners are in hertz.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AudioPath {
    de_emphasis: f32,
    high_pass: f32,
}

impl AudioPath {
    /// No filter at all.
    pub const FLAT: Self = Self {
        de_emphasis: f32::INFINITY,
        high_pass: 0.0,
    };

    /// The path that explains the spectrum of this audio best.
    pub fn fit(audio: &[f32], rate: u32) -> Self {
        let size = audio.len().next_power_of_two();
        let dc = mean(audio);
        let tapered = audio.iter().zip(window(audio.len(), TAPER));
        let mut transform = Transform::new(size);
        let bins =
            transform.of(tapered.map(|(sample, weight)| Complex::from((sample - dc) * weight)));
        let powers = BANDS.map(|band| {
            let [first, last] =
                [band.start, band.end].map(|hertz| (hertz * size as f32 / rate as f32) as usize);
            bins[first..=last]
                .iter()
                .map(Complex::norm_sqr)
                .sum::<f32>()
                / (last + 1 - first) as f32
        });
        let corners =
            |(lowest, count): (f32, i32)| (0..count).map(move |steps| lowest * STEP.powi(steps));
        let paths = iproduct!(
            corners(DE_EMPHASES).chain([f32::INFINITY]),
            corners(HIGH_PASSES).chain([0.0])
        );
        paths
            .map(|(de_emphasis, high_pass)| Self {
                de_emphasis,
                high_pass,
            })
            .map(|path| (path.misfit(powers), path))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(Self::FLAT, |best| best.1)
    }

    /// The weighted variance of the logarithm of the powers over the response.
    fn misfit(&self, powers: [f32; BANDS.len()]) -> f32 {
        let [mut weights, mut sum, mut squares] = [0.0; 3];
        for (band, power) in BANDS.iter().zip(powers) {
            let width = band.end - band.start;
            let response = [0.25, 0.75].map(|place| self.gain(band.start + place * width).powi(2));
            let error = (power / (response[0] + response[1]) + TINY).ln();
            let weight = width.min(MAX_WEIGHT);
            weights += weight;
            sum += weight * error;
            squares += weight * error * error;
        }
        squares - sum * sum / weights
    }

    /// How much of a tone's amplitude it passes.
    pub fn gain(&self, hertz: f32) -> f32 {
        1.0 / ((1.0 + (hertz / self.de_emphasis).powi(2))
            * (1.0 + (self.high_pass / hertz).powi(2)))
        .sqrt()
    }

    /// The integral of the audio as it was before the path, which is the carrier's phase in some unit. The carrier's
    /// mean frequency in `core` is taken out.
    pub fn phase(&self, audio: &[f32], core: Range<usize>, rate: u32) -> Vec<f32> {
        let [lead, leak] = [
            rate as f32 / (TAU * self.de_emphasis),
            TAU * self.high_pass / rate as f32,
        ];
        let dc = mean(&audio[core.clone()]);
        let sums = running_sum(audio.iter().map(|sample| sample - dc));
        // The filter took this from the frequency. Any slope in it is only the error of `dc`.
        let lost = running_sum(without_trend(&sums, core));
        let phase = |(sample, sum, lost): (&f32, &f32, f32)| {
            lead * sample + (1.0 + lead * leak) * sum + leak * lost
        };
        itertools::izip!(audio, &sums, lost).map(phase).collect()
    }
}

fn running_sum(values: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut sum = 0.0;
    let add = |value| {
        sum += f64::from(value);
        sum as f32
    };
    values.map(add).collect()
}

/// The values less the straight line that fits those of `core` best.
fn without_trend(values: &[f32], core: Range<usize>) -> impl Iterator<Item = f32> {
    let middle = (core.start + core.end) as f32 / 2.0;
    let level = mean(&values[core.clone()]);
    let squares = (core.len() as f32).powi(3) / 12.0;
    let moment: f32 = core
        .map(|at| (at as f32 - middle) * (values[at] - level))
        .sum();
    let line = move |at: usize| level + (at as f32 - middle) * moment / squares;
    values
        .iter()
        .enumerate()
        .map(move |(at, value)| value - line(at))
}
