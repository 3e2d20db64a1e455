//! The close look at a BPSK burst: its remaining frequency error, its phase, and an equaliser.

use crate::modem::dsp::{Complex, TINY, interpolate, magnitude, smooth, square_root_near};
use crate::modem::receive::OVERSAMPLE;
use crate::modem::receive::burst::Span;
use crate::modem::receive::equaliser::equalise;
use crate::modem::receive::harvest::Harvest;
use crate::modem::receive::reading::Reading;

/// The phase is averaged over so many symbols each way: first for a steady carrier, last for one that wanders.
const PHASE_REACHES: [f32; 3] = [16.0, 6.0, 2.5];
/// The equaliser costs more than all the rest, so it runs for one of them.
const EQUALISED_REACH: f32 = PHASE_REACHES[1];
/// The frequency comes from symbols this far apart, averaged over this many each way.
const LAG: usize = 3;
const FREQUENCY_REACH: f32 = 60.0;

pub fn run(eye: &[f32], [re, im]: [&[f32]; 2], span: &Span, harvest: &mut Harvest) {
    let Some(clock) = span.clock(eye, 0.0) else {
        return;
    };
    let at = |offset: f32| -> Vec<Complex> {
        clock
            .times
            .iter()
            .map(|time| {
                Complex::new(
                    interpolate(re, time + offset),
                    interpolate(im, time + offset),
                )
            })
            .collect()
    };
    let (symbols, edges) = (at(0.0), at(OVERSAMPLE as f32 / 2.0));
    // Squared but not in size, so that a crash of noise counts no more than it is loud.
    let doubled: Vec<Complex> = symbols
        .iter()
        .map(|symbol| symbol * symbol / (magnitude(*symbol) + TINY))
        .collect();
    let drift = drift(&doubled);
    for reach in PHASE_REACHES {
        let phases = phases(&doubled, &drift, reach);
        let parts = |values: &[Complex]| -> (Vec<f32>, Vec<f32>) {
            values
                .iter()
                .zip(&phases)
                .map(|(value, phase)| value * phase.conj())
                .map(|value| (value.re, value.im))
                .unzip()
        };
        let ((values, crosstalk), (edges, edge_crosstalk)) = (parts(&symbols), parts(&edges));
        // A receiver's filter that is not level across the signal leaks each symbol into both parts of its neighbours.
        let equalised = || equalise(&[&values, &edges, &crosstalk, &edge_crosstalk], &clock);
        let mut offer =
            |values: &[f32]| harvest.offer(Reading::sliced(values, &clock, span.scrambled));
        if offer(&values) || reach == EQUALISED_REACH && offer(&equalised()) {
            return;
        }
    }
}

/// A phasor that turns as the doubled symbols do on average.
fn drift(doubled: &[Complex]) -> Vec<Complex> {
    let mut turns: Vec<Complex> = (0..doubled.len())
        .map(|k| doubled[k] * doubled[k.saturating_sub(LAG)].conj())
        .collect();
    smooth(&mut turns, FREQUENCY_REACH);
    let mut angle = 0.0;
    let advance = |turn: &Complex| {
        angle = (angle + turn.arg() / LAG as f32) % std::f32::consts::TAU;
        Complex::cis(angle)
    };
    turns.iter().map(advance).collect()
}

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
