//! Receivers that sleep, and listen only for a moment now and then until they hear something.

use std::ops::Range;
use std::time::Duration;

use crate::ax25::Frame;
use crate::station::{Action, Input, Now, Stage};
use crate::telemetry::SensorRow;

#[derive(Debug, Clone)]
pub struct Dozing {
    /// It listens for `window` at the start of each `period`, and stays awake for `hold` after the last frame.
    period: Duration,
    window: Duration,
    hold: Duration,
    awake: Range<Duration>,
    /// Time awake outside the windows, before `awake`.
    overtime: Duration,
}

impl Dozing {
    pub fn new(period: Duration, window: Duration, hold: Duration) -> Self {
        Self {
            period,
            window: window.min(period),
            hold,
            awake: Duration::ZERO..Duration::ZERO,
            overtime: Duration::ZERO,
        }
    }

    fn phase(&self, time: Duration) -> Duration {
        Duration::from_nanos((time.as_nanos() % self.period.as_nanos()) as u64)
    }

    /// Whether a frame at this time is heard.
    pub fn hears(&mut self, now: Duration) -> bool {
        if now >= self.awake.end {
            if self.phase(now) >= self.window {
                return false;
            }
            self.wake((now - self.phase(now)).max(self.awake.end));
        }
        self.awake.end = now + self.hold;
        true
    }

    pub fn wake(&mut self, at: Duration) {
        self.overtime = self.overtime(at);
        self.awake = at..at + self.hold;
    }

    fn in_windows(&self, until: Duration) -> Duration {
        let phase = self.phase(until);
        (until - phase).mul_f64(self.window.div_duration_f64(self.period)) + phase.min(self.window)
    }

    fn overtime(&self, now: Duration) -> Duration {
        let Range { start, end } = self.awake.start.min(now)..self.awake.end.min(now);
        self.overtime + (end + self.in_windows(start)).saturating_sub(start + self.in_windows(end))
    }

    pub fn time_awake(&self, now: Duration) -> Duration {
        self.in_windows(now) + self.overtime(now)
    }
}

/// A TNC whose power is off while it sleeps, so that each wake is a cold boot with its clock at zero.
pub struct WakeCycle {
    dozing: Dozing,
    boot: Box<dyn FnMut() -> Option<Box<dyn Stage>>>,
    running: Option<Box<dyn Stage>>,
    /// Sensors keep their values through a boot.
    sensors: SensorRow,
}

impl WakeCycle {
    pub fn new(dozing: Dozing, boot: impl FnMut() -> Option<Box<dyn Stage>> + 'static) -> Self {
        Self {
            dozing,
            boot: Box::new(boot),
            running: None,
            sensors: SensorRow::default(),
        }
    }

    fn own_time(&self, now: Now) -> Now {
        Now {
            elapsed: now.elapsed - self.dozing.awake.start,
            ..now
        }
    }
}

impl Stage for WakeCycle {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        if now.elapsed >= self.dozing.awake.end {
            self.running = None;
        }
        if !self.dozing.hears(now.elapsed) {
            return Vec::new();
        }
        let (now, mut actions) = (self.own_time(now), Vec::new());
        if self.running.is_none() {
            self.running = (self.boot)();
            actions = self
                .running
                .iter_mut()
                .flat_map(|tnc| tnc.take(now, &Input::Sensors(self.sensors.clone())))
                .collect();
        }
        actions.extend(self.running.iter_mut().flat_map(|tnc| tnc.hear(now, frame)));
        actions
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        if let Input::Sensors(row) = input {
            self.sensors.update(row);
        }
        let now = self.own_time(now);
        self.running
            .iter_mut()
            .flat_map(|tnc| tnc.take(now, input))
            .collect()
    }

    fn deadline(&self) -> Option<Duration> {
        let Range { start, end } = self.dozing.awake;
        Some(
            self.running
                .as_ref()?
                .deadline()
                .map_or(end, |deadline| end.min(start + deadline)),
        )
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        if now.elapsed >= self.dozing.awake.end {
            self.running = None;
        }
        let now = self.own_time(now);
        self.running
            .iter_mut()
            .flat_map(|tnc| tnc.tick(now))
            .collect()
    }

    fn compares_frames(&self) -> bool {
        true
    }

    fn time_listening(&self, now: Duration) -> Duration {
        self.dozing.time_awake(now)
    }
}
