//! Whether input from a pipe comes live, and whether the work keeps up with it.

use std::time::{Duration, Instant};

/// The pace is judged this often.
const INTERVAL: Duration = Duration::from_millis(250);
/// Live input keeps us waiting. It has done so once the waits of at least the first length add up to the second.
const LEAST_WAIT: Duration = Duration::from_millis(5);
const LIVE_WAITS: Duration = Duration::from_millis(40);
/// Input that gets this many seconds ahead of the clock, and this share of the time, is a recording in a pipe.
const RECORDING_LEAD: f64 = 2.0;
const MAX_GAIN: f64 = 0.01;
/// A source holds back no more than this many seconds. It then drops samples.
const MAX_BACKLOG: f64 = 1.5;

/// How the work has kept up with the input recently.
#[derive(Debug, Clone, Copy)]
pub struct Pace {
    pub is_live: bool,
    /// The seconds of work for each second of input.
    pub load: f64,
    /// The seconds of input that would be waiting if it came in real time.
    pub backlog: f64,
}

/// Times the reads and the work on them.
pub struct PaceMeter {
    began: Instant,
    waits: Duration,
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
    /// With `is_live`, the input counts as live from the start. Otherwise it must first keep us waiting.
    pub fn new(is_live: bool) -> Self {
        Self {
            began: Instant::now(),
            waits: if is_live { LIVE_WAITS } else { Duration::ZERO },
            is_recording: false,
            all_input: 0.0,
            backlog: 0.0,
            input: Duration::ZERO,
            work: Duration::ZERO,
            judged: Instant::now(),
        }
    }

    /// Takes one read: how long it took to come, how long it plays, and how long the work on it took.
    pub fn add(&mut self, wait: Duration, input: Duration, work: Duration) -> Option<Pace> {
        if wait >= LEAST_WAIT && self.all_input > 0.0 {
            self.waits += wait;
        }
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
            is_live: self.waits >= LIVE_WAITS && !self.is_recording,
            load: work / input,
            backlog: self.backlog,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pace after ten reads of 50 ms, each with this wait and this work in milliseconds.
    fn pace_after(wait: u64, work: u64) -> Pace {
        let mut meter = PaceMeter::new(false);
        let [wait, input, work] = [wait, 50, work].map(Duration::from_millis);
        for _ in 0..9 {
            meter.add(wait, input, work);
        }
        meter.judged -= INTERVAL;
        meter.add(wait, input, work).unwrap()
    }

    #[test]
    fn input_is_live_if_it_keeps_us_waiting_and_a_backlog_grows_with_slow_work() {
        let easy = pace_after(40, 10);
        assert!(
            easy.is_live && easy.backlog == 0.0 && easy.load < 0.3,
            "{easy:?}"
        );
        let hard = pace_after(0, 100);
        assert!(
            !hard.is_live && (hard.backlog - 0.5).abs() < 0.01,
            "{hard:?}"
        );
    }
}
