//! A tree of cases that together hold every side, with the floors that bound them.

use super::Floor;

/// How a case is divided in two.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Branch {
    /// The vertex is inside, or outside.
    Vertex(u32),
    /// The side's share is at most this, or at least.
    Share(f64),
}

/// A proof by cases. `docs/bound.md` gives the argument.
#[derive(Debug, Clone, Default)]
pub struct Cases {
    /// The edges of at least this weight connect the weighted vertices strongly, unless it is 0.
    pub threshold: f64,
    /// Each case before the cases of its two parts. A leaf has no branch.
    pub branches: Vec<Option<Branch>>,
    /// Each floor with the case that it holds for, in the order of the cases.
    pub floors: Vec<(usize, std::sync::Arc<Floor>)>,
}
