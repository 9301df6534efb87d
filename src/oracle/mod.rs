//! The oracles: the paper's cases, and the routing oracles of the tuned solver.

mod concentrated;
mod flows;
mod paper;
mod trees;
mod violated_path;
mod well_spread;

pub use flows::FlowOracle;
pub use paper::PaperOracle;
pub use trees::TreeOracle;
