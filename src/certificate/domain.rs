//! The shares and cut weights that sides can have at all.

use super::{Curve, Levels, Range};
use crate::problem::Problem;

/// Shares are snapped to whole units of weight up to this many. Beyond it, rounding could skip one.
const MOST_UNITS: f64 = 1e9;
/// Ranges overlap by this much before they count as empty, and sums of shares err by less.
const OVERLAP: f64 = 1e-10;
/// The most that rounding can have added to a bound.
const ALLOWANCE: f64 = 4e-9;

/// What turns a curve into a bound.
#[derive(Debug, Clone, Copy)]
pub struct Domain<'a> {
    pub problem: &'a Problem,
    pub levels: Levels,
    /// Every side's share is a whole number over this, unless this is 0.
    units: f64,
}

impl<'a> Domain<'a> {
    /// `weights` are the vertices' own, and every side in the problem's range cuts an edge of weight `least`.
    pub fn new(problem: &'a Problem, weights: &[f64], least: f64) -> Self {
        let granularity = common_divisor(weights);
        let units: f64 = weights.iter().map(|weight| (weight / granularity).round()).sum();
        let levels = Levels { least, granularity: common_divisor(&problem.graph.weights) };
        Self { problem, levels, units: if units <= MOST_UNITS { units } else { 0.0 } }
    }

    pub fn units(&self) -> f64 {
        self.units
    }

    /// The shares of the sides that the problem allows, unless there plainly are none.
    pub fn whole_range(&self) -> Option<Range> {
        let ((inside, outside), lightest) = (self.problem.least_shares(), self.problem.lightest_share());
        let range = Range {
            low: inside.max(lightest),
            high: (1.0 - outside.max(lightest)).min(self.problem.limits.most),
        };
        self.tighten_by(range, self.problem.fixed_vertices())
    }

    /// The part of a range that sides with these signs can reach, if there is any.
    pub fn tighten(&self, range: Range, signs: &[i8]) -> Option<Range> {
        let fixed =
            signs.iter().take(self.problem.vertex_count()).enumerate().filter(|(_, sign)| **sign != 0);
        self.tighten_by(range, fixed.map(|(vertex, &sign)| (vertex, sign > 0)))
    }

    fn tighten_by(&self, range: Range, fixed: impl Iterator<Item = (usize, bool)>) -> Option<Range> {
        let (mut held, mut rounding) = ([0.0; 2], 16.0 * f64::EPSILON);
        for (vertex, inside) in fixed {
            let share = self.problem.shares[vertex];
            rounding += f64::EPSILON;
            held[usize::from(inside)] += if self.units > 0.0 { (share * self.units).round() } else { share };
        }
        if self.units > 0.0 {
            // Dividing keeps a half exact, so that a range which ends there is not split there again.
            let low = (range.low * self.units - 1e-3).ceil().max(held[1]);
            let high = (range.high * self.units + 1e-3).floor().min(self.units - held[0]);
            return (low <= high).then(|| Range { low: low / self.units, high: high / self.units });
        }
        // Where nearly all the weight is fixed on one side, what is left for the other is lost in rounding.
        let held = held.map(|share| share * (1.0 - rounding));
        let (low, high) = (range.low.max(held[1]), range.high.min(1.0 - held[0]));
        (low <= high + OVERLAP).then(|| Range { low: low.min(high), high: low.max(high) })
    }

    /// A share near `share` at which to split a range, so that no side falls in both parts if it can be helped.
    pub fn between_steps(&self, share: f64) -> f64 {
        if self.units > 0.0 { ((share * self.units).floor() + 0.5) / self.units } else { share }
    }

    /// The bound that a curve gives in a range.
    pub fn bound(&self, curve: &Curve, range: Range) -> f64 {
        curve.lowest_score(self.problem.objective, range, self.levels) * (1.0 - ALLOWANCE)
    }

    /// The same without rounding up, which shows progress more finely.
    pub fn smooth_bound(&self, curve: &Curve, range: Range) -> f64 {
        curve.lowest_score(self.problem.objective, range, Levels { granularity: 0.0, ..self.levels })
    }
}

/// The greatest number of which all the values are whole multiples, or 0 if that is tiny beside them.
fn common_divisor(values: &[f64]) -> f64 {
    let least = values.iter().copied().fold(0.0, f64::max) * f64::EPSILON;
    let divisor = |mut granularity: f64, mut value: f64| {
        while granularity > 0.0 {
            (value, granularity) =
                (granularity, if value == granularity { 0.0 } else { value % granularity });
        }
        (value >= least).then_some(value)
    };
    values.iter().copied().filter(|&value| value > 0.0).try_fold(0.0, divisor).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::common_divisor;

    #[test]
    fn common_divisors() {
        assert_eq!(common_divisor(&[12.0, 0.0, 18.0, 30.0]), 6.0);
        assert_eq!(common_divisor(&[0.3, 0.3, 0.0]), 0.3);
        assert_eq!(common_divisor(&[1.0, 1.5]), 0.5);
        assert_eq!(common_divisor(&[1.0, 0.1]), 0.0);
    }
}
