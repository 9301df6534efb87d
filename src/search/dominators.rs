//! Cuts of a single edge, found with the dominator tree (the semi-NCA algorithm).

use crate::control::Control;
use crate::hypergraph::{Direction, Pin, Rows};
use crate::problem::{Cut, Problem, Score};

const UNSEEN: u32 = u32::MAX;
const NODES_BETWEEN_CHECKS: usize = 1 << 14;

/// The best side that `root` can reach, along `direction`, through one edge only.
pub fn behind_one_edge(problem: &Problem, root: u32, direction: Direction, control: &Control) -> Cut {
    let (graph, count) = (&problem.graph, problem.vertex_count());
    // Nodes are the vertices and then the edges. Says where a pin leads, if a walk may take it.
    let pins_of =
        |node: usize| if node < count { &graph.edges_of[node] } else { &graph.members[node - count] };
    let across = |node: usize, pin: Pin, onward: bool| {
        let open = if (node < count) == onward { pin.enters(direction) } else { pin.exits(direction) };
        open.then_some(pin.index() + if node < count { count } else { 0 })
    };

    // From here on, nodes are named by their depth-first number.
    let mut number = vec![UNSEEN; count + graph.edge_count()];
    let (mut nodes, mut parent, mut pending) = (Vec::new(), Vec::new(), vec![(root, 0)]);
    while let Some((node, from)) = pending.pop() {
        if number[node as usize] == UNSEEN {
            if nodes.len().is_multiple_of(NODES_BETWEEN_CHECKS) && control.is_over() {
                return problem.no_cut();
            }
            let own = nodes.len() as u32;
            number[node as usize] = own;
            nodes.push(node as usize);
            parent.push(from);
            let onward = pins_of(node as usize).iter().filter_map(|&pin| across(node as usize, pin, true));
            pending.extend(onward.filter(|&next| number[next] == UNSEEN).map(|next| (next as u32, own)));
        }
    }
    // Each fetch has a pass of its own, so that its cache misses overlap.
    let earlier =
        |&node: &usize| pins_of(node).iter().filter_map(move |&pin| Some(across(node, pin, false)? as u32));
    let mut predecessors: Rows = nodes.iter().map(earlier).collect();
    predecessors.iter_mut().flatten().for_each(|previous| *previous = number[*previous as usize]);
    let dominator = immediate_dominators(parent, predecessors, control);
    let Some(dominator) = dominator else { return problem.no_cut() };

    let mut guarded: Vec<f64> =
        nodes.iter().map(|&node| problem.shares.get(node).copied().unwrap_or(0.0)).collect();
    let mut best = (Score::WORST, 0);
    for own in (1..nodes.len()).rev() {
        guarded[dominator[own] as usize] += guarded[own];
        if let Some(edge) = nodes[own].checked_sub(count) {
            let (behind, before) = (guarded[own], 1.0 - guarded[own]);
            let (inside, outside) =
                if direction == Direction::Forward { (before, behind) } else { (behind, before) };
            let score = problem.score_at(problem.balance(), graph.weights[edge], inside, outside);
            best = if score.beats(best.0) { (score, own) } else { best };
        }
    }
    let mut behind = vec![false; nodes.len()];
    for own in best.1..nodes.len() {
        behind[own] = own == best.1 || behind[dominator[own] as usize];
    }
    let before = |vertex: usize| number[vertex] != UNSEEN && !behind[number[vertex] as usize];
    problem.cut((0..count).map(|vertex| before(vertex) == (direction == Direction::Forward)).collect())
}

/// Each node's immediate dominator, for nodes in depth-first order with their tree parents.
fn immediate_dominators(parent: Vec<u32>, predecessors: Rows, control: &Control) -> Option<Vec<u32>> {
    let count = parent.len();
    let mut semi: Vec<u32> = (0..count as u32).collect();
    let (mut lowest, mut ancestor, mut chain) = (semi.clone(), parent.clone(), Vec::new());
    for node in (1..count).rev() {
        if node.is_multiple_of(NODES_BETWEEN_CHECKS) && control.is_over() {
            return None;
        }
        for &previous in predecessors[node].iter().filter(|&&previous| previous != UNSEEN) {
            let mut top = previous as usize;
            while top > node && ancestor[top] as usize > node {
                chain.push(top);
                top = ancestor[top] as usize;
            }
            while let Some(below) = chain.pop() {
                lowest[below] = lowest[below].min(lowest[top]);
                ancestor[below] = ancestor[top];
                top = below;
            }
            semi[node] = semi[node].min(lowest[previous as usize]);
        }
        lowest[node] = semi[node];
    }
    let mut dominator = parent;
    for node in 1..count {
        while dominator[node] > semi[node] {
            dominator[node] = dominator[dominator[node] as usize];
        }
    }
    Some(dominator)
}
