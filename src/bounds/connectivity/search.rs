//! Bounds from connectivity: every cut holds an edge, and few edges cannot cut off much.
//!
//! On sparse directed input, such as circuits, the best cut has only a few edges. The SDP is weak there,
//! and this search is often exact.

use super::removal::{Removal, is_negligible};
use super::survey::Survey;
use crate::certificate::{SUMMATION_ALLOWANCE, Witness};
use crate::control::Control;
use crate::problem::{Cut, Objective, Problem};

/// The search rules out cuts of up to this many of the lightest edges.
const MOST_REMOVED: usize = 4;
/// It is not worth starting if the best cut is worth more edges than this, since flows then do better.
const HOPELESS: f64 = 9.0;

/// The search, which rules out cuts of one more edge at each step.
pub struct Connectivity<'a> {
    problem: &'a Problem,
    survey: Survey<'a>,
    /// Every side in the problem's range cuts an edge of at least this weight, unless it is 0.
    pub threshold: f64,
    proved: f64,
    uses_balance: bool,
    /// The most edges that a cut may have which the next step rules out.
    removed: usize,
    /// The best cut that was met.
    pub cut: Cut,
}

impl<'a> Connectivity<'a> {
    pub fn new(problem: &'a Problem, control: &Control) -> Self {
        let mut survey = Survey::new(problem);
        let (threshold, cut_off) = connecting_weight(problem, &mut survey, control).unwrap_or_default();
        let heaviest = problem.heaviest_vertex();
        let others: f64 =
            (0..problem.vertex_count()).filter(|&v| v != heaviest).map(|v| problem.shares[v]).sum();
        let proved =
            threshold / problem.objective.denominator(problem.shares[heaviest].max(0.5), others.min(0.5));
        Self {
            problem,
            survey,
            threshold,
            proved,
            uses_balance: cut_off > 0.0,
            removed: 1,
            cut: problem.no_cut(),
        }
    }

    fn per_edge(&self) -> f64 {
        self.threshold / self.problem.objective.denominator(0.5, 0.5)
    }

    /// The most that the next step can prove.
    fn target(&self, goal: f64) -> f64 {
        goal.min((self.removed + 1) as f64 * self.per_edge())
    }

    /// The most that all the steps can prove.
    pub fn most(&self, goal: f64) -> f64 {
        goal.min((MOST_REMOVED + 1) as f64 * self.per_edge())
    }

    pub fn is_worthwhile(&self, goal: f64) -> bool {
        self.removed <= MOST_REMOVED && goal <= HOPELESS * self.per_edge()
    }

    /// The passes over the hypergraph so far.
    pub fn passes(&self) -> usize {
        self.survey.passes
    }

    /// Takes the next step, and says whether it ended before `most_passes` in all had been made.
    pub fn deepen(&mut self, goal: f64, most_passes: usize, control: &Control) -> bool {
        let (problem, threshold, target) = (self.problem, self.threshold, self.target(goal));
        if target > self.proved * (1.0 + SUMMATION_ALLOWANCE) {
            let (survey, cut) = (&mut self.survey, &mut self.cut);
            let Some(found) = Removal { problem, survey, threshold, target, cut, most_passes, control }.run()
            else {
                return false;
            };
            self.uses_balance |= problem.balance() > 0.0 && found > self.proved;
            self.proved = self.proved.max(found);
            if found < target {
                self.removed = MOST_REMOVED;
            }
        }
        self.removed += 1;
        true
    }

    pub fn witness(&self) -> Option<Witness> {
        let Self { threshold, proved, uses_balance, .. } = *self;
        let is_weight = self.problem.objective == Objective::CutWeight;
        (threshold > 0.0).then_some(Witness::Connectivity {
            threshold,
            score: proved,
            uses_balance,
            is_weight,
        })
    }
}

/// The highest weight such that every side that meets the balance cuts an edge that heavy, if one is found.
///
/// It comes with the share that is cut off without the lighter edges.
fn connecting_weight(problem: &Problem, survey: &mut Survey, control: &Control) -> Option<(f64, f64)> {
    let graph = &problem.graph;
    let live = graph.members.iter().zip(&graph.weights).filter(|(pins, _)| !pins.is_empty());
    let mut levels: Vec<f64> = live.map(|(_, &weight)| weight).collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup();
    let (mut highest, mut left) = (None, &levels[..]);
    // The lowest level goes first, so that there is an answer however soon the time is up.
    let mut tried = 0;
    while let Some(&level) = left.get(tried).filter(|_| highest.is_none() || !control.is_over()) {
        let absent: Vec<bool> = graph.weights.iter().map(|&weight| weight < level).collect();
        let cut_off = survey.cut_off(&absent);
        if is_negligible(problem, cut_off) {
            (highest, left) = (Some((level, cut_off)), &left[tried + 1..]);
        } else {
            left = &left[..tried];
        }
        tried = left.len() / 2;
    }
    highest
}
