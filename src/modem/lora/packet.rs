//! Reads one packet, from its preamble to its CRC.

use std::ops::Range;

use super::Lora;
use super::block::{self, Reading};
use super::chirp::{PREAMBLE, SYNC_STEP};
use super::coding::{self, HEADER, Shape};
use super::detector::Trigger;
use super::samples::Samples;
use super::tracker::{Expected, Tracker};
use crate::modem::dsp::{aliased, argmax, decibels};

/// A packet is printed only if it had this chance of being right before its CRC was checked. A wrong one passes the
/// CRC once in 65,536 times, so that leaves about one wrong packet in 100,000. With no CRC it must be nearly certain.
const LEAST_CONFIDENCE: f32 = 0.1;
const LEAST_UNCHECKED_CONFIDENCE: f32 = 0.999;
/// LoRa's CRC hardly covers the last two bytes, so the blocks with those and the CRC must be this likely by themselves.
const LEAST_TAIL_CONFIDENCE: f32 = 0.99;
const TAIL_NIBBLES: usize = 8;
/// The rate is decided once one reading of it has this much more evidence than the other.
const DECISIVE: f32 = 12.0;
/// The signal has gone if this many blocks in a row look like noise.
const NOISE_BLOCKS: usize = 3;

/// A packet whose preamble and header were heard.
#[derive(Debug, Clone)]
pub struct LoraPacket {
    pub lora: Lora,
    /// `None` if it is damaged.
    pub bytes: Option<Vec<u8>>,
    /// In seconds. It begins with the last eight symbols of the preamble.
    pub time: Range<f64>,
    /// At its end, in hertz above the centre.
    pub offset: f32,
    /// In decibels: against the noise in its bandwidth, and against full scale.
    pub snr: f32,
    pub level: f32,
}

/// The blocks after the first, as they are with the low data rate optimisation or without it.
struct Body {
    lora: Lora,
    blocks: Vec<Vec<Reading>>,
}

impl Body {
    fn evidence(&self) -> f32 {
        self.blocks
            .iter()
            .flat_map(|readings| readings.first())
            .map(|best| best.evidence)
            .sum()
    }

    /// The nibbles of the best readings, with one of them perhaps replaced.
    fn nibbles(&self, other: Option<(usize, &Reading)>) -> Vec<u8> {
        let chosen = self
            .blocks
            .iter()
            .enumerate()
            .flat_map(|(place, readings)| match other {
                Some((changed, reading)) if changed == place => Some(reading),
                _ => readings.first(),
            });
        let header = if self.lora.implicit_length.is_some() {
            0
        } else {
            HEADER
        };
        chosen
            .flat_map(|reading| reading.nibbles.iter().copied())
            .skip(header)
            .collect()
    }

    fn has_gone(&self) -> bool {
        let is_noise =
            |readings: &&Vec<Reading>| readings.first().is_none_or(|best| best.evidence < 0.0);
        self.blocks.iter().rev().take_while(is_noise).count() >= NOISE_BLOCKS
    }

    fn payload(&self, length: u8) -> Option<Vec<u8>> {
        let least = if self.lora.has_crc {
            LEAST_CONFIDENCE
        } else {
            LEAST_UNCHECKED_CONFIDENCE
        };
        let confidence: f32 = self
            .blocks
            .iter()
            .map(|readings| block::confidence(readings))
            .product();
        let best = self.nibbles(None);
        let padding = best
            .len()
            .checked_sub(coding::nibbles_of(self.lora, length))?;
        let tail_blocks = (padding + TAIL_NIBBLES).div_ceil(Shape::later(self.lora).rows as usize);
        let tail = self.blocks.iter().rev().take(tail_blocks);
        let tail_confidence: f32 = tail.map(|readings| block::confidence(readings)).product();
        if confidence < least || tail_confidence < LEAST_TAIL_CONFIDENCE {
            return None;
        }
        let payload = coding::payload(self.lora, length, &best)?;
        // One wrong symbol in those blocks can leave the CRC right.
        let mut others = self
            .blocks
            .iter()
            .enumerate()
            .flat_map(|(place, readings)| readings.iter().skip(1).map(move |other| (place, other)));
        let is_rival = |other| {
            coding::payload(self.lora, length, &self.nibbles(Some(other)))
                .is_some_and(|rival| rival != payload)
        };
        (!self.lora.has_crc || !others.any(is_rival)).then_some(payload)
    }
}

/// A packet that is being read.
pub struct PacketReader {
    lora: Lora,
    tracker: Tracker,
    /// In samples.
    began: f64,
    /// Where its data begins, and the carrier there.
    data_start: f64,
    data_carrier: f64,
    /// The spectra of the present block.
    spectra: Vec<Vec<f32>>,
    /// It is empty until the first block has been read.
    bodies: Vec<Body>,
    length: u8,
    pub has_ended: bool,
}

impl PacketReader {
    /// Reads the preamble, the sync word and the downchirps, which the samples must hold.
    pub fn new(mut lora: Lora, mut tracker: Tracker, samples: &Samples) -> Self {
        let mut began = f64::MAX;
        for _ in 0..PREAMBLE {
            let start = tracker.start;
            if tracker.read(samples, Expected::Upchirp).chance > 0.5 {
                began = began.min(start);
            }
        }
        began = began.min(tracker.start).max(0.0);
        for _ in 0..2 {
            let spectrum = tracker.read(samples, Expected::Data).spectrum;
            lora.sync_word = lora.sync_word << 4
                | argmax(0..16, |half| spectrum[half * SYNC_STEP]).unwrap_or(0) as u8;
        }
        for _ in 0..2 {
            tracker.read(samples, Expected::Downchirp);
        }
        tracker.skip(0.25);
        Self {
            lora,
            data_start: tracker.start,
            data_carrier: tracker.carrier,
            tracker,
            began,
            spectra: Vec::new(),
            bodies: Vec::new(),
            length: 0,
            has_ended: false,
        }
    }

    /// Whether both read one packet, because its preamble has given two triggers.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let bins = (self.data_carrier - other.data_carrier).abs() * self.tracker.length();
        let chips = (self.data_start - other.data_start).abs() / self.tracker.length()
            * self.lora.chips() as f64;
        self.lora == other.lora && bins < 0.5 && chips < 0.5
    }

    /// Whether it is above the noise, and the trigger lies in it. Single chirps of such a packet give triggers.
    pub fn explains(&self, trigger: &Trigger) -> bool {
        let chips = self.lora.chips();
        let Tracker {
            carrier, energy, ..
        } = &self.tracker;
        let sign = if self.lora.is_inverted == trigger.lora.is_inverted {
            1.0
        } else {
            -1.0
        };
        let apart = aliased(trigger.frequency - sign * carrier);
        let bandwidths = apart.abs() * self.tracker.length() / chips as f64;
        let is_during = (self.began..self.tracker.start).contains(&trigger.time);
        self.is_locked() && *energy > chips as f32 && is_during && bandwidths < 0.5
    }

    /// Whether it has a good header.
    pub fn is_locked(&self) -> bool {
        !self.bodies.is_empty()
    }

    /// Reads the symbols that are there. Returns the packet at its end, unless it had no header.
    pub fn run(&mut self, samples: &Samples, rate: f64) -> Option<LoraPacket> {
        while !self.has_ended && self.tracker.is_ready(samples) {
            self.spectra
                .push(self.tracker.read(samples, Expected::Data).spectrum);
            let shape = self
                .bodies
                .first()
                .map_or(Shape::first(self.lora), |body| Shape::later(body.lora));
            if self.spectra.len() < shape.columns() {
                continue;
            }
            let spectra = std::mem::take(&mut self.spectra);
            if self.is_locked() {
                for body in &mut self.bodies {
                    body.blocks
                        .push(block::readings(Shape::later(body.lora), &spectra));
                }
            } else {
                self.begin(block::readings(shape, &spectra));
            }
            self.bodies
                .sort_by(|a, b| b.evidence().total_cmp(&a.evidence()));
            let best = self.bodies.first().map_or(0.0, Body::evidence);
            self.bodies.retain(|body| body.evidence() > best - DECISIVE);
            self.has_ended = self.bodies.first().is_none_or(|body| {
                body.nibbles(None).len() >= coding::nibbles_of(body.lora, self.length)
                    || body.has_gone()
            });
        }
        let body = self.bodies.first().filter(|_| self.has_ended)?;
        let Tracker {
            start,
            carrier,
            energy,
            noise,
            ..
        } = self.tracker;
        let chips = self.lora.chips() as f32;
        Some(LoraPacket {
            lora: body.lora,
            bytes: body.payload(self.length),
            time: self.began / rate..start / rate,
            offset: (carrier * if self.lora.is_inverted { -rate } else { rate }) as f32,
            snr: decibels(energy / chips),
            level: decibels(energy * noise / (chips * chips)),
        })
    }

    /// Takes the first block. Of its readings, only those with the best valid header are kept.
    fn begin(&mut self, mut readings: Vec<Reading>) {
        readings.retain(|reading| reading.evidence > 0.0);
        let header_of = |reading: &Reading| match self.lora.implicit_length {
            Some(length) => Some((self.lora, length)),
            None => coding::read_header(self.lora, &reading.nibbles),
        };
        let Some(header @ (lora, length)) = readings.iter().find_map(header_of) else {
            return;
        };
        readings.retain(|reading| header_of(reading) == Some(header));
        self.length = length;
        // Satellites set the low rate against the usual rule, so it is tried both ways.
        let body = |is_low_rate| Body {
            lora: Lora {
                is_low_rate,
                ..lora
            },
            blocks: vec![readings.clone()],
        };
        self.bodies = vec![body(lora.is_low_rate), body(!lora.is_low_rate)];
    }
}
