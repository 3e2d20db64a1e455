//! Exponential back-off between attempts at something that has failed.

use std::time::Duration;

/// Pauses that double, up to a limit.
pub struct Backoff {
    first: Duration,
    longest: Duration,
    next: Duration,
}

impl Backoff {
    /// Creates a back-off whose pauses grow from `first` to `longest`.
    pub const fn new(first: Duration, longest: Duration) -> Self {
        Self {
            first,
            longest,
            next: first,
        }
    }

    /// The pause after another failure.
    pub fn pause(&mut self) -> Duration {
        let pause = self.next;
        self.next = self.longest.min(2 * pause);
        pause
    }

    /// Goes back to the first pause, after a success.
    pub fn reset(&mut self) {
        self.next = self.first;
    }

    /// Resets if a connection lasted longer than the longest pause, which counts as a success.
    pub fn reset_if_lasted(&mut self, lasted: Duration) {
        if lasted > self.longest {
            self.reset();
        }
    }
}
