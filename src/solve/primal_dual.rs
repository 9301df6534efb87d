//! The tuned solver: search for cuts, then raise the bound while its vectors suggest more cuts.

use super::bounding::SLIVER;
use super::budget::Budget;
use super::flow_bound::FlowBound;
use super::run::Run;
use super::unconstrained::Unconstrained;
use crate::control::{Control, Random, fork, seeded};
use crate::cut::{Search, simple_cut, sweep};
use crate::hypergraph::{Hypergraph, Problem, order_by};
use crate::sdp::{Embedding, Round};

/// With a time limit, the first search for cuts and then the work before the loop end at these shares of it.
const SEARCH_SHARE: f64 = 0.5;
const PRELUDE_SHARE: f64 = 0.6;
/// The least that it takes, in set-ups, to start the search or a bound, and to reach a proof by flows.
pub(super) const START_COST: f64 = 1.5;
pub(super) const PROOF_COST: f64 = 20.0;
/// Fresh cuts in a generation.
const WIDTH: usize = 4;
/// Rounds of the loop between sweeps of its vectors, and between generations of cuts.
const SWEEP_EVERY: usize = 4;
const BREED_EVERY: usize = 12;

pub(super) struct Solver<'a, 'r> {
    pub problem: &'a Problem,
    pub weights: &'a [f64],
    pub run: &'a mut Run<'r>,
    search: Search<'a>,
    pub budget: Budget,
    pub random: Random,
}

pub fn run(hypergraph: &Hypergraph, weights: &[f64], components: &[u32], problem: &Problem, run: &mut Run) {
    if !run.can_afford(START_COST) {
        run.cut.keep_better(simple_cut(problem));
        return run.report(Round::of("search"));
    }
    let mut random = seeded(run.options.seed);
    let (search, budget) = (Search::new(problem, fork(&mut random)), Budget::new(problem, run.options));
    let mut solver = Solver { problem, weights, run, search, budget, random };
    let (control, certify) = (solver.run.control, solver.run.options.certify);
    // Time that is too short for a proof is better spent on the cut.
    let can_prove = certify && solver.run.has_time_for(PROOF_COST / (1.0 - PRELUDE_SHARE));
    let until = |share: f64| control.with_share_of_time(if can_prove { share } else { 1.0 });
    solver.find_cuts(&until(SEARCH_SHARE));
    solver.raise_bound(hypergraph, components, &until(PRELUDE_SHARE));
    solver.use_spare_time();
    solver.run.report(Round::of("search"));
}

impl<'a> Solver<'a, '_> {
    /// Takes a step of the search, and keeps the run's cut up to date.
    pub fn with_search(&mut self, step: impl FnOnce(&mut Search<'a>)) {
        step(&mut self.search);
        if self.search.best().score <= self.run.cut.score {
            self.run.cut.clone_from(self.search.best());
        }
    }

    fn find_cuts(&mut self, control: &Control) {
        let given = vec![self.run.cut.clone()];
        self.with_search(|search| {
            search.offer(given, control);
            search.explore(control);
        });
        let (explored, first) =
            (self.run.cut.score, self.budget.generations.min(self.budget.trial_generations));
        self.run_generations(first, control);
        // Generations seek large sides, so a sliver that has withstood some will withstand the rest.
        let (inside, outside) = self.problem.split(&self.run.cut.side);
        if self.problem.is_constrained() || self.run.cut.score < explored || inside.min(outside) > SLIVER {
            self.run_generations(self.budget.generations - first, control);
        }
        let width = if self.budget.generations == 0 { 2 } else { WIDTH };
        self.with_search(|search| search.breed(width, control));
        self.run.out_of_time |= control.is_over();
    }

    fn run_generations(&mut self, count: usize, control: &Control) {
        for _ in 0..count {
            self.run.report(Round::of("search"));
            if self.run.is_done() || control.is_over() {
                break;
            }
            self.with_search(|search| search.generation(WIDTH, control));
        }
    }

    /// With infinite effort, the time that the bound has no use for goes to the cut.
    fn use_spare_time(&mut self) {
        if self.run.options.effort.is_infinite() {
            self.run_generations(usize::MAX, self.run.control);
        }
    }

    /// Runs the tuned loop until its bound suffices, it stalls, or the time is up.
    pub fn bound_by_flows(&mut self, whole: &Unconstrained) {
        let (control, problem) = (self.run.control, self.problem);
        if whole.is_settled(self.run) || !self.run.can_afford(PROOF_COST / 2.0) {
            return;
        }
        let mut flows = FlowBound::new(whole, fork(&mut self.random), control);
        let mut sides = Vec::new();
        for round in 0.. {
            self.weigh_beside_search(&mut flows, std::mem::take(&mut sides), round);
            if control.is_over() {
                break;
            }
            let is_last = flows.prove_if_due(round, &self.budget, self.run);
            if (round % SWEEP_EVERY == 0 || is_last) && !control.is_over() {
                sides.extend(self.sweeps(flows.embedding()));
            }
            if is_last || whole.is_settled(self.run) {
                break;
            }
            sides.extend(flows.improve(self.run));
            if control.is_over() {
                break;
            }
        }
        if !self.run.is_done() {
            self.with_search(|search| {
                search.offer(sides.into_iter().map(|side| problem.cut(side)).collect(), control);
                search.breed(2, control);
            });
        }
        self.run.embedding = Some(flows.embedding().clone());
    }

    /// Computes the loop's matrix weights, while the search works on the sides that the last round met.
    ///
    /// The two are independent, and each has stretches that keep only one thread busy.
    fn weigh_beside_search(&mut self, flows: &mut FlowBound, sides: Vec<Vec<bool>>, round: usize) {
        let (control, problem) = (self.run.control, self.problem);
        self.with_search(|search| {
            let look_for_cuts = || {
                search.offer(sides.into_iter().map(|side| problem.cut(side)).collect(), control);
                if (round + 1).is_multiple_of(BREED_EVERY) {
                    search.generation(WIDTH, control);
                }
            };
            rayon::join(|| flows.weigh(control), look_for_cuts);
        });
    }

    /// The best sides along two random projections of the vectors.
    fn sweeps(&mut self, embedding: &Embedding) -> [Vec<bool>; 2] {
        let orders = [(); 2].map(|()| order_by(embedding.project(&mut self.random)));
        orders.map(|order| sweep(self.problem, self.problem.balance, &order).side)
    }
}
