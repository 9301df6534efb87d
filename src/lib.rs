//! Sparsest cuts of directed hypergraphs, with proved lower bounds.
//!
//! Start with [`solve`]. Each module imports only from those listed before it: [`hypergraph`], [`flow`],
//! [`certificate`], [`sdp`], [`oracle`], [`cut`], [`solve`](mod@solve).

pub mod certificate;
mod control;
pub mod cut;
mod error;
pub mod flow;
pub mod hypergraph;
pub mod oracle;
#[cfg(feature = "python")]
mod python;
pub mod sdp;
pub mod solve;

pub use control::{Control, Random, seeded};
pub use error::{Error, Result};
pub use solve::{Method, Options, Solution, Status, solve};
