//! The close look at an FSK burst.
//!
//! The integral of discriminator audio is the carrier's phase, in which a click is a whole turn and so does no harm.
//! That needs the audio's scale, which no receiver reports, so each lane tries another. Audio that has been filtered
//! too much for this gets an equaliser. From I/Q the scale and the magnitude are known, and this is the carrier itself.

use std::f32::consts::PI;

use super::Fsk;
use super::baseline::Baseline;
use crate::modem::dsp::{Lanes, Phasors, TINY, interpolate, mean, simd};
use crate::modem::receive::burst::Span;
use crate::modem::receive::clock::Clock;
use crate::modem::receive::cpfsk::{Detector, Fit, Model};
use crate::modem::receive::equaliser::equalise;
use crate::modem::receive::harvest::Harvest;
use crate::modem::receive::reading::Reading;
use crate::modem::receive::{OVERSAMPLE, eye_samples};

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

pub fn run(fsk: &mut Fsk, span: &Span, harvest: &mut Harvest) {
    let eye = fsk.eye.get(eye_samples(&span.all));
    let middle = mean(fsk.eye.get(eye_samples(&span.core)));
    let Some(mut clock) = span.clock(eye, middle) else {
        return;
    };
    let baseline = Baseline::fit(
        clock
            .times
            .iter()
            .map(|&time| interpolate(eye, time))
            .collect(),
        clock.core.clone(),
    );
    if harvest.offer(Reading::sliced(&baseline.values, &clock, span.scrambled)) {
        return;
    }

    let detector = &mut fsk.detector;
    let mut carrier = Carrier::new(fsk.wide.get(eye_samples(&span.all)), middle, &baseline);
    let envelope = fsk.envelope.1.get(eye_samples(&span.all));
    let known = (!envelope.is_empty()).then(|| carrier.know(envelope, fsk.radians));
    let deviations = known.map_or(INDICES * PI, |deviation| SHORTFALLS * deviation);
    let model = Model {
        memory: Lanes::splat(FIRST_MEMORY),
        ..Model::new(deviations, TRANSITION)
    };
    // The ranking is rough, and reading a lane costs little beside detecting it.
    let [best, second, third, ..] = carrier.detect(detector, deviations, &model, &clock, 0.5);
    if [best, second, third]
        .into_iter()
        .any(|lane| harvest.offer(detector.reading(lane, &clock, span.scrambled)))
        || harvest.offer(Reading::sliced(
            &equalised(eye, &clock, &baseline),
            &clock,
            span.scrambled,
        ))
        || !harvest.is_promising()
    {
        return;
    }

    let fit = Fit::new(detector, &model, best, &clock);
    carrier.retune(
        fit.frequency_errors(REACH)
            .map(|error| error / known.unwrap_or(deviations.0[best])),
    );
    clock.adjust(fit.timing_errors(REACH));
    let model = Model {
        memory: MEMORIES,
        ..Model::new(NEARBY * fit.model.deviation.0[best], TRANSITION)
    };
    let [best, second, ..] =
        carrier.detect(detector, NEARBY * deviations.0[best], &model, &clock, 1.0);
    if !harvest.offer(detector.reading(best, &clock, span.scrambled)) {
        harvest.offer(detector.reading(second, &clock, span.scrambled));
    }
}

/// The carrier's phase, in the audio's unknown units.
struct Carrier {
    integral: Vec<f32>,
    /// The baseline at each symbol, which the integral still holds.
    offsets: Vec<f32>,
    amplitude: f32,
    /// From I/Q: its magnitude, and the radians in one unit of `integral`.
    known: Option<(Vec<f32>, f32)>,
}

impl Carrier {
    fn new(audio: &[f32], middle: f32, baseline: &Baseline) -> Self {
        let mut sum = 0.0;
        let integrate = |sample: &f32| {
            sum += sample - middle;
            sum
        };
        let offsets = baseline
            .offsets
            .iter()
            .map(|offset| offset - middle)
            .collect();
        Self {
            integral: audio.iter().map(integrate).collect(),
            offsets,
            amplitude: baseline.amplitude,
            known: None,
        }
    }

    /// Makes this the real carrier, and returns its swing in radians a symbol.
    fn know(&mut self, envelope: &[f32], radians: f32) -> f32 {
        let scale = 1.0 / (mean(envelope) + TINY);
        self.known = Some((envelope.iter().map(|size| size * scale).collect(), radians));
        self.amplitude * OVERSAMPLE as f32 * radians
    }

    /// Moves each symbol's baseline by a share of the swing.
    fn retune(&mut self, shares: impl Iterator<Item = f32>) {
        self.offsets
            .iter_mut()
            .zip(shares)
            .for_each(|(offset, share)| *offset += share * self.amplitude);
    }

    /// Detects with the swing taken to be `deviations` radians a symbol, and ranks the lanes.
    ///
    /// Too small a scale reads clicks as bits, and is sure of them; too large a one fits anything. So a lane is
    /// judged by its phase error in the audio's units, times its risk to the power of `caution`.
    fn detect(
        &self,
        detector: &mut Detector<4>,
        deviations: Lanes,
        model: &Model,
        clock: &Clock,
        caution: f32,
    ) -> [usize; 8] {
        if let Some((envelope, radians)) = &self.known {
            remodulate(
                &self.integral,
                &clock.times,
                &self.offsets,
                Lanes::splat(*radians),
                &mut detector.samples,
            );
            let times = clock.times.iter().flat_map(|time| {
                (0..OVERSAMPLE)
                    .rev()
                    .map(move |back| time - back as f32 - 0.5)
            });
            detector
                .samples
                .iter_mut()
                .zip(times)
                .for_each(|(sample, time)| {
                    *sample = *sample * Lanes::splat(interpolate(envelope, time))
                });
            detector.detect(model, clock);
            return detector.risks(clock).ranking();
        }
        let scales = deviations / (self.amplitude * OVERSAMPLE as f32 + TINY);
        remodulate(
            &self.integral,
            &clock.times,
            &self.offsets,
            scales,
            &mut detector.samples,
        );
        let misfits = -detector.detect(model, clock).map(f32::ln) / (deviations * deviations);
        (misfits * (detector.risks(clock) + 0.004).map(|risk| risk.powf(caution))).ranking()
    }
}

simd! {
    /// Rebuilds the carrier from its frequency, under each lane's guess at the scale of the audio.
    fn remodulate(integral: &[f32], times: &[f32], offsets: &[f32], scales: Lanes, samples: &mut Vec<Phasors>) {
        samples.clear();
        let mut drift = 0.0;
        let mut before = times[0] - OVERSAMPLE as f32;
        for (&time, offset) in times.iter().zip(offsets) {
            drift += offset * (time - before);
            before = time;
            for sample in 0..OVERSAMPLE {
                let back = (OVERSAMPLE - sample) as f32 - 0.5;
                // The running sum up to a sample is the integral up to half a sample after it.
                let phase = interpolate(integral, time - back - 0.5) - (drift - offset * back);
                samples.push(Phasors::from_angle(scales * phase));
            }
        }
    }
}

fn equalised(eye: &[f32], clock: &Clock, baseline: &Baseline) -> Vec<f32> {
    let edge =
        |(time, offset): (&f32, &f32)| interpolate(eye, time + OVERSAMPLE as f32 / 2.0) - offset;
    equalise(
        &[
            &baseline.values,
            &clock
                .times
                .iter()
                .zip(&baseline.offsets)
                .map(edge)
                .collect::<Vec<f32>>(),
        ],
        clock,
    )
}
