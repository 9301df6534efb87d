//! Moving a circulation's flow to where it gains most.

use super::cliques::reweigh;
use crate::control::Control;
use crate::sdp::Embedding;
use crate::sdp::spectral::{Circulation, sigmoid};

/// Logits are pulled back into this range, where they still respond.
const LOGIT_RANGE: (f64, f64) = (-14.0, 6.0);
/// The most that a logit moves for each unit of the step.
const LOGIT_STEP: f64 = 2.0;
/// Potentials cancel all but this share of the surplus that a step would cause.
const SURPLUS_TOLERANCE: f64 = 0.02;

/// What more flow would add to the bound.
#[derive(Default)]
struct Gains {
    by_edge: Vec<f64>,
    /// By pin: half the mean squared distance to the other side, less the mean of that over its own side.
    by_tail: Vec<f64>,
    by_head: Vec<f64>,
}

fn mean_of(members: &[(u32, f64)], values: &[f64]) -> f64 {
    members.iter().map(|&(vertex, share)| share * values[vertex as usize]).sum()
}

impl Circulation {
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
