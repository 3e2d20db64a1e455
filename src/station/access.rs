//! Channel access: p-persistent CSMA.

use std::time::Duration;

/// A channel that stays busy this long is assumed to have a stuck carrier, and is used anyway.
const MAX_WAIT: Duration = Duration::from_secs(60);

/// Whether to transmit.
#[derive(Debug, PartialEq)]
pub enum Turn {
    Send,
    /// Ask again at this time, or when the carrier changes.
    WaitUntil(Duration),
}

/// The channel's state, and the parameters that decide when we may transmit.
pub struct Access {
    /// A clear slot is taken with probability `(persist + 1) / 256`.
    pub persist: u8,
    pub slot: Duration,
    pub full_duplex: bool,
    /// Whether the channel is busy; `None` until the carrier's state is first reported.
    pub busy: Option<bool>,
    waiting_since: Option<Duration>,
    next_slot: Duration,
    random: fastrand::Rng,
}

impl Access {
    /// Creates the channel state. The same seed gives the same random decisions.
    pub fn new(persist: u8, slot: Duration, seed: u64) -> Self {
        let random = fastrand::Rng::with_seed(seed);
        Self {
            persist,
            slot,
            full_duplex: false,
            busy: None,
            waiting_since: None,
            next_slot: Duration::ZERO,
            random,
        }
    }

    /// Whether another station's carrier keeps us off the air.
    pub fn is_blocked(&self) -> bool {
        self.busy == Some(true) && !self.full_duplex
    }

    /// Decides whether the waiting frames may be sent now.
    pub fn turn(&mut self, now: Duration) -> Turn {
        let give_up = *self.waiting_since.get_or_insert(now) + MAX_WAIT;
        match self.busy.filter(|_| !self.full_duplex && now < give_up) {
            Some(true) => return Turn::WaitUntil(give_up),
            Some(false) if now < self.next_slot => return Turn::WaitUntil(self.next_slot),
            Some(false) if self.random.u8(..) > self.persist => {
                self.next_slot = now + self.slot;
                return Turn::WaitUntil(self.next_slot);
            }
            _ => {}
        }
        self.waiting_since = None;
        Turn::Send
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLOT: Duration = Duration::from_millis(100);

    #[test]
    fn a_busy_channel_is_waited_for_but_not_for_ever() {
        let mut access = Access::new(255, SLOT, 1);
        assert_eq!(access.turn(Duration::ZERO), Turn::Send);
        access.busy = Some(true);
        assert_eq!(access.turn(SLOT), Turn::WaitUntil(SLOT + MAX_WAIT));
        assert_eq!(access.turn(SLOT + MAX_WAIT), Turn::Send);
        access.full_duplex = true;
        assert_eq!(access.turn(2 * MAX_WAIT), Turn::Send);
    }

    #[test]
    fn a_quarter_of_clear_slots_are_taken_at_63() {
        let mut access = Access {
            busy: Some(false),
            ..Access::new(63, SLOT, 1)
        };
        let taken = (0..4000)
            .filter(|&slot| access.turn(SLOT * slot) == Turn::Send)
            .count();
        assert!((900..1100).contains(&taken), "{taken}");
    }
}
