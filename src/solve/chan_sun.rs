//! Algorithm 1 as a method: its cuts, bounds and rounds, passed on to the run.

use super::run::Run;
use crate::bounds::schedule::Host;
use crate::certificate::{Certificate, Witness};
use crate::control::seeded;
use crate::diagnostics::{Embedding, Round};
use crate::hypergraph::Hypergraph;
use crate::paper::{AlgorithmOne, Outcome, Rules};
use crate::problem::Problem;

pub fn run(hypergraph: &Hypergraph, problem: &Problem, run: &mut Run) {
    let (options, control, heaviest) = (run.options, run.control, problem.heaviest_vertex());
    for inside in [true, false] {
        run.cut.keep_better(
            problem.cut((0..problem.vertex_count()).map(|vertex| (vertex == heaviest) == inside).collect()),
        );
    }
    let algorithm = AlgorithmOne {
        hypergraph,
        problem,
        rules: Rules::Practical,
        changes: &options.changes,
        certify: options.certify,
        memory: options.memory,
    };
    let (iterations, mut random) = (options.scaled(algorithm.usual_iterations()), seeded(options.seed));
    // An infinite effort starts again whenever a certificate is full.
    while !run.is_done() {
        let start = run.cut.clone();
        let report = |round: Round, outcome: &Outcome| {
            if outcome.cut.score.beats(run.cut.score) {
                run.cut.clone_from(&outcome.cut);
            }
            run.proved = outcome.bound();
            run.report(round);
            run.meets_target(run.proved)
        };
        let outcome =
            control.timed("chan-sun", || algorithm.run(iterations, start, report, &mut random, control));
        let vectors = &outcome.candidate.vectors;
        run.embedding = Some(Embedding::from_fn(vectors.ncols(), vectors.nrows(), |vertex, k| {
            vectors[(k, vertex)] as f32
        }));
        if let Some(proof) = outcome.proof {
            run.certificate.keep_higher(Certificate::of(Witness::Flows(Box::new(proof))));
        }
        run.out_of_time = outcome.is_out_of_time;
        if outcome.is_stopped {
            control.stop();
        }
        if options.effort.is_finite() || run.out_of_time {
            break;
        }
    }
    run.report(Round::of("search"));
}
