//! What a recording's samples are given to.

use std::sync::Arc;
use std::time::Duration;

use crate::format::Stamp;
use crate::modem::Receiver;

/// Where a finding came from.
#[derive(Clone)]
pub struct Origin {
    /// `None` unless findings are to have times.
    pub time: Option<Stamp>,
    /// The recording's name, if it is one of several.
    pub file: Option<Arc<str>>,
}

/// One stretch of samples on its way through a receiver.
pub trait Listener {
    type Finding: Send + 'static;

    /// Takes more samples, and returns what they complete.
    fn push(&mut self, samples: &[f32]) -> Vec<Self::Finding>;

    /// Returns what the end of the samples completes.
    fn finish(self) -> Vec<Self::Finding>;

    /// How far into the samples it is. `None` if it is about all of them.
    fn time_of(finding: &Self::Finding) -> Option<Duration>;

    /// Whether this spares the user a hint at why nothing was found.
    fn is_success(finding: &Self::Finding) -> bool;

    /// What was not found, as in "no frame".
    const SOUGHT: &str;
    /// What ends that hint.
    const LAST_RESORT: &str;
}

impl Listener for Receiver {
    type Finding = crate::modem::Report;

    const SOUGHT: &str = "frame";
    const LAST_RESORT: &str = ". `sattnc inspect` shows what signals there are";

    fn push(&mut self, samples: &[f32]) -> Vec<Self::Finding> {
        self.report(samples)
    }

    fn finish(self) -> Vec<Self::Finding> {
        self.report_end()
    }

    fn time_of(finding: &Self::Finding) -> Option<Duration> {
        Some(match finding {
            Self::Finding::Frame(heard) => heard.time(),
            Self::Finding::Carrier(time, _) => *time,
        })
    }

    fn is_success(finding: &Self::Finding) -> bool {
        matches!(finding, Self::Finding::Frame(_))
    }
}
