//! Proving that the routed demands cover a multiple of the wanted ones.

use super::{Dual, SUMMATION_ALLOWANCE};
use crate::control::{Control, Random};
use crate::linalg::{CAUTION, MAX_FACTORISED, Pencil, is_positive_definite, passes_random_test};
use crate::problem::Problem;

/// The sides that a proof speaks of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PivotSide {
    Either,
    Inside,
}

/// A dual solution whose eigenvalue has been proved.
#[derive(Debug, Clone)]
pub struct Proof {
    pub dual: Dual,
    pub pivot: usize,
    pub pivot_side: PivotSide,
    /// The wanted demands run between these weights and the shares.
    pub centre: Vec<f64>,
    pub eigenvalue: f64,
    /// The largest ratio of an edge's load to its weight.
    pub congestion: f64,
}

impl Proof {
    /// A claim that is yet to be proved, of eigenvalue 0.
    pub fn claim(
        problem: &Problem,
        dual: Dual,
        centre: Vec<f64>,
        pivot: usize,
        pivot_side: PivotSide,
    ) -> Self {
        let loaded = dual.loads.iter().zip(&problem.graph.weights).filter(|&(&load, _)| load > 0.0);
        let congestion = loaded.map(|(load, weight)| load / weight).fold(0.0, f64::max);
        Self { dual, pivot, pivot_side, centre, eigenvalue: 0.0, congestion }
    }

    /// The bound, for vertex weights that sum to 1.
    pub fn bound(&self) -> f64 {
        if self.eigenvalue > 0.0 {
            self.eigenvalue / self.congestion * (1.0 - SUMMATION_ALLOWANCE)
        } else {
            0.0
        }
    }

    /// Each edge's load, scaled so that the most congested edge is just full.
    pub fn fitted_loads(&self) -> impl Iterator<Item = f64> {
        self.dual.loads.iter().map(|load| load / self.congestion * (1.0 - f64::EPSILON))
    }

    /// Proves an eigenvalue that is `discount` below `estimate`, or failing that, ever further below.
    pub fn prove(
        mut self,
        problem: &Problem,
        estimate: f64,
        mut discount: f64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Self> {
        let pencil = self.pencil(problem);
        while discount < 1.0 && estimate > 0.0 && self.congestion > 0.0 && !control.is_over() {
            self.eigenvalue = estimate * (1.0 - discount);
            if self.holds(&pencil, random, control) {
                // The verifier's test then has room to converge.
                self.eigenvalue *= 1.0 - 1e-3 * discount;
                return Some(self);
            }
            discount = if discount < 0.05 { 4.0 * discount } else { 2.0 * discount };
        }
        None
    }

    /// The matrices, with the imbalance charged to each vertex's distance from the pivot.
    pub fn pencil<'a>(&self, problem: &'a Problem) -> Pencil<'a> {
        let (graph, count) = (&problem.graph, problem.vertex_count());
        let mut laplacian = self.dual.laplacian();
        for (vertex, surplus) in self.dual.surplus(count).into_iter().enumerate() {
            let passing: f64 = graph.edges_of[vertex].iter().map(|edge| self.dual.loads[edge.index()]).sum();
            let charge = match self.pivot_side {
                PivotSide::Either => surplus.abs(),
                PivotSide::Inside => surplus,
            };
            // Stored flows are in whole units, so the vertices that they pass through stay out of the matrix.
            let rounded = self.dual.flows.plans.is_empty();
            let rounding = if rounded { 4.0 * CAUTION * f64::EPSILON * passing } else { 0.0 };
            laplacian.add_pair(vertex, self.pivot, -charge / 2.0 - rounding);
        }
        Pencil { laplacian, shares: &problem.shares, centre: self.centre.clone() }
    }

    /// Whether `routed - eigenvalue * wanted` is positive definite, with the pivot held at 0.
    fn holds(&self, pencil: &Pencil, random: &mut Random, control: &Control) -> bool {
        let (count, matrix) = (pencil.len(), pencil.shifted(self.eigenvalue));
        let mut diagonal = pencil.diagonal(self.eigenvalue);
        diagonal[self.pivot] = 0.0;
        let operations =
            self.dual.term_count() + 100 + if count <= MAX_FACTORISED { count * count } else { count };
        let margin = CAUTION * f64::EPSILON * operations as f64;
        if count <= MAX_FACTORISED {
            let scale: Vec<f64> =
                diagonal.iter().map(|&d| if d > 0.0 { d.sqrt().recip() } else { 0.0 }).collect();
            let mut dense = matrix.dense();
            for (index, &own) in scale.iter().enumerate() {
                let column = dense.col_as_slice_mut(index);
                column.iter_mut().zip(&scale).for_each(|(entry, other)| *entry = *entry * other * own);
                column[index] += if own > 0.0 { -margin } else { 1.0 };
            }
            return is_positive_definite(&dense);
        }
        let mut spare = Vec::new();
        let apply = |x: &[f64], out: &mut [f64]| {
            matrix.apply_shared(x, out, &mut spare);
            out.iter_mut().zip(x).zip(&diagonal).for_each(|((out, x), d)| *out -= margin * d * x);
        };
        passes_random_test(apply, &diagonal, random, control)
    }
}
