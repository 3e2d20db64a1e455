//! A frame and its bytes.

use std::time::Duration;

use super::control::FrameType;
use super::{Call, CallError, Control};

/// The most digipeaters in a path.
pub const MAX_HOPS: usize = 8;
pub const MAX_INFO: usize = 2048;
/// The length of the shortest frame: two addresses and a control field.
pub const MIN_FRAME: usize = 15;
pub const MAX_FRAME: usize = 7 * (2 + MAX_HOPS) + 2 + MAX_INFO;
/// The PID of frames with no layer 3: text and APRS.
pub const PID_TEXT: u8 = 0xf0;

/// Prefixes of generic aliases. Such a hop does not identify the digipeater.
const ALIASES: [&str; 5] = ["WIDE", "RELAY", "TRACE", "ARISS", "APRSAT"];

/// How long a frame of this length takes on the air, with its FCS, a flag, and 2 % for stuffed bits.
pub fn air_time(bytes: usize, baud: u32) -> Duration {
    let bits = (bytes + 3) as f64 * 8.0 * 1.02;
    Duration::from_secs_f64(bits / f64::from(baud))
}

/// One entry of the address field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Address {
    pub call: Call,
    /// The top bit: command/response on source and destination, has-been-repeated on a hop.
    pub marked: bool,
    /// Two bits that the standard sets to 1 and many satellites do not.
    pub reserved: u8,
}

impl Address {
    /// The standard value of the reserved bits.
    pub const RESERVED: u8 = 3;

    /// An address with the standard reserved bits.
    pub fn new(call: Call, marked: bool) -> Self {
        Self {
            call,
            marked,
            reserved: Self::RESERVED,
        }
    }
}

/// An AX.25 frame without its FCS.
///
/// It reads from and prints as a TNC2 monitor line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    pub(crate) destination: Address,
    pub(crate) source: Address,
    pub(crate) path: Vec<Address>,
    pub(crate) control: Control,
    pub(crate) pid: Option<u8>,
    pub(crate) info: Vec<u8>,
}

/// Why a frame cannot be sent.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FrameError {
    /// One of its addresses is not legal.
    #[error(transparent)]
    Call(#[from] CallError),
    /// Its path is too long.
    #[error("the path has {0} hops, and AX.25 allows {MAX_HOPS}")]
    Hops(usize),
    /// Its info field is too long.
    #[error("the info field has {0} bytes, and the limit is {MAX_INFO}")]
    Info(usize),
}

impl Frame {
    /// A UI command with PID F0, as beacons and APRS use.
    pub fn ui(source: Call, destination: Call, path: &[Call], info: impl Into<Vec<u8>>) -> Self {
        Self {
            destination: Address::new(destination, true),
            source: Address::new(source, false),
            path: path.iter().map(|&hop| Address::new(hop, false)).collect(),
            control: Control::UI,
            pid: Some(PID_TEXT),
            info: info.into(),
        }
    }

    /// Reads a frame; `None` if the bytes have no valid address field. `to_bytes` gives the same bytes back.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (fields, _) = bytes.as_chunks::<7>();
        let count = fields
            .iter()
            .take(2 + MAX_HOPS)
            .position(|field| field[6] & 1 == 1)?
            + 1;
        let mut addresses = fields[..count].iter().map(|field| {
            Some(Address {
                call: Call::decode(field)?,
                marked: field[6] >> 7 == 1,
                reserved: field[6] >> 5 & 3,
            })
        });
        let (&control, rest) = bytes[7 * count..].split_first()?;
        let control = Control(control);
        let pid = rest.first().copied().filter(|_| control.has_pid());
        Some(Self {
            destination: addresses.next()??,
            source: addresses.next()??,
            path: addresses.collect::<Option<_>>()?,
            control,
            pid,
            info: if pid.is_some() { &rest[1..] } else { rest }.to_vec(),
        })
    }

    /// The frame as it goes on the air, without FCS.
    pub fn to_bytes(&self) -> Result<Vec<u8>, FrameError> {
        if self.path.len() > MAX_HOPS {
            return Err(FrameError::Hops(self.path.len()));
        }
        if self.info.len() > MAX_INFO {
            return Err(FrameError::Info(self.info.len()));
        }
        let mut bytes = Vec::with_capacity(16 + 7 * self.path.len() + self.info.len());
        for (index, address) in self.addresses().enumerate() {
            let mut field = address.call.encode()?;
            let last = index == self.path.len() + 1;
            field[6] |= u8::from(address.marked) << 7 | address.reserved << 5 | u8::from(last);
            bytes.extend(field);
        }
        bytes.push(self.control.0);
        bytes.extend(self.pid);
        bytes.extend(&self.info);
        Ok(bytes)
    }

    /// The length of `to_bytes`.
    pub(crate) fn byte_count(&self) -> usize {
        let control_and_pid = if self.pid.is_some() { 2 } else { 1 };
        7 * (2 + self.path.len()) + control_and_pid + self.info.len()
    }

    /// The sender's call sign.
    pub fn source(&self) -> Call {
        self.source.call
    }

    /// The destination call sign.
    pub fn destination(&self) -> Call {
        self.destination.call
    }

    /// The digipeaters, each with whether it has repeated the frame.
    pub fn path(&self) -> impl Iterator<Item = (Call, bool)> {
        self.path.iter().map(|hop| (hop.call, hop.marked))
    }

    /// The control field, which is 0x03 in a UI frame.
    ///
    /// ```
    /// let beacon: sattnc::Frame = "N0CALL>APRS:>hello".parse()?;
    /// assert_eq!((beacon.control(), beacon.pid()), (0x03, Some(0xf0)));
    ///
    /// let request: sattnc::Frame = "N0CALL>W1AW <SABM cmd P>:".parse()?;
    /// assert_eq!((request.control(), request.pid()), (0x3f, None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn control(&self) -> u8 {
        self.control.0
    }

    /// The protocol identifier, which only I and UI frames have. It is 0xf0 for text and APRS.
    pub fn pid(&self) -> Option<u8> {
        self.pid
    }

    /// What follows the control field and PID.
    pub fn info(&self) -> &[u8] {
        &self.info
    }

    /// A frame with the same addresses and another info field.
    pub(crate) fn with_info(&self, info: impl Into<Vec<u8>>) -> Self {
        Self {
            info: info.into(),
            ..self.clone()
        }
    }

    /// Destination, source and hops, in their order on the air.
    pub(crate) fn addresses(&self) -> impl Iterator<Item = &Address> {
        [&self.destination, &self.source]
            .into_iter()
            .chain(&self.path)
    }

    /// Like `addresses`, but mutable.
    pub(crate) fn addresses_mut(&mut self) -> impl Iterator<Item = &mut Address> {
        [&mut self.destination, &mut self.source]
            .into_iter()
            .chain(&mut self.path)
    }

    /// How many hops have been used: all up to the last one that is marked as repeated.
    pub(crate) fn hops_used(&self) -> usize {
        self.path
            .iter()
            .rposition(|hop| hop.marked)
            .map_or(0, |last| last + 1)
    }

    /// The station that was heard directly: the last digipeater that put its call in the path.
    /// If there is none, it is the last used alias, or else the source.
    pub(crate) fn transmitter(&self) -> Call {
        let used = &self.path[..self.hops_used()];
        let is_named = |hop: &&Address| {
            !ALIASES
                .iter()
                .any(|alias| hop.call.base().starts_with(alias))
        };
        used.iter()
            .rfind(is_named)
            .or(used.last())
            .map_or(self.source.call, |hop| hop.call)
    }

    /// The digipeater that it last came through. TCPIP and TCPXX are not digipeaters.
    pub(crate) fn digipeater(&self) -> Option<Call> {
        Some(self.transmitter())
            .filter(|call| self.hops_used() > 0 && !matches!(call.base(), "TCPIP" | "TCPXX"))
    }

    /// Each hop as a monitor shows it, with a `*` on the last one that has been used.
    pub(crate) fn path_as_text(&self) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
        let used = self.hops_used();
        self.path
            .iter()
            .zip(1..)
            .map(move |(hop, number)| match hop.call.as_str() {
                call if number == used => format!("{call}*").into(),
                call => call.into(),
            })
    }

    /// Whether it is a UI frame, which needs no connection.
    pub(crate) fn is_ui(&self) -> bool {
        self.control.kind() == Some(FrameType::Ui)
    }

    /// Whether its addresses show that it has been through APRS-IS.
    pub(crate) fn has_internet_path(&self) -> bool {
        // Old gates end the path with their call and `I`.
        let ends_with_i = self.path.last().is_some_and(|hop| hop.call.as_str() == "I");
        ends_with_i
            || self.addresses().any(|address| {
                let name = address.call.as_str();
                let is_q_construct = name.len() == 3 && name.starts_with("qA");
                is_q_construct || ["TCPIP", "TCPXX"].contains(&address.call.to_uppercase().base())
            })
    }

    /// Sets the command/response bits as AX.25 version 2 defines them.
    pub(crate) fn set_command(&mut self, is_command: bool) {
        self.destination.marked = is_command;
        self.source.marked = !is_command;
    }

    /// Whether it is a UI frame with no poll bit and PID F0. A monitor line omits the type of such a frame.
    pub(crate) fn is_plain_ui(&self) -> bool {
        self.control == Control::UI && self.pid == Some(PID_TEXT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PBLIST: &[u8] =
        b"\xa0\x84\x98\x92\xa6\xa8\x00\xa0\x8c\xa6\x66\x40\x40\x17\x03\xf0PB: Empty";

    #[test]
    fn keeps_a_satellites_odd_bits() {
        let frame = Frame::from_bytes(PBLIST).unwrap();
        assert_eq!(
            (frame.source().as_str(), frame.destination().as_str()),
            ("PFS3-11", "PBLIST")
        );
        assert_eq!(frame.info(), b"PB: Empty");
        assert_eq!(frame.to_bytes().unwrap(), PBLIST);
    }

    #[test]
    fn refuses_cut_and_unterminated_addresses() {
        assert!((0..15).all(|len| Frame::from_bytes(&PBLIST[..len]).is_none()));
        assert_eq!(Frame::from_bytes(&[0x82; 100]), None);
    }
}
