//! How much a cluster stands out from chance.

/// A cluster's log-likelihood ratio under a planted partition, against edges that fall at random, over s^¼.
///
/// The cluster holds `share` s of the vertex weight, and `boundary` b is in units in which single vertices'
/// boundaries sum to 1. So φ = b / s of its edges leave it, where chance would have 1 − s leave:
///
/// ```text
/// s · KL(φ ‖ 1 − s) = (s − b) ln((1 − φ) / s) + b ln(φ / (1 − s))
/// ```
///
/// Unlike expansion, this is small for a small cluster however cheap its cut, so whiskers gain little. By
/// itself it would rather halve a large cluster than find a small one, which the divisor offsets. A boundary
/// above chance counts against the cluster.
pub fn score(boundary: f64, share: f64) -> f64 {
    let chance = share * (1.0 - share);
    if boundary >= chance || chance <= 0.0 {
        return chance - boundary;
    }
    let boundary = boundary.max(0.0);
    let inner = share - boundary;
    let leaving = if boundary > 0.0 { boundary * (boundary / chance).ln() } else { 0.0 };
    (inner * (inner / share / share).ln() + leaving) / share.sqrt().sqrt()
}

#[cfg(test)]
mod tests {
    use super::score;

    #[test]
    fn it_falls_from_the_entropy_through_zero_at_chance() {
        assert!((score(0.0, 0.0625) - 0.125 * 16f64.ln()).abs() < 1e-15);
        assert!(score(0.1875 - 1e-9, 0.25).abs() < 1e-12);
        assert!((0..30).map(|step| -score(f64::from(step) / 100.0, 0.25)).is_sorted());
    }
}
