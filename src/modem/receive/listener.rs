//! One mode on one audio channel: the scout, the burst detector and the studies that they call for.

use std::ops::Range;

use super::afsk::Afsk;
use super::burst::{Bursts, Span};
use super::fsk::Fsk;
use super::harvest::{Found, Harvest};
use super::scout::{BLOCK, Flag, Scout};
use super::{Demodulator, Heard};
use crate::ax25::address_length;
use crate::modem::dsp::simd;
use crate::modem::hdlc::FLAG_BITS;
use crate::modem::{Mode, Modulation};

/// How long after its flag a frame may wait to be studied, in seconds.
const PATIENCE: f32 = 0.17;
/// A frame's signal is measured over at most this many symbols.
const MEASURED: u64 = 256;

pub struct Listener {
    mode: Mode,
    channel: usize,
    repair: bool,
    demodulator: Box<dyn Demodulator>,
    scout: Scout,
    bursts: Bursts,
}

impl Listener {
    pub fn new(mode: Mode, rate: u32, channel: usize) -> Self {
        let demodulator: Box<dyn Demodulator> = match mode.modulation {
            Modulation::Afsk { mark, space } => Box::new(Afsk::new(rate, mode.baud, mark, space)),
            Modulation::Fsk => Box::new(Fsk::new(rate, mode.baud)),
        };
        let patience = ((PATIENCE * mode.baud as f32) as u64).saturating_sub(2 * BLOCK);
        Self {
            mode,
            channel,
            repair: true,
            demodulator,
            scout: Scout::new(mode.scrambled),
            bursts: Bursts::new(patience, mode.scrambled),
        }
    }

    pub fn channel(&self) -> usize {
        self.channel
    }

    pub fn is_busy(&self) -> bool {
        self.bursts.is_active()
    }

    pub fn forbid_repair(&mut self) {
        self.repair = false;
    }

    pub fn push(&mut self, audio: &[f32], heard: &mut Vec<Heard>) {
        self.demodulator.push(audio);
        follow(self, heard);
        self.demodulator.forget(self.bursts.earliest(self.scout.now()).saturating_sub(MEASURED + 2 * BLOCK));
    }

    fn take_flag(&mut self, flag: Flag, heard: &mut Vec<Heard>) {
        match flag.frame.filter(|frame| self.bursts.is_active() || address_length(frame).is_some()) {
            Some(bytes) => {
                if let Some(earlier) = self.bursts.frame(&flag.gap) {
                    self.study(&earlier, heard);
                }
                heard.push(self.describe(Found { bytes, symbols: flag.gap, repaired: false }));
            }
            None => self.bursts.flag(&flag.gap),
        }
    }

    fn study(&mut self, span: &Span, heard: &mut Vec<Heard>) {
        let mut harvest = Harvest::new(span.all.start);
        self.demodulator.study(span, &mut harvest);
        if self.repair {
            harvest.repair();
        }
        self.bursts.settle(harvest.last_flag().unwrap_or(span.core.end));
        heard.extend(harvest.into_frames().into_iter().map(|found| self.describe(found)));
    }

    fn describe(&self, found: Found) -> Heard {
        let Range { start, end } = found.symbols;
        let seconds = |symbols: u64| symbols as f64 / f64::from(self.mode.baud);
        Heard {
            bytes: found.bytes,
            start: seconds(start),
            end: seconds(end + FLAG_BITS as u64),
            mode: self.mode,
            channel: self.channel,
            repaired: found.repaired,
            signal: self.demodulator.measure(start.max(end.saturating_sub(MEASURED))..end),
        }
    }
}

simd! {
    /// Runs the scout as far as the eye signal reaches.
    fn follow(listener: &mut Listener, heard: &mut Vec<Heard>) {
        let mut flags = Vec::new();
        while let Some(opening) = listener.scout.step(listener.demodulator.eye(), &mut flags) {
            for flag in flags.drain(..) {
                listener.take_flag(flag, heard);
            }
            let now = listener.scout.now();
            let evidence = listener.demodulator.evidence(now - BLOCK..now, opening);
            if let Some(span) = listener.bursts.observe(now, evidence, opening) {
                listener.study(&span, heard);
            }
        }
    }
}
