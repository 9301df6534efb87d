//! Options, the three methods, and results.

mod bounding;
mod budget;
mod case_bound;
mod chan_sun;
mod dispatch;
mod fixed;
mod flow_bound;
mod options;
mod primal_dual;
mod run;
mod solution;
mod steps;
mod unconstrained;
mod zero_cut;

pub use dispatch::{solve, solve_with_fixed};
pub use fixed::Fixed;
pub use options::{Method, Options};
pub use solution::{Solution, Status};
pub use steps::{OracleStep, PaperSteps, PrimalDualStep};
