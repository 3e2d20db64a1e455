//! A device's command listing, as it is typed or as the device prints it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::{DEVICES, Device, value};
use crate::ax25::Frame;
use crate::format::{escape, excerpt};

/// These KPC-3+ commands have four numbered values each. A saved listing puts each value on its own line.
const NUMBERED: [&str; 4] = ["BLT", "LT", "LTP", "GPSHEAD"];
/// Commands that appear in a captured terminal session but set nothing.
const NON_SETTINGS: [&str; 5] = ["DISP", "DISPLAY", "QUIT", "PERM", "RESET"];

/// An error in a listing, with its file name and line number.
#[derive(Debug, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct ListingError {
    pub place: String,
    pub cause: String,
}

#[derive(Debug, Clone)]
struct Setting {
    text: String,
    place: String,
}

/// Each command's value, by its full name.
#[derive(Debug, Clone, Default)]
pub struct DeviceSettings(BTreeMap<String, Setting>);

impl DeviceSettings {
    /// Reads a value. An error names the line that gave it.
    pub fn get<T>(
        &self,
        name: &str,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<T, ListingError> {
        let (text, place) = self
            .0
            .get(name)
            .map_or(("", "default"), |setting| (&setting.text, &setting.place));
        read(text).map_err(|cause| ListingError {
            place: place.to_owned(),
            cause: format!("{name} {:?}: {cause}", excerpt(text.as_bytes())),
        })
    }

    /// A frame template with the addresses from MYCALL and UNPROTO.
    pub fn unproto_envelope(&self) -> Result<Frame, ListingError> {
        self.get("UNPROTO", value::route(self.get("MYCALL", value::call)?))
    }

    /// A command's value as it was written, or an empty string.
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", |setting| &setting.text)
    }
}

/// A device, and the settings that a listing has given it.
#[derive(Clone)]
pub struct Listing {
    pub device: &'static Device,
    /// The two banks of settings. They differ only on a TinyTrak4.
    pub(super) banks: [DeviceSettings; 2],
    /// The bank that new settings go to. `None` means both, until a BANK line chooses one.
    bank: Option<usize>,
    /// The numbered command that a line beginning with a digit continues.
    continued: Option<&'static str>,
    pub unused: BTreeSet<String>,
}

/// Splits a line into its command word and value, without the prompt. `None` for a comment or other non-setting.
fn split(line: &str) -> Option<(String, &str)> {
    let line = line.trim();
    let line = line
        .strip_prefix("cmd:")
        .or(line.strip_prefix(':'))
        .unwrap_or(line)
        .trim_start();
    let (word, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let word = word.trim_end_matches(':').to_uppercase();
    let is_setting = !word.is_empty()
        && !word.starts_with(['#', ';'])
        && !NON_SETTINGS.contains(&word.as_str())
        && !line.contains("Link state is");
    is_setting.then(|| (word, value.trim()))
}

impl Device {
    /// The device that a `DEVICE` line names, or else the KPC-3+ or the TinyTrak4, whichever knows
    /// more of the commands.
    fn of_listing(text: &str) -> Result<&'static Self, String> {
        let commands: Vec<(String, &str)> = text.lines().filter_map(split).collect();
        if let Some((_, wanted)) = commands.iter().find(|(word, _)| word == "DEVICE") {
            let named = DEVICES
                .into_iter()
                .find(|device| device.name.eq_ignore_ascii_case(wanted));
            let names = DEVICES.map(|device| device.name).join(", ");
            return named.ok_or_else(|| format!("DEVICE {wanted:?} is none of {names}"));
        }
        if commands.is_empty() {
            return Err("it has no commands".to_owned());
        }
        let known = |device: &Self| {
            let words = commands.iter().map(|(word, _)| word);
            words.filter_map(|word| device.resolve(word)).count()
        };
        let [kpc3, tiny_trak, ..] = DEVICES;
        Ok(if known(tiny_trak) > known(kpc3) {
            tiny_trak
        } else {
            kpc3
        })
    }

    /// Expands a possibly abbreviated command. Returns its full name, and whether the device acts on it.
    fn resolve(&self, word: &str) -> Option<(&'static str, bool)> {
        // A KPC-3+ prints its commands cut to eight letters.
        let word = if word == "TELEMTRY" {
            "TELEMETRY"
        } else {
            word
        };
        let acted_on = self.commands.iter().map(|command| (command.0, true));
        let all = acted_on.chain(self.hardware.split_whitespace().map(|name| (name, false)));
        let is_short_for = |name: &str| {
            let capitals = name.bytes().take_while(|byte| !byte.is_ascii_lowercase());
            word.len() >= capitals.count() && name.to_uppercase().starts_with(word)
        };
        all.clone()
            .find(|(name, _)| name.eq_ignore_ascii_case(word))
            .or_else(|| all.clone().find(|(name, _)| is_short_for(name)))
    }
}

impl Listing {
    /// Reads the text of a listing. Errors give `name` and the line.
    pub fn read(name: &str, text: &str) -> Result<Self, ListingError> {
        let device = Device::of_listing(text).map_err(|cause| ListingError {
            place: name.to_owned(),
            cause,
        })?;
        let mut listing = Self {
            device,
            banks: Default::default(),
            bank: None,
            continued: None,
            unused: BTreeSet::new(),
        };
        for (command, default) in device.commands {
            if !default.is_empty() {
                listing.set("default", &command.to_uppercase(), default);
            }
        }
        for (line, number) in text.lines().zip(1..) {
            if split(line).is_none_or(|(word, _)| word != "DEVICE") {
                listing.apply(&format!("{name}:{number}"), line)?;
            }
        }
        listing.bank = None;
        Ok(listing)
    }

    /// The settings of the first bank, which for most devices is the only one.
    pub fn settings(&self) -> &DeviceSettings {
        &self.banks[0]
    }

    /// Parses a line into the setting's full name and its value. Returns `None` if the line sets nothing.
    pub fn understand(&mut self, line: &str) -> Result<Option<(String, String)>, String> {
        let Some((word, mut value)) = split(line) else {
            return Ok(None);
        };
        let is_number = |word: &str| matches!(word, "1" | "2" | "3" | "4");
        if let Some(name) = self.continued.filter(|_| is_number(&word)) {
            return Ok(Some((format!("{name} {word}"), value.to_owned())));
        }
        let (pattern, is_used) = self.device.resolve(&word).ok_or_else(|| {
            let word = excerpt(word.as_bytes());
            format!("{} has no command {word}", self.device.name)
        })?;
        let mut name = pattern.to_uppercase();
        if !is_used {
            self.unused.insert(name.clone());
        }
        self.continued = NUMBERED.into_iter().find(|numbered| *numbered == name);
        if self.continued.is_some() {
            let (number, rest) = value.split_once(char::is_whitespace).unwrap_or((value, ""));
            match number {
                "" => return Ok(None),
                number if is_number(number) => {
                    name = format!("{name} {number}");
                    value = rest.trim_start();
                }
                _ => return Err(format!("{name} needs a number from 1 to 4")),
            }
        }
        let old = self.settings().0.get(&name);
        let is_set = old.is_some_and(|old| old.place != "default");
        // A listing may contain the device's answers: `is` gives the current value, and `was` the previous one.
        Ok(match value.split_once(' ').unwrap_or((value, "")) {
            ("is", value) if self.device.resolve("BANK").is_some() => {
                Some((name, value.trim_start().to_owned()))
            }
            ("was", _) if word == name && is_set => None,
            _ => Some((name, value.to_owned())),
        })
    }

    /// Applies one line to the settings. `place` identifies the line in errors.
    pub fn apply(&mut self, place: &str, line: &str) -> Result<(), ListingError> {
        let fail = |cause| ListingError {
            place: place.to_owned(),
            cause,
        };
        match self.understand(line).map_err(fail)? {
            Some((name, bank)) if name == "BANK" => {
                self.bank = match bank.as_str() {
                    "0" => Some(0),
                    "1" => Some(1),
                    _ => return Err(fail("BANK is 0 or 1".to_owned())),
                };
            }
            Some((name, value)) => self.set(place, &name, &value),
            None => {}
        }
        Ok(())
    }

    /// Sets a value in the chosen bank, or in both. `%` clears the value, as on the KPC-3+ and the TinyTrak4.
    pub fn set(&mut self, place: &str, name: &str, value: &str) {
        let setting = Setting {
            text: if value == "%" { "" } else { value }.to_owned(),
            place: place.to_owned(),
        };
        for bank in self.bank.map_or(0..2, |bank| bank..bank + 1) {
            self.banks[bank].0.insert(name.to_owned(), setting.clone());
        }
    }

    /// Formats the settings as a listing that can be loaded again.
    pub fn show(&self) -> String {
        let mut text = format!("DEVICE {}\n", self.device.name);
        let has_banks = self.device.resolve("BANK").is_some();
        let count = if has_banks { 2 } else { 1 };
        for (bank, settings) in self.banks[..count].iter().enumerate() {
            if has_banks {
                let _ = writeln!(text, "\nBANK {bank}");
            }
            for (name, setting) in &settings.0 {
                let value = match setting.text.as_str() {
                    "" => "%",
                    value => value,
                };
                let _ = writeln!(text, "{name} {}", escape::harmless(value));
            }
        }
        text
    }
}
