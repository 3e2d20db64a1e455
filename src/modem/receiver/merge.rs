//! Several chains, or several channels of a band, may hear one frame. This keeps the best copy.

use std::collections::VecDeque;

use super::Heard;
use crate::modem::Mode;

/// Two frames with the same bytes are one if their ends are closer than this share of their length. A retransmission
/// cannot overlap the original.
const COPY_WITHIN: f64 = 0.9;
/// Two channels hear the same signal if they hear it within this many hertz and this many bauds of each other.
const NEAR: f32 = 8000.0;
const NEAR_BAUDS: f32 = 1.5;
/// Further away, the same bytes at the same time are an image or a spur if they are this many times weaker.
const WEAKER: f32 = 5.0;
/// Of two copies, one is better if it is this many times as strong, or else this many decibels clearer, or else if its
/// channel is narrower or better centred on it. A filter on one side of a strong signal may decode it, but has its
/// frequency wrong.
const STRONGER: f32 = 2.0;
const CLEARER: f32 = 3.0;
/// Strong BPSK comes out of an AFSK receiver with an SNR of up to this many decibels.
const BPSK_AS_AFSK: f32 = 15.0;
/// A frame is remembered for this many seconds, and until this many others have followed it. A copy may come as late
/// as the end of its burst.
const REMEMBERED_SECONDS: f64 = 10.0;
const REMEMBERED_FRAMES: usize = 64;

/// A frame as one chain heard it.
#[derive(Debug, Clone)]
pub struct FrameCopy {
    pub frame: Heard,
    /// `None` if the receiver has only one channel.
    pub place: Option<PlaceInBand>,
    /// When it leaves unless a better copy has come, in seconds since the stream began.
    pub due: f64,
}

/// How a channel of a band had a frame's signal.
#[derive(Debug, Clone, Copy)]
pub struct PlaceInBand {
    pub power: f32,
    /// How far the signal was from the channel's centre, in hertz.
    pub off_centre: f32,
    /// How far the channel reaches to each side. A strong signal in it can leak into a filter that is tuned elsewhere.
    pub reach: f32,
    /// The width of the whole band. Sampling joins its two edges.
    pub band_width: f32,
}

impl FrameCopy {
    fn is_copy_of(&self, other: &Self) -> bool {
        let (frame, rival) = (&self.frame, &other.frame);
        let distance = (frame.offset.unwrap_or(0.0) - rival.offset.unwrap_or(0.0)).abs();
        let is_simultaneous =
            (frame.end - rival.end).abs() < (frame.end - frame.start) * COPY_WITHIN;
        // A strong LoRa packet may also be read with a wrong carrier, and then seems damaged.
        if let (Some(own), Some(its)) = (frame.mode.as_lora(), rival.mode.as_lora())
            && (frame.is_damaged() || rival.is_damaged())
        {
            let is_alike =
                (own.spreading_factor, own.bandwidth) == (its.spreading_factor, its.bandwidth);
            return is_alike && is_simultaneous && distance < own.bandwidth as f32;
        }
        let is_one_signal = self.place.zip(other.place).is_none_or(|(a, b)| {
            let distance = distance.min(a.band_width - distance);
            distance < NEAR + NEAR_BAUDS * frame.mode.baud as f32
                || distance < a.reach.max(b.reach)
                || a.power.max(b.power) > WEAKER * a.power.min(b.power)
        });
        is_one_signal
            && is_simultaneous
            && (frame.bytes == rival.bytes
                || (frame.is_partial() || rival.is_partial()) && frame.mode == rival.mode)
    }
}

/// The frames that wait for a better copy or for earlier frames, and those that have just left.
#[derive(Default)]
pub struct Merger {
    /// A narrow filter on one sideband of AFSK can decode it as unscrambled FSK or BPSK. So a copy from the AFSK
    /// receiver is better than one in these modes.
    doubtful_modes: Vec<Mode>,
    /// These AFSK modes have no line code, and so can read differential BPSK of the same speed.
    bpsk_readers: Vec<Mode>,
    /// Whether a LoRa packet with no CRC is a frame, and how many were left out.
    takes_unchecked: bool,
    pub unchecked: u64,
    /// Whether a LoRa packet that is no frame leaves all the same, with no bytes.
    pub keeps_failures: bool,
    waiting: Vec<FrameCopy>,
    released: VecDeque<FrameCopy>,
}

impl Merger {
    /// For a receiver of these modes.
    pub fn new(modes: &[Mode]) -> Self {
        let has_twin = |mode: &Mode, is_of_kind: fn(&Mode) -> bool| {
            let mut others = modes.iter().filter(|other| is_of_kind(other));
            others.any(|other| (other.baud, other.framing) == (mode.baud, mode.framing))
        };
        let has_afsk_twin =
            |mode: &Mode| !mode.is_afsk() && !mode.scrambled && has_twin(mode, Mode::is_afsk);
        let reads_bpsk = |mode: &Mode| {
            mode.is_afsk() && !mode.framing.is_ax25() && has_twin(mode, Mode::is_bpsk)
        };
        Self {
            bpsk_readers: modes.iter().copied().filter(reads_bpsk).collect(),
            doubtful_modes: modes.iter().copied().filter(has_afsk_twin).collect(),
            takes_unchecked: modes
                .iter()
                .filter_map(Mode::as_lora)
                .any(|lora| !lora.has_crc),
            ..Self::default()
        }
    }

    /// Whether the frame's mode may be wrong, or it is not whole.
    pub fn doubts(&self, frame: &Heard) -> bool {
        frame.is_partial()
            || frame.is_damaged()
            || self.doubtful_modes.contains(&frame.mode)
            || self.bpsk_readers.contains(&frame.mode) && frame.signal.snr < BPSK_AS_AFSK
    }

    fn is_better(&self, copy: &FrameCopy, other: &FrameCopy) -> bool {
        let merit = |copy: &FrameCopy, rival: &FrameCopy| {
            let places = copy.place.zip(rival.place);
            let is_stronger = places.is_some_and(|(own, its)| own.power > STRONGER * its.power);
            let is_clearer = copy.frame.signal.snr > rival.frame.signal.snr + CLEARER;
            let fit = places.map(|(own, _)| (-own.reach, -own.off_centre));
            (
                !self.doubts(&copy.frame),
                is_stronger,
                is_clearer,
                copy.frame.mode.is_afsk(),
                fit,
            )
        };
        merit(copy, other) > merit(other, copy)
    }

    /// Takes a frame, unless a copy of it has left or one that is as good is waiting.
    pub fn add(&mut self, copy: FrameCopy) {
        let beats = |other: &FrameCopy| copy.is_copy_of(other) && !self.is_better(&copy, other);
        let has_left = self.released.iter().any(|other| copy.is_copy_of(other));
        if !has_left && !self.waiting.iter().any(beats) {
            self.waiting.retain(|other| !copy.is_copy_of(other));
            self.waiting.push(copy);
        }
    }

    /// The frames that are due before this time, in order of their ends.
    pub fn release(&mut self, before: f64) -> Vec<Heard> {
        let is_due = |copy: &mut FrameCopy| copy.due < before;
        let mut due: Vec<FrameCopy> = self.waiting.extract_if(.., is_due).collect();
        due.sort_by(|a, b| a.frame.end.total_cmp(&b.frame.end));
        while self.released.len() > REMEMBERED_FRAMES
            && self.released[0].due < before - REMEMBERED_SECONDS
        {
            self.released.pop_front();
        }
        // A damaged packet must never keep out a good copy that comes later.
        self.released
            .extend(due.iter().filter(|copy| !copy.frame.is_damaged()).cloned());
        let mut frames: Vec<Heard> = due.into_iter().map(|copy| copy.frame).collect();
        for frame in frames
            .iter_mut()
            .filter(|frame| !self.takes_unchecked && !frame.is_damaged())
        {
            if frame.mode.as_lora().is_some_and(|lora| !lora.has_crc) {
                frame.bytes.clear();
                self.unchecked += 1;
            }
        }
        frames.retain(|frame| self.keeps_failures || !frame.is_damaged());
        frames
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::{Receiver, Transmitter};

    /// The offsets that are left of a frame that is heard equally well in two channels, each with its offset and reach.
    fn kept(channels: [(f32, f32); 2]) -> Vec<f32> {
        let mode = Mode::usual(9600);
        let audio: Vec<f32> = Transmitter::new(mode, 48_000)
            .unwrap()
            .burst(&[[7; 30]])
            .collect();
        let mut receiver = Receiver::new(mode, 48_000).unwrap();
        let heard = [receiver.push(&audio), receiver.finish()].concat();
        let mut merger = Merger::new(&[mode]);
        for (offset, reach) in channels {
            merger.add(FrameCopy {
                frame: Heard {
                    offset: Some(offset),
                    ..heard[0].clone()
                },
                place: Some(PlaceInBand {
                    power: 1.0,
                    off_centre: 0.0,
                    reach,
                    band_width: 250e3,
                }),
                due: 0.0,
            });
        }
        merger
            .release(1.0)
            .iter()
            .filter_map(|frame| frame.offset)
            .collect()
    }

    #[test]
    fn a_signal_that_leaks_into_a_wide_channel_is_one_frame_and_two_transmitters_are_two() {
        assert_eq!(kept([(47e3, 75e3), (0.0, 19e3)]), [0.0]);
        assert_eq!(kept([(47e3, 19e3), (0.0, 19e3)]), [47e3, 0.0]);
    }
}
