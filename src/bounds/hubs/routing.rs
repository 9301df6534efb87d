//! What the packing asks of a way to route its hubs.

use super::Settings;
use super::loads::Loads;
use crate::control::Control;
use crate::problem::Problem;
use crate::replay::HubPlan;

/// How full the edges are before a round.
pub struct Crowding<'a> {
    /// By edge: its load over its weight.
    pub congestion: &'a [f64],
    pub peak: f64,
    /// The rate at which an edge should be shunned as it nears the peak.
    pub stiffness: f64,
    /// About the part of the packing that the round will have, and its hubs.
    pub step: f64,
    pub hub_count: usize,
}

/// A plan's loads, and by vertex, what it costs to serve in proportion to the others.
pub struct Routed {
    pub loads: Loads,
    pub costs: Vec<f32>,
}

pub trait Routing<'a>: Send + Sync + Sized {
    const IS_ELECTRICAL: bool;
    /// About the memory of a packing, for each vertex and for each pin.
    const BYTES: (f64, f64);

    /// About the work of [`Self::new`], or infinity if the problem does not suit.
    fn setup_work(problem: &Problem) -> f64;

    /// About the work of the first round, as far as it is known before the set-up.
    fn least_round_work(problem: &Problem, settings: &Settings) -> f64;

    /// None if the problem turns out not to suit. The best cut weighs about `cut_weight`.
    fn new(problem: &'a Problem, cut_weight: f64, settings: Settings, control: &Control) -> Option<Self>;

    /// The memory of a round's factor, which only the set-up shows.
    fn factor_bytes(&self) -> f64 {
        0.0
    }

    /// The hubs of the round that follows so many.
    fn hub_count(&self, routed: usize) -> usize;

    /// The work of a round.
    fn work(&self, hub_count: usize) -> f64;

    /// The next plan, without hubs or discounts.
    fn plan(&self, crowding: &Crowding) -> HubPlan;

    /// The vertices, with those behind one bottleneck together.
    fn tour(&self) -> &[u32];

    /// The vertex that is most central under the last plan, given each vertex's cost and demand.
    fn median(&self, costs: &[f32], served: &[f64]) -> u32;

    /// Follows a plan, with so much of its gathering flow. None if the time runs out, or the plan is beyond floats.
    fn route(&mut self, plan: &HubPlan, served: &[f64], gathering: f64, control: &Control) -> Option<Routed>;

    /// Orders of the vertices that cross the last plan's bottlenecks.
    fn orders(&self) -> Vec<Vec<u32>>;
}
