//! The satellite's end of FTL0: takes uploads, and keeps unfinished ones for their stations to resume.

use std::collections::BTreeMap;
use std::time::Duration;

use super::file_store::FileStore;
use crate::ax25::{Call, Frame, LinkEvent, Multiplexer, Parameters};
use crate::pacsat::ftl0::{Ftl0Packet, Refusal};
use crate::pacsat::{FileId, Header, HeaderError, MAX_FILE};
use crate::station::{Action, Edit, Now};

const MAX_STATIONS: usize = 4;
/// The most unfinished files that are kept. Beyond this, the oldest is dropped.
const MAX_PARTIALS: usize = 10;
/// The most frames that may wait for a caller that does not take them.
const MAX_BACKLOG: usize = 10;
/// The first id for uploads. It is above the 16-bit ids that a folder's ordinary files get.
const FIRST_ID: u32 = 0x1_0000;
const IDLE_LIMIT: Duration = Duration::from_secs(60);

struct Partial {
    owner: Call,
    length: u32,
    bytes: Vec<u8>,
}

impl Partial {
    /// The name of the unfinished file. It begins with a dot, so that the file is not broadcast.
    fn name(&self, id: FileId) -> String {
        format!(".{id}_{}_{}.part", self.owner, self.length)
    }

    fn named(name: &str) -> Option<(FileId, Self)> {
        let mut words = name.strip_prefix('.')?.strip_suffix(".part")?.split('_');
        let id = words.next()?.parse().ok()?;
        let partial = Self {
            owner: words.next()?.parse().ok()?,
            length: words.next()?.parse().ok()?,
            bytes: Vec::new(),
        };
        Some((id, partial))
    }
}

/// Whether a file of the satellite's folder is an unfinished upload.
pub fn is_partial(name: &str) -> bool {
    Partial::named(name).is_some()
}

#[derive(Default)]
struct Session {
    received: Vec<u8>,
    /// The file whose data is expected.
    file: Option<FileId>,
    /// When the station will be disconnected if it stays silent; `None` after that has happened.
    idle_at: Option<Duration>,
}

/// The stations that are uploading, and their unfinished files.
pub struct Ftl0Server {
    pub multiplexer: Multiplexer,
    sessions: BTreeMap<Call, Session>,
    partials: BTreeMap<FileId, Partial>,
    edits: Vec<Edit>,
}

impl Ftl0Server {
    /// Creates a server for `call`. `baud` is the speed of the channel.
    pub fn new(call: Call, baud: u32) -> Self {
        let parameters = Parameters {
            t1: Duration::from_secs(3),
            baud,
            ..Parameters::default()
        };
        Self {
            multiplexer: Multiplexer::new(call, MAX_STATIONS, parameters),
            sessions: BTreeMap::new(),
            partials: BTreeMap::new(),
            edits: Vec::new(),
        }
    }

    /// Loads a file from an earlier run, if it is an unfinished upload.
    pub fn take_file(&mut self, name: &str, contents: &[u8]) {
        if let Some((id, mut partial)) = Partial::named(name) {
            partial.bytes = contents.to_vec();
            self.partials.insert(id, partial);
        }
    }

    /// The uplink's status text: a letter for each free receiver, and the stations that are connected.
    pub fn status(&self) -> String {
        let mut text = match self.sessions.len() {
            MAX_STATIONS.. => "Full:".to_owned(),
            busy => format!("Open {}:", &"ABCD"[busy..]),
        };
        text.extend(self.sessions.keys().map(|call| format!(" {call}")));
        text
    }

    /// Handles a frame from the uplink. A finished upload is added to `files`.
    pub fn hear(&mut self, now: Now, frame: &Frame, files: &mut FileStore) -> Vec<Action> {
        for (station, event) in self.multiplexer.hear(now.elapsed, frame) {
            match event {
                LinkEvent::Connected => {
                    let session = Session {
                        idle_at: Some(now.elapsed + IDLE_LIMIT),
                        ..Session::default()
                    };
                    self.sessions.insert(station, session);
                    self.answer(now, station, &Ftl0Packet::Login(unix_time(now)));
                }
                LinkEvent::Received(data) => self.receive(now, station, &data, files),
                LinkEvent::Closed(_) => {
                    self.sessions.remove(&station);
                }
                LinkEvent::Acknowledged => {}
            }
        }
        self.take_actions()
    }

    /// When a link's timer expires, or a silent station is dropped.
    pub fn deadline(&self) -> Option<Duration> {
        let idle = self.sessions.values().filter_map(|session| session.idle_at);
        idle.chain(self.multiplexer.deadline()).min()
    }

    /// Disconnects idle stations, and handles the links' timers.
    pub fn tick(&mut self, now: Duration) -> Vec<Action> {
        for (&station, session) in &mut self.sessions {
            if session.idle_at.take_if(|time| *time <= now).is_some()
                && let Some(link) = self.multiplexer.link(station)
            {
                link.abort(now);
            }
        }
        for (station, _closed) in self.multiplexer.tick(now) {
            self.sessions.remove(&station);
        }
        self.take_actions()
    }

    /// Returns the pending actions. Edits come before frames, so that a file is stored before it is acknowledged.
    fn take_actions(&mut self) -> Vec<Action> {
        let frames = self.multiplexer.take_frames().into_iter().map(Action::Send);
        let edits = self.edits.drain(..).map(Action::Store);
        edits.chain(frames).collect()
    }

    fn answer(&mut self, now: Now, station: Call, packet: &Ftl0Packet) {
        let Some(link) = self.multiplexer.link(station) else {
            return;
        };
        // A station that sends commands but never acknowledges the answers must not fill the queue.
        if link.backlog() > MAX_BACKLOG {
            link.abort(now.elapsed);
        } else {
            link.send(now.elapsed, &packet.to_bytes());
        }
    }

    fn receive(&mut self, now: Now, station: Call, data: &[u8], files: &mut FileStore) {
        let Some(mut session) = self.sessions.remove(&station) else {
            return;
        };
        session.received.extend(data);
        session.idle_at = Some(now.elapsed + IDLE_LIMIT);
        while let Some(packet) = Ftl0Packet::take(&mut session.received) {
            let answer = match (packet, session.file.take()) {
                (Ftl0Packet::Upload { id, length }, _) => {
                    match self.begin(station, id, length, files) {
                        Ok((id, offset)) => {
                            session.file = Some(id);
                            Ftl0Packet::Go { id, offset }
                        }
                        Err(refusal) => Ftl0Packet::Error(refusal),
                    }
                }
                (Ftl0Packet::Data(data), Some(id)) => match self.append(id, data) {
                    Ok(()) => {
                        session.file = Some(id);
                        continue;
                    }
                    Err(refusal) => Ftl0Packet::Nak(refusal),
                },
                (Ftl0Packet::DataEnd, Some(id)) => self
                    .complete(now, id, files)
                    .map_or_else(Ftl0Packet::Nak, |()| Ftl0Packet::Ack),
                // Ignore the rest of a file that was refused.
                (Ftl0Packet::Data(_) | Ftl0Packet::DataEnd, None) => continue,
                _ => Ftl0Packet::Error(Refusal::MALFORMED),
            };
            self.answer(now, station, &answer);
        }
        self.sessions.insert(station, session);
    }

    /// Starts or resumes an upload. Returns the file's number, and how many of its bytes we already have.
    fn begin(
        &mut self,
        owner: Call,
        id: FileId,
        length: u32,
        files: &FileStore,
    ) -> Result<(FileId, u32), Refusal> {
        if id != FileId(0) {
            let is_own = |header: &Header| {
                header.size() == Some(length)
                    && ["", owner.base()].contains(&header.uploader().as_str())
            };
            return match (files.header(id), self.partials.get(&id)) {
                (Some(header), _) if is_own(header) => Err(Refusal::COMPLETE),
                (None, Some(partial)) if partial.owner == owner && partial.length == length => {
                    Ok((id, partial.bytes.len() as u32))
                }
                (None, None) => Err(Refusal::UNKNOWN_NUMBER),
                _ => Err(Refusal::BAD_RESUME),
            };
        }
        let taken = self.partials.keys().copied().chain(files.last_id()).max();
        let id = taken.map_or(Some(0), |id| id.0.checked_add(1));
        let id = id
            .filter(|_| length <= MAX_FILE && files.has_room_for(length as usize))
            .ok_or(Refusal::NO_ROOM)?;
        let id = FileId(id.max(FIRST_ID));
        if self.partials.len() >= MAX_PARTIALS
            && let Some((id, oldest)) = self.partials.pop_first()
        {
            self.edits.push(Edit::Remove(oldest.name(id)));
        }
        let partial = Partial {
            owner,
            length,
            bytes: Vec::new(),
        };
        self.edits.push(Edit::Replace(partial.name(id), Vec::new()));
        self.partials.insert(id, partial);
        Ok((id, 0))
    }

    fn append(&mut self, id: FileId, data: Vec<u8>) -> Result<(), Refusal> {
        let partial = self.partials.get_mut(&id).ok_or(Refusal::UNKNOWN_NUMBER)?;
        if partial.bytes.len() + data.len() > partial.length as usize {
            return Err(Refusal::BAD_RESUME);
        }
        partial.bytes.extend(&data);
        self.edits.push(Edit::Append(partial.name(id), data));
        Ok(())
    }

    fn complete(&mut self, now: Now, id: FileId, files: &mut FileStore) -> Result<(), Refusal> {
        let partial = self.partials.remove(&id).ok_or(Refusal::UNKNOWN_NUMBER)?;
        let name = partial.name(id);
        let stored = self.store(now, id, partial, files);
        self.edits.push(Edit::Remove(name));
        stored
    }

    fn store(
        &mut self,
        now: Now,
        id: FileId,
        partial: Partial,
        files: &mut FileStore,
    ) -> Result<(), Refusal> {
        let mut file = partial.bytes;
        if file.len() < partial.length as usize {
            return Err(Refusal::PARTIAL);
        }
        if !files.has_room_for(file.len()) {
            return Err(Refusal::NO_ROOM);
        }
        let mut header = Header::of_whole(&file).map_err(|error| match error {
            HeaderError::Missing | HeaderError::Size => Refusal::BAD_HEADER,
            HeaderError::HeaderChecksum => Refusal::HEADER_SUM,
            HeaderError::BodyChecksum => Refusal::BODY_SUM,
        })?;
        let time = unix_time(now).max(files.next_time());
        header.stamp(id, partial.owner.base(), time);
        file[..header.bytes.len()].copy_from_slice(&header.bytes);
        if header.id() != Some(id) || Header::of_whole(&file).is_err() {
            return Err(Refusal::BAD_HEADER);
        }
        self.edits
            .push(Edit::Replace(format!("{id}.act"), file.clone()));
        files.add(id, file, time);
        Ok(())
    }
}

fn unix_time(now: Now) -> u32 {
    now.stamp.elapsed().as_secs().min(i32::MAX as u64) as u32
}
