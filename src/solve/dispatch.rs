//! From a hypergraph and options to a method, and from its run to a solution.

use super::run::Run;
use super::{Method, Options, Solution, chan_sun, solver};
use crate::bounds::schedule::Host;
use crate::certificate::{Certificate, Witness};
use crate::control::{Control, own_pool};
use crate::diagnostics::{Embedding, Round};
use crate::error::{Error, Result};
use crate::hypergraph::{Hypergraph, Incidence, shares_of};
use crate::problem::{Objective, Problem, Request, check_scale};
use crate::search::{MAX_ENUMERATED, enumerate, simple_cut, zero_cut};

/// The most vertices at which [`Method::Auto`] enumerates.
const AUTO_ENUMERATED: usize = 20;

/// Finds a cut of low value, and proves a lower bound on every cut's.
///
/// `progress` gets each round's figures, and can end the run through a clone of `control`.
pub fn solve(
    hypergraph: &Hypergraph,
    weights: &[f64],
    request: &Request,
    options: &Options,
    control: &Control,
    progress: &mut (dyn FnMut(&Round) + Send),
) -> Result<Solution> {
    let count = hypergraph.vertex_count();
    options.check(count, control)?;
    let method = method_for(options, request, count)?;
    let (shares, total) = shares_of(weights, count)?;
    let divisor = request.objective.divisor(total);
    check_scale(hypergraph, &shares, divisor)?;
    own_pool(options.threads)?.install(|| {
        let (graph, components) =
            rayon::join(|| Incidence::from(hypergraph), || hypergraph.strong_components_within(control));
        let problem = request.pose(graph, shares, control)?;
        // No later step is much longer than that set-up was.
        let setup_seconds = control.seconds();
        control.phases().insert("setup", setup_seconds);
        let control = &control.with_reserve(setup_seconds);
        let mut run = Run {
            options,
            control,
            cut: problem.no_cut(),
            certificate: Certificate::default(),
            proved: 0.0,
            out_of_time: false,
            setup_seconds,
            embedding: None,
            rounds: Vec::new(),
            divisor,
            progress,
        };
        let given = components
            .iter()
            .flat_map(|found| zero_cut(&problem, found))
            .chain(initial_sides(&problem, options)?);
        given.for_each(|side| _ = run.cut.keep_better(problem.cut(side)));
        // Without them the run is over, and takes no step that needs them.
        let components = components.unwrap_or_default();
        match method {
            _ if run.meets_target(0.0) => run.report(Round::of("components")),
            Method::Exact if count <= MAX_ENUMERATED => {
                run.cut.keep_better(simple_cut(&problem));
                let is_finished;
                (run.cut, is_finished) =
                    control.timed("enumeration", || enumerate(&problem, run.cut.clone(), control));
                // The verifier scores every side again, which branching can usually spare it.
                let is_quick = count - problem.fixed_vertices().count() <= AUTO_ENUMERATED;
                if !is_quick && run.cut.score.shortfall == 0.0 {
                    solver::run(hypergraph, weights, &components, &problem, &mut run);
                }
                if is_quick || !(run.is_optimal() || control.is_over()) {
                    if is_finished {
                        run.certificate =
                            Certificate::of(Witness::Enumeration { optimum: run.cut.score.value });
                    }
                    run.report(Round::of("enumeration"));
                }
            }
            Method::ChanSun => chan_sun::run(hypergraph, &problem, &mut run),
            _ => solver::run(hypergraph, weights, &components, &problem, &mut run),
        }
        finish(hypergraph, weights, &problem, run)
    })
}

fn method_for(options: &Options, request: &Request, count: usize) -> Result<Method> {
    match options.method {
        Method::Auto => return Ok(if count <= AUTO_ENUMERATED { Method::Exact } else { Method::PrimalDual }),
        Method::ChanSun
            if request.limits.least != (0.0, 0.0) || request.objective == Objective::CutWeight =>
        {
            return Err(Error::Invalid(
                "method \"chan-sun\" cannot limit a side's share, as bisection, vertex_expansion, balance and max_share \
                 do; use \"primal-dual\" or \"exact\""
                    .into(),
            ));
        }
        Method::ChanSun if request.has_fixed() => {
            return Err(Error::Invalid(
                "method \"chan-sun\" takes no inside or outside; use \"primal-dual\" or \"exact\"".into(),
            ));
        }
        Method::ChanSun | Method::PrimalDual | Method::Exact => {}
    }
    Ok(options.method)
}

/// The initial side and its complement.
fn initial_sides(problem: &Problem, options: &Options) -> Result<Vec<Vec<bool>>> {
    let Some(side) = &options.initial else { return Ok(Vec::new()) };
    let (inside, outside) = problem.split(side);
    if inside == 0.0 || outside == 0.0 {
        return Err(Error::Invalid("initial is no cut: it and the rest must both have weight".into()));
    }
    Ok(vec![side.clone(), side.iter().map(|inside| !inside).collect()])
}

fn finish(hypergraph: &Hypergraph, weights: &[f64], problem: &Problem, run: Run) -> Result<Solution> {
    let status = run.status();
    if run.cut.score.shortfall > 0.0 {
        return Err(Error::Unbalanced { is_certain: false, nearest: vec![problem.split(&run.cut.side).0] });
    }
    let side = run.cut.side;
    let weight_of = |of: bool| {
        weights.iter().zip(&side).filter(|&(_, &inside)| inside == of).map(|(weight, _)| weight).sum()
    };
    let value = match problem.objective {
        Objective::CutWeight => hypergraph.cut_weight(&side),
        ratio => hypergraph.cut_weight(&side) / ratio.denominator(weight_of(true), weight_of(false)),
    };
    let edge_load = run.certificate.loads(hypergraph.weights());
    let own_vectors = || Embedding::from_fn(side.len(), 1, |vertex, _| if side[vertex] { 1.0 } else { -1.0 });
    let exact = run.certificate.is_enumeration();
    Ok(Solution {
        lower_bound: if exact { value } else { value.min(run.certificate.bound / run.divisor) },
        status,
        certificate: run.certificate,
        rounds: run.rounds,
        phases: run.control.phases().clone(),
        embedding: run.embedding.unwrap_or_else(own_vectors),
        edge_load,
        side,
    })
}
