//! Reads lists of satellites: SatNOGS DB's transmitters and satellites, and gr-satellites' SatYAML.

use std::sync::Arc;

use serde::Deserialize;

use super::catalogue::Downlink;
use super::json_list::read_json_list;
use super::{BadEntry, Catalogue, ListError};
use crate::modem::{BAUDS, satyaml};

/// The decoder that SatNOGS gives to any satellite that sends AX.25. It reads only the addresses.
const GENERIC_DECODER: &str = "ax25monitor";

/// An entry of either of SatNOGS' lists. A copy that has passed through a spreadsheet has its numbers as floats.
#[derive(Deserialize)]
struct Entry {
    #[serde(deserialize_with = "Option::deserialize")]
    norad_cat_id: Option<f64>,
    norad_follow_id: Option<f64>,
    status: Option<String>,

    name: Option<String>,
    decayed: Option<String>,
    telemetries: Option<Vec<Telemetry>>,

    downlink_low: Option<f64>,
    /// In parts per billion.
    downlink_drift: Option<f64>,
    mode: Option<String>,
    baud: Option<f64>,
}

#[derive(Deserialize)]
struct Telemetry {
    decoder: String,
}

fn norad_number(number: f64) -> Result<u32, String> {
    if number.fract() == 0.0 && (1.0..1e9).contains(&number) {
        Ok(number as u32)
    } else {
        Err(format!("{number} is not a NORAD number"))
    }
}

/// Our modem for one of SatNOGS' modes, or the mode's own name. `None` for those that say nothing of the data.
fn modem_of(mode: &str) -> Option<&str> {
    match mode.split(' ').next().unwrap_or_default() {
        "" | "fm" | "fmn" | "unknown" | "usb" | "lsb" => None,
        "afsk" | "ffsk" => Some("afsk"),
        "fsk" | "gfsk" | "msk" | "gmsk" | "genesis" => Some("fsk"),
        "bpsk" | "dbpsk" | "psk" | "dpsk" => Some("bpsk"),
        other => Some(other),
    }
}

impl Entry {
    fn downlink(&self) -> Option<Downlink> {
        let frequency = self.downlink_low.filter(|&hertz| hertz > 0.0)?;
        let mode = self.mode.as_deref().unwrap_or_default().to_lowercase();
        let modem = modem_of(&mode);
        let baud = self
            .baud
            .map(|baud| baud.round() as u32)
            .filter(|&baud| baud > 0);
        let framings = [
            ("usp", "usp"),
            ("mode 5", "ax100-asm"),
            ("mode 6", "ax100-rs"),
            ("g3ruh", "ax25"),
        ];
        Some(Downlink {
            frequency,
            drift: frequency * self.downlink_drift.unwrap_or(0.0) / 1e9,
            modem: modem.map(str::to_owned),
            baud,
            framing: framings
                .iter()
                .find(|(words, _)| mode.ends_with(words))
                .map(|&(_, framing)| framing),
            is_decodable: modem == Some("lora")
                || matches!(modem, Some("afsk" | "fsk" | "bpsk"))
                    && baud.is_none_or(|baud| BAUDS.contains(&baud)),
            is_active: self.status.as_deref() != Some("inactive"),
        })
    }
}

impl Catalogue {
    /// Adds the satellites in a file's text, and returns the entries that cannot be used.
    pub fn read(&mut self, text: &str) -> Result<Vec<BadEntry>, ListError> {
        if text.trim_start().starts_with(['[', '{']) {
            read_json_list(text, |entry| self.add_entry(entry))
        } else {
            Ok(self.add_description(text).err().into_iter().collect())
        }
    }

    fn add_entry(&mut self, entry: Entry) -> Result<(), String> {
        // A satellite that is not launched yet may have no number, or 0.
        let Some(norad) = entry
            .norad_cat_id
            .filter(|&norad| norad != 0.0 && entry.status.as_deref() != Some("invalid"))
        else {
            return Ok(());
        };
        let follows = entry
            .norad_follow_id
            .filter(|&norad| norad != 0.0)
            .map(norad_number)
            .transpose()?;
        let decayed = entry
            .decayed
            .as_ref()
            .and_then(|time| time.parse::<jiff::Timestamp>().ok());
        let listing = self.entry(norad_number(norad)?);
        listing.follows = follows.or(listing.follows);
        listing.decayed = decayed
            .map(|time| time.as_second() as f64)
            .or(listing.decayed);
        listing.downlinks.extend(entry.downlink());
        let satellite = Arc::make_mut(&mut listing.satellite);
        let mut decoders = entry
            .telemetries
            .into_iter()
            .flatten()
            .map(|telemetry| telemetry.decoder);
        satellite.name = satellite.name.take().or(entry.name);
        satellite.decoder = satellite
            .decoder
            .take()
            .or(decoders.find(|name| name != GENERIC_DECODER));
        Ok(())
    }

    fn add_description(&mut self, text: &str) -> Result<(), BadEntry> {
        let description = satyaml::read(text).map_err(|error| BadEntry {
            line: error.line as u64,
            cause: error.cause,
        })?;
        let listing = self.entry(description.norad.ok_or_else(|| BadEntry {
            line: 1,
            cause: "it has no `norad` number".to_owned(),
        })?);
        let satellite = Arc::make_mut(&mut listing.satellite);
        satellite.name = satellite.name.take().or(description.name);
        let mut outcome = Ok(());
        for transmitter in description.transmitters {
            let Some(frequency) = transmitter.frequency else {
                outcome = Err(BadEntry {
                    line: transmitter.line as u64,
                    cause: format!("{:?} has no `frequency` in hertz", transmitter.name),
                });
                continue;
            };
            let mode = transmitter.mode.ok();
            listing.downlinks.push(Downlink {
                frequency,
                drift: 0.0,
                modem: mode.map(|mode| mode.modem_name().to_owned()),
                baud: mode.map(|mode| mode.baud()),
                framing: mode.map(|mode| mode.framing().name()),
                is_decodable: mode.is_some(),
                is_active: true,
            });
        }
        outcome
    }
}
