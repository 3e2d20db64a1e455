//! The ways to key a transmitter.

use std::fs::File;
use std::io::Write;
use std::str::FromStr;

use anyhow::{Context, Result};

use super::rigctld::Rigctld;
use super::serial::{ControlLine, SerialSwitch};
use crate::io::net;

/// The pin that nearly all CM108 interfaces key with.
const USUAL_GPIO: u8 = 3;

/// A way to key a transmitter, as the user names it.
#[derive(Debug, Clone, PartialEq)]
pub enum Ptt {
    Vox,
    Serial {
        device: String,
        line: ControlLine,
        inverted: bool,
    },
    /// With `uses_data_port`, the radio is told to take its audio from there, and not from the microphone.
    Rigctld {
        address: String,
        uses_data_port: bool,
    },
    Cm108 {
        device: String,
        gpio: u8,
    },
}

impl Ptt {
    /// Parses `DEVICE:LINE`.
    fn serial(text: &str) -> Option<Self> {
        let (device, signed_name) = text.rsplit_once(':')?;
        let name = signed_name.trim_start_matches(['-', '!']);
        let line = match name.to_lowercase().as_str() {
            "rts" => ControlLine::Rts,
            "dtr" => ControlLine::Dtr,
            _ => return None,
        };
        Some(Self::Serial {
            device: device.to_owned(),
            line,
            inverted: name != signed_name,
        })
    }

    /// Parses `HOST:PORT` or `HOST:PORT:data`.
    fn rigctld(text: &str) -> Option<Self> {
        let address = text.strip_suffix(":data").unwrap_or(text);
        net::is_address(address).then(|| Self::Rigctld {
            address: address.to_owned(),
            uses_data_port: address != text,
        })
    }

    /// Parses `DEVICE` or `DEVICE:GPIO`.
    fn cm108(text: &str) -> Option<Self> {
        let (device, gpio) = match text.rsplit_once(':') {
            Some((device, pin)) if pin.len() == 1 => (device, pin.parse().ok()?),
            _ => (text, USUAL_GPIO),
        };
        (1..=8).contains(&gpio).then(|| Self::Cm108 {
            device: device.to_owned(),
            gpio,
        })
    }
}

impl FromStr for Ptt {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (method, rest) = text.split_once(':').unwrap_or((text, ""));
        let ptt = match method.to_lowercase().as_str() {
            "vox" if rest.is_empty() => Some(Self::Vox),
            "serial" => Self::serial(rest),
            "rigctld" => Self::rigctld(rest),
            "cm108" if !rest.is_empty() => Self::cm108(rest),
            _ => None,
        };
        ptt.ok_or(
            "expected serial:DEVICE:rts, serial:DEVICE:dtr (-rts or -dtr inverts), \
             rigctld:HOST:PORT[:data], cm108:DEVICE[:GPIO] or vox",
        )
    }
}

/// An open device or connection that keys the transmitter.
pub enum Switch {
    Vox,
    Serial(SerialSwitch),
    Rigctld(Rigctld),
    Cm108 { device: File, mask: u8 },
}

impl Switch {
    /// Opens the switch and turns the transmitter off, which also proves that the switch works.
    pub fn open(ptt: &Ptt) -> Result<Self> {
        let mut switch = match ptt {
            Ptt::Vox => Self::Vox,
            Ptt::Serial {
                device,
                line,
                inverted,
            } => Self::Serial(
                SerialSwitch::open(device, *line, *inverted)
                    .with_context(|| format!("cannot open {device} for PTT"))?,
            ),
            Ptt::Rigctld {
                address,
                uses_data_port,
            } => Self::Rigctld(Rigctld::new(address, *uses_data_port)),
            Ptt::Cm108 { device, gpio } => {
                let opened = File::options().append(true).open(device);
                Self::Cm108 {
                    device: opened.with_context(|| format!("cannot open {device} for PTT"))?,
                    mask: 1 << (gpio - 1),
                }
            }
        };
        switch.set(false)?;
        Ok(switch)
    }

    /// Keys or unkeys the transmitter.
    pub fn set(&mut self, on: bool) -> Result<()> {
        let done = match self {
            Self::Vox => Ok(()),
            Self::Serial(port) => port.set(on).context("cannot set the serial port's line"),
            Self::Rigctld(rigctld) => rigctld.set(on),
            // A HID output report: its number, the register set, the pins' levels, and which pins are outputs.
            Self::Cm108 { device, mask } => device
                .write_all(&[0, 0, if on { *mask } else { 0 }, *mask, 0])
                .context("cannot set the GPIO"),
        };
        // The cause becomes plain text, so that a broken socket is not mistaken for a closed stdout.
        let state = if on { "on" } else { "off" };
        done.map_err(|cause| anyhow::anyhow!("cannot turn PTT {state}: {cause:#}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn device_names_may_hold_colons() {
        let device = "/dev/serial/by-path/pci-0000:00:14.0".to_owned();
        assert_eq!(
            format!("serial:{device}:-DTR").parse(),
            Ok(Ptt::Serial {
                device,
                line: ControlLine::Dtr,
                inverted: true
            })
        );
        assert_eq!(
            "cm108:/dev/hidraw0:4".parse(),
            Ok(Ptt::Cm108 {
                device: "/dev/hidraw0".into(),
                gpio: 4
            })
        );
        assert!(
            [
                "serial:/dev/ttyS0",
                "rigctld:4532",
                "cm108:/dev/hidraw0:9",
                "gpio:1"
            ]
            .iter()
            .all(|text| text.parse::<Ptt>().is_err())
        );
    }
}
