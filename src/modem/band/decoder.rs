//! One modem on a channel, which reads the stored samples at its own pace.

use super::channel::{Channel, Excerpt};
use crate::modem::receiver::{Branch, ChainSettings, FrameCopy, InputKind, PlaceInBand};
use crate::modem::{Heard, Mode};

/// One modem on a channel.
pub struct Decoder {
    branches: Vec<Branch>,
    /// The time of its first sample, in seconds since the band began.
    start: f64,
    /// The next step that it will read.
    pub position: u64,
}

impl Decoder {
    /// It will begin at this step, which must be stored.
    pub fn new(modes: &[Mode], channel: &Channel, position: u64, settings: ChainSettings) -> Self {
        Self {
            branches: Branch::all(
                modes,
                InputKind::Iq,
                channel.at(position).rate.round() as u32,
                settings,
            ),
            start: channel.at(position).start,
            position,
        }
    }

    /// Whether it may be in the middle of a frame.
    pub fn is_waiting(&self) -> bool {
        self.branches.iter().any(Branch::is_waiting)
    }

    /// Whether the signal has looked like data of its speed in the last so many seconds.
    pub fn has_seen_data(&self, seconds: f64) -> bool {
        self.branches
            .iter()
            .any(|branch| branch.has_seen_data(seconds))
    }

    /// Reads all that is new in the channel.
    pub fn catch_up(&mut self, channel: &Channel) -> Vec<FrameCopy> {
        let mut heard = Vec::new();
        for step in self.position..channel.end {
            for branch in &mut self.branches {
                branch.push(&channel.at(step).piece, &mut heard);
            }
        }
        self.position = channel.end;
        let Excerpt { rate, centre, .. } = **channel.at(channel.end);
        // The demodulators were told a whole number for the rate.
        let time = |seconds: f64| self.start + seconds * rate.round() / rate;
        let band_width = channel.grid.rate as f32;
        let in_band = |mut frame: Heard| {
            frame.start = time(frame.start);
            frame.end = time(frame.end);
            let offset = frame.offset.unwrap_or(0.0);
            // A channel at one edge of the band goes on at the other.
            let turns = ((centre + offset) / band_width).round();
            frame.offset = Some(centre + offset - turns * band_width);
            FrameCopy {
                place: Some(PlaceInBand {
                    power: channel.power_at(frame.start.midpoint(frame.end)),
                    off_centre: offset.abs(),
                    reach: rate as f32 / 2.0,
                    band_width,
                }),
                due: frame.end,
                frame,
            }
        };
        heard.into_iter().map(in_band).collect()
    }
}
