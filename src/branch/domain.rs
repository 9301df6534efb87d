//! The shares and cut weights that sides can have at all.

use crate::certificate::{Levels, Parabola, Range};
use crate::control::Control;
use crate::hypergraph::{Pin, Problem};
use crate::sdp::lowrank::Model;

/// Shares are snapped to whole grains of weight up to this many. Beyond it, rounding could skip one.
const MOST_GRAINS: f64 = 1e9;
/// Ranges overlap by this much before they count as empty. The verifier allows less.
const OVERLAP: f64 = 1e-10;
/// The most that rounding can have added to a bound.
const ALLOWANCE: f64 = 4e-9;

/// What every case of a problem shares.
pub struct Domain<'a> {
    pub problem: &'a Problem,
    pub model: Model<'a>,
    pub levels: Levels,
    /// Every side's share is a whole multiple of this, unless this is 0.
    pub step: f64,
}

impl<'a> Domain<'a> {
    /// `weights` are the vertices' own, and `goal` is the value of a good cut.
    pub fn new(problem: &'a Problem, weights: &[f64], goal: f64, control: &Control) -> Self {
        let least = least_cut(problem, control);
        let step = grain_of(weights) / weights.iter().sum::<f64>();
        Self {
            problem,
            model: Model::new(problem, goal),
            levels: Levels { least, grain: grain_of(&problem.graph.weights) },
            step: if step * MOST_GRAINS >= 1.0 { step } else { 0.0 },
        }
    }

    /// The shares of all the sides that meet the balance.
    pub fn whole_range(&self) -> Range {
        let lightest = self.problem.shares.iter().copied().filter(|&share| share > 0.0).fold(1.0, f64::min);
        let low = self.problem.least_share().max(lightest);
        Range { low, high: 1.0 - low }
    }

    /// The part of a range that sides with these signs can reach, if there is any.
    pub fn tighten(&self, range: Range, signs: &[i8]) -> Option<Range> {
        let held = |sign: i8| -> f64 {
            self.problem
                .shares
                .iter()
                .zip(signs)
                .filter(|&(_, &own)| own == sign)
                .map(|(share, _)| share)
                .sum()
        };
        let (mut low, mut high) = (range.low.max(held(1)), range.high.min(1.0 - held(-1)));
        if self.step > 0.0 {
            // Dividing keeps a half exact, so that a range which ends there is not split there again.
            let grains = self.step.recip().round();
            low = (low * grains - 1e-3).ceil() / grains;
            high = (high * grains + 1e-3).floor() / grains;
        }
        (low <= high + OVERLAP).then(|| Range { low: low.min(high), high: low.max(high) })
    }

    /// A share near `share` at which to split a range, so that no side falls in both parts if it can be helped.
    pub fn between_steps(&self, share: f64) -> f64 {
        if self.step > 0.0 { ((share / self.step).floor() + 0.5) * self.step } else { share }
    }

    /// The bound that a floor gives in a range.
    pub fn bound(&self, parabola: Parabola, range: Range) -> f64 {
        parabola.lowest_score(self.problem.objective, range, self.levels) * (1.0 - ALLOWANCE)
    }
}

/// The highest weight at which the edges that heavy still connect the weighted vertices strongly, or 0.
fn least_cut(problem: &Problem, control: &Control) -> f64 {
    let (graph, root) = (&problem.graph, problem.heaviest_vertex() as u32);
    let weighted = |vertex: &u32| problem.shares[*vertex as usize] > 0.0;
    let weighted_count = (0..problem.vertex_count() as u32).filter(weighted).count();
    let connects = |threshold: f64| {
        graph.directions().iter().all(|&direction| {
            let enters = |edge: Pin| edge.enters(direction) && graph.weights[edge.index()] >= threshold;
            let reached = graph.breadth_first([root], enters, |vertex| vertex.exits(direction));
            reached.into_iter().filter(weighted).count() == weighted_count
        })
    };
    let mut levels: Vec<f64> = graph.weights.iter().copied().chain([0.0]).collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup();
    levels[levels[1..].partition_point(|&level| !control.is_over() && connects(level))]
}

/// A number of which all the values are whole multiples, or 0.
fn grain_of(values: &[f64]) -> f64 {
    let mut positive = values.iter().copied().filter(|&value| value > 0.0);
    let first = positive.clone().next().unwrap_or(0.0);
    if positive.clone().all(|value| value == first) {
        return first;
    }
    let divisor = |mut a: f64, mut b: f64| {
        while b > 0.0 {
            (a, b) = (b, a % b);
        }
        a
    };
    let is_whole = |value: f64| value.fract() == 0.0 && value <= 2f64.powi(53);
    positive.try_fold(0.0, |grain, value| is_whole(value).then(|| divisor(value, grain))).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::grain_of;

    #[test]
    fn grains() {
        assert_eq!(grain_of(&[12.0, 0.0, 18.0, 30.0]), 6.0);
        assert_eq!(grain_of(&[0.3, 0.3, 0.0]), 0.3);
        assert_eq!(grain_of(&[1.0, 1.5]), 0.0);
    }
}
