//! How much of each vertex's weight the flows serve.
//!
//! Under a balance, a small part that hangs on little need not hold the bound down. Leaving its weight out
//! costs every side at most that weight, and frees the edges that it hangs on.

use super::Settings;
use crate::hypergraph::position_of_max;
use crate::problem::Problem;
use crate::replay::NO_DEMAND;

pub struct Demands {
    /// By vertex: how often its demand is halved. It is infinite outside the hubs' strong component.
    halvings: Vec<f32>,
    /// By vertex: its distance from the hubs in recent rounds, for the mean distance.
    pub costs: Vec<f32>,
    /// The least share of a side.
    balance: f64,
}

impl Demands {
    /// Serves the heaviest strong component. None if the rest could make up a side.
    pub fn new(problem: &Problem, components: &[u32], balance: f64) -> Option<Self> {
        let mut held = problem.shares_by(components);
        let home = position_of_max(&held);
        held[home] = 0.0;
        let halvings = components.iter().map(|&own| if own as usize == home { 0.0 } else { f32::INFINITY });
        let demands = Self { halvings: halvings.collect(), costs: vec![1.0; components.len()], balance };
        (held.iter().sum::<f64>() <= 0.9 * balance).then_some(demands)
    }

    /// The discounts of the next plan.
    pub fn discounts(&self) -> Vec<u8> {
        let discounts: Vec<u8> =
            self.halvings.iter().map(|&count| (4.0 * count).min(f32::from(NO_DEMAND)) as u8).collect();
        if discounts.iter().any(|&discount| discount > 0) { discounts } else { Vec::new() }
    }

    /// Takes in a round's distances, and serves less of each vertex that costs more than it adds to the curve.
    ///
    /// `worth` is what a vertex adds, for the mean cost.
    pub fn learn(
        &mut self,
        distances: &[f32],
        served: &[f64],
        shares: &[f64],
        worth: f64,
        settings: &Settings,
    ) {
        let Settings { cost_memory, margin, demand_response: (fall, rise), most_spared, .. } = *settings;
        let weighed = distances.iter().zip(served).filter(|&(_, &demand)| demand > 0.0);
        let mean: f64 = weighed.map(|(&distance, demand)| f64::from(distance) * demand).sum();
        if !(mean > 0.0 && mean.is_finite()) {
            return;
        }
        let costs = distances.iter().map(|&distance| (f64::from(distance) / mean).clamp(1e-3, 1e12) as f32);
        self.costs
            .iter_mut()
            .zip(costs.clone())
            .for_each(|(old, new)| *old = old.powf(cost_memory) * new.powf(1.0 - cost_memory));
        if self.balance == 0.0 {
            return;
        }
        let changes: Vec<f32> = costs
            .map(|cost| (cost / (margin * worth) as f32).log2())
            .map(|excess| if excess > 0.0 { fall * excess } else { rise * excess.max(-1.0) })
            .collect();
        let spared_after = |part: f32| -> f64 {
            let counts = self
                .halvings
                .iter()
                .zip(&changes)
                .map(|(count, change)| count + change.min(0.0) + part * change.max(0.0));
            counts
                .zip(shares)
                .filter(|(count, _)| *count > 0.0)
                .map(|(count, share)| share * f64::from(1.0 - (-count).exp2()))
                .sum()
        };
        let before = spared_after(0.0);
        let most = before + most_spared * (self.balance - before);
        let part =
            [1.0, 0.5, 0.25, 0.1, 0.03].into_iter().find(|&part| spared_after(part) <= most).unwrap_or(0.0);
        for (count, change) in self.halvings.iter_mut().zip(changes) {
            *count = (*count + change.min(0.0) + part * change.max(0.0)).max(0.0);
        }
    }
}
