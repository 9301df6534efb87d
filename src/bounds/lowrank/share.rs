//! The part of the Lagrangian that depends on the side's share alone.
//!
//! With m the mean of the vertices' vectors, the lead t = 2s - 1 relaxes to m[0], and t² to |m|².

use super::vector::{RANK, Vector};
use crate::certificate::{Parabola, Range};
use crate::problem::Objective;

/// A range of one point has no finite multiplier, so it is widened to this.
const NARROWEST: f64 = 2e-3;
/// How hard the penalty holds the mean vector in the range, beside the price and the multiplier.
const STIFFNESS: f64 = 25.0;

/// `-price · demand`, and a penalty on leaving the range.
#[derive(Debug, Clone, Default)]
pub struct ShareTerm {
    /// The objective's denominator, or for expansion across a share of a half, an upper bound on it.
    pub demand: Parabola,
    /// `(t - lowest) (t - highest)`, which is not positive in the range.
    outside: Parabola,
    /// The least of `1 - t²` in the range: the scale of distances.
    pub spread: f64,
    pub price: f64,
    multiplier: f64,
    stiffness: f64,
    /// At the last evaluation: the penalty's slope, t, and t².
    slope: f64,
    moments: (f64, f64),
}

impl ShareTerm {
    /// Moves to another range, keeping the multiplier.
    pub fn set_range(&mut self, objective: Objective, range: Range) {
        let (low, high) = range.leads();
        self.spread = (1.0 - low * low).min(1.0 - high * high).max(1e-9);
        let (middle, radius) = (0.5 * (low + high), (0.5 * (high - low)).max(NARROWEST * self.spread));
        self.outside =
            Parabola { constant: middle * middle - radius * radius, linear: -2.0 * middle, square: 1.0 };
        self.demand = match objective {
            Objective::Expansion if high <= 0.0 || low >= 0.0 => {
                Parabola { constant: 0.5, linear: -0.5 * middle.signum(), square: 0.0 }
            }
            Objective::Expansion => Parabola { constant: 0.5, linear: 0.0, square: -0.5 },
            Objective::Sparsity | Objective::CutWeight => {
                Parabola { constant: 0.25, linear: 0.0, square: -0.25 }
            }
        };
    }

    /// Takes the penalty's slope as the multiplier, and a new price of demand.
    pub fn update(&mut self, price: f64) {
        (self.price, self.multiplier) = (price, self.slope);
        self.stiffness = STIFFNESS * (0.25 * price + self.multiplier) / self.scale();
    }

    /// The value at a mean vector, and its gradient.
    pub fn evaluate(&mut self, mean: &[f64; RANK]) -> (f64, Vector) {
        self.moments = (mean[0], mean.iter().map(|x| x * x).sum());
        self.slope = (self.multiplier + self.stiffness * self.outside.expected(self.moments)).max(0.0);
        let penalty = (self.slope.powi(2) - self.multiplier.powi(2)) / (2.0 * self.stiffness);
        let shape = self.shape();
        let mut gradient = mean.map(|x| (-2.0 * shape.square * x) as f32);
        gradient[0] -= shape.linear as f32;
        (penalty - self.price * self.demand.expected(self.moments), gradient)
    }

    /// The score of vectors with the last evaluation's mean, and this cut weight.
    pub fn score(&self, cut_weight: f64) -> f64 {
        cut_weight / self.demand.expected(self.moments).max(0.25 * self.spread)
    }

    /// The same term at no more than that price.
    pub fn fairly_priced(&self, cut_weight: f64) -> Self {
        Self { price: self.price.min(self.score(cut_weight)), ..self.clone() }
    }

    /// The parabola that the present multipliers weigh the cut against.
    pub fn shape(&self) -> Parabola {
        Parabola {
            constant: 0.0,
            linear: self.price * self.demand.linear - self.slope * self.outside.linear,
            square: self.price * self.demand.square - self.slope,
        }
    }

    /// The parabola of that shape whose relaxed value is `cut_weight`.
    pub fn through(&self, cut_weight: f64) -> Parabola {
        Parabola { constant: cut_weight - self.shape().expected(self.moments), ..self.shape() }
    }

    /// The scale of distances: `1 - t²` at the last evaluation, or the least in the range.
    pub fn scale(&self) -> f64 {
        (1.0 - self.moments.1).max(self.spread)
    }

    /// About the curvature at a vertex of this share.
    pub fn curvature(&self, share: f64) -> f32 {
        (share * (0.5 * self.price + share * (2.0 * self.multiplier + self.stiffness * self.moments.1)))
            as f32
    }
}
