//! The tuned primal-dual loop.
//!
//! Matrix weights say where demand is missing, edge lengths say where it may go, oracles route it, and
//! what capacity is left carries demands inside each edge. All of it adds up to one dual solution.

use rayon::prelude::*;

use super::matrix_weights::{MatrixWeights, matrix_weights};
use super::mix::{Mix, peak_of};
use super::routing::{gain, hub_gains};
use super::slack::Slack;
use super::{Embedding, Prices, Round, RoutingOracle, knob};
use crate::certificate::{Dual, Pencil, PivotSide, Proof, Route};
use crate::control::{Control, Random, fork};
use crate::hypergraph::{Objective, Problem, position_of_max};

/// An edge this many times the weight of any useful cut is as good as uncuttable, and worse conditioned.
const HEAVIEST_CAPACITY: f64 = 1e3;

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
    /// The state of the highest estimate since the last proof.
    unproved: Option<(f64, State)>,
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
        let (pencil, offset) = self.pencil(&self.state, &self.state.dual(&self.capacities));
        let sharpness = (knob("SH0", 6.0) + knob("SH1", 0.6) * self.rounds as f64).min(knob("SHMAX", 80.0));
        let spectrum = self.weights.weigh(&pencil, offset, sharpness, &mut self.random, control);
        (self.estimate, self.embedding) = (offset + spectrum.lowest, spectrum.embedding);
        if self.unproved.as_ref().is_none_or(|(best, _)| self.estimate > *best) {
            self.unproved = Some((self.estimate, self.state.clone()));
        }
    }

    /// Answers the matrix weights with a better dual solution. Returns the sides that oracles met.
    pub fn improve(&mut self, control: &Control) -> (Round, Vec<Vec<bool>>) {
        let age = self.rounds as f64;
        self.rounds += 1;
        let step = knob("STEP", 0.5) / (1.0 + age / knob("AGE", 14.0));
        let stiffness = (knob("B0", 12.0) + knob("B1", 1.2) * age).min(knob("BMAX", 150.0));
        let worth = self.state.slack.learn(&self.embedding, step, control);
        let hub_gains = hub_gains(self.problem.objective, &self.embedding);
        let lengths = self.lengths(&worth, stiffness);
        let share = (knob("FR", 1.5) / (age + 2.0)).max(knob("FMIN", 0.03));
        let prices = Prices {
            embedding: &self.embedding,
            hub_gains: &hub_gains,
            lengths: &lengths,
            capacities: &self.capacities,
            congestion: &self.mix.congestion,
            stiffness: stiffness / peak_of(&self.mix.congestion).max(0.3),
            allotment: share * self.mix.tree_gain.max(0.1),
            routed_share: if age < 6.0 { 1.0 } else { (self.mix.tree_gain / self.estimate).min(1.0) },
            step,
        };
        let (mut round, mut new, mut sides) =
            (Round { alpha: self.unit, ..Round::of("slack") }, Vec::new(), Vec::new());
        let randoms: Vec<Random> = self.oracles.iter().map(|_| fork(&mut self.random)).collect();
        let asked = self
            .oracles
            .par_iter_mut()
            .zip(randoms)
            .map(|(oracle, mut random)| oracle.offer(&prices, &mut random, control));
        for offer in asked.collect::<Vec<_>>() {
            sides.extend(offer.sides);
            if let Some((route, mut congestion)) = offer.route {
                let mut weight = prices.allotment / prices.gain(&route);
                congestion
                    .iter_mut()
                    .zip(&self.capacities)
                    .for_each(|(load, capacity)| *load = if *load > 0.0 { *load / capacity } else { 0.0 });
                if !matches!(route, Route::Trees(_)) {
                    weight = weight.min(knob("FW", 1.0) * share / peak_of(&congestion));
                }
                let width = weight * peak_of(&congestion);
                if weight > 0.0 && width.is_finite() {
                    round.oracle_case = if matches!(route, Route::Trees(_)) { "trees" } else { "flows" };
                    let demand = route.pairs().map(|pair| pair.2).chain(route.hubs().map(|hub| hub.1));
                    round.flow_value += self.unit * weight * demand.sum::<f64>();
                    round.width = round.width.max(width);
                    new.push((route, congestion, weight));
                }
            }
        }
        let whole_worth: Vec<f64> =
            worth.iter().zip(&self.capacities).map(|(worth, capacity)| worth * capacity).collect();
        let stride = (knob("STRIDE", 3.5) * step).max(0.7) * step * self.estimate.max(0.3);
        self.gap = 0.8 * self.gap + 0.2 * (1.0 - self.estimate).max(0.0);
        self.mix.full = 1.0 - (knob("RES", 0.18) * self.gap).clamp(0.002, knob("RESMAX", 0.1));
        self.mix.reweigh(
            new,
            |route| gain(route, &self.embedding, &hub_gains),
            &whole_worth,
            stiffness,
            stride,
        );
        (self.state.routes, self.state.congestion) = (self.mix.routes(), self.mix.congestion.clone());
        let leftover =
            self.capacities.iter().zip(&self.mix.congestion).map(|(capacity, used)| capacity * (1.0 - used));
        self.state.slack.refill(leftover.collect(), control);
        if self.problem.objective == Objective::Expansion {
            self.recentre(step);
        }
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!(
                "{:3} {:6.2}s est {:.4} gain {:.3} paid {:.3} peak {:.3} dim {} {} w {:.2} worth {:.3}",
                self.rounds,
                control.seconds(),
                self.estimate,
                self.mix.gain,
                self.mix.paid,
                peak_of(&self.mix.congestion),
                self.embedding.dimension,
                round.oracle_case,
                round.width,
                whole_worth.iter().sum::<f64>()
            );
        }
        (round, sides)
    }

    /// What a unit of load costs on each edge: its worth when left over, and a toll as the edge fills.
    fn lengths(&self, worth: &[f64], stiffness: f64) -> Vec<f64> {
        let congestion = &self.mix.congestion;
        let peak = peak_of(congestion).max(1e-9);
        let tolls: Vec<f64> = congestion.iter().map(|used| (stiffness * (used / peak - 1.0)).exp()).collect();
        let level = self.mix.paid.max(knob("PAID", 0.1) * self.mix.gain) / tolls.iter().sum::<f64>();
        let floor = knob("FLOOR", 0.02) / congestion.len() as f64;
        let length = |((worth, toll), capacity): ((&f64, f64), &f64)| {
            worth.max(0.0) + (level * toll + floor) / capacity.max(1e-30)
        };
        worth.iter().zip(tolls).zip(&self.capacities).map(length).collect()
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
    fn pencil(&self, state: &State, dual: &Dual) -> (Pencil<'a>, f64) {
        let mut hubs = dual.hubs(self.problem.vertex_count());
        let apart = self.problem.objective == Objective::Expansion;
        let offset = if apart { hubs.iter_mut().map(std::mem::take).sum() } else { 0.0 };
        (
            Pencil {
                laplacian: dual.laplacian(),
                shares: &self.problem.shares,
                hubs,
                centre: state.centre.clone(),
            },
            offset,
        )
    }

    /// Proves the best round since the last proof.
    pub fn prove(&mut self, control: &Control) -> Option<Proof> {
        let (promised, mut state) = self.unproved.take()?;
        state.slack.settle(1e-5 * promised, control);
        let dual = state.dual(&self.capacities);
        let (pencil, offset) = self.pencil(&state, &dual);
        let (lowest, doubt) = self.weights.settle(&pencil, promised, control);
        let mut centre = state.centre;
        if offset > 0.0 {
            let hubs = dual.hubs(centre.len());
            centre
                .iter_mut()
                .zip(hubs)
                .for_each(|(weight, hub)| *weight = (hub + lowest * *weight) / (offset + lowest));
        }
        // Imbalance is charged to distances from the pivot, which a well-tied vertex bears best.
        let pivot = position_of_max(&pencil.diagonal(offset + lowest));
        let claim = Proof::claim(self.problem, dual, centre, pivot, PivotSide::Either);
        let proof = claim.prove(self.problem, offset + lowest, doubt, &mut self.random, control);
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!(
                "   {:6.2}s promised {promised:.4} settled {:.4} proved {:?}",
                control.seconds(),
                offset + lowest,
                proof.as_ref().map(|p| p.bound() / self.unit)
            );
        }
        proof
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
