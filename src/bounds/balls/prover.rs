//! Packing balls, where every side is small.

use super::{Aim, Packer, Settings};
use crate::bounds::{Outlook, Prover, Step, Task};
use crate::certificate::Witness;
use crate::control::Random;
use crate::hypergraph::tree_work;
use crate::problem::Problem;

pub struct ByBalls<'a> {
    problem: &'a Problem,
    packer: Option<Packer<'a>>,
    is_finished: bool,
    settings: Settings,
    random: Random,
}

impl<'a> ByBalls<'a> {
    pub fn new(problem: &'a Problem, settings: Settings, random: Random) -> Self {
        Self {
            problem,
            packer: None,
            is_finished: problem.limits.most > settings.most_share,
            settings,
            random,
        }
    }
}

impl<'a> Prover<'a> for ByBalls<'a> {
    fn name(&self) -> &'static str {
        "balls"
    }

    fn outlook(&self, _: &Task) -> Outlook {
        let graph = &self.problem.graph;
        Outlook::new(
            if self.is_finished { f64::INFINITY } else { self.settings.first_trees * tree_work(graph) },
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
                self.settings,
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
