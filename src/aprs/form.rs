//! The kinds of APRS packet that a beacon's text can be made into.

use super::{MAX_TEXT, Message, Motion, Position};
use crate::ax25::Call;

/// The longest texts that APRS 1.0.1 allows.
const MAX_STATUS: usize = 62;
const MAX_COMMENT: usize = 43;
const MAX_COMPRESSED_COMMENT: usize = 40;
const FEET_PER_METRE: f32 = 3.280_84;

/// What kind of packet a beacon is.
#[derive(Debug, Clone)]
pub enum Form {
    Plain,
    Status,
    Position {
        position: Position,
        symbol: [char; 2],
        metres: Option<f32>,
        compressed: bool,
        /// Only a compressed position carries it.
        motion: Option<Motion>,
    },
    /// Bulletins are messages to `BLNn`.
    Message {
        addressee: Call,
        id: Option<String>,
    },
}

/// Why a text cannot go into a packet.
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

/// Fails if the text is too long, or contains a control character or one of the `forbidden` characters.
fn check(what: &'static str, text: &[u8], limit: usize, forbidden: &[u8]) -> Result<(), FormError> {
    let is_forbidden = |byte: &&u8| forbidden.contains(byte) || byte.is_ascii_control();
    if let Some(&byte) = text.iter().find(is_forbidden) {
        return Err(FormError::Forbidden(what, byte.into()));
    }
    if text.len() > limit {
        return Err(FormError::TooLong {
            what,
            length: text.len(),
            limit,
        });
    }
    Ok(())
}

impl Form {
    /// The info field that carries a text in this form.
    pub fn info(&self, text: &[u8]) -> Result<Vec<u8>, FormError> {
        match self {
            Self::Plain => Ok(text.to_vec()),
            Self::Status => {
                check("status", text, MAX_STATUS, b"|~")?;
                Ok([b">", text].concat())
            }
            Self::Position {
                position,
                symbol,
                metres,
                compressed,
                motion,
            } => {
                let mut comment = Vec::new();
                if let Some(metres) = metres {
                    let feet = (metres * FEET_PER_METRE).round() as i32;
                    comment.extend(format!("/A={feet:06}").bytes());
                }
                comment.extend(text);
                let limit = if *compressed {
                    MAX_COMPRESSED_COMMENT
                } else {
                    MAX_COMMENT
                };
                check("comment", &comment, limit, b"|~")?;
                let report = if *compressed {
                    position.compressed(*symbol, *motion)
                } else {
                    position.plain(*symbol)
                };
                Ok([report.into_bytes(), comment].concat())
            }
            Self::Message { addressee, id } => {
                check("message", text, MAX_TEXT, b"|~{")?;
                let id = id.as_deref().map(str::as_bytes);
                Ok(Message {
                    addressee: *addressee,
                    text,
                    id,
                }
                .to_info())
            }
        }
    }
}
