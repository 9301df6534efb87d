//! Chan and Sun's method as the paper gives it: Algorithm 1 on dense matrices, and the cases of its oracle.

mod algorithm_one;
mod concentrated;
mod matrices;
mod oracle;
mod steps;
mod violated_path;
mod well_spread;

pub use algorithm_one::{AlgorithmOne, Answer, Case, DualStep, MAX_DENSE};
pub use matrices::{Candidate, Matrices, spectral_norm};
pub use oracle::PaperOracle;
pub use steps::{OracleStep, PaperSteps};
