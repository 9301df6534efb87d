//! The tuned solver: search for cuts, then raise the bound while its vectors suggest more cuts.

use super::Status;
use super::budget::Budget;
use super::flow_bound::FlowBound;
use super::run::Run;
use super::unconstrained::Unconstrained;
use crate::certificate::{Bound, connectivity_bound};
use crate::control::{Control, Random, fork, seeded};
use crate::cut::{Search, simple_cut, sweep};
use crate::hypergraph::{Hypergraph, Problem, order_by};
use crate::sdp::tree_packing::pack_trees;
use crate::sdp::{Embedding, Round};

/// With a time limit, the first search for cuts and then the work before the loop end at these shares of it.
const SEARCH_SHARE: f64 = 0.5;
const PRELUDE_SHARE: f64 = 0.6;
const TREES_SHARE: f64 = 0.8;
/// Trees alone lose about the best cut's share, so they go first only up to this.
const SLIVER: f64 = 0.1;
/// Trees alone prove half of what they route, so they are the last resort above this ratio.
const TREES_RATIO: f64 = 2.5;
/// The gap after the tuned loop that earns the low-rank method a try.
const WIDE_GAP: f64 = 0.5;
/// The share below which sides must be ruled out by one edge, for the low-rank method to go first.
const LEAST_SLIVER: f64 = 0.005;
/// The least that it takes, in set-ups, to start the search or a relaxation, and to reach a proof by flows.
const START_COST: f64 = 1.5;
const PROOF_COST: f64 = 20.0;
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
    budget: Budget,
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
        self.run_generations(self.budget.generations, control);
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

    /// Whether a bound is asked for, can still help, and has time to start.
    fn wants_bound(&mut self) -> bool {
        self.run.options.certify
            && !self.run.is_done()
            && self.run.cut.score.shortfall == 0.0
            && self.run.can_afford(START_COST)
    }

    /// Whether a bound is wanted, and the ratio is above `1 + gap`. More effort lets a narrower gap do.
    fn has_gap(&mut self, gap: f64) -> bool {
        self.wants_bound() && self.run.ratio() > 1.0 + gap / self.run.options.effort.max(1.0)
    }

    /// Tries the proofs in turn, likeliest first, while the gap is wide enough to earn the next.
    fn raise_bound(&mut self, hypergraph: &Hypergraph, components: &[u32], prelude: &Control) {
        let (problem, branching) = (self.problem, self.budget.branching);
        if self.wants_bound() {
            self.bound_by_connectivity(prelude);
        }
        // A constraint usually rules out the cut that limits a bound on all sides.
        let starts_with_cases = problem.is_constrained() || (branching > 0 && self.run.aims_at_optimum());
        let is_unproved = self.run.status() == Status::TargetReached && self.run.aims_at_optimum();
        if starts_with_cases
            && (self.wants_bound() || (branching > 0 && is_unproved && self.run.options.certify))
        {
            self.bound_by_cases(branching);
        }
        if !self.has_gap(if starts_with_cases { self.budget.gap_after_cases } else { self.budget.least_gap })
        {
            return;
        }
        let (cut, random) = (&self.run.cut, &mut self.random);
        if let Some(whole) = Unconstrained::new(hypergraph, components, problem, cut, random, prelude) {
            self.bound_all_sides(&whole, starts_with_cases);
        }
        if !starts_with_cases && branching > 0 && self.wants_bound() {
            self.bound_by_cases(branching);
        }
    }

    /// Bounds the problem without its constraints, if it has any.
    fn bound_all_sides(&mut self, whole: &Unconstrained, mut has_tried_cases: bool) {
        let (is_sliver, cases_first) =
            (whole.lighter_share <= SLIVER, !has_tried_cases && self.suits_cases());
        let has_tried_trees = is_sliver || cases_first;
        if has_tried_trees {
            self.bound_by_trees(whole, if is_sliver { 1.0 + SLIVER } else { TREES_RATIO });
        }
        if cases_first && self.has_gap(self.budget.least_gap) {
            self.bound_by_cases(0);
        }
        has_tried_cases |= cases_first;
        if self.has_gap(if has_tried_cases { self.budget.gap_after_cases } else { self.budget.least_gap }) {
            self.bound_by_flows(whole);
        }
        if !has_tried_cases && self.has_gap(WIDE_GAP) {
            self.bound_by_cases(0);
        }
        if !has_tried_trees && self.run.ratio() > TREES_RATIO && self.wants_bound() {
            self.bound_by_trees(whole, whole.best_value / self.run.bound.value);
        }
    }

    /// Whether paths should do better than the tuned loop, although no constraint is given.
    ///
    /// In sparse directed input its circulation is slow to balance. And if the best cut is worth few edges,
    /// any one edge rules out the slivers, which are what the low-rank method is slow to see.
    fn suits_cases(&self) -> bool {
        let graph = &self.problem.graph;
        let lightest =
            graph.weights.iter().copied().filter(|&weight| weight > 0.0).fold(f64::INFINITY, f64::min);
        graph.directed && self.problem.is_sparse() && lightest >= LEAST_SLIVER * self.run.cut.score.value
    }

    fn bound_by_connectivity(&mut self, control: &Control) {
        let (goal, passes) = (self.run.cut.score.value, self.budget.connectivity_passes);
        let (bound, cut) = connectivity_bound(self.problem, goal, passes, control);
        self.run.bound.keep_higher(bound);
        self.with_search(|search| search.offer(vec![cut], control));
    }

    /// Packs trees for as long as they may come within `ratio` of the best cut.
    fn bound_by_trees(&mut self, whole: &Unconstrained, ratio: f64) {
        if whole.is_settled(self.run) || !self.run.can_afford(PROOF_COST / 2.0) {
            return;
        }
        let (goal, control) = (
            whole.best_value / self.run.options.target_ratio,
            self.run.control.with_share_of_time(TREES_SHARE),
        );
        if let Some(proof) = pack_trees(
            &whole.problem,
            (whole.best_value / ratio, goal),
            self.budget.tree_plans,
            &mut self.random,
            &control,
        ) {
            self.run.bound.keep_higher(Bound::of_proofs(vec![proof]));
            self.run.report(Round { alpha: goal, ..Round::of("packing") });
        }
    }

    /// Runs the tuned loop until its bound suffices, it stalls, or the time is up.
    fn bound_by_flows(&mut self, relaxation: &Unconstrained) {
        let (control, problem) = (self.run.control, self.problem);
        if relaxation.is_settled(self.run) || !self.run.can_afford(PROOF_COST / 2.0) {
            return;
        }
        let mut flows = FlowBound::new(relaxation, fork(&mut self.random), control);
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
            if is_last || relaxation.is_settled(self.run) {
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
