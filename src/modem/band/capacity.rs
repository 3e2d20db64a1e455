//! How many signals are received at once, and which are dropped when there are too many.

use std::cmp::Reverse;

use super::history::Priority;
use super::track::Track;

/// The most signals that are received at once.
pub const MAX_SIGNALS: usize = 64;

/// How many signals there is time for.
#[derive(Default)]
pub struct Capacity {
    /// `None` while the processor keeps up.
    limit: Option<usize>,
}

impl Capacity {
    /// The most signals that may be received now.
    pub fn signals(&self) -> usize {
        self.limit.unwrap_or(MAX_SIGNALS).min(MAX_SIGNALS)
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

/// Ends the track of the lowest priority if that is far below this one. Returns whether it did.
pub fn end_one_far_below(tracks: &mut [Track], priority: Priority) -> bool {
    let running = tracks.iter_mut().filter(|track| !track.has_ended);
    let Some(lowest) = running.min_by_key(|track| track.priority()) else {
        return false;
    };
    lowest.has_ended = lowest.priority().is_far_below(priority);
    lowest.has_ended
}
