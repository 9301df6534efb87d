//! Leftover capacity in undirected edges, as a clique of demands among each one's members.

use rayon::prelude::*;

use crate::hypergraph::{Incidence, Rows, is_undirected};
use crate::sdp::Embedding;

/// No member falls below this share of an even split, so that it can come back.
const LEAST_SHARE: f64 = 1e-3;

/// A distribution over each undirected edge's members.
#[derive(Debug, Clone, Default)]
pub struct Cliques {
    pub edges: Vec<u32>,
    pub members: Rows<(u32, f64)>,
}

impl Cliques {
    /// Even distributions, which give the plain spectral bound.
    pub fn new(graph: &Incidence) -> Self {
        let mut cliques = Self::default();
        for (edge, pins) in
            graph.members.iter().enumerate().filter(|(_, pins)| !pins.is_empty() && is_undirected(pins))
        {
            cliques.edges.push(edge as u32);
            cliques.members.push(pins.iter().map(|pin| (pin.index() as u32, 1.0 / pins.len() as f64)));
        }
        cliques
    }

    /// Writes each edge's shadow price, and shifts weight to far-flung members.
    pub fn learn(&mut self, embedding: &Embedding, step: f64, shadow_prices: &mut [f64]) {
        let learn_one = |(mean, radii): &mut (Vec<f32>, Vec<f64>), members: &mut [(u32, f64)]| {
            if let [(first, _), (second, _)] = *members {
                return embedding.distance(first as usize, second as usize);
            }
            embedding.mean_into(members, mean);
            radii.clear();
            radii.extend(members.iter().map(|&(vertex, _)| embedding.distance_to(vertex as usize, mean)));
            let variance: f64 = members.iter().zip(&*radii).map(|((_, share), radius)| share * radius).sum();
            reweigh(members, radii.iter().map(|radius| radius - variance), variance, step);
            4.0 * variance
        };
        let rows: Vec<_> = self.members.iter_mut().collect();
        let buffers = || (vec![0.0; embedding.dimension], Vec::new());
        let learnt: Vec<f64> = rows.into_par_iter().map_init(buffers, learn_one).collect();
        self.edges.iter().zip(learnt).for_each(|(&edge, learnt)| shadow_prices[edge as usize] = learnt);
    }
}

/// Moves a distribution toward the members of positive `advantage`, measured against `scale`.
pub fn reweigh(members: &mut [(u32, f64)], advantages: impl Iterator<Item = f64>, scale: f64, step: f64) {
    if members.len() == 1 || scale <= 0.0 {
        return;
    }
    let (least, mut total) = (LEAST_SHARE / members.len() as f64, 0.0);
    for ((_, share), advantage) in members.iter_mut().zip(advantages) {
        // About the logarithm of the member's gain over the mean, but bounded.
        let pull = step * advantage / (scale + 0.25 * advantage.abs());
        *share = least.max(if pull > 0.0 { *share * (1.0 + pull) } else { *share / (1.0 - pull) });
        total += *share;
    }
    members.iter_mut().for_each(|(_, share)| *share /= total);
}
