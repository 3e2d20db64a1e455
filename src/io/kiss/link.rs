//! The connection to a TNC, made again whenever it is lost.

use std::io::{self, ErrorKind, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::format::kiss::{Reader, Received};
use crate::io::{net, report};

const FIRST_RETRY: Duration = Duration::from_millis(200);
const LAST_RETRY: Duration = Duration::from_secs(10);
/// A TNC that takes nothing for this long is gone.
const TIMEOUT: Duration = Duration::from_secs(10);
/// A TNC's command interpreter needs this long for each line, and for a restart.
const COMMAND_TIME: Duration = Duration::from_millis(300);

type Writer = Box<dyn Write + Send>;

pub struct Tnc {
    /// `HOST:PORT` or a serial device.
    pub address: String,
    pub speed: u32,
    pub port: Option<u8>,
    /// Sent on each connection: commands one by one, then KISS settings.
    pub commands: Vec<Vec<u8>>,
    pub settings: Vec<u8>,
    pub farewell: Vec<u8>,
}

/// The sending side of whichever connection is up.
#[derive(Clone, Default)]
pub struct Link(Arc<Mutex<Option<Writer>>>);

impl Link {
    fn set(&self, writer: Option<Writer>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = writer;
    }

    pub fn send(&self, bytes: &[u8]) -> io::Result<()> {
        let mut writer = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        writer
            .as_mut()
            .ok_or_else(|| io::Error::other("not connected"))
            .and_then(|writer| writer.write_all(bytes))
    }

    /// Sends the last bytes, and waits until they have left.
    pub fn close(&self, farewell: &[u8]) {
        if let Some(mut writer) = self.0.lock().unwrap_or_else(PoisonError::into_inner).take() {
            let _ = writer.write_all(farewell).and_then(|()| writer.flush());
        }
    }
}

impl Tnc {
    /// Calls `connected` each time that the link comes up, and `heard` with what comes over it, until that says to stop.
    pub fn maintain(
        &self,
        link: &Link,
        connected: impl Fn(),
        mut heard: impl FnMut(Vec<Received>) -> bool,
    ) {
        let (mut pause, mut complained) = (FIRST_RETRY, false);
        loop {
            let began = Instant::now();
            match self.open() {
                Ok((reader, writer)) => {
                    link.set(Some(writer));
                    report::note(format_args!("connected to {}", self.address));
                    connected();
                    let Some(cause) = self.read_all(reader, &mut heard) else {
                        return;
                    };
                    link.set(None);
                    report::error(format_args!("lost {}: {cause}; reconnecting", self.address));
                    complained = true;
                    pause = if began.elapsed() > LAST_RETRY {
                        FIRST_RETRY
                    } else {
                        pause
                    };
                }
                Err(error) if !complained => {
                    report::error(format_args!(
                        "cannot reach {}: {error}; trying again",
                        self.address
                    ));
                    complained = true;
                }
                Err(_) => {}
            }
            thread::sleep(pause);
            pause = LAST_RETRY.min(2 * pause);
        }
    }

    fn open(&self) -> io::Result<(Box<dyn Read>, Writer)> {
        let (reader, mut writer): (Box<dyn Read>, Writer) = if net::is_address(&self.address) {
            let stream = net::connect(&self.address, TIMEOUT)?;
            (Box::new(stream.try_clone()?), Box::new(stream))
        } else {
            // XON/XOFF would eat every 0x11 and 0x13 of the frames.
            let port = serialport::new(&self.address, self.speed)
                .flow_control(serialport::FlowControl::None)
                .timeout(TIMEOUT)
                .open_native()?;
            (Box::new(port.try_clone_native()?), Box::new(port))
        };
        for command in &self.commands {
            writer.write_all(command)?;
            thread::sleep(COMMAND_TIME);
        }
        writer.write_all(&self.settings)?;
        Ok((reader, writer))
    }

    /// Returns why the connection ended, or `None` if `heard` said to stop.
    fn read_all(
        &self,
        mut stream: impl Read,
        heard: &mut impl FnMut(Vec<Received>) -> bool,
    ) -> Option<String> {
        let (mut reader, mut buffer) = (Reader::new(self.port), [0; 4096]);
        loop {
            let mut batch = Vec::new();
            match stream.read(&mut buffer) {
                Ok(0) => return Some("it closed the connection".to_owned()),
                Ok(count) => reader.push(&buffer[..count], |received| batch.push(received)),
                Err(error)
                    if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
                Err(error) => return Some(error.to_string()),
            }
            if !heard(batch) {
                return None;
            }
        }
    }
}
