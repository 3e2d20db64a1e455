//! The connection to a TNC, made again whenever it is lost.

mod attached;

use std::io::{self, ErrorKind, Read, Write};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::{net, report};
use crate::format::kiss::{Reader, Received};
use crate::util::backoff::Backoff;

const FIRST_PAUSE: Duration = Duration::from_millis(200);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// A write times out after this long, so that it does not delay a signal or the end of the run.
const WRITE_TIMEOUT: Duration = Duration::from_secs(1);
/// A TNC's command interpreter needs this long for each line, and for a restart.
pub const COMMAND_TIME: Duration = Duration::from_millis(300);

type Writer = Box<dyn Write + Send>;

/// A TNC's address, and what is sent to it on connecting and on exit.
pub struct Tnc {
    /// `HOST:PORT` or a serial device.
    pub address: String,
    pub speed: u32,
    pub port: Option<u8>,
    /// Sent on each connection: commands one by one, then KISS settings.
    pub commands: Vec<Vec<u8>>,
    pub settings: Vec<u8>,
    pub on_exit: Vec<u8>,
}

/// The sending side of whichever connection is up.
#[derive(Clone, Default)]
pub struct TncLink(Arc<Mutex<LinkState>>);

#[derive(Default)]
struct LinkState {
    writer: Option<Writer>,
    /// How many bytes of the current frame have been written to this connection.
    written: usize,
    /// A frame that `send_or_lose` has begun, and must finish before it sends another.
    unfinished: Option<Vec<u8>>,
    connected_at: Option<Instant>,
}

/// What became of a frame that was offered to the TNC.
#[derive(Debug, PartialEq)]
pub enum Offer {
    Taken,
    /// Only part was written. The same frame must be offered next, or an incomplete frame would go on the air.
    Begun,
    /// The TNC is connected, but accepted no bytes.
    Refused,
    NotConnected,
}

impl TncLink {
    fn lock(&self) -> MutexGuard<'_, LinkState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn set(&self, writer: Option<Writer>) {
        let mut state = self.lock();
        if writer.is_some() {
            state.connected_at.get_or_insert_with(Instant::now);
        }
        state.writer = writer;
        state.unfinished = None;
        state.written = 0;
    }

    /// When the first connection was ready for frames.
    pub fn connected_at(&self) -> Option<Instant> {
        self.lock().connected_at
    }

    /// Tries to write a frame, or the rest of it. Returns within about `WRITE_TIMEOUT`.
    pub fn offer(&self, frame: &[u8]) -> Offer {
        let state = &mut *self.lock();
        let Some(writer) = &mut state.writer else {
            return Offer::NotConnected;
        };
        match writer.write(&frame[state.written..]) {
            Ok(count) => state.written += count,
            Err(error) if is_transient(&error) => {}
            Err(_) => {
                state.writer = None;
                state.written = 0;
                return Offer::NotConnected;
            }
        }
        if state.written == frame.len() {
            state.written = 0;
            Offer::Taken
        } else if state.written > 0 {
            Offer::Begun
        } else {
            Offer::Refused
        }
    }

    /// Sends and flushes `on_exit`, then stops writing. It is skipped after a partial frame, which it would terminate.
    pub fn close(&self, on_exit: &[u8]) {
        let mut state = self.lock();
        if let Some(mut writer) = state.writer.take()
            && state.written == 0
        {
            let _ = writer.write_all(on_exit).and_then(|()| writer.flush());
        }
    }
}

/// Whether the error is harmless, such as our own timeout. A timeout from the kernel means that keepalive failed.
fn is_transient(error: &io::Error) -> bool {
    match error.kind() {
        ErrorKind::TimedOut => error.raw_os_error().is_none(),
        kind => matches!(kind, ErrorKind::WouldBlock | ErrorKind::Interrupted),
    }
}

impl Tnc {
    /// Keeps the link up, and calls `heard` with each batch received, until `heard` returns false.
    pub fn maintain(&self, link: &TncLink, mut heard: impl FnMut(Vec<Received>) -> bool) {
        let backoff = Backoff::new(FIRST_PAUSE, LONGEST_PAUSE);
        let open = || self.open();
        net::keep_connected(&self.address, backoff, open, |(reader, writer)| {
            link.set(Some(writer));
            report::note(format_args!("connected to {}", self.address));
            let Some(cause) = self.read_all(reader, &mut heard) else {
                return ControlFlow::Break(());
            };
            link.set(None);
            report::error(format_args!("lost {}: {cause}; reconnecting", self.address));
            ControlFlow::Continue(())
        });
    }

    fn open(&self) -> io::Result<(Box<dyn Read>, Writer)> {
        let (reader, mut writer): (Box<dyn Read>, Writer) = if net::is_address(&self.address) {
            let stream = net::connect(&self.address, CONNECT_TIMEOUT)?;
            stream.set_write_timeout(Some(WRITE_TIMEOUT))?;
            (Box::new(stream.try_clone()?), Box::new(stream))
        } else {
            // XON/XOFF flow control would remove every 0x11 and 0x13 byte from the frames.
            let port = serialport::new(&self.address, self.speed)
                .flow_control(serialport::FlowControl::None)
                .timeout(WRITE_TIMEOUT)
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

    /// Reads until the connection ends and returns the reason, or `None` if `heard` returned false.
    fn read_all(
        &self,
        mut stream: impl Read,
        heard: &mut impl FnMut(Vec<Received>) -> bool,
    ) -> Option<String> {
        let mut reader = Reader::new(self.port);
        let mut buffer = [0; 4096];
        loop {
            let mut batch = Vec::new();
            match stream.read(&mut buffer) {
                Ok(0) => return Some("it closed the connection".to_owned()),
                Ok(count) => reader.push(&buffer[..count], |received| batch.push(received)),
                Err(error) if is_transient(&error) => {}
                Err(error) => return Some(error.to_string()),
            }
            if !heard(batch) {
                return None;
            }
        }
    }
}
