//! From a raw count to engineering units.

use crate::util::number::rounded;

/// A sensor's transfer function.
#[derive(Debug, Clone, PartialEq)]
pub enum Curve {
    /// Coefficients, from the highest power down to the constant.
    Polynomial(Vec<f64>),
    /// At least two `[raw, value]` points, sorted by raw. The first and last segments are extrapolated.
    Table(Vec<[f64; 2]>),
}

impl Curve {
    /// The value that a raw count stands for.
    pub fn at(&self, raw: f64) -> f64 {
        match self {
            Self::Polynomial(coefficients) => {
                // Horner's rule. `size` sums the terms' magnitudes, on which the rounding error depends.
                let mut value = 0.0;
                let mut size = 0.0;
                for coefficient in coefficients {
                    value = value * raw + coefficient;
                    size = size * raw.abs() + coefficient.abs();
                }
                round(value, size, 12)
            }
            Self::Table(points) => {
                let after = points
                    .partition_point(|point| point[0] < raw)
                    .clamp(1, points.len() - 1);
                let [x0, y0] = points[after - 1];
                let [x1, y1] = points[after];
                let value = y0 + (y1 - y0) * (raw - x0) / (x1 - x0);
                round(value, y0.abs().max(y1.abs()), 6)
            }
        }
    }

    /// The lowest raw value between these two that gives `value`, by bisection.
    pub fn raw_of(&self, value: f64, [lowest, highest]: [f64; 2]) -> Option<f64> {
        const PIECES: u16 = 1024;
        const HALVINGS: usize = 200;
        let edge = |piece: u16| lowest + (highest - lowest) * f64::from(piece) / f64::from(PIECES);
        let is_between =
            |low: f64, high: f64| (self.at(low) - value) * (self.at(high) - value) <= 0.0;
        let piece = (0..PIECES).find(|&piece| is_between(edge(piece), edge(piece + 1)))?;
        let (mut low, mut high) = (edge(piece), edge(piece + 1));
        for _ in 0..HALVINGS {
            let middle = low.midpoint(high);
            if is_between(low, middle) {
                high = middle;
            } else {
                low = middle;
            }
        }
        Some(high)
    }
}

/// Rounds to `digits` significant digits, counted at the magnitude of `size`, so that 0.1 + 0.2 prints as 0.3.
fn round(value: f64, size: f64, digits: i32) -> f64 {
    let decimals = (digits - 1 - size.log10().floor().max(-99.0) as i32).clamp(0, 22);
    rounded(value, decimals)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_come_out_clean() {
        assert_eq!(
            Curve::Polynomial(vec![0.0, 0.1, 0.0]).at(128.0).to_string(),
            "12.8"
        );
        assert_eq!(Curve::Polynomial(vec![0.1, -0.3]).at(3.0).to_string(), "0");
        assert_eq!(Curve::Polynomial(vec![1e-12, 0.0]).at(3.0), 3e-12);
    }

    #[test]
    fn tables_interpolate_and_extend() {
        let table = Curve::Table(vec![[10.0, 40.0], [20.0, 20.0], [50.0, 10.0]]);
        assert_eq!(
            [5.0, 10.0, 15.0, 30.0, 80.0].map(|raw| table.at(raw)),
            [50.0, 40.0, 30.0, 16.6667, 0.0]
        );
    }
}
