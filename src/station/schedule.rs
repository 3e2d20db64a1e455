//! When something that repeats is next due.

use std::time::Duration;

/// When something is due: periodically, once or never.
#[derive(Debug, Clone)]
pub struct Schedule {
    /// The next time without jitter, and the delay that jitter adds to it.
    slot: Option<Duration>,
    delay: Duration,
    every: Option<Duration>,
    jitter: Duration,
    random: fastrand::Rng,
}

impl Schedule {
    /// Creates a schedule that is due at `first`, and then periodically if `every` is given.
    pub fn new(first: Duration, every: Option<Duration>) -> Self {
        let every = every.filter(|period| !period.is_zero());
        Self {
            slot: Some(first),
            delay: Duration::ZERO,
            every,
            jitter: Duration::ZERO,
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// Creates a schedule that is never due.
    pub fn never() -> Self {
        Self {
            slot: None,
            ..Self::new(Duration::ZERO, None)
        }
    }

    /// Creates a schedule that is due every `period`, first at `now + period`. Zero turns it off, as on a TNC.
    pub fn periodic(now: Duration, period: Duration) -> Self {
        if period.is_zero() {
            Self::never()
        } else {
            Self::new(now + period, Some(period))
        }
    }

    /// Adds a random delay of up to `jitter` to each time except the first. The delays do not accumulate.
    pub fn with_jitter(self, jitter: Duration, seed: u64) -> Self {
        Self {
            jitter,
            random: fastrand::Rng::with_seed(seed),
            ..self
        }
    }

    /// Moves the whole schedule later.
    pub fn postpone(&mut self, by: Duration) {
        self.slot = self.slot.map(|slot| slot + by);
    }

    /// The next time, with its jitter.
    pub fn due(&self) -> Option<Duration> {
        self.slot.map(|slot| slot + self.delay)
    }

    /// Returns whether the schedule is due. If so, advances it to the first time after `now`, skipping missed ones.
    pub fn take(&mut self, now: Duration) -> bool {
        let is_due = self.due().is_some_and(|due| due <= now);
        if is_due {
            self.slot = self.slot.zip(self.every).map(|(slot, every)| {
                let into_period = (now - slot).as_nanos() % every.as_nanos();
                now + every - Duration::from_nanos(into_period as u64)
            });
            self.delay = self.jitter.mul_f64(self.random.f64());
        }
        is_due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missed_slots_are_skipped_and_the_grid_holds() {
        let seconds = Duration::from_secs;
        let mut schedule = Schedule::new(seconds(5), Some(seconds(10)));
        assert!(!schedule.take(seconds(4)));
        assert!(schedule.take(seconds(47)));
        assert_eq!(schedule.due(), Some(seconds(55)));
    }
}
