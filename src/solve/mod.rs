//! A run: its options, the ways to solve, and its result.

mod chan_sun;
mod dispatch;
mod options;
mod parts;
mod pieces;
mod run;
mod settings;
mod solution;
mod solver;
#[cfg(test)]
mod tests;

pub use dispatch::solve;
pub use options::{Method, Options};
pub use parts::{PartsRequest, Start, solve_parts};
pub use solution::{Solution, Status};
