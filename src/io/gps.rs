//! Reads a GPS receiver's NMEA from a file, a FIFO, a serial port or gpsd.

use std::io::Write;
use std::os::unix::fs::FileTypeExt;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};

use super::driver::{Readings, Timed};
use super::report::{self, Place};
use super::{LineReader, Source, net};
use crate::station::Input;
use crate::telemetry::Sentences;

const GPSD: &str = "127.0.0.1:2947";
/// This asks gpsd for NMEA, which it also makes for receivers that speak another protocol.
const WATCH: &[u8] = b"?WATCH={\"enable\":true,\"nmea\":true};\n";
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const RETRY_PAUSE: Duration = Duration::from_secs(2);
/// A serial port must have a timeout. It is opened again after this much silence.
const SILENCE: Duration = Duration::from_secs(60);
/// This many bytes of a file are searched for its date.
const LOOK_AHEAD: usize = 1 << 20;
/// A warning comes after this many lines with no sentence that we can use.
const SUSPICIOUS_LINES: u64 = 50;

/// Where the sentences come from.
enum Origin {
    Path(PathBuf),
    Serial { device: String, speed: u32 },
    Gpsd(String),
}

/// The reports of one receiver. A serial port or gpsd is opened again whenever it fails.
pub struct Gps {
    name: String,
    origin: Origin,
    lines: Option<LineReader>,
    sentences: Sentences,
    useless_lines: u64,
}

impl Gps {
    /// Takes `gpsd`, `gpsd:HOST:PORT`, `HOST:PORT` or a path. `speed` is for a serial port. If `may_be_late`, a port or
    /// gpsd that is not there yet is waited for.
    pub fn open(name: &str, speed: u32, may_be_late: bool) -> Result<Self> {
        let serial = Origin::Serial {
            device: name.to_owned(),
            speed,
        };
        let address = name
            .strip_prefix("gpsd://")
            .or(name.strip_prefix("gpsd:"))
            .unwrap_or(name);
        let origin = match std::fs::metadata(name) {
            _ if name == "-" => Origin::Path(name.into()),
            Ok(about)
                if about.file_type().is_char_device()
                    && name != "/dev/null"
                    && name != "/dev/stdin" =>
            {
                serial
            }
            Ok(_) => Origin::Path(name.into()),
            Err(_) if name == "gpsd" => Origin::Gpsd(GPSD.to_owned()),
            Err(_) if net::is_address(address) || address != name => {
                Origin::Gpsd(net::on_loopback_if_bare(address))
            }
            Err(_) if may_be_late && name.starts_with("/dev/") => serial,
            Err(error) => return Err(error).with_context(|| format!("cannot open {name}")),
        };
        let mut gps = Self {
            name: name.to_owned(),
            origin,
            lines: None,
            sentences: Sentences::default(),
            useless_lines: 0,
        };
        // A FIFO is opened later, because that waits for its writer.
        if gps.is_endless() && !may_be_late {
            gps.lines = Some(gps.connect()?);
        }
        Ok(gps)
    }

    /// Whether it is a serial port.
    pub fn is_serial(&self) -> bool {
        matches!(self.origin, Origin::Serial { .. })
    }

    /// Whether it is a serial port or gpsd.
    pub fn is_endless(&self) -> bool {
        !matches!(self.origin, Origin::Path(_))
    }

    /// Whether it is a recording.
    pub fn is_file(&self) -> bool {
        matches!(&self.origin, Origin::Path(path) if path.is_file())
    }

    fn connect(&mut self) -> Result<LineReader> {
        let source = match &self.origin {
            Origin::Path(path) if path.is_file() => {
                let mut source = Source::open(path)?;
                self.sentences
                    .look_ahead(source.peek(LOOK_AHEAD).unwrap_or_default());
                source
            }
            Origin::Path(path) => Source::open_verbatim(path)?,
            Origin::Serial { device, speed } => {
                let port = serialport::new(device, *speed)
                    .timeout(SILENCE)
                    .open_native();
                Source::new(
                    &self.name,
                    port.with_context(|| format!("cannot open {device}"))?,
                )
            }
            Origin::Gpsd(address) => {
                let stream = net::connect(address, CONNECT_TIMEOUT)
                    .and_then(|mut stream| stream.write_all(WATCH).map(|()| stream));
                Source::new(
                    &self.name,
                    stream.with_context(|| format!("cannot reach gpsd at {address}"))?,
                )
            }
        };
        Ok(LineReader::new(source))
    }

    fn reconnect(&mut self, cause: &anyhow::Error) {
        report::warning(format_args!(
            "the GPS is lost, and is tried again until it is back: {cause:#}"
        ));
        self.lines = None;
        while self.lines.is_none() {
            std::thread::sleep(RETRY_PAUSE);
            self.lines = self.connect().ok();
        }
    }
}

impl Readings for Gps {
    fn read(
        &mut self,
        idle: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Option<(Place, Result<Timed>)>> {
        loop {
            let Some(lines) = &mut self.lines else {
                idle()?;
                match self.connect() {
                    Err(cause) if self.is_endless() => self.reconnect(&cause),
                    lines => self.lines = Some(lines?),
                }
                continue;
            };
            let (place, line) = match (lines.next(&mut *idle), self.is_endless()) {
                (Ok(Some(line)), _) => line,
                (end, true) => {
                    self.reconnect(&end.err().unwrap_or(anyhow!("{} has closed", self.name)));
                    continue;
                }
                (end, false) => {
                    ensure!(
                        self.sentences.has_any || self.useless_lines == 0 && !self.is_file(),
                        "{} has no RMC or GGA sentence",
                        self.name
                    );
                    return end.map(|_| None);
                }
            };
            match self.sentences.take(&line.unwrap_or_default()) {
                Err(cause) => return Ok(Some((place, Err(anyhow!(cause))))),
                Ok(Some(report)) => {
                    let timed = Timed {
                        time: Some(report.time),
                        input: Input::Gps(report),
                    };
                    return Ok(Some((place, Ok(timed))));
                }
                Ok(None) => self.useless_lines += 1,
            }
            if self.useless_lines == SUSPICIOUS_LINES
                && !self.sentences.has_any
                && self.is_endless()
            {
                report::warning(format_args!(
                    "{} has given no RMC or GGA sentence so far. Check its speed",
                    self.name
                ));
            }
        }
    }
}
