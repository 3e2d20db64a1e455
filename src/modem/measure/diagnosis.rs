//! What a burst that gave no frame may be instead.

use std::ops::Range;

use super::history::InputHistory;
use super::trace::{Trace, Tuning};
use crate::modem::dsp::interleave;
use crate::modem::framing::has_ccsds_marker;
use crate::modem::{FAMILIES, Mode, Receiver, Signal};

/// A burst is received again with this many seconds more on each side.
const MARGIN: f64 = 0.1;
/// A speed that is within this share of the nearest mode's is taken to be that mode's.
const SAME_SPEED: f64 = 0.02;

/// Why a burst gave no frame.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Diagnosis {
    /// It gives frames in this mode, which was not listened for.
    DecodesAs(Mode),
    /// It has the sync word of this mode, but gives no frame in it.
    HasSyncOf(Mode),
    /// It has CCSDS's sync marker.
    Ccsds,
}

/// A burst that gave no frame.
pub struct UndecodedBurst<'a> {
    pub tuning: Tuning,
    pub time: &'a Range<f64>,
    /// The speed that was measured.
    pub baud: f64,
    /// The one of `modes` that is most like the signal.
    pub nearest: Mode,
    /// The modes that were listened for.
    pub modes: &'a [Mode],
}

impl UndecodedBurst<'_> {
    /// Tries the other framings at the burst's own speed, and then looks for sync words.
    pub fn diagnose(&self, history: &InputHistory) -> Option<Diagnosis> {
        match self.mode_that_decodes(history) {
            Some(mode) => Some(Diagnosis::DecodesAs(mode)),
            None => {
                // A marker may be the very first thing in a burst.
                let time = self.with_margins(history);
                let symbols = Trace::new(history, self.tuning, &time).symbols(&time);
                let levels = symbols.levels();
                if has_ccsds_marker(&levels) {
                    return Some(Diagnosis::Ccsds);
                }
                let modes = self.of_every_framing().into_iter();
                modes
                    .filter(|mode| mode.framing.kind.is_announced_in(&levels))
                    .map(Diagnosis::HasSyncOf)
                    .next()
            }
        }
    }

    fn with_margins(&self, history: &InputHistory) -> Range<f64> {
        (self.time.start - MARGIN).max(history.start())..self.time.end + MARGIN
    }

    /// The speed as a user would type it.
    fn round_baud(&self) -> u32 {
        let measured = self.baud;
        if (measured / f64::from(self.nearest.baud) - 1.0).abs() < SAME_SPEED {
            return self.nearest.baud;
        }
        let step = if measured < 10_000.0 { 10.0 } else { 100.0 };
        ((measured / step).round() * step) as u32
    }

    /// Each framing at the burst's speed. Those that are commonly sent at about that speed come first.
    fn of_every_framing(&self) -> Vec<Mode> {
        let common = FAMILIES
            .iter()
            .flat_map(|kind| Mode::common_for(kind))
            .filter(|mode| !mode.framing.is_ax25());
        let (usual, others): (Vec<Mode>, Vec<Mode>) =
            common.partition(|mode| (self.baud / f64::from(mode.baud) - 1.0).abs() < SAME_SPEED);
        let mut modes = usual;
        for mode in others {
            if modes.iter().all(|known| known.framing != mode.framing) {
                modes.push(mode.at_speed(self.round_baud()));
            }
        }
        modes
    }

    fn mode_that_decodes(&self, history: &InputHistory) -> Option<Mode> {
        let mut modes = self.of_every_framing();
        for mode in Mode::all_at(self.round_baud()) {
            if !modes.iter().any(|known| {
                known.framing == mode.framing
                    && known.modulation == mode.modulation
                    && known.scrambled == mode.scrambled
            }) {
                modes.push(mode);
            }
        }
        modes.retain(|mode| {
            mode.modem_name() == self.nearest.modem_name() && !self.modes.contains(mode)
        });
        if modes.is_empty() {
            return None;
        }
        let time = self.with_margins(history);
        let (signal, samples) = match history.iq_offset() {
            Some(_) => (Signal::Iq { offset: 0.0 }, interleave(&history.iq(&time))),
            None => (
                Signal::mono(),
                history.audio(self.tuning.channel, &time).to_vec(),
            ),
        };
        let mut receiver = Receiver::of(&modes, history.rate(), &signal)
            .ok()?
            .without_repair();
        let frames = [receiver.push(&samples), receiver.finish()].concat();
        Some(frames.first()?.mode)
    }
}
