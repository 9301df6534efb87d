//! Storage, cut values, strong components and the reduction to a directed graph.

mod components;
mod incidence;
mod problem;
mod reduction;
mod rows;
mod storage;

pub(crate) use components::root_of;
pub(crate) use incidence::straddles;
pub use incidence::{Direction, Incidence, Pin, is_undirected};
pub use problem::{Cut, Objective, Problem, Score, shares_of};
pub(crate) use problem::{Denominator, Limits, mask_of, order_by, position_of_max};
pub use reduction::Digraph;
pub use rows::Rows;
pub use storage::{Hypergraph, MAX_PINS, MAX_VERTICES};
