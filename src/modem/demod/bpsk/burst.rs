//! The burst pass of BPSK: feed-forward carrier recovery after Viterbi and Viterbi (1983), and an equaliser.
//!
//! `z² / |z|` doubles a symbol's phase, which removes its data, and keeps its magnitude, so that a crash
//! of noise counts no more than it is loud. Half the angle of its local mean is the carrier's phase.

use std::f32::consts::TAU;

use crate::modem::demod::equaliser::equalise;
use crate::modem::demod::timing::Clock;
use crate::modem::demod::{OVERSAMPLE, SoftSymbols, Span, SymbolSink};
use crate::modem::dsp::{Complex, TINY, magnitude, smooth, square_root_near};

/// The phase is averaged over this many symbols each way: first for a steady carrier, last for one that wanders.
const PHASE_REACHES: [f32; 3] = [16.0, 6.0, 2.5];
/// The equaliser costs more than all the rest, so it runs for one of them.
const EQUALISED_REACH: f32 = PHASE_REACHES[1];
/// The frequency comes from symbols this far apart, averaged over this many each way.
const LAG: usize = 3;
const FREQUENCY_REACH: f32 = 60.0;

/// Gives the sink attempts at the span's baseband, until it wants no more.
pub fn detect(eye: &[f32], baseband: [&[f32]; 2], span: &Span, sink: &mut dyn SymbolSink) {
    let Some(clock) = span.clock(eye, 0.0) else {
        return;
    };
    if detect_with(&clock, baseband, span, sink) {
        return;
    }
    if let Some(second) = span.second_clock(eye, &clock) {
        detect_with(&second, baseband, span, sink);
    }
}

/// The attempts with one clock. Returns whether the sink wants no more.
fn detect_with(
    clock: &Clock,
    [re, im]: [&[f32]; 2],
    span: &Span,
    sink: &mut dyn SymbolSink,
) -> bool {
    let sample = |shift: f32| -> Vec<Complex> {
        let parts = clock
            .sample(re, shift)
            .into_iter()
            .zip(clock.sample(im, shift));
        parts.map(|(re, im)| Complex::new(re, im)).collect()
    };
    let symbols = sample(0.0);
    let double = |symbol: &Complex| symbol * symbol / (magnitude(*symbol) + TINY);
    let doubled: Vec<Complex> = symbols.iter().map(double).collect();
    let drift = drift(&doubled);
    for reach in PHASE_REACHES {
        let phases = phases(&doubled, &drift, reach);
        let [values, crosstalk] = turned_back(&symbols, &phases);
        if sink.take(SoftSymbols::sliced(&values, clock, span)) {
            return true;
        }
        if reach == EQUALISED_REACH {
            // A receiver's filter that is not level across the signal leaks each symbol into both
            // parts of its neighbours.
            let [edges, edge_crosstalk] = turned_back(&sample(OVERSAMPLE as f32 / 2.0), &phases);
            let equalised = equalise(&[&values, &edges, &crosstalk, &edge_crosstalk], clock);
            if sink.take(SoftSymbols::sliced(&equalised, clock, span)) {
                return true;
            }
        }
    }
    false
}

/// The real and imaginary parts of the values, with the carrier's phase taken out.
fn turned_back(values: &[Complex], phases: &[Complex]) -> [Vec<f32>; 2] {
    let turned = values
        .iter()
        .zip(phases)
        .map(|(value, phase)| value * phase.conj());
    let parts: (Vec<f32>, Vec<f32>) = turned.map(|value| (value.re, value.im)).unzip();
    parts.into()
}

/// A phasor that turns as the doubled symbols do on average.
fn drift(doubled: &[Complex]) -> Vec<Complex> {
    let lagged = |k: usize| doubled[k] * doubled[k.saturating_sub(LAG)].conj();
    let mut turns: Vec<Complex> = (0..doubled.len()).map(lagged).collect();
    smooth(&mut turns, FREQUENCY_REACH);
    let mut angle = 0.0;
    let advance = |turn: &Complex| {
        angle = (angle + turn.arg() / LAG as f32) % TAU;
        Complex::cis(angle)
    };
    turns.iter().map(advance).collect()
}

/// The carrier's phase at each symbol.
fn phases(doubled: &[Complex], drift: &[Complex], reach: f32) -> Vec<Complex> {
    let mut steady: Vec<Complex> = doubled
        .iter()
        .zip(drift)
        .map(|(value, drift)| value * drift.conj())
        .collect();
    smooth(&mut steady, reach);
    let mut phase = Complex::new(1.0, 0.0);
    let follow = |(mean, drift): (&Complex, &Complex)| {
        phase = square_root_near(mean * drift, phase);
        phase
    };
    steady.iter().zip(drift).map(follow).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_phase_follows_a_carrier_whose_frequency_changes() {
        let carrier = |k: usize| Complex::cis(0.3 + 0.05 * k as f32 + 2e-5 * (k * k) as f32);
        let doubled: Vec<Complex> = (0..1000).map(|k| carrier(k) * carrier(k)).collect();
        let found = phases(&doubled, &drift(&doubled), 6.0);
        assert!((50..950).all(|k| (found[k] * carrier(k).conj()).re > 0.99));
    }
}
