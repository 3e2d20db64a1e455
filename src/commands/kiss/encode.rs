use anyhow::Result;

use super::Port;
use crate::commands::options::InputArgs;
use crate::format::{Item, Record, Stamp, kiss};
use crate::io::output::{self, Content, print};

/// Turn frames into KISS bytes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc demod --start 2026-12-20T10:00:00Z pass.wav | sattnc kiss encode --time > pass.kss")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    port: Port,
    /// Put gr-satellites' time frame before each frame: its own time, or else the time of day
    #[arg(long)]
    time: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        output::announce(Content::Kiss)?;
        let mut reader = self.input.reader()?;
        let mut pending = Vec::new();
        let port = self.port.port.unwrap_or(0);
        while let Some(item) = reader.next_item(|| print(&std::mem::take(&mut pending)))? {
            let before = pending.len();
            if self.time
                && let Item::Frame(Record { time, .. }) = &item
            {
                let time = time.unwrap_or_else(|| Stamp::Utc(jiff::Timestamp::now()));
                kiss::write_time(time, port, &mut pending);
            }
            if let Err(cause) = kiss::write_item(&item, port, &mut pending) {
                pending.truncate(before);
                reader.reject(cause);
            }
        }
        reader.finish()
    }
}
