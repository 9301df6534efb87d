//! Rough cuts for refinement to start from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::sweep::sweep;
use crate::control::Random;
use crate::hypergraph::Direction;
use crate::problem::{Cut, Problem};

/// A vertex drawn in proportion to its weight.
pub fn random_vertex(problem: &Problem, random: &mut Random) -> u32 {
    let mut left: f64 = random.random();
    let drawn = problem.shares.iter().position(|share| {
        left -= share;
        left < 0.0
    });
    drawn.unwrap_or_else(|| problem.heaviest_vertex()) as u32
}

/// Where a side begins to grow: a random vertex, the vertices fixed on one side, or both.
fn seeds(problem: &Problem, random: &mut Random) -> Vec<u32> {
    let drawn = random_vertex(problem, random);
    if !problem.has_fixed() {
        return vec![drawn];
    }
    let mut seeds: Vec<u32> = problem.fixed_on(random.random()).collect();
    if seeds.is_empty() || (problem.fixed(drawn as usize).is_none() && random.random()) {
        seeds.push(drawn);
    }
    seeds
}

/// The best ball around random [`seeds`], grown along the edges, against them, or both.
pub fn around_random_vertex(problem: &Problem, balance: f64, random: &mut Random) -> Cut {
    let ways = [None, Some(Direction::Forward), Some(Direction::Backward)];
    let way = ways.choose(random).copied().flatten();
    let order = problem.graph.breadth_first(
        seeds(problem, random),
        |edge| way.is_none_or(|direction| edge.enters(direction)),
        |vertex| way.is_none_or(|direction| vertex.exits(direction)),
    );
    sweep(problem, balance, &order)
}

/// The best union of whole edges, grown from random [`seeds`] by taking the edge that adds least.
///
/// Where edges are wide, moving single vertices uncuts none of them, and only this sees the way.
pub fn by_whole_edges(problem: &Problem, balance: f64, random: &mut Random) -> Cut {
    let graph = &problem.graph;
    // Weightless vertices count a little, so that every edge has something to add.
    let mass = |vertex: usize| problem.shares[vertex] + 1e-3 / problem.vertex_count() as f64;
    let mut missing: Vec<f64> =
        graph.members.iter().map(|pins| pins.iter().map(|pin| mass(pin.index())).sum()).collect();
    // What an edge adds is judged somewhere between outright, and as a share of the edge.
    let relative = random.random_range(0.3..1.0);
    let worth: Vec<f64> =
        missing.iter().zip(&graph.weights).map(|(all, weight)| all.powf(relative) * weight).collect();
    let (mut inside, mut taken) = (vec![false; problem.vertex_count()], vec![false; graph.edge_count()]);
    let (mut order, mut queue, mut touched) = (seeds(problem, random), BinaryHeap::new(), Vec::new());
    order.iter().for_each(|&vertex| inside[vertex as usize] = true);
    let (mut counted, mut is_touched) = (0, taken.clone());
    loop {
        for &vertex in &order[std::mem::replace(&mut counted, order.len())..] {
            for edge in
                graph.edges_of[vertex as usize].iter().map(|pin| pin.index()).filter(|&edge| !taken[edge])
            {
                missing[edge] -= mass(vertex as usize);
                if !std::mem::replace(&mut is_touched[edge], true) {
                    touched.push(edge);
                }
            }
        }
        for edge in touched.drain(..) {
            is_touched[edge] = false;
            queue.push(Reverse((((missing[edge] / worth[edge]).max(0.0) as f32).to_bits(), edge as u32)));
        }
        let Some(Reverse((_, edge))) = queue.pop() else { return sweep(problem, balance, &order) };
        if !std::mem::replace(&mut taken[edge as usize], true) {
            let members = graph.members[edge as usize].iter().map(|pin| pin.index());
            order.extend(
                members
                    .filter(|&vertex| !std::mem::replace(&mut inside[vertex], true))
                    .map(|vertex| vertex as u32),
            );
        }
    }
}

/// A cut that takes no search, and meets the constraints.
pub fn simple_cut(problem: &Problem) -> Cut {
    let mut best = single_vertex(problem);
    if let Some(side) = problem.allowed_side.as_ref().filter(|_| best.score.shortfall > 0.0) {
        best.keep_better(problem.cut(side.clone()));
    }
    best
}

/// The best single vertex, or all but one, beside those that are fixed.
fn single_vertex(problem: &Problem) -> Cut {
    let graph = &problem.graph;
    let mut best = (f64::INFINITY, 0, true);
    for (vertex, &share) in problem.shares.iter().enumerate().filter(|&(_, &share)| share > 0.0) {
        for &direction in problem.directions() {
            let held = if direction == Direction::Forward { share } else { 1.0 - share };
            if problem.fixed(vertex) == Some(direction == Direction::Backward) || held > problem.limits.most {
                continue;
            }
            let edges = graph.edges_of[vertex].iter().filter(|edge| edge.enters(direction));
            let weight: f64 = edges.map(|edge| graph.weights[edge.index()]).sum();
            let value = weight / problem.objective.denominator(share, (1.0 - share).max(f64::EPSILON));
            if value < best.0 {
                best = (value, vertex, direction == Direction::Forward);
            }
        }
    }
    problem.cut((0..problem.vertex_count()).map(|vertex| (vertex == best.1) == best.2).collect())
}
