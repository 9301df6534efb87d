//! What flows add up to, and the bound that this gives.

use crate::hypergraph::order_by;

/// The verifier's margins for rounding take less than this part of a bound.
const MARGIN: f64 = 1e-6;

#[derive(Debug, Clone)]
pub struct Tally {
    /// By edge.
    pub loads: Vec<f64>,
    /// By vertex, for a small side: what must cross the cut for each unit of its share inside.
    pub cover: Vec<f64>,
    /// What must cross the cut of k parts. For a small side it is the mean cover.
    pub demand: f64,
}

/// A bound, and the congestion by which the flows are divided for it.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    pub bound: f64,
    pub congestion: f64,
}

impl Tally {
    pub fn zeros(edges: usize, vertices: usize) -> Self {
        Self { loads: vec![0.0; edges], cover: vec![0.0; vertices], demand: 0.0 }
    }

    pub fn add(&mut self, other: &Self, factor: f64) {
        let pairs = self.loads.iter_mut().zip(&other.loads).chain(self.cover.iter_mut().zip(&other.cover));
        pairs.for_each(|(sum, term)| *sum += factor * term);
        self.demand += factor * other.demand;
    }

    /// The lightest edges that carry the demand, fractions allowed, are the most congested. Each may pay so many `times`.
    pub fn for_parts(&self, weights: &[f64], times: impl Fn(usize) -> f64) -> Reading {
        let congestion =
            |edge: usize| if self.loads[edge] > 0.0 { self.loads[edge] / weights[edge] } else { 0.0 };
        let (mut left, mut reading) = (self.demand, Reading { bound: 0.0, congestion: f64::INFINITY });
        for edge in
            order_by((0..weights.len()).map(|edge| -congestion(edge))).into_iter().map(|it| it as usize)
        {
            // A trace of demand must not set the scale, where rounding would outweigh it.
            if left <= 1e-3 * self.demand || self.loads[edge] == 0.0 {
                break;
            }
            reading.congestion = congestion(edge);
            reading.bound += left.min(times(edge) * self.loads[edge]) / reading.congestion;
            left -= times(edge) * self.loads[edge];
        }
        Reading {
            bound: (reading.bound - MARGIN * self.demand / reading.congestion).max(0.0) * (1.0 - MARGIN),
            ..reading
        }
    }

    pub fn for_small_side(&self, weights: &[f64], shares: &[f64]) -> Reading {
        let loaded = self.loads.iter().zip(weights).filter(|(load, _)| **load > 0.0);
        let congestion = loaded.map(|(load, weight)| load / weight).fold(0.0, f64::max);
        let weighted = self.cover.iter().zip(shares).filter(|(_, share)| **share > 0.0);
        let least = weighted.map(|(&cover, _)| cover).fold(f64::INFINITY, f64::min);
        Reading { bound: least / congestion * (1.0 - MARGIN), congestion }
    }
}
