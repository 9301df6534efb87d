//! Cuts from random values that have been averaged along the edges.

use super::moves::refine;
use super::sweep::sweep;
use crate::control::{Control, Random, gaussian};
use crate::flow::Network;
use crate::hypergraph::{Direction, Incidence, Rows, order_by};
use crate::problem::{Cut, Problem, Score};

/// The values are swept after each of these numbers of steps.
const SWEEPS: [usize; 4] = [8, 16, 32, 64];
/// The steps before flows are sent across the values, in sparse input and in dense.
const LONG_WALK: (usize, usize) = (256, 32);
/// The supply of the first flow, and the most of a later one, in units of the best value.
const FIRST_RATE: f64 = 4.0;
const LATER_RATE: f64 = 3.0;
/// There are up to so many flows each way, while their cuts are within this factor of the best.
const FLOWS: usize = 3;
const PROMISING: f64 = 2.0;
/// A vertex keeps this share of its value, which damps oscillation on cycles.
const LAZINESS: f64 = 0.2;

/// A step adds `factor * (value[from] - value[to])` at `to`, which leaves a constant exactly as it is.
struct Term {
    to: u32,
    from: u32,
    factor: f32,
}

/// One step of a lazy walk, as a flat list of terms, which spares a mispredicted branch at each edge.
///
/// The nodes are the vertices, and then the edges that have several ways out.
struct Walk {
    /// By edge node: the vertices that it leads to, whose mean it holds.
    exits: Rows,
    /// How a vertex moves toward each node that it leads to.
    pulls: Vec<Term>,
}

impl Walk {
    fn new(graph: &Incidence, direction: Direction) -> Self {
        let mut walk = Self { exits: Rows::default(), pulls: Vec::new() };
        let leaving = |vertex: usize| {
            let entered = graph.edges_of[vertex].iter().filter(|edge| edge.enters(direction));
            entered.map(|edge| graph.weights[edge.index()]).sum()
        };
        let leaving: Vec<f64> = (0..graph.vertex_count()).map(leaving).collect();
        for (pins, weight) in graph.members.iter().zip(&graph.weights).filter(|(pins, _)| !pins.is_empty()) {
            let exits = pins.iter().filter(|pin| pin.exits(direction)).map(|pin| pin.index() as u32);
            let (count, node) = (exits.clone().count(), (graph.vertex_count() + walk.exits.len()) as u32);
            let entries = pins.iter().filter(|pin| pin.enters(direction)).map(|pin| pin.index() as u32);
            let pull = |to: u32, from: u32, part: f64| Term {
                to,
                from,
                factor: ((1.0 - LAZINESS) * part * weight / leaving[to as usize]) as f32,
            };
            if count == 1 || pins.len() == 2 {
                for from in exits {
                    let others = entries.clone().filter(|&to| from != to);
                    walk.pulls.extend(others.map(|to| pull(to, from, 1.0 / count as f64)));
                }
            } else {
                walk.exits.push(exits);
                walk.pulls.extend(entries.map(|to| pull(to, node, 1.0)));
            }
        }
        walk
    }

    /// Moves the values of all nodes on by a step. `next` holds a copy of the vertices', before and after.
    fn step(&self, values: &mut [f64], next: &mut [f64]) {
        for (node, exits) in (next.len()..).zip(self.exits.iter()) {
            values[node] =
                exits.iter().map(|&vertex| values[vertex as usize]).sum::<f64>() / exits.len() as f64;
        }
        for &Term { to, from, factor } in &self.pulls {
            next[to as usize] += f64::from(factor) * (values[from as usize] - values[to as usize]);
        }
        values[..next.len()].copy_from_slice(next);
    }
}

/// The orders of random values after each of these rising numbers of steps along `direction`.
///
/// Averaging evens out the values in any set that is hard to leave.
fn diffused(
    graph: &Incidence,
    direction: Direction,
    steps: &[usize],
    random: &mut Random,
    control: &Control,
) -> impl Iterator<Item = Vec<u32>> {
    let (walk, mut taken) = (Walk::new(graph, direction), 0);
    let mut latest: Vec<f64> = (0..graph.vertex_count()).map(|_| gaussian(random)).collect();
    let mut values = latest.clone();
    values.resize(latest.len() + walk.exits.len(), 0.0);
    steps.iter().map_while(move |&end| {
        let steps = std::mem::replace(&mut taken, end)..end;
        steps.take_while(|_| !control.is_over()).for_each(|_| walk.step(&mut values, &mut latest));
        (!control.is_over()).then(|| order_by(latest.iter().copied()))
    })
}

/// The best sweep of diffused values.
pub fn by_diffusion(problem: &Problem, direction: Direction, random: &mut Random, control: &Control) -> Cut {
    let mut best = problem.no_cut();
    for order in diffused(&problem.graph, direction, &SWEEPS, random, control) {
        best.keep_better(sweep(problem, problem.balance(), &order));
    }
    best
}

/// The best minimum cut between the two ends of diffused values, where a good cut scores `known`.
///
/// A sweep fails if the vertices that lead into a set share its values. A flow needs only that they lean one way.
pub fn across_diffusion(
    problem: &Problem,
    direction: Direction,
    mut known: f64,
    random: &mut Random,
    control: &Control,
) -> Cut {
    let steps = [if problem.is_sparse() { LONG_WALK.0 } else { LONG_WALK.1 }];
    // Without direction a walk spreads by the root of its steps, so on a wide mesh the values stay noise.
    if !problem.graph.directed && problem.graph.median_hops(problem.heaviest_vertex()).pow(2) > 4 * steps[0] {
        return problem.no_cut();
    }
    let Some(order) = diffused(&problem.graph, direction, &steps, random, control).next() else {
        return problem.no_cut();
    };
    let (mut leads, mut before) = (vec![0.0; order.len()], 0.0);
    for vertex in order.into_iter().map(|vertex| vertex as usize) {
        leads[vertex] = problem.shares[vertex] * (1.0 - 2.0 * before - problem.shares[vertex]);
        before += problem.shares[vertex];
    }
    let (mut network, mut best) = (Network::new(&problem.graph), problem.no_cut());
    for sign in &[1.0, -1.0][..problem.graph.directions().len()] {
        let mut rate = FIRST_RATE * known;
        for _ in (0..FLOWS).take_while(|_| !control.is_over()) {
            let supply: Vec<f64> = leads.iter().map(|lead| sign * rate * lead).collect();
            network.route(&problem.graph.weights, &supply, control);
            let cut = problem.cut(network.largest_source_side());
            if cut.score == Score::WORST {
                break;
            }
            // More supply gives a more even cut, and less a lighter one.
            let is_uneven = cut.score.shortfall > 0.0;
            let refined = refine(problem, problem.balance(), cut.side, control);
            known = if refined.score.shortfall == 0.0 { known.min(refined.score.value) } else { known };
            rate = if is_uneven { 1.6 * rate } else { (0.5 * rate).min(LATER_RATE * known) };
            let is_promising = cut.score.value < PROMISING * known;
            best.keep_better(refined);
            if !is_promising {
                break;
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::seeded;
    use crate::hypergraph::Hypergraph;
    use crate::problem::Objective;
    use crate::problem::testing::problems;

    #[test]
    fn a_flow_finds_a_cut_that_only_direction_shows() {
        // Each half is a ring with chords. Every vertex of the second leads into the first, and two edges lead back.
        let (half, random) = (300, &mut seeded(0));
        let mut arcs = vec![(0, half), (half / 2, half + half / 2)];
        for (vertex, base) in (0..2 * half).map(|vertex| (vertex, vertex / half * half)) {
            arcs.extend([1, 7, 41].map(|step| (vertex, base + (vertex + step) % half)));
            arcs.extend((base > 0).then_some((vertex, vertex * 11 % half)));
        }
        let (tails, heads) =
            (arcs.iter().map(|arc| [arc.0]).collect(), arcs.iter().map(|arc| [arc.1]).collect());
        let hypergraph = Hypergraph::new(2 * half as usize, tails, heads, vec![1.0; arcs.len()]).unwrap();
        let problem = Problem::new(Incidence::from(&hypergraph), vec![1.0 / 600.0; 600], Objective::Sparsity);
        let planted = problem.cut((0..2 * half).map(|vertex| vertex < half).collect());
        let found = [Direction::Forward, Direction::Backward].map(|direction| {
            across_diffusion(&problem, direction, 20.0 * planted.score.value, random, &Control::default())
        });
        assert!(found.iter().any(|cut| cut.side == planted.side));
    }

    #[test]
    fn a_step_moves_each_vertex_toward_the_mean_of_what_its_edges_lead_to() {
        for (Problem { graph, .. }, mut random) in problems(20) {
            let walk = Walk::new(&graph, Direction::Forward);
            let before: Vec<f64> = (0..20 + walk.exits.len()).map(|_| gaussian(&mut random)).collect();
            let mut after = before[..20].to_vec();
            walk.step(&mut before.clone(), &mut after);
            for vertex in 0..20 {
                let (mut pull, mut total) = (0.0, 0.0);
                for edge in graph.edges_of[vertex].iter().filter(|pin| pin.is_tail()).map(|pin| pin.index()) {
                    let head = graph.members[edge].iter().filter(|pin| pin.is_head());
                    let mean = head.clone().map(|pin| before[pin.index()]).sum::<f64>() / head.count() as f64;
                    pull += graph.weights[edge] * (mean - before[vertex]);
                    total += graph.weights[edge];
                }
                let expected = before[vertex] + (1.0 - LAZINESS) * pull / f64::max(total, 1e-9);
                assert!((after[vertex] - expected).abs() < 1e-5);
            }
        }
    }
}
