//! Ruling out the cuts of few edges.

mod pieces;
mod removal;
mod search;
mod survey;

pub use pieces::threshold_of_pieces;
pub use search::Connectivity;

use crate::bounds::{Outlook, Prover, Step, Task};
use crate::certificate::Curve;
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
    fn name(&self) -> &'static str {
        "connectivity"
    }

    fn outlook(&self, task: &Task) -> Outlook {
        let Some(search) = self.search.as_ref().filter(|search| search.is_worthwhile(task.best)) else {
            return Outlook::new(f64::INFINITY, 0.0);
        };
        let (warm_up, bytes) =
            (self.work_of(search.passes() + self.allowance), self.problem.graph.cost_at(BYTES));
        Outlook { ceiling: self.bound_with(search.most(task.best), task), ..Outlook::new(warm_up, bytes) }
    }

    fn retire(&mut self) {
        self.search = None;
    }

    fn step(&mut self, task: &Task) -> Step {
        let Some(search) = &mut self.search else { return Step { work: 0.0, estimate: 0.0, witness: None } };
        let before = search.passes();
        if !search.deepen(task.best, before + self.allowance, task.control) {
            self.allowance *= 4;
        }
        let (passes, witness) = (search.passes() - before, search.witness());
        let score = witness.as_ref().and_then(|witness| witness.score()).unwrap_or(0.0);
        Step { work: self.work_of(passes), estimate: self.bound_with(score, task), witness }
    }

    fn sides(&mut self) -> Vec<Vec<bool>> {
        self.search.iter().map(|search| search.cut.side.clone()).collect()
    }
}
