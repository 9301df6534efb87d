//! What is minimised.

/// What a cut's weight is divided by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Objective {
    /// The product of the two sides' shares.
    #[default]
    Sparsity,
    /// The share of the lighter side.
    Expansion,
    /// A quarter, which is the product at an even split. Bisection thus has the scale of sparsity.
    CutWeight,
}

impl Objective {
    #[inline]
    pub fn denominator(self, inside: f64, outside: f64) -> f64 {
        match self {
            Self::Sparsity => inside * outside,
            Self::Expansion => inside.min(outside),
            Self::CutWeight => 0.25,
        }
    }

    /// How fast the denominator grows as weight moves inside.
    pub fn slope(self, inside: f64, outside: f64) -> f64 {
        match self {
            Self::Sparsity => outside - inside,
            Self::Expansion if inside != outside => (outside - inside).signum(),
            _ => 0.0,
        }
    }

    /// The objective for a method that bounds all sides at once, which needs a ratio.
    pub fn as_ratio(self) -> Self {
        if self == Self::CutWeight { Self::Sparsity } else { self }
    }

    /// Divides a value by shares, to give it by vertex weights of this total.
    pub fn divisor(self, total: f64) -> f64 {
        match self {
            Self::Sparsity => total * total,
            Self::Expansion => total,
            Self::CutWeight => 4.0,
        }
    }
}
