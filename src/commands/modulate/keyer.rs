//! Keys the transmitter around a burst, in real time, and makes sure that it is unkeyed whatever happens.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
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

/// How PTT is timed around a burst.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    /// The delay from keying to the first sample. `lag` is the delay from the last sample to unkeying.
    pub lead: Duration,
    pub lag: Duration,
    /// The longest that the transmitter may be keyed.
    pub limit: Duration,
}

/// The PTT switch, shared by the sender, the watchdog and the signal handlers.
#[derive(Clone)]
struct SharedSwitch(Arc<Mutex<SwitchState>>);

struct SwitchState {
    /// The switch. It is `None` once the process is exiting, so that nothing can key again.
    switch: Option<Switch>,
    is_keyed: bool,
}

impl SwitchState {
    fn set(&mut self, on: bool) -> Result<()> {
        // Set the flag first, because the transmitter may be on even if switching fails.
        if on {
            self.is_keyed = true;
        }
        if let Some(switch) = &mut self.switch {
            switch.set(on)?;
        }
        self.is_keyed = on;
        Ok(())
    }

    fn release(&mut self) {
        if self.is_keyed
            && let Err(error) = self.set(false)
        {
            report::error(error);
        }
    }

    fn release_for_good(&mut self) {
        self.release();
        self.switch = None;
    }
}

impl SharedSwitch {
    fn lock(&self) -> MutexGuard<'_, SwitchState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// How a burst ended.
#[derive(Debug, PartialEq)]
pub enum Sent {
    Whole,
    /// The process was suspended, which released PTT.
    CutShort,
}

/// Keys a transmitter for each burst, and paces its audio.
pub struct Keyer {
    switch: SharedSwitch,
    timing: Timing,
    rate: u32,
}

impl Keyer {
    /// Opens the switch, and arranges for signals to release it.
    pub fn new(ptt: &Ptt, timing: Timing, rate: u32) -> Result<Self> {
        let switch = SharedSwitch(Arc::new(Mutex::new(SwitchState {
            switch: Some(Switch::open(ptt)?),
            is_keyed: false,
        })));
        let for_dying = switch.clone();
        signals::before_dying(move || for_dying.lock().release_for_good())?;
        let for_stopping = switch.clone();
        signals::around_stopping(move |stop| {
            // Hold the lock until the process resumes, so that nothing keys in between.
            let mut state = for_stopping.lock();
            state.release();
            stop();
        })?;
        Ok(Self {
            switch,
            timing,
            rate,
        })
    }

    /// How long the transmitter would be keyed for a burst, if that is over the limit.
    pub fn excess(&self, burst: &Waveform) -> Option<Duration> {
        Some(self.timing.lead + burst.length() + self.timing.lag)
            .filter(|&keyed| keyed > self.timing.limit)
    }

    /// Keys, sends the burst and unkeys. Returns when the burst and the silence after it have been played.
    pub fn send(&mut self, mut burst: Waveform, track: &mut Track) -> Result<Sent> {
        let watchdog = self.watchdog();
        self.switch.lock().set(true)?;
        thread::sleep(self.timing.lead);
        let start = Instant::now();
        let total = burst.remaining();
        while burst.remaining() > 0 && self.switch.lock().is_keyed {
            sleep_until(start + self.length(total - burst.remaining()).saturating_sub(AHEAD));
            let piece = (self.rate / PIECES_PER_SECOND) as usize;
            track.add(burst.by_ref().take(piece))?;
        }
        let flush = track.add_flush()?;
        // If the player was slow to accept the audio, the burst cannot have ended before now.
        let end = (start + self.length(total - burst.remaining())).max(Instant::now());
        sleep_until(end + self.timing.lag);
        let mut state = self.switch.lock();
        let sent = if state.is_keyed {
            state.set(false)?;
            Sent::Whole
        } else {
            Sent::CutShort
        };
        drop(state);
        drop(watchdog);
        sleep_until(end + self.length(flush));
        Ok(sent)
    }

    /// Starts a thread that unkeys and exits if the guard is not dropped in time. Only that can end a stuck write.
    fn watchdog(&self) -> mpsc::Sender<()> {
        let (guard, dropped) = mpsc::channel();
        let switch = self.switch.clone();
        let limit = self.timing.limit;
        thread::spawn(move || {
            // The margin is for a burst that is just within the limit.
            let is_late = dropped.recv_timeout(limit + AHEAD) == Err(RecvTimeoutError::Timeout);
            if is_late && switch.lock().is_keyed {
                switch.lock().release_for_good();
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
        self.switch.lock().release_for_good();
    }
}

fn sleep_until(time: Instant) {
    thread::sleep(time.saturating_duration_since(Instant::now()));
}
