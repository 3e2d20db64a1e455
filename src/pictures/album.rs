//! Sorts the pieces of one series into pictures.
//!
//! Satellites use the same address or number again, so a piece's place does not say which picture it is of. The pieces
//! of one pass that agree with each other are a *run*. A run joins a *roll*, which is all that is known of one picture,
//! only if it agrees with that too.

use std::borrow::Cow;

use super::{Picture, Piece, PieceKind, Pieces, Series, chunked, ssdv};

/// The most pictures and bytes of one series, and the longest piece.
pub const MAX_ROLLS: usize = 1000;
pub const MAX_BYTES: usize = 64 << 20;
const MAX_PIECE: u64 = 8192;
/// Pictures from one camera have the same header. More bytes in common than that show that two are the same picture.
const SURELY_SAME: usize = 1500;

/// Why a piece was not kept.
#[derive(Debug, thiserror::Error)]
#[error("it already has {MAX_ROLLS} pictures or {} MiB of pieces", MAX_BYTES >> 20)]
pub struct Full;

/// The pieces that have come since the last pass ended, or since another picture began.
#[derive(Default)]
struct Run {
    pieces: Pieces,
    /// The places of the latest pieces that came in rising or falling order, and whether each was new to the run.
    sweep: Vec<(u64, bool)>,
}

/// All the pieces of one series.
pub struct Album {
    kind: PieceKind,
    rolls: Vec<Pieces>,
    run: Run,
    bytes: usize,
    /// The rolls that runs have joined of late.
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
                self.pieces.remove(&place)
            } else {
                self.pieces.get(&place).cloned()
            };
            later.pieces.extend(bytes.map(|bytes| (place, bytes)));
            later.sweep.push((place, true));
        }
        later
    }
}

impl Album {
    /// An album that begins with these rolls from earlier.
    pub fn new(series: &Series, rolls: Vec<Pieces>) -> Self {
        Self {
            kind: series.kind,
            bytes: rolls.iter().map(size_of).sum(),
            rolls,
            run: Run::default(),
            heard: Vec::new(),
        }
    }

    /// The bytes of all its pieces.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Takes the next piece that was heard.
    pub fn add(&mut self, Piece { place, bytes }: Piece) -> Result<(), Full> {
        if self.bytes > MAX_BYTES || self.rolls.len() >= MAX_ROLLS {
            return Err(Full);
        }
        self.run.turn_for(place);
        if self.common_bytes(&self.run.pieces, place, &bytes).is_none() {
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
            if self.common_bytes(&later.pieces, place, &bytes).is_none() {
                merge(&mut self.run.pieces, &std::mem::take(&mut later).pieces);
            }
            self.end_pass();
            self.run = later;
        }
        let is_new = !self.run.pieces.contains_key(&place);
        self.bytes += if is_new { bytes.len() } else { 0 };
        if self.run.sweep.last().is_none_or(|&(last, _)| last != place) {
            self.run.sweep.push((place, is_new));
        }
        merge(&mut self.run.pieces, &Pieces::from([(place, bytes)]));
        Ok(())
    }

    /// Ends the run, which then stays with the roll that it suits now.
    pub fn end_pass(&mut self) {
        if self.run.pieces.is_empty() {
            return;
        }
        let (number, roll) = self.placed_run();
        self.rolls
            .resize(self.rolls.len().max(number + 1), Pieces::new());
        self.rolls[number] = roll;
        self.run = Run::default();
        if !self.heard.contains(&number) {
            self.heard.push(number);
        }
        self.bytes = self.rolls.iter().map(size_of).sum();
    }

    /// The numbers of the rolls whose pieces have been heard since the last call, whether or not those were new.
    pub fn take_heard(&mut self) -> Vec<usize> {
        let current = (!self.run.pieces.is_empty()).then(|| self.placed_run().0);
        self.heard.drain(..).chain(current).collect()
    }

    /// The rolls, with the run in the one that it suits so far. A roll keeps its place in the list.
    pub fn rolls(&self) -> Vec<Cow<'_, Pieces>> {
        let mut rolls: Vec<Cow<Pieces>> = self.rolls.iter().map(Cow::Borrowed).collect();
        if !self.run.pieces.is_empty() {
            let (number, roll) = self.placed_run();
            rolls.resize(rolls.len().max(number + 1), Cow::default());
            rolls[number] = Cow::Owned(roll);
        }
        rolls
    }

    /// The pictures that a roll shows.
    pub fn develop(&self, roll: &Pieces) -> Vec<Picture> {
        match self.kind {
            PieceKind::Ssdv => ssdv::picture(roll).into_iter().collect(),
            kind => chunked::pictures(roll, kind),
        }
    }

    /// Whether the pieces that follow each other make sense together.
    fn is_sound(&self, roll: &Pieces) -> bool {
        match self.kind {
            PieceKind::Ssdv => ssdv::is_sound(roll),
            kind => chunked::is_sound(roll, kind),
        }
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
    fn agreement(&self, roll: &Pieces, run: &Pieces) -> Option<usize> {
        run.iter()
            .map(|(&place, bytes)| self.common_bytes(roll, place, bytes))
            .sum()
    }

    /// The number of the roll that the run belongs to, which may be a new one, and that roll with the run in it.
    fn placed_run(&self) -> (usize, Pieces) {
        let run = &self.run.pieces;
        let mut suitable = Vec::new();
        for (number, roll) in self.rolls.iter().enumerate() {
            let Some(common) = self.agreement(roll, run) else {
                continue;
            };
            let mut merged = roll.clone();
            merge(&mut merged, run);
            if common > SURELY_SAME
                || self.is_sound(&merged)
                || !self.is_sound(roll)
                || !self.is_sound(run)
            {
                suitable.push((common, number, merged));
            }
        }
        suitable.sort_by_key(|&(common, number, _)| (common, number));
        let (number, mut roll) = match (suitable.pop(), suitable.last()) {
            // It could be of either picture, so it is kept apart until another run shows which.
            (Some((common, ..)), Some((rival, ..)))
                if common == *rival && common < size_of(run) =>
            {
                (self.rolls.len(), run.clone())
            }
            (Some((_, number, merged)), _) => (number, merged),
            (None, _) => (self.rolls.len(), run.clone()),
        };
        for other in &self.rolls {
            if self
                .agreement(&roll, other)
                .is_some_and(|common| common > SURELY_SAME.min(size_of(other) / 2))
                && self.develop(other).is_empty()
            {
                merge(&mut roll, other);
            }
        }
        (number, roll)
    }
}
