//! The settings of LoRa that only a transmitter needs.

use anyhow::Result;

use crate::commands::options::usage;
use crate::modem::{Mode, Modulation};

#[derive(clap::Args)]
#[group(id = "lora_sending")]
pub struct LoraSending {
    /// LoRa's sync word, as one byte in hex [default: 12]
    #[arg(long, value_name = "HEX", value_parser = sync_word, help_heading = "LoRa")]
    sync_word: Option<u8>,
    /// LoRa's low data rate optimisation [default: on if a symbol lasts over 16 ms]
    #[arg(long, value_name = "on|off", value_parser = clap::builder::BoolishValueParser::new())]
    #[arg(hide_possible_values = true, help_heading = "LoRa")]
    low_rate: Option<bool>,
    /// Send LoRa with inverted I/Q
    #[arg(long, help_heading = "LoRa")]
    invert_iq: bool,
    /// Send frames as the text of LoRa APRS, and not as AX.25 bytes
    #[arg(long, help_heading = "LoRa")]
    pub lora_aprs: bool,
}

fn sync_word(text: &str) -> Result<u8, &'static str> {
    u8::from_str_radix(text.strip_prefix("0x").unwrap_or(text), 16)
        .map_err(|_| "expected one byte in hex, as 12 or 0x34")
}

impl LoraSending {
    /// Puts them into the mode.
    pub fn apply(&self, mode: &mut Mode) -> Result<()> {
        if let Modulation::Lora(lora) = &mut mode.modulation {
            lora.sync_word = self.sync_word.unwrap_or(lora.sync_word);
            lora.is_low_rate = self.low_rate.unwrap_or(lora.is_low_rate);
            lora.is_inverted = self.invert_iq;
        } else if self.sync_word.is_some()
            || self.low_rate.is_some()
            || self.invert_iq
            || self.lora_aprs
        {
            return Err(usage(
                "--sync-word, --low-rate, --invert-iq and --lora-aprs are for --modem lora",
            ));
        }
        Ok(())
    }
}
