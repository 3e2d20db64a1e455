//! A beacon as the Kenwood TH-D7 shows it.

use std::fmt::Write;

use crate::aprs::{self, Message};
use crate::util::text::to_text;

/// A status or comment gets one window, and a message or bulletin two pages. The numbers are each line's length.
const STATUS: &[[usize; 2]] = &[[10, 10]];
const MESSAGE: &[[usize; 2]] = &[[12, 12], [12, 9]];

/// Draws the radio's screens for this info field, and says what would not fit.
pub fn windows(info: &[u8]) -> String {
    let (text, pages) = match Message::read(info) {
        Some(message) => (message.text, MESSAGE),
        None => {
            let comment = aprs::comment(info).or(info.strip_prefix(b">"));
            (comment.unwrap_or(info), STATUS)
        }
    };
    let text = to_text(text);
    let mut letters = text.chars().map(|letter| match letter {
        ' '..='~' => letter,
        _ => '?',
    });
    let mut picture = String::new();
    for page in pages {
        let width = page[0];
        let rule = "-".repeat(page[0]);
        let [upper, lower] = page.map(|length| letters.by_ref().take(length).collect::<String>());
        let _ = writeln!(
            picture,
            "+{rule}+\n|{upper:width$}|\n|{lower:width$}|\n+{rule}+"
        );
    }
    match letters.collect::<String>() {
        rest if rest.is_empty() => picture,
        rest => format!("{picture}not shown: {rest}\n"),
    }
}
