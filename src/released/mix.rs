//! The weights of the routes found so far, re-chosen every round within the edges' capacities.
//!
//! A column of gain g, whose capacity would earn `c = congestion·shadow_prices` if left over, has the net
//! gain `g (g - max(c, 0)) / max(g, c)` and the inertia `g / mobility`. [`Reweighing`] weighs those against
//! the edges' multipliers. After each solve, a full edge's multiplier grows by `exp(stiffness (peak - full))`.

use std::sync::Arc;

use super::reweighing::{Column, Multipliers, Reweighing, congestion_of, peak_of};
use crate::certificate::Route;
use crate::linalg::dot;

/// Beyond this many columns the lightest are merged, which bounds memory and the cost of a step.
const MAX_COLUMNS: usize = 24;
/// A column that gives less than this share of the gain is dropped.
const NEGLIGIBLE: f64 = 1e-3;
/// Trees serve every direction alike, so they can trade weight freely. A flow serves only one, so its
/// mobility is for each unit of the stride.
const TREE_MOBILITY: f64 = 4.0;
const FLOW_MOBILITY: f64 = 2.0;
/// The multiplier is adjusted this often a round, within this range, to bring the busiest edge to full.
const MULTIPLIER_TRIES: usize = 4;
const MULTIPLIER_RANGE: (f64, f64) = (1e-7, 10.0);

/// A weighted sum of routes.
#[derive(Debug, Clone)]
pub struct Mix {
    columns: Vec<Column>,
    /// By edge: the share of its capacity in use.
    pub congestion: Vec<f64>,
    /// The share of an edge that routes may fill. The rest keeps every vertex tied to its neighbours.
    pub full: f64,
    /// What a full edge charges for its whole capacity.
    multiplier: f64,
    /// The routes' gain after the last step.
    pub gain: f64,
    /// The part of the gain that trees give.
    pub tree_gain: f64,
    /// The part of the gain that multipliers take.
    pub paid: f64,
}

impl Mix {
    /// No routes.
    pub fn new(edge_count: usize) -> Self {
        Self {
            columns: Vec::new(),
            congestion: vec![0.0; edge_count],
            full: 1.0,
            multiplier: 1e-3,
            gain: 0.0,
            tree_gain: 0.0,
            paid: 0.0,
        }
    }

    /// Each route with its weight.
    pub fn routes(&self) -> Vec<(Arc<Route>, f64)> {
        self.columns.iter().flat_map(Column::routes).map(|(route, weight)| (route.clone(), weight)).collect()
    }

    /// Adds new columns, and then re-weighs all of them.
    ///
    /// `shadow_prices` is what each edge's whole capacity earns when left over. Multipliers grow with
    /// congestion at the rate `stiffness`. The total gain moves by about `stride` times the routes' margin
    /// over their cost.
    pub fn reweigh(
        &mut self,
        new: Vec<Column>,
        gain: impl Fn(&Route) -> f64,
        shadow_prices: &[f64],
        stiffness: f64,
        stride: f64,
    ) {
        let old_count = self.columns.len();
        self.columns.extend(new);
        if self.columns.is_empty() {
            return;
        }
        let columns = &self.columns;
        let gain_of = |column: &Column| column.parts.iter().map(|(route, f)| f * gain(route)).sum::<f64>();
        let gains: Vec<f64> = columns.iter().map(|column| gain_of(column).max(1e-30)).collect();
        let by_column = |figure: &dyn Fn(&Column, f64) -> f64| -> Vec<f64> {
            columns.iter().zip(&gains).map(|(column, &gain)| figure(column, gain)).collect()
        };
        let mut weights = by_column(&|column, _| column.weight);
        let tree_gains = by_column(&|column, gain| if column.is_trees() { gain } else { 0.0 });
        let mut step = Reweighing {
            columns,
            nets: by_column(&|column, gain| {
                let cost = dot(&column.congestion, shadow_prices);
                // Damped, since one small set can swamp the embedding, and must not throw the whole mix.
                (gain - cost.max(0.0)) / gain.max(cost) * gain
            }),
            inertia: by_column(&|column, gain| {
                gain / if column.is_trees() { TREE_MOBILITY } else { FLOW_MOBILITY * stride }
            }),
            old_tree_gain: dot(&tree_gains[..old_count], &weights[..old_count]),
            tree_gains,
            drift_price: stride.recip(),
            multipliers: Multipliers { stiffness, full: self.full, when_full: self.multiplier },
        };
        for _ in 0..MULTIPLIER_TRIES {
            let excess = stiffness * (step.solve(&mut weights) - self.full);
            step.multipliers.when_full =
                (step.multipliers.when_full * excess.exp()).clamp(MULTIPLIER_RANGE.0, MULTIPLIER_RANGE.1);
            if excess.abs() < 0.3 || step.multipliers.when_full == MULTIPLIER_RANGE.0 {
                break;
            }
        }
        let paid: f64 = step.congestion(&weights).iter().map(|&used| used * step.multipliers.at(used)).sum();
        (self.paid, self.multiplier) = (paid.min(dot(&gains, &weights)), step.multipliers.when_full);
        self.settle(weights, gains);
    }

    /// Takes the weights, prunes the columns, and scales them into the capacities.
    fn settle(&mut self, weights: Vec<f64>, gains: Vec<f64>) {
        let total = dot(&gains, &weights);
        let weighted = self.columns.drain(..).zip(weights).zip(gains);
        let mut ranked: Vec<(f64, Column)> =
            weighted.map(|((column, weight), gain)| (gain * weight, Column { weight, ..column })).collect();
        ranked.retain(|(gain, _)| *gain > NEGLIGIBLE * total.max(0.01));
        while ranked.len() > MAX_COLUMNS {
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            let Some((gain, lightest)) = ranked.pop() else { break };
            let same_kind = |(_, other): &&mut (f64, Column)| other.is_trees() == lightest.is_trees();
            if let Some((sum, host)) = ranked.iter_mut().rfind(same_kind) {
                host.absorb(lightest);
                *sum += gain;
            }
        }
        self.tree_gain = ranked.iter().filter(|(_, column)| column.is_trees()).map(|(gain, _)| gain).sum();
        self.gain = ranked.iter().map(|(gain, _)| gain).sum();
        self.columns = ranked.into_iter().map(|(_, column)| column).collect();
        let weights: Vec<f64> = self.columns.iter().map(|column| column.weight).collect();
        self.congestion = congestion_of(&self.columns, &weights, self.congestion.len());
        let shrink = self.full / peak_of(&self.congestion).max(self.full);
        self.congestion.iter_mut().for_each(|used| *used *= shrink);
        self.columns.iter_mut().for_each(|column| column.weight *= shrink);
        self.gain *= shrink;
    }
}
