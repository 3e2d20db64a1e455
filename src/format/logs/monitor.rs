//! Monitors that print a frame's header on one line and its info on the next.

use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::zone;
use crate::ax25::{Control, Frame, Kind, MAX_INFO, PID_TEXT};
use crate::format::{Packet, Record, Stamp, escape, hex, text};

enum Expect {
    Nothing,
    Line,
    /// axlisten's numbered rows, up to so many bytes.
    Rows(usize),
}

pub struct Header {
    frame: Frame,
    time: Option<Stamp>,
    expect: Expect,
}

impl Header {
    pub fn is_complete(&self) -> bool {
        matches!(self.expect, Expect::Nothing)
    }

    /// Takes a line as info, if it can be that.
    pub fn take(&mut self, line: &[u8]) -> bool {
        let info = &mut self.frame.info;
        match self.expect {
            Expect::Rows(length) => {
                let Some(row) = line.strip_prefix(format!("{:04X}  ", info.len()).as_bytes())
                else {
                    return false;
                };
                info.extend(row.iter().take(length - info.len()));
                if info.len() < length {
                    return true;
                }
            }
            _ => *info = escape::read(line),
        }
        self.expect = Expect::Nothing;
        true
    }

    pub fn into_record(self) -> Record {
        Record {
            time: self.time,
            ..Record::new(Packet::Frame(self.frame))
        }
    }
}

/// `None` if the line is no such header.
pub fn read(line: &[u8], zone: Option<&TimeZone>) -> Option<Header> {
    // Nearly every line of a big log is a plain frame, which has no space before the colon or after it.
    let at = memchr::memchr2(b':', b' ', line)?;
    let (start, rest) = line.split_at(at);
    if !start.contains(&b'>') {
        read_in_words(str::from_utf8(line).ok()?)
    } else if rest.starts_with(b" ") || rest.starts_with(b": <<UI") {
        read_tnc(start, rest, zone)
    } else {
        None
    }
}

/// `A>B,C [14-Apr-02  23:04:09z] <UI>:` and Kantronics's `A>B,C: <<UI>>:`.
fn read_tnc(addresses: &[u8], rest: &[u8], zone: Option<&TimeZone>) -> Option<Header> {
    let mut rest = rest.strip_prefix(b":").unwrap_or(rest).trim_ascii_start();
    let mut time = None;
    if let Some(stamped) = rest.strip_prefix(b"[") {
        let end = memchr::memchr(b']', stamped)?;
        time = read_tnc_time(str::from_utf8(&stamped[..end]).ok()?, zone);
        rest = stamped[end + 1..].trim_ascii_start();
        rest = rest.strip_prefix(b": <").map_or(rest, |_| &rest[2..]);
    }
    let (control, info) = rest.split_at(memchr::memchr(b':', rest)?);
    let control = str::from_utf8(control).ok()?.trim_matches(['<', '>', ' ']);
    if !matches!(control, "" | "UI" | "UI C" | "UI R") {
        return None;
    }
    let mut frame = text::read_frame(&[addresses, b":"].concat()).ok()?;
    frame.info = escape::read(&info[1..]);
    let expect = if frame.info.trim_ascii().is_empty() {
        Expect::Line
    } else {
        Expect::Nothing
    };
    Some(Header {
        frame,
        time,
        expect,
    })
}

fn read_tnc_time(stamp: &str, zone: Option<&TimeZone>) -> Option<Stamp> {
    let local = stamp.trim_end_matches(['z', 'Z']);
    let time = [
        "%d-%b-%y %H:%M:%S",
        "%m/%d/%y %H:%M:%S",
        "%m/%d/%Y %H:%M:%S",
    ]
    .iter()
    .find_map(|layout| DateTime::strptime(layout, local).ok())?;
    zone::resolve(time, (local.len() < stamp.len()).then_some("Z"), zone).ok()
}

/// `fm A to B via C,D` and then the control field, as UZ7HO, AGWPE, axlisten and multimon-ng write it.
fn read_in_words(line: &str) -> Option<Header> {
    let mut words = line
        .split([' ', ':', ',', '<', '>'])
        .filter(|word| !word.is_empty())
        .peekable();
    words
        .by_ref()
        .take(2)
        .find(|word| word.eq_ignore_ascii_case("fm"))?;
    let source = text::read_call(words.next()?.as_bytes()).ok()?;
    words
        .next()
        .filter(|word| word.eq_ignore_ascii_case("to"))?;
    let mut frame = Frame::ui(
        source,
        text::read_call(words.next()?.as_bytes()).ok()?,
        &[],
        [],
    );
    let is_axlisten = line.contains(" ctl ");
    if let Some(via) = words.next_if(|word| word.eq_ignore_ascii_case("via")) {
        let list = line.split_once(&format!(" {via} "))?.1;
        let list = list.split_once(if is_axlisten { " ctl " } else { " " })?.0;
        frame.path = text::read_path(list.split([' ', ',']).map(str::as_bytes)).ok()?;
        words.by_ref().take(frame.path.len()).for_each(drop);
    }
    words.next_if_eq(&"ctl");
    frame.control = read_control(words.next()?)?;

    let mut length = None;
    while let Some(word) = words.next() {
        let word = word.to_ascii_lowercase();
        match word.as_bytes() {
            [b'p', b'i', b'd', b'=', high, low, ..] => frame.pid = hex::byte([*high, *low]),
            [b'r', number @ b'0'..=b'7'] if frame.control.received().is_some() => {
                frame.control = frame.control.with_received(number - b'0')
            }
            [b's', number @ b'0'..=b'7'] if frame.control.sent().is_some() => {
                frame.control = frame.control.with_sent(number - b'0')
            }
            b"len" => length = words.next()?.parse().ok(),
            _ => length = length.or_else(|| word.strip_prefix("len=")?.parse().ok()),
        }
    }
    frame.pid = frame
        .pid
        .or(Some(PID_TEXT))
        .filter(|_| frame.control.has_pid());
    let expect = match length {
        _ if frame.pid.is_none() => Expect::Nothing,
        Some(0) => Expect::Nothing,
        Some(length) if is_axlisten => Expect::Rows(MAX_INFO.min(length)),
        _ => Expect::Line,
    };
    Some(Header {
        frame,
        time: None,
        expect,
    })
}

/// A type with any N(R) and N(S) after it, and a sign for command or response: `UI^`, `RR3v`, `I10+`.
fn read_control(word: &str) -> Option<Control> {
    let name = word.trim_end_matches(|letter: char| !letter.is_ascii_uppercase());
    let mut numbers = word[name.len()..]
        .chars()
        .map_while(|digit| Some(digit.to_digit(8)? as u8));
    let control = Control::new(Kind::from_name(name)?);
    let control = control
        .received()
        .and(numbers.next())
        .map_or(control, |number| control.with_received(number));
    Some(
        control
            .sent()
            .and(numbers.next())
            .map_or(control, |number| control.with_sent(number)),
    )
}
