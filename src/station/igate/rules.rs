//! Which frames go to APRS-IS and how they are formatted, following aprs-is.net's "IGate Details".

use crate::ax25::{Call, Frame, PID_TEXT};
use crate::format::text;
use crate::station::provenance::Reason;

/// The longest line that APRS-IS allows, including its CR and LF.
pub const MAX_LINE: usize = 512;

/// Parses a packet in the text form of APRS-IS and third-party frames. Unlike our own text, it has no escapes.
pub fn read_packet(line: &[u8]) -> Option<Frame> {
    let (header, info) = line.split_at(memchr::memchr(b':', line)? + 1);
    let is_plain = header
        .iter()
        .all(|&byte| byte.is_ascii_alphanumeric() || b"->,*:".contains(&byte));
    let envelope = text::read_frame(header).ok()?;
    is_plain.then(|| envelope.with_info(info))
}

/// Builds the APRS-IS line for a frame, or returns why the frame is not gated.
pub fn line_for(frame: &Frame, gate: Call) -> Result<Vec<u8>, Reason> {
    if !frame.is_ui() || frame.pid != Some(PID_TEXT) {
        return Err("not APRS");
    }
    // Cut the info at the first line end, or the server would read the rest as another line.
    let end = memchr::memchr2(b'\r', b'\n', frame.info()).unwrap_or(frame.info().len());
    let mut frame = frame.with_info(&frame.info()[..end]);
    loop {
        if frame.has_internet_path() {
            return Err("from the internet");
        }
        let forbids = |call: Call| ["NOGATE", "RFONLY"].contains(&call.to_uppercase().base());
        if frame.addresses().any(|address| forbids(address.call)) {
            return Err("marked NOGATE or RFONLY");
        }
        match frame.info() {
            [] => return Err("empty"),
            [b'?', ..] => return Err("queries"),
            [b'}', inner @ ..] => {
                frame = read_packet(inner).ok_or("third-party with a header that is not valid")?
            }
            _ => break,
        }
    }
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'-';
    let is_name = |call: Call| call.as_bytes().iter().all(is_letter);
    if !frame.addresses().all(|address| is_name(address.call)) {
        return Err("not addressed by call signs");
    }
    let mut header = format!("{}>{}", frame.source(), frame.destination());
    for hop in frame.path_as_text() {
        header += &format!(",{hop}");
    }
    // qAO says that this gate cannot transmit.
    header += &format!(",qAO,{gate}:");
    let line = [header.as_bytes(), frame.info(), b"\r\n"].concat();
    if line.len() > MAX_LINE {
        return Err("too long for APRS-IS");
    }
    Ok(line)
}
