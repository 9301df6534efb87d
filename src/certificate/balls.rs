//! Flows from hubs to the balls around them, which no part of a limited share can hold whole.

use std::sync::Arc;

use super::Curve;
use crate::replay::BallPlan;

#[derive(Debug, Clone, Default)]
pub struct Balls {
    /// The most share of a side, or of a part.
    pub most: f64,
    /// Each plan, and what multiplies its amounts.
    pub plans: Vec<(Arc<BallPlan>, f64)>,
    /// What they prove: the least cut weight of all the parts, or of a side for each unit of its share.
    pub bound: f64,
    /// By edge.
    pub loads: Vec<f64>,
}

impl Balls {
    /// It holds only for sides of at most the most share, which is under a half.
    pub fn curve(&self) -> Curve {
        Curve { halves: [vec![[0.0, self.bound, 0.0]], vec![[0.0; 3]]] }
    }
}
