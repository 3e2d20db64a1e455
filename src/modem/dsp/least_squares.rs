//! Small linear least-squares fits.

use super::{dot, simd};

/// The normal equations of some columns, which can be solved for several targets.
pub struct LeastSquares<'a> {
    columns: &'a [&'a [f32]],
    /// The lower triangle of their Cholesky factor, row by row.
    factor: Vec<f64>,
}

simd!(
    fn products(columns: &[&[f32]], other: &[f32], sums: &mut [f64]) {
        for (sum, column) in sums.iter_mut().zip(columns) {
            *sum = dot(column, other).into();
        }
    }
);

impl<'a> LeastSquares<'a> {
    /// A slight ridge keeps the answers finite when columns are empty or alike.
    pub fn new(columns: &'a [&'a [f32]]) -> Self {
        let size = columns.len();
        let mut factor = vec![0.0; size * size];
        for i in 0..size {
            let (earlier, row) = factor.split_at_mut(i * size);
            products(&columns[..=i], columns[i], row);
            let ridge = row[i] * 1e-4 + 1e-30;
            for (j, above) in earlier.chunks(size).enumerate() {
                row[j] = (row[j] - inner(&row[..j], above)) / above[j];
            }
            row[i] = ((row[i] - inner(&row[..i], row)).max(0.0) + ridge).sqrt();
        }
        Self { columns, factor }
    }

    /// The weights `w` that bring `Σ w[i] · columns[i]` closest to `target`.
    pub fn solve(&self, target: &[f32]) -> Vec<f32> {
        let size = self.columns.len();
        let mut weights = vec![0.0; size];
        products(self.columns, target, &mut weights);
        let rows = || self.factor.chunks(size.max(1)).enumerate();
        for (i, row) in rows() {
            weights[i] = (weights[i] - inner(&weights[..i], row)) / row[i];
        }
        for (i, row) in rows().rev() {
            weights[i] /= row[i];
            for j in 0..i {
                weights[j] -= row[j] * weights[i];
            }
        }
        weights.into_iter().map(|weight| weight as f32).collect()
    }
}

fn inner(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_line_and_ignores_an_empty_column() {
        let weights = LeastSquares::new(&[&[1.0; 4], &[0.0, 1.0, 2.0, 3.0], &[0.0; 4]])
            .solve(&[5.0, 3.0, 1.0, -1.0]);
        assert!(
            weights
                .iter()
                .zip([5.0, -2.0, 0.0])
                .all(|(got, wanted)| (got - wanted).abs() < 0.01),
            "{weights:?}"
        );
    }
}
