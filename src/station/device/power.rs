//! Measures how much time and charge a device spends in each state.

use std::time::Duration;

use crate::ax25::Frame;
use crate::modem::{Keying, Mode, Transmitter};
use crate::station::{Action, Input, Now, Stage};

/// Wraps a device, and measures its time asleep, receiving and transmitting.
pub struct PowerMeter {
    device: Box<dyn Stage>,
    txdelay: Duration,
    /// The currents in milliamps: asleep, receiving, transmitting.
    currents: [f64; 3],
    transmitting: Duration,
    /// Whether to print a report at the end of the run.
    pub reports: bool,
}

impl PowerMeter {
    /// Wraps `device`. `currents` are in milliamps: asleep, receiving, transmitting.
    pub fn new(device: Box<dyn Stage>, txdelay: Duration, currents: [f64; 3]) -> Self {
        Self {
            device,
            txdelay,
            currents,
            transmitting: Duration::ZERO,
            reports: false,
        }
    }

    fn count(&mut self, actions: Vec<Action>) -> Vec<Action> {
        if !self.reports {
            return actions;
        }
        for action in &actions {
            let (frame, baud) = match action {
                Action::Send(frame) => (frame, super::BAUD),
                Action::SendAt(frame, baud) => (frame, *baud),
                _ => continue,
            };
            let transmitter = Transmitter {
                mode: Mode::usual(baud),
                rate: 48_000,
                keying: Keying {
                    delay: self.txdelay,
                    ..Keying::default()
                },
            };
            if let Ok(bytes) = frame.to_bytes() {
                self.transmitting += transmitter.burst(&[bytes]).length();
            }
        }
        actions
    }

    /// Builds the lines of the report. Transmit time is subtracted from receive time first, and then from sleep.
    fn account(&self, total: Duration) -> Vec<String> {
        let listening = self.device.time_listening(total);
        let receiving = listening.saturating_sub(self.transmitting);
        let asleep = total.saturating_sub(receiving + self.transmitting);
        let line = |state: &str, seconds: f64, current: f64| {
            let charge = seconds * current / 3600.0;
            format!("{state:12} {seconds:10.1} s at {current:5.1} mA {charge:10.3} mAh")
        };
        let states = [
            ("asleep", asleep),
            ("receiving", receiving),
            ("transmitting", self.transmitting),
        ];
        let mut lines = Vec::new();
        let mut seconds = 0.0;
        let mut charge = 0.0;
        for ((state, time), current) in states.into_iter().zip(self.currents) {
            lines.push(line(state, time.as_secs_f64(), current));
            seconds += time.as_secs_f64();
            charge += time.as_secs_f64() * current;
        }
        lines.push(line("total", seconds, charge / seconds.max(1e-9)));
        lines
    }
}

impl Stage for PowerMeter {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let actions = self.device.hear(now, frame);
        self.count(actions)
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        let actions = self.device.take(now, input);
        self.count(actions)
    }

    fn sent(&mut self, now: Now, frame: &Frame) {
        self.device.sent(now, frame);
    }

    fn deadline(&self) -> Option<Duration> {
        self.device.deadline()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        let actions = self.device.tick(now);
        self.count(actions)
    }

    fn finish(&mut self, now: Now) -> Vec<Action> {
        if !self.reports {
            return Vec::new();
        }
        let lines = self.account(now.elapsed);
        lines.into_iter().map(Action::logged).collect()
    }

    fn compares_frames(&self) -> bool {
        self.device.compares_frames()
    }
}
