//! The spacecraft's side. It serves a queue of stations in turn, and broadcasts all files while the queue is empty.

use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use super::bbs::Ftl0Server;
use super::file_store::{FileStore, StoredFile};
use crate::ax25::{Call, Frame, air_time};
use crate::pacsat::ftl0::bbs_of;
use crate::pacsat::{
    BLOCK, Broadcast, DirectoryPiece, Downlink, Envelope, FileId, FilePiece, Header, QueueState,
    Request, Upload,
};
use crate::pacsat::{BUSY, NO_SUCH_FILE};
use crate::station::schedule::Schedule;
use crate::station::{Action, Input, Now, Stage, earliest};

const MAX_QUEUE: usize = 10;
/// Header bytes in one directory frame, so that its info is no longer than a file frame's.
const DIRECTORY_BLOCK: usize = BLOCK - 8;

/// How the satellite behaves.
pub struct Service {
    pub call: Call,
    pub baud: u32,
    /// How often the queue is announced.
    pub every: Duration,
    /// How many times the directory and all files are broadcast without a request. `None` means for ever.
    pub rounds: Option<u64>,
    /// Whether to fall silent when there is nothing to send.
    pub stops: bool,
    /// Whether to announce that the uplink is open.
    pub invites_uploads: bool,
}

/// Frames still to send: a range of a file, or of its header for the directory.
struct Part {
    id: FileId,
    range: Range<usize>,
    is_directory: bool,
}

/// The stage that is the spacecraft.
pub struct Satellite {
    service: Service,
    store: FileStore,
    bbs: Ftl0Server,
    queue: VecDeque<(Call, VecDeque<Part>)>,
    rotation: VecDeque<Part>,
    announcements: Schedule,
    /// When the transmitter has finished what it was given.
    free_at: Duration,
}

impl Satellite {
    /// Creates a satellite with these files. A file that already has a header keeps it. Others get an id from a hash of
    /// their name and contents, so the id is the same in every run and changes when the file does.
    pub fn new(service: Service, mut uploads: Vec<Upload>) -> Self {
        uploads.sort_by_key(|upload| {
            let header = Header::of_whole(&upload.body).ok();
            header
                .as_ref()
                .and_then(Header::time)
                .unwrap_or(upload.time)
        });
        let mut store = FileStore::default();
        for mut upload in uploads {
            let is_free = |id: &FileId| !store.files.contains_key(id);
            let own = Header::of_whole(&upload.body)
                .ok()
                .and_then(|header| header.id().zip(header.time()));
            if let Some((id, time)) = own.filter(|(id, _)| is_free(id)) {
                store.add(id, upload.body, time.max(store.next_time()));
                continue;
            }
            upload.time = upload.time.max(store.next_time());
            let hash = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM)
                .checksum(&[upload.name.as_bytes(), &upload.body].concat());
            let Some(id) = (u32::from(hash).max(1)..).map(FileId).find(is_free) else {
                continue;
            };
            let envelope = Envelope {
                id: Some(id),
                source: service.call.base(),
                destination: "ALL",
                title: &upload.name,
                is_zipped: false,
            };
            store.add(id, Header::wrap(&envelope, &upload), upload.time);
        }
        Self {
            bbs: Ftl0Server::new(bbs_of(service.call), service.baud),
            announcements: Schedule::new(Duration::ZERO, Some(service.every)),
            service,
            store,
            queue: VecDeque::new(),
            rotation: VecDeque::new(),
            free_at: Duration::ZERO,
        }
    }

    fn entries(&self, is_wanted: impl Fn(&StoredFile) -> bool) -> impl Iterator<Item = Part> {
        self.store
            .files
            .iter()
            .filter(move |(_, file)| is_wanted(file))
            .map(|(&id, file)| Part {
                id,
                range: 0..file.header.bytes.len(),
                is_directory: true,
            })
    }

    fn parts(&self, request: Request) -> Result<VecDeque<Part>, i32> {
        let (id, holes) = match request {
            Request::Directory(holes) => {
                // As on real servers, a hole selects a file only if it contains the file's own upload time.
                let is_in_hole = |time: u64| holes.iter().any(|hole| hole.contains(&time));
                let is_asked_for = |file: &StoredFile| is_in_hole(file.uploaded.into());
                return Ok(self.entries(is_asked_for).collect());
            }
            Request::Stop(id) => (id, Vec::new()),
            Request::Start(id) => (id, std::iter::once(0..u64::MAX).collect()),
            Request::Holes(id, holes) => (id, holes),
        };
        let size = self.store.files.get(&id).ok_or(NO_SUCH_FILE)?.bytes.len() as u64;
        let ranges = holes
            .into_iter()
            .map(|hole| hole.start as usize..hole.end.min(size) as usize);
        Ok(ranges
            .filter(|range| !range.is_empty())
            .map(|range| Part {
                id,
                range,
                is_directory: false,
            })
            .collect())
    }

    fn is_newest(&self, file: &StoredFile) -> bool {
        let mut files = self.store.files.values();
        files.all(|other| other.times.new <= file.times.new)
    }

    fn has_work(&self) -> bool {
        !self.queue.is_empty()
            || !self.rotation.is_empty()
            || (self.service.rounds != Some(0) && !self.store.files.is_empty())
    }

    fn next_broadcast(&mut self) -> Option<Broadcast> {
        if let Some((call, mut parts)) = self.queue.pop_front() {
            let broadcast = self.cut(&mut parts);
            if !parts.is_empty() {
                self.queue.push_back((call, parts));
            }
            return broadcast;
        }
        let mut rotation = std::mem::take(&mut self.rotation);
        if rotation.is_empty() && self.service.rounds != Some(0) {
            self.service.rounds = self.service.rounds.map(|rounds| rounds - 1);
            rotation.extend(self.entries(|_| true));
            rotation.extend(self.store.files.iter().map(|(&id, file)| Part {
                id,
                range: 0..file.bytes.len(),
                is_directory: false,
            }));
        }
        let broadcast = self.cut(&mut rotation);
        self.rotation = rotation;
        broadcast
    }

    /// Removes one frame of data from the first part, and returns it as a broadcast.
    fn cut(&self, parts: &mut VecDeque<Part>) -> Option<Broadcast> {
        let Part {
            id,
            range,
            is_directory,
        } = parts.pop_front()?;
        let file = self.store.files.get(&id)?;
        let end = range
            .end
            .min(range.start + if is_directory { DIRECTORY_BLOCK } else { BLOCK });
        if end < range.end {
            parts.push_front(Part {
                id,
                range: end..range.end,
                is_directory,
            });
        }
        let offset = range.start as u32;
        let data = file.bytes[range.start..end].to_vec();

        Some(if is_directory {
            Broadcast::Directory(DirectoryPiece {
                id,
                offset,
                t_old: file.times.old,
                t_new: file.times.new,
                is_last: end == range.end,
                is_newest: self.is_newest(file),
                data,
            })
        } else {
            Broadcast::File(FilePiece {
                id,
                kind: file.header.kind(),
                offset,
                is_last: end == file.bytes.len(),
                data,
            })
        })
    }

    fn announcement(&self) -> Downlink {
        let name = |(call, parts): &(Call, VecDeque<Part>)| {
            let wants_directory = parts.iter().any(|part| part.is_directory);
            format!("{call}{}", if wants_directory { "/D" } else { "" })
        };
        let state = if self.queue.len() < MAX_QUEUE {
            QueueState::Open
        } else {
            QueueState::Full
        };
        Downlink::Queue(state, self.queue.iter().map(name).collect())
    }

    fn transmit(&mut self, now: Duration, downlink: &Downlink) -> Vec<Action> {
        let Some(frame) = downlink.to_frame(self.service.call) else {
            return Vec::new();
        };
        self.free_at = self.free_at.max(now) + air_time(frame.byte_count(), self.service.baud);
        vec![Action::Send(frame)]
    }
}

impl Stage for Satellite {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        let is_for_us =
            frame.destination().to_uppercase() == self.service.call && frame.to_bytes().is_ok();
        let Some(request) = Request::read(frame).filter(|_| is_for_us) else {
            return self.bbs.hear(now, frame, &mut self.store);
        };
        let call = frame.source().to_uppercase();
        if let Request::Stop(_) = request {
            self.queue.retain(|entry| entry.0 != call);
        }
        let is_busy =
            self.queue.len() >= MAX_QUEUE || self.queue.iter().any(|entry| entry.0 == call);
        let parts = if is_busy {
            Err(BUSY)
        } else {
            self.parts(request)
        };
        let reply = match parts {
            Ok(parts) if parts.is_empty() => Ok(()),
            Ok(parts) => {
                self.queue.push_back((call, parts));
                Ok(())
            }
            Err(error) => Err(error),
        };
        self.transmit(now.elapsed, &Downlink::Reply(call, reply))
    }

    /// Records only connection frames. The uplink has its own receiver, so broadcasts do not delay answers on it.
    fn sent(&mut self, now: Now, frame: &Frame) {
        if !frame.is_ui() {
            self.bbs.multiplexer.sent(now.elapsed, frame);
        }
    }

    fn take(&mut self, _: Now, input: &Input) -> Vec<Action> {
        if let Input::File(name, contents) = input {
            self.bbs.take_file(name, contents);
        }
        Vec::new()
    }

    fn deadline(&self) -> Option<Duration> {
        let next_frame = if self.has_work() {
            Some(self.free_at)
        } else {
            let due = self.announcements.due().filter(|_| !self.service.stops);
            due.map(|due| due.max(self.free_at))
        };
        earliest(next_frame, self.bbs.deadline())
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        let now = now.elapsed;
        let mut actions = self.bbs.tick(now);
        if now < self.free_at {
            return actions;
        }
        if self.announcements.take(now) {
            actions.extend(self.transmit(now, &self.announcement()));
            if self.service.invites_uploads {
                actions.extend(self.transmit(now, &Downlink::Uplink(self.bbs.status())));
            }
        } else if let Some(broadcast) = self.next_broadcast() {
            actions.extend(self.transmit(now, &Downlink::Broadcast(broadcast)));
        }
        actions
    }
}
