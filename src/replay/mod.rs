//! The flows that a certificate stores as a plan.
//!
//! This folder is part of the stored format: the same plan must always give the same flows. It depends on
//! nothing but the hypergraph, so all else is free to change. Other trees need other code.

mod buckets;
mod component;
mod hubs;
mod plans;
mod spreading;
mod trees;

pub use component::weighted_component;
pub use hubs::{Hops, HubFlow, Router, TreePlan};
pub use plans::{HubPlan, HubRouter, NO_DEMAND, length_of};
#[cfg(feature = "python")]
pub use spreading::Hop;
pub use spreading::TreeFlow;
pub use trees::{NONE, Roads, Tree, tree_work};
