//! Shortest-path trees.
//!
//! Stored certificates replay these trees, so the result for given lengths must never change: distances
//! are sums of `f32`, and nodes are settled in the order of [`Buckets`]. Paths are thus only nearly the
//! shortest, which costs the bound little and its truth nothing.

use super::buckets::Buckets;
use crate::hypergraph::{Direction, Incidence, Rows};

/// The parent or edge of a root, or of a vertex that was not reached.
pub const NONE: u32 = u32::MAX;
pub(super) const SETTLED: f32 = -1.0;

/// The steps that a walk can take in one direction. An edge with several ways out is a node of its own.
#[derive(Debug, Clone)]
pub struct Adjacency {
    /// For each vertex: an edge, and the node that it leads to.
    pub(super) steps: Rows<(u32, u32)>,
    /// For each edge node: the vertices that it leads to.
    pub(super) exits: Rows,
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
    /// By vertex; infinite if it was not reached.
    pub distance: Vec<f32>,
    /// By node; the vertices come first.
    pub link: Vec<Link>,
    /// The best distance so far of a node that is not settled, and below any for one that is.
    tentative: Vec<f32>,
    queue: Buckets,
}

impl Adjacency {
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

    /// Grows the tree of shortest paths from `root`. Lengths must be positive, and may be infinite.
    pub fn grow(&self, root: u32, lengths: &[f32], tree: &mut Tree) {
        self.grow_from(&[root], lengths, tree);
    }

    /// The same from the nearest of several roots.
    pub fn grow_from(&self, roots: &[u32], lengths: &[f32], tree: &mut Tree) {
        let vertex_count = self.steps.len();
        let node_count = vertex_count + self.exits.len();
        tree.order.clear();
        refill(&mut tree.distance, vertex_count, f32::INFINITY);
        refill(&mut tree.tentative, node_count, f32::INFINITY);
        refill(&mut tree.link, node_count, Link { parent: NONE, edge: NONE });
        roots.iter().for_each(|&root| tree.tentative[root as usize] = SETTLED);
        roots.iter().for_each(|&root| self.settle(root, 0.0, lengths, tree));
        while let Some(node) = tree.queue.pop() {
            let distance = std::mem::replace(&mut tree.tentative[node as usize], SETTLED);
            if distance == SETTLED {
                continue;
            }
            let Some(edge_node) = (node as usize).checked_sub(vertex_count) else {
                self.settle(node, distance, lengths, tree);
                continue;
            };
            for &vertex in &self.exits[edge_node] {
                if distance < tree.tentative[vertex as usize] {
                    tree.link[vertex as usize] = tree.link[node as usize];
                    self.settle(vertex, distance, lengths, tree);
                }
            }
        }
    }

    #[inline(always)]
    fn settle(&self, vertex: u32, distance: f32, lengths: &[f32], tree: &mut Tree) {
        tree.order.push(vertex);
        tree.distance[vertex as usize] = distance;
        tree.tentative[vertex as usize] = SETTLED;
        for &(edge, node) in &self.steps[vertex as usize] {
            let further = distance + lengths[edge as usize];
            if further < tree.tentative[node as usize] {
                tree.tentative[node as usize] = further;
                tree.link[node as usize] = Link { parent: vertex, edge };
                tree.queue.push(further, node);
            }
        }
    }
}

/// About the work of a tree, in nanoseconds of one core.
pub fn tree_work(graph: &Incidence) -> f64 {
    graph.cost_at((90.0, 10.0))
}

fn refill<T: Copy>(buffer: &mut Vec<T>, count: usize, value: T) {
    buffer.clear();
    buffer.resize(count, value);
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
