//! The options that make a text into an APRS packet.

use super::values;
use crate::aprs::{Form, Position};
use crate::ax25::Call;

/// The options that choose a beacon's APRS form.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "APRS")]
pub struct AprsFormArgs {
    /// Make the text a status
    #[arg(long, group = "form")]
    status: bool,
    /// Make the text the comment of this position, in degrees north and east
    #[arg(
        long,
        group = "form",
        value_name = "LAT,LON",
        allow_hyphen_values = true
    )]
    position: Option<Position>,
    /// The position's symbol: its table or overlay, then its code
    #[arg(long, default_value = "/-", value_parser = symbol)]
    symbol: [char; 2],
    /// The position's altitude
    #[arg(
        long,
        value_name = "METRES",
        requires = "position",
        allow_negative_numbers = true,
        value_parser = values::number_in(-30_000.0..=304_000.0)
    )]
    altitude: Option<f32>,
    /// Compress the position
    #[arg(long, requires = "position")]
    compressed: bool,
    /// Make the text a bulletin: a digit or a letter, then any group of up to five
    #[arg(long, group = "form", value_name = "ID", value_parser = |id: &str| addressee(&format!("BLN{id}")))]
    bulletin: Option<Call>,
    /// Make the text a message to this station
    #[arg(long, group = "form", value_name = "CALL", value_parser = addressee)]
    message_to: Option<Call>,
    /// The message's id, which asks for an ack
    #[arg(long, requires = "message_to", value_parser = message_id)]
    id: Option<String>,
}

/// Parses an APRS symbol.
pub fn symbol(text: &str) -> Result<[char; 2], &'static str> {
    match *text.as_bytes() {
        [
            table @ (b'/' | b'\\' | b'0'..=b'9' | b'A'..=b'Z'),
            code @ b'!'..=b'}',
        ] => Ok([table.into(), code.into()]),
        _ => Err("expected /, \\, a digit or a capital, and then the symbol's code, as in /O"),
    }
}

fn addressee(text: &str) -> Result<Call, &'static str> {
    Call::from_log(text.to_uppercase().as_bytes())
        .filter(|_| text.len() <= 9)
        .ok_or("an addressee is up to nine letters, digits and hyphens")
}

fn message_id(text: &str) -> Result<String, &'static str> {
    let is_id =
        (1..=5).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_id
        .then(|| text.to_owned())
        .ok_or("expected one to five letters or digits")
}

impl AprsFormArgs {
    /// Returns the APRS form that the options select.
    pub fn form(self) -> Form {
        match (self.position, self.bulletin.or(self.message_to)) {
            (Some(position), _) => Form::Position {
                position,
                symbol: self.symbol,
                metres: self.altitude,
                compressed: self.compressed,
                motion: None,
            },
            (_, Some(addressee)) => Form::Message {
                addressee,
                id: self.id,
            },
            _ if self.status => Form::Status,
            _ => Form::Plain,
        }
    }
}
