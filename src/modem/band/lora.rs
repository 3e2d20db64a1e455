//! LoRa in a band. It is searched for everywhere if it is all that is wanted, and otherwise where the power rises.

use std::collections::VecDeque;

use itertools::Itertools;

use super::bank::{ChannelFilter, Grid};
use super::floor::Step;
use super::onset::{Onset, Watcher};
use crate::modem::lora::Lora;
use crate::modem::receiver::{FrameCopy, LoraRoute, PlaceInBand};

/// The most searches at once.
const MAX_SEARCHES: usize = 8;
/// A search has this many times the bandwidth of its onset as its rate, since the signal may be twice as wide.
const RATE_PER_BANDWIDTH: f32 = 3.0;
/// A search goes on for this many seconds after its onset was last seen, and for this many after a packet.
const AFTER_ONSET: f64 = 0.3;
const AFTER_PACKET: f64 = 5.0;
/// It gives up if it has had no packet for this many of its longest symbols, and at least this many seconds.
const PATIENCE_SYMBOLS: f64 = 26.0;
const LEAST_PATIENCE: f64 = 1.0;

/// A LoRa receiver on a channel. Times are in seconds since the band began.
struct Search {
    filter: ChannelFilter,
    route: LoraRoute,
    /// That of its onset.
    bandwidth: f32,
    start: f64,
    /// It ends at the earlier of these.
    until: f64,
    deadline: f64,
    /// How many of the band's recent steps it has yet to read.
    unread: usize,
}

/// The searches of a band.
pub struct LoraBand {
    grid: Grid,
    settings: Vec<Lora>,
    watcher: Option<Watcher>,
    searches: Vec<Search>,
    pub keeps_failures: bool,
    /// The packets that were left out because they had no CRC.
    pub unchecked: u64,
}

impl LoraBand {
    /// With `is_thorough`, one search covers all of the band all the time.
    pub fn new(grid: Grid, settings: Vec<Lora>, is_thorough: bool) -> Self {
        let whole = |()| Search {
            filter: ChannelFilter::new(grid, 0.0, grid.rate as f32),
            route: LoraRoute::new(&settings, grid.rate.into(), None),
            bandwidth: grid.rate as f32,
            start: 0.0,
            until: f64::INFINITY,
            deadline: f64::INFINITY,
            unread: 0,
        };
        Self {
            grid,
            watcher: (!is_thorough && !settings.is_empty()).then(|| Watcher::new(grid)),
            searches: is_thorough.then_some(()).map(whole).into_iter().collect(),
            settings,
            keeps_failures: false,
            unchecked: 0,
        }
    }

    /// Whether a packet may have begun that has not yet come out.
    pub fn is_waiting(&self) -> bool {
        self.searches
            .iter()
            .any(|search| search.route.receiver.is_waiting())
    }

    /// Reads the newest of the recent steps. `steps` is how many there have been.
    pub fn listen(
        &mut self,
        recent: &VecDeque<Step>,
        steps: u64,
        threads: usize,
    ) -> Vec<FrameCopy> {
        let now = self.grid.seconds(steps);
        if let (Some(watcher), Some(newest)) = (&mut self.watcher, recent.back()) {
            let bandwidths = self
                .settings
                .iter()
                .map(|lora| lora.bandwidth)
                .unique()
                .collect_vec();
            for onset in watcher.push(&newest.powers, &bandwidths) {
                self.follow(&onset, steps, recent.len() - 1);
            }
        }
        let mut found = Vec::new();
        for search in &mut self.searches {
            search.route.keeps_failures = self.keeps_failures;
            let count = found.len();
            for step in recent.range(recent.len() - 1 - std::mem::take(&mut search.unread)..) {
                found.extend(search.read(step, threads));
            }
            self.unchecked += std::mem::take(&mut search.route.unchecked);
            if found.len() > count || search.route.receiver.is_busy() {
                search.until = search.until.max(now + AFTER_PACKET);
                search.deadline = search.deadline.max(search.until);
            }
            if let Some(watcher) = self.watcher.as_mut().filter(|_| now > search.deadline) {
                watcher.accept(
                    &(search.filter.centre - search.bandwidth
                        ..search.filter.centre + search.bandwidth),
                );
            }
        }
        self.searches
            .retain(|search| now <= search.until.min(search.deadline));
        found
    }

    /// Keeps the search for an onset going, or begins one that first reads so many earlier steps.
    fn follow(&mut self, onset: &Onset, steps: u64, earlier: usize) {
        let (now, bandwidth) = (self.grid.seconds(steps), onset.bandwidth as f32);
        let covers = |search: &&mut Search| {
            (search.filter.centre - onset.centre).abs() < search.bandwidth / 2.0
                && (0.75..1.5).contains(&(bandwidth / search.bandwidth))
        };
        if let Some(search) = self.searches.iter_mut().find(covers) {
            search.until = search.until.max(now + AFTER_ONSET);
        } else if self.searches.len() < MAX_SEARCHES {
            let is_near = |lora: &&Lora| (0.5..=2.0).contains(&(lora.bandwidth as f32 / bandwidth));
            let settings = self.settings.iter().filter(is_near).copied().collect_vec();
            let longest = settings
                .iter()
                .map(Lora::symbol_seconds)
                .fold(0.0, f64::max);
            let filter =
                ChannelFilter::new(self.grid, onset.centre, RATE_PER_BANDWIDTH * bandwidth);
            self.searches.push(Search {
                route: LoraRoute::new(&settings, filter.rate(), None),
                filter,
                bandwidth,
                start: self.grid.seconds(steps - 1 - earlier as u64),
                until: now + AFTER_ONSET,
                deadline: now + LEAST_PATIENCE.max(PATIENCE_SYMBOLS * longest),
                unread: earlier,
            });
        }
    }
}

impl Search {
    fn read(&mut self, step: &Step, threads: usize) -> Vec<FrameCopy> {
        let mut copies = Vec::new();
        for mut frame in self.route.push(&self.filter.cut(&step.spectra), threads) {
            let offset = frame.offset.unwrap_or(0.0);
            frame.start += self.start;
            frame.end += self.start;
            frame.offset = Some(self.filter.centre + offset);
            copies.push(FrameCopy {
                place: Some(PlaceInBand {
                    power: 10_f32.powf(frame.signal.level / 10.0),
                    off_centre: offset.abs(),
                }),
                due: frame.end,
                frame,
            });
        }
        copies
    }
}
