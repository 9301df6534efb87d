//! From a hypergraph and options to a method, and from its run to a solution.

use super::run::Run;
use super::zero_cut::zero_cut;
use super::{Fixed, Method, Options, Solution, chan_sun, solver};
use crate::certificate::{Bound, Certificate};
use crate::control::Control;
use crate::cut::{MAX_ENUMERATED, enumerate, simple_cut};
use crate::error::{Error, Result, check_size};
use crate::hypergraph::{Denominator, Hypergraph, Incidence, Limits, Objective, Problem, shares_of};
use crate::sdp::paper::MAX_DENSE;
use crate::sdp::{Embedding, Round};

/// The most vertices at which [`Method::Auto`] enumerates.
const AUTO_ENUMERATED: usize = 20;

/// Finds a cut of low value, and proves a lower bound on every cut's.
///
/// `progress` gets each round's figures, and can end the run through a clone of `control`.
///
/// ```
/// use hypercut::hypergraph::{Hypergraph, Rows};
/// use hypercut::{Control, Options, solve};
///
/// let tails: Rows = (0..40).map(|vertex| [vertex]).collect();
/// let heads: Rows = (0..40).map(|vertex| [(vertex + 1) % 40]).collect();
/// let cycle = Hypergraph::new(40, tails, heads, vec![1.0; 40])?;
/// let cut = solve(&cycle, &[1.0; 40], &Options::default(), &Control::default(), &mut |_| {})?;
/// assert_eq!(cut.value, 1.0 / 400.0);
/// assert!(cut.lower_bound > 0.99 * cut.value);
/// # Ok::<(), hypercut::Error>(())
/// ```
pub fn solve(
    hypergraph: &Hypergraph,
    weights: &[f64],
    options: &Options,
    control: &Control,
    progress: &mut (dyn FnMut(&Round) + Send),
) -> Result<Solution> {
    solve_with_fixed(hypergraph, weights, &Fixed::default(), options, control, progress)
}

/// [`solve`] among the sides that obey `fixed`. The bound holds for those sides.
///
/// The fixed vertices of an initial side are first put where they belong.
pub fn solve_with_fixed(
    hypergraph: &Hypergraph,
    weights: &[f64],
    fixed: &Fixed,
    options: &Options,
    control: &Control,
    progress: &mut (dyn FnMut(&Round) + Send),
) -> Result<Solution> {
    solve_within(hypergraph, weights, (fixed, Limits::default()), options, control, progress)
        .map(|found| found.0)
}

/// The same for any question. It also says which of the paper's searches each round belongs to.
pub(crate) fn solve_within(
    hypergraph: &Hypergraph,
    weights: &[f64],
    (fixed, limits): (&Fixed, Limits),
    options: &Options,
    control: &Control,
    progress: &mut (dyn FnMut(&Round) + Send),
) -> Result<(Solution, Vec<u8>)> {
    let count = hypergraph.vertex_count();
    options.check(count, control)?;
    let method = method_for(options, (fixed, limits), count)?;
    let (shares, total) = shares_of(weights, count)?;
    let divisor = match options.objective {
        _ if limits.is_cut_weight => 4.0,
        Objective::Sparsity => total * total,
        Objective::Expansion => total,
    };
    check_range(hypergraph, &shares, divisor)?;
    // A pool of its own leaves no threads behind, so the process can fork afterwards.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads.unwrap_or(0)).build();
    let pool = pool.map_err(|error| Error::Invalid(format!("threads could not be started: {error}")))?;
    pool.install(|| {
        let (graph, components) =
            rayon::join(|| Incidence::from(hypergraph), || hypergraph.strong_components_within(control));
        let problem = fixed
            .constrain(Problem::new(graph, shares, options.objective, options.balance).with_limits(limits))?;
        // No later step is much longer than that set-up was.
        let setup_seconds = control.seconds();
        let control = &control.with_reserve(setup_seconds);
        let (cut, bound) = (problem.no_cut(), Bound::default());
        let mut run = Run {
            options,
            control,
            cut,
            bound,
            proved: 0.0,
            out_of_time: false,
            setup_seconds,
            embedding: None,
            rounds: Vec::new(),
            search: 0,
            searches: Vec::new(),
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
                (run.cut, is_finished) = enumerate(&problem, run.cut.clone(), control);
                // The verifier scores every side again, which branching can usually spare it.
                let is_quick = count - problem.fixed_vertices().count() <= AUTO_ENUMERATED;
                if !is_quick && run.cut.score.shortfall == 0.0 {
                    solver::run(hypergraph, weights, &components, &problem, &mut run);
                }
                if is_quick || !(run.is_optimal() || control.is_over()) {
                    if is_finished {
                        run.bound =
                            Bound { value: run.cut.score.value, certificate: Certificate::Enumeration };
                    }
                    run.report(Round::of("enumeration"));
                }
            }
            Method::ChanSun => chan_sun::run(hypergraph, &problem, &mut run),
            _ => solver::run(hypergraph, weights, &components, &problem, &mut run),
        }
        let searches = std::mem::take(&mut run.searches);
        Ok((finish(hypergraph, weights, &problem, run)?, searches))
    })
}

fn method_for(options: &Options, (fixed, limits): (&Fixed, Limits), count: usize) -> Result<Method> {
    match options.method {
        Method::Auto => return Ok(if count <= AUTO_ENUMERATED { Method::Exact } else { Method::PrimalDual }),
        Method::ChanSun if options.balance > 0.0 || limits != Limits::default() => {
            return Err(Error::Invalid(
                "method \"chan-sun\" takes no balance, max_share or imbalance; use \"primal-dual\" or \"exact\"".into(),
            ));
        }
        Method::ChanSun if !fixed.is_empty() => {
            return Err(Error::Invalid(
                "method \"chan-sun\" takes no inside or outside; use \"primal-dual\" or \"exact\"".into(),
            ));
        }
        Method::ChanSun => check_size("vertices", count, MAX_DENSE, "method \"chan-sun\"")?,
        Method::PrimalDual | Method::Exact => {}
    }
    Ok(options.method)
}

/// Refuses weights under which some cut's value would overflow or vanish.
pub(super) fn check_range(hypergraph: &Hypergraph, shares: &[f64], divisor: f64) -> Result<()> {
    let least =
        |values: &[f64]| values.iter().copied().filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
    let total: f64 = hypergraph.weights().iter().sum();
    let (lowest, highest) = (least(hypergraph.weights()), total / least(shares));
    let values = [lowest, highest, lowest / divisor, highest / divisor];
    let fits = |value: &f64| (1e-250..1e250).contains(value);
    if fits(&divisor) && fits(&least(shares).powi(2)) && (total == 0.0 || values.iter().all(fits)) {
        return Ok(());
    }
    Err(Error::Invalid(
        "the weights are too large or too small to compute with; rescale them nearer to 1".into(),
    ))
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
        let (held, (least, rest)) = (problem.split(&run.cut.side).0, problem.least_shares());
        let balance = if least == rest {
            format!("balance {}", least as f32)
        } else {
            format!("a share from {} to {}", least as f32, (1.0 - rest) as f32)
        };
        let obeying = if !problem.has_fixed() { "" } else { " that obeys inside and outside" };
        return Err(Error::Unbalanced(match run.bound.certificate {
            Certificate::Enumeration => {
                format!(
                    "no side with {balance}{obeying} exists: no set of the vertex weights adds up to that"
                )
            }
            _ => format!(
                "no side with {balance}{obeying} was found, though one may exist: the vertex weights are too coarse, and the nearest side holds {held:.6}"
            ),
        }));
    }
    let side = run.cut.side;
    let weight_of = |of: bool| {
        weights.iter().zip(&side).filter(|&(_, &inside)| inside == of).map(|(weight, _)| weight).sum()
    };
    let cut_weight = hypergraph.cut_weight(&side);
    let value = match problem.denominator() {
        Denominator::Constant => cut_weight,
        denominator => cut_weight / denominator.at(weight_of(true), weight_of(false)),
    };
    let mut edge_load = vec![0.0; hypergraph.edge_count()];
    run.bound.certificate.raise_to_loads(hypergraph.weights(), &mut edge_load);
    let own_vectors = || Embedding::from_fn(side.len(), 1, |vertex, _| if side[vertex] { 1.0 } else { -1.0 });
    let exact = matches!(run.bound.certificate, Certificate::Enumeration);
    Ok(Solution {
        cut_edges: hypergraph.cut_edges(&side).collect(),
        cut_weight,
        value,
        lower_bound: if exact { value } else { value.min(run.bound.value / run.divisor) },
        status,
        certificate: run.bound.certificate,
        ignored: Vec::new(),
        rounds: run.rounds,
        embedding: run.embedding.unwrap_or_else(own_vectors),
        edge_load,
        side,
    })
}
