//! LoRa in a band. It is searched for everywhere if it is all that is wanted, and otherwise where the power rises.

use std::collections::VecDeque;

use itertools::Itertools;

use super::bank::{ChannelFilter, Grid};
use super::floor::Step;
use super::onset::{Onset, Watcher};
use crate::modem::lora::Lora;
use crate::modem::receiver::{FrameCopy, LoraRoute, PlaceInBand};
use crate::util::parallel::Pool;

/// The most searches at once.
const MAX_SEARCHES: usize = 8;
/// A search has this many times the bandwidth of its onset as its rate, since the signal may be twice as wide.
const RATE_PER_BANDWIDTH: f32 = 2.3;
/// A rise is over when it has not been seen for this many seconds. The next one then gets a new search.
const AFTER_ONSET: f64 = 0.2;
/// After a packet, a search waits this many seconds for the next, which may follow with no pause.
const AFTER_PACKET: f64 = 5.0;
/// A search begins this many steps before those in which the power has risen.
const LEAD: usize = 2;

/// A LoRa receiver on a channel. Times are in seconds since the band began.
struct Search {
    filter: ChannelFilter,
    route: LoraRoute,
    /// That of its onset, and when that was last seen.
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
}

impl LoraBand {
    /// With `is_thorough`, one search covers all of the band all the time.
    pub fn new(grid: Grid, settings: Vec<Lora>, is_thorough: bool) -> Self {
        let mut searches = Vec::new();
        if is_thorough {
            searches.push(Search {
                filter: ChannelFilter::new(grid, 0.0, grid.rate as f32),
                route: LoraRoute::new(&settings, grid.rate.into(), None),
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
        }
    }

    /// Whether a packet may have begun that has not yet come out.
    pub fn is_waiting(&self) -> bool {
        self.searches
            .iter()
            .any(|search| search.route.receiver.is_waiting())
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
            if found.len() > count || search.route.receiver.is_busy() {
                search.waits_until = search.waits_until.max(now + AFTER_PACKET);
                search
                    .route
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
                && (0.75..1.5).contains(&(bandwidth / search.bandwidth))
                && (now <= search.seen + AFTER_ONSET || now < search.waits_until)
        };
        if let Some(search) = self.searches.iter_mut().find(covers) {
            search.seen = now;
            return;
        }
        let has_room = self
            .searches
            .iter()
            .filter(|search| !search.is_done())
            .count()
            < MAX_SEARCHES;
        if !has_room
            || !self
                .watcher
                .as_mut()
                .is_some_and(|watcher| watcher.is_lasting(onset, recent))
        {
            return;
        }
        let is_near = |lora: &&Lora| (0.5..=2.0).contains(&(lora.bandwidth as f32 / bandwidth));
        let settings = self.settings.iter().filter(is_near).copied().collect_vec();
        let filter = ChannelFilter::new(self.grid, onset.centre, RATE_PER_BANDWIDTH * bandwidth);
        let unread = (onset.span + LEAD).min(recent.len()) - 1;
        let start = self.grid.seconds(steps - 1 - unread as u64);
        let mut route = LoraRoute::new(&settings, filter.rate(), None);
        route.receiver.listen_until(now - start);
        self.searches.push(Search {
            filter,
            route,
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
        self.route.receiver.is_done()
    }

    fn read(&mut self, step: &Step, pool: &Pool) -> Vec<FrameCopy> {
        let mut copies = Vec::new();
        for mut frame in self.route.push(&self.filter.cut(&step.spectra), pool) {
            let offset = frame.offset.unwrap_or(0.0);
            frame.start += self.start;
            frame.end += self.start;
            frame.offset = Some(self.filter.centre + offset);
            copies.push(FrameCopy {
                place: Some(PlaceInBand {
                    power: 10_f32.powf(frame.signal.level / 10.0),
                    off_centre: offset.abs(),
                    // LoRa's own filter is sharp.
                    reach: 0.0,
                }),
                due: frame.end,
                frame,
            });
        }
        copies
    }
}
