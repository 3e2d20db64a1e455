//! Recognises a frame that a filter only copies from its input to its output, as `tee` and `grep` do.

use std::time::Duration;

use crate::format::Packet;
use crate::util::recent::Recent;

/// A copy of a heard frame counts as an echo for this long.
const ECHO_WITHIN: Duration = Duration::from_secs(30);
/// The echo time for our own frames, which some stations hear. A beacon may repeat one, but not this quickly.
const OWN_ECHO_WITHIN: Duration = Duration::from_millis(500);
/// How many frames are remembered: more than any channel carries in `ECHO_WITHIN`.
const REMEMBERED: usize = 5000;

/// The frames that were heard and sent lately.
pub struct Echoes {
    /// For each heard frame, the time until which a copy of it is an echo.
    heard: Recent<Vec<u8>, Duration>,
    sent: Recent<Vec<u8>, Duration>,
}

impl Default for Echoes {
    fn default() -> Self {
        Self {
            heard: Recent::new(REMEMBERED),
            sent: Recent::new(REMEMBERED),
        }
    }
}

impl Echoes {
    /// Remembers a frame that the filter is about to get.
    pub fn hear(&mut self, now: Duration, packet: &Packet) {
        let key = key_of(packet);
        let sent_at = self.sent.get(&key);
        let is_own = sent_at.is_some_and(|&sent_at| now < sent_at + ECHO_WITHIN);
        let window = if is_own { OWN_ECHO_WITHIN } else { ECHO_WITHIN };
        self.heard.insert(key, now + window);
    }

    /// Whether a frame from the filter is an echo. If it is not, it is remembered as sent.
    pub fn is_echo(&mut self, now: Duration, packet: &Packet) -> bool {
        let key = key_of(packet);
        let is_echo = self.heard.get(&key).is_some_and(|&until| now < until);
        if !is_echo {
            self.sent.insert(key, now);
        }
        is_echo
    }
}

/// Returns the key for comparing frames. It is their text, because a filter's text drops some address bits.
fn key_of(packet: &Packet) -> Vec<u8> {
    match packet {
        Packet::Frame(frame) => frame.to_string().into_bytes(),
        Packet::Raw(bytes) => bytes.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_an_echo_only_for_a_while_and_our_own_beacon_may_come_again() {
        let at = Duration::from_secs_f32;
        let [heard, beacon] =
            ["A>B:x", "N0CALL>B:y"].map(|text| Packet::Frame(text.parse().unwrap()));
        let mut echoes = Echoes::default();
        echoes.hear(at(0.0), &heard);
        assert!(echoes.is_echo(at(29.0), &heard));
        assert!(!echoes.is_echo(at(31.0), &heard));

        assert!(!echoes.is_echo(at(40.0), &beacon));
        echoes.hear(at(41.0), &beacon);
        assert!(echoes.is_echo(at(41.1), &beacon));
        assert!(!echoes.is_echo(at(50.0), &beacon));
    }
}
