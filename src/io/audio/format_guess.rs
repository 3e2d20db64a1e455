//! Guesses the format of raw samples, to tell a user who has heard nothing.
//!
//! Read in the right format, samples are small or change slowly, so they could be stored in fewer bits than they
//! have. In a wrong format they look random.

use itertools::Itertools;

use super::SampleFormat::{self, *};

/// This many bytes are a whole number of samples in every format.
const GROUP: usize = 24;
/// The most bytes that are kept, and the fewest that are worth a guess.
const MAX_BYTES: usize = 2048 * GROUP;
const MIN_BYTES: usize = 128 * GROUP;
/// Nearly all floating-point samples are zero or have a size in this range. A third of random bytes do.
const FLOAT_SIZES: std::ops::Range<f32> = 1e-20..1e6;
const FLOAT_SHARE: f32 = 0.98;
/// A format is suggested if it needs under `MAX_BITS` for each byte, and `MIN_SAVING` fewer than the given format.
const MAX_BITS: f32 = 7.9;
const MIN_SAVING: f32 = 0.15;
/// If the given format needs fewer bits than this, it makes sense too, and the other must save more.
const SENSIBLE_BITS: f32 = 7.0;
const LARGE_SAVING: f32 = 1.0;
const CLIPPED: f32 = 0.998;
/// I and Q of an 8-bit SDR differ in size by less than this share of their sum.
const MAX_IMBALANCE: f32 = 0.08;

/// The first bytes of raw input, without its silences.
#[derive(Default)]
pub struct Excerpt {
    bytes: Vec<u8>,
    /// The start of a group that is not yet whole.
    partial: Vec<u8>,
}

impl Excerpt {
    /// Takes the next bytes of the input.
    pub fn add(&mut self, bytes: &[u8]) {
        if self.bytes.len() >= MAX_BYTES {
            return;
        }
        self.partial.extend_from_slice(bytes);
        let groups = self.partial.chunks_exact(GROUP);
        let used = self.partial.len() - groups.remainder().len();
        let lively = groups.filter(|group| !group.iter().all_equal());
        self.bytes
            .extend(lively.flatten().take(MAX_BYTES - self.bytes.len()));
        self.partial.drain(..used);
    }

    /// The format that fits the bytes, if it fits clearly better than the one in which they were read.
    pub fn better_than(&self, given: SampleFormat) -> Option<SampleFormat> {
        if self.bytes.len() < MIN_BYTES || matches!(given, Mulaw | Alaw) {
            return None;
        }
        let floats = [F32le, F64le, F32be, F64be];
        if let Some(&float) = floats.iter().find(|&&format| self.is_float(format)) {
            let is_given_right = floats.contains(&given) && self.is_float(given);
            return (!is_given_right).then_some(float);
        }
        let costs = [
            (U8, 1),
            (S8, 1),
            (S16le, 2),
            (S16be, 2),
            (S24le, 3),
            (S32le, 4),
        ]
        .map(|(format, width)| (format, self.bits_per_byte(format, width)));
        let as_given = costs.iter().find(|(format, _)| *format == given);
        // A strong carrier can make the top byte of a wider format change slowly. But wider samples have uneven bytes.
        let is_eight_bit = matches!(given, U8 | S8)
            && self.has_even_bytes(given)
            && as_given.is_some_and(|&(_, bits)| bits < MAX_BITS);
        let is_possible = |&(format, _): &(SampleFormat, f32)| match format {
            U8 | S8 => self.has_even_bytes(format),
            _ => !is_eight_bit,
        };
        let (best, least) = costs
            .into_iter()
            .filter(is_possible)
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        let saving = |bits: f32| {
            if bits < SENSIBLE_BITS {
                LARGE_SAVING
            } else {
                MIN_SAVING
            }
        };
        let is_better = as_given.is_none_or(|&(_, bits)| least < bits - saving(bits));
        (least < MAX_BITS && is_better).then_some(best)
    }

    fn samples(&self, format: SampleFormat) -> Vec<f32> {
        let mut samples = Vec::new();
        format.decode(&self.bytes, &mut samples);
        samples
    }

    /// Whether every second byte is like the others. In wider samples it is not, even if both are small.
    fn has_even_bytes(&self, format: SampleFormat) -> bool {
        let samples = self.samples(format);
        let size = |first: usize| {
            samples[first..]
                .iter()
                .step_by(2)
                .map(|sample| sample.abs())
                .sum::<f32>()
        };
        (size(0) - size(1)).abs() < MAX_IMBALANCE * (size(0) + size(1))
    }

    fn is_float(&self, format: SampleFormat) -> bool {
        let samples = self.samples(format);
        let is_likely = |sample: &&f32| FLOAT_SIZES.contains(&sample.abs());
        let likely = samples.iter().filter(is_likely).count();
        let zeros = samples.iter().filter(|&&sample| sample == 0.0).count();
        // A steady level in another format may read as one likely number, but not with both signs.
        let has_both_signs = !samples
            .iter()
            .map(|sample| sample.is_sign_negative())
            .all_equal();
        likely > 2 * zeros
            && (likely + zeros) as f32 > FLOAT_SHARE * samples.len() as f32
            && has_both_signs
    }

    /// The entropy of a Laplace distribution, `log2(2e · mean|x|)`, of the samples or of their changes.
    fn bits_per_byte(&self, format: SampleFormat, width: i32) -> f32 {
        let samples = self.samples(format);
        let full_scale = 2f32.powi(8 * width - 1);
        // A clipped sample costs little, and neither do the low bits of samples that were widened.
        let is_clipped = |sample: f32| sample.abs() >= CLIPPED.min(1.0 - 1.0 / full_scale);
        let sizes = samples.iter().filter(|&&sample| !is_clipped(sample));
        let size: f32 = sizes.map(|sample| sample.abs()).sum();
        let used_bits = samples
            .iter()
            .fold(0, |bits, sample| bits | (sample * full_scale) as i32);
        let step = 2f32.powi(used_bits.trailing_zeros() as i32) / full_scale;
        // In I/Q, every second sample belongs together.
        let change: f32 = samples
            .windows(3)
            .map(|three| (three[2] - three[0]).abs())
            .sum();
        let steps = size.min(change) / samples.len() as f32 / step;
        (1.0 + 2.0 * std::f32::consts::E * steps).log2() / width as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn excerpt(encode: impl Fn(f32) -> Vec<u8>) -> Excerpt {
        let mut random = fastrand::Rng::with_seed(1);
        let mut excerpt = Excerpt::default();
        for _ in 0..10_000 {
            excerpt.add(&encode(0.2 * (random.f32() - random.f32())));
        }
        excerpt
    }

    #[test]
    fn noise_shows_its_format() {
        let cases = [
            (U8, excerpt(|x| vec![(128.0 * x + 128.0) as u8])),
            (S8, excerpt(|x| vec![(128.0 * x) as i8 as u8])),
            (
                S16le,
                excerpt(|x| ((32_768.0 * x) as i16).to_le_bytes().into()),
            ),
            (
                S16be,
                excerpt(|x| ((32_768.0 * x) as i16).to_be_bytes().into()),
            ),
            (
                S32le,
                excerpt(|x| (((32_768.0 * x) as i32) << 16).to_le_bytes().into()),
            ),
            (F32le, excerpt(|x| x.to_le_bytes().into())),
            (F64le, excerpt(|x| f64::from(x).to_le_bytes().into())),
        ];
        for (format, excerpt) in &cases {
            for given in [U8, S16le, F32le, *format] {
                let expected = (given != *format).then_some(*format);
                assert_eq!(
                    excerpt.better_than(given),
                    expected,
                    "{format:?} as {given:?}"
                );
            }
        }
        assert_eq!(
            excerpt(|x| vec![(x * 1e6) as i32 as u8]).better_than(S16le),
            None
        );
    }

    #[test]
    fn a_strong_carrier_in_8_bit_iq_is_not_taken_for_another_format() {
        let mut random = fastrand::Rng::with_seed(1);
        for step in 1..60 {
            let mut excerpt = Excerpt::default();
            for n in 0..10_000 {
                let (sine, cosine) = (0.051 * (step * n) as f32).sin_cos();
                excerpt.add(
                    &[cosine, sine].map(|part| (125.0 + 38.0 * part + 6.0 * random.f32()) as u8),
                );
            }
            assert_eq!(excerpt.better_than(U8), None, "{step}");
        }
    }
}
