//! Reads the console output of Dire Wolf and its `atest`.

use std::collections::VecDeque;

use super::Notice;
use super::control::{Description, Role};
use crate::ax25::{Call, Frame, FrameType};
use crate::format::{Stamp, text};

/// How many recent frames are remembered in order to recognise their gated copies.
const REMEMBERED: usize = 8;

/// The word in square brackets before each frame.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tag {
    /// `[0]` or `[0.3]`: heard on a radio channel.
    Heard,
    /// `[0L]` and `[0H]` by radio, or `[ig]` and `[0>is]` to the internet: the station's own transmission.
    Sent,
    /// `[ig>tx]` or `[0.is]`: received from the internet.
    Internet,
    /// `[rx>ig]`: a frame that was heard, on its way to the internet.
    Gated,
}

impl Tag {
    /// Parses a tag. With `-T` a time follows the channel, so the closing bracket may be missing.
    pub fn read(word: &[u8]) -> Option<Self> {
        let inside = word.strip_prefix(b"[")?;
        let inside = inside.strip_suffix(b"]").unwrap_or(inside);
        let digits = inside
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        match (digits, &inside[digits..]) {
            (0, b"rx>ig") => Some(Self::Gated),
            (0, b"ig") | (1..=2, [b'L' | b'H' | b'>', ..]) => Some(Self::Sent),
            (0, b"ig>tx") | (1..=2, b".is") => Some(Self::Internet),
            (1..=2, _) => Some(Self::Heard),
            _ => None,
        }
    }
}

/// Moves a control field from the start of the info, `(I cmd, n(s)=0, n(r)=0, p=0, pid=0xf0)`, to where it belongs.
pub fn take_control(frame: &mut Frame) -> Option<Notice> {
    let (description, length) = read_control(&frame.info)?;
    frame.info.drain(..length);
    description.apply_to(frame);
    (frame.pid.is_some() && description.pid.is_none()).then_some(Notice::NoPid)
}

/// Parses the control field at the start of the info. Also returns the length of its text.
fn read_control(info: &[u8]) -> Option<(Description, usize)> {
    let inside = info.strip_prefix(b"(")?;
    // The brackets of n(s) and n(r) are the only ones inside.
    let end = memchr::memchr_iter(b')', inside)
        .find(|&at| !matches!(inside[..at], [.., b'(', b's' | b'r']))?;
    let mut words = str::from_utf8(&inside[..end]).ok()?.split(", ");
    let (kind, role) = words.next()?.split_once(' ')?;
    let mut description = Description::of(FrameType::from_name(kind)?);
    description.role = Some(match role {
        "cmd" => Role::Command,
        "res" => Role::Response,
        "cc=00" | "cc=11" => Role::Version1,
        _ => return None,
    });
    for word in words {
        match word.split_once('=')? {
            ("n(s)", number) => description.set_sent(number.bytes().next()),
            ("n(r)", number) => description.set_received(number.bytes().next()),
            ("p" | "f" | "p/f", bit) => {
                description.control = description.control.with_poll_final(bit == "1");
            }
            _ => description.take_setting(word)?,
        }
    }
    Some((description, end + 2))
}

/// The time in `DECODED[1] 0:07.019 N0CALL audio level = 50`, which `atest` prints before a frame.
pub fn atest_time(line: &[u8]) -> Option<Stamp> {
    let (_, rest) = text::split_word(line.strip_prefix(b"DECODED[")?);
    let (minutes, seconds) = str::from_utf8(text::split_word(rest).0)
        .ok()?
        .split_once(':')?;
    Stamp::from_seconds(60.0 * minutes.parse::<f64>().ok()? + seconds.parse::<f64>().ok()?)
}

/// The frames that Dire Wolf's console has shown recently.
#[derive(Default)]
pub struct Console {
    /// Whether the log is known to be Dire Wolf's console. Its lines of explanation are then not reported as errors.
    pub is_recognised: bool,
    /// The last frame's info, as it was written.
    last_info: Vec<u8>,
    heard: VecDeque<(Call, Vec<u8>)>,
}

impl Console {
    /// Remembers the info of a frame that had a tag.
    pub fn saw(&mut self, frame_text: &[u8]) {
        self.is_recognised = true;
        let info = memchr::memchr(b':', frame_text).map_or(&[][..], |at| &frame_text[at + 1..]);
        info.clone_into(&mut self.last_info);
    }

    /// Whether a text only quotes the last frame's info, as when the console prints its comment on a separate line.
    pub fn is_quote(&self, text: &[u8]) -> bool {
        self.is_recognised && memchr::memmem::find(&self.last_info, text.trim_ascii()).is_some()
    }

    /// Whether this is the gated copy of a frame just heard. The gate cuts the copy's info at a line end.
    pub fn is_copy(&mut self, tag: Tag, frame: &Frame) -> bool {
        if tag == Tag::Gated {
            return self.heard.iter().any(|(source, info)| {
                *source == frame.source() && info.starts_with(frame.info().trim_ascii_end())
            });
        }
        if self.heard.len() == REMEMBERED {
            self.heard.pop_front();
        }
        self.heard
            .push_back((frame.source(), frame.info().to_vec()));
        false
    }
}
