//! Packing balls, where every side is small.

use super::{Aim, Packer};
use crate::bounds::{Prover, Step, Task};
use crate::certificate::Witness;
use crate::control::Random;
use crate::diagnostics::Round;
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
    proved: f64,
    random: Random,
}

impl<'a> ByBalls<'a> {
    pub fn new(problem: &'a Problem, random: Random) -> Self {
        Self { problem, packer: None, is_finished: problem.limits.most > MOST_SHARE, proved: 0.0, random }
    }
}

impl<'a> Prover<'a> for ByBalls<'a> {
    fn warm_up(&self, _: &Task) -> f64 {
        if self.is_finished { f64::INFINITY } else { FIRST_TREES * tree_work(&self.problem.graph) }
    }

    fn bytes(&self) -> f64 {
        Packer::bytes(&self.problem.graph)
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
        let before = packer.work;
        self.is_finished = !packer.round(task.control);
        let estimate = task.envelope.domain.smooth_bound(&packer.best.curve(), range);
        Step { work: packer.work - before, estimate, round: Round { alpha: estimate, ..Round::of("balls") } }
    }

    fn proof_work(&self) -> f64 {
        0.0
    }

    fn prove(&mut self, _: &Task) -> Vec<Witness> {
        let best = self.packer.as_ref().map(|packer| &packer.best).filter(|best| best.bound > self.proved);
        self.proved = best.map_or(self.proved, |best| best.bound);
        best.cloned().map(Witness::Balls).into_iter().collect()
    }

    fn sides(&mut self) -> Vec<Vec<bool>> {
        Vec::new()
    }
}
