//! The ground station: gathers broadcasts, and says what happens.

use serde_json::{Value, json};

use super::Requester;
use crate::ax25::{Call, Frame};
use crate::format::escape;
use crate::pacsat::{Broadcast, Change, Downlink, FileId, Header, Holdings, QueueState};
use crate::station::{Action, Now, Stage};

/// The journal is rewritten once it has this many bytes more than it needs.
const MAX_STALE: usize = 16 << 20;

/// What the store must keep.
#[derive(Debug, Clone, PartialEq)]
pub enum Keep {
    Piece(Broadcast),
    File(FileId, Vec<u8>),
    /// These pieces in place of all the others.
    Only(Vec<Broadcast>),
}

/// Something that happened, for people and for scripts.
#[derive(Debug, Clone, PartialEq)]
pub struct News {
    pub text: String,
    pub object: Value,
}

pub struct Ground {
    holdings: Holdings,
    requester: Option<Requester>,
    /// The broadcast call to listen to; any if `None`.
    satellite: Option<Call>,
    /// The first call that broadcast, and whether another has been remarked on.
    first_source: Option<Call>,
    has_named_another: bool,
    /// Bytes in the journal that are no longer held, and whether it has been added to.
    stale: usize,
    is_untidy: bool,
    last_status: [Option<Downlink>; 2],
    broadcasts: u64,
    damaged: u64,
    completed: u64,
    is_full: bool,
}

fn news(text: String, object: Value) -> Action {
    Action::Tell(News {
        text: escape::harmless(&text).into_owned(),
        object,
    })
}

fn file_news(event: &str, id: FileId, header: &Header) -> Action {
    let ([from, to, title], size) = (header.envelope(), header.size().unwrap_or(0));
    let route = if from.is_empty() {
        String::new()
    } else {
        format!("{from} to {to}, ")
    };
    news(
        format!("{event} {id}: {route}{title:?}, {size} bytes"),
        json!({"event": event, "id": id.to_string(), "from": from, "to": to, "title": title, "size": size}),
    )
}

impl Ground {
    pub fn new(holdings: Holdings, satellite: Option<Call>, requester: Option<Requester>) -> Self {
        Self {
            holdings,
            requester,
            satellite,
            first_source: None,
            has_named_another: false,
            stale: 0,
            is_untidy: false,
            last_status: [None, None],
            broadcasts: 0,
            damaged: 0,
            completed: 0,
            is_full: false,
        }
    }

    /// The uplink's status comes from another SSID than the broadcasts.
    fn is_ours(&self, source: Call, downlink: &Downlink) -> bool {
        self.satellite.is_none_or(|satellite| match downlink {
            Downlink::Uplink(_) => source.base() == satellite.base(),
            _ => source == satellite,
        })
    }

    /// Says once that a second satellite is broadcasting. Its files have numbers of their own, which would clash.
    fn remark_on(&mut self, source: Call, downlink: &Downlink) -> Option<Action> {
        if self.has_named_another || !matches!(downlink, Downlink::Broadcast(_)) {
            return None;
        }
        let expected = self
            .satellite
            .unwrap_or_else(|| *self.first_source.get_or_insert(source));
        self.has_named_another = source != expected;
        self.has_named_another.then(|| {
            Action::Note(match self.satellite {
                Some(_) => format!("broadcasts from {source} and any other call but {expected} are passed over"),
                None => format!("both {expected} and {source} are broadcasting into one store: choose one with --sat"),
            })
        })
    }

    fn gather(&mut self, broadcast: Broadcast) -> Vec<Action> {
        self.broadcasts += 1;
        let change = self.holdings.take(&broadcast);
        if let Some(requester) = &mut self.requester {
            requester.saw(
                &broadcast,
                !matches!(
                    change,
                    Change::Nothing | Change::Corrupt(..) | Change::NoRoom
                ),
            );
        }
        let keep = Action::Keep(Keep::Piece(broadcast));
        let actions = match change {
            Change::Nothing => return Vec::new(),
            Change::NoRoom if std::mem::replace(&mut self.is_full, true) => return Vec::new(),
            Change::NoRoom => {
                return vec![Action::Refuse(
                    "the store holds all the unfinished pieces that it can: begin a new one"
                        .to_owned(),
                )];
            }
            Change::Piece => vec![keep],
            Change::Listed(id, header) => vec![keep, file_news("entry", id, &header)],
            Change::Progress(id, percent) => vec![
                keep,
                news(
                    format!("progress {id}: {percent} %"),
                    json!({"event": "progress", "id": id.to_string(), "percent": percent}),
                ),
            ],
            Change::Complete(id, header, file) => {
                (self.completed, self.stale) = (self.completed + 1, self.stale + file.len());
                vec![
                    Action::Keep(Keep::File(id, file)),
                    file_news("complete", id, &header),
                ]
            }
            // Keeping the piece makes a later reading of the journal drop the same pieces.
            Change::Corrupt(id, cause) => {
                vec![
                    keep,
                    news(
                        format!("corrupt {id}: {cause}, so it is wanted again"),
                        json!({"event": "corrupt", "id": id.to_string(), "cause": cause.to_string()}),
                    ),
                ]
            }
        };
        self.is_untidy = true;
        actions
            .into_iter()
            .chain((self.stale > MAX_STALE).then(|| self.tidy()))
            .collect()
    }

    fn tidy(&mut self) -> Action {
        (self.stale, self.is_untidy) = (0, false);
        Action::Keep(Keep::Only(self.holdings.broadcasts().collect()))
    }

    /// The queue and the uplink are announced every few seconds, and are news only when they change.
    fn status(&mut self, downlink: &Downlink) -> Option<Action> {
        let (which, action) = match downlink {
            Downlink::Queue(state, stations) => {
                let state = ["open", "full", "shut"][*state as usize];
                let list = if stations.is_empty() {
                    "empty".to_owned()
                } else {
                    stations.join(" ")
                };
                (
                    0,
                    news(
                        format!("queue {state}: {list}"),
                        json!({"event": "queue", "state": state, "stations": stations}),
                    ),
                )
            }
            Downlink::Uplink(text) => (
                1,
                news(
                    format!("uplink: {text}"),
                    json!({"event": "uplink", "text": text}),
                ),
            ),
            Downlink::Reply(call, Ok(())) => {
                return Some(news(
                    format!("OK {call}"),
                    json!({"event": "ok", "call": call.as_str()}),
                ));
            }
            Downlink::Reply(call, Err(error)) => {
                return Some(news(
                    format!("NO {error} {call}"),
                    json!({"event": "no", "call": call.as_str(), "error": error}),
                ));
            }
            Downlink::Broadcast(_) | Downlink::Damaged => return None,
        };
        (self.last_status[which].replace(downlink.clone()).as_ref() != Some(downlink))
            .then_some(action)
    }
}

impl Stage for Ground {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let Some(downlink) = Downlink::read(frame) else {
            return Vec::new();
        };
        let source = frame.source().to_uppercase();
        let mut actions: Vec<Action> = self.remark_on(source, &downlink).into_iter().collect();
        if !self.is_ours(source, &downlink) {
            return actions;
        }
        actions.extend(self.status(&downlink));
        match (downlink, &mut self.requester) {
            (Downlink::Broadcast(broadcast), _) => actions.extend(self.gather(broadcast)),
            (Downlink::Damaged, _) => self.damaged += 1,
            (Downlink::Reply(call, reply), Some(requester)) => requester.replied(call, reply),
            (Downlink::Queue(state, stations), Some(requester)) => {
                actions.extend(
                    requester
                        .queue(
                            now,
                            frame.source(),
                            state == QueueState::Open,
                            &stations,
                            &self.holdings,
                        )
                        .map(Action::Send),
                );
            }
            _ => {}
        }
        actions
    }

    fn finish(&mut self, _: Now) -> Vec<Action> {
        let summary = format!(
            "{} broadcasts, {} more with a wrong CRC; files completed: {}",
            self.broadcasts, self.damaged, self.completed
        );
        self.is_untidy
            .then(|| self.tidy())
            .into_iter()
            .chain([Action::Note(summary)])
            .collect()
    }
}
