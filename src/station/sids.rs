//! The Simple Downlink Share Convention: which frames go to a telemetry database, and the HTTP form for each.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};

use super::provenance::{Provenance, Reason};
use crate::aprs::Position;
use crate::ax25::Call;
use crate::format::Record;
use crate::logs::selection::is_chosen;
use crate::util::hex;
use crate::util::patterns::Patterns;

/// How far in the future a frame's time may be. SatNOGS DB refuses anything later.
const MAX_AHEAD: SignedDuration = SignedDuration::from_secs(1);

/// Builds the HTTP forms that one station submits.
pub struct Submitter {
    /// The only satellite, and that of the frames with no name. Without it, only named frames are taken.
    pub norad: Option<u32>,
    /// Our call sign or station's name.
    pub source: String,
    pub position: Position,
    pub from_calls: Patterns,
    pub satellites: Patterns,
    /// Whether the input has been through `identify`, so that a frame with no name is in doubt.
    pub is_identified: bool,
    pub provenance: Provenance,
}

fn percent_encoded(text: &str) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    text.bytes().map(encode).collect()
}

fn degrees(value: f64, positive: char, negative: char) -> String {
    let hemisphere = if value < 0.0 { negative } else { positive };
    format!("{:.5}{hemisphere}", value.abs())
}

impl Submitter {
    fn is_wanted(&self, record: &Record) -> bool {
        let source = record.packet.source();
        self.from_calls
            .matches(source.as_ref().map_or("", Call::as_str))
    }

    /// The number under which a frame would be submitted.
    fn norad_of(&self, record: &Record) -> Result<u32, Reason> {
        let named = record.satellite.as_deref();
        let is_in_doubt = self.is_identified && self.from_calls.is_empty();
        match (named, self.norad) {
            (Some(named), Some(given)) if named.norad != given => Err("from other satellites"),
            (Some(_), _) if !is_chosen(&self.satellites, named) => Err("from other satellites"),
            (Some(named), _) => Ok(named.norad),
            (None, Some(given)) if self.satellites.is_empty() && !is_in_doubt => Ok(given),
            (None, _) => Err("not named by `identify`"),
        }
    }

    /// Builds the POST body for a frame, or says why it is skipped. `elapsed` is the time since the input was opened.
    pub fn form(
        &mut self,
        record: &Record,
        now: Timestamp,
        elapsed: Duration,
    ) -> Result<String, Reason> {
        self.is_identified |= record.is_identified();
        let time = self.provenance.heard_at(record, now, elapsed)?;
        if time.duration_since(now) > MAX_AHEAD {
            return Err("timed in the future");
        }
        let norad = self.norad_of(record)?;
        if !self.is_wanted(record) {
            return Err(match record.packet.source() {
                Some(_) => "from other stations",
                None => "not AX.25, and so have no call sign",
            });
        }
        let bytes = record.packet.to_bytes();
        let bytes = bytes.map_err(|_| "not possible on the air")?;
        let fields = [
            ("noradID", norad.to_string()),
            ("source", self.source.clone()),
            ("timestamp", format!("{time:.3}")),
            ("frame", hex::to_string(&bytes).to_ascii_uppercase()),
            ("locator", "longLat".to_owned()),
            ("longitude", degrees(self.position.longitude, 'E', 'W')),
            ("latitude", degrees(self.position.latitude, 'N', 'S')),
            ("version", format!("sattnc {}", env!("CARGO_PKG_VERSION"))),
        ];
        let pairs = fields.map(|(name, value)| format!("{name}={}", percent_encoded(&value)));
        Ok(pairs.join("&"))
    }
}
