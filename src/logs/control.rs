//! Parses a frame's control field and command bits as monitor programs print them.

use crate::ax25::{Control, Frame, FrameType, PID_TEXT};
use crate::util::hex;

/// What a frame's command bits say.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Command,
    Response,
    /// Version 1 sets both command bits alike.
    Version1,
}

/// What a monitor says of a frame besides its addresses.
#[derive(Debug, Clone, Copy)]
pub struct Description {
    pub control: Control,
    pub role: Option<Role>,
    pub pid: Option<u8>,
    /// The length of the info field.
    pub length: Option<usize>,
}

impl Description {
    /// Describes a frame of which only the type is known.
    pub fn of(kind: FrameType) -> Self {
        Self {
            control: Control::new(kind),
            role: None,
            pid: None,
            length: None,
        }
    }

    /// Parses the type, N(R), N(S) and sign that multimon-ng and axlisten write: `UI^`, `RR3v`, `I10+`.
    pub fn read_signed(word: &str) -> Option<Self> {
        let name = word.trim_end_matches(|letter: char| !letter.is_ascii_uppercase());
        let mut description = Self::of(FrameType::from_name(name)?);
        let sign = word[name.len()..].trim_start_matches(|digit: char| digit.is_ascii_digit());
        let mut numbers = word[name.len()..word.len() - sign.len()].bytes();
        description.set_received(numbers.next());
        description.set_sent(numbers.next());
        description.role = Some(match sign {
            "^" | "+" => Role::Command,
            "v" | "-" => Role::Response,
            "" | "!" => Role::Version1,
            _ => return None,
        });
        description.control = description
            .control
            .with_poll_final(matches!(sign, "+" | "-" | "!"));
        Some(description)
    }

    /// Parses what TNCs, BPQ and AGWPE put in angle brackets: `UI`, `C C P`, `RR R F R3`, `I P R0 S1 Pid=F0 Len=5`.
    ///
    /// Kantronics joins N(S) and N(R) to the type, `I01`, and writes a response in lower case, `rr1`.
    pub fn read_bracketed(text: &str) -> Option<Self> {
        let mut words = text.split_whitespace();
        let first = words.next().unwrap_or("UI");
        let name = first.trim_end_matches(|digit: char| digit.is_ascii_digit());
        let mut description = Self::of(match name {
            "C" => FrameType::Sabm,
            "D" => FrameType::Disc,
            _ => FrameType::from_name(&name.to_ascii_uppercase())?,
        });
        let mut numbers = first[name.len()..].bytes();
        if description.control.sent().is_some() {
            description.set_sent(numbers.next());
        }
        description.set_received(numbers.next());
        if name.bytes().all(|letter| letter.is_ascii_lowercase()) {
            description.role = Some(Role::Response);
        }
        for word in words {
            description.take_bracketed_word(word)?;
        }
        Some(description)
    }

    fn take_bracketed_word(&mut self, word: &str) -> Option<()> {
        match word.as_bytes() {
            b"C" => self.role = Some(Role::Command),
            b"R" => self.role = Some(Role::Response),
            b"P" | b"P/F" => self.control = self.control.with_poll_final(true),
            b"F" => {
                self.control = self.control.with_poll_final(true);
                self.role.get_or_insert(Role::Response);
            }
            &[b'R', digit] => self.set_received(Some(digit)),
            &[b'S', digit] => self.set_sent(Some(digit)),
            _ => self.take_setting(word)?,
        }
        Some(())
    }

    /// Applies a word such as `pid=F0` or `Len=5`.
    pub fn take_setting(&mut self, word: &str) -> Option<()> {
        let (name, value) = word.split_once('=')?;
        if name.eq_ignore_ascii_case("pid") {
            self.pid = hex::byte(*value.trim_start_matches("0x").as_bytes().first_chunk()?);
        } else if name.eq_ignore_ascii_case("len") {
            self.length = value.parse().ok();
        } else {
            return None;
        }
        Some(())
    }

    /// Sets N(R) from an ASCII digit, if the frame's type has one.
    pub fn set_received(&mut self, digit: Option<u8>) {
        if let (Some(_), Some(digit @ b'0'..=b'7')) = (self.control.received(), digit) {
            self.control = self.control.with_received(digit - b'0');
        }
    }

    /// Sets N(S) from an ASCII digit, if the frame's type has one.
    pub fn set_sent(&mut self, digit: Option<u8>) {
        if let (Some(_), Some(digit @ b'0'..=b'7')) = (self.control.sent(), digit) {
            self.control = self.control.with_sent(digit - b'0');
        }
    }

    /// Gives a frame this control field, PID and role. Anything that the monitor omitted gets its usual value.
    pub fn apply_to(&self, frame: &mut Frame) {
        frame.control = self.control;
        frame.pid = self.control.has_pid().then(|| self.pid.unwrap_or(PID_TEXT));
        let is_only_a_response = matches!(
            self.control.kind(),
            Some(FrameType::Ua | FrameType::Dm | FrameType::Frmr)
        );
        match self.role {
            Some(Role::Version1) => {
                frame.destination.marked = false;
                frame.source.marked = false;
            }
            Some(role) => frame.set_command(role == Role::Command),
            None => frame.set_command(!is_only_a_response),
        }
    }
}
