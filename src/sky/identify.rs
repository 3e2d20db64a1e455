//! Holds frames until enough of their pass has been heard, and then names them in the order in which they came.

use itertools::Itertools;

use super::assign::{Assignment, Frame, Learnt, Transmitter, assign};
use super::candidates::{Observation, Sky};
use super::catalogue::{Catalogue, OTHER_SETTING};
use super::orbit::{Observer, Orbits};

/// Frames are kept for this many seconds after they were decided, since they show the start of a pass.
const LOOK_BACK: f64 = 1800.0;
/// Frames are decided together, which lengthens the look ahead by up to this share.
const BATCH_SHARE: f64 = 0.5;
/// No more frames than this wait, or are kept.
const MAX_FRAMES: usize = 10_000;
const MAX_CALLS: usize = 100_000;
/// A sender is on the ground if it is within this many hertz of a frame that no satellite could have sent. That frame
/// must be so many seconds away that it cannot be of the same pass.
const STEADY_HERTZ: f64 = 200.0;
const STEADY_SECONDS: f64 = 900.0;
/// It takes this many such frames, if orbits rule the satellites out.
const STEADY_FRAMES: usize = 2;
/// The frames in one slot of this length count as one.
const SLOT_SECONDS: f64 = STEADY_SECONDS / 3.0;

/// Who sent a frame.
#[derive(Debug, Clone, PartialEq)]
pub enum Verdict {
    Named(u32),
    /// It fits these satellites, of which there may be none.
    Unnamed(Vec<u32>),
}

/// Names a stream of frames.
pub struct Identifier<'a> {
    sky: Sky<'a>,
    /// For how many seconds the frames after a frame are waited for.
    look_ahead: f64,
    frames: Vec<Frame>,
    /// The frames before this place have been decided.
    decided: usize,
    learnt: Learnt,
    /// Whether a frame has fitted only satellites whose orbits were too old.
    pub has_met_old_orbit: bool,
}

impl<'a> Identifier<'a> {
    /// With no orbits, only the lists and the call signs are used.
    pub fn new(
        catalogue: &'a Catalogue,
        orbits: Option<(&'a Orbits, Observer)>,
        look_ahead: f64,
    ) -> Self {
        Self {
            sky: Sky::new(catalogue, orbits),
            look_ahead,
            frames: Vec::new(),
            decided: 0,
            learnt: Learnt::default(),
            has_met_old_orbit: false,
        }
    }

    /// Takes the next frame, and returns the verdicts on the oldest frames that need wait no longer.
    pub fn push(&mut self, observation: Observation) -> Vec<Verdict> {
        let now = observation.time;
        let is_older = |frame: &Frame, seconds: f64| {
            frame
                .observation
                .time
                .zip(now)
                .is_none_or(|(time, now)| (now - time).abs() > seconds)
        };
        let waiting = &self.frames[self.decided..];
        let is_due = |frame: &Frame| is_older(frame, self.look_ahead * (1.0 + BATCH_SHARE));
        let count = if waiting.len() >= MAX_FRAMES {
            MAX_FRAMES / 2
        } else if now.is_some() && waiting.first().is_some_and(is_due) {
            waiting
                .iter()
                .take_while(|frame| is_older(frame, self.look_ahead))
                .count()
        } else {
            0
        };
        let verdicts = self.decide(count, false);
        let candidates = self.sky.candidates(&observation);
        self.has_met_old_orbit |= candidates.has_old_orbit && candidates.visible.is_empty();
        self.frames.push(Frame {
            observation,
            candidates,
            is_from_ground: false,
        });
        verdicts
    }

    /// Whether any orbits were given.
    pub fn has_orbits(&self) -> bool {
        self.sky.has_orbits()
    }

    /// Notes that a frame which already has its name came with this call sign.
    pub fn learn_call(&mut self, observation: &Observation, norad: u32) {
        if let Some(call) = observation
            .call
            .filter(|_| self.learnt.calls.len() < MAX_CALLS)
        {
            let owner = self.learnt.calls.entry(call).or_insert(Some(norad));
            owner.take_if(|owner| *owner != norad);
        }
    }

    /// The verdicts on the oldest `count` frames that wait. If `is_eager`, those on the next frames follow, as long as
    /// these have a name already or can never get one.
    pub fn decide(&mut self, count: usize, is_eager: bool) -> Vec<Verdict> {
        if count == 0 && !is_eager || self.decided == self.frames.len() {
            return Vec::new();
        }
        self.mark_ground_senders();
        let assignments = assign(&self.frames, &self.learnt);
        let mut verdicts = Vec::new();
        for assignment in assignments.into_iter().skip(self.decided) {
            let frame = &self.frames[self.decided];
            let verdict = self.verdict(frame, &assignment);
            let is_final =
                matches!(verdict, Verdict::Named(_)) || frame.candidates.visible.is_empty();
            if verdicts.len() >= count && !(is_eager && is_final) {
                break;
            }
            if let Verdict::Named(norad) = verdict {
                self.learn_call(&frame.observation.clone(), norad);
            }
            self.learnt.offsets.extend(assignment.sure);
            verdicts.push(verdict);
            self.decided += 1;
        }
        self.forget();
        verdicts
    }

    fn verdict(&self, frame: &Frame, assignment: &Assignment) -> Verdict {
        if let Some((Transmitter { norad, .. }, _)) = assignment.sure {
            return Verdict::Named(norad);
        }
        if !assignment.fitting.is_empty() {
            return Verdict::Unnamed(assignment.fitting.clone());
        }
        let Frame {
            observation,
            candidates,
            ..
        } = frame;
        let visible = candidates
            .visible
            .iter()
            .map(|candidate| (candidate.norad, candidate.weight));
        let all = visible.chain(candidates.unplaced.clone());
        let likely = all
            .filter(|&(_, weight)| weight > OTHER_SETTING)
            .collect_vec();
        let fitting = likely
            .iter()
            .map(|&(norad, _)| norad)
            .sorted()
            .dedup()
            .collect_vec();
        if let Some(owner) = self.learnt.owner(observation) {
            let may_be_its = match observation.frequency {
                Some(_) => candidates.unplaced.contains_key(&owner) || fitting == [owner],
                None => !self.sky.is_hidden(owner, observation.time),
            };
            if may_be_its && !frame.is_from_ground {
                return Verdict::Named(owner);
            }
        }
        match likely[..] {
            [(norad, 1.0)] if !self.sky.has_orbits() && !frame.is_from_ground => {
                Verdict::Named(norad)
            }
            _ => Verdict::Unnamed(fitting),
        }
    }

    /// Finds the frames whose frequency a sender on the ground uses.
    fn mark_ground_senders(&mut self) {
        let place = |frame: &Frame| frame.observation.frequency.zip(frame.observation.time);
        let hidden = self
            .frames
            .iter()
            .filter(|frame| frame.candidates.visible.is_empty());
        let mut strangers = hidden
            .filter_map(|frame| Some((place(frame)?, &frame.observation.mode)))
            .collect_vec();
        strangers.sort_by(|((a, _), _), ((b, _), _)| a.total_cmp(b));
        let is_from_ground = |frame: &Frame| {
            let Some((frequency, time)) = place(frame) else {
                return false;
            };
            let first =
                strangers.partition_point(|((other, _), _)| *other < frequency - STEADY_HERTZ);
            let near = strangers[first..]
                .iter()
                .take_while(|((other, _), _)| *other < frequency + STEADY_HERTZ);
            let times = near
                .filter(|(_, mode)| **mode == frame.observation.mode)
                .map(|&((_, time), _)| time);
            // A satellite stays near one frequency for a short time only, so the others must be spread out too.
            let (earliest, latest) = times
                .clone()
                .chain([time])
                .minmax()
                .into_option()
                .unwrap_or_default();
            let is_apart = |other: &f64| (other - time).abs() > SLOT_SECONDS;
            let slots = times
                .filter(is_apart)
                .map(|other| (other / SLOT_SECONDS) as i64);
            latest - earliest > STEADY_SECONDS && slots.unique().nth(STEADY_FRAMES - 1).is_some()
        };
        let marks = self.frames.iter().map(is_from_ground).collect_vec();
        for (frame, is_from_ground) in self.frames.iter_mut().zip(marks) {
            frame.is_from_ground = is_from_ground;
        }
    }

    fn forget(&mut self) {
        let (decided, waiting) = self.frames.split_at(self.decided);
        let now = waiting
            .iter()
            .chain(decided.iter().rev())
            .find_map(|frame| frame.observation.time);
        let is_recent = |frame: &&Frame| {
            frame
                .observation
                .time
                .zip(now)
                .is_none_or(|(time, now)| (now - time).abs() < LOOK_BACK)
        };
        let kept = decided
            .iter()
            .rev()
            .take(MAX_FRAMES)
            .take_while(is_recent)
            .count();
        self.frames.drain(..self.decided - kept);
        self.decided = kept;
    }
}
