//! Warns when a pipe or a port of samples has gone silent, as `rtl_fm` does when its stick is unplugged.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::report;

const LONGEST: Duration = Duration::from_secs(60);

static IS_WATCHED: AtomicBool = AtomicBool::new(false);

/// From now on, the input is samples, which should never stop for long.
pub fn watch() {
    IS_WATCHED.store(true, Relaxed);
}

/// Whether `watch` has been called.
pub fn is_watched() -> bool {
    IS_WATCHED.load(Relaxed)
}

/// One wait for input. It holds the time at which that began, until it has warned.
pub struct Silence(Option<Instant>);

impl Silence {
    /// Begins now.
    pub fn new() -> Self {
        Self(is_watched().then(Instant::now))
    }

    /// Call this now and then while nothing comes.
    pub fn check(&mut self) {
        if self.0.take_if(|began| began.elapsed() > LONGEST).is_some() {
            report::warning(
                "the input has delivered nothing for a minute. Unless a squelch is closed, the receiver may have \
                 stopped or been unplugged",
            );
        }
    }
}
