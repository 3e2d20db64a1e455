//! The search for the best settings with which to demodulate a stretch.

use std::ops::Range;

use super::history::InputHistory;
use super::trace::{AnyDemodulator, Trace, Tuning};
use crate::modem::receiver::{fm_bandwidths, tunings};
use crate::modem::{Mode, Modulation};

/// An FM filter that flattens no peak of deviation: this many hertz, or this many bauds if that is more.
pub const WIDE_FM: f32 = 16_000.0;
const WIDE_FM_BAUDS: f32 = 2.5;
/// AFSK with too much deviation is distorted by a narrower filter than this, in hertz. But a weak signal is below the
/// FM threshold in it, so it is used only if the eye is this open.
const WIDEST_FM: f32 = 28_000.0;
const OPENING_IN_WIDEST_FM: f32 = 0.99;
/// A wider FM filter is taken unless it closes the eye by more than this.
const WIDER_FILTER_COST: f32 = 0.02;
/// The hum canceller must open the eye by this much.
const HUM_GAIN: f32 = 0.01;
/// A tuning is judged on at most this many symbols.
const JUDGED_SYMBOLS: f64 = 2048.0;

impl Tuning {
    /// How long this many symbols last.
    pub fn seconds(&self, symbols: f64) -> f64 {
        symbols / f64::from(self.mode.baud)
    }

    /// Of the ways in which the receiver tunes a mode, the one with the most open eye in this stretch.
    pub fn best(history: &InputHistory, mode: Mode, channel: usize, time: &Range<f64>) -> Self {
        let mut bandwidths = vec![WIDE_FM];
        if history.iq_offset().is_some() && !mode.is_bpsk() {
            bandwidths = fm_bandwidths(mode);
            let widest = bandwidths.iter().copied().fold(WIDE_FM, f32::max);
            bandwidths.push(widest.max(WIDE_FM_BAUDS * mode.baud as f32));
        }
        let mut best = Self {
            mode,
            channel,
            bandwidth: bandwidths[0],
            cancels_hum: false,
        };
        let time = time.start..time.end.min(time.start + best.seconds(JUDGED_SYMBOLS));
        let modes = tunings(mode);
        if modes.len() * bandwidths.len() > 1 {
            let mut most_open = 0.0;
            for (bandwidth, mode) in itertools::iproduct!(bandwidths, modes) {
                let tuning = Self {
                    mode,
                    bandwidth,
                    ..best
                };
                let opening = Trace::new(history, tuning, &time).symbols(&time).opening();
                let allowance = if bandwidth > best.bandwidth {
                    WIDER_FILTER_COST
                } else {
                    0.0
                };
                if opening + allowance > most_open {
                    best = tuning;
                }
                most_open = opening.max(most_open);
            }
        }
        match mode.modulation {
            Modulation::Afsk { .. } => best.on_its_tones(history, &time).widened(history, &time),
            Modulation::Fsk => best.with_hum_cancelled(history, &time),
            Modulation::Bpsk { .. } => best,
        }
    }

    /// For FSK: the same with the hum canceller, if that opens the eye.
    fn with_hum_cancelled(self, history: &InputHistory, time: &Range<f64>) -> Self {
        let cancelling = Self {
            cancels_hum: true,
            ..self
        };
        let [plain, cancelled] = [self, cancelling]
            .map(|tuning| Trace::new(history, tuning, time).symbols(time).opening());
        if cancelled > plain + HUM_GAIN {
            cancelling
        } else {
            self
        }
    }

    /// For AFSK: the same with the filters moved to the tones, if that opens the eye.
    fn on_its_tones(self, history: &InputHistory, time: &Range<f64>) -> Self {
        let trace = Trace::new(history, self, time);
        let AnyDemodulator::Afsk(afsk) = &trace.modem else {
            return self;
        };
        let tones = afsk.estimate_tones(&trace.symbol_range(time));
        let [mark, space] = tones.map(|cycles| cycles * self.mode.baud as f32);
        let retuned = self.with(Modulation::Afsk { mark, space }, self.mode.baud);
        let is_better = || {
            Trace::new(history, retuned, time).symbols(time).opening()
                > trace.symbols(time).opening()
        };
        if retuned.fits(history) && is_better() {
            retuned
        } else {
            self
        }
    }

    /// For AFSK in I/Q: the same with the widest filter, if the signal is strong enough for it.
    fn widened(self, history: &InputHistory, time: &Range<f64>) -> Self {
        let wide = Self {
            bandwidth: self.bandwidth.max(WIDEST_FM),
            ..self
        };
        let opening = || Trace::new(history, wide, time).symbols(time).opening();
        if history.iq_offset().is_some() && opening() >= OPENING_IN_WIDEST_FM {
            wide
        } else {
            self
        }
    }

    /// The same with other tones or another speed.
    pub fn with(self, modulation: Modulation, baud: u32) -> Self {
        Self {
            mode: Mode {
                modulation,
                baud,
                ..self.mode
            },
            ..self
        }
    }

    /// Whether there is a demodulator for it at the history's rate.
    pub fn fits(&self, history: &InputHistory) -> bool {
        self.mode.check(history.rate()).is_ok()
    }
}
