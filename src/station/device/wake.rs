//! Receivers that sleep, and listen only for a moment now and then until they hear something.

use std::ops::Range;
use std::time::Duration;

use super::BAUD;
use crate::ax25::{Frame, air_time};
use crate::modem::Keying;
use crate::station::{Action, Input, Now, Stage, earliest};
use crate::telemetry::SensorRow;

/// Tracks when a receiver that sleeps is awake.
#[derive(Debug, Clone)]
pub struct DutyCycle {
    /// It listens for `window` at the start of each `period`, and stays awake for `hold` after the last frame.
    period: Duration,
    window: Duration,
    hold: Duration,
    awake: Range<Duration>,
    /// The time spent awake outside the listening windows, before the current `awake` span.
    overtime: Duration,
}

#[derive(Debug, PartialEq)]
enum Sensed {
    Missed,
    AndWoken,
    WhileAwake,
}

impl DutyCycle {
    /// Creates a duty cycle that begins asleep, at the start of a listening window.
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
        self.sense(now..now) != Sensed::Missed
    }

    /// Handles a carrier that was on during this span. If any of it is in a window, it wakes the receiver.
    fn sense(&mut self, carrier: Range<Duration>) -> Sensed {
        let mut sensed = Sensed::WhileAwake;
        if carrier.start >= self.awake.end {
            let window = self.next_window(carrier.start);
            if window > carrier.end {
                return Sensed::Missed;
            }
            self.wake(window.max(self.awake.end));
            sensed = Sensed::AndWoken;
        }
        self.awake.end = carrier.end + self.hold;
        sensed
    }

    /// The start of the window that this time is in, or else of the next.
    fn next_window(&self, time: Duration) -> Duration {
        let phase = self.phase(time);
        if phase < self.window {
            time - phase
        } else {
            time - phase + self.period
        }
    }

    /// Wakes it at this time, for `hold`.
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

    /// How long it has been awake so far.
    pub fn time_awake(&self, now: Duration) -> Duration {
        self.in_windows(now) + self.overtime(now)
    }
}

/// A TNC whose power is off while it sleeps, so that each wake is a cold boot with its clock at zero.
pub struct WakeCycle {
    duty_cycle: DutyCycle,
    boot: Box<dyn FnMut() -> Option<Box<dyn Stage>>>,
    /// The TNC. It is kept after its awake time ends, because a frame that is reported later may have begun in time.
    tnc: Option<Box<dyn Stage>>,
    /// While a carrier is on, the time up to which it has been handled.
    carrier: Option<Duration>,
    /// Sensors keep their values through a boot.
    sensors: SensorRow,
}

impl WakeCycle {
    /// Creates the stage. `boot` builds a new TNC at each wake.
    pub fn new(
        duty_cycle: DutyCycle,
        boot: impl FnMut() -> Option<Box<dyn Stage>> + 'static,
    ) -> Self {
        Self {
            duty_cycle,
            boot: Box::new(boot),
            tnc: None,
            carrier: None,
            sensors: SensorRow::default(),
        }
    }

    /// The TNC and the time on its own clock, if it is on.
    fn running(&mut self, now: Now) -> Option<(&mut Box<dyn Stage>, Now)> {
        let awake = &self.duty_cycle.awake;
        let own_time = Now {
            elapsed: now.elapsed.saturating_sub(awake.start),
            ..now
        };
        let tnc = self.tnc.as_mut()?;
        (now.elapsed < awake.end).then_some((tnc, own_time))
    }

    /// Handles a carrier that has been on since `start`, and boots the TNC if that wakes it.
    fn sense(&mut self, now: Now, start: Duration) {
        if self.duty_cycle.sense(start..now.elapsed) == Sensed::AndWoken {
            self.tnc = (self.boot)();
            let sensors = Input::Sensors(self.sensors.clone().into());
            if let Some((tnc, now)) = self.running(now) {
                tnc.take(now, &sensors);
            }
        }
    }

    fn follow_carrier(&mut self, now: Now) {
        if let Some(since) = self.carrier {
            self.sense(now, since);
            self.carrier = Some(now.elapsed);
        }
    }
}

impl Stage for WakeCycle {
    /// Handles a frame at its end. Its leading flags can wake the TNC, which must be on for the whole frame to hear it.
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let began = now
            .elapsed
            .saturating_sub(air_time(frame.byte_count(), BAUD));
        self.sense(now, began.saturating_sub(Keying::default().delay));
        let was_on_in_time = began >= self.duty_cycle.awake.start;
        match self.running(now) {
            Some((tnc, now)) if was_on_in_time => tnc.hear(now, frame),
            Some(_) => vec![Action::logged(format!(
                "{}'s frame woke the TNC, and was lost because it began before the power was on",
                frame.source()
            ))],
            None => Vec::new(),
        }
    }

    fn sent(&mut self, now: Now, frame: &Frame) {
        if let Some((tnc, now)) = self.running(now) {
            tnc.sent(now, frame);
        }
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        match input {
            Input::Sensors(row) => self.sensors.update(row),
            Input::Carrier(true) => {
                self.carrier.get_or_insert(now.elapsed);
                self.follow_carrier(now);
            }
            Input::Carrier(false) => {
                self.follow_carrier(now);
                self.carrier = None;
            }
            Input::Serial(_)
            | Input::End
            | Input::Stream(..)
            | Input::File(..)
            | Input::Row(_)
            | Input::Gps(_) => {}
        }
        self.running(now)
            .map_or_else(Vec::new, |(tnc, now)| tnc.take(now, input))
    }

    fn deadline(&self) -> Option<Duration> {
        let Range { start, end } = self.duty_cycle.awake;
        let own = self.tnc.as_ref().and_then(|tnc| tnc.deadline());
        let own = own
            .map(|deadline| start + deadline)
            .filter(|&deadline| deadline < end);
        // A carrier that stays on wakes the TNC at the next window, and then keeps it on.
        let carrier = self.carrier.map(|since| {
            if since < end {
                end
            } else {
                self.duty_cycle.next_window(since)
            }
        });
        earliest(own, carrier)
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        self.follow_carrier(now);
        // The TNC's deadline fell within its awake time, so run it even if this tick comes late.
        let awake = &self.duty_cycle.awake;
        let elapsed = now.elapsed.min(awake.end).saturating_sub(awake.start);
        let own_time = Now { elapsed, ..now };
        self.tnc
            .as_mut()
            .map_or_else(Vec::new, |tnc| tnc.tick(own_time))
    }

    fn compares_frames(&self) -> bool {
        true
    }

    fn time_listening(&self, now: Duration) -> Duration {
        self.duty_cycle.time_awake(now)
    }
}
