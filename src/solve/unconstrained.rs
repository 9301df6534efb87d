//! The problem that trees and the tuned loop bound: strongly connected, and without constraints.

use super::run::Run;
use crate::control::{Control, Random, fork};
use crate::cut::Search;
use crate::hypergraph::{Cut, Hypergraph, Objective, Problem};
use crate::replay::weighted_component;

/// A problem whose bounds hold for the original.
pub struct Unconstrained {
    pub problem: Problem,
    /// The value of the best cut of `problem` that is known, and the share of its lighter side.
    pub best_value: f64,
    pub lighter_share: f64,
}

impl Unconstrained {
    /// None unless the weighted vertices are strongly connected. `cut` is the best of `original`.
    pub fn new(
        hypergraph: &Hypergraph,
        components: &[u32],
        original: &Problem,
        cut: &Cut,
        random: &mut Random,
        control: &Control,
    ) -> Option<Self> {
        let (shares, home) = (&original.shares, components[original.heaviest_vertex()]);
        if components.iter().zip(shares).any(|(&component, &share)| component != home && share > 0.0) {
            return None;
        }
        let graph = weighted_component(hypergraph, components, shares);
        let problem = Problem::new(graph, shares.clone(), original.objective, 0.0);
        let mut best = problem.cut(cut.side.clone());
        if original.is_constrained() {
            // A side that disobeys may be far sparser than `cut`, and no bound gets past it.
            let mut search = Search::new(&problem, fork(random));
            search.explore(control);
            best.keep_better(search.best().clone());
        }
        let (inside, outside) = problem.split(&best.side);
        Some(Self { problem, best_value: best.score.value, lighter_share: inside.min(outside) })
    }

    /// The part of the best value that trees alone cannot prove, with a little to spare.
    pub fn loss_of_trees(&self) -> f64 {
        // Hubs outside a side of share s send it s, where its sparsity's denominator is only s (1 - s).
        if self.problem.objective == Objective::Sparsity { self.lighter_share + 0.002 } else { 0.0 }
    }

    /// Whether a bound is all that the run, or this problem, can hope for.
    pub fn suffices(&self, bound: f64, run: &Run) -> bool {
        run.meets_target(bound) || self.best_value <= bound * run.options.target_ratio
    }

    /// Whether more work on this problem is pointless or forbidden.
    pub fn is_settled(&self, run: &Run) -> bool {
        self.suffices(run.bound.value, run) || run.control.is_over()
    }
}
