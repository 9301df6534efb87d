//! The tuned solver: search for cuts, then raise the bound while its vectors suggest more cuts.

use super::relaxation::Relaxation;
use super::run::Run;
use crate::certificate::{Bound, connectivity_bound};
use crate::control::{Control, Random, fork, seeded};
use crate::cut::{Search, sweep};
use crate::hypergraph::{Cut, Hypergraph, Problem, order_by};
use crate::oracle::{FlowOracle, TreeOracle};
use crate::sdp::{Round, RoutingOracle, TunedLoop, knob};

/// With a time limit, the first search for cuts and then the work before the loop end at these shares of it.
const SEARCH_SHARE: f64 = 0.4;
const PRELUDE_SHARE: f64 = 0.55;
/// Fresh cuts in a generation.
const WIDTH: usize = 4;
/// Rounds of the loop between sweeps of its vectors, and between generations of cuts.
const SWEEP_EVERY: usize = 4;
const BREED_EVERY: usize = 12;
/// The loop has stalled if this many rounds close less than this share of the gap.
const PATIENCE: usize = 24;
const LEAST_PROGRESS: f64 = 0.05;
/// The gap between the cut and the bound at which the loop gets its budget of rounds in full.
const TYPICAL_GAP: f64 = 0.15;

/// Counts of work for a problem's size, so that results depend on no clock.
struct Budget {
    generations: usize,
    connectivity_passes: usize,
    rounds: usize,
    patience: usize,
}

impl Budget {
    fn new(problem: &Problem, run: &Run) -> Self {
        let affordable = |work: usize| work / problem.graph.size();
        let generations = affordable(600_000).clamp(affordable(4_000_000).min(2), 4);
        let rounds = affordable(knob("RWORK", 2.5e6) as usize).clamp(affordable(30_000_000).clamp(4, 20), 160);
        let scaled = |count| run.options.scaled(count);
        Self {
            // A balance leaves fewer kinds of start, and a harder problem.
            generations: scaled(if problem.balance > 0.0 { 2 * generations } else { generations }),
            connectivity_passes: scaled(affordable(400_000_000).min(20_000)),
            rounds: scaled(knob("ROUNDS", rounds as f64) as usize),
            patience: scaled(PATIENCE),
        }
    }
}

struct Solver<'a, 'r> {
    problem: &'a Problem,
    run: &'a mut Run<'r>,
    search: Search<'a>,
    budget: Budget,
    random: Random,
}

pub fn run(hypergraph: &Hypergraph, weights: &[f64], components: &[u32], problem: &Problem, run: &mut Run) {
    let mut random = seeded(run.options.seed);
    let (search, budget) = (Search::new(problem, fork(&mut random)), Budget::new(problem, run));
    let mut solver = Solver { problem, run, search, budget, random };
    let (control, certify) = (solver.run.control, solver.run.options.certify);
    solver.find_cuts(&control.with_share_of_time(if certify { SEARCH_SHARE } else { 1.0 }));
    if certify && !solver.run.is_done() && solver.run.cut.score.shortfall == 0.0 {
        let prelude = control.with_share_of_time(PRELUDE_SHARE);
        if let Some(relaxation) = Relaxation::new(hypergraph, weights, components, problem, &solver.run.cut, &mut solver.random, &prelude) {
            solver.bound_by_connectivity(&relaxation, &prelude);
            solver.bound_by_flows(&relaxation);
        }
    }
    solver.run.report(Round::of("search"));
}

impl Solver<'_, '_> {
    fn offer(&mut self, cuts: Vec<Cut>, control: &Control) {
        self.search.offer(cuts, control);
        self.run.cut = self.search.best().clone();
    }

    fn generation(&mut self, control: &Control) {
        self.search.generation(WIDTH, control);
        self.run.cut = self.search.best().clone();
    }

    fn find_cuts(&mut self, control: &Control) {
        self.offer(vec![self.run.cut.clone()], control);
        self.search.explore(control);
        self.search.breed(2, control);
        self.run.cut = self.search.best().clone();
        for _ in 0..self.budget.generations {
            self.run.report(Round::of("search"));
            if self.run.is_done() || control.is_over() {
                break;
            }
            self.generation(control);
        }
    }

    fn keep(&mut self, relaxation: &Relaxation, mut bound: Bound) {
        bound.value *= relaxation.factor;
        if bound.value > self.run.bound.value {
            (self.run.bound, self.run.ignored) = (bound, relaxation.ignored.clone());
        }
    }

    /// Whether a bound is all that the run, or the relaxation, can hope for.
    fn suffices(&self, relaxation: &Relaxation, bound: f64) -> bool {
        self.run.meets_target(bound) || relaxation.best_value * relaxation.factor <= bound * self.run.options.target_ratio
    }

    fn bound_by_connectivity(&mut self, relaxation: &Relaxation, control: &Control) {
        let (bound, cut) = connectivity_bound(&relaxation.problem, relaxation.best_value, self.budget.connectivity_passes, control);
        self.keep(relaxation, bound);
        self.offer(vec![self.problem.cut(cut.side)], control);
    }

    fn bound_by_flows(&mut self, relaxation: &Relaxation) {
        let (control, relaxed) = (self.run.control, &relaxation.problem);
        if self.suffices(relaxation, self.run.bound.value) || control.is_over() {
            return;
        }
        let oracles: Vec<Box<dyn RoutingOracle>> = vec![Box::new(FlowOracle::new(relaxed)), Box::new(TreeOracle::new(relaxed))];
        let mut dual = TunedLoop::new(relaxed, relaxation.best_value, oracles, fork(&mut self.random), control);
        // By round: the highest estimate so far.
        let mut peaks: Vec<f64> = Vec::new();
        let mut last_proof = 0;
        for round in 0.. {
            dual.weigh(control);
            let (promise, proved) = (dual.promise() * relaxation.factor, self.run.bound.value);
            peaks.push(promise.max(peaks.last().copied().unwrap_or(0.0)));
            let is_last = self.has_stalled(relaxation, &peaks);
            let would_end = self.suffices(relaxation, promise * 0.999) && round >= last_proof + 3;
            let is_due = round == 0 || round >= 2 * last_proof + 4;
            if promise > proved && (is_last || would_end || (is_due && promise > 1.02 * proved)) {
                last_proof = round;
                dual.prove(control).into_iter().for_each(|proof| self.keep(relaxation, Bound::of_proofs(vec![proof])));
            }
            if is_last || self.suffices(relaxation, self.run.bound.value) || control.is_over() {
                break;
            }
            let (figures, sides) = dual.improve(control);
            let mut cuts: Vec<Cut> = sides.into_iter().map(|side| self.problem.cut(side)).collect();
            if round % SWEEP_EVERY == 0 {
                let orders = [(); 2].map(|()| order_by(dual.embedding().project(&mut self.random)));
                cuts.extend(orders.map(|order| sweep(self.problem, self.problem.balance, &order)));
            }
            self.offer(cuts, control);
            if (round + 1) % BREED_EVERY == 0 {
                self.generation(control);
            }
            self.run.report(Round { alpha: figures.alpha * relaxation.factor, ..figures });
        }
        self.run.embedding = Some(dual.embedding().clone());
    }

    fn has_stalled(&self, relaxation: &Relaxation, peaks: &[f64]) -> bool {
        let (now, proved) = (peaks[peaks.len() - 1], self.run.bound.value);
        let goal = self.run.cut.score.value.min(relaxation.best_value * relaxation.factor);
        // A wide gap earns more rounds, and a narrow one fewer.
        let gap = (1.0 - now.max(proved) / goal).max(0.0);
        let earned = (gap / TYPICAL_GAP).sqrt().clamp(0.4, 1.3) * self.budget.rounds as f64;
        let rounds_ago = |rounds: usize| peaks.iter().rev().nth(rounds);
        let is_slow = rounds_ago(self.budget.patience).is_some_and(|before| now - before < LEAST_PROGRESS * (goal - before));
        // Flows that are far behind a bound from connectivity will not catch up.
        let is_behind = rounds_ago(self.budget.patience / 4).is_some_and(|before| now + 2.0 * (now - before) < proved);
        peaks.len() as f64 > earned || is_slow || is_behind
    }
}
