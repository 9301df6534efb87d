//! Max-flow and path decomposition.

mod max_flow;
mod network;
mod paths;
mod push_relabel;

pub use max_flow::{MaxFlow, max_flow};
pub use network::Network;
pub use paths::{Path, Paths};

pub use crate::replay::{NONE, Roads, Tree};
