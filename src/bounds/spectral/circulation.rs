//! The capacity of directed edges, as a circulation: only balanced flow bounds both sides of a cut.
//!
//! Each edge carries `capacity * sigmoid(logit)` from a distribution over its tail to one over its head.
//! Vertex potentials tilt all three, and Newton's method finds the potentials that balance every vertex.
//!
//! With capacities c, logits ℓ, and distributions t and h over each tail and head, potentials φ minimise
//!
//! ```text
//! Σₑ cₑ softplus(ℓₑ + ln Σᵥ tₑᵥ exp(-φᵥ) + ln Σᵥ hₑᵥ exp(φᵥ))
//! ```
//!
//! At φ = 0, with σₑ = sigmoid(ℓₑ), the gradient is minus the surplus `Σₑ cₑ σₑ (tₑ - hₑ)`, and the
//! Hessian is the form `Σₑ cₑ σₑ (Var(φ; tₑ) + Var(φ; hₑ) + (1 - σₑ) (hₑ·φ - tₑ·φ)²)`.

use rayon::prelude::*;

use crate::certificate::Spreads;
use crate::control::Control;
use crate::hypergraph::{Incidence, Pin, Rows, is_undirected};
use crate::linalg::{Laplacian, conjugate_gradient, dot};

const HALVINGS: usize = 30;

/// A limit on Newton steps, and on the matrix products in each.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub newton_steps: usize,
    pub products: usize,
}

/// A flow on every edge of a directed hypergraph.
#[derive(Debug, Clone, Default)]
pub struct Circulation {
    pub vertex_count: usize,
    pub edges: Vec<u32>,
    pub tails: Rows<(u32, f64)>,
    pub heads: Rows<(u32, f64)>,
    pub logits: Vec<f64>,
    capacities: Vec<f64>,
}

pub fn sigmoid(logit: f64) -> f64 {
    1.0 / (1.0 + (-logit).exp())
}

fn softplus(logit: f64) -> f64 {
    logit.max(0.0) + (-logit.abs()).exp().ln_1p()
}

/// The logarithm of the mean of `exp(factor * potential)`.
fn log_mean(members: &[(u32, f64)], potentials: &[f64], factor: f64) -> f64 {
    let exponent = |&(vertex, _): &(u32, f64)| factor * potentials[vertex as usize];
    let top = members.iter().map(exponent).fold(f64::NEG_INFINITY, f64::max);
    if members.len() == 1 {
        top
    } else {
        top + members.iter().map(|m| m.1 * (exponent(m) - top).exp()).sum::<f64>().ln()
    }
}

impl Circulation {
    /// Starts with directed edges mostly full. Undirected ones take part only to close cycles.
    pub fn new(graph: &Incidence) -> Self {
        let mut all = Self { vertex_count: graph.vertex_count(), ..Self::default() };
        for (edge, pins) in
            graph.members.iter().enumerate().filter(|(_, pins)| graph.directed && !pins.is_empty())
        {
            let even = |on_side: fn(Pin) -> bool| {
                let side = pins.iter().filter(move |&&pin| on_side(pin));
                let share = 1.0 / side.clone().count() as f64;
                side.map(move |pin| (pin.index() as u32, share))
            };
            all.edges.push(edge as u32);
            all.tails.push(even(Pin::is_tail));
            all.heads.push(even(Pin::is_head));
            all.logits.push(if is_undirected(pins) { -3.0 } else { 1.0 });
        }
        all
    }

    /// What the edge in this row carries.
    pub fn amount(&self, row: usize) -> f64 {
        self.capacities[row] * sigmoid(self.logits[row])
    }

    /// How the logarithm of that amount responds to the logit.
    pub fn give(&self, row: usize) -> f64 {
        sigmoid(-self.logits[row]).max(1e-4)
    }

    /// Takes new capacities, by edge.
    pub fn resize(&mut self, capacities: &[f64]) {
        self.capacities = self.edges.iter().map(|&edge| capacities[edge as usize]).collect();
    }

    /// Its terms of a dual. Their amounts are taken off `leftover`, which is by edge.
    pub fn spreads(&self, leftover: &mut [f64]) -> Spreads {
        let mut spreads = Spreads::default();
        for (row, &edge) in self.edges.iter().enumerate() {
            leftover[edge as usize] -= self.amount(row);
            spreads.push(edge, self.amount(row), &self.tails[row], &self.heads[row]);
        }
        spreads
    }

    /// Takes Newton steps until the vertices' surpluses add up to `tolerance`, and says whether they do.
    pub fn balance(&mut self, tolerance: f64, effort: Effort, control: &Control) -> bool {
        for _ in (0..effort.newton_steps).take_while(|_| !control.is_over()) {
            let surplus = self.surplus();
            let size: f64 = surplus.iter().map(|amount| amount.abs()).sum();
            if size <= tolerance {
                return true;
            }
            let potentials =
                self.solve(surplus.clone(), (0.5 * tolerance).max(0.05 * size), effort.products, control);
            let slope = dot(&surplus, &potentials);
            let mut lengths = (0..HALVINGS).map(|halvings| 0.5f64.powi(halvings as i32));
            let Some(length) = lengths.find(|&length| self.descends(&potentials, length, slope)) else {
                break;
            };
            self.tilt(&potentials, length);
        }
        false
    }

    fn surplus(&self) -> Vec<f64> {
        let mut surplus = vec![0.0; self.vertex_count];
        for row in 0..self.edges.len() {
            let amount = self.amount(row);
            self.tails[row].iter().for_each(|&(vertex, share)| surplus[vertex as usize] += amount * share);
            self.heads[row].iter().for_each(|&(vertex, share)| surplus[vertex as usize] -= amount * share);
        }
        surplus
    }

    /// The potentials that remove `surplus`, to first order and all but `tolerance`.
    pub fn solve(&self, surplus: Vec<f64>, tolerance: f64, steps: usize, control: &Control) -> Vec<f64> {
        let mut hessian = Laplacian::default();
        for row in 0..self.edges.len() {
            let amount = self.amount(row).max(f64::MIN_POSITIVE);
            hessian.add_coupling(&self.tails[row], &self.heads[row], amount, amount * self.give(row));
        }
        let diagonal = hessian.diagonal(self.vertex_count);
        let scaling: Vec<f64> = diagonal.iter().map(|&d| if d > 1e-200 { d.recip() } else { 0.0 }).collect();
        let mut spare = Vec::new();
        let apply =
            |x: &[f64], out: &mut [f64]| hessian.shared_product(x, out, &mut spare, |out| out.fill(0.0));
        let small = |residual: &[f64], _| faer::ColRef::from_slice(residual).norm_l1() <= tolerance;
        conjugate_gradient(apply, &scaling, surplus, steps, small, control).0
    }

    /// Whether a step of this length lowers the convex function whose gradient is the surplus.
    fn descends(&self, potentials: &[f64], length: f64, slope: f64) -> bool {
        // Short steps are safe, and their gain would be lost in rounding.
        if potentials.iter().all(|potential| (length * potential).abs() < 0.1) {
            return true;
        }
        let change = |row: usize| {
            let shift = log_mean(&self.tails[row], potentials, -length)
                + log_mean(&self.heads[row], potentials, length);
            self.capacities[row] * (softplus(self.logits[row] + shift) - softplus(self.logits[row]))
        };
        let changes: Vec<f64> =
            (0..self.edges.len()).into_par_iter().with_min_len(1024).map(change).collect();
        changes.iter().sum::<f64>() <= -0.25 * length * slope
    }

    fn tilt(&mut self, potentials: &[f64], length: f64) {
        for row in 0..self.edges.len() {
            for (members, factor) in [(&mut self.tails[row], -length), (&mut self.heads[row], length)] {
                let shift = log_mean(members, potentials, factor);
                self.logits[row] += shift;
                if members.len() > 1 {
                    for (vertex, share) in members {
                        *share = (*share * (factor * potentials[*vertex as usize] - shift).exp()).max(1e-100);
                    }
                }
            }
        }
    }
}
