//! The paper's algorithm alone: a search on α, with the pivot on each side in turn.

use super::run::Run;
use crate::certificate::{Certificate, PivotSide, Proof, Witness};
use crate::control::{Random, seeded};
use crate::diagnostics::{Embedding, Round};
use crate::flow::{Path, Paths};
use crate::hypergraph::{Hypergraph, Incidence};
use crate::paper::{AlgorithmOne, PaperOracle};
use crate::problem::{Objective, Problem};

/// The search on α ends when its two ends are within this factor.
const RESOLUTION: f64 = 1.2;
const ITERATIONS: usize = 600;
/// Enough halvings to cross the whole range of floats.
const MAX_STEPS: usize = 2200;

/// The search with the pivot on one side.
struct Branch {
    /// The hypergraph is reversed if the pivot is outside.
    problem: Problem,
    pivot_side: PivotSide,
    /// The highest α that gave no cut, and the lowest that gave one.
    low: f64,
    high: f64,
    proof: Option<Proof>,
}

pub fn run(hypergraph: &Hypergraph, problem: &Problem, run: &mut Run) {
    let pivot = problem.heaviest_vertex();
    let mut branches = [(hypergraph, PivotSide::Inside), (&hypergraph.reversed(), PivotSide::Outside)].map(
        |(graph, pivot_side)| {
            let problem = Problem::new(Incidence::from(graph), problem.shares.clone(), Objective::Sparsity);
            let alone = problem.cut((0..problem.vertex_count()).map(|vertex| vertex == pivot).collect());
            Branch { high: 2.0 * alone.score.value, low: 0.0, problem, pivot_side, proof: None }
        },
    );
    for inside in [true, false] {
        run.cut.keep_better(
            problem.cut((0..problem.vertex_count()).map(|vertex| (vertex == pivot) == inside).collect()),
        );
    }
    let mut random = seeded(run.options.seed);
    let mut iterations = run.options.scaled_finitely(ITERATIONS);
    for turn in 0..MAX_STEPS {
        if run.options.effort.is_infinite() && branches.iter().all(Branch::is_settled) {
            // Search again, with longer runs.
            iterations = iterations.saturating_mul(2);
            branches.iter_mut().for_each(|branch| branch.low = 0.0);
        }
        if run.is_done() || branches.iter().all(Branch::is_settled) {
            break;
        }
        branches[turn % 2].step(problem, pivot, iterations, run, &mut random);
        if let [Some(inside), Some(outside)] = branches.each_ref().map(|branch| branch.proof.as_ref())
            && run.options.certify
        {
            run.certificate
                .keep_higher(Certificate::of(Witness::Flows(vec![inside.clone(), outside.clone()])));
        }
    }
    run.report(Round::of("search"));
}

impl Branch {
    fn is_settled(&self) -> bool {
        self.high <= RESOLUTION * self.low
    }

    /// Runs Algorithm 1 at the next α, unless the search is settled.
    fn step(
        &mut self,
        original: &Problem,
        pivot: usize,
        iterations: usize,
        run: &mut Run,
        random: &mut Random,
    ) {
        if self.is_settled() {
            return;
        }
        let alpha = if self.low > 0.0 { self.low.sqrt() * self.high.sqrt() } else { self.high / 2.0 };
        let (control, max_iterations) = (run.control, Some(iterations));
        let mut oracle = PaperOracle::new(&self.problem, pivot, control);
        // An expansion is at least half the sparsity.
        let factor = if original.objective == Objective::Expansion { 2.0 } else { 1.0 };
        let search = if self.pivot_side == PivotSide::Inside { 1 } else { 2 };
        let outcome = AlgorithmOne { problem: &self.problem, pivot, alpha, max_iterations }.run(
            |candidate, random| oracle.answer(candidate, alpha, random),
            |round| run.report(Round { alpha: alpha / factor, search, ..round }),
            random,
            control,
        );
        let vectors = &outcome.last.vectors;
        run.embedding =
            Some(Embedding::from_fn(vectors.nrows(), vectors.ncols(), |i, k| vectors[(i, k)] as f32));
        match outcome.side {
            Some(side) => {
                self.high = alpha.min(2.0 * self.problem.cut(side.clone()).score.value);
                run.cut.keep_better(original.cut(
                    side.iter().map(|&inside| inside == (self.pivot_side == PivotSide::Inside)).collect(),
                ));
            }
            None => self.low = alpha,
        }
        if let Some(mut proof) = outcome.proof {
            proof.centre.iter_mut().for_each(|weight| *weight *= factor);
            proof.eigenvalue /= factor;
            if self.pivot_side == PivotSide::Outside {
                turn_round(&mut proof);
            }
            self.proof =
                self.proof.take().into_iter().chain([proof]).max_by(|a, b| a.bound().total_cmp(&b.bound()));
        }
    }
}

/// Restates a proof about the reversed hypergraph as one about the sides without the pivot.
fn turn_round(proof: &mut Proof) {
    proof.pivot_side = PivotSide::Outside;
    let mut turned = Paths::default();
    for path in proof.dual.paths.iter() {
        let [vertices, edges] =
            [path.vertices, path.edges].map(|row| row.iter().rev().copied().collect::<Vec<_>>());
        turned.push(Path { vertices: &vertices, edges: &edges, amount: path.amount });
    }
    proof.dual.paths = turned;
}
