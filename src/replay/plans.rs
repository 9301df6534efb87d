//! The flows of a plan of hubs, as a certificate of version 3 stores it.
//!
//! Each vertex belongs to its nearest hub, and a hub's amount is the demand that belongs to it. The hub
//! exchanges that amount with all vertices along shortest-path trees. Only exactly rounded arithmetic is used.

use rayon::prelude::*;

use super::TreeFlow;
use super::spreading::Terrain;
use crate::control::Control;
use crate::hypergraph::{Adjacency, Incidence};

/// Trees grown at once, under the same lengths.
const TREES_AT_ONCE: usize = 2;
/// The discount at which a vertex has no demand left.
pub const NO_DEMAND: u8 = u8::MAX;

/// What fixes a round of flows.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct HubPlan {
    /// The first lengths, as the upper halves of `f32` values.
    pub lengths: Vec<u16>,
    /// After each tree, an edge's length grows by about `exp(rate * load / weight)`.
    pub rate: f64,
    pub hubs: Vec<u32>,
    /// By vertex, or empty for none: how often its demand is lowered from its share, four times to a half.
    pub discounts: Vec<u8>,
}

impl HubPlan {
    /// Whether it can be followed on this hypergraph.
    pub fn fits(&self, graph: &crate::hypergraph::Hypergraph) -> bool {
        self.lengths.len() == graph.edge_count()
            && self.lengths.iter().all(|&bits| length_of(bits).is_normal() && length_of(bits) > 0.0)
            && (0.0..f64::INFINITY).contains(&self.rate)
            && !self.hubs.is_empty()
            && self.hubs.iter().all(|&hub| (hub as usize) < graph.vertex_count())
            && [0, graph.vertex_count()].contains(&self.discounts.len())
    }

    /// A length as a plan holds it.
    pub fn stored_length(length: f64) -> u16 {
        ((length as f32).clamp(1e-30, 1e30).to_bits() >> 16) as u16
    }

    /// Each vertex's part of the demand that is served, and the share of the weight that is spared.
    pub fn demands(&self, shares: &[f64]) -> (Vec<f64>, f64) {
        let part = |discount: u8| match discount {
            NO_DEMAND => 0.0,
            _ => f64::from(8 - discount % 4) / 8.0 / (1u64 << (discount / 4)) as f64,
        };
        let discounts = self.discounts.iter().copied().chain(std::iter::repeat(0));
        let mut served: Vec<f64> =
            shares.iter().zip(discounts).map(|(share, discount)| share * part(discount)).collect();
        let spared: f64 = shares.iter().zip(&served).map(|(share, demand)| share - demand).sum();
        served.iter_mut().for_each(|demand| *demand /= (1.0 - spared).max(0.25));
        (served, spared)
    }
}

pub fn length_of(bits: u16) -> f32 {
    f32::from_bits(u32::from(bits) << 16)
}

fn lengthen(lengths: &mut [f32], weights: &[f64], flow: &TreeFlow, rate: f64) {
    for (edge, load) in flow.loads() {
        let root = 1.0 + 0.5 * (rate * load / weights[edge]).min(8.0) as f32;
        lengths[edge] = (lengths[edge] * root * root).min(1e30);
    }
}

/// Follows plans on one hypergraph.
pub struct HubRouter<'a> {
    graph: &'a Incidence,
    /// These and the flows below are one for each direction that differs: away from the hubs, and toward them.
    pub adjacency: Vec<Adjacency>,
    /// The flows between each vertex and its nearest hub.
    pub forests: Vec<TreeFlow>,
    pub trees: Vec<TreeFlow>,
    /// By edge.
    pub lengths: Vec<f32>,
}

impl<'a> HubRouter<'a> {
    pub fn new(graph: &'a Incidence) -> Self {
        let adjacency: Vec<Adjacency> =
            graph.directions().par_iter().map(|&way| Adjacency::new(graph, way)).collect();
        let flows = |count: usize| vec![TreeFlow::default(); count];
        Self {
            graph,
            forests: flows(adjacency.len()),
            trees: flows(TREES_AT_ONCE),
            adjacency,
            lengths: Vec::new(),
        }
    }

    /// Takes a plan's lengths, and grows its forests. `demands` sum to 1.
    pub fn start(&mut self, plan: &HubPlan, demands: &[f64]) {
        self.lengths.clear();
        self.lengths.extend(plan.lengths.iter().copied().map(length_of));
        let (graph, lengths) = (self.graph, &self.lengths[..]);
        self.forests.par_iter_mut().zip(&self.adjacency).zip(graph.directions()).for_each(
            |((forest, adjacency), &direction)| {
                forest.route(
                    Terrain { graph, adjacency, direction, lengths },
                    &plan.hubs,
                    demands,
                    plan.rate,
                );
            },
        );
        self.forests
            .iter()
            .for_each(|forest| lengthen(&mut self.lengths, &graph.weights, forest, 0.5 * plan.rate));
    }

    /// Gives `visit` each hub of the plan that was started, with its trees. Says whether all had their turn.
    pub fn route(
        &mut self,
        plan: &HubPlan,
        demands: &[f64],
        control: &Control,
        mut visit: impl FnMut(usize, &[TreeFlow], &[TreeFlow]) + Send,
    ) -> bool {
        let (ways, weights) = (self.adjacency.len(), &self.graph.weights);
        for hubs in plan.hubs.chunks(TREES_AT_ONCE / ways) {
            if control.is_over() {
                return false;
            }
            let trees = &mut self.trees[..hubs.len() * ways];
            let rate_of = |hub: u32| {
                plan.rate * self.forests.iter().map(|forest| forest.carried[hub as usize]).sum::<f64>()
                    / ways as f64
            };
            trees.par_iter_mut().enumerate().for_each(|(slot, flow)| {
                let (graph, adjacency, hub) = (self.graph, &self.adjacency[slot % ways], hubs[slot / ways]);
                let terrain = Terrain {
                    graph,
                    adjacency,
                    direction: graph.directions()[slot % ways],
                    lengths: &self.lengths,
                };
                flow.route(terrain, &[hub], demands, rate_of(hub));
            });
            let flows = || hubs.iter().map(|&hub| hub as usize).zip(trees.chunks(ways));
            let lengthen_all = || {
                for (hub, own) in flows() {
                    own.iter()
                        .for_each(|flow| lengthen(&mut self.lengths, weights, flow, rate_of(hub as u32)));
                }
            };
            rayon::join(lengthen_all, || flows().for_each(|(hub, own)| visit(hub, own, &self.forests)));
        }
        true
    }
}
