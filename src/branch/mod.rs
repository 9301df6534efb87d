//! Proofs by cases: each case fixes some vertices and a range of the side's share, and gets a floor.

mod case;
mod domain;
mod frontier;
mod line;
mod splitting;
mod tree;

pub use case::Case;
pub use domain::Domain;
pub use frontier::Frontier;
