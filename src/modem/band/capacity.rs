//! How many signals are received at once, and which are dropped when there are too many.

use std::cmp::Reverse;

use super::history::Priority;
use super::track::Track;

/// The most signals that are received at once.
pub const MAX_SIGNALS: usize = 64;
/// These two limit the memory. The channels together have at most this many samples a second, which take 100 MB.
const MAX_TOTAL_RATE: f64 = 4.2e6;
/// So many decoders are kept for signals that have given no frame. Each takes up to 2 MB.
const MAX_DECODERS: usize = 40;

/// How many decoders each of so many tracks may keep from one step to the next.
pub fn decoders_for_each(tracks: usize) -> usize {
    MAX_DECODERS / tracks.max(1)
}

/// How many signals there is time for.
#[derive(Default)]
pub struct Capacity {
    /// `None` while the processor keeps up.
    limit: Option<usize>,
}

impl Capacity {
    /// Whether another channel of this rate may be opened.
    pub fn has_room(&self, tracks: &[Track], rate: f64) -> bool {
        self.load(tracks, rate) <= 1.0
    }

    /// Whether half of the room would still be free then.
    pub fn has_room_to_spare(&self, tracks: &[Track], rate: f64) -> bool {
        self.load(tracks, rate) <= 0.5
    }

    /// The share of the room that these tracks and another channel would take.
    fn load(&self, tracks: &[Track], rate: f64) -> f64 {
        let running = || tracks.iter().filter(|track| !track.has_ended);
        let total_rate = rate + running().map(|track| track.channel.rate()).sum::<f64>();
        let signals = self.limit.unwrap_or(MAX_SIGNALS).min(MAX_SIGNALS);
        (total_rate / MAX_TOTAL_RATE).max((running().count() + 1) as f64 / signals as f64)
    }

    /// Whether the processor has been too slow. Signals are then not retried with other modems.
    pub fn is_reduced(&self) -> bool {
        self.limit.is_some()
    }

    /// The first call only stops the retries, and each later one drops a third of the running signals. Returns whether
    /// there was anything left to give up.
    pub fn reduce(&mut self, running: usize) -> bool {
        let before = self.limit;
        self.limit = Some(match before {
            None => MAX_SIGNALS,
            Some(limit) => (limit.min(running) * 2 / 3).max(1),
        });
        self.limit != before
    }

    /// Allows one more signal, or lifts the limit if it is no longer reached.
    pub fn raise(&mut self, running: usize) {
        self.limit = self
            .limit
            .filter(|&limit| limit <= running)
            .map(|limit| limit + 1);
    }

    /// Ends the tracks of the lowest priority that are over the limit.
    pub fn end_excess(&self, tracks: &mut [Track]) {
        let Some(limit) = self.limit else { return };
        let mut running: Vec<&mut Track> =
            tracks.iter_mut().filter(|track| !track.has_ended).collect();
        running.sort_by_key(|track| Reverse(track.priority()));
        for track in running.into_iter().skip(limit) {
            track.has_ended = true;
        }
    }
}

/// Ends the track of the lowest priority if that is far below this one.
pub fn end_one_far_below(tracks: &mut [Track], priority: Priority) {
    let running = tracks.iter_mut().filter(|track| !track.has_ended);
    if let Some(lowest) = running.min_by_key(|track| track.priority()) {
        lowest.has_ended = lowest.priority().is_far_below(priority);
    }
}
