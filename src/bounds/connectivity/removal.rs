//! The search over sets of a few removed edges. `docs/bound.md` gives the argument.

use super::survey::Survey;
use crate::control::Control;
use crate::problem::{Cut, Objective, Problem};

/// The weights that further edges may add are checked in this many spans.
const SPANS: usize = 32;
/// A group that takes longer than this is halved, as one that does harm is.
const PASSES_PER_GROUPED_EDGE: usize = 4;

/// A search for proof that every side that meets the balance scores at least `target`.
pub(super) struct Removal<'a, 's> {
    pub problem: &'a Problem,
    pub survey: &'s mut Survey<'a>,
    /// Lighter edges are taken to be absent.
    pub threshold: f64,
    /// It falls to any score that cannot be ruled out.
    pub target: f64,
    /// The best cut that was met.
    pub cut: &'s mut Cut,
    /// The search gives up once the survey has made this many passes.
    pub most_passes: usize,
    pub control: &'s Control,
}

/// The sides that cut at least `weight` of the removed edges, and none of the others that are settled.
#[derive(Clone)]
struct Case {
    removed: Vec<bool>,
    settled: Vec<bool>,
    weight: f64,
    /// Set where more edges were removed than `weight` pays for, so that a failure shows nothing: the
    /// count of passes at which the case fails, since smaller groups would be cheaper.
    group_expiry: Option<usize>,
}

/// Whether no side that meets the balance has as little as this share.
pub(super) fn is_negligible(problem: &Problem, share: f64) -> bool {
    share <= negligible_share(problem)
}

/// Further below the balance than the verifier's tolerance reaches.
fn negligible_share(problem: &Problem) -> f64 {
    let (inside, outside) = problem.least_shares();
    inside.min(outside) * (1.0 - 1e-7)
}

impl Removal<'_, '_> {
    /// The bound that the search proves, unless it gives up.
    pub fn run(mut self) -> Option<f64> {
        let removed: Vec<bool> =
            self.problem.graph.weights.iter().map(|&weight| weight < self.threshold).collect();
        self.covers(Case { settled: removed.clone(), removed, weight: 0.0, group_expiry: None })?;
        Some(self.target)
    }

    /// The weight from which any cut meets the target.
    fn enough(&self) -> f64 {
        self.target * self.problem.objective.denominator(0.5, 0.5) * (1.0 - 1e-12)
    }

    /// Whether the target holds in a case. One that is not grouped lowers the target until it does.
    fn covers(&mut self, mut case: Case) -> Option<bool> {
        if self.survey.passes > self.most_passes || self.control.is_over() {
            return None;
        }
        if case.group_expiry.is_some_and(|expiry| self.survey.passes > expiry) {
            return Some(false);
        }
        let cut_off = self.survey.cut_off(&case.removed);
        let score = case.weight / self.problem.objective.denominator(cut_off, 1.0 - cut_off);
        if !is_negligible(self.problem, cut_off) && score < self.target * (1.0 - 1e-12) {
            if case.group_expiry.is_some() {
                return Some(false);
            }
            self.target = score;
            self.survey.cut().into_iter().for_each(|cut| _ = self.cut.keep_better(cut));
        }
        let suspects = self.suspects(&case, cut_off);
        self.covers_any_of(&mut case, &suspects)
    }

    /// Whether the target holds where one of `edges` is cut too, which settles them.
    ///
    /// Most are harmless even all together, so a group is halved only if it fails.
    fn covers_any_of(&mut self, case: &mut Case, edges: &[usize]) -> Option<bool> {
        let weights = edges.iter().map(|&edge| self.problem.graph.weights[edge]);
        let weight = case.weight + weights.fold(f64::INFINITY, f64::min);
        if weight >= self.enough() {
            return Some(true);
        }
        edges.iter().for_each(|&edge| case.settled[edge] = true);
        let own_expiry =
            (edges.len() > 1).then_some(self.survey.passes + PASSES_PER_GROUPED_EDGE * edges.len());
        let group_expiry = case.group_expiry.into_iter().chain(own_expiry).min();
        let mut narrower = Case { weight, group_expiry, ..case.clone() };
        edges.iter().for_each(|&edge| narrower.removed[edge] = true);
        if self.covers(narrower)? {
            return Some(true);
        }
        edges.iter().for_each(|&edge| case.settled[edge] = false);
        let (first, second) = edges.split_at(edges.len() / 2);
        Some(edges.len() > 1 && self.covers_any_of(case, first)? && self.covers_any_of(case, second)?)
    }

    /// The edges that carry too much of the last survey's trees to be ruled out unseen.
    fn suspects(&self, case: &Case, cut_off: f64) -> Vec<usize> {
        let (weights, room) = (&self.problem.graph.weights, self.enough() - case.weight);
        if room <= self.threshold {
            return Vec::new();
        }
        let extra = |span: usize| self.threshold + (room - self.threshold) * span as f64 / SPANS as f64;
        let harmless = |weight: f64| {
            let demand = (case.weight + weight) / self.target;
            let share = match self.problem.objective {
                Objective::Expansion => demand,
                Objective::CutWeight => 0.0,
                Objective::Sparsity => demand / (0.5 + (0.25 - demand).max(0.0).sqrt()),
            };
            share.max(negligible_share(self.problem))
        };
        // The most that further edges may cut off for each unit of their weight.
        let rates = (0..SPANS).map(|span| (harmless(extra(span)) - cut_off) / extra(span + 1));
        let rate = rates.fold(f64::INFINITY, f64::min).max(0.0);
        self.survey.edges_by_load(|edge, carried| {
            carried > rate * weights[edge] && weights[edge] < room && !case.settled[edge]
        })
    }
}
