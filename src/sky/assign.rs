//! Shares the frames of a stretch of time out among the satellites.
//!
//! The track that explains most is taken first, and its frames are then not offered to the others.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;

use super::candidates::{Candidates, Observation};
use super::evidence::{Point, Prior};
use super::tracks::Track;
use crate::ax25::Call;

/// A track is named if it is this many times as likely as any other explanation.
const MIN_ODDS: f64 = 100.0;
/// A frame on two tracks goes to one of them if that is this many times as likely.
const MIN_CROSSING_ODDS: f64 = 30.0;
/// How likely a sender is that no list has, compared with a listed satellite above the horizon.
const UNLISTED: f64 = 0.01;
/// How likely a listed satellite is that has no orbit, on the same scale.
const UNPLACED: f64 = 0.2;
/// How likely an unknown sender is if it has left other frames beside the track, within so many seconds and hertz.
const NEIGHBOUR: f64 = 10.0;
const NEAR_SECONDS: f64 = 130.0;
const NEAR_HERTZ: f64 = 4000.0;
/// A curve that changes by less than this share of the frequency in a second is much like a sender's on the ground.
/// It takes this many frames to show such a curve.
const SLOW: f64 = 2e-9;
const MIN_SLOW_FRAMES: usize = 7;
/// Satellites whose numbers are this close are often of one launch, and this is how likely they are to fly together.
const LAUNCH_NUMBERS: u32 = 150;
const COMPANION: f64 = 0.05;
/// A call sign that is known makes its satellite this many times as likely.
const KNOWN_CALL: f64 = 100.0;
/// A track is judged by at most this many of its frames. More would only show that no model is exact.
const JUDGED_POINTS: usize = 12;

/// A frame that is looked at.
pub struct Frame {
    pub observation: Observation,
    pub candidates: Candidates,
    /// Whether a sender on the ground uses its frequency.
    pub is_from_ground: bool,
}

/// One listed frequency of one satellite.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Transmitter {
    pub norad: u32,
    hertz: i64,
}

/// What has been learnt from the frames that were named.
#[derive(Default)]
pub struct Learnt {
    pub offsets: HashMap<Transmitter, f64>,
    /// The satellite that uses each call sign, or `None` if several do.
    pub calls: HashMap<Call, Option<u32>>,
}

impl Learnt {
    /// The one satellite that has used a frame's call sign.
    pub fn owner(&self, observation: &Observation) -> Option<u32> {
        *self.calls.get(&observation.call?)?
    }
}

/// What the tracks say of one frame.
#[derive(Default, Clone)]
pub struct Assignment {
    /// The transmitter that surely sent it, and how far that was from its listed frequency.
    pub sure: Option<(Transmitter, f64)>,
    /// The satellites that it fits.
    pub fitting: Vec<u32>,
}

/// The frames in one mode that one transmitter could have sent.
struct Group {
    transmitter: Transmitter,
    weight: f64,
    prior: Prior,
    points: Vec<Point>,
}

impl Group {
    fn point_of(&self, frame: usize) -> Option<&Point> {
        let index = self
            .points
            .binary_search_by_key(&frame, |point| point.frame);
        index.ok().map(|index| &self.points[index])
    }
}

/// The state of the sharing.
struct Sharing<'a> {
    frames: &'a [Frame],
    learnt: &'a Learnt,
    groups: Vec<Group>,
    is_taken: Vec<bool>,
    /// The tracks that were believed, each with its group.
    believed: Vec<(usize, Track)>,
    assignments: Vec<Assignment>,
}

/// What the tracks say of each frame.
pub fn assign(frames: &[Frame], learnt: &Learnt) -> Vec<Assignment> {
    let mut sharing = Sharing {
        frames,
        learnt,
        groups: groups(frames, learnt),
        is_taken: vec![false; frames.len()],
        believed: Vec::new(),
        assignments: vec![Assignment::default(); frames.len()],
    };
    let mut tracks: Vec<(usize, Track)> = (0..sharing.groups.len())
        .filter_map(|group| sharing.track(group))
        .collect();
    while let Some(best) = tracks
        .iter()
        .position_max_by(|(_, a), (_, b)| a.score.total_cmp(&b.score))
    {
        let (group, track) = tracks.remove(best);
        if track
            .points
            .iter()
            .any(|point| sharing.is_taken[point.frame])
        {
            tracks.extend(sharing.track(group));
        } else {
            sharing.judge(group, track);
        }
    }
    sharing.settle_crossings();
    sharing.assignments
}

fn groups(frames: &[Frame], learnt: &Learnt) -> Vec<Group> {
    let mut groups = BTreeMap::new();
    for (
        index,
        Frame {
            observation,
            candidates,
            ..
        },
    ) in frames.iter().enumerate()
    {
        let Some((time, frequency)) = observation.time.zip(observation.frequency) else {
            continue;
        };
        for candidate in &candidates.visible {
            let transmitter = Transmitter {
                norad: candidate.norad,
                hertz: candidate.listed as i64,
            };
            let group = groups
                .entry((transmitter, &observation.mode))
                .or_insert_with(|| Group {
                    transmitter,
                    weight: candidate.weight,
                    prior: Prior::new(
                        frequency,
                        candidate.age,
                        learnt.offsets.get(&transmitter).copied(),
                    ),
                    points: Vec::new(),
                });
            group.points.push(Point {
                frame: index,
                time,
                heard: frequency - candidate.listed,
                residual: candidate.residual,
                slope: candidate.slope,
            });
        }
    }
    groups.into_values().collect()
}

impl Sharing<'_> {
    /// A group's best track among the frames that are left.
    fn track(&self, index: usize) -> Option<(usize, Track)> {
        let group = &self.groups[index];
        let left = group
            .points
            .iter()
            .copied()
            .filter(|point| !self.is_taken[point.frame]);
        let mut track = Track::find(&left.collect_vec(), &group.prior)?;
        track.score += self.log_weight(group, &track.points);
        Some((index, track))
    }

    /// The logarithm of how likely a transmitter is to have sent frames with this mode and these call signs.
    fn log_weight(&self, group: &Group, points: &[Point]) -> f64 {
        let mut owners = points
            .iter()
            .map(|point| self.learnt.owner(&self.frames[point.frame].observation));
        let of_call = match owners.find_map(|owner| owner) {
            Some(owner) if owner == group.transmitter.norad => KNOWN_CALL,
            Some(_) => 1.0 / KNOWN_CALL,
            None => 1.0,
        };
        (group.weight * of_call).ln()
    }

    /// Takes a track's frames if a listed satellite is sure to have sent them, and names them if only one can have.
    fn judge(&mut self, index: usize, track: Track) {
        let group = &self.groups[index];
        let step = track.points.len().div_ceil(JUDGED_POINTS);
        let judged = track.points.iter().copied().step_by(step).collect_vec();
        let likelihood = |group: &Group| {
            let points: Option<Vec<Point>> = judged
                .iter()
                .map(|point| group.point_of(point.frame).copied())
                .collect();
            points.map(|points| group.prior.of_satellite(&points) + self.log_weight(group, &points))
        };
        let least = likelihood(group).unwrap_or(f64::MIN) - MIN_ODDS.ln();
        if group.prior.of_unknown(&judged) + self.weight_of_unknown(group, &track).ln() > least {
            return;
        }
        // A transmitter that has its own track is no rival.
        let is_busy = |norad: u32| {
            self.believed.iter().any(|(other, own)| {
                self.groups[*other].transmitter.norad == norad
                    && own.points.len() >= track.points.len()
            })
        };
        let rivals = self
            .groups
            .iter()
            .filter(|other| likelihood(other).is_some_and(|likelihood| likelihood > least));
        let rivals = rivals
            .map(|rival| rival.transmitter.norad)
            .filter(|&norad| !is_busy(norad));
        let unplaced = &self.frames[judged[0].frame].candidates.unplaced;
        let companions = unplaced.iter().filter(|&(norad, weight)| {
            // One whose entry fits the mode better is a rival even if it is of another launch.
            (norad.abs_diff(group.transmitter.norad) < LAUNCH_NUMBERS || *weight > group.weight)
                && group.prior.of_companion(&judged) + (COMPANION * weight).ln() > least
        });
        let fitting = rivals
            .chain(companions.map(|(&norad, _)| norad))
            .chain([group.transmitter.norad])
            .sorted()
            .dedup()
            .collect_vec();
        let sure = (fitting.len() == 1).then_some((group.transmitter, track.curve.offset));
        for point in &track.points {
            self.is_taken[point.frame] = true;
            self.assignments[point.frame] = Assignment {
                sure: sure.filter(|_| !self.frames[point.frame].is_from_ground),
                fitting: fitting.clone(),
            };
        }
        self.believed.push((index, track));
    }

    /// Whether a free frame in the same mode lies near the track, and not on it.
    fn has_neighbour(&self, group: &Group, track: &Track) -> bool {
        let first = &self.frames[track.points[0].frame];
        let (earliest, latest) = track
            .points
            .iter()
            .map(|point| point.time)
            .minmax()
            .into_option()
            .unwrap_or_default();
        let is_neighbour = |(index, frame): (usize, &Frame)| {
            let Some((time, frequency)) = frame.observation.time.zip(frame.observation.frequency)
            else {
                return false;
            };
            let is_near = |point: &Point| {
                let seconds = time - point.time;
                let hertz = frequency - group.transmitter.hertz as f64 - point.heard;
                seconds.abs() < NEAR_SECONDS
                    && (hertz - point.slope * seconds / 2.0).abs() < NEAR_HERTZ
            };
            !self.is_taken[index]
                && (earliest - NEAR_SECONDS..latest + NEAR_SECONDS).contains(&time)
                && frame.observation.mode == first.observation.mode
                && !group
                    .point_of(index)
                    .is_some_and(|point| track.curve.holds(point))
                && track.points.iter().any(is_near)
        };
        self.frames.iter().enumerate().any(is_neighbour)
    }

    /// How likely an unknown sender is to be where a track is.
    fn weight_of_unknown(&self, group: &Group, track: &Track) -> f64 {
        let own = |point: &Point| &self.frames[point.frame];
        let is_slow = |point: &Point| point.slope.abs() < SLOW * group.transmitter.hertz as f64;
        let is_from_ground = track.points.iter().all(|point| own(point).is_from_ground)
            || track.points.len() < MIN_SLOW_FRAMES && track.points.iter().all(is_slow);
        let unplaced: f64 = own(&track.points[0]).candidates.unplaced.values().sum();
        let mut weight = UNLISTED + UNPLACED * unplaced;
        if is_from_ground || self.has_neighbour(group, track) {
            weight += NEIGHBOUR;
        }
        weight
    }

    /// Where two tracks cross, a frame goes to the one that fits it far better, or else to neither.
    fn settle_crossings(&mut self) {
        let mut claims: HashMap<usize, Vec<(f64, &Assignment)>> = HashMap::new();
        let before = self.assignments.clone();
        for (index, track) in &self.believed {
            let own = &before[track.points[0].frame];
            for point in self.groups[*index]
                .points
                .iter()
                .filter(|point| track.curve.holds(point))
            {
                claims
                    .entry(point.frame)
                    .or_default()
                    .push((track.curve.odds_of(point), own));
            }
        }
        for (frame, claims) in claims.into_iter().filter(|(_, claims)| claims.len() > 1) {
            let best = claims.iter().map(|claim| claim.0).fold(f64::MIN, f64::max);
            let close = claims
                .iter()
                .filter(|claim| claim.0 > best - MIN_CROSSING_ODDS.ln())
                .map(|claim| claim.1);
            let fitting = close
                .clone()
                .flat_map(|claim| claim.fitting.iter().copied())
                .sorted()
                .dedup()
                .collect_vec();
            let is_sure = fitting.len() == 1 && !self.frames[frame].is_from_ground;
            let sure = close
                .filter_map(|claim| claim.sure)
                .next()
                .filter(|_| is_sure);
            self.assignments[frame] = Assignment { sure, fitting };
        }
    }
}
