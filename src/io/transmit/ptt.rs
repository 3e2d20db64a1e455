//! The ways to key a transmitter.

use std::fs::File;
use std::io::Write;
use std::str::FromStr;

use anyhow::{Context, Result};

use super::rigctld::Rigctld;
use super::serial::{Line, SerialSwitch};
use crate::io::net;

/// The pin that nearly all CM108 interfaces key with.
const USUAL_GPIO: u8 = 3;

#[derive(Debug, Clone, PartialEq)]
pub enum Ptt {
    Vox,
    Serial {
        device: String,
        line: Line,
        inverted: bool,
    },
    Rigctld(String),
    Cm108 {
        device: String,
        gpio: u8,
    },
}

impl FromStr for Ptt {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (method, rest) = text.split_once(':').unwrap_or((text, ""));
        let last = rest
            .rsplit_once(':')
            .map(|(device, last)| (device.to_owned(), last.to_lowercase()));
        let ptt = match (method.to_lowercase().as_str(), last) {
            ("vox", _) if rest.is_empty() => Some(Self::Vox),
            ("serial", Some((device, line))) => {
                let name = line.trim_start_matches(['-', '!']);
                ["rts", "dtr"].contains(&name).then(|| Self::Serial {
                    device,
                    line: if name == "dtr" { Line::Dtr } else { Line::Rts },
                    inverted: name != line,
                })
            }
            ("rigctld", _) => net::is_address(rest).then(|| Self::Rigctld(rest.to_owned())),
            ("cm108", Some((device, pin))) if pin.len() == 1 => pin
                .parse()
                .ok()
                .filter(|gpio| (1..=8).contains(gpio))
                .map(|gpio| Self::Cm108 { device, gpio }),
            ("cm108", _) if !rest.is_empty() => Some(Self::Cm108 {
                device: rest.to_owned(),
                gpio: USUAL_GPIO,
            }),
            _ => None,
        };
        ptt.ok_or("expected serial:DEVICE:rts, serial:DEVICE:dtr (-rts or -dtr inverts), rigctld:HOST:PORT, cm108:DEVICE[:GPIO] or vox")
    }
}

/// An open means of keying.
pub enum Switch {
    Vox,
    Serial(SerialSwitch),
    Rigctld(Rigctld),
    Cm108 { device: File, mask: u8 },
}

impl Switch {
    /// Leaves the transmitter off, which also proves that the switch works.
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
            Ptt::Rigctld(address) => Self::Rigctld(Rigctld::new(address)),
            Ptt::Cm108 { device, gpio } => {
                let opened = File::options()
                    .append(true)
                    .open(device)
                    .with_context(|| format!("cannot open {device} for PTT"))?;
                Self::Cm108 {
                    device: opened,
                    mask: 1 << (gpio - 1),
                }
            }
        };
        switch.set(false)?;
        Ok(switch)
    }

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
        // The cause is flattened, so that a broken socket is not taken for a closed stdout.
        done.map_err(|cause| {
            anyhow::anyhow!(
                "cannot turn PTT {}: {cause:#}",
                if on { "on" } else { "off" }
            )
        })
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
                line: Line::Dtr,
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
