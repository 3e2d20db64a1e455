//! Keys the transmitter around a burst, in real time, and makes sure that it is unkeyed whatever happens.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::ptt::{Ptt, Switch};
use crate::io::audio::Track;
use crate::io::{report, signals};
use crate::modem::Waveform;

/// Audio is written this far ahead of the clock: enough to fill a player's buffer, so that it starts at once.
const AHEAD: Duration = Duration::from_millis(500);
const PIECES_PER_SECOND: u32 = 50;

#[derive(Debug, Clone, Copy)]
pub struct Timing {
    /// From keying to the first sample, and from the last sample to unkeying.
    pub lead: Duration,
    pub lag: Duration,
    /// The longest that the transmitter may be keyed.
    pub limit: Duration,
}

/// Gone once the process is on its way out, so that nothing can key again.
#[derive(Clone)]
struct SharedSwitch(Arc<Mutex<Option<Switch>>>);

impl SharedSwitch {
    fn set(&self, on: bool) -> Result<()> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .as_mut()
            .map_or(Ok(()), |switch| switch.set(on))
    }

    fn release_for_good(&self) {
        let mut switch = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(Err(error)) = switch.take().map(|mut switch| switch.set(false)) {
            report::error(error);
        }
    }
}

pub struct Keyer {
    switch: SharedSwitch,
    timing: Timing,
    rate: u32,
    is_keyed: bool,
}

impl Keyer {
    pub fn new(ptt: &Ptt, timing: Timing, rate: u32) -> Result<Self> {
        let switch = SharedSwitch(Arc::new(Mutex::new(Some(Switch::open(ptt)?))));
        let for_signal = switch.clone();
        signals::before_dying(move || for_signal.release_for_good())?;
        Ok(Self {
            switch,
            timing,
            rate,
            is_keyed: false,
        })
    }

    /// How long the transmitter would be keyed for a burst, if that is over the limit.
    pub fn excess(&self, burst: &Waveform) -> Option<Duration> {
        Some(self.timing.lead + burst.length() + self.timing.lag)
            .filter(|&keyed| keyed > self.timing.limit)
    }

    /// Returns when the burst and the silence after it have been played.
    pub fn send(&mut self, mut burst: Waveform, track: &mut Track) -> Result<()> {
        let watchdog = self.watchdog();
        self.is_keyed = true;
        self.switch.set(true)?;
        thread::sleep(self.timing.lead);
        let (start, total) = (Instant::now(), burst.remaining());
        while burst.remaining() > 0 {
            sleep_until(start + self.length(total - burst.remaining()).saturating_sub(AHEAD));
            track.add(
                burst
                    .by_ref()
                    .take((self.rate / PIECES_PER_SECOND) as usize),
            )?;
        }
        let flush = track.add_flush()?;
        // A player that was slow to take the audio has not played more than it took.
        let end = (start + self.length(total)).max(Instant::now());
        sleep_until(end + self.timing.lag);
        self.switch.set(false)?;
        self.is_keyed = false;
        drop(watchdog);
        sleep_until(end + self.length(flush));
        Ok(())
    }

    /// Ends the process with PTT off unless dropped in time. A write to a stuck player cannot be interrupted otherwise.
    fn watchdog(&self) -> mpsc::Sender<()> {
        let (guard, dropped) = mpsc::channel();
        let (switch, limit) = (self.switch.clone(), self.timing.limit);
        thread::spawn(move || {
            // The margin is for a burst that is just within the limit.
            if dropped.recv_timeout(limit + AHEAD) == Err(RecvTimeoutError::Timeout) {
                switch.release_for_good();
                report::error(format_args!(
                    "PTT released after {}: the player is not taking the audio",
                    humantime::format_duration(limit)
                ));
                std::process::exit(1);
            }
        });
        guard
    }

    fn length(&self, samples: u64) -> Duration {
        Duration::from_secs_f64(samples as f64 / f64::from(self.rate))
    }
}

impl Drop for Keyer {
    fn drop(&mut self) {
        if self.is_keyed {
            self.switch.release_for_good();
        }
    }
}

fn sleep_until(time: Instant) {
    thread::sleep(time.saturating_duration_since(Instant::now()));
}
