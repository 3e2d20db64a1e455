//! Counting single-event upsets: bits of memory that radiation has flipped.

use std::fmt;
use std::time::Duration;

use super::schedule::Schedule;
use super::speak::{Inbox, message_in};
use super::{Action, Now, Stage};
use crate::ax25::Frame;

/// One bit that has changed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Flip {
    address: u64,
    bit: u32,
    is_set: bool,
}

impl fmt::Display for Flip {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let change = if self.is_set { "0->1" } else { "1->0" };
        write!(f, "{:#010x} bit {} {change}", self.address, self.bit)
    }
}

/// Counts the bits in which two blocks differ, and gives each to `list` if there is one.
pub fn compare(
    address: u64,
    found: &[u8],
    expected: &[u8],
    mut list: Option<&mut (dyn FnMut(Flip) + '_)>,
) -> u64 {
    if found == expected {
        return 0;
    }
    let mut count = 0;
    for (address, found, expected) in itertools::izip!(address.., found, expected) {
        let flipped = found ^ expected;
        count += u64::from(flipped.count_ones());
        if flipped != 0
            && let Some(list) = &mut list
        {
            for bit in (0..8).filter(|bit| flipped >> bit & 1 == 1) {
                list(Flip {
                    address,
                    bit,
                    is_set: found >> bit & 1 == 1,
                });
            }
        }
    }
    count
}

/// Formats the result of a test as ANDE sends it.
pub fn report(errors: u64, exposure: Duration) -> String {
    let minutes = exposure.as_secs() / 60;
    format!("SEU test shows {errors} errors in {minutes} minutes")
}

/// Scans the memory under test, and returns how many bits have flipped since it was filled.
pub type Scan = Box<dyn FnMut() -> u64>;

/// The stage that scans memory, on a schedule or when a message asks.
pub struct SeuTest {
    /// A template with the addresses of a report. Its info is not used.
    pub envelope: Frame,
    pub scan: Scan,
    pub schedule: Schedule,
    pub inbox: Inbox,
}

impl SeuTest {
    /// Scans now, and sends the report.
    pub fn run(&mut self, now: Now) -> Vec<Action> {
        let text = report((self.scan)(), now.elapsed);
        vec![Action::Send(self.envelope.with_info(text))]
    }
}

impl Stage for SeuTest {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let is_asked = message_in(frame).is_some_and(|(sender, message)| {
            message.addressee == self.envelope.source()
                && message.text.trim_ascii().eq_ignore_ascii_case(b"SEU")
                && self.inbox.is_new(now, sender, &message)
        });
        if is_asked { self.run(now) } else { Vec::new() }
    }

    fn deadline(&self) -> Option<Duration> {
        self.schedule.due()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        if self.schedule.take(now.elapsed) {
            self.run(now)
        } else {
            Vec::new()
        }
    }

    /// Runs a scan that is due exactly at the end of the run, since the run was made to get that result.
    fn finish(&mut self, now: Now) -> Vec<Action> {
        self.tick(now)
    }
}
