//! The range of weights that a side may have: exactly, and as shares that steer the search.

use num_bigint::BigInt;

/// The range in floats. They are rounded outward, so a bound for them holds for every side in the exact range.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ShareLimits {
    /// The least share of the side, and of the rest.
    pub least: (f64, f64),
    /// The most share of the side. One less the rest's least would lose the digits of a tiny limit.
    pub most: f64,
}

impl ShareLimits {
    pub fn of_balance(balance: f64) -> Self {
        Self { least: (balance, balance), most: f64::INFINITY }
    }
}

impl Default for ShareLimits {
    fn default() -> Self {
        Self::of_balance(0.0)
    }
}

/// Decides which sides are in range, without rounding. Weights count as whole numbers of one power of two.
#[derive(Debug, Clone)]
pub struct ExactRange {
    pub(super) weights: Vec<f64>,
    /// The power of two that is one unit, counted from the least float's.
    unit: usize,
    /// The least and the most that the side may weigh. They leave it and the rest some weight.
    pub(super) low: BigInt,
    pub(super) high: BigInt,
    pub(super) total: BigInt,
}

impl ExactRange {
    /// `low` and `high` are multiples of the least float.
    pub fn new(weights: Vec<f64>, low: BigInt, high: BigInt) -> Self {
        let powers = weights.iter().filter(|&&weight| weight > 0.0).map(|&weight| odd_and_power(weight).1);
        let unit = powers.min().unwrap_or(0);
        let (low, high) = (-(-low >> unit), high >> unit);
        let mut range = Self { weights, unit, low: low.max(1.into()), high, total: BigInt::ZERO };
        range.total = range.weight_of(|_| true);
        range.high = range.high.min(&range.total - 1);
        range
    }

    /// The range that the limits themselves state, for these shares.
    pub fn of_shares(shares: Vec<f64>, limits: ShareLimits) -> Self {
        let [low, high] = [limits.least.0, limits.most.min(1.0 - limits.least.1)].map(|end| counted(end, 0));
        Self::new(shares, low, high)
    }

    pub fn admits(&self, side: &[bool]) -> bool {
        (&self.low..=&self.high).contains(&&self.weight_of(|vertex| side[vertex]))
    }

    pub(super) fn units(&self, vertex: usize) -> BigInt {
        counted(self.weights[vertex], self.unit)
    }

    pub(super) fn weight_of(&self, is_member: impl Fn(usize) -> bool) -> BigInt {
        let mut by_power: Vec<u128> = Vec::new();
        for (_, &weight) in self.weights.iter().enumerate().filter(|&(v, &it)| it > 0.0 && is_member(v)) {
            let (odd, power) = odd_and_power(weight);
            by_power.resize(by_power.len().max(power - self.unit + 1), 0);
            by_power[power - self.unit] += u128::from(odd);
        }
        by_power.into_iter().rev().fold(BigInt::ZERO, |sum, part| (sum << 1u8) + part)
    }
}

/// A positive float as an odd number, times the least float, times 2 to a power.
fn odd_and_power(value: f64) -> (u64, usize) {
    let (fraction, exponent) = (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52) as usize);
    let digits = if exponent == 0 { fraction } else { fraction | 1 << 52 };
    (digits >> digits.trailing_zeros(), exponent.max(1) - 1 + digits.trailing_zeros() as usize)
}

fn counted(value: f64, unit: usize) -> BigInt {
    if value <= 0.0 {
        return BigInt::ZERO;
    }
    let (odd, power) = odd_and_power(value);
    BigInt::from(odd) << (power - unit)
}
