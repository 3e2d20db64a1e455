//! LoRa has no audio and no bits, so its own receiver takes the place of a front end and a chain.

use super::Heard;
use crate::modem::Mode;
use crate::modem::demod::Measurement;
use crate::modem::framing::Correction;
use crate::modem::lora::LoraPacket;

impl From<LoraPacket> for Heard {
    fn from(packet: LoraPacket) -> Self {
        let LoraPacket {
            lora,
            time,
            level,
            snr,
            ..
        } = packet;
        Self {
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
}
