//! The figures of a burst whose extent and modulation are known.

use std::f32::consts::TAU;
use std::ops::Range;

use super::history::InputHistory;
use super::preamble::Idle;
use super::sinusoid::Stretches;
use super::steady::{LINE_WIDTH, Steady};
use super::symbols::{CLEAR_OPENING, Symbols};
use super::trace::{Audio, Trace, Tuning};
use super::tuning::WIDE_FM;
use super::{Figure, Figures, SignalType, afsk, hum};
use crate::modem::demod::{Baseline, Measurement};
use crate::modem::dsp::{Complex, TINY, amplitude_ratio, decibels, dot, mean, median};
use crate::modem::framing::SHORTEST;
use crate::modem::receiver::{Demodulation, FrontEnd};
use crate::modem::{Heard, Mode, Modulation};

/// Symbols left out at each end, where a transmitter fades in and out.
const MARGIN: f64 = 4.0;

/// A steady tone is fitted in stretches this long, in seconds, and in about this many.
const TONE_STRETCH: f64 = 0.05;
const TONE_STRETCHES: usize = 32;
/// A tone counts as a mode's mark or space within this share of its frequency.
const TONE_TOLERANCE: f32 = 0.1;
/// A filter that is further from its tone than this many bauds counts some of the tone as noise.
const MAX_DETUNING: f32 = 0.05;
/// BPSK's carrier is followed in cells of this many symbols.
pub const CARRIER_CELL: u64 = 8;
/// A carrier with no modulation is summed in this many cells a second.
const BARE_CARRIER_CELLS: f32 = 400.0;
/// Data looks idle for up to this many symbols by chance.
const CHANCE_IDLE: usize = 48;
/// Fainter hum than this against the signal is not worth a word.
const MIN_HUM_DB: f32 = -30.0;

/// An amplitude in decibels.
fn amplitude_decibels(amplitude: f32) -> f32 {
    decibels(amplitude * amplitude)
}

/// Which of a burst's ends are the transmitter's, and not where a long one was cut.
#[derive(Debug, Clone, Copy)]
pub struct Ends {
    pub has_start: bool,
    pub has_end: bool,
}

/// The measuring of one burst.
pub struct Meter<'a> {
    history: &'a InputHistory,
    channel: usize,
    /// The burst without its edges.
    core: Range<f64>,
    pub figures: Figures,
}

impl<'a> Meter<'a> {
    /// Begins with what needs no demodulator. `margin` is left out at each end.
    fn new(history: &'a InputHistory, channel: usize, time: &Range<f64>, margin: f64) -> Self {
        let core = time.start + margin..time.end - margin;
        let levels = history.levels(channel, &core);
        let mut figures = Figures::default();
        figures.set(Figure::Peak, amplitude_decibels(levels.peak));
        figures.set(Figure::Clipped, levels.clipped_percent());
        figures.set(Figure::Dc, levels.dc());
        Self {
            history,
            channel,
            core,
            figures,
        }
    }

    /// Measures a burst of symbols.
    pub fn of_data(history: &'a InputHistory, trace: &Trace, time: &Range<f64>) -> Self {
        let tuning = trace.tuning;
        let mut meter = Self::new(history, tuning.channel, time, tuning.seconds(MARGIN));
        let symbols = trace.symbols(&meter.core);
        meter.figures.set(Figure::Baud, symbols.baud() as f32);
        let measurement = trace.demodulator.measure(trace.symbol_range(&meter.core));
        meter.figures.set(Figure::Snr, measurement.snr);
        meter.figures.set(Figure::Level, measurement.level);
        match tuning.route.demodulation {
            Demodulation::Afsk { tones } | Demodulation::FmAfsk { tones } => {
                meter.add_afsk(trace, tones, &symbols);
            }
            // This demodulator finds the tones wherever they are.
            Demodulation::WideShift { tones } => {
                meter.add_afsk(trace, trace.tones(&meter.core).unwrap_or(tones), &symbols);
            }
            Demodulation::Fsk => meter.add_fsk(trace, &symbols),
            Demodulation::Bpsk { .. } => meter.add_bpsk(trace),
        }
        // Rebuilt I/Q was measured in hertz, and the level is that of the audio.
        if let (Some(scale), Some(level)) =
            (tuning.route.audio_scale, meter.figures.get(Figure::Level))
        {
            let per_hertz = scale.per_radian() * TAU / history.rate() as f32;
            meter
                .figures
                .set(Figure::Level, level + amplitude_decibels(per_hertz));
        }
        meter.add_carrier_level();
        meter
    }

    /// The tuning with the tones that were measured, if its filters are so far off that they lose some of the signal.
    pub fn on_its_tones(&self, tuning: Tuning) -> Option<Tuning> {
        let Demodulation::Afsk { tones } = tuning.route.demodulation else {
            return None;
        };
        let measured = [
            self.figures.get(Figure::Mark)?,
            self.figures.get(Figure::Space)?,
        ];
        let error = (measured[0] - tones[0])
            .abs()
            .max((measured[1] - tones[1]).abs());
        let retuned = tuning.with_tones(measured);
        (error > MAX_DETUNING * tuning.route.baud as f32 && retuned.fits(self.history))
            .then_some(retuned)
    }

    /// Measures a tone or a carrier. `modes` say what counts as mark and space.
    pub fn of_steady(history: &'a InputHistory, steady: &Steady, modes: &[Mode]) -> Self {
        let mut meter = Self::new(
            history,
            steady.channel,
            &steady.time,
            history.pieces.seconds,
        );
        if steady.line.kind == SignalType::Carrier {
            meter.add_bare_carrier(steady.line.hertz - history.iq_offset().unwrap_or(0.0));
        } else {
            let tuning = Tuning::new(history.routes_of(Mode::usual(1200))[0], steady.channel);
            let audio = Audio::of(history, tuning.with_filter(WIDE_FM), &steady.time);
            let dc = mean(audio.during(&meter.core));
            meter.add_offset(dc);
            meter.add_tone(&audio.without(dc), steady.line.hertz, modes);
        }
        meter.add_carrier_level();
        meter
    }

    /// Measures how fast a carrier turns against a guess. The FM receiver cannot, since it ignores carriers.
    fn add_bare_carrier(&mut self, guess: f32) {
        let rate = self.history.rate() as f32;
        let cell = (rate / BARE_CARRIER_CELLS) as usize;
        let cycles = f64::from(guess / rate);
        let samples = self.history.iq(&self.core);
        let mixed: Vec<Complex> = samples
            .iter()
            .enumerate()
            .map(|(n, sample)| sample * Complex::cis(-TAU * (cycles * n as f64).fract() as f32))
            .collect();
        let cells: Vec<Complex> = mixed
            .chunks_exact(cell)
            .map(|cell| cell.iter().sum())
            .collect();
        let turn: Complex = cells.windows(2).map(|pair| pair[1] * pair[0].conj()).sum();
        self.add_offset(guess + turn.arg() / TAU * rate / cell as f32);
    }

    fn add_tone(&mut self, audio: &Audio, guess: f32, modes: &[Mode]) {
        let length = (TONE_STRETCH * f64::from(audio.rate)) as usize;
        let samples = audio.during(&self.core);
        let stride = (samples.len() / length / TONE_STRETCHES).max(1);
        let stretches = Stretches {
            parts: samples.chunks_exact(length).step_by(stride).collect(),
            rate: audio.rate,
        };
        let hertz = stretches.frequency(guess, LINE_WIDTH);
        let noise = stretches.residue(hertz);
        let amplitude = stretches.amplitude(hertz, noise);
        self.figures.set(Figure::Tone, hertz);
        self.figures
            .set(Figure::Level, amplitude_decibels(amplitude));
        self.figures.set(
            Figure::Snr,
            decibels(amplitude * amplitude / 2.0 / (noise + TINY)),
        );
        self.figures
            .set(Figure::Distortion, stretches.distortion(hertz));
        if let Some(figure) = role_of(hertz, modes) {
            self.figures.set(figure, hertz);
        }
        self.add_deviation(amplitude);
        self.add_hum(samples, audio.rate as f32, amplitude);
    }

    fn add_afsk(&mut self, trace: &Trace, tones: [f32; 2], symbols: &Symbols) {
        let samples = trace.audio.during(&self.core);
        let dc = mean(samples);
        let audio = trace.audio.without(dc);
        let Some([mark, space]) = afsk::measure(&audio, symbols, tones) else {
            return;
        };
        let front_end = trace.tuning.route.front_end;
        // In I/Q, the tones of an SSB receiver are the two frequencies of the carrier.
        if front_end == FrontEnd::Sideband {
            self.add_deviation((mark.hertz - space.hertz).abs() / 2.0);
            self.add_offset(mark.hertz.midpoint(space.hertz) - audio.rate as f32 / 4.0);
            return;
        }
        let louder = mark.amplitude.max(space.amplitude);
        self.figures.set(Figure::Mark, mark.hertz);
        self.figures.set(Figure::Space, space.hertz);
        if mark.amplitude.min(space.amplitude) > 0.0 {
            self.figures.set(
                Figure::Twist,
                amplitude_decibels(space.amplitude / mark.amplitude),
            );
        }
        // Our own FM filter distorts a signal that is wider than it, by Carson's rule.
        let width = 2.0 * (louder + mark.hertz.max(space.hertz));
        if front_end.fm_width().is_none_or(|filter| width <= filter) {
            self.figures
                .set(Figure::Distortion, mark.distortion.max(space.distortion));
        }
        self.add_deviation(louder);
        self.add_offset(dc);
        self.add_hum(samples, audio.rate as f32, louder);
    }

    fn add_fsk(&mut self, trace: &Trace, symbols: &Symbols) {
        if symbols.values.is_empty() {
            return;
        }
        let baseline = Baseline::fit(&symbols.values, 0..symbols.values.len());
        // The receiver's own figures take the levels to be equally common, which they are not in a long preamble.
        let measurement = Measurement::of_levels(&baseline.values);
        self.figures.set(Figure::Snr, measurement.snr);
        self.figures.set(Figure::Level, measurement.level);
        self.add_deviation(steady_level(&baseline.values).unwrap_or(baseline.amplitude));
        self.add_offset(mean(&baseline.offsets));

        // Data has as much in it at 50 Hz as anywhere, so hum is looked for in what the symbols leave.
        let mut rest = symbols.clock.sample(
            &trace.demodulator.eye_with_hum()[trace.eye_range(&self.core)],
            0.0,
        );
        for (value, decided) in rest.iter_mut().zip(&baseline.values) {
            *value -= baseline.amplitude * decided.signum();
        }
        self.add_hum(&rest, symbols.baud() as f32, baseline.amplitude);
    }

    fn add_bpsk(&mut self, trace: &Trace) {
        let baud = trace.tuning.route.baud as f32;
        let track = trace
            .demodulator
            .carrier_track(trace.symbol_range(&self.core), CARRIER_CELL);
        let line = Ramp::fit(&track);
        let carrier = line.middle * baud;
        self.figures.set(
            Figure::Drift,
            line.slope * baud * baud / CARRIER_CELL as f32,
        );
        if self.history.iq_offset().is_some() {
            self.add_offset(carrier - trace.audio.rate as f32 / 4.0);
        } else {
            self.figures.set(Figure::Carrier, carrier);
            let samples = trace.audio.during(&self.core);
            let amplitude = amplitude_ratio(self.figures.get(Figure::Level).unwrap_or(0.0));
            self.add_hum(samples, trace.audio.rate as f32, amplitude);
        }
    }

    /// Adds the preamble and the tail. `symbols` are those of the whole burst.
    pub fn add_idle(&mut self, symbols: &Symbols, time: &Range<f64>, frames: &[Heard], ends: Ends) {
        let start_of = |frame: &Heard| frame.end - frame.symbols as f64 / symbols.baud();
        let mut before = frames.first().map(|frame| start_of(frame) - time.start);
        let mut after = frames.last().map(|frame| time.end - frame.end);
        // Between a frame and the edge there may be sync words, check bytes or frames that were lost.
        // The idle pattern tells those apart, but only where its symbols can be trusted.
        if symbols.opening() >= CLEAR_OPENING {
            let idle = Idle::of(&symbols.levels());
            let count = symbols.times.len();
            if idle.before < count && idle.after < count {
                let preamble = symbols.times[idle.before] - time.start;
                let tail = time.end - symbols.times[count - idle.after];
                // A recording or a collision may begin in the middle of a frame.
                let is_mid_frame = idle.before < CHANCE_IDLE
                    && before.is_none_or(|before| before * symbols.baud() > SHORTEST as f64);
                before = (!is_mid_frame).then(|| before.unwrap_or(preamble).min(preamble));
                after = Some(after.unwrap_or(tail).min(tail));
            }
        }
        for (figure, seconds, is_known) in [
            (Figure::TxDelay, before, ends.has_start),
            (Figure::TxTail, after, ends.has_end),
        ] {
            if is_known && let Some(seconds) = seconds {
                self.figures.set(figure, (1000.0 * seconds.max(0.0)) as f32);
            }
        }
    }

    fn add_hum(&mut self, samples: &[f32], rate: f32, signal: f32) {
        if let Some(hum) = hum::find(samples, rate)
            && amplitude_decibels(hum.amplitude / signal) > MIN_HUM_DB
        {
            self.figures.set(Figure::Hum, hum.hertz);
            self.figures
                .set(Figure::HumLevel, amplitude_decibels(hum.amplitude / signal));
        }
    }

    /// From I/Q the discriminator's audio is in hertz. From a radio its scale is not known.
    fn add_deviation(&mut self, amplitude: f32) {
        if self.history.iq_offset().is_some() {
            self.figures.set(Figure::Deviation, amplitude);
        }
    }

    fn add_offset(&mut self, hertz: f32) {
        if let Some(centre) = self.history.iq_offset() {
            self.figures.set(Figure::Offset, centre + hertz);
        }
    }

    /// The level of I/Q is that of the channel, and not of the audio made from it.
    fn add_carrier_level(&mut self) {
        if self.history.iq_offset().is_some() {
            let [re, im] =
                [self.channel, self.channel + 1].map(|track| self.history.audio(track, &self.core));
            self.figures.set(
                Figure::Level,
                decibels((dot(re, re) + dot(im, im)) / re.len() as f32),
            );
        }
    }
}

/// The level of FSK's symbols in the middle of five that are alike. No pulse shape or ringing of a filter reaches it.
fn steady_level(values: &[f32]) -> Option<f32> {
    let runs = values
        .windows(5)
        .filter(|run| run.iter().all(|value| value * run[2] > 0.0));
    let levels: Vec<f32> = runs.map(|run| run[2].abs()).collect();
    (levels.len() > values.len() / 64).then(|| mean(&levels))
}

/// Whether a tone is the mark or the space of one of these modes.
fn role_of(hertz: f32, modes: &[Mode]) -> Option<Figure> {
    let mut roles = Vec::new();
    for mode in modes {
        if let Modulation::Afsk { mark, space } = mode.modulation {
            roles.extend([(Figure::Mark, mark), (Figure::Space, space)]);
        }
    }
    let error = |nominal: f32| (hertz / nominal - 1.0).abs();
    let (figure, nominal) = roles
        .into_iter()
        .min_by(|a, b| error(a.1).total_cmp(&error(b.1)))?;
    (error(nominal) < TONE_TOLERANCE).then_some(figure)
}

/// A straight line through a carrier's frequencies.
struct Ramp {
    middle: f32,
    /// From one value to the next.
    slope: f32,
}

impl Ramp {
    /// The values are differences of noisy phases, so they are weighted by a parabola (Kay, 1989).
    fn fit(values: &[f32]) -> Self {
        let typical = median(values);
        let half = values.len() as f64 / 2.0;
        let [mut sum, mut weights, mut moment, mut squares] = [0.0; 4];
        for (index, value) in values.iter().enumerate() {
            let place = index as f64 + 0.5 - half;
            let weight = 1.0 - (place / half).powi(2);
            let excess = f64::from(value - typical);
            sum += weight * excess;
            weights += weight;
            moment += weight * weight * place * excess;
            squares += weight * weight * place * place;
        }
        Self {
            middle: typical + (sum / weights) as f32,
            slope: (moment / squares) as f32,
        }
    }
}
