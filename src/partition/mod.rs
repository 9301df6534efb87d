//! Splitting a hypergraph into k clusters at once, without regard to direction.
//!
//! Each trial cuts a spectral embedding into many cells, and merges them down to k while moving vertices. It
//! is then recombined with the best clustering so far. [`score`] is what they all maximise.

mod cells;
mod embedding;
mod level;
mod moves;
mod score;
mod search;

#[cfg(feature = "python")]
pub(crate) use search::{Request, partition};
