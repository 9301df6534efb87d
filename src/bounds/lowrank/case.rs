//! One open case, and the work that raises its bound.

use std::sync::Arc;

use super::tree::Held;
use super::{Budget, Model, Relaxation};
use crate::certificate::{Domain, Floor, Parabola, Range};
use crate::control::{Control, Random};
use crate::hypergraph::order_by;
use crate::problem::Problem;
use crate::search::sweep;

/// A proof usually keeps this share of an estimate.
const USUALLY_PROVED: f64 = 0.9995;

/// What every case of a problem shares.
#[derive(Clone, Copy)]
pub struct Shared<'a> {
    pub problem: &'a Problem,
    pub domain: Domain<'a>,
    pub model: &'a Model<'a>,
}

impl Shared<'_> {
    /// The bound that a floor gives in a range.
    pub fn bound(&self, parabola: Parabola, range: Range) -> f64 {
        self.domain.bound(&parabola.curve(), range)
    }
}

/// The sides with some vertices fixed, and a share in some range.
#[derive(Debug, Clone)]
pub struct Case {
    pub node: usize,
    pub depth: usize,
    pub range: Range,
    pub relaxation: Relaxation,
    /// What is proved of these sides, and by what.
    pub bound: f64,
    pub held: Option<Held>,
    /// Whether the vectors still suit the case, because it only fixed what they had decided.
    pub is_solved: bool,
    /// A vertex that symmetry puts inside. The relaxation is not told until the case is divided.
    pub anchor: Option<usize>,
    pub random: Random,
}

impl Case {
    /// What its floor proves, or 0 if it has none.
    pub fn parabola(&self) -> Parabola {
        self.held.as_ref().map_or(Parabola::default(), |held| held.floor.parabola)
    }

    /// The bound that the multipliers should give. It errs upward.
    pub fn estimate(&self, shared: &Shared) -> f64 {
        shared.bound(self.relaxation.estimate(shared.model).times(USUALLY_PROVED), self.range)
    }

    /// The same without rounding up, which shows progress more finely.
    pub fn smooth_estimate(&self, shared: &Shared) -> f64 {
        shared.domain.smooth_bound(&self.relaxation.estimate(shared.model).curve(), self.range)
    }

    /// Proves what the multipliers give, and keeps that if it raises the bound. `goal` would be enough.
    pub fn prove(&mut self, shared: &Shared, goal: f64, budget: &Budget, control: &Control) {
        self.relaxation.settle(shared.model, budget, &mut self.random, control);
        self.prove_settled(shared, goal, budget, control);
    }

    /// The same, once the multipliers have settled.
    pub fn prove_settled(&mut self, shared: &Shared, goal: f64, budget: &Budget, control: &Control) {
        let claim = self.relaxation.claim(shared.model, budget.polishing, &mut self.random, control);
        let bound_of = |parabola| shared.bound(parabola, self.range);
        if let Some(floor) = claim.prove(bound_of, (self.bound, goal), &mut self.random, control) {
            self.keep(shared, floor);
        }
    }

    /// The best sides along the pivot's axis, and along a random direction.
    pub fn rounded(&mut self, shared: &Shared) -> [Vec<bool>; 2] {
        let orders = self.relaxation.shadows(&mut self.random).map(order_by);
        orders.map(|order| sweep(shared.problem, shared.problem.balance(), &order).side)
    }

    pub fn keep(&mut self, shared: &Shared, floor: Floor) {
        let bound = shared.bound(floor.parabola, self.range);
        if bound > self.bound {
            let node = if self.anchor.is_some() { 0 } else { self.node };
            (self.bound, self.held) = (bound, Some(Held { node, floor: Arc::new(floor) }));
        }
    }
}
