//! Sparsest cuts of directed hypergraphs, with proved lower bounds.
//!
//! Start with [`solve`]. Each module imports only from those listed before it: [`hypergraph`], [`flow`],
//! [`certificate`], [`sdp`], [`cut`], [`solve`](mod@solve).

mod branch;
pub mod certificate;
mod control;
pub mod cut;
mod error;
pub mod flow;
pub mod hypergraph;
mod linalg;
#[cfg(any(feature = "python", test))]
mod local;
mod packing;
#[cfg(any(feature = "python", test))]
mod partition;
#[cfg(feature = "python")]
mod python;
mod released;
mod replay;
pub mod sdp;
pub mod solve;

/// The oracles of the methods in [`sdp`].
pub mod oracle {
    pub use crate::released::{FlowOracle, TreeOracle};
    pub use crate::sdp::paper::PaperOracle;
}

pub use control::{Control, Random, seeded};
pub use error::{Error, Result};
pub use solve::{Fixed, Method, Options, Solution, Status, solve, solve_with_fixed};
