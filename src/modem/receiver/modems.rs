//! The demodulators and the filters that each modem needs.

use super::chain::{Chain, ChainSettings};
use crate::modem::demod::{Afsk, Demodulator, Fsk, WideShift};
use crate::modem::{Mode, Modulation};

/// The bandwidth of a voice radio, in hertz.
const VOICE_FM: f32 = 13_000.0;
/// The narrowest filter for FSK, in bauds. Each further one is this many times as wide as the one before.
const NARROW_FSK: f32 = 1.5;
const WIDER: f32 = 1.6;
/// The widest filter holds FSK of this deviation, in hertz.
const MAX_DEVIATION: f32 = 6000.0;
/// The slowest mode needs this many filters to get there.
const MAX_WIDTHS: usize = 9;
/// An SSB receiver may be this far off tune, in hertz, and one demodulator pulls in this many bauds each way.
const SSB_MISTUNING: f32 = 200.0;
const AFSK_PULL: f32 = 0.225;
/// Tones with a wide shift are looked for in audio of at least this rate, which holds the widest passband of an SSB
/// receiver.
const WIDE_SHIFT_RATE: u32 = 16_000;

/// The modes in groups that can share a demodulator.
pub fn by_modem(modes: &[Mode]) -> Vec<Vec<Mode>> {
    let mut groups: Vec<Vec<Mode>> = Vec::new();
    for &mode in modes {
        let is_same = |group: &&mut Vec<Mode>| group[0].has_modem_of(&mode);
        match groups.iter_mut().find(is_same) {
            Some(group) => group.push(mode),
            None => groups.push(vec![mode]),
        }
    }
    groups
}

/// The mode as each of its demodulators is tuned. Tones that come by SSB get several, tuned apart.
pub fn tunings(mode: Mode) -> Vec<Mode> {
    let Modulation::Afsk { mark, space } = mode.modulation else {
        return vec![mode];
    };
    let pull = AFSK_PULL * mode.baud as f32;
    let mut offsets = vec![0.0];
    if Afsk::is_by_ssb(mark, space) && pull < SSB_MISTUNING {
        offsets.extend([-2.0 * pull, 2.0 * pull]);
    }
    let tuned = |offset: f32| Mode {
        modulation: Modulation::Afsk {
            mark: mark + offset,
            space: space + offset,
        },
        ..mode
    };
    offsets.into_iter().map(tuned).collect()
}

/// The demodulator of AFSK or FSK.
fn demodulator(mode: Mode, rate: u32) -> Box<dyn Demodulator> {
    if let Some(shift) = mode.wide_shift() {
        return Box::new(WideShift::new(rate, mode.baud, shift));
    }
    match mode.modulation {
        Modulation::Afsk { mark, space } => Box::new(Afsk::new(rate, mode.baud, mark, space)),
        _ => Box::new(Fsk::new(rate, mode.baud)),
    }
}

/// For tones that come by SSB: a rate whose first third holds them. One decimator saves each of
/// their demodulators a long filter.
pub fn lower_rate(mode: Mode) -> Option<u32> {
    let Modulation::Afsk { mark, space } = mode.modulation else {
        return None;
    };
    let highest = (mark.max(space) + SSB_MISTUNING) as u32 + 2 * mode.baud;
    let rate = (3 * highest).next_multiple_of(8000);
    if mode.wide_shift().is_some() {
        return Some(rate.max(WIDE_SHIFT_RATE));
    }
    Afsk::is_by_ssb(mark, space).then_some(rate)
}

/// The chains that demodulate audio for modes that share a modem other than BPSK.
pub fn audio_chains(modes: &[Mode], rate: u32, settings: ChainSettings) -> Vec<Chain> {
    // That demodulator finds the tones wherever they are.
    if modes[0].wide_shift().is_some() {
        return vec![Chain::new(demodulator(modes[0], rate), modes, settings)];
    }
    let chain = |tuning| Chain::new(demodulator(tuning, rate), modes, settings);
    tunings(modes[0]).into_iter().map(chain).collect()
}

/// The filters before a discriminator, in hertz, from the narrowest up. FSK is sent with almost any deviation.
pub fn fm_bandwidths(mode: Mode) -> Vec<f32> {
    if let Modulation::Afsk { mark, space } = mode.modulation {
        return vec![VOICE_FM.max(3.0 * mark.max(space))];
    }
    let baud = mode.baud as f32;
    // Carson's rule gives the bandwidth that a deviation needs.
    let needed = 2.0 * MAX_DEVIATION + baud;
    let mut width = NARROW_FSK * baud;
    let mut widths = vec![width];
    for _ in 1..MAX_WIDTHS {
        if width < needed {
            width *= WIDER;
            widths.push(width);
        }
    }
    widths
}
