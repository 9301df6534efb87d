//! The weights of the routes found so far, re-chosen every round within the edges' capacities.

use std::sync::Arc;

use faer::linalg::solvers::Solve;
use faer::{Col, Mat, Side};

use super::knob;
use crate::certificate::{Route, dot};

/// Beyond this many columns the lightest are merged, which bounds memory and the cost of a step.
const MAX_COLUMNS: usize = 24;
/// A column that gives less than this share of the gain is dropped.
const NEGLIGIBLE: f64 = 1e-3;
const NEWTON_STEPS: usize = 12;

/// Routes whose weights move together.
#[derive(Debug, Clone)]
struct Column {
    parts: Vec<(Arc<Route>, f64)>,
    /// By edge, as a share of its capacity.
    congestion: Vec<f64>,
    weight: f64,
}

impl Column {
    fn is_trees(&self) -> bool {
        matches!(*self.parts[0].0, Route::Trees(_))
    }
}

/// A weighted sum of routes.
#[derive(Debug, Clone)]
pub struct Mix {
    columns: Vec<Column>,
    /// By edge: the share of its capacity in use.
    pub congestion: Vec<f64>,
    /// The share of an edge that routes may fill. The rest keeps every vertex tied to its neighbours.
    pub full: f64,
    /// What a full edge charges for its whole capacity.
    toll: f64,
    /// The routes' gain after the last step.
    pub gain: f64,
    pub tree_gain: f64,
    /// The part of that gain which tolls take, and not leftover capacity.
    pub paid: f64,
}

/// One re-weighting: maximise the net gain, less tolls, without straying far from the present weights.
struct Step<'a> {
    columns: &'a [Column],
    /// By column, for a unit of weight: its gain, and that less the leftover capacity that it takes.
    anchored: Vec<f64>,
    nets: Vec<f64>,
    /// By column: how dearly a change in its weight is charged.
    inertia: Vec<f64>,
    /// The total gain from which a change is charged, and the price of that.
    anchor: (f64, f64),
    stiffness: f64,
    full: f64,
    toll: f64,
}

impl Mix {
    /// No routes.
    pub fn new(edge_count: usize) -> Self {
        Self {
            columns: Vec::new(),
            congestion: vec![0.0; edge_count],
            full: 1.0,
            toll: 1e-3,
            gain: 0.0,
            tree_gain: 0.0,
            paid: 0.0,
        }
    }

    /// Each route with its weight.
    pub fn routes(&self) -> Vec<(Arc<Route>, f64)> {
        let weighted = |column: &Column| {
            column.parts.iter().map(|(route, f)| (route.clone(), f * column.weight)).collect::<Vec<_>>()
        };
        self.columns.iter().flat_map(weighted).collect()
    }

    /// Adds new routes at the weights given, and then re-weighs all of them.
    ///
    /// `worth` is what each edge's whole capacity earns when left over. Tolls grow with congestion at the
    /// rate `stiffness`. The total gain moves by about `stride` times the routes' margin over their cost.
    pub fn reweigh(
        &mut self,
        new: Vec<(Route, Vec<f64>, f64)>,
        gain: impl Fn(&Route) -> f64,
        worth: &[f64],
        stiffness: f64,
        stride: f64,
    ) {
        let old_count = self.columns.len();
        let column =
            |(route, congestion, weight)| Column { parts: vec![(Arc::new(route), 1.0)], congestion, weight };
        self.columns.extend(new.into_iter().map(column));
        if self.columns.is_empty() {
            return;
        }
        let columns = &self.columns;
        let gains: Vec<f64> = columns
            .iter()
            .map(|c| c.parts.iter().map(|(route, f)| f * gain(route)).sum::<f64>().max(1e-30))
            .collect();
        let costs: Vec<f64> = columns.iter().map(|column| dot(&column.congestion, worth)).collect();
        // One small set can swamp the embedding, and must not throw the whole mix.
        let damping = |(gain, cost): (&f64, &f64)| (gain - cost.max(0.0)) / gain.max(*cost);
        let nets = gains.iter().zip(&costs).map(|pair| damping(pair) * pair.0).collect();
        // Trees serve every direction alike, so they can trade weight freely. Flows serve only one.
        let mobility =
            |column: &Column| if column.is_trees() { knob("MOB", 4.0) } else { knob("FMOB", 2.0) * stride };
        let inertia = (0..columns.len()).map(|k| gains[k] / mobility(&columns[k])).collect();
        let mut weights: Vec<f64> = columns.iter().map(|column| column.weight).collect();
        let gains: Vec<f64> = gains;
        let anchored: Vec<f64> = columns
            .iter()
            .zip(&gains)
            .map(|(column, &gain)| if column.is_trees() { gain } else { 0.0 })
            .collect();
        let anchor = (dot(&anchored[..old_count], &weights[..old_count]), stride.recip());
        let mut step =
            Step { columns, anchored, nets, inertia, anchor, stiffness, full: self.full, toll: self.toll };
        for _ in 0..4 {
            let peak = step.solve(&mut weights);
            step.toll = (step.toll * (stiffness * (peak - self.full)).exp()).clamp(1e-7, 10.0);
            if (peak - self.full).abs() * stiffness < 0.3 || step.toll == 1e-7 {
                break;
            }
        }
        let total = dot(&gains, &weights);
        self.paid =
            step.congestion(&weights).iter().map(|&used| used * step.toll_at(used)).sum::<f64>().min(total);
        self.toll = step.toll;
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
            if let Some((sum, host)) =
                ranked.iter_mut().rfind(|(_, other)| other.is_trees() == lightest.is_trees())
            {
                let factor = lightest.weight / host.weight;
                host.congestion
                    .iter_mut()
                    .zip(&lightest.congestion)
                    .for_each(|(own, other)| *own += factor * other);
                host.parts.extend(lightest.parts.into_iter().map(|(route, f)| (route, f * factor)));
                *sum += gain;
            }
        }
        self.tree_gain = ranked.iter().filter(|(_, column)| column.is_trees()).map(|(gain, _)| gain).sum();
        self.gain = ranked.iter().map(|(gain, _)| gain).sum();
        self.columns = ranked.into_iter().map(|(_, column)| column).collect();
        let weights: Vec<f64> = self.columns.iter().map(|column| column.weight).collect();
        self.congestion = sum_of(&self.columns, &weights, self.congestion.len());
        let shrink = self.full / peak_of(&self.congestion).max(self.full);
        self.congestion.iter_mut().for_each(|used| *used *= shrink);
        self.columns.iter_mut().for_each(|column| column.weight *= shrink);
        self.gain *= shrink;
    }
}

fn sum_of(columns: &[Column], weights: &[f64], edge_count: usize) -> Vec<f64> {
    let mut sum = vec![0.0; edge_count];
    for (column, weight) in columns.iter().zip(weights) {
        sum.iter_mut().zip(&column.congestion).for_each(|(sum, used)| *sum += weight * used);
    }
    sum
}

/// The highest congestion.
pub fn peak_of(congestion: &[f64]) -> f64 {
    congestion.iter().copied().fold(0.0, f64::max)
}

impl Step<'_> {
    fn congestion(&self, weights: &[f64]) -> Vec<f64> {
        sum_of(self.columns, weights, self.columns[0].congestion.len())
    }

    fn toll_at(&self, congestion: f64) -> f64 {
        let exponent = self.stiffness * (congestion - self.full);
        if exponent < -12.0 { 0.0 } else { self.toll * exponent.exp() }
    }

    fn loss(&self, weights: &[f64], congestion: impl Iterator<Item = f64>) -> f64 {
        let own = |k: usize| {
            self.inertia[k] * weights[k] * ((weights[k] / self.columns[k].weight).ln() - 1.0)
                - self.nets[k] * weights[k]
        };
        let drift = dot(&self.anchored, weights) - self.anchor.0;
        let tolls: f64 = congestion.map(|used| self.toll_at(used)).sum();
        (0..weights.len()).map(own).sum::<f64>()
            + 0.5 * self.anchor.1 * drift * drift
            + tolls / self.stiffness
    }

    /// Minimises the loss by Newton's method, and returns the highest congestion.
    fn solve(&self, weights: &mut Vec<f64>) -> f64 {
        let count = weights.len();
        let mut congestion = self.congestion(weights);
        let shrink = self.full / peak_of(&congestion).max(self.full);
        weights.iter_mut().chain(&mut congestion).for_each(|value| *value *= shrink);
        let mut loss = self.loss(weights, congestion.iter().copied());
        for _ in 0..NEWTON_STEPS {
            let least = 1e-3 * self.toll_at(peak_of(&congestion));
            let tolled = congestion.iter().enumerate().map(|(edge, &used)| (edge, self.toll_at(used)));
            let busy: Vec<(usize, f64)> =
                tolled.filter(|&(_, toll)| toll > least).map(|(edge, toll)| (edge, toll.sqrt())).collect();
            let rows = Mat::from_fn(busy.len(), count, |row, k| {
                busy[row].1 * self.columns[k].congestion[busy[row].0]
            });
            let paid = rows.transpose() * Col::from_fn(busy.len(), |row| busy[row].1);
            let drift = self.anchor.1 * (dot(&self.anchored, weights) - self.anchor.0);
            let descent = Col::from_fn(count, |k| {
                self.nets[k]
                    - paid[k]
                    - drift * self.anchored[k]
                    - self.inertia[k] * (weights[k] / self.columns[k].weight).ln()
            });
            let overlap = rows.transpose() * &rows;
            let hessian = Mat::from_fn(count, count, |j, k| {
                let own = if j == k { self.inertia[k] / weights[k] } else { 0.0 };
                own + self.stiffness * overlap[(j, k)] + self.anchor.1 * self.anchored[j] * self.anchored[k]
            });
            let Ok(factor) = hessian.llt(Side::Lower) else { break };
            let newton = factor.solve(&descent);
            if newton.transpose() * &descent < 1e-6 {
                break;
            }
            // A weight shrinks along a curve that never reaches zero.
            let change = |k: usize| {
                if newton[k] < 0.0 { newton[k] / (1.0 - newton[k] / weights[k]) } else { newton[k] }
            };
            let better = (0..12).map(|halvings| 0.5f64.powi(halvings)).find_map(|length| {
                let moved = |k: usize| {
                    weights[k]
                        + if newton[k] < 0.0 {
                            length * newton[k] / (1.0 - length * newton[k] / weights[k])
                        } else {
                            length * change(k)
                        }
                };
                let tried: Vec<f64> = (0..count).map(moved).collect();
                let congestion = self.congestion(&tried);
                let lower = self.loss(&tried, congestion.iter().copied());
                (lower < loss).then_some((tried, congestion, lower))
            });
            let Some(better) = better else { break };
            (*weights, congestion, loss) = better;
        }
        peak_of(&congestion)
    }
}
