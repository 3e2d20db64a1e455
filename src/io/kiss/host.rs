//! We are the host: frames from the input go to a TNC, and what it hears goes out.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use jiff::Timestamp;

use super::link::{Link, Tnc};
use crate::format::kiss::{self, Received};
use crate::format::{Format, Item, Stamp};
use crate::io::feed::{self, Feed};
use crate::io::report::{Place, Problems};
use crate::io::{FrameReader, signals};

/// While the TNC is away, so many frames wait for it, each for so long. Older news is not worth the air time.
const MAX_WAITING: usize = 1000;
const MAX_AGE: Duration = Duration::from_secs(30);
const TICK: Duration = Duration::from_millis(250);

pub struct Host {
    pub tnc: Tnc,
    pub format: Format,
    /// Whether to stamp heard frames with the time of day.
    pub stamp: bool,
    /// How long to go on after the input ends; for ever if `None`.
    pub linger: Option<Duration>,
    pub problems: Problems,
}

enum Message {
    Input(Feed),
    Connected,
    OutputFailed(anyhow::Error),
}

impl From<Feed> for Message {
    fn from(feed: Feed) -> Self {
        Self::Input(feed)
    }
}

struct Waiting {
    place: Place,
    bytes: Vec<u8>,
    since: Instant,
}

impl Host {
    pub fn run(self, input: FrameReader, output: impl Write + Send + 'static) -> Result<()> {
        let (host, link) = (Arc::new(self), Link::default());
        let (sender, messages) = mpsc::sync_channel(feed::BACKLOG);
        feed::spawn(input, sender.clone());
        let (for_thread, for_signal) = ((host.clone(), link.clone()), (host.clone(), link.clone()));
        signals::before_dying(move || for_signal.1.close(&for_signal.0.tnc.farewell))?;
        thread::spawn(move || for_thread.0.listen(&for_thread.1, output, &sender));
        let outcome = host.send_all(&link, &messages);
        link.close(&host.tnc.farewell);
        outcome.and_then(|()| host.problems.finish())
    }

    fn listen(&self, link: &Link, mut output: impl Write, sender: &SyncSender<Message>) {
        let file: Arc<str> = self.tnc.address.as_str().into();
        let print = |batch: Vec<Received>| {
            let mut text = Vec::new();
            for Received { number, item, .. } in batch {
                match item.map(Item::into_record) {
                    Ok(Some(mut record)) => {
                        record.time = record
                            .time
                            .or_else(|| self.stamp.then(|| Stamp::Utc(Timestamp::now())));
                        // A frame that came as bytes can be written in any format.
                        let _ = self.format.write(&record, &mut text);
                    }
                    Ok(None) => {}
                    Err(junk) => self.problems.bad_record(
                        &Place {
                            file: file.clone(),
                            line: number,
                        },
                        junk,
                    ),
                }
            }
            let written = output
                .write_all(&text)
                .and_then(|()| output.flush())
                .context("cannot pass on what was heard");
            written
                .map_err(|error| sender.send(Message::OutputFailed(error)))
                .is_ok()
        };
        self.tnc
            .maintain(link, || drop(sender.send(Message::Connected)), print);
    }

    fn send_all(&self, link: &Link, messages: &mpsc::Receiver<Message>) -> Result<()> {
        let (mut waiting, mut ended, mut ever_connected) = (VecDeque::new(), None, false);
        // The first connection may need longer than the linger to enter KISS mode.
        let mut ready_at =
            Instant::now() + Duration::from_millis(500) * self.tnc.commands.len() as u32;
        loop {
            let deadline = ended
                .zip(self.linger)
                .map(|(ended, linger)| ready_at.max(ended) + linger);
            let patience = deadline.map_or(TICK, |deadline: Instant| {
                TICK.min(deadline.saturating_duration_since(Instant::now()))
            });
            match messages.recv_timeout(patience) {
                Ok(Message::Input(Feed::Items(items))) => waiting.extend(
                    items
                        .into_iter()
                        .filter_map(|(place, item)| self.encode(place, &item)),
                ),
                Ok(Message::Input(Feed::End)) => ended = Some(Instant::now()),
                Ok(Message::Connected) => {
                    (ever_connected, ready_at) = (
                        true,
                        if ever_connected {
                            ready_at
                        } else {
                            Instant::now()
                        },
                    )
                }
                Ok(Message::OutputFailed(error)) => return Err(error),
                Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => {}
            }
            let sent = waiting
                .iter()
                .take_while(|frame: &&Waiting| link.send(&frame.bytes).is_ok())
                .count();
            waiting.drain(..sent);

            // Even with no linger, the first attempt to connect gets its moment.
            let is_over = deadline.is_some_and(|deadline| {
                Instant::now()
                    >= deadline.max(if ever_connected {
                        deadline
                    } else {
                        ready_at + 4 * TICK
                    })
            });
            let keep = if is_over { 0 } else { MAX_WAITING };
            while waiting.len() > keep
                || waiting
                    .front()
                    .is_some_and(|frame| frame.since.elapsed() > MAX_AGE)
            {
                let unsent = waiting.pop_front().map(|frame| frame.place);
                unsent.iter().for_each(|place| {
                    self.problems.refusal(
                        place,
                        format_args!("not sent: {} is not connected", self.tnc.address),
                    )
                });
            }
            if is_over {
                return ever_connected
                    .then_some(())
                    .ok_or_else(|| anyhow!("{} was never reached", self.tnc.address));
            }
        }
    }

    fn encode(&self, place: Place, item: &Item) -> Option<Waiting> {
        let mut bytes = Vec::new();
        if !matches!(item, Item::Frame(record) if !record.is_outgoing()) {
            kiss::write_item(item, self.tnc.port.unwrap_or(0), &mut bytes)
                .unwrap_or_else(|cause| self.problems.refusal(&place, cause));
        }
        (!bytes.is_empty()).then(|| Waiting {
            place,
            bytes,
            since: Instant::now(),
        })
    }
}
