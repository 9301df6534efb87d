//! Single steps of the paper, in the caller's own units, for study and for tests.

use faer::{Mat, Scale};

use super::{AlgorithmOne, Answer, Candidate, Case, MAX_DENSE, Matrices, PaperOracle, spectral_norm};
use crate::certificate::Proof;
use crate::control::{Control, seeded};
use crate::diagnostics::Round;
use crate::error::{Error, Result, check_size};
use crate::hypergraph::{Hypergraph, Incidence, shares_of};
use crate::problem::{Objective, Problem, check_scale};

/// A hypergraph, with the paper's vertex 0 and its α chosen.
pub struct PaperSteps {
    problem: Problem,
    total: f64,
    pivot: usize,
    /// For vertex weights that sum to 1.
    alpha: f64,
}

/// One answer of the oracle (Definition 3.1).
#[derive(Debug, Clone)]
pub enum OracleStep {
    /// A side whose sparsity is at most `guarantee` times α.
    Cut { side: Vec<bool>, guarantee: f64 },
    /// F, Σ f_p T_p, and at least the norm of the update. The variable z is α.
    Dual { flow: Mat<f64>, triangles: Mat<f64>, width: f64 },
}

/// One run of Algorithm 1.
#[derive(Debug, Clone)]
pub struct PrimalDualStep {
    pub side: Option<Vec<bool>>,
    /// Proved for the sides that hold the pivot.
    pub lower_bound: f64,
    /// The vectors of the last X, one row a vertex.
    pub vectors: Mat<f64>,
    pub edge_load: Vec<f64>,
    pub rounds: Vec<Round>,
    /// The T of Lemma 3.3.
    pub theoretical_iterations: f64,
}

impl PaperSteps {
    /// Checks the arguments.
    pub fn new(hypergraph: &Hypergraph, weights: &[f64], pivot: usize, alpha: f64) -> Result<Self> {
        let count = hypergraph.vertex_count();
        check_size("vertices", count, MAX_DENSE, "the paper's dense matrices")?;
        let (shares, total) = shares_of(weights, count)?;
        check_scale(hypergraph, &shares, total * total)?;
        if pivot >= count {
            return Err(Error::VertexOutOfRange { index: pivot, count });
        }
        if !(1e-280..1e280).contains(&(alpha * total * total)) {
            return Err(Error::Invalid(format!(
                "alpha is {alpha:e}, but must be positive, and neither vanish nor overflow"
            )));
        }
        let problem = Problem::new(Incidence::from(hypergraph), shares, Objective::Sparsity);
        Ok(Self { problem, total, pivot, alpha: alpha * total * total })
    }

    /// Answers the candidate X.
    pub fn oracle(&self, gram: &Mat<f64>, seed: u64, control: &Control) -> Result<(Case, OracleStep)> {
        let candidate = Candidate::of_gram(gram, &self.problem.shares, self.total)?;
        let mut oracle = PaperOracle::new(&self.problem, self.pivot, control);
        Ok(match oracle.answer(&candidate, self.alpha, &mut seeded(seed)) {
            (case, Answer::Cut { side, guarantee }) => (case, OracleStep::Cut { side, guarantee }),
            (case, Answer::Dual(step)) => {
                let matrices = Matrices { shares: &self.problem.shares, pivot: self.pivot };
                let flow = matrices.flow(&step.flow);
                let triangles = matrices.triangles(&step.flow) + matrices.triangles(&step.triangles);
                let width = spectral_norm(&(&triangles + matrices.k() * Scale(self.alpha) - &flow));
                (case, OracleStep::Dual { flow, triangles, width })
            }
        })
    }

    /// Runs Algorithm 1.
    pub fn primal_dual(
        &self,
        max_iterations: Option<usize>,
        seed: u64,
        control: &Control,
    ) -> Result<PrimalDualStep> {
        let (problem, pivot, alpha) = (&self.problem, self.pivot, self.alpha);
        if problem.shares[pivot] == 0.0 {
            return Err(Error::Invalid(format!(
                "the pivot, vertex {pivot}, has no weight; choose one that has"
            )));
        }
        let algorithm = AlgorithmOne { problem, pivot, alpha, max_iterations };
        let (mut oracle, mut rounds) = (PaperOracle::new(problem, pivot, control), Vec::new());
        let divisor = self.total * self.total;
        let record = |round: Round| {
            let [alpha, value, lower_bound] =
                [round.alpha, round.value, round.lower_bound].map(|value| value / divisor);
            rounds.push(Round { alpha, value, lower_bound, seconds: control.seconds(), ..round });
        };
        let outcome =
            algorithm.run(|x, random| oracle.answer(x, alpha, random), record, &mut seeded(seed), control);
        // The term zK alone is part of every update.
        let least_width = alpha * spectral_norm(&Matrices { shares: &problem.shares, pivot }.k());
        Ok(PrimalDualStep {
            side: outcome.side,
            lower_bound: outcome.proof.as_ref().map_or(0.0, Proof::bound) / divisor,
            vectors: outcome.last.vectors / Scale(self.total),
            edge_load: outcome
                .proof
                .map_or(vec![0.0; problem.graph.edge_count()], |proof| proof.fitted_loads().collect()),
            rounds,
            theoretical_iterations: algorithm.theoretical_iterations(outcome.width.max(least_width)),
        })
    }
}
