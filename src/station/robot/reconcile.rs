//! Merges the robot's lists, as many ground stations received them, into one log.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::logbook::{read_heard, read_worked};
use crate::ax25::{Call, Frame};
use crate::format::Stamp;
use crate::format::csv::{self, CsvRow};

/// The most rows in the log. This is far more stations than one flight works.
const MAX_ROWS: usize = 500_000;

/// Why a list cannot be merged.
#[derive(Debug, thiserror::Error)]
pub enum ListError {
    #[error("not a robot's {0} list")]
    Malformed(Call),
    #[error("the lists name more than {MAX_ROWS} stations")]
    TooMany,
}

#[derive(Default)]
struct Sighting {
    first: Option<Stamp>,
    copies: u64,
}

impl Sighting {
    fn add(&mut self, time: Option<Stamp>) {
        self.first = self.first.into_iter().chain(time).min();
        self.copies += 1;
    }
}

/// The lists that have been merged so far.
pub struct Reconciliation {
    worked_to: Call,
    heard_to: Call,
    worked: BTreeMap<(u16, Call), Sighting>,
    /// The calls that were heard, each with the number of the first list that named it.
    heard: BTreeMap<Call, (u16, Sighting)>,
    heard_lists: BTreeSet<u16>,
    pub lists: u64,
}

impl Reconciliation {
    /// Creates an empty log for the lists that were sent to these destinations.
    pub fn new(worked_to: Call, heard_to: Call) -> Self {
        Self {
            worked_to,
            heard_to,
            worked: BTreeMap::new(),
            heard: BTreeMap::new(),
            heard_lists: BTreeSet::new(),
            lists: 0,
        }
    }

    /// Merges the list in a frame. Other frames are ignored.
    pub fn add(&mut self, time: Option<Stamp>, frame: &Frame) -> Result<(), ListError> {
        let to = frame.destination().to_uppercase();
        let text = String::from_utf8_lossy(frame.info());
        if self.worked.len() + self.heard.len() > MAX_ROWS {
            return Err(ListError::TooMany);
        } else if to == self.worked_to {
            let contacts = read_worked(&text).ok_or(ListError::Malformed(to))?;
            for (call, number) in contacts.into_iter() {
                self.worked.entry((number, call)).or_default().add(time);
            }
        } else if to == self.heard_to {
            let (number, calls) = read_heard(&text).ok_or(ListError::Malformed(to))?;
            self.heard_lists.insert(number);
            for call in calls {
                let (first, sighting) = self
                    .heard
                    .entry(call)
                    .or_insert((number, Sighting::default()));
                *first = number.min(*first);
                sighting.add(time);
            }
        } else {
            return Ok(());
        }
        self.lists += 1;
        Ok(())
    }

    /// Formats the log as CSV: the contacts in order of number, and then the calls that were heard.
    pub fn to_csv(&self) -> Vec<u8> {
        let worked = self
            .worked
            .iter()
            .map(|(&(number, call), sighting)| ("worked", call, number, sighting));
        let heard = self
            .heard
            .iter()
            .map(|(&call, (number, sighting))| ("heard", call, *number, sighting))
            .sorted_by_key(|row| row.2);
        let mut out = Vec::new();
        csv::write_texts(["list", "call", "serial", "first_seen", "copies"], &mut out);
        for (list, call, number, sighting) in worked.chain(heard) {
            let mut row = CsvRow::new(&mut out);
            row.text(list);
            row.text(call.as_str());
            row.text(&format!("{number:04X}"));
            row.time(sighting.first);
            row.plain(Some(sighting.copies));
            row.end();
        }
        out
    }

    /// Returns a message for each range of serial numbers that nobody received.
    pub fn gaps(&self) -> Vec<String> {
        let lists = missing(self.heard_lists.iter().copied())
            .map(|gap| format!("gap: nobody copied {} list {gap}", self.heard_to));
        let contacts = missing(self.worked.keys().map(|contact| contact.0));
        lists
            .chain(contacts.map(|gap| {
                format!("gap: contact {gap} is in no list (not completed, a repeat, or not copied)")
            }))
            .collect()
    }
}

/// Formats each range of numbers that is missing from an ascending sequence.
fn missing(numbers: impl Iterator<Item = u16>) -> impl Iterator<Item = String> {
    numbers
        .tuple_windows()
        .filter_map(|(before, after)| match after - before {
            0 | 1 => None,
            2 => Some(format!("{:04X}", before + 1)),
            _ => Some(format!("{:04X} to {:04X}", before + 1, after - 1)),
        })
}
