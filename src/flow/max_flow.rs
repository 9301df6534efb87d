//! The maximum flow between two sets of vertices.

use super::Network;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::hypergraph::{Direction, Incidence};

/// Supplies this many times the flow value still leave it about twelve correct digits.
const PRECISE_RANGE: f64 = 1e4;

/// A maximum flow and a minimum cut.
#[derive(Debug, Clone, PartialEq)]
pub struct MaxFlow {
    /// The weight of the edges that leave `side`.
    pub value: f64,
    /// Holds every source and no sink.
    pub side: Vec<bool>,
    pub edge_flow: Vec<f64>,
}

/// Sends as much as the edge weights allow from `sources` to `sinks`, over the network of `graph`.
pub fn max_flow(
    graph: &Incidence,
    network: &mut Network,
    sources: &[u32],
    sinks: &[u32],
    control: &Control,
) -> Result<MaxFlow> {
    let count = graph.vertex_count();
    if let Some(&index) = sources.iter().chain(sinks).find(|&&vertex| vertex as usize >= count) {
        return Err(Error::VertexOutOfRange { index: index as usize, count });
    }
    let mut sign = vec![0.0; count];
    sources.iter().for_each(|&source| sign[source as usize] = 1.0);
    if let Some(both) = sinks.iter().find(|&&sink| sign[sink as usize] > 0.0) {
        return Err(Error::Invalid(format!("vertex {both} is both a source and a sink")));
    }
    sinks.iter().for_each(|&sink| sign[sink as usize] = -1.0);

    let mut ceiling = capacity_at(graph, sources, Direction::Forward);
    ceiling = ceiling.min(capacity_at(graph, sinks, Direction::Backward));
    let mut supply = vec![0.0; count];
    loop {
        // Twice the most that can flow, so that no terminal runs out and changes sides.
        let plenty = (2.0 * ceiling).max(f64::MIN_POSITIVE);
        supply.iter_mut().zip(&sign).for_each(|(amount, sign)| *amount = sign * plenty);
        network.route(&graph.weights, &supply, control);
        let side = network.largest_source_side();
        let value = graph.cut_weight(&side);
        if value * PRECISE_RANGE < ceiling && !control.is_over() {
            ceiling = value;
            continue;
        }
        let mut edge_flow = network.edge_flows(&graph.weights, &supply, control);
        edge_flow.iter_mut().zip(&graph.weights).for_each(|(flow, &weight)| *flow = flow.min(weight));
        return Ok(MaxFlow { value, side, edge_flow });
    }
}

/// At least the weight of the edges that a walk can enter from `vertices`.
fn capacity_at(graph: &Incidence, vertices: &[u32], direction: Direction) -> f64 {
    let edges = vertices.iter().flat_map(|&vertex| &graph.edges_of[vertex as usize]);
    edges.filter(|edge| edge.enters(direction)).map(|edge| graph.weights[edge.index()]).sum()
}
