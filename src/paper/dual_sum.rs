//! The weighted sum of the oracle's answers, and the bound that it proves.

use super::Candidate;
use super::answer::{Answer, Finding, Flow, Ways, add_surplus};
use crate::certificate::{Dual, Flows, PivotSide, Proof};
use crate::control::{Control, Random};
use crate::flow::Path;
use crate::hypergraph::Rows;
use crate::linalg::{Pair, lowest_eigenvalue};
use crate::problem::{Objective, Problem};

const EIGEN_STEPS: usize = 1000;
/// Each answer has a norm of about 1, so an eigenvalue under this means that some vertices are not yet joined.
const LEAST_EIGENVALUE: f64 = 1e-6;
/// The verifier takes twice as many flows, and twice as many bytes.
const MOST_FLOWS: usize = 1 << 13;
const MOST_BYTES: usize = 1 << 28;
const MOST_BYTES_PER_PIN: usize = 1 << 12;
/// What a demand takes in the exponent, in the dual, and in the copies that a proof makes.
const BYTES_PER_DEMAND: usize = 110;

pub struct DualSum {
    /// Its pairs are merged only when a proof needs them.
    dual: Dual,
    ways: Ways,
}

impl DualSum {
    pub fn new(problem: &Problem, ways: Ways) -> Self {
        let surplus = vec![0.0; if matches!(ways, Ways::One { .. }) { problem.vertex_count() } else { 0 }];
        let flows = Flows { is_two_way: ways == Ways::Undirected, surplus, ..Flows::default() };
        Self { dual: Dual { flows, loads: vec![0.0; problem.graph.edge_count()], ..Dual::default() }, ways }
    }

    pub fn loads(&self) -> &[f64] {
        &self.dual.loads
    }

    /// Whether a certificate should hold no more, or the run would outgrow so many bytes.
    pub fn is_full(&self, problem: &Problem, memory: f64) -> bool {
        let plans = &self.dual.flows.plans;
        let bytes: usize = plans.iter().map(|(plan, _)| plan.hops.len()).sum();
        let held = 2 * bytes + BYTES_PER_DEMAND * self.dual.flows.pairs.len();
        plans.len() >= MOST_FLOWS
            || bytes >= MOST_BYTES.min(MOST_BYTES_PER_PIN * problem.graph.size())
            || held as f64 >= memory
    }

    pub fn add(&mut self, answer: &Answer, weight: f64) {
        if let Finding::Path { vertices, amount } = &answer.finding {
            self.dual.triangles.push(Path { vertices, edges: &[], amount: weight * amount });
        }
        answer.flows().iter().for_each(|flow| self.add_flow(flow, weight));
    }

    fn add_flow(&mut self, flow: &Flow, weight: f64) {
        // A_ij is twice the indicator that the hop from i to j is cut.
        let (unit, flows) = (2.0 * weight * flow.unit, &mut self.dual.flows);
        flow.loads.iter().for_each(|&(edge, units)| self.dual.loads[edge as usize] += unit * units);
        let demands = || flow.demands.iter().map(|&(i, j, units)| (i, j, unit * units));
        let part = if flows.is_two_way { 1.0 } else { 0.5 };
        flows.pairs.extend(demands().map(|(i, j, amount)| (i.min(j), i.max(j), part * amount)));
        if !flows.surplus.is_empty() {
            add_surplus(&mut flows.surplus, demands());
        }
        flows.demand_count += flow.demands.len();
        flows.plans.push((flow.plan.clone(), unit));
    }

    /// The least eigenvalue, less about `discount` of it, unless that cannot beat the bound `known`.
    pub fn prove(
        &mut self,
        problem: &Problem,
        candidate: &Candidate,
        (known, discount): (f64, f64),
        random: &mut Random,
        control: &Control,
    ) -> Option<Proof> {
        self.dual.flows.pairs = merged(&self.dual.flows.pairs, problem.vertex_count());
        let (pivot, pivot_side) = match self.ways {
            Ways::One { pivot } => (pivot, PivotSide::Inside),
            _ => (problem.heaviest_vertex(), PivotSide::Either),
        };
        // An expansion is at least half the sparsity.
        let half = if problem.objective == Objective::Expansion { 1.0 } else { 0.5 };
        let centre = problem.shares.iter().map(|share| half * share).collect();
        let claim = Proof::claim(problem, self.dual.clone(), centre, pivot, pivot_side);
        let (pencil, mut vector) = (claim.pencil(problem), candidate.projection(random));
        let rough = lowest_eigenvalue(&pencil, &mut vector, None, 2, 0.0, control);
        let estimate =
            lowest_eigenvalue(&pencil, &mut vector, None, EIGEN_STEPS, discount / 8.0 * rough, control);
        drop(pencil);
        if estimate < LEAST_EIGENVALUE || estimate * (1.0 - discount) <= known * claim.congestion {
            return None;
        }
        claim.prove(problem, estimate, discount, random, control)
    }
}

/// The pairs in the order of their first vertices, with equal ones added up.
fn merged(pairs: &[Pair], vertex_count: usize) -> Vec<Pair> {
    let rows =
        Rows::group(vertex_count, pairs.iter().map(|&(first, second, weight)| (first, (second, weight))));
    let (mut merged, mut place) = (Vec::<Pair>::with_capacity(pairs.len()), vec![usize::MAX; vertex_count]);
    for (first, (second, weight)) in rows.pairs() {
        match merged.get_mut(place[second as usize]) {
            Some(pair) if pair.0 == first => pair.2 += weight,
            _ => {
                place[second as usize] = merged.len();
                merged.push((first, second, weight));
            }
        }
    }
    merged
}
