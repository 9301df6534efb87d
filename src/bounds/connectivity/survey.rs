//! What is still connected once some edges are removed.

use crate::hypergraph::{Direction, Rows, order_by, position_of_max};
use crate::problem::{Cut, Problem};

const UNSEEN: u32 = u32::MAX;
const ROOT_TRIES: usize = 8;
/// Less than half by more than sums of weights can lose.
const UNDER_HALF: f64 = 0.5 - 1e-9;

/// A breadth-first tree in one direction. Its nodes are the vertices and then the edges.
struct Tree {
    steps: Rows,
    order: Vec<u32>,
    parent: Vec<u32>,
}

impl Tree {
    fn new(problem: &Problem, direction: Direction) -> Self {
        let (graph, mut steps) = (&problem.graph, Rows::default());
        for edges in graph.edges_of.iter() {
            let entered = edges.iter().filter(|edge| edge.enters(direction));
            steps.push(entered.map(|edge| (graph.vertex_count() + edge.index()) as u32));
        }
        for pins in graph.members.iter() {
            steps.push(pins.iter().filter(|pin| pin.exits(direction)).map(|pin| pin.index() as u32));
        }
        Self { parent: vec![UNSEEN; steps.len()], order: Vec::new(), steps }
    }

    /// Grows the tree through the edges that are not removed, and returns the share that it misses.
    fn grow(&mut self, root: u32, removed: &[bool], shares: &[f64]) -> f64 {
        // A removed edge looks as if it had been reached already.
        let (of_vertices, of_edges) = self.parent.split_at_mut(shares.len());
        of_vertices.fill(UNSEEN);
        of_edges
            .iter_mut()
            .zip(removed)
            .for_each(|(parent, &gone)| *parent = if gone { root } else { UNSEEN });
        self.parent[root as usize] = root;
        self.order.clear();
        self.order.push(root);
        let mut next = 0;
        while let Some(&node) = self.order.get(next) {
            next += 1;
            for &further in &self.steps[node as usize] {
                if self.parent[further as usize] == UNSEEN {
                    self.parent[further as usize] = node;
                    self.order.push(further);
                }
            }
        }
        shares
            .iter()
            .zip(&self.parent)
            .map(|(&share, &parent)| if parent == UNSEEN { share } else { 0.0 })
            .sum()
    }

    /// By edge: the share of the vertices below it.
    fn carried(&self, shares: &[f64]) -> Vec<f64> {
        let mut below = shares.to_vec();
        below.resize(self.parent.len(), 0.0);
        for &node in self.order[1..].iter().rev() {
            below[self.parent[node as usize] as usize] += below[node as usize];
        }
        below.split_off(shares.len())
    }
}

/// Trees from and to a root, grown again for each set of removed edges.
pub(super) struct Survey<'a> {
    problem: &'a Problem,
    /// The vertices that have weight, best connected first.
    hubs: Vec<u32>,
    /// One for each direction that differs.
    trees: Vec<Tree>,
    /// The tree that missed most, if a root was found.
    worst: Option<usize>,
    /// The passes over the hypergraph so far.
    pub passes: usize,
}

impl<'a> Survey<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut hubs = order_by((0..problem.vertex_count()).map(|vertex| -problem.graph.degree(vertex)));
        hubs.retain(|&vertex| problem.shares[vertex as usize] > 0.0);
        hubs.insert(1, problem.heaviest_vertex() as u32);
        let trees =
            problem.graph.directions().iter().map(|&direction| Tree::new(problem, direction)).collect();
        Self { problem, hubs, trees, worst: None, passes: 0 }
    }

    /// At least the lighter share of any side that cuts only removed edges, and at most a half.
    ///
    /// That is the most that a tree misses. Only one strong component can reach more than half the weight
    /// both ways, so the verifier finds the same figure, whatever its root.
    pub fn cut_off(&mut self, removed: &[bool]) -> f64 {
        let shares = &self.problem.shares;
        let mut hopeless = vec![false; shares.len()];
        self.worst = None;
        for _ in 0..ROOT_TRIES {
            let Some(&root) = self.hubs.iter().find(|&&hub| !hopeless[hub as usize]) else { break };
            let grow = |tree: &mut Tree| tree.grow(root, removed, shares);
            let missed = match &mut self.trees[..] {
                [outward, inward] => rayon::join(|| grow(outward), || grow(inward)).into(),
                trees => [grow(&mut trees[0]); 2],
            };
            self.passes += self.trees.len();
            let way = position_of_max(&missed);
            if missed[way] < UNDER_HALF {
                self.worst = Some(way);
                return missed[way];
            }
            // No vertex of this tree reaches more than its root does.
            hopeless
                .iter_mut()
                .zip(&self.trees[way].parent)
                .for_each(|(hopeless, &parent)| *hopeless |= parent != UNSEEN);
        }
        0.5
    }

    /// The cut around what the last survey found to be cut off, if it found a root.
    pub fn cut(&self) -> Option<Cut> {
        let way = self.worst?;
        let is_outward = self.problem.graph.directions()[way] == Direction::Forward;
        let parents = &self.trees[way].parent[..self.problem.vertex_count()];
        Some(self.problem.cut(parents.iter().map(|&parent| (parent != UNSEEN) == is_outward).collect()))
    }

    /// The edges that `is_suspect` picks by the share that a tree of the last survey carries through them.
    ///
    /// They come tree by tree, most loaded first, which keeps the edges of a chain together.
    pub fn edges_by_load(&self, is_suspect: impl Fn(usize, f64) -> bool) -> Vec<usize> {
        let (mut listed, mut edges) = (vec![false; self.problem.graph.edge_count()], Vec::new());
        for tree in &self.trees {
            let carried = tree.carried(&self.problem.shares);
            let mut suspects: Vec<usize> =
                (0..listed.len()).filter(|&edge| !listed[edge] && is_suspect(edge, carried[edge])).collect();
            suspects.sort_by(|&a, &b| carried[b].total_cmp(&carried[a]));
            suspects.iter().for_each(|&edge| listed[edge] = true);
            edges.extend(suspects);
        }
        edges
    }
}
