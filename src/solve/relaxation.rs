//! The problem whose cuts the dual bounds: strongly connected, and without a balance or fixed vertices.
//!
//! Under a balance, small sets with sparse cuts are no answers, but they would hold the bound down. If
//! their weight δ is ignored, a side with balance c keeps at least 1 - δ/c of its demand.

use super::run::Run;
use crate::certificate::Bound;
use crate::control::{Control, Random, fork};
use crate::cut::Search;
use crate::hypergraph::{Cut, Hypergraph, Objective, Problem, position_of_max, shares_of};
use crate::replay::weighted_component;

/// The most small sets that are ignored.
const MAX_PEELS: usize = 24;
/// Pins and vertices that the searches for those sets may cover together.
const PEELING_WORK: usize = 1_500_000;

/// A problem whose bounds, times `factor`, hold for the original.
pub struct Relaxation {
    pub problem: Problem,
    pub ignored: Vec<u32>,
    pub factor: f64,
    /// The value of the best cut of `problem` that is known.
    pub best_value: f64,
}

/// Builds relaxations of one problem.
struct Original<'a> {
    hypergraph: &'a Hypergraph,
    weights: &'a [f64],
    components: &'a [u32],
    problem: &'a Problem,
    cut: &'a Cut,
}

impl Relaxation {
    /// The relaxation that promises most, if any has a bound above 0. `cut` is the best of `problem`.
    pub fn new(
        hypergraph: &Hypergraph,
        weights: &[f64],
        components: &[u32],
        problem: &Problem,
        cut: &Cut,
        random: &mut Random,
        control: &Control,
    ) -> Option<Self> {
        let original = Original { hypergraph, weights, components, problem, cut };
        let mut held = vec![0.0; components.len()];
        components
            .iter()
            .zip(&problem.shares)
            .for_each(|(&component, share)| held[component as usize] += share);
        let home = position_of_max(&held) as u32;
        let mut ignored: Vec<bool> = components.iter().map(|&component| component != home).collect();
        if problem.balance == 0.0 {
            let mut whole = original.without(&ignored)?;
            if problem.has_fixed() {
                // A side that disobeys may be far sparser than `cut`, and no bound gets past it.
                whole.best_value =
                    whole.best_value.min(quick_cut(&whole.problem, random, control).score.value);
            }
            return Some(whole);
        }
        let mut best: Option<Self> = None;
        for _ in 0..(PEELING_WORK / problem.graph.size()).clamp(1, MAX_PEELS) {
            let Some(mut next) = original.without(&ignored) else { break };
            let ceiling = next.promise();
            let sparsest = quick_cut(&next.problem, random, control);
            next.best_value = next.best_value.min(sparsest.score.value);
            let (inside, outside) = next.problem.split(&sparsest.side);
            ignored
                .iter_mut()
                .zip(&sparsest.side)
                .for_each(|(ignored, &side)| *ignored |= side == (inside < outside));
            let is_final = next.promise() >= 0.99 * ceiling || control.is_over();
            best = best.into_iter().chain([next]).max_by(|a, b| a.promise().total_cmp(&b.promise()));
            if is_final || best.as_ref().is_some_and(|best| best.promise() >= ceiling) {
                break;
            }
        }
        best
    }

    /// What an exact bound on the relaxation would give.
    pub fn promise(&self) -> f64 {
        self.best_value * self.factor
    }

    /// Offers the run a bound on the relaxation.
    pub fn keep(&self, bound: Bound, run: &mut Run) {
        run.keep_bound(Bound { value: bound.value * self.factor, ..bound }, &self.ignored);
    }

    /// Whether a bound on the original is all that the run, or the relaxation, can hope for.
    pub fn suffices(&self, bound: f64, run: &Run) -> bool {
        run.meets_target(bound) || self.promise() <= bound * run.options.target_ratio
    }

    /// Whether more work on the relaxation is pointless or forbidden.
    pub fn is_settled(&self, run: &Run) -> bool {
        self.suffices(run.bound.value, run) || run.control.is_over()
    }
}

impl Original<'_> {
    fn without(&self, ignored: &[bool]) -> Option<Relaxation> {
        let (objective, shares) = (self.problem.objective, &self.problem.shares);
        let kept: Vec<f64> = self
            .weights
            .iter()
            .zip(ignored)
            .map(|(&weight, &ignored)| if ignored { 0.0 } else { weight })
            .collect();
        let (lost, left) = self.problem.split(ignored);
        // The verifier allows a side to fall a billionth short of the balance.
        let kept_demand = if lost > 0.0 { 1.0 - lost / (self.problem.balance * (1.0 - 2e-9)) } else { 1.0 };
        let (kept_shares, _) = shares_of(&kept, kept.len()).ok().filter(|_| kept_demand > 1e-3)?;
        let graph = weighted_component(self.hypergraph, self.components, &kept_shares);
        let problem = Problem::new(graph, kept_shares, objective, 0.0);
        let rescale = if objective == Objective::Sparsity { left * left } else { left };
        Some(Relaxation {
            best_value: problem.cut(self.cut.side.clone()).score.value,
            problem,
            ignored: (0..shares.len() as u32)
                .filter(|&v| ignored[v as usize] && shares[v as usize] > 0.0)
                .collect(),
            factor: if lost > 0.0 { kept_demand / rescale } else { 1.0 },
        })
    }
}

fn quick_cut(problem: &Problem, random: &mut Random, control: &Control) -> Cut {
    let mut search = Search::new(problem, fork(random));
    search.explore(control);
    search.best().clone()
}
