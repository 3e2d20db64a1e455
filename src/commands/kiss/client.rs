//! One client of ours: a thread that reads from it, and a thread that writes to it so that nobody else has to wait.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use rustix::event::PollFlags;

use super::pty;
use crate::format::kiss::{Reader, Received};
use crate::io::{report, wait_until_ready};

/// A client that takes nothing for this long has stalled, and loses what is queued for it.
const STALLED_AFTER: Duration = Duration::from_secs(2);
/// So does one that falls this many bytes behind. All clients share one copy of them.
const MAX_QUEUED: usize = 32 << 20;

/// A terminal gives no sign when it is opened, so it is looked at this often.
const LOOK_FOR_CLIENT: Duration = Duration::from_millis(20);

struct Shared {
    name: String,
    stream: File,
    /// For a pseudo-terminal, the device that programs open and close while we stay.
    terminal: Option<PathBuf>,
    /// Whether that may hold bytes that nobody has read.
    has_unread: AtomicBool,
    queued: AtomicUsize,
    stalled: AtomicBool,
    warned: AtomicBool,
    gone: AtomicBool,
}

/// A handle on a client. Clones share it.
#[derive(Clone)]
pub struct Client {
    shared: Arc<Shared>,
    queue: Sender<Arc<[u8]>>,
}

impl Client {
    /// `said` gets what the client sends, and returns whether to go on. It gets nothing at the end.
    pub fn start(
        name: String,
        stream: OwnedFd,
        terminal: Option<PathBuf>,
        port: Option<u8>,
        mut said: impl FnMut(&Self, Vec<Received>) -> bool + Send + 'static,
    ) -> io::Result<Self> {
        rustix::io::ioctl_fionbio(&stream, true)?;
        let (queue, queued) = mpsc::channel();
        let flag = AtomicBool::default;
        let shared = Arc::new(Shared {
            name,
            stream: stream.into(),
            terminal,
            has_unread: flag(),
            queued: 0.into(),
            stalled: flag(),
            warned: flag(),
            gone: flag(),
        });
        let client = Self {
            shared: shared.clone(),
            queue,
        };
        thread::Builder::new().spawn(move || {
            shared
                .gone
                .store(shared.write_all(&queued).is_err(), Relaxed)
        })?;
        let reading = client.clone();
        thread::Builder::new().spawn(move || {
            let _ = reading.shared.read_all(port, |batch| said(&reading, batch));
            reading.shared.gone.store(true, Relaxed);
            said(&reading, Vec::new());
        })?;
        Ok(client)
    }

    /// Its address or its terminal, for messages.
    pub fn name(&self) -> &str {
        &self.shared.name
    }

    /// Queues whole KISS frames, or drops them all.
    pub fn send(&self, frames: &Arc<[u8]>) {
        if self.shared.is_unattended() {
            return;
        }
        if self.shared.stalled.load(Relaxed) || self.shared.queued.load(Relaxed) > MAX_QUEUED {
            self.shared.warn();
        } else {
            self.shared.queued.fetch_add(frames.len(), Relaxed);
            let _ = self.queue.send(frames.clone());
        }
    }

    /// Whether it has closed its end, or failed.
    pub fn is_gone(&self) -> bool {
        self.shared.gone.load(Relaxed)
    }

    /// Whether it is still taking frames that were queued for it.
    pub fn is_catching_up(&self) -> bool {
        !self.is_gone()
            && !self.shared.stalled.load(Relaxed)
            && self.shared.queued.load(Relaxed) > 0
    }
}

impl Shared {
    fn warn(&self) {
        if !self.warned.swap(true, Relaxed) {
            report::error(format_args!(
                "{} is not reading, and loses frames until it does",
                self.name
            ));
        }
    }

    fn is_unattended(&self) -> bool {
        self.terminal.is_some() && !pty::has_client(&self.stream)
    }

    fn wait_for_client(&self) {
        if let Some(device) = &self.terminal
            && self.has_unread.swap(false, Relaxed)
        {
            pty::discard_unread(device);
        }
        thread::sleep(LOOK_FOR_CLIENT);
    }

    fn read_all(
        &self,
        port: Option<u8>,
        mut said: impl FnMut(Vec<Received>) -> bool,
    ) -> io::Result<()> {
        let mut reader = Reader::new(port);
        let mut buffer = [0; 4096];
        loop {
            let mut batch = Vec::new();
            match (&self.stream).read(&mut buffer) {
                Ok(0) | Err(_) if self.is_unattended() => {
                    // The next client must not complete a frame that the last one began.
                    reader = Reader::new(port);
                    self.wait_for_client();
                }
                Ok(0) => return Ok(()),
                Ok(count) => reader.push(&buffer[..count], |received| batch.push(received)),
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    wait_until_ready(&self.stream, PollFlags::IN, None)?;
                }
                // A client has come between the read and the question.
                Err(_) if self.terminal.is_some() => reader = Reader::new(port),
                Err(error) => return Err(error),
            }
            if !batch.is_empty() && !said(batch) {
                return Ok(());
            }
        }
    }

    /// What has been begun is always finished, so a client never sees part of a frame.
    fn write_all(&self, queue: &mpsc::Receiver<Arc<[u8]>>) -> io::Result<()> {
        for frames in queue {
            let mut rest = &frames[..];
            while !rest.is_empty() && !self.is_unattended() {
                match (&self.stream).write(rest) {
                    Ok(count) => {
                        rest = &rest[count..];
                        self.has_unread.store(true, Relaxed);
                    }
                    Err(error) if error.kind() != ErrorKind::WouldBlock => return Err(error),
                    Err(_) => {
                        if !wait_until_ready(&self.stream, PollFlags::OUT, Some(STALLED_AFTER))? {
                            self.warn();
                            self.stalled.store(true, Relaxed);
                            let dropped = queue.try_iter().map(|frames| frames.len()).sum();
                            self.queued.fetch_sub(dropped, Relaxed);
                        }
                    }
                }
            }
            self.queued.fetch_sub(frames.len(), Relaxed);
            self.stalled.store(false, Relaxed);
        }
        Ok(())
    }
}
