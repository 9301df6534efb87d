//! The primal-dual framework: matrix weights, what an oracle answers, and the loops that join them.

mod algorithm_one;
mod circulation;
mod cliques;
mod embedding;
mod filter;
mod matrices;
mod matrix_weights;
mod mix;
mod pace;
mod reweighing;
mod round;
mod routing;
mod sketch;
mod slack;
mod tuned;

pub use algorithm_one::{AlgorithmOne, Answer, Case, DualStep, MAX_DENSE, Outcome};
pub use embedding::Embedding;
pub use matrices::{Candidate, Matrices, spectral_norm};
pub use round::Round;
pub use routing::{Offer, Prices, RoutingOracle};
pub use tuned::TunedLoop;
