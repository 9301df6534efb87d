//! The textbook's bound: demands that fill each edge among its own members, and their lowest eigenvalue.
//!
//! It takes little memory, and is tight on expanders.

use super::circulation::{Circulation, Effort};
use crate::certificate::{Dual, PivotSide, Proof};
use crate::control::{Control, Random, gaussian};
use crate::diagnostics::Embedding;
use crate::hypergraph::{is_undirected, position_of_max};
use crate::linalg::{Pencil, lowest_eigenvalue};
use crate::problem::{Objective, Problem};

/// An edge this many times the weight of any useful cut is as good as uncuttable, and worse conditioned.
const HEAVIEST_CAPACITY: f64 = 1e3;
/// The share by which the last estimate may be high.
const DISCOUNT: f64 = 2e-3;
/// Up to so many vertices the eigenvalue is found to full precision, since it may prove an optimum.
const MOST_EXACT: usize = 160;
const EXACT_DISCOUNT: f64 = 1e-7;

/// How closely the circulation is balanced and the eigenvalue sought. Tolerances are parts of the best cut's value.
struct Care {
    surplus: f64,
    balancing: Effort,
    fall: f64,
    eigen_steps: usize,
}

const STEP: Care =
    Care { surplus: 0.01, balancing: Effort { newton_steps: 3, products: 60 }, fall: 1e-3, eigen_steps: 30 };
const PROOF: Care = Care {
    surplus: 1e-5,
    balancing: Effort { newton_steps: 40, products: 2000 },
    fall: 1e-4,
    eigen_steps: 3000,
};

/// Inside it, values are multiples of `unit`.
pub struct Spectral {
    problem: Problem,
    unit: f64,
    circulation: Circulation,
    /// The best guess at the lowest eigenvector, and its quotient.
    pub vector: Vec<f64>,
    quotient: f64,
}

impl Spectral {
    /// The weighted vertices must be strongly connected, and `unit` is the value of a good cut.
    pub fn new(problem: Problem, unit: f64, random: &mut Random) -> Self {
        let (circulation, count) = (Circulation::new(&problem.graph), problem.vertex_count());
        let vector = (0..count).map(|_| gaussian(random)).collect();
        let mut spectral = Self { problem, unit, circulation, vector, quotient: 1.0 };
        spectral.circulation.resize(&spectral.capacities());
        spectral
    }

    /// About the most that it could prove.
    pub fn estimate(&self) -> f64 {
        self.unit * self.quotient
    }

    pub fn embedding(&self) -> Embedding {
        Embedding::from_fn(self.vector.len(), 1, |vertex, _| self.vector[vertex] as f32)
    }

    /// Improves the estimate, and says whether the demands are balanced well enough to trust it.
    pub fn step(&mut self, control: &Control) -> bool {
        let is_balanced = self.circulation.balance(STEP.surplus, STEP.balancing, control);
        self.lower_quotient(&STEP, control);
        is_balanced
    }

    pub fn prove(&mut self, random: &mut Random, control: &Control) -> Option<Proof> {
        self.circulation.balance(PROOF.surplus * self.quotient.min(1.0), PROOF.balancing, control);
        let (fall, discount) =
            if self.vector.len() <= MOST_EXACT { (1e-12, EXACT_DISCOUNT) } else { (PROOF.fall, DISCOUNT) };
        let pivot = self.lower_quotient(&Care { fall, ..PROOF }, control);
        let claim = Proof::claim(&self.problem, self.dual(), self.centre(), pivot, PivotSide::Either);
        claim.prove(&self.problem, self.quotient, discount, random, control)
    }

    /// Also returns the best-tied vertex. Imbalance is charged to distances from the pivot, which that one bears best.
    fn lower_quotient(&mut self, care: &Care, control: &Control) -> usize {
        let laplacian = self.dual().laplacian();
        let pencil = Pencil { laplacian, shares: &self.problem.shares, centre: self.centre() };
        let fall = care.fall * self.quotient.min(1.0);
        self.quotient = lowest_eigenvalue(&pencil, &mut self.vector, None, care.eigen_steps, fall, control);
        position_of_max(&pencil.diagonal(self.quotient))
    }

    fn capacities(&self) -> Vec<f64> {
        self.problem.graph.weights.iter().map(|weight| (weight / self.unit).min(HEAVIEST_CAPACITY)).collect()
    }

    fn centre(&self) -> Vec<f64> {
        let half = if self.problem.objective == Objective::Sparsity { 0.5 } else { 1.0 };
        self.problem.shares.iter().map(|share| half * share).collect()
    }

    /// The circulation, and an even clique in what that leaves of each undirected edge.
    fn dual(&self) -> Dual {
        let (mut leftover, mut members) = (self.capacities(), Vec::new());
        let mut spreads = self.circulation.spreads(&mut leftover);
        for (edge, pins) in self.problem.graph.members.iter().enumerate() {
            if !pins.is_empty() && is_undirected(pins) {
                members.clear();
                members.extend(pins.iter().map(|pin| (pin.index() as u32, 1.0 / pins.len() as f64)));
                spreads.push(edge as u32, leftover[edge], &members, &[]);
            }
        }
        let mut loads = vec![0.0; leftover.len()];
        spreads.edges.iter().zip(&spreads.amounts).for_each(|(&edge, amount)| loads[edge as usize] += amount);
        Dual { spreads, loads, ..Dual::default() }
    }
}
