//! The CubeSat Space Protocol, version 1: a header of 32 bits, and often a CRC-32C at the end.

use crc::{CRC_32_ISCSI, Crc};

static CRC_32C: Crc<u32> = Crc::<u32>::new(&CRC_32_ISCSI);
const HEADER: usize = 4;

/// A packet's header. Nothing in a packet tells its version, and version 2's would read as nonsense.
#[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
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

    /// Replaces a packet's header. If the packet's CRC covered the header, it is corrected too.
    pub fn write_into(&self, packet: &mut [u8]) -> Result<(), &'static str> {
        let word = u32::from(self.priority) << 30
            | u32::from(self.source) << 25
            | u32::from(self.destination) << 20
            | u32::from(self.destination_port) << 14
            | u32::from(self.source_port) << 8
            | u32::from(self.flags);
        if Self::read(&word.to_be_bytes()).as_ref() != Some(self) {
            return Err("in CSP, the priority is 0 to 3, a node is 0 to 31, and a port is 0 to 63");
        }
        let had_good_crc = has_good_crc(packet);
        let header = packet
            .first_chunk_mut()
            .ok_or("the frame is too short for a CSP header")?;
        *header = word.to_be_bytes();
        if had_good_crc
            && !has_good_crc(packet)
            && let Some((covered, crc)) = packet.split_last_chunk_mut()
        {
            *crc = CRC_32C.checksum(covered).to_be_bytes();
        }
        Ok(())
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
    fn a_new_header_keeps_the_crc_good() {
        let mut packet = *b"123456789\xe3\x06\x92\x83";
        let mut header = Header::read(&packet).unwrap();
        header.destination = 5;
        assert_eq!(header.write_into(&mut packet), Ok(()));
        assert!(has_good_crc(&packet) && Header::read(&packet).unwrap() == header);
        header.destination = 32;
        assert!(header.write_into(&mut packet).is_err());
    }

    #[test]
    fn the_crc_may_leave_out_the_header() {
        assert!(has_good_crc(b"123456789\xe3\x06\x92\x83"));
        assert!(has_good_crc(b"head123456789\xe3\x06\x92\x83"));
        assert!(!has_good_crc(b"head123456780\xe3\x06\x92\x83"));
        assert!(!has_good_crc(&[0; 8]));
    }
}
