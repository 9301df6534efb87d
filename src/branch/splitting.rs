//! Where to divide a case.

use crate::bounds::lowrank::{Case, Shared};
use crate::certificate::{Branch, Range};
use crate::problem::Objective;

/// A range is halved if the odds at its ends differ by this factor, or if it hides this share of the gap.
const WIDEST_ODDS: f64 = 20.0;
const LEAST_HIDDEN: f64 = 0.2;

/// The branch that should raise the bound most, unless nothing is left to decide.
pub(super) fn choose(shared: &Shared, case: &Case, goal: f64) -> Option<Branch> {
    let (problem, Range { low, high }) = (shared.problem, case.range);
    if problem.objective == Objective::Expansion && low < 0.5 && 0.5 < high {
        return Some(Branch::Share(0.5));
    }
    // Halving the odds suits a range that reaches down to the smallest sides.
    let odds = (low / (1.0 - low) * high / (1.0 - high)).sqrt();
    let middle = shared.domain.between_steps(odds / (1.0 + odds));
    let can_halve = low < middle && middle < high && high - low > 1e-3 * low.min(1.0 - high);
    // The floor's surplus in the middle of the range is what mixing the two ends hides.
    let estimate = case.relaxation.estimate(shared.model);
    let at_middle = estimate.at(2.0 * middle - 1.0) / problem.objective.denominator(middle, 1.0 - middle);
    let now = case.smooth_estimate(shared);
    let is_wide = high * (1.0 - low) > WIDEST_ODDS * low * (1.0 - high);
    if can_halve && (is_wide || at_middle - now > LEAST_HIDDEN * (goal - now).max(0.01 * goal)) {
        return Some(Branch::Share(middle));
    }
    let (signs, vectors) = (case.relaxation.signs(), case.relaxation.vectors());
    let score = |vertex: usize| {
        let (share, undecided) = (problem.shares[vertex], 1.0 - f64::from(vectors[vertex][0]).powi(2));
        (shared.model.degrees[vertex] + share) * undecided.max(0.0) + 1e-2 * share
    };
    let free = (0..vectors.len()).filter(|&vertex| signs[vertex] == 0);
    free.max_by(|&a, &b| score(a).total_cmp(&score(b))).map(|vertex| Branch::Vertex(vertex as u32))
}
