//! All that a ground station has gathered: the directory, the pieces of files, and which files are whole.

use std::collections::{BTreeMap, BTreeSet};

use super::TimeSpan;
use super::header::{Header, HeaderError};
use super::holes::Coverage;
use super::pieces::Pieces;
use super::{Broadcast, DirectoryPiece, FileId, FilePiece, MAX_FILE, Request};

/// The most memory that pieces may take, counting each with its bookkeeping.
const MAX_HELD: usize = 256 << 20;
const PIECE_COST: usize = 200;
const FILE_COST: usize = 1000;
/// If a file's size is unknown, this many bytes past its last piece are requested.
const REQUEST_PAST_END: u64 = 0xffff;
/// Servers store times as signed numbers, so the open-ended hole stops at 7fffffff.
const END_OF_TIME: u64 = 1 << 31;

#[derive(Default)]
struct Entry {
    pieces: Pieces,
    times: TimeSpan,
    header: Option<Header>,
}

#[derive(Default)]
struct Partial {
    pieces: Pieces,
    header: Option<Header>,
    bytes: u64,
}

/// What a broadcast added.
pub enum Change {
    Nothing,
    /// The piece was stored, and there is nothing to report.
    Piece,
    Listed(FileId, Header),
    /// The percentage of the file that is held. It is reported about every 10 %.
    Progress(FileId, u64),
    Complete(FileId, Header, Vec<u8>),
    /// A complete file or directory entry failed its checks. It was dropped, so that it is fetched again.
    Corrupt(FileId, HeaderError),
    NoRoom,
}

/// The contents of a store, in memory.
#[derive(Default)]
pub struct Holdings {
    directory: BTreeMap<FileId, Entry>,
    partial: BTreeMap<FileId, Partial>,
    complete: BTreeSet<FileId>,
    cost: usize,
}

/// How many whole tenths of `size` the `bytes` make up, at most 9.
fn tenths(bytes: u64, size: u32) -> u64 {
    (10 * bytes / u64::from(size)).min(9)
}

impl Holdings {
    /// Creates holdings in which these files are complete, and nothing else is known.
    pub fn new(complete: BTreeSet<FileId>) -> Self {
        Self {
            complete,
            ..Self::default()
        }
    }

    /// Stores whatever is new in a broadcast, and returns what changed.
    pub fn take(&mut self, broadcast: &Broadcast) -> Change {
        match broadcast {
            _ if self.cost > MAX_HELD => Change::NoRoom,
            Broadcast::File(piece)
                if self.complete.contains(&piece.id) || piece.data.is_empty() =>
            {
                Change::Nothing
            }
            Broadcast::File(piece) => self.take_file_piece(piece),
            Broadcast::Directory(piece)
                if piece.offset >= Header::MAX_LENGTH || piece.data.is_empty() =>
            {
                Change::Nothing
            }
            Broadcast::Directory(piece) => self.take_directory_piece(piece),
        }
    }

    fn take_file_piece(&mut self, piece: &FilePiece) -> Change {
        let listed_size = self.header(piece.id).and_then(Header::size);
        if !self.partial.contains_key(&piece.id) {
            self.cost += FILE_COST;
        }
        let partial = self.partial.entry(piece.id).or_default();
        if !partial.pieces.add(piece.offset, &piece.data) {
            return Change::Nothing;
        }
        self.cost += PIECE_COST + piece.data.len();
        let extends_start = u64::from(piece.offset) <= partial.pieces.coverage.unbroken();
        if piece.offset == 0 || (extends_start && partial.header.is_none()) {
            partial.header = Header::read(&partial.pieces.start(Header::MAX_LENGTH)).ok();
        }
        let own_size = partial.header.as_ref().and_then(Header::size);
        let before = partial.bytes;
        partial.bytes += piece.data.len() as u64;
        match own_size.or(listed_size).filter(|&size| size > 0) {
            Some(size) if partial.pieces.coverage.unbroken() >= size.into() => {
                self.finish(piece.id, size)
            }
            Some(size) if tenths(before, size) < tenths(partial.bytes, size) => {
                Change::Progress(piece.id, self.percent(piece.id).unwrap_or(0))
            }
            _ => Change::Piece,
        }
    }

    fn finish(&mut self, id: FileId, size: u32) -> Change {
        let pieces = self.partial.remove(&id).unwrap_or_default().pieces;
        let costs = pieces
            .by_offset
            .values()
            .map(|data| PIECE_COST + data.len());
        self.cost = self.cost.saturating_sub(FILE_COST + costs.sum::<usize>());
        let file = pieces.start(size);
        match Header::of_whole(&file) {
            Ok(header) => {
                self.complete.insert(id);
                Change::Complete(id, header, file)
            }
            Err(error) => Change::Corrupt(id, error),
        }
    }

    /// Stores a directory piece. An entry's time span grows as its neighbours are deleted. Its first header is kept.
    fn take_directory_piece(&mut self, piece: &DirectoryPiece) -> Change {
        if !self.directory.contains_key(&piece.id) {
            self.cost += FILE_COST;
        }
        let heard = TimeSpan {
            old: piece.t_old,
            new: piece.t_new,
        };
        let entry = self.directory.entry(piece.id).or_insert_with(|| Entry {
            times: heard,
            ..Entry::default()
        });
        let known = entry.times;
        if heard.old > known.new {
            // A file that is still being written moves in the directory, and leaves its old place.
            entry.times = heard;
        } else if heard.new >= known.old {
            entry.times = TimeSpan {
                old: known.old.min(heard.old),
                new: known.new.max(heard.new),
            };
        }
        if entry.header.is_some() || !entry.pieces.add(piece.offset, &piece.data) {
            return if entry.times == known {
                Change::Nothing
            } else {
                Change::Piece
            };
        }
        self.cost += PIECE_COST + 2 * piece.data.len();
        match Header::read(&entry.pieces.start(Header::MAX_LENGTH)).and_then(Header::checked) {
            Ok(header) => Change::Listed(piece.id, entry.header.insert(header).clone()),
            Err(HeaderError::Missing) => Change::Piece,
            Err(error) => {
                self.directory.remove(&piece.id);
                Change::Corrupt(piece.id, error)
            }
        }
    }

    /// The broadcasts from which these holdings can be rebuilt, except for the complete files.
    pub fn broadcasts(&self) -> impl Iterator<Item = Broadcast> {
        let entries = self
            .directory
            .iter()
            .flat_map(|(&id, Entry { pieces, times, .. })| {
                let piece = move |(&offset, data): (&u32, &Vec<u8>)| DirectoryPiece {
                    id,
                    offset,
                    t_old: times.old,
                    t_new: times.new,
                    is_last: false,
                    is_newest: false,
                    data: data.clone(),
                };
                pieces.by_offset.iter().map(piece).map(Broadcast::Directory)
            });
        let files = self.partial.iter().flat_map(|(&id, partial)| {
            partial.pieces.by_offset.iter().map(move |(&offset, data)| {
                Broadcast::File(FilePiece {
                    id,
                    kind: 0,
                    offset,
                    is_last: false,
                    data: data.clone(),
                })
            })
        });
        entries.chain(files)
    }

    /// Encodes the result of `broadcasts` as the store's journal.
    pub fn to_journal(&self) -> Vec<u8> {
        self.broadcasts()
            .flat_map(|broadcast| broadcast.to_record())
            .collect()
    }

    /// The ids of all files that are listed, partly held or complete.
    pub fn ids(&self) -> BTreeSet<FileId> {
        let unfinished = self.directory.keys().chain(self.partial.keys());
        unfinished.chain(&self.complete).copied().collect()
    }

    /// Whether any entry of the satellite's directory has been heard.
    pub fn has_directory(&self) -> bool {
        !self.directory.is_empty()
    }

    /// Whether the file is whole and checked.
    pub fn is_complete(&self, id: FileId) -> bool {
        self.complete.contains(&id)
    }

    /// Whether some of the file is held, and not all.
    pub fn is_begun(&self, id: FileId) -> bool {
        self.partial.contains_key(&id)
    }

    /// The file's own header if that has come, or else the directory's copy.
    pub fn header(&self, id: FileId) -> Option<&Header> {
        self.partial
            .get(&id)
            .and_then(|partial| partial.header.as_ref())
            .or_else(|| self.directory.get(&id)?.header.as_ref())
    }

    /// The percentage of the file that is held. `None` if some is held but its size is not known.
    pub fn percent(&self, id: FileId) -> Option<u64> {
        let Some(partial) = self.partial.get(&id) else {
            return Some(if self.is_complete(id) { 100 } else { 0 });
        };
        let size = u64::from(self.header(id)?.size()?.max(1));
        let holes = partial.pieces.coverage.holes(size);
        let missing: u64 = holes.map(|hole| hole.end - hole.start).sum();
        Some((100 * (size - missing) / size).min(99))
    }

    /// What to ask for to complete a file; `None` if it is complete.
    pub fn file_request(&self, id: FileId) -> Option<Request> {
        let Some(Partial { pieces, .. }) = self.partial.get(&id) else {
            return (!self.is_complete(id)).then_some(Request::Start(id));
        };
        let size = self
            .header(id)
            .and_then(Header::size)
            .map_or(pieces.coverage.reach() + REQUEST_PAST_END, u64::from);
        let holes: Vec<_> = pieces.coverage.holes(size.min(MAX_FILE.into())).collect();
        Some(if holes.is_empty() {
            Request::Start(id)
        } else {
            Request::Holes(id, holes)
        })
    }

    /// The spans of upload time that may contain an unlisted file, newest first. The first is open-ended.
    pub fn directory_holes(&self) -> Vec<std::ops::Range<u64>> {
        let mut known = Coverage::default();
        for entry in self.directory.values() {
            let Some(header) = &entry.header else {
                continue;
            };
            let t_old = entry.times.old;
            let mut t_new = entry.times.new;
            // An entry must not cover all future times, or new files would never be requested.
            if u64::from(t_new) + 1 >= END_OF_TIME {
                t_new = header.time().unwrap_or(t_old);
            }
            known.add(t_old.into()..(u64::from(t_new) + 1).min(END_OF_TIME - 1));
        }
        let mut holes: Vec<_> = known.holes(END_OF_TIME).collect();
        holes.reverse();
        holes
    }
}
