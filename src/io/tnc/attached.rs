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
/// How many times a partly written frame is offered again before giving up. Each offer may block for 1 s.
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
        for _ in 0..MAX_OFFERS {
            if self.offer(&bytes) != Offer::Begun {
                return Ok(());
            }
        }
        // Stop writing, because later bytes would be joined to the incomplete frame.
        self.close(&[]);
        Ok(())
    }
}
