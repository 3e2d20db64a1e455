//! Options that several commands share, so that each has one meaning.

use std::path::PathBuf;

use anyhow::Result;

use super::values;
use crate::format::Format;
use crate::io::report::Problems;
use crate::io::{FrameReader, FrameWriter, Usage};
use crate::modem::{BAUDS, Mode, Modulation};

#[derive(clap::Args)]
pub struct Input {
    /// Files of frames; stdin if none, or for -
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The input's format, if it should not be detected
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<Format>,
    /// Exit 1 if any record was bad
    #[arg(long)]
    pub strict: bool,
}

impl Input {
    pub fn reader(&self) -> FrameReader {
        FrameReader::new(&self.files, self.from, Problems::new(self.strict))
    }
}

#[derive(clap::Args)]
pub struct Output {
    /// The output's format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub to: Format,
}

impl Output {
    pub fn writer(&self) -> Result<FrameWriter> {
        FrameWriter::new(self.to)
    }
}

#[derive(clap::Args)]
pub struct ModeArgs {
    /// Bits a second: 300 and 1200 are AFSK; 4800, 9600 and 19200 are G3RUH FSK
    #[arg(long, default_value_t = 1200, value_parser = clap::value_parser!(u32).range(i64::from(*BAUDS.start())..=i64::from(*BAUDS.end())))]
    baud: u32,
    /// The mark tone of AFSK [default: 1200, or 1600 at 300 baud]
    #[arg(long, value_name = "HZ", value_parser = values::number_in(100.0..=90_000.0))]
    mark: Option<f32>,
    /// The space tone of AFSK [default: 2200, or 1800 at 300 baud]
    #[arg(long, value_name = "HZ", value_parser = values::number_in(100.0..=90_000.0))]
    space: Option<f32>,
}

impl ModeArgs {
    pub fn mode(&self) -> Result<Mode> {
        let usual = Mode::usual(self.baud);
        let mode = match (usual.modulation, self.mark, self.space) {
            (_, None, None) => usual,
            (_, Some(mark), Some(space)) => Mode::afsk(self.baud, mark, space),
            (Modulation::Afsk { mark, space }, ..) => {
                Mode::afsk(self.baud, self.mark.unwrap_or(mark), self.space.unwrap_or(space))
            }
            _ => return Err(Usage(format!("AFSK at {} baud needs both --mark and --space", self.baud)).into()),
        };
        mode.check(*crate::modem::RATES.end()).map_err(usage)?;
        Ok(mode)
    }
}

pub fn usage(cause: impl ToString) -> anyhow::Error {
    Usage(cause.to_string()).into()
}
