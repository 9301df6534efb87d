//! The weights that the core can compute with.

use crate::error::{Error, Result};
use crate::hypergraph::Hypergraph;

/// Refuses weights under which some cut's value would overflow or vanish.
pub fn check_scale(hypergraph: &Hypergraph, shares: &[f64], divisor: f64) -> Result<()> {
    let least =
        |values: &[f64]| values.iter().copied().filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
    let total: f64 = hypergraph.weights().iter().sum();
    let (lowest, highest) = (least(hypergraph.weights()), total / least(shares));
    let values = [lowest, highest, lowest / divisor, highest / divisor];
    let fits = |value: &f64| (1e-250..1e250).contains(value);
    if fits(&divisor) && fits(&least(shares).powi(2)) && (total == 0.0 || values.iter().all(fits)) {
        return Ok(());
    }
    Err(Error::Invalid(
        "the weights are too large or too small to compute with; rescale them nearer to 1".into(),
    ))
}
