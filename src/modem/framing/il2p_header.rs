//! IL2P's header: 13 bytes that give the payload's length, and may stand for an AX.25 header.
//!
//! The calls are in the low six bits of the first twelve bytes. The other fields run down the two high
//! bits of those bytes, each with its highest bit first.

use std::ops::Range;

use crate::ax25::is_call_letter;

/// The bytes of a header, and the most of a payload.
pub const LENGTH: usize = 13;
pub const MAX_PAYLOAD: usize = 1023;
/// An AX.25 frame's two addresses, and the byte of each that holds its SSID.
const ADDRESSES: usize = 14;
const SSID_PLACES: [usize; 2] = [6, 13];
/// In an SSID byte.
const COMMAND_BIT: u8 = 0x80;
const RESERVED_BITS: u8 = 0x60;

/// A bit of each of some bytes.
struct Field(u8, Range<usize>);

const UI: Field = Field(6, 0..1);
const PID: Field = Field(6, 1..5);
const CONTROL: Field = Field(6, 5..12);
const FULL_FEC: Field = Field(7, 0..1);
const TRANSLATED: Field = Field(7, 1..2);
const PAYLOAD: Field = Field(7, 2..12);

/// The PID codes of frames that have no PID.
const SUPERVISORY: usize = 0;
const UNNUMBERED: usize = 1;
/// The PID that each code stands for.
const PIDS: [(usize, u8); 10] = [
    (2, 0x20),
    (3, 0x01),
    (4, 0x06),
    (5, 0x07),
    (6, 0x08),
    (0xb, 0xcc),
    (0xc, 0xcd),
    (0xd, 0xce),
    (0xe, 0xcf),
    (0xf, 0xf0),
];
/// SABM, DISC, DM, UA, FRMR, UI, XID and TEST, by their opcodes.
const UNNUMBERED_CONTROLS: [u8; 8] = [0x2f, 0x43, 0x0f, 0x63, 0x87, 0x03, 0xaf, 0xe3];
const UI_OPCODE: u8 = 5;
const POLL_BIT: u8 = 0x10;

/// A header before it is scrambled.
#[derive(Debug, Default, PartialEq)]
pub struct Il2pHeader(pub [u8; LENGTH]);

impl Il2pHeader {
    fn get(&self, Field(bit, bytes): Field) -> usize {
        self.0[bytes]
            .iter()
            .fold(0, |value, byte| value << 1 | usize::from((byte >> bit) & 1))
    }

    fn set(&mut self, Field(bit, bytes): Field, value: usize) {
        for (place, byte) in self.0[bytes].iter_mut().rev().enumerate() {
            *byte |= ((value >> place) as u8 & 1) << bit;
        }
    }

    /// How many data bytes follow it.
    pub fn payload_length(&self) -> usize {
        self.get(PAYLOAD)
    }

    /// Whether it says that each block has 16 parity bytes. From draft 0.6 on they have, whatever it says.
    pub fn has_full_fec(&self) -> bool {
        self.get(FULL_FEC) == 1
    }

    /// Whether it stands for the frame's header. If not, the payload is the whole frame.
    pub fn is_translated(&self) -> bool {
        self.get(TRANSLATED) == 1
    }

    /// The header and the payload that carry a frame exactly.
    pub fn of(frame: &[u8]) -> (Self, &[u8]) {
        let is_exact =
            |(header, payload): &(Self, &[u8])| header.frame(payload).as_deref() == Some(frame);
        let (mut header, payload) = Self::translation(frame)
            .filter(is_exact)
            .unwrap_or((Self::default(), frame));
        header.set(PAYLOAD, payload.len());
        // Dire Wolf needs this bit, and later drafts ignore it. With no payload it means nothing.
        header.set(FULL_FEC, usize::from(!payload.is_empty()));
        (header, payload)
    }

    fn translation(frame: &[u8]) -> Option<(Self, &[u8])> {
        let (addresses, rest) = frame.split_first_chunk::<ADDRESSES>()?;
        let (&control, rest) = rest.split_first()?;
        let mut header = Self::default();
        let letters = addresses[..6].iter().chain(&addresses[7..13]);
        for (byte, letter) in header.0.iter_mut().zip(letters) {
            *byte = (letter >> 1).wrapping_sub(b' ') & 0x3f;
        }
        let [destination, source] = SSID_PLACES.map(|at| (addresses[at] >> 1) & 0x0f);
        header.0[12] = destination << 4 | source;

        let poll = u8::from(control & POLL_BIT != 0) << 6;
        let command = u8::from(addresses[6] & COMMAND_BIT != 0) << 2;
        let received = (control >> 5) << 3;
        let mut without_pid = None;
        let code = match control & 0b11 {
            0b01 => {
                without_pid = Some(SUPERVISORY);
                received | command | (control >> 2) & 0b11
            }
            0b11 => {
                let opcode = UNNUMBERED_CONTROLS
                    .iter()
                    .position(|&known| known == control & !POLL_BIT)?
                    as u8;
                if opcode == UI_OPCODE {
                    header.set(UI, 1);
                } else {
                    without_pid = Some(UNNUMBERED);
                }
                opcode << 3 | command
            }
            _ => received | (control >> 1) & 0b111,
        };
        let (pid_code, payload) = match without_pid {
            Some(code) => (code, rest),
            None => {
                let (pid, info) = rest.split_first()?;
                (PIDS.iter().find(|(_, known)| known == pid)?.0, info)
            }
        };
        header.set(CONTROL, usize::from(poll | code));
        header.set(PID, pid_code);
        header.set(TRANSLATED, 1);
        Some((header, payload))
    }

    /// The AX.25 frame, if the header makes sense.
    pub fn frame(&self, payload: &[u8]) -> Option<Vec<u8>> {
        if !self.is_translated() {
            return (!payload.is_empty()).then(|| payload.to_vec());
        }
        let code = self.get(CONTROL) as u8;
        let poll = if code & 0x40 != 0 { POLL_BIT } else { 0 };
        let middle = (code >> 3) & 0b111;
        let mut is_command = code & 0b100 != 0;
        let pid_code = self.get(PID);
        let control = match pid_code {
            SUPERVISORY => middle << 5 | (code & 0b11) << 2 | 0b01,
            UNNUMBERED => UNNUMBERED_CONTROLS[usize::from(middle)],
            _ if self.get(UI) == 1 => UNNUMBERED_CONTROLS[usize::from(UI_OPCODE)],
            _ => {
                is_command = true;
                middle << 5 | (code & 0b111) << 1
            }
        };
        let mut frame = Vec::new();
        for (call, ssid, has_command_bit) in [
            (0..6, self.0[12] >> 4, is_command),
            (6..12, self.0[12] & 0x0f, !is_command),
        ] {
            frame.extend(self.0[call].iter().map(|byte| ((byte & 0x3f) + b' ') << 1));
            let command = if has_command_bit { COMMAND_BIT } else { 0 };
            frame.push(command | RESERVED_BITS | ssid << 1);
        }
        frame[ADDRESSES - 1] |= 1;
        frame.push(control | poll);
        if pid_code > UNNUMBERED {
            frame.push(PIDS.iter().find(|(known, _)| *known == pid_code)?.1);
        }
        frame.extend(payload);
        let mut letters = frame[..6].iter().chain(&frame[7..13]);
        letters
            .all(|&letter| is_call_letter(letter))
            .then_some(frame)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_control_field_comes_back_and_all_that_ax25_defines_are_translated() {
        let mut translated = 0;
        for control in 0..=u8::MAX {
            let frame = [
                b"\x86\xa2\x40\x40\x40\x40\xe2\xa4\xa6\x60\x92\xa6\xa6\x7f",
                &[control, 0xf0, 7][..],
            ]
            .concat();
            let (header, payload) = Il2pHeader::of(&frame);
            assert_eq!(header.payload_length(), payload.len());
            assert_eq!(header.frame(payload).unwrap(), frame);
            translated += usize::from(header.is_translated());
        }
        assert_eq!(translated, 128 + 64 + 16);
    }
}
