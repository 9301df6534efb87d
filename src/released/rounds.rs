//! The tuned primal-dual loop.
//!
//! Matrix weights say where demand is missing, edge lengths say where it may go, oracles route it, and
//! what capacity is left carries demands inside each edge. All of it adds up to one dual solution.

use rayon::prelude::*;

use super::matrix_weights::{Exact, MatrixWeights};
use super::mix::Mix;
use super::reweighing::{Column, peak_of};
use super::routing::{gain, hub_gains};
use super::sketch::Sketch;
use super::slack::Slack;
use super::step_rule::StepRule;
use super::{Offer, Prices, RoutingOracle};
use crate::certificate::{Dual, PivotSide, Proof, Route};
use crate::control::{Control, Random, fork};
use crate::hypergraph::{Objective, Problem, position_of_max};
use crate::linalg::Pencil;
use crate::sdp::{Embedding, Round};

/// An edge this many times the weight of any useful cut is as good as uncuttable, and worse conditioned.
const HEAVIEST_CAPACITY: f64 = 1e3;
/// Routes leave this share of every edge free for each unit of the gap, within these limits.
const RESERVE: f64 = 0.18;
const RESERVE_RANGE: (f64, f64) = (0.002, 0.1);
/// Multipliers take at least this share of the routes' gain.
const LEAST_MULTIPLIER: f64 = 0.1;
/// What all edges together cost when empty and free, so that paths stay short.
const BASE_COST: f64 = 0.02;
/// Above this many vertices, a sketch costs less than an eigendecomposition.
const MAX_EXACT: usize = 160;

/// The cheaper way for this many vertices.
fn matrix_weights(vertex_count: usize, random: &mut Random) -> Box<dyn MatrixWeights> {
    if vertex_count <= MAX_EXACT { Box::new(Exact) } else { Box::new(Sketch::new(vertex_count, random)) }
}

/// All that a proof needs of one round.
#[derive(Clone)]
struct State {
    routes: Vec<(std::sync::Arc<Route>, f64)>,
    congestion: Vec<f64>,
    slack: Slack,
    /// For expansion: where the wanted demands that trees do not meet are centred.
    centre: Vec<f64>,
}

/// The loop's state between rounds. Inside it, values are multiples of `unit`.
pub struct TunedLoop<'a> {
    problem: &'a Problem,
    unit: f64,
    capacities: Vec<f64>,
    oracles: Vec<Box<dyn RoutingOracle + 'a>>,
    weights: Box<dyn MatrixWeights>,
    mix: Mix,
    state: State,
    /// The highest estimate since the last proof, and its state once that is no longer the present one.
    unproved: Option<(f64, Option<State>)>,
    embedding: Embedding,
    estimate: f64,
    /// How far recent estimates were below the unit.
    gap: f64,
    rounds: usize,
    random: Random,
}

impl<'a> TunedLoop<'a> {
    /// Starts from the plain spectral bound. `unit` is the value of a good cut.
    pub fn new(
        problem: &'a Problem,
        unit: f64,
        oracles: Vec<Box<dyn RoutingOracle + 'a>>,
        mut random: Random,
        control: &Control,
    ) -> Self {
        let graph = &problem.graph;
        let capacities: Vec<f64> =
            graph.weights.iter().map(|weight| (weight / unit).clamp(0.0, HEAVIEST_CAPACITY)).collect();
        let half = if problem.objective == Objective::Sparsity { 0.5 } else { 1.0 };
        let centre = problem.shares.iter().map(|share| half * share).collect();
        let (mix, slack) = (Mix::new(graph.edge_count()), Slack::new(graph, &capacities, control));
        let state = State { routes: Vec::new(), congestion: mix.congestion.clone(), slack, centre };
        let weights = matrix_weights(problem.vertex_count(), &mut random);
        Self {
            problem,
            unit,
            capacities,
            oracles,
            weights,
            mix,
            state,
            unproved: None,
            embedding: Embedding::default(),
            estimate: 0.0,
            gap: 0.5,
            rounds: 0,
            random,
        }
    }

    /// The latest primal vectors.
    pub fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    /// What the best round since the last proof would give, by an estimate that may be high.
    pub fn promise(&self) -> f64 {
        self.unproved.as_ref().map_or(0.0, |(estimate, _)| estimate * self.unit)
    }

    /// Computes the matrix weights of the present dual solution.
    pub fn weigh(&mut self, control: &Control) {
        let dual = self.state.dual(&self.capacities);
        let (pencil, offset) = self.pencil(&self.state, &dual, &dual.hubs(self.problem.vertex_count()));
        let sharpness = StepRule::after(self.rounds).sharpness;
        drop(dual);
        let spectrum = self.weights.weigh(&pencil, offset, sharpness, &mut self.random, control);
        (self.estimate, self.embedding) = (offset + spectrum.lowest, spectrum.embedding);
        if self.unproved.as_ref().is_none_or(|(best, _)| self.estimate > *best) {
            self.unproved = Some((self.estimate, None));
        }
    }

    /// Answers the matrix weights with a better dual solution. Returns the sides that oracles met.
    pub fn improve(&mut self, control: &Control) -> (Round, Vec<Vec<bool>>) {
        let rule = StepRule::after(self.rounds);
        self.rounds += 1;
        if let Some((_, kept)) = &mut self.unproved {
            kept.get_or_insert_with(|| self.state.clone());
        }
        let shadow_prices = self.state.slack.learn(&self.embedding, rule.step, control);
        let hub_gains = hub_gains(self.problem.objective, &self.embedding);
        let (columns, sides) = self.ask_oracles(&shadow_prices, &hub_gains, rule, control);
        let round = self.figures(&columns);
        if control.is_over() {
            return (round, sides);
        }
        self.remix(columns, &shadow_prices, &hub_gains, rule);
        let leftover =
            self.capacities.iter().zip(&self.mix.congestion).map(|(capacity, used)| capacity * (1.0 - used));
        self.state.slack.refill(leftover.collect(), control);
        if self.problem.objective == Objective::Expansion {
            self.recentre(rule.step);
        }
        (round, sides)
    }

    /// The oracles' new routes, each at its first weight, and the sides that stood in their way.
    fn ask_oracles(
        &mut self,
        shadow_prices: &[f64],
        hub_gains: &[f64],
        rule: StepRule,
        control: &Control,
    ) -> (Vec<Column>, Vec<Vec<bool>>) {
        let tree_gain = self.mix.tree_gain;
        let prices = Prices {
            embedding: &self.embedding,
            hub_gains,
            lengths: &self.lengths(shadow_prices, rule.stiffness),
            capacities: &self.capacities,
            congestion: &self.mix.congestion,
            stiffness: rule.stiffness / peak_of(&self.mix.congestion).max(0.3),
            allotment: rule.share * tree_gain.max(0.1),
            routed_share: if rule.is_early { 1.0 } else { (tree_gain / self.estimate).min(1.0) },
            step: rule.step,
        };
        let randoms: Vec<Random> = self.oracles.iter().map(|_| fork(&mut self.random)).collect();
        let asked = self.oracles.par_iter_mut().zip(randoms);
        let offers: Vec<Offer> =
            asked.map(|(oracle, mut random)| oracle.offer(&prices, &mut random, control)).collect();
        let (mut columns, mut sides) = (Vec::new(), Vec::new());
        for offer in offers {
            sides.extend(offer.sides);
            let Some((route, loads)) = offer.route else { continue };
            let weight = prices.allotment / prices.gain(&route);
            let mut column = Column::new(route, loads, &self.capacities, weight);
            if !column.is_trees() {
                // A flow serves one direction, so it must not fill an edge.
                column.weight = weight.min(rule.share / peak_of(&column.congestion));
            }
            if column.weight > 0.0 && column.width().is_finite() {
                columns.push(column);
            }
        }
        (columns, sides)
    }

    /// The record of a round that added these routes.
    fn figures(&self, columns: &[Column]) -> Round {
        let mut round = Round { alpha: self.unit, ..Round::of("slack") };
        for column in columns {
            round.oracle_case = if column.is_trees() { "trees" } else { "flows" };
            for (route, weight) in column.routes() {
                let demand = route.pairs().map(|pair| pair.2).chain(route.hubs().map(|hub| hub.1));
                round.flow_value += self.unit * weight * demand.sum::<f64>();
            }
            round.width = round.width.max(column.width());
        }
        round
    }

    /// Adds routes to the mix, and re-weighs all of them against the capacity that they take.
    fn remix(&mut self, columns: Vec<Column>, shadow_prices: &[f64], hub_gains: &[f64], rule: StepRule) {
        let capacity_prices: Vec<f64> =
            shadow_prices.iter().zip(&self.capacities).map(|(price, capacity)| price * capacity).collect();
        self.gap = 0.8 * self.gap + 0.2 * (1.0 - self.estimate).max(0.0);
        self.mix.full = 1.0 - (RESERVE * self.gap).clamp(RESERVE_RANGE.0, RESERVE_RANGE.1);
        let gain = |route: &Route| gain(route, &self.embedding, hub_gains);
        self.mix.reweigh(
            columns,
            gain,
            &capacity_prices,
            rule.stiffness,
            rule.stride * self.estimate.max(0.3),
        );
        (self.state.routes, self.state.congestion) = (self.mix.routes(), self.mix.congestion.clone());
    }

    /// What a unit of load costs on each edge: its shadow price, and a multiplier as the edge fills.
    fn lengths(&self, shadow_prices: &[f64], stiffness: f64) -> Vec<f64> {
        let congestion = &self.mix.congestion;
        let peak = peak_of(congestion).max(1e-9);
        let multipliers: Vec<f64> =
            congestion.iter().map(|used| (stiffness * (used / peak - 1.0)).exp()).collect();
        let level = self.mix.paid.max(LEAST_MULTIPLIER * self.mix.gain) / multipliers.iter().sum::<f64>();
        let floor = BASE_COST / congestion.len() as f64;
        let length = |((price, multiplier), capacity): ((&f64, f64), &f64)| {
            price.max(0.0) + (level * multiplier + floor) / capacity.max(1e-30)
        };
        shadow_prices.iter().zip(multipliers).zip(&self.capacities).map(length).collect()
    }

    /// Moves the centre toward the vertices that the embedding places in the middle.
    fn recentre(&mut self, step: f64) {
        let centre = &mut self.state.centre;
        for ((weight, radius), share) in
            centre.iter_mut().zip(self.embedding.squared_radii()).zip(&self.problem.shares)
        {
            *weight = (*weight / (1.0 + step * radius.min(4.0))).max(1e-4 * share);
        }
        let total: f64 = centre.iter().sum();
        centre.iter_mut().for_each(|weight| *weight /= total);
    }

    /// A state's matrices, and what its trees add to the bound apart from them.
    fn pencil(&self, state: &State, dual: &Dual, hubs: &[f64]) -> (Pencil<'a>, f64) {
        let (hubs, offset) = match self.problem.objective {
            Objective::Sparsity => (hubs.to_vec(), 0.0),
            Objective::Expansion => (vec![0.0; hubs.len()], hubs.iter().sum()),
        };
        let (shares, centre) = (&self.problem.shares, state.centre.clone());
        (Pencil { laplacian: dual.laplacian(), shares, hubs, centre }, offset)
    }

    /// Proves the best round since the last proof.
    pub fn prove(&mut self, control: &Control) -> Option<Proof> {
        let (promised, mut kept) = self.unproved.take()?;
        kept.as_mut().unwrap_or(&mut self.state).slack.settle(1e-5 * promised, control);
        let state = kept.as_ref().unwrap_or(&self.state);
        let dual = state.dual(&self.capacities);
        let hubs = dual.hubs(self.problem.vertex_count());
        let (pencil, offset) = self.pencil(state, &dual, &hubs);
        let (lowest, relative_error) = self.weights.settle(&pencil, promised, control);
        if control.is_over() {
            return None;
        }
        let mut centre = state.centre.clone();
        if offset > 0.0 {
            centre
                .iter_mut()
                .zip(hubs)
                .for_each(|(weight, hub)| *weight = (hub + lowest * *weight) / (offset + lowest));
        }
        // Imbalance is charged to distances from the pivot, which a well-tied vertex bears best.
        let pivot = position_of_max(&pencil.diagonal(offset + lowest));
        drop((pencil, kept));
        let claim = Proof::claim(self.problem, dual, centre, pivot, PivotSide::Either);
        claim.prove(self.problem, offset + lowest, relative_error, &mut self.random, control)
    }
}

impl State {
    fn dual(&self, capacities: &[f64]) -> Dual {
        let spreads = self.slack.spreads();
        let mut loads: Vec<f64> =
            self.congestion.iter().zip(capacities).map(|(used, capacity)| used * capacity).collect();
        spreads.edges.iter().zip(&spreads.amounts).for_each(|(&edge, amount)| loads[edge as usize] += amount);
        Dual { routes: self.routes.clone(), spreads, loads, ..Dual::default() }
    }
}
