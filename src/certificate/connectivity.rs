//! The bound that strong connectivity gives: every cut holds one of the connecting edges.

use super::{Bound, Certificate, SUMMATION_ALLOWANCE};
use crate::control::Control;
use crate::hypergraph::{Hypergraph, Incidence, Pin, Problem, position_of_max};

/// The hypergraph trimmed to the strong component of its heaviest vertex.
///
/// No cut gains weight by trimming, so a bound for the result holds for the whole.
pub fn weighted_component(hypergraph: &Hypergraph, components: &[u32], shares: &[f64]) -> Incidence {
    let kept = components[position_of_max(shares)];
    Incidence::trimmed(hypergraph, |vertex| components[vertex] == kept)
}

/// The bound from the highest weight at which heavier edges still connect the weighted vertices.
///
/// All the edges together must connect them.
pub fn connectivity_bound(problem: &Problem, control: &Control) -> Bound {
    let (graph, root) = (&problem.graph, problem.heaviest_vertex());
    let weighted = |vertex: &u32| problem.shares[*vertex as usize] > 0.0;
    let weighted_count = (0..problem.vertex_count() as u32).filter(weighted).count();
    let connects = |threshold: f64| {
        graph.directions().iter().all(|&direction| {
            let enters = |edge: Pin| edge.enters(direction) && graph.weights[edge.index()] >= threshold;
            let reached = graph.breadth_first([root as u32], enters, |vertex| vertex.exits(direction));
            reached.into_iter().filter(weighted).count() == weighted_count
        })
    };
    let live = graph.members.iter().zip(&graph.weights).filter(|(pins, _)| !pins.is_empty());
    let mut levels: Vec<f64> = live.map(|(_, &weight)| weight).collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup();
    let threshold = levels[levels[1..].partition_point(|&level| !control.is_over() && connects(level))];
    let others: f64 =
        (0..problem.vertex_count()).filter(|&vertex| vertex != root).map(|v| problem.shares[v]).sum();
    let most_demand = problem.objective.demand(problem.shares[root].max(0.5), others.min(0.5));
    let value = threshold / most_demand * (1.0 - SUMMATION_ALLOWANCE);
    Bound { value, certificate: Certificate::Connectivity(threshold) }
}
