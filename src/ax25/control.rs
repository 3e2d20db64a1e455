//! The control field, with modulo-8 sequence numbers.

const POLL_FINAL: u8 = 0x10;

/// The type of a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FrameType {
    I,
    Rr,
    Rnr,
    Rej,
    Srej,
    Ui,
    Sabm,
    Sabme,
    Disc,
    Dm,
    Ua,
    Frmr,
    Xid,
    Test,
}

/// Each kind with its name and the bits that identify it.
const KINDS: [(FrameType, &str, u8); 14] = [
    (FrameType::I, "I", 0x00),
    (FrameType::Rr, "RR", 0x01),
    (FrameType::Rnr, "RNR", 0x05),
    (FrameType::Rej, "REJ", 0x09),
    (FrameType::Srej, "SREJ", 0x0d),
    (FrameType::Ui, "UI", 0x03),
    (FrameType::Sabm, "SABM", 0x2f),
    (FrameType::Sabme, "SABME", 0x6f),
    (FrameType::Disc, "DISC", 0x43),
    (FrameType::Dm, "DM", 0x0f),
    (FrameType::Ua, "UA", 0x63),
    (FrameType::Frmr, "FRMR", 0x87),
    (FrameType::Xid, "XID", 0xaf),
    (FrameType::Test, "TEST", 0xe3),
];

impl FrameType {
    /// The name that the specification uses, such as `SABM`.
    pub fn name(self) -> &'static str {
        KINDS[self as usize].1
    }

    /// The inverse of `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        KINDS
            .iter()
            .find(|entry| entry.1 == name)
            .map(|entry| entry.0)
    }
}

/// A control byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Control(pub u8);

impl Control {
    /// A UI frame with no poll bit.
    pub const UI: Self = Self::new(FrameType::Ui);

    /// Creates a control byte of this type, with no poll bit and with sequence numbers of 0.
    pub const fn new(kind: FrameType) -> Self {
        Self(KINDS[kind as usize].2)
    }

    /// The frame type. `None` for an unnumbered type that AX.25 does not define.
    pub fn kind(self) -> Option<FrameType> {
        let mask = match self.0 & 3 {
            3 => !POLL_FINAL,
            1 => 0x0f,
            _ => 0x01,
        };
        KINDS
            .iter()
            .find(|entry| entry.2 == self.0 & mask)
            .map(|entry| entry.0)
    }

    /// Whether a PID follows it.
    pub fn has_pid(self) -> bool {
        matches!(self.kind(), Some(FrameType::I | FrameType::Ui))
    }

    /// The P/F bit.
    pub fn poll_final(self) -> bool {
        self.0 & POLL_FINAL != 0
    }

    /// N(S), which only I frames have.
    pub fn sent(self) -> Option<u8> {
        (self.0 & 1 == 0).then_some(self.0 >> 1 & 7)
    }

    /// N(R), which I and supervisory frames have.
    pub fn received(self) -> Option<u8> {
        (self.0 & 3 != 3).then_some(self.0 >> 5)
    }

    /// Sets the P/F bit if `set`.
    pub fn with_poll_final(self, set: bool) -> Self {
        Self(self.0 | if set { POLL_FINAL } else { 0 })
    }

    /// Sets N(S), modulo 8.
    pub fn with_sent(self, number: u8) -> Self {
        Self(self.0 | (number & 7) << 1)
    }

    /// Sets N(R).
    pub fn with_received(self, number: u8) -> Self {
        Self(self.0 | number << 5)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_reads_back() {
        for (kind, name, _) in KINDS {
            assert_eq!(Control::new(kind).with_poll_final(true).kind(), Some(kind));
            assert_eq!(kind.name(), name);
        }
    }

    #[test]
    fn sequence_numbers_sit_where_the_standard_puts_them() {
        let control = Control::new(FrameType::I)
            .with_sent(2)
            .with_received(5)
            .with_poll_final(true);
        assert_eq!(control, Control(0b1011_0100));
        assert_eq!((control.sent(), control.received()), (Some(2), Some(5)));
    }
}
