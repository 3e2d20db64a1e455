//! Finds a BPSK carrier anywhere in a block of audio, by the squaring method.
//!
//! Squaring BPSK removes its data, `(±e^(jωt))² = e^(j2ωt)`, and leaves a line at twice the carrier.
//! Noise outside the signal's band would bury that line, so each of the likeliest bands is cut out of
//! the block's spectrum and squared alone.

use std::f32::consts::PI;

use super::BlockSpectrum;
use crate::modem::dsp::{Complex, TINY, Transform, magnitude, parabolic_peak};

/// Bands tried for their energy, if the audio has room for this many.
const CANDIDATES: usize = 3;
/// The carrier that is being followed is kept unless another is this many times as loud.
const HYSTERESIS: f32 = 3.0;
/// A weaker line does not retune, unless it is near the carrier already followed.
pub const SURE: f32 = 12.0;
/// A whistle squares to a line too, but has all its energy at the carrier. A preamble of flags has 0.56 there.
const WHISTLE: f32 = 0.75;
/// The band filter is flat to the first of these and ends at the second, in bauds from its centre.
const FILTER_FLAT: f32 = 0.3;
const FILTER_END: f32 = 0.85;
/// Its noise bandwidth as the squared signal feels it, in bauds.
const FILTER_WIDTH: f32 = 1.4;
/// How far from a band's centre a carrier is looked for, in bauds.
const PULL: f32 = 0.3;
/// The centre of the lowest band, in bauds.
const LOWEST_BAND: f32 = 0.6;
/// A signal has lesser lines up to this many bauds from its carrier, which an off-centre band may favour.
const SIDE_LINES: f32 = 0.6;
/// A hump's magnitude is this many times that beside it, as at an Es/N0 of −5 dB, and this many
/// standard deviations of noise more.
const HUMP: f32 = 1.15;
const HUMP_DEVIATIONS: f32 = 2.5;

/// The line of a squared band.
#[derive(Debug, Clone, Copy, Default)]
pub struct SpectralLine {
    /// The carrier, in cycles a sample.
    pub frequency: f32,
    /// The line's power over the mean of the squared signal's spectrum: up to about 10 by chance.
    pub strength: f32,
    amplitude: f32,
}

/// Where to look besides the bands with most in them, and how hard.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    /// The carrier that is being followed, and the user's guess, in cycles a sample.
    pub followed: Option<f32>,
    pub given: Option<f32>,
    /// Whether to pass over bands that do not stand out of the spectrum beside them.
    pub needs_hump: bool,
    /// Whether to try the lowest band as well. A receiver's filter cuts into a signal there, which then has less
    /// power than the noise in the middle of the passband.
    pub tries_lowest: bool,
}

/// The filter and the transforms for one speed.
pub struct Search {
    /// The length of the spectrum's transform.
    size: usize,
    band: Transform,
    squared: Transform,
    /// The baud rate in bins of the spectrum, and the filter's weight in each bin of a band.
    width: f32,
    filter: Vec<f32>,
    /// How far from the middle of the spectrum a carrier may be, in cycles a sample. `None` is anywhere.
    pub reach: Option<f32>,
}

impl Search {
    /// For spectra of `size` points, with symbols `1 / baud` samples long.
    pub fn new(size: usize, baud: f32) -> Self {
        let width = baud * size as f32;
        let reach = (FILTER_END * width) as i32 - 1;
        let weight = |bin: i32| {
            let down_the_slope =
                (bin.abs() as f32 / width - FILTER_FLAT) / (FILTER_END - FILTER_FLAT);
            (PI / 2.0 * down_the_slope.max(0.0)).cos()
        };
        // Enough that the square's spectrum does not fold onto the part that is searched.
        let band = ((2.0 * (FILTER_END + PULL) * width) as usize + 2).next_power_of_two();
        Self {
            size,
            band: Transform::new(band),
            squared: Transform::new(2 * band),
            width,
            filter: (-reach..=reach).map(weight).collect(),
            reach: None,
        }
    }

    /// The best line in a block.
    pub fn look(&mut self, spectrum: &BlockSpectrum, hints: Hints) -> SpectralLine {
        let size = self.size as f32;
        let bin = |frequency: f32| (frequency * size) as usize;
        let mut centres = if hints.needs_hump {
            let mut centres = self.strongest_bands(spectrum.groups(), |first, count| {
                spectrum.whitened_strength(first, count)
            });
            centres.retain(|&centre| self.is_hump(spectrum, centre));
            centres
        } else {
            self.strongest_bands(spectrum.groups(), |first, count| {
                spectrum.strength(first, count)
            })
        };
        let lowest =
            (hints.tries_lowest && self.reach.is_none()).then_some(LOWEST_BAND * self.width / size);
        for hint in [hints.given, hints.followed, lowest]
            .into_iter()
            .flatten()
            .map(bin)
        {
            if centres
                .iter()
                .all(|centre| centre.abs_diff(hint) as f32 > self.width / 10.0)
            {
                centres.push(hint);
            }
        }
        let lines: Vec<SpectralLine> = centres
            .into_iter()
            .map(|centre| self.square(spectrum, centre))
            .collect();
        let is_main = |line: &&SpectralLine| {
            let is_near = |other: &&SpectralLine| {
                (other.frequency - line.frequency).abs() * size < SIDE_LINES * self.width
            };
            lines
                .iter()
                .filter(is_near)
                .all(|other| other.amplitude <= line.amplitude)
        };
        let merit = |line: &SpectralLine| {
            let is_followed = hints
                .followed
                .is_some_and(|followed| bin(line.frequency).abs_diff(bin(followed)) <= 2);
            if is_followed {
                HYSTERESIS * line.amplitude
            } else {
                line.amplitude
            }
        };
        let main = lines.iter().filter(is_main);
        let sure = main.clone().filter(|line| line.strength > SURE);
        let loudest = sure.max_by(|a, b| merit(a).total_cmp(&merit(b)));
        let best = loudest.or(main.max_by(|a, b| a.strength.total_cmp(&b.strength)));
        best.copied().unwrap_or_default()
    }

    /// This many bauds, in groups of bins.
    fn groups(&self, bauds: f32) -> usize {
        ((bauds * self.width) as usize / BlockSpectrum::GROUP).max(1)
    }

    /// The centres of the bands of one baud that have most in them, in bins.
    fn strongest_bands(&self, groups: usize, weight: impl Fn(usize, usize) -> f32) -> Vec<usize> {
        let span = self.groups(1.0).min(groups);
        let count = (groups / span / 2).clamp(1, CANDIDATES);
        let stride = self.groups(0.125);
        let reach = self.reach.map_or(usize::MAX, |reach| {
            (reach * self.size as f32) as usize / BlockSpectrum::GROUP
        });
        let strength = |step: usize| {
            let is_inside = (step * stride + span / 2).abs_diff(groups / 2) <= reach;
            if is_inside {
                weight(step * stride, span).to_bits()
            } else {
                0
            }
        };
        let mut strengths: Vec<u32> = (0..=(groups - span) / stride).map(strength).collect();
        let mut chosen = Vec::new();
        for _ in 0..count {
            // Positive floats are in the order of their bits.
            let top = strengths.iter().copied().max().unwrap_or(0);
            let Some(best) = strengths
                .iter()
                .position(|&strength| strength == top && top > 0)
            else {
                break;
            };
            chosen.push(best * stride);
            let reach = span / 3 / stride;
            let end = strengths.len().min(best + reach + 1);
            strengths[best.saturating_sub(reach)..end].fill(0);
        }
        chosen
            .into_iter()
            .map(|start| (2 * start + span) * BlockSpectrum::GROUP / 2)
            .collect()
    }

    /// Whether the middle of a band has risen out of what lies just beyond a signal's edges.
    fn is_hump(&self, spectrum: &BlockSpectrum, centre: usize) -> bool {
        let centre = centre / BlockSpectrum::GROUP;
        let half = self
            .groups(0.35)
            .min(centre)
            .min(spectrum.groups() - centre);
        let edge = self.groups(0.7);
        let below = centre.saturating_sub(edge + half)..centre.saturating_sub(edge);
        let above =
            (centre + edge).min(spectrum.groups())..(centre + edge + half).min(spectrum.groups());
        let beside = below.len() + above.len();
        let floor = (spectrum.whitened_strength(below.start, below.len())
            + spectrum.whitened_strength(above.start, above.len()))
            / (beside as f32 + TINY);
        // The magnitude of a bin of noise scatters by 0.52 of its mean.
        let bins = [2 * half, beside].map(|groups| (groups.max(1) * BlockSpectrum::GROUP) as f32);
        let deviation = 0.52 * (1.0 / bins[0] + 1.0 / bins[1]).sqrt();
        spectrum.whitened_strength(centre - half, 2 * half) / (2 * half) as f32
            > floor * (HUMP + HUMP_DEVIATIONS * deviation)
    }

    fn square(&mut self, spectrum: &BlockSpectrum, centre: usize) -> SpectralLine {
        let reach = self.filter.len() / 2;
        let mut band = vec![Complex::default(); self.filter.len()];
        let below_zero = reach.saturating_sub(centre);
        let inside = spectrum
            .bins
            .get(centre.saturating_sub(reach)..)
            .unwrap_or_default();
        for (slot, bin, weight) in
            itertools::izip!(&mut band[below_zero..], inside, &self.filter[below_zero..])
        {
            *slot = bin * weight;
        }
        let total: f32 = band.iter().map(Complex::norm_sqr).sum();
        let scale = 1.0 / (total + TINY);

        // The conjugate of the forward transform of the conjugate is the inverse transform.
        let baseband = self.band.of(band.iter().map(Complex::conj));
        let power: f32 = baseband
            .iter()
            .map(|sample| (sample.norm_sqr() * scale).powi(2))
            .sum();
        let squared = self.squared.of(baseband
            .iter()
            .map(|sample| sample.conj() * sample.conj() * scale));

        // Bin k of `squared` is a carrier at k / 4 bins of the spectrum from the band's lower edge.
        let pull = (4.0 * PULL * self.width) as usize;
        let lowest = 4 * reach - pull;
        let peak = lowest + loudest(&squared[lowest..=lowest + 2 * pull]);
        let [below, at, above] = [peak - 1, peak, peak + 1].map(|bin| magnitude(squared[bin]));
        let carrier = (peak as f32 + parabolic_peak(below, at, above)) / 4.0;

        let length = self.band.bins.len() as f32;
        let at_carrier: f32 = band
            .iter()
            .skip((peak + 2) / 4 - 1)
            .take(3)
            .map(Complex::norm_sqr)
            .sum();
        let is_whistle = at_carrier * scale >= WHISTLE * at / length;
        let oversampling = length / (FILTER_WIDTH * self.width);
        SpectralLine {
            frequency: (centre as f32 - reach as f32 + carrier) / self.size as f32,
            strength: if is_whistle {
                0.0
            } else {
                at * at / (power * oversampling + TINY)
            },
            amplitude: at * total,
        }
    }
}

fn loudest(bins: &[Complex]) -> usize {
    // Positive floats are in the order of their bits, and integers are quicker to compare.
    let level = |bin: &Complex| bin.norm_sqr().to_bits();
    let top = bins.iter().map(level).max();
    bins.iter()
        .position(|bin| Some(level(bin)) == top)
        .unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;
    use crate::modem::demod::Spectrogram;
    use crate::modem::demod::testing::{RATE, held, levels, with_noise};

    fn line_of(levels: &[f32]) -> SpectralLine {
        let carrier =
            |(n, level): (usize, f32)| level * (TAU * 7010.0 * n as f32 / RATE as f32).cos();
        let signal: Vec<f32> = held(levels, 40.0)
            .into_iter()
            .enumerate()
            .map(carrier)
            .collect();
        let mut spectrogram = Spectrogram::new(RATE, 1200);
        let spectra = spectrogram.push(&with_noise(&signal, 1.4));
        let hints = Hints {
            needs_hump: true,
            ..Hints::default()
        };
        Search::new(
            Spectrogram::hop_and_size(RATE, 1200).1,
            1200.0 / RATE as f32,
        )
        .look(&spectra[0], hints)
    }

    #[test]
    fn finds_bpsk_at_7_db_but_neither_a_whistle_nor_noise() {
        let line = line_of(&levels(100));
        assert!(
            line.strength > SURE && (line.frequency * RATE as f32 - 7010.0).abs() < 2.0,
            "{line:?}"
        );
        assert!(line_of(&[1.0; 100]).strength < SURE);
        assert!(line_of(&[0.0; 100]).strength < SURE);
    }
}
