//! A pseudo-terminal that looks like a TNC's serial port.

use std::ffi::{CString, OsStr};
use std::fs;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use rustix::event::PollFlags;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions, QueueSelector};

use crate::io::wait_until_ready;

/// Removes its link when dropped.
pub struct Pty {
    link: PathBuf,
    device: PathBuf,
}

impl Pty {
    /// Also returns our end of it.
    pub fn create(link: &Path) -> Result<(Self, OwnedFd)> {
        let (ours, name) = open_raw().context("cannot open a pseudo-terminal")?;
        let device = Path::new(OsStr::from_bytes(name.as_bytes()));
        match fs::read_link(link) {
            // A run that was killed leaves its link behind.
            Ok(old) if old.parent() == device.parent() => fs::remove_file(link)?,
            _ if link.symlink_metadata().is_ok() => {
                bail!(
                    "{} exists, and is no link to a pseudo-terminal",
                    link.display()
                )
            }
            _ => {}
        }
        std::os::unix::fs::symlink(device, link)
            .with_context(|| format!("cannot make the link {}", link.display()))?;
        Ok((
            Self {
                link: link.to_owned(),
                device: device.to_owned(),
            },
            ours,
        ))
    }

    /// The terminal that clients open.
    pub fn device(&self) -> &Path {
        &self.device
    }
}

/// Our end of a new pseudo-terminal in raw mode, and the name of the clients' end.
fn open_raw() -> rustix::io::Result<(OwnedFd, CString)> {
    let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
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

/// Whether any client has the terminal open, asked of our end.
pub fn has_client(ours: impl AsFd) -> bool {
    // Asked for nothing else, a poll returns only for a hang-up.
    !wait_until_ready(ours, PollFlags::empty(), Some(Duration::ZERO)).unwrap_or(false)
}

/// Throws away what a client has left unread, which the terminal would keep for the next.
pub fn discard_unread(device: &Path) {
    if let Ok(terminal) = rustix::fs::open(device, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()) {
        let _ = termios::tcflush(terminal, QueueSelector::IFlush);
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.link);
    }
}
