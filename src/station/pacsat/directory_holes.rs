//! Which of the directory's holes to ask for, when one request cannot hold them all.
//!
//! A hole whose files have been deleted is never filled, so those that bring nothing must give way to the others.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::pacsat::MAX_DIRECTORY_HOLES;

/// A hole is given up after so many requests that were accepted and brought nothing. With three frames in ten lost,
/// that happens to a hole that has a file less than one time in a hundred.
const MAX_FRUITLESS: u32 = 4;

/// How often each hole has been asked for in vain.
#[derive(Default)]
pub struct DirectoryHoles {
    /// By each hole's start and end. One that has shrunk is a new one.
    fruitless: BTreeMap<(u64, u64), u32>,
    asked: Vec<Range<u64>>,
}

impl DirectoryHoles {
    /// Of holes that are newest first: the one that has no end, and then those that have been tried least.
    pub fn choose(&self, mut holes: Vec<Range<u64>>) -> Vec<Range<u64>> {
        let tries = |hole: &Range<u64>| self.fruitless.get(&(hole.start, hole.end)).copied();
        let mut older = holes.split_off(1.min(holes.len()));
        older.retain(|hole| tries(hole) < Some(MAX_FRUITLESS));
        older.sort_by_key(tries);
        holes.extend(older.into_iter().take(MAX_DIRECTORY_HOLES - 1));
        holes.sort_by_key(|hole| std::cmp::Reverse(hole.start));
        holes
    }

    /// Takes note of a request for some of the holes that there are now.
    pub fn ask(&mut self, asked: &[Range<u64>], all: &[Range<u64>]) {
        self.asked = asked.to_vec();
        self.fruitless
            .retain(|&(start, end), _| all.contains(&(start..end)));
    }

    /// The satellite has accepted the last request. Any of its holes that is still there later has brought nothing.
    pub fn accepted(&mut self) {
        for hole in self.asked.drain(..) {
            *self.fruitless.entry((hole.start, hole.end)).or_default() += 1;
        }
    }

    /// Entries are coming, so the satellite may simply not have reached the other holes in the time that it gave us.
    pub fn brought_news(&mut self) {
        for tries in self.fruitless.values_mut() {
            *tries = 1.min(*tries);
        }
    }
}
