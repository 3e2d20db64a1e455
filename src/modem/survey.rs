//! Where in a band of I/Q there were signals: the peak hold of Welch's averaged periodogram.

use super::dsp::{Analyser, Complex, Spectrum, from_interleaved, median};

/// Spectra a second at most, which keeps the survey cheap beside the receiver.
const SPECTRA_PER_SECOND: usize = 200;
/// Spectra averaged before their peaks are held, and bins averaged on each side.
const AVERAGED: usize = 16;
const SMOOTHING: usize = 2;
/// Such an average of noise varies by a sixth, so it does not reach this many times its median.
const SIGNAL: f32 = 2.5;
/// A strong signal's skirts and spurs are not named: 30 dB.
const RANGE: f32 = 1000.0;
const MAX_NAMED: usize = 5;

/// Notes where in the I/Q there have been signals, to tell a user who has heard nothing.
pub struct Survey {
    rate: u32,
    analyser: Analyser,
    /// Samples from one block to the next, and those seen of the current stride.
    stride: usize,
    block: Vec<f32>,
    seen: usize,
    sum: Spectrum,
    count: usize,
    /// For each bin from the lowest frequency up, its highest power against the noise of the time.
    peaks: Vec<f32>,
}

impl Survey {
    /// For I/Q at `rate` pairs a second.
    pub fn new(rate: u32) -> Self {
        // Bins of about a kilohertz.
        let size = (rate as usize / 1000).next_power_of_two().clamp(64, 4096);
        Self {
            rate,
            analyser: Analyser::new(size),
            stride: size.max(rate as usize / SPECTRA_PER_SECOND),
            block: Vec::new(),
            seen: 0,
            sum: Spectrum::default(),
            count: 0,
            peaks: vec![0.0; size],
        }
    }

    /// Takes interleaved I and Q.
    pub fn add(&mut self, mut samples: &[f32]) {
        while !samples.is_empty() {
            let (part, later) = samples.split_at(samples.len().min(2 * self.stride - self.seen));
            let wanted = 2 * self.peaks.len() - self.block.len();
            self.block.extend(part.iter().take(wanted));
            self.seen += part.len();
            samples = later;
            if self.seen == 2 * self.stride {
                self.add_block();
                self.block.clear();
                self.seen = 0;
            }
        }
    }

    fn add_block(&mut self) {
        let samples = from_interleaved(&self.block);
        // An SDR's spike at 0 Hz is no signal.
        let dc = samples.clone().sum::<Complex>() / self.peaks.len() as f32;
        let samples: Vec<Complex> = samples.map(|sample| sample - dc).collect();
        self.sum.add(&self.analyser.of_iq(&samples, self.rate, 0.0));
        self.count += 1;
        if self.count == AVERAGED {
            self.hold_peaks();
        }
    }

    fn hold_peaks(&mut self) {
        let smoothed: Vec<f32> = self
            .sum
            .powers
            .windows(2 * SMOOTHING + 1)
            .map(|bins| bins.iter().sum())
            .collect();
        let noise = median(&smoothed);
        if noise.is_normal() {
            for (peak, power) in self.peaks[SMOOTHING..].iter_mut().zip(smoothed) {
                *peak = peak.max(power / noise);
            }
        }
        self.sum = Spectrum::default();
        self.count = 0;
    }

    /// The centres of the signals in hertz above that of the band, strongest first.
    pub fn offsets(&self) -> Vec<f32> {
        let size = self.peaks.len() as f32;
        let threshold = self
            .peaks
            .iter()
            .fold(SIGNAL, |threshold, peak| threshold.max(peak / RANGE));
        let bins: Vec<(usize, f32)> = self.peaks.iter().copied().enumerate().collect();
        let bands = bins
            .split(|&(_, power)| power <= threshold)
            .filter(|band| !band.is_empty());
        let mut signals = Vec::new();
        for band in bands {
            let power: f32 = band.iter().map(|&(_, power)| power).sum();
            let centre = band
                .iter()
                .map(|&(bin, power)| bin as f32 * power)
                .sum::<f32>()
                / power;
            signals.push(Hump {
                power,
                offset: (centre / size - 0.5) * self.rate as f32,
            });
        }
        signals.sort_by(|a, b| b.power.total_cmp(&a.power));
        signals
            .iter()
            .take(MAX_NAMED)
            .map(|signal| signal.offset)
            .collect()
    }
}

/// A run of bins that stood out of the noise.
struct Hump {
    power: f32,
    offset: f32,
}
