//! AX.25: HDLC, which may come inside FX.25 at any time.

use super::block::Blocks;
use super::fx25::Fx25;
use super::hdlc::Hdlc;
use super::{Codec, Kind};
use crate::modem::Mode;
use crate::modem::fec::LineCode;

/// AX.25, with FX.25 always received beside it.
pub static KIND: Kind = Kind {
    name: "ax25",
    title: "AX.25",
    usual: Mode::usual,
    common,
    carries_csp: false,
    codecs,
};

fn common() -> Vec<Mode> {
    let mut modes = vec![Mode::usual(1200), Mode::usual(300)];
    modes.extend([9600, 4800, 19_200, 2400, 1200].map(Mode::fsk));
    modes.extend([1200, 9600, 4800, 2400].map(Mode::bpsk));
    for baud in [1200, 9600] {
        modes.extend([Mode::fsk(baud), Mode::bpsk(baud)].map(Mode::unscrambled));
    }
    modes
}

fn codecs(mode: &Mode) -> Vec<Box<dyn Codec>> {
    let line_code = if mode.scrambled {
        LineCode::G3RUH.then(LineCode::NRZI)
    } else {
        LineCode::NRZI
    };
    let line_code = mode.framing.options.line_code().then(line_code);
    let hdlc = Box::new(Hdlc { line_code });
    let fx25 = |checks| Box::new(Blocks(Fx25 { line_code, checks }));
    match mode.framing.options.fx25 {
        Some(checks) => vec![fx25(checks), hdlc],
        None => vec![hdlc, fx25(0)],
    }
}
