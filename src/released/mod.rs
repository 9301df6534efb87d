//! Public items that the solver does not use, and that stay so that programs which name them keep working.
//!
//! They make up one primal-dual loop: sketched matrix weights, oracles that route flows and trees, and the mix
//! of their routes. Nothing imports this folder but to export them under their released paths.

mod cliques;
mod filter;
mod flows;
mod matrix_weights;
mod mix;
mod reweighing;
mod rounds;
mod routing;
mod sketch;
mod slack;
mod steering;
mod step_rule;
mod trees;

pub use flows::FlowOracle;
pub use rounds::TunedLoop;
pub use routing::{Offer, Prices, RoutingOracle};
pub use trees::TreeOracle;
