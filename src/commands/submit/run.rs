//! Sends frames from the input to the server, or prints their forms in a dry run.

use std::time::Instant;

use anyhow::Result;
use jiff::Timestamp;

use super::poster::Poster;
use crate::format::{Direction, Item, Record, Stamp};
use crate::io::{FrameReader, FrameWriter, print, report};
use crate::station::provenance::{NOT_LIVE, Reason};
use crate::station::sids::Submitter;
use crate::util::text::counted;

/// The body of a POST that has not been passed on yet.
struct Form {
    text: String,
    /// Whether its frame came with a time of day.
    is_timed: bool,
}

/// A run of submissions.
pub struct Submissions {
    submitter: Submitter,
    /// The poster, or `None` in a dry run.
    poster: Option<Poster>,
    /// The writer that copies the input to the output in a chain.
    writer: Option<FrameWriter>,
    /// The forms read since the input last blocked. Holding them lets us detect a piped log before any is posted.
    batch: Vec<Form>,
    taken: u64,
    began: Instant,
}

impl Submissions {
    /// Creates a run. With no poster, the forms are printed.
    pub fn new(submitter: Submitter, poster: Option<Poster>, writer: Option<FrameWriter>) -> Self {
        Self {
            submitter,
            poster,
            writer,
            batch: Vec::new(),
            taken: 0,
            began: Instant::now(),
        }
    }

    /// Takes all of the input, waits for the server, and says how many frames it got.
    pub fn run(mut self, reader: &mut FrameReader) -> Result<()> {
        while let Some(item) = reader.next_item(|| self.flush())? {
            if let Item::Frame(record) = &item {
                self.take(record);
            }
            if let Some(writer) = &mut self.writer
                && let Err(cause) = writer.write_item(&item.marked(Direction::Rx))
            {
                reader.reject(cause);
            }
        }
        self.flush()?;
        let outcome = match self.poster {
            Some(poster) => format!("{} submitted", counted(poster.finish()?, "frame")),
            None => format!("{} would be submitted", counted(self.taken, "frame")),
        };
        report::note(outcome + &self.submitter.provenance.remarks());
        Ok(())
    }

    fn take(&mut self, record: &Record) {
        let elapsed = self.began.elapsed();
        match self.submitter.form(record, Timestamp::now(), elapsed) {
            Ok(text) => self.batch.push(Form {
                text,
                is_timed: matches!(record.time, Some(Stamp::Utc(_))),
            }),
            Err(reason) => self.leave_out(reason),
        }
    }

    fn leave_out(&mut self, reason: Reason) {
        if let Some(remark) = self.submitter.provenance.leave_out(reason) {
            report::note(remark);
        }
    }

    fn flush(&mut self) -> Result<()> {
        for form in std::mem::take(&mut self.batch) {
            if !form.is_timed && !self.submitter.provenance.is_live() {
                self.leave_out(NOT_LIVE);
                continue;
            }
            self.taken += 1;
            match &mut self.poster {
                Some(poster) => poster.add(form.text)?,
                None => print(format!("{}\n", form.text).as_bytes())?,
            }
        }
        if let Some(writer) = &mut self.writer {
            writer.flush()?;
        }
        if self.poster.as_ref().is_some_and(Poster::wait_for_room) {
            self.submitter.provenance.held_back(self.began.elapsed());
        }
        Ok(())
    }
}
