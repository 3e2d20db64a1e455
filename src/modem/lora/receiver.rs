//! Runs the detectors on a stream of I/Q, and reads each packet that they find.

use itertools::Itertools;

use super::detector::{Detector, Sensitivity, Trigger};
use super::packet::PacketReader;
use super::samples::Samples;
use super::sync::{SEARCHED, synchronise};
use super::{Lora, LoraPacket};
use crate::modem::dsp::{Complex, Decimator, interleave};
use crate::util::parallel::Pool;

/// A stream is decimated until its signals fill this share of it.
const FILLED: f64 = 0.7;
/// At most this share of a signal's bandwidth may lie beyond the edge of its stream.
const MAX_OUTSIDE: f64 = 0.12;
/// The samples are kept for this many symbols, which covers all that is read around a trigger.
const KEPT_SYMBOLS: f64 = 28.0;
/// A trigger waits for this many symbols after those that are searched, because its symbols may begin later than it.
const BEYOND_SEARCH: i32 = 3;
/// The most packets of one stream that are read at once, and the most triggers that wait.
const MAX_PACKETS: usize = 64;
const MAX_TRIGGERS: usize = 1024;

/// The settings that share one rate.
struct Stream {
    decimator: Option<Decimator>,
    rate: f64,
    /// How far a carrier may be from 0, in cycles a sample.
    reach: f64,
    samples: Samples,
    /// How many of them are kept.
    kept: f64,
    detectors: Vec<Detector>,
    triggers: Vec<Trigger>,
    readers: Vec<PacketReader>,
}

/// Finds LoRa packets in I/Q.
pub struct LoraReceiver {
    streams: Vec<Stream>,
}

impl LoraReceiver {
    /// For the settings that this rate can hold. Carriers are within `reach` hertz of the centre, or else anywhere.
    pub fn new(settings: &[Lora], rate: f64, reach: Option<f32>) -> Self {
        let half = |lora: &Lora| {
            reach.map_or(rate, |reach| {
                f64::from(lora.bandwidth) / 2.0 + f64::from(reach)
            })
        };
        let factor = |lora: &Lora| ((FILLED * rate / 2.0 / half(lora)) as usize).max(1);
        let held = settings
            .iter()
            .filter(|lora| f64::from(lora.bandwidth) <= rate.ceil())
            .sorted_by_key(|lora| factor(lora));
        let mut streams = Vec::new();
        for (factor, group) in &held.chunk_by(|lora| factor(lora)) {
            let group = group.copied().collect_vec();
            let rate = rate / factor as f64;
            let sensitivity =
                |lora: Lora| reach.map_or(Sensitivity::in_band(lora), |_| Sensitivity::CHANNEL);
            let share = 1.0 / factor as f32;
            streams.push(Stream {
                decimator: (factor > 1).then(|| {
                    Decimator::new(factor, 0.0, share / 2.0, share * (1.0 - FILLED as f32))
                }),
                rate,
                reach: reach.map_or(0.5, |reach| f64::from(reach) / rate),
                samples: Samples::default(),
                kept: KEPT_SYMBOLS
                    * rate
                    * group.iter().map(Lora::symbol_seconds).fold(0.0, f64::max),
                detectors: group
                    .iter()
                    .map(|&lora| Detector::new(lora, rate, sensitivity(lora)))
                    .collect(),
                triggers: Vec::new(),
                readers: Vec::new(),
            });
        }
        Self { streams }
    }

    /// Takes more I/Q, and returns the packets that have ended. The detectors are spread over the pool.
    pub fn push(&mut self, samples: &[Complex], pool: &Pool) -> Vec<LoraPacket> {
        self.streams
            .iter_mut()
            .flat_map(|stream| stream.push(samples, pool))
            .collect()
    }

    /// Looks only for packets that begin before this time, in seconds. That saves most of the work on other signals.
    pub fn listen_until(&mut self, seconds: f64) {
        for stream in &mut self.streams {
            for detector in &mut stream.detectors {
                detector.until = seconds * stream.rate;
            }
        }
    }

    /// Whether it can find no more packets.
    pub fn is_done(&self) -> bool {
        let mut detectors = self.streams.iter().flat_map(|stream| &stream.detectors);
        !self.is_waiting() && !detectors.any(Detector::is_listening)
    }

    /// Whether a packet is being read.
    pub fn is_busy(&self) -> bool {
        self.streams
            .iter()
            .flat_map(|stream| &stream.readers)
            .any(PacketReader::is_locked)
    }

    /// Whether a packet may have begun that has not yet come out.
    pub fn is_waiting(&self) -> bool {
        self.streams
            .iter()
            .any(|stream| !stream.readers.is_empty() || !stream.triggers.is_empty())
    }
}

impl Stream {
    fn push(&mut self, samples: &[Complex], pool: &Pool) -> Vec<LoraPacket> {
        let needed = self.samples.end() - self.kept;
        match &mut self.decimator {
            Some(decimator) => self
                .samples
                .extend(&decimator.push(&interleave(samples)), needed),
            None => self.samples.extend(samples, needed),
        }
        pool.for_each(self.detectors.iter_mut().collect(), |detector| {
            detector.run(&self.samples)
        });
        self.triggers.extend(
            self.detectors
                .iter_mut()
                .flat_map(|detector| detector.triggers.drain(..)),
        );
        self.triggers.truncate(MAX_TRIGGERS);
        let mut packets = Vec::new();
        let (rate, end) = (self.rate, self.samples.end());
        let wait = |trigger: &Trigger| {
            f64::from(SEARCHED.end() + BEYOND_SEARCH) * trigger.lora.symbol_seconds() * rate
        };
        // The readers go first, so that each knows whether its packet has ended before a trigger.
        for reader in &mut self.readers {
            packets.extend(reader.run(&self.samples, rate));
        }
        for trigger in self
            .triggers
            .extract_if(.., |trigger| trigger.time + wait(trigger) <= end)
            .collect_vec()
        {
            self.begin(&trigger, &mut packets);
        }
        self.readers.retain(|reader| !reader.has_ended);
        packets
    }

    fn begin(&mut self, trigger: &Trigger, packets: &mut Vec<LoraPacket>) {
        if self.readers.iter().any(|reader| reader.explains(trigger)) {
            return;
        }
        let period = self.rate / f64::from(trigger.lora.bandwidth);
        // A chirp that fills the stream has no ends by which to tell its carrier from its timing.
        let reach = self.reach.min(0.5 - (0.5 - MAX_OUTSIDE) / period);
        let Some(tracker) = synchronise(trigger, &self.samples, period, reach) else {
            return;
        };
        let mut reader = PacketReader::new(trigger.lora, tracker, &self.samples);
        if self.readers.len() < MAX_PACKETS
            && !self.readers.iter().any(|other| other.is_same_as(&reader))
        {
            packets.extend(reader.run(&self.samples, self.rate));
            self.readers.push(reader);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::dsp::phasor;
    use crate::modem::lora::{Chirps, PREAMBLE};

    #[test]
    fn a_packet_with_no_noise_is_heard_wherever_it_begins() {
        let lora = Lora::new(7, 125_000);
        let chirps = Chirps::new(lora, PREAMBLE, b"strong");
        let mut random = fastrand::Rng::with_seed(1);
        for (rate, reach, widest) in [(250e3, Some(15e3), 10e3), (1e6, None, 350e3)] {
            for delay in (0..lora.chips()).step_by(2) {
                let carrier = (2.0 * random.f64() - 1.0) * widest / rate;
                let sample = |index: u32| {
                    let chip = f64::from(index) * 125e3 / rate - delay as f64;
                    if (0.0..chirps.chips() as f64).contains(&chip) {
                        chirps.at(chip as u64, chip.fract()) * phasor(carrier * f64::from(index))
                    } else {
                        Complex::ZERO
                    }
                };
                let samples = (0..(0.06 * rate) as u32).map(sample).collect_vec();
                let mut receiver = LoraReceiver::new(&[lora], rate, reach);
                let pool = Pool::default();
                let mut packets = samples
                    .chunks(4096)
                    .flat_map(|piece| receiver.push(piece, &pool));
                assert!(
                    packets.any(|packet| packet.bytes.is_some()),
                    "{rate} {delay}"
                );
            }
        }
    }
}
