//! Ruling out the cuts of few edges.

mod pieces;
mod removal;
mod search;
mod survey;

pub use pieces::threshold_of_pieces;
pub use search::Connectivity;

use crate::bounds::{Prover, Step, Task};
use crate::certificate::{Curve, Witness};
use crate::diagnostics::Round;
use crate::problem::Problem;

/// The work of a pass for each pin, and the most passes that one try may take.
const PASS_WORK: f64 = 12.0;
const FIRST_PASSES: usize = 256;
/// Its memory for each vertex and for each pin.
const BYTES: (f64, f64) = (40.0, 20.0);

pub struct ByConnectivity<'a> {
    problem: &'a Problem,
    /// Its memory is given back once it is of no more use.
    search: Option<Connectivity<'a>>,
    allowance: usize,
}

impl<'a> ByConnectivity<'a> {
    pub fn new(problem: &'a Problem, search: Connectivity<'a>, best: f64) -> Self {
        Self { problem, search: search.is_worthwhile(best).then_some(search), allowance: FIRST_PASSES }
    }

    fn bound_with(&self, score: f64, task: &Task) -> f64 {
        task.envelope.bound_with(&[Curve::of_score(score, self.problem.objective)])
    }

    fn work_of(&self, passes: usize) -> f64 {
        PASS_WORK * (passes * self.problem.graph.size()) as f64
    }
}

impl Prover<'_> for ByConnectivity<'_> {
    fn warm_up(&self, task: &Task) -> f64 {
        match &self.search {
            Some(search) if search.is_worthwhile(task.best) => self.work_of(search.passes() + self.allowance),
            _ => f64::INFINITY,
        }
    }

    fn ceiling(&self, task: &Task) -> f64 {
        let target = self.search.as_ref().map_or(0.0, |search| search.most(task.best));
        self.bound_with(target, task)
    }

    fn bytes(&self) -> f64 {
        self.problem.graph.cost_at(BYTES)
    }

    fn retire(&mut self) {
        self.search = None;
    }

    fn step(&mut self, task: &Task) -> Step {
        let (mut passes, mut estimate) = (0, 0.0);
        if let Some(search) = &mut self.search {
            let before = search.passes();
            if !search.deepen(task.best, before + self.allowance, task.control) {
                self.allowance *= 4;
            }
            let score = search.witness().and_then(|witness| witness.score()).unwrap_or(0.0);
            (passes, estimate) = (search.passes() - before, self.bound_with(score, task));
        }
        Step { work: self.work_of(passes), estimate, round: Round::of("connectivity") }
    }

    fn proof_work(&self) -> f64 {
        0.0
    }

    fn prove(&mut self, _: &Task) -> Vec<Witness> {
        self.search.iter().filter_map(Connectivity::witness).collect()
    }

    fn sides(&mut self) -> Vec<Vec<bool>> {
        self.search.iter().map(|search| search.cut.side.clone()).collect()
    }
}
