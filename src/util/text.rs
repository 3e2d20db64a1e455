//! Bytes as text, and counts in words.

use std::borrow::Cow;
use std::fmt::Display;

use encoding_rs::WINDOWS_1252;
use itertools::Itertools;

/// Decodes bytes as UTF-8 if they are valid, and otherwise as Windows-1252, an extension of Latin-1.
pub fn to_text(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// Whether a file holds text: UTF-16 with its mark, or letters and line ends in UTF-8 or an older encoding.
pub fn looks_like_text(bytes: &[u8]) -> bool {
    let is_control = |byte: &u8| *byte < b' ' && !b"\t\r\n\x1a".contains(byte);
    let not_utf8: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    encoding_rs::Encoding::for_bom(bytes).is_some()
        || !bytes.iter().any(is_control) && 4 * not_utf8 <= bytes.len()
}

/// The start of some bad input, to quote in a message.
pub fn excerpt(bytes: &[u8]) -> String {
    String::from_utf8_lossy(&bytes[..bytes.len().min(40)]).into_owned()
}

/// Formats a count with its noun, as in `1 sample` or `2 samples`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Formats each count that is not 0 for a summary line, as in `; 3 not selected`.
pub fn remarks(counts: impl IntoIterator<Item = (u64, impl Display)>) -> String {
    let said = counts.into_iter().filter(|&(count, _)| count > 0);
    said.map(|(count, remark)| format!("; {count} {remark}"))
        .collect()
}

/// Joins up to `limit` names with commas, and says how many more there are.
pub fn some_of(names: impl IntoIterator<Item = impl Display>, limit: usize) -> String {
    let mut names = names.into_iter();
    let shown = names.by_ref().take(limit).join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {}", counted(more as u64, "other")),
    }
}

/// Whether a word is in a list of words that are separated by spaces.
pub fn is_listed(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}
