//! The route of LoRa. It has no audio and no bits, so its own receiver takes the place of a front end and a chain.

use super::Heard;
use crate::modem::Mode;
use crate::modem::demod::Measurement;
use crate::modem::dsp::Complex;
use crate::modem::framing::Correction;
use crate::modem::lora::{Lora, LoraPacket, LoraReceiver};
use crate::util::parallel::Pool;

/// Turns LoRa packets into frames. One that is damaged has no bytes.
pub struct LoraRoute {
    pub receiver: LoraReceiver,
}

impl LoraRoute {
    /// Carriers are within `reach` hertz of the centre, or else anywhere.
    pub fn new(settings: &[Lora], rate: f64, reach: Option<f32>) -> Self {
        Self {
            receiver: LoraReceiver::new(settings, rate, reach),
        }
    }

    /// Returns the frames that the samples complete.
    pub fn push(&mut self, samples: &[Complex], pool: &Pool) -> Vec<Heard> {
        self.receiver
            .push(samples, pool)
            .into_iter()
            .map(heard)
            .collect()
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
