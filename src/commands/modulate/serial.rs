//! PTT by a serial port's RTS or DTR line.
//!
//! The port's speed is left alone and it is not locked, since a radio's CAT control may share it.

use std::ffi::c_int;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};

use rustix::fs::{Mode, OFlags};
use rustix::termios::{self, ControlModes, OptionalActions};

/// A serial port's control line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ControlLine {
    Rts,
    Dtr,
}

/// A serial port that is open for PTT.
pub struct SerialSwitch {
    port: OwnedFd,
    line: ControlLine,
    is_inverted: bool,
}

impl SerialSwitch {
    /// Opens the port and turns the transmitter off. With `is_inverted`, a low line keys it.
    pub fn open(device: &str, line: ControlLine, is_inverted: bool) -> io::Result<Self> {
        // Without NONBLOCK the open would wait for a modem's carrier.
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        let this = Self {
            port: rustix::fs::open(device, flags, Mode::empty())?,
            line,
            is_inverted,
        };
        // Opening has raised both lines, and many interfaces key on either.
        this.set(false)?;
        let other = match line {
            ControlLine::Rts => ControlLine::Dtr,
            ControlLine::Dtr => ControlLine::Rts,
        };
        let _ = this.drive(other, false);
        this.drop_lines_on_close(!is_inverted)?;
        Ok(this)
    }

    /// Keys or unkeys the transmitter.
    pub fn set(&self, on: bool) -> io::Result<()> {
        self.drive(self.line, on != self.is_inverted)
    }

    /// Sets whether closing the port lowers the lines (HUPCL). That unkeys after a kill, but keys an inverted line.
    fn drop_lines_on_close(&self, drops: bool) -> io::Result<()> {
        let mut settings = termios::tcgetattr(&self.port)?;
        if settings.control_modes.contains(ControlModes::HUPCL) != drops {
            settings.control_modes.set(ControlModes::HUPCL, drops);
            termios::tcsetattr(&self.port, OptionalActions::Now, &settings)?;
        }
        Ok(())
    }

    #[allow(unsafe_code)]
    fn drive(&self, line: ControlLine, high: bool) -> io::Result<()> {
        let bits: c_int = match line {
            ControlLine::Rts => libc::TIOCM_RTS,
            ControlLine::Dtr => libc::TIOCM_DTR,
        };
        let request = if high { libc::TIOCMBIS } else { libc::TIOCMBIC };
        // SAFETY: both requests read one int through the pointer.
        match unsafe { libc::ioctl(self.port.as_raw_fd(), request, &raw const bits) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}
