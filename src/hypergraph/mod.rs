//! Storage, cut values, strong components and the reduction to a directed graph.

mod components;
mod reduction;
mod rows;
mod storage;

pub use reduction::Digraph;
pub use rows::Rows;
pub use storage::{Hypergraph, MAX_PINS, MAX_VERTICES};
