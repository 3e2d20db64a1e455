//! Acts as a TNC's host: frames from the input go to the TNC, and frames that it receives go to the output.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use jiff::Timestamp;

use super::echoes::Echoes;
use crate::format::kiss::{self, Received};
use crate::format::{Format, Item, Stamp};
use crate::io::feed::Buffered;
use crate::io::report::{Place, Problems};
use crate::io::tnc::{COMMAND_TIME, Offer, Tnc, TncLink};
use crate::io::{FrameReader, signals};

/// The most frames queued for the TNC. Then reading pauses or, if the TNC has failed, the oldest are dropped.
const MAX_WAITING: usize = 1000;
/// A TNC that accepts nothing for this long has failed, and frames this old are no longer worth sending.
const MAX_AGE: Duration = Duration::from_secs(30);
/// Even with no linger, the first attempt to connect gets this long.
const FIRST_ATTEMPT: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(20);

/// A function that writes the received frames.
pub trait Output: FnMut(&[u8]) -> Result<()> + Send + 'static {}
impl<T: FnMut(&[u8]) -> Result<()> + Send + 'static> Output for T {}

/// A run as a TNC's host.
pub struct Host {
    pub tnc: Tnc,
    pub format: Format,
    /// Whether to stamp heard frames with the time of day.
    pub stamp: bool,
    /// How long to go on after the input ends; for ever if `None`.
    pub linger: Option<Duration>,
    /// Detects frames that a filter only copied. It is `None` if there is no filter.
    pub echoes: Option<Mutex<Echoes>>,
    pub problems: Problems,
}

struct Waiting {
    place: Place,
    bytes: Vec<u8>,
    since: Instant,
}

/// Frames on their way to the TNC.
struct Queue {
    frames: VecDeque<Waiting>,
    /// When the TNC last took a frame, or had none to take.
    moved_at: Instant,
    last_offer: Offer,
}

impl Queue {
    fn send(&mut self, link: &TncLink) {
        while let Some(frame) = self.frames.front() {
            self.last_offer = link.offer(&frame.bytes);
            if self.last_offer != Offer::Taken {
                return;
            }
            self.frames.pop_front();
            self.moved_at = Instant::now();
        }
    }

    fn is_stuck(&self) -> bool {
        !self.frames.is_empty() && self.moved_at.elapsed() > MAX_AGE
    }

    /// Whether frames are queued, and the TNC is connected and not stuck.
    fn is_moving(&self) -> bool {
        !self.frames.is_empty() && self.last_offer != Offer::NotConnected && !self.is_stuck()
    }

    /// Removes the next frame to drop if the TNC has failed. A partly written frame must stay.
    fn pop_stale(&mut self) -> Option<Waiting> {
        let is_begun = self.last_offer == Offer::Begun;
        let oldest = if is_begun { 1 } else { 0 };
        let is_old = self.frames.get(oldest)?.since.elapsed() > MAX_AGE;
        if self.is_stuck() && (is_old || self.frames.len() > MAX_WAITING) {
            self.frames.remove(oldest)
        } else {
            None
        }
    }
}

impl Host {
    /// Sends the input to the TNC, and gives `output` what is heard, already in its format.
    pub fn run(self, input: FrameReader, output: impl Output) -> Result<()> {
        let host = Arc::new(self);
        let link = TncLink::default();
        signals::before_dying({
            let host = host.clone();
            let link = link.clone();
            move || link.close(&host.tnc.on_exit)
        })?;
        let (failed, failure) = mpsc::channel();
        thread::spawn({
            let host = host.clone();
            let link = link.clone();
            move || failed.send(host.listen(&link, output))
        });
        let outcome = host.send_all(&link, Buffered::spawn(input), &failure);
        link.close(&host.tnc.on_exit);
        outcome.and_then(|()| host.problems.finish())
    }

    /// Passes received frames to `output`. Returns only if that fails.
    fn listen(&self, link: &TncLink, mut output: impl Output) -> Result<()> {
        let mut outcome = Ok(());
        self.tnc.maintain(link, |batch| {
            outcome = output(&self.to_text(batch));
            outcome.is_ok()
        });
        outcome
    }

    fn to_text(&self, batch: Vec<Received>) -> Vec<u8> {
        let mut text = Vec::new();
        for Received { number, item, .. } in batch {
            match item.map(Item::into_record) {
                Ok(Some(mut record)) => {
                    if let Some(mut echoes) = self.echoes() {
                        echoes.hear(Instant::now(), &record.packet);
                    }
                    if self.stamp && record.time.is_none() {
                        record.time = Some(Stamp::Utc(Timestamp::now()));
                    }
                    // A frame that came as bytes can be written in any format.
                    let _ = self.format.write(&record, &mut text);
                }
                Ok(None) => {}
                Err(junk) => {
                    let place = Place::new(self.tnc.address.as_str(), number);
                    self.problems.bad_record(&place, junk);
                }
            }
        }
        text
    }

    fn send_all(
        &self,
        link: &TncLink,
        mut input: Buffered,
        failure: &Receiver<Result<()>>,
    ) -> Result<()> {
        let began = Instant::now();
        let first_attempt = FIRST_ATTEMPT + COMMAND_TIME * self.tnc.commands.len() as u32;
        let mut queue = Queue {
            frames: VecDeque::new(),
            moved_at: began,
            last_offer: Offer::NotConnected,
        };
        let mut ended_at = None;
        loop {
            if let Ok(Err(error)) = failure.try_recv() {
                return Err(error);
            }
            let is_held_back = queue.frames.len() >= MAX_WAITING && !queue.is_stuck();
            if input.has_ended() || is_held_back {
                thread::sleep(TICK);
            } else if let Some((place, item)) = input.next(TICK) {
                if queue.frames.is_empty() {
                    queue.moved_at = Instant::now();
                }
                queue.frames.extend(self.encode(place, &item));
            }
            queue.send(link);
            while let Some(frame) = queue.pop_stale() {
                self.give_up(&frame);
            }
            if input.has_ended()
                && let Some(linger) = self.linger
            {
                let ready_at = link.connected_at().unwrap_or(began + first_attempt);
                let ended_at = *ended_at.get_or_insert_with(Instant::now);
                let deadline = ended_at.max(ready_at).max(queue.moved_at) + linger;
                if Instant::now() >= deadline && !queue.is_moving() {
                    break;
                }
            }
        }
        // The connection may have come up since the last try.
        queue.send(link);
        for frame in queue.frames.iter() {
            self.give_up(frame);
        }
        if link.connected_at().is_none() {
            bail!("{} was never reached", self.tnc.address);
        }
        Ok(())
    }

    fn give_up(&self, frame: &Waiting) {
        let address = &self.tnc.address;
        let cause = format_args!("not sent: {address} is not connected, or does not accept frames");
        self.problems.refusal(&frame.place, cause);
    }

    fn echoes(&self) -> Option<MutexGuard<'_, Echoes>> {
        self.echoes.as_ref()?.lock().ok()
    }

    fn encode(&self, place: Place, item: &Item) -> Option<Waiting> {
        if let Item::Frame(record) = item
            && record.direction.is_none()
            && let Some(mut echoes) = self.echoes()
            && echoes.is_echo(Instant::now(), &record.packet)
        {
            self.problems.warn_once(
                &place,
                "this is a copy of a frame that was just heard, so such frames are not sent; \
                 mark a frame [tx] to send it anyway",
            );
            return None;
        }
        let mut bytes = Vec::new();
        if !matches!(item, Item::Frame(record) if !record.is_outgoing())
            && let Err(cause) = kiss::write_item(item, self.tnc.port.unwrap_or(0), &mut bytes)
        {
            self.problems.refusal(&place, cause);
        }
        (!bytes.is_empty()).then(|| Waiting {
            place,
            bytes,
            since: Instant::now(),
        })
    }
}
