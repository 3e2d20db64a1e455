//! Sends frames from the input to the server, or prints their forms in a dry run.

use std::time::Instant;

use anyhow::Result;
use jiff::Timestamp;

use super::poster::Poster;
use crate::commands::options::usage;
use crate::format::{Direction, Item, Record, Stamp};
use crate::io::one_satellite::OneSatellite;
use crate::io::{FrameReader, FrameWriter, print, report};
use crate::logs::senders::{Census, Origin};
use crate::station::provenance::{self, NOT_LIVE, Reason};
use crate::station::sids::Submitter;
use crate::util::text::{counted, remarks};

/// This many of the frames that came with one are searched for a name.
const LOOKED_AT: usize = 100;

/// Who sent a frame, if it was heard here at all.
fn origin_of(record: &Record) -> Option<Origin> {
    let is_heard = provenance::why_not_heard(record).is_none();
    is_heard.then(|| Origin::new(record.packet.source(), Some(record)))
}

/// What a first reading of a whole input shows.
pub enum Preview {
    /// It has been through `identify`.
    Identified,
    Senders(Census),
}

pub fn preview(mut reader: FrameReader) -> Result<Preview> {
    let mut census = Census::default();
    while let Some(record) = reader.next(|| Ok(()))? {
        if record.is_identified() {
            return Ok(Preview::Identified);
        }
        if let Some(origin) = origin_of(&record) {
            census.add(origin);
        }
    }
    Ok(Preview::Senders(census))
}

/// The body of a POST that has not been passed on yet.
struct Form {
    text: String,
    /// Whether its frame came with a time of day.
    is_timed: bool,
}

/// A run of submissions.
pub struct Submissions {
    submitter: Submitter,
    /// `None` if the user has chosen the senders.
    satellite: Option<OneSatellite>,
    /// The poster, or `None` in a dry run.
    poster: Option<Poster>,
    /// In a chain, the input is copied to the output.
    chain: Option<FrameWriter>,
    /// The forms read since the input last blocked. Holding them lets us detect a piped log before any is posted.
    batch: Vec<Form>,
    taken: u64,
    began: Instant,
}

impl Submissions {
    /// Creates a run. With no poster, the forms are printed.
    pub fn new(
        submitter: Submitter,
        satellite: Option<OneSatellite>,
        poster: Option<Poster>,
        chain: Option<FrameWriter>,
    ) -> Self {
        Self {
            submitter,
            satellite,
            poster,
            chain,
            batch: Vec::new(),
            taken: 0,
            began: Instant::now(),
        }
    }

    /// Takes all of the input, waits for the server, and says how many frames it got.
    pub fn run(mut self, reader: &mut FrameReader) -> Result<()> {
        while let Some(item) = reader.next_item(|| self.flush())? {
            if let Item::Frame(record) = &item {
                self.take(record, reader);
            }
            if let Some(writer) = &mut self.chain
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
        let strays = remarks(self.satellite.as_ref().map(OneSatellite::remark));
        report::note(outcome + &self.submitter.provenance.remarks() + &strays);
        if let Some(satellite) = &self.satellite {
            satellite.finish(reader.problems());
        }
        if self.submitter.norad.is_none() && !self.submitter.is_identified && reader.has_records() {
            return Err(usage(
                "no frame has the name of a satellite. Give --norad, or pass the frames through `identify`",
            ));
        }
        Ok(())
    }

    fn take(&mut self, record: &Record, reader: &FrameReader) {
        self.submitter.is_identified |= reader
            .arrived()
            .filter_map(Item::record)
            .take(LOOKED_AT)
            .any(Record::is_identified);
        let elapsed = self.began.elapsed();
        let form = self.submitter.form(record, Timestamp::now(), elapsed);
        if let Some((satellite, origin)) = self.satellite.as_mut().zip(origin_of(record))
            && !self.submitter.is_identified
        {
            let others = reader
                .arrived()
                .filter_map(|item| origin_of(item.record()?));
            if !satellite.admits(origin, others) {
                return;
            }
        }
        match form {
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
        if let Some(writer) = &mut self.chain {
            writer.flush()?;
        }
        if self.poster.as_mut().is_some_and(Poster::wait_for_room) {
            self.submitter.provenance.held_back(self.began.elapsed());
        }
        Ok(())
    }
}
