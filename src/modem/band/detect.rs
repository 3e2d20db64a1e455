//! Finds the signals in a spectrum whose noise is 1, and says how wide each is.

use std::ops::Range;

use super::bank::Grid;
use crate::modem::dsp::{add_filtered, argmax};

/// Two moving means, each with its bins on either side and its limit: one for narrow signals and one for wide ones.
/// Noise passes either limit about once in an hour.
const NARROW_REACH: usize = 2;
const NARROW_LIMIT: f32 = 1.85;
const WIDE_REACH: usize = 13;
const WIDE_LIMIT: f32 = 1.35;
/// No bin counts for more than this in the wide mean, so that a strong signal does not seem wider than it is.
const WIDE_CEILING: f32 = 2.2;
/// Parts of one signal are at most this many hertz apart.
const GAP: f32 = 2500.0;
/// A signal's body has at least this share of its peak power. Beyond that is its skirt.
const BODY: f32 = 0.04;
/// A skirt falls. Where the power has risen again by this factor, another signal begins.
const RISE: f32 = 2.0;
/// Within this many widths of a signal's centre, what is this many times weaker is part of it.
const SHADOW_WIDTHS: f32 = 1.3;
const SHADOW_POWER: f32 = 100.0;
/// A signal's width leaves out this share of its power on each side.
const OUTSIDE: f32 = 0.05;
/// Slow FSK with a wide shift shows as two narrow humps of like power, at most this many hertz apart.
const MAX_SHIFT: f32 = 12_000.0;
const MAX_HUMP_WIDTH: f32 = 3500.0;
const LIKE_POWER: f32 = 5.0;
/// The humps of faster FSK may be up to this many of their widths apart. Two satellites could be so too, so these must
/// be more alike in power and in width, and all that lies between them must be weaker.
const MAX_WIDTHS_APART: f32 = 20.0;
const TWINS: f32 = 2.5;

/// A signal as one step shows it. Frequencies are in hertz above the band's centre.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sighting {
    pub centre: f32,
    pub width: f32,
    /// Its power over that of the noise in one hertz.
    pub strength: f32,
    /// For humps or lines that may be one signal: the distance between the outermost.
    pub shift: Option<f32>,
}

impl Sighting {
    /// Whether the other is only a lump on this one's skirt.
    fn overshadows(&self, other: &Self) -> bool {
        self.strength > SHADOW_POWER * other.strength
            && (self.centre - other.centre).abs() < SHADOW_WIDTHS * self.width + GAP
    }
}

/// The signals among these powers, the strongest first.
pub fn find(grid: Grid, powers: &[f32]) -> Vec<Sighting> {
    let narrow = moving_mean(powers, NARROW_REACH, f32::MAX);
    let wide = moving_mean(powers, WIDE_REACH, WIDE_CEILING);
    let gap = grid.bins(GAP);
    let mut runs: Vec<Range<usize>> = Vec::new();
    for bin in (0..grid.size).filter(|&bin| narrow[bin] > NARROW_LIMIT || wide[bin] > WIDE_LIMIT) {
        match runs.last_mut() {
            Some(run) if bin <= run.end + gap => run.end = bin + 1,
            _ => runs.push(bin..bin + 1),
        }
    }

    let wholes: Vec<Sighting> = runs
        .iter()
        .filter_map(|run| measure(grid, powers, run.clone()))
        .collect();

    let mut sightings = Vec::new();
    while let Some(run) = runs.pop() {
        let Some(peak) = argmax(run.clone(), |bin| narrow[bin]) else {
            continue;
        };
        if narrow[peak] <= NARROW_LIMIT && wide[peak] <= WIDE_LIMIT {
            continue;
        }
        let below = Side::of(&narrow, peak, (run.start..peak).rev(), gap);
        let above = Side::of(&narrow, peak, peak + 1..run.end, gap);
        sightings.extend(measure(grid, powers, below.body..above.body + 1));
        runs.extend([run.start..below.skirt, above.skirt + 1..run.end]);
    }
    let all = sightings.clone();
    sightings.retain(|weak| !all.iter().any(|strong| strong.overshadows(weak)));
    sightings.sort_by(|a, b| a.centre.total_cmp(&b.centre));
    let added: Vec<Sighting> = sightings.windows(2).filter_map(joined_humps).collect();
    let twins = twins_among(&sightings);
    let packets: Vec<Sighting> = wholes
        .into_iter()
        .filter_map(|whole| as_one_packet(whole, &sightings))
        .collect();
    sightings.extend(packets);
    sightings.extend(added);
    sightings.extend(twins);
    sightings.sort_by(|a, b| b.strength.total_cmp(&a.strength));
    sightings
}

/// The mean of each value with this many on each side. Beyond the ends there is noise.
fn moving_mean(values: &[f32], reach: usize, ceiling: f32) -> Vec<f32> {
    let mut padded = vec![1.0; reach];
    padded.extend(values.iter().map(|value| value.min(ceiling)));
    padded.resize(values.len() + 2 * reach, 1.0);
    let count = 2 * reach + 1;
    let mut means = vec![0.0; values.len()];
    add_filtered(&padded, &vec![1.0 / count as f32; count], &mut means);
    means
}

/// The last bins of a signal's body and of its skirt, on one side of its peak.
struct Side {
    body: usize,
    skirt: usize,
}

impl Side {
    fn of(levels: &[f32], peak: usize, outwards: impl Iterator<Item = usize>, gap: usize) -> Self {
        let least = 1.0 + BODY * (levels[peak] - 1.0);
        let mut side = Self {
            body: peak,
            skirt: peak,
        };
        let mut lowest = f32::MAX;
        for bin in outwards {
            let level = levels[bin];
            if level > least && bin.abs_diff(side.body) <= gap {
                side.body = bin;
                lowest = level;
            } else if level > RISE * lowest && bin.abs_diff(side.body) > gap {
                break;
            }
            if level <= lowest {
                lowest = level;
            }
            if level <= RISE * lowest {
                side.skirt = bin;
            }
        }
        side
    }
}

fn measure(grid: Grid, powers: &[f32], body: Range<usize>) -> Option<Sighting> {
    let bins = body.start.saturating_sub(NARROW_REACH)..(body.end + NARROW_REACH).min(grid.size);
    let excess = |bin: usize| powers[bin] - 1.0;
    let total: f32 = bins.clone().map(excess).sum();
    // Where the running sum of the power first reaches this share of it.
    let place = |share: f32| {
        let mut sum = 0.0;
        bins.clone().find_map(|bin| {
            sum += excess(bin);
            let beyond = sum - share * total;
            (beyond > 0.0).then(|| bin as f32 + 0.5 - beyond / excess(bin))
        })
    };
    let (low, high) = (
        grid.hertz(place(OUTSIDE)?),
        grid.hertz(place(1.0 - OUTSIDE)?),
    );
    (total > 0.0).then(|| Sighting {
        centre: low.midpoint(high),
        width: high - low,
        strength: total * grid.bin_width(),
        shift: None,
    })
}

/// A whole run of bins as one signal, if its parts are much narrower. In a short packet, the lines of the preamble
/// outshine the data between them.
fn as_one_packet(whole: Sighting, parts: &[Sighting]) -> Option<Sighting> {
    const MUCH_WIDER: f32 = 1.5;
    let mut inside = parts
        .iter()
        .filter(|part| (part.centre - whole.centre).abs() < whole.width);
    let is_wider =
        whole.width > MAX_SHIFT && inside.all(|part| MUCH_WIDER * part.width < whole.width);
    is_wider.then_some(Sighting {
        shift: Some(whole.width),
        ..whole
    })
}

/// The two as one signal, if they may be that. They stay signals of their own as well.
fn joined_humps(pair: &[Sighting]) -> Option<Sighting> {
    let [low, high] = pair else { return None };
    let shift = high.centre - low.centre;
    let are_humps = low.width.max(high.width) < MAX_HUMP_WIDTH
        && shift < MAX_SHIFT
        && low.strength.max(high.strength) < LIKE_POWER * low.strength.min(high.strength);
    are_humps.then(|| added(low, high))
}

fn added(low: &Sighting, high: &Sighting) -> Sighting {
    Sighting {
        centre: low.centre.midpoint(high.centre),
        width: high.centre - low.centre + low.width.midpoint(high.width),
        strength: low.strength + high.strength,
        shift: None,
    }
}

/// Each pair that may be the two frequencies of FSK with a wide deviation. The sightings are in order of frequency.
fn twins_among(sightings: &[Sighting]) -> Vec<Sighting> {
    let are_alike = |a: f32, b: f32| a.max(b) < TWINS * a.min(b);
    let mut pairs = Vec::new();
    for (place, low) in sightings.iter().enumerate() {
        let is_strong = |other: &&Sighting| TWINS * other.strength > low.strength;
        let Some(high) = sightings[place + 1..].iter().find(is_strong) else {
            continue;
        };
        let shift = high.centre - low.centre;
        if are_alike(low.strength, high.strength)
            && are_alike(low.width, high.width)
            && shift < MAX_WIDTHS_APART * low.width.max(high.width)
            && joined_humps(&[*low, *high]).is_none()
        {
            pairs.push([*low, *high]);
        }
    }
    // A row of like humps is a row of channels.
    let is_alone = |pair: &&[Sighting; 2]| {
        pairs
            .iter()
            .all(|other| other[0] != pair[1] && other[1] != pair[0])
    };
    let twins = |[low, high]: &[Sighting; 2]| Sighting {
        shift: Some(high.centre - low.centre),
        ..added(low, high)
    };
    pairs.iter().filter(is_alone).map(twins).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The centres and widths, in kilohertz, found in noise with this added to it.
    fn found(signal: impl Fn(f32) -> f32) -> Vec<[i32; 2]> {
        let grid = Grid::new(256_000);
        let power = |bin: usize| 1.0 + signal(grid.hertz(bin as f32) / 1000.0);
        let powers: Vec<f32> = (0..grid.size).map(power).collect();
        let rounded = |found: Sighting| {
            [found.centre, found.width].map(|hertz| (hertz / 1000.0).round() as i32)
        };
        find(grid, &powers).into_iter().map(rounded).collect()
    }

    fn hump(power: f32, distance: f32, spread: f32) -> f32 {
        power * (-0.5 * (distance / spread).powi(2)).exp()
    }

    #[test]
    fn a_weak_signal_on_the_skirt_of_a_strong_one_is_its_own() {
        let found = found(|at| hump(1e5, at - 20.0, 3.0) + hump(20.0, at - 38.0, 1.5));
        assert_eq!(found, [[20, 10], [38, 5]]);
    }

    #[test]
    fn two_humps_are_also_one_signal() {
        let found = found(|at| hump(60.0, at + 55.0, 0.4) + hump(50.0, at + 45.0, 0.4));
        assert_eq!(found, [[-50, 11], [-55, 1], [-45, 1]]);
    }
}
