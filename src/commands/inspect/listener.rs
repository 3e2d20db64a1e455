//! The inspector as a listener to recordings.

use std::time::Duration;

use crate::commands::recordings::Listener;
use crate::modem::measure::{Burst, Inspector, Waterfall};

/// What an inspector gives of a stretch of samples.
pub enum Finding {
    Burst(Box<Burst>),
    /// It comes after the stretch's bursts.
    Waterfall(Waterfall),
}

impl Listener for Inspector {
    type Finding = Finding;

    const SOUGHT: &str = "signal";
    const LAST_RESORT: &str = "";

    fn push(&mut self, samples: &[f32]) -> Vec<Finding> {
        let bursts = Inspector::push(self, samples);
        bursts
            .into_iter()
            .map(Box::new)
            .map(Finding::Burst)
            .collect()
    }

    fn finish(self) -> Vec<Finding> {
        let (bursts, waterfall) = Inspector::finish(self);
        let bursts = bursts.into_iter().map(Box::new).map(Finding::Burst);
        bursts.chain(waterfall.map(Finding::Waterfall)).collect()
    }

    fn time_of(finding: &Finding) -> Option<Duration> {
        match finding {
            Finding::Burst(burst) => Some(Duration::from_millis(
                (burst.time.start * 1000.0).round() as u64,
            )),
            Finding::Waterfall(_) => None,
        }
    }

    fn is_success(finding: &Finding) -> bool {
        matches!(finding, Finding::Burst(_))
    }
}
