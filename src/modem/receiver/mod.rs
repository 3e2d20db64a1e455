//! Runs modes on a stream, and merges their frames. docs/internals/receiver.md explains the parts.

mod attempts;
mod branch;
mod burst;
mod chain;
mod fm;
mod heard;
mod lora;
mod merge;
mod rebuilt;
mod route;
mod schedule;

use std::time::Duration;

use super::demod::BLOCK;
use super::demod::iq::DownConverter;
use super::dsp::usable;
use super::mode::check_iq;
use super::{Mode, ModeError};
use crate::util::parallel::Pool;
pub(super) use branch::{Branch, Piece};
use chain::Chain;
pub(super) use chain::{ChainSettings, STRONG};
pub(super) use heard::Detection;
pub use heard::{Heard, Report};
pub(super) use merge::{FrameCopy, Merger, PlaceInBand};
pub(super) use route::{
    Demodulation, DemodulatorOptions, FrontEnd, InputKind, Route, by_modem, fm_bandwidths, routes,
    widest_fsk,
};

/// Audio is worked on in this many pieces a second, however it arrives.
pub(super) const PIECES_PER_SECOND: u32 = 40;
/// Pieces that are cut and demodulated together, and the fewest that are worth waking threads for.
const MAX_BATCH: usize = 64;
const MIN_THREADED_BATCH: usize = 4;
/// The silence that carries the last frame through every filter and ends its burst or block: this many
/// pieces, and this many symbols of the slowest mode.
const TAIL_PIECES: u32 = 8;
const TAIL_SYMBOLS: u32 = 64 * BLOCK as u32;
/// A short LoRa packet is read only this many symbols after its end.
const LORA_TAIL_SYMBOLS: f64 = 6.0;
/// A frame that is in doubt waits for a better copy during this many pieces.
const WAIT_PIECES: f64 = 6.0;

/// What the samples are.
#[derive(Debug, Clone)]
pub enum Signal {
    /// Interleaved channels, of which some are wanted.
    Audio { channels: usize, wanted: Vec<usize> },
    /// Interleaved I and Q, with the signal this many hertz above their centre.
    Iq { offset: f32 },
}

impl Signal {
    /// One channel of audio.
    pub fn mono() -> Self {
        Self::Audio {
            channels: 1,
            wanted: vec![0],
        }
    }

    /// The kind of input, and the channels that are listened to.
    pub(super) fn channels(&self) -> (InputKind, &[usize]) {
        match self {
            Self::Audio { wanted, .. } => (InputKind::Audio, wanted),
            Self::Iq { .. } => (InputKind::Iq, &[0]),
        }
    }

    /// How many samples are interleaved for each instant.
    pub(super) fn tracks(&self) -> usize {
        match self {
            Self::Audio { channels, .. } => *channels,
            Self::Iq { .. } => 2,
        }
    }
}

/// What one branch made of one piece.
#[derive(Default)]
struct Outcome {
    heard: Vec<Heard>,
    is_busy: bool,
    detections: Vec<Detection>,
}

/// One piece of the input, and what all branches made of it.
pub(super) struct Progress {
    pub piece: Piece,
    pub reports: Vec<Report>,
    /// Empty unless `keep_detections` was called.
    pub detections: Vec<Detection>,
}

/// How a receiver cuts up its input.
#[derive(Debug, Clone)]
pub(super) struct Pieces {
    /// The input's samples in one piece, of all channels.
    pub samples: usize,
    pub seconds: f64,
    /// The rate of a piece, which for I/Q is that of the channel.
    pub rate: u32,
    pub signal: Signal,
}

/// Finds frames in audio or I/Q. What it finds does not depend on how the samples are cut up.
pub struct Receiver {
    branches: Vec<Branch>,
    pool: Pool,
    /// For I/Q.
    down_converter: Option<DownConverter>,
    pub(super) pieces: Pieces,
    /// Those of the modes asked for that the rate can carry.
    pub(super) modes: Vec<Mode>,
    keeps_detections: bool,
    /// The samples of a piece that is not yet whole.
    pending: Vec<f32>,
    tail_pieces: usize,
    merger: Merger,
    /// When the channel became clear, in seconds, unless it is busy.
    clear_since: Option<f64>,
    pieces_passed: u64,
}

impl Receiver {
    /// A receiver of mono audio at `rate` samples a second.
    pub fn new(mode: Mode, rate: u32) -> Result<Self, ModeError> {
        Self::of(&[mode], rate, &Signal::mono())
    }

    /// A receiver of I/Q from an SDR, with the signal `offset` hertz above its centre, to within 15 kHz.
    /// `push` then takes I and Q interleaved, at up to 20 million pairs a second.
    ///
    /// ```
    /// use sattnc::{Frame, Mode, Receiver, Transmitter};
    ///
    /// // An FM transmitter 5 kHz above the centre, with a deviation of 3 kHz.
    /// let frame: Frame = "N0CALL>APRS:>hello".parse()?;
    /// let mut phase = 0.0_f32;
    /// let mut iq = Vec::new();
    /// for sample in Transmitter::new(Mode::usual(1200), 48_000)?.burst(&[frame.to_bytes()?]) {
    ///     phase = (phase + (5000.0 + 6000.0 * sample) / 48_000.0).fract();
    ///     let (q, i) = (std::f32::consts::TAU * phase).sin_cos();
    ///     iq.extend([i, q]);
    /// }
    ///
    /// let mut receiver = Receiver::for_iq(Mode::usual(1200), 48_000, 5000.0)?;
    /// let heard = [receiver.push(&iq), receiver.finish()].concat();
    /// assert_eq!(Frame::from_bytes(heard[0].bytes()), Some(frame));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn for_iq(mode: Mode, rate: u32, offset: f32) -> Result<Self, ModeError> {
        Self::of(&[mode], rate, &Signal::Iq { offset })
    }

    /// A receiver of all the modes that the rate can carry, of which there must be one.
    pub(crate) fn of(modes: &[Mode], rate: u32, signal: &Signal) -> Result<Self, ModeError> {
        let mut down_converter = None;
        if let Signal::Iq { offset } = *signal {
            check_iq(rate, offset)?;
            down_converter = Some(DownConverter::new(
                rate,
                offset,
                route::widest_signal(modes),
            ));
        }
        let inner_rate = down_converter.as_ref().map_or(rate, |channel| channel.rate);
        let carried = Mode::carried(modes, inner_rate, down_converter.is_some())?;
        let (input, wanted) = signal.channels();
        let of_channel =
            |&channel| Branch::all(&carried, input, inner_rate, ChainSettings::new(channel));
        let branches = wanted.iter().flat_map(of_channel).collect();
        let slowest = carried.iter().map(|mode| mode.baud).min().unwrap_or(1);
        let lora_symbol = carried
            .iter()
            .filter_map(Mode::as_lora)
            .map(|lora| lora.symbol_seconds())
            .fold(0.0, f64::max);
        let lora_pieces = (LORA_TAIL_SYMBOLS * lora_symbol * f64::from(PIECES_PER_SECOND)) as u32;
        Ok(Self {
            branches,
            pool: Pool::default(),
            down_converter,
            pieces: Pieces {
                samples: (rate / PIECES_PER_SECOND) as usize * signal.tracks(),
                seconds: f64::from(rate / PIECES_PER_SECOND) / f64::from(rate),
                rate: inner_rate,
                signal: signal.clone(),
            },
            merger: Merger::new(&carried),
            modes: carried,
            keeps_detections: false,
            pending: Vec::new(),
            tail_pieces: (TAIL_PIECES + lora_pieces + TAIL_SYMBOLS * PIECES_PER_SECOND / slowest)
                as usize,
            clear_since: Some(0.0),
            pieces_passed: 0,
        })
    }

    /// Gives only frames whose FCS was right as detected.
    #[must_use]
    pub fn without_repair(mut self) -> Self {
        for branch in &mut self.branches {
            branch.forbid_repair();
        }
        self
    }

    /// Spreads its modes over this many threads. The frames stay the same.
    pub(crate) fn with_threads(self, threads: usize) -> Self {
        Self {
            pool: Pool::new(threads),
            ..self
        }
    }

    /// Takes more audio, in which full scale is ±1, and returns the frames that it completes.
    pub fn push(&mut self, audio: &[f32]) -> Vec<Heard> {
        self.report(audio)
            .into_iter()
            .filter_map(Report::into_frame)
            .collect()
    }

    /// Returns the frames that the end of the audio completes.
    pub fn finish(mut self) -> Vec<Heard> {
        self.report_end()
            .into_iter()
            .filter_map(Report::into_frame)
            .collect()
    }

    /// Like `push`, with the carrier's comings and goings too.
    pub(crate) fn report(&mut self, samples: &[f32]) -> Vec<Report> {
        let mut reports = Vec::new();
        self.run(samples, &mut |progress| reports.extend(progress.reports));
        reports
    }

    /// Like `finish`, with the carrier's comings and goings too.
    pub(crate) fn report_end(&mut self) -> Vec<Report> {
        let mut reports = Vec::new();
        self.run_out(&mut |progress| reports.extend(progress.reports));
        reports
    }

    /// From now on, the progress tells where the demodulators have a signal.
    pub(super) fn keep_detections(&mut self) {
        self.keeps_detections = true;
        self.merger.keeps_failures = true;
    }

    /// How many LoRa packets it has left out because they had no CRC.
    pub(crate) fn unchecked(&self) -> u64 {
        self.merger.unchecked
    }

    /// Calls `take` for each piece that the samples complete.
    pub(super) fn run(&mut self, mut samples: &[f32], take: &mut dyn FnMut(Progress)) {
        let size = self.pieces.samples;
        let mut batch = Vec::new();
        if !self.pending.is_empty() {
            let missing = samples.len().min(size - self.pending.len());
            self.pending.extend_from_slice(&samples[..missing]);
            samples = &samples[missing..];
            if self.pending.len() == size {
                let mut whole = std::mem::take(&mut self.pending);
                batch.push(self.cut(&whole));
                whole.clear();
                self.pending = whole;
            }
        }
        let pieces = samples.chunks_exact(size);
        self.pending.extend_from_slice(pieces.remainder());
        for piece in pieces {
            batch.push(self.cut(piece));
            if batch.len() == MAX_BATCH || !self.is_threaded() {
                self.listen(&mut batch, take);
            }
        }
        self.listen(&mut batch, take);
    }

    /// Runs on silence until all that the input held has come out.
    pub(super) fn run_out(&mut self, take: &mut dyn FnMut(Progress)) {
        let silence = vec![0.0; self.pieces.samples];
        for _ in 0..self.tail_pieces {
            self.run(&silence, take);
        }
    }

    fn cut(&mut self, samples: &[f32]) -> Piece {
        let finite = |&sample: &f32| usable(sample);
        let channels = self.pieces.signal.tracks();
        let channel = |first: usize| {
            samples[first..]
                .iter()
                .step_by(channels)
                .map(finite)
                .collect()
        };
        let mut piece = Piece::default();
        match &mut self.down_converter {
            Some(converter) => piece.iq = converter.push(samples),
            // This is much faster without the stride.
            None if channels == 1 => piece.audio.push(samples.iter().map(finite).collect()),
            None => piece.audio.extend((0..channels).map(channel)),
        }
        piece
    }

    /// One modem is too little work to share out.
    fn is_threaded(&self) -> bool {
        self.pool.threads > 1
            && self
                .branches
                .iter()
                .filter(|branch| branch.chains().next().is_some())
                .count()
                > 1
    }

    /// Each branch's outcome for each piece.
    fn demodulate(&mut self, batch: &[Piece]) -> Vec<Vec<Outcome>> {
        let mut outcomes: Vec<Vec<Outcome>> = self.branches.iter().map(|_| Vec::new()).collect();
        let is_shared = batch.len() >= MIN_THREADED_BATCH && self.is_threaded();
        let pool = if is_shared {
            &self.pool
        } else {
            &Pool::default()
        };
        let keeps_detections = self.keeps_detections;
        let jobs = self.branches.iter_mut().zip(&mut outcomes).collect();
        pool.for_each(jobs, |(branch, outcomes)| {
            for piece in batch {
                let mut heard = Vec::new();
                branch.push(piece, &mut heard);
                let mut detections = Vec::new();
                if keeps_detections {
                    detections.extend(branch.chains().flat_map(Chain::detections));
                }
                outcomes.push(Outcome {
                    heard,
                    is_busy: branch.is_busy(),
                    detections,
                });
            }
        });
        outcomes
    }

    /// Empties the batch. The branches' frames are merged piece by piece, so that their order does not depend on it.
    fn listen(&mut self, batch: &mut Vec<Piece>, take: &mut dyn FnMut(Progress)) {
        let mut outcomes = self.demodulate(batch);
        for (index, piece) in batch.drain(..).enumerate() {
            let mut merged = Outcome::default();
            for branch in &mut outcomes {
                let outcome = &mut branch[index];
                merged.heard.append(&mut outcome.heard);
                merged.detections.append(&mut outcome.detections);
                merged.is_busy |= outcome.is_busy;
            }
            self.pieces_passed += 1;
            let frames = self.merge(merged.heard);
            take(Progress {
                piece,
                reports: self.with_carrier(frames, merged.is_busy),
                detections: merged.detections,
            });
        }
    }

    fn now(&self) -> f64 {
        self.pieces_passed as f64 * self.pieces.seconds
    }

    /// Takes the frames of the newest piece, and returns those that are new and due.
    fn merge(&mut self, mut heard: Vec<Heard>) -> Vec<Heard> {
        heard.sort_by(|a, b| a.end.total_cmp(&b.end));
        for mut frame in heard {
            if let Signal::Iq { offset: centre } = self.pieces.signal {
                frame.offset = frame.offset.map(|offset| offset + centre);
            }
            let wait = if self.merger.doubts(&frame) {
                WAIT_PIECES
            } else {
                0.0
            };
            self.merger.add(FrameCopy {
                frame,
                place: None,
                due: self.now() + (wait - 0.5) * self.pieces.seconds,
            });
        }
        self.merger.release(self.now())
    }

    /// The frames of the newest piece, with a report if the carrier came or went.
    fn with_carrier(&mut self, frames: Vec<Heard>, is_busy: bool) -> Vec<Report> {
        let carrier = |time: f64, is_busy| Report::Carrier(Duration::from_secs_f64(time), is_busy);
        let mut reports = Vec::new();
        for frame in frames {
            // A code can decode a signal that is too weak for the burst detector.
            if let Some(since) = self.clear_since.take_if(|since| frame.end > *since) {
                reports.push(carrier(frame.start.max(since), true));
            }
            reports.push(frame.into());
        }
        if is_busy == self.clear_since.is_some() {
            self.clear_since = (!is_busy).then_some(self.now());
            reports.push(carrier(self.now(), is_busy));
        }
        reports
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::Transmitter;

    #[test]
    fn threads_and_the_cut_of_the_audio_change_nothing() {
        let modes = [
            Mode::usual(1200),
            Mode::fsk(9600),
            Mode::bpsk(2400),
            Mode::bpsk(1200),
        ];
        let burst = |(number, &mode): (usize, &Mode)| {
            Transmitter::new(mode, 48_000)
                .unwrap()
                .burst(&[[number as u8; 30]])
        };
        let audio: Vec<f32> = modes.iter().enumerate().flat_map(burst).collect();
        let heard = |threads: usize, cut: usize| {
            let signal = Signal::mono();
            let mut receiver = Receiver::of(&modes, 48_000, &signal)
                .unwrap()
                .with_threads(threads);
            let mut heard: Vec<Heard> = audio
                .chunks(cut)
                .flat_map(|part| receiver.push(part))
                .collect();
            heard.extend(receiver.finish());
            heard
        };
        assert_eq!(heard(1, 777).len(), 4);
        assert_eq!(heard(1, 777), heard(3, 50_000));
    }
}
