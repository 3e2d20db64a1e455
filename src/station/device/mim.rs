//! N3MIM's telemetry chip: four analog inputs, five bits and a timer.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::telemeter::Telemeter;
use super::{Built, Device, Hardware, Listing, value};
use crate::station::schedule::Schedule;
use crate::station::{Action, Input, Now, Stage};
use crate::telemetry::ReportStyle;

/// Each analog input that is at 5 V at power-up multiplies the period by this.
const STRAPS: [(&str, f64); 4] = [("A1", 0.25), ("A2", 0.5), ("A3", 2.0), ("A4", 4.0)];
const FIVE_VOLTS: f64 = 255.0;
/// The periods that the MIM document allows.
const PERIODS: RangeInclusive<Duration> = Duration::from_secs(1)..=Duration::from_secs(16 * 60);

/// The MIM's settings. On the real chip they are programmed permanently.
pub const DEVICE: Device = Device {
    name: "mim",
    commands: &[
        ("MYcall", "NOCALL"),
        ("Unproto", "APRTLM VIA WIDE"),
        ("PERiod", "64"),
        ("STRaps", ""),
        ("CURRENTS", "80 120 750"),
    ],
    hardware: "",
    has_receiver: true,
    txdelay: super::usual_txdelay,
    build,
};

struct Mim {
    telemeter: Telemeter,
    /// The straps, until the first tick reads them at power-up.
    unread_straps: Option<Straps>,
}

/// The programmed period, and the inputs that the listing straps (wires) to 5 V.
struct Straps {
    period: Duration,
    strapped: Vec<&'static str>,
}

fn build(listing: &Listing, _: Hardware) -> Built {
    let settings = listing.settings();
    let envelope = settings.unproto_envelope()?;
    let period = settings.get("PERIOD", |text| match value::time(text)? {
        period if PERIODS.contains(&period) => Ok(period),
        _ => Err("expected a time from 1 s to 16 minutes".to_owned()),
    })?;
    let straps = |text: &str| {
        value::words(text)
            .iter()
            .filter(|word| *word != "NONE")
            .map(|word| value::one_of(STRAPS.map(|strap| strap.0))(word))
            .collect()
    };
    let at_power_up = Schedule::new(Duration::ZERO, None);
    Ok(Box::new(Mim {
        telemeter: Telemeter::new(envelope, ReportStyle::Mim, at_power_up),
        unread_straps: Some(Straps {
            period,
            strapped: settings.get("STRAPS", straps)?,
        }),
    }))
}

impl Stage for Mim {
    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        self.telemeter.take(now, input)
    }

    fn deadline(&self) -> Option<Duration> {
        self.telemeter.deadline()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        if let Some(Straps { period, strapped }) = self.unread_straps.take() {
            let mut factor = 1.0;
            for ((name, multiplier), input) in STRAPS.iter().zip(self.telemeter.sensors.analog) {
                if strapped.contains(name) || input >= Some(FIVE_VOLTS) {
                    factor *= multiplier;
                }
            }
            self.telemeter.schedule = Schedule::new(Duration::ZERO, Some(period.mul_f64(factor)));
        }
        self.telemeter.tick(now)
    }
}
