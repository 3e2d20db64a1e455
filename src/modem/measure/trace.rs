//! A stretch of the history, run again through one of the receiver's demodulators.

use std::f32::consts::TAU;
use std::ops::Range;

use super::history::InputHistory;
use super::symbols::{Swing, Symbols};
use crate::modem::demod::iq::{Sideband, Tuner};
use crate::modem::demod::{
    Afsk, Bpsk, Clock, Demodulator, Fsk, Input, Measurement, OVERSAMPLE, Spectrogram,
};
use crate::modem::dsp::{Complex, interpolate};
use crate::modem::receiver::PIECES_PER_SECOND;
use crate::modem::{Mode, Modulation};

/// The silence that carries a stretch through a front end and a demodulator, in seconds.
const FLUSH: f64 = 0.25;
/// Symbols that filters and a carrier search need on each side of a stretch.
const RUN_UP: f64 = 64.0;

/// The clock sees the eye signal up to this many swings from its middle.
const CLOCK_LIMIT: f32 = 1.5;

/// What a demodulator is given: a channel of the history, or what a radio would make of its I/Q.
pub struct Audio {
    pub samples: Vec<f32>,
    pub rate: u32,
    /// The time of the first sample.
    pub start: f64,
}

impl Audio {
    /// One channel of audio as it is.
    pub fn copied(history: &InputHistory, channel: usize, time: &Range<f64>) -> Self {
        let mut samples = history.audio(channel, time).to_vec();
        samples.resize(
            samples.len() + (FLUSH * f64::from(history.rate())) as usize,
            0.0,
        );
        Self {
            samples,
            rate: history.rate(),
            start: time.start,
        }
    }

    /// The frequency of the I/Q, in hertz from its centre.
    pub fn discriminated(
        history: &InputHistory,
        bandwidth: f32,
        baud: u32,
        time: &Range<f64>,
    ) -> Self {
        let mut tuner = Tuner::new(history.rate(), bandwidth, baud);
        let radians = tuner.push(&flushed_iq(history, time)).audio;
        let to_hertz = tuner.rate() as f32 / TAU;
        Self {
            samples: radians.iter().map(|angle| angle * to_hertz).collect(),
            rate: tuner.rate(),
            start: time.start,
        }
    }

    /// The magnitude of the I/Q's strongest signal.
    pub fn envelope(history: &InputHistory, bandwidth: f32, baud: u32, time: &Range<f64>) -> Self {
        let mut tuner = Tuner::new(history.rate(), bandwidth, baud);
        Self {
            samples: tuner.push(&flushed_iq(history, time)).envelope,
            rate: tuner.rate(),
            start: time.start,
        }
    }

    /// The I/Q as real audio, with its centre at a quarter of the rate.
    fn sideband(history: &InputHistory, time: &Range<f64>) -> Self {
        Self {
            samples: Sideband::new(history.rate()).push(&flushed_iq(history, time)),
            rate: 2 * history.rate(),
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

fn flushed_iq(history: &InputHistory, time: &Range<f64>) -> Vec<Complex> {
    let mut samples = history.iq(time);
    samples.resize(
        samples.len() + (FLUSH * f64::from(history.rate())) as usize,
        Complex::default(),
    );
    samples
}

/// Demodulators expect pieces as short as the receiver's.
fn piece_length(rate: u32) -> usize {
    (rate / PIECES_PER_SECOND) as usize
}

/// A demodulator whose own estimates can still be asked for.
pub enum AnyDemodulator {
    Afsk(Box<Afsk>),
    Fsk(Box<Fsk>),
    Bpsk(Box<Bpsk>),
}

impl AnyDemodulator {
    /// A demodulator that has been given all of the audio.
    fn after(mode: Mode, audio: &Audio) -> Self {
        let pieces = audio.samples.chunks(piece_length(audio.rate));
        let input = |audio| Input {
            audio,
            ..Input::default()
        };
        match mode.modulation {
            Modulation::Afsk { mark, space } => {
                let mut afsk =
                    Box::new(Afsk::new(audio.rate, mode.baud, mark, space).without_limiter());
                for piece in pieces {
                    afsk.push(input(piece));
                }
                Self::Afsk(afsk)
            }
            Modulation::Fsk => {
                let mut fsk = Box::new(Fsk::new(audio.rate, mode.baud));
                for piece in pieces {
                    fsk.push(input(piece));
                }
                Self::Fsk(fsk)
            }
            Modulation::Bpsk { carrier } => {
                let mut spectrogram = Spectrogram::new(audio.rate, mode.baud);
                let mut bpsk = Box::new(Bpsk::new(
                    audio.rate,
                    mode.baud,
                    carrier,
                    &spectrogram,
                    false,
                ));
                for piece in pieces {
                    let spectra = spectrogram.push(piece);
                    bpsk.push(Input {
                        spectra: &spectra,
                        ..input(piece)
                    });
                }
                Self::Bpsk(bpsk)
            }
        }
    }

    fn demodulator(&self) -> &dyn Demodulator {
        match self {
            Self::Afsk(afsk) => afsk.as_ref(),
            Self::Fsk(fsk) => fsk.as_ref(),
            Self::Bpsk(bpsk) => bpsk.as_ref(),
        }
    }
}

/// A demodulated stretch. Times are in seconds since the stream began.
pub struct Trace {
    pub tuning: Tuning,
    pub audio: Audio,
    pub modem: AnyDemodulator,
    eye: Vec<f32>,
}

impl Trace {
    /// Demodulates this stretch, with a run-up on each side.
    pub fn new(history: &InputHistory, tuning: Tuning, time: &Range<f64>) -> Self {
        let run_up = tuning.seconds(RUN_UP);
        let time = (time.start - run_up).max(history.start())..time.end + run_up;
        let audio = match history.iq_offset() {
            None => Audio::copied(history, tuning.channel, &time),
            Some(_) if tuning.mode.is_bpsk() => Audio::sideband(history, &time),
            Some(_) => Audio::discriminated(history, tuning.bandwidth, tuning.mode.baud, &time),
        };
        let modem = AnyDemodulator::after(tuning.mode, &audio);
        let eye = match &modem {
            AnyDemodulator::Fsk(fsk) if !tuning.cancels_hum => fsk.eye_with_hum(),
            _ => modem.demodulator().eye().since(0).to_vec(),
        };
        Self {
            tuning,
            audio,
            modem,
            eye,
        }
    }

    /// A burst through a demodulator of its true speed, so that its eye and its noise are the transmitter's own.
    pub fn at_its_speed(history: &InputHistory, tuning: Tuning, time: &Range<f64>) -> Self {
        let trace = Self::new(history, tuning, time);
        let baud = trace.symbols(time).baud().round() as u32;
        let retuned = tuning.with(tuning.mode.modulation, baud);
        if baud != tuning.mode.baud && retuned.fits(history) {
            Self::new(history, retuned, time)
        } else {
            trace
        }
    }

    /// The demodulator's own count of the symbols in this stretch.
    pub fn symbol_range(&self, time: &Range<f64>) -> Range<u64> {
        let symbol = |time: f64| {
            ((time - self.audio.start) * f64::from(self.tuning.mode.baud)).round() as u64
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
        let sample = ((time - self.audio.start) * f64::from(self.tuning.mode.baud) - self.lead())
            * OVERSAMPLE as f64;
        interpolate(
            self.eye.get(sample as usize..).unwrap_or_default(),
            sample.fract() as f32,
        )
    }

    /// By how many symbols the eye signal is early. A sample of AFSK's covers the symbol that begins there.
    fn lead(&self) -> f64 {
        if let AnyDemodulator::Afsk(_) = self.modem {
            0.5
        } else {
            0.0
        }
    }

    /// What the receiver would say of a frame that filled this stretch.
    pub fn measurement(&self, time: &Range<f64>) -> Measurement {
        self.modem.demodulator().measure(self.symbol_range(time))
    }
}

/// How a stretch is demodulated.
#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    pub mode: Mode,
    pub channel: usize,
    /// For FM in I/Q: the filter before the discriminator, in hertz.
    pub bandwidth: f32,
    /// For FSK. The canceller is used only where it helps, since it rings for a while after the
    /// step at a burst's start.
    pub cancels_hum: bool,
}
