//! Chan and Sun's method, over vectors: Algorithm 1, its matrix weights, and the cases of its oracle.

mod algorithm_one;
mod answer;
mod candidate;
mod concentrated;
mod dual_sum;
mod oracle;
mod pieces;
mod routing;
mod steps;
#[cfg(test)]
mod tests;
mod violated_path;
mod weights;
mod well_spread;

pub use algorithm_one::{AlgorithmOne, Changes, Outcome};
pub use answer::{Answer, Finding, Ways};
pub use candidate::Candidate;
pub use oracle::Rules;
pub use steps::PaperSteps;
