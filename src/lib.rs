//! Sparsest cuts of directed hypergraphs, with proved lower bounds.

mod error;
pub mod hypergraph;
#[cfg(feature = "python")]
mod python;

pub use error::{Error, Result};
