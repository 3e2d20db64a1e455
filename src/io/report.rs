//! Everything that goes to stderr: notes, bad records and the progress bar.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::mem::{Discriminant, discriminant};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::Reported;
use crate::format::escape;
use crate::logs::Notice;
pub use crate::util::place::Place;

/// How many bad records are shown. The rest are only counted.
const SHOWN: u64 = 10;
/// The progress bar appears only when the work has taken this long.
const PROGRESS_AFTER: Duration = Duration::from_millis(700);

static COMMAND: OnceLock<String> = OnceLock::new();
static QUIET: AtomicBool = AtomicBool::new(false);
static IS_SILENT: AtomicBool = AtomicBool::new(false);
static PROGRESS: OnceLock<(ProgressBar, Instant)> = OnceLock::new();

/// Sets the name that messages begin with, and whether notes are left out.
pub fn begin(command: String, quiet: bool) {
    COMMAND.get_or_init(|| command);
    QUIET.store(quiet, Relaxed);
}

/// Removes the progress bar.
pub fn end() {
    if let Some((bar, _)) = PROGRESS.get() {
        bar.finish_and_clear();
    }
}

/// Hides the progress bar while `write` runs.
pub fn without_progress<T>(write: impl FnOnce() -> T) -> T {
    match PROGRESS.get() {
        Some((bar, _)) if !bar.is_hidden() => bar.suspend(write),
        _ => write(),
    }
}

/// Runs a first pass over the input with no messages, because the second pass will give them.
pub fn silently<T>(pass: impl FnOnce() -> T) -> T {
    IS_SILENT.store(true, Relaxed);
    let result = pass();
    IS_SILENT.store(false, Relaxed);
    if let Some((bar, _)) = PROGRESS.get() {
        bar.inc_length(bar.position());
    }
    result
}

/// Prints one line, with a red prefix if it is `alarming` and colour is allowed. Write errors are ignored.
fn print(prefix: &str, message: &dyn Display, alarming: bool) {
    if IS_SILENT.load(Relaxed) {
        return;
    }
    let coloured = alarming
        && std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let (on, off) = if coloured {
        ("\x1b[31m", "\x1b[0m")
    } else {
        ("", "")
    };
    let message = message.to_string();
    let [prefix, message] = [prefix, &message].map(escape::harmless);
    let _ = without_progress(|| {
        std::io::stderr().write_all(format!("{on}{prefix}:{off} {message}\n").as_bytes())
    });
}

fn command() -> &'static str {
    COMMAND.get().map_or("sattnc", String::as_str)
}

/// Prints a note, unless `-q` was given.
pub fn note(message: impl Display) {
    if !QUIET.load(Relaxed) {
        print(command(), &message, false);
    }
}

/// Prints a message that the user asked for, even with `-q`.
pub fn log(message: impl Display) {
    print(command(), &message, false);
}

/// Prints a message about an error or lost data.
pub fn error(message: impl Display) {
    print(command(), &message, true);
}

/// Prints a warning, even with `-q`. The run does not fail.
pub fn warning(message: impl Display) {
    error(format_args!("warning: {message}"));
}

/// Sets up a progress bar for `total` bytes of input, if stderr is a terminal and `-q` was not given.
pub fn expect_bytes(total: u64) {
    if std::io::stderr().is_terminal() && !QUIET.load(Relaxed) {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {eta}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden())
            .with_style(style);
        PROGRESS.get_or_init(|| (bar, Instant::now()));
    }
}

/// Moves the progress bar.
pub fn bytes_read(count: usize) {
    if let Some((bar, began)) = PROGRESS.get() {
        bar.inc(count as u64);
        if bar.is_hidden() && began.elapsed() > PROGRESS_AFTER {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }
}

/// A record of what went wrong in a run. Clones share it.
#[derive(Clone, Default)]
pub struct Problems {
    bad_records: Arc<AtomicU64>,
    failed: Arc<AtomicBool>,
    /// The kinds of notice that have been given.
    noticed: Arc<Mutex<HashSet<Discriminant<Notice>>>>,
    strict: bool,
}

impl Problems {
    /// Creates an empty record. With `strict`, one bad input record fails the run.
    pub fn new(strict: bool) -> Self {
        Self {
            strict,
            ..Self::default()
        }
    }

    /// Returns a clone through which any bad record fails the run.
    pub fn stricter(&self) -> Self {
        Self {
            strict: true,
            ..self.clone()
        }
    }

    /// Reports a frame that should have been sent and was not.
    pub fn refusal(&self, place: &Place, cause: impl Display) {
        self.stricter().bad_record(place, cause);
    }

    /// Reports a record that is skipped. Past the first few they are only counted.
    pub fn bad_record(&self, place: &Place, cause: impl Display) {
        self.fail_if_strict();
        if self.bad_records.fetch_add(1, Relaxed) < SHOWN {
            print(&place.to_string(), &cause, true);
        }
    }

    /// Reports something that was skipped or guessed, once for each kind of notice. A loss fails a strict run.
    pub fn notice(&self, place: &Place, notice: &Notice) {
        if notice.is_loss() {
            self.fail_if_strict();
        }
        let mut noticed = self.noticed.lock().unwrap_or_else(PoisonError::into_inner);
        if noticed.insert(discriminant(notice)) && (notice.is_loss() || !QUIET.load(Relaxed)) {
            print(&place.to_string(), notice, notice.is_loss());
        }
    }

    /// Prints a warning about a record. The run does not fail.
    pub fn warn(&self, place: &Place, warning: impl Display) {
        print(&place.to_string(), &format!("warning: {warning}"), true);
    }

    /// Reports that something in the input was lost, which fails a strict run.
    pub fn loss(&self, what: impl Display) {
        self.fail_if_strict();
        error(what);
    }

    fn fail_if_strict(&self) {
        if self.strict {
            self.failed.store(true, Relaxed);
        }
    }

    /// Reports an error that fails the run but need not stop it.
    pub fn failure(&self, cause: &anyhow::Error) {
        self.failed.store(true, Relaxed);
        error(format_args!("{cause:#}"));
    }

    /// Whether `finish` will fail.
    pub fn has_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }

    /// Prints how many bad records were not shown. Returns an error if the run has failed.
    pub fn finish(&self) -> Result<()> {
        let count = self.bad_records.load(Relaxed);
        if count > SHOWN {
            error(format_args!(
                "{} more bad records were skipped, {count} in all",
                count - SHOWN
            ));
        }
        if self.has_failed() {
            Err(Reported.into())
        } else {
            Ok(())
        }
    }
}
