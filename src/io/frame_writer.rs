//! Records to the output.

use anyhow::Result;

use super::{output, print};
use crate::ax25::FrameError;
use crate::format::{Format, Item, Record, json_line};

/// Holds records until `flush`, which callers do whenever their input would block.
pub struct FrameWriter {
    format: Format,
    pending: Vec<u8>,
}

impl FrameWriter {
    /// Fails if the format is binary and the output is a terminal.
    pub fn new(format: Format) -> Result<Self> {
        output::announce(format.into())?;
        Ok(Self {
            format,
            pending: Vec::new(),
        })
    }

    /// Fails if the format cannot hold the frame.
    pub fn write(&mut self, record: &Record) -> Result<(), FrameError> {
        self.format.write(record, &mut self.pending)
    }

    /// The same for a frame or an event.
    pub fn write_item(&mut self, item: &Item) -> Result<(), FrameError> {
        self.format.write_item(item, &mut self.pending)
    }

    /// A line that is no frame, as text or as JSON.
    pub fn write_notification(&mut self, text: &str, object: &serde_json::Value) {
        if self.format == Format::Json {
            json_line::write(object, &mut self.pending);
        } else {
            self.pending.extend(format!("{text}\n").bytes());
        }
    }

    /// Writes all that is held.
    pub fn flush(&mut self) -> Result<()> {
        print(&self.pending)?;
        self.pending.clear();
        Ok(())
    }
}
