//! LoRa APRS: a mark of three bytes, and then a frame as monitor text with no escapes.

use super::text;
use crate::ax25::Frame;

const MARK: &[u8] = b"<\xff\x01";

/// The frame in a packet, if it is one.
pub fn read(packet: &[u8]) -> Option<Frame> {
    let line = packet.strip_prefix(MARK)?;
    let (header, info) = line.split_at(line.iter().position(|&byte| byte == b':')? + 1);
    // Other forms of monitor text have spaces and marks, which a packet from the air must not bring.
    if !header
        .iter()
        .all(|byte| byte.is_ascii_alphanumeric() || b"->,*:".contains(byte))
    {
        return None;
    }
    let mut frame = text::read_frame(header).ok()?;
    frame.info = info.into();
    Some(frame)
}

/// The packet of a frame, if it is one that APRS sends.
pub fn write(frame: &Frame) -> Option<Vec<u8>> {
    let mut header = frame.clone();
    header.info.clear();
    let mut packet = MARK.to_vec();
    text::write_frame(&header, &mut packet);
    read(&packet)?
        .info
        .is_empty()
        .then(|| [&packet[..], &frame.info].concat())
}
