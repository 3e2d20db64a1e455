//! Decodes one block from the spectra of its symbols.
//!
//! Noise makes a whole symbol wrong, and not single bits. So this lists whole blocks, from the best few values of any
//! four symbols that decide the others, and rates each by the bins that all its symbols would have.

use std::sync::LazyLock;

use itertools::Itertools;

use super::coding::{Shape, masks};

/// How many values of each symbol are tried, for each number of check bits. That makes about 1,000 blocks.
const TRIED: [usize; 4] = [4, 3, 2, 2];
/// A block that is less likely than the best by more than this, as a logarithm, is not kept.
const KEPT_MARGIN: f32 = 8.0;
/// No symbol with less than this ratio of its energy to the noise density can be decoded.
const LEAST_ENERGY: f32 = 6.0;

/// The logarithm of how much likelier a bin is to hold a symbol of this energy than noise alone. The bin's magnitude
/// and the energy are measured against the noise. This is a close approximation of the Rice distribution.
pub fn odds(magnitude: f32, energy: f32) -> f32 {
    let energy = energy.max(LEAST_ENERGY);
    let argument = 2.0 * energy.sqrt() * magnitude;
    argument - 0.5 * (1.0 + std::f32::consts::TAU * argument).ln() - energy
}

/// One way to read a block.
#[derive(Clone)]
pub struct Reading {
    pub nibbles: Vec<u8>,
    /// The logarithm of how much likelier the spectra are with it than with noise, with the chance of its data.
    pub evidence: f32,
}

/// A value that a symbol may have.
struct Candidate {
    word: u16,
    magnitude: f32,
}

/// Four columns that decide a block. For each column of the block, its recipe has a mask of all ones for each of the
/// four that it is the sum of.
struct Basis {
    columns: [usize; 4],
    recipes: Vec<[u16; 4]>,
}

/// All of them, for each number of check bits.
static BASES: LazyLock<[Vec<Basis>; 4]> = LazyLock::new(|| {
    [1, 2, 3, 4].map(masks).map(|masks| {
        let choices = (0..masks.len()).array_combinations();
        choices
            .filter_map(|columns| basis(masks, columns))
            .collect()
    })
});

/// The likely readings of a block, the best first. `spectra` has the magnitudes of each symbol's bins.
pub fn readings(shape: Shape, spectra: &[Vec<f32>]) -> Vec<Reading> {
    let masks = masks(shape.check_bits);
    let best_of = |(column, spectrum): (usize, &Vec<f32>)| {
        let size = |value: &u16| spectrum[shape.symbol_of_value(*value)];
        let values = (0..1 << shape.rows)
            .k_largest_by(TRIED[usize::from(shape.check_bits) - 1], |a, b| {
                size(a).total_cmp(&size(b))
            });
        values
            .map(|value| Candidate {
                word: shape.word(column, value),
                magnitude: size(&value),
            })
            .collect_vec()
    };
    let tried = spectra.iter().enumerate().map(best_of).collect_vec();
    let magnitude = |column: usize, word: u16| spectra[column][shape.symbol(column, word)];
    let peaks = tried.iter().map(|values| values[0].magnitude.powi(2));
    let energy = (peaks.sum::<f32>() / masks.len() as f32 - 1.0).max(LEAST_ENERGY);
    let slack = KEPT_MARGIN / (2.0 * energy.sqrt());

    let mut found: Vec<([u16; 8], f32)> = Vec::new();
    let mut best = 0.0_f32;
    let ceiling: f32 = tried.iter().map(|values| values[0].magnitude).sum();
    for Basis { columns, recipes } in &BASES[usize::from(shape.check_bits) - 1] {
        let [first, second, third, fourth] = columns.map(|column| &tried[column]);
        let tops =
            first[0].magnitude + second[0].magnitude + third[0].magnitude + fourth[0].magnitude;
        for (a, b, c, d) in itertools::iproduct!(first, second, third, fourth) {
            // Even with the best values in its other columns, such a block would not be kept.
            if ceiling - tops + a.magnitude + b.magnitude + c.magnitude + d.magnitude < best - slack
            {
                continue;
            }
            let mut words = [0; 8];
            let mut sum = 0.0;
            for (column, recipe) in recipes.iter().enumerate() {
                words[column] = (a.word & recipe[0])
                    ^ (b.word & recipe[1])
                    ^ (c.word & recipe[2])
                    ^ (d.word & recipe[3]);
                sum += magnitude(column, words[column]);
            }
            best = best.max(sum);
            if sum > best - slack && found.iter().all(|other| other.0 != words) {
                found.push((words, sum));
            }
        }
    }
    let reading = |(words, _): ([u16; 8], f32)| Reading {
        nibbles: (0..shape.rows)
            .map(|row| {
                (0..4)
                    .map(|bit| (words[bit] >> row & 1) << bit)
                    .sum::<u16>() as u8
            })
            .collect(),
        evidence: (0..masks.len())
            .map(|column| odds(magnitude(column, words[column]), energy))
            .sum::<f32>()
            - 4.0 * shape.rows as f32 * std::f32::consts::LN_2,
    };
    let kept = found
        .into_iter()
        .filter(|found| found.1 > best - slack)
        .map(reading);
    kept.sorted_by(|a, b| b.evidence.total_cmp(&a.evidence))
        .collect()
}

/// The chance that the first of these readings is right. All those that are not listed count as much as noise does.
pub fn confidence(readings: &[Reading]) -> f32 {
    let Some(best) = readings.first() else {
        return 0.0;
    };
    let all = readings.iter().map(|reading| reading.evidence).chain([0.0]);
    1.0 / all
        .map(|evidence| (evidence - best.evidence).exp())
        .sum::<f32>()
}

/// `None` if these columns do not decide the others.
fn basis(masks: &[u8], columns: [usize; 4]) -> Option<Basis> {
    let is_in = |choice: u8, place: usize| choice >> place & 1 == 1;
    let sum = |choice: u8| {
        (0..4)
            .filter(|&place| is_in(choice, place))
            .fold(0, |sum, place| sum ^ masks[columns[place]])
    };
    let recipe = |&mask: &u8| {
        let choice = (1..16).find(|&choice| sum(choice) == mask)?;
        Some(std::array::from_fn(|place| {
            if is_in(choice, place) { u16::MAX } else { 0 }
        }))
    };
    let recipes = masks.iter().map(recipe).collect::<Option<_>>()?;
    Some(Basis { columns, recipes })
}
