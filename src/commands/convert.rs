use anyhow::Result;

use super::options::{InputArgs, OutputArgs, SelectionArgs};
use crate::io::report;
use crate::logs::selection::Selector;
use crate::util::text::{counted, remarks};

/// Convert frames from any format to any other
///
/// Hex, KISS and JSON hold a frame exactly. Text drops only the reserved and command bits of plain UI frames. Hex
/// and KISS have no room for times, and cannot hold names that are illegal on the air, such as qAR.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 'N0CALL>APRS,WIDE2-1:>hello' | sattnc convert --to json
  sattnc convert --to kiss frames.txt > frames.kss
  sattnc convert --call 'PCSAT*' --unique archive/")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    choice: SelectionArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut selector = Selector::new(self.choice.selection(&self.input.reading)?);
        let mut writer = self.output.writer()?;
        let mut reader = self.input.reader()?;
        let mut count = 0;
        while let Some(record) = reader.next(|| writer.flush())? {
            if !selector.admits(&record) {
                continue;
            }
            match writer.write(&record) {
                Ok(()) => count += 1,
                Err(cause) => reader.reject(cause),
            }
        }
        let dropped = remarks(selector.dropped());
        if !dropped.is_empty() {
            report::note(format_args!("{}{dropped}", counted(count, "frame")));
        }
        reader.finish()
    }
}
