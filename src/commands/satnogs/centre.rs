//! The station corrects the Doppler shift of the pass's satellite. So a signal away from the centre is another's.

use std::collections::HashSet;

use crate::ax25::Call;
use crate::format::Record;
use crate::io::report;

/// How far from the centre the satellite may be, in hertz. Its oscillator, the station's and the orbit all have errors.
const NEAR: i64 = 5000;
/// A transmitter that has been this far away is still another one when its own Doppler shift takes it past the centre.
const FAR: i64 = 7000;
const MAX_REMEMBERED: usize = 10_000;

/// Lets only the frames through whose transmitter stays near the centre.
#[derive(Default)]
pub struct Centre {
    others: HashSet<Call>,
    has_refused: bool,
}

impl Centre {
    /// Whether a frame may be the satellite's. Audio does not show that, so all its frames may be.
    pub fn admits(&mut self, record: &Record) -> bool {
        let Some(offset) = record
            .reception
            .as_ref()
            .and_then(|reception| reception.offset)
        else {
            return true;
        };
        let call = record.transmitter();
        if offset.abs() > FAR && self.others.len() < MAX_REMEMBERED {
            self.others.extend(call);
        }
        let is_admitted =
            offset.abs() <= NEAR && !call.is_some_and(|call| self.others.contains(&call));
        if !is_admitted && !self.has_refused {
            self.has_refused = true;
            report::note(format_args!(
                "signals that do not stay within {NEAR} Hz of the centre are left out; the first was at {offset} Hz"
            ));
        }
        is_admitted
    }
}
