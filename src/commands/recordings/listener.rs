//! What a recording's samples are given to.

use std::sync::Arc;
use std::time::Duration;

use super::pace::Pace;
use crate::format::Stamp;

/// Live input that waits for this many seconds is about to be lost.
const LONG_BACKLOG: f64 = 1.0;

/// Where a finding came from.
#[derive(Clone)]
pub struct Origin {
    /// `None` unless findings are to have times.
    pub time: Option<Stamp>,
    /// The recording's name, if it is one of several.
    pub file: Option<Arc<str>>,
    /// The frequency at the centre of the I/Q, in hertz, if that is known.
    pub centre: Option<f64>,
}

/// One stretch of samples on its way through a receiver.
pub trait Listener {
    type Finding: Send + 'static;

    /// Takes more samples, and returns what they complete.
    fn push(&mut self, samples: &[f32]) -> Vec<Self::Finding>;

    /// Waits for its work in the background if the input has paused, and returns what that completes.
    fn catch_up(&mut self, _has_paused: impl FnOnce() -> bool) -> Vec<Self::Finding> {
        Vec::new()
    }

    /// Returns what the end of the samples completes, and in words what it has had to skip.
    fn finish(self) -> (Vec<Self::Finding>, Option<String>);

    /// Is told regularly how the work keeps up with a pipe. Returns a warning, which is given only once.
    fn keep_pace(&mut self, pace: Pace) -> Option<&'static str> {
        too_slow(pace)
    }

    /// How far into the samples it is. `None` if it is about all of them.
    fn time_of(finding: &Self::Finding) -> Option<Duration>;

    /// Where it ends, for a finding whose time is that of its start.
    fn end_of(finding: &Self::Finding) -> Option<Duration> {
        Self::time_of(finding)
    }

    /// Whether it counts as found, so that no hint is needed.
    fn is_success(finding: &Self::Finding) -> bool;

    /// Whether it holds a frame, which shows that the samples are read correctly.
    fn has_frame(finding: &Self::Finding) -> bool {
        Self::is_success(finding)
    }

    /// What was not found, as in "no frame".
    const SOUGHT: &str;
    /// What ends that hint.
    const HINT_ENDING: &str;
}

/// The warning for a listener that cannot do less.
pub fn too_slow(pace: Pace) -> Option<&'static str> {
    (pace.backlog > LONG_BACKLOG).then_some(
        "the processor is too slow for this input, so if it is live, samples may be lost. Listen for fewer modes, or \
         use a lower sample rate",
    )
}
