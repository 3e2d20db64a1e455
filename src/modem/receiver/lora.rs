//! The route of LoRa. It has no audio and no bits, so its own receiver takes the place of a front end and a chain.

use super::Heard;
use crate::modem::Mode;
use crate::modem::demod::Measurement;
use crate::modem::dsp::Complex;
use crate::modem::framing::Correction;
use crate::modem::lora::{Lora, LoraPacket, LoraReceiver};

/// Turns LoRa packets into frames.
pub struct LoraRoute {
    pub receiver: LoraReceiver,
    /// Whether a packet with no CRC is a frame, and how many were left out.
    takes_unchecked: bool,
    pub unchecked: u64,
    /// Whether a packet that is no frame is given all the same, with no bytes.
    pub keeps_failures: bool,
}

impl LoraRoute {
    /// Carriers are within `reach` hertz of the centre, or else anywhere.
    pub fn new(settings: &[Lora], rate: f64, reach: Option<f32>) -> Self {
        Self {
            receiver: LoraReceiver::new(settings, rate, reach),
            takes_unchecked: settings.iter().any(|lora| !lora.has_crc),
            unchecked: 0,
            keeps_failures: false,
        }
    }

    /// Returns the frames that the samples complete.
    pub fn push(&mut self, samples: &[Complex], threads: usize) -> Vec<Heard> {
        let mut packets = self.receiver.push(samples, threads);
        for packet in &mut packets {
            if !packet.lora.has_crc && !self.takes_unchecked && packet.bytes.take().is_some() {
                self.unchecked += 1;
            }
        }
        packets.retain(|packet| packet.bytes.is_some() || self.keeps_failures);
        packets.into_iter().map(heard).collect()
    }
}

fn heard(packet: LoraPacket) -> Heard {
    let LoraPacket {
        lora,
        time,
        level,
        snr,
        ..
    } = packet;
    Heard {
        bytes: packet.bytes.unwrap_or_default(),
        start: time.start,
        end: time.end,
        symbols: ((time.end - time.start) / lora.symbol_seconds()) as usize,
        mode: Mode::lora(lora),
        route: None,
        channel: 0,
        offset: Some(packet.offset),
        correction: Correction::None,
        signal: Measurement {
            level,
            snr,
            twist: None,
        },
    }
}
