//! Runs the tracks in the background, so that the filter bank never waits for one slow burst.
//!
//! What a track learns reaches the search a fixed number of steps later. So the frames do not depend on which thread
//! was quicker, nor on how many there are.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::channel::Cutter;
use super::floor::Step;
use super::history::{FrequencyHistory, Histories, Priority};
use super::signal::Signal;
use super::track::{Effort, Outcome, Track, Work};
use crate::util::parallel::Pool;

/// The tracks may be this many steps behind the filter bank.
pub const LAG: u64 = 32;

/// A channel of the band, as the search knows it.
pub struct Member {
    pub number: u64,
    pub signal: Signal,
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

impl Member {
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

/// All the channels of a band. Steps are numbered by how many there have been with them.
pub struct Crew {
    pub members: Vec<Member>,
    pub pool: Pool,
    joined: u64,
    sender: Sender<Returned>,
    returned: Receiver<Returned>,
}

impl Crew {
    pub fn new() -> Self {
        let (sender, returned) = channel();
        Self {
            members: Vec::new(),
            pool: Pool::default(),
            joined: 0,
            sender,
            returned,
        }
    }

    /// Adds a channel, whose first work will be that of this step.
    pub fn join(
        &mut self,
        signal: Signal,
        history: FrequencyHistory,
        cutter: Cutter,
        track: Track,
        step: u64,
    ) {
        self.joined += 1;
        self.members.push(Member {
            number: self.joined,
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
    pub fn feed(&mut self, recent: &VecDeque<Step>, effort: impl Fn(&Member) -> Effort) {
        for member in &mut self.members {
            let first = if std::mem::take(&mut member.is_new) {
                0
            } else {
                recent.len() - 1
            };
            let effort = effort(member);
            member.waiting.push(Work {
                excerpts: recent
                    .range(first..)
                    .map(|step| {
                        member
                            .cutter
                            .cut(&step.spectra, member.signal.usual_strength())
                    })
                    .collect(),
                signal: member.signal.clone(),
                effort,
            });
        }
        self.dispatch();
    }

    fn dispatch(&mut self) {
        for member in self
            .members
            .iter_mut()
            .filter(|member| !member.waiting.is_empty())
        {
            let Some(mut track) = member.track.take() else {
                continue;
            };
            let (number, sender, waiting) = (
                member.number,
                self.sender.clone(),
                std::mem::take(&mut member.waiting),
            );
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

    /// Whether all tracks have done this step. With `must_wait`, it waits until they have.
    pub fn has_done(&mut self, step: u64, must_wait: bool) -> bool {
        loop {
            let is_done = self
                .members
                .iter()
                .all(|member| step < member.first + member.outcomes.len() as u64);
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
            if let Some(member) = self
                .members
                .iter_mut()
                .find(|member| member.number == number)
            {
                member.track = Some(track);
                member.outcomes.extend(outcomes);
                self.dispatch();
            }
        }
    }

    /// Each track's number and its outcome of a step that all have done.
    pub fn outcomes(&mut self, step: u64) -> impl Iterator<Item = (u64, &mut Outcome)> {
        self.members.iter_mut().filter_map(move |member| {
            Some((
                member.number,
                member
                    .outcomes
                    .get_mut(step.checked_sub(member.first)? as usize)?,
            ))
        })
    }

    /// Takes note of the outcomes of this step, which must be the oldest. Channels close if they have been idle since.
    pub fn learn(&mut self, step: u64, histories: &mut Histories) {
        self.members.retain_mut(|member| {
            let Some(outcome) = (member.first == step)
                .then(|| member.outcomes.pop_front())
                .flatten()
            else {
                return true;
            };
            member.first += 1;
            if let Some(history) = outcome.history {
                histories.remember(&history);
                member.history = history;
            }
            !outcome.is_idle || member.signal.seen.end > step
        });
    }
}
