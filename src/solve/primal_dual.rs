//! The tuned solver: search for cuts, then raise the bound while its vectors suggest more cuts.

use super::run::Run;
use crate::certificate::{Bound, connectivity_bound, weighted_component};
use crate::control::{Random, fork, seeded};
use crate::cut::{Search, sweep};
use crate::hypergraph::{Hypergraph, Problem, order_by};
use crate::oracle::{FlowOracle, TreeOracle};
use crate::sdp::{Round, RoutingOracle, TunedLoop, knob};

/// With a time limit, the first search for cuts leaves the rest to the bound.
const SEARCH_SHARE: f64 = 0.4;

pub fn run(hypergraph: &Hypergraph, components: &[u32], problem: &Problem, run: &mut Run) {
    let mut random = seeded(run.options.seed);
    let mut search = Search::new(problem, fork(&mut random));
    if run.cut.score.value.is_finite() {
        search.offer(vec![run.cut.clone()], run.control);
    }
    find_cuts(&mut search, problem, run);
    let connected = components
        .iter()
        .zip(&problem.shares)
        .all(|(&c, &share)| share == 0.0 || c == components[problem.heaviest_vertex()]);
    if run.options.certify && !run.is_done() && connected && run.cut.score.shortfall == 0.0 {
        let graph = weighted_component(hypergraph, components, &problem.shares);
        let core = Problem::new(graph, problem.shares.clone(), problem.objective, problem.balance);
        run.bound = connectivity_bound(&core, run.control);
        raise_bound(&core, problem, &mut search, run, &mut random);
    }
    run.report(Round::of("search"));
}

fn find_cuts(search: &mut Search, problem: &Problem, run: &mut Run) {
    let control = run.control.with_share_of_time(if run.options.certify { SEARCH_SHARE } else { 1.0 });
    search.explore(&control);
    let generations =
        run.options.scaled((20_000_000 / problem.graph.size()).clamp(1, knob("GENS", 4.0) as usize));
    for _ in 0..generations {
        run.cut = search.best().clone();
        run.report(Round::of("search"));
        if run.is_done() || control.is_over() {
            return;
        }
        search.generation(4, &control);
    }
    run.cut = search.best().clone();
}

fn raise_bound(core: &Problem, problem: &Problem, search: &mut Search, run: &mut Run, random: &mut Random) {
    if run.is_done() {
        return;
    }
    let control = run.control;
    let oracles: Vec<Box<dyn RoutingOracle>> =
        vec![Box::new(FlowOracle::new(core)), Box::new(TreeOracle::new(core))];
    let mut dual = TunedLoop::new(core, run.cut.score.value, oracles, fork(random), control);
    let rounds = run.options.scaled(knob("ROUNDS", 80.0) as usize);
    for index in 0..=rounds {
        dual.weigh(control);
        let due = index == 0
            || index == rounds
            || run.meets_target(dual.promise() * 0.998)
            || (index % 16 == 0 && dual.promise() > run.bound.value * 1.05);
        if due
            && dual.promise() > run.bound.value
            && let Some(proof) = dual.prove(control)
        {
            run.bound.keep_higher(Bound::of_proofs(vec![proof]));
        }
        if run.is_done() || index == rounds {
            break;
        }
        let (round, sides) = dual.improve(control);
        let mut cuts: Vec<_> = sides.into_iter().map(|side| problem.cut(side)).collect();
        if index % 4 == 0 {
            cuts.push(sweep(problem, problem.balance, &order_by(dual.embedding().project(random))));
        }
        if !cuts.is_empty() {
            search.offer(cuts, control);
        }
        if index % 8 == 7 {
            search.generation(4, control);
        }
        run.cut = search.best().clone();
        run.report(round);
    }
    run.embedding = Some(dual.embedding().clone());
}
