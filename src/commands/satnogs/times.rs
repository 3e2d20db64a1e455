//! Times that satnogs-client can read.
//!
//! The client ignores a time whose bytes need a KISS escape. The frame then gets the time of the frame before it. If
//! there is none, it gets the local time at the end of the pass.

use std::time::Duration;

use crate::format::{Stamp, kiss};

/// About how long before the end of its pass a frame is heard.
const HALF_A_PASS: Duration = Duration::from_secs(5 * 60);
/// A time that must move back a long way leaves this many milliseconds free for the frames after it. One that
/// moves only a little leaves fewer.
const ROOM: u64 = 500;
const LITTLE_ROOM: u64 = 32;

/// Gives each frame a time of its own that needs no escape. All numbers are milliseconds since 1970.
pub struct ClientTimes {
    /// How wrong the client's own time for a frame would be.
    error_if_ignored: u64,
    last: Option<u64>,
}

impl ClientTimes {
    /// `zone` is how far the computer's local time is from UTC.
    pub fn new(zone: Duration) -> Self {
        Self {
            error_if_ignored: (HALF_A_PASS + zone).as_millis() as u64,
            last: None,
        }
    }

    /// The time to write. It is the true one if the client's own time would be nearer than any that it can read.
    pub fn for_frame_at(&mut self, time: Stamp) -> Stamp {
        let earliest = self.last.map_or(0, |last| last + 1);
        let wanted = (time.elapsed().as_millis() as u64).max(earliest);
        let later = plain_from(wanted);
        let earlier = match escaped_byte(wanted) {
            None | Some(0) => later,
            Some(shift) => {
                let block = wanted >> shift << shift;
                plain_from(
                    block
                        .saturating_sub(if shift > 8 { ROOM } else { LITTLE_ROOM })
                        .max(earliest),
                )
            }
        };
        let nearest = if earlier.abs_diff(wanted) < later - wanted {
            earlier
        } else {
            later
        };
        if self.last.is_none() && nearest.abs_diff(wanted) > self.error_if_ignored {
            return time;
        }
        self.last = Some(nearest);
        Stamp::Offset(Duration::from_millis(nearest))
    }
}

/// The shift of the highest byte that needs an escape.
fn escaped_byte(time: u64) -> Option<u32> {
    let mut shifts = (0..u64::BITS).step_by(8).rev();
    shifts.find(|shift| [kiss::FEND, kiss::FESC].contains(&((time >> shift) as u8)))
}

/// The first time from this one on that needs no escape.
fn plain_from(time: u64) -> u64 {
    escaped_byte(time).map_or(time, |shift| ((time >> shift) + 1) << shift)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn written(zone: u64, times: impl IntoIterator<Item = u64>) -> Vec<u64> {
        let mut client = ClientTimes::new(Duration::from_secs(3600 * zone));
        let write = |time| client.for_frame_at(Stamp::Offset(Duration::from_millis(time)));
        times
            .into_iter()
            .map(write)
            .map(|time| time.elapsed().as_millis() as u64)
            .collect()
    }

    #[test]
    fn the_frames_of_a_minute_that_needs_escapes_keep_distinct_times_in_order() {
        let heard = (0..100)
            .map(|second| 0x01a2_11bf_f000 + 1000 * second)
            .collect_vec();
        let times = written(0, heard.clone());
        assert!(
            times
                .iter()
                .tuple_windows()
                .all(|(first, next)| first < next)
        );
        for (&time, heard) in times.iter().zip(heard) {
            assert_eq!(escaped_byte(time), None);
            assert!(
                time.abs_diff(heard)
                    <= if escaped_byte(heard) > Some(8) {
                        33_100
                    } else {
                        150
                    }
            );
        }
    }

    #[test]
    fn in_the_hours_that_need_escapes_the_smaller_error_is_chosen() {
        let [two_minutes_in, an_hour_in] = [120_000, 3_600_000].map(|time| 0x01a2_c000_0000 + time);
        assert_eq!(written(0, [two_minutes_in]), [0x01a2_c000_0000 - ROOM]);
        assert_eq!(written(0, [an_hour_in]), [an_hour_in]);
        assert_eq!(written(5, [an_hour_in]), [0x01a2_c000_0000 - ROOM]);
    }
}
