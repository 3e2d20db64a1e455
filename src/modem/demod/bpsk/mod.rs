//! BPSK, as an SSB receiver gives it: on a carrier that may be anywhere in the passband, and moving.
//!
//! The eye signal is the baseband turned onto the real axis by half the angle of its square's local mean.

mod burst;
mod search;
mod spectrogram;

use std::collections::VecDeque;
use std::f32::consts::TAU;
use std::ops::Range;

use super::timing::Clock;
use super::{
    Demodulator, Evidence, Input, Measurement, OVERSAMPLE, Sliced, Span, SymbolSink, eye_samples,
};
use crate::modem::dsp::{Complex, History, Oscillator, Resampler, dot, square_root_near};
use search::{Hints, SURE, Search, SpectralLine};
pub use spectrogram::{BlockSpectrum, Spectrogram};

/// A weaker line counts for nothing.
const LIKELY: f32 = 6.0;
/// The carrier's phase is measured in cells of this many samples, and averaged over this many cells each way.
const CELL: usize = 2 * OVERSAMPLE;
const PHASE_REACH: usize = 6;
/// The receive filter's cutoff and the width of its slope, in bauds: close to the usual root-raised-cosine.
const CUTOFF: f32 = 0.57;
const TRANSITION: f32 = 0.4;
/// Noise opens the eye to 0.68, and the weakest signal worth having to 0.84.
const OPENING: Evidence = Evidence {
    neutral: 0.765,
    weight: 22.0,
};
/// A line this strong is evidence of its own, which carries a burst whose clock the slicer cannot follow.
/// It is less than noise takes away, so a burst still ends where its signal does.
const STRONG: f32 = 2.0 * SURE;
const CARRIER_EVIDENCE: f32 = 1.2;
/// A demodulator that may sleep does so after this many hops with no carrier. It then squares only
/// bands that stand out, but for one hop in this many.
const AWAKE_HOPS: u32 = 12;
const FULL_SEARCH_INTERVAL: u64 = 16;
/// While there is no carrier, the lowest band is tried in one hop of this many.
const LOWEST_BAND_STRIDE: u64 = 4;

/// The demodulator of BPSK at one speed.
pub struct Bpsk {
    search: Search,
    /// The baud rate and the user's hint, in cycles a sample.
    baud: f32,
    hint: Option<f32>,
    /// Audio that waits for the search to have seen past it.
    waiting: Vec<f32>,
    hop: usize,
    hops: u64,
    /// Of the blocks that end with the oldest hop, begin with it, and begin after it.
    lines: VecDeque<SpectralLine>,
    may_sleep: bool,
    /// While it sleeps: a line that has been seen once.
    unconfirmed_carrier: Option<f32>,
    /// Hops since a carrier was last believed.
    quiet_hops: u32,
    /// The symbols of the last hops that had a strong line.
    strong_carrier: Range<u64>,
    oscillator: Oscillator,
    /// The oscillator's frequency at each hop.
    tunings: History,
    filters: [Resampler<1>; 2],
    baseband: [History; 2],
    /// Each cell's sum of the squared baseband, from `PHASE_REACH` cells before the eye signal's end.
    squares: VecDeque<Complex>,
    phase: Complex,
    eye: History,
}

impl Bpsk {
    /// It must be given a spectrogram's output. If it shares that with other speeds, `slowest` is the lowest of them,
    /// and it gives silence while it sees no carrier.
    pub fn new(rate: u32, baud: u32, carrier: Option<f32>, slowest: Option<u32>) -> Self {
        let (hop, size) = Spectrogram::hop_and_size(rate, slowest.unwrap_or(baud));
        let speed = baud as f32;
        let hint = carrier.map(|hertz| hertz / rate as f32);
        let filter = Resampler::low_pass(
            rate,
            baud * OVERSAMPLE as u32,
            CUTOFF * speed,
            TRANSITION * speed,
        );
        Self {
            search: Search::new(size, speed / rate as f32),
            baud: speed / rate as f32,
            hint,
            waiting: Vec::new(),
            hop,
            hops: 0,
            lines: [SpectralLine::default()].into(),
            may_sleep: slowest.is_some(),
            unconfirmed_carrier: None,
            quiet_hops: 0,
            strong_carrier: 0..0,
            oscillator: Oscillator::new(hint.unwrap_or(0.25)),
            tunings: History::default(),
            filters: [filter.clone(), filter],
            baseband: Default::default(),
            squares: vec![Complex::default(); PHASE_REACH].into(),
            phase: Complex::new(1.0, 0.0),
            eye: History::default(),
        }
    }

    /// Looks for the carrier only in the middle of the audio, to within this many cycles a sample.
    pub fn keep_to_middle(&mut self, reach: f32) {
        self.search.reach = Some(reach);
    }

    /// The hop in which a symbol lies.
    fn hop_of(&self, symbol: u64) -> u64 {
        (symbol as f64 / f64::from(self.baud) / self.hop as f64) as u64
    }

    fn is_asleep(&self) -> bool {
        self.may_sleep && self.quiet_hops > AWAKE_HOPS
    }

    fn look(&mut self, spectrum: &BlockSpectrum) -> SpectralLine {
        let hints = Hints {
            followed: Some(self.oscillator.frequency()),
            given: self.hint,
            needs_hump: false,
            tries_lowest: self.quiet_hops > 0 && self.hops.is_multiple_of(LOWEST_BAND_STRIDE),
        };
        self.search.look(spectrum, hints)
    }

    /// Looks where the spectrum has risen, and now and then everywhere. Coloured noise has lines too, so one that is
    /// found in the second way must still be there in the next block that shares no samples with the first.
    fn search_while_asleep(&mut self, spectrum: &BlockSpectrum) -> SpectralLine {
        let hints = Hints {
            given: self.hint,
            needs_hump: true,
            ..Hints::default()
        };
        let risen = self.search.look(spectrum, hints);
        if risen.strength > SURE {
            return risen;
        }
        let everywhere = Hints {
            needs_hump: false,
            tries_lowest: true,
            ..hints
        };
        match self.hops % FULL_SEARCH_INTERVAL {
            0 => {
                let line = self.search.look(spectrum, everywhere);
                self.unconfirmed_carrier = (line.strength > SURE).then_some(line.frequency);
            }
            // Blocks overlap by half, so this is the first one that shares no samples with that block.
            2 => {
                if let Some(earlier) = self.unconfirmed_carrier.take() {
                    let line = self.search.look(spectrum, everywhere);
                    if line.strength > SURE && self.is_near(earlier, line.frequency) {
                        return line;
                    }
                }
            }
            _ => {}
        }
        risen
    }

    /// A line's frequency is known to within its block's resolution, and may have drifted.
    fn is_near(&self, a: f32, b: f32) -> bool {
        (a - b).abs() < 0.75 / self.hop as f32 + self.baud / 200.0
    }

    /// The carrier of the oldest hop: between those of its two blocks, or else that of the best one around it.
    fn next_carrier(&self) -> Option<f32> {
        let is_near = |a: f32, b: f32| self.is_near(a, b);
        let is_believed = |line: &SpectralLine| {
            line.strength > SURE
                || (line.strength > LIKELY && is_near(line.frequency, self.oscillator.frequency()))
        };
        let [before, after, ahead] = [self.lines[0], self.lines[1], self.lines[2]];
        if before.strength.min(after.strength) > LIKELY
            && is_near(before.frequency, after.frequency)
        {
            return Some(before.frequency.midpoint(after.frequency));
        }
        let own = [before, after].into_iter().filter(is_believed);
        let best = own.max_by(|a, b| a.strength.total_cmp(&b.strength));
        best.or(Some(ahead).filter(is_believed))
            .map(|line| line.frequency)
    }

    /// Mixes the oldest hop down to baseband.
    fn mix_hop(&mut self) {
        let start = self.baseband[0].end() / OVERSAMPLE as u64;
        if let Some(carrier) = self.next_carrier() {
            self.oscillator.tune(carrier);
            self.quiet_hops = 0;
        } else {
            self.quiet_hops = self.quiet_hops.saturating_add(1);
        }
        self.tunings.buffer().push(self.oscillator.frequency());
        if self.is_asleep() {
            for (filter, part) in self.filters.iter_mut().zip(&mut self.baseband) {
                part.grow(filter.skip(self.hop));
            }
            let behind = (self.baseband[0].end() - self.eye.end()) as usize;
            self.eye.grow(behind - behind % CELL);
            self.squares = vec![Complex::default(); PHASE_REACH].into();
        } else {
            let mixed = self.oscillator.mix_down(&self.waiting[..self.hop]);
            for (filter, samples, part) in
                itertools::izip!(&mut self.filters, mixed, &mut self.baseband)
            {
                filter.push(&samples, [part.buffer()]);
            }
            self.extend_eye();
        }
        if self.lines[0].strength.max(self.lines[1].strength) > STRONG {
            if self.strong_carrier.end < start {
                self.strong_carrier.start = start;
            }
            self.strong_carrier.end = self.baseband[0].end() / OVERSAMPLE as u64;
        }
        self.waiting.drain(..self.hop);
    }

    fn extend_eye(&mut self) {
        loop {
            let cell = |start: u64| {
                self.baseband
                    .each_ref()
                    .map(|part| part.get(start..start + CELL as u64))
            };
            let [re, im] =
                cell(self.eye.end() + ((self.squares.len() - PHASE_REACH) * CELL) as u64);
            if re.len() < CELL {
                return;
            }
            self.squares
                .push_back(Complex::new(dot(re, re) - dot(im, im), 2.0 * dot(re, im)));
            if self.squares.len() > 2 * PHASE_REACH {
                let weighted = |(place, square): (usize, &Complex)| {
                    square * (PHASE_REACH + 1 - place.abs_diff(PHASE_REACH)) as f32
                };
                let local_square = self.squares.iter().enumerate().map(weighted).sum();
                self.phase = square_root_near(local_square, self.phase);
                let [re, im] = cell(self.eye.end());
                let turned = re
                    .iter()
                    .zip(im)
                    .map(|(re, im)| re * self.phase.re + im * self.phase.im);
                self.eye.buffer().extend(turned);
                self.squares.pop_front();
            }
        }
    }
}

impl Demodulator for Bpsk {
    fn push(&mut self, input: Input) {
        self.waiting.extend_from_slice(input.audio);
        for spectrum in input.spectra {
            self.hops += 1;
            let line = if self.is_asleep() {
                self.search_while_asleep(spectrum)
            } else {
                self.look(spectrum)
            };
            self.lines.push_back(line);
            if self.lines.len() == 3 {
                self.mix_hop();
                self.lines.pop_front();
            }
        }
    }

    fn forget(&mut self, before: u64) {
        for history in self.baseband.iter_mut().chain([&mut self.eye]) {
            history.forget(before * OVERSAMPLE as u64);
        }
        self.tunings.forget(self.hop_of(before));
    }

    fn eye(&self) -> &History {
        &self.eye
    }

    fn evidence(&mut self, block: Sliced) -> f32 {
        let has_carrier = self.strong_carrier.contains(&block.end);
        OPENING.of(block.opening) + if has_carrier { CARRIER_EVIDENCE } else { 0.0 }
    }

    fn detect(&mut self, span: &Span, sink: &mut dyn SymbolSink) {
        let samples = eye_samples(&span.all);
        let baseband = self
            .baseband
            .each_ref()
            .map(|part| part.get(samples.clone()));
        burst::detect(self.eye.get(samples), baseband, span, sink);
    }

    fn measure(&self, symbols: Range<u64>) -> Measurement {
        let eye = self.eye.get(eye_samples(&symbols));
        let mut values = Clock::recover(eye, 0.0, false).sample(eye, 0.0);
        // Mixing down left half of the amplitude at twice the carrier.
        for value in &mut values {
            *value *= 2.0;
        }
        Measurement::of_levels(&values)
    }

    /// The carrier is the oscillator's frequency, and half of what the squared baseband still turns.
    fn carrier_track(&self, symbols: Range<u64>, step: u64) -> Vec<f32> {
        let square = |first: u64| {
            let samples = eye_samples(&(first..first + step));
            let [re, im] = self
                .baseband
                .each_ref()
                .map(|part| part.get(samples.clone()));
            Complex::new(dot(re, re) - dot(im, im), 2.0 * dot(re, im))
        };
        let tuning = |symbol: u64| self.carrier(symbol).unwrap_or(0.0);
        let frequency = |first: u64| {
            let turn = (square(first + step) * square(first).conj()).arg() / 2.0;
            let middles = first + step / 2..first + step / 2 + step;
            (middles.map(tuning).sum::<f32>() + turn / TAU) / step as f32
        };
        let firsts = symbols.start..symbols.end.saturating_sub(2 * step);
        firsts.step_by(step as usize).map(frequency).collect()
    }

    fn carrier(&self, symbol: u64) -> Option<f32> {
        let cycles_a_sample = self.tunings.since(self.hop_of(symbol)).first()?;
        Some(cycles_a_sample / self.baud)
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;
    use crate::modem::demod::testing::{RATE, held, levels, with_noise};

    #[test]
    fn wakes_in_time_for_a_bursts_first_symbol() {
        let carrier =
            |(n, level): (usize, f32)| level * (TAU * 5000.0 * n as f32 / RATE as f32).cos();
        let mut signal = vec![0.0; 2 * RATE as usize];
        signal.extend(
            held(&levels(1000), 40.0)
                .into_iter()
                .enumerate()
                .map(carrier),
        );
        let audio = &with_noise(&signal, 0.5);
        let mut spectrogram = Spectrogram::new(RATE, 1200);
        let mut bpsk = Bpsk::new(RATE, 1200, None, Some(1200));
        let spectra = &spectrogram.push(audio);
        bpsk.push(Input {
            audio,
            spectra,
            ..Input::default()
        });
        assert!(
            bpsk.eye
                .get(eye_samples(&(1500..2000)))
                .iter()
                .all(|&sample| sample == 0.0)
        );
        let start = bpsk.measure(2400..2500);
        assert!(start.snr > 10.0, "{start:?}");
    }
}
