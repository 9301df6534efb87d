//! Shortest-path trees.
//!
//! Stored certificates replay these trees, so the result for given lengths must never change: distances
//! are sums of `f32`, and ties go to the lower node, with vertices before edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::hypergraph::{Direction, Incidence, Rows};

/// The parent or edge of a root, or of a vertex that was not reached.
pub const NONE: u32 = u32::MAX;

/// The steps that a walk can take in one direction. An edge with several ways out is a node of its own.
#[derive(Debug, Clone)]
pub struct Roads {
    /// For each vertex: an edge, and the node that it leads to.
    steps: Rows<(u32, u32)>,
    /// For each edge node: the vertices that it leads to.
    exits: Rows,
}

/// How a node was reached.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Link {
    pub parent: u32,
    pub edge: u32,
}

/// A shortest-path tree, and the buffers that grow the next one.
#[derive(Debug, Clone, Default)]
pub struct Tree {
    /// The vertices reached, nearest first.
    pub order: Vec<u32>,
    /// By node; the vertices come first.
    pub distance: Vec<f32>,
    pub link: Vec<Link>,
    heap: BinaryHeap<Reverse<u64>>,
}

impl Roads {
    /// The roads of a hypergraph.
    pub fn new(graph: &Incidence, direction: Direction) -> Self {
        let (mut steps, mut exits) = (Vec::new(), Rows::default());
        for (edge, pins) in graph.members.iter().enumerate() {
            let ways_out = pins.iter().filter(|pin| pin.exits(direction)).map(|pin| pin.index() as u32);
            let ways_in = pins.iter().filter(|pin| pin.enters(direction)).map(|pin| pin.index() as u32);
            if pins.len() <= 2 || ways_out.clone().count() == 1 {
                for from in ways_in {
                    steps.extend(
                        ways_out.clone().filter(|&to| to != from).map(|to| (from, (edge as u32, to))),
                    );
                }
            } else {
                let node = (graph.vertex_count() + exits.len()) as u32;
                steps.extend(ways_in.map(|from| (from, (edge as u32, node))));
                exits.push(ways_out);
            }
        }
        Self { steps: Rows::group(graph.vertex_count(), steps.into_iter()), exits }
    }

    /// Grows the tree of shortest paths from `root`.
    pub fn grow(&self, root: u32, lengths: &[f32], tree: &mut Tree) {
        let vertex_count = self.steps.len();
        let node_count = vertex_count + self.exits.len();
        tree.order.clear();
        tree.distance.clear();
        tree.distance.resize(node_count, f32::INFINITY);
        tree.link.clear();
        tree.link.resize(node_count, Link { parent: NONE, edge: NONE });
        tree.distance[root as usize] = 0.0;
        self.settle(root, lengths, tree);
        while let Some(Reverse(key)) = tree.heap.pop() {
            let (distance, node) = (f32::from_bits((key >> 32) as u32), key as u32 as usize);
            if node >= vertex_count {
                for &vertex in &self.exits[node - vertex_count] {
                    if distance < tree.distance[vertex as usize] {
                        tree.distance[vertex as usize] = distance;
                        tree.link[vertex as usize] = tree.link[node];
                        self.settle(vertex, lengths, tree);
                    }
                }
            } else if distance == tree.distance[node] {
                self.settle(node as u32, lengths, tree);
            }
        }
    }

    #[inline]
    fn settle(&self, vertex: u32, lengths: &[f32], tree: &mut Tree) {
        tree.order.push(vertex);
        let here = tree.distance[vertex as usize];
        for &(edge, node) in &self.steps[vertex as usize] {
            let there = here + lengths[edge as usize];
            if there < tree.distance[node as usize] {
                tree.distance[node as usize] = there;
                tree.link[node as usize] = Link { parent: vertex, edge };
                tree.heap.push(Reverse(u64::from(there.to_bits()) << 32 | u64::from(node)));
            }
        }
    }
}

impl Tree {
    /// Turns what each vertex asks for into what the link to its parent carries.
    pub fn accumulate(&self, amounts: &mut [f64]) {
        for &vertex in self.order[1..].iter().rev() {
            amounts[self.link[vertex as usize].parent as usize] += amounts[vertex as usize];
        }
        amounts[self.order[0] as usize] = 0.0;
    }
}
