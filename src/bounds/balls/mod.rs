//! A bound for small sides and for k parts, from flows that stay near their hubs. It is sums alone.
//!
//! This is the dual of the spreading metrics of Even, Naor, Rao and Schieber, solved by multiplicative weights.

mod hubs;
mod packer;
mod prover;
mod settings;
mod tally;

pub use packer::{Aim, Packer};
pub use prover::ByBalls;
pub use settings::Settings;
