//! The methods that prove a bound, each in a folder, and the schedule that shares work among them.

pub mod balls;
pub mod connectivity;
pub mod hubs;
pub mod lowrank;
pub mod pieces;
mod prover;
pub mod schedule;
mod spectral;

use balls::ByBalls;
use hubs::{ByHubs, Currents, Trees};
pub use prover::{Outlook, Proof, Prover, Step, Task};
use spectral::BySpectrum;

use crate::control::{Random, fork};
use crate::hypergraph::Hypergraph;
use crate::problem::Problem;

/// Successive steps of this length, round a circle of length 1, fill the gaps that earlier ones left.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// The methods that only the schedule needs. The solver adds two: connectivity, whose threshold every run
/// starts from, and the low-rank method, whose cases it branches on.
pub fn provers<'a>(
    problem: &'a Problem,
    hypergraph: &'a Hypergraph,
    components: &'a [u32],
    random: &mut Random,
) -> Vec<Box<dyn Prover<'a> + 'a>> {
    vec![
        Box::new(BySpectrum::new(problem, hypergraph, components, fork(random))),
        Box::new(ByHubs::<Trees>::new(problem, components, fork(random))),
        Box::new(ByHubs::<Currents>::new(problem, components, fork(random))),
        Box::new(ByBalls::new(problem, random.clone())),
    ]
}
