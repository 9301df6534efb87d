//! The eigenvalue bound, which holds for all sides at once, whatever the constraints.

mod circulation;
mod eigenvalue;
mod settings;

use eigenvalue::Spectral;
pub use settings::Settings;

use crate::bounds::{Outlook, Proof, Prover, Step, Task};
use crate::certificate::Witness;
use crate::control::Random;
use crate::diagnostics::Embedding;
use crate::hypergraph::{Hypergraph, order_by};
use crate::problem::Problem;
use crate::replay::weighted_component;
use crate::search::sweep;

/// The work of a step and its memory, for each vertex and for each pin. Direction multiplies the work.
const STEP_WORK: (f64, f64) = (1500.0, 200.0);
const DIRECTED_WORK: f64 = 3.0;
const BYTES: (f64, f64) = (300.0, 90.0);
/// The steps that a proof is worth.
const PROOF_STEPS: f64 = 3.0;

pub struct BySpectrum<'a> {
    problem: &'a Problem,
    hypergraph: &'a Hypergraph,
    components: &'a [u32],
    spectral: Option<Spectral>,
    steps: f64,
    is_finished: bool,
    settings: Settings,
    random: Random,
}

impl<'a> BySpectrum<'a> {
    pub fn new(
        problem: &'a Problem,
        hypergraph: &'a Hypergraph,
        components: &'a [u32],
        settings: Settings,
        random: Random,
    ) -> Self {
        let is_finished = problem.shares_by(components).iter().filter(|&&share| share > 0.0).count() > 1;
        Self { problem, hypergraph, components, spectral: None, steps: 0.0, is_finished, settings, random }
    }

    fn step_work(&self) -> f64 {
        self.problem.graph.cost_at(STEP_WORK) * if self.problem.graph.directed { DIRECTED_WORK } else { 1.0 }
    }
}

impl<'a> Prover<'a> for BySpectrum<'a> {
    fn name(&self) -> &'static str {
        "spectrum"
    }

    fn outlook(&self, task: &Task) -> Outlook {
        let left = if self.problem.is_constrained() {
            self.settings.steps_left.1
        } else {
            self.settings.steps_left.0
        };
        let warm_up = if self.is_finished { f64::INFINITY } else { (self.steps + left) * self.step_work() };
        Outlook {
            ceiling: self.spectral.as_ref().map_or(task.best, |it| task.bound_with_score(it.estimate())),
            proof_work: PROOF_STEPS * self.step_work(),
            is_ripe: self.is_finished,
            ..Outlook::new(warm_up, self.problem.graph.cost_at(BYTES))
        }
    }

    fn retire(&mut self) {
        (self.spectral, self.is_finished) = (None, true);
    }

    fn step(&mut self, task: &Task) -> Step {
        let Problem { shares, objective, .. } = self.problem;
        let spectral = self.spectral.get_or_insert_with(|| {
            let graph = weighted_component(self.hypergraph, self.components, shares);
            Spectral::new(
                Problem::new(graph, shares.clone(), objective.as_ratio()),
                task.best,
                &mut self.random,
            )
        });
        let (before, is_balanced, after) =
            (spectral.estimate(), spectral.step(task.control), spectral.estimate());
        self.steps += 1.0;
        self.is_finished = (is_balanced && self.steps > 1.0 && before < self.settings.falling * after)
            || self.steps >= self.settings.most_steps;
        Step { work: self.step_work(), estimate: task.bound_with_score(after), witness: None }
    }

    fn start_proof(&mut self, task: &Task) -> Proof<'a> {
        let proof = self.spectral.as_mut().and_then(|it| it.prove(&mut self.random, task.control));
        Box::new(|_| proof.map(|proof| Witness::Flows(Box::new(proof))).into_iter().collect())
    }

    fn sides(&mut self) -> Vec<Vec<bool>> {
        let orders = self.spectral.iter().map(|it| order_by(it.vector.iter().copied()));
        orders.map(|order| sweep(self.problem, self.problem.balance(), &order).side).collect()
    }

    fn embedding(&self) -> Option<Embedding> {
        self.spectral.as_ref().map(Spectral::embedding)
    }
}
