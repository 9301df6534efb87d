//! The oracle of Section 5, for vertex weights that sum to 1, so that the paper's 𝔚 drops out.

use rand::RngExt;

use super::Candidate;
use super::answer::{Answer, Finding, Ways};
use super::pieces::sparsest_piece;
use super::routing::{Routing, Units};
use crate::control::{Control, Random};
use crate::flow::Network;
use crate::hypergraph::{Hypergraph, position_of_max};
use crate::problem::Problem;

/// The squared radius of a ball that makes the vectors concentrated, if it holds a quarter of the weight.
const SMALL_BALL: f64 = 1.0 / 8.0;
/// Balls are tried around as many vertices as this many operations allow, and around at least so many.
const BALL_WORK: usize = 1 << 18;
const LEAST_CENTRES: usize = 8;
/// A cut that stops a flow lowers α to what it can bear, over this factor.
const SLACK: f64 = 1.3;
/// The logarithm of the factor by which the most loaded edge is narrowed.
const NARROWING: f64 = 3.0;
/// The units in the lightest terminal's supply, and in a typical edge, at the least.
const RESOLUTION: f64 = 4.0;

/// The constants that the oracle and Algorithm 1 follow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rules {
    /// The paper's: α is given, flows go one way, and the sides are those that hold the pivot.
    Paper { pivot: usize, alpha: f64 },
    /// Those of `method="chan-sun"`: α falls until a flow fits, and flows go both ways.
    Practical,
}

/// The two ends of a flow.
#[derive(Debug, Clone)]
pub struct Terminals {
    pub is_concentrated: bool,
    /// By vertex, as a multiple of α.
    pub supply: Vec<f64>,
    /// The share of the supply under which the flow is Case A, and what that case then guarantees.
    pub enough: f64,
    pub guarantee: f64,
}

/// Answers primal candidates on one hypergraph. Answers mean nothing once the control has ended the run.
#[derive(Clone)]
pub struct Oracle<'a> {
    hypergraph: &'a Hypergraph,
    pub(super) problem: &'a Problem,
    pub(super) rules: Rules,
    pub ways: Ways,
    /// By edge: what one flow may put on it.
    capacities: Vec<f64>,
    median_capacity: f64,
    control: &'a Control,
}

impl<'a> Oracle<'a> {
    pub fn new(hypergraph: &'a Hypergraph, problem: &'a Problem, rules: Rules, control: &'a Control) -> Self {
        let ways = match rules {
            Rules::Paper { pivot, .. } => Ways::One { pivot },
            Rules::Practical if hypergraph.tails() == hypergraph.heads() => Ways::Undirected,
            Rules::Practical => Ways::ThereAndBack,
        };
        let capacities: Vec<f64> =
            hypergraph.weights().iter().map(|weight| ways.capacity() * weight).collect();
        let mut sorted: Vec<f64> = capacities.iter().copied().filter(|&capacity| capacity > 0.0).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let median_capacity = sorted.get(sorted.len() / 2).copied().unwrap_or(1.0);
        Self { hypergraph, problem, rules, ways, capacities, median_capacity, control }
    }

    /// Narrows the edges that earlier flows loaded most, so that later ones go round them where they can.
    pub fn avoid(&mut self, loads: &[f64]) {
        let weights = self.hypergraph.weights();
        let congestion = |edge: usize| if loads[edge] > 0.0 { loads[edge] / weights[edge] } else { 0.0 };
        let most = (0..weights.len()).map(congestion).fold(f64::MIN_POSITIVE, f64::max);
        for (edge, capacity) in self.capacities.iter_mut().enumerate() {
            *capacity =
                self.ways.capacity() * weights[edge] * (-NARROWING * (congestion(edge) / most).powi(3)).exp();
        }
    }

    /// The ball of Case 1, if there is one.
    pub fn small_ball(&self, candidate: &Candidate, random: &mut Random) -> Option<Vec<bool>> {
        let (ball, weight) = self.fullest_ball(candidate, SMALL_BALL, random);
        (weight >= 0.25).then_some(ball)
    }

    /// The heaviest ball of this squared radius, and its weight. On large input the centres are drawn by weight.
    pub(super) fn fullest_ball(
        &self,
        candidate: &Candidate,
        radius: f64,
        random: &mut Random,
    ) -> (Vec<bool>, f64) {
        let (shares, count) = (&self.problem.shares, self.problem.vertex_count());
        let wanted = (BALL_WORK / (count * candidate.dimension())).max(LEAST_CENTRES);
        let mut position: f64 = random.random();
        let is_drawn = |&vertex: &usize| {
            let before = position.floor();
            position += shares[vertex] * wanted as f64;
            wanted >= count || position.floor() > before
        };
        let centres: Vec<usize> = (0..count).filter(is_drawn).collect();
        let ball = |centre: usize| (0..count).map(move |vertex| candidate.distance(centre, vertex) <= radius);
        let weight =
            |&centre: &usize| ball(centre).zip(shares).map(|(inside, share)| f64::from(inside) * share).sum();
        let weights: Vec<f64> = centres.iter().map(weight).collect();
        let best = position_of_max(&weights);
        (ball(centres[best]).collect(), weights[best])
    }

    /// Terminals whose sources offer what their sinks take, and of which none has more than its share.
    pub fn balanced(&self, is_concentrated: bool, mut supply: Vec<f64>) -> Terminals {
        let totals =
            [1.0, -1.0].map(|sign| supply.iter().map(|amount| (sign * amount).max(0.0)).sum::<f64>());
        supply.iter_mut().for_each(|amount| *amount /= totals[usize::from(*amount < 0.0)]);
        let rates = supply.iter().zip(&self.problem.shares).map(|(amount, share)| amount.abs() / share);
        let highest = rates.fold(0.0, f64::max);
        supply.iter_mut().for_each(|amount| *amount /= highest);
        Terminals { is_concentrated, supply, enough: 1.0, guarantee: f64::INFINITY }
    }

    /// Sparse cuts, or dual variables that the candidate violates (Definition 3.1). The paper's rules give one answer.
    pub fn answer(
        &self,
        network: &mut Network,
        candidate: &Candidate,
        ball: Option<&[bool]>,
        alpha: f64,
        random: &mut Random,
    ) -> Vec<Answer> {
        match ball {
            Some(ball) => self.route(network, candidate, &self.concentrated(candidate, ball), alpha, random),
            None => self.well_spread(network, candidate, alpha, random),
        }
    }

    /// Cases A and B: the cuts that stop a flow between the terminals, and then the flow that fits.
    ///
    /// The paper's rules stop at the first cut.
    pub fn route(
        &self,
        network: &mut Network,
        candidate: &Candidate,
        terminals: &Terminals,
        first_alpha: f64,
        random: &mut Random,
    ) -> Vec<Answer> {
        let there = Units::of(&terminals.supply, self.unit(&terminals.supply, first_alpha));
        let back = (self.ways == Ways::ThereAndBack).then(|| there.reversed());
        let answer = |alpha: f64, units: &Units, finding: Finding| Answer {
            is_concentrated: terminals.is_concentrated,
            alpha,
            z: alpha,
            supply: units.times(alpha),
            ways: self.ways,
            finding,
        };
        let (mut answers, mut flows, mut least_alpha) = (Vec::new(), Vec::new(), first_alpha);
        for units in [&there].into_iter().chain(&back) {
            let (mut routing, mut alpha) = (Routing::new(network, units), first_alpha);
            while routing.route(&self.capacities, alpha, self.control) < terminals.enough {
                if self.control.is_over() {
                    return answers;
                }
                let [largest, smallest] = routing.sides();
                if self.rules != Rules::Practical {
                    let cut = Finding::Cut { side: largest, guarantee: terminals.guarantee };
                    return vec![answer(alpha, units, cut)];
                }
                let capacity: f64 =
                    self.hypergraph.cut_edges(&largest).map(|edge| self.capacities[edge]).sum();
                let bearable = capacity / units.surplus(&largest);
                answers.push(answer(alpha, units, sparsest_piece(self.problem, [largest, smallest], alpha)));
                if capacity == 0.0 {
                    return answers;
                }
                alpha = alpha.min(bearable) / SLACK;
            }
            let Some(flow) = routing.into_flow(self.hypergraph, random.random(), self.control) else {
                return answers;
            };
            flows.push(flow);
            least_alpha = least_alpha.min(alpha);
        }
        flows.iter_mut().for_each(|flow| flow.unit = least_alpha * there.unit);
        let mut routed = answer(least_alpha, &there, Finding::Flows(flows));
        let term = |&(i, j, weight): &(u32, u32, f64)| weight * candidate.distance(i as usize, j as usize);
        routed.z = routed.update().iter().map(term).sum::<f64>().min(least_alpha);
        answers.push(routed);
        answers
    }

    /// Few units make a small certificate. The paper's guarantees need as many as floats can hold.
    fn unit(&self, supply: &[f64], alpha: f64) -> f64 {
        if self.rules != Rules::Practical {
            return 0.0;
        }
        let terminals = supply.iter().zip(&self.problem.shares).filter(|(amount, _)| **amount != 0.0);
        terminals.map(|(_, &share)| share).fold(self.median_capacity / alpha, f64::min) / RESOLUTION
    }
}
