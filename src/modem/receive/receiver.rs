//! All the listeners on one audio stream, and their frames merged.

use std::collections::VecDeque;
use std::time::Duration;

use super::Measurement;
use super::harvest::Mended;
use super::iq::Channel;
use super::listener::Listener;
use super::scout::BLOCK;
use crate::modem::mode::MAX_IQ_RATE;
use crate::modem::{Mode, ModeError, RATES};

/// Audio is worked on in this many pieces a second, however it arrives.
const PIECES_PER_SECOND: u32 = 40;
/// Louder samples, and those that are not numbers, count as silence, so that no power overflows.
const LOUDEST: f32 = 1e5;
/// Frames remembered, to know another detector's copy of one.
const REMEMBERED: usize = 64;

/// A frame with a good FCS.
#[derive(Debug, Clone, PartialEq)]
pub struct Heard {
    pub(crate) bytes: Vec<u8>,
    /// In seconds since the stream began.
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) mode: Mode,
    pub(crate) channel: usize,
    pub(crate) mended: Mended,
    pub(crate) signal: Measurement,
}

impl Heard {
    /// The frame without its FCS.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How far into the audio the frame ended.
    pub fn time(&self) -> Duration {
        Duration::from_secs_f64(self.end)
    }

    /// Whether doubtful bits had to be changed before the FCS was right.
    pub fn is_repaired(&self) -> bool {
        self.mended == Mended::Guessed
    }

    /// How many bytes FX.25 corrected, if the frame needed its block to be heard.
    pub(crate) fn fx25_corrections(&self) -> Option<usize> {
        if let Mended::Fx25(count) = self.mended {
            Some(count)
        } else {
            None
        }
    }

    /// The same bytes at the same time. A retransmission cannot overlap the original.
    fn is_copy_of(&self, other: &Self) -> bool {
        (self.end - other.end).abs() < (self.end - self.start) * 0.9 && self.bytes == other.bytes
    }
}

/// What the samples are.
pub enum Signal {
    /// Interleaved channels, of which some are wanted.
    Audio { channels: usize, wanted: Vec<usize> },
    /// Interleaved I and Q, with the signal so many hertz above their centre.
    Iq { offset: f32 },
}

/// What a receiver noticed.
pub enum Report {
    Frame(Heard),
    /// A signal came or went, so far into the audio.
    Carrier(Duration, bool),
}

impl Report {
    fn into_frame(self) -> Option<Heard> {
        match self {
            Self::Frame(heard) => Some(heard),
            Self::Carrier(..) => None,
        }
    }
}

/// Finds frames in audio. What it finds does not depend on how the audio is cut up.
pub struct Receiver {
    listeners: Vec<Listener>,
    /// For I/Q.
    channel: Option<Channel>,
    channels: usize,
    /// Samples of all channels in one piece.
    piece: usize,
    pending: Vec<f32>,
    channel_audio: Vec<f32>,
    /// Pieces of silence that carry the last frame through every filter and end its burst.
    tail: usize,
    recent: VecDeque<Heard>,
    busy: bool,
    /// How long one piece lasts, and how many have passed.
    piece_time: f64,
    pieces: u64,
}

impl Receiver {
    /// A receiver of mono audio at `rate` samples a second.
    pub fn new(mode: Mode, rate: u32) -> Result<Self, ModeError> {
        Self::of(
            &[mode],
            rate,
            &Signal::Audio {
                channels: 1,
                wanted: vec![0],
            },
        )
    }

    /// A receiver of all the modes that the rate can carry, of which there must be one.
    pub(crate) fn of(modes: &[Mode], rate: u32, signal: &Signal) -> Result<Self, ModeError> {
        let (channel, channels, audio_rate) = match *signal {
            Signal::Audio { channels, .. } => (None, channels, rate),
            Signal::Iq { offset }
                if (*RATES.start()..=MAX_IQ_RATE).contains(&rate)
                    && 2.0 * offset.abs() < rate as f32 =>
            {
                let channel = Channel::new(rate, offset);
                let rate = channel.rate;
                (Some(channel), 2, rate)
            }
            Signal::Iq { .. } => return Err(ModeError::Iq(rate)),
        };
        let usable: Vec<Mode> = modes
            .iter()
            .copied()
            .filter(|mode| mode.check(audio_rate).is_ok())
            .collect();
        modes
            .iter()
            .take(usize::from(usable.is_empty()))
            .try_for_each(|mode| mode.check(audio_rate))?;
        let listeners = match signal {
            Signal::Audio { wanted, .. } => itertools::iproduct!(wanted, &usable)
                .map(|(&channel, &mode)| Listener::of_audio(mode, rate, channel))
                .collect(),
            Signal::Iq { .. } => usable
                .iter()
                .flat_map(|&mode| Listener::of_iq(mode, audio_rate))
                .collect(),
        };
        let slowest = usable.iter().map(|mode| mode.baud).min().unwrap_or(1);
        Ok(Self {
            listeners,
            channel,
            channels,
            piece: (rate / PIECES_PER_SECOND) as usize * channels,
            pending: Vec::new(),
            channel_audio: Vec::new(),
            tail: 8 + (16 * BLOCK as u32 * PIECES_PER_SECOND / slowest) as usize,
            recent: VecDeque::new(),
            busy: false,
            piece_time: f64::from(rate / PIECES_PER_SECOND) / f64::from(rate),
            pieces: 0,
        })
    }

    /// Gives only frames whose FCS was right as detected.
    #[must_use]
    pub fn without_repair(mut self) -> Self {
        self.listeners.iter_mut().for_each(Listener::forbid_repair);
        self
    }

    /// Takes more audio, in which full scale is ±1, and returns the frames that it completes.
    pub fn push(&mut self, audio: &[f32]) -> Vec<Heard> {
        self.report(audio)
            .into_iter()
            .filter_map(Report::into_frame)
            .collect()
    }

    /// Returns the frames that the end of the audio completes.
    pub fn finish(self) -> Vec<Heard> {
        self.report_end()
            .into_iter()
            .filter_map(Report::into_frame)
            .collect()
    }

    pub(crate) fn report(&mut self, mut audio: &[f32]) -> Vec<Report> {
        let mut heard = Vec::new();
        if !self.pending.is_empty() {
            let (rest_of_piece, later) =
                audio.split_at(audio.len().min(self.piece - self.pending.len()));
            self.pending.extend_from_slice(rest_of_piece);
            audio = later;
            if self.pending.len() == self.piece {
                let piece = std::mem::take(&mut self.pending);
                self.listen(&piece, &mut heard);
            }
        }
        let pieces = audio.chunks_exact(self.piece);
        self.pending.extend_from_slice(pieces.remainder());
        pieces.for_each(|piece| self.listen(piece, &mut heard));
        heard
    }

    pub(crate) fn report_end(mut self) -> Vec<Report> {
        self.report(&vec![0.0; self.tail * self.piece])
    }

    fn demodulate(&mut self, piece: &[f32]) -> Vec<Heard> {
        let mut found = Vec::new();
        let tame = |&sample: &f32| if sample.abs() <= LOUDEST { sample } else { 0.0 };
        if let Some(channel) = &mut self.channel {
            let samples = channel.cut(&piece.iter().map(tame).collect::<Vec<f32>>());
            self.listeners
                .iter_mut()
                .for_each(|listener| listener.push_iq(&samples, &mut found));
            return found;
        }
        for listeners in self
            .listeners
            .chunk_by_mut(|a, b| a.channel() == b.channel())
        {
            self.channel_audio.clear();
            match self.channels {
                1 => self.channel_audio.extend(piece.iter().map(tame)),
                channels => self.channel_audio.extend(
                    piece[listeners[0].channel()..]
                        .iter()
                        .step_by(channels)
                        .map(tame),
                ),
            }
            listeners
                .iter_mut()
                .for_each(|listener| listener.push(&self.channel_audio, &mut found));
        }
        found
    }

    fn listen(&mut self, piece: &[f32], heard: &mut Vec<Report>) {
        let mut found = self.demodulate(piece);
        found.sort_by(|a, b| a.end.total_cmp(&b.end));
        for frame in found {
            if !self.recent.iter().any(|other| frame.is_copy_of(other)) {
                self.recent.truncate(REMEMBERED - 1);
                self.recent.push_front(frame.clone());
                heard.push(Report::Frame(frame));
            }
        }
        self.pieces += 1;
        if self.busy != self.listeners.iter().any(Listener::is_busy) {
            self.busy = !self.busy;
            heard.push(Report::Carrier(
                Duration::from_secs_f64(self.pieces as f64 * self.piece_time),
                self.busy,
            ));
        }
    }
}
