//! Addresses the frames that a link sends to its peer.

use crate::ax25::{Address, Call, Control, Frame};

/// The other end of a link, and the path to it.
#[derive(Debug, Clone)]
pub struct Peer {
    /// A template with the addresses from us to the station. Its control field and info are not used.
    envelope: Frame,
    is_version_1: bool,
}

impl Peer {
    /// Creates the peer for a station that we call. `pid` is the PID of our I frames.
    pub fn new(us: Call, them: Call, path: &[Call], pid: u8) -> Self {
        Self {
            envelope: Frame {
                pid: Some(pid),
                ..Frame::ui(us, them, path, [])
            },
            is_version_1: false,
        }
    }

    /// Creates the peer for the sender of a frame. Replies use the reversed path and the sender's AX.25 version.
    pub fn of(heard: &Frame) -> Self {
        let us = heard.destination().to_uppercase();
        let mut envelope = Frame::ui(us, heard.source().to_uppercase(), &[], []);
        let hops = heard.path.iter().rev();
        envelope.path = hops.map(|hop| Address::new(hop.call, false)).collect();
        Self {
            envelope,
            is_version_1: heard.destination.marked == heard.source.marked,
        }
    }

    /// The number of digipeaters in the path.
    pub fn digipeaters(&self) -> u32 {
        self.envelope.path.len() as u32
    }

    /// A command frame to the station.
    pub fn command(&self, control: Control, info: &[u8]) -> Frame {
        self.frame(control, true, info)
    }

    /// A response frame to the station.
    pub fn response(&self, control: Control, info: &[u8]) -> Frame {
        self.frame(control, false, info)
    }

    fn frame(&self, control: Control, is_command: bool, info: &[u8]) -> Frame {
        let mut frame = Frame {
            control,
            pid: self.envelope.pid.filter(|_| control.has_pid()),
            ..self.envelope.with_info(info)
        };
        frame.destination.marked = is_command && !self.is_version_1;
        frame.source.marked = !is_command && !self.is_version_1;
        frame
    }
}

/// Whether a frame demands an answer. Version 1 cannot tell a poll from its answer, so its S frames never do.
pub fn is_poll(frame: &Frame) -> bool {
    frame.control.poll_final() && frame.destination.marked && !frame.source.marked
}
