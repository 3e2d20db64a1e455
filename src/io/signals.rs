//! Cleans up when a signal ends or suspends the process.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use anyhow::Result;
use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// The signals that end a process and can be caught.
const ENDING: [c_int; 11] = [
    SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU,
    SIGXFSZ,
];
/// Ctrl-C, and the usual request to end.
const INTERRUPTIONS: [c_int; 2] = [SIGINT, SIGTERM];
/// An interruption this soon after the first is the same request. `timeout` sends its signal twice.
const REPEAT_TIME: Duration = Duration::from_millis(200);
/// How long a deferred interruption waits for the last output, which may be going to a pipe that nobody reads.
const LONGEST_DEFERRAL: Duration = Duration::from_secs(4);
/// The signals that suspend a process: Ctrl-Z, and a background job's use of its terminal.
const STOPPING: [c_int; 3] = [SIGTSTP, SIGTTIN, SIGTTOU];

/// On a signal that ends a process, runs `tidy` and then lets the signal end the process.
pub fn before_dying(tidy: impl FnOnce() + Send + 'static) -> Result<()> {
    before_ending_by(&ENDING, tidy)
}

fn before_ending_by(signals: &[c_int], tidy: impl FnOnce() + Send + 'static) -> Result<()> {
    let mut signals = catch(signals)?;
    thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            tidy();
            let _ = emulate_default_handler(signal);
        }
    });
    Ok(())
}

/// Sets the flag at the first Ctrl-C or SIGTERM, so that the process can end by itself. A second one ends it at once.
pub fn flag_interruption(flag: &Arc<AtomicBool>) -> Result<()> {
    for signal in not_ignored(&INTERRUPTIONS) {
        signal_hook::flag::register(signal, flag.clone())?;
    }
    let mut signals = catch(&INTERRUPTIONS)?;
    thread::spawn(move || {
        signals.forever().next();
        thread::sleep(REPEAT_TIME);
        signals.pending().for_each(drop);
        if let Some(signal) = signals.forever().next() {
            let _ = emulate_default_handler(signal);
        }
    });
    Ok(())
}

/// Remembers which interruption came, so that it can still end the process after the last output. A shell stops a loop
/// at Ctrl-C only if the command ends in that way.
pub struct Deferred(Arc<AtomicUsize>);

impl Deferred {
    pub fn new() -> Result<Self> {
        let received = Arc::new(AtomicUsize::new(0));
        for signal in not_ignored(&INTERRUPTIONS) {
            signal_hook::flag::register_usize(signal, received.clone(), signal as usize)?;
        }
        before_ending_by(&INTERRUPTIONS, || thread::sleep(LONGEST_DEFERRAL))?;
        Ok(Self(received))
    }

    /// Ends the process by the signal, if one has come.
    pub fn deliver(&self) {
        if let signal @ 1.. = self.0.load(Relaxed) {
            let _ = emulate_default_handler(signal as c_int);
        }
    }
}

/// On each suspending signal, calls `around` with a function that suspends the process and returns when it resumes.
pub fn around_stopping(around: impl Fn(&dyn Fn()) + Send + 'static) -> Result<()> {
    let mut signals = catch(&STOPPING)?;
    thread::spawn(move || {
        while let Some(signal) = signals.forever().next() {
            around(&|| drop(emulate_default_handler(signal)));
            // Discard repeats: a background read of the terminal has raised its signal many times by now.
            signals.pending().for_each(drop);
        }
    });
    Ok(())
}

fn catch(signals: &[c_int]) -> Result<Signals> {
    Ok(Signals::new(not_ignored(signals))?)
}

/// A signal that was ignored when we started must stay so, as SIGHUP is under `nohup`.
fn not_ignored(signals: &[c_int]) -> impl Iterator<Item = c_int> {
    signals
        .iter()
        .copied()
        .filter(|&signal| !is_ignored(signal))
}

#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills in the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
