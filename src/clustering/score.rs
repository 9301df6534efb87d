//! How much a cluster stands out from chance.

/// Sums over some vertices. Volumes are in units in which all of them sum to 1.
#[derive(Debug, Clone, Copy, Default)]
pub struct Mass {
    /// The sum of the single vertices' boundaries, and of their squares.
    pub volume: f64,
    pub squares: f64,
    pub pins: f64,
    /// The share of the vertex weight, with outliers capped.
    pub share: f64,
    /// The number of vertices that have weight.
    pub weighted: i32,
}

impl Mass {
    /// With `other` added, for a `sign` of 1, or taken away, for −1.
    pub fn with(self, other: Self, sign: i32) -> Self {
        let factor = f64::from(sign);
        Self {
            volume: self.volume + factor * other.volume,
            squares: self.squares + factor * other.squares,
            pins: self.pins + factor * other.pins,
            share: self.share + factor * other.share,
            weighted: self.weighted + sign * other.weighted,
        }
    }

    /// The volume that chance keeps inside, up to a factor. No vertex has an edge to itself.
    fn pairs(self) -> f64 {
        self.volume * self.volume - self.squares
    }
}

/// A smaller volume is lost in the rounding of the running sums.
pub const FAINT: f64 = 1e-12;

/// What a clustering maximises, as a sum over its clusters.
#[derive(Debug, Clone, Copy)]
pub enum Score {
    /// For a given number of clusters.
    Divergence,
    /// For any number. The factor on chance sets the resolution.
    Modularity(f64),
}

impl Score {
    pub fn of(self, boundary: f64, mass: Mass) -> f64 {
        match self {
            Self::Divergence => divergence(boundary.max(0.0), mass),
            Self::Modularity(resolution) => mass.volume - boundary - resolution * mass.pairs(),
        }
    }
}

/// With φ the part of a cluster's volume that leaves it, c the part that would by chance, and s its share:
///
/// ```text
/// s^⅔ · (KL(φ ‖ c) + KL(c ‖ φ) / 2)
/// ```
///
/// With the exponent 1, the first term is the log-likelihood ratio of a planted partition. Unlike expansion,
/// it is small for a small cluster however cheap its cut, so whiskers gain little. But it would rather halve
/// a large cluster than find a small one, which the exponent offsets, and it hardly tells a light boundary
/// from a far lighter one, which the second term does. A boundary above chance counts against the cluster.
/// The two fractions were chosen on generated graphs: block models, whiskers, components and nearest
/// neighbours.
fn divergence(boundary: f64, mass: Mass) -> f64 {
    let Mass { volume, squares, pins, share, .. } = mass;
    if volume < FAINT {
        return -boundary;
    }
    let (leaving, chance) = (boundary / volume, (1.0 - mass.pairs() / (volume - squares)).max(FAINT));
    if leaving >= chance || chance >= 1.0 {
        return chance * volume - boundary;
    }
    // One more pin falls by chance, so that no boundary at all is only finite evidence.
    let leaving = (leaving * pins + chance) / (pins + 1.0);
    let (out, within) = ((leaving / chance).ln(), ((1.0 - leaving) / (1.0 - chance)).ln());
    let (forward, reverse) =
        (leaving * out + (1.0 - leaving) * within, -chance * out - (1.0 - chance) * within);
    share.cbrt().powi(2) * (forward + reverse / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Some of the vertices of a complete graph on 16.
    fn part_of_clique(count: i32) -> Mass {
        let share = f64::from(count) / 16.0;
        Mass { volume: share, squares: share / 16.0, pins: 240.0 * share, share, weighted: count }
    }

    #[test]
    fn no_part_of_a_clique_stands_out() {
        for count in 1..=16 {
            let boundary = f64::from(count * (16 - count)) / 240.0;
            assert!(Score::Divergence.of(boundary, part_of_clique(count)).abs() < 1e-9);
        }
    }

    #[test]
    fn it_falls_as_the_boundary_grows() {
        let score = |step| Score::Divergence.of(f64::from(step) / 100.0, part_of_clique(4));
        assert!((0..30).map(score).is_sorted_by(|a, b| a > b));
    }
}
