//! The ways to key a transmitter.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::str::FromStr;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serialport::{SerialPort, TTYPort};

use crate::io::net;

const RIGCTLD_TIMEOUT: Duration = Duration::from_secs(3);
/// The pin that nearly all CM108 interfaces key with.
const USUAL_GPIO: u8 = 3;

#[derive(Debug, Clone, PartialEq)]
pub enum Ptt {
    Vox,
    Serial {
        device: String,
        dtr: bool,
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
                    dtr: name == "dtr",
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
    Serial {
        port: TTYPort,
        dtr: bool,
        inverted: bool,
    },
    Rigctld {
        address: String,
        stream: Option<TcpStream>,
    },
    Cm108 {
        device: File,
        mask: u8,
    },
}

impl Switch {
    /// Leaves the transmitter off, which also proves that the switch works.
    pub fn open(ptt: &Ptt) -> Result<Self> {
        let mut switch = match ptt {
            Ptt::Vox => Self::Vox,
            Ptt::Serial {
                device,
                dtr,
                inverted,
            } => {
                let mut port = serialport::new(device, 9600)
                    .open_native()
                    .with_context(|| format!("cannot open {device} for PTT"))?;
                // Opening raises both lines, and many interfaces key on either.
                let _ = if *dtr {
                    port.write_request_to_send(false)
                } else {
                    port.write_data_terminal_ready(false)
                };
                Self::Serial {
                    port,
                    dtr: *dtr,
                    inverted: *inverted,
                }
            }
            Ptt::Rigctld(address) => Self::Rigctld {
                address: address.clone(),
                stream: None,
            },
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
            Self::Serial {
                port,
                dtr: true,
                inverted,
            } => port
                .write_data_terminal_ready(on != *inverted)
                .context("cannot set DTR"),
            Self::Serial { port, inverted, .. } => port
                .write_request_to_send(on != *inverted)
                .context("cannot set RTS"),
            // rigctld may have been restarted since the last command.
            Self::Rigctld { address, stream } => {
                tell_rigctld(address, stream, on).or_else(|_| tell_rigctld(address, stream, on))
            }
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

fn tell_rigctld(address: &str, kept: &mut Option<TcpStream>, on: bool) -> Result<()> {
    let mut stream = kept
        .take()
        .map_or_else(|| net::connect(address, RIGCTLD_TIMEOUT), Ok)
        .with_context(|| format!("cannot reach rigctld at {address}"))?;
    stream.set_read_timeout(Some(RIGCTLD_TIMEOUT))?;
    stream.write_all(if on { b"T 1\n" } else { b"T 0\n" })?;
    let mut answer = String::new();
    BufReader::new((&stream).take(256))
        .read_line(&mut answer)
        .context("rigctld does not answer")?;
    ensure!(
        answer.trim() == "RPRT 0",
        "rigctld answered {:?}",
        answer.trim()
    );
    *kept = Some(stream);
    Ok(())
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
                dtr: true,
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
