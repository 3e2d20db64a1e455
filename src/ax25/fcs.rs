//! The frame check sequence: CRC-16/X-25, sent low byte first.

use crc::{CRC_16_IBM_SDLC, Crc, Table};

static X25: Crc<u16, Table<16>> = Crc::<u16, Table<16>>::new(&CRC_16_IBM_SDLC);

/// The FCS's length in bytes.
pub const LEN: usize = 2;

/// Computes the FCS of a frame.
pub fn of(frame: &[u8]) -> [u8; LEN] {
    X25.checksum(frame).to_le_bytes()
}

/// Checks the FCS, and returns the frame without it. `None` if the FCS is wrong.
pub fn strip(checked: &[u8]) -> Option<&[u8]> {
    let (frame, sent) = checked.split_last_chunk()?;
    (of(frame) == *sent).then_some(frame)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_published_check_value() {
        assert_eq!(of(b"123456789"), [0x6e, 0x90]);
        assert_eq!(strip(b"123456789\x6e\x90"), Some(&b"123456789"[..]));
        assert_eq!(strip(b"123456788\x6e\x90"), None);
    }
}
