//! Capping weights, so that one heavy edge or vertex is not evidence in proportion to its weight.

use crate::hypergraph::Rows;

/// The most that a vertex's weight raises or lowers its say, beside what its edges give it.
const HEAVY: f64 = 2.0;

/// Each edge's weight, up to the median degree or, if more, the least support of its members.
///
/// A vertex's support is its degree, with no edge above its third heaviest. So a region in which all edges
/// are heavy keeps its weights, and a heavy pair, path, cycle or star does not. A capped edge still outweighs
/// the ordinary edges of one of its ends, which holds the two together.
pub fn capped_edge_weights(members: &Rows, weights: &[f64], vertex_count: usize) -> Vec<f64> {
    let degree_and_support = |edges: &[u32]| {
        let mut weights: Vec<f64> = edges.iter().map(|&edge| weights[edge as usize]).collect();
        weights.sort_unstable_by(|a, b| b.total_cmp(a));
        let third = weights.get(2).copied().unwrap_or(0.0);
        (weights.iter().sum::<f64>(), weights.iter().map(|weight| weight.min(third)).sum::<f64>())
    };
    let (degrees, supports): (Vec<f64>, Vec<f64>) =
        members.transpose(vertex_count).iter().map(degree_and_support).unzip();
    let typical = positive_median(degrees);
    let capped = |(members, weight): (&[u32], &f64)| {
        let support = members.iter().map(|&member| supports[member as usize]).fold(f64::MAX, f64::min);
        weight.min(support.max(typical))
    };
    members.iter().zip(weights).map(capped).collect()
}

/// Each vertex's share, with its weight for its volume held within a factor of `HEAVY` of the median.
pub fn capped_shares(weights: &[f64], volumes: &[f64]) -> Vec<f64> {
    let density = |(weight, volume): (&f64, &f64)| (weight / volume.max(f64::MIN_POSITIVE)).min(f64::MAX);
    let densities: Vec<f64> = weights.iter().zip(volumes).map(density).collect();
    let with_edges = densities.iter().zip(volumes).filter(|(_, volume)| **volume > 0.0);
    let typical = positive_median(with_edges.map(|(density, _)| *density).collect());
    let capped = |(density, volume): (&f64, &f64)| volume * (density / typical).clamp(1.0 / HEAVY, HEAVY);
    let shares: Vec<f64> = densities.iter().zip(volumes).map(capped).collect();
    let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    shares.into_iter().map(|share| share / total).collect()
}

/// 1 if no value is positive.
fn positive_median(mut values: Vec<f64>) -> f64 {
    values.retain(|&value| value > 0.0);
    let middle = values.len() / 2;
    if values.is_empty() { 1.0 } else { *values.select_nth_unstable_by(middle, f64::total_cmp).1 }
}
