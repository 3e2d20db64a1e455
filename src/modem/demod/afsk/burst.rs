//! The burst pass of AFSK: a slicer, then MLSE that learns the transmitter as it goes.

use std::f32::consts::PI;

use super::Afsk;
use super::tones::{TonePair, threshold};
use crate::modem::demod::mlse::{Fit, Model};
use crate::modem::demod::timing::Clock;
use crate::modem::demod::{OVERSAMPLE, SoftSymbols, Span, SymbolSink, eye_samples};
use crate::modem::dsp::{Complex, LANES, Lanes, Phasors, TINY, dot, magnitude, simd, smooth};

/// Each lane's tilt of the spectrum: 1 undoes a radio's de-emphasis, and −1 its pre-emphasis.
const TILTS: Lanes = Lanes([-1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0]);
/// Each lane's first guess at an SSB receiver's mistuning, in radians a symbol.
const MISTUNINGS: Lanes = Lanes([-1.3, -0.85, -0.4, 0.0, 0.0, 0.4, 0.85, 1.3]);
/// Tones that are estimated to be further off than this, in radians a symbol, get filters of their own.
/// Near the threshold the estimate of a tone that is right scatters by about a third of it.
const RETUNE: f32 = 0.25;
/// An estimate through the wrong filters falls short, so it may be made again through the new ones.
const MAX_RETUNES: usize = 2;
/// A tone changes within this share of a symbol, once the band-pass filter has rounded it.
const TRANSITION: f32 = 0.3;
/// The median envelope of a weak signal, over its RMS value.
const USUAL_ENVELOPE: f32 = 0.85;
/// Timing errors are smoothed over this many symbols each way.
const TIMING_REACH: f32 = 100.0;
/// The power is measured in cells of this many symbols, and smoothed over this many cells each way.
const POWER_CELL: usize = 8;
const POWER_REACH: f32 = 4.0;

struct Pass {
    /// Of the even and the odd lanes.
    memories: [f32; 2],
    muting: f32,
    /// Muting clicks evens out the tones, so only a pass that mutes little expects them to differ.
    is_twisted: bool,
}

/// One pass to learn the transmitter, one for white noise and one for clicks. Their figures were
/// chosen for the lowest thresholds on the simulated channels.
const PASSES: [Pass; 3] = [
    Pass {
        memories: [0.85, 0.6],
        muting: 0.5,
        is_twisted: false,
    },
    Pass {
        memories: [0.88; 2],
        muting: 0.4,
        is_twisted: true,
    },
    Pass {
        memories: [0.92; 2],
        muting: 2.0,
        is_twisted: false,
    },
];

/// Gives the sink better and better attempts at the span, until it wants no more.
pub fn detect(afsk: &mut Afsk, span: &Span, sink: &mut dyn SymbolSink) {
    let nominal_eye = afsk.tones.eye.get(eye_samples(&span.all));
    let Some(mut clock) = span.clock(nominal_eye, 0.0) else {
        return;
    };
    if sink.take(sliced(nominal_eye, &clock, span)) {
        return;
    }
    // A tone at half the baud rate leaves a ripple at the baud rate. If the data repeats, the clock may lock to that.
    if (afsk.tones.frequencies[0] * afsk.per_symbol as f32 - PI).abs() < RETUNE
        && let Some(second) = span.clock(&without_ripple(nominal_eye, span), 0.0)
        && sink.take(sliced(nominal_eye, &second, span))
    {
        return;
    }

    let is_off = |estimated: [f32; 2], assumed: [f32; 2]| {
        (0..2).any(|tone| (estimated[tone] - assumed[tone]).abs() * afsk.per_symbol as f32 > RETUNE)
    };
    let mut tones = afsk.tones.frequencies;
    let mut estimated = afsk.tones.estimate(&span.core);
    for _ in 0..MAX_RETUNES {
        if !is_off(estimated, tones) {
            break;
        }
        let mut retuned = TonePair::new(estimated, afsk.per_symbol);
        let samples = afsk.samples(&(span.all.start..span.all.end + 1));
        retuned.extend(
            afsk.analytic
                .each_ref()
                .map(|part| part.get(samples.clone())),
        );
        let eye = retuned.eye.since(0);
        let Some(better) = span.clock(eye, threshold(eye)) else {
            break;
        };
        if sink.take(sliced(eye, &better, span)) {
            return;
        }
        clock = better;
        tones = estimated;
        let core = span.core_samples(1);
        estimated = retuned.estimate(&(core.start as u64..core.end as u64));
    }
    if tones != afsk.tones.frequencies {
        tones = estimated;
    }
    estimate_sequence(afsk, tones, clock, span, sink);
}

/// The eye signal, clipped to half its usual swing.
fn without_ripple(eye: &[f32], span: &Span) -> Vec<f32> {
    let core = eye.get(span.core_samples(OVERSAMPLE)).unwrap_or(eye);
    let most = (dot(core, core) / core.len() as f32).sqrt() / 2.0;
    eye.iter()
        .map(|sample| sample.min(most).max(-most))
        .collect()
}

fn sliced(eye: &[f32], clock: &Clock, span: &Span) -> SoftSymbols {
    let mut values = clock.sample(eye, 0.0);
    let middle = threshold(&values[clock.core.clone()]);
    for value in &mut values {
        *value -= middle;
    }
    SoftSymbols::sliced(&values, clock, span)
}

/// `tones` are the low and the high one, in radians a sample.
fn estimate_sequence(
    afsk: &mut Afsk,
    tones: [f32; 2],
    mut clock: Clock,
    span: &Span,
    sink: &mut dyn SymbolSink,
) {
    let baseband = baseband(afsk, span, tones[0].midpoint(tones[1]));
    let deviation = (tones[1] - tones[0]) / 2.0 * afsk.per_symbol as f32 * clock.period();
    let mut model = Model::new(Lanes::splat(deviation), TRANSITION);
    let [low, high] = afsk.tones.frequencies;
    if Afsk::is_by_ssb(low, high) {
        model.centre = MISTUNINGS;
    }
    // A tilt of 1 makes the gain proportional to the frequency.
    let slopes = TILTS * ((high - low) / (high + low) / ((high - low) / 2.0).sin());
    let detector = &mut afsk.detector;
    for (number, pass) in PASSES.iter().enumerate() {
        model.memory = Lanes::from_fn(|lane| pass.memories[lane % 2]);
        if !pass.is_twisted {
            model.twist = Lanes::ZERO;
        }
        let steps = sample_steps(&baseband, &clock.times, afsk.per_symbol);
        tilt_and_mute(&steps, slopes, pass.muting, &mut detector.samples);
        detector.detect(&model, &clock);
        let [best, second, ..] = detector.risks(&clock).ranking();
        if sink.take(detector.symbols(best, &clock, span))
            || sink.take(detector.symbols(second, &clock, span))
        {
            return;
        }
        if number + 1 == PASSES.len() || !sink.is_promising() {
            return;
        }
        let fit = Fit::new(detector, &model, best, &clock);
        clock.adjust(fit.timing_errors(TIMING_REACH));
        model = Model {
            centre: Lanes::splat(fit.model.centre.0[best]),
            deviation: Lanes::splat(fit.model.deviation.0[best]),
            ..fit.model
        };
    }
}

/// The span with `centre` moved to 0 Hz and brought to a steady power of 1, so that fades and loud noise weigh evenly.
fn baseband(afsk: &Afsk, span: &Span, centre: f32) -> [Vec<f32>; 2] {
    let [re, im] = afsk
        .analytic
        .each_ref()
        .map(|part| part.get(afsk.samples(&span.all)));
    let cell = POWER_CELL * afsk.per_symbol;
    let cells = re.chunks(cell).zip(im.chunks(cell));
    let mut energies: Vec<f32> = cells.map(|(re, im)| dot(re, re) + dot(im, im)).collect();
    let mut counts: Vec<f32> = re.chunks(cell).map(|part| part.len() as f32).collect();
    smooth(&mut energies, POWER_REACH);
    smooth(&mut counts, POWER_REACH);
    let turn = Complex::cis(-centre);
    let turns: Vec<Complex> = (0..=cell as i32).map(|n| turn.powi(n)).collect();
    let mut carrier = Complex::new(1.0, 0.0);
    let mut baseband = [re.to_vec(), im.to_vec()];
    let [re, im] = baseband.each_mut().map(|part| part.chunks_mut(cell));
    for (re, im, energy, count) in itertools::izip!(re, im, energies, counts) {
        let gain = carrier * (count / (energy + TINY)).sqrt();
        for (re, im, turn) in itertools::izip!(re, im, &turns) {
            Complex { re: *re, im: *im } = Complex::new(*re, *im) * turn * gain;
        }
        carrier *= turns[cell] / magnitude(turns[cell] * carrier);
    }
    baseband
}

/// The baseband at the samples of each step, and how it changes from one sample to the next.
#[derive(Default)]
struct Steps {
    re: Vec<f32>,
    im: Vec<f32>,
    /// The derivative times −j, so that adding it tilts the spectrum.
    tilt_re: Vec<f32>,
    tilt_im: Vec<f32>,
}

simd!(
    /// Interpolates each step's samples.
    fn sample_steps(baseband: &[Vec<f32>; 2], times: &[f32], per_symbol: usize) -> Steps {
        let mut steps = Steps::default();
        for part in [
            &mut steps.re,
            &mut steps.im,
            &mut steps.tilt_re,
            &mut steps.tilt_im,
        ] {
            part.reserve(times.len() * per_symbol);
        }
        for time in times {
            // The eye signal's sample n covers the symbol that begins at n, so its middle is half a symbol on.
            let first = time * (per_symbol / OVERSAMPLE) as f32 - (per_symbol / 2) as f32;
            let whole = (first as i32).max(0);
            let weights = lagrange_weights(first - whole as f32);
            for group in 0..per_symbol / 4 {
                let from = (whole as usize).wrapping_sub(2).saturating_add(4 * group);
                let re = weigh(&baseband[0], from, weights);
                let im = weigh(&baseband[1], from, weights);
                steps.re.extend_from_slice(&re[1..5]);
                steps.im.extend_from_slice(&im[1..5]);
                steps
                    .tilt_re
                    .extend([0, 1, 2, 3].map(|n| (im[n + 2] - im[n]) / 2.0));
                steps
                    .tilt_im
                    .extend([0, 1, 2, 3].map(|n| (re[n] - re[n + 2]) / 2.0));
            }
        }
        steps
    }
);

/// Cubic Lagrange interpolation, `fraction` of the way from the second of four samples to the third.
#[inline(always)]
fn lagrange_weights(fraction: f32) -> [f32; 4] {
    let rest = 1.0 - fraction;
    let bend = fraction * rest / 6.0;
    [
        -bend * (1.0 + rest),
        rest + 3.0 * bend * rest,
        fraction + 3.0 * bend * fraction,
        -bend * (1.0 + fraction),
    ]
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

simd!(
    /// Tilts the samples by each lane's slope, and turns down those around which the envelope is far from steady.
    /// Below the FM threshold most errors come from clicks, which are several times as strong as the tones and a few
    /// samples long.
    fn tilt_and_mute(steps: &Steps, slopes: Lanes, strength: f32, samples: &mut Vec<Phasors>) {
        let Steps {
            re,
            im,
            tilt_re,
            tilt_im,
        } = steps;
        let cross = 2.0 * (dot(re, tilt_re) + dot(im, tilt_im));
        let power = (slopes * (dot(tilt_re, tilt_re) + dot(tilt_im, tilt_im)) + cross) * slopes
            + (dot(re, re) + dot(im, im) + TINY);
        let gain = (Lanes::splat(re.len() as f32) / power).sqrt();
        samples.resize(re.len(), Phasors::ZERO);
        // The squared excess of the envelope at the sample before the held one, at that one, and after it.
        let mut before = Lanes::ZERO;
        let mut now = Lanes::ZERO;
        let mut held = None;
        for (sample, &re, &im, &tilt_re, &tilt_im) in
            itertools::izip!(samples, re, im, tilt_re, tilt_im)
        {
            sample.re = slopes * tilt_re + re;
            sample.im = slopes * tilt_im + im;
            let excess = sample.power().sqrt() * gain - USUAL_ENVELOPE;
            let after = excess * excess;
            if let Some(previous) = held.replace(sample) {
                let disturbance = now + (before + after) * 0.5;
                *previous = *previous * (gain / (disturbance * strength + 1.0));
            }
            before = now;
            now = after;
        }
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::{RATE, afsk, audio, errors, levels, with_noise};

    /// The noise leaves an Eb/N0 of 7.5 dB.
    #[test]
    fn mlse_beats_the_slicer_even_off_speed_and_off_tune() {
        let sent = levels(2000);
        for (baud, tones) in [(1200.0, [1200.0, 2200.0]), (1130.0, [1135.0, 2375.0])] {
            let signal = with_noise(&afsk(&sent, baud, tones), 1.33);
            let counts = errors(
                &mut Afsk::new(RATE, 1200, 1200.0, 2200.0),
                audio(&signal),
                &sent,
            );
            assert!(
                counts[0] > 20 && counts.iter().any(|&count| count < 5),
                "{counts:?}"
            );
        }
    }
}
