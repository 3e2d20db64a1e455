//! A device's own telemetry reports.

use std::time::Duration;

use itertools::Itertools;

use crate::ax25::Frame;
use crate::station::schedule::Schedule;
use crate::station::{Action, Input, Now, Stage};
use crate::telemetry::{Bits, ReportStyle, SensorRow};

/// The stage that sends a device's T# reports.
pub struct Telemeter {
    /// A template with the addresses of a report. Its info is not used.
    pub envelope: Frame,
    pub style: ReportStyle,
    pub schedule: Schedule,
    pub sensors: SensorRow,
    pub sent: u32,
}

impl Telemeter {
    /// Creates the stage. Its first report has the number 1.
    pub fn new(envelope: Frame, style: ReportStyle, schedule: Schedule) -> Self {
        Self {
            envelope,
            style,
            schedule,
            sensors: SensorRow::default(),
            sent: 0,
        }
    }

    /// Sends the next report. As on a real ADC, an unconnected input reads 0 and values out of range are clamped.
    pub fn report(&mut self, inputs: &SensorRow) -> Action {
        self.sent = (self.sent + 1) % 1000;
        let count = |input: &Option<f64>| {
            let count = input.unwrap_or(0.0).round() as u32;
            format!("{:03}", count.min(self.style.max_raw()))
        };
        let bits = Bits {
            count: self.style.digital_channels(),
            ..inputs.bits.unwrap_or_default()
        };
        let analog = &inputs.analog[..self.style.analog_channels()];
        let counts = analog.iter().map(count).join(",");
        let info = format!("T#{:03},{counts},{bits}", self.sent);
        Action::Send(self.envelope.with_info(info))
    }
}

impl Stage for Telemeter {
    fn take(&mut self, _: Now, input: &Input) -> Vec<Action> {
        if let Input::Sensors(row) = input {
            self.sensors.update(row);
        }
        Vec::new()
    }

    fn deadline(&self) -> Option<Duration> {
        self.schedule.due()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        if !self.schedule.take(now.elapsed) {
            return Vec::new();
        }
        vec![self.report(&self.sensors.clone())]
    }
}
