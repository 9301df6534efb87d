//! What every method proves: a curve in the side's share that no cut's weight is below.

use crate::problem::Objective;

/// Cut weights are rounded up to whole multiples while they count fewer than this.
const MOST_UNITS: f64 = 1e11;
/// What rounding may have added to a polynomial, for the size of its terms.
const ROUNDING: f64 = 1e-13;
const LARGEST: f64 = 1e270;

/// The shares that a side may have, with both ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    /// The ends as leads: the side's share less the rest's.
    pub fn leads(self) -> (f64, f64) {
        (2.0 * self.low - 1.0, 2.0 * self.high - 1.0)
    }

    /// The least share of the lighter side.
    pub fn lightest(self) -> f64 {
        self.low.min(1.0 - self.high)
    }

    /// The lighter side's shares, where that is the side and where it is the rest.
    fn halves(self) -> [Option<(f64, f64)>; 2] {
        let half = |low: f64, high: f64| (low <= 0.5).then(|| (low.max(1e-150), high.clamp(1e-150, 0.5)));
        // Subtracting from 1 rounds, so those ends are moved outward.
        let rest = half(1.0 - self.high - f64::EPSILON, 1.0 - self.low + f64::EPSILON);
        [half(self.low, self.high), rest.filter(|_| self.high > 0.5)]
    }
}

/// What is known of every cut's weight.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Levels {
    /// It is at least this.
    pub least: f64,
    /// It is a whole multiple of this, unless this is 0.
    pub granularity: f64,
}

/// `a + b x + c x²`, where x is the lighter side's share. That keeps its digits for the smallest sides.
pub type Quadratic = [f64; 3];

/// The least of some quadratics: one list where the side is the lighter, and one where the rest is.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    pub halves: [Vec<Quadratic>; 2],
}

impl Curve {
    /// The least of these, whichever side is the lighter.
    pub fn symmetric(pieces: Vec<Quadratic>) -> Self {
        Self { halves: [pieces.clone(), pieces] }
    }

    /// The curve of a bound on every side's score.
    pub fn of_score(score: f64, objective: Objective) -> Self {
        Self::symmetric(vec![match objective {
            Objective::Sparsity => [0.0, score, -score],
            Objective::Expansion => [0.0, score, 0.0],
            Objective::CutWeight => [0.25 * score, 0.0, 0.0],
        }])
    }

    /// The lowest score in the range of a cut that weighs at least this curve.
    pub fn lowest_score(&self, objective: Objective, range: Range, levels: Levels) -> f64 {
        let halves =
            self.halves.iter().zip(range.halves()).filter_map(|(pieces, ends)| Some((pieces, ends?)));
        let pieces = halves.flat_map(|(pieces, ends)| pieces.iter().map(move |&piece| (piece, ends)));
        pieces.map(|(piece, ends)| lowest_score(piece, objective, ends, levels)).fold(f64::INFINITY, f64::min)
    }

    /// The shares at which this curve and another may cross.
    pub fn crossings<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = f64> {
        (0..2).flat_map(move |half| {
            let pairs =
                self.halves[half].iter().flat_map(move |a| other.halves[half].iter().map(move |b| (a, b)));
            let lighter = pairs.flat_map(|(a, b)| roots([a[0] - b[0], a[1] - b[1], a[2] - b[2]]));
            lighter.filter(|x| (0.0..0.5).contains(x)).map(move |x| if half == 0 { x } else { 1.0 - x })
        })
    }
}

/// The real roots, and numbers that are not finite for those that are missing.
fn roots(quadratic: Quadratic) -> [f64; 2] {
    let scale = quadratic.iter().fold(0.0, |most, entry| entry.abs().max(most));
    let [a, b, c] = quadratic.map(|entry| entry / scale);
    let half = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
    [half / c, a / half]
}

/// A cut of weight w has a share at which the quadratic is at most w, and scores least at the largest such
/// share. That score is lowest at a weight next to an end of the range, or to a turning point.
fn lowest_score(piece: Quadratic, objective: Objective, (low, high): (f64, f64), levels: Levels) -> f64 {
    // A method that has diverged proves nothing.
    if !piece.iter().all(|entry| entry.abs() < LARGEST) {
        return 0.0;
    }
    let [a, b, c] = piece.map(|entry| entry - ROUNDING * entry.abs());
    let at = |x: f64| a + (b + c * x) * x;
    let of_ratio = match objective {
        Objective::Sparsity => roots([-a, 2.0 * a, b + c]),
        Objective::Expansion => roots([-a, 0.0, c]),
        Objective::CutWeight => [low; 2],
    };
    let in_range = |x: &f64| (low..=high).contains(x);
    let points = [low, high, -0.5 * b / c, of_ratio[0], of_ratio[1]].into_iter().filter(in_range);
    let score = |weight: f64| {
        let met = points.clone().filter(|&x| at(x) <= weight);
        let crossed = roots([a - weight, b, c]).into_iter().filter(in_range);
        met.chain(crossed).map(|x| weight / objective.denominator(x, 1.0 - x)).fold(f64::INFINITY, f64::min)
    };
    let (mut lowest, Levels { least, granularity }) = (f64::INFINITY, levels);
    let weights = points.clone().map(at).map(|weight| weight.max(least));
    let is_rounded = weights.clone().all(|weight| weight < MOST_UNITS * granularity);
    for weight in weights.chain([least]) {
        let above =
            if is_rounded { (weight / granularity * (1.0 - ROUNDING)).ceil() * granularity } else { weight };
        let below = if is_rounded && above - granularity >= least * (1.0 - ROUNDING) {
            above - granularity
        } else {
            above
        };
        let rounding = if is_rounded { 1.0 + 4.0 * ROUNDING } else { 1.0 };
        lowest = lowest.min(score(above * rounding)).min(score(below));
    }
    lowest
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::{Curve, Levels, Objective, Range};
    use crate::certificate::Parabola;
    use crate::control::seeded;

    #[test]
    fn the_lowest_score_is_that_of_a_fine_scan() {
        let mut random = seeded(0);
        for case in 0..360 {
            let [constant, linear, square] = [(); 3].map(|()| random.random_range(-6.0..10.0));
            let parabola = Parabola { constant, linear, square };
            let low = random.random_range(0.05..0.9);
            let range = Range { low, high: random.random_range(low..0.95) };
            let objective = [Objective::Sparsity, Objective::Expansion, Objective::CutWeight][case % 3];
            let levels = Levels { least: [0.0, 2.0][case / 3 % 2], granularity: [0.0, 1.0][case / 6 % 2] };
            let score = |step: u32| {
                let share = range.low + (range.high - range.low) * f64::from(step) / 20_000.0;
                let weight = parabola.at(2.0 * share - 1.0).max(levels.least);
                (if levels.granularity > 0.0 { weight.ceil() } else { weight })
                    / objective.denominator(share, 1.0 - share)
            };
            let scanned = (0..=20_000).map(score).fold(f64::INFINITY, f64::min);
            let found = parabola.curve().lowest_score(objective, range, levels);
            assert!(found <= scanned + 1e-9 && found >= 0.998 * scanned - 1e-2, "{found} beside {scanned}");
        }
    }

    #[test]
    fn a_score_is_kept_down_to_the_smallest_sides() {
        for objective in [Objective::Sparsity, Objective::Expansion] {
            let range = Range { low: 1e-40, high: 1.0 };
            let found = Curve::of_score(3.0, objective).lowest_score(objective, range, Levels::default());
            assert!((found - 3.0).abs() < 1e-11);
        }
    }
}
