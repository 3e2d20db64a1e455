//! Small linear least-squares fits.

use super::{dot, simd};

simd! {
    /// The weights `w` that bring `Σ w[i] · columns[i]` closest to `target`.
    ///
    /// A slight ridge keeps the answer finite when columns are empty or alike.
    pub fn solve(columns: &[&[f32]], target: &[f32]) -> Vec<f32> {
        let size = columns.len();
        let mut rows = vec![vec![0.0; size + 1]; size];
        for i in 0..size {
            for j in 0..=i {
                rows[i][j] = f64::from(dot(columns[i], columns[j]));
                rows[j][i] = rows[i][j];
            }
            rows[i][i] = rows[i][i] * 1.0001 + 1e-30;
            rows[i][size] = f64::from(dot(columns[i], target));
        }
        // The normal equations are positive definite, so elimination needs no pivoting.
        for i in 0..size {
            let pivot = rows[i].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|&(j, _)| j != i) {
                let factor = row[i] / pivot[i];
                for (cell, above) in row.iter_mut().zip(&pivot) { *cell -= factor * above; }
            }
        }
        rows.iter().enumerate().map(|(i, row)| (row[size] / row[i]) as f32).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_line_and_ignores_an_empty_column() {
        let weights = solve(
            &[&[1.0; 4], &[0.0, 1.0, 2.0, 3.0], &[0.0; 4]],
            &[5.0, 3.0, 1.0, -1.0],
        );
        assert!(
            weights
                .iter()
                .zip([5.0, -2.0, 0.0])
                .all(|(got, wanted)| (got - wanted).abs() < 0.01),
            "{weights:?}"
        );
    }
}
