//! Flows as weighted hyperpaths (Definition 4.5).

use super::Network;
use super::network::{Arc, Origin, capacity_ceiling};
use crate::hypergraph::Rows;

/// An amount sent along vertices, where hop `k` goes through `edges[k]`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Path<'a> {
    pub vertices: &'a [u32],
    pub edges: &'a [u32],
    pub amount: f64,
}

impl Path<'_> {
    /// The first and the last vertex.
    pub fn ends(&self) -> (usize, usize) {
        (self.vertices[0] as usize, self.vertices[self.vertices.len() - 1] as usize)
    }
}

/// Many paths, stored compactly.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Paths {
    pub vertices: Rows,
    pub edges: Rows,
    pub amounts: Vec<f64>,
}

impl Paths {
    /// Appends a path.
    pub fn push(&mut self, path: Path) {
        self.vertices.push(path.vertices.iter().copied());
        self.edges.push(path.edges.iter().copied());
        self.amounts.push(path.amount);
    }

    /// The paths in order.
    pub fn iter(&self) -> impl Iterator<Item = Path<'_>> {
        let parts = self.vertices.iter().zip(self.edges.iter()).zip(&self.amounts);
        parts.map(|((vertices, edges), &amount)| Path { vertices, edges, amount })
    }

    /// What passes through each edge.
    pub fn loads(&self, edge_count: usize) -> Vec<f64> {
        let mut loads = vec![0.0; edge_count];
        self.edges.pairs().for_each(|(path, edge)| loads[edge as usize] += self.amounts[path as usize]);
        loads
    }
}

impl Network {
    /// Splits what the last [`Self::route`] delivered into paths, given the same arguments.
    ///
    /// Walking back from the sinks leaves out cycles, and supply that was stranded on the way. The largest
    /// sinks come first, and the work ends when `emit` returns false.
    pub fn decompose(&mut self, capacities: &[f64], supply: &[f64], mut emit: impl FnMut(Path) -> bool) {
        let mut inflow = self.inflows(capacities, supply);
        let mut unspent: Vec<f64> = supply.iter().map(|amount| amount.max(0.0)).collect();
        unspent.resize(self.node_count(), 0.0);
        self.rewind_cursors();
        let mut depth_of = vec![usize::MAX; self.node_count()];
        let (mut walk, mut vertices, mut edges) = (Vec::<usize>::new(), Vec::new(), Vec::new());
        let mut sinks: Vec<usize> =
            (0..supply.len()).filter(|&sink| self.received(sink, supply) > 0.0).collect();
        sinks.sort_by(|&a, &b| supply[a].total_cmp(&supply[b]));
        for sink in sinks {
            let mut owed = self.received(sink, supply);
            while owed > 0.0 {
                let node = walk.last().map_or(sink, |&arc| self.arcs[arc].target as usize);
                depth_of[node] = walk.len();
                let keep = if unspent[node] > 0.0 {
                    let amount = drain(&mut inflow, &walk, owed.min(unspent[node]));
                    owed -= amount;
                    unspent[node] -= amount;
                    self.read_back(sink, &walk, &mut vertices, &mut edges);
                    if !emit(Path { vertices: &vertices, edges: &edges, amount }) {
                        return;
                    }
                    walk.iter().position(|&arc| inflow[arc] <= 0.0).unwrap_or(walk.len())
                } else if let Some(arc) = self.next_inflow(node, &inflow) {
                    walk.push(arc);
                    let depth = depth_of[self.arcs[arc].target as usize];
                    if depth == usize::MAX {
                        continue;
                    }
                    drain(&mut inflow, &walk[depth..], f64::INFINITY);
                    walk.pop();
                    let emptied = walk[depth..].iter().position(|&arc| inflow[arc] <= 0.0);
                    emptied.map_or(walk.len(), |offset| depth + offset)
                } else if let Some(&last) = walk.last() {
                    // Only rounding leads into a dead end.
                    inflow[last] = 0.0;
                    walk.len() - 1
                } else {
                    break;
                };
                walk.drain(keep..).for_each(|arc| depth_of[self.arcs[arc].target as usize] = usize::MAX);
            }
            walk.drain(..).for_each(|arc| depth_of[self.arcs[arc].target as usize] = usize::MAX);
            depth_of[sink] = usize::MAX;
        }
    }

    /// What arrives against each arc: the residual that it has gained.
    pub(super) fn inflows(&self, capacities: &[f64], supply: &[f64]) -> Vec<f64> {
        let ceiling = capacity_ceiling(supply);
        let gained = |(arc, origin): (&Arc, &Origin)| {
            // Flow that came and went can leave rounding dust, which must not pass for flow the wrong way.
            if origin.is_open_back { arc.residual - origin.capacity(capacities, ceiling) } else { 0.0 }
        };
        self.arcs.iter().zip(&self.origin).map(gained).collect()
    }

    pub(super) fn next_inflow(&mut self, node: usize, inflow: &[f64]) -> Option<usize> {
        let end = self.arcs_of(node).end;
        let found = (self.cursor[node] as usize..end).find(|&arc| inflow[arc] > 0.0);
        self.cursor[node] = found.unwrap_or(end) as u32;
        found
    }

    /// Turns a walk back from `sink` into the vertices and edges of the path to it.
    fn read_back(&self, sink: usize, walk: &[usize], vertices: &mut Vec<u32>, edges: &mut Vec<u32>) {
        vertices.clear();
        edges.clear();
        for &arc in walk.iter().rev().filter(|&&arc| (self.arcs[arc].target as usize) < self.vertex_count) {
            vertices.push(self.arcs[arc].target);
            edges.push(self.origin[arc].edge);
        }
        vertices.push(sink as u32);
    }
}

/// Removes as much as `arcs` all carry, up to `most`, and returns the amount.
pub(super) fn drain(inflow: &mut [f64], arcs: &[usize], most: f64) -> f64 {
    let amount = arcs.iter().map(|&arc| inflow[arc]).fold(most, f64::min);
    arcs.iter().for_each(|&arc| inflow[arc] -= amount);
    amount
}
