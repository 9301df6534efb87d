//! The oracle and Algorithm 1 under the paper's own rules, for study and for tests.

use std::sync::Arc;

use faer::Mat;

use super::oracle::Oracle;
use super::{AlgorithmOne, Answer, Candidate, Changes, Outcome, Rules};
use crate::control::{Control, own_pool, seeded};
use crate::diagnostics::Round;
use crate::error::{Error, Result};
use crate::flow::Network;
use crate::hypergraph::{Hypergraph, Incidence, shares_of};
use crate::problem::{Objective, Problem, check_scale};

/// A hypergraph, with the paper's vertex 0 and its α chosen.
pub struct PaperSteps {
    pub hypergraph: Arc<Hypergraph>,
    pub problem: Problem,
    total: f64,
    pivot: usize,
    /// For vertex weights that sum to 1.
    alpha: f64,
}

impl PaperSteps {
    /// Checks the arguments.
    pub fn new(hypergraph: Arc<Hypergraph>, weights: &[f64], pivot: usize, alpha: f64) -> Result<Self> {
        let count = hypergraph.vertex_count();
        let (shares, total) = shares_of(weights, count)?;
        check_scale(&hypergraph, &shares, total * total)?;
        if pivot >= count {
            return Err(Error::VertexOutOfRange { index: pivot, count });
        }
        if !(1e-200..1e200).contains(&(alpha * total * total)) {
            return Err(Error::Invalid(format!(
                "alpha is {alpha:e}, but must be positive, and neither vanish nor overflow"
            )));
        }
        let problem = Problem::new(Incidence::from(&*hypergraph), shares, Objective::Sparsity);
        Ok(Self { hypergraph, problem, total, pivot, alpha: alpha * total * total })
    }

    fn rules(&self) -> Rules {
        Rules::Paper { pivot: self.pivot, alpha: self.alpha }
    }

    /// Answers the candidate X.
    pub fn oracle(&self, gram: &Mat<f64>, seed: u64, control: &Control) -> Result<Answer> {
        let candidate = Candidate::of_gram(gram, &self.problem.shares, self.total)?;
        let (oracle, random) =
            (Oracle::new(&self.hypergraph, &self.problem, self.rules(), control), &mut seeded(seed));
        let ball = oracle.small_ball(&candidate, random);
        let mut answers = oracle.answer(
            &mut Network::new(&self.problem.graph),
            &candidate,
            ball.as_deref(),
            self.alpha,
            random,
        );
        answers.pop().ok_or_else(|| Error::Invalid("the oracle was stopped".into()))
    }

    /// Runs Algorithm 1. The rounds are in the caller's vertex weights.
    pub fn primal_dual(
        &self,
        max_iterations: Option<usize>,
        changes: &Changes,
        seed: u64,
        control: &Control,
    ) -> Result<(Outcome, Vec<Round>)> {
        let (problem, pivot, divisor) = (&self.problem, self.pivot, self.total * self.total);
        changes.check(problem.vertex_count())?;
        if problem.shares[pivot] == 0.0 {
            return Err(Error::Invalid(format!(
                "the pivot, vertex {pivot}, has no weight; choose one that has"
            )));
        }
        let algorithm = AlgorithmOne {
            hypergraph: &self.hypergraph,
            problem,
            rules: self.rules(),
            changes,
            certify: true,
            memory: f64::INFINITY,
        };
        let (iterations, mut rounds) = (max_iterations.unwrap_or(algorithm.usual_iterations()), Vec::new());
        let record = |round: Round, outcome: &Outcome| {
            let [alpha, value, lower_bound] =
                [round.alpha, outcome.cut.score.value, outcome.bound()].map(|value| value / divisor);
            rounds.push(Round { alpha, value, lower_bound, seconds: control.seconds(), ..round });
            false
        };
        let outcome = own_pool(None)?
            .install(|| algorithm.run(iterations, problem.no_cut(), record, &mut seeded(seed), control));
        if let Some(last) = rounds.last_mut() {
            last.lower_bound = outcome.bound() / divisor;
        }
        Ok((outcome, rounds))
    }

    /// The T of Lemma 3.3 for the widest of these rounds, with κ the heaviest weight over the lightest.
    pub fn theoretical_iterations(&self, rounds: &[Round]) -> f64 {
        let (problem, heaviest) = (&self.problem, self.problem.shares[self.problem.heaviest_vertex()]);
        // The term zK alone is part of every update.
        let width = rounds.iter().map(|round| round.width).fold(self.alpha * heaviest, f64::max);
        let count = problem.shares.iter().filter(|&&share| share > 0.0).count() as f64;
        (16.0 * (heaviest / problem.lightest_share() * count * width / self.alpha).powi(2) * count.ln())
            .ceil()
    }
}
