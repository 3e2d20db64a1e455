//! The remarks that aprs.fi adds to a frame in its list of raw packets.

/// How the remarks begin. Anything else in brackets is part of the frame.
const REMARKS: [&str; 29] = [
    "Invalid NMEA",
    "Degree value too large",
    "Delayed or out-of-order packet",
    "Duplicate position packet",
    "Duplicate telemetry sequence",
    "Invalid characters in",
    "Invalid compressed",
    "Invalid coordinate",
    "Invalid item",
    "Invalid message packet",
    "Invalid mic-e",
    "Invalid object",
    "Invalid packet",
    "Invalid position ambiguity",
    "Invalid symbol table",
    "Invalid telemetry",
    "Invalid timestamp",
    "Invalid uncompressed location",
    "Latitude and longitude are both 0",
    "Location changes too fast",
    "No GPS fix in",
    "Rate limited",
    "Too short location",
    "Too short mic-e",
    "Too short object",
    "Unsupported experimental",
    "Unsupported NMEA",
    "Unsupported packet format",
    "Unsupported weather format",
];

/// Where the remark at the end of a frame's text begins, with the space before its bracket.
pub fn find_remark(frame: &[u8]) -> Option<usize> {
    let inside = frame.strip_suffix(b"]")?;
    let start = memchr::memmem::rfind(inside, b" [")?;
    let remark = &inside[start + 2..];
    REMARKS
        .iter()
        .any(|opening| remark.starts_with(opening.as_bytes()))
        .then_some(start)
}
