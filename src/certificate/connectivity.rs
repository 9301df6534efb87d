//! Bounds from connectivity: every cut holds an edge, and few edges cannot cut off much.
//!
//! On sparse directed input, such as circuits, the best cut has only a few edges. The SDP is weak there,
//! and this search is often exact.

use super::removal::Removal;
use super::{Bound, Certificate, SUMMATION_ALLOWANCE};
use crate::control::Control;
use crate::hypergraph::{Cut, Pin, Problem, order_by};
use crate::replay::Roads;

/// The search rules out cuts of up to this many of the lightest edges.
const MOST_REMOVED: usize = 3;
/// It is not worth starting if the best cut is worth more edges than this, since flows then do better.
const HOPELESS: f64 = 9.0;

/// A bound near `goal` if few edges stand in its way, and otherwise a lower one, with any cut that was met.
///
/// The weighted vertices must be strongly connected. `budget` counts passes over the hypergraph.
pub fn connectivity_bound(problem: &Problem, goal: f64, budget: usize, control: &Control) -> (Bound, Cut) {
    if problem.balance > 0.0 {
        return (Bound::default(), problem.no_cut());
    }
    let threshold = connecting_weight(problem, control);
    let heaviest = problem.heaviest_vertex();
    let others: f64 = (0..problem.vertex_count()).filter(|&v| v != heaviest).map(|v| problem.shares[v]).sum();
    let mut proved = threshold / problem.objective.demand(problem.shares[heaviest].max(0.5), others.min(0.5));
    let per_edge = threshold / problem.objective.demand(0.5, 0.5);
    let mut cut = problem.no_cut();
    if goal <= HOPELESS * per_edge {
        let roads: Vec<Roads> =
            problem.graph.directions().iter().map(|&way| Roads::new(&problem.graph, way)).collect();
        let hubs = order_by((0..problem.vertex_count()).map(|v| -problem.graph.degree(v)));
        for removed in 1..=MOST_REMOVED {
            let target = goal.min((removed + 1) as f64 * per_edge);
            if target <= proved * 1.01 {
                continue;
            }
            let search = Removal { problem, roads: &roads, hubs: &hubs, threshold, target, control };
            let Some(found) = search.run(budget) else { break };
            found.cut.into_iter().for_each(|found| _ = cut.keep_better(found));
            proved = proved.max(found.bound);
            if found.bound < target {
                break;
            }
        }
    }
    let certificate =
        Certificate::Connectivity { threshold, bound: proved * (1.0 - SUMMATION_ALLOWANCE / 4.0) };
    (Bound { value: proved * (1.0 - SUMMATION_ALLOWANCE), certificate }, cut)
}

/// The highest weight at which the edges that heavy still connect the weighted vertices strongly.
fn connecting_weight(problem: &Problem, control: &Control) -> f64 {
    let (graph, root) = (&problem.graph, problem.heaviest_vertex() as u32);
    let weighted = |vertex: &u32| problem.shares[*vertex as usize] > 0.0;
    let weighted_count = (0..problem.vertex_count() as u32).filter(weighted).count();
    let connects = |threshold: f64| {
        graph.directions().iter().all(|&direction| {
            let enters = |edge: Pin| edge.enters(direction) && graph.weights[edge.index()] >= threshold;
            let reached = graph.breadth_first([root], enters, |vertex| vertex.exits(direction));
            reached.into_iter().filter(weighted).count() == weighted_count
        })
    };
    let live = graph.members.iter().zip(&graph.weights).filter(|(pins, _)| !pins.is_empty());
    let mut levels: Vec<f64> = live.map(|(_, &weight)| weight).collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup();
    levels[levels[1..].partition_point(|&level| !control.is_over() && connects(level))]
}
