//! Packing flows between hubs and all vertices.

use rayon::prelude::*;

use super::{Packer, Routing, Settings};
use crate::bounds::{Outlook, Prover, Step, Task};
use crate::certificate::Witness;
use crate::control::Random;
use crate::problem::Problem;
use crate::search::sweep;

pub struct ByHubs<'a, R> {
    problem: &'a Problem,
    components: &'a [u32],
    /// It is made at the first step, and given up if it cannot go on.
    packer: Option<Packer<'a, R>>,
    warm_up: f64,
    settings: Settings,
    random: Random,
}

impl<'a, R: Routing<'a>> ByHubs<'a, R> {
    pub fn new(problem: &'a Problem, components: &'a [u32], settings: Settings, random: Random) -> Self {
        let warm_up =
            R::setup_work(problem) + settings.first_rounds * R::least_round_work(problem, &settings);
        Self { problem, components, packer: None, warm_up, settings, random }
    }
}

impl<'a, R: Routing<'a>> Prover<'a> for ByHubs<'a, R> {
    fn name(&self) -> &'static str {
        if R::IS_ELECTRICAL { "currents" } else { "packing" }
    }

    fn outlook(&self, _: &Task) -> Outlook {
        let factor = self.packer.as_ref().map_or(0.0, |packer| packer.routing.factor_bytes());
        let outlook = Outlook::new(self.warm_up, self.problem.graph.cost_at(R::BYTES).max(factor));
        // A circuit's memory is nearly all its factor, which lasts for one round.
        Outlook { resting_bytes: if R::IS_ELECTRICAL { 0.0 } else { outlook.bytes }, ..outlook }
    }

    fn retire(&mut self) {
        (self.packer, self.warm_up) = (None, f64::INFINITY);
    }

    fn step(&mut self, task: &Task) -> Step {
        let (domain, range) = (task.envelope.domain, task.envelope.range);
        let Some(packer) = &mut self.packer else {
            self.packer = Packer::new(
                self.problem,
                self.components,
                range,
                task.best,
                self.settings,
                self.random.clone(),
                task.control,
            );
            let work = R::setup_work(self.problem);
            self.warm_up = work + self.packer.as_ref().map_or(f64::INFINITY, Packer::warm_up);
            return Step { work, estimate: 0.0, witness: None };
        };
        let work = packer.round_work();
        if !packer.round(task.control) {
            self.retire();
        }
        let packing = self.packer.as_ref().and_then(Packer::packing);
        let estimate = packing.as_ref().map_or(0.0, |it| domain.smooth_bound(&it.curve(), range));
        Step { work, estimate, witness: packing.map(Witness::Packing) }
    }

    fn sides(&mut self) -> Vec<Vec<bool>> {
        let orders = self.packer.as_ref().map_or(Vec::new(), |packer| packer.routing.orders());
        let swept = |order: &Vec<u32>| sweep(self.problem, self.problem.balance(), order).side;
        orders.par_iter().filter(|order| !order.is_empty()).map(swept).collect()
    }
}
