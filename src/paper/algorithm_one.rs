//! The paper's Algorithm 1, capped, with its bound computed afterwards from the dual that it built.

use std::collections::BTreeMap;

use faer::{Mat, Side};

use super::{Candidate, Matrices, spectral_norm};
use crate::certificate::{Dual, PivotSide, Proof};
use crate::control::{Control, Random};
use crate::diagnostics::Round;
use crate::flow::{Path, Paths};
use crate::problem::Problem;

/// The most vertices for the paper's dense matrices.
pub const MAX_DENSE: usize = 2000;
/// The paper's η, for updates divided by their own norm.
const STEP: f64 = 1.5;
const DEFAULT_ITERATIONS: usize = 600;

/// The cases of Section 5.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Case {
    ConcentratedCut,
    ConcentratedFlow,
    SpreadCut,
    SpreadFlow,
    ViolatedPath,
}

impl Case {
    /// The paper's name for it.
    pub fn name(self) -> &'static str {
        ["1A", "1B", "2A", "2B", "2C"][self as usize]
    }
}

/// The dual variables of Definition 3.1, with z = α.
#[derive(Debug, Clone, Default)]
pub struct DualStep {
    /// A flow within half of each edge's weight.
    pub flow: Paths,
    /// Violated paths, each with its f_p.
    pub triangles: Paths,
}

/// What the oracle of Definition 3.1 returns.
#[derive(Debug, Clone)]
pub enum Answer {
    /// A side whose sparsity is at most `guarantee` times α.
    Cut {
        side: Vec<bool>,
        guarantee: f64,
    },
    Dual(Box<DualStep>),
}

impl Answer {
    /// Dual variables that are a flow alone.
    pub fn flow(flow: Paths) -> Self {
        Self::Dual(Box::new(DualStep { flow, ..DualStep::default() }))
    }
}

/// How one run ended.
#[derive(Debug, Clone)]
pub struct Outcome {
    pub side: Option<Vec<bool>>,
    /// The best proof for the sides that hold the pivot.
    pub proof: Option<Proof>,
    pub last: Candidate,
    /// The largest width seen, which stands for the paper's ρ.
    pub width: f64,
}

/// One step of the search on α.
pub struct AlgorithmOne<'a> {
    pub problem: &'a Problem,
    /// The paper's vertex 0. It must have weight.
    pub pivot: usize,
    pub alpha: f64,
    pub max_iterations: Option<usize>,
}

/// Amounts by path, so that a path which comes back is stored once.
#[derive(Default)]
struct PathSum(BTreeMap<(Vec<u32>, Vec<u32>), f64>);

impl PathSum {
    fn add(&mut self, paths: &Paths, factor: f64) {
        for path in paths.iter() {
            *self.0.entry((path.vertices.to_vec(), path.edges.to_vec())).or_default() += factor * path.amount;
        }
    }

    fn paths(&self) -> Paths {
        let mut paths = Paths::default();
        self.0.iter().for_each(|((vertices, edges), &amount)| paths.push(Path { vertices, edges, amount }));
        paths
    }
}

impl AlgorithmOne<'_> {
    /// Runs until the oracle finds a cut or the iterations end, reporting each one.
    pub fn run(
        &self,
        mut oracle: impl FnMut(&Candidate, &mut Random) -> (Case, Answer),
        mut report: impl FnMut(Round),
        random: &mut Random,
        control: &Control,
    ) -> Outcome {
        let shares = &self.problem.shares;
        let matrices = Matrices { shares, pivot: self.pivot };
        let wanted = matrices.k() * faer::Scale(self.alpha);
        let weights = DenseWeights::new(shares);
        let mut exponent = Mat::zeros(weights.len(), weights.len());
        let (mut flow, mut triangles) = (PathSum::default(), PathSum::default());
        let mut outcome =
            Outcome { side: None, proof: None, last: weights.candidate(&exponent).0, width: 0.0 };
        let iterations = self.max_iterations.unwrap_or(DEFAULT_ITERATIONS);
        for iteration in (1..=iterations).take_while(|_| !control.is_over()) {
            let (case, answer) = oracle(&outcome.last, random);
            if control.is_over() {
                break;
            }
            let mut round = Round { alpha: self.alpha, ..Round::of(case.name()) };
            match answer {
                Answer::Cut { side, .. } => {
                    round.value = self.problem.cut(side.clone()).score.value;
                    outcome.side = Some(side);
                }
                Answer::Dual(step) => {
                    // F less its own triangles is D. The term zK only shifts the exponent's spectrum.
                    let update = matrices.demand(&step.flow) - matrices.triangles(&step.triangles);
                    round.flow_value = step.flow.amounts.iter().sum();
                    let scaled = weights.scaled(&update);
                    let norms =
                        rayon::join(|| spectral_norm(&(&update - &wanted)), || spectral_norm(&scaled));
                    if control.is_over() {
                        break;
                    }
                    let weight = STEP / norms.1;
                    round.width = norms.0;
                    exponent += scaled * faer::Scale(weight);
                    // A_ij is twice the indicator that the hop from i to j is cut.
                    flow.add(&step.flow, 2.0 * weight);
                    triangles.add(&step.triangles, weight);
                    let eigenvalue;
                    (outcome.last, eigenvalue) = weights.candidate(&exponent);
                    outcome.width = outcome.width.max(round.width);
                    if iteration == iterations || (iteration >= 16 && iteration.is_power_of_two()) {
                        let proof = self.claim(&flow, &triangles).prove(
                            self.problem,
                            eigenvalue,
                            1e-7,
                            random,
                            control,
                        );
                        outcome.proof = outcome
                            .proof
                            .into_iter()
                            .chain(proof)
                            .max_by(|a, b| a.bound().total_cmp(&b.bound()));
                    }
                }
            }
            round.lower_bound = outcome.proof.as_ref().map_or(0.0, Proof::bound);
            report(round);
            if outcome.side.is_some() {
                break;
            }
        }
        outcome
    }

    fn claim(&self, flow: &PathSum, triangles: &PathSum) -> Proof {
        let paths = flow.paths();
        let loads = paths.loads(self.problem.graph.edge_count());
        let dual = Dual { paths, triangles: triangles.paths(), loads, ..Dual::default() };
        let centre = self.problem.shares.iter().map(|share| share / 2.0).collect();
        Proof::claim(self.problem, dual, centre, self.pivot, PivotSide::Inside)
    }

    /// The T of Lemma 3.3 for an oracle of this width, with κ the heaviest weight over the lightest.
    pub fn theoretical_iterations(&self, width: f64) -> f64 {
        let weighted = || self.problem.shares.iter().copied().filter(|&share| share > 0.0);
        let skew = weighted().fold(0.0, f64::max) / weighted().fold(1.0, f64::min);
        let count = weighted().count() as f64;
        (16.0 * (skew * count * width / self.alpha).powi(2) * count.ln()).ceil()
    }
}

/// The matrix weights over the weighted vertices, scaled so that K is a projection.
struct DenseWeights<'a> {
    shares: &'a [f64],
    /// The weighted vertices, and the square roots of their shares.
    vertices: Vec<usize>,
    roots: Vec<f64>,
}

impl<'a> DenseWeights<'a> {
    fn new(shares: &'a [f64]) -> Self {
        let vertices: Vec<usize> = (0..shares.len()).filter(|&vertex| shares[vertex] > 0.0).collect();
        Self { shares, roots: vertices.iter().map(|&vertex| shares[vertex].sqrt()).collect(), vertices }
    }

    fn len(&self) -> usize {
        self.vertices.len()
    }

    fn scaled(&self, matrix: &Mat<f64>) -> Mat<f64> {
        let entry = |i: usize, j: usize| {
            matrix[(self.vertices[i], self.vertices[j])] / (self.roots[i] * self.roots[j])
        };
        Mat::from_fn(self.len(), self.len(), entry)
    }

    /// The candidate `exp(-exponent)` and the exponent's least eigenvalue, both off the all-ones direction.
    fn candidate(&self, exponent: &Mat<f64>) -> (Candidate, f64) {
        let (count, lift) = (self.len(), 2.0 * exponent.norm_l2() + 1.0);
        let lifted =
            Mat::from_fn(count, count, |i, j| exponent[(i, j)] + lift * self.roots[i] * self.roots[j]);
        let (values, basis) = match lifted.self_adjoint_eigen(Side::Lower) {
            Ok(eigen) => ((0..count).map(|k| eigen.S()[k]).collect(), eigen.U().to_owned()),
            Err(_) => (vec![0.0; count], Mat::identity(count, count)),
        };
        let mut vectors = Mat::zeros(self.shares.len(), count - 1);
        for k in 0..count - 1 {
            let amplitude = (0.5 * (values[0] - values[k])).exp();
            for (i, &vertex) in self.vertices.iter().enumerate() {
                vectors[(vertex, k)] = amplitude * basis[(i, k)] / self.roots[i];
            }
        }
        (Candidate::of_vectors(&vectors, self.shares), values[0])
    }
}
