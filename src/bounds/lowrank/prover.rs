//! The semidefinite relaxation at low rank, on the first cases of a branch and bound.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::{Budget, Case, Frontier, Model, RANK, Settings};
use crate::bounds::{Outlook, Proof, Prover, Step, Task};
use crate::certificate::{Envelope, Witness};
use crate::control::{Control, Random, fork};
use crate::diagnostics::Embedding;
use crate::hypergraph::tree_work;
use crate::problem::Problem;

/// The work of an evaluation for each vector and for each link, and of a new triangle.
const EVALUATION_WORK: (f64, f64) = (170.0, 14.0);
const TRIANGLE_WORK: f64 = 400.0;
/// The memory of a case, for each vertex and for each pin.
const BYTES: (f64, f64) = (1000.0, 300.0);

pub struct ByVectors<'a> {
    problem: &'a Problem,
    model: &'a OnceLock<Model<'a>>,
    /// It is made at the first step.
    frontier: Option<Frontier<'a>>,
    /// Whether each stretch of the range has vectors of its own.
    is_divided: bool,
    settings: Settings,
    budget: Budget,
    /// The last estimate, and the work and the rounds so far.
    estimate: f64,
    work: f64,
    rounds: usize,
    random: Random,
}

impl<'a> ByVectors<'a> {
    pub fn new(
        problem: &'a Problem,
        model: &'a OnceLock<Model<'a>>,
        is_divided: bool,
        settings: Settings,
        random: Random,
    ) -> Self {
        Self {
            problem,
            model,
            frontier: None,
            is_divided,
            settings,
            budget: Budget::of_first_cases(problem, &settings),
            estimate: 0.0,
            work: 0.0,
            rounds: 0,
            random,
        }
    }

    /// The first cases, without the shares at which any one edge makes a side worse than the best.
    pub fn start(&mut self, envelope: &Envelope<'a>, best: f64) -> &mut Frontier<'a> {
        let model = self.model.get_or_init(|| Model::new(self.problem, best, self.settings));
        self.frontier.get_or_insert_with(|| {
            Frontier::new(envelope.domain, model, best, self.is_divided, &mut self.random)
        })
    }

    pub fn bytes(&self) -> f64 {
        self.problem.graph.cost_at(BYTES) * self.cases()
    }

    fn evaluation_work(&self) -> f64 {
        let graph = &self.problem.graph;
        let first = self.frontier.as_ref().and_then(|it| it.open.first()).map(|case| &case.relaxation);
        // The planes come to about as much as the links within edges.
        let usual = (graph.vertex_count() + graph.edge_count() / RANK, 2 * graph.members.items().len());
        let (vectors, links) = first.map_or(usual, |it| (it.point.len(), it.constraints.work()));
        EVALUATION_WORK.0 * vectors as f64 + EVALUATION_WORK.1 * links as f64
    }

    /// Of each of the first cases.
    fn round_work(&self) -> f64 {
        let Budget { evaluations, hubs, triangles, .. } = self.budget.after(self.rounds);
        let trees = hubs as f64 * tree_work(&self.problem.graph);
        self.evaluation_work() * evaluations as f64 + trees + TRIANGLE_WORK * triangles as f64
    }

    fn cases(&self) -> f64 {
        let usual = if self.is_divided { Frontier::usual_cases(self.problem) } else { 1 };
        self.frontier.as_ref().map_or(usual, |it| it.open.len()) as f64
    }
}

impl<'a> Prover<'a> for ByVectors<'a> {
    fn name(&self) -> &'static str {
        "vectors"
    }

    fn outlook(&self, task: &Task) -> Outlook {
        let Budget { settling_steps, settling, polishing, .. } = self.budget.for_proof_after(self.rounds);
        let left =
            self.settings.first_rounds.saturating_sub(self.rounds) as f64 * self.cases() * self.round_work();
        let warm_up = if left > 0.0 { self.work + left } else { 0.0 };
        let is_urgent = self.estimate.min(task.best) > self.settings.urgent * task.envelope.bound;
        Outlook {
            proof_work: self.evaluation_work()
                * self.cases()
                * (settling_steps * settling + polishing) as f64,
            is_ripe: 2 * self.rounds >= self.settings.first_rounds || is_urgent,
            ..Outlook::new(if self.cases() == 0.0 { f64::INFINITY } else { warm_up }, self.bytes())
        }
    }

    fn retire(&mut self) {
        self.frontier = None;
    }

    fn step(&mut self, task: &Task<'a, '_>) -> Step {
        self.budget.best = self.model.get().map_or(1.0, |model| task.best / model.unit);
        let (budget, work) = (self.budget.after(self.rounds), self.round_work());
        let frontier = self.start(task.envelope, task.best);
        let (estimate, cases) =
            frontier.advance(|range| task.envelope.bound_in(range), &budget, task.control);
        (self.estimate, self.rounds) = (estimate, self.rounds + 1);
        self.work += work * cases as f64;
        Step { work: work * cases as f64, estimate, witness: None }
    }

    /// The floors of the first cases hold at every share. A case that would not set the bound is left out.
    fn start_proof(&mut self, task: &Task) -> Proof<'a> {
        let (budget, goal) = (self.budget.for_proof_after(self.rounds), task.goal);
        let Some(Frontier { shared, open, .. }) = &mut self.frontier else { return Box::new(|_| Vec::new()) };
        let (shared, is_alone, reach) = (*shared, open.len() == 1, goal.min(self.estimate));
        let settled = |case: &mut Case| {
            case.relaxation.settle(shared.model, &budget, &mut case.random, task.control);
            let ends = case.ends(&shared).into_iter().map(|end| (end, task.envelope.bound_in(end.range)));
            (Vec::from_iter(ends), Case { random: fork(&mut case.random), ..case.clone() })
        };
        let due = open.par_iter_mut().filter(|case| is_alone || task.envelope.bound_in(case.range) < reach);
        let copies: Vec<_> = due.map(settled).collect();
        Box::new(move |control: &Control| {
            let floors = copies.into_par_iter().flat_map_iter(|(ends, mut case)| {
                case.prove_settled(&shared, goal, &budget, control);
                let at_ends = ends
                    .into_iter()
                    .filter_map(|(end, known)| case.prove_end(&shared, end, (known, goal), control));
                let at_ends: Vec<_> = at_ends.map(Arc::new).collect();
                case.held.map(|held| held.floor).into_iter().chain(at_ends)
            });
            floors.map(|floor| Witness::Floor { case: 0, floor }).collect()
        })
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
