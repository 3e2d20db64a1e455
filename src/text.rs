//! Bytes that should be text.

use std::borrow::Cow;

/// Bytes as text: UTF-8 if they are that, and otherwise Latin-1 as Windows extends it.
pub fn to_text(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(
        |_| {
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(bytes)
                .0
        },
        Into::into,
    )
}

/// The start of some bad input, to quote in a message.
pub fn excerpt(bytes: &[u8]) -> String {
    String::from_utf8_lossy(&bytes[..bytes.len().min(40)]).into_owned()
}
