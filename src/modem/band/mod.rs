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
mod track;

use std::collections::VecDeque;
use std::ops::Range;

use super::dsp::Complex;
use super::mode::check_iq;
use super::receiver::{ChainSettings, Merger};
use super::{Heard, Mode, ModeError};
use crate::util::parallel;
use bank::{ChannelFilter, FilterBank, Grid};
use capacity::Capacity;
pub use capacity::MAX_SIGNALS;
use channel::Channel;
use detect::Sighting;
use floor::{AVERAGED, Step, UsualFloors};
use history::{Histories, Priority};
use lora::LoraBand;
use modems::Modems;
pub use modems::Placed;
use track::{Context, DELAY, Track};

/// The band is kept for this many steps, so that a channel can begin before its signal was noticed.
const KEPT_STEPS: usize = 10;
/// A signal gets a channel when it has been detected in two steps in a row, within this many hertz and half its width.
const SAME_SIGNAL: f32 = 2000.0;
/// A channel has at least this rate, and this many times its signal's width and baud rate.
const LEAST_RATE: f32 = 30_000.0;
const RATE_PER_WIDTH: f32 = 3.0;
const RATE_PER_BAUD: f32 = 2.5;
/// Its modems look for the signal within this many hertz of its centre.
const CAPTURE_RANGE: f32 = 5000.0;
/// The least rate of a channel whose offset was given, and how far its signal may be from that.
const FIXED_RATE: f32 = 72_000.0;
const FIXED_REACH: f32 = 15_000.0;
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
pub(super) enum View<'a> {
    /// The power of each bin from the lowest frequency up, and for how many seconds.
    Spectrum(&'a [f32], f64),
    /// More samples of the channel with this number.
    Samples(u64, Excerpt<'a>),
    Ended(u64, Activity),
}

/// Part of a channel.
pub(super) struct Excerpt<'a> {
    pub samples: &'a [Complex],
    pub rate: u32,
    /// In seconds since the band began, and in hertz above its centre.
    pub start: f64,
    pub centre: f32,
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
    modems: Modems,
    lora: LoraBand,
    settings: ChainSettings,
    /// Whether it finds the signals of its modems itself. It does not if it was given offsets.
    searches: bool,
    listed: Vec<f32>,
    threads: usize,
    recent: VecDeque<Step>,
    floors: UsualFloors,
    /// The number of the next step.
    step: u64,
    /// The last step's sightings that had no track.
    candidates: Vec<Sighting>,
    tracks: Vec<Track>,
    tracks_begun: u64,
    histories: Histories,
    merger: Merger,
    capacity: Capacity,
    /// The seconds of signals that were skipped for lack of time or room.
    skipped: f64,
    is_prompt: bool,
}

impl BandReceiver {
    /// A receiver of all the modes that satellites commonly use, for up to 3.2 million pairs of I and Q a second.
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
        let mut receiver = Self {
            grid,
            bank: FilterBank::new(grid),
            modems: Modems::new(&carried),
            lora: LoraBand::new(grid, lora, carried.is_empty()),
            settings,
            searches: listed.is_empty() && !carried.is_empty(),
            listed: listed.to_vec(),
            threads: 1,
            recent: VecDeque::new(),
            floors: UsualFloors::default(),
            step: 0,
            candidates: Vec::new(),
            tracks: Vec::new(),
            tracks_begun: 0,
            histories: Histories::default(),
            merger: Merger::new(modes),
            capacity: Capacity::default(),
            skipped: 0.0,
            is_prompt: false,
        };
        let least_rate = FIXED_RATE.max(RATE_PER_BAUD * receiver.modems.fastest() as f32);
        for &centre in listed.iter().filter(|_| !carried.is_empty()) {
            let sighting = Sighting {
                centre,
                width: 0.0,
                strength: 0.0,
                shift: None,
            };
            receiver.begin_track(sighting, least_rate);
        }
        Ok(receiver)
    }

    /// Gives only frames whose FCS was right as detected.
    #[must_use]
    pub fn without_repair(mut self) -> Self {
        self.settings.repairs = false;
        self
    }

    /// Spreads its signals over this many threads. The frames stay the same.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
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

    /// Uses each of these modes only near its frequencies, in a band with this centre.
    pub(crate) fn keep_modes_in_place(&mut self, placed: &[Placed], centre: f64) {
        let slack = if self.searches {
            CAPTURE_RANGE
        } else {
            FIXED_REACH
        };
        self.modems.keep_in_place(placed, centre, slack);
    }

    /// Whether frames leave at once, even if an earlier one may then come after them.
    pub(crate) fn set_prompt(&mut self, is_prompt: bool) {
        self.is_prompt = is_prompt;
    }

    /// Does less from now on, and returns whether it could. Offsets that the user gave are never dropped.
    pub(crate) fn shed(&mut self) -> bool {
        self.capacity.reduce(self.tracks.len()) && self.searches
    }

    /// Takes back one step of `shed`.
    pub(crate) fn recover(&mut self) {
        self.capacity.raise(self.tracks.len());
    }

    /// The seconds of signals that it has skipped, because there were too many or it was told to shed them.
    pub(crate) fn skipped(&self) -> f64 {
        self.skipped
    }

    /// How many LoRa packets it has left out because they had no CRC.
    pub(crate) fn unchecked(&self) -> u64 {
        self.lora.unchecked
    }

    /// From now on, a LoRa packet that is no frame is given with no bytes.
    pub(super) fn keep_failures(&mut self) {
        self.lora.keeps_failures = true;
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
            if self.searches && self.recent.len() >= AVERAGED {
                self.search();
            }
            self.listen(show);
            for copy in self.lora.listen(&self.recent, self.step, self.threads) {
                let is_near = |centre: &f32| {
                    copy.frame
                        .offset
                        .is_some_and(|offset| (offset - centre).abs() <= FIXED_REACH)
                };
                if self.listed.is_empty() || self.listed.iter().any(is_near) {
                    self.merger.add(copy);
                }
            }
            heard.extend(self.merger.release(self.complete_until()));
        }
        heard
    }

    /// Runs on silence until all that the input held has come out.
    pub(super) fn run_out(&mut self, show: &mut dyn FnMut(View)) -> Vec<Heard> {
        let silence = self.bank.silence();
        let searched = self.step + 2 * AVERAGED as u64;
        let last = searched + self.grid.steps(TAIL_SECONDS);
        let mut heard = Vec::new();
        while self.step < searched
            || self.step < last && (!self.tracks.is_empty() || self.lora.is_waiting())
        {
            heard.extend(self.run(&silence, show));
        }
        for track in self.tracks.drain(..) {
            show(View::Ended(track.number, activity(&track, self.grid)));
        }
        heard.extend(self.merger.release(f64::INFINITY));
        heard
    }

    /// For this many tracks.
    fn context(&self, tracks: usize) -> Context<'_> {
        Context {
            grid: self.grid,
            modems: &self.modems,
            settings: self.settings,
            retries: !self.capacity.is_reduced(),
            kept_decoders: capacity::decoders_for_each(tracks),
        }
    }

    /// Gives each sighting of the newest step to its track, or begins one for it.
    fn search(&mut self) {
        let grid = self.grid;
        let earlier = std::mem::take(&mut self.candidates);
        let powers = floor::above_noise(grid, &self.recent, &mut self.floors);
        for sighting in detect::find(grid, &powers) {
            if let Some(track) = self
                .tracks
                .iter_mut()
                .rfind(|track| track.covers(&sighting, grid))
            {
                track.update(&sighting, self.step - 1);
                continue;
            }
            let is_same = |other: &Sighting| {
                (other.centre - sighting.centre).abs() < SAME_SIGNAL + sighting.width / 2.0
            };
            let slowest = self
                .modems
                .slowest_that_fits(sighting.width, sighting.centre);
            let Some(baud) = slowest.filter(|_| !self.is_two_signals(&sighting)) else {
                continue;
            };
            let least_rate = LEAST_RATE
                .max(RATE_PER_WIDTH * sighting.width)
                .max(RATE_PER_BAUD * baud as f32);
            if earlier.iter().any(is_same) && self.make_room(&sighting, least_rate) {
                self.begin_track(sighting, least_rate);
            } else {
                self.candidates.push(sighting);
            }
        }
    }

    /// Whether it is two humps of which one was there first.
    fn is_two_signals(&self, sighting: &Sighting) -> bool {
        let Some(shift) = sighting.shift else {
            return false;
        };
        let hump = |side: f32| Sighting {
            centre: sighting.centre + side * shift / 2.0,
            width: 0.0,
            ..*sighting
        };
        let is_old = |track: &&Track| track.seen.start + 2 * AVERAGED as u64 <= self.step;
        let mut old = self.tracks.iter().filter(is_old);
        old.any(|track| track.covers(&hump(-1.0), self.grid) || track.covers(&hump(1.0), self.grid))
    }

    /// Whether there is room for another track. If there is none, some signal is skipped.
    fn make_room(&mut self, sighting: &Sighting, least_rate: f32) -> bool {
        let rate = self.grid.channel_rate(self.grid.channel_size(least_rate));
        // Each of two humps has a channel of its own, so one for both is only a guess.
        if sighting.shift.is_some() {
            return self.capacity.has_room_to_spare(&self.tracks, rate);
        }
        if self.capacity.has_room(&self.tracks, rate) {
            return true;
        }
        self.skipped += self.grid.seconds(1);
        let history = self
            .histories
            .recall(sighting.centre, self.grid.seconds(self.step));
        capacity::end_one_far_below(&mut self.tracks, Priority::of(&history, sighting.strength));
        self.capacity.has_room(&self.tracks, rate)
    }

    fn begin_track(&mut self, sighting: Sighting, least_rate: f32) {
        let filter = ChannelFilter::new(self.grid, sighting.centre, least_rate);
        let channel = Channel::new(self.grid, filter, self.step - self.recent.len() as u64);
        let history = self
            .histories
            .recall(sighting.centre, self.grid.seconds(self.step));
        let seen = self.step.saturating_sub(2)..self.step;
        self.tracks_begun += 1;
        let mut track = Track::new(self.tracks_begun, channel, history, sighting, seen);
        track.is_fixed = !self.searches;
        self.tracks.push(track);
    }

    /// Runs the tracks on the newest step.
    fn listen(&mut self, show: &mut dyn FnMut(View)) {
        let mut tracks = std::mem::take(&mut self.tracks);
        if self.searches {
            self.capacity.end_excess(&mut tracks);
        }
        let shown: Vec<u64> = tracks.iter().map(|track| track.channel.end).collect();
        let context = self.context(tracks.len());
        let running = tracks.iter_mut().filter(|track| !track.has_ended);
        parallel::for_each(running.collect(), self.threads, |track| {
            let missing = (self.step - track.channel.end) as usize;
            for step in self.recent.range(self.recent.len() - missing..) {
                track.channel.add(&step.spectra);
            }
            track.run(context);
        });

        for (track, first) in tracks.iter_mut().zip(shown) {
            let channel = &track.channel;
            for step in first..channel.end {
                let excerpt = Excerpt {
                    samples: &channel.piece_of(step).iq,
                    rate: channel.rate().round() as u32,
                    start: channel.time_of(step),
                    centre: channel.centre(),
                };
                show(View::Samples(track.number, excerpt));
            }
            if track.has_ended || !track.found.is_empty() {
                self.histories.remember(&track.history);
            }
            for found in track.found.drain(..) {
                self.merger.add(found);
            }
            if track.has_ended {
                show(View::Ended(track.number, activity(track, self.grid)));
            }
        }
        tracks.retain(|track| !track.has_ended);
        self.tracks = tracks;
    }

    /// All frames that end before this time have been found.
    fn complete_until(&self) -> f64 {
        let now = self.grid.seconds(self.step);
        if self.is_prompt {
            return now - DELAY / 2.0;
        }
        let times = self
            .tracks
            .iter()
            .map(|track| track.complete_until(self.grid));
        times.fold(now - DELAY, f64::min)
    }
}

fn activity(track: &Track, grid: Grid) -> Activity {
    let centre = track.history.centre;
    // A signal stays in the average for some steps after it has gone.
    let end = (track.seen.end + 1)
        .saturating_sub(AVERAGED as u64)
        .max(track.seen.start + 1);
    Activity {
        time: grid.seconds(track.seen.start)..grid.seconds(end),
        band: centre - track.width / 2.0..centre + track.width / 2.0,
        frames: track.frames,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
        assert_eq!((receiver.tracks.len(), receiver.skipped()), (12, 0.0));

        assert!(receiver.shed() && receiver.shed());
        receiver.push(second);
        assert_eq!(receiver.tracks.len(), 8);
        assert!(
            receiver
                .tracks
                .iter()
                .all(|track| track.channel.centre() > -110_000.0)
        );
        assert!(
            (1.5..2.5).contains(&receiver.skipped()),
            "{}",
            receiver.skipped()
        );

        (0..6).for_each(|_| receiver.recover());
        receiver.push(first);
        assert!(receiver.tracks.len() > 8);
    }
}
