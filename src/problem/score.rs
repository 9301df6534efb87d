//! How sides compare.

/// How good a side is. Lower is better, and any balanced side beats any other.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Score {
    /// The share of the weight that the side or the rest lacks.
    pub shortfall: f64,
    pub value: f64,
}

impl Score {
    /// The score of a side that is no cut.
    pub const WORST: Self = Self { shortfall: f64::INFINITY, value: f64::INFINITY };

    /// Whether this is lower by more than rounding.
    #[inline]
    pub fn beats(self, other: Self) -> bool {
        self.shortfall < other.shortfall
            || (self.shortfall == other.shortfall && self.value < other.value * (1.0 - 1e-12))
    }
}

/// A side with its score.
#[derive(Debug, Clone, PartialEq)]
pub struct Cut {
    pub side: Vec<bool>,
    pub score: Score,
}

impl Cut {
    /// Takes the other cut's place if that is better, and says whether it did.
    pub fn keep_better(&mut self, other: Cut) -> bool {
        let better = other.score.beats(self.score);
        if better {
            *self = other;
        }
        better
    }
}
