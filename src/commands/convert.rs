use anyhow::Result;

use super::options::{InputArgs, OutputArgs};

/// Convert frames from any format to any other
///
/// Hex, KISS and JSON hold a frame exactly. Text drops only the reserved and command bits of plain UI frames. Hex
/// and KISS have no room for times, and cannot hold names that are illegal on the air, such as qAR.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 'N0CALL>APRS,WIDE2-1:>hello' | sattnc convert --to json
  sattnc convert --to kiss frames.txt > frames.kss")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut writer = self.output.writer()?;
        let mut reader = self.input.reader()?;
        while let Some(record) = reader.next(|| writer.flush())? {
            if let Err(cause) = writer.write(&record) {
                reader.reject(cause);
            }
        }
        reader.finish()
    }
}
