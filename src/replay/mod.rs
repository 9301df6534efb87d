//! The flows that a certificate stores as a plan.
//!
//! This folder is part of the stored format: the same plan must always give the same flows. It depends on
//! nothing but the hypergraph, so all else is free to change. Other trees need other code.

mod balls;
mod component;
mod flows;
mod hubs;
mod plans;
mod spreading;

pub use balls::{BallFlow, BallPlan, BallRouter, Grown, growth};
pub use component::weighted_component;
pub use flows::{FlowHop, FlowPlan, MAX_UNITS};
pub use hubs::{Hops, Router, TreePlan};
pub use plans::{HubPlan, HubRouter, NO_DEMAND, length_of};
pub use spreading::{Hop, TreeFlow};
