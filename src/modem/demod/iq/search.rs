//! Finds the signals in a channel's spectrum, and follows them as they drift (AFC).

use super::spectrum::ChannelSpectrum;

/// A filter holds nearly all of its signal within this share of its bandwidth.
const OCCUPIED: f32 = 0.8;
/// A filter moves only when its signal is off its centre by more than this share of its bandwidth.
const DEAD_BAND: f32 = 0.015;
/// Doppler shift on 70 cm changes by up to this many hertz a second.
const MAX_DRIFT: f32 = 200.0;
/// A signal is one tone if a bin has this share of its power. FSK's tones are about this share of the bandwidth from
/// the centre.
const TONE_SHARE: f32 = 0.45;
const TONE_PLACE: f32 = 0.2;
/// A signal needs a wider filter if the narrower one would lose more than this share of its power.
const MAX_LOSS: f32 = 0.1;
/// No signal can be heard in a filter that holds this many times its power in all.
const MASKING_RATIO: f32 = 20.0;

/// Where a filter of this bandwidth is tuned, in hertz.
#[derive(Clone, Copy)]
pub struct Passband {
    pub centre: f32,
    pub width: f32,
}

impl Passband {
    /// The band of this width that holds the most.
    pub fn strongest(spectrum: &ChannelSpectrum, width: f32) -> Self {
        // Magnitudes are summed, so that a narrow spur counts for little.
        let count = spectrum.bins(0.0, OCCUPIED * width).len().max(1);
        let in_reach = spectrum.bins(
            0.0,
            2.0 * spectrum.capture_range + (count - 1) as f32 * spectrum.hertz_per_bin,
        );
        let sizes: Vec<f32> = spectrum.powers[in_reach.clone()]
            .iter()
            .map(|power| power.sqrt())
            .collect();
        let mut weight: f64 = sizes.iter().take(count).map(|&size| f64::from(size)).sum();
        let (mut best, mut best_weight) = (0, weight);
        for first in 1..=sizes.len().saturating_sub(count) {
            weight += f64::from(sizes[first + count - 1]) - f64::from(sizes[first - 1]);
            if weight >= best_weight {
                (best, best_weight) = (first, weight);
            }
        }
        let mut band = Self {
            centre: spectrum.hertz((in_reach.start + best) as f32 + (count - 1) as f32 / 2.0),
            width,
        };
        if band.has_signal(spectrum) {
            band.follow(spectrum);
        }
        band
    }

    /// Whether it holds more than noise.
    pub fn has_signal(&self, spectrum: &ChannelSpectrum) -> bool {
        spectrum.has_signal(self.centre, OCCUPIED * self.width)
    }

    /// Whether nearly all that it holds belongs to other receivers' signals. What is left is then only their skirts.
    pub fn is_masked(&self, whole: &ChannelSpectrum, unclaimed: &ChannelSpectrum) -> bool {
        let bins = whole.bins(self.centre, OCCUPIED * self.width);
        whole.excess(bins.clone()) > MASKING_RATIO * unclaimed.excess(bins)
    }

    /// Moves to the middle of the signal that it holds.
    pub fn follow(&mut self, spectrum: &ChannelSpectrum) {
        let mut moment = 0.0;
        let mut total = 0.0;
        let ceiling = spectrum.ceiling(self.centre, self.width);
        let is_own = |&bin: &usize| spectrum.powers[bin] <= ceiling;
        for bin in spectrum.bins(self.centre, self.width).filter(is_own) {
            let weight = (spectrum.powers[bin] - spectrum.floor).max(0.0);
            moment += weight * (spectrum.hertz(bin as f32) - self.centre);
            total += weight;
        }
        if moment.abs() > DEAD_BAND * self.width * total {
            let reach = spectrum.capture_range + self.width / 4.0;
            self.centre = (self.centre + moment / total).clamp(-reach, reach);
        }
    }

    /// Follows FSK that may have long runs of one level. It moves no faster than Doppler shift can change, and keeps
    /// a single tone to one side, so that there is room for the other.
    pub fn creep(&mut self, spectrum: &ChannelSpectrum) {
        let before = self.centre;
        self.follow(spectrum);
        let mut shift = self.centre - before;
        let bins = spectrum.bins(before, self.width);
        let peak = spectrum.powers[bins.clone()]
            .iter()
            .copied()
            .fold(0.0, f32::max);
        if shift != 0.0 && peak - spectrum.floor > TONE_SHARE * spectrum.excess(bins) {
            shift -= (TONE_PLACE * self.width).copysign(shift);
        }
        let block_seconds = 1.0 / spectrum.hertz_per_bin;
        self.centre = before + shift.clamp(-MAX_DRIFT * block_seconds, MAX_DRIFT * block_seconds);
    }

    /// Stays with its signal while that lasts, and otherwise goes to the strongest band.
    pub fn follow_or_search(&mut self, spectrum: &ChannelSpectrum) {
        if self.has_signal(spectrum) {
            self.follow(spectrum);
        } else {
            *self = Self::strongest(spectrum, self.width);
        }
    }

    /// Whether its signal is too wide for a filter of the narrower width, wherever that is tuned.
    pub fn is_wider_than(&self, narrower: f32, spectrum: &ChannelSpectrum) -> bool {
        let bins = spectrum.bins(self.centre, self.width);
        let count = spectrum
            .bins(0.0, OCCUPIED * narrower)
            .len()
            .min(bins.len());
        let mut inside = spectrum.excess(bins.start..bins.start + count);
        let mut most = inside;
        for first in bins.start..bins.end - count {
            inside += spectrum.powers[first + count] - spectrum.powers[first];
            most = most.max(inside);
        }
        let all = spectrum.excess(bins.clone());
        all - most > (MAX_LOSS * all).max(spectrum.threshold(bins.len() - count))
    }
}
