//! One choice of weights for the routes: a proximal step, with an exponential penalty on congestion.
//!
//! From the present weights w⁰, the new weights w minimise
//!
//! ```text
//!   Σₖ wₖ (inertiaₖ (ln(wₖ / w⁰ₖ) - 1) - netₖ)
//! + drift_price (tree_gains·w - old_tree_gain)² / 2
//! + Σₑ μ(uₑ) / stiffness
//! ```
//!
//! where `u = Σₖ wₖ congestionₖ`, and `μ(u) = when_full exp(stiffness (u - full))` is an edge's multiplier.

use std::sync::Arc;

use faer::linalg::solvers::Solve;
use faer::{Col, Mat, Side};
use rayon::prelude::*;

use crate::certificate::Route;
use crate::linalg::dot;

const NEWTON_STEPS: usize = 12;
const HALVINGS: i32 = 12;
/// Edges that one thread sums at a time. Their sums stay in its cache.
const EDGES_PER_TASK: usize = 4096;

/// Routes whose weights move together.
#[derive(Debug, Clone)]
pub struct Column {
    pub parts: Vec<(Arc<Route>, f64)>,
    /// By edge, for a unit of weight: the share of its capacity in use.
    pub congestion: Vec<f64>,
    pub weight: f64,
}

impl Column {
    /// A column of one route, which puts `loads` on the edges.
    pub fn new(route: Route, mut loads: Vec<f64>, capacities: &[f64], weight: f64) -> Self {
        for (load, capacity) in loads.iter_mut().zip(capacities) {
            *load = if *load > 0.0 { *load / capacity } else { 0.0 };
        }
        Self { parts: vec![(Arc::new(route), 1.0)], congestion: loads, weight }
    }

    pub fn is_trees(&self) -> bool {
        matches!(*self.parts[0].0, Route::Trees(_))
    }

    /// The share that it takes of its busiest edge.
    pub fn width(&self) -> f64 {
        self.weight * peak_of(&self.congestion)
    }

    /// Each route with its weight.
    pub fn routes(&self) -> impl Iterator<Item = (&Arc<Route>, f64)> {
        self.parts.iter().map(|(route, factor)| (route, factor * self.weight))
    }

    /// Takes over another column's routes, at the weights that they have.
    pub fn absorb(&mut self, other: Self) {
        let factor = other.weight / self.weight;
        self.congestion.iter_mut().zip(&other.congestion).for_each(|(own, other)| *own += factor * other);
        self.parts.extend(other.parts.into_iter().map(|(route, own)| (route, own * factor)));
    }
}

/// The congestion of columns at these weights.
pub fn congestion_of(columns: &[Column], weights: &[f64], edge_count: usize) -> Vec<f64> {
    let mut sums = vec![0.0; edge_count];
    sums.par_chunks_mut(EDGES_PER_TASK).enumerate().for_each(|(task, sums)| {
        for (column, weight) in columns.iter().zip(weights) {
            let used = &column.congestion[task * EDGES_PER_TASK..];
            sums.iter_mut().zip(used).for_each(|(sum, used)| *sum += weight * used);
        }
    });
    sums
}

/// The highest congestion.
pub fn peak_of(congestion: &[f64]) -> f64 {
    congestion.iter().copied().fold(0.0, f64::max)
}

/// What an edge charges for its whole capacity, which grows exponentially with its congestion.
pub struct Multipliers {
    pub stiffness: f64,
    pub full: f64,
    pub when_full: f64,
}

impl Multipliers {
    pub fn at(&self, congestion: f64) -> f64 {
        let exponent = self.stiffness * (congestion - self.full);
        if exponent < -12.0 { 0.0 } else { self.when_full * exponent.exp() }
    }
}

/// A convex loss over the columns' weights.
pub struct Reweighing<'a> {
    pub columns: &'a [Column],
    /// By column, for a unit of weight: its gain less the leftover capacity that it takes.
    pub nets: Vec<f64>,
    /// By column: how dearly a change in its weight is charged.
    pub inertia: Vec<f64>,
    /// By column, for a unit of weight: its gain if it holds trees. Their total is charged for drifting.
    pub tree_gains: Vec<f64>,
    pub old_tree_gain: f64,
    pub drift_price: f64,
    pub multipliers: Multipliers,
}

impl Reweighing<'_> {
    pub fn congestion(&self, weights: &[f64]) -> Vec<f64> {
        congestion_of(self.columns, weights, self.columns[0].congestion.len())
    }

    /// Minimises the loss by Newton's method, and returns the highest congestion.
    pub fn solve(&self, weights: &mut Vec<f64>) -> f64 {
        let mut congestion = self.congestion(weights);
        let shrink = self.multipliers.full / peak_of(&congestion).max(self.multipliers.full);
        weights.iter_mut().chain(&mut congestion).for_each(|value| *value *= shrink);
        let mut loss = self.loss(weights, &congestion);
        for _ in 0..NEWTON_STEPS {
            let Some(step) = self.newton_step(weights, &congestion) else { break };
            let better = (0..HALVINGS).map(|halvings| 0.5f64.powi(halvings)).find_map(|length| {
                // A weight shrinks along a curve that never reaches zero.
                let moved = |(weight, step): (&f64, &f64)| {
                    weight + length * step / (1.0 - (length * step).min(0.0) / weight)
                };
                let tried: Vec<f64> = weights.iter().zip(step.iter()).map(moved).collect();
                let congestion = self.congestion(&tried);
                let lower = self.loss(&tried, &congestion);
                (lower < loss).then_some((tried, congestion, lower))
            });
            let Some(better) = better else { break };
            (*weights, congestion, loss) = better;
        }
        peak_of(&congestion)
    }

    fn drift(&self, weights: &[f64]) -> f64 {
        dot(&self.tree_gains, weights) - self.old_tree_gain
    }

    /// The logarithm of the factor by which a column's weight has changed.
    fn growth(&self, weights: &[f64], column: usize) -> f64 {
        (weights[column] / self.columns[column].weight).ln()
    }

    fn loss(&self, weights: &[f64], congestion: &[f64]) -> f64 {
        let own = |k: usize| weights[k] * (self.inertia[k] * (self.growth(weights, k) - 1.0) - self.nets[k]);
        let multiplier_of = |part: &[f64]| part.iter().map(|&used| self.multipliers.at(used)).sum::<f64>();
        // Collected first, so that the order of the sum is fixed.
        let multipliers: Vec<f64> = congestion.par_chunks(EDGES_PER_TASK).map(multiplier_of).collect();
        (0..weights.len()).map(own).sum::<f64>()
            + 0.5 * self.drift_price * self.drift(weights).powi(2)
            + multipliers.iter().sum::<f64>() / self.multipliers.stiffness
    }

    /// For these edges, the gradient of the penalty, and its Hessian over the stiffness.
    fn multiplier_terms(&self, first_edge: usize, congestion: &[f64], least: f64) -> (Col<f64>, Mat<f64>) {
        let priced = (first_edge..).zip(congestion).map(|(edge, &used)| (edge, self.multipliers.at(used)));
        let (busy, roots): (Vec<usize>, Vec<f64>) = priced
            .filter(|&(_, multiplier)| multiplier > least)
            .map(|(edge, multiplier)| (edge, multiplier.sqrt()))
            .unzip();
        let entry = |row: usize, k: usize| roots[row] * self.columns[k].congestion[busy[row]];
        let rows = Mat::from_fn(busy.len(), self.columns.len(), entry);
        (rows.transpose() * faer::ColRef::from_slice(&roots), rows.transpose() * &rows)
    }

    /// The step to the minimum of the loss's quadratic model, unless it would gain next to nothing.
    fn newton_step(&self, weights: &[f64], congestion: &[f64]) -> Option<Col<f64>> {
        let count = weights.len();
        let least = 1e-3 * self.multipliers.at(peak_of(congestion));
        let parts = congestion.par_chunks(EDGES_PER_TASK).enumerate();
        let parts: Vec<_> =
            parts.map(|(task, part)| self.multiplier_terms(task * EDGES_PER_TASK, part, least)).collect();
        let (paid, overlap) = parts.into_iter().reduce(|sum, part| (sum.0 + part.0, sum.1 + part.1))?;
        let pull = self.drift_price * self.drift(weights);
        let descent = Col::from_fn(count, |k| {
            self.nets[k] - paid[k] - pull * self.tree_gains[k] - self.inertia[k] * self.growth(weights, k)
        });
        let hessian = Mat::from_fn(count, count, |j, k| {
            let own = if j == k { self.inertia[k] / weights[k] } else { 0.0 };
            let drift = self.drift_price * self.tree_gains[j] * self.tree_gains[k];
            own + self.multipliers.stiffness * overlap[(j, k)] + drift
        });
        let step = hessian.llt(Side::Lower).ok()?.solve(&descent);
        (step.transpose() * &descent >= 1e-6).then_some(step)
    }
}
