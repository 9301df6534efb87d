//! The best side that a minimum cut shows. Several bottlenecks often stop one flow, and the cut is their union.

use super::Finding;
use crate::hypergraph::{Direction, Pin, mask_of, root_of};
use crate::problem::{Cut, Problem};

/// Case A for the best of the sides' pieces, with the most even side that its edges cut off.
pub fn sparsest_piece(problem: &Problem, sides: [Vec<bool>; 2], alpha: f64) -> Finding {
    let mut best = problem.cut(sides[0].clone());
    for side in &sides[..if sides[0] == sides[1] { 1 } else { 2 }] {
        best.keep_better(best_piece(problem, side));
    }
    for side in closures(problem, &best.side) {
        if side != best.side {
            best.keep_better(problem.cut(side));
        }
    }
    let (inside, outside) = problem.split(&best.side);
    let sparsity = best.score.value * problem.objective.denominator(inside, outside) / (inside * outside);
    Finding::Cut { side: best.side, guarantee: sparsity / alpha * (1.0 + 1e-9) }
}

/// A tail inside and a head outside, if the edge is cut.
fn crossing(pins: &[Pin], side: &[bool]) -> Option<[usize; 2]> {
    let tail = pins.iter().find(|pin| pin.is_tail() && side[pin.index()])?;
    let head = pins.iter().find(|pin| pin.is_head() && !side[pin.index()])?;
    Some([tail.index(), head.index()])
}

/// The best cut around one connected piece of the side or of the rest.
fn best_piece(problem: &Problem, side: &[bool]) -> Cut {
    let (graph, count) = (&problem.graph, side.len());
    let mut parent: Vec<u32> = (0..count as u32).collect();
    for pins in graph.members.iter() {
        let mut roots = [None; 2];
        for pin in pins {
            let own = root_of(&mut parent, pin.index() as u32);
            parent[own as usize] = *roots[usize::from(side[pin.index()])].get_or_insert(own);
        }
    }
    let pieces: Vec<u32> = (0..count as u32).map(|vertex| root_of(&mut parent, vertex)).collect();
    let (held, mut cut_weights) = (problem.shares_by(&pieces), vec![0.0; count]);
    for (pins, weight) in graph.members.iter().zip(&graph.weights) {
        crossing(pins, side).iter().flatten().for_each(|&end| cut_weights[pieces[end] as usize] += weight);
    }
    let value =
        |piece: usize| problem.score_at(0.0, cut_weights[piece], held[piece], 1.0 - held[piece]).value;
    let best = (0..held.len()).min_by(|&a, &b| value(a).total_cmp(&value(b))).unwrap_or(0);
    problem.cut(pieces.iter().map(|&piece| (piece as usize == best) == side[best]).collect())
}

/// The smallest side and the largest that cut no other edges, and keep those edges' members where they are.
fn closures(problem: &Problem, side: &[bool]) -> [Vec<bool>; 2] {
    let graph = &problem.graph;
    let is_cut: Vec<bool> = graph.members.iter().map(|pins| crossing(pins, side).is_some()).collect();
    [(Direction::Forward, true), (Direction::Backward, false)].map(|(direction, inside)| {
        let pins =
            graph.members.iter().zip(&is_cut).filter(|(_, is_cut)| **is_cut).flat_map(|(pins, _)| pins);
        let starts = pins
            .filter(|pin| pin.enters(direction) && side[pin.index()] == inside)
            .map(|pin| pin.index() as u32);
        let enters = |edge: Pin| edge.enters(direction) && !is_cut[edge.index()];
        let reached = graph.breadth_first(starts, enters, |pin| pin.exits(direction));
        mask_of(side.len(), &reached).into_iter().map(|is_reached| is_reached == inside).collect()
    })
}
