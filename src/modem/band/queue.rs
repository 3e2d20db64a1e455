//! Puts the frames of all channels in order of time, and keeps one copy of each.

use std::collections::VecDeque;

use super::decoder::ChannelFrame;
use crate::modem::Heard;

/// Two channels hear the same signal if they hear it within this many hertz and this many bauds of each other.
const NEAR: f32 = 8000.0;
const NEAR_BAUDS: f32 = 1.5;
/// Further away, the same bytes at the same time are an image or a spur if they are this many times weaker.
const WEAKER: f32 = 5.0;
/// Of two copies, one is better if it is this many times as strong, and otherwise if it is nearer its channel's centre.
const STRONGER: f32 = 2.0;
/// A copy comes at most this many seconds after the frame.
const REMEMBERED: f64 = 10.0;

/// The frames that wait for earlier ones, and those that have just left.
#[derive(Default)]
pub struct Queue {
    waiting: Vec<ChannelFrame>,
    released: VecDeque<ChannelFrame>,
}

impl ChannelFrame {
    fn is_copy_of(&self, other: &Self) -> bool {
        let distance = (self.frame.offset.unwrap_or(0.0) - other.frame.offset.unwrap_or(0.0)).abs();
        self.frame.is_copy_of(&other.frame)
            && (distance < NEAR + NEAR_BAUDS * self.frame.mode.baud as f32
                || self.power.max(other.power) > WEAKER * self.power.min(other.power))
    }

    /// A narrow filter on one sideband of AFSK can decode it as unscrambled FSK or BPSK, so those modes are in doubt.
    fn is_better_than(&self, other: &Self) -> bool {
        let is_sure = |copy: &Self| !copy.frame.mode.lacks_scrambler() && !copy.frame.is_partial();
        let merit = |copy: &Self, rival: &Self| {
            (
                is_sure(copy),
                copy.power > STRONGER * rival.power,
                -copy.off_centre,
            )
        };
        merit(self, other) > merit(other, self)
    }
}

impl Queue {
    pub fn add(&mut self, copy: ChannelFrame) {
        let is_beaten = self
            .waiting
            .iter()
            .any(|other| copy.is_copy_of(other) && !copy.is_better_than(other));
        if !is_beaten
            && !self
                .released
                .iter()
                .rev()
                .any(|other| copy.is_copy_of(other))
        {
            self.waiting.retain(|other| !copy.is_copy_of(other));
            self.waiting.push(copy);
        }
    }

    /// The frames that ended before this time.
    pub fn release(&mut self, before: f64) -> Vec<Heard> {
        let mut due: Vec<ChannelFrame> = self
            .waiting
            .extract_if(.., |copy| copy.frame.end < before)
            .collect();
        due.sort_by(|a, b| a.frame.end.total_cmp(&b.frame.end));
        while self
            .released
            .front()
            .is_some_and(|old| old.frame.end < before - REMEMBERED)
        {
            self.released.pop_front();
        }
        self.released.extend(due.iter().cloned());
        due.into_iter().map(|copy| copy.frame).collect()
    }
}
