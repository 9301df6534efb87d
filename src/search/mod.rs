//! Finding cuts: sweeps, flow improvement, multilevel refinement and enumeration.

mod bipartition;
mod coarsen;
mod corridor;
mod diffusion;
mod dominators;
mod exact;
mod flow_improve;
mod moves;
mod multilevel;
mod paced;
mod perturb;
mod pool;
mod repair;
mod settings;
mod starts;
mod sweep;
mod zero_cut;

pub use coarsen::Contraction;
pub use exact::{MAX_ENUMERATED, enumerate};
pub use flow_improve::recut;
pub use multilevel::multilevel_cut;
pub use paced::PacedSearch;
pub use settings::Settings;
pub use starts::simple_cut;
pub use sweep::sweep;
pub use zero_cut::zero_cut;
