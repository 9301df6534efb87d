//! The oracle of Section 5, for vertex weights that sum to 1, so that the paper's 𝔚 drops out.

use super::{Answer, Candidate, Case};
use crate::control::{Control, Random};
use crate::flow::{Network, Paths};
use crate::problem::Problem;

/// The squared radius of a ball that makes the vectors concentrated, if it holds a quarter of the weight.
const SMALL_BALL: f64 = 1.0 / 8.0;

/// Answers primal candidates on one hypergraph, with the pivot inside the side.
pub struct PaperOracle<'a> {
    pub(super) problem: &'a Problem,
    pub(super) pivot: usize,
    pub(super) network: Network,
    capacities: Vec<f64>,
    control: &'a Control,
}

impl<'a> PaperOracle<'a> {
    /// Builds the flow network, in which each edge has half its weight.
    pub fn new(problem: &'a Problem, pivot: usize, control: &'a Control) -> Self {
        let capacities = problem.graph.weights.iter().map(|weight| weight / 2.0).collect();
        Self { problem, pivot, network: Network::new(&problem.graph), capacities, control }
    }

    /// A sparse cut, or dual variables that the candidate violates (Definition 3.1).
    ///
    /// The answer means nothing if the control ended the run meanwhile.
    pub fn answer(&mut self, candidate: &Candidate, alpha: f64, random: &mut Random) -> (Case, Answer) {
        let (centre, weight) = self.fullest_ball(candidate, SMALL_BALL);
        if weight >= 0.25 {
            let ball =
                candidate.distances.col(centre).iter().map(|&distance| distance <= SMALL_BALL).collect();
            self.concentrated(candidate, ball, alpha)
        } else {
            self.well_spread(candidate, alpha, random)
        }
    }

    /// The centre and weight of the heaviest ball of this squared radius.
    pub(super) fn fullest_ball(&self, candidate: &Candidate, squared_radius: f64) -> (usize, f64) {
        let weight_around = |centre: usize| -> f64 {
            let around = candidate.distances.col(centre).iter().zip(&self.problem.shares);
            around.filter(|&(&distance, _)| distance <= squared_radius).map(|(_, share)| share).sum()
        };
        let weights: Vec<f64> = (0..self.problem.vertex_count()).map(weight_around).collect();
        let centre = crate::hypergraph::position_of_max(&weights);
        (centre, weights[centre])
    }

    /// The value of a maximum flow from positive to negative supplies.
    pub(super) fn route(&mut self, supply: &[f64]) -> f64 {
        self.network.route(&self.capacities, supply, self.control)
    }

    /// The paths of that flow.
    pub(super) fn paths(&mut self, supply: &[f64]) -> Paths {
        let mut paths = Paths::default();
        self.network.decompose(&self.capacities, supply, |path| {
            paths.push(path);
            true
        });
        paths
    }
}
