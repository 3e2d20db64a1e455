//! Guesses the type of a file, for a message that explains why it cannot be used.

/// Names the format whose magic number the bytes begin with, if there is one.
pub fn announced_kind(start: &[u8]) -> Option<&'static str> {
    const MAGIC: [(&[u8], &str); 20] = [
        (b"RIFF", "WAV audio, which `sattnc demod` reads"),
        (b"OggS", "Ogg audio, which `sattnc demod` reads"),
        (b"fLaC", "FLAC audio, which `sattnc demod` reads"),
        (b"ID3", "MP3 audio, which `sattnc demod` reads"),
        (b"FORM", "AIFF audio, which `sattnc demod` reads"),
        (b".snd", "Sun audio, which `sattnc demod` reads"),
        (b"caff", "CAF audio, which `sattnc demod` reads"),
        (b"RIFX", "big-endian WAV"),
        (b"riff\x2e\x91", "Wave64"),
        (b"ZIQ2", "SatDump's ZIQ2"),
        (b"wvpk", "WavPack"),
        (b"#!AMR", "AMR speech"),
        (b"\x30\x26\xb2\x75\x8e\x66", "WMA"),
        (b"\x1a\x45\xdf\xa3", "Matroska or WebM"),
        (b"7z\xbc\xaf", "a 7-Zip archive"),
        (b"Rar!", "a RAR archive"),
        (b"PK\x03\x04", "a ZIP archive or a spreadsheet"),
        (b"%PDF", "a PDF"),
        (b"\x89PNG", "a picture"),
        (b"\xff\xd8\xff\xe0", "a picture"),
    ];
    let known = MAGIC.iter().find(|(magic, _)| start.starts_with(magic));
    let is_mp4 = start.get(4..8) == Some(b"ftyp");
    known
        .map(|entry| entry.1)
        .or(is_mp4.then_some("MP4 or M4A, which `sattnc demod` reads"))
}

/// Describes unusable input by its first bytes.
pub fn looks_like(start: &[u8]) -> &'static str {
    announced_kind(start).unwrap_or(match start {
        [] => "an empty file",
        [0xc0, ..] => "KISS",
        // The samples of an 8-bit SDR lie around 128, so they have no control characters either.
        _ if is_text(start) && !has_many_stray_bytes(start) => "text",
        [9..=126, 0, 9..=126, 0, ..] | [0, 9..=126, 0, 9..=126, ..] => {
            "binary data, or UTF-16 with no byte-order mark"
        }
        _ => "binary data",
    })
}

/// Whether the file is clearly not a log of frames. A magic number is not enough: the call ID3ABC begins like MP3.
pub fn is_no_log(start: &[u8]) -> bool {
    let header = start.split(|&byte| byte == b':').next().unwrap_or(start);
    let is_frame = is_text(header) && header.contains(&b'>');
    let is_line = is_frame || is_text(start) && !start.starts_with(b"%PDF");
    announced_kind(start).is_some() && !is_line
}

/// Whether more than a quarter of the bytes are not valid UTF-8.
fn has_many_stray_bytes(bytes: &[u8]) -> bool {
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    4 * stray > bytes.len()
}

fn is_text(bytes: &[u8]) -> bool {
    bytes
        .iter()
        .all(|byte| *byte >= b' ' || b"\t\r\n\x1b".contains(byte))
}
