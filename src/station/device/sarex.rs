//! The TNC 2 of the Shuttle Amateur Radio Experiment: the robot and the meta beacon.

use super::{BAUD, Built, Device, Hardware, Listing, value};
use crate::ax25::{Call, Frame};
use crate::station::Stage;
use crate::station::beacon::{Beacon, BeaconContent, MAX_META};
use crate::station::robot::{MAX_LISTED, MAX_MESSAGE, Robot, RobotSettings, USUAL_MESSAGE};
use crate::station::schedule::Schedule;

/// The SAREX TNC's settings. The command names are our own.
pub const DEVICE: Device = Device {
    name: "sarex2",
    commands: &[
        ("MYcall", "NOCALL"),
        ("ROBot", "ON"),
        ("QSOtext", USUAL_MESSAGE),
        ("LOGPeriod", "180"),
        ("LOGLength", "17"),
        ("WORKedto", "WORKED"),
        ("HEARdto", "HEARD"),
        ("META", ""),
        ("METAPeriod", "180"),
        ("CURRENTS", "80 120 750"),
    ],
    hardware: "",
    has_receiver: true,
    txdelay: super::usual_txdelay,
    build,
};

fn build(listing: &Listing, hardware: Hardware) -> Built {
    let settings = listing.settings();
    let call = settings.get("MYCALL", value::call)?;
    let robot = RobotSettings {
        call,
        message: settings.get("QSOTEXT", value::text_up_to(MAX_MESSAGE))?,
        period: settings.get("LOGPERIOD", value::time)?,
        worked_to: settings.get("WORKEDTO", value::call)?,
        heard_to: settings.get("HEARDTO", value::call)?,
        listed: settings.get("LOGLENGTH", value::number(1..=MAX_LISTED as u32))? as usize,
        baud: BAUD,
    };
    let period = settings.get("METAPERIOD", value::time)?;
    let schedule = if period.is_zero() {
        Schedule::never()
    } else {
        Schedule::new(Default::default(), Some(period))
    };
    let mut meta = Beacon::fixed(
        Frame::ui(call, Call::known("WORLD"), &[], []),
        settings.get("META", value::text_up_to(MAX_META))?,
        schedule,
    );
    meta.shape = BeaconContent::Meta;

    let mut stages: Vec<Box<dyn Stage>> = Vec::new();
    if settings.get("ROBOT", value::flag)? {
        stages.push(Box::new(Robot::new(robot, hardware.logbook)));
    }
    stages.push(Box::new(meta));
    Ok(Box::new(stages))
}
