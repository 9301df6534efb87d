//! The cheapest floor: a straight line in the side's share, from one maximum flow.

use crate::certificate::{Curve, Domain, Floor, Parabola, Range};
use crate::control::Control;
use crate::flow::{Network, Paths};

/// The slope is changed this often, until the minimum cut's share is in the range.
const TRIES: usize = 6;
/// The flow is for a line this much steeper, so that rounding leaves no vertex short of its part.
const STEEPER: f64 = 1.0 + 1e-9;

/// A floor, and its curve. That keeps the digits of the smallest sides, which the floor's parabola loses.
pub(super) struct Line {
    pub floor: Floor,
    pub curve: Curve,
}

/// The sides with these signs and a share in this range.
pub(super) struct Placed<'a> {
    pub domain: Domain<'a>,
    pub signs: &'a [i8],
    pub range: Range,
}

impl Placed<'_> {
    /// The best line found, if its bound reaches `least`, and the minimum cuts that were met.
    ///
    /// It aims at `goal` near the best cut's `share`. Once every weighted vertex is fixed, the line is exact.
    pub fn best_line(
        &self,
        network: &mut Network,
        (least, goal): (f64, f64),
        share: f64,
        control: &Control,
    ) -> (Option<Line>, Vec<Vec<bool>>) {
        let (problem, range, mut sides) = (self.domain.problem, self.range, Vec::new());
        // Just inside the range, since expansion has no slope at a half.
        let share = share.clamp(range.low, range.high) * 0.999 + 0.0005 * (range.low + range.high);
        let mut slope = goal * problem.objective.slope(share, 1.0 - share);
        let (mut lowest, mut highest, mut stride) = (f64::NEG_INFINITY, f64::INFINITY, goal);
        let (mut least, mut best) = (least, None);
        for _ in 0..TRIES {
            // A fixed vertex offers more than it could ever be worth to leave its side.
            let supply = |(share, &sign): (&f64, &i8)| match sign {
                0 => STEEPER * slope * share,
                _ => f64::from(sign) * 2.0 * (goal + slope.abs()),
            };
            let supply: Vec<f64> = problem.shares.iter().zip(self.signs).map(supply).collect();
            let routed = network.route(&problem.graph.weights, &supply, control);
            if control.is_over() {
                break;
            }
            let side = network.largest_source_side();
            let held = problem.split(&side).0;
            sides.push(side);
            // Cut weight - slope · share is at least the flow, less what the vertices could gain at most.
            let gains = problem.shares.iter().zip(self.signs);
            let gains = gains.filter(|&(_, &sign)| sign > 0 || (sign == 0 && slope > 0.0));
            let estimate =
                routed - slope * gains.map(|(share, _)| share).sum::<f64>() + (STEEPER - 1.0) * slope.abs();
            let bound = self.domain.bound(&curve_of([estimate, estimate + slope], slope), range);
            if bound >= least {
                let mut paths = Paths::default();
                network.decompose(&problem.graph.weights, &supply, |path| {
                    paths.push(path);
                    !control.is_stopped()
                });
                (least, best) = (bound, Some(self.line_of(paths, slope)));
            }
            match () {
                () if bound >= goal || (bound < 0.5 * goal && least >= goal) => break,
                () if held < range.low => lowest = slope,
                () if held > range.high => highest = slope,
                () => break,
            }
            let middle = 0.5 * (lowest + highest);
            slope = if middle.is_finite() { middle } else { slope + stride.copysign(middle) };
            stride *= 3.0;
        }
        (best, sides)
    }

    /// What leaves a side is at least its vertices' surplus, and at least what the rest's lack.
    fn line_of(&self, paths: Paths, slope: f64) -> Line {
        let shares = &self.domain.problem.shares;
        let mut gains: Vec<(f64, f64)> =
            shares.iter().map(|share| (-slope * share, slope.abs() * share)).collect();
        for path in paths.iter() {
            for (end, amount) in [(path.ends().0, path.amount), (path.ends().1, -path.amount)] {
                gains[end] = (gains[end].0 + amount, gains[end].1 + path.amount);
            }
        }
        let rounding = 8.0 * f64::EPSILON * (paths.amounts.len() + shares.len() + 100) as f64;
        // Each free vertex takes the worse side.
        let constants = [1, -1].map(|own: i8| {
            let part =
                |(&(gain, size), &sign): (&(f64, f64), &i8)| match f64::from(own) * gain - rounding * size {
                    least if sign == own || (sign == 0 && least < 0.0) => least,
                    _ => 0.0,
                };
            gains.iter().zip(self.signs).map(part).sum::<f64>()
        });
        let constant = f64::min(constants[0] + slope / 2.0, constants[1] - slope / 2.0);
        let floor = Floor {
            parabola: Parabola { constant, linear: slope / 2.0, square: 0.0 },
            paths,
            ..Floor::default()
        };
        Line { floor, curve: curve_of(constants, slope) }
    }
}

/// The line with these values at the shares 0 and 1.
fn curve_of([first, last]: [f64; 2], slope: f64) -> Curve {
    Curve { halves: [vec![[first, slope, 0.0]], vec![[last, -slope, 0.0]]] }
}
