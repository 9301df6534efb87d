//! Packing balls, where every side is small.

use super::{Aim, Packer};
use crate::bounds::{Outlook, Prover, Step, Task};
use crate::certificate::Witness;
use crate::control::Random;
use crate::hypergraph::tree_work;
use crate::problem::Problem;

/// Above this share a ball is most of the hypergraph, and hubs that serve all of it do as well.
const MOST_SHARE: f64 = 0.25;
/// The work before the packing shows its pace, in whole trees.
const FIRST_TREES: f64 = 150.0;

pub struct ByBalls<'a> {
    problem: &'a Problem,
    packer: Option<Packer<'a>>,
    is_finished: bool,
    random: Random,
}

impl<'a> ByBalls<'a> {
    pub fn new(problem: &'a Problem, random: Random) -> Self {
        Self { problem, packer: None, is_finished: problem.limits.most > MOST_SHARE, random }
    }
}

impl<'a> Prover<'a> for ByBalls<'a> {
    fn name(&self) -> &'static str {
        "balls"
    }

    fn outlook(&self, _: &Task) -> Outlook {
        let graph = &self.problem.graph;
        Outlook::new(
            if self.is_finished { f64::INFINITY } else { FIRST_TREES * tree_work(graph) },
            Packer::bytes(graph),
        )
    }

    fn retire(&mut self) {
        (self.packer, self.is_finished) = (None, true);
    }

    fn step(&mut self, task: &Task) -> Step {
        let (Problem { graph, shares, objective, .. }, range) = (self.problem, task.envelope.range);
        let packer = self.packer.get_or_insert_with(|| {
            let guess = task.best * objective.denominator(range.high, 1.0 - range.high) / range.high;
            Packer::new(
                graph,
                shares,
                (Aim::SmallSide, range.high * (1.0 + 1e-12)),
                guess,
                self.random.clone(),
            )
        });
        let (before, proved) = (packer.work, packer.best.bound);
        self.is_finished = !packer.round(task.control);
        let estimate = task.envelope.domain.smooth_bound(&packer.best.curve(), range);
        let witness = (packer.best.bound > proved).then(|| Witness::Balls(packer.best.clone()));
        Step { work: packer.work - before, estimate, witness }
    }
}
