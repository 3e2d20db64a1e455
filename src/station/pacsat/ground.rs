//! The ground station: collects broadcasts, and reports what happens.

use std::time::Duration;

use serde_json::json;

use super::{Requester, Uploader, overheard};
use crate::ax25::{Call, Frame};
use crate::pacsat::ftl0::Ftl0Packet;
use crate::pacsat::{Broadcast, Change, Downlink, FileId, Header, Holdings, QueueState};
use crate::station::{Action, Edit, Input, Now, Stage};

/// The journal is rewritten once it has this many bytes more than it needs.
const MAX_STALE: usize = 16 << 20;

const JOURNAL: &str = "journal";

/// The stage that is a ground station.
#[derive(Default)]
pub struct Ground {
    holdings: Holdings,
    requester: Option<Requester>,
    pub uploader: Option<Uploader>,
    /// The broadcast call to listen to; any if `None`.
    satellite: Option<Call>,
    /// The first call that broadcast, and whether a second one has been reported.
    first_source: Option<Call>,
    has_named_another: bool,
    /// The number of obsolete bytes in the journal, and whether it has grown since it was last rewritten.
    stale: usize,
    is_untidy: bool,
    last_queue: Option<Downlink>,
    last_uplink: Option<Downlink>,
    broadcasts: u64,
    damaged: u64,
    completed: u64,
    is_full: bool,
}

fn file_event(event: &str, id: FileId, header: &Header) -> Action {
    let [from, to, title] = header.envelope();
    let size = header.size().unwrap_or(0);
    let route = if from.is_empty() {
        String::new()
    } else {
        format!("{from} to {to}, ")
    };
    Action::printed(
        format!("{event} {id}: {route}{title:?}, {size} bytes"),
        json!({"event": event, "id": id.to_string(), "from": from, "to": to, "title": title, "size": size}),
    )
}

impl Ground {
    /// Creates a ground station. Without a requester, it only listens.
    pub fn new(holdings: Holdings, satellite: Option<Call>, requester: Option<Requester>) -> Self {
        Self {
            holdings,
            requester,
            satellite,
            ..Self::default()
        }
    }

    /// Whether a frame is from our satellite. The uplink's status has a different SSID from the broadcasts.
    fn is_ours(&self, source: Call, downlink: &Downlink) -> bool {
        self.satellite.is_none_or(|satellite| match downlink {
            Downlink::Uplink(_) => source.base() == satellite.base(),
            _ => source == satellite,
        })
    }

    /// Whether we may upload to this BBS. With no satellite named, it must be the first heard to broadcast, if any.
    fn is_chosen(&self, bbs: Call) -> bool {
        self.satellite
            .or(self.first_source)
            .is_none_or(|satellite| satellite.base() == bbs.base())
    }

    /// Reports once that a second satellite is broadcasting. Its file numbers would clash with the first one's.
    fn warn_of_second_satellite(&mut self, source: Call, downlink: &Downlink) -> Option<Action> {
        if self.has_named_another || !matches!(downlink, Downlink::Broadcast(_)) {
            return None;
        }
        let expected = self
            .satellite
            .unwrap_or_else(|| *self.first_source.get_or_insert(source));
        self.has_named_another = source != expected;
        self.has_named_another.then(|| {
            Action::Info(match self.satellite {
                Some(_) => format!("broadcasts from {source} and any other call but {expected} are skipped"),
                None => format!("both {expected} and {source} are broadcasting into one store: choose one with --sat"),
            })
        })
    }

    fn gather(&mut self, broadcast: Broadcast) -> Vec<Action> {
        self.broadcasts += 1;
        let change = self.holdings.take(&broadcast);
        if let Some(requester) = &mut self.requester {
            let was_new = !matches!(
                change,
                Change::Nothing | Change::Corrupt(..) | Change::NoRoom
            );
            requester.saw(&broadcast, was_new);
        }
        let keep = Action::Store(Edit::Append(JOURNAL.to_owned(), broadcast.to_record()));
        let mut actions = match change {
            Change::Nothing => return Vec::new(),
            Change::NoRoom if self.is_full => return Vec::new(),
            Change::NoRoom => {
                self.is_full = true;
                return vec![Action::Error(
                    "the store is full of unfinished pieces: start a new store".to_owned(),
                )];
            }
            Change::Piece => vec![keep],
            Change::Listed(id, header) => vec![keep, file_event("entry", id, &header)],
            Change::Progress(id, percent) => vec![
                keep,
                Action::printed(
                    format!("progress {id}: {percent} %"),
                    json!({"event": "progress", "id": id.to_string(), "percent": percent}),
                ),
            ],
            Change::Complete(id, header, file) => {
                self.completed += 1;
                self.stale += file.len();
                vec![
                    Action::Store(Edit::Replace(format!("files/{id}.act"), file)),
                    file_event("complete", id, &header),
                ]
            }
            // Journal this piece too, so that replaying the journal drops the same pieces.
            Change::Corrupt(id, cause) => {
                vec![
                    keep,
                    Action::printed(
                        format!("corrupt {id}: {cause}, so it will be requested again"),
                        json!({"event": "corrupt", "id": id.to_string(), "cause": cause.to_string()}),
                    ),
                ]
            }
        };
        self.is_untidy = true;
        if self.stale > MAX_STALE {
            actions.push(self.tidy());
        }
        actions
    }

    fn tidy(&mut self) -> Action {
        self.stale = 0;
        self.is_untidy = false;
        let journal = self.holdings.to_journal();
        Action::Store(Edit::Replace(JOURNAL.to_owned(), journal))
    }

    /// Handles a frame that may belong to an upload connection.
    fn hear_link(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let mut actions = Vec::new();
        let is_ours = self
            .satellite
            .is_none_or(|satellite| satellite.base() == frame.source().to_uppercase().base());
        if is_ours && let Some(packet) = overheard::packet_in(frame) {
            actions.extend(overheard::packet_event(&packet, frame.destination()));
            if packet == Ftl0Packet::Ack
                && let Some(requester) = &mut self.requester
            {
                requester.expect_new_file();
            }
        }
        if let Some(uploader) = &mut self.uploader {
            actions.extend(uploader.hear(now.elapsed, frame, &self.holdings));
            if std::mem::take(&mut uploader.needs_directory)
                && let Some(requester) = &mut self.requester
            {
                requester.expect_new_file();
            }
        }
        actions
    }

    /// Reports a status or a reply. The queue and uplink status repeat every few seconds, so only changes are shown.
    fn status(&mut self, downlink: &Downlink) -> Option<Action> {
        let last = match downlink {
            Downlink::Queue(..) => &mut self.last_queue,
            Downlink::Uplink(_) => &mut self.last_uplink,
            _ => return overheard::status_of(downlink),
        };
        if last.as_ref() == Some(downlink) {
            return None;
        }
        *last = Some(downlink.clone());
        overheard::status_of(downlink)
    }
}

impl Stage for Ground {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let Some(downlink) = Downlink::read(frame) else {
            return self.hear_link(now, frame);
        };
        let source = frame.source().to_uppercase();
        let mut actions: Vec<Action> = self
            .warn_of_second_satellite(source, &downlink)
            .into_iter()
            .collect();
        if !self.is_ours(source, &downlink) {
            return actions;
        }
        actions.extend(self.status(&downlink));
        let is_chosen = self.is_chosen(source);
        match (downlink, &mut self.requester) {
            (Downlink::Broadcast(broadcast), _) => actions.extend(self.gather(broadcast)),
            (Downlink::Damaged, _) => self.damaged += 1,
            // Only "Open" is checked, because every server words the rest differently.
            (Downlink::Uplink(text), _) if text.starts_with("Open") && is_chosen => {
                if let Some(uploader) = &mut self.uploader {
                    actions.extend(uploader.open(now.elapsed, source));
                }
            }
            (Downlink::Reply(call, reply), Some(requester)) => requester.replied(call, reply),
            (Downlink::Queue(state, stations), Some(requester)) => {
                let is_open = state == QueueState::Open;
                let request =
                    requester.queue(now, frame.source(), is_open, &stations, &self.holdings);
                actions.extend(request.map(Action::Send));
            }
            _ => {}
        }
        actions
    }

    fn sent(&mut self, now: Now, frame: &Frame) {
        if let Some(uploader) = &mut self.uploader {
            uploader.sent(now.elapsed, frame);
        }
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        match (&mut self.uploader, input) {
            (Some(uploader), Input::File(name, contents)) => {
                uploader.take_file(now.elapsed, name, contents)
            }
            _ => Vec::new(),
        }
    }

    fn deadline(&self) -> Option<Duration> {
        self.uploader.as_ref()?.deadline()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        self.uploader
            .iter_mut()
            .flat_map(|uploader| uploader.tick(now.elapsed))
            .collect()
    }

    fn finish(&mut self, _: Now) -> Vec<Action> {
        let summary = format!(
            "{} broadcasts, {} more with a wrong CRC; files completed: {}",
            self.broadcasts, self.damaged, self.completed
        );
        let mut actions = Vec::new();
        if self.is_untidy {
            actions.push(self.tidy());
        }
        actions.push(Action::Info(summary));
        actions
    }
}
