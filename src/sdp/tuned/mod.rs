//! The tuned loop: sketched matrix weights, oracles that route flows and trees, and the mix of their routes.

mod circulation;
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
mod step_rule;
mod trees;

pub use flows::FlowOracle;
pub use rounds::TunedLoop;
pub use routing::{Offer, Prices, RoutingOracle};
pub use trees::TreeOracle;
