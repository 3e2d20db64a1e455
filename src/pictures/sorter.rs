//! Sorts the pieces of one series into pictures.
//!
//! Satellites use the same address or number again, so a piece's place does not say which picture it is of. The pieces
//! of one pass that agree with each other are a *run*. A run joins a *set*, which is all that is known of one picture,
//! only if it agrees with that too.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::{Picture, Piece, PieceKind, Pieces, Series, chunked, ssdv};

/// The most pictures and bytes of one series, and the longest piece.
pub const MAX_SETS: usize = 1000;
pub const MAX_BYTES: usize = 64 << 20;
const MAX_PIECE: u64 = 8192;
/// Pictures from one camera have the same header. More bytes in common than that show that two are the same picture.
const SURELY_SAME: usize = 1500;

/// Parts that have no piece in common are of two pictures if they were heard more than this many seconds apart.
const FAR_APART: u64 = 2 * 24 * 3600;
/// An SSDV packet is checked against this many packets before and after it, since some do not say where an MCU begins.
const NEIGHBOURS: u64 = 2;

/// All that is known of one picture.
#[derive(Default, Clone, PartialEq)]
pub struct Set {
    pub pieces: Pieces,
    /// When the first and the last of them were heard, in seconds since 1970, if that is known.
    pub heard: Option<RangeInclusive<u64>>,
}

impl Set {
    /// Widens the period in which it was heard.
    pub fn add_period(&mut self, period: Option<RangeInclusive<u64>>) {
        self.heard = match (self.heard.take(), period) {
            (Some(a), Some(b)) => Some(*a.start().min(b.start())..=*a.end().max(b.end())),
            (a, b) => a.or(b),
        };
    }

    fn merged(&self, other: &Self) -> Self {
        let mut merged = self.clone();
        merge(&mut merged.pieces, &other.pieces);
        merged.add_period(other.heard.clone());
        merged
    }

    fn is_far_from(&self, other: &Self) -> bool {
        let periods = self.heard.as_ref().zip(other.heard.as_ref());
        periods.is_some_and(|(a, b)| {
            a.start()
                .max(b.start())
                .saturating_sub(*a.end().min(b.end()))
                > FAR_APART
        })
    }
}

/// Why a piece was not kept.
#[derive(Debug, thiserror::Error)]
#[error("it already has {MAX_SETS} pictures or {} MiB of pieces", MAX_BYTES >> 20)]
pub struct Full;

/// The pieces that have come since the last pass ended, or since another picture began.
#[derive(Default)]
struct Run {
    set: Set,
    /// The places of the latest pieces that came in rising or falling order, and whether each was new to the run.
    sweep: Vec<(u64, bool)>,
}

/// Holds all the pieces of one series.
pub struct Sorter {
    kind: PieceKind,
    sets: Vec<Set>,
    run: Run,
    bytes: usize,
    /// The sets that runs have joined of late.
    heard: Vec<usize>,
}

fn size_of(pieces: &Pieces) -> usize {
    pieces.values().map(Vec::len).sum()
}

/// Adds pieces. Of two at one place, the longer holds the other.
fn merge(pieces: &mut Pieces, others: &Pieces) {
    for (&place, bytes) in others {
        if pieces
            .get(&place)
            .is_none_or(|known| known.len() < bytes.len())
        {
            pieces.insert(place, bytes.clone());
        }
    }
}

impl Run {
    /// Begins a new sweep if a piece at this place does not go on with the last.
    fn turn_for(&mut self, place: u64) {
        if let [(first, _), .., (last, _)] = self.sweep[..]
            && (place > last) != (last > first)
            && place != last
        {
            self.sweep.clear();
        }
    }

    /// Takes the last sweep out, as a run of its own.
    fn split_off_sweep(&mut self) -> Self {
        let mut later = Self::default();
        for (place, is_new) in self.sweep.drain(..) {
            let bytes = if is_new {
                self.set.pieces.remove(&place)
            } else {
                self.set.pieces.get(&place).cloned()
            };
            later.set.pieces.extend(bytes.map(|bytes| (place, bytes)));
            later.sweep.push((place, true));
        }
        later
    }
}

impl Sorter {
    /// A sorter that begins with these sets from earlier.
    pub fn new(series: &Series, sets: Vec<Set>) -> Self {
        Self {
            kind: series.kind,
            bytes: sets.iter().map(|set| size_of(&set.pieces)).sum(),
            sets,
            run: Run::default(),
            heard: Vec::new(),
        }
    }

    /// The bytes of all its pieces.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Takes the next piece that was heard, with its time in seconds since 1970.
    pub fn add(&mut self, Piece { place, bytes }: Piece, time: Option<u64>) -> Result<(), Full> {
        if self.bytes > MAX_BYTES || self.sets.len() >= MAX_SETS {
            return Err(Full);
        }
        self.run.turn_for(place);
        if !self.fits(&self.run.set.pieces, place, &bytes) {
            // The other picture began when the order of the places last turned, unless that is just now.
            let is_repeat = self
                .run
                .sweep
                .last()
                .is_some_and(|&(last, _)| last == place);
            let mut later = if is_repeat {
                Run::default()
            } else {
                self.run.split_off_sweep()
            };
            if !self.fits(&later.set.pieces, place, &bytes) {
                merge(
                    &mut self.run.set.pieces,
                    &std::mem::take(&mut later).set.pieces,
                );
            }
            self.end_pass();
            self.run = later;
        }
        self.run.set.add_period(time.map(|time| time..=time));
        let is_new = !self.run.set.pieces.contains_key(&place);
        self.bytes += if is_new { bytes.len() } else { 0 };
        if self.run.sweep.last().is_none_or(|&(last, _)| last != place) {
            self.run.sweep.push((place, is_new));
        }
        merge(&mut self.run.set.pieces, &Pieces::from([(place, bytes)]));
        Ok(())
    }

    /// Ends the run, which then stays with the set that it suits now.
    pub fn end_pass(&mut self) {
        if self.run.set.pieces.is_empty() {
            return;
        }
        let (number, set) = self.placed_run();
        self.sets
            .resize(self.sets.len().max(number + 1), Set::default());
        self.sets[number] = set;
        self.run = Run::default();
        if !self.heard.contains(&number) {
            self.heard.push(number);
        }
        self.bytes = self.sets.iter().map(|set| size_of(&set.pieces)).sum();
    }

    /// The numbers of the sets whose pieces have been heard since the last call, whether or not those were new.
    pub fn take_heard(&mut self) -> Vec<usize> {
        let current = (!self.run.set.pieces.is_empty()).then(|| self.placed_run().0);
        self.heard.drain(..).chain(current).collect()
    }

    /// The sets, with the run in the one that it suits so far. A set keeps its place in the list.
    pub fn sets(&self) -> Vec<Cow<'_, Set>> {
        let mut sets: Vec<Cow<Set>> = self.sets.iter().map(Cow::Borrowed).collect();
        if !self.run.set.pieces.is_empty() {
            let (number, set) = self.placed_run();
            sets.resize(sets.len().max(number + 1), Cow::default());
            sets[number] = Cow::Owned(set);
        }
        sets
    }

    /// The pictures that a set shows.
    pub fn pictures_in(&self, set: &Pieces) -> Vec<Picture> {
        match self.kind {
            PieceKind::Ssdv => ssdv::picture(set).into_iter().collect(),
            kind => chunked::pictures(set, kind),
        }
    }

    /// Whether the pieces that follow each other make sense together.
    fn is_consistent(&self, set: &Pieces) -> bool {
        match self.kind {
            PieceKind::Ssdv => ssdv::is_consistent(set),
            kind => chunked::is_consistent(set, kind),
        }
    }

    /// Whether a piece can be of the same picture as these. An SSDV packet must also go on from its neighbours.
    fn fits(&self, pieces: &Pieces, place: u64, bytes: &[u8]) -> bool {
        let common = self.common_bytes(pieces, place, bytes);
        if self.kind != PieceKind::Ssdv || common != Some(0) {
            return common.is_some();
        }
        let near = pieces.range(place.saturating_sub(NEIGHBOURS)..=place + NEIGHBOURS);
        let mut near: Pieces = near.map(|(&place, bytes)| (place, bytes.clone())).collect();
        near.insert(place, bytes.to_vec());
        ssdv::is_consistent(&near)
    }

    /// Whether two sets have a piece in common that is more than a camera's usual header.
    fn share_a_piece(&self, set: &Pieces, other: &Pieces) -> bool {
        let headers = match self.kind {
            PieceKind::Ssdv => Vec::new(),
            kind => chunked::headers(set, kind),
        };
        let is_shared = |(place, bytes): (&u64, &Vec<u8>)| {
            !headers.iter().any(|header| header.contains(place))
                && self.common_bytes(set, *place, bytes) > Some(0)
        };
        other.iter().any(is_shared)
    }

    /// How many bytes of a piece these pieces have too. `None` if they have other bytes in its place.
    fn common_bytes(&self, pieces: &Pieces, place: u64, bytes: &[u8]) -> Option<usize> {
        if self.kind == PieceKind::Ssdv {
            if pieces
                .values()
                .next()
                .is_some_and(|known| !ssdv::have_same_format(known, bytes))
            {
                return None;
            }
            return pieces
                .get(&place)
                .map_or(Some(0), |known| (known == bytes).then_some(bytes.len()));
        }
        let mut common = 0;
        for (&start, known) in pieces
            .range(place.saturating_sub(MAX_PIECE)..place + bytes.len() as u64)
            .rev()
        {
            let ours = &bytes[start.saturating_sub(place) as usize..];
            let Some(theirs) = known
                .get(place.saturating_sub(start) as usize..)
                .filter(|rest| !rest.is_empty())
            else {
                break;
            };
            let length = ours.len().min(theirs.len());
            common += (ours[..length] == theirs[..length]).then_some(length)?;
        }
        Some(common)
    }

    /// How many bytes two sets have in common. `None` if they disagree.
    fn agreement(&self, set: &Pieces, run: &Pieces) -> Option<usize> {
        run.iter()
            .map(|(&place, bytes)| self.common_bytes(set, place, bytes))
            .sum()
    }

    /// The number of the set that the run belongs to, which may be a new one, and that set with the run in it.
    fn placed_run(&self) -> (usize, Set) {
        let run = &self.run.set;
        let mut suitable = Vec::new();
        for (number, set) in self.sets.iter().enumerate() {
            let Some(common) = self.agreement(&set.pieces, &run.pieces) else {
                continue;
            };
            if set.is_far_from(run)
                && common < size_of(&run.pieces)
                && !self.share_a_piece(&set.pieces, &run.pieces)
            {
                continue;
            }
            let merged = set.merged(run);
            if common > SURELY_SAME
                || self.is_consistent(&merged.pieces)
                || !self.is_consistent(&set.pieces)
                || !self.is_consistent(&run.pieces)
            {
                suitable.push((common, number, merged));
            }
        }
        suitable.sort_by_key(|&(common, number, _)| (common, number));
        let (number, mut set) = match (suitable.pop(), suitable.last()) {
            // It could be of either picture, so it is kept apart until another run shows which.
            (Some((common, ..)), Some((rival, ..)))
                if common == *rival && common < size_of(&run.pieces) =>
            {
                (self.sets.len(), run.clone())
            }
            (Some((_, number, merged)), _) => (number, merged),
            (None, _) => (self.sets.len(), run.clone()),
        };
        // The run may show that a set which was kept apart is of this picture too.
        for (_, other) in self
            .sets
            .iter()
            .enumerate()
            .filter(|&(place, _)| place != number)
        {
            let Some(common) = self.agreement(&set.pieces, &other.pieces) else {
                continue;
            };
            let is_same = common > SURELY_SAME.min(size_of(&other.pieces) / 2)
                && self.pictures_in(&other.pieces).is_empty();
            let merged = set.merged(other);
            if is_same
                || self.share_a_piece(&set.pieces, &other.pieces)
                    && self.is_consistent(&merged.pieces)
            {
                set = merged;
            }
        }
        (number, set)
    }
}
