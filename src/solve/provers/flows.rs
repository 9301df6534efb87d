//! The tuned primal-dual loop, which bounds all sides at once, whatever the constraints.

use std::sync::OnceLock;

use super::{Prover, Step, Task};
use crate::certificate::{Curve, Reason};
use crate::control::{Random, fork};
use crate::cut::{Search, sweep};
use crate::hypergraph::{Hypergraph, Problem, order_by};
use crate::replay::weighted_component;
use crate::sdp::tuned::{FlowOracle, TreeOracle, TunedLoop};
use crate::sdp::{Embedding, Round};

/// The work of a round for each vertex and for each pin, and the rounds that a proof and a start are worth.
const ROUND_WORK: (f64, f64) = (8000.0, 600.0);
const PROOF_ROUNDS: f64 = 1.0;
const FIRST_ROUNDS: f64 = 3.9;
/// Under direction a round takes from this many times as long to that many: once for every so many hops across.
const WAYS: (f64, f64) = (2.0, 12.0);
const HOPS_PER_WAY: f64 = 5.0;
/// The memory for each vertex and for each pin: of the first step, which routes nothing, and of the rounds.
const FIRST_BYTES: (f64, f64) = (300.0, 90.0);
const BYTES: (f64, f64) = (900.0, 300.0);
/// Under constraints the low-rank method can prove all that this loop can, so a start must promise more.
const CONSTRAINED_ROUNDS: f64 = 30.0;

pub struct ByFlows<'a> {
    problem: &'a Problem,
    hypergraph: &'a Hypergraph,
    components: &'a [u32],
    /// The problem on the weighted vertices' strong component, without constraints.
    whole: &'a OnceLock<Problem>,
    tuned: Option<TunedLoop<'a>>,
    is_connected: bool,
    round_work: f64,
    /// The best value that is known without the constraints.
    sparsest: f64,
    /// The sides that stood in the way of the last round.
    sides: Vec<Vec<bool>>,
    random: Random,
}

impl<'a> ByFlows<'a> {
    pub fn new(
        problem: &'a Problem,
        hypergraph: &'a Hypergraph,
        components: &'a [u32],
        whole: &'a OnceLock<Problem>,
        random: Random,
    ) -> Self {
        let home = components[problem.heaviest_vertex()];
        let is_connected =
            components.iter().zip(&problem.shares).all(|(&own, &share)| own == home || share == 0.0);
        Self {
            problem,
            hypergraph,
            components,
            whole,
            tuned: None,
            is_connected,
            round_work: Self::round_work(problem),
            sparsest: f64::INFINITY,
            sides: Vec::new(),
            random,
        }
    }

    fn round_work(problem: &Problem) -> f64 {
        let graph = &problem.graph;
        // Flow round long one-way chains takes many more steps to balance.
        let hops = || graph.median_hops(problem.heaviest_vertex()) as f64;
        let ways = if graph.directed { (hops() / HOPS_PER_WAY).clamp(WAYS.0, WAYS.1) } else { 1.0 };
        // Small input gets more trees a round.
        let round = graph.cost_at(ROUND_WORK) * ways;
        round.max(2e7f64.min(round * graph.vertex_count() as f64 / 72.0))
    }
}

impl Prover<'_> for ByFlows<'_> {
    fn lead_in(&self, _: &Task) -> f64 {
        let rounds = match &self.tuned {
            Some(_) => FIRST_ROUNDS,
            None if self.problem.is_constrained() => CONSTRAINED_ROUNDS,
            None => 0.5 * FIRST_ROUNDS,
        };
        if self.is_connected { rounds * self.round_work } else { f64::INFINITY }
    }

    fn ceiling(&self, task: &Task) -> f64 {
        task.best.min(self.sparsest)
    }

    fn bytes(&self) -> f64 {
        self.problem.graph.cost_at(if self.tuned.is_some() { BYTES } else { FIRST_BYTES })
    }

    fn retire(&mut self) {
        self.tuned = None;
    }

    fn step(&mut self, task: &Task) -> Step {
        let (problem, work) = (self.problem, self.round_work);
        let graph = || weighted_component(self.hypergraph, self.components, &problem.shares);
        let whole =
            self.whole.get_or_init(|| Problem::new(graph(), problem.shares.clone(), problem.objective, 0.0));
        if problem.is_constrained() && self.sparsest == f64::INFINITY {
            // A side that disobeys may be far sparser than the best that obeys, and no bound gets past it.
            let mut search = Search::new(whole, fork(&mut self.random));
            search.explore(task.control);
            self.sparsest = search.best().score.value;
            return Step { work: 0.5 * work, promise: 0.0, round: Round::of("search") };
        }
        let unit = task.best.min(self.sparsest);
        let mut round = Round { alpha: unit, ..Round::of("slack") };
        if let Some(tuned) = &mut self.tuned {
            if !tuned.has_oracles() {
                let (flows, trees) = rayon::join(|| FlowOracle::new(whole), || TreeOracle::new(whole));
                tuned.set_oracles(vec![Box::new(flows), Box::new(trees)]);
            }
            (round, self.sides) = tuned.improve(task.control);
        }
        let start = || TunedLoop::new(whole, unit, Vec::new(), fork(&mut self.random), task.control);
        let tuned = self.tuned.get_or_insert_with(start);
        if !task.control.is_over() {
            tuned.weigh(task.control);
        }
        let curve = Curve::of_score(tuned.promise(), problem.objective.into());
        Step { work, promise: task.envelope.domain.smooth_bound(&curve, task.envelope.range), round }
    }

    fn proof_work(&self) -> f64 {
        PROOF_ROUNDS * self.round_work
    }

    fn prove(&mut self, task: &Task) -> Vec<Reason> {
        self.tuned
            .as_mut()
            .and_then(|tuned| tuned.prove(task.control))
            .map(Reason::of_flows)
            .into_iter()
            .collect()
    }

    fn sides(&mut self) -> Vec<Vec<bool>> {
        let embeddings = self.tuned.iter().flat_map(|tuned| [tuned.embedding(); 2]);
        let orders = embeddings.map(|embedding| order_by(embedding.project(&mut self.random)));
        orders
            .map(|order| sweep(self.problem, self.problem.balance, &order).side)
            .chain(self.sides.drain(..))
            .collect()
    }

    fn embedding(&self) -> Option<Embedding> {
        self.tuned.as_ref().map(|tuned| tuned.embedding().clone())
    }
}
