//! LoRa in a band. It is searched for everywhere if it is all that is wanted, and otherwise where the power rises.

use std::collections::VecDeque;
use std::ops::Range;

use itertools::Itertools;

use super::bank::{ChannelFilter, Grid};
use super::floor::Step;
use super::onset::{Onset, Watcher};
use crate::modem::dsp::power_ratio;
use crate::modem::lora::{Lora, LoraReceiver};
use crate::modem::receiver::{FrameCopy, Heard, PlaceInBand};
use crate::util::parallel::Pool;

/// The most searches at once.
const MAX_SEARCHES: usize = 8;
/// A search has this many times the bandwidth of its onset as its rate, since the signal may be twice as wide.
const RATE_PER_BANDWIDTH: f32 = 2.3;
/// An onset belongs to a search if its bandwidth is this many times that of the search.
const SAME_BANDWIDTH: Range<f32> = 0.75..1.5;
/// A rise is over when it has not been seen for this many seconds. The next one then gets a new search.
const AFTER_ONSET: f64 = 0.2;
/// After a packet, a search waits this many seconds for the next, which may follow with no pause.
const AFTER_PACKET: f64 = 5.0;
/// A search begins this many steps before those in which the power has risen.
const LEAD: usize = 2;

/// A LoRa receiver on a channel. Times are in seconds since the band began.
struct Search {
    filter: ChannelFilter,
    receiver: LoraReceiver,
    /// The bandwidth of its onset, and the time when the onset was last seen.
    bandwidth: f32,
    seen: f64,
    start: f64,
    /// It looks for packets that begin before this.
    waits_until: f64,
    /// How many of the band's recent steps it has yet to read.
    unread: usize,
}

/// The searches of a band.
pub struct LoraBand {
    grid: Grid,
    settings: Vec<Lora>,
    watcher: Option<Watcher>,
    searches: Vec<Search>,
    /// The seconds of signals for which there was no room.
    pub skipped: f64,
}

impl LoraBand {
    /// With `is_thorough`, one search covers all of the band all the time.
    pub fn new(grid: Grid, settings: Vec<Lora>, is_thorough: bool) -> Self {
        let mut searches = Vec::new();
        if is_thorough {
            searches.push(Search {
                filter: ChannelFilter::new(grid, 0.0, grid.rate as f32),
                receiver: LoraReceiver::new(&settings, grid.rate.into(), None),
                bandwidth: grid.rate as f32,
                seen: 0.0,
                start: 0.0,
                waits_until: f64::INFINITY,
                unread: 0,
            });
        }
        Self {
            grid,
            watcher: (!is_thorough && !settings.is_empty()).then(|| Watcher::new(grid)),
            searches,
            settings,
            skipped: 0.0,
        }
    }

    /// Whether a packet may have begun that has not yet come out.
    pub fn is_waiting(&self) -> bool {
        self.searches
            .iter()
            .any(|search| search.receiver.is_waiting())
    }

    /// Reads the newest of the recent steps. `steps` is how many there have been.
    pub fn listen(&mut self, recent: &VecDeque<Step>, steps: u64, pool: &Pool) -> Vec<FrameCopy> {
        let now = self.grid.seconds(steps);
        if let (Some(watcher), Some(newest)) = (&mut self.watcher, recent.back()) {
            let bandwidths = self
                .settings
                .iter()
                .map(|lora| lora.bandwidth)
                .unique()
                .collect_vec();
            for onset in watcher.push(&newest.powers, &bandwidths) {
                self.follow(&onset, steps, recent);
            }
        }
        // Beside other modes, the pool is busy with those.
        let pool = if self.watcher.is_none() {
            pool
        } else {
            &Pool::default()
        };
        let mut found = Vec::new();
        for search in self.searches.iter_mut().filter(|search| !search.is_done()) {
            let count = found.len();
            for step in recent.range(recent.len() - 1 - std::mem::take(&mut search.unread)..) {
                found.extend(search.read(step, pool));
            }
            if found.len() > count || search.receiver.is_busy() {
                search.waits_until = search.waits_until.max(now + AFTER_PACKET);
                search
                    .receiver
                    .listen_until(search.waits_until - search.start);
            }
        }
        self.searches
            .retain(|search| !search.is_done() || now <= search.seen + AFTER_ONSET);
        found
    }

    /// Begins a search for an onset, unless it has had one.
    fn follow(&mut self, onset: &Onset, steps: u64, recent: &VecDeque<Step>) {
        let (now, bandwidth) = (self.grid.seconds(steps), onset.bandwidth as f32);
        let covers = |search: &&mut Search| {
            (search.filter.centre - onset.centre).abs() < search.bandwidth / 2.0
                && SAME_BANDWIDTH.contains(&(bandwidth / search.bandwidth))
                && (now <= search.seen + AFTER_ONSET || now < search.waits_until)
        };
        if let Some(search) = self.searches.iter_mut().find(covers) {
            search.seen = now;
            return;
        }
        let Some(watcher) = &mut self.watcher else {
            return;
        };
        if !watcher.is_lasting(onset, recent) {
            watcher.forget_pulse(onset);
            return;
        }
        let running = self
            .searches
            .iter()
            .filter(|search| !search.is_done())
            .count();
        // The skirts of one strong packet must not take all the room.
        if onset.may_be_skirt && running >= MAX_SEARCHES / 2 {
            return;
        }
        if running >= MAX_SEARCHES {
            self.skipped += self.grid.seconds(1);
            return;
        }
        let is_near = |lora: &&Lora| (0.5..=2.0).contains(&(lora.bandwidth as f32 / bandwidth));
        let settings = self.settings.iter().filter(is_near).copied().collect_vec();
        let filter = ChannelFilter::new(self.grid, onset.centre, RATE_PER_BANDWIDTH * bandwidth);
        let unread = (onset.span + LEAD).min(recent.len()) - 1;
        let start = self.grid.seconds(steps - 1 - unread as u64);
        let mut receiver = LoraReceiver::new(&settings, filter.rate(), None);
        receiver.listen_until(now - start);
        self.searches.push(Search {
            filter,
            receiver,
            bandwidth,
            seen: now,
            start,
            waits_until: now,
            unread,
        });
    }
}

impl Search {
    fn is_done(&self) -> bool {
        self.receiver.is_done()
    }

    fn read(&mut self, step: &Step, pool: &Pool) -> Vec<FrameCopy> {
        let mut copies = Vec::new();
        for packet in self.receiver.push(&self.filter.cut(&step.spectra), pool) {
            let mut frame = Heard::from(packet);
            let offset = frame.offset.unwrap_or(0.0);
            frame.start += self.start;
            frame.end += self.start;
            frame.offset = Some(self.filter.centre + offset);
            copies.push(FrameCopy {
                place: Some(PlaceInBand {
                    power: power_ratio(frame.signal.level),
                    off_centre: offset.abs(),
                    // LoRa's own filter is sharp.
                    reach: 0.0,
                    band_width: self.filter.grid.rate as f32,
                }),
                due: frame.end,
                frame,
            });
        }
        copies
    }
}
