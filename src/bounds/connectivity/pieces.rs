//! A hypergraph in pieces may still have no free cut, if no union of its pieces has a share in the range.

use crate::problem::Problem;

/// The pieces whose unions are all tried. The lighter ones count as divisible.
const WHOLE_PIECES: usize = 18;
/// More than the verifier allows for rounding in a sum of shares.
const ROUNDING: f64 = 1e-8;

/// The lightest edge's weight if every side in the range must split a strong component, and otherwise 0.
pub fn threshold_of_pieces(problem: &Problem, components: &[u32]) -> f64 {
    let mut pieces = problem.shares_by(components);
    pieces.sort_unstable_by(f64::total_cmp);
    let (small, large) = pieces.split_at(pieces.len().saturating_sub(WHOLE_PIECES));
    let (divisible, (inside, outside), mut sums) =
        (small.iter().sum::<f64>(), problem.least_shares(), vec![0.0]);
    for share in large {
        (0..sums.len()).for_each(|index| sums.push(sums[index] + share));
    }
    if sums.iter().any(|sum| inside <= sum + divisible + ROUNDING && sum - ROUNDING <= 1.0 - outside) {
        return 0.0;
    }
    let live = problem.graph.members.iter().zip(&problem.graph.weights).filter(|(pins, _)| !pins.is_empty());
    live.map(|(_, &weight)| weight).reduce(f64::min).unwrap_or(0.0)
}
