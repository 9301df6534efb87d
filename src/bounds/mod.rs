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

/// All that tunes the work on a bound.
#[derive(Debug, Clone, Copy, Default)]
pub struct Settings {
    pub schedule: schedule::Settings,
    pub spectrum: spectral::Settings,
    pub hubs: hubs::Settings,
    pub balls: balls::Settings,
    pub vectors: lowrank::Settings,
}

/// The methods that only the schedule needs. The solver adds two: connectivity, whose threshold every run
/// starts from, and the low-rank method, whose cases it branches on.
pub fn provers<'a>(
    problem: &'a Problem,
    hypergraph: &'a Hypergraph,
    components: &'a [u32],
    settings: &Settings,
    random: &mut Random,
) -> Vec<Box<dyn Prover<'a> + 'a>> {
    vec![
        Box::new(BySpectrum::new(problem, hypergraph, components, settings.spectrum, fork(random))),
        Box::new(ByHubs::<Trees>::new(problem, components, settings.hubs, fork(random))),
        Box::new(ByHubs::<Currents>::new(problem, components, settings.hubs, fork(random))),
        Box::new(ByBalls::new(problem, settings.balls, random.clone())),
    ]
}
