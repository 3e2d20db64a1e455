//! Monitors that print a frame's header on one line and its info on the next.

use std::ops::Range;

use super::control::Description;
use crate::ax25::Frame;
use crate::format::{escape, text};

/// The kind of program that wrote a header. One log has one kind.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MonitorStyle {
    /// `AFSK1200: fm A to B via C UI^ pid=F0`
    Multimon,
    /// `ax0: fm A to B via C ctl UI^ pid=F0(Text) len 5`, and then numbered rows.
    Axlisten,
    /// `1:Fm A To B Via C <UI R Pid=F0 Len=5> [15:05:49R]`, from AGWPE, UZ7HO and UISS.
    Agw,
    /// `A>B,C [14-Apr-02  23:04:09z] <UI>:`, from TNCs and BPQ.
    Tnc,
    /// `A>B,C: <<UI>>:`
    Kantronics,
}

/// What a monitor's line says of a frame.
pub struct MonitorHeader {
    /// The frame, with any info that was on the header's own line.
    pub frame: Frame,
    pub style: MonitorStyle,
    /// The length of the info field, if the monitor states it.
    pub length: Option<usize>,
    /// Where in the header a time may be.
    pub stamp: Range<usize>,
}

impl MonitorHeader {
    /// Whether the frame has an info field, which would be on the next lines.
    pub fn expects_info(&self) -> bool {
        self.frame.pid.is_some() && self.length != Some(0)
    }
}

/// Where the first `fm A to B` of a line begins.
pub fn find_words(line: &[u8]) -> Option<usize> {
    memchr::memchr2_iter(b'f', b'F', line).find(|&at| {
        let is_word = at == 0 || !line[at - 1].is_ascii_alphanumeric();
        if !is_word || !line[at + 1..].starts_with(b"m ") {
            return false;
        }
        let (_, rest) = text::split_word(&line[at + 3..]);
        matches!(text::split_word(rest).0, b"to" | b"To")
    })
}

/// Parses a header that begins with `fm`. `label` is the text before it.
pub fn read_words(label: &[u8], header: &[u8]) -> Option<MonitorHeader> {
    let header = str::from_utf8(header).ok()?;
    let (style, addresses, rest) = if let Some((addresses, rest)) = header.split_once(" ctl ") {
        (MonitorStyle::Axlisten, addresses, rest)
    } else if let Some((addresses, rest)) = header.split_once('<') {
        (MonitorStyle::Agw, addresses, rest)
    } else {
        // multimon-ng does not mark the end of its addresses, so the words are counted.
        label.trim_ascii_end().strip_suffix(b":")?;
        let has_path = header.split(' ').nth(4) == Some("via");
        let (end, _) = header
            .match_indices(' ')
            .nth(if has_path { 5 } else { 3 })?;
        (MonitorStyle::Multimon, &header[..end], &header[end + 1..])
    };
    let (description, after) = if style == MonitorStyle::Agw {
        let (inside, after) = rest.split_once('>')?;
        (Description::read_bracketed(inside)?, after)
    } else {
        (read_signed_and_settings(rest)?, rest)
    };
    let mut frame = read_addresses(addresses)?;
    description.apply_to(&mut frame);
    Some(MonitorHeader {
        frame,
        style,
        length: description.length,
        stamp: header.len() - after.len()..header.len(),
    })
}

/// Parses `fm A to B via C,D`. Spaces may also separate the hops.
fn read_addresses(addresses: &str) -> Option<Frame> {
    let mut words = addresses.split([' ', ',']).filter(|word| !word.is_empty());
    let source = text::read_source(words.nth(1)?.as_bytes()).ok()?;
    let destination = text::read_call(words.nth(1)?.as_bytes()).ok()?;
    let mut frame = Frame::ui(source, destination, &[], []);
    if words
        .next()
        .is_some_and(|word| !word.eq_ignore_ascii_case("via"))
    {
        return None;
    }
    frame.path = text::read_path(words.map(str::as_bytes)).ok()?;
    Some(frame)
}

/// Parses text such as `UI^ pid=F0(Text) len 5`.
fn read_signed_and_settings(text: &str) -> Option<Description> {
    let mut words = text.split_whitespace();
    let mut description = Description::read_signed(words.next()?)?;
    while let Some(word) = words.next() {
        if word == "len" {
            description.length = words.next()?.parse().ok();
        } else {
            description.take_setting(word);
        }
    }
    Some(description)
}

/// Parses a header that begins with `A>B` and has a time or a control field after its path.
pub fn read_tnc(header: &[u8]) -> Option<MonitorHeader> {
    let (addresses, mut rest) = header.split_at(memchr::memchr2(b':', b' ', header)?);
    if let Some(after) = rest.strip_prefix(b": <<") {
        rest = &rest[rest.len() - after.len() - 2..];
    } else if rest.starts_with(b":") {
        return None;
    }
    rest = rest.trim_ascii_start();
    if rest.starts_with(b"Port=") {
        rest = text::split_word(rest).1;
    }
    let mut stamp = 0..0;
    if rest.starts_with(b"[") {
        let start = header.len() - rest.len();
        stamp = start..start + memchr::memchr(b']', rest)?;
        rest = header[stamp.end + 1..].trim_ascii_start();
        if rest.starts_with(b": <") {
            rest = &rest[2..];
        }
    }
    let style = if rest.starts_with(b"<<") {
        MonitorStyle::Kantronics
    } else {
        MonitorStyle::Tnc
    };
    let colon = memchr::memchr(b':', rest).unwrap_or(rest.len());
    let control = str::from_utf8(&rest[..colon]).ok()?.trim_end();
    let is_bracketed = control.starts_with('<') && control.ends_with('>');
    if !is_bracketed && !rest.starts_with(b":") {
        return None;
    }
    let description = Description::read_bracketed(control.trim_matches(['<', '>']))?;
    let mut frame = text::read_frame(&[addresses, b":"].concat()).ok()?;
    description.apply_to(&mut frame);
    let info = rest.get(colon + 1..).unwrap_or_default();
    if !info.trim_ascii().is_empty() {
        frame.info = escape::read(info);
    }
    Some(MonitorHeader {
        frame,
        style,
        length: description.length,
        stamp,
    })
}
