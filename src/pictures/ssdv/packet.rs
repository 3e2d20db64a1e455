//! SSDV's packet, and the forms in which satellites send it.
//!
//! As a piece, a packet is its bytes from the picture's width to the end of its payload.

use crc::{CRC_32_ISO_HDLC, Crc};
use itertools::iproduct;

use super::Format;
use crate::modem::{Codeblock, SoftBytes};
use crate::pictures::{Piece, PieceKind, Series};

pub static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
const SYNC: u8 = 0x55;
/// The types of packet: with Reed-Solomon parity, without it, and JY1SAT's.
const WITH_PARITY: u8 = 0x66;
const WITHOUT_PARITY: u8 = 0x67;
const JY1SAT: u8 = 0x68;
/// The first bytes of the standard packets.
pub const STARTS: [[u8; 2]; 2] = [[SYNC, WITH_PARITY], [SYNC, WITHOUT_PARITY]];
/// The bytes of a standard packet, of its header, of the part of that up to the call sign's end, and of its CRC.
pub const SIZE: usize = 256;
const HEADER: usize = 15;
const ADDRESS: usize = 6;
const CRC_BYTES: usize = 4;
/// A packet may follow this many bytes of another header, such as that of AX.25 with digipeaters.
const MAX_LEAD: usize = 72;
/// The letters of a call sign, by their values in base 40.
const ALPHABET: &[u8; 40] = b"-0123456789---ABCDEFGHIJKLMNOPQRSTUVWXYZ";
pub const MAX_CALL: usize = 6;

/// DSLWP leaves out the start of its packets, and HADES-SA has its packet type there.
const DSLWP_SIZE: usize = 218;
const DSLWP_START: [u8; ADDRESS] = [SYNC, WITH_PARITY, 0x00, 0x0e, 0x72, 0x40];
const HADES_SIZE: usize = 251;
const HADES_TYPE: u8 = 10;
/// JY1SAT's packets have neither a call sign nor a CRC, and are the last part of its frames.
const JY1SAT_SIZE: usize = 200;

/// The bytes of payload in a packet of this size.
pub fn payload_size(size: usize, has_parity: bool) -> usize {
    size - HEADER - CRC_BYTES - if has_parity { Codeblock::PARITY } else { 0 }
}

/// A call sign in base 40, if it has only letters and digits and is short enough.
pub fn encode_call(call: &str) -> Option<u32> {
    let value = |letter: u8| {
        ALPHABET
            .iter()
            .position(|&known| known == letter.to_ascii_uppercase() && known != b'-')
    };
    let number = call
        .bytes()
        .rev()
        .take(MAX_CALL)
        .try_fold(0, |number, letter| {
            Some(40 * number + value(letter)? as u32)
        });
    number.filter(|_| (1..=MAX_CALL).contains(&call.len()))
}

fn decode_call(number: u32) -> String {
    let rests =
        std::iter::successors(Some(number), |rest| Some(rest / 40)).take_while(|&rest| rest > 0);
    rests
        .map(|rest| char::from(ALPHABET[rest as usize % 40]))
        .collect()
}

/// A whole packet. `body` is all from the picture's number to the end of the payload.
pub fn make(call: u32, has_parity: bool, body: &[u8]) -> Vec<u8> {
    let mut packet = vec![
        SYNC,
        if has_parity {
            WITH_PARITY
        } else {
            WITHOUT_PARITY
        },
    ];
    packet.extend(call.to_be_bytes().iter().chain(body));
    packet.extend(CRC.checksum(&packet[1..]).to_be_bytes());
    if has_parity {
        packet.extend(Codeblock::code_with(Codeblock::PARITY).parity(&packet[1..]));
    }
    packet
}

/// The call sign and the body of a packet of just these bytes, if its CRC is right.
fn checked(packet: &[u8]) -> Option<(String, Vec<u8>)> {
    let (covered, crc) = packet
        .split_last_chunk()
        .filter(|(covered, _)| covered.len() > HEADER)?;
    let call = u32::from_be_bytes(*covered[2..].first_chunk()?);
    (*crc == CRC.checksum(&covered[1..]).to_be_bytes())
        .then(|| (decode_call(call), covered[ADDRESS..].to_vec()))
}

/// The same of a standard packet of any size, which Reed-Solomon may have to correct.
fn standard(packet: &[u8]) -> Option<(String, Vec<u8>)> {
    let packet = &packet[..packet.len().min(SIZE)];
    match packet {
        [SYNC, WITHOUT_PARITY, ..] => checked(packet),
        [SYNC, WITH_PARITY, ..] => {
            let end = packet.len().checked_sub(Codeblock::PARITY)?;
            checked(&packet[..end]).or_else(|| {
                let bytes = packet[1..].to_vec();
                let mut block = SoftBytes {
                    reliabilities: vec![1.0; bytes.len()],
                    bytes,
                };
                Codeblock::code_with(Codeblock::PARITY).correct(&mut block)?;
                checked(&[&[SYNC], &block.bytes[..end.checked_sub(1)?]].concat())
            })
        }
        _ => None,
    }
}

/// Reads the sender and the body of a packet whose first two bytes are damaged, or which lacks its sync byte, as LoRa
/// trackers send it.
fn with_start_restored(frame: &[u8]) -> Option<(String, Vec<u8>)> {
    let bodies = match frame {
        [WITH_PARITY | WITHOUT_PARITY, rest @ ..] => [Some(rest), frame.get(2..)],
        [SYNC, _, rest @ ..] | [_, WITH_PARITY | WITHOUT_PARITY, rest @ ..] => [Some(rest), None],
        [_, _, rest @ ..] if frame.len() == SIZE => [Some(rest), None],
        [_, rest @ ..] if frame.len() == SIZE - 1 => [Some(rest), None],
        _ => return None,
    };
    iproduct!(bodies.into_iter().flatten(), STARTS)
        .find_map(|(body, start)| standard(&[&start, body].concat()))
}

/// The size of the packet with which these bytes begin.
pub fn size_of_first(bytes: &[u8]) -> Option<usize> {
    let parity = if bytes.get(1) == Some(&WITH_PARITY) {
        Codeblock::PARITY
    } else {
        0
    };
    let intact = (HEADER..=bytes.len()).find(|&end| checked(&bytes[..end]).is_some());
    intact
        .map(|end| end + parity)
        .or_else(|| with_start_restored(bytes).map(|_| bytes.len()))
}

/// Where the next packet of a stream begins. `bytes` are as many as a packet has, and may have lost or gained some.
pub fn distance_to_next(bytes: &[u8]) -> usize {
    if with_start_restored(bytes).is_some() {
        return bytes.len();
    }
    let begins_here = |&at: &usize| {
        STARTS
            .iter()
            .any(|start| start.iter().zip(&bytes[at..]).all(|(a, b)| a == b))
    };
    (1..bytes.len()).find(begins_here).unwrap_or(bytes.len())
}

fn sender_and_body(frame: &[u8]) -> Option<(String, Vec<u8>)> {
    let named = |name: &str, (_, body): (String, Vec<u8>)| (name.to_owned(), body);
    let special = match frame {
        [SYNC, JY1SAT, body @ ..] if frame.len() == JY1SAT_SIZE => {
            Some(("JY1SAT".to_owned(), body.to_vec()))
        }
        [0xe0 | 0xe1, 0x10, ..] if frame.len() == SIZE => {
            sender_and_body(&frame[SIZE - JY1SAT_SIZE..])
        }
        _ if frame.len() == DSLWP_SIZE => {
            checked(&[&DSLWP_START, frame].concat()).map(|found| named("DSLWP", found))
        }
        [first, rest @ ..] if frame.len() == HADES_SIZE && first >> 4 == HADES_TYPE => {
            standard(&[&[SYNC, WITH_PARITY, 0, 0, 0, 0], rest].concat())
                .map(|found| named("HADES", found))
        }
        _ => None,
    };
    special
        .or_else(|| (0..=MAX_LEAD).find_map(|lead| standard(frame.get(lead..)?)))
        .or_else(|| with_start_restored(frame))
}

/// The SSDV packet in a frame.
pub fn piece_in(frame: &[u8]) -> Option<(Series, Piece)> {
    let (sender, body) = sender_and_body(frame)?;
    let (&[picture, high, low], bytes) = body.split_first_chunk()?;
    let format = Format::read(*bytes.first_chunk()?);
    let series = Series::new(
        PieceKind::Ssdv,
        &["ssdv".to_owned(), sender, picture.to_string()],
    );
    let piece = Piece {
        place: u16::from_be_bytes([high, low]).into(),
        bytes: bytes.to_vec(),
    };
    (format.width > 0 && format.height > 0).then_some((series, piece))
}
