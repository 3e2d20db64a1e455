//! Ends the input early, so that a command can still write its final output: a plot, a map or a summary.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Result;

use super::{report, signals};

/// A pipe may never end, so it is read only this much longer after stdout has closed.
const PIPE_GRACE: Duration = Duration::from_secs(3);

/// Set by Ctrl-C or SIGTERM, if a command has asked for that.
static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();
static OUTLIVES_STDOUT: AtomicBool = AtomicBool::new(false);
static STDOUT_CLOSED_AT: OnceLock<Instant> = OnceLock::new();
static HAS_CUT_INPUT: AtomicBool = AtomicBool::new(false);

/// From now on, the first Ctrl-C or SIGTERM ends the input and not the process.
pub fn on_interruption() -> Result<()> {
    signals::flag_interruption(INTERRUPTED.get_or_init(Arc::default))
}

/// From now on, a closed stdout does not end the process. Files are then still read to their end.
pub fn outlive_stdout() {
    OUTLIVES_STDOUT.store(true, Relaxed);
}

/// Whether the input may be ended early, so that a read must not wait for long.
pub fn is_armed() -> bool {
    INTERRUPTED.get().is_some()
}

/// Records that stdout has closed. Returns whether the run continues.
pub fn survives_closed_stdout() -> bool {
    STDOUT_CLOSED_AT.get_or_init(Instant::now);
    OUTLIVES_STDOUT.load(Relaxed)
}

/// Whether the input has been ended early. Its last line may then be incomplete.
pub fn has_happened() -> bool {
    let is_interrupted = INTERRUPTED.get().is_some_and(|flag| flag.load(Relaxed));
    is_interrupted || HAS_CUT_INPUT.load(Relaxed)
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
