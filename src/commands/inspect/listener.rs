//! Passes a recording's samples to the channel and band inspectors.

use std::time::Duration;

use crate::commands::recordings::{Listener, Setup};
use crate::modem::measure::{BandFinding, BandInspector, Burst, Inspector, Waterfall};
use crate::modem::{Activity, ModeError, Offsets, Signal};

/// I/Q at a higher rate than this is more than one channel.
const CHANNEL_RATE: u32 = 96_000;

/// One result from an inspector.
pub enum Finding {
    Burst(Box<Burst>),
    /// A signal somewhere in a band.
    Activity(Activity),
    /// The waterfall of the samples. It is reported after their bursts.
    Waterfall(Waterfall),
}

impl From<BandFinding> for Finding {
    fn from(finding: BandFinding) -> Self {
        match finding {
            BandFinding::Burst(burst) => Self::Burst(burst),
            BandFinding::Activity(activity) => Self::Activity(activity),
        }
    }
}

/// The inspectors for one channel and for a whole band. A plot of wide I/Q with no `--offset` uses both.
pub struct Inspectors {
    channel: Option<Inspector>,
    band: Option<BandInspector>,
}

impl Inspectors {
    /// With `keeps_plot_data`, they keep what a plot needs as well.
    pub fn new(setup: &Setup, keeps_plot_data: bool) -> Result<Self, ModeError> {
        let of_band = |offsets, modes| {
            let receiver = setup.band_receiver(offsets)?;
            Ok(BandInspector::new(
                receiver,
                setup.rate,
                modes,
                keeps_plot_data,
            ))
        };
        if let Some(offsets) = setup.band() {
            return Ok(Self {
                channel: None,
                band: Some(of_band(offsets, setup.modes)?),
            });
        }
        let is_wide = matches!(setup.signal, Signal::Iq { .. }) && setup.rate > CHANNEL_RATE;
        let draws_band = keeps_plot_data && is_wide && setup.offsets.is_none();
        Ok(Self {
            channel: Some(Inspector::new(setup.receiver()?, keeps_plot_data)),
            band: draws_band
                .then(|| of_band(&Offsets::All, &[]))
                .transpose()?,
        })
    }
}

impl Listener for Inspectors {
    type Finding = Finding;

    const SOUGHT: &str = "signal";
    const HINT_ENDING: &str = "";

    fn push(&mut self, samples: &[f32]) -> Vec<Finding> {
        let bursts = self
            .channel
            .iter_mut()
            .flat_map(|channel| channel.push(samples));
        let others = self.band.iter_mut().flat_map(|band| band.push(samples));
        bursts
            .map(Box::new)
            .map(Finding::Burst)
            .chain(others.map(Finding::from))
            .collect()
    }

    fn finish(self) -> (Vec<Finding>, Option<String>) {
        let (bursts, of_channel) = self.channel.map(Inspector::finish).unwrap_or_default();
        let (others, of_band) = self.band.map(BandInspector::finish).unwrap_or_default();
        let bursts = bursts.into_iter().map(Box::new).map(Finding::Burst);
        let findings = bursts
            .chain(others.into_iter().map(Finding::from))
            .chain(of_band.or(of_channel).map(Finding::Waterfall));
        (findings.collect(), None)
    }

    fn end_of(finding: &Finding) -> Option<Duration> {
        match finding {
            Finding::Burst(burst) => Duration::try_from_secs_f64(burst.time.end).ok(),
            Finding::Activity(_) | Finding::Waterfall(_) => Self::time_of(finding),
        }
    }

    fn time_of(finding: &Finding) -> Option<Duration> {
        let start = match finding {
            Finding::Burst(burst) => burst.time.start,
            Finding::Activity(activity) => activity.time.start,
            Finding::Waterfall(_) => return None,
        };
        Some(Duration::from_millis((start * 1000.0).round() as u64))
    }

    fn is_success(finding: &Finding) -> bool {
        matches!(finding, Finding::Burst(_))
    }

    fn has_frame(finding: &Finding) -> bool {
        matches!(finding, Finding::Burst(burst) if !burst.frames.is_empty())
    }
}
