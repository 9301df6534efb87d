//! The optimum by enumeration, skipping only sides whose edges cut so far already rule them out.

use std::collections::BTreeMap;

use crate::control::Control;
use crate::hypergraph::{Pin, order_by};
use crate::problem::{Cut, Problem, Score};

/// The most vertices that enumeration accepts.
pub const MAX_ENUMERATED: usize = 30;

/// An edge as bit sets over the order of decisions.
struct Edge {
    tail: u32,
    head: u32,
    weight: f64,
}

struct Enumeration<'a> {
    problem: &'a Problem,
    control: &'a Control,
    order: Vec<u32>,
    /// The edges of each vertex, and the share still undecided before it, by depth.
    edges: Vec<Vec<Edge>>,
    undecided: Vec<f64>,
    best: Cut,
    interrupted: bool,
}

/// The best cut, starting from a known one, and whether the enumeration ran to its end.
pub fn enumerate(problem: &Problem, known: Cut, control: &Control) -> (Cut, bool) {
    let (graph, count) = (&problem.graph, problem.vertex_count());
    assert!(count <= MAX_ENUMERATED);
    // Deciding fixed and well-connected vertices first cuts edges early, which prunes sooner.
    let urgency =
        |vertex: usize| if problem.fixed(vertex).is_some() { f64::INFINITY } else { graph.degree(vertex) };
    let order = order_by((0..count).map(|vertex| -urgency(vertex)));
    let depth_of = order_by(order.iter().map(|&vertex| f64::from(vertex)));
    let mut merged = BTreeMap::new();
    for (pins, weight) in graph.members.iter().zip(&graph.weights) {
        let bits = |on_side: fn(Pin) -> bool| -> u32 {
            pins.iter().filter(|&&pin| on_side(pin)).map(|pin| 1 << depth_of[pin.index()]).sum()
        };
        *merged.entry((bits(Pin::is_tail), bits(Pin::is_head))).or_insert(0.0) += weight;
    }
    let edges_at = |depth: usize| {
        let holding = merged.iter().filter(|((tail, head), _)| (tail | head) >> depth & 1 == 1);
        holding.map(|(&(tail, head), &weight)| Edge { tail, head, weight }).collect()
    };
    let share_from = |depth: usize| order[depth..].iter().map(|&v| problem.shares[v as usize]).sum();
    let (edges, undecided) = ((0..count).map(edges_at).collect(), (0..=count).map(share_from).collect());
    let mut state =
        Enumeration { problem, control, order, edges, undecided, best: known, interrupted: false };
    state.decide(0, [0; 2], [0.0; 2], 0.0);
    (state.best, !state.interrupted)
}

impl Enumeration<'_> {
    /// Tries both sides for the vertex at `depth`. Index 0 of each pair is inside, and 1 outside.
    fn decide(&mut self, depth: usize, members: [u32; 2], shares: [f64; 2], cut_weight: f64) {
        // The sides as even as the undecided weight can make them, and what each can reach at most.
        let (free, least) = (self.undecided[depth], self.problem.least_shares());
        let joining = (0.5 * (free + shares[1] - shares[0])).clamp(0.0, free);
        let mut hope =
            self.problem.score_at(0.0, cut_weight, shares[0] + joining, shares[1] + (free - joining));
        if hope != Score::WORST {
            hope.shortfall = (least.0 - (shares[0] + free))
                .max(least.1 - (shares[1] + free))
                .max(shares[0] - self.problem.limits.most)
                .max(0.0);
        }
        if self.interrupted || hope.shortfall > 0.0 || hope >= self.best.score {
            return;
        }
        let left = self.order.len() - depth;
        if left == 0 {
            let mut side = [false; MAX_ENUMERATED];
            for (depth, &vertex) in self.order.iter().enumerate() {
                side[vertex as usize] = members[0] >> depth & 1 == 1;
            }
            if self.problem.admits(&side) {
                self.best = Cut { side: side[..depth].to_vec(), score: hope };
            }
            return;
        }
        self.interrupted = left == 8 && self.control.is_over();
        let is_cut =
            |edge: &Edge, members: [u32; 2]| edge.tail & members[0] != 0 && edge.head & members[1] != 0;
        let choices = match self.problem.fixed(self.order[depth] as usize) {
            Some(true) => 0..1,
            Some(false) => 1..2,
            None if depth == 0 && self.problem.is_symmetric() => 0..1,
            None => 0..2,
        };
        for choice in choices {
            let (mut next, mut next_shares) = (members, shares);
            next[choice] |= 1 << depth;
            next_shares[choice] += self.problem.shares[self.order[depth] as usize];
            let newly_cut =
                self.edges[depth].iter().filter(|edge| is_cut(edge, next) && !is_cut(edge, members));
            let added: f64 = newly_cut.map(|edge| edge.weight).sum();
            self.decide(depth + 1, next, next_shares, cut_weight + added);
        }
    }
}
