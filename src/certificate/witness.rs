//! Every kind of proof, and the curve that it gives. The verifier has a check for each.

use std::sync::Arc;

use super::{Balls, Certificate, Curve, Floor, Packing, Proof, SUMMATION_ALLOWANCE};
use crate::problem::Objective;

#[derive(Debug, Clone)]
pub enum Witness {
    /// Every side was scored or ruled out.
    Enumeration {
        optimum: f64,
    },
    /// Without the edges under `threshold`, removing a few more never cuts off enough to score below `score`.
    /// If it `uses_balance`, cutting off less than the balance does no harm. If it `is_weight`, the score is a bisection's.
    Connectivity {
        threshold: f64,
        score: f64,
        uses_balance: bool,
        is_weight: bool,
    },
    /// A dual that covers both sides of its pivot.
    Flows(Box<Proof>),
    /// It relies on the fixed vertices of a case, and holds for all of that case's parts.
    Floor {
        case: usize,
        floor: Arc<Floor>,
    },
    Packing(Packing),
    Balls(Balls),
    Pieces(Pieces),
}

/// No union of some pieces is in range, and splitting one as far as is needed cuts at least `weight`.
#[derive(Debug, Clone, Default)]
pub struct Pieces {
    /// By vertex: its piece.
    pub labels: Vec<u32>,
    pub weight: f64,
    /// Unless it is 0: a side splits so many pieces, or takes the share `reach` from one and leaves as much.
    pub splits: u32,
    pub reach: f64,
    /// The pieces that are large enough, each with a bound on its own sparsity, or on such a cut's weight.
    pub proofs: Vec<(u32, Certificate)>,
}

impl Pieces {
    pub fn curve_at(weight: f64) -> Curve {
        Curve::symmetric(vec![[weight, 0.0, 0.0]])
    }
}

impl Witness {
    /// Its bound on every side's score, unless its curve has another shape.
    pub fn score(&self) -> Option<f64> {
        match self {
            Self::Enumeration { optimum } => Some(*optimum),
            Self::Connectivity { score, .. } => Some(score * (1.0 - SUMMATION_ALLOWANCE)),
            Self::Flows(proof) => Some(proof.bound()),
            Self::Floor { .. } | Self::Packing(_) | Self::Balls(_) | Self::Pieces(_) => None,
        }
    }

    pub fn curve(&self, objective: Objective) -> Curve {
        match self {
            Self::Floor { floor, .. } => floor.parabola.curve(),
            Self::Packing(packing) => packing.curve(),
            Self::Balls(balls) => balls.curve(),
            Self::Pieces(pieces) => Pieces::curve_at(pieces.weight),
            Self::Flows(proof) => Curve::of_score(proof.bound(), objective.as_ratio()),
            _ => Curve::of_score(self.score().unwrap_or(0.0), objective),
        }
    }

    /// By edge, for each of its parts that must fit in the edges alone.
    pub fn loads(&self, weights: &[f64]) -> Vec<Vec<f64>> {
        match self {
            Self::Enumeration { .. } | Self::Connectivity { .. } | Self::Pieces(_) => Vec::new(),
            Self::Flows(proof) => vec![proof.fitted_loads().collect()],
            Self::Floor { floor, .. } => vec![floor.loads(weights.len())],
            Self::Balls(balls) => vec![balls.loads.clone()],
            Self::Packing(packing) => {
                vec![
                    packing
                        .loads
                        .iter()
                        .zip(weights)
                        .map(|(&part, weight)| f64::from(part) * weight)
                        .collect(),
                ]
            }
        }
    }
}
