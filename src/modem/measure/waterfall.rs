//! The spectrum against time, in bounded memory: when its columns run out, each pair becomes one.

use std::ops::Range;

use crate::modem::dsp::Spectrum;

const MAX_COLUMNS: usize = 1024;
const MAX_ROWS: usize = 1024;

/// The mean spectrum of a stretch.
#[derive(Debug, Clone, Default)]
struct Column {
    /// Each row's power, times the seconds for which it lasted.
    energies: Vec<f32>,
    seconds: f64,
}

/// The spectra of a whole recording.
#[derive(Debug, Clone, Default)]
pub struct Waterfall {
    /// The frequencies of the rows, in hertz. They are those of the first spectrum.
    pub band: Range<f32>,
    rows: usize,
    columns: Vec<Column>,
    column_seconds: f64,
    /// The length of the recording.
    pub seconds: f64,
}

impl Waterfall {
    /// Appends a spectrum that lasted so long.
    pub(super) fn add(&mut self, spectrum: &Spectrum, seconds: f64) {
        if self.columns.is_empty() {
            self.band = spectrum.band.clone();
            self.rows = spectrum.powers.len().min(MAX_ROWS);
            self.column_seconds = seconds;
        }
        let middle = self.seconds + seconds / 2.0;
        self.seconds += seconds;
        let overflow = self.seconds / (MAX_COLUMNS as f64 * self.column_seconds);
        for _ in 0..overflow.log2().ceil() as u8 {
            self.halve();
        }
        let empty = Column {
            energies: vec![0.0; self.rows],
            seconds: 0.0,
        };
        let index = ((middle / self.column_seconds) as usize).min(MAX_COLUMNS - 1);
        self.columns
            .resize(self.columns.len().max(index + 1), empty);
        let height = (self.band.end - self.band.start) / self.rows as f32;
        let column = &mut self.columns[index];
        column.seconds += seconds;
        for (row, energy) in column.energies.iter_mut().enumerate() {
            let low = self.band.start + row as f32 * height;
            let bins = spectrum.bins(low..low + height.max(spectrum.step()));
            *energy += spectrum.powers[bins].iter().copied().fold(0.0, f32::max) * seconds as f32;
        }
    }

    fn halve(&mut self) {
        let joined = |pair: &[Column]| {
            let mut sum = pair[0].clone();
            for other in &pair[1..] {
                sum.seconds += other.seconds;
                for (energy, more) in sum.energies.iter_mut().zip(&other.energies) {
                    *energy += more;
                }
            }
            sum
        };
        self.columns = self.columns.chunks(2).map(joined).collect();
        self.column_seconds *= 2.0;
    }

    /// Lays another recording after this one.
    pub fn append(&mut self, other: &Self) {
        for column in other.columns.iter().filter(|column| column.seconds > 0.0) {
            self.add(
                &Spectrum {
                    band: other.band.clone(),
                    powers: column.powers(),
                },
                column.seconds,
            );
        }
    }

    /// The powers of each column, from the lowest frequency up. One that nothing fell in repeats the one before.
    pub fn columns(&self) -> Vec<Vec<f32>> {
        let mut powers = vec![0.0; self.rows];
        let next = |column: &Column| {
            if column.seconds > 0.0 {
                powers = column.powers();
            }
            powers.clone()
        };
        self.columns.iter().map(next).collect()
    }
}

impl Column {
    fn powers(&self) -> Vec<f32> {
        self.energies
            .iter()
            .map(|energy| energy / self.seconds as f32)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_day_keeps_its_shape_in_a_bounded_number_of_columns() {
        let mut waterfall = Waterfall::default();
        for second in 0..86_400 {
            let powers = if second < 21_600 {
                vec![1.0, 0.0]
            } else {
                vec![0.0, 1.0]
            };
            waterfall.add(
                &Spectrum {
                    band: 0.0..4000.0,
                    powers,
                },
                1.0,
            );
        }
        let columns = waterfall.columns();
        assert!((MAX_COLUMNS / 2..=MAX_COLUMNS).contains(&columns.len()));
        let low = columns.iter().filter(|powers| powers[0] > 0.5).count();
        assert!(low.abs_diff(columns.len() / 4) <= 1);
    }
}
