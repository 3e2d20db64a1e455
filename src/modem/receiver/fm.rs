//! The FM receivers of one modem in a channel of I/Q: one that always listens, and more for other signals in range.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::f32::consts::TAU;

use itertools::Itertools;

use super::Heard;
use super::chain::{Chain, ChainSettings};
use super::route::{MAX_WIDTH_SHARE, Route, RoutedModem};
use crate::modem::demod::Input;
use crate::modem::demod::iq::{
    ChannelAnalyser, ChannelSpectrum, Discriminated, Discriminator, NOISE_BANDWIDTH, Passband,
    Scale,
};

use crate::modem::dsp::{Complex, decibels, mean};

/// The most receivers with one bandwidth.
const MAX_PER_BANDWIDTH: usize = 3;
/// A filter that is narrower than this share of a signal cannot give its frames.
const LEAST_WIDTH_SHARE: f32 = 0.4;
/// A receiver is kept after its signal has gone for this many seconds and this many symbols, which lets its last frame
/// out.
const HANG_SECONDS: f64 = 0.3;
const HANG_SYMBOLS: f64 = 1024.0;

/// A frame's offset is the carrier's mean frequency in at most its last so many seconds. Doppler changes little in this
/// time. The filter's tuning would not do, because the lines of a preamble pull it aside.
const OFFSET_SPAN: f64 = 0.5;
/// Seconds for which the carrier's frequency is kept.
const FREQUENCIES_KEPT: f64 = 3.0;

/// A filter and a discriminator on one signal, with the chains that they feed.
struct FmReceiver {
    band: Passband,
    discriminator: Discriminator,
    output: Discriminated,
    chains: Vec<Chain>,
    /// When it last had a signal, in seconds. It is `None` for a receiver that is never dropped.
    last_signal_time: Option<f64>,
    /// For how many blocks it has had its present signal.
    held_blocks: u64,
    /// Whether it is in a block that may have long runs of one level.
    is_in_runs: bool,
    /// The carrier's frequency in each recent block.
    frequencies: VecDeque<BlockFrequency>,
}

/// The carrier's mean frequency and the filter's centre in hertz, in the block that begins at a time in seconds.
struct BlockFrequency {
    time: f64,
    hertz: f32,
    centre: f32,
}

/// The receivers of modes that share a modem.
pub struct FmReceiverPool {
    modem: RoutedModem,
    rate: u32,
    pub settings: ChainSettings,
    bandwidths: Vec<f32>,
    analyser: ChannelAnalyser,
    receivers: Vec<FmReceiver>,
    /// The time of the next block, in seconds.
    now: f64,
    noise_density: f32,
    /// For I/Q that was rebuilt from audio: the scale of that audio.
    pub audio_scale: Option<Scale>,
}

impl FmReceiver {
    /// It has a chain for each of the pool's routes through a filter of this width.
    fn new(pool: &FmReceiverPool, band: Passband) -> Self {
        let RoutedModem { modes, routes } = &pool.modem;
        let discriminator = Discriminator::new(pool.rate, band.width, modes[0].baud);
        let settings = ChainSettings {
            start: pool.now,
            ..pool.settings
        };
        let chain = |&route: &Route| {
            let route = Route {
                audio_scale: pool.audio_scale,
                ..route
            };
            Chain::new(route, modes, discriminator.rate, settings)
        };
        let is_own = |route: &&Route| route.front_end.fm_width() == Some(band.width);
        Self {
            band,
            chains: routes.iter().filter(is_own).map(chain).collect(),
            discriminator,
            output: Discriminated::default(),
            last_signal_time: None,
            held_blocks: 0,
            is_in_runs: false,
            frequencies: VecDeque::new(),
        }
    }

    /// Discriminates the block that begins at this time.
    fn push(&mut self, block: &[Complex], time: f64) {
        let first = self.output.audio.len();
        self.discriminator
            .push(block, self.band.centre, &mut self.output);
        let audio = &self.output.audio[first..];
        if !audio.is_empty() {
            let hertz = mean(audio) * self.discriminator.rate as f32 / TAU;
            self.frequencies.push_back(BlockFrequency {
                time,
                hertz,
                centre: self.band.centre,
            });
        }
        while self
            .frequencies
            .front()
            .is_some_and(|old| old.time < time - FREQUENCIES_KEPT)
        {
            self.frequencies.pop_front();
        }
    }

    /// Tunes the filter and returns true if a chain is in a block that may have long runs of one level.
    fn follow_runs(&mut self, spectrum: &ChannelSpectrum) -> bool {
        let since = self.chains.iter().find_map(Chain::runs_since);
        let was_in_runs = std::mem::replace(&mut self.is_in_runs, since.is_some());
        let Some(since) = since else { return false };
        // The chain is late, and a run may have pulled the filter aside since the sync word.
        if !was_in_runs && let Some(then) = self.frequencies.iter().rfind(|old| old.time <= since) {
            self.band.centre = then.centre;
        }
        self.band.creep(spectrum);
        true
    }

    /// Leaves out the blocks in which the frame begins and ends, because they may hold noise too.
    fn offset_of(&self, frame: &Heard) -> Option<f32> {
        let blocks = &self.frequencies;
        let place = |time: f64| blocks.partition_point(|block| block.time < time);
        let last = place(frame.end).saturating_sub(2);
        let first = place(frame.start.max(frame.end - OFFSET_SPAN)).min(last);
        let inside = blocks.iter().take(last + 1).skip(first);
        let hertz = inside.map(|block| block.hertz).collect_vec();
        (!hertz.is_empty()).then(|| mean(&hertz))
    }

    fn feed(&mut self, noise: f32, strength: f32, heard: &mut Vec<Heard>) {
        let input = Input {
            audio: &self.output.audio,
            envelope: &self.output.envelope,
            noise,
            strength,
            ..Input::default()
        };
        Chain::push_all(&mut self.chains, input, heard);
        self.output.audio.clear();
        self.output.envelope.clear();
    }
}

impl FmReceiverPool {
    /// For a channel of `rate` samples a second.
    pub fn new(modem: &RoutedModem, rate: u32, settings: ChainSettings) -> Self {
        let widths = modem
            .routes
            .iter()
            .filter_map(|route| route.front_end.fm_width());
        let mut bandwidths: Vec<f32> = widths.dedup().collect();
        let mut analyser = ChannelAnalyser::new(rate, modem.modes[0].baud);
        if let Some(capture_range) = settings.options.capture_range {
            // Such a channel was made to suit its signal, which therefore needs none of the widest filters.
            let narrowest = bandwidths[0];
            bandwidths.retain(|&width| width <= narrowest.max(MAX_WIDTH_SHARE * rate as f32));
            let least = (LEAST_WIDTH_SHARE * settings.options.signal_width)
                .min(bandwidths[bandwidths.len() - 1]);
            bandwidths.retain(|&width| width >= least);
            analyser.set_capture_range(capture_range);
        }
        Self {
            modem: modem.clone(),
            rate,
            settings,
            bandwidths,
            analyser,
            receivers: Vec::new(),
            now: settings.start,
            noise_density: 0.0,
            audio_scale: None,
        }
    }

    /// The chains whose bursts are symbols.
    pub fn chains(&self) -> impl Iterator<Item = &Chain> {
        let all = self.receivers.iter().flat_map(|receiver| &receiver.chains);
        all.filter(|chain| chain.route.has_eye())
    }

    /// Whether a signal is on the channel. A chain with no eye counts only while the spectrum shows its signal too,
    /// which it does not do for a steady carrier.
    pub fn is_busy(&self) -> bool {
        self.receivers.iter().any(|receiver| {
            let counts = |chain: &&Chain| chain.route.has_eye() || receiver.held_blocks > 0;
            receiver.chains.iter().filter(counts).any(Chain::is_busy)
        })
    }

    /// Whether a frame may have begun that has not yet come out.
    pub fn is_waiting(&self) -> bool {
        self.chains().any(Chain::is_waiting)
    }

    /// Takes more of the channel, with its `strength` as a piece has it, and adds the frames that it completes.
    pub fn push(&mut self, samples: &[Complex], strength: f32, heard: &mut Vec<Heard>) {
        let mut blocks = Vec::new();
        self.analyser.push(samples, |block, spectrum| {
            blocks.push((block.to_vec(), spectrum.clone()))
        });
        for (block, spectrum) in blocks {
            for place in 0..self.bandwidths.len() {
                self.tune(place, &spectrum);
            }
            for receiver in &mut self.receivers {
                receiver.push(&block, self.now);
            }
            self.now += block.len() as f64 / f64::from(self.rate);
            self.noise_density = spectrum.noise_density;
            if self.audio_scale.is_some() {
                // A rebuilt carrier has a power of 1. A signal takes its share from the noise, which returns after it.
                self.noise_density = self.noise_density.max(1.0 / self.rate as f32);
            }
        }
        for receiver in &mut self.receivers {
            let bandwidth = (NOISE_BANDWIDTH * receiver.band.width).min(self.rate as f32);
            let first = heard.len();
            receiver.feed(self.noise_density * bandwidth, strength, heard);
            for frame in &mut heard[first..] {
                match self.audio_scale {
                    Some(scale) => {
                        let per_radian = scale.per_radian() / self.rate as f32;
                        frame.signal.level +=
                            decibels((per_radian * receiver.discriminator.rate as f32).powi(2));
                    }
                    None => frame.offset = frame.offset.or_else(|| receiver.offset_of(frame)),
                }
            }
        }
        let expired = self.now - HANG_SECONDS - HANG_SYMBOLS / f64::from(self.modem.modes[0].baud);
        self.receivers
            .retain(|receiver| receiver.last_signal_time.is_none_or(|time| time > expired));
    }

    /// Moves the receivers of one bandwidth with their signals, and starts another if a signal has none.
    fn tune(&mut self, place: usize, spectrum: &ChannelSpectrum) {
        let width = self.bandwidths[place];
        let narrower = place.checked_sub(1).map(|place| self.bandwidths[place]);
        let is_needed = |band: &Passband, spectrum: &ChannelSpectrum| {
            band.has_signal(spectrum)
                && narrower.is_none_or(|narrower| band.is_wider_than(narrower, spectrum))
        };
        let mut unclaimed = spectrum.clone();
        let mut idle = Vec::new();
        let mut alike: Vec<_> = self
            .receivers
            .iter_mut()
            .filter(|receiver| receiver.band.width == width)
            .collect();
        let count = alike.len();
        // A signal belongs to the receiver that has had it longest, which may be in the middle of a frame.
        alike.sort_by_key(|receiver| Reverse(receiver.held_blocks));
        for receiver in alike {
            if receiver.follow_runs(&unclaimed) {
                receiver.last_signal_time = receiver.last_signal_time.and(Some(self.now));
                unclaimed.erase(receiver.band.centre, width);
                continue;
            }
            if !receiver.band.has_signal(&unclaimed) {
                receiver.held_blocks = 0;
                idle.push(receiver);
                continue;
            }
            receiver.held_blocks += 1;
            receiver.band.follow(&unclaimed);
            if receiver.last_signal_time.is_some() && is_needed(&receiver.band, &unclaimed) {
                receiver.last_signal_time = Some(self.now);
            }
            unclaimed.erase(receiver.band.centre, width);
        }
        let band = Passband::strongest(&unclaimed, width);
        let is_wanted = is_needed(&band, &unclaimed) && !band.is_masked(spectrum, &unclaimed);
        // If a signal has only faded, its own receiver is the nearest.
        let distance = |receiver: &FmReceiver| (receiver.band.centre - band.centre).abs();
        if let Some(receiver) = idle
            .into_iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        {
            if receiver.last_signal_time.is_none() || is_wanted {
                receiver.band = band;
            }
            return;
        }
        let always_listens =
            count == 0 && (narrower.is_none() || width > MAX_WIDTH_SHARE * self.rate as f32);
        if always_listens || is_wanted && count < MAX_PER_BANDWIDTH {
            self.receivers.push(FmReceiver {
                last_signal_time: (!always_listens).then_some(self.now),
                ..FmReceiver::new(self, band)
            });
        }
    }
}
