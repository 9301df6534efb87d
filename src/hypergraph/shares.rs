//! Vertex weights as parts of their total.

use crate::error::{Error, Result, check_weights};

/// Checks vertex weights, and returns each one's share of their total, and that total.
pub fn shares_of(weights: &[f64], vertex_count: usize) -> Result<(Vec<f64>, f64)> {
    check_weights("vertex weight", weights, vertex_count)?;
    let weighted = weights.iter().filter(|&&weight| weight > 0.0).count();
    if weighted < 2 {
        return Err(Error::TooFewWeighted(weighted));
    }
    let total: f64 = weights.iter().sum();
    Ok((weights.iter().map(|weight| weight / total).collect(), total))
}
