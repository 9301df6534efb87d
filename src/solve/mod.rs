//! Options, the three methods, and results.

mod budget;
mod chan_sun;
mod dispatch;
mod options;
mod primal_dual;
mod relaxation;
mod run;
mod solution;
mod steps;
mod zero_cut;

pub use dispatch::solve;
pub use options::{Method, Options};
pub use solution::{Solution, Status};
pub use steps::{OracleStep, PaperSteps, PrimalDualStep};
