//! Which of the directory's holes to ask for, when one request cannot hold them all.
//!
//! A hole whose files were deleted is never filled, so holes that bring no entries must make room for the others.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::pacsat::MAX_DIRECTORY_HOLES;

/// A hole is given up after this many accepted requests that brought nothing. With 30 % of frames lost,
/// a hole that does contain a file is given up less than 1 % of the time.
const MAX_FRUITLESS: u32 = 4;

/// Counts the unsuccessful requests for each hole.
#[derive(Default)]
pub struct DirectoryHoles {
    /// The counts, keyed by each hole's start and end. A hole that has shrunk counts as a new one.
    fruitless: BTreeMap<(u64, u64), u32>,
    asked: Vec<Range<u64>>,
}

impl DirectoryHoles {
    /// Chooses the holes to request: the open-ended one, then those tried least. `holes` must be newest first.
    pub fn choose(&self, mut holes: Vec<Range<u64>>) -> Vec<Range<u64>> {
        let tries = |hole: &Range<u64>| self.fruitless.get(&(hole.start, hole.end)).copied();
        let mut older = holes.split_off(1.min(holes.len()));
        older.retain(|hole| tries(hole) < Some(MAX_FRUITLESS));
        older.sort_by_key(tries);
        holes.extend(older.into_iter().take(MAX_DIRECTORY_HOLES - 1));
        holes.sort_by_key(|hole| std::cmp::Reverse(hole.start));
        holes
    }

    /// Records which holes were requested, and forgets the counts of holes that are no longer in `all`.
    pub fn ask(&mut self, asked: &[Range<u64>], all: &[Range<u64>]) {
        self.asked = asked.to_vec();
        self.fruitless
            .retain(|&(start, end), _| all.contains(&(start..end)));
    }

    /// Counts a try for each hole of the last request, which the satellite accepted. `ask` forgets filled holes.
    pub fn accepted(&mut self) {
        for hole in self.asked.drain(..) {
            *self.fruitless.entry((hole.start, hole.end)).or_default() += 1;
        }
    }

    /// Lowers all counts to 1 when new entries arrive: the satellite may just have had no time for the other holes.
    pub fn brought_news(&mut self) {
        for tries in self.fruitless.values_mut() {
            *tries = 1.min(*tries);
        }
    }
}
