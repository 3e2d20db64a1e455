//! The TinyTrak4's commands, and one bank of its settings.

use std::time::Duration;

use crate::ax25::{Call, Frame};
use crate::station::device::listing::DeviceSettings;
use crate::station::device::value::{self, flag, optional_call, time};
use crate::station::device::{Device, ListingError};
use crate::station::digi::{Digipeater, Direct, Hop, Identify, Rule};
use crate::telemetry::ReportStyle;

const MAX_TEXT: usize = 256;

/// The TinyTrak4's commands, from firmware manual 0.72. We added those after RXMODE for the SATT4 document's features.
pub const DEVICE: Device = Device {
    name: "tt4",
    commands: &[
        ("BANK", ""),
        ("BNKmode", "0"),
        ("MYcall", "NOCALL"),
        ("ALTnet", "APTT4"),
        ("PATH1", "WIDE1-1"),
        ("PATH2", "WIDE2-1"),
        ("PATH3", ""),
        ("ALIAS1", "TEMP"),
        ("ALIAS2", ""),
        ("ALIAS3", ""),
        ("DIGIId", "TRUE"),
        ("DIGIMy", "FALSE"),
        ("DUPetime", "30"),
        ("BText", ""),
        ("BPeriod", "0"),
        ("TPEriod", "0"),
        ("TELHires", "FALSE"),
        ("MSGCMd", "FALSE"),
        ("AMode", "TEXT"),
        ("PKTIcom", "TRUE"),
        ("PKTOcom", "FALSE"),
        ("TXD", "40"),
        ("RXMode", "0"),
        ("RXHOLD", "10"),
        ("LText", ""),
        ("LPeriod", "300"),
        ("WATCHDOG", "0"),
        ("HOLDOFF", "0"),
        ("PASSWORD", ""),
        ("CURRENTS", "80 120 750"),
    ],
    hardware: "ABaud BBaud BMode CDLevel CDMode DDist DEC96 DECStat DMEtric DMSdisp ENTs FILtercall FRAwdisp \
        GALt GKRelay GPSchk GRELAYBits GRELAYRate GWAYLen GWAYMode HEAderln HIPwr HRAwdisp INTclk LEDs \
        LOCation LRNtps MICetmv MMSg MPPeriod MSGCAp MTXd NODisp P300 PAVpen PERsist PPAthing PPEriod PREempt \
        QUIET RPAthdisp RXAmp RXFreq RXSquelch SBEn SBFPeriod SBFSpeed SBSPeriod SBSSpeed SBTAngle SBTSlope \
        SBTTime SLOttime SOFtrst SSIdroute STAtusrate TALt TDAo TELRead TELTemp TELVolt TIMEHms TIMEStamp TOSv \
        TPRotocol TPSwitch TRNkmode TSOffset TSPeed TSTat TSWpt TSYMCode TSYMTable TTEmptwk TVOlttwk TXFreq \
        TXLevel TXTDisp TXTWist WPEriod WXPos WYPtxt",
    has_receiver: true,
    // TXD is in bytes at 1200 baud.
    txdelay: |settings| {
        Ok(Duration::from_secs(8) * settings.get("TXD", value::number(0..=255))? / 1200)
    },
    build: super::build,
};

/// The settings of one bank, ready for use.
#[derive(Clone)]
pub struct Bank {
    /// A template with the addresses of every frame that the board sends. Its info is not used.
    pub envelope: Frame,
    rules: Vec<Rule>,
    repeats_own_call: bool,
    /// BTEXT and LTEXT, with their periods.
    pub beacons: [(Vec<u8>, Duration); 2],
    pub telemetry_period: Duration,
    pub style: ReportStyle,
    pub takes_commands: bool,
    pub password: Vec<u8>,
    pub sends_serial: bool,
    pub copies_heard: bool,
    pub copies_sent: bool,
    pub saves_power: bool,
}

impl Bank {
    /// Parses a bank's settings. Fails at the first invalid value.
    pub fn read(settings: &DeviceSettings) -> Result<Self, ListingError> {
        let calls = |names: [&str; 3]| {
            names
                .iter()
                .filter_map(|name| settings.get(name, optional_call).transpose())
                .collect::<Result<Vec<Call>, _>>()
        };
        let identify = if settings.get("DIGIID", flag)? {
            Identify::Id
        } else {
            Identify::Noid
        };
        let duplicates = settings.get("DUPETIME", time)?;
        let hops = calls(["ALIAS1", "ALIAS2", "ALIAS3"])?
            .into_iter()
            .flat_map(|alias| [Hop::Alias(alias), Hop::Counted(alias)]);
        let beacon = |text, period| {
            Ok((
                settings.get(text, value::text_up_to(MAX_TEXT))?,
                settings.get(period, time)?,
            ))
        };
        Ok(Self {
            envelope: Frame::ui(
                settings.get("MYCALL", value::call)?,
                settings.get("ALTNET", value::call)?,
                &calls(["PATH1", "PATH2", "PATH3"])?,
                [],
            ),
            rules: hops
                .map(|hop| Rule {
                    hop,
                    identify,
                    duplicates,
                })
                .collect(),
            repeats_own_call: settings.get("DIGIMY", flag)?,
            beacons: [beacon("BTEXT", "BPERIOD")?, beacon("LTEXT", "LPERIOD")?],
            telemetry_period: settings.get("TPERIOD", time)?,
            style: if settings.get("TELHIRES", flag)? {
                ReportStyle::Hires
            } else {
                ReportStyle::Aprs
            },
            takes_commands: settings.get("MSGCMD", flag)?,
            password: settings.get("PASSWORD", value::text_up_to(MAX_TEXT))?,
            sends_serial: settings.text("AMODE").eq_ignore_ascii_case("TEXT"),
            copies_heard: settings.get("PKTICOM", flag)?,
            copies_sent: settings.get("PKTOCOM", flag)?,
            saves_power: settings.get("RXMODE", flag)?,
        })
    }

    /// Whether it repeats anything.
    pub fn digipeats(&self) -> bool {
        self.repeats_own_call || !self.rules.is_empty()
    }

    /// Builds a digipeater with this bank's rules. `call` may come from the other bank.
    pub fn digipeater(&self, call: Call) -> Digipeater {
        let mut digipeater = Digipeater::new(call, self.rules.clone());
        digipeater.direct = if self.repeats_own_call {
            Direct::All
        } else {
            Direct::Off
        };
        digipeater
    }
}
