//! Sends and receives the packets of a description.

use std::ops::Range;

use itertools::Itertools;

use super::{Description, Length, LengthField, Order};
use crate::modem::bits::Bits;
use crate::modem::fec::{ReedSolomon, SoftBytes, Whitening};
use crate::modem::framing::block::{Block, Payload, expected_errors, is_worth_checking};
use crate::modem::framing::codec::{Correction, FramingError, check_exact_size, check_size};
use crate::modem::framing::sync::Start;

/// Outside a burst, a sync word needs this many bits, and four more for each that is wrong.
const SURE_SYNC: u32 = 20;
/// A CRC of 8 bits passes one damaged packet in 256, so a packet must be unlikely to have any error.
const MAX_ERRORS_WITH_CRC_8: f32 = 0.05;

/// The codec's half of a description.
pub struct Packets {
    pub description: &'static Description,
    /// The description's own, unless a satellite's description gives the size.
    pub length: Length,
}

impl LengthField {
    fn place(&self) -> Range<usize> {
        self.offset..self.offset + self.bytes
    }

    /// The place of the field's own CRC.
    pub(super) fn crc_place(&self, crc_bytes: usize) -> Range<usize> {
        let end = self.place().end;
        end..end + if self.has_crc { crc_bytes } else { 0 }
    }
}

impl Packets {
    /// Turns bytes as they are on the air into plain ones.
    fn undo_coding(&self, bytes: &mut [u8]) {
        self.reverse_if_needed(bytes);
        self.whiten(bytes);
    }

    fn reverse_if_needed(&self, bytes: &mut [u8]) {
        if self.description.bit_order == Order::LowFirst {
            bytes
                .iter_mut()
                .for_each(|byte| *byte = byte.reverse_bits());
        }
    }

    fn whiten(&self, bytes: &mut [u8]) {
        let first = self.description.unwhitened.min(bytes.len());
        self.description.whitening.apply(&mut bytes[first..]);
    }

    /// The bytes of a packet that are not its frame's.
    fn overhead(&self) -> usize {
        self.description.drop + self.description.crc_bytes() + self.description.parity
    }

    /// The smallest packet that has its length field and a byte of frame.
    fn least_size(&self, field: &LengthField) -> usize {
        let header = field.crc_place(self.description.crc_bytes()).end;
        let frame = header.saturating_sub(self.description.drop).max(1);
        (self.overhead() + frame).max(field.add)
    }

    /// The CRC of a packet that does not yet have it.
    fn crc_of(&self, packet: &[u8]) -> Vec<u8> {
        let Some(crc) = &self.description.crc else {
            return Vec::new();
        };
        let mut covered = packet.to_vec();
        if let Length::Field(field) = &self.length {
            covered.drain(field.crc_place(crc.bytes()));
        }
        crc.of(&covered[crc.skip.min(covered.len())..])
    }

    /// Writes the length field, and its CRC if it has one.
    fn write_length(&self, field: &LengthField, packet: &mut [u8]) {
        let size = packet.len() + self.description.crc_bytes() + self.description.parity;
        let value = field
            .order
            .write(size.saturating_sub(field.add) as u32, field.bytes);
        packet[field.place()].copy_from_slice(&value);
        if let Some(crc) = self.description.crc.as_ref().filter(|_| field.has_crc) {
            packet[field.crc_place(crc.bytes())].copy_from_slice(&crc.of(&value));
        }
    }

    /// The frame in a packet of just these symbols, if it passes its checks.
    fn unpack(&self, values: &[f32]) -> Option<Payload> {
        let Description { parity, drop, .. } = *self.description;
        let mut block = SoftBytes::from_values(values);
        self.undo_coding(&mut block.bytes);
        let correction = match parity {
            0 if self.description.crc_bytes() == 1
                && expected_errors(values) > MAX_ERRORS_WITH_CRC_8 =>
            {
                return None;
            }
            0 => is_worth_checking(values).then_some(Correction::None)?,
            _ => Correction::Bytes(ReedSolomon::plain(parity).correct(&mut block)?),
        };
        let mut packet = block.bytes;
        // Silence is sliced to one level throughout, which may be a codeword.
        let mut on_air = packet.clone();
        self.whiten(&mut on_air);
        packet.truncate(packet.len() - parity);
        let crc = packet.split_off(packet.len() - self.description.crc_bytes());
        let mut as_sent = packet.clone();
        if let Length::Field(field) = &self.length {
            self.write_length(field, &mut as_sent);
        }
        let is_right =
            !on_air.iter().all_equal() && crc == self.crc_of(&packet) && as_sent == packet;
        is_right.then(|| Payload {
            bytes: packet.split_off(drop),
            length: values.len(),
            correction,
        })
    }
}

impl Block for Packets {
    fn header(&self) -> usize {
        match &self.length {
            Length::Fixed(_) => 0,
            Length::Field(field) => 8 * field.place().end,
        }
    }

    fn idle(&self) -> u8 {
        self.description.preamble.reverse_bits()
    }

    fn has_runs(&self) -> bool {
        self.description.whitening == Whitening::None
    }

    /// Packets with no correction decode only where the eye is open, so noise is never searched for them.
    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        let Description {
            sync,
            sync_errors,
            parity,
            ..
        } = *self.description;
        let sure_errors = (sync.length() as u32)
            .checked_sub(SURE_SYNC)
            .map(|spare| spare / 4);
        match sure_errors.filter(|_| parity > 0) {
            _ if is_in_burst => sync.find(bits, starts, sync_errors),
            Some(errors) => sync.find(bits, starts, errors.min(sync_errors)),
            None => Vec::new(),
        }
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        8 * match &self.length {
            Length::Fixed(sizes) => sizes[sizes.len() - 1],
            Length::Field(field) => {
                let mut header = header.to_vec();
                self.undo_coding(&mut header);
                let size = field.order.read(&header[field.place()]) as usize + field.add;
                let least = self.least_size(field);
                if (least..=field.most).contains(&size) {
                    size
                } else {
                    least
                }
            }
        }
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        match &self.length {
            Length::Fixed(sizes) => sizes
                .iter()
                .rev()
                .find_map(|size| self.unpack(&values[..8 * size])),
            Length::Field(_) => self.unpack(values),
        }
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let description = self.description;
        let framing = &description.title[..];
        let mut packet = vec![0; description.drop - description.fill.len()];
        packet.extend(description.fill.iter().chain(frame));
        match &self.length {
            Length::Fixed(sizes) => {
                check_exact_size(
                    frame,
                    framing,
                    &sizes
                        .iter()
                        .map(|size| size - self.overhead())
                        .collect_vec(),
                )?;
            }
            Length::Field(field) => {
                check_size(
                    frame,
                    framing,
                    self.least_size(field) - self.overhead()..=field.most - self.overhead(),
                )?;
                self.write_length(field, &mut packet);
                if !packet.ends_with(frame) {
                    let wanted = packet[field.place()]
                        .iter()
                        .map(|byte| format!("{byte:02x}"))
                        .join(" ");
                    let place = field.offset.saturating_sub(description.drop);
                    let cause = format!("its length field, at offset {place}, must be {wanted}");
                    return Err(FramingError::Content { framing, cause });
                }
            }
        }
        packet.extend(self.crc_of(&packet));
        if description.parity > 0 {
            packet.extend(ReedSolomon::plain(description.parity).parity(&packet));
        }
        self.whiten(&mut packet);
        self.reverse_if_needed(&mut packet);
        let mut bits = description.sync.bits();
        bits.push_bytes_msb(&packet);
        Ok(bits)
    }

    #[cfg(test)]
    fn fitted(&self, bytes: &[u8]) -> Vec<u8> {
        let mut packet = [&vec![0; self.description.drop], bytes].concat();
        match &self.length {
            Length::Field(field) if packet.len() > field.place().end + 2 => {
                self.write_length(field, &mut packet)
            }
            _ => {}
        }
        packet.split_off(self.description.drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::Framing;
    use crate::modem::framing::block::testing::{codec, damage, frame, heard, sent};

    #[test]
    fn every_size_is_heard_and_one_wrong_bit_is_not() {
        for (name, length) in [
            ("geoscan", 64),
            ("geoscan", 72),
            ("light1", 1),
            ("light1", 255),
            ("sanosat", 22),
        ] {
            let codec = codec(Framing::named(name).unwrap().kind);
            let mut values = sent(&*codec, &frame(length));
            assert_eq!(heard(&*codec, &values), [(frame(length), Correction::None)]);
            damage(&mut values, 110, 1, 1);
            assert_eq!(heard(&*codec, &values), []);
        }
    }
}
