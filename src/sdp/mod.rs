//! The primal-dual methods, each in a folder, and the vectors and figures that they share.

mod embedding;
pub(crate) mod lowrank;
pub(crate) mod paper;
mod round;
pub(crate) mod spectral;

pub use crate::released::{Offer, Prices, RoutingOracle, TunedLoop};
pub use embedding::Embedding;
pub use paper::{
    AlgorithmOne, Answer, Candidate, Case, DualStep, MAX_DENSE, Matrices, Outcome, spectral_norm,
};
pub use round::Round;

/// Successive steps of this length, round a circle of length 1, fill the gaps that earlier ones left.
pub(crate) const GOLDEN: f64 = 0.618_033_988_749_895;
