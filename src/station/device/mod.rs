//! Whole spacecraft, built from the stages as a device's command listing says.

mod auto_answer;
mod cansat;
mod kpc3;
mod listing;
mod mim;
mod power;
mod remote;
mod sarex;
mod satt4;
mod telemeter;
mod value;
mod wake;

use std::rc::Rc;
use std::time::Duration;

use crate::ax25::Call;
pub use listing::{Listing, ListingError};
pub use power::PowerMeter;

use super::Stage;
use super::robot::Logbook;
use super::seu::Scan;
use crate::modem::Keying;
use crate::telemetry::ReportStyle;

/// The speed at which all these devices receive.
const BAUD: u32 = 1200;

/// A spacecraft whose listing is built in.
pub struct Profile {
    pub name: &'static str,
    /// What it is, in a few words.
    pub about: &'static str,
    pub listing: &'static str,
}

/// The spacecraft that can be run by name.
pub const PROFILES: [Profile; 6] = [
    Profile {
        name: "ande-a",
        about: "ANDE's first KPC-3+, with its wake cycle",
        listing: include_str!("../../../examples/profiles/ande-a.txt"),
    },
    Profile {
        name: "ande-b",
        about: "ANDE's second KPC-3+",
        listing: include_str!("../../../examples/profiles/ande-b.txt"),
    },
    Profile {
        name: "satt4",
        about: "the SATT4 cubesat board, with both its banks",
        listing: include_str!("../../../examples/profiles/satt4.txt"),
    },
    Profile {
        name: "cansat",
        about: "the UHF transmitter on the SATT4",
        listing: include_str!("../../../examples/profiles/cansat.txt"),
    },
    Profile {
        name: "mim",
        about: "the MIM telemetry chip",
        listing: include_str!("../../../examples/profiles/mim.txt"),
    },
    Profile {
        name: "sarex2",
        about: "the SAREX2 robot and meta beacon",
        listing: include_str!("../../../examples/profiles/sarex2.txt"),
    },
];

/// The outside resources that a device needs.
pub struct Hardware {
    /// Fills the given number of bytes of RAM for the SEU test, and returns a function that scans them.
    pub memory: Rc<dyn Fn(u64) -> Scan>,
    pub seed: u64,
    pub logbook: Logbook,
}

type Built = Result<Box<dyn Stage>, ListingError>;

/// A kind of device.
pub struct Device {
    pub name: &'static str,
    /// The commands that it acts on, with their defaults. The capitals are the shortest abbreviation.
    commands: &'static [(&'static str, &'static str)],
    /// The commands that it accepts but ignores, separated by spaces.
    hardware: &'static str,
    pub has_receiver: bool,
    /// How long it sends flags before a frame.
    txdelay: fn(&listing::DeviceSettings) -> Result<Duration, ListingError>,
    build: fn(&Listing, Hardware) -> Built,
}

impl Device {
    /// Whether only a CR ends a line on its serial port.
    pub fn discards_line_feeds(&self) -> bool {
        self.name == cansat::DEVICE.name
    }

    /// The number of analog inputs.
    pub fn analog_inputs(&self) -> usize {
        if self.name == mim::DEVICE.name {
            ReportStyle::Mim.analog_channels()
        } else {
            ReportStyle::Aprs.analog_channels()
        }
    }
}

fn usual_txdelay(_: &listing::DeviceSettings) -> Result<Duration, ListingError> {
    Ok(Keying::default().delay)
}

const DEVICES: [&Device; 5] = [
    &kpc3::DEVICE,
    &satt4::DEVICE,
    &cansat::DEVICE,
    &mim::DEVICE,
    &sarex::DEVICE,
];

impl Listing {
    /// The device's call sign, if the listing gives a valid one.
    pub fn call(&self) -> Option<Call> {
        self.settings().get("MYCALL", value::call).ok()
    }

    /// Builds the device, wrapped in a power meter.
    pub fn build(&self, hardware: Hardware) -> Result<PowerMeter, ListingError> {
        let settings = self.settings();
        Ok(PowerMeter::new(
            (self.device.build)(self, hardware)?,
            (self.device.txdelay)(settings)?,
            settings.get("CURRENTS", value::currents)?,
        ))
    }
}
