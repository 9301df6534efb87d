//! Bringing a cut into range where single moves cannot, since heavy vertices must trade sides together.

use super::bipartition::Bipartition;
use super::moves::refine;
use crate::control::Control;
use crate::problem::{Cut, Fit, Problem, fit};

/// The longest lists of sums that one repair may make.
const MOST_SUMS: usize = 1 << 14;

/// The cut itself, or one nearby that is in range, if the cut is not and its value is below `to_beat`.
pub fn repaired(problem: &Problem, mut cut: Cut, to_beat: &Cut, control: &Control) -> Cut {
    let is_promising = cut.score.value < to_beat.score.value || to_beat.score.shortfall > 0.0;
    if cut.score.shortfall == 0.0 || !is_promising || control.is_over() {
        return cut;
    }
    let gains = Bipartition::new(problem, problem.balance(), cut.side.clone()).gain;
    let costs: Vec<f64> = gains.into_iter().map(|gain| -gain).collect();
    if let Fit::Side(side) =
        fit(problem, &problem.exact_range(), cut.side.clone(), &costs, MOST_SUMS, control)
    {
        cut.keep_better(problem.cut(side.clone()));
        cut.keep_better(refine(problem, problem.balance(), side, control));
    }
    cut
}
