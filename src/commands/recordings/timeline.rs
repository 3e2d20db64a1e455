//! The time of day at each place in a recording.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use jiff::{SignedDuration, Timestamp};

use crate::format::Stamp;

/// A sound card may run this much fast, as a share of the time that has passed.
const MAX_GAIN: f64 = 0.01;
/// Audio that is further ahead of the clock than that, by this many seconds, is a recording in a pipe.
const RECORDING_LEAD: f64 = 5.0;
/// No finding lies further back in the audio than this many seconds.
const REMEMBERED: f64 = 600.0;

/// A place in the audio whose time is known.
pub struct Mark {
    pub place: Duration,
    pub time: Stamp,
}

/// Gives a time to each place in the audio.
pub enum Timeline {
    /// The samples are counted from the last mark before them. With no mark, they have no time.
    Marked(Vec<Mark>),
    Live(LiveClock),
}

impl Timeline {
    /// For a recording without breaks, whose first sample has this time if any.
    pub fn starting_at(time: Option<Stamp>) -> Self {
        let place = Duration::ZERO;
        Self::Marked(time.map(|time| Mark { place, time }).into_iter().collect())
    }

    /// Takes note that the audio up to this place has just been read.
    pub fn advance(&mut self, place: Duration) {
        if let Self::Live(clock) = self {
            clock.advance(place.as_secs_f64(), clock.began.elapsed().as_secs_f64());
        }
    }

    /// The time of a place that has been read.
    pub fn time_at(&mut self, place: Duration) -> Option<Stamp> {
        match self {
            Self::Marked(marks) => {
                let mark = marks[..marks.partition_point(|mark| mark.place <= place)].last()?;
                Some(mark.time.plus(place - mark.place))
            }
            Self::Live(clock) => Some(Stamp::Utc(clock.time_at(place.as_secs_f64()))),
        }
    }
}

/// One read of live audio, in seconds.
#[derive(Clone, Copy)]
struct Arrival {
    /// How much audio had come by then.
    place: f64,
    /// How much more time than that had passed.
    lag: f64,
}

/// Follows the computer's clock, since a squelch or a dropout leaves gaps that counting samples would miss.
///
/// A sample was captured no later than any later read implies, so the smallest lag after it is the best estimate.
pub struct LiveClock {
    began: Instant,
    /// Each has a smaller lag than all after it.
    arrivals: VecDeque<Arrival>,
    /// The smallest lag that is believed.
    least_lag: f64,
    last_given: Timestamp,
}

impl LiveClock {
    /// For audio that began at this instant.
    pub fn new(began: Instant) -> Self {
        Self {
            began,
            arrivals: VecDeque::new(),
            least_lag: 0.0,
            last_given: Timestamp::MIN,
        }
    }

    fn advance(&mut self, place: f64, elapsed: f64) {
        let lag = elapsed - place;
        let gain = MAX_GAIN * elapsed;
        self.least_lag = if lag < -gain - RECORDING_LEAD {
            0.0
        } else {
            -gain
        };
        while self.arrivals.back().is_some_and(|last| last.lag >= lag) {
            self.arrivals.pop_back();
        }
        self.arrivals.push_back(Arrival { place, lag });
        while self
            .arrivals
            .front()
            .is_some_and(|first| first.place < place - REMEMBERED)
        {
            self.arrivals.pop_front();
        }
    }

    /// Seconds from the start to the capture of this place.
    fn elapsed_at(&self, place: f64) -> f64 {
        let later = self
            .arrivals
            .partition_point(|arrival| arrival.place < place);
        let arrival = self.arrivals.get(later).or(self.arrivals.back());
        place
            + arrival
                .map_or(0.0, |arrival| arrival.lag)
                .max(self.least_lag)
    }

    /// The time of day is read afresh, because a Raspberry Pi often learns it only after it has started.
    fn time_at(&mut self, place: f64) -> Timestamp {
        let age = self.began.elapsed().as_secs_f64() - self.elapsed_at(place);
        let time = Timestamp::now().checked_sub(SignedDuration::from_secs_f64(age));
        self.last_given = self.last_given.max(time.unwrap_or(Timestamp::MAX));
        self.last_given
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A clock after reads at these places and times.
    fn after(reads: impl IntoIterator<Item = (f64, f64)>) -> LiveClock {
        let mut clock = LiveClock::new(Instant::now());
        for (place, elapsed) in reads {
            clock.advance(place, elapsed);
        }
        clock
    }

    #[test]
    fn a_gap_moves_only_the_audio_after_it() {
        let clock = after([(1.0, 1.0), (2.0, 2.0), (3.0, 63.0), (4.0, 64.0)]);
        assert_eq!([1.5, 3.5].map(|place| clock.elapsed_at(place)), [1.5, 63.5]);
    }

    #[test]
    fn a_backlog_that_is_caught_up_is_no_gap() {
        let clock = after([(1.0, 1.0), (2.0, 4.0), (3.0, 4.0), (4.0, 4.0)]);
        assert_eq!(clock.elapsed_at(1.5), 1.5);
    }

    #[test]
    fn a_slow_or_fast_sound_card_does_not_drift() {
        for speed in [0.995, 1.005] {
            let clock =
                after((1..=86_400).map(|second| (f64::from(second) * speed, f64::from(second))));
            assert!((clock.elapsed_at(86_399.0 * speed) - 86_399.0).abs() < 0.02);
        }
    }

    #[test]
    fn a_recording_in_a_pipe_is_counted_from_its_start() {
        let clock = after([(30.0, 0.1), (60.0, 0.2)]);
        assert_eq!(clock.elapsed_at(45.0), 45.0);
    }
}
