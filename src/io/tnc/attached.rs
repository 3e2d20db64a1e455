//! A TNC that a stage uses directly, with no queue: a link's own retries make up for what is lost.

use std::sync::Arc;
use std::sync::mpsc::SyncSender;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::{Offer, Tnc, TncLink};
use crate::ax25::FrameError;
use crate::format::{Item, Record, kiss};
use crate::io::feed::Feed;
use crate::io::report::{Place, Problems};
use crate::io::signals;

const FIRST_CONNECTION: Duration = Duration::from_secs(5);
const TICK: Duration = Duration::from_millis(10);
/// How many times a partly written frame is offered before it is kept for later. Each offer may block for 1 s.
const MAX_OFFERS: usize = 30;

impl Tnc {
    /// Connects, and returns once the TNC has been reached. `on_exit` is sent only if a signal ends the run.
    pub fn attach<M: From<Feed> + Send + 'static>(
        self,
        sender: SyncSender<M>,
        problems: Problems,
    ) -> Result<TncLink> {
        let link = TncLink::default();
        let address: Arc<str> = self.address.as_str().into();
        signals::before_dying({
            let link = link.clone();
            let on_exit = self.on_exit.clone();
            move || link.close(&on_exit)
        })?;
        thread::spawn({
            let link = link.clone();
            let address = address.clone();
            move || {
                self.maintain(&link, |batch| {
                    let mut items = Vec::new();
                    for received in batch {
                        let place = Place::new(address.clone(), received.number);
                        match received.item {
                            Ok(item) => items.push((place, item)),
                            Err(junk) => problems.bad_record(&place, junk),
                        }
                    }
                    sender.send(Feed::Items(items).into()).is_ok()
                })
            }
        });
        let began = Instant::now();
        while link.connected_at().is_none() {
            ensure!(
                began.elapsed() < FIRST_CONNECTION,
                "{address} was never reached"
            );
            thread::sleep(TICK);
        }
        Ok(link)
    }
}

impl TncLink {
    /// Sends a frame if the TNC accepts it now, and otherwise drops it. Fails only if the frame is not legal.
    pub fn send_or_lose(&self, record: Record) -> Result<(), FrameError> {
        let mut bytes = Vec::new();
        kiss::write_item(&Item::Frame(record), 0, &mut bytes)?;
        let unfinished = self.lock().unfinished.take();
        for bytes in unfinished.into_iter().chain([bytes]) {
            if (0..MAX_OFFERS).all(|_| self.offer(&bytes) == Offer::Begun) {
                self.lock().unfinished = Some(bytes);
                break;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::{self, Write};
    use std::sync::Mutex;

    use super::*;
    use crate::ax25::Frame;

    /// A TNC that takes no more than `room` bytes in all.
    #[derive(Default)]
    struct Slow {
        taken: Vec<u8>,
        room: usize,
    }

    struct Port(Arc<Mutex<Slow>>);

    impl Write for Port {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let mut tnc = self.0.lock().unwrap();
            let count = bytes.len().min(tnc.room - tnc.taken.len());
            tnc.taken.extend(&bytes[..count]);
            Ok(count)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_frame_that_got_stuck_is_finished_before_the_next() {
        let tnc = Arc::new(Mutex::new(Slow {
            room: 5,
            ..Slow::default()
        }));
        let link = TncLink::default();
        link.set(Some(Box::new(Port(tnc.clone()))));
        let record = |text: &str| Record::from(text.parse::<Frame>().unwrap());
        link.send_or_lose(record("A>B:first")).unwrap();
        link.send_or_lose(record("A>B:lost")).unwrap();
        tnc.lock().unwrap().room = 1000;
        link.send_or_lose(record("A>B:third")).unwrap();

        let mut expected = Vec::new();
        for text in ["A>B:first", "A>B:third"] {
            kiss::write_item(&Item::Frame(record(text)), 0, &mut expected).unwrap();
        }
        assert_eq!(tnc.lock().unwrap().taken, expected);
    }
}
