//! What is asked: the objective, the range of shares and the fixed vertices.

mod instance;
mod objective;
mod range;
mod request;
mod scale;
mod score;
mod subset_sum;
#[cfg(test)]
pub mod testing;

pub use instance::Problem;
pub use objective::Objective;
pub use range::{ExactRange, ShareLimits};
pub use request::Request;
pub use scale::check_scale;
pub use score::{Cut, Score};
pub use subset_sum::{Fit, fit};
