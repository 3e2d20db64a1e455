//! Runs the tracks in the background, so that the filter bank never waits for one slow burst.
//!
//! What a track learns reaches the search a fixed number of steps later. So the frames do not depend on which thread
//! was quicker, nor on how many there are.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::channel::Cutter;
use super::floor::Step;
use super::history::{FrequencyHistory, Histories, Priority};
use super::signal::TrackedSignal;
use super::track::{Effort, Outcome, Track, Work};
use crate::util::parallel::Pool;

/// The tracks may be this many steps behind the filter bank.
pub const LAG: u64 = 32;

/// A channel of the band, as the search knows it.
pub struct TrackSlot {
    pub number: u64,
    pub signal: TrackedSignal,
    /// As it was `LAG` steps ago.
    history: FrequencyHistory,
    cutter: Cutter,
    /// It is `None` while a thread has it.
    track: Option<Box<Track>>,
    waiting: Vec<Work>,
    /// One for each step from `first` on, as far as they have come.
    outcomes: VecDeque<Outcome>,
    first: u64,
    is_new: bool,
}

impl TrackSlot {
    /// Whether its frequency has given frames.
    pub fn is_known(&self) -> bool {
        !self.history.modems.is_empty()
    }

    /// How likely it is to give frames.
    pub fn priority(&self) -> Priority {
        Priority::of(&self.history, self.signal.strength)
    }
}

/// A track that a thread has finished with.
struct Returned {
    number: u64,
    track: Box<Track>,
    outcomes: Vec<Outcome>,
}

/// All the channels of a band. Steps are numbered from 1.
pub struct Tracks {
    pub slots: Vec<TrackSlot>,
    pub pool: Pool,
    added: u64,
    sender: Sender<Returned>,
    returned: Receiver<Returned>,
}

impl Tracks {
    pub fn new() -> Self {
        let (sender, returned) = channel();
        Self {
            slots: Vec::new(),
            pool: Pool::default(),
            added: 0,
            sender,
            returned,
        }
    }

    /// Adds a channel, whose first work will be that of this step.
    pub fn add(
        &mut self,
        signal: TrackedSignal,
        history: FrequencyHistory,
        cutter: Cutter,
        track: Track,
        step: u64,
    ) {
        self.added += 1;
        self.slots.push(TrackSlot {
            number: self.added,
            signal,
            history,
            cutter,
            track: Some(Box::new(track)),
            waiting: Vec::new(),
            outcomes: VecDeque::new(),
            first: step,
            is_new: true,
        });
    }

    /// Gives each track the newest step. A new one gets all the recent steps.
    pub fn feed(&mut self, recent: &VecDeque<Step>, effort: impl Fn(&TrackSlot) -> Effort) {
        for slot in &mut self.slots {
            let first = if std::mem::take(&mut slot.is_new) {
                0
            } else {
                recent.len() - 1
            };
            let effort = effort(slot);
            slot.waiting.push(Work {
                excerpts: recent
                    .range(first..)
                    .map(|step| slot.cutter.cut(&step.spectra, slot.signal.usual_strength()))
                    .collect(),
                signal: slot.signal.clone(),
                effort,
            });
        }
        self.dispatch();
    }

    fn dispatch(&mut self) {
        for slot in self
            .slots
            .iter_mut()
            .filter(|slot| !slot.waiting.is_empty())
        {
            let Some(mut track) = slot.track.take() else {
                continue;
            };
            let number = slot.number;
            let sender = self.sender.clone();
            let waiting = std::mem::take(&mut slot.waiting);
            self.pool.spawn(move || {
                let outcomes = waiting.into_iter().map(|work| track.run(work)).collect();
                // Nobody listens any more if the receiver was dropped.
                let _ = sender.send(Returned {
                    number,
                    track,
                    outcomes,
                });
            });
        }
    }

    /// Takes back the tracks that the threads have finished with. Returns whether all have done this step, and with
    /// `must_wait` it waits until they have.
    pub fn collect_until(&mut self, step: u64, must_wait: bool) -> bool {
        loop {
            let is_done = self
                .slots
                .iter()
                .all(|slot| step < slot.first + slot.outcomes.len() as u64);
            let next = if must_wait && !is_done {
                self.returned.recv().ok()
            } else {
                self.returned.try_recv().ok()
            };
            let Some(Returned {
                number,
                track,
                outcomes,
            }) = next
            else {
                return is_done;
            };
            if let Some(slot) = self.slots.iter_mut().find(|slot| slot.number == number) {
                slot.track = Some(track);
                slot.outcomes.extend(outcomes);
                self.dispatch();
            }
        }
    }

    /// Each track's number and its outcome of a step that all have done.
    pub fn outcomes(&mut self, step: u64) -> impl Iterator<Item = (u64, &mut Outcome)> {
        self.slots.iter_mut().filter_map(move |slot| {
            Some((
                slot.number,
                slot.outcomes
                    .get_mut(step.checked_sub(slot.first)? as usize)?,
            ))
        })
    }

    /// Takes note of the outcomes of this step, which must be the oldest. Channels close if they have been idle since.
    pub fn apply_outcomes(&mut self, step: u64, histories: &mut Histories) {
        self.slots.retain_mut(|slot| {
            if slot.first != step {
                return true;
            }
            let Some(outcome) = slot.outcomes.pop_front() else {
                return true;
            };
            slot.first += 1;
            if let Some(history) = outcome.history {
                histories.remember(&history);
                slot.history = history;
            }
            !outcome.is_idle || slot.signal.seen.end > step
        });
    }
}
