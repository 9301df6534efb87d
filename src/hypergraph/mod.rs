//! Storage, strong components, contraction, shortest paths and the reduction to a directed graph.

mod arrays;
mod balls;
mod buckets;
mod components;
mod contraction;
mod incidence;
mod reduction;
mod rows;
mod shares;
mod shortest_paths;
mod storage;
#[cfg(test)]
pub mod testing;

pub use arrays::{mask_of, order_by, position_of_max};
pub use balls::{BallSearch, Member};
pub use components::{join, root_of};
pub use contraction::{ByHash, fingerprint};
pub use incidence::{Direction, Incidence, Pin, is_undirected, straddles};
pub use rows::Rows;
pub use shares::shares_of;
pub use shortest_paths::{Adjacency, NONE, Tree, tree_work};
pub use storage::{Hypergraph, MAX_PINS, MAX_VERTICES};
