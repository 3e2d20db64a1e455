//! Notices when live input comes faster than the channel can carry it.

use std::time::{Duration, Instant};

/// A frame that is sent this long after it came is late.
const LATE: Duration = Duration::from_secs(10);
/// Input is live if it has come in this many pieces over this long, each with less audio than `LATE`.
const LIVE_PIECES: u32 = 5;
const LIVE_SPAN: Duration = Duration::from_secs(2);

/// When the input came, and when its audio will have been played.
#[derive(Default)]
pub struct Backlog {
    /// The first and the latest time at which a piece of input came.
    arrivals: Option<[Instant; 2]>,
    pieces: u32,
    audio_of_piece: Duration,
    played: Option<Instant>,
    /// Set once the input has shown that it is not live, or the warning has been given.
    is_settled: bool,
}

impl Backlog {
    /// Takes a burst whose frame came at this time. Returns true once, when the channel has fallen behind.
    pub fn add(&mut self, arrived: Instant, length: Duration) -> bool {
        let [first, latest] = self.arrivals.get_or_insert([arrived; 2]);
        if std::mem::replace(latest, arrived) != arrived {
            self.pieces += 1;
            self.audio_of_piece = Duration::ZERO;
        }
        self.audio_of_piece += length;
        self.is_settled |= self.audio_of_piece > LATE;
        let start = self.played.map_or(arrived, |played| played.max(arrived));
        self.played = Some(start + length);
        let is_live = self.pieces >= LIVE_PIECES && arrived - *first >= LIVE_SPAN;
        let is_behind = !self.is_settled && is_live && start - arrived > LATE;
        self.is_settled |= is_behind;
        is_behind
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_steady_excess_is_reported_and_only_once() {
        let warnings = |milliseconds: u64, frames_at_once: u64| {
            let (start, mut backlog) = (Instant::now(), Backlog::default());
            let arrival = |frame: u64| start + Duration::from_secs(frame / frames_at_once);
            (0..200)
                .filter(|&frame| backlog.add(arrival(frame), Duration::from_millis(milliseconds)))
                .count()
        };
        assert_eq!(
            [warnings(1700, 1), warnings(900, 1), warnings(900, 20)],
            [1, 0, 0]
        );
    }
}
