//! Dispatch and exit codes: 0 done, 1 failed, 2 usage.

use std::process::ExitCode;

use sattnc::commands::{Cli, Failure};

fn main() -> ExitCode {
    match Cli::from_env().run() {
        Ok(()) | Err(Failure::PipeClosed) => ExitCode::SUCCESS,
        Err(Failure::Failed) => ExitCode::from(1),
        Err(Failure::Usage) => ExitCode::from(2),
    }
}
