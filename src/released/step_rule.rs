//! How the tuned loop's steps shrink, and its weights sharpen, as the rounds go by.
//!
//! The figures were chosen by trial, over instances of every kind. They sway how tight a bound is, and
//! never whether it is true.

/// The settings of one round.
#[derive(Debug, Clone, Copy)]
pub struct StepRule {
    /// The rate in the matrix exponential, for eigenvalues in units of the bound.
    pub sharpness: f64,
    /// The rate at which an edge's multiplier grows with its congestion.
    pub stiffness: f64,
    /// The step for anything that is learnt.
    pub step: f64,
    /// The share of the routed bound that a new route starts with.
    pub share: f64,
    /// How far the routes' total gain may move, in units of the bound.
    pub stride: f64,
    /// Whether it is too early to judge an oracle by what it has given.
    pub is_early: bool,
}

impl StepRule {
    /// The settings after so many rounds.
    pub fn after(rounds: usize) -> Self {
        let age = rounds as f64;
        let step = 0.5 / (1.0 + age / 14.0);
        Self {
            sharpness: (6.0 + 0.6 * age).min(80.0),
            stiffness: (12.0 + 1.2 * age).min(150.0),
            step,
            share: (1.5 / (age + 2.0)).max(0.03),
            stride: (3.5 * step).max(0.7) * step,
            is_early: rounds < 6,
        }
    }
}
