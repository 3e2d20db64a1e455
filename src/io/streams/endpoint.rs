//! The other end of a stream: a socket, or stdin and the output together.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::Duration;

use anyhow::Result;

use crate::io::print;

/// A peer that accepts no data for this long counts as stalled.
pub const STALLED_AFTER: Duration = Duration::from_secs(2);
/// A socket that has stalled for this long has failed.
const SOCKET_PATIENCE: Duration = Duration::from_secs(60);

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
