use std::collections::VecDeque;

use anyhow::Result;

use super::options::{InputArgs, OutputArgs, SelectionArgs};
use crate::format::Record;
use crate::io::early_end;
use crate::io::report::{self, Place, Problems};
use crate::io::{FrameWriter, stdin};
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

/// While more input is at hand, this many frames are held back, because a better copy of one may follow.
const HELD: usize = 256;

struct Output {
    writer: FrameWriter,
    waiting: VecDeque<(Place, Record)>,
    problems: Problems,
    count: u64,
}

impl Output {
    /// Puts a copy that needed no repair in the place of one that did.
    fn prefer_if_clean(&mut self, copy: Record) {
        let is_repaired = |record: &Record| {
            record
                .reception
                .as_ref()
                .map(|reception| reception.repaired)
        };
        if is_repaired(&copy) != Some(false) {
            return;
        }
        let mut held = self.waiting.iter_mut().rev().map(|(_, record)| record);
        if let Some(first) =
            held.find(|held| is_repaired(held) == Some(true) && held.packet == copy.packet)
        {
            *first = Record {
                time: first.time,
                ..copy
            };
        }
    }

    /// Writes all but the last `kept` frames.
    fn write(&mut self, kept: usize) -> Result<()> {
        for (place, record) in self.waiting.drain(..self.waiting.len() - kept) {
            match self.writer.write(&record) {
                Ok(()) => self.count += 1,
                Err(cause) => self.problems.bad_record(&place, cause),
            }
        }
        self.writer.flush()
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut selector = Selector::new(self.choice.selection(&self.input.reading)?);
        let writer = self.output.writer()?;
        let mut reader = self.input.reader()?;
        early_end::finish_pipe_before_dying(&self.input.files)?;
        reader.idles_rarely = true;
        let mut output = Output {
            writer,
            waiting: VecDeque::new(),
            problems: reader.problems().clone(),
            count: 0,
        };
        // Only a pipe can keep us waiting, and the better copy is often in the next file.
        let is_live = self
            .input
            .files
            .iter()
            .any(|file| !file.is_file() && !file.is_dir())
            || stdin::is_pipe(&self.input.files);
        while let Some(record) = reader.next(|| if is_live { output.write(0) } else { Ok(()) })? {
            let copies = selector.copies;
            if selector.admits(&record) {
                output.waiting.push_back((reader.place().clone(), record));
            } else if selector.copies > copies {
                output.prefer_if_clean(record);
            }
            if output.waiting.len() >= 2 * HELD {
                output.write(HELD)?;
            }
        }
        output.write(0)?;
        let dropped = remarks(selector.dropped());
        if !dropped.is_empty() {
            report::note(format_args!("{}{dropped}", counted(output.count, "frame")));
        }
        reader.finish()
    }
}
