//! Ends the input early, so that a command can still write its final output: a plot, a map or a summary.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::{report, signals, stdin};

/// A pipe may never end, so it is read only this much longer after stdout has closed.
const PIPE_GRACE: Duration = Duration::from_secs(3);
/// Ctrl-C reaches every command of a pipeline, and those before this one then print the frames that they have held
/// back. So a pipe of frames is still read to its end, for this long at most.
const TIME_FOR_LAST_FRAMES: Duration = Duration::from_secs(2);

/// What a command reads.
#[derive(Clone, Copy)]
pub enum Reads {
    Samples,
    Frames,
}

struct Interruption {
    /// Set by Ctrl-C or SIGTERM.
    has_come: Arc<AtomicBool>,
    noticed_at: OnceLock<Instant>,
    reads: Reads,
}

/// Set if a command has asked to be told of an interruption.
static INTERRUPTION: OnceLock<Interruption> = OnceLock::new();
static DEFERRED: OnceLock<signals::Deferred> = OnceLock::new();
static OUTLIVES_STDOUT: AtomicBool = AtomicBool::new(false);
static STDOUT_CLOSED_AT: OnceLock<Instant> = OnceLock::new();
static HAS_CUT_INPUT: AtomicBool = AtomicBool::new(false);

/// From now on, the first Ctrl-C or SIGTERM ends the input and not the process.
pub fn on_interruption(reads: Reads) -> Result<()> {
    let interruption = INTERRUPTION.get_or_init(|| Interruption {
        has_come: Arc::default(),
        noticed_at: OnceLock::new(),
        reads,
    });
    signals::flag_interruption(&interruption.has_come)
}

/// Like [`on_interruption`], but the signal still ends the process after its last output.
pub fn defer_interruption(reads: Reads) -> Result<()> {
    let deferred = signals::Deferred::new()?;
    DEFERRED.get_or_init(|| deferred);
    on_interruption(reads)
}

/// For a command that writes nothing last, but must not miss the last frames if these inputs are a pipe.
pub fn finish_pipe_before_dying(files: &[PathBuf]) -> Result<()> {
    if stdin::is_pipe(files) {
        defer_interruption(Reads::Frames)?;
    }
    Ok(())
}

/// Ends the process by a deferred signal, if one has come.
pub fn deliver_interruption() {
    if let Some(deferred) = DEFERRED.get() {
        deferred.deliver();
    }
}

/// From now on, a closed stdout does not end the process. Files are then still read to their end.
pub fn outlive_stdout() {
    OUTLIVES_STDOUT.store(true, Relaxed);
}

/// Whether the input may be ended early, so that a read must not wait for long.
pub fn is_armed() -> bool {
    INTERRUPTION.get().is_some()
}

/// Records that stdout has closed. Returns whether the run continues.
pub fn survives_closed_stdout() -> bool {
    STDOUT_CLOSED_AT.get_or_init(Instant::now);
    OUTLIVES_STDOUT.load(Relaxed)
}

/// Whether the input has been ended early. Its last line may then be incomplete.
pub fn has_happened() -> bool {
    interruption().is_some() || HAS_CUT_INPUT.load(Relaxed)
}

fn interruption() -> Option<&'static Interruption> {
    INTERRUPTION
        .get()
        .filter(|interruption| interruption.has_come.load(Relaxed))
}

/// Whether an interruption has come, and the command before this one may still print its last frames.
pub fn awaits_last_frames() -> bool {
    interruption().is_some_and(|interruption| match interruption.reads {
        Reads::Samples => false,
        Reads::Frames => {
            interruption.noticed_at.get_or_init(Instant::now).elapsed() < TIME_FOR_LAST_FRAMES
        }
    })
}

/// Whether to stop reading a pipe: after an interruption, or when stdout has been closed for `PIPE_GRACE`.
pub fn ends_pipe() -> bool {
    let is_overdue = STDOUT_CLOSED_AT
        .get()
        .is_some_and(|at| at.elapsed() > PIPE_GRACE);
    if is_overdue && !HAS_CUT_INPUT.swap(true, Relaxed) {
        report::note("stdout is closed, so the rest of the input is not read");
    }
    has_happened()
}
