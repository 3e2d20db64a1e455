//! Samples that come in UDP datagrams, as GQRX, SDR++ and GNU Radio send them.

use std::io::{self, ErrorKind, Read};
use std::net::{Ipv6Addr, UdpSocket};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};

use super::silence::Silence;
use super::{Source, early_end, net, report};

const MAX_DATAGRAM: usize = 1 << 16;
/// The socket's receive buffer, and the limit of our own queue, in bytes.
const SYSTEM_BUFFER: usize = 8 << 20;
const MAX_WAITING: usize = 64 << 20;
/// What each waiting datagram is taken to cost beside its bytes.
const OVERHEAD: usize = 64;
/// A sender that is silent for this long has paused.
const PAUSE: Duration = Duration::from_millis(300);

/// Whether an error only says that the datagrams have paused. Reading may go on after it.
pub fn is_pause(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.get_ref().is_some_and(|cause| cause.is::<Paused>()))
}

#[derive(Debug, thiserror::Error)]
#[error("the datagrams have paused")]
struct Paused;

/// The sockets of one port.
pub struct Port(Vec<UdpSocket>);

/// Takes `[ADDR:]PORT`. The default is both loopback addresses, because a sender's `localhost` may mean either.
pub fn bind(address: &str) -> Result<Port> {
    let address = address.strip_prefix("localhost:").unwrap_or(address);
    let whole = net::on_loopback_if_bare(address);
    let first = UdpSocket::bind(&whole).with_context(|| format!("cannot listen on UDP {whole}"))?;
    let port = first.local_addr()?.port();
    let mut sockets = vec![first];
    if whole != address {
        match UdpSocket::bind((Ipv6Addr::LOCALHOST, port)) {
            Ok(second) => sockets.push(second),
            Err(error) if error.kind() == ErrorKind::AddrInUse => {
                report::warning(format_args!(
                    "another program has UDP [::1]:{port}, and gets what is sent there"
                ));
            }
            // This system has no IPv6.
            Err(_) => {}
        }
    }
    Ok(Port(sockets))
}

/// Begins to receive. The source never ends, unless the input is ended early.
pub fn listen(Port(sockets): &Port) -> Result<Source> {
    let name = format!("UDP {}", sockets[0].local_addr()?);
    let (sender, datagrams) = mpsc::channel();
    let waiting = Arc::new(AtomicUsize::new(0));
    for socket in sockets {
        let (socket, sender, counter) = (socket.try_clone()?, sender.clone(), waiting.clone());
        // The system may allow less, and that is no reason to stop.
        let _ = rustix::net::sockopt::set_socket_recv_buffer_size(&socket, SYSTEM_BUFFER);
        std::thread::Builder::new().spawn(move || receive(&socket, &sender, &counter))?;
    }
    report::note(format_args!("listening on {name}"));
    let reader = Datagrams {
        datagrams: Mutex::new(datagrams),
        waiting,
        current: io::Cursor::default(),
        has_paused: true,
    };
    Ok(Source::new(&name, reader))
}

/// A thread of its own takes the datagrams, because the system drops those that wait while a burst is decoded.
fn receive(socket: &UdpSocket, sender: &mpsc::Sender<io::Result<Vec<u8>>>, waiting: &AtomicUsize) {
    let mut buffer = vec![0; MAX_DATAGRAM];
    let mut has_warned = false;
    loop {
        let datagram = match socket.recv(&mut buffer) {
            Ok(0) => continue,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Ok(_) if waiting.load(Ordering::Relaxed) > MAX_WAITING => {
                if !std::mem::replace(&mut has_warned, true) {
                    report::warning(
                        "the datagrams come faster than they can be decoded, so some are dropped",
                    );
                }
                continue;
            }
            received => received.map(|length| buffer[..length].to_vec()),
        };
        let has_failed = datagram.is_err();
        waiting.fetch_add(
            datagram.as_ref().map_or(0, |bytes| bytes.len() + OVERHEAD),
            Ordering::Relaxed,
        );
        if sender.send(datagram).is_err() || has_failed {
            return;
        }
    }
}

/// The datagrams as one stream of bytes.
struct Datagrams {
    datagrams: Mutex<mpsc::Receiver<io::Result<Vec<u8>>>>,
    waiting: Arc<AtomicUsize>,
    current: io::Cursor<Vec<u8>>,
    /// Whether `read` has already reported this pause.
    has_paused: bool,
}

impl Read for Datagrams {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let datagrams = self
            .datagrams
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner);
        let mut silence = Silence::new();
        while !early_end::ends_pipe() {
            silence.check();
            let count = self.current.read(buffer)?;
            if count > 0 {
                return Ok(count);
            }
            match datagrams.recv_timeout(PAUSE) {
                Ok(datagram) => {
                    self.current = io::Cursor::new(datagram?);
                    self.waiting
                        .fetch_sub(self.current.get_ref().len() + OVERHEAD, Ordering::Relaxed);
                    self.has_paused = false;
                }
                Err(RecvTimeoutError::Timeout) if self.has_paused => {}
                Err(RecvTimeoutError::Timeout) => {
                    self.has_paused = true;
                    return Err(io::Error::other(Paused));
                }
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Ok(0)
    }
}
