//! Carries a frame over a pause of live input.
//!
//! At a pause the receiver is run to its end, so that the last frame comes out. But the pause may be a stall in the
//! middle of a frame. So the next receiver first hears the last samples again.

use std::collections::VecDeque;
use std::time::Duration;

use crate::io::audio::AudioSpec;

/// The longest frames last this many seconds. No more than this many samples are kept for them.
const KEPT_SECONDS: usize = 8;
const MAX_SAMPLES: usize = 4 << 20;
/// Two receivers position the end of one frame within this time of each other.
const SAME_END: Duration = Duration::from_millis(10);

/// The last samples, and how far their findings have been reported.
#[derive(Default)]
pub struct Overlap {
    samples: VecDeque<f32>,
    reported_until: Duration,
    /// What ends before this position has been reported by an earlier receiver.
    old_until: Option<Duration>,
}

impl Overlap {
    /// Takes the samples of one read.
    pub fn add(&mut self, samples: &[f32], spec: AudioSpec) {
        self.samples.extend(samples);
        let kept = MAX_SAMPLES.min(KEPT_SECONDS * spec.rate as usize * spec.channels);
        let excess = self.samples.len().saturating_sub(kept);
        self.samples.drain(..excess - excess % spec.channels);
    }

    /// The samples to hear again, which end at this position.
    pub fn repeat(&mut self, position: Duration) -> Vec<f32> {
        if !self.samples.is_empty() {
            self.old_until = Some(position.max(self.reported_until + SAME_END));
        }
        self.samples.iter().copied().collect()
    }

    /// Whether a finding that ends at this position is to be reported.
    pub fn is_new(&mut self, end: Duration) -> bool {
        self.reported_until = self.reported_until.max(end);
        self.old_until.is_none_or(|old| end > old)
    }
}
