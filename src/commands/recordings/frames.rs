//! The listener that looks for frames, in one channel or in a band.

use std::time::Duration;

use super::listener::{Listener, too_slow};
use super::pace::Pace;
use super::setup::Setup;
use crate::modem::{BandReceiver, MAX_SIGNALS, ModeError, Receiver, Report};
use crate::util::text::counted;

/// Work is shed when this many seconds of input are waiting, and is taken up again below this load.
const SHED_BACKLOG: f64 = 0.25;
const EASY_LOAD: f64 = 0.6;

/// The receiver that the offsets call for.
pub enum FrameListener {
    Channel(Box<Receiver>),
    Band(Box<BandReceiver>),
}

impl FrameListener {
    pub fn new(setup: &Setup) -> Result<Self, ModeError> {
        Ok(match setup.band() {
            Some(offsets) => Self::Band(Box::new(setup.band_receiver(offsets)?)),
            None => Self::Channel(Box::new(setup.receiver()?)),
        })
    }

    fn loss(&self) -> Option<String> {
        let (skipped, unchecked) = match self {
            Self::Channel(receiver) => (0.0, receiver.unchecked()),
            Self::Band(receiver) => (receiver.skipped(), receiver.unchecked()),
        };
        let mut losses = Vec::new();
        if skipped > 0.0 {
            losses.push(format!(
                "{skipped:.1} s of signals were skipped, because the processor was too slow or there were too many at \
                 once. At most {MAX_SIGNALS} narrow signals can be decoded together"
            ));
        }
        if unchecked > 0 {
            losses.push(format!(
                "left out {} with no CRC; --no-crc prints those",
                counted(unchecked, "LoRa packet")
            ));
        }
        (!losses.is_empty()).then(|| losses.join(". "))
    }
}

impl Listener for FrameListener {
    type Finding = Report;

    const SOUGHT: &str = "frame";
    const HINT_ENDING: &str = ". `sattnc inspect` shows what signals there are";

    fn push(&mut self, samples: &[f32]) -> Vec<Report> {
        match self {
            Self::Channel(receiver) => receiver.report(samples),
            Self::Band(receiver) => receiver
                .push(samples)
                .into_iter()
                .map(Report::from)
                .collect(),
        }
    }

    fn catch_up(&mut self, has_paused: impl FnOnce() -> bool) -> Vec<Report> {
        match self {
            Self::Band(receiver) if has_paused() => {
                receiver.catch_up().into_iter().map(Report::from).collect()
            }
            Self::Band(_) | Self::Channel(_) => Vec::new(),
        }
    }

    fn finish(mut self) -> (Vec<Report>, Option<String>) {
        let reports = match &mut self {
            Self::Channel(receiver) => receiver.report_end(),
            Self::Band(receiver) => receiver
                .run_out(&mut |_| {})
                .into_iter()
                .map(Report::from)
                .collect(),
        };
        (reports, self.loss())
    }

    fn keep_pace(&mut self, pace: Pace) -> Option<&'static str> {
        let Self::Band(receiver) = self else {
            return too_slow(pace);
        };
        receiver.set_prompt(pace.is_live);
        if pace.backlog > SHED_BACKLOG && pace.load > 1.0 {
            if !pace.is_live {
                return Some(
                    "the input takes longer to decode than it lasts, and nothing is skipped. If it is live, add \
                     --start now, so that rare modes and weak signals are skipped and no samples are lost",
                );
            }
            if !receiver.shed() {
                return too_slow(pace);
            }
            return Some(
                "the processor is too slow for all the signals in this live input, so rare modes and the signals \
                 that are least likely to give frames are skipped until it catches up",
            );
        }
        if pace.backlog == 0.0 && pace.load < EASY_LOAD {
            receiver.recover();
        }
        None
    }

    fn time_of(finding: &Report) -> Option<Duration> {
        Some(match finding {
            Report::Frame(heard) => heard.time(),
            Report::Carrier(time, _) => *time,
        })
    }

    fn is_success(finding: &Report) -> bool {
        matches!(finding, Report::Frame(_))
    }
}
