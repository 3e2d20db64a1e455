//! Orbits, passes, lists of satellites, and deciding which one sent a frame. docs/internals/sky.md has the method.
//!
//! Times are seconds since 1970 in UTC, and frequencies are in hertz.

mod assign;
mod candidates;
mod catalogue;
mod evidence;
mod identify;
mod lists;
mod orbit;
mod orbit_files;
mod passes;
mod rank;
mod tracks;

pub use candidates::Observation;
pub use catalogue::{Catalogue, HeardMode, Listing};
pub use identify::{Identifier, Verdict};
pub use orbit::{MAX_AGE_DAYS, Observer, Orbit, Orbits};
pub use passes::{Pass, passes};
pub use rank::{Match, Measurement, are_too_close, rank};

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

/// An entry of a file that cannot be used.
#[derive(Debug, PartialEq)]
pub struct BadEntry {
    pub line: u64,
    pub cause: String,
}

/// Gives each object of a JSON list to `take`, and returns those that are bad.
fn read_json_list<T: DeserializeOwned>(
    text: &str,
    mut take: impl FnMut(T) -> Result<(), String>,
) -> Vec<BadEntry> {
    let mut bad = Vec::new();
    let mut line = 1;
    let mut rest = text;
    for number in 1.. {
        let start = rest.trim_start_matches(['[', ']', ',', ' ', '\t', '\n']);
        let mut values = serde_json::Deserializer::from_str(start).into_iter::<&RawValue>();
        let Some(value) = values.next() else { break };
        let (skipped, entry) = (
            &rest[..rest.len() - start.len()],
            &start[..values.byte_offset()],
        );
        line += skipped.matches('\n').count() as u64;
        let is_broken = value.is_err();
        let outcome = value
            .and_then(|value| serde_json::from_str(value.get()))
            .map_err(|error| without_position(&error))
            .and_then(&mut take);
        if let Err(cause) = outcome {
            let cause = format!("entry {number}: {cause}");
            bad.push(BadEntry { line, cause });
        }
        // All entries begin with the same key, so the next one can be found even after broken syntax.
        let first_key = start
            .split_inclusive(':')
            .next()
            .filter(|_| is_broken && start.starts_with('{'));
        let length = match first_key {
            Some(key) => start[1..].find(key).map_or(start.len(), |next| next + 1),
            None if is_broken => start.len(),
            None => entry.len(),
        };
        line += start[..length].matches('\n').count() as u64;
        rest = &start[length..];
    }
    bad
}

/// The message of an error in one entry. Its line and column would count from the start of that entry.
fn without_position(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message
        .split(" at line ")
        .next()
        .unwrap_or_default()
        .to_owned()
}
