//! An impulse limiter, for FM clicks and static crashes.
//!
//! Before any narrow filter has smeared it, a click is a few samples that stand far above the tones, and
//! clipping takes most of its energy. That would cost a little in Gaussian noise, so it is done only where
//! the kurtosis, `mean(x⁴) / mean(x²)²`, shows impulses: it is 1.5 for a tone and 3 for Gaussian noise.

use crate::modem::dsp::{Lanes, TINY, mean, simd};

/// Over a piece of audio, Gaussian noise's kurtosis scatters by about 0.15.
const IMPULSIVE: f32 = 3.3;
/// The limit, over the mean magnitude. A tone peaks at π/2 times that.
const LIMIT: f32 = 1.8;
const ROUNDING: f32 = 1e-5;

simd!(
    /// The audio with its impulses clipped, if it has any. `clipped` is a buffer for that.
    pub fn limit<'a>(audio: &'a [f32], clipped: &'a mut Vec<f32>) -> &'a [f32] {
        let middle = mean(audio);
        let mut sizes = Lanes::ZERO;
        let mut squares = Lanes::ZERO;
        let mut fourths = Lanes::ZERO;
        for &group in audio.as_chunks().0 {
            let centred = Lanes(group) - middle;
            let square = centred * centred;
            sizes += centred.abs();
            squares += square;
            fourths += square * square;
        }
        let count = audio.len() as f32;
        // Of pure DC the filters would leave only their rounding errors, which repeat as a signal does.
        if sizes.sum() < count * middle.abs() * ROUNDING {
            clipped.clear();
            clipped.resize(audio.len(), 0.0);
            return clipped;
        }
        if count * fourths.sum() <= IMPULSIVE * squares.sum().powi(2) + TINY {
            return audio;
        }
        let limit = LIMIT * sizes.sum() / count;
        clipped.clear();
        clipped.extend(
            audio
                .iter()
                .map(|sample| sample.max(middle - limit).min(middle + limit)),
        );
        clipped
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::with_noise;

    #[test]
    fn a_click_is_clipped_and_gaussian_noise_is_not() {
        let mut tone: Vec<f32> = (0..1200).map(|n| 2.0 + (n as f32 * 0.2).sin()).collect();
        let noisy = with_noise(&tone, 2.0);
        assert_eq!(limit(&noisy, &mut Vec::new()), noisy);
        tone[500] = 10.0;
        let mut buffer = Vec::new();
        let limited = limit(&tone, &mut buffer);
        assert!(limited[500] < 3.2);
        assert_eq!(limited[..500], tone[..500]);
    }
}
