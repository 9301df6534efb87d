//! The paper's Algorithm 1, capped, with its bound computed afterwards from the dual that it built.

use std::sync::Arc;

use rayon::prelude::*;

use super::dual_sum::DualSum;
use super::oracle::Oracle;
use super::weights::MatrixWeights;
use super::{Answer, Candidate, Finding, Rules};
use crate::certificate::Proof;
use crate::control::{Control, Random, fork};
use crate::diagnostics::Round;
use crate::error::{Error, Result, check_size};
use crate::flow::Network;
use crate::hypergraph::Hypergraph;
use crate::linalg::LANES;
use crate::problem::{Cut, Problem};

/// The paper's η, for updates divided by their own width, under its rules and under the practical ones.
const PAPER_STEP: f64 = 0.75;
const PRACTICAL_STEP: f64 = 3.0;
const LONGEST_STEP: f64 = 100.0;
/// Up to so many vertices with weight, the exponential is exact.
const MOST_EXACT: usize = 128;
const MOST_COORDINATES: usize = 1 << 28;
/// The iterations under the paper's rules, and under the practical ones with exact vectors and with a sketch.
const PAPER_ITERATIONS: usize = 600;
const EXACT_ITERATIONS: usize = 100;
const SKETCHED_ITERATIONS: usize = 32;
/// The directions along which the practical rules answer one candidate.
const DIRECTIONS: usize = 4;
/// Their flows start at so many times what the best cut could bear.
const FIRST_RATE: f64 = 8.0;
/// The share by which an estimate of the eigenvalue may be high.
const EXACT_DISCOUNT: f64 = 1e-7;
const SKETCHED_DISCOUNT: f64 = 4e-3;
/// Under a time limit the iterations get this share, and the last proof gets the rest.
const SHARE_OF_TIME: f64 = 0.85;

/// The caller's terminals for a candidate, by vertex, or none if the run is over.
pub type Supplier = dyn Fn(&Candidate) -> Option<Vec<f64>> + Send + Sync;
/// Sees each answer beside the shares, and ends the run by returning true.
pub type Watcher = dyn Fn(&Candidate, &Answer, &[f64]) -> bool + Send + Sync;

/// What a caller who studies the algorithm can change.
#[derive(Clone, Default)]
pub struct Changes {
    pub step_size: Option<f64>,
    /// The columns of the sketch.
    pub dimension: Option<usize>,
    pub supply: Option<Arc<Supplier>>,
    pub callback: Option<Arc<Watcher>>,
}

impl Changes {
    pub fn check(&self, vertex_count: usize) -> Result<()> {
        if let Some(step) = self.step_size.filter(|step| !(*step > 0.0 && *step <= LONGEST_STEP)) {
            return Err(Error::Invalid(format!(
                "step_size is {step}, but must be above 0 and at most {LONGEST_STEP}"
            )));
        }
        let most = (MOST_COORDINATES / vertex_count.max(1)).max(LANES);
        check_size("dimensions", self.dimension.unwrap_or(0), most, "a sketch of this hypergraph")
    }
}

/// Where a run stands.
pub struct Outcome {
    /// The best side that the oracle returned, or the one that the run began with.
    pub cut: Cut,
    pub proof: Option<Proof>,
    pub candidate: Candidate,
    /// Whether the callback ended the run, and whether the time limit did.
    pub is_stopped: bool,
    pub is_out_of_time: bool,
}

impl Outcome {
    pub fn bound(&self) -> f64 {
        self.proof.as_ref().map_or(0.0, Proof::bound)
    }
}

pub struct AlgorithmOne<'a> {
    pub hypergraph: &'a Hypergraph,
    pub problem: &'a Problem,
    pub rules: Rules,
    pub changes: &'a Changes,
    pub certify: bool,
    /// The bytes at which the run ends early.
    pub memory: f64,
}

impl AlgorithmOne<'_> {
    /// The iterations at an effort of 1.
    pub fn usual_iterations(&self) -> usize {
        match self.rules {
            Rules::Paper { .. } => PAPER_ITERATIONS,
            Rules::Practical if self.is_exact() => EXACT_ITERATIONS,
            Rules::Practical => SKETCHED_ITERATIONS,
        }
    }

    /// Iterates until `report`, which gets each answer's figures, returns true, or the paper's oracle finds a cut.
    pub fn run(
        &self,
        iterations: usize,
        cut: Cut,
        mut report: impl FnMut(Round, &Outcome) -> bool,
        random: &mut Random,
        whole_time: &Control,
    ) -> Outcome {
        let (problem, control) = (self.problem, &whole_time.with_share_of_time(SHARE_OF_TIME));
        let oracle = Oracle::new(self.hypergraph, problem, self.rules, control);
        let mut narrowed = oracle.clone();
        let mut networks =
            vec![Network::new(&problem.graph); if self.rules == Rules::Practical { DIRECTIONS } else { 1 }];
        let (mut weights, mut dual) =
            (MatrixWeights::new(&problem.shares), DualSum::new(problem, oracle.ways));
        let candidate = self.candidate(&mut weights, random, &Control::default());
        let mut outcome = Outcome { cut, proof: None, candidate, is_stopped: false, is_out_of_time: false };
        let (mut next_proof, mut is_finished) = (self.next_proof(0), false);
        for iteration in 1..=iterations {
            let answers = self.answers([&oracle, &narrowed], &mut networks, &outcome, random);
            for answer in answers.iter().take_while(|_| !control.is_over()) {
                let mut round = Round { alpha: answer.alpha, ..Round::of(answer.case()) };
                if let Finding::Cut { side, .. } = &answer.finding {
                    outcome.cut.keep_better(problem.cut(side.clone()));
                    is_finished = self.rules != Rules::Practical;
                } else {
                    let update = answer.update();
                    let weight = weights.width(&update).max(1e-250).recip();
                    weights.add(&update, weight);
                    dual.add(answer, weight);
                    round.flow_value = answer.demands().map(|(_, _, amount)| amount).sum();
                    round.width = answer.width(&problem.shares);
                }
                outcome.is_stopped = self
                    .changes
                    .callback
                    .as_ref()
                    .is_some_and(|call| call(&outcome.candidate, answer, &problem.shares));
                is_finished |= report(round, &outcome) || outcome.is_stopped;
                if is_finished {
                    break;
                }
            }
            if is_finished || control.is_over() {
                break;
            }
            let candidate = self.candidate(&mut weights, random, control);
            if control.is_over() {
                break;
            }
            outcome.candidate = candidate;
            if dual.is_full(problem, self.memory) {
                break;
            }
            if self.rules == Rules::Practical {
                narrowed.avoid(dual.loads());
            }
            // The last proof is near, and makes this one needless.
            if iteration == next_proof && iteration < iterations - iterations / 4 {
                self.prove(&mut dual, &mut outcome, random, whole_time);
                next_proof = self.next_proof(iteration);
            }
        }
        outcome.is_out_of_time = control.is_over();
        self.prove(&mut dual, &mut outcome, random, whole_time);
        outcome
    }

    fn is_exact(&self) -> bool {
        self.changes.dimension.is_none()
            && self.problem.shares.iter().filter(|&&share| share > 0.0).count() <= MOST_EXACT
    }

    /// X = W / (K • W).
    fn candidate(&self, weights: &mut MatrixWeights, random: &mut Random, control: &Control) -> Candidate {
        let usual = if self.rules == Rules::Practical { PRACTICAL_STEP } else { PAPER_STEP };
        let step = self.changes.step_size.unwrap_or(usual);
        match self.is_exact() {
            true => weights.exact(step),
            false => weights.sketch(step, self.changes.dimension.unwrap_or(LANES), random, control),
        }
    }

    /// What the oracle makes of the candidate, once for each network. Case 1 has only one answer to give.
    fn answers(
        &self,
        [oracle, narrowed]: [&Oracle; 2],
        networks: &mut [Network],
        outcome: &Outcome,
        random: &mut Random,
    ) -> Vec<Answer> {
        let alpha = match self.rules {
            Rules::Paper { alpha, .. } => alpha,
            Rules::Practical => FIRST_RATE * oracle.ways.capacity() * outcome.cut.score.value,
        };
        let (candidate, ball) = (&outcome.candidate, oracle.small_ball(&outcome.candidate, random));
        let task = |index: usize| {
            let given = self.changes.supply.as_ref().map(|supply| supply(candidate));
            // Narrowed edges give the better bound, and true ones the better cuts.
            (
                if index < DIRECTIONS / 2 { oracle } else { narrowed },
                ball.as_deref().filter(|_| index == 0),
                given,
                fork(random),
            )
        };
        let tasks: Vec<_> = (0..networks.len()).map(task).collect();
        let answers = networks.par_iter_mut().zip(tasks).flat_map_iter(
            |(network, (oracle, ball, given, mut random))| match given {
                None => oracle.answer(network, candidate, ball, alpha, &mut random),
                Some(None) => Vec::new(),
                Some(Some(supply)) => oracle.route(
                    network,
                    candidate,
                    &oracle.balanced(ball.is_some(), supply),
                    alpha,
                    &mut random,
                ),
            },
        );
        answers.collect()
    }

    /// Proofs grow with the dual, so they come ever more rarely. Small ones cost next to nothing.
    fn next_proof(&self, iteration: usize) -> usize {
        if self.is_exact() { iteration + iteration / 4 + 1 } else { 2 * iteration.max(2) }
    }

    fn prove(&self, dual: &mut DualSum, outcome: &mut Outcome, random: &mut Random, control: &Control) {
        if !self.certify || control.is_over() {
            return;
        }
        let discount = if self.is_exact() { EXACT_DISCOUNT } else { SKETCHED_DISCOUNT };
        let proof =
            dual.prove(self.problem, &outcome.candidate, (outcome.bound(), discount), random, control);
        if proof.as_ref().is_some_and(|proof| proof.bound() > outcome.bound()) {
            outcome.proof = proof;
        }
    }
}
