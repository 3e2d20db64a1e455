//! A pseudo-terminal that looks like a TNC's serial port.

use std::ffi::OsStr;
use std::fs;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions};

/// Removes its link when dropped.
pub struct Pty {
    link: PathBuf,
    /// Held open so that clients can come and go without the other end seeing a hang-up.
    _terminal: OwnedFd,
}

impl Pty {
    /// Also returns our end of it.
    pub fn create(link: &Path) -> Result<(Self, OwnedFd)> {
        let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)
            .context("cannot open a pseudo-terminal")?;
        pty::grantpt(&ours).and_then(|()| pty::unlockpt(&ours))?;
        let name = pty::ptsname(&ours, Vec::new())?;
        let terminal = rustix::fs::open(&name, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        let mut settings = termios::tcgetattr(&terminal)?;
        settings.make_raw();
        termios::tcsetattr(&terminal, OptionalActions::Now, &settings)?;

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
                _terminal: terminal,
            },
            ours,
        ))
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.link);
    }
}
