//! What the robot remembers, as it is stored and as it goes on the air.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::ax25::Call;

const VERSION: u32 = 1;
/// The most calls in a list. A longer list might not fit in a frame.
pub const MAX_LISTED: usize = 136;

/// Why a state file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum LogbookError {
    #[error("it is not a robot's state: {0}")]
    Syntax(#[from] serde_json::Error),
    #[error("it has version {0}, and this sattnc reads version {VERSION}")]
    Version(u32),
}

#[derive(Debug, Serialize, Deserialize)]
struct Contact {
    call: String,
    number: u16,
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    rest: T,
}

/// The robot's serial numbers, and its lists of calls worked and heard. The lists are newest first.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Logbook {
    last_contact: u16,
    last_heard_list: u16,
    worked: Vec<Contact>,
    heard: Vec<String>,
    #[serde(skip)]
    changed: bool,
}

impl Logbook {
    /// Parses a stored logbook. Fails if it has another format version.
    pub fn from_stored(bytes: &[u8]) -> Result<Self, LogbookError> {
        match serde_json::from_slice::<Versioned<serde_json::Value>>(bytes)?.version {
            VERSION => Ok(serde_json::from_slice(bytes)?),
            other => Err(LogbookError::Version(other)),
        }
    }

    /// Encodes the logbook as JSON, with its format version.
    pub fn to_stored(&self) -> Vec<u8> {
        let stored = Versioned {
            version: VERSION,
            rest: self,
        };
        serde_json::to_vec_pretty(&stored).unwrap_or_default()
    }

    /// Returns the bytes to store, if anything has changed since the last call.
    pub fn take_changes(&mut self) -> Option<Vec<u8>> {
        std::mem::take(&mut self.changed).then(|| self.to_stored())
    }

    /// Gives out the next serial number.
    pub fn next_contact(&mut self) -> u16 {
        self.last_contact = self.last_contact.wrapping_add(1);
        self.changed = true;
        self.last_contact
    }

    /// Logs a finished contact, unless the call is among the last `listed`.
    pub fn work(&mut self, call: Call, number: u16, listed: usize) {
        let call = call.to_string();
        if self.worked.iter().all(|contact| contact.call != call) {
            self.worked.insert(0, Contact { call, number });
            self.worked.truncate(listed);
            self.changed = true;
        }
    }

    /// Logs a call that was heard, unless it is among the last `listed`.
    pub fn hear(&mut self, call: Call, listed: usize) {
        if self.heard.iter().all(|heard| heard != call.as_str()) {
            self.heard.insert(0, call.to_string());
            self.heard.truncate(listed);
            self.changed = true;
        }
    }

    /// Formats the worked list: `W1AW/002A K1ABC-9/0029`. Seventeen of the longest calls make 254 bytes.
    pub fn worked_text(&self) -> String {
        self.worked
            .iter()
            .map(|contact| format!("{}/{:04X}", contact.call, contact.number))
            .join(" ")
    }

    /// Formats the heard list, with a new serial number each time: `#0007 W1AW K1ABC-9`.
    pub fn next_heard_text(&mut self) -> String {
        self.last_heard_list = self.last_heard_list.wrapping_add(1);
        self.changed = true;
        let number = format!("#{:04X}", self.last_heard_list);
        [number].iter().chain(&self.heard).join(" ")
    }
}

fn read_number(digits: &str) -> Option<u16> {
    u16::from_str_radix(digits, 16)
        .ok()
        .filter(|_| digits.len() == 4)
}

/// The inverse of `worked_text`.
pub fn read_worked(text: &str) -> Option<Vec<(Call, u16)>> {
    let contact = |entry: &str| {
        let (call, number) = entry.split_once('/')?;
        call.parse().ok().zip(read_number(number))
    };
    text.split_whitespace().map(contact).collect()
}

/// The inverse of `next_heard_text`.
pub fn read_heard(text: &str) -> Option<(u16, Vec<Call>)> {
    let mut words = text.split_whitespace();
    Some((
        read_number(words.next()?.strip_prefix('#')?)?,
        words.map(|call| call.parse().ok()).collect::<Option<_>>()?,
    ))
}
