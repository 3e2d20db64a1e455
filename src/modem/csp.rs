//! The CubeSat Space Protocol, version 1: a header of 32 bits, and often a CRC-32C at the end.

use crc::{CRC_32_ISCSI, Crc};

static CRC_32C: Crc<u32> = Crc::<u32>::new(&CRC_32_ISCSI);
const HEADER: usize = 4;

/// A packet's header. Nothing in a packet tells its version, and version 2's would read as nonsense.
#[derive(Debug, PartialEq, serde::Serialize)]
pub struct Header {
    pub priority: u8,
    pub source: u8,
    pub destination: u8,
    pub destination_port: u8,
    pub source_port: u8,
    pub flags: u8,
}

impl Header {
    /// `None` if the packet is shorter than a header.
    pub fn read(packet: &[u8]) -> Option<Self> {
        let word = u32::from_be_bytes(*packet.first_chunk()?);
        let field = |lowest: u32, bits: u32| ((word >> lowest) & ((1 << bits) - 1)) as u8;
        Some(Self {
            priority: field(30, 2),
            source: field(25, 5),
            destination: field(20, 5),
            destination_port: field(14, 6),
            source_port: field(8, 6),
            flags: field(0, 8),
        })
    }
}

/// Whether the packet ends with the CRC of its data, with or without its header. Satellites set the
/// CRC flag unreliably.
pub fn has_good_crc(packet: &[u8]) -> bool {
    let Some((covered, &sent)) = packet.split_last_chunk() else {
        return false;
    };
    // The CRC of no bytes is 0, and four zeros after a header must not pass for that.
    let holds =
        |bytes: &[u8]| !bytes.is_empty() && CRC_32C.checksum(bytes) == u32::from_be_bytes(sent);
    covered.len() >= HEADER && (holds(covered) || holds(&covered[HEADER..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fields_run_from_the_highest_bit() {
        let header = Header {
            priority: 2,
            source: 1,
            destination: 10,
            destination_port: 30,
            source_port: 5,
            flags: 1,
        };
        assert_eq!(Header::read(&[0x82, 0xa7, 0x85, 0x01, 9]), Some(header));
        assert_eq!(Header::read(&[1, 2, 3]), None);
    }

    #[test]
    fn the_crc_may_leave_out_the_header() {
        assert!(has_good_crc(b"123456789\xe3\x06\x92\x83"));
        assert!(has_good_crc(b"head123456789\xe3\x06\x92\x83"));
        assert!(!has_good_crc(b"head123456780\xe3\x06\x92\x83"));
        assert!(!has_good_crc(&[0; 8]));
    }
}
