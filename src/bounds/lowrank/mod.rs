//! The SDP with unit vectors, solved at low rank by the method of multipliers.
//!
//! The constants here were chosen by trial, over instances of every kind. They sway how tight a bound is,
//! and never whether it is true: that rests on the test in `proof.rs` alone.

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
mod share;
#[cfg(test)]
mod tests;
mod tree;
mod triangles;
mod trimming;
mod vector;

pub use case::{Case, Shared};
pub use frontier::Frontier;
pub use model::Model;
pub use prover::ByVectors;
use relaxation::Relaxation;
pub use tree::{Held, Tree};
use vector::RANK;

use crate::problem::Problem;

/// How much work a round and a proof take.
#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// In a round: evaluations of the Lagrangian, trees that seek paths, and the most new triangles.
    pub evaluations: usize,
    pub hubs: usize,
    pub triangles: usize,
    /// In a proof: steps under softer penalties, the evaluations of each, and then those under fixed multipliers.
    pub settling_steps: usize,
    pub settling: usize,
    pub polishing: usize,
    /// The best cut's value, in the model's unit. It falls as the search goes on.
    pub best: f64,
    /// Whether vectors that have huddled together are shaken before a round.
    pub shakes: bool,
}

impl Settings {
    /// Long paths need more trees to find them, and more evaluations to settle.
    pub fn of(problem: &Problem) -> Self {
        let (count, is_sparse) = (problem.vertex_count(), problem.is_sparse());
        Self {
            evaluations: 15,
            hubs: if is_sparse { 24 } else { 8 }.min(count / 4 + 1),
            triangles: (2 * count).min(2500),
            settling_steps: 4,
            settling: if is_sparse && problem.graph.directed { 80 } else { 50 }.min(20 + count),
            polishing: if is_sparse { 130 } else { 100 },
            best: 1.0,
            shakes: problem.graph.directed && !problem.has_fixed(),
        }
    }

    /// After so many rounds. The nearer the multipliers come to their best, the more a rough minimum misleads them.
    pub fn after(self, rounds: usize) -> Self {
        Self { evaluations: self.evaluations + (rounds / 7).min(20), ..self }
    }

    /// For a case that starts from its parent's state.
    pub fn for_branching(self) -> Self {
        Self {
            hubs: self.hubs / 4 + 1,
            settling_steps: 1,
            settling: 30,
            polishing: 40,
            shakes: false,
            ..self
        }
    }
}
