//! The special bytes of KISS, which both a TNC and some satellites' transports use.

/// The byte that begins and ends a frame.
pub const FEND: u8 = 0xc0;
/// The escape, and what follows it in the place of each special byte.
pub const FESC: u8 = 0xdb;
pub const TFEND: u8 = 0xdc;
pub const TFESC: u8 = 0xdd;

/// What a byte stands for after an escape. `None` if it may not follow one.
pub fn unescaped(byte: u8) -> Option<u8> {
    match byte {
        TFEND => Some(FEND),
        TFESC => Some(FESC),
        _ => None,
    }
}
