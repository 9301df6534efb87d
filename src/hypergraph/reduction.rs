//! The paper's reduction to a directed graph (Fact 1.1).

use super::Hypergraph;

/// A weighted directed graph as a list of arcs.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Digraph {
    pub node_count: usize,
    pub sources: Vec<u32>,
    pub targets: Vec<u32>,
    pub weights: Vec<f64>,
}

impl Hypergraph {
    /// The directed graph with the same minimum cuts.
    ///
    /// With `n` vertices, edge `e` becomes arc `e`, from node `n + 2e` to node `n + 2e + 1`. The arcs from
    /// its tail and to its head follow, each weighing `n` times the total edge weight.
    pub fn to_digraph(&self) -> Digraph {
        let entry = |edge: u32| self.vertex_count() as u32 + 2 * edge;
        let uncuttable = self.vertex_count() as f64 * self.weights().iter().sum::<f64>();
        let through = (0..self.edge_count() as u32).map(|edge| (entry(edge), entry(edge) + 1));
        let into = self.tails().pairs().map(|(edge, vertex)| (vertex, entry(edge)));
        let out_of = self.heads().pairs().map(|(edge, vertex)| (entry(edge) + 1, vertex));
        let (sources, targets): (Vec<u32>, Vec<u32>) = through.chain(into).chain(out_of).unzip();
        let mut weights = self.weights().to_vec();
        weights.resize(sources.len(), uncuttable);
        Digraph { node_count: self.vertex_count() + 2 * self.edge_count(), sources, targets, weights }
    }
}
