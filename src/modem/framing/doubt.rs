//! How many expected bit errors are accepted in an HDLC frame. The FCS alone passes one wrong frame in 32,768.
//!
//! The doubt of a reading is the number of errors that its soft symbols expect, and more for a guess at a repair. The
//! limits are the highest that kept wrong frames rare in simulation. docs/internals/receiver.md has the method.

use super::plausible;
use crate::ax25::address_length;

/// Text gets the highest limit, because errors would usually make it unreadable. That is even more so behind the
/// scrambler, which makes three errors out of one.
const TEXT: Limit = Limit {
    plain: 2.1,
    scrambled: 2.9,
};
const BINARY: Limit = Limit {
    plain: 1.6,
    scrambled: 1.8,
};
/// Text with a few other bytes in it is more often text with errors.
const MOSTLY_TEXT: Limit = Limit {
    plain: 1.0,
    scrambled: 1.8,
};
/// An address that looks damaged is probably an error.
const DAMAGED_ADDRESS: Limit = Limit {
    plain: 0.5,
    scrambled: 0.7,
};
/// The limit is this much lower if the header breaks a rule, as those of some satellites do.
const ODD_HEADER: f32 = 0.8;
/// The limit is this much higher for a frame that needs no repair.
pub const UNREPAIRED: f32 = 0.2;

struct Limit {
    plain: f32,
    scrambled: f32,
}

/// The doubt from which a repair that gives this frame is not believed.
pub fn limit(frame: &[u8], is_scrambled: bool) -> f32 {
    let has_address = address_length(frame).is_some();
    let limit = if plausible::has_damaged_address(frame) {
        DAMAGED_ADDRESS
    } else if plausible::is_text(frame) {
        TEXT
    } else if plausible::is_binary(frame) || !has_address {
        BINARY
    } else {
        MOSTLY_TEXT
    };
    let usual = if is_scrambled {
        limit.scrambled
    } else {
        limit.plain
    };
    if has_address && !plausible::has_regular_header(frame) {
        usual - ODD_HEADER
    } else {
        usual
    }
}
