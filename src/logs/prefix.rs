//! Parses the prefix: the text before the frame on a line. It may be anything, so the frame is found first.

use super::dire_wolf::Tag;
use super::{Calendar, Notice};
use crate::ax25::Call;
use crate::format::{Packet, ParseError, Record, excerpt, text};

/// Where the first `SOURCE>DESTINATION` of a line begins.
pub fn find_addresses(line: &[u8]) -> Option<usize> {
    // findu writes `]` for `>`.
    memchr::memchr2_iter(b'>', b']', line).find_map(|arrow| {
        let is_name = |byte: &&u8| Call::may_hold(**byte);
        let mut start = arrow - line[..arrow].iter().rev().take_while(is_name).count();
        let end = arrow + 1 + line[arrow + 1..].iter().take_while(is_name).count();
        let is_in_brackets =
            line[..start].ends_with(b"<") || line[arrow] == b']' && line[..start].contains(&b'[');
        // aprx marks a frame with a star before it.
        while line[start] == b'*' {
            start += 1;
        }
        let source = &line[start..arrow];
        let destination = &line[arrow + 1..end];
        let is_pair = !source.is_empty()
            && !destination.is_empty()
            && !source.ends_with(b"-")
            && (is_like_a_call(source) || is_like_a_call(destination));
        (is_pair && !is_in_brackets && is_before_info(&line[end..])).then_some(start)
    })
}

/// Whether a name looks like a call sign: it has a letter, and it has a digit or is all in capitals.
fn is_like_a_call(name: &[u8]) -> bool {
    name.iter().any(u8::is_ascii_alphabetic)
        && (name.iter().any(u8::is_ascii_digit) || !name.iter().any(u8::is_ascii_lowercase))
}

/// Whether `rest` can follow a destination. A space and an ordinary word cannot, as in `KISS>APP got`.
fn is_before_info(rest: &[u8]) -> bool {
    match rest {
        [] | [b',' | b':', ..] => true,
        [b' ', ..] => {
            let rest = rest.trim_ascii_start();
            matches!(rest, [b'<' | b'[' | b':', ..]) || rest.starts_with(b"Port=")
        }
        _ => false,
    }
}

/// The information that the start of a line gives about its frame.
pub struct Prefix {
    /// The time, direction and speed. The packet is still empty.
    pub record: Record,
    pub tag: Option<Tag>,
    /// Whether the logging station sent the frame itself.
    pub is_sent: bool,
    /// Notices about the date in the prefix.
    pub notices: Vec<Notice>,
    /// The first word that was not recognised.
    pub unknown: Option<String>,
    /// Whether the prefix is a time and a colon, as aprs.fi writes it.
    pub is_aprs_fi: bool,
}

impl Prefix {
    /// Parses the text before the frame.
    pub fn read(prefix: &[u8], calendar: &mut Calendar) -> Result<Self, ParseError> {
        let mut record = Record::new(Packet::Raw(Vec::new()));
        let mut prefix = without_age(prefix);
        if prefix.starts_with(b"+") {
            let (offset, rest) = text::split_word(prefix);
            record.time = Some(String::from_utf8_lossy(offset).parse()?);
            prefix = rest;
        }
        // We write this tag last, and its number must not be read as part of a date.
        if let Some(start) = memchr::memmem::find(prefix, text::SATELLITE_TAG.as_bytes())
            && text::apply_tag(&mut record, text::split_tag(&prefix[start..]).0)
        {
            prefix = &prefix[..start];
        }
        let dated = calendar.read(prefix)?;
        record.time = dated.time.or(record.time);
        let rest = dated.blank_out(prefix);
        let words: Vec<&[u8]> = rest
            .split(|byte| b" \t,;|".contains(byte))
            .filter(|word| word.iter().any(u8::is_ascii_alphanumeric))
            .collect();
        let mut read = Self {
            is_aprs_fi: dated.time.is_some() && rest.trim_ascii() == b":",
            record,
            tag: None,
            is_sent: false,
            notices: dated.notice.into_iter().chain(dated.assumptions).collect(),
            unknown: None,
        };
        // aprx writes its interface and a letter for received, transmitted or dropped. BPQ writes only the letter.
        if !dated.spans.is_empty() && matches!(words[..], [_, b"R" | b"T" | b"d"] | [b"R" | b"T"]) {
            read.is_sent = words.last().is_some_and(|letter| letter == b"T");
            return Ok(read);
        }
        for word in words {
            read.take_word(word);
        }
        Ok(read)
    }

    fn take_word(&mut self, word: &[u8]) {
        if text::apply_tag(&mut self.record, word) || word == b"APRS:" {
            return;
        }
        let letters = word.iter().filter(|byte| byte.is_ascii_alphanumeric());
        if letters.map(u8::to_ascii_uppercase).eq(*b"TX") {
            self.is_sent = true;
        }
        if let Some(tag) = Tag::read(word) {
            self.tag = Some(tag);
            self.is_sent |= tag == Tag::Sent;
        } else if word.starts_with(b"+")
            && let Ok(offset) = String::from_utf8_lossy(word).parse()
        {
            // This is our own line, to which another program has added a timestamp.
            self.record.time.get_or_insert(offset);
        } else if self.unknown.is_none() {
            self.unknown = Some(excerpt(word));
        }
    }
}

/// Removes the age that findu puts first, as in `00:00:18:41 : `, so that it is not read as a time.
fn without_age(prefix: &[u8]) -> &[u8] {
    match prefix {
        [
            _,
            _,
            b':',
            _,
            _,
            b':',
            _,
            _,
            b':',
            _,
            _,
            b' ',
            b':',
            rest @ ..,
        ] => rest,
        _ => prefix,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrows_of_other_kinds_are_passed_over() {
        for prefix in [
            "",
            "<14>Mar 04 10:00:00 pi app[7]: ",
            "[rx>ig] ",
            "10:00:00.123 -> ",
            "radio->host: ",
            "<INFO>RX: ",
            "KISS>APP got ",
            "N0CALL-1  d *",
            "[0]",
        ] {
            let line = format!("{prefix}W1AW>APRS:}}K1A>B:x");
            assert_eq!(
                find_addresses(line.as_bytes()),
                Some(prefix.len()),
                "{line}"
            );
        }
    }
}
