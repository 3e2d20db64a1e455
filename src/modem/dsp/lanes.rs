//! Eight numbers that move together, written so that the compiler keeps them in vector registers.

use std::f32::consts::{FRAC_PI_2, TAU};
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use super::{Complex, TINY};

/// As many as an AVX register holds.
pub const LANES: usize = 8;

/// Eight numbers. Arithmetic works on each lane apart.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(32))]
pub struct Lanes(pub [f32; LANES]);

impl Lanes {
    /// 0 in every lane.
    pub const ZERO: Self = Self::splat(0.0);
    /// 1 in every lane.
    pub const ONE: Self = Self::splat(1.0);

    /// The same value in every lane.
    pub const fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    /// Each lane's value from its number.
    #[inline(always)]
    pub fn from_fn(value: impl Fn(usize) -> f32) -> Self {
        Self([
            value(0),
            value(1),
            value(2),
            value(3),
            value(4),
            value(5),
            value(6),
            value(7),
        ])
    }

    /// Applies a function to each lane.
    #[inline(always)]
    pub fn map(self, function: impl Fn(f32) -> f32) -> Self {
        Self::from_fn(|lane| function(self.0[lane]))
    }

    /// Each lane's square root.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        self.map(f32::sqrt)
    }

    /// Each lane's magnitude.
    #[inline(always)]
    pub fn abs(self) -> Self {
        self.map(f32::abs)
    }

    /// The greater in each lane.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self::from_fn(|lane| {
            if self.0[lane] > other.0[lane] {
                self.0[lane]
            } else {
                other.0[lane]
            }
        })
    }

    /// `positive` in the lanes where `self` is above zero, `otherwise` in the rest.
    #[inline(always)]
    pub fn select(self, positive: Self, otherwise: Self) -> Self {
        Self::from_fn(|lane| {
            let positive = positive.0[lane];
            let otherwise = otherwise.0[lane];
            if self.0[lane] > 0.0 {
                positive
            } else {
                otherwise
            }
        })
    }

    /// Of all lanes, added in a fixed order.
    #[inline(always)]
    pub fn sum(self) -> f32 {
        let [a, b, c, d, e, f, g, h] = self.0;
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }

    /// The greatest value in any lane.
    #[inline(always)]
    pub fn greatest(self) -> f32 {
        self.0.into_iter().fold(f32::MIN, f32::max)
    }

    /// The lanes' numbers, from the one with the lowest value up.
    pub fn ranking(self) -> [usize; LANES] {
        let mut order = std::array::from_fn(|lane| lane);
        order.sort_by(|&a, &b| self.0[a].total_cmp(&self.0[b]));
        order
    }

    /// The cosine to within 0.001, for angles below 10⁶.
    #[inline(always)]
    fn cos(self) -> Self {
        // Adding and subtracting this rounds to a whole number.
        const ROUND: f32 = 1.5 * (1 << 23) as f32;
        let turns = self * (1.0 / TAU);
        let fraction = turns - ((turns + ROUND) - ROUND);
        let x = (Self::splat(0.25) - fraction.abs()) * TAU;
        let square = x * x;
        x * ((square * 0.007_514 - 0.165_673) * square + 0.999_697)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $sign:tt) => {
        impl $name for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|lane| self.0[lane] $sign other.0[lane])
            }
        }

        impl $name<f32> for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f32) -> Self {
                self $sign Self::splat(other)
            }
        }
    };
}
operator!(Add, add, +);
operator!(Sub, sub, -);
operator!(Mul, mul, *);
operator!(Div, div, /);

impl Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.map(|value| -value)
    }
}

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// Eight complex numbers.
#[derive(Debug, Clone, Copy, Default)]
pub struct Phasors {
    pub re: Lanes,
    pub im: Lanes,
}

impl Phasors {
    /// 0 in every lane.
    pub const ZERO: Self = Self {
        re: Lanes::ZERO,
        im: Lanes::ZERO,
    };
    /// 1 + 0i in every lane.
    pub const ONE: Self = Self {
        re: Lanes::ONE,
        im: Lanes::ZERO,
    };

    /// The same value in every lane.
    #[inline(always)]
    pub fn splat(value: Complex) -> Self {
        Self {
            re: Lanes::splat(value.re),
            im: Lanes::splat(value.im),
        }
    }

    /// e^(j·angle), to within 0.001.
    #[inline(always)]
    pub fn from_angle(angle: Lanes) -> Self {
        Self {
            re: angle.cos(),
            im: (angle - FRAC_PI_2).cos(),
        }
    }

    /// e^(j·angle), exact enough to be multiplied up over a whole burst.
    pub fn from_exact_angle(angle: Lanes) -> Self {
        Self {
            re: angle.map(f32::cos),
            im: angle.map(f32::sin),
        }
    }

    /// One of the eight.
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Complex {
        Complex::new(self.re.0[lane], self.im.0[lane])
    }

    /// Each lane's complex conjugate.
    #[inline(always)]
    pub fn conj(self) -> Self {
        Self {
            re: self.re,
            im: -self.im,
        }
    }

    /// Each lane's squared magnitude.
    #[inline(always)]
    pub fn power(self) -> Lanes {
        self.re * self.re + self.im * self.im
    }

    /// Each lane scaled to a magnitude of 1.
    #[inline(always)]
    pub fn unit(self) -> Self {
        self * (Lanes::ONE / (self.power() + TINY).sqrt())
    }

    /// Each lane's argument, in radians.
    pub fn angle(self) -> Lanes {
        Lanes::from_fn(|lane| self.lane(lane).arg())
    }

    /// `positive` in the lanes where `sign` is above zero, `otherwise` in the rest.
    #[inline(always)]
    pub fn select(sign: Lanes, positive: Self, otherwise: Self) -> Self {
        Self {
            re: sign.select(positive.re, otherwise.re),
            im: sign.select(positive.im, otherwise.im),
        }
    }
}

impl Add for Phasors {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl AddAssign for Phasors {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Phasors {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

impl Mul<Lanes> for Phasors {
    type Output = Self;

    #[inline(always)]
    fn mul(self, scale: Lanes) -> Self {
        Self {
            re: self.re * scale,
            im: self.im * scale,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fast_phasors_are_within_a_thousandth() {
        for step in -2000..2000 {
            let angle = step as f32 * 0.037;
            let error = Phasors::from_angle(Lanes::splat(angle)).lane(0) - Complex::cis(angle);
            assert!(error.norm() < 1e-3, "{angle}");
        }
    }
}
