//! Max-flow and path decomposition.

mod loads;
mod max_flow;
mod network;
mod paths;
mod pins;
mod push_relabel;
#[cfg(test)]
mod tests;

pub use max_flow::max_flow;
pub use network::Network;
pub use paths::{Path, Paths};
