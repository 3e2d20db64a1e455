//! Messages: `:ADDRESSEE:text{id`.

use crate::ax25::Call;

/// The longest text that APRS allows.
pub const MAX_TEXT: usize = 67;

/// A message, a bulletin, an ack, a reject or a telemetry definition.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Message<'a> {
    /// The station that the message is for, in upper case.
    pub addressee: Call,
    pub text: &'a [u8],
    /// All that follows the `{`: an id, or a reply-ack's `MM}AA`.
    pub id: Option<&'a [u8]>,
}

impl<'a> Message<'a> {
    /// Parses an info field. Returns `None` if it is not a message.
    pub fn read(info: &'a [u8]) -> Option<Self> {
        let [b':', field @ .., b':'] = info.get(..11)? else {
            return None;
        };
        let (text, id) = Self::split_id(&info[11..]);
        Some(Self {
            addressee: Call::from_log(field.trim_ascii())?.to_uppercase(),
            text,
            id,
        })
    }

    /// Splits a message body into its text and its id, if it ends with a legal one. Drops the line end that TNCs add.
    pub fn split_id(body: &[u8]) -> (&[u8], Option<&[u8]>) {
        let body = body.trim_ascii_end();
        match memchr::memrchr(b'{', body) {
            Some(at) if is_id(&body[at + 1..]) => (&body[..at], Some(&body[at + 1..])),
            _ => (body, None),
        }
    }

    /// The message's own id, without the reply-ack that may follow it.
    pub fn number(&self) -> Option<&'a [u8]> {
        self.id?.split(|&byte| byte == b'}').next()
    }

    /// The id of the earlier message that a reply-ack acknowledges. `None` for an ack, which only echoes that id.
    pub fn acknowledged(&self) -> Option<&'a [u8]> {
        let earlier = self.id?.split(|&byte| byte == b'}').nth(1)?;
        let is_ack =
            matches!(self.text.get(..3), Some(b"ack" | b"rej")) && self.text.ends_with(self.id?);
        (!earlier.is_empty() && !is_ack).then_some(earlier)
    }

    /// Whether it is an ack or a reject, in the standard form or ANDE's.
    pub fn is_receipt(&self) -> bool {
        let Some(rest) = self
            .text
            .strip_prefix(b"ack")
            .or(self.text.strip_prefix(b"rej"))
        else {
            return false;
        };
        // ANDE writes `ack{12` for `ack12`.
        if self.id.is_some() {
            rest.is_empty()
        } else {
            is_id(rest)
        }
    }

    /// Builds the info field for this message.
    pub fn to_info(self) -> Vec<u8> {
        let mut info = format!(":{:9}:", self.addressee).into_bytes();
        info.extend(self.text);
        if let Some(id) = self.id {
            info.push(b'{');
            info.extend(id);
        }
        info
    }
}

/// Whether an id is legal: one to five letters or digits, and in a reply-ack a `}` and up to five more.
fn is_id(id: &[u8]) -> bool {
    let (own, replied) = id.split_at(memchr::memchr(b'}', id).unwrap_or(id.len()));
    let is_number =
        |number: &[u8]| number.len() <= 5 && number.iter().all(u8::is_ascii_alphanumeric);
    !own.is_empty() && is_number(own) && is_number(replied.get(1..).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_split_off_only_when_legal() {
        for (body, text, id) in [
            ("hi{12\r", "hi", Some("12")),
            ("hi{AB}CD", "hi", Some("AB}CD")),
            ("a{b c", "a{b c", None),
            ("x{123456", "x{123456", None),
        ] {
            let info = format!(":n0call-3 :{body}");
            let expected = Message {
                addressee: Call::known("N0CALL-3"),
                text: text.as_bytes(),
                id: id.map(str::as_bytes),
            };
            assert_eq!(Message::read(info.as_bytes()), Some(expected));
        }
        assert_eq!(Message::read(b":SHORT:hello there"), None);
    }
}
