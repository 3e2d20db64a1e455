//! The other end of a stream: a socket, a serial port, a pipe, or stdin and the output together.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::process::ChildStdin;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::Result;
use rustix::event::PollFlags;
use serialport::{FlowControl, TTYPort};

use crate::io::{print, wait_until_ready};

/// A peer that accepts no data for this long counts as stalled.
pub const STALLED_AFTER: Duration = Duration::from_secs(2);
/// A socket that has stalled for this long has failed.
const SOCKET_PATIENCE: Duration = Duration::from_secs(60);

/// A pipe that is ready takes this many bytes without waiting, as POSIX guarantees.
const PIPE_ROOM: usize = 512;

/// The result of one read.
pub enum Arrival {
    Bytes(usize),
    End,
    /// The bytes that follow come from a different program than the earlier ones.
    NewPeer,
}

/// Something that one thread reads while another writes it.
pub trait Endpoint: Send + Sync + 'static {
    /// Waits for input.
    fn read(&self, buffer: &mut [u8]) -> io::Result<Arrival>;

    /// Returns how many bytes were taken. That is 0 if the peer took none within `STALLED_AFTER`.
    fn write(&self, bytes: &[u8]) -> Result<usize>;

    /// How long it may stall before it counts as failed.
    fn patience(&self) -> Duration {
        Duration::MAX
    }

    /// Whether anyone is there to read what is written.
    fn has_peer(&self) -> bool {
        true
    }

    /// Makes a read that is waiting return.
    fn stop_reading(&self) {}
}

fn read_from(mut source: impl Read, buffer: &mut [u8]) -> io::Result<Arrival> {
    loop {
        match source.read(buffer) {
            Ok(0) => return Ok(Arrival::End),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            read => return read.map(Arrival::Bytes),
        }
    }
}

/// A TCP connection.
pub struct Socket(TcpStream);

impl Socket {
    /// Wraps a connection, and sets the timeout that `write` needs.
    pub fn new(stream: TcpStream) -> io::Result<Self> {
        stream.set_write_timeout(Some(STALLED_AFTER))?;
        Ok(Self(stream))
    }
}

impl Endpoint for Socket {
    fn read(&self, buffer: &mut [u8]) -> io::Result<Arrival> {
        read_from(&self.0, buffer)
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        loop {
            match (&self.0).write(bytes) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(0),
                written => return Ok(written?),
            }
        }
    }

    fn patience(&self) -> Duration {
        SOCKET_PATIENCE
    }

    fn stop_reading(&self) {
        let _ = self.0.shutdown(Shutdown::Read);
    }
}

/// A serial port, once for each thread.
pub struct Serial {
    reader: Mutex<TTYPort>,
    writer: Mutex<TTYPort>,
    is_stopped: AtomicBool,
}

impl Serial {
    /// Opens the device at this many bits a second.
    pub fn open(device: &str, speed: u32) -> io::Result<Self> {
        // XON/XOFF flow control would remove every 0x11 and 0x13 byte from the frames.
        let settings = serialport::new(device, speed).flow_control(FlowControl::None);
        let port = settings.timeout(STALLED_AFTER).open_native()?;
        Ok(Self {
            reader: Mutex::new(port.try_clone_native()?),
            writer: Mutex::new(port),
            is_stopped: AtomicBool::new(false),
        })
    }
}

fn locked(port: &Mutex<TTYPort>) -> MutexGuard<'_, TTYPort> {
    port.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Endpoint for Serial {
    fn read(&self, buffer: &mut [u8]) -> io::Result<Arrival> {
        while !self.is_stopped.load(Relaxed) {
            match read_from(&mut *locked(&self.reader), buffer) {
                Err(error) if error.kind() == ErrorKind::TimedOut => {}
                arrival => return arrival,
            }
        }
        Ok(Arrival::End)
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        match locked(&self.writer).write(bytes) {
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {
                Ok(0)
            }
            written => Ok(written?),
        }
    }

    fn stop_reading(&self) {
        self.is_stopped.store(true, Relaxed);
    }
}

/// The stdin of a child process, which is only written.
pub struct Filter(pub ChildStdin);

impl Endpoint for Filter {
    fn read(&self, _: &mut [u8]) -> io::Result<Arrival> {
        Ok(Arrival::End)
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        if !wait_until_ready(&self.0, PollFlags::OUT, Some(STALLED_AFTER))? {
            return Ok(0);
        }
        // A filter may stop reading before it has finished writing, so an error is ignored.
        Ok((&self.0)
            .write(&bytes[..bytes.len().min(PIPE_ROOM)])
            .unwrap_or(bytes.len()))
    }
}

/// Stdin and the command's output, as one stream.
pub struct Standard;

impl Endpoint for Standard {
    fn read(&self, buffer: &mut [u8]) -> io::Result<Arrival> {
        read_from(io::stdin(), buffer)
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        print(bytes).map(|()| bytes.len())
    }
}
