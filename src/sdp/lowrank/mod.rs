//! The SDP with unit vectors, solved at low rank by the method of multipliers.
//!
//! The constants here were chosen by trial, over instances of every kind. They sway how tight a bound is,
//! and never whether it is true: that rests on the test in `proof.rs` alone.

mod constraints;
mod elimination;
mod factored;
mod fitting;
mod form;
mod lagrangian;
mod lbfgs;
mod model;
mod paths;
mod planes;
mod preconditioner;
mod proof;
mod relaxation;
mod share;
mod sharpness;
#[cfg(test)]
mod tests;
mod triangles;
mod vector;

pub use model::Model;
pub use relaxation::Relaxation;
pub use triangles::MOST_VERTICES as MOST_TRIANGLED;
pub use vector::RANK;

/// How much work a round and a proof take.
#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// In a round: evaluations of the Lagrangian, trees that seek paths, and the most new triangles.
    pub evaluations: usize,
    pub hubs: usize,
    pub triangles: usize,
    /// In a proof: evaluations under softer penalties, and then under fixed multipliers.
    pub settling: usize,
    pub polishing: usize,
}
