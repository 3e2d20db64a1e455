//! The burst pass: guess the transmitter, find the symbol clock, and then detect and learn in turns.

use super::carrier::{Carrier, Timing};
use super::ctcss;
use super::fit::Fit;
use super::model::{MARK, Model, SPACE};
use super::search::{COARSE_GROUPS, CoarseTrellis, Guess, LOOSE, Search};
use super::trellis::{Run, Tracking, Trellis};
use crate::modem::bits::Bits;
use crate::modem::demod::timing::Clock;
use crate::modem::demod::{MIN_CORE, Measurement, OVERSAMPLE, SoftSymbols, Span, SymbolSink};
use crate::modem::dsp::{TINY, decibels};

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

/// The burst pass for one pair of tones at one speed.
pub struct BurstPass {
    /// The rate of the carrier's samples.
    pub rate: u32,
    pub baud: u32,
    search: Search,
    /// The transmitter and its Eb/N0 in decibels, as the last pass saw it.
    model: Model,
    snr: f32,
}

impl BurstPass {
    /// For a carrier behind a filter of this bandwidth. The tones are mark and space, in hertz.
    pub fn new(rate: u32, bandwidth: f32, baud: u32, tones: [f32; 2]) -> Self {
        let per_symbol = ((bandwidth / baud as f32) as usize).max(OVERSAMPLE);
        let turns = tones.map(|hertz| hertz / baud as f32);
        Self {
            rate,
            baud,
            search: Search::new(per_symbol, turns, baud),
            model: Model::new(per_symbol, turns, [0.0; 2]),
            snr: 0.0,
        }
    }

    /// What the last pass saw. `gains` are the audio of each tone for a deviation of one radian a second.
    pub fn measurement(&self, gains: [f32; 2]) -> Measurement {
        let [mark, space] = [MARK, SPACE]
            .map(|tone| self.model.deviations()[tone] * self.baud as f32 * gains[tone]);
        Measurement {
            level: decibels(mark.midpoint(space).powi(2)),
            snr: self.snr,
            twist: Some(decibels((space / (mark + TINY)).powi(2))),
        }
    }

    /// Gives the sink better and better attempts at the span, until it wants no more. The span's carrier is given as
    /// its step in phase and its magnitude at each sample.
    pub fn detect(
        &mut self,
        steps: &[f32],
        envelope: &[f32],
        span: &Span,
        sink: &mut dyn SymbolSink,
    ) {
        let Some((carrier, guess)) = self.acquire(steps, envelope, span) else {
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
            baud: self.baud,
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
        self.model = burst.model;
        self.snr = burst.snr;
    }

    /// The span's carrier, without any CTCSS tone, and the first guess at its transmitter.
    fn acquire(&self, steps: &[f32], envelope: &[f32], span: &Span) -> Option<(Carrier, Guess)> {
        let per_symbol = self.rate as f32 / self.baud as f32;
        let mut core = span.core_samples(1);
        core.end = core
            .end
            .min(((steps.len() as f32 / per_symbol) as usize).saturating_sub(2));
        if core.len() < MIN_CORE {
            return None;
        }
        let sample = |symbol: usize| (symbol as f32 * per_symbol) as usize;
        let carrier = Carrier::new(
            steps,
            envelope,
            sample(core.start)..sample(core.end),
            per_symbol,
        )?;
        let guess = self.search.best(&carrier, core.clone())?;
        if let Some(tone) = ctcss::find(&carrier.frequencies(core.clone()), core.clone(), self.baud)
        {
            let without_tone = carrier.without(&tone);
            let other = self.search.best(&without_tone, core)?;
            if other.score > guess.score {
                return Some((without_tone, other));
            }
        }
        Some((carrier, guess))
    }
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
