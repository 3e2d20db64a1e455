//! Requests missing files and directory entries, and limits how often it asks.

use std::collections::BTreeMap;
use std::time::Duration;

use super::directory_holes::DirectoryHoles;
use crate::ax25::{Call, Frame};
use crate::pacsat::BUSY;
use crate::pacsat::{Broadcast, FileId, Header, Holdings, Request};
use crate::station::Now;
use crate::util::patterns::Patterns;

/// Limits in one pass: unanswered requests in a row, and requests for one file or the directory that bring nothing.
const MAX_UNANSWERED: u32 = 8;
const MAX_FRUITLESS: u32 = 5;
/// A queue status that comes this soon after our request may have been built before the request arrived.
const SPACING: Duration = Duration::from_secs(3);
/// With no queue announced for this long, the pass is over.
const BETWEEN_PASSES: Duration = Duration::from_secs(20 * 60);

/// What to request: a file, or the directory if `None`.
type Want = Option<FileId>;

#[derive(Default)]
struct Pass {
    unanswered: u32,
    fruitless: BTreeMap<Want, u32>,
    last_request: Option<(Now, Want)>,
    last_queue: Option<Now>,
    saw_newest: bool,
}

/// Selects the files to request. A file must meet every condition that is set.
#[derive(Default)]
pub struct FileFilter {
    pub to: Option<Call>,
    pub titles: Patterns,
    pub max_size: Option<u64>,
}

impl FileFilter {
    /// Whether a file passes the filter. A file whose header is unknown passes only if no condition is set.
    fn include(&self, header: Option<&Header>) -> bool {
        let Some(header) = header else {
            return self.to.is_none() && self.titles.is_empty() && self.max_size.is_none();
        };
        let [_, _, title] = header.envelope();
        self.to.is_none_or(|call| header.is_for(call))
            && self.titles.matches(&title)
            && self
                .max_size
                .is_none_or(|limit| header.size().is_some_and(|size| u64::from(size) <= limit))
    }
}

/// Decides what to ask for, and when.
pub struct Requester {
    call: Call,
    filter: FileFilter,
    holes: DirectoryHoles,
    pass: Pass,
}

impl Requester {
    /// Creates a requester that sends from this call sign.
    pub fn new(call: Call, filter: FileFilter) -> Self {
        Self {
            call,
            filter,
            holes: DirectoryHoles::default(),
            pass: Pass::default(),
        }
    }

    /// Records a broadcast, and whether it added anything to the store.
    pub fn saw(&mut self, broadcast: &Broadcast, was_new: bool) {
        let want = match broadcast {
            Broadcast::File(piece) => Some(piece.id),
            Broadcast::Directory(piece) => {
                if piece.is_newest {
                    self.pass.saw_newest = true;
                }
                if was_new {
                    self.holes.brought_news();
                }
                None
            }
        };
        if was_new {
            self.pass.fruitless.remove(&want);
        }
    }

    /// Records that an upload was stored, so that the directory is requested again.
    pub fn expect_new_file(&mut self) {
        self.pass.saw_newest = false;
        self.pass.fruitless.remove(&None);
    }

    /// Handles an OK or a NO. Replies to other stations are ignored.
    pub fn replied(&mut self, to: Call, reply: Result<(), i32>) {
        let Some((_, want)) = self.pass.last_request.filter(|_| to == self.call) else {
            return;
        };
        self.pass.unanswered = 0;
        if want.is_none() && reply.is_ok() {
            self.holes.accepted();
        }
        if reply.is_err_and(|error| error != BUSY) {
            self.pass.fruitless.insert(want, MAX_FRUITLESS);
        }
    }

    /// Handles an announcement of the queue, and returns at most one request.
    pub fn queue(
        &mut self,
        now: Now,
        satellite: Call,
        is_open: bool,
        stations: &[String],
        holdings: &Holdings,
    ) -> Option<Frame> {
        let last_queue = self.pass.last_queue;
        if last_queue.is_some_and(|last| now.since(&last) > BETWEEN_PASSES) {
            self.pass = Pass::default();
        }
        self.pass.last_queue = Some(now);
        // Some satellites list calls without their SSID.
        if stations
            .iter()
            .filter_map(|station| station.split(['/', '\\']).next())
            .any(|name| name == self.call.as_str() || name == self.call.base())
        {
            self.pass.unanswered = 0;
            return None;
        }
        let last_request = self.pass.last_request;
        let is_too_soon = last_request.is_some_and(|(last, _)| now.since(&last) < SPACING);
        if !is_open || is_too_soon || self.pass.unanswered >= MAX_UNANSWERED {
            return None;
        }
        let (want, request) = self.choose(holdings)?;
        if let Request::Directory(asked) = &request {
            self.holes.ask(asked, &holdings.directory_holes());
        }
        self.pass.unanswered += 1;
        *self.pass.fruitless.entry(want).or_default() += 1;
        self.pass.last_request = Some((now, want));
        request.to_frames(self.call, satellite).into_iter().next()
    }

    /// Chooses the request that has failed least. Ties go to the directory, then to begun files, then to newer ones.
    fn choose(&self, holdings: &Holdings) -> Option<(Want, Request)> {
        let holes = self.holes.choose(holdings.directory_holes());
        // The open-ended hole is empty once the newest entry has been heard.
        let empty_holes = if self.pass.saw_newest { 1 } else { 0 };
        let directory: Option<Want> = (holes.len() > empty_holes).then_some(None);
        let files = holdings
            .ids()
            .into_iter()
            .rev()
            .filter(|&id| !holdings.is_complete(id) && self.filter.include(holdings.header(id)))
            .map(Some);
        let failures = |want: &Want| self.pass.fruitless.get(want).copied().unwrap_or(0);
        let not_begun = |id| !holdings.is_begun(id);
        let rank = |want: &Want| (failures(want), want.is_some_and(not_begun));
        let want = directory
            .into_iter()
            .chain(files)
            .filter(|want| failures(want) < MAX_FRUITLESS)
            .min_by_key(rank)?;
        let request = match want {
            None => Request::Directory(holes),
            Some(id) => holdings.file_request(id)?,
        };
        Some((want, request))
    }
}
