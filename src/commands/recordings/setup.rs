//! What is known of a stretch of samples when its receiver is made.

use crate::modem::{BandReceiver, Mode, ModeError, Offsets, Receiver, Signal};

/// All that a receiver needs to be told.
pub struct Setup<'a> {
    pub modes: &'a [Mode],
    pub rate: u32,
    pub signal: Signal,
    /// As the user gave them.
    pub offsets: Option<&'a Offsets>,
    pub threads: usize,
    pub repair: bool,
}

impl Setup<'_> {
    /// The offsets, if they ask for more than one channel.
    pub fn band(&self) -> Option<&Offsets> {
        self.offsets.filter(|offsets| offsets.single().is_none())
    }

    /// A receiver of audio, or of one channel of I/Q.
    pub fn receiver(&self) -> Result<Receiver, ModeError> {
        let receiver =
            Receiver::of(self.modes, self.rate, &self.signal)?.with_threads(self.threads);
        Ok(if self.repair {
            receiver
        } else {
            receiver.without_repair()
        })
    }

    /// A receiver of these offsets in I/Q.
    pub fn band_receiver(&self, offsets: &Offsets) -> Result<BandReceiver, ModeError> {
        let receiver = BandReceiver::of(self.modes, self.rate, offsets)?.with_threads(self.threads);
        Ok(if self.repair {
            receiver
        } else {
            receiver.without_repair()
        })
    }
}
