//! A pseudo-terminal that looks like a TNC's serial port.

use std::ffi::{CString, OsStr};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use rustix::event::PollFlags;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions, QueueSelector};

use super::endpoint::{Arrival, Endpoint, STALLED_AFTER};
use crate::io::{signals, wait_until_ready};

/// A terminal gives no sign when a client opens it, so it is checked this often.
const LOOK_FOR_CLIENT: Duration = Duration::from_millis(20);

/// The link by which clients find the terminal. It is removed when this is dropped.
pub struct TerminalLink(PathBuf);

/// Our end of a pseudo-terminal. It stays open while clients open and close the other end.
pub struct Terminal {
    /// The path of its link, for messages.
    pub name: String,
    ours: File,
    /// The clients' end.
    device: PathBuf,
    /// Whether a client may have left bytes unread.
    has_unread: AtomicBool,
}

impl Terminal {
    /// Makes the terminal, and a link to it at this path.
    pub fn create(link: &Path) -> Result<(Self, TerminalLink)> {
        let (ours, name) = open_raw().context("cannot open a pseudo-terminal")?;
        let device = Path::new(OsStr::from_bytes(name.as_bytes()));
        match fs::read_link(link) {
            // A run that was killed leaves its link behind.
            Ok(old) if old.parent() == device.parent() => fs::remove_file(link)?,
            _ if link.symlink_metadata().is_ok() => {
                bail!(
                    "{} exists, and is not a link to a pseudo-terminal",
                    link.display()
                )
            }
            _ => {}
        }
        std::os::unix::fs::symlink(device, link)
            .with_context(|| format!("cannot make the link {}", link.display()))?;
        let for_signal = link.to_owned();
        signals::before_dying(move || drop(fs::remove_file(for_signal)))?;
        let terminal = Self {
            name: link.display().to_string(),
            ours: ours.into(),
            device: device.to_owned(),
            has_unread: AtomicBool::new(false),
        };
        Ok((terminal, TerminalLink(link.to_owned())))
    }

    /// Throws away what a client has left unread, which the terminal would keep for the next.
    fn discard_unread(&self) {
        if self.has_unread.swap(false, Relaxed)
            && let Ok(terminal) =
                rustix::fs::open(&self.device, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())
        {
            let _ = termios::tcflush(terminal, QueueSelector::IFlush);
        }
    }
}

impl Endpoint for Terminal {
    fn read(&self, buffer: &mut [u8]) -> io::Result<Arrival> {
        loop {
            match (&self.ours).read(buffer) {
                Ok(count @ 1..) => return Ok(Arrival::Bytes(count)),
                Err(error) if error.kind() == ErrorKind::WouldBlock && self.has_peer() => {
                    wait_until_ready(&self.ours, PollFlags::IN, None)?;
                }
                // A read fails while no client has the terminal open.
                _ => {
                    if !self.has_peer() {
                        self.discard_unread();
                        thread::sleep(LOOK_FOR_CLIENT);
                    }
                    return Ok(Arrival::NewPeer);
                }
            }
        }
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        while self.has_peer() {
            match (&self.ours).write(bytes) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    if !wait_until_ready(&self.ours, PollFlags::OUT, Some(STALLED_AFTER))? {
                        return Ok(0);
                    }
                }
                written => {
                    self.has_unread.store(true, Relaxed);
                    return Ok(written?);
                }
            }
        }
        Ok(bytes.len())
    }

    fn has_peer(&self) -> bool {
        // A poll that asks for no event returns only for a hang-up.
        !wait_until_ready(&self.ours, PollFlags::empty(), Some(Duration::ZERO)).unwrap_or(false)
    }
}

/// Opens a pseudo-terminal in raw mode. Returns our end, and the name of the clients' end.
fn open_raw() -> rustix::io::Result<(OwnedFd, CString)> {
    let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
    rustix::io::ioctl_fionbio(&ours, true)?;
    pty::grantpt(&ours)?;
    pty::unlockpt(&ours)?;
    let name = pty::ptsname(&ours, Vec::new())?;
    let terminal = rustix::fs::open(&name, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
    let mut settings = termios::tcgetattr(&terminal)?;
    settings.make_raw();
    termios::tcsetattr(&terminal, OptionalActions::Now, &settings)?;

    // With this closed, our end shows a hang-up whenever no client has the terminal open.
    drop(terminal);
    Ok((ours, name))
}

impl Drop for TerminalLink {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}
