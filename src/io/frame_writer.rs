//! Writes records to the output.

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
    /// Creates a writer. Fails if the format is binary and the output is a terminal.
    pub fn new(format: Format) -> Result<Self> {
        output::announce(format.into())?;
        Ok(Self {
            format,
            pending: Vec::new(),
        })
    }

    /// Adds a record to the buffer. Fails if the format cannot represent the frame.
    pub fn write(&mut self, record: &Record) -> Result<(), FrameError> {
        self.format.write(record, &mut self.pending)
    }

    /// Like `write`, for a frame or an event.
    pub fn write_item(&mut self, item: &Item) -> Result<(), FrameError> {
        self.format.write_item(item, &mut self.pending)
    }

    /// Adds a line that is not a frame: `object` if the format is JSON, and otherwise `text`.
    pub fn write_notification(&mut self, text: &str, object: &serde_json::Value) {
        if self.format == Format::Json {
            json_line::write(object, &mut self.pending);
        } else {
            self.pending.extend(format!("{text}\n").bytes());
        }
    }

    /// Writes the buffer to the output.
    pub fn flush(&mut self) -> Result<()> {
        print(&self.pending)?;
        self.pending.clear();
        Ok(())
    }
}
