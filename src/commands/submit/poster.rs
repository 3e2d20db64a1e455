//! Submits frames from a thread of its own, so that a slow server delays nothing else.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Result, anyhow, bail};

use super::http::{Outcome, SidsServer};
use super::spool::{self, Spool, Submission};
use crate::io::report::{self, Problems};
use crate::util::backoff::Backoff;
use crate::util::text::counted;

/// Reading pauses when this many frames are queued in memory.
const MAX_WAITING: usize = 200_000;
const FIRST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(120);
/// How many more times an unavailable server is tried once the input has ended.
const LAST_TRIES: u32 = 2;
/// Once the input has ended, submitting stops after this many `InDoubt` outcomes in a row.
const MAX_DOUBTS: u32 = 20;

struct Worker {
    server: SidsServer,
    has_input_ended: Arc<AtomicBool>,
    problems: Problems,
    stored: u64,
    doubts_in_a_row: u32,
    doubt_backoff: Backoff,
}

impl Worker {
    /// Submits the queued frames, with a message on `done` for each, and returns how many were stored.
    fn run(mut self, queue: &Receiver<Submission>, done: &Sender<()>) -> Result<u64> {
        for mut submission in queue {
            if !self.pause_after_doubts() || !self.submit(&mut submission)? {
                break;
            }
            let _ = done.send(());
        }
        Ok(self.stored)
    }

    /// Pauses after repeated `InDoubt` outcomes, so a failing server cannot drain the queue. Returns false to give up.
    fn pause_after_doubts(&mut self) -> bool {
        if self.doubts_in_a_row < 2 {
            self.doubt_backoff.reset();
            return true;
        }
        if !self.has_input_ended.load(Relaxed) {
            thread::park_timeout(self.doubt_backoff.pause());
            return true;
        }
        thread::sleep(FIRST_PAUSE);
        self.doubts_in_a_row < MAX_DOUBTS
    }

    /// Posts one frame, retrying while the server is unavailable. Returns false if it gives up on the server.
    fn submit(&mut self, submission: &mut Submission) -> Result<bool> {
        let mut backoff = Backoff::new(FIRST_PAUSE, LONGEST_PAUSE);
        let mut tries_left = LAST_TRIES;
        loop {
            submission.mark(spool::IN_DOUBT)?;
            let outcome = self.server.post(&submission.form);
            match outcome {
                Outcome::InDoubt(_) => self.doubts_in_a_row += 1,
                _ => self.doubts_in_a_row = 0,
            }
            match outcome {
                Outcome::Stored => {
                    self.stored += 1;
                    submission.remove()?;
                }
                Outcome::Refused(cause) => {
                    self.problems
                        .failure(&anyhow!("the server refused a frame: {cause}"));
                    submission.mark(spool::REFUSED)?;
                }
                Outcome::InDoubt(cause) => self.problems.failure(&anyhow!(
                    "a frame may or may not have been stored, so it is not sent again: {cause}"
                )),
                Outcome::Unavailable(cause) => {
                    submission.mark(spool::WAITING)?;
                    let pause = backoff.pause();
                    if pause == FIRST_PAUSE {
                        report::error(format_args!(
                            "the server is not available: {cause}; trying again"
                        ));
                    }
                    if self.has_input_ended.load(Relaxed) {
                        if tries_left == 0 {
                            return Ok(false);
                        }
                        tries_left -= 1;
                    }
                    // The end of the input cuts a long pause short.
                    let is_ending = tries_left < LAST_TRIES;
                    thread::park_timeout(if is_ending { FIRST_PAUSE } else { pause });

                    continue;
                }
            }
            return Ok(true);
        }
    }
}

/// The queue of forms, and the thread that posts them.
pub struct Poster {
    spool: Option<Spool>,
    queue: Sender<Submission>,
    /// The frames in the queue, and those that have a message on `done` which has not been taken.
    waiting: usize,
    done: Receiver<()>,
    has_been_full: bool,
    has_input_ended: Arc<AtomicBool>,
    worker: JoinHandle<Result<u64>>,
}

impl Poster {
    /// Starts the thread, and queues whatever an earlier run left in the spool.
    pub fn start(url: &str, spool: Option<&Path>, problems: Problems) -> Result<Self> {
        let (spool, left_over) = spool.map(Spool::open).transpose()?.unzip();
        let (queue, queued) = mpsc::channel();
        let (say_done, done) = mpsc::channel();
        let has_input_ended = Arc::<AtomicBool>::default();
        let worker = Worker {
            server: SidsServer::new(url)?,
            has_input_ended: has_input_ended.clone(),
            problems,
            stored: 0,
            doubts_in_a_row: 0,
            doubt_backoff: Backoff::new(FIRST_PAUSE, LONGEST_PAUSE),
        };
        let mut poster = Self {
            spool,
            queue,
            waiting: 0,
            done,
            has_been_full: false,
            has_input_ended,
            worker: thread::spawn(move || worker.run(&queued, &say_done)),
        };
        for submission in left_over.into_iter().flatten() {
            poster.enqueue(submission);
        }
        Ok(poster)
    }

    fn enqueue(&mut self, submission: Submission) {
        self.waiting += 1;
        // If the worker has failed, `finish` says why.
        let _ = self.queue.send(submission);
    }

    /// Waits while the queue is full. Returns whether it had to.
    pub fn wait_for_room(&mut self) -> bool {
        self.waiting -= self.done.try_iter().count();
        let was_full = self.waiting >= MAX_WAITING;
        if was_full && !std::mem::replace(&mut self.has_been_full, true) {
            report::note(format_args!(
                "{MAX_WAITING} frames are waiting for the server, so reading waits too"
            ));
        }
        while self.waiting >= MAX_WAITING && self.done.recv().is_ok() {
            self.waiting -= 1;
        }
        was_full
    }

    /// Queues a form, after writing it to the spool if there is one.
    pub fn add(&mut self, form: String) -> Result<()> {
        let submission = match &mut self.spool {
            Some(spool) => spool.add(form)?,
            None => Submission { form, file: None },
        };
        self.enqueue(submission);
        Ok(())
    }

    /// Waits until the queue is empty or the thread gives up, and returns how many frames were stored.
    pub fn finish(self) -> Result<u64> {
        drop(self.queue);
        self.has_input_ended.store(true, Relaxed);
        self.worker.thread().unpark();
        let joined = self.worker.join();
        let stored = joined.map_err(|_| anyhow!("the submitting thread failed"))??;
        match (
            (self.waiting - self.done.try_iter().count()) as u64,
            self.spool,
        ) {
            (0, _) => {}
            (left, Some(_)) => report::error(format_args!(
                "{} left in the spool for the next run",
                counted(left, "frame")
            )),
            (left, None) => bail!(
                "{} not submitted ({stored} submitted); --spool would keep them",
                counted(left, "frame")
            ),
        }
        Ok(stored)
    }
}
