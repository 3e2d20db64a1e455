//! AX.25: HDLC, which may come inside FX.25 at any time.

use super::block::Blocks;
use super::fx25::Fx25;
use super::hdlc::Hdlc;
use super::{Codec, Design, FramingFamily};
use crate::modem::fec::LineCode;
use crate::modem::modulation::Modem;

/// AX.25, with FX.25 always received beside it.
pub static FAMILY: FramingFamily = FramingFamily {
    name: "ax25",
    title: "AX.25",
    carries_csp: false,
    is_in_auto: true,
    sync: None,
    design: Design::Coded {
        usual: Modem::usual,
        common,
        codecs,
    },
};

fn common() -> Vec<Modem> {
    let mut modes = vec![Modem::usual(1200), Modem::usual(300)];
    modes.extend([9600, 4800, 19_200, 2400, 1200].map(Modem::fsk));
    modes.extend([1200, 9600, 4800, 2400].map(Modem::bpsk));
    for baud in [1200, 9600] {
        modes.extend([Modem::fsk(baud), Modem::bpsk(baud)].map(Modem::unscrambled));
    }
    modes
}

fn codecs(modem: Modem, options: super::FramingOptions) -> Vec<Box<dyn Codec>> {
    let line_code = if modem.scrambled {
        LineCode::G3RUH.then(LineCode::NRZI)
    } else {
        LineCode::NRZI
    };
    let line_code = options.line_code().then(line_code);
    let hdlc = Box::new(Hdlc { line_code });
    let fx25 = |checks| Box::new(Blocks(Fx25 { line_code, checks }));
    match options.fx25 {
        Some(checks) => vec![fx25(checks), hdlc],
        None => vec![hdlc, fx25(0)],
    }
}
