//! The burst pass: guess the transmitter, find the symbol clock, and then detect and learn in turns.

use super::FmAfsk;
use super::carrier::{Carrier, Timing};
use super::ctcss;
use super::fit::Fit;
use super::model::{Model, SPACE};
use super::search::{COARSE_GROUPS, CoarseTrellis, Guess, LOOSE};
use super::trellis::{Run, Tracking, Trellis};
use crate::modem::bits::Bits;
use crate::modem::demod::timing::Clock;
use crate::modem::demod::{MIN_CORE, OVERSAMPLE, SoftSymbols, Span, SymbolSink};

/// The passes after the coarse one. The carrier's memory grows as the model improves. The last pass has a short one
/// again, for a transmitter whose phase wanders.
const FINE_PASSES: [Tracking; 4] = [
    Tracking::new(0.6, 0.04),
    Tracking::new(0.7, 0.06),
    Tracking::new(0.85, 0.1),
    Tracking::new(0.4, 0.12),
];
/// The fine trellis has 48 bins of 7.5°.
const FINE_GROUPS: usize = 6;
/// A burst that shows no outline of a frame after this many fine passes is noise, voice or another mode.
const MIN_FINE_PASSES: usize = 2;

/// Gives the sink better and better attempts at the span, until it wants no more.
pub fn detect(demodulator: &mut FmAfsk, span: &Span, sink: &mut dyn SymbolSink) {
    let Some((carrier, guess)) = acquire(demodulator, span) else {
        return;
    };
    let Some(clock) = find_clock(&carrier, &guess, span) else {
        return;
    };
    let mut burst = Burst {
        timing: Timing {
            starts: clock
                .times
                .iter()
                .map(|time| time / OVERSAMPLE as f32)
                .collect(),
            frequencies: vec![guess.frequency; clock.times.len()],
        },
        model: guess.model,
        carrier,
        baud: demodulator.baud,
        snr: 0.0,
        clock,
        span,
        sink,
    };
    let mut is_done = burst.pass::<COARSE_GROUPS>(LOOSE);
    for (number, &tracking) in FINE_PASSES.iter().enumerate() {
        if is_done || number >= MIN_FINE_PASSES && !burst.sink.is_promising() {
            break;
        }
        is_done = burst.pass::<FINE_GROUPS>(tracking);
    }
    demodulator.model = burst.model;
    demodulator.snr = burst.snr;
}

/// The span's carrier, without any CTCSS tone, and the first guess at its transmitter.
fn acquire(demodulator: &FmAfsk, span: &Span) -> Option<(Carrier, Guess)> {
    let samples = demodulator.samples(&span.all);
    let steps = demodulator.steps.get(samples.clone());
    let per_symbol = demodulator.rate as f32 / demodulator.baud as f32;
    let mut core = span.core_samples(1);
    core.end = core
        .end
        .min(((steps.len() as f32 / per_symbol) as usize).saturating_sub(2));
    if core.len() < MIN_CORE {
        return None;
    }
    let sample = |symbol: usize| (symbol as f32 * per_symbol) as usize;
    let envelope = demodulator.envelope.get(samples);
    let carrier = Carrier::new(
        steps,
        envelope,
        sample(core.start)..sample(core.end),
        per_symbol,
    )?;
    let guess = demodulator.search.best(&carrier, core.clone())?;
    if let Some(tone) = ctcss::find(
        &carrier.frequencies(core.clone()),
        core.clone(),
        demodulator.baud,
    ) {
        let without_tone = carrier.without(&tone);
        let other = demodulator.search.best(&without_tone, core)?;
        if other.score > guess.score {
            return Some((without_tone, other));
        }
    }
    Some((carrier, guess))
}

/// The trellis scores best where its symbols line up with the transmitter's, so its metric increments serve as an eye
/// signal.
fn find_clock(carrier: &Carrier, guess: &Guess, span: &Span) -> Option<Clock> {
    let count = carrier.symbols().saturating_sub(1);
    let trellis = CoarseTrellis::new(&guess.model);
    let mut eye = vec![0.0; count * OVERSAMPLE];
    for phase in 0..OVERSAMPLE {
        let timing = Timing::even(phase as f32 / OVERSAMPLE as f32, count, guess.frequency);
        let metric_increments =
            trellis.metric_increments(&carrier.sample(&timing, guess.model.per_symbol), LOOSE);
        for (sample, increment) in eye[phase..]
            .iter_mut()
            .step_by(OVERSAMPLE)
            .zip(metric_increments)
        {
            *sample = increment.max(0.0).sqrt();
        }
    }
    span.clock(&eye, 0.0)
}

struct Burst<'a> {
    carrier: Carrier,
    timing: Timing,
    model: Model,
    baud: u32,
    /// Eb/N0 in decibels, as the last pass saw it.
    snr: f32,
    clock: Clock,
    span: &'a Span,
    sink: &'a mut dyn SymbolSink,
}

impl Burst<'_> {
    /// Detects, and learns from the result. Returns whether the sink has all that it wants.
    fn pass<const GROUPS: usize>(&mut self, tracking: Tracking) -> bool {
        let is_fine = GROUPS == FINE_GROUPS;
        let trellis = Trellis::<GROUPS>::new(&self.model);
        let samples = self.carrier.sample(&self.timing, self.model.per_symbol);
        let run = trellis.detect(&samples, tracking);
        let is_done = self.sink.take(self.symbols(&trellis, &run));
        let mut fit = Fit::new(
            &samples,
            &run.path,
            Trellis::<GROUPS>::BINS,
            &self.model,
            self.clock.core.clone(),
        );
        fit.correct_frequency(&mut self.timing, self.baud);
        if is_fine || is_done {
            fit.learn(&mut self.model);
        }
        fit.correct_timing(&mut self.timing, &mut self.model, is_fine);
        self.snr = fit.snr();
        is_done
    }

    fn symbols<const GROUPS: usize>(
        &self,
        trellis: &Trellis<GROUPS>,
        run: &Run<GROUPS>,
    ) -> SoftSymbols {
        let bits: Bits = run.path.iter().map(|state| state.tone == SPACE).collect();
        let margins: Vec<f32> = run
            .path
            .iter()
            .enumerate()
            .map(|(symbol, &state)| run.margin(symbol, state).abs())
            .collect();
        SoftSymbols::new(
            bits,
            &margins,
            |_, symbol| trellis.competing_path(run, symbol),
            &self.clock,
            self.span,
        )
    }
}
