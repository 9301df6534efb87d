//! What the oracle returns (Definition 3.1), and the update that it asks for.

use std::sync::Arc;

use crate::hypergraph::Hypergraph;
use crate::linalg::Pair;
use crate::replay::FlowPlan;

/// A flow in whole units, with its decomposition.
#[derive(Debug, Clone)]
pub struct Flow {
    pub plan: Arc<FlowPlan>,
    /// The amount of one unit.
    pub unit: f64,
    /// From one vertex to another, in units.
    pub demands: Vec<Pair>,
    /// Edges with their units. An edge can be listed more than once.
    pub loads: Vec<(u32, f64)>,
}

/// How the flows of an answer cross a cut.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ways {
    /// One flow, as in the paper. Its directed distances depend on this pivot.
    One { pivot: usize },
    /// One flow, and another that brings the same amounts back. The pivot's terms cancel.
    ThereAndBack,
    /// One flow through undirected edges, which is its own way back.
    Undirected,
}

impl Ways {
    /// The share of an edge's weight that one flow may take.
    pub fn capacity(self) -> f64 {
        if self == Self::ThereAndBack { 0.25 } else { 0.5 }
    }
}

#[derive(Debug, Clone)]
pub enum Finding {
    /// Case A: a side whose sparsity is at most `guarantee` times α.
    Cut { side: Vec<bool>, guarantee: f64 },
    /// Case B: flows that fit in half of each edge's weight.
    Flows(Vec<Flow>),
    /// Case C: a violated path, with the f_p of its triangles.
    Path { vertices: Vec<u32>, amount: f64 },
}

#[derive(Debug, Clone)]
pub struct Answer {
    /// Whether it is Case 1, and not Case 2.
    pub is_concentrated: bool,
    pub alpha: f64,
    /// The dual objective: α, or D • X if a flow falls short of that.
    pub z: f64,
    /// By vertex: what it may send, or if negative, receive.
    pub supply: Vec<f64>,
    pub ways: Ways,
    pub finding: Finding,
}

impl Answer {
    /// The paper's name for its case.
    pub fn case(&self) -> &'static str {
        match (&self.finding, self.is_concentrated) {
            (Finding::Cut { .. }, true) => "1A",
            (Finding::Flows(_), true) => "1B",
            (Finding::Cut { .. }, false) => "2A",
            (Finding::Flows(_), false) => "2B",
            (Finding::Path { .. }, _) => "2C",
        }
    }

    pub fn flows(&self) -> &[Flow] {
        if let Finding::Flows(flows) = &self.finding { flows } else { &[] }
    }

    /// Each flow's demands, in amounts.
    pub fn demands(&self) -> impl Iterator<Item = Pair> {
        self.flows()
            .iter()
            .flat_map(|flow| flow.demands.iter().map(|&(i, j, units)| (i, j, units * flow.unit)))
    }

    /// F - Σ f_p T_p, as squared distances. A flow less its own triangles is its demand matrix D.
    pub fn update(&self) -> Vec<Pair> {
        if let Finding::Path { vertices, amount } = &self.finding {
            let hops = vertices.windows(2).map(|hop| (hop[0], hop[1], -amount));
            return hops.chain([(vertices[0], vertices[vertices.len() - 1], *amount)]).collect();
        }
        self.directed_distances(self.demands().collect())
    }

    /// F, with an A_ij for every hop (Definition 4.1).
    pub fn flow_matrix(&self, hypergraph: &Hypergraph) -> Vec<Pair> {
        let mut hops = Vec::new();
        for flow in self.flows() {
            let split = flow.plan.decompose(hypergraph).unwrap_or_default();
            let carried = split.segments.iter().zip(split.carried()).take(split.hops.len());
            hops.extend(carried.map(|(hop, units)| (hop.first, hop.last, units as f64 * flow.unit)));
        }
        self.directed_distances(hops)
    }

    /// At least the spectral norm of the update less zK.
    pub fn width(&self, shares: &[f64]) -> f64 {
        let most = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        (2.0 * most(&degrees(&self.update(), shares.len())) + self.z * most(shares)) * (1.0 + 1e-9)
    }

    /// Σ amount · A_ij, where A_ij is |v_i - v_j|² - |v_i - v_0|² + |v_j - v_0|².
    fn directed_distances(&self, mut pairs: Vec<Pair>) -> Vec<Pair> {
        match self.ways {
            Ways::One { pivot } => {
                let mut surplus = vec![0.0; self.supply.len()];
                add_surplus(&mut surplus, pairs.iter().copied());
                surplus[pivot] = 0.0;
                let others = surplus.iter().zip(0..).filter(|(sent, _)| **sent != 0.0);
                pairs.extend(others.map(|(sent, vertex)| (vertex, pivot as u32, -sent)));
            }
            Ways::ThereAndBack => {}
            Ways::Undirected => pairs.iter_mut().for_each(|pair| pair.2 *= 2.0),
        }
        pairs
    }
}

/// Adds what each vertex sends beyond what it receives.
pub fn add_surplus(surplus: &mut [f64], demands: impl Iterator<Item = Pair>) {
    for (sender, receiver, amount) in demands {
        surplus[sender as usize] += amount;
        surplus[receiver as usize] -= amount;
    }
}

/// By vertex: the sum of the magnitudes of its pairs.
pub fn degrees(update: &[Pair], vertex_count: usize) -> Vec<f64> {
    let mut degrees = vec![0.0; vertex_count];
    for &(first, second, weight) in update {
        degrees[first as usize] += weight.abs();
        degrees[second as usize] += weight.abs();
    }
    degrees
}
