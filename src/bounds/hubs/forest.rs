//! The heaviest spanning forest of a circuit, which carries what rounding keeps a flow from delivering.

use super::circuit::Circuit;
use crate::hypergraph::{Rows, order_by, root_of};

pub struct Forest {
    /// Each node that has a parent, with that and the branch to it. Children come before their parents.
    links: Vec<(u32, u32, u32)>,
}

impl Forest {
    /// Of branches that weigh the same, the first is taken, and each tree's heaviest vertex is its root, as in the verifier.
    pub fn new(circuit: &Circuit, weights: &[f64], shares: &[f64]) -> Self {
        let count = circuit.places().len();
        let mut leaders: Vec<u32> = (0..count as u32).collect();
        let mut branches = order_by(circuit.edges.iter().map(|&edge| -weights[edge as usize]));
        branches.retain(|&branch| {
            let [first, second] = circuit.ends[branch as usize].map(|end| root_of(&mut leaders, end));
            leaders[first as usize] = second;
            first != second
        });
        let both_ways = branches.iter().flat_map(|&branch| {
            let [first, second] = circuit.ends[branch as usize];
            [(first, (second, branch)), (second, (first, branch))]
        });
        let (neighbours, mut links) = (Rows::group(count, both_ways), Vec::new());
        let (by_share, mut is_rooted) = (order_by(shares.iter().map(|share| -share)), vec![false; count]);
        let roots = by_share.into_iter().filter(|&vertex| {
            !std::mem::replace(&mut is_rooted[root_of(&mut leaders, vertex) as usize], true)
        });
        let mut pending: Vec<(u32, u32)> = roots.map(|root| (root, root)).collect();
        while let Some((node, parent)) = pending.pop() {
            for &(child, branch) in neighbours[node as usize].iter().filter(|(other, _)| *other != parent) {
                links.push((child, node, branch));
                pending.push((child, node));
            }
        }
        links.reverse();
        Self { links }
    }

    /// By branch of the forest: the most that it carries to even out errors of these sizes at the nodes.
    pub fn repairs(&self, mut errors: Vec<f64>) -> impl Iterator<Item = (usize, f64)> {
        self.links.iter().map(move |&(node, parent, branch)| {
            let below = errors[node as usize];
            errors[parent as usize] += below;
            (branch as usize, below)
        })
    }
}
