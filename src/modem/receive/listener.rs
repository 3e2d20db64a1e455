//! One mode on one audio channel: the scout, the burst detector and the studies that they call for.

use std::ops::Range;

use super::afsk::Afsk;
use super::bpsk::Bpsk;
use super::burst::{Bursts, RUN_UP, Span};
use super::fsk::Fsk;
use super::harvest::{Found, Harvest, Mended, overlap};
use super::iq::{Sideband, Tuner};
use super::scout::{BLOCK, Flag, Scout};
use super::{Demodulator, Heard};
use crate::ax25::address_length;
use crate::modem::dsp::{Complex, simd};
use crate::modem::fx25::TAG_BITS;
use crate::modem::hdlc::FLAG_BITS;
use crate::modem::{Mode, Modulation};

/// How long after its flag a frame may wait to be studied, in seconds.
const PATIENCE: f32 = 0.17;
/// A frame's signal is measured over at most this many symbols.
const MEASURED: u64 = 256;
/// The bandwidth of a voice radio in hertz, and of narrow and wide FSK in bauds.
const VOICE_FM: f32 = 13_000.0;
const NARROW_FSK: f32 = 1.5;
const WIDE_FSK: f32 = 3.2;
/// FX.25 blocks that may be waited for at once. More are false tags.
const MAX_BLOCKS: usize = 8;

/// What a listener is fed.
enum Front {
    /// This channel of the audio.
    Audio(usize),
    Fm(Box<Tuner>),
    Ssb(Sideband),
}

pub struct Listener {
    mode: Mode,
    front: Front,
    repair: bool,
    demodulator: Box<dyn Demodulator>,
    scout: Scout,
    bursts: Bursts,
    /// The symbols of FX.25 blocks that have begun, and of the last frame heard.
    blocks: Vec<Range<u64>>,
    last_frame: Range<u64>,
}

impl Listener {
    pub fn of_audio(mode: Mode, rate: u32, channel: usize) -> Self {
        Self::new(mode, rate, Front::Audio(channel))
    }

    /// Listeners for a mode in I/Q. Slow FSK is sent with any deviation up to a voice radio's, so it gets several.
    pub fn of_iq(mode: Mode, rate: u32) -> Vec<Self> {
        let fm = |bandwidth: f32| {
            let tuner = Tuner::new(rate, bandwidth, mode.baud);
            Self::new(mode, tuner.rate, Front::Fm(Box::new(tuner)))
        };
        let narrow = NARROW_FSK * mode.baud as f32;
        match mode.modulation {
            Modulation::Afsk { mark, space } => vec![fm(VOICE_FM.max(3.0 * mark.max(space)))],
            Modulation::Fsk => {
                let wider = [WIDE_FSK * mode.baud as f32, VOICE_FM].into_iter();
                [narrow]
                    .into_iter()
                    .chain(wider.filter(|&width| width > narrow && width <= VOICE_FM))
                    .map(fm)
                    .collect()
            }
            Modulation::Bpsk { .. } => vec![Self::new(
                Mode {
                    modulation: Modulation::Bpsk { carrier: None },
                    ..mode
                },
                2 * rate,
                Front::Ssb(Sideband::new(rate)),
            )],
        }
    }

    fn new(mode: Mode, rate: u32, front: Front) -> Self {
        let demodulator: Box<dyn Demodulator> = match mode.modulation {
            Modulation::Afsk { mark, space } => Box::new(Afsk::new(rate, mode.baud, mark, space)),
            Modulation::Fsk => Box::new(Fsk::new(rate, mode.baud)),
            Modulation::Bpsk { carrier } => Box::new(Bpsk::new(rate, mode.baud, carrier)),
        };
        // BPSK and I/Q have already used up the time, in looking ahead for their carrier.
        let is_prompt = matches!(
            (&front, mode.modulation),
            (Front::Audio(_), Modulation::Afsk { .. } | Modulation::Fsk)
        );
        let patience = ((if is_prompt { PATIENCE } else { PATIENCE / 4.0 } * mode.baud as f32)
            as u64)
            .saturating_sub(2 * BLOCK);
        let (scout, bursts) = (
            Scout::new(mode.scrambled),
            Bursts::new(patience, mode.scrambled),
        );
        Self {
            mode,
            front,
            repair: true,
            demodulator,
            scout,
            bursts,
            blocks: Vec::new(),
            last_frame: 0..0,
        }
    }

    pub fn channel(&self) -> usize {
        if let Front::Audio(channel) = self.front {
            channel
        } else {
            0
        }
    }

    pub fn is_busy(&self) -> bool {
        self.bursts.is_active()
    }

    pub fn forbid_repair(&mut self) {
        self.repair = false;
    }

    pub fn push(&mut self, audio: &[f32], heard: &mut Vec<Heard>) {
        self.demodulator.push(audio);
        self.catch_up(heard);
    }

    pub fn push_iq(&mut self, samples: &[Complex], heard: &mut Vec<Heard>) {
        match &mut self.front {
            Front::Fm(tuner) => {
                let output = tuner.push(samples);
                self.demodulator.push(&output.audio);
                self.demodulator.push_envelope(&output.envelope);
            }
            Front::Ssb(sideband) => self.demodulator.push(&sideband.push(samples)),
            Front::Audio(_) => {}
        }
        self.catch_up(heard);
    }

    fn catch_up(&mut self, heard: &mut Vec<Heard>) {
        follow(self, heard);
        let needed = self
            .blocks
            .iter()
            .map(|block| block.start)
            .fold(self.bursts.earliest(self.scout.now()), u64::min);
        self.demodulator
            .forget(needed.saturating_sub(MEASURED + 2 * BLOCK));
    }

    fn take_flag(&mut self, flag: Flag, heard: &mut Vec<Heard>) {
        match flag
            .frame
            .filter(|frame| self.bursts.is_active() || address_length(frame).is_some())
        {
            Some(bytes) => {
                if let Some(earlier) = self.bursts.frame(&flag.gap) {
                    self.study(&earlier, heard);
                }
                heard.push(self.describe(Found {
                    bytes,
                    symbols: flag.gap,
                    mended: Mended::No,
                }));
            }
            None => self.bursts.flag(&flag.gap),
        }
    }

    /// Studies each FX.25 block that has ended without giving its frame.
    fn take_blocks(&mut self, now: u64, heard: &mut Vec<Heard>) {
        self.blocks
            .retain(|block| !overlap(block, &self.last_frame));
        self.blocks.truncate(MAX_BLOCKS);
        while let Some(place) = self
            .blocks
            .iter()
            .position(|block| now >= block.end + (block.end - block.start) / 25 + BLOCK)
        {
            let core = self.blocks.swap_remove(place);
            self.blocks
                .retain(|other| other.start.abs_diff(core.start) > BLOCK);
            let all = core.start.saturating_sub(TAG_BITS as u64 + RUN_UP)..now;
            self.study(
                &Span {
                    all,
                    core,
                    scrambled: self.mode.scrambled,
                    is_block: true,
                },
                heard,
            );
        }
    }

    fn study(&mut self, span: &Span, heard: &mut Vec<Heard>) {
        let mut harvest = Harvest::new(span.all.start);
        self.demodulator.study(span, &mut harvest);
        if self.repair {
            harvest.repair();
        }
        if !span.is_block {
            self.bursts
                .settle(harvest.last_flag().unwrap_or(span.core.end));
            self.blocks.append(&mut harvest.unfinished);
        }
        heard.extend(
            harvest
                .into_frames()
                .into_iter()
                .map(|found| self.describe(found)),
        );
    }

    fn describe(&mut self, found: Found) -> Heard {
        let Range { start, end } = found.symbols;
        self.last_frame = start..end;
        let seconds = |symbols: u64| symbols as f64 / f64::from(self.mode.baud);
        Heard {
            bytes: found.bytes,
            start: seconds(start),
            end: seconds(end + FLAG_BITS as u64),
            mode: self.mode,
            channel: self.channel(),
            mended: found.mended,
            signal: self
                .demodulator
                .measure(start.max(end.saturating_sub(MEASURED))..end),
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
            if listener.bursts.is_active() {
                listener.scout.find_blocks(&mut listener.blocks);
            }
            if !listener.blocks.is_empty() {
                listener.take_blocks(now, heard);
            }
        }
    }
}
