//! Max-flow, path decomposition and shortest-path trees.

mod buckets;
mod max_flow;
mod network;
mod paths;
mod push_relabel;
mod trees;

pub use max_flow::{MaxFlow, max_flow};
pub use network::Network;
pub use paths::{Path, Paths};
pub use trees::{NONE, Roads, Tree};
