//! Whether frames arrive as a radio delivers them, or faster, as from a log or a recording.

use std::time::Duration;

use crate::ax25::air_time;

/// No channel is faster than this.
const FASTEST_BAUD: u32 = 19_200;
/// How far a live frame's offset in the audio may be ahead of the clock.
const CLOCK_SLACK: Duration = Duration::from_secs(10);
/// The fastest that a sound card may run against the clock. A small error adds up over months.
const FASTEST_SAMPLING: f64 = 1.01;
/// Input that was too fast is live again when it has kept a live pace for this long.
const RECOVERY: Duration = Duration::from_secs(1);

/// An offset in the audio, and the time when it arrived.
#[derive(Clone, Copy, Default)]
struct Anchor {
    offset: Duration,
    arrival: Duration,
}

/// Watches the pace of frames that have no time of day. All times count from the opening of the input.
#[derive(Default)]
pub struct Pace {
    /// Live frames may arrive all at once, if together they would take less than this on the air.
    air_slack: Duration,
    is_too_fast: bool,
    /// When the fastest channel would have finished carrying the frames so far.
    air_free_at: Duration,
    /// The start of the audio, or the last frame that was too far ahead.
    anchor: Anchor,
}

impl Pace {
    /// Starts watching an input that has just been opened.
    pub fn new(air_slack: Duration) -> Self {
        Self {
            air_slack,
            ..Self::default()
        }
    }

    /// Whether the last frame came at a live pace.
    pub fn is_live(&self) -> bool {
        !self.is_too_fast
    }

    /// Records the arrival of a frame, with its length in bytes and its offset in the audio if it has one.
    pub fn add(&mut self, now: Duration, bytes: usize, offset: Option<Duration>) {
        let is_audio_ahead = offset.is_some_and(|offset| self.is_ahead(now, offset));
        if self.air_free_at <= now && !is_audio_ahead {
            self.is_too_fast = false;
        }
        self.air_free_at = self.air_free_at.max(now) + air_time(bytes, FASTEST_BAUD);
        let slack = if self.is_too_fast {
            RECOVERY
        } else {
            self.air_slack
        };
        if is_audio_ahead || self.air_free_at >= now + slack {
            self.interrupt(now);
        }
        if let Some(offset) = offset.filter(|_| self.is_too_fast) {
            self.anchor = Anchor {
                offset,
                arrival: now,
            };
        }
    }

    /// Marks the frames that follow as not live, until they arrive at a live pace again.
    pub fn interrupt(&mut self, now: Duration) {
        self.is_too_fast = true;
        self.air_free_at = now + RECOVERY;
    }

    /// Whether the audio has advanced further than the clock. The offset restarts at zero with each recording.
    fn is_ahead(&self, now: Duration, offset: Duration) -> bool {
        let Some(played) = offset.checked_sub(self.anchor.offset) else {
            return self.is_too_fast;
        };
        let passed = now.saturating_sub(self.anchor.arrival);
        let slack = if self.is_too_fast {
            RECOVERY
        } else {
            CLOCK_SLACK
        };
        played >= passed.mul_f64(FASTEST_SAMPLING) + slack
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a frame that arrives at this second, from this second of the audio, is live.
    fn is_live_at(pace: &mut Pace, now: f32, offset: Option<f32>) -> bool {
        pace.add(
            Duration::from_secs_f32(now),
            100,
            offset.map(Duration::from_secs_f32),
        );
        pace.is_live()
    }

    #[test]
    fn a_bunch_of_frames_is_not_live_and_the_frames_after_it_are() {
        let mut pace = Pace::new(Duration::from_secs(3));
        let bunch: Vec<bool> = (0..5000)
            .map(|_| is_live_at(&mut pace, 10.0, None))
            .collect();
        assert!(bunch[0] && !bunch[100..].contains(&true));
        assert!(!is_live_at(&mut pace, 10.5, None));
        assert!(is_live_at(&mut pace, 12.0, None));
    }

    #[test]
    fn a_log_that_comes_steadily_but_too_fast_never_becomes_live() {
        let mut pace = Pace::new(Duration::from_secs(3));
        let live = (0..10_000).filter(|&count| is_live_at(&mut pace, count as f32 * 0.02, None));
        assert!(live.last() < Some(200));
    }

    #[test]
    fn a_recording_is_not_live_but_audio_that_keeps_to_the_clock_again_is() {
        let mut pace = Pace::new(Duration::from_secs(3));
        for count in 1..20 {
            assert!(!is_live_at(
                &mut pace,
                2.0 * count as f32,
                Some(60.0 * count as f32)
            ));
        }
        assert!(!is_live_at(&mut pace, 40.0, Some(3.0)));
        assert!(is_live_at(&mut pace, 70.0, Some(33.0)));
    }
}
