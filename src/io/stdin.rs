//! What stdin is connected to.

use std::io::IsTerminal;
use std::time::Duration;

use rustix::event::PollFlags;

use super::wait_until_ready;

/// Whether the input is stdin, and that is not a file.
pub fn is_pipe(files: &[std::path::PathBuf]) -> bool {
    let kind = rustix::fs::fstat(std::io::stdin())
        .map(|about| rustix::fs::FileType::from_raw_mode(about.st_mode));
    files.iter().all(|file| file.as_os_str() == "-")
        && kind != Ok(rustix::fs::FileType::RegularFile)
}

/// Whether the input is stdin and that is `/dev/null` or closed. A server must not stop at the end of such input.
pub fn has_no_input(files: &[std::path::PathBuf]) -> bool {
    if !files.is_empty() {
        return false;
    }
    let Ok(stdin) = rustix::fs::fstat(std::io::stdin()) else {
        return true;
    };
    rustix::fs::stat("/dev/null")
        .is_ok_and(|null| null.st_rdev == stdin.st_rdev && null.st_mode == stdin.st_mode)
}

/// Whether stdin is a file or a pipe that has bytes to read. A pipe gets a moment for its writer to start.
pub fn has_waiting_input() -> bool {
    const STARTING_TIME: Duration = Duration::from_millis(200);
    let stdin = std::io::stdin();
    !stdin.is_terminal()
        && wait_until_ready(&stdin, PollFlags::IN, Some(STARTING_TIME)).is_ok()
        && rustix::io::ioctl_fionread(&stdin).is_ok_and(|bytes| bytes > 0)
}
