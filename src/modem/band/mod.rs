//! Receives a whole band of I/Q: finds the signals in it, and runs modems only on those.
//! docs/internals/receiver.md explains the parts.

mod bank;
mod capacity;
mod channel;
mod decoder;
mod detect;
mod floor;
mod history;
mod lora;
mod modems;
mod onset;
mod powers;
mod search;
mod signal;
mod track;
mod tracks;

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::demod::iq;
use super::mode::check_iq;
use super::receiver::{ChainSettings, FrameCopy, Merger};
use super::{Heard, Mode, ModeError};
use crate::util::parallel::Pool;
use bank::{FilterBank, Grid};
use capacity::Capacity;
pub use capacity::MAX_SIGNALS;
pub(crate) use channel::Excerpt;
use detect::Sighting;
use floor::{AVERAGED, Step, UsualFloors};
use history::Histories;
use lora::LoraBand;
use modems::Modems;
pub use modems::Placed;
use track::{DELAY, Effort};
use tracks::{LAG, Tracks};

/// The band is kept for this many steps, so that a channel can begin before its signal was noticed.
const KEPT_STEPS: usize = 10;
/// A channel's modems look for the signal within this many hertz of its centre.
const CAPTURE_RANGE: f32 = 5000.0;
/// Above this rate, a search for LoRa in all of the band would take too much time and memory.
const MAX_THOROUGH_RATE: u32 = 3_200_000;
/// The silence that lets the last frames out, in seconds.
const TAIL_SECONDS: f64 = 1.5;

/// Where in a band to listen.
#[derive(Debug, Clone, PartialEq)]
pub enum Offsets {
    /// Wherever there is a signal.
    All,
    /// At this many hertz above the centre, each to within 15 kHz.
    Listed(Vec<f32>),
}

impl Offsets {
    /// The offset, if there is just one.
    pub fn single(&self) -> Option<f32> {
        match self {
            Self::Listed(listed) if listed.len() == 1 => Some(listed[0]),
            _ => None,
        }
    }
}

/// A signal that has come and gone.
#[derive(Debug, Clone, PartialEq)]
pub struct Activity {
    /// In seconds since the band began.
    pub time: Range<f64>,
    /// In hertz above the band's centre.
    pub band: Range<f32>,
    pub frames: usize,
}

/// What a band receiver shows of its work in one step.
pub(crate) enum View<'a> {
    /// The power of each bin from the lowest frequency up, and for how many seconds.
    Spectrum(&'a [f32], f64),
    /// More samples of the channel with this number.
    Samples(u64, &'a Excerpt),
    Ended(u64, Activity),
}

/// Finds frames anywhere in a band of I/Q. What it finds does not depend on how the samples are cut up.
///
/// ```
/// use sattnc::{BandReceiver, Frame, Mode, Transmitter};
///
/// // An FM transmitter 60 kHz above the centre, with a deviation of 3 kHz.
/// let frame: Frame = "N0CALL>APRS:>hello".parse()?;
/// let mut phase = 0.0_f32;
/// let mut iq = Vec::new();
/// for sample in Transmitter::new(Mode::usual(9600), 192_000)?.burst(&[frame.to_bytes()?]) {
///     phase = (phase + (60_000.0 + 6000.0 * sample) / 192_000.0).fract();
///     let (q, i) = (std::f32::consts::TAU * phase).sin_cos();
///     iq.extend([i, q]);
/// }
///
/// let mut receiver = BandReceiver::new(192_000)?;
/// let heard = [receiver.push(&iq), receiver.finish()].concat();
/// assert_eq!(Frame::from_bytes(heard[0].bytes()), Some(frame));
/// assert!(heard[0].offset().is_some_and(|hertz| (hertz - 60_000.0).abs() < 1000.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct BandReceiver {
    grid: Grid,
    bank: FilterBank,
    modems: Arc<Modems>,
    lora: LoraBand,
    settings: ChainSettings,
    /// Whether it finds the signals of its modems itself. It does not if it was given offsets.
    searches: bool,
    listed: Vec<f32>,
    recent: VecDeque<Step>,
    floors: UsualFloors,
    /// The number of the next step.
    step: u64,
    /// The last step's sightings that had no track.
    candidates: Vec<Sighting>,
    tracks: Tracks,
    /// The LoRa packets of each recent step whose frames have not yet been merged.
    unmerged: VecDeque<Vec<FrameCopy>>,
    histories: Histories,
    merger: Merger,
    capacity: Capacity,
    /// The seconds of signals that were skipped for lack of time or room.
    skipped: f64,
    is_prompt: bool,
}

impl BandReceiver {
    /// A receiver of LoRa and of all the modes that satellites commonly use. It takes up to 20 million pairs of I and Q
    /// a second.
    pub fn new(rate: u32) -> Result<Self, ModeError> {
        let modes: Vec<Mode> = Mode::common()
            .into_iter()
            .chain(Mode::all_of_lora())
            .collect();
        Self::for_modes(&modes, rate)
    }

    /// A receiver of these modes only.
    pub fn for_modes(modes: &[Mode], rate: u32) -> Result<Self, ModeError> {
        Self::of(modes, rate, &Offsets::All)
    }

    /// A receiver of all the modes that the rate can carry, of which there must be one.
    pub(crate) fn of(modes: &[Mode], rate: u32, offsets: &Offsets) -> Result<Self, ModeError> {
        let listed = match offsets {
            Offsets::All => &[][..],
            Offsets::Listed(listed) => listed,
        };
        for &offset in listed.iter().chain(&[0.0]) {
            check_iq(rate, offset)?;
        }
        let grid = Grid::new(rate);
        let mut settings = ChainSettings::new(0);
        settings.options.capture_range = listed.is_empty().then_some(CAPTURE_RANGE);
        let mut carried = Mode::carried(modes, rate, true)?;
        let lora = carried.iter().filter_map(Mode::as_lora).collect();
        carried.retain(|mode| mode.as_lora().is_none());
        Ok(Self {
            grid,
            bank: FilterBank::new(grid),
            modems: Arc::new(Modems::new(&carried)),
            lora: LoraBand::new(grid, lora, carried.is_empty() && rate <= MAX_THOROUGH_RATE),
            settings,
            searches: listed.is_empty() && !carried.is_empty(),
            listed: listed.to_vec(),
            recent: VecDeque::new(),
            floors: UsualFloors::default(),
            step: 0,
            candidates: Vec::new(),
            tracks: Tracks::new(),
            unmerged: VecDeque::new(),
            histories: Histories::default(),
            merger: Merger::new(modes),
            capacity: Capacity::default(),
            skipped: 0.0,
            is_prompt: false,
        })
    }

    /// Gives only frames whose FCS was right as detected.
    #[must_use]
    pub fn without_repair(mut self) -> Self {
        self.settings.repairs = false;
        self
    }

    /// Spreads its signals over this many threads. The frames stay the same, but `push` may return them up to a
    /// second of input later.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.tracks.pool = Pool::new(threads);
        self
    }

    /// Takes more interleaved I and Q, and returns frames in order of time. While a signal in the band has given no
    /// frame, the others wait for up to 2.5 seconds, since another modem may yet find an earlier frame in it.
    pub fn push(&mut self, samples: &[f32]) -> Vec<Heard> {
        self.run(samples, &mut |_| {})
    }

    /// Returns the frames that the end of the input completes.
    pub fn finish(mut self) -> Vec<Heard> {
        self.run_out(&mut |_| {})
    }

    /// Waits for the threads, and returns the frames that they still had.
    pub(crate) fn catch_up(&mut self) -> Vec<Heard> {
        let mut heard = Vec::new();
        self.merge(self.step, &mut heard, &mut |_| {});
        heard
    }

    /// Uses each of these modes only near its frequencies, in a band with this centre.
    pub(crate) fn keep_modes_in_place(&mut self, placed: &[Placed], centre: f64) {
        let slack = if self.searches {
            CAPTURE_RANGE
        } else {
            iq::CAPTURE_RANGE
        };
        Arc::make_mut(&mut self.modems).keep_in_place(placed, centre, slack);
    }

    /// Whether frames leave at once, even if an earlier one may then come after them.
    pub(crate) fn set_prompt(&mut self, is_prompt: bool) {
        self.is_prompt = is_prompt;
    }

    /// Does less from now on, and returns whether it could. Offsets that the user gave are never dropped.
    pub(crate) fn shed(&mut self) -> bool {
        self.capacity.reduce(self.running()) && self.searches
    }

    /// Takes back one step of `shed`.
    pub(crate) fn recover(&mut self) {
        self.capacity.raise(self.running());
    }

    /// The seconds of signals that it has skipped, because there were too many or it was told to shed them.
    pub(crate) fn skipped(&self) -> f64 {
        self.skipped + self.lora.skipped
    }

    /// How many LoRa packets it has left out because they had no CRC.
    pub(crate) fn unchecked(&self) -> u64 {
        self.merger.unchecked
    }

    /// From now on, a LoRa packet that is no frame is given with no bytes.
    pub(super) fn keep_failures(&mut self) {
        self.merger.keeps_failures = true;
    }

    /// Like `push`, and shows its work.
    pub(super) fn run(&mut self, mut samples: &[f32], show: &mut dyn FnMut(View)) -> Vec<Heard> {
        let mut heard = Vec::new();
        while let Some(mut spectra) = self.bank.next_step(&mut samples) {
            let weights = powers::block_weights(self.grid, &spectra);
            let powers = powers::without_images(self.grid, &mut spectra, &weights);
            show(View::Spectrum(&powers, self.grid.seconds(1)));
            if self.recent.len() == KEPT_STEPS
                && let Some(oldest) = self.recent.pop_front()
            {
                self.bank.recycle(oldest.spectra);
            }
            self.recent.push_back(Step { spectra, powers });
            self.step += 1;
            self.listen();
            self.merge(self.step.saturating_sub(LAG), &mut heard, show);
            self.tracks
                .apply_outcomes(self.step.saturating_sub(LAG), &mut self.histories);
        }
        heard
    }

    /// Runs on silence until all that the input held has come out.
    pub(crate) fn run_out(&mut self, show: &mut dyn FnMut(View)) -> Vec<Heard> {
        let silence = self.bank.silence();
        let searched = self.step + 2 * AVERAGED as u64;
        let last = searched + self.grid.steps(TAIL_SECONDS);
        let mut heard = Vec::new();
        loop {
            self.merge(self.step, &mut heard, show);
            let are_idle = self
                .tracks
                .outcomes(self.step)
                .all(|(_, outcome)| outcome.is_idle);
            if self.step >= searched && are_idle && (self.step >= last || !self.lora.is_waiting()) {
                break;
            }
            if self.step >= last {
                self.searches = false;
                self.tracks
                    .slots
                    .iter_mut()
                    .for_each(|slot| slot.signal.is_dropped = true);
            }
            heard.extend(self.run(&silence, show));
        }
        heard.extend(self.merger.release(f64::INFINITY));
        heard
    }

    /// How many signals are on.
    fn running(&self) -> usize {
        self.tracks
            .slots
            .iter()
            .filter(|slot| slot.signal.is_on(self.step))
            .count()
    }

    /// Sets everything to work on the newest step.
    fn listen(&mut self) {
        if self.step == 1 {
            self.begin_listed();
        }
        if self.searches && self.recent.len() >= AVERAGED {
            self.search();
            self.capacity.drop_excess(&mut self.tracks.slots, self.step);
        }
        let running = self.running();
        let slots = self.tracks.slots.iter();
        let unknown = slots
            .filter(|slot| slot.signal.is_on(self.step) && !slot.is_known())
            .count();
        self.tracks.feed(&self.recent, |slot| Effort {
            retries: !self.capacity.is_reduced(),
            kept_decoders: capacity::decoders_for_each(if slot.is_known() {
                running
            } else {
                unknown
            }),
        });
        let mut packets = self.lora.listen(&self.recent, self.step, &self.tracks.pool);
        packets.retain(|copy| {
            let is_near = |centre: &f32| {
                copy.frame
                    .offset
                    .is_some_and(|offset| (offset - centre).abs() <= iq::CAPTURE_RANGE)
            };
            self.listed.is_empty() || self.listed.iter().any(is_near)
        });
        self.unmerged.push_back(packets);
    }

    /// Merges the frames of the steps that all tracks have done, and waits for them up to step `needed`.
    fn merge(&mut self, needed: u64, heard: &mut Vec<Heard>, show: &mut dyn FnMut(View)) {
        for step in self.step + 1 - self.unmerged.len() as u64..=self.step {
            if !self.tracks.collect_until(step, step <= needed) {
                return;
            }
            let now = self.grid.seconds(step);
            let mut complete_until = now - DELAY;
            for (number, outcome) in self.tracks.outcomes(step) {
                outcome
                    .excerpts
                    .drain(..)
                    .for_each(|excerpt| show(View::Samples(number, &excerpt)));
                outcome
                    .found
                    .drain(..)
                    .for_each(|copy| self.merger.add(copy));
                if let Some(activity) = outcome.ended.take() {
                    show(View::Ended(number, activity));
                }
                complete_until = complete_until.min(outcome.complete_until);
            }
            for copy in self.unmerged.pop_front().unwrap_or_default() {
                self.merger.add(copy);
            }
            heard.extend(self.merger.release(if self.is_prompt {
                now - DELAY / 2.0
            } else {
                complete_until
            }));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::dsp::Complex;

    /// A second of a band in which twelve channels hold random FSK, the higher ones stronger.
    fn crowded() -> Vec<f32> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut phases = [0.0_f32; 12];
        let mut levels = [0.0; 12];
        let sample = |index: usize| {
            let mut sum = Complex::new(random.f32() - 0.5, random.f32() - 0.5);
            for (channel, (phase, level)) in phases.iter_mut().zip(&mut levels).enumerate() {
                if index.is_multiple_of(100) {
                    *level = if random.bool() { 1200.0 } else { -1200.0 };
                }
                *phase =
                    (*phase + (channel as f32 * 35_000.0 - 200_000.0 + *level) / 480_000.0).fract();
                sum += Complex::from_polar(
                    0.1 + 0.02 * channel as f32,
                    std::f32::consts::TAU * *phase,
                );
            }
            [sum.re, sum.im]
        };
        (0..480_000).flat_map(sample).collect()
    }

    #[test]
    fn shedding_keeps_the_strongest_signals_and_counts_the_rest() {
        let input = crowded();
        let (first, second) = input.split_at(input.len() / 2);
        let mut receiver = BandReceiver::for_modes(&[Mode::fsk(4800)], 480_000).unwrap();
        receiver.push(first);
        assert_eq!((receiver.running(), receiver.skipped()), (12, 0.0));

        assert!(receiver.shed() && receiver.shed());
        receiver.push(second);
        assert_eq!(receiver.running(), 8);
        assert!(
            receiver
                .tracks
                .slots
                .iter()
                .all(|slot| slot.signal.is_dropped || slot.signal.centre > -110_000.0)
        );
        assert!(
            (1.5..2.5).contains(&receiver.skipped()),
            "{}",
            receiver.skipped()
        );

        (0..6).for_each(|_| receiver.recover());
        receiver.push(first);
        assert!(receiver.running() > 8);
    }
}
