//! How many signals are received at once, and which are dropped when there are too many.

use std::cmp::Reverse;

use super::history::Priority;
use super::tracks::TrackSlot;

/// The most signals that are received at once.
pub const MAX_SIGNALS: usize = 64;
/// The most channels, with those that wait for the end of a frame or for the next burst.
const MAX_CHANNELS: usize = 3 * MAX_SIGNALS;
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
    /// The share of the room that the signals that are on and another channel of this rate would take.
    pub fn load(&self, slots: &[TrackSlot], now: u64, rate: f64) -> f64 {
        let running = || slots.iter().filter(|slot| slot.signal.is_on(now));
        let total_rate = rate + running().map(|slot| slot.signal.rate).sum::<f64>();
        let signals = self.limit.unwrap_or(MAX_SIGNALS).min(MAX_SIGNALS);
        let channels = (slots.len() + 1) as f64 / MAX_CHANNELS as f64;
        (total_rate / MAX_TOTAL_RATE)
            .max((running().count() + 1) as f64 / signals as f64)
            .max(channels)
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

    /// Drops the signals of the lowest priority that are over the limit.
    pub fn drop_excess(&self, slots: &mut [TrackSlot], now: u64) {
        let Some(limit) = self.limit else { return };
        let mut running: Vec<&mut TrackSlot> = slots
            .iter_mut()
            .filter(|slot| slot.signal.is_on(now))
            .collect();
        running.sort_by_key(|slot| Reverse(slot.priority()));
        for slot in running.into_iter().skip(limit) {
            slot.signal.is_dropped = true;
        }
    }
}

/// Drops the signal of the lowest priority if that is far below this one.
pub fn drop_one_far_below(slots: &mut [TrackSlot], now: u64, priority: Priority) {
    let running = slots.iter_mut().filter(|slot| slot.signal.is_on(now));
    if let Some(lowest) = running.min_by_key(|slot| slot.priority()) {
        lowest.signal.is_dropped = lowest.priority().is_far_below(priority);
    }
}
