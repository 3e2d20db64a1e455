//! The kinds of APRS packet that a beacon's text can be made into.

use super::{MAX_TEXT, Message, Position};
use crate::ax25::Call;

/// The longest texts that APRS 1.0.1 allows.
const MAX_STATUS: usize = 62;
const MAX_COMMENT: usize = 43;
const MAX_COMPRESSED_COMMENT: usize = 40;
const FEET_PER_METRE: f32 = 3.280_84;

#[derive(Debug, Clone)]
pub enum Form {
    Plain,
    Status,
    Position {
        position: Position,
        symbol: [char; 2],
        metres: Option<f32>,
        compressed: bool,
    },
    /// Bulletins are messages to `BLNn`.
    Message {
        addressee: Call,
        id: Option<String>,
    },
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum FormError {
    #[error("the {what} has {length} characters, and APRS allows {limit}")]
    TooLong {
        what: &'static str,
        length: usize,
        limit: usize,
    },
    #[error("APRS does not allow {1:?} in a {0}")]
    Forbidden(&'static str, char),
}

impl Form {
    pub fn info(&self, text: &[u8]) -> Result<Vec<u8>, FormError> {
        let checked = |what, text: &[u8], limit, forbidden: &[u8]| match text
            .iter()
            .find(|byte| forbidden.contains(byte) || byte.is_ascii_control())
        {
            Some(&byte) => Err(FormError::Forbidden(what, byte.into())),
            None if text.len() > limit => Err(FormError::TooLong {
                what,
                length: text.len(),
                limit,
            }),
            None => Ok(text.to_vec()),
        };
        Ok(match self {
            Self::Plain => text.to_vec(),
            Self::Status => [b">".to_vec(), checked("status", text, MAX_STATUS, b"|~")?].concat(),
            Self::Position {
                position,
                symbol,
                metres,
                compressed,
            } => {
                let (report, limit) = if *compressed {
                    (position.compressed(*symbol), MAX_COMPRESSED_COMMENT)
                } else {
                    (position.plain(*symbol), MAX_COMMENT)
                };
                let altitude = metres
                    .map(|metres| format!("/A={:06}", (metres * FEET_PER_METRE).round() as i32))
                    .unwrap_or_default();
                [
                    report.into_bytes(),
                    checked(
                        "comment",
                        &[altitude.as_bytes(), text].concat(),
                        limit,
                        b"|~",
                    )?,
                ]
                .concat()
            }
            Self::Message { addressee, id } => {
                let text = checked("message", text, MAX_TEXT, b"|~{")?;
                Message {
                    addressee: *addressee,
                    text: &text,
                    id: id.as_deref().map(str::as_bytes),
                }
                .to_info()
            }
        })
    }
}
