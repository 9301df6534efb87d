//! The part of a hypergraph on which trees grow.

use crate::hypergraph::{Hypergraph, Incidence, position_of_max};

/// The hypergraph trimmed to the strong component of its heaviest vertex.
///
/// No cut gains weight by trimming, so a bound for the result holds for the whole.
pub fn weighted_component(hypergraph: &Hypergraph, components: &[u32], shares: &[f64]) -> Incidence {
    let kept = components[position_of_max(shares)];
    Incidence::trimmed(hypergraph, |vertex| components[vertex] == kept)
}
