//! A stretch of the history, run again along one of the receiver's routes.

use std::f32::consts::TAU;
use std::ops::Range;

use super::history::InputHistory;
use super::symbols::{Swing, Symbols};
use crate::modem::RATES;
use crate::modem::demod::iq::{Rebuilder, Sideband, Tuner};
use crate::modem::demod::{Clock, Demodulator, Input, OVERSAMPLE, Spectrogram};
use crate::modem::dsp::{Complex, interpolate};
use crate::modem::receiver::{
    Demodulation, DemodulatorOptions, FrontEnd, PIECES_PER_SECOND, Route,
};

/// The silence that carries a stretch through a front end and a demodulator, in seconds.
const FLUSH: f64 = 0.25;
/// Symbols that filters and a carrier search need on each side of a stretch.
const RUN_UP: f64 = 64.0;

/// The clock sees the eye signal up to this many swings from its middle.
const CLOCK_LIMIT: f32 = 1.5;

/// What a front end makes of the history. Behind a discriminator it is the frequency, in hertz from the centre.
pub struct Audio {
    pub samples: Vec<f32>,
    pub rate: u32,
    /// The time of the first sample.
    pub start: f64,
}

impl Audio {
    /// What the route's front end gives for this stretch.
    pub fn of(history: &InputHistory, tuning: Tuning, time: &Range<f64>) -> Self {
        let Tuning { route, channel, .. } = tuning;
        let rate = history.rate();
        let discriminated = |iq: Vec<Complex>, width: f32| {
            let mut tuner = Tuner::new(rate, width, route.baud);
            let radians = tuner.push(&flushed(iq, rate)).audio;
            let to_hertz = tuner.rate() as f32 / TAU;
            (
                radians.iter().map(|angle| angle * to_hertz).collect(),
                tuner.rate(),
            )
        };
        let (samples, rate) = match route.front_end {
            // The lower rate only saves time, and would lose the harmonics of the tones.
            FrontEnd::Audio | FrontEnd::Decimated { .. } => {
                (flushed(history.audio(channel, time).to_vec(), rate), rate)
            }
            FrontEnd::Fm { width } => discriminated(history.iq(time), width),
            FrontEnd::RebuiltFm { width } => {
                let rebuilt = |scale| {
                    let mut rebuilder = Rebuilder::default();
                    let pieces = history
                        .audio(channel, time)
                        .chunks((rate / PIECES_PER_SECOND) as usize);
                    pieces
                        .flat_map(|piece| rebuilder.push(piece, scale))
                        .collect()
                };
                discriminated(route.audio_scale.map(rebuilt).unwrap_or_default(), width)
            }
            FrontEnd::Sideband => (
                Sideband::new(rate).push(&flushed(history.iq(time), rate)),
                2 * rate,
            ),
        };
        Self {
            samples,
            rate,
            start: time.start,
        }
    }

    /// The magnitude of the I/Q's strongest signal.
    pub fn envelope(history: &InputHistory, bandwidth: f32, baud: u32, time: &Range<f64>) -> Self {
        let mut tuner = Tuner::new(history.rate(), bandwidth, baud);
        Self {
            samples: tuner
                .push(&flushed(history.iq(time), history.rate()))
                .envelope,
            rate: tuner.rate(),
            start: time.start,
        }
    }

    /// The same with this DC taken away.
    pub fn without(&self, dc: f32) -> Self {
        Self {
            samples: self.samples.iter().map(|sample| sample - dc).collect(),
            ..*self
        }
    }

    /// The samples of this stretch.
    pub fn during(&self, time: &Range<f64>) -> &[f32] {
        &self.samples[self.index(time.start.min(time.end))..self.index(time.end)]
    }

    /// The sample nearest to this time.
    pub fn at(&self, time: f64) -> f32 {
        self.samples.get(self.index(time)).copied().unwrap_or(0.0)
    }

    /// The exact time of the first of those.
    pub fn time_of_first(&self, time: &Range<f64>) -> f64 {
        self.start + self.index(time.start) as f64 / f64::from(self.rate)
    }

    fn index(&self, time: f64) -> usize {
        (((time - self.start) * f64::from(self.rate)).round() as usize).min(self.samples.len())
    }
}

fn flushed<T: Clone + Default>(mut samples: Vec<T>, rate: u32) -> Vec<T> {
    samples.resize(
        samples.len() + (FLUSH * f64::from(rate)) as usize,
        T::default(),
    );
    samples
}

/// A demodulated stretch. Times are in seconds since the stream began.
pub struct Trace {
    pub tuning: Tuning,
    pub audio: Audio,
    /// It has been given all of the audio, and its own estimates can still be asked for.
    pub demodulator: Box<dyn Demodulator>,
    eye: Vec<f32>,
}

impl Trace {
    /// Demodulates this stretch, with a run-up on each side.
    pub fn new(history: &InputHistory, tuning: Tuning, time: &Range<f64>) -> Self {
        let run_up = tuning.seconds(RUN_UP);
        let time = (time.start - run_up).max(history.start())..time.end + run_up;
        let audio = Audio::of(history, tuning, &time);
        let route = tuning.route;
        let options = DemodulatorOptions {
            keeps_impulses: true,
            ..DemodulatorOptions::default()
        };
        let mut demodulator = route.demodulator(audio.rate, options);
        let mut spectrogram = route
            .is_bpsk()
            .then(|| Spectrogram::new(audio.rate, route.baud));
        // Demodulators expect pieces as short as the receiver's.
        for audio in audio
            .samples
            .chunks((audio.rate / PIECES_PER_SECOND) as usize)
        {
            let spectra = spectrogram
                .as_mut()
                .map(|spectrogram| spectrogram.push(audio));
            demodulator.push(Input {
                audio,
                spectra: spectra.as_deref().unwrap_or_default(),
                ..Input::default()
            });
        }
        let eye = if tuning.cancels_hum {
            demodulator.eye().since(0).to_vec()
        } else {
            demodulator.eye_with_hum()
        };
        Self {
            tuning,
            audio,
            demodulator,
            eye,
        }
    }

    /// A burst through a demodulator of its true speed, so that its eye and its noise are the transmitter's own.
    pub fn at_its_speed(history: &InputHistory, tuning: Tuning, time: &Range<f64>) -> Self {
        let trace = Self::new(history, tuning, time);
        let baud = trace.symbols(time).baud().round() as u32;
        let retuned = tuning.at_speed(baud);
        if baud != tuning.route.baud && retuned.fits(history) {
            Self::new(history, retuned, time)
        } else {
            trace
        }
    }

    /// The demodulator's own count of the symbols in this stretch.
    pub fn symbol_range(&self, time: &Range<f64>) -> Range<u64> {
        let symbol = |time: f64| {
            ((time - self.audio.start) * f64::from(self.tuning.route.baud)).round() as u64
        };
        symbol(time.start.min(time.end))..symbol(time.end)
    }

    /// Where this stretch lies in the eye signal.
    pub fn eye_range(&self, time: &Range<f64>) -> Range<usize> {
        let symbols = self.symbol_range(time);

        let sample = |symbol: u64| (symbol as usize * OVERSAMPLE).min(self.eye.len());
        sample(symbols.start)..sample(symbols.end)
    }

    /// The eye signal of this stretch.
    pub fn eye(&self, time: &Range<f64>) -> &[f32] {
        &self.eye[self.eye_range(time)]
    }

    /// The symbols of a stretch that holds nothing but signal.
    pub fn symbols(&self, time: &Range<f64>) -> Symbols {
        self.symbols_about(time, Swing::of(self.eye(time)))
    }

    /// The symbols of a stretch in which the signal has about these levels.
    pub fn symbols_about(&self, time: &Range<f64>, swing: Swing) -> Symbols {
        let eye = self.eye(time);
        // A click would take over the clock of the symbols around it.
        let limited: Vec<f32> = eye
            .iter()
            .map(|&sample| swing.scaled(sample).clamp(-CLOCK_LIMIT, CLOCK_LIMIT))
            .collect();
        let clock = Clock::recover(&limited, 0.0, false);
        let first = self.symbol_range(time).start as f64 + self.lead();
        let middle = |&sample: &f32| {
            self.audio.start
                + self
                    .tuning
                    .seconds(first + f64::from(sample) / OVERSAMPLE as f64)
        };
        Symbols {
            times: clock.times.iter().map(middle).collect(),
            values: clock.sample(eye, 0.0),
            clock,
        }
    }

    /// The eye signal of a symbol whose middle is at this time.
    pub fn value_at(&self, time: f64) -> f32 {
        let sample = ((time - self.audio.start) * f64::from(self.tuning.route.baud) - self.lead())
            * OVERSAMPLE as f64;
        interpolate(
            self.eye.get(sample as usize..).unwrap_or_default(),
            sample.fract() as f32,
        )
    }

    /// By how many symbols the eye signal is early. A sample of AFSK's covers the symbol that begins there.
    fn lead(&self) -> f64 {
        match self.tuning.route.demodulation {
            Demodulation::Afsk { .. } | Demodulation::FmAfsk { .. } => 0.5,
            Demodulation::WideShift { .. } | Demodulation::Fsk | Demodulation::Bpsk { .. } => 0.0,
        }
    }

    /// Where the demodulator finds the mark and the space in this stretch, in hertz, if the route has tones.
    pub fn tones(&self, time: &Range<f64>) -> Option<[f32; 2]> {
        let route = self.tuning.route;
        let [mark, space] = route.tones()?;
        let bauds = self.demodulator.tones(&self.symbol_range(time))?;
        let [low, high] = bauds.map(|tone| tone * route.baud as f32);
        Some(if mark < space {
            [low, high]
        } else {
            [high, low]
        })
    }
}

/// How a stretch is demodulated.
#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    pub route: Route,
    pub channel: usize,
    /// For FSK. The canceller is used only where it helps, since it rings for a while after the
    /// step at a burst's start.
    pub cancels_hum: bool,
}

impl Tuning {
    /// The route as it is, on this channel.
    pub fn new(route: Route, channel: usize) -> Self {
        Self {
            route,
            channel,
            cancels_hum: false,
        }
    }

    /// How long this many symbols last.
    pub fn seconds(&self, symbols: f64) -> f64 {
        symbols / f64::from(self.route.baud)
    }

    /// The same at another speed.
    pub fn at_speed(mut self, baud: u32) -> Self {
        self.route.baud = baud;
        self
    }

    /// The same with the plain demodulator of AFSK, on these tones.
    pub fn with_tones(mut self, tones: [f32; 2]) -> Self {
        self.route.demodulation = Demodulation::Afsk { tones };
        self
    }

    /// The same with a filter of this width, if it has a discriminator.
    pub fn with_filter(mut self, hertz: f32) -> Self {
        if let FrontEnd::Fm { width } | FrontEnd::RebuiltFm { width } = &mut self.route.front_end {
            *width = hertz;
        }
        self
    }

    /// Whether there is a demodulator for it at the history's rate.
    pub fn fits(&self, history: &InputHistory) -> bool {
        self.route
            .mode()
            .check(history.rate().min(*RATES.end()))
            .is_ok()
    }
}
