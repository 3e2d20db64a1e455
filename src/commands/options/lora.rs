//! The options that choose the settings of LoRa.

use anyhow::Result;

use super::{usage, values};
use crate::io::report;
use crate::modem::Mode;
use crate::modem::lora::{BANDWIDTHS, Lora};

#[derive(clap::Args)]
pub struct LoraArgs {
    /// LoRa's spreading factor, from 7 to 12; a receiver finds it if it is not given
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(7..=12), help_heading = "LoRa")]
    spreading_factor: Option<u8>,
    /// LoRa's bandwidth: 31.25k, 41.7k, 62.5k, 125k, 250k or 500k; a receiver finds it if it is not given
    #[arg(long, value_name = "HZ", value_parser = bandwidth, help_heading = "LoRa")]
    bandwidth: Option<u32>,
    /// LoRa's coding rate, from 4/5 to 4/8; a receiver needs it only with --packet-length [default: 4/5]
    #[arg(long, value_name = "RATE", value_parser = check_bits, help_heading = "LoRa")]
    coding_rate: Option<u8>,
    /// LoRa packets have no header (an implicit one), and are all this long
    #[arg(long, value_name = "BYTES", value_parser = clap::value_parser!(u8).range(1..), requires = "coding_rate")]
    #[arg(help_heading = "LoRa")]
    packet_length: Option<u8>,
}

fn bandwidth(text: &str) -> Result<u32, &'static str> {
    let hertz = values::hertz(text).unwrap_or(0.0);
    let is_meant = |&bandwidth: &u32| (hertz / f64::from(bandwidth) - 1.0).abs() < 0.02;
    BANDWIDTHS
        .into_iter()
        .find(is_meant)
        .ok_or("expected 31.25k, 41.7k, 62.5k, 125k, 250k or 500k")
}

/// Parses `4/5` to `4/8`, or `5` to `8`, into the number of check bits.
fn check_bits(text: &str) -> Result<u8, &'static str> {
    match text.strip_prefix("4/").unwrap_or(text).parse::<u8>() {
        Ok(bits @ 5..=8) => Ok(bits - 4),
        _ => Err("expected 4/5, 4/6, 4/7 or 4/8"),
    }
}

impl LoraArgs {
    /// Whether any of them was given.
    pub fn are_given(&self) -> bool {
        self.spreading_factor.is_some() || self.bandwidth.is_some() || self.coding_rate.is_some()
    }

    /// All the modes that they allow.
    fn modes(&self) -> Vec<Mode> {
        let is_allowed = |lora: &Lora| {
            self.spreading_factor
                .is_none_or(|given| given == lora.spreading_factor)
                && self.bandwidth.is_none_or(|given| given == lora.bandwidth)
        };
        let mode = |usual: Lora| {
            Mode::lora(Lora {
                check_bits: self.coding_rate.unwrap_or(usual.check_bits),
                implicit_length: self.packet_length,
                ..usual
            })
        };
        Lora::all().filter(is_allowed).map(mode).collect()
    }

    /// The modes to listen for.
    pub fn modes_to_receive(&self) -> Vec<Mode> {
        if self.coding_rate.is_some() && self.packet_length.is_none() {
            report::note(
                "each packet's header gives its coding rate, so --coding-rate is needed only with --packet-length",
            );
        }
        self.modes()
    }

    /// The one mode to send in.
    pub fn mode(&self) -> Result<Mode> {
        match self.modes()[..] {
            [mode] => Ok(mode),
            _ => Err(usage(
                "to send LoRa, give --spreading-factor and --bandwidth",
            )),
        }
    }
}

/// The options with which `demod` receives these packets.
pub fn words_for(lora: Lora) -> String {
    let mut words = format!(
        "--modem lora --spreading-factor {} --bandwidth {}",
        lora.spreading_factor, lora.bandwidth
    );
    if let Some(length) = lora.implicit_length {
        words += &format!(
            " --coding-rate {} --packet-length {length}",
            lora.coding_rate()
        );
    }
    if !lora.has_crc {
        words += " --no-crc";
    }
    words
}
