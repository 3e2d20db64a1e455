//! Decodes and formats binary frames on several threads. The output is the same as on one.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};

use anyhow::{Context, Result};

use super::entries::{Entries, complain};
use crate::io::output::print;
use crate::io::report::{Place, Problems};
use crate::telemetry::{Archive, Body, Entry, FrameDecoder, FrameSettings, Verdict};
use crate::util::parallel::cores;
use crate::util::patterns::Patterns;
use crate::views::telemetry::RowWriter;

/// A batch has this many frames, and each thread has at most this many batches at a time.
const BATCH: usize = 128;
const BATCHES_PER_THREAD: usize = 3;
/// Reading the input takes one thread, which cannot keep more than this many busy.
const MAX_THREADS: usize = 4;
/// The interpreter is recursive, so a thread gets as much stack as the main one usually has.
const STACK: usize = 8 << 20;

/// How many threads are worth starting.
pub fn thread_count() -> usize {
    cores().min(MAX_THREADS)
}

/// Some frames, and then what came of them.
#[derive(Default)]
struct Batch {
    frames: Vec<(Place, Entry)>,
    /// Each frame's verdict, and its number of channels if it fits.
    outcomes: Vec<(Verdict, Option<usize>)>,
    text: Vec<u8>,
}

impl Batch {
    fn decode(&mut self, decoder: &mut FrameDecoder, write: RowWriter) {
        for (_, entry) in &self.frames {
            let Body::Frame(frame) = &entry.body else {
                continue;
            };
            let (verdict, row) = decoder.decode(frame, entry);
            if let Some(row) = row.as_ref().filter(|row| !row.readings.is_empty()) {
                write(row, &mut self.text);
            }
            self.outcomes
                .push((verdict, row.map(|row| row.readings.len())));
        }
    }
}

struct Worker {
    to_do: Sender<Batch>,
    done: Receiver<Batch>,
}

/// Hands batches to the workers in turn, and takes them back in the same order.
struct Pool<'a, 'b> {
    workers: Vec<Worker>,
    sent: usize,
    received: usize,
    filling: Batch,
    /// Batches whose memory can be used again.
    spare: Vec<Batch>,
    archive: &'a mut Archive<'b>,
    problems: Problems,
}

impl Pool<'_, '_> {
    fn add(&mut self, place: &Place, mut entry: Entry) -> Result<()> {
        if self.archive.admit(&mut entry) {
            self.filling.frames.push((place.clone(), entry));
        }
        if self.filling.frames.len() >= BATCH {
            self.send()?;
        }
        Ok(())
    }

    fn send(&mut self) -> Result<()> {
        if self.sent - self.received >= BATCHES_PER_THREAD * self.workers.len() {
            self.print_oldest()?;
        }
        let batch = std::mem::replace(&mut self.filling, self.spare.pop().unwrap_or_default());
        let worker = &self.workers[self.sent % self.workers.len()];
        self.sent += 1;
        worker.to_do.send(batch).ok().context(THREAD_ENDED)
    }

    fn print_oldest(&mut self) -> Result<()> {
        let worker = &self.workers[self.received % self.workers.len()];
        let mut batch = worker.done.recv().context(THREAD_ENDED)?;
        self.received += 1;
        for ((place, entry), (verdict, channels)) in
            batch.frames.drain(..).zip(batch.outcomes.drain(..))
        {
            let complaints = self.archive.count_frame(entry.station, verdict, channels);
            complain(complaints, &place, &self.problems);
        }
        print(&batch.text)?;
        batch.text.clear();
        self.spare.push(batch);
        Ok(())
    }

    /// Prints all the frames that have been added.
    fn flush(&mut self) -> Result<()> {
        if !self.filling.frames.is_empty() {
            self.send()?;
        }
        while self.received < self.sent {
            self.print_oldest()?;
        }
        Ok(())
    }
}

const THREAD_ENDED: &str = "a decoding thread has ended";

fn start_worker<'scope>(
    scope: &'scope Scope<'scope, '_>,
    settings: &'scope FrameSettings,
    channels: &'scope Patterns,
    write: RowWriter,
) -> Result<Worker> {
    let (to_do, batches) = mpsc::channel::<Batch>();
    let (results, done) = mpsc::channel();
    let work = move || {
        let mut decoder = FrameDecoder::new(settings, channels);
        for mut batch in batches {
            batch.decode(&mut decoder, write);
            if results.send(batch).is_err() {
                break;
            }
        }
    };
    let started = thread::Builder::new()
        .stack_size(STACK)
        .spawn_scoped(scope, work);
    started.context("cannot start a thread")?;
    Ok(Worker { to_do, done })
}

/// Prints a row for each frame that `archive` admits, and counts them there.
pub fn print_frames(
    entries: &mut Entries,
    archive: &mut Archive,
    settings: &FrameSettings,
    channels: &Patterns,
    write: RowWriter,
) -> Result<()> {
    entries.reader.idles_rarely = true;
    thread::scope(|scope| {
        let workers = (0..thread_count()).map(|_| start_worker(scope, settings, channels, write));
        let mut pool = Pool {
            workers: workers.collect::<Result<_>>()?,
            sent: 0,
            received: 0,
            filling: Batch::default(),
            spare: Vec::new(),
            archive,
            problems: entries.reader.problems().clone(),
        };
        while let Some(entry) = entries.next(|| pool.flush())? {
            pool.add(entries.reader.place(), entry)?;
        }
        pool.flush()
    })
}
