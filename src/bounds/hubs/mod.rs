//! A bound from flows between hubs and all vertices. It needs no eigenvalue, and holds after every round.
//!
//! This is a maximum concurrent flow: each round routes some hubs around the congested edges, by trees or by
//! electrical flows, and joins the earlier rounds in the proportion that lowers congestion most.

mod circuit;
mod currents;
mod demands;
mod forest;
mod loads;
mod means;
mod packer;
mod placing;
mod prover;
mod routing;
mod settings;
mod step;
mod trees;

pub use circuit::{Circuit, LANES, Powered};
pub use currents::Currents;
use packer::Packer;
pub use prover::ByHubs;
use routing::Routing;
pub use settings::Settings;
pub use trees::Trees;
