//! TNC2 monitor lines.

use std::io::Write;
use std::sync::Arc;

use super::{
    Direction, Event, Item, Packet, ParseError, Record, Satellite, Stamp, escape, excerpt, kiss,
};
use crate::ax25::{Address, Call, Control, Frame, FrameType, MIN_FRAME, PID_TEXT};
use crate::util::hex;

/// The tag that marks a line as an event instead of a frame.
pub const EVENT_TAG: &str = "[event]";
/// The tag before hex that could be mistaken for a word, a number or a KISS frame.
pub const RAW_TAG: &[u8] = b"[raw]";
/// The start of the tag that gives the number of a frame's satellite.
pub const SATELLITE_TAG: &str = "[sat ";

/// Appends an event's line, with no line end.
pub fn write_event(time: Option<Stamp>, event: Event, out: &mut Vec<u8>) {
    if let Some(time) = time {
        let _ = write!(out, "{time} ");
    }
    let _ = write!(out, "{EVENT_TAG} {event}");
}

/// Appends a record's line, with no line end: its time, its tags and its frame.
pub fn write_record(record: &Record, out: &mut Vec<u8>) {
    if let Some(time) = record.time {
        let _ = write!(out, "{time} ");
    }
    if record.is_marked_internet {
        out.extend(b"[internet] ");
    }
    if record.was_sent {
        out.extend(b"[sent] ");
    }
    match record.direction {
        Some(Direction::Rx) => out.extend(b"[rx] "),
        Some(Direction::Tx) => out.extend(b"[tx] "),
        None => {}
    }
    if let Some(baud) = record.send_baud {
        let _ = write!(out, "[{baud}bd] ");
    }
    if let Some(satellite) = &record.satellite {
        let _ = write!(out, "{SATELLITE_TAG}{}] ", satellite.norad);
    }
    match &record.packet {
        Packet::Frame(frame) => write_frame(frame, out),
        Packet::Raw(bytes) => {
            if bytes.len() < MIN_FRAME || kiss::unwrap_ax25(bytes).is_some() {
                out.extend(RAW_TAG);
                out.push(b' ');
            }
            hex::write(bytes, out);
        }
    }
}

/// Appends `SOURCE>DESTINATION,PATH:info`. Details that this form cannot express go in angle brackets.
pub fn write_frame(frame: &Frame, out: &mut Vec<u8>) {
    out.extend(frame.source.call.as_bytes());
    out.push(b'>');
    out.extend(frame.destination.call.as_bytes());
    let used = frame.hops_used();
    for (index, hop) in frame.path.iter().enumerate() {
        out.push(b',');
        out.extend(hop.call.as_bytes());
        if index + 1 == used {
            out.push(b'*');
        }
    }
    let details = details(frame);
    if !details.is_empty() {
        let _ = write!(out, " <{}>", details.join(" "));
    }
    out.push(b':');
    if begins_as_kantronics_control(&frame.info) {
        out.extend(b" <0x3c>");
        escape::write(&frame.info[2..], out);
    } else {
        escape::write(&frame.info, out);
    }
}

/// Whether the info begins like a Kantronics TNC's `A>B: <<UI>>:`. We escape such info to keep our lines distinct.
fn begins_as_kantronics_control(info: &[u8]) -> bool {
    let Some(rest) = info.strip_prefix(b" <<") else {
        return false;
    };
    let name = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric());
    let length = name.count();
    rest.starts_with(b"UI") || (1..=5).contains(&length) && rest[length..].starts_with(b">>")
}

/// Returns the words for the angle brackets: the details that the rest of the line does not show.
fn details(frame: &Frame) -> Vec<String> {
    let mut words = if frame.is_plain_ui() {
        Vec::new()
    } else {
        control_details(frame)
    };
    // A single star cannot show a hop that was skipped.
    let used = &frame.path[..frame.hops_used()];
    if used.iter().any(|hop| !hop.marked) {
        let bits = frame
            .path
            .iter()
            .map(|hop| if hop.marked { '1' } else { '0' });
        words.push(format!("h={}", bits.collect::<String>()));
    }
    words
}

/// The words for the control field, the command bits, the PID and the reserved bits.
fn control_details(frame: &Frame) -> Vec<String> {
    let control = frame.control;
    let role = Role::of(frame);
    let kind = match control.kind() {
        Some(kind) => kind.name().to_owned(),
        None => format!("ctl={:02x}", control.0),
    };
    let mut words = vec![kind, role.name.to_owned()];
    if let Some(number) = control.sent() {
        words.push(format!("ns={number}"));
    }
    if let Some(number) = control.received() {
        words.push(format!("nr={number}"));
    }
    if control.poll_final() && control.kind().is_some() {
        words.push(if role == Role::RESPONSE { "F" } else { "P" }.to_owned());
    }
    if let Some(pid) = frame.pid {
        words.push(format!("pid={pid:02x}"));
    }
    if frame
        .addresses()
        .any(|address| address.reserved != Address::RESERVED)
    {
        let digits = frame
            .addresses()
            .map(|address| address.reserved.to_string());
        words.push(format!("rr={}", digits.collect::<String>()));
    }
    words
}

/// The command bits of a frame's destination and source, with our word for them.
#[derive(Clone, Copy, PartialEq)]
struct Role {
    name: &'static str,
    destination: bool,
    source: bool,
}

impl Role {
    const COMMAND: Self = Self::new("cmd", true, false);
    const RESPONSE: Self = Self::new("res", false, true);
    /// AX.25 version 1 sets both bits alike.
    const BOTH_CLEAR: Self = Self::new("v1", false, false);
    const BOTH_SET: Self = Self::new("v1c", true, true);

    const fn new(name: &'static str, destination: bool, source: bool) -> Self {
        Self {
            name,
            destination,
            source,
        }
    }

    fn of(frame: &Frame) -> Self {
        match (frame.destination.marked, frame.source.marked) {
            (true, false) => Self::COMMAND,
            (false, true) => Self::RESPONSE,
            (false, false) => Self::BOTH_CLEAR,
            (true, true) => Self::BOTH_SET,
        }
    }

    fn named(word: &[u8]) -> Option<Self> {
        let all = [
            Self::COMMAND,
            Self::RESPONSE,
            Self::BOTH_CLEAR,
            Self::BOTH_SET,
        ];
        all.into_iter().find(|role| role.name.as_bytes() == word)
    }
}

/// Reads exactly what `write_record` and `write_event` write.
pub fn read_line(line: &[u8]) -> Result<Item, ParseError> {
    let (time, mut rest) = read_time(line)?;
    if let Some(event) = rest.strip_prefix(EVENT_TAG.as_bytes()) {
        return Ok(Item::Event(time, Event::read(event)?));
    }
    let mut record = Record::new(Packet::Raw(Vec::new()));
    record.time = time;
    while rest.starts_with(b"[") {
        let (tag, after) = split_tag(rest);
        if tag == RAW_TAG {
            record.packet = Packet::from_bytes(&hex::read(after).ok_or(ParseError::Hex)?)?;
            return Ok(Item::Frame(record));
        }
        if !apply_tag(&mut record, tag) {
            return Err(ParseError::NotAFrame);
        }
        rest = after;
    }
    record.packet = read_packet(rest)?;
    Ok(Item::Frame(record))
}

/// Splits a line into its leading time, if it has one, and the rest.
fn read_time(line: &[u8]) -> Result<(Option<Stamp>, &[u8]), ParseError> {
    if !matches!(line.first(), Some(b'+' | b'-' | b'0'..=b'9')) {
        return Ok((None, line));
    }
    let (word, rest) = split_word(line);
    let is_time = word.starts_with(b"+") || word.ends_with(b"Z") && !word.contains(&b'>');
    if !is_time {
        return Ok((None, line));
    }
    Ok((Some(String::from_utf8_lossy(word).parse()?), rest))
}

/// Like `split_word`, but the two words of a satellite's tag stay together.
pub fn split_tag(text: &[u8]) -> (&[u8], &[u8]) {
    let number = text.strip_prefix(SATELLITE_TAG.as_bytes()).unwrap_or(text);
    let (word, rest) = split_word(number);
    (&text[..text.len() - number.len() + word.len()], rest)
}

/// Applies `[rx]`, `[tx]`, `[sent]`, `[internet]`, `[sat N]` or a speed such as `[9600bd]`. Returns false for any other
/// word.
pub fn apply_tag(record: &mut Record, word: &[u8]) -> bool {
    match word {
        b"[rx]" => record.direction = Some(Direction::Rx),
        b"[tx]" => record.direction = Some(Direction::Tx),
        b"[sent]" => record.was_sent = true,
        b"[internet]" => record.is_marked_internet = true,
        [b'[', b's', b'a', b't', b' ', digits @ .., b']'] => {
            match String::from_utf8_lossy(digits).parse() {
                Ok(norad) => record.satellite = Some(Arc::new(Satellite::numbered(norad))),
                Err(_) => return false,
            }
        }
        [b'[', digits @ .., b'b', b'd', b']'] => match String::from_utf8_lossy(digits).parse() {
            Ok(baud) => record.send_baud = Some(baud),
            Err(_) => return false,
        },
        _ => return false,
    }
    true
}

/// Parses a frame as `write_frame` writes it, or its bytes in hex.
fn read_packet(text: &[u8]) -> Result<Packet, ParseError> {
    let Some(colon) = memchr::memchr(b':', text) else {
        let bytes = hex::read(text).filter(|_| !text.contains(&b' '));
        return Packet::from_bare_hex(&bytes.ok_or(ParseError::NotAFrame)?);
    };
    let header = &text[..colon];
    let info = &text[colon + 1..];
    // A TNC's monitor also has angle brackets, as in `<UI>`, but never our words in them.
    let is_ours = memchr::memchr(b'<', header).is_none_or(|at| {
        let mut words = header[at..].split(|byte| b"< >".contains(byte));
        words.any(|word| word.starts_with(b"h=") || Role::named(word).is_some())
    });
    if !is_ours || begins_as_kantronics_control(info) {
        return Err(ParseError::NotAFrame);
    }
    read_frame(text).map(Packet::Frame)
}

/// Splits the text into its first word and the rest, dropping the spaces between them.
pub fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let (word, rest) = text.split_at(
        text.iter()
            .position(u8::is_ascii_whitespace)
            .unwrap_or(text.len()),
    );
    (word, rest.trim_ascii_start())
}

/// Parses a frame in monitor format. Details missing from the angle brackets get their usual values.
pub fn read_frame(line: &[u8]) -> Result<Frame, ParseError> {
    let colon = memchr::memchr(b':', line);
    let header = &line[..colon.unwrap_or(line.len())];
    let (addresses, details) = match memchr::memchr(b'<', header) {
        Some(at) => (
            header[..at].trim_ascii_end(),
            header[at + 1..].strip_suffix(b">"),
        ),
        None => (header, Some(&[][..])),
    };
    let arrow = memchr::memchr(b'>', addresses).ok_or(ParseError::NotAFrame)?;
    let source = read_source(&addresses[..arrow]).map_err(|_| ParseError::NotAFrame)?;
    let info = &line[colon.ok_or(ParseError::NoColon)? + 1..];
    // Some TNCs end the path with a comma, or with a hop that has no name.
    let trimmed = [&b","[..], b",*"]
        .into_iter()
        .find_map(|end| addresses.strip_suffix(end));
    let mut names = trimmed.unwrap_or(addresses)[arrow + 1..].split(|&byte| byte == b',');
    let mut frame = Frame::ui(
        source,
        read_call(names.next().unwrap_or_default())?,
        &[],
        escape::read(info),
    );
    frame.path = read_path(names)?;
    match details.ok_or_else(|| ParseError::Control(excerpt(&header[addresses.len()..])))? {
        [] => {}
        details => apply_details(&mut frame, &String::from_utf8_lossy(details))?,
    }
    Ok(frame)
}

/// Parses a call sign from a log, which may be longer than AX.25 allows.
pub fn read_call(name: &[u8]) -> Result<Call, ParseError> {
    Call::from_log(name).ok_or_else(|| ParseError::Call(excerpt(name)))
}

/// Parses the source call sign, ignoring the `*` that a TNC adds if it heard the station directly.
pub fn read_source(mut name: &[u8]) -> Result<Call, ParseError> {
    while let [rest @ .., b'*'] = name {
        name = rest;
    }
    read_call(name)
}

/// Parses a digipeater path. All hops up to the last one with a `*` are marked as used.
pub fn read_path<'a>(names: impl Iterator<Item = &'a [u8]>) -> Result<Vec<Address>, ParseError> {
    let mut path: Vec<Address> = Vec::new();
    let mut used = 0;
    for name in names {
        let bare = name.strip_suffix(b"*");
        path.push(Address::new(read_call(bare.unwrap_or(name))?, false));
        if bare.is_some() {
            used = path.len();
        }
    }
    for hop in path[..used].iter_mut() {
        hop.marked = true;
    }
    Ok(path)
}

fn apply_details(frame: &mut Frame, details: &str) -> Result<(), ParseError> {
    for word in details.split_whitespace() {
        apply_detail(frame, word).ok_or_else(|| ParseError::Control(excerpt(word.as_bytes())))?;
    }
    // On the air the first byte after an I or UI frame's control field is its PID, so info needs one.
    if frame.control.has_pid() && !frame.info.is_empty() {
        frame.pid.get_or_insert(PID_TEXT);
    }
    Ok(())
}

/// Applies one word from the angle brackets. Returns `None` if it is unknown or does not suit the frame.
fn apply_detail(frame: &mut Frame, word: &str) -> Option<()> {
    let control = frame.control;
    let number = |digits: &str| digits.parse().ok().filter(|&number: &u8| number < 8);
    let byte = |digits: &str| hex::byte(digits.as_bytes().try_into().ok()?);
    let digits = |text: &str, count: usize, radix| {
        text.chars()
            .map(|digit| digit.to_digit(radix))
            .collect::<Option<Vec<u32>>>()
            .filter(|digits| digits.len() == count)
    };
    match word.split_once('=') {
        Some(("ctl", value)) => {
            frame.control = Control(byte(value)?);
            frame.pid = None;
        }
        Some(("ns", value)) if control.sent().is_some() => {
            frame.control = control.with_sent(number(value)?);
        }
        Some(("nr", value)) if control.received().is_some() => {
            frame.control = control.with_received(number(value)?);
        }
        Some(("pid", value)) if control.has_pid() => frame.pid = Some(byte(value)?),
        Some(("rr", value)) => {
            let values = digits(value, 2 + frame.path.len(), 4)?;
            for (address, bits) in frame.addresses_mut().zip(values) {
                address.reserved = bits as u8;
            }
        }
        Some(("h", value)) => {
            let values = digits(value, frame.path.len(), 2)?;
            for (hop, bit) in frame.path.iter_mut().zip(values) {
                hop.marked = bit == 1;
            }
        }
        Some(_) => return None,
        None if word == "P" || word == "F" => frame.control = control.with_poll_final(true),
        None => match Role::named(word.as_bytes()) {
            Some(role) => {
                frame.destination.marked = role.destination;
                frame.source.marked = role.source;
            }
            None => {
                frame.control = Control::new(FrameType::from_name(word)?);
                frame.pid = None;
            }
        },
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_record(line: &[u8]) -> Result<Record, ParseError> {
        read_line(line).map(|item| item.into_record().unwrap())
    }

    #[test]
    fn lines_read_back_as_written() {
        for line in [
            "N0CALL-9>APRS,A,B*,WIDE2-1:>a: b <c> ",
            "+1.500 [rx] ER-WP4CIE>APRS,TCPIP*,qAC,T2FINLAND:",
            "2026-12-20T10:00:00.123Z [tx] A>B <I cmd ns=1 nr=7 P pid=f0>:hi<0x0d>",
            "A>B <UA res F>:",
            "[sent] [rx] A>B:from a log",
            "[tx] [9600bd] A>B:fast",
            "A>B: <0x3c><UI>>:",
            "A>B,C,D* <UI v1 pid=bb rr=0033 h=01>:x",
            "A>B <ctl=ff cmd>:",
            "+3.000 [rx] [raw] 07",
            "+2.000 414c314e00f6001c030afd02050112130b",
        ] {
            let mut written = Vec::new();
            write_record(&read_record(line.as_bytes()).unwrap(), &mut written);
            assert_eq!(String::from_utf8(written).unwrap(), line);
        }
    }

    #[test]
    fn errors_name_the_cause() {
        for (line, cause) in [
            ("hello there", "not a frame"),
            ("A>B <UI>:", "not a frame"),
            ("A>B: <<UI>>:", "not a frame"),
            ("[0.3] A>B:x", "not a frame"),
            ("A>B,,C:x", "\"\" is not a call"),
            ("A>B <UA res ns=1>:", "\"ns=1\""),
            ("+soon A>B:x", "not a time"),
            ("82a0a4a640", "not 5"),
        ] {
            assert!(
                read_record(line.as_bytes())
                    .unwrap_err()
                    .to_string()
                    .contains(cause),
                "{line}"
            );
        }
    }
}
