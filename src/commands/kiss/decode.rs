use std::path::PathBuf;

use anyhow::Result;

use super::Port;
use crate::ax25::{MIN_FRAME, address_length};
use crate::commands::options::OutputArgs;
use crate::format::{Item, Packet};
use crate::io::FrameReader;
use crate::io::report::Problems;
use crate::logs::{Dialect, InputFormat};

/// Turn KISS bytes into frames
///
/// Command frames are skipped, and so is any text before the first frame. ACKMODE frames are read as data, and
/// gr-satellites' time frames give the time of the next frame. Frames that a serial line has damaged are counted as
/// junk.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc kiss decode capture.kss")]
pub struct Args {
    /// Files of KISS; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    port: Port,
    /// Print frames that have no AX.25 address in hex, instead of counting them as junk
    #[arg(long)]
    keep_junk: bool,
    /// Print TXDELAY and the other settings as events
    #[arg(long)]
    settings: bool,
    /// Exit 1 if there was any junk
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    output: OutputArgs,
}

/// Whether the packet is raw bytes that are too short for a frame, or do not begin with an AX.25 address field.
fn is_junk(packet: &Packet) -> bool {
    matches!(packet, Packet::Raw(bytes) if bytes.len() < MIN_FRAME || address_length(bytes).is_none())
}

impl Args {
    pub fn run(self) -> Result<()> {
        let dialect = Dialect {
            format: Some(InputFormat::Kiss),
            port: self.port.port,
            ..Dialect::default()
        };
        let mut writer = self.output.writer()?;
        let mut reader = FrameReader::new(&self.files, dialect, Problems::new(self.strict))?;
        while let Some(item) = reader.next_item(|| writer.flush())? {
            match &item {
                Item::Frame(record) if !self.keep_junk && is_junk(&record.packet) => {
                    reader.reject("junk with no AX.25 address (--keep-junk prints it)");
                }
                Item::Event(..) if !self.settings => {}
                item => writer.write_item(item)?,
            }
        }
        reader.finish()
    }
}
