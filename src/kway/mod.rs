//! The search for k parts: multilevel runs that anneal among all parts, and re-cut pairs of them by flows.

mod annealing;
mod halving;
mod level;
mod multilevel;
mod packing;
mod pairs;
mod parts;
mod pool;
#[cfg(test)]
mod tests;

pub use level::{Cost, Level, Rules};
pub use pool::Search;
