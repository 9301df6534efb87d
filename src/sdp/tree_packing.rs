//! A bound from trees alone, which needs no circulation and no eigenvalue that could fail to converge.
//!
//! Hubs with share h inside send `h (1 - s) + (1 - h) s` across a side of share s. That is at least half of
//! what an even cut would need, and nearly all that a small side does. So where the best cut guards a
//! sliver and the rest is well connected, a few trees are a tight proof.

use std::sync::Arc;

use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;

use crate::certificate::{Dual, PivotSide, Proof, Route};
use crate::control::{Control, Random};
use crate::hypergraph::{Direction, Objective, Problem, order_by};
use crate::replay::{Router, TreePlan};

const HUBS_PER_PLAN: usize = 8;
/// Hubs are drawn from the best connected vertices, until their edges could carry this many times the goal.
const HUB_ROOM: f64 = 16.0;
/// The rate at which lengths grow with congestion: at first, its growth in each plan, and at most.
const STIFFNESS: (f64, f64, f64) = (6.0, 1.15, 60.0);
/// The proof gives up this share of the trees' amount, so that its matrix is definite.
const DISCOUNT: f64 = 1e-4;

/// Packs at most `most_plans` plans into the edges, until they reach `goal`, or plainly will not reach `useful`.
///
/// The problem's weighted vertices must be strongly connected.
pub fn pack_trees(
    problem: &Problem,
    (useful, goal): (f64, f64),
    most_plans: usize,
    random: &mut Random,
    control: &Control,
) -> Option<Proof> {
    let (weights, candidates) = (&problem.graph.weights, roomy_vertices(problem, goal));
    // A hub's own edges carry all of its trees, so a cramped one spoils its plan.
    let lottery =
        WeightedIndex::new(candidates.iter().map(|(_, room)| (room / candidates[0].1).powi(2))).ok()?;
    let mut router = Router::new(&problem.graph, &problem.shares);
    // The plans' amounts sum to 1, so the bound is the inverse of the highest congestion.
    let (mut dual, mut bounds) = (Dual { loads: vec![0.0; weights.len()], ..Dual::default() }, Vec::new());
    let mut stiffness = STIFFNESS.0;
    for turn in 0..most_plans {
        let bound = bounds.last().copied().unwrap_or(goal);
        let length = |(load, weight): (&f64, &f64)| {
            let toll = (stiffness * (load / weight * bound - 1.0)).exp() + 1e-4;
            (((toll * goal / weight) as f32).clamp(1e-20, 1e20).to_bits() >> 16) as u16
        };
        router.start(TreePlan {
            lengths: dual.loads.iter().zip(weights).map(length).collect(),
            rate: stiffness * bound / (turn + 1) as f64,
            hubs: (0..HUBS_PER_PLAN).map(|_| candidates[lottery.sample(random)].0).collect(),
            amounts: vec![1.0 / HUBS_PER_PLAN as f64; HUBS_PER_PLAN],
        });
        while router.advance() {
            if control.is_over() {
                return None;
            }
        }
        let (plan, loads) = router.finish();
        let step =
            if turn == 0 { 1.0 } else { best_step(&dual.loads, &loads, weights, 2.0 * stiffness * bound) };
        dual.loads.iter_mut().zip(loads).for_each(|(old, new)| *old += step * (new - *old));
        dual.routes.iter_mut().for_each(|(_, factor)| *factor *= 1.0 - step);
        dual.routes.push((Arc::new(Route::Trees(plan)), step));
        bounds.push(
            dual.loads.iter().zip(weights).map(|(load, weight)| weight / load).fold(f64::INFINITY, f64::min),
        );
        stiffness = (stiffness * STIFFNESS.1).min(STIFFNESS.2);
        if is_finished(&bounds, goal * (1.0 + 2.0 * DISCOUNT), useful) {
            break;
        }
    }
    let hubs = dual.hubs(problem.vertex_count());
    let centre = match problem.objective {
        Objective::Sparsity => problem.shares.iter().map(|share| share / 2.0).collect(),
        Objective::Expansion => hubs,
    };
    let claim = Proof::claim(problem, dual, centre, candidates[0].0 as usize, PivotSide::Either);
    claim.prove(problem, 1.0, DISCOUNT, random, control)
}

/// Whether the bounds, one a plan, have reached `goal`, have stopped rising, or will not reach `useful`.
fn is_finished(bounds: &[f64], goal: f64, useful: f64) -> bool {
    let (now, halfway) = (bounds[bounds.len() - 1], bounds[(bounds.len() - 1) / 2]);
    // Each doubling of the plans gains less than the one before.
    let is_hopeless = now * (now / halfway).powi(3) < useful;
    let has_stalled = goal - now > 0.9 * (goal - halfway);
    now >= goal || (bounds.len() >= 16 && (is_hopeless || has_stalled))
}

/// The weighted vertices with most room, which is the capacity in the direction that has less, and that room.
fn roomy_vertices(problem: &Problem, goal: f64) -> Vec<(u32, f64)> {
    let graph = &problem.graph;
    let room = |vertex: usize| {
        let along = |&direction: &Direction| -> f64 {
            let edges = graph.edges_of[vertex].iter().filter(|edge| edge.enters(direction));
            // One heavy edge says little of the way on from its other end.
            edges.map(|edge| graph.weights[edge.index()].min(goal / 32.0)).sum()
        };
        graph.directions().iter().map(along).fold(f64::INFINITY, f64::min)
    };
    let (rooms, mut total): (Vec<f64>, f64) = ((0..problem.vertex_count()).map(room).collect(), 0.0);
    let weighted =
        order_by(rooms.iter().map(|room| -room)).into_iter().filter(|&v| problem.shares[v as usize] > 0.0);
    let is_needed = |&vertex: &u32| {
        total += rooms[vertex as usize];
        total - rooms[vertex as usize] < HUB_ROOM * goal
    };
    weighted.take_while(is_needed).map(|vertex| (vertex, rooms[vertex as usize])).collect()
}

/// The share of new loads that about minimises `Σ exp(sharpness · load / weight)`.
fn best_step(old: &[f64], new: &[f64], weights: &[f64], sharpness: f64) -> f64 {
    let exponents = old
        .iter()
        .zip(new)
        .zip(weights)
        .map(|((old, new), weight)| (sharpness * old / weight, sharpness * new / weight));
    let peak = exponents.clone().map(|(old, _)| old).fold(0.0, f64::max);
    let busy: Vec<(f64, f64)> = exponents.filter(|(old, new)| old.max(*new) > 0.4 * peak).collect();
    let cost = |step: f64| busy.iter().map(|(old, new)| (old + step * (new - old) - peak).exp()).sum::<f64>();
    let steps = std::iter::successors(Some(0.7), |step| Some(0.7 * step)).take(14);
    steps.map(|step| (cost(step), step)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, step)| step)
}
