//! Reads a JSON list entry by entry, so that a bad one costs only itself.

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::entries::{BadEntry, Entries, ListError, MAX_ENTRY};

/// Gives each object of a JSON list to `take`, and returns those that are bad.
pub fn read_json_list<T: DeserializeOwned>(
    text: &str,
    mut take: impl FnMut(T) -> Result<(), String>,
) -> Result<Vec<BadEntry>, ListError> {
    let mut entries = Entries::default();
    let mut line = 1;
    let mut rest = text;
    for number in 1.. {
        let start = rest.trim_start_matches(['[', ']', ',', ' ', '\t', '\n']);
        let room = &start.as_bytes()[..start.len().min(MAX_ENTRY)];
        let mut values = serde_json::Deserializer::from_slice(room).into_iter::<&RawValue>();
        let Some(value) = values.next() else { break };
        line += rest[..rest.len() - start.len()].matches('\n').count() as u64;
        let is_broken = value.is_err();
        let outcome = value
            .and_then(|value| serde_json::from_str(value.get()))
            .map_err(|error| {
                if error.is_eof() && room.len() == MAX_ENTRY {
                    format!("it has more than {MAX_ENTRY} bytes")
                } else {
                    without_position(&error)
                }
            })
            .and_then(&mut take);
        entries.note(
            line,
            outcome.map_err(|cause| format!("entry {number}: {cause}")),
        )?;
        // All entries begin with the same key, so the next one can be found even after broken syntax.
        let first_key = start
            .split_inclusive(':')
            .next()
            .filter(|_| is_broken && start.starts_with('{'));
        let length = match first_key {
            Some(key) => start[1..].find(key).map_or(start.len(), |next| next + 1),
            None if is_broken => start.len(),
            None => values.byte_offset(),
        };
        line += start[..length].matches('\n').count() as u64;
        rest = &start[length..];
    }
    Ok(entries.bad)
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
