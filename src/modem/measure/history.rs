//! The recent input, kept so that a burst can be measured when it is over.

use std::collections::VecDeque;
use std::ops::Range;

use crate::modem::dsp::{Complex, History, from_parts};
use crate::modem::receiver::{Piece, Pieces, Route, routes};
use crate::modem::{Mode, Signal};

/// A history holds this long, or this many samples of all channels if those are less.
const MAX_SECONDS: f64 = 40.0;
const MAX_SAMPLES: f64 = 16e6;
/// A sample this large has reached the end of the converter's range.
const FULL_SCALE: f32 = 0.99;

/// The size of samples as they came, before any filter.
#[derive(Debug, Clone, Copy, Default)]
pub struct Levels {
    count: usize,
    sum: f64,
    clipped: usize,
    pub peak: f32,
}

impl Levels {
    /// Samples that are not numbers count as silence.
    pub fn of(samples: &[f32]) -> Self {
        let mut levels = Self {
            count: samples.len(),
            ..Self::default()
        };
        for &sample in samples.iter().filter(|sample| sample.is_finite()) {
            levels.sum += f64::from(sample);
            levels.peak = levels.peak.max(sample.abs());
            if sample.abs() >= FULL_SCALE {
                levels.clipped += 1;
            }
        }
        levels
    }

    fn joined(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            sum: self.sum + other.sum,
            clipped: self.clipped + other.clipped,
            peak: self.peak.max(other.peak),
        }
    }

    /// The mean.
    pub fn dc(&self) -> f32 {
        (self.sum / self.count as f64) as f32
    }

    /// The share of samples at full scale.
    pub fn clipped_percent(&self) -> f32 {
        100.0 * self.clipped as f32 / self.count as f32
    }
}

/// The last seconds of each channel. Times are in seconds since the stream began.
pub struct InputHistory {
    pub pieces: Pieces,
    /// How much it holds.
    pub seconds: f64,
    /// The channels of audio, or I and Q.
    tracks: Vec<History>,
    /// For I/Q, whose tracks have been filtered: the levels of each piece of the input, from `first_piece` on.
    input_levels: VecDeque<Levels>,
    first_piece: usize,
    /// The input's samples of a piece that is not yet whole.
    unmetered: Vec<f32>,
}

impl InputHistory {
    /// An empty one, for input that is cut up so.
    pub fn new(pieces: Pieces) -> Self {
        let tracks = pieces.signal.tracks();
        Self {
            seconds: MAX_SECONDS.min(MAX_SAMPLES / tracks as f64 / f64::from(pieces.rate)),
            tracks: (0..tracks).map(|_| History::default()).collect(),
            input_levels: VecDeque::new(),
            first_piece: 0,
            unmetered: Vec::new(),
            pieces,
        }
    }

    /// The sample rate of the tracks. For I/Q it is that of the channel.
    pub fn rate(&self) -> u32 {
        self.pieces.rate
    }

    /// For I/Q: how far the channel's centre is above the input's, in hertz.
    pub fn iq_offset(&self) -> Option<f32> {
        match self.pieces.signal {
            Signal::Iq { offset } => Some(offset),
            Signal::Audio { .. } => None,
        }
    }

    /// The routes by which this input can give a mode. LoRa has none.
    pub fn routes_of(&self, mode: Mode) -> Vec<Route> {
        routes(mode, self.pieces.signal.channels().0, self.rate())
    }

    /// The time after the last sample.
    pub fn end(&self) -> f64 {
        self.tracks[0].end() as f64 / f64::from(self.rate())
    }

    /// The earliest time that is still held.
    pub fn start(&self) -> f64 {
        (self.end() - self.seconds).max(0.0)
    }

    /// Takes the input as it came, ahead of the pieces that are made of it.
    pub fn meter(&mut self, samples: &[f32]) {
        if self.iq_offset().is_some() {
            self.unmetered.extend_from_slice(samples);
            let pieces = self.unmetered.chunks_exact(self.pieces.samples);
            let metered = self.unmetered.len() - pieces.remainder().len();
            self.input_levels.extend(pieces.map(Levels::of));
            self.unmetered.drain(..metered);
        }
    }

    /// Appends a piece, and forgets what has grown too old.
    pub fn record(&mut self, piece: &Piece) {
        for (track, samples) in self.tracks.iter_mut().zip(&piece.audio) {
            track.buffer().extend(samples);
        }
        if let [re, im] = &mut self.tracks[..] {
            re.buffer().extend(piece.iq.iter().map(|sample| sample.re));
            im.buffer().extend(piece.iq.iter().map(|sample| sample.im));
        }
        let oldest = self.sample(self.start());
        for track in &mut self.tracks {
            track.forget(oldest);
        }
        while self.first_piece < self.piece(self.start()) && self.input_levels.pop_front().is_some()
        {
            self.first_piece += 1;
        }
    }

    fn sample(&self, time: f64) -> u64 {
        (time * f64::from(self.rate())).round() as u64
    }

    fn piece(&self, time: f64) -> usize {
        (time / self.pieces.seconds) as usize
    }

    /// One channel's samples. Those before `start` may be missing.
    pub fn audio(&self, channel: usize, time: &Range<f64>) -> &[f32] {
        self.tracks[channel].get(self.sample(time.start)..self.sample(time.end))
    }

    /// The channel that was cut out of I/Q.
    pub fn iq(&self, time: &Range<f64>) -> Vec<Complex> {
        from_parts(self.audio(0, time), self.audio(1, time))
    }

    /// The levels of the input itself.
    pub fn levels(&self, channel: usize, time: &Range<f64>) -> Levels {
        if self.iq_offset().is_none() {
            return Levels::of(self.audio(channel, time));
        }
        let [first, last] =
            [time.start, time.end].map(|time| self.piece(time).saturating_sub(self.first_piece));
        let pieces = self.input_levels.iter().take(last + 1).skip(first);
        pieces.copied().fold(Levels::default(), Levels::joined)
    }
}
