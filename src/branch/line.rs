//! The cheapest floor: a straight line in the side's share, from one maximum flow.

use crate::bounds::lowrank::Shared;
use crate::certificate::{Floor, Parabola, Range};
use crate::control::Control;
use crate::flow::{Network, Paths};

/// The slope is changed this often, until the minimum cut's share is in the range.
const TRIES: usize = 6;

/// The best line found, if it reaches `goal`, and the minimum cuts that were met.
///
/// Once every weighted vertex is fixed, the line is exact.
pub(super) fn line_floor(
    shared: &Shared,
    network: &mut Network,
    signs: &[i8],
    range: Range,
    (goal, share): (f64, f64),
    control: &Control,
) -> (Option<Floor>, Vec<Vec<bool>>) {
    let (problem, mut sides) = (shared.problem, Vec::new());
    let share = share.clamp(range.low, range.high);
    let mut slope = goal * problem.objective.slope(share, 1.0 - share);
    let (mut lowest, mut highest, mut stride) = (f64::NEG_INFINITY, f64::INFINITY, goal);
    for _ in 0..TRIES {
        // A fixed vertex offers more than it could ever be worth to leave its side.
        let supply = |(share, &sign): (&f64, &i8)| match sign {
            0 => slope * share,
            _ => f64::from(sign) * 2.0 * (goal + slope.abs()),
        };
        let supply: Vec<f64> = problem.shares.iter().zip(signs).map(supply).collect();
        let routed = network.route(&problem.graph.weights, &supply, control);
        if control.is_over() {
            break;
        }
        let side = network.largest_source_side();
        let held = problem.split(&side).0;
        sides.push(side);
        // Cut weight - slope · share is at least the flow, less what the vertices could gain at most.
        let gains =
            problem.shares.iter().zip(signs).filter(|&(_, &sign)| sign > 0 || (sign == 0 && slope > 0.0));
        let estimate = routed - slope * gains.map(|(share, _)| share).sum::<f64>();
        let bound = shared
            .bound(Parabola { constant: estimate + slope / 2.0, linear: slope / 2.0, square: 0.0 }, range);
        if bound >= goal {
            let mut paths = Paths::default();
            network.decompose(&problem.graph.weights, &supply, |path| {
                paths.push(path);
                true
            });
            return (Some(floor_of(paths, slope, &problem.shares, signs)), sides);
        }
        match () {
            () if bound < 0.5 * goal => break,
            () if held < range.low => lowest = slope,
            () if held > range.high => highest = slope,
            () => break,
        }
        let middle = 0.5 * (lowest + highest);
        slope = if middle.is_finite() { middle } else { slope + stride.copysign(middle) };
        stride *= 3.0;
    }
    (None, sides)
}

/// What leaves a side is at least its vertices' surplus, and each free vertex may take the worse side.
fn floor_of(paths: Paths, slope: f64, shares: &[f64], signs: &[i8]) -> Floor {
    let mut gains: Vec<f64> = shares.iter().map(|share| -slope * share).collect();
    for path in paths.iter() {
        gains[path.ends().0] += path.amount;
        gains[path.ends().1] -= path.amount;
    }
    let worst =
        |(&gain, &sign): (&f64, &i8)| if sign == 0 { gain.min(0.0) } else { gain * f64::from(sign.max(0)) };
    let size = slope.abs() + 2.0 * paths.amounts.iter().sum::<f64>();
    let rounding = 8.0 * f64::EPSILON * (paths.amounts.len() + shares.len() + 100) as f64 * size;
    let constant = gains.iter().zip(signs).map(worst).sum::<f64>() + slope / 2.0 - rounding;
    Floor { parabola: Parabola { constant, linear: slope / 2.0, square: 0.0 }, paths, ..Floor::default() }
}
