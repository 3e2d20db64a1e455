//! Call signs.

use std::fmt;
use std::str::FromStr;

const CAPACITY: usize = 15;
/// The bytes that are allowed in a name. It is a table for speed: big logs have millions of names.
const IN_NAMES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] =
            (byte as u8).is_ascii_alphanumeric() || matches!(byte as u8, b'-' | b'_' | b'*');
        byte += 1;
    }
    table
};

/// A station's name with its SSID, such as `N0CALL-9`.
///
/// Logs hold names that no radio could send (`qAR`, `LONGCALL-AB`), and a `Call` keeps them as they were written.
/// Parsing one with [`FromStr`] accepts only what is legal on the air, in any letter case.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Call {
    text: [u8; CAPACITY],
    len: u8,
}

/// Why a call sign cannot be sent.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CallError {
    /// The text is not a call sign at all.
    #[error("{0:?} is not a call sign")]
    Malformed(String),
    /// More than six characters before the SSID.
    #[error("call sign {0} is longer than 6 characters")]
    TooLong(Call),
    /// The part after the hyphen is not 0 to 15.
    #[error("the SSID of {0} is not a number from 0 to 15")]
    Ssid(Call),
    /// A q-construct, which internet gateways add to a path.
    #[error("{0} belongs to APRS-IS and cannot go on the air")]
    Internet(Call),
}

impl Call {
    /// Reads a name from a log, which may contain letters, digits, `-`, `_` and a stray `*`. Drops an SSID of 0.
    pub(crate) fn from_log(mut name: &[u8]) -> Option<Self> {
        while let [rest @ .., b'-', b'0'] = name {
            name = rest;
        }
        let is_name = *name.first()? != b'-' && name.iter().copied().all(Self::may_hold);
        let mut text = [0; CAPACITY];
        text.get_mut(..name.len())?.copy_from_slice(name);
        is_name.then_some(Self {
            text,
            len: name.len() as u8,
        })
    }

    /// Whether a name in a log may have this character.
    pub(crate) fn may_hold(byte: u8) -> bool {
        IN_NAMES[usize::from(byte)]
    }

    /// Parses a call sign that is a literal in the program. Panics if it is not legal.
    pub(crate) fn known(name: &'static str) -> Self {
        name.parse().expect("a literal call sign is legal")
    }

    /// The name with its SSID, if it has one.
    pub fn as_str(&self) -> &str {
        std::str::from_utf8(self.as_bytes()).unwrap_or_default()
    }

    /// The same as `as_str`, without checking it for UTF-8.
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.text[..usize::from(self.len)]
    }

    /// The name without its SSID.
    pub fn base(&self) -> &str {
        &self.as_str()[..self.base_length()]
    }

    fn base_length(&self) -> usize {
        let hyphen = self.as_bytes().iter().position(|&byte| byte == b'-');
        hyphen.unwrap_or(self.len.into())
    }

    /// The SSID: 0 if there is none, `None` if it is not a number from 0 to 15.
    pub fn ssid(&self) -> Option<u8> {
        match self.as_bytes()[self.base_length()..] {
            [] => Some(0),
            [_, digit @ b'0'..=b'9'] => Some(digit - b'0'),
            [_, ref digits @ ..] => str::from_utf8(digits)
                .ok()?
                .parse()
                .ok()
                .filter(|&ssid| ssid < 16),
        }
    }

    /// The same station with another SSID.
    pub(crate) fn with_ssid(self, ssid: u8) -> Self {
        let mut name = [b'-'; CAPACITY + 4];
        let base = self.base_length();
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(ssid).as_bytes();
        let end = base + 1 + digits.len();
        name[..base].copy_from_slice(&self.text[..base]);
        name[base + 1..end].copy_from_slice(digits);
        Self::from_log(&name[..end]).unwrap_or(self)
    }

    /// Converts to upper case, as on the air, so that a call from a log can be compared.
    pub(crate) fn to_uppercase(mut self) -> Self {
        self.text.make_ascii_uppercase();
        self
    }

    /// Encodes the call as an AX.25 address: six shifted characters, then a byte with the SSID.
    pub(super) fn encode(&self) -> Result<[u8; 7], CallError> {
        let base = &self.text[..self.base_length()];
        if !base.iter().all(u8::is_ascii_alphanumeric) {
            return Err(CallError::Malformed(self.to_string()));
        }
        if matches!(base, [b'q', b'A', _]) {
            return Err(CallError::Internet(*self));
        }
        if base.len() > 6 {
            return Err(CallError::TooLong(*self));
        }
        let mut field = [b' ' << 1; 7];
        for (slot, c) in field.iter_mut().zip(base) {
            *slot = c.to_ascii_uppercase() << 1;
        }
        field[6] = self.ssid().ok_or(CallError::Ssid(*self))? << 1;
        Ok(field)
    }

    /// The inverse of `encode`; `None` for anything that `encode` would not have written.
    pub(super) fn decode(field: &[u8; 7]) -> Option<Self> {
        let letters: [u8; 6] = std::array::from_fn(|i| field[i] >> 1);
        let len = letters.iter().rposition(|&c| c != b' ')? + 1;
        let legal = field[..6].iter().all(|byte| byte & 1 == 0)
            && letters[..len]
                .iter()
                .all(|c| c.is_ascii_uppercase() || c.is_ascii_digit());
        let call = Self::from_log(&letters[..len]).filter(|_| legal)?;
        Some(match field[6] >> 1 & 15 {
            0 => call,
            ssid => call.with_ssid(ssid),
        })
    }
}

impl FromStr for Call {
    type Err = CallError;

    fn from_str(text: &str) -> Result<Self, CallError> {
        let malformed = || CallError::Malformed(text.to_owned());
        let call = Self::from_log(text.as_bytes()).ok_or_else(malformed)?;
        Self::decode(&call.encode()?).ok_or_else(malformed)
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parsing_normalises_case_and_ssid() {
        for (typed, meant) in [
            ("n0call-9", "N0CALL-9"),
            ("W1AW-0", "W1AW"),
            ("W1AW-07", "W1AW-7"),
        ] {
            assert_eq!(typed.parse::<Call>().unwrap().as_str(), meant);
        }
    }

    #[test]
    fn parsing_names_what_is_illegal() {
        for (typed, cause) in [
            ("TOOLONG", "longer than 6"),
            ("A-16", "0 to 15"),
            ("A B", "not a call"),
            ("", "not a call"),
        ] {
            assert!(
                typed
                    .parse::<Call>()
                    .unwrap_err()
                    .to_string()
                    .contains(cause),
                "{typed}"
            );
        }
    }

    #[test]
    fn logs_keep_illegal_names() {
        for name in ["qAR", "ER-WP4CIE", "T2FINLAND"] {
            assert_eq!(Call::from_log(name.as_bytes()).unwrap().as_str(), name);
        }
    }
}
