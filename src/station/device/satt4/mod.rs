//! The SATT4 board: a TinyTrak4, with a watchdog, a sleeping receiver and a launch hold-off around it.

mod bank;
mod firmware;
mod uplink;

use std::time::Duration;

pub use bank::DEVICE;

use super::wake::DutyCycle;
use super::{Built, Hardware, Listing, value};
use crate::ax25::Frame;
use crate::station::{Action, Input, Now, Stage, earliest};
use crate::telemetry::SensorRow;
use bank::Bank;
use firmware::Firmware;

const POWER_CYCLE: Duration = Duration::from_secs(2);
/// In power save the receiver sleeps for 900 ms of each second.
const NAP_PERIOD: Duration = Duration::from_secs(1);
const NAP_WINDOW: Duration = Duration::from_millis(100);

enum Power {
    On(Box<Firmware>),
    OffUntil(Duration),
}

struct Satt4 {
    banks: [Bank; 2],
    has_bank_switch: bool,
    power: Power,
    /// How long telemetry may be missing before the watchdog cuts the power. Zero turns the watchdog off.
    watchdog: Duration,
    /// Nothing is transmitted before this time.
    holdoff: Duration,
    duty_cycle: DutyCycle,
    sensors: SensorRow,
    /// How long the receiver has been on, up to the time `accounted_to`.
    listened: Duration,
    accounted_to: Duration,
}

fn build(listing: &Listing, _: Hardware) -> Built {
    let banks = [
        Bank::read(&listing.banks[0])?,
        Bank::read(&listing.banks[1])?,
    ];
    let settings = listing.settings();
    let has_bank_switch = settings.get("BNKMODE", value::number(0..=1))? == 1;
    let firmware = Firmware::boot(banks.clone(), has_bank_switch, Duration::ZERO);
    Ok(Box::new(Satt4 {
        power: Power::On(Box::new(firmware)),
        banks,
        has_bank_switch,
        watchdog: settings.get("WATCHDOG", value::time)?,
        holdoff: settings.get("HOLDOFF", value::time)?,
        duty_cycle: DutyCycle::new(NAP_PERIOD, NAP_WINDOW, settings.get("RXHOLD", value::time)?),
        sensors: SensorRow::default(),
        listened: Duration::ZERO,
        accounted_to: Duration::ZERO,
    }))
}

impl Satt4 {
    /// Updates `listened`. Call it before anything that may turn the receiver on or off.
    fn account(&mut self, now: Duration) {
        self.listened = self.time_listening(now);
        self.accounted_to = now;
    }

    /// Applies the hold-off, and copies what is sent to the serial port.
    fn transmit(&self, now: Duration, mut actions: Vec<Action>) -> Vec<Action> {
        actions.retain(|action| now >= self.holdoff || !matches!(action, Action::Send(_)));
        if matches!(&self.power, Power::On(firmware) if firmware.bank().copies_sent) {
            let copy = |action: &Action| match action {
                Action::Send(frame) => Some(Action::Serial(frame.to_string())),
                _ => None,
            };
            actions.extend(actions.iter().filter_map(copy).collect::<Vec<_>>());
        }
        actions
    }

    fn watchdog_bites_at(&self, firmware: &Firmware) -> Option<Duration> {
        (!self.watchdog.is_zero()).then(|| firmware.last_telemetry + self.watchdog)
    }
}

impl Stage for Satt4 {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        self.account(now.elapsed);
        let Power::On(firmware) = &mut self.power else {
            return Vec::new();
        };
        if !self.duty_cycle.hears(now.elapsed) {
            // A frame is longer than one sleep, so its end wakes the receiver even though its start was missed.
            self.duty_cycle.wake(now.elapsed);
            if firmware.bank().saves_power {
                return vec![Action::logged(format!(
                    "{}'s frame woke the receiver from power save, and was lost",
                    frame.source()
                ))];
            }
        }
        let copies = firmware.bank().copies_heard;
        let copy = copies.then(|| Action::Serial(frame.to_string()));
        let actions = copy.into_iter().chain(firmware.hear(now, frame)).collect();
        self.transmit(now.elapsed, actions)
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        match (input, &self.power) {
            (Input::Sensors(row), _) => self.sensors.update(row),
            (Input::Serial(line), Power::On(firmware)) if firmware.bank().sends_serial => {
                let frame = firmware.bank().envelope.with_info(line.clone());
                return self.transmit(now.elapsed, vec![Action::Send(frame)]);
            }
            _ => {}
        }
        Vec::new()
    }

    fn deadline(&self) -> Option<Duration> {
        match &self.power {
            Power::On(firmware) => earliest(firmware.deadline(), self.watchdog_bites_at(firmware)),
            Power::OffUntil(time) => Some(*time),
        }
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        self.account(now.elapsed);
        let Power::On(firmware) = &mut self.power else {
            let firmware = Firmware::boot(self.banks.clone(), self.has_bank_switch, now.elapsed);
            self.power = Power::On(Box::new(firmware));
            return vec![Action::logged("power is back, and the outputs float")];
        };
        let actions = firmware.tick(now, &self.sensors);
        let mut actions = self.transmit(now.elapsed, actions);
        if let Power::On(firmware) = &self.power
            && let Some(time) = self.watchdog_bites_at(firmware)
            && now.elapsed >= time
        {
            self.power = Power::OffUntil(now.elapsed + POWER_CYCLE);
            actions.push(Action::logged(
                "telemetry has stopped, so the watchdog cuts the power for 2 s",
            ));
        }
        actions
    }

    fn compares_frames(&self) -> bool {
        true
    }

    fn time_listening(&self, now: Duration) -> Duration {
        self.listened
            + match &self.power {
                Power::OffUntil(_) => Duration::ZERO,
                Power::On(firmware) if firmware.bank().saves_power => self
                    .duty_cycle
                    .time_awake(now)
                    .saturating_sub(self.duty_cycle.time_awake(self.accounted_to)),
                Power::On(_) => now.saturating_sub(self.accounted_to),
            }
    }
}
