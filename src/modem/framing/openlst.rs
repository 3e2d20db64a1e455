//! OpenLST: a CC1110's packet with the chip's own error correction, a short convolutional code and an interleaver.

use std::ops::Range;

use crc::{CRC_16_CMS, Crc};

use super::block::{Block, Payload, only};
use super::codec::{Correction, FramingError, check_size};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::dsp::argmax;
use crate::modem::fec::Whitening;
use crate::modem::modulation::Modem;

/// The packets of the OpenLST radio.
pub static FAMILY: FramingFamily = FramingFamily {
    name: "openlst",
    title: "OpenLST",
    carries_csp: false,
    is_in_auto: true,
    sync: Some(SYNC),
    design: Design::Coded {
        usual: Modem::fsk,
        common: || vec![Modem::fsk(7416)],
        codecs: |_, _| only(OpenLst),
    },
};

const SYNC: SyncWord = SyncWord::new(0xd391_d391, 32);
static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_CMS);
const CRC_BYTES: usize = 2;
/// It ends the trellis, and fills the interleaver's last block.
const TERMINATOR: u8 = 0x0b;
/// The symbols in a block of the interleaver, which are two bytes.
const INTERLEAVED: usize = 32;
const STATES: usize = 8;
/// The likeliest path through noise agrees with it less than this, as a share of the values' sizes.
const LEAST_AGREEMENT: f32 = 0.92;

/// The two symbols for the last four bits.
fn symbols(register: usize) -> [bool; 2] {
    [0xd, 0xf].map(|generator: usize| (register & generator).count_ones() % 2 == 1)
}

/// Where a symbol goes in the interleaver. That is its own inverse.
fn interleaved(place: usize) -> usize {
    let pair = place % INTERLEAVED / 2;
    place - place % INTERLEAVED + 2 * (15 - 4 * (pair % 4) - pair / 4) + place % 2
}

/// The likeliest bytes by the Viterbi algorithm, with their whitening taken off, and how well the values agree.
fn decode_bytes(values: &[f32]) -> (Vec<u8>, f32) {
    let mut metrics = [f32::MIN; STATES];
    metrics[0] = 0.0;
    let mut choices = Vec::with_capacity(values.len() / 2);
    for first in (0..values.len()).step_by(2) {
        let pair = [first, first + 1].map(|place| values[interleaved(place)]);
        let earlier = metrics;
        let metric = |register: usize| {
            let agreements = symbols(register).into_iter().zip(pair);
            earlier[register >> 1]
                + agreements
                    .map(|(symbol, value)| if symbol { value } else { -value })
                    .sum::<f32>()
        };
        let best: [usize; STATES] = std::array::from_fn(|state| {
            if metric(state + STATES) > metric(state) {
                state + STATES
            } else {
                state
            }
        });
        metrics = best.map(metric);
        choices.push(best);
    }
    let mut state = argmax(0..STATES, |state| metrics[state]).unwrap_or(0);
    let agreement = metrics[state] / values.iter().map(|value| value.abs()).sum::<f32>();
    let mut bits = vec![false; choices.len()];
    for (bit, best) in bits.iter_mut().zip(&choices).rev() {
        *bit = state & 1 == 1;
        state = best[state] >> 1;
    }
    let mut bytes = bits.into_iter().collect::<Bits>().to_bytes_msb();
    Whitening::TI.apply(&mut bytes);
    (bytes, agreement)
}

/// The bytes that are coded for a packet whose length byte says this.
fn padded_size(length: usize) -> usize {
    (1 + length + 1).next_multiple_of(2)
}

struct OpenLst;

impl Block for OpenLst {
    fn header(&self) -> usize {
        INTERLEAVED
    }

    fn idle(&self) -> u8 {
        0x55
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        SYNC.find(bits, starts, if is_in_burst { 5 } else { 3 })
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        let values = Bits::from_bytes_msb(header).to_values();
        16 * padded_size(usize::from(decode_bytes(&values).0[0]).max(1 + CRC_BYTES))
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let (bytes, agreement) = decode_bytes(values);
        let (packet, crc) = bytes.get(..=usize::from(bytes[0]))?.split_last_chunk()?;
        let is_right = agreement > LEAST_AGREEMENT
            && packet.len() > 1
            && *crc == CRC.checksum(packet).to_le_bytes();
        is_right.then(|| Payload {
            bytes: packet[1..].to_vec(),
            length: values.len(),
            correction: Correction::None,
        })
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        check_size(frame, FAMILY.title, 1..=usize::from(u8::MAX) - CRC_BYTES)?;
        let length = frame.len() + CRC_BYTES;
        let mut bytes = [&[length as u8], frame].concat();
        bytes.extend(CRC.checksum(&bytes).to_le_bytes());
        Whitening::TI.apply(&mut bytes);
        bytes.resize(padded_size(length), TERMINATOR);
        let mut register = 0;
        let next = |bit: bool| {
            register = (register << 1 | usize::from(bit)) % (2 * STATES);
            symbols(register)
        };
        let coded: Vec<bool> = Bits::from_bytes_msb(&bytes).iter().flat_map(next).collect();
        let mut bits = SYNC.bits();
        bits.append(
            &(0..coded.len())
                .map(|place| coded[interleaved(place)])
                .collect(),
        );
        Ok(bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{codec, damage, frame, heard, sent};

    #[test]
    fn scattered_errors_are_corrected_in_packets_of_both_parities() {
        for length in [40, 41] {
            let codec = codec(&FAMILY);
            let mut values = sent(&*codec, &frame(length));
            damage(&mut values, 100, 5, 16);
            assert_eq!(heard(&*codec, &values), [(frame(length), Correction::None)]);
        }
    }
}
