//! The SATT4's processor: all the state that is lost in a power cycle.

use std::time::Duration;

use super::bank::Bank;
use super::uplink::{self, Command};
use crate::ax25::Frame;
use crate::station::beacon::Beacon;
use crate::station::device::telemeter::Telemeter;
use crate::station::digi::Digipeater;
use crate::station::schedule::Schedule;
use crate::station::speak::{AckStyle, Acks, message_in};
use crate::station::{Action, Now, Stage};
use crate::telemetry::{Bits, Curve, ReportStyle, SensorRow};

/// The output that is wired to the bank switch and channel 5.
const BANK_BIT: u8 = 0x20;
/// Channel 5's counts with `BANK_BIT` low and high, one row per temperature. Row `ROOM_TEMPERATURE` is 24 °C.
const CHANNEL_5: [[f64; 2]; 8] = [
    [115.0, 547.0],
    [124.0, 595.0],
    [135.0, 645.0],
    [140.0, 673.0],
    [149.0, 720.0],
    [152.0, 748.0],
    [154.0, 770.0],
    [158.0, 796.0],
];
const ROOM_TEMPERATURE: usize = 3;

/// The running processor.
pub struct Firmware {
    banks: [Bank; 2],
    has_bank_switch: bool,
    bank: usize,
    /// The output pins. `None` while they float.
    outputs: Option<u8>,
    /// The settings from the `$U`, `$S` and `$T` commands. They survive a change of bank.
    digipeats: Option<bool>,
    sends_status: bool,
    telemetry_period: Option<Duration>,
    digipeater: Option<Digipeater>,
    beacons: [Beacon; 2],
    telemeter: Telemeter,
    pub last_telemetry: Duration,
}

impl Firmware {
    /// Powers up at `now`, with the outputs floating.
    pub fn boot(banks: [Bank; 2], has_bank_switch: bool, now: Duration) -> Self {
        // The thermistor pulls the switch low, which is bank 1.
        let bank = if has_bank_switch { 1 } else { 0 };
        let first = &banks[bank];
        Self {
            digipeater: Some(first.digipeater(first.envelope.source())),
            beacons: [0, 1].map(|which| beacon(first, which, now)),
            telemeter: Telemeter::new(
                first.envelope.clone(),
                first.style,
                Schedule::periodic(now, first.telemetry_period),
            ),
            banks,
            has_bank_switch,
            bank,
            outputs: None,
            digipeats: None,
            sends_status: true,
            telemetry_period: None,
            last_telemetry: now,
        }
    }

    /// The bank in use.
    pub fn bank(&self) -> &Bank {
        &self.banks[self.bank]
    }

    /// Digipeats, and obeys commands.
    pub fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let mut actions = match &mut self.digipeater {
            Some(digipeater) => digipeater.hear(now, frame),
            None => Vec::new(),
        };
        let bank = self.bank();
        let Some((sender, message)) = message_in(frame).filter(|(_, message)| {
            bank.takes_commands && message.addressee == bank.envelope.source()
        }) else {
            return actions;
        };
        let acks = Acks {
            envelope: bank.envelope.clone(),
            style: AckStyle::Standard,
        };
        let ack = acks.answer(sender, &message);
        match uplink::read(message.text, &bank.password) {
            None => actions.extend(ack),
            Some(Ok(command)) => {
                actions.extend(ack);
                let done = self.obey(now.elapsed, command);
                actions.push(Action::logged(format!("{sender}: {done}")));
            }
            Some(Err(rejection)) => actions.push(Action::logged(format!(
                "{sender}: command refused, because {rejection}"
            ))),
        }
        actions
    }

    /// Executes a command, and returns a description for the log.
    fn obey(&mut self, now: Duration, command: Command) -> String {
        let state = |on: bool| if on { "on" } else { "off" };
        match command {
            Command::Outputs(outputs) => {
                let old = self.outputs.replace(outputs);
                let was = old.map_or("floating".to_owned(), |old| format!("${old:02X}"));
                if self.has_bank_switch {
                    self.switch_to(now, if outputs & BANK_BIT == 0 { 1 } else { 0 });
                }
                format!("outputs ${outputs:02X} (were {was}), bank {}", self.bank)
            }
            Command::Bank(bank) => {
                self.switch_to(now, bank);
                format!("bank {bank}")
            }
            Command::Telemetry(digit) => {
                self.telemetry_period =
                    (digit != 1).then(|| Duration::from_secs(10 * u64::from(digit)));
                self.telemeter.schedule = Schedule::periodic(now, self.period());
                if digit == 0 {
                    "telemetry off".to_owned()
                } else if self.period().is_zero() {
                    "telemetry stays off, because TPERIOD is 0; $T2 to $T9 set a period".to_owned()
                } else {
                    format!("telemetry every {} s", self.period().as_secs())
                }
            }
            Command::Digipeater(on) => {
                self.digipeats = Some(on);
                self.choose_digipeater();
                format!("digipeater {}", state(on))
            }
            Command::StatusBeacon(on) => {
                self.sends_status = on;
                format!("status beacon {}", state(on))
            }
            Command::Gps(on) => format!("GPS power {}", state(on)),
        }
    }

    fn period(&self) -> Duration {
        self.telemetry_period
            .unwrap_or(self.bank().telemetry_period)
    }

    /// Switches banks. Telemetry keeps its schedule if the period is the same, so that the watchdog does not fire.
    fn switch_to(&mut self, now: Duration, bank: usize) {
        let old_period = self.period();
        if bank != self.bank {
            self.bank = bank;
            self.beacons = [0, 1].map(|which| beacon(self.bank(), which, now));
            self.telemeter.envelope = self.bank().envelope.clone();
            self.telemeter.style = self.bank().style;
            if self.period() != old_period {
                self.telemeter.schedule = Schedule::periodic(now, self.period());
            }
            self.choose_digipeater();
        }
    }

    /// Rebuilds the digipeater. After `$U1`, a bank that does not digipeat uses the other bank's rules.
    fn choose_digipeater(&mut self) {
        let borrows = self.digipeats == Some(true) && !self.bank().digipeats();
        let rules = &self.banks[if borrows { 1 - self.bank } else { self.bank }];
        self.digipeater = (self.digipeats != Some(false))
            .then(|| rules.digipeater(self.bank().envelope.source()));
    }

    /// When the next beacon or telemetry is due.
    pub fn deadline(&self) -> Option<Duration> {
        let beacons = self.beacons.iter().filter_map(Beacon::deadline);
        beacons.chain(self.telemeter.schedule.due()).min()
    }

    /// Sends what is due, with these readings.
    pub fn tick(&mut self, now: Now, sensors: &SensorRow) -> Vec<Action> {
        let [status, long_text] = self.beacons.each_mut().map(|beacon| beacon.tick(now));
        let mut actions = Vec::new();
        if self.sends_status {
            actions.extend(status);
        }
        actions.extend(long_text);
        if self.telemeter.schedule.take(now.elapsed) {
            self.last_telemetry = now.elapsed;
            let mut inputs = SensorRow {
                bits: self.outputs.map(Bits::byte).or(sensors.bits),
                ..sensors.clone()
            };
            if self.has_bank_switch && self.bank().style == ReportStyle::Hires {
                let is_high = self.outputs.is_some_and(|outputs| outputs & BANK_BIT != 0);
                inputs.analog[4] = Some(channel_5(sensors.analog[4], is_high));
            }
            actions.push(self.telemeter.report(&inputs));
        }
        actions
    }
}

fn beacon(bank: &Bank, which: usize, now: Duration) -> Beacon {
    let (text, period) = &bank.beacons[which];
    let schedule = Schedule::periodic(now, *period);
    Beacon::fixed(bank.envelope.clone(), text.clone(), schedule)
}

/// Converts channel 5's count to the range that matches the bank bit, which changes the thermistor's bias.
fn channel_5(count: Option<f64>, is_high: bool) -> f64 {
    match count {
        None => {
            let [low, high] = CHANNEL_5[ROOM_TEMPERATURE];
            if is_high { high } else { low }
        }
        Some(count @ 100.0..=160.0) if is_high => {
            Curve::Table(CHANNEL_5.into()).at(count).clamp(500.0, 800.0)
        }
        Some(count @ 500.0..=800.0) if !is_high => {
            Curve::Table(CHANNEL_5.map(|[low, high]| [high, low]).into()).at(count)
        }
        Some(count) => count,
    }
}
