//! Flows between hubs and all vertices, packed into the edges. `docs/bound.md` derives their curve.

use std::sync::Arc;

use super::Curve;
use crate::replay::HubPlan;

/// What rounding in the flows and in the sums of their loads may have added to a curve, at the most.
const ALLOWANCE: f64 = 2e-7;

/// One plan in a packing.
#[derive(Debug, Clone)]
pub struct Packed {
    pub plan: Arc<HubPlan>,
    /// What the plan's flows are multiplied by.
    pub amount: f64,
    /// The share of the weight that they leave out.
    pub spared: f64,
}

/// Plans whose flows fit in the edges together.
#[derive(Debug, Clone, Default)]
pub struct Packing {
    /// The lighter side's share, below which the curve is a line and above which a parabola.
    pub corner: f64,
    pub plans: Vec<Packed>,
    pub is_directed: bool,
    /// Whether the flows are electrical, and not along trees.
    pub is_electrical: bool,
    /// By edge: the part of its weight that the plans put on it.
    pub loads: Vec<f32>,
}

impl Packing {
    /// How much of its gathering flow a plan routes.
    pub fn gathering(corner: f64, spared: f64) -> f64 {
        // In this form it keeps its digits at a corner of a half.
        (1.0 - 2.0 * corner + spared) / (1.0 - spared)
    }

    pub fn curve(&self) -> Curve {
        let (mut line, mut parabola) = ([0.0; 3], [0.0; 3]);
        for &Packed { amount, spared, .. } in &self.plans {
            let spared = spared * (1.0 + 1e-8);
            let kept = 1.0 - spared;
            let amount = amount * (1.0 - ALLOWANCE) * if self.is_directed { kept } else { 1.0 };
            let (slope, bend) =
                (amount * (1.0 + Self::gathering(self.corner, spared)) / kept, 2.0 * amount / (kept * kept));
            line = [line[0] - slope * spared, line[1] + slope, 0.0];
            parabola = [parabola[0] - bend * spared, parabola[1] + bend * (1.0 + spared), parabola[2] - bend];
        }
        Curve::symmetric(vec![line, parabola])
    }
}
