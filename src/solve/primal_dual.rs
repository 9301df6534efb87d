//! The tuned solver: search for cuts, then raise the bound while its vectors suggest more cuts.

use super::budget::{Budget, Schedule};
use super::relaxation::Relaxation;
use super::run::Run;
use crate::certificate::{Bound, connectivity_bound};
use crate::control::{Control, Random, fork, seeded};
use crate::cut::{Search, simple_cut, sweep};
use crate::hypergraph::{Cut, Hypergraph, Problem, order_by};
use crate::sdp::Round;
use crate::sdp::tuned::{FlowOracle, RoutingOracle, TreeOracle, TunedLoop};

/// With a time limit, the first search for cuts and then the work before the loop end at these shares of it.
const SEARCH_SHARE: f64 = 0.5;
const PRELUDE_SHARE: f64 = 0.6;
/// The least that it takes, in set-ups, to start the search or a relaxation, and to reach a proof by flows.
const START_COST: f64 = 1.5;
const PROOF_COST: f64 = 20.0;
/// Fresh cuts in a generation.
const WIDTH: usize = 4;
/// Rounds of the loop between sweeps of its vectors, and between generations of cuts.
const SWEEP_EVERY: usize = 4;
const BREED_EVERY: usize = 12;

struct Solver<'a, 'r> {
    problem: &'a Problem,
    run: &'a mut Run<'r>,
    search: Search<'a>,
    budget: Budget,
    random: Random,
}

pub fn run(hypergraph: &Hypergraph, weights: &[f64], components: &[u32], problem: &Problem, run: &mut Run) {
    if !run.has_time_for(START_COST) {
        run.cut.keep_better(simple_cut(problem));
        run.out_of_time = true;
        return run.report(Round::of("search"));
    }
    let mut random = seeded(run.options.seed);
    let (search, budget) = (Search::new(problem, fork(&mut random)), Budget::new(problem, run.options));
    let mut solver = Solver { problem, run, search, budget, random };
    let (control, certify) = (solver.run.control, solver.run.options.certify);
    // Time that is too short for a proof is better spent on the cut.
    let can_prove = certify && solver.run.has_time_for(PROOF_COST / (1.0 - PRELUDE_SHARE));
    solver.find_cuts(&control.with_share_of_time(if can_prove { SEARCH_SHARE } else { 1.0 }));
    if certify
        && !solver.run.is_done()
        && solver.run.cut.score.shortfall == 0.0
        && solver.can_afford(START_COST)
    {
        let prelude = control.with_share_of_time(if can_prove { PRELUDE_SHARE } else { 1.0 });
        if let Some(relaxation) = Relaxation::new(
            hypergraph,
            weights,
            components,
            problem,
            &solver.run.cut,
            &mut solver.random,
            &prelude,
        ) {
            solver.bound_by_connectivity(&relaxation, &prelude);
            solver.bound_by_flows(&relaxation);
        }
    }
    solver.run.report(Round::of("search"));
}

impl Solver<'_, '_> {
    fn can_afford(&mut self, setups: f64) -> bool {
        let has_time = self.run.has_time_for(setups);
        self.run.out_of_time |= !has_time;
        has_time
    }

    fn offer(&mut self, cuts: Vec<Cut>, control: &Control) {
        self.search.offer(cuts, control);
        self.run.cut = self.search.best().clone();
    }

    fn breed(&mut self, width: usize, control: &Control) {
        self.search.breed(width, control);
        self.run.cut = self.search.best().clone();
    }

    fn find_cuts(&mut self, control: &Control) {
        self.offer(vec![self.run.cut.clone()], control);
        self.search.explore(control);
        for _ in 0..self.budget.generations {
            self.run.cut = self.search.best().clone();
            self.run.report(Round::of("search"));
            if self.run.is_done() || control.is_over() {
                break;
            }
            self.search.generation(WIDTH, control);
        }
        self.breed(if self.budget.generations == 0 { 2 } else { WIDTH }, control);
        self.run.out_of_time |= control.is_over();
    }

    fn keep(&mut self, relaxation: &Relaxation, mut bound: Bound) {
        bound.value *= relaxation.factor;
        if bound.value > self.run.bound.value {
            (self.run.bound, self.run.ignored) = (bound, relaxation.ignored.clone());
        }
    }

    /// Whether a bound is all that the run, or the relaxation, can hope for.
    fn suffices(&self, relaxation: &Relaxation, bound: f64) -> bool {
        self.run.meets_target(bound)
            || relaxation.best_value * relaxation.factor <= bound * self.run.options.target_ratio
    }

    fn bound_by_connectivity(&mut self, relaxation: &Relaxation, control: &Control) {
        let (bound, cut) = connectivity_bound(
            &relaxation.problem,
            relaxation.best_value,
            self.budget.connectivity_passes,
            control,
        );
        self.keep(relaxation, bound);
        self.offer(vec![self.problem.cut(cut.side)], control);
    }

    fn bound_by_flows(&mut self, relaxation: &Relaxation) {
        let (control, relaxed) = (self.run.control, &relaxation.problem);
        if self.suffices(relaxation, self.run.bound.value)
            || control.is_over()
            || !self.can_afford(PROOF_COST / 2.0)
        {
            return;
        }
        let (flows, trees) = rayon::join(|| FlowOracle::new(relaxed), || TreeOracle::new(relaxed));
        let oracles: Vec<Box<dyn RoutingOracle>> = vec![Box::new(flows), Box::new(trees)];
        let mut dual =
            TunedLoop::new(relaxed, relaxation.best_value, oracles, fork(&mut self.random), control);
        // By round: the highest estimate so far.
        let mut peaks: Vec<f64> = Vec::new();
        let (mut schedule, mut sides) = (Schedule::new(control), Vec::new());
        for round in 0.. {
            // The two are independent, and each has stretches that keep only one thread busy.
            let (search, problem) = (&mut self.search, self.problem);
            let look_for_cuts = || {
                search.offer(sides.drain(..).map(|side| problem.cut(side)).collect(), control);
                if (round + 1) % BREED_EVERY == 0 {
                    search.generation(WIDTH, control);
                }
            };
            rayon::join(|| dual.weigh(control), look_for_cuts);
            self.run.cut = self.search.best().clone();
            if control.is_over() {
                break;
            }

            let (promise, proved) = (dual.promise() * relaxation.factor, self.run.bound.value);
            peaks.push(promise.max(peaks.last().copied().unwrap_or(0.0)));
            let goal = self.run.cut.score.value.min(relaxation.best_value * relaxation.factor);
            let is_late = schedule.is_late(control);
            let mut is_last = is_late || self.budget.has_stalled(&peaks, proved, goal);
            self.run.out_of_time |= is_late;
            let would_end = self.suffices(relaxation, promise * 0.998);
            if promise > proved && (is_last || schedule.is_proof_due(round, would_end, promise / proved)) {
                let proof = schedule.time_proof(round, control, || dual.prove(control));
                proof.into_iter().for_each(|proof| self.keep(relaxation, Bound::of_proofs(vec![proof])));
                // Estimates that the proof did not bear out are no reason to stop.
                let proved = self.run.bound.value;
                peaks.iter_mut().for_each(|peak| *peak = peak.min(proved * 1.01));
                is_last = is_late || (is_last && self.budget.has_stalled(&peaks, proved, goal));
            }
            if (round % SWEEP_EVERY == 0 || is_last) && !control.is_over() {
                let orders = [(); 2].map(|()| order_by(dual.embedding().project(&mut self.random)));
                sides.extend(orders.map(|order| sweep(problem, problem.balance, &order).side));
            }
            if is_last || self.suffices(relaxation, self.run.bound.value) || control.is_over() {
                break;
            }
            let (figures, met) = dual.improve(control);
            sides.extend(met);
            self.run.report(Round { alpha: figures.alpha * relaxation.factor, ..figures });
            if control.is_over() {
                break;
            }
        }
        if !self.run.is_done() {
            self.offer(sides.into_iter().map(|side| self.problem.cut(side)).collect(), control);
            self.breed(2, control);
        }
        self.run.embedding = Some(dual.embedding().clone());
    }
}
