//! The semidefinite relaxation at low rank, on the first cases of a branch and bound.

use std::sync::{Arc, OnceLock};

use super::{Frontier, Model, RANK, Settings};
use crate::bounds::{Prover, Step, Task};
use crate::certificate::{Envelope, Witness};
use crate::control::Random;
use crate::diagnostics::{Embedding, Round};
use crate::hypergraph::tree_work;
use crate::problem::Problem;

/// The work of an evaluation and of a new triangle, and the rounds before an estimate is believed.
const EVALUATION_WORK: (f64, f64) = (200.0, 15.0);
const TRIANGLE_WORK: f64 = 4000.0;
const FIRST_ROUNDS: usize = 12;
/// The memory of a case, for each vertex and for each pin.
const BYTES: (f64, f64) = (1000.0, 300.0);
/// A proof gets its usual evaluations after so many rounds. Settling and polishing grow in proportion up to these.
const CAREFUL_ROUNDS: usize = 24;
const MOST_ROUNDS: (usize, usize) = (72, 18);
/// An estimate starts too high. While it still falls by this factor, it needs so many more rounds, up to a limit.
const FALLING: f64 = 1.03;
const SETTLING_ROUNDS: (usize, usize) = (6, 30);
/// One that is this many times the bound is worth a proof before it has settled.
const URGENT: f64 = 2.5;

pub struct ByVectors<'a> {
    problem: &'a Problem,
    model: &'a OnceLock<Model<'a>>,
    /// It is made at the first step.
    frontier: Option<Frontier<'a>>,
    /// Whether each stretch of the range has vectors of its own.
    is_divided: bool,
    settings: Settings,
    /// The last estimate, the rounds so far, and the rounds before an estimate is believed.
    estimate: f64,
    rounds: usize,
    first_rounds: usize,
    random: Random,
}

impl<'a> ByVectors<'a> {
    pub fn new(
        problem: &'a Problem,
        model: &'a OnceLock<Model<'a>>,
        is_divided: bool,
        random: Random,
    ) -> Self {
        Self {
            problem,
            model,
            frontier: None,
            is_divided,
            settings: Settings::of(problem),
            estimate: 0.0,
            rounds: 0,
            first_rounds: FIRST_ROUNDS,
            random,
        }
    }

    /// The first cases, without the shares at which any one edge makes a side worse than the best.
    pub fn start(&mut self, envelope: &Envelope<'a>, best: f64) -> &mut Frontier<'a> {
        let model = self.model.get_or_init(|| Model::new(self.problem, best));
        self.frontier.get_or_insert_with(|| {
            Frontier::new(envelope.domain, model, best, self.is_divided, &mut self.random)
        })
    }

    fn evaluation_work(&self) -> f64 {
        self.problem.graph.cost_at(EVALUATION_WORK)
    }

    /// Of each of the first cases.
    fn round_work(&self) -> f64 {
        let Settings { evaluations, hubs, triangles, .. } = self.settings.after(self.rounds);
        let trees = hubs as f64 * tree_work(&self.problem.graph);
        self.evaluation_work() * evaluations as f64 + trees + TRIANGLE_WORK * triangles as f64
    }

    /// Early multipliers are too rough to be worth a careful proof.
    fn proof_settings(&self) -> Settings {
        let part = |count: usize, rounds: usize| count * self.rounds.clamp(4, rounds) / CAREFUL_ROUNDS;
        let Settings { settling, polishing, .. } = self.settings;
        Settings {
            settling: part(settling, MOST_ROUNDS.0),
            polishing: part(polishing, MOST_ROUNDS.1),
            ..self.settings
        }
    }

    fn cases(&self) -> f64 {
        let usual = if self.is_divided { Frontier::usual_cases(self.problem) } else { 1 };
        self.frontier.as_ref().map_or(usual, |it| it.open.len()) as f64
    }
}

impl<'a> Prover<'a> for ByVectors<'a> {
    fn warm_up(&self, _: &Task) -> f64 {
        let is_closed = self.frontier.as_ref().is_some_and(|frontier| frontier.open.is_empty());
        if is_closed {
            f64::INFINITY
        } else {
            (self.first_rounds as f64 - 0.5) * self.cases() * self.round_work()
        }
    }

    fn bytes(&self) -> f64 {
        self.problem.graph.cost_at(BYTES) * self.cases()
    }

    fn retire(&mut self) {
        self.frontier = None;
    }

    fn is_ripe(&self, task: &Task) -> bool {
        2 * self.rounds >= self.first_rounds || self.estimate.min(task.best) > URGENT * task.envelope.bound
    }

    fn step(&mut self, task: &Task<'a, '_>) -> Step {
        self.settings.best = self.model.get().map_or(1.0, |model| task.best / model.unit);
        let (settings, work) = (self.settings.after(self.rounds), self.round_work());
        let frontier = self.start(task.envelope, task.best);
        let (estimate, cases) =
            frontier.advance(|range| task.envelope.bound_in(range), &settings, task.control);
        if self.estimate > FALLING * estimate && self.rounds < self.first_rounds {
            self.first_rounds = (self.rounds + 1 + SETTLING_ROUNDS.0).clamp(FIRST_ROUNDS, SETTLING_ROUNDS.1);
        }
        (self.estimate, self.rounds) = (estimate, self.rounds + 1);
        Step { work: work * cases as f64, estimate, round: Round { alpha: estimate, ..Round::of("vectors") } }
    }

    fn proof_work(&self) -> f64 {
        let Settings { settling, polishing, .. } = self.proof_settings();
        self.evaluation_work() * self.cases() * (settling + polishing) as f64 * 1.4
    }

    fn prove(&mut self, task: &Task) -> Vec<Witness> {
        let settings = self.proof_settings();
        let Some(frontier) = &mut self.frontier else { return Vec::new() };
        let floors = frontier.prove(task.goal, &settings, task.control);
        let ends = frontier.prove_ends(|range| task.envelope.bound_in(range), task.goal, task.control);
        floors
            .into_iter()
            .chain(ends.into_iter().map(Arc::new))
            .map(|floor| Witness::Floor { case: 0, floor })
            .collect()
    }

    fn sides(&mut self) -> Vec<Vec<bool>> {
        self.frontier.iter_mut().flat_map(Frontier::rounded).collect()
    }

    fn embedding(&self) -> Option<Embedding> {
        let case = self.frontier.as_ref()?.open.iter().min_by(|a, b| a.bound.total_cmp(&b.bound))?;
        let vectors = case.relaxation.vectors();
        Some(Embedding::from_fn(vectors.len(), RANK, |vertex, axis| vectors[vertex][axis]))
    }
}
