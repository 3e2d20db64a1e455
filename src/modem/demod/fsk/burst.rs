//! The burst pass of FSK: a slicer, MLSE on the rebuilt carrier, and an equaliser.
//!
//! The integral of discriminator audio is the carrier's phase, `z = e^(j · scale · ∫audio)`, in which a
//! click is a whole turn and so does no harm. That needs the audio's scale, which no receiver reports,
//! so each lane tries another. From I/Q the scale and the magnitude are known, and z is the carrier itself.

use std::f32::consts::PI;

use super::baseline::Baseline;
use super::{Fsk, LastFit, de_emphasis, runs};
use crate::modem::demod::equaliser::equalise;
use crate::modem::demod::mlse::{Detector, Fit, Model};
use crate::modem::demod::timing::Clock;
use crate::modem::demod::{OVERSAMPLE, SoftSymbols, Span, SymbolSink, eye_samples};
use crate::modem::dsp::{LANES, Lanes, Phasors, TINY, interpolate, interpolate_run, mean, simd};

/// The modulation indices tried first. G3RUH's ±3 kHz at 9600 baud is 0.625, and GMSK is 0.5.
const INDICES: Lanes = Lanes([0.42, 0.465, 0.515, 0.575, 0.64, 0.71, 0.785, 0.87]);
const FIRST_MEMORY: f32 = 0.65;
/// The second pass: scales around the best of the first, each with two memories.
const NEARBY: Lanes = Lanes([0.92, 0.92, 0.97, 0.97, 1.03, 1.03, 1.08, 1.08]);
const MEMORIES: Lanes = Lanes([0.72, 0.84, 0.72, 0.84, 0.72, 0.84, 0.72, 0.84]);
/// Where the scale is known, lanes differ in how far filters and clicks have made the swing look smaller than it is.
const SHORTFALLS: Lanes = Lanes([0.9, 0.95, 1.0, 1.05, 1.1, 1.15, 1.22, 1.3]);
/// A Gaussian filter of BT 0.5 spreads a change of level over about this much of a symbol.
const TRANSITION: f32 = 0.95;
/// Timing and frequency errors are smoothed over this many symbols each way.
const REACH: f32 = 100.0;
/// In ranking the lanes: the power of the risk in each pass, and a risk too small to tell lanes apart.
/// They were chosen for how often the best lane came first on the simulated channels.
const CAUTIONS: [f32; 2] = [0.5, 1.0];
const LEAST_RISK: f32 = 0.004;
/// The likeliest length of a long run is tried, and one symbol more and less.
const STEADY_CLOCKS: usize = 3;

/// Gives the sink better and better attempts at the span, until it wants no more.
pub fn detect(fsk: &mut Fsk, span: &Span, sink: &mut dyn SymbolSink) {
    let mut detector = std::mem::take(&mut fsk.detector);
    let mut last_fit = LastFit::default();
    detect_with(fsk, &mut detector, &mut last_fit, span, sink);
    fsk.last_fit = last_fit;
    fsk.detector = detector;
}

/// Tries the audio with each of the faults undone that it may have, and as it is.
fn detect_with(
    fsk: &Fsk,
    detector: &mut Detector<4>,
    last_fit: &mut LastFit,
    span: &Span,
    sink: &mut dyn SymbolSink,
) {
    let raw = fsk.wide.get(eye_samples(&span.all));
    let core = span.core_samples(OVERSAMPLE);
    if raw.len() < core.end {
        return;
    }
    let mut burst = Burst {
        span,
        detector,
        last_fit,
        sink,
        envelope: fsk.envelope.get(eye_samples(&span.all)),
        radians: fsk.radians,
    };
    if !burst.envelope.is_empty() {
        burst.detect(raw, &fsk.filtered(raw));
        return;
    }
    let without_hum = fsk.hum.removed(raw, core.clone());
    let audio = without_hum.as_deref().unwrap_or(raw);
    let eye = fsk.filtered(audio);
    for (number, tau) in de_emphasis::candidates(&eye[core], fsk.baud)
        .into_iter()
        .enumerate()
    {
        let is_done = if tau == 0.0 {
            burst.detect(audio, &eye)
        } else if number == 0 || burst.sink.is_promising() {
            burst.detect(
                &de_emphasis::undone(audio, tau),
                &de_emphasis::undone(&eye, tau),
            )
        } else {
            false
        };
        if is_done {
            return;
        }
    }
    if without_hum.is_some() && burst.sink.is_promising() {
        burst.detect(raw, &fsk.filtered(raw));
    }
}

struct Burst<'a> {
    span: &'a Span,
    detector: &'a mut Detector<4>,
    last_fit: &'a mut LastFit,
    sink: &'a mut dyn SymbolSink,
    /// Empty unless from I/Q; see `Fsk`.
    envelope: &'a [f32],
    radians: f32,
}

impl Burst<'_> {
    /// Returns whether the sink has all that it wants.
    fn detect(&mut self, audio: &[f32], eye: &[f32]) -> bool {
        let span = self.span;
        if self.sink.expects_runs()
            && let Some(centred) = runs::centred_if_lopsided(eye, span)
            && self.detect_lopsided(audio, eye, &centred)
        {
            return true;
        }
        let middle = mean(&eye[span.core_samples(OVERSAMPLE)]);
        let Some(clock) = span.clock(eye, middle) else {
            return false;
        };
        let Some(baseline) = self.slice(eye, &clock, None) else {
            return true;
        };
        if let Some(second) = span.second_clock(eye, &clock)
            && self.slice(eye, &second, None).is_none()
        {
            return true;
        }
        self.search(audio, eye, clock, &baseline)
    }

    /// Tries the likeliest steady clocks, and searches with the first.
    fn detect_lopsided(&mut self, audio: &[f32], eye: &[f32], centred: &[f32]) -> bool {
        let span = self.span;
        let clocks = Clock::steady(centred, STEADY_CLOCKS).into_iter();
        for (number, clock) in clocks.filter_map(|clock| span.with_core(clock)).enumerate() {
            let Some(baseline) = self.slice(eye, &clock, Some(centred)) else {
                return true;
            };
            if number == 0 && self.search(audio, eye, clock, &baseline) {
                return true;
            }
        }
        false
    }

    /// Makes the attempts that cost more than a slicer. Returns whether the sink has all that it wants.
    fn search(
        &mut self,
        audio: &[f32],
        eye: &[f32],
        mut clock: Clock,
        baseline: &Baseline,
    ) -> bool {
        let span = self.span;
        self.remember(baseline);
        let middle = mean(&eye[span.core_samples(OVERSAMPLE)]);
        let mut phase = Phase::new(audio, middle, baseline);
        let known_deviation = (!self.envelope.is_empty()).then_some(phase.swing * self.radians);
        let deviations = known_deviation.map_or(INDICES * PI, |deviation| SHORTFALLS * deviation);
        let model = Model {
            memory: Lanes::splat(FIRST_MEMORY),
            ..Model::new(deviations, TRANSITION)
        };
        let lanes = self.estimate_sequence(&phase, deviations, &model, &clock, CAUTIONS[0]);
        // The ranking is rough, and reading a lane costs little beside detecting it.
        if self.offer(&lanes[..3], &clock)
            || self.sink.take(SoftSymbols::sliced(
                &equalised(eye, &clock, baseline),
                &clock,
                span,
            ))
        {
            return true;
        }
        if !self.sink.is_promising() {
            return false;
        }

        let best = lanes[0];
        let fit = Fit::new(self.detector, &model, best, &clock);
        let deviation = known_deviation.unwrap_or(deviations.0[best]);
        for (offset, error) in phase.offsets.iter_mut().zip(fit.frequency_errors(REACH)) {
            *offset += error / deviation * baseline.amplitude;
        }
        clock.adjust(fit.timing_errors(REACH));
        let model = Model {
            memory: MEMORIES,
            ..Model::new(NEARBY * fit.model.deviation.0[best], TRANSITION)
        };
        let lanes = self.estimate_sequence(
            &phase,
            NEARBY * deviations.0[best],
            &model,
            &clock,
            CAUTIONS[1],
        );
        self.offer(&lanes[..2], &clock)
    }

    /// Decides each symbol alone. Returns the baseline for further attempts, unless the sink wants no more.
    /// `centred` is the eye less its threshold, if that is not its mean.
    fn slice(&mut self, eye: &[f32], clock: &Clock, centred: Option<&[f32]>) -> Option<Baseline> {
        let guess = centred.map(|centred| clock.sample(centred, 0.0));
        let baseline = Baseline::fit_from(guess, &clock.sample(eye, 0.0), clock.core.clone());
        self.remember(&baseline);
        let is_done = self
            .sink
            .take(SoftSymbols::sliced(&baseline.values, clock, self.span));
        (!is_done).then_some(baseline)
    }

    fn remember(&mut self, baseline: &Baseline) {
        *self.last_fit = LastFit {
            start: self.span.all.start,
            offsets: baseline.offsets.clone(),
            amplitude: baseline.amplitude,
        };
    }

    fn offer(&mut self, lanes: &[usize], clock: &Clock) -> bool {
        lanes.iter().any(|&lane| {
            self.sink
                .take(self.detector.symbols(lane, clock, self.span))
        })
    }

    /// Detects with the swing taken to be `deviations` radians a symbol, and ranks the lanes.
    ///
    /// Too small a scale reads clicks as bits, and is sure of them; too large a one fits anything. So a
    /// lane is judged by its phase error in the audio's units, times its risk to the power of `caution`.
    fn estimate_sequence(
        &mut self,
        phase: &Phase,
        deviations: Lanes,
        model: &Model,
        clock: &Clock,
        caution: f32,
    ) -> [usize; LANES] {
        let detector = &mut *self.detector;
        if !self.envelope.is_empty() {
            remodulate(
                phase,
                &clock.times,
                Lanes::splat(self.radians),
                &mut detector.samples,
            );
            apply_envelope(self.envelope, &clock.times, &mut detector.samples);
            detector.detect(model, clock);
            return detector.risks(clock).ranking();
        }
        remodulate(
            phase,
            &clock.times,
            deviations / (phase.swing + TINY),
            &mut detector.samples,
        );
        let mismatches = -detector.detect(model, clock).map(f32::ln) / (deviations * deviations);
        let risks = (detector.risks(clock) + LEAST_RISK).map(|risk| risk.powf(caution));
        (mismatches * risks).ranking()
    }
}

/// The carrier's phase, in the audio's unknown units.
struct Phase {
    integral: Vec<f32>,
    /// The baseline at each symbol, which the integral still holds.
    offsets: Vec<f32>,
    /// How far a long run of one level moves it in a symbol.
    swing: f32,
}

impl Phase {
    fn new(audio: &[f32], middle: f32, baseline: &Baseline) -> Self {
        let mut sum = 0.0;
        let integrate = |sample: &f32| {
            sum += sample - middle;
            sum
        };
        Self {
            integral: audio.iter().map(integrate).collect(),
            offsets: baseline
                .offsets
                .iter()
                .map(|offset| offset - middle)
                .collect(),
            swing: baseline.amplitude * OVERSAMPLE as f32,
        }
    }
}

simd!(
    /// Rebuilds the carrier from its phase, under each lane's guess at the scale of the audio.
    fn remodulate(phase: &Phase, times: &[f32], scales: Lanes, samples: &mut Vec<Phasors>) {
        let mut angles = Vec::with_capacity(times.len());
        let mut drift = 0.0;
        let mut before = times[0] - OVERSAMPLE as f32;
        for (&time, offset) in times.iter().zip(&phase.offsets) {
            drift += offset * (time - before);
            before = time;
            // The running sum up to a sample is the integral up to half a sample after it.
            let integrals =
                interpolate_run::<OVERSAMPLE>(&phase.integral, time - OVERSAMPLE as f32);
            let angle = |sample: usize| {
                integrals[sample] - (drift - offset * ((OVERSAMPLE - sample) as f32 - 0.5))
            };
            angles.push(std::array::from_fn::<f32, OVERSAMPLE, _>(angle));
        }
        samples.resize(angles.len() * OVERSAMPLE, Phasors::ZERO);
        for (sample, &angle) in samples.iter_mut().zip(angles.as_flattened()) {
            *sample = Phasors::from_angle(scales * angle);
        }
    }
);

fn apply_envelope(envelope: &[f32], times: &[f32], samples: &mut [Phasors]) {
    let scale = 1.0 / (mean(envelope) + TINY);
    for (time, step) in times.iter().zip(samples.chunks_exact_mut(OVERSAMPLE)) {
        for (back, sample) in step.iter_mut().rev().enumerate() {
            *sample =
                *sample * Lanes::splat(scale * interpolate(envelope, time - back as f32 - 1.0));
        }
    }
}

/// For audio that has been filtered too much for its carrier to be rebuilt.
fn equalised(eye: &[f32], clock: &Clock, baseline: &Baseline) -> Vec<f32> {
    let mut edges = clock.sample(eye, OVERSAMPLE as f32 / 2.0);
    for (edge, offset) in edges.iter_mut().zip(&baseline.offsets) {
        *edge -= offset;
    }
    equalise(&[&baseline.values, &edges], clock)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::{RATE, audio, errors, held, levels};

    #[test]
    fn clicks_that_fool_the_slicer_are_whole_turns_to_mlse() {
        let sent = levels(2000);
        let turn = 0.625 * PI / 5.0;
        let mut signal: Vec<f32> = held(&sent, 5.0)
            .windows(5)
            .map(|five| turn * mean(five))
            .collect();
        for click in signal.chunks_exact_mut(401) {
            let against = -click[200].signum() * PI;
            click[200] += against;
            click[201] += against;
        }
        let counts = errors(&mut Fsk::new(RATE, 9600), audio(&signal), &sent);
        assert!(counts[0] > 10 && counts.contains(&0), "{counts:?}");
    }
}
