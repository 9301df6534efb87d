//! Which proofs the tuned solver tries, and in what order.

use super::Status;
use super::primal_dual::{PROOF_COST, START_COST, Solver};
use super::unconstrained::Unconstrained;
use crate::certificate::{Bound, connectivity_bound};
use crate::control::Control;
use crate::hypergraph::Hypergraph;
use crate::sdp::Round;
use crate::sdp::tree_packing::pack_trees;

/// With a time limit, the packing of trees ends at this share of it.
const TREES_SHARE: f64 = 0.8;
/// A side of at most this share is a sliver. Trees alone can be tight where the best cut is one.
pub(super) const SLIVER: f64 = 0.1;
/// Trees alone prove half of what they route, so they are the last resort above this ratio.
const TREES_RATIO: f64 = 2.5;
/// The gap after the tuned loop that earns the low-rank method a try.
const WIDE_GAP: f64 = 0.5;
/// The share below which sides must be ruled out by one edge, for the low-rank method to go first.
const LEAST_SLIVER: f64 = 0.005;

impl Solver<'_, '_> {
    /// Whether a bound is asked for, can still help, and has time to start.
    fn wants_bound(&mut self) -> bool {
        self.run.options.certify
            && !self.run.is_done()
            && self.run.cut.score.shortfall == 0.0
            && self.run.can_afford(START_COST)
    }

    /// Whether a bound is wanted, and the ratio is above `1 + gap`. More effort lets a narrower gap do.
    fn has_gap(&mut self, gap: f64) -> bool {
        self.wants_bound() && self.run.ratio() > 1.0 + gap / self.run.options.effort.max(1.0)
    }

    /// Whether branching is allowed and can still help. It goes on past the default target.
    fn wants_branching(&mut self) -> bool {
        let is_unproved = self.run.status() == Status::TargetReached && self.run.aims_at_optimum();
        self.budget.branching > 0 && (self.wants_bound() || (is_unproved && self.run.options.certify))
    }

    /// Tries the proofs in turn, likeliest first, while the gap is wide enough to earn the next.
    pub(super) fn raise_bound(&mut self, hypergraph: &Hypergraph, components: &[u32], prelude: &Control) {
        if self.wants_bound() {
            self.bound_by_connectivity(prelude);
        }
        // A constraint usually rules out the cut that limits a bound on all sides.
        let cases_first =
            self.problem.is_constrained() || (self.budget.is_small && self.run.aims_at_optimum());
        if cases_first && (self.wants_bound() || self.wants_branching()) {
            self.bound_by_cases(self.budget.branching);
        }
        if self.has_gap(if cases_first { self.budget.gap_after_cases } else { self.budget.least_gap })
            && let Some(whole) = Unconstrained::new(
                hypergraph,
                components,
                self.problem,
                &self.run.cut,
                &mut self.random,
                prelude,
            )
        {
            self.bound_all_sides(&whole, cases_first);
        }
        if !cases_first && self.wants_branching() {
            self.bound_by_cases(self.budget.branching);
        }
    }

    /// Bounds the problem without its constraints, if it has any.
    fn bound_all_sides(&mut self, whole: &Unconstrained, mut has_tried_cases: bool) {
        let is_sliver = whole.lighter_share <= SLIVER;
        let cases_first = !has_tried_cases && self.suits_cases();
        let has_tried_trees = is_sliver || cases_first;
        if has_tried_trees {
            self.bound_by_trees(whole, if is_sliver { 1.0 + SLIVER } else { TREES_RATIO });
        }
        if cases_first && self.has_gap(self.budget.least_gap) {
            self.bound_by_cases(0);
        }
        has_tried_cases |= cases_first;
        if self.has_gap(if has_tried_cases { self.budget.gap_after_cases } else { self.budget.least_gap }) {
            self.bound_by_flows(whole);
        }
        if !has_tried_cases && self.has_gap(WIDE_GAP) {
            self.bound_by_cases(0);
        }
        if !has_tried_trees && self.run.ratio() > TREES_RATIO && self.wants_bound() {
            self.bound_by_trees(whole, whole.best_value / self.run.bound.value);
        }
    }

    /// Whether paths should do better than the tuned loop, although no constraint is given.
    ///
    /// In sparse directed input its circulation is slow to balance. And if the best cut is worth few edges,
    /// any one edge rules out the slivers, which are what the low-rank method is slow to see.
    fn suits_cases(&self) -> bool {
        let graph = &self.problem.graph;
        let lightest =
            graph.weights.iter().copied().filter(|&weight| weight > 0.0).fold(f64::INFINITY, f64::min);
        graph.directed && self.problem.is_sparse() && lightest >= LEAST_SLIVER * self.run.cut.score.value
    }

    fn bound_by_connectivity(&mut self, control: &Control) {
        let (goal, passes) = (self.run.cut.score.value, self.budget.connectivity_passes);
        let (bound, cut) = connectivity_bound(self.problem, goal, passes, control);
        self.run.bound.keep_higher(bound);
        self.with_search(|search| search.offer(vec![cut], control));
    }

    /// Packs trees for as long as they may come within `ratio` of the best cut.
    fn bound_by_trees(&mut self, whole: &Unconstrained, ratio: f64) {
        if whole.is_settled(self.run) || !self.run.can_afford(PROOF_COST / 2.0) {
            return;
        }
        let goal = whole.best_value * self.run.options.target_ratio.recip().min(1.0 - whole.loss_of_trees());
        let (aims, control) =
            ((whole.best_value / ratio, goal), self.run.control.with_share_of_time(TREES_SHARE));
        if let Some(proof) =
            pack_trees(&whole.problem, aims, self.budget.tree_plans, &mut self.random, &control)
        {
            self.run.bound.keep_higher(Bound::of_proofs(vec![proof]));
            self.run.report(Round { alpha: goal, ..Round::of("packing") });
        }
    }
}
