//! Whether the work keeps up with input from a pipe.

use std::time::{Duration, Instant};

/// The pace is judged this often.
const INTERVAL: Duration = Duration::from_millis(250);
/// Input that gets this many seconds ahead of the clock, and this share of the time, is a recording in a pipe.
const RECORDING_LEAD: f64 = 2.0;
const MAX_GAIN: f64 = 0.01;
/// A source holds back no more than this many seconds. It then drops samples.
const MAX_BACKLOG: f64 = 1.5;

/// How the work has kept up with the input recently.
#[derive(Debug, Clone, Copy)]
pub struct Pace {
    /// Whether the user has said so, and it is no faster than the clock. A slow pipe alone may hold a recording.
    pub is_live: bool,
    /// The seconds of work for each second of input.
    pub load: f64,
    /// The seconds of input that would be waiting if it came in real time.
    pub backlog: f64,
}

/// Times the reads and the work on them.
pub struct PaceMeter {
    began: Instant,
    is_live: bool,
    is_recording: bool,
    /// In seconds.
    all_input: f64,
    backlog: f64,
    /// Since the pace was last judged.
    input: Duration,
    work: Duration,
    judged: Instant,
}

impl PaceMeter {
    /// `is_live` is what the options say of the input.
    pub fn new(is_live: bool) -> Self {
        Self {
            began: Instant::now(),
            is_live,
            is_recording: false,
            all_input: 0.0,
            backlog: 0.0,
            input: Duration::ZERO,
            work: Duration::ZERO,
            judged: Instant::now(),
        }
    }

    /// Takes one read: how long it plays, and how long the work on it took.
    pub fn add(&mut self, input: Duration, work: Duration) -> Option<Pace> {
        self.all_input += input.as_secs_f64();
        self.input += input;
        self.work += work;
        if self.judged.elapsed() < INTERVAL {
            return None;
        }
        self.judged = Instant::now();
        let [input, work] =
            [&mut self.input, &mut self.work].map(|time| std::mem::take(time).as_secs_f64());
        self.backlog = (self.backlog + work - input).clamp(0.0, MAX_BACKLOG);
        self.is_recording |=
            self.all_input > RECORDING_LEAD + self.began.elapsed().as_secs_f64() * (1.0 + MAX_GAIN);
        (!self.is_recording || self.backlog == 0.0).then_some(Pace {
            is_live: self.is_live && !self.is_recording,
            load: work / input,
            backlog: self.backlog,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pace after ten reads of 50 ms, each with this many milliseconds of work.
    fn pace_after(is_live: bool, work: u64) -> Pace {
        let mut meter = PaceMeter::new(is_live);
        let [input, work] = [50, work].map(Duration::from_millis);
        for _ in 0..9 {
            meter.add(input, work);
        }
        meter.judged -= INTERVAL;
        meter.add(input, work).unwrap()
    }

    #[test]
    fn input_is_live_only_if_it_is_said_to_be_and_a_backlog_grows_with_slow_work() {
        let easy = pace_after(true, 10);
        assert!(
            easy.is_live && easy.backlog == 0.0 && easy.load < 0.3,
            "{easy:?}"
        );
        let hard = pace_after(false, 100);
        assert!(
            !hard.is_live && (hard.backlog - 0.5).abs() < 0.01,
            "{hard:?}"
        );
    }
}
