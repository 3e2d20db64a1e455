//! Stensat's CANSAT transmitter, which is driven by one-letter commands on its serial port.

use std::time::Duration;

use super::{Built, Device, Hardware, Listing, value};
use crate::ax25::{Address, Frame};
use crate::format::escape;
use crate::station::{Action, Input, Now, Stage};
use crate::util::hex;

const MAX_POWER: u8 = 0x9c;

/// The CANSAT's settings. Its serial commands are handled in `obey`.
pub const DEVICE: Device = Device {
    name: "cansat",
    commands: &[
        ("MYcall", "NOCALL"),
        ("Unproto", "CQ"),
        ("HBaud", "1200"),
        ("CURRENTS", "20 20 750"),
    ],
    hardware: "",
    has_receiver: false,
    txdelay: super::usual_txdelay,
    build,
};

struct Cansat {
    envelope: Frame,
    is_fast: bool,
}

fn build(listing: &Listing, _: Hardware) -> Built {
    let settings = listing.settings();
    Ok(Box::new(Cansat {
        envelope: settings.unproto_envelope()?,
        is_fast: settings.get("HBAUD", value::one_of(["1200", "9600"]))? == "9600",
    }))
}

impl Cansat {
    fn obey(&mut self, line: &[u8]) -> value::Read<Option<Action>> {
        let call = |name| value::call(&String::from_utf8_lossy(name));
        let is_digit = |digit: &u8| digit.is_ascii_hexdigit() || *digit == b'.';
        match line {
            [b'C', name @ ..] => self.envelope.source.call = call(name)?,
            [b'D', name @ ..] => self.envelope.destination.call = call(name)?,
            [b'V', name @ ..] => {
                let via = value::optional_call(&String::from_utf8_lossy(name))?;
                self.envelope.path = Vec::from_iter(via.map(|via| Address::new(via, false)));
            }
            [b'S', text @ ..] if self.is_fast => {
                return Ok(Some(Action::SendAt(self.envelope.with_info(text), 9600)));
            }
            [b'S', text @ ..] => return Ok(Some(Action::Send(self.envelope.with_info(text)))),
            b"M1200" | b"M9600" => self.is_fast = line == b"M9600",
            [b'F', digits @ ..] if !digits.is_empty() && digits.iter().all(is_digit) => {
                let frequency = escape::to_string(digits);
                return Ok(Some(Action::logged(format!("frequency {frequency}"))));
            }
            &[b'P', high, low] => {
                let power = hex::byte([high, low])
                    .filter(|&power| power <= MAX_POWER)
                    .ok_or("the power is 00 to 9c")?;
                return Ok(Some(Action::logged(format!("power {power:02x}"))));
            }
            _ => {
                return Err(
                    "the commands are C, D, V, S, F, M1200, M9600 and P, in capitals".to_owned(),
                );
            }
        }
        Ok(None)
    }
}

impl Stage for Cansat {
    fn take(&mut self, _: Now, input: &Input) -> Vec<Action> {
        let Input::Serial(line) = input else {
            return Vec::new();
        };
        // The device discards all line feeds, including those that were written as an escape.
        let mut line = line.clone();
        line.retain(|&byte| byte != b'\n');
        match self.obey(&line) {
            Ok(action) => action.into_iter().collect(),
            Err(cause) => {
                let line = crate::format::excerpt(&line);
                vec![Action::logged(format!("{line:?} is ignored: {cause}"))]
            }
        }
    }

    fn time_listening(&self, _: Duration) -> Duration {
        Duration::ZERO
    }
}
