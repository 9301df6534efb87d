//! The terms of a dual solution, and what each adds to the routed demands.

use std::sync::Arc;

use crate::flow::Paths;
use crate::hypergraph::Rows;
use crate::linalg::{Laplacian, Pair};
use crate::replay::FlowPlan;

/// Demands that stay inside one edge, each term given by distributions over the edge's members.
#[derive(Debug, Clone, Default)]
pub struct Spreads {
    pub edges: Vec<u32>,
    /// What each term loads its edge with.
    pub amounts: Vec<f64>,
    pub senders: Rows<(u32, f64)>,
    /// An empty row makes the term a clique among the senders, in an undirected edge.
    pub receivers: Rows<(u32, f64)>,
}

impl Spreads {
    /// Appends a term.
    pub fn push(&mut self, edge: u32, amount: f64, senders: &[(u32, f64)], receivers: &[(u32, f64)]) {
        if amount > 0.0 {
            self.edges.push(edge);
            self.amounts.push(amount);
            self.senders.push(senders.iter().copied());
            self.receivers.push(receivers.iter().copied());
        }
    }

    fn iter(&self) -> impl Iterator<Item = (f64, [&[(u32, f64)]; 2])> {
        let sides = self.senders.iter().zip(self.receivers.iter());
        self.amounts.iter().zip(sides).map(|(&amount, (senders, receivers))| (amount, [senders, receivers]))
    }
}

/// Stored flows, and the sum of the demands into which they split.
#[derive(Debug, Clone, Default)]
pub struct Flows {
    /// Each with the amount of one of its units.
    pub plans: Vec<(Arc<FlowPlan>, f64)>,
    /// Whether each demand also runs backward along its own edges, which must be undirected.
    pub is_two_way: bool,
    /// Half of each demand, or all of a two-way one, with equal pairs merged.
    pub pairs: Vec<Pair>,
    pub demand_count: usize,
    /// By vertex, or empty if every vertex receives what it sends.
    pub surplus: Vec<f64>,
}

/// A dual solution of the paper's SDP.
#[derive(Debug, Clone, Default)]
pub struct Dual {
    pub flows: Flows,
    pub spreads: Spreads,
    /// Path inequalities: vertex sequences that use no edge.
    pub triangles: Paths,
    /// What all the terms together put on each edge.
    pub loads: Vec<f64>,
}

impl Dual {
    /// The routed demands.
    pub fn laplacian(&self) -> Laplacian {
        let mut laplacian = Laplacian::default();
        for (amount, [senders, receivers]) in self.spreads.iter() {
            if receivers.is_empty() {
                laplacian.add_variance(senders, 4.0 * amount);
            } else {
                laplacian.add_coupling(senders, receivers, amount / 2.0, amount / 2.0);
            }
        }
        for &(first, second, weight) in &self.flows.pairs {
            laplacian.add_pair(first as usize, second as usize, weight);
        }
        for path in self.triangles.iter() {
            laplacian.add_pair(path.ends().0, path.ends().1, path.amount);
            path.vertices
                .windows(2)
                .for_each(|hop| laplacian.add_pair(hop[0] as usize, hop[1] as usize, -path.amount));
        }
        laplacian
    }

    /// What each vertex sends beyond what it receives. Cliques are balanced.
    pub fn surplus(&self, vertex_count: usize) -> Vec<f64> {
        let mut surplus = self.flows.surplus.clone();
        surplus.resize(vertex_count, 0.0);
        for (amount, sides) in self.spreads.iter().filter(|(_, [_, receivers])| !receivers.is_empty()) {
            for (side, signed) in sides.into_iter().zip([amount, -amount]) {
                side.iter().for_each(|&(vertex, share)| surplus[vertex as usize] += signed * share);
            }
        }
        surplus
    }

    /// At least the number of terms that are summed into any one entry of the matrix.
    pub fn term_count(&self) -> usize {
        let spread = self.spreads.senders.items().len() + self.spreads.receivers.items().len();
        self.flows.demand_count + spread + self.triangles.vertices.items().len()
    }
}
