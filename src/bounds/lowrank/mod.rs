//! The SDP with unit vectors, solved at low rank by the method of multipliers.

mod budget;
mod case;
mod constraints;
mod counts;
mod curvature;
mod ends;
mod factored;
mod fitting;
mod form;
mod frontier;
mod lagrangian;
mod lbfgs;
mod model;
mod paths;
mod penalties;
mod planes;
mod preconditioner;
mod proof;
mod prover;
mod relaxation;
mod settings;
mod share;
#[cfg(test)]
mod tests;
mod tree;
mod triangles;
mod trimming;
mod vector;

pub use budget::Budget;
pub use case::{Case, Shared};
pub use frontier::Frontier;
pub use model::Model;
pub use prover::ByVectors;
use relaxation::Relaxation;
pub use settings::Settings;
pub use tree::{Held, Tree};
use vector::RANK;
