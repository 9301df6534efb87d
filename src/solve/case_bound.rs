//! The bound by cases: the low-rank method on the first cases, and then branch and bound.

use super::budget::CaseBudget;
use super::primal_dual::Solver;
use crate::branch::{Case, Domain, Frontier};
use crate::control::Control;
use crate::hypergraph::{Cut, position_of_max};
use crate::sdp::lowrank::{RANK, Settings};
use crate::sdp::{Embedding, Round};

/// Rounds between roundings of the vectors to cuts.
const ROUND_EVERY: usize = 8;
/// Under a time limit, proofs are cut down to this share of what is left for the first cases.
const PROOF_SHARE: f64 = 0.4;
/// A cut from the vectors is refined if it is within this factor of the best.
const WORTH_REFINING: f64 = 1.3;

/// One of the first cases, and when to prove it.
struct Progress {
    /// By round: the bound that the multipliers promised.
    promises: Vec<f64>,
    next_proof: usize,
    last_proof: usize,
    is_finished: bool,
}

impl Solver<'_, '_> {
    /// Bounds the problem by cases. With `branching` work to spend, it aims at the optimum.
    pub(super) fn bound_by_cases(&mut self, branching: usize) {
        let (problem, control) = (self.problem, self.run.control);
        let domain = Domain::new(problem, self.weights, self.run.cut.score.value, control);
        let budget = CaseBudget::new(problem, self.run.options, branching > 0);
        let goal = self.goal(branching > 0);
        let mut frontier = Frontier::new(&domain, goal, &mut self.random);
        self.solve_first_cases(&mut frontier, &budget, branching > 0);
        if let Some(case) = frontier.open.iter().min_by(|a, b| a.bound.total_cmp(&b.bound)) {
            let vectors = case.relaxation.vectors();
            self.run.embedding =
                Some(Embedding::from_fn(vectors.len(), RANK, |vertex, axis| vectors[vertex][axis]));
        }
        if branching > 0 {
            self.branch_and_bound(&mut frontier, &budget.branch_settings, branching);
        }
        if frontier.least_bound() > self.run.bound.value {
            self.run.bound = frontier.bound();
        }
    }

    /// The bound at which a case is closed.
    fn goal(&self, aims_at_optimum: bool) -> f64 {
        let ratio = if aims_at_optimum { 1.0 } else { self.run.options.target_ratio };
        self.run.cut.score.value / ratio.max(1.0 + 9e-7)
    }

    /// Gives the first cases a round each in turn, until each has stalled or reached the goal.
    fn solve_first_cases(&mut self, frontier: &mut Frontier, budget: &CaseBudget, will_branch: bool) {
        let (domain, control) = (frontier.domain, self.run.control);
        let fresh = |_| Progress {
            promises: Vec::new(),
            next_proof: budget.first_proof,
            last_proof: 0,
            is_finished: false,
        };
        let mut progress: Vec<Progress> = frontier.open.iter().map(fresh).collect();
        let seconds_per_proof = PROOF_SHARE * control.seconds_left() / progress.len() as f64;
        let mut round_seconds = 0.0;
        while !control.is_over() {
            let goal = self.goal(will_branch);
            let is_open = |index: &usize| !progress[*index].is_finished && frontier.open[*index].bound < goal;
            let open: Vec<usize> = (0..progress.len()).filter(is_open).collect();
            if open.is_empty() {
                break;
            }
            let turns: Vec<f64> =
                open.iter().map(|&index| -(progress[index].promises.len() as f64)).collect();
            let index = open[position_of_max(&turns)];
            // No case need be proved beyond the lowest that another has ended at.
            let finished = frontier.open.iter().zip(&progress).filter(|(_, own)| own.is_finished);
            let goal =
                if will_branch { goal } else { finished.map(|(case, _)| case.bound).fold(goal, f64::min) };
            let (case, own, start) = (&mut frontier.open[index], &mut progress[index], control.seconds());
            case.relaxation.round(&domain.model, &budget.settings, &mut case.random, control);
            round_seconds = (control.seconds() - start).max(0.5 * round_seconds);
            own.promises.push(case.smooth_promise(domain));

            let (round, promise) = (own.promises.len(), case.promise(domain));
            let (settings, proof_seconds) = budget.proof_within(seconds_per_proof, round_seconds);
            let is_late = control.seconds_left() < proof_seconds * open.len() as f64;
            self.run.out_of_time |= is_late;
            own.is_finished = is_late || budget.has_stalled(&own.promises, self.run.bound.value, goal);
            let would_end = promise * 0.997 >= goal && round >= budget.least_rounds + own.last_proof * 3 / 2;
            if round.is_multiple_of(ROUND_EVERY) || own.is_finished {
                self.round_to_cuts(case, domain, control);
            }
            if (own.is_finished || would_end || round >= own.next_proof) && promise > self.run.bound.value {
                case.prove(domain, goal, &settings, control);
                (own.last_proof, own.next_proof) = (round, own.next_proof.max(2 * round));
            }
            own.is_finished |= case.bound >= goal;
            self.run.report_with(frontier.least_bound(), Round { alpha: promise, ..Round::of("vectors") });
        }
    }

    fn round_to_cuts(&mut self, case: &mut Case, domain: &Domain, control: &Control) {
        let cuts = case.rounded(domain).map(|side| self.problem.cut(side));
        self.with_search(|search| search.offer(cuts.into(), control));
    }

    /// Divides and solves cases until all are closed, or the work, the time or the memory is spent.
    fn branch_and_bound(&mut self, frontier: &mut Frontier, settings: &Settings, mut work: usize) {
        let control = self.run.control;
        frontier.take_as_solved();
        loop {
            frontier.branch(self.goal(true));
            let figures =
                Round { alpha: self.goal(true), width: frontier.open.len() as f64, ..Round::of("branching") };
            self.run.report_with(frontier.least_bound(), figures);
            let is_enough = !self.run.aims_at_optimum() && self.run.meets_target(frontier.least_bound());
            if !frontier.can_go_on() || work == 0 || is_enough || control.is_over() {
                break;
            }
            let (sides, spent) = frontier.solve(&self.run.cut, self.goal(true), settings, control);
            work = work.saturating_sub(spent);
            self.offer_best_of(sides, control);
        }
    }

    /// Lets the search refine the best of some sides, if it is promising.
    fn offer_best_of(&mut self, sides: Vec<Vec<bool>>, control: &Control) {
        let known = &self.run.cut;
        let is_promising = |cut: &Cut| {
            cut.score.shortfall == 0.0
                && cut.score.value < WORTH_REFINING * known.score.value
                && cut.side != known.side
        };
        let mut cuts: Vec<Cut> =
            sides.into_iter().map(|side| self.problem.cut(side)).filter(is_promising).collect();
        cuts.sort_by(|a, b| a.score.value.total_cmp(&b.score.value));
        cuts.truncate(2);
        self.with_search(|search| search.offer(cuts, control));
    }
}
