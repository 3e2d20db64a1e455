//! The close look at an AFSK burst: a slicer, then sequence detection that learns the transmitter as it goes.

use std::ops::Range;

use super::Afsk;
use crate::modem::dsp::{
    Complex, LANES, Lanes, Phasors, TINY, dot, interpolate, magnitude, simd, smooth,
};
use crate::modem::receive::burst::Span;
use crate::modem::receive::cpfsk::{Fit, Model};
use crate::modem::receive::harvest::Harvest;
use crate::modem::receive::reading::Reading;
use crate::modem::receive::{OVERSAMPLE, eye_samples};

/// Each lane's tilt of the spectrum: 1 undoes a radio's de-emphasis, and −1 its pre-emphasis.
const TILTS: Lanes = Lanes([-1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0]);
/// Each lane's first guess at the mistuning of an SSB receiver, in radians a symbol: up to 62 Hz at 300 baud.
const MISTUNINGS: Lanes = Lanes([-1.3, -0.85, -0.4, 0.0, 0.0, 0.4, 0.85, 1.3]);
/// The median envelope of a weak signal, over its RMS value.
const USUAL_ENVELOPE: f32 = 0.85;
/// Timing errors are smoothed over this many symbols each way.
const TIMING_REACH: f32 = 100.0;

struct Pass {
    /// Of the even and the odd lanes.
    memories: [f32; 2],
    muting: f32,
    /// Muting clicks evens out the tones, so only a pass that mutes little expects them to differ.
    twisted: bool,
}

/// One pass to learn the transmitter, one for white noise and one for clicks.
const PASSES: [Pass; 3] = [
    Pass {
        memories: [0.85, 0.6],
        muting: 0.5,
        twisted: false,
    },
    Pass {
        memories: [0.88; 2],
        muting: 0.4,
        twisted: true,
    },
    Pass {
        memories: [0.92; 2],
        muting: 2.0,
        twisted: false,
    },
];

pub fn run(afsk: &mut Afsk, span: &Span, harvest: &mut Harvest) {
    let eye = afsk.eye.get(eye_samples(&span.all));
    let Some(mut clock) = span.clock(eye, 0.0) else {
        return;
    };
    let values = centred(
        clock
            .times
            .iter()
            .map(|&time| interpolate(eye, time))
            .collect(),
        clock.core.clone(),
    );
    if harvest.offer(Reading::sliced(&values, &clock, span.scrambled)) {
        return;
    }

    let baseband = baseband(afsk, span);
    let [low, high] = [0, 1].map(|tone| afsk.tones[tone].frequency);
    let slopes = TILTS * ((high - low) / (high + low) / ((high - low) / 2.0).sin());
    let mut model = Model::new(Lanes::splat(afsk.deviation()), 0.3);
    // Tones this close are sent by SSB, where tilt does not matter and tuning does.
    if high < 1.3 * low {
        model.centre = MISTUNINGS;
    }
    for (number, pass) in PASSES.iter().enumerate() {
        model.memory = Lanes::from_fn(|lane| pass.memories[lane % 2]);
        model.twist = if pass.twisted {
            model.twist
        } else {
            Lanes::ZERO
        };
        let detector = &mut afsk.detector;
        sample(
            &baseband,
            &clock.times,
            afsk.per_symbol,
            slopes,
            &mut detector.samples,
        );
        mute_clicks(&mut detector.samples, pass.muting);
        detector.detect(&model, &clock);
        let lanes = detector.risks(&clock).ranking();
        if lanes[..2]
            .iter()
            .any(|&lane| harvest.offer(detector.reading(lane, &clock, span.scrambled)))
        {
            return;
        }
        if number + 1 == PASSES.len() || !harvest.is_promising() {
            return;
        }
        let fit = Fit::new(detector, &model, lanes[0], &clock);
        clock.adjust(fit.timing_errors(TIMING_REACH));
        let [centre, deviation] =
            [fit.model.centre, fit.model.deviation].map(|each| Lanes::splat(each.0[lanes[0]]));
        model = Model {
            centre,
            deviation,
            ..fit.model
        };
    }
}

/// Moves the threshold to midway between the two tones' strengths.
fn centred(mut values: Vec<f32>, core: Range<usize>) -> Vec<f32> {
    let (mut sums, mut counts) = ([0.0; 2], [TINY; 2]);
    for &value in &values[core] {
        sums[usize::from(value > 0.0)] += value;
        counts[usize::from(value > 0.0)] += 1.0;
    }
    let middle = (sums[0] / counts[0]).midpoint(sums[1] / counts[1]);
    values.iter_mut().for_each(|value| *value -= middle);
    values
}

/// The span centred on 0 Hz and brought to a steady power of 1, so that fades and loud noise weigh evenly.
fn baseband(afsk: &Afsk, span: &Span) -> [Vec<f32>; 2] {
    let [re, im] = afsk
        .analytic
        .each_ref()
        .map(|tape| tape.get(afsk.samples(&span.all)));
    let cell = 8 * afsk.per_symbol;
    let mut powers: Vec<Complex> = re
        .chunks(cell)
        .zip(im.chunks(cell))
        .map(|(re, im)| Complex::new(dot(re, re) + dot(im, im), re.len() as f32))
        .collect();
    smooth(&mut powers, 4.0);
    let turn = Complex::cis(-afsk.tones[0].frequency.midpoint(afsk.tones[1].frequency));
    let turns: Vec<Complex> = (0..=cell as i32).map(|n| turn.powi(n)).collect();
    let mut carrier = Complex::new(1.0, 0.0);
    let mut baseband = (Vec::with_capacity(re.len()), Vec::with_capacity(re.len()));
    for ((re, im), power) in re.chunks(cell).zip(im.chunks(cell)).zip(powers) {
        let gain = carrier * (power.im / (power.re + TINY)).sqrt();
        let centred = re
            .iter()
            .zip(im)
            .zip(&turns)
            .map(|((&re, &im), turn)| Complex::new(re, im) * turn * gain);
        baseband.extend(centred.map(|sample| (sample.re, sample.im)));
        carrier *= turns[cell] / magnitude(turns[cell] * carrier);
    }
    baseband.into()
}

simd! {
    /// Interpolates each step's samples, and adds to each its derivative times the lane's slope.
    fn sample(baseband: &[Vec<f32>; 2], times: &[f32], per_symbol: usize, slopes: Lanes, samples: &mut Vec<Phasors>) {
        samples.resize(times.len() * per_symbol, Phasors::ZERO);
        for (time, step) in times.iter().zip(samples.chunks_exact_mut(per_symbol)) {
            // The eye signal's sample n covers the symbol that begins at n, so its middle is half a symbol on.
            let first = time * (per_symbol / OVERSAMPLE) as f32 - (per_symbol / 2) as f32;
            let whole = first as usize;
            let (fraction, rest) = (first - whole as f32, 1.0 - first + whole as f32);
            // Cubic Lagrange interpolation.
            let bend = fraction * rest / 6.0;
            let weights = [-bend * (1.0 + rest), rest + 3.0 * bend * rest, fraction + 3.0 * bend * fraction, -bend * (1.0 + fraction)];
            for (group, four) in step.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                let from = whole.wrapping_sub(2).saturating_add(4 * group);
                let (re, im) = (weigh(&baseband[0], from, weights), weigh(&baseband[1], from, weights));
                for (n, sample) in four.iter_mut().enumerate() {
                    sample.re = slopes * ((im[n + 2] - im[n]) / 2.0) + re[n + 1];
                    sample.im = slopes * ((re[n] - re[n + 2]) / 2.0) + im[n + 1];
                }
            }
        }
    }
}

/// Eight weighted sums of four samples each, from `from` on; zeros if the signal does not reach that far.
#[inline(always)]
fn weigh(signal: &[f32], from: usize, weights: [f32; 4]) -> [f32; LANES] {
    let mut sum = Lanes::ZERO;
    if let Some(near) = signal
        .get(from..)
        .and_then(<[f32]>::first_chunk::<{ LANES + 3 }>)
    {
        for (tap, weight) in weights.into_iter().enumerate() {
            sum += Lanes::from_fn(|lane| near[tap + lane]) * weight;
        }
    }
    sum.0
}

simd! {
    /// Turns down the samples around which the envelope is far from steady. Below the FM threshold most errors come
    /// from clicks, which are several times as strong as the tones and a few samples long.
    fn mute_clicks(samples: &mut [Phasors], strength: f32) {
        let mut power = Lanes::splat(TINY);
        for sample in samples.iter() {
            power += sample.power();
        }
        let gain = (Lanes::splat(samples.len() as f32) / power).sqrt();
        let (mut before, mut now, mut held) = (Lanes::ZERO, Lanes::ZERO, None);
        for sample in samples {
            let excess = sample.power().sqrt() * gain - USUAL_ENVELOPE;
            let after = excess * excess;
            if let Some(previous) = held.replace(sample) {
                *previous = *previous * (gain / ((now + (before + after) * 0.5) * strength + 1.0));
            }
            (before, now) = (now, after);
        }
    }
}
