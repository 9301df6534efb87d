//! What the tuned loop asks of an oracle.

use crate::certificate::Route;
use crate::control::{Control, Random};
use crate::hypergraph::Objective;
use crate::sdp::Embedding;

/// Where demand is missing, and what it costs to route it. Units are those in which the best cut scores 1.
pub struct Prices<'a> {
    pub embedding: &'a Embedding,
    /// By vertex: what a unit amount of trees from it adds to the bound.
    pub hub_gains: &'a [f64],
    /// By edge: what a unit of load costs, what load it can take, and the share of that in use.
    pub lengths: &'a [f64],
    pub capacities: &'a [f64],
    pub congestion: &'a [f64],
    /// How fast the logarithm of a length should grow with congestion.
    pub stiffness: f64,
    /// About how much of the bound a new route will be given.
    pub allotment: f64,
    /// The share of the bound that routes give, and not leftover capacity.
    pub routed_share: f64,
    /// The step for anything that the oracle learns.
    pub step: f64,
}

impl Prices<'_> {
    /// What a route adds to the bound, to first order.
    pub fn gain(&self, route: &Route) -> f64 {
        gain(route, self.embedding, self.hub_gains)
    }
}

pub(super) fn gain(route: &Route, embedding: &Embedding, hub_gains: &[f64]) -> f64 {
    let of_pairs: f64 =
        route.pairs().map(|(first, last, weight)| weight * embedding.distance(first, last)).sum();
    of_pairs + route.hubs().map(|(hub, amount)| amount * hub_gains[hub]).sum::<f64>()
}

/// For expansion, trees meet their own wanted demands exactly, wherever their hubs lie.
pub(super) fn hub_gains(objective: Objective, embedding: &Embedding) -> Vec<f64> {
    let radii = embedding.squared_radii().into_iter();
    radii.map(|radius| if objective == Objective::Sparsity { 1.0 + radius } else { 1.0 }).collect()
}

/// What an oracle found in one round.
#[derive(Default)]
pub struct Offer {
    /// Balanced demands, and the load that they put on each edge.
    pub route: Option<(Route, Vec<f64>)>,
    /// Sides that stood in the way.
    pub sides: Vec<Vec<bool>>,
}

/// A source of dual flow.
pub trait RoutingOracle: Send {
    /// Routes demand that is worth its cost, or passes.
    fn offer(&mut self, prices: &Prices, random: &mut Random, control: &Control) -> Offer;
}
