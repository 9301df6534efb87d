//! Leftover capacity in directed edges, as a circulation: only balanced flow bounds both sides of a cut.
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

use super::cliques::reweigh;
use crate::control::Control;
use crate::hypergraph::{Incidence, Pin, Rows, is_undirected};
use crate::linalg::{Laplacian, conjugate_gradient, dot};
use crate::sdp::Embedding;

/// Logits are pulled back into this range, where they still respond.
const LOGIT_RANGE: (f64, f64) = (-14.0, 6.0);
/// The most that a logit moves for each unit of the step.
const LOGIT_STEP: f64 = 2.0;
/// Potentials cancel all but this share of the surplus that a step would cause.
const SURPLUS_TOLERANCE: f64 = 0.02;
const HALVINGS: usize = 30;

/// A limit on Newton steps, and on the matrix products in each.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub newton_steps: usize,
    pub products: usize,
}

/// What more flow would add to the bound.
#[derive(Default)]
struct Gains {
    by_edge: Vec<f64>,
    /// By pin: half the mean squared distance to the other side, less the mean of that over its own side.
    by_tail: Vec<f64>,
    by_head: Vec<f64>,
}

/// A flow on every edge of a directed hypergraph.
#[derive(Debug, Clone, Default)]
pub struct Circulation {
    vertex_count: usize,
    pub edges: Vec<u32>,
    pub tails: Rows<(u32, f64)>,
    pub heads: Rows<(u32, f64)>,
    logits: Vec<f64>,
    capacities: Vec<f64>,
}

fn sigmoid(logit: f64) -> f64 {
    1.0 / (1.0 + (-logit).exp())
}

fn softplus(logit: f64) -> f64 {
    logit.max(0.0) + (-logit.abs()).exp().ln_1p()
}

fn mean_of(members: &[(u32, f64)], values: &[f64]) -> f64 {
    members.iter().map(|&(vertex, share)| share * values[vertex as usize]).sum()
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
    fn give(&self, row: usize) -> f64 {
        sigmoid(-self.logits[row]).max(1e-4)
    }

    /// Takes new capacities, by edge.
    pub fn resize(&mut self, capacities: &[f64]) {
        self.capacities = self.edges.iter().map(|&edge| capacities[edge as usize]).collect();
    }

    /// Takes Newton steps until the vertices' surpluses add up to `tolerance`.
    pub fn balance(&mut self, tolerance: f64, effort: Effort, control: &Control) {
        for _ in (0..effort.newton_steps).take_while(|_| !control.is_over()) {
            let surplus = self.surplus();
            let size: f64 = surplus.iter().map(|amount| amount.abs()).sum();
            if size <= tolerance {
                return;
            }
            let potentials =
                self.solve(surplus.clone(), (0.5 * tolerance).max(0.05 * size), effort.products, control);
            let slope = dot(&surplus, &potentials);
            let mut lengths = (0..HALVINGS).map(|halvings| 0.5f64.powi(halvings as i32));
            let Some(length) = lengths.find(|&length| self.descends(&potentials, length, slope)) else {
                return;
            };
            self.tilt(&potentials, length);
        }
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
    fn solve(&self, surplus: Vec<f64>, tolerance: f64, steps: usize, control: &Control) -> Vec<f64> {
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

    fn gains(&self, embedding: &Embedding) -> Gains {
        let (mut gains, mut mean) = (Gains::default(), vec![0.0; embedding.dimension]);
        let half_distance = |vertex: u32, mean: &[f32]| 0.5 * embedding.distance_to(vertex as usize, mean);
        // Adds a side's advantages, and returns the average that they are measured from.
        let measure = |side: &[(u32, f64)], mean: &[f32], advantages: &mut Vec<f64>| {
            let first = advantages.len();
            advantages.extend(side.iter().map(|&(vertex, _)| half_distance(vertex, mean)));
            let average: f64 =
                side.iter().zip(&advantages[first..]).map(|((_, share), half)| share * half).sum();
            advantages[first..].iter_mut().for_each(|half| *half -= average);
            average
        };
        for (tail, head) in self.tails.iter().zip(self.heads.iter()) {
            embedding.mean_into(head, &mut mean);
            let spread = head.iter().map(|&(vertex, share)| share * half_distance(vertex, &mean));
            let spread: f64 = if head.len() > 1 { spread.sum() } else { 0.0 };
            gains.by_edge.push(measure(tail, &mean, &mut gains.by_tail) + spread);
            embedding.mean_into(tail, &mut mean);
            measure(head, &mean, &mut gains.by_head);
        }
        gains
    }

    /// How the surplus would change if the flow followed the gains unchecked.
    fn drift(&self, gains: &Gains, shadow_prices: &[f64]) -> Vec<f64> {
        let mut surplus = vec![0.0; self.vertex_count];
        for (row, gain) in gains.by_edge.iter().enumerate() {
            let amount = self.amount(row);
            let whole = (gain - shadow_prices[self.edges[row] as usize]) * self.give(row);
            for (side, advantages, sign) in
                [(&self.tails, &gains.by_tail, 1.0), (&self.heads, &gains.by_head, -1.0)]
            {
                for (&(vertex, share), advantage) in side[row].iter().zip(&advantages[side.span(row)]) {
                    surplus[vertex as usize] += sign * amount * share * (whole + advantage);
                }
            }
        }
        surplus
    }

    /// Adds to each edge's shadow price, and moves flow to where it gains most.
    ///
    /// On entry `shadow_prices` holds what the capacity would earn otherwise.
    pub fn learn(
        &mut self,
        embedding: &Embedding,
        step: f64,
        steps: usize,
        shadow_prices: &mut [f64],
        control: &Control,
    ) {
        if self.edges.is_empty() {
            return;
        }
        let gains = self.gains(embedding);
        let surplus = self.drift(&gains, shadow_prices);
        let Gains { by_edge, mut by_tail, mut by_head } = gains;
        let size: f64 = surplus.iter().map(|amount| amount.abs()).sum();
        let potentials = self.solve(surplus, SURPLUS_TOLERANCE * size, steps, control);

        for (row, gain) in by_edge.into_iter().enumerate() {
            let price = &mut shadow_prices[self.edges[row] as usize];
            let (from, to) = (mean_of(&self.tails[row], &potentials), mean_of(&self.heads[row], &potentials));
            let (net, scale) = (gain - *price + to - from, gain + *price + (to - from).abs());
            *price += sigmoid(self.logits[row]) * net;
            let pull = if scale > 0.0 { LOGIT_STEP * step * net / scale } else { 0.0 };
            self.logits[row] = (self.logits[row] + pull).clamp(LOGIT_RANGE.0, LOGIT_RANGE.1);
            for (rows, advantages, mean, sign) in
                [(&mut self.tails, &mut by_tail, from, -1.0), (&mut self.heads, &mut by_head, to, 1.0)]
            {
                let advantages = &mut advantages[rows.span(row)];
                let mut spread = 0.0;
                for (advantage, &(vertex, share)) in advantages.iter_mut().zip(&rows[row]) {
                    *advantage += sign * (potentials[vertex as usize] - mean);
                    spread += share * advantage.abs();
                }
                reweigh(&mut rows[row], advantages.iter().copied(), scale + spread, step);
            }
        }
    }
}
