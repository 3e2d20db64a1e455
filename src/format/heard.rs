//! The record of a frame from our own receiver.

use super::{Packet, Reception, Record, Stamp, lora_aprs};
use crate::modem::Heard;

impl Record {
    /// Its measurements are rounded to tenths.
    pub fn heard(heard: &Heard, time: Option<Stamp>) -> Self {
        let tenths = |decibels: f32| (decibels.clamp(-200.0, 200.0) * 10.0).round() / 10.0 + 0.0;
        let lora = heard.mode.as_lora();
        // LoRa decodes far below the noise.
        let least_snr = if lora.is_some() { -30.0 } else { -9.9 };
        let reception = Reception {
            modem: heard.mode.modem_name().to_owned(),
            baud: lora.is_none().then_some(heard.mode.baud),
            spreading_factor: lora.map(|lora| lora.spreading_factor),
            bandwidth: lora.map(|lora| lora.bandwidth),
            coding_rate: lora.map(|lora| lora.coding_rate()),
            sync_word: lora.map(|lora| format!("{:02x}", lora.sync_word)),
            scrambled: lora.is_none().then(|| heard.mode.has_g3ruh()),
            framing: heard.mode.framing.name().to_owned(),
            channel: Some(heard.channel),
            level: Some(tenths(heard.signal.level)),
            snr: Some(tenths(heard.signal.snr.max(least_snr))),
            twist: heard.signal.twist.map(tenths),
            repaired: heard.is_repaired(),
            partial: heard.is_partial(),
            fx25: heard.corrected().filter(|_| heard.mode.framing.is_ax25()),
            corrected: heard.corrected(),
            offset: heard.offset().map(|hertz| hertz.round() as i64),
            frequency: None,
            file: None,
        };
        let aprs = lora.and_then(|_| lora_aprs::read(&heard.bytes));
        Self {
            time,
            reception: Some(Box::new(reception)),
            ..Self::new(aprs.map_or_else(|| Packet::from_air(&heard.bytes), Packet::Frame))
        }
    }
}
