//! The open cases, from the first that the low-rank method takes, and how one is divided.

use rayon::prelude::*;

use super::tree::Tree;
use super::trimming::closed_end;
use super::{Budget, Case, Model, Relaxation, Shared};
use crate::certificate::{Branch, Certificate, Domain, Parabola, Range};
use crate::control::{Control, Random, fork};
use crate::hypergraph::position_of_max;
use crate::problem::Problem;

/// For expansion, the first cases' ranges end at these shares, unless that leaves a stretch shorter than this.
const STRETCH_ENDS: [f64; 4] = [0.1, 0.3, 0.7, 0.9];
const LEAST_STRETCH: f64 = 0.02;
/// A vector this close to the pivot's, or to its opposite, has decided its vertex.
const DECIDED: f32 = 0.99;

pub struct Frontier<'a> {
    pub shared: Shared<'a>,
    pub open: Vec<Case>,
    pub tree: Tree,
    /// The rounds that the first cases have had.
    pub rounds: usize,
}

impl<'a> Frontier<'a> {
    /// The fewest cases that the low-rank method can take, without the small sides that any one edge rules out.
    pub fn new(
        domain: Domain<'a>,
        model: &'a Model<'a>,
        goal: f64,
        is_divided: bool,
        random: &mut Random,
    ) -> Self {
        let (problem, shared) = (domain.problem, Shared { problem: domain.problem, domain, model });
        let mut frontier = Self { shared, open: Vec::new(), tree: Tree::default(), rounds: 0 };
        let mut relaxation = Relaxation::new(shared.model);
        problem.fixed_vertices().for_each(|(vertex, inside)| relaxation.fix(vertex, inside));
        let (range, random) = (domain.whole_range().unwrap_or(Range { low: 0.0, high: 1.0 }), fork(random));
        let bound = shared.bound(Parabola::default(), range);
        let root = Case {
            node: 0,
            depth: 0,
            range,
            relaxation,
            bound,
            held: None,
            is_solved: false,
            anchor: None,
            random,
        };
        // Of a side and its complement, a symmetric problem needs only the one in the first part.
        let parts = match problem.objective {
            _ if is_divided => frontier.divide_by_share(root),
            _ if problem.is_symmetric() => {
                let anchor = position_of_max(&model.degrees);
                let [node, _] = frontier.tree.split(0, Branch::Vertex(anchor as u32));
                vec![Case { node, anchor: Some(anchor), ..root }]
            }
            _ => vec![root],
        };
        for part in parts {
            if let Some(mut case) = frontier.trim(part, goal) {
                case.relaxation.start(shared.model, case.range, &mut case.random);
                frontier.open.push(case);
            }
        }
        frontier
    }

    /// About the number of first cases, if they are divided by share.
    pub fn usual_cases(problem: &Problem) -> usize {
        let stretches = 1 + STRETCH_ENDS.iter().filter(|&&end| problem.balance() < end && end < 0.5).count();
        stretches * problem.directions().len()
    }

    /// No one parabola follows the lighter side's share from the smallest sides to a half, so each case takes a stretch.
    fn divide_by_share(&mut self, root: Case) -> Vec<Case> {
        let mut cases = match self.shared.problem.is_symmetric() {
            true => self.divide(root, Branch::Share(0.5), 1),
            false if root.range.low < 0.5 && 0.5 < root.range.high => {
                self.divide(root, Branch::Share(0.5), 2)
            }
            false => vec![root],
        };
        for share in STRETCH_ENDS.map(|share| self.shared.domain.between_steps(share)) {
            let holds = |case: &Case| {
                case.range.low + LEAST_STRETCH < share && share + LEAST_STRETCH < case.range.high
            };
            if let Some(case) = cases.iter().position(holds).map(|index| cases.remove(index)) {
                cases.extend(self.divide(case, Branch::Share(share), 2));
            }
        }
        cases
    }

    /// Gives a round to each first case that may set the bound, given what is `known` of its range.
    ///
    /// Returns the least bound that they should give, and how many had a round.
    pub fn advance(
        &mut self,
        known: impl Fn(Range) -> f64,
        budget: &Budget,
        control: &Control,
    ) -> (f64, usize) {
        let (shared, (ahead, rest)) = (self.shared, self.shared.model.settings.resting);
        let height = |case: &Case| case.smooth_estimate(&shared).max(known(case.range));
        let heights: Vec<f64> = self.open.iter().map(height).collect();
        let highest = ahead * heights.iter().copied().fold(f64::INFINITY, f64::min);
        let is_for_all = self.rounds < rest || self.rounds.is_multiple_of(rest);
        let due =
            self.open.par_iter_mut().zip(heights).filter(|&(_, height)| is_for_all || height <= highest);
        let count = due
            .map(|(case, _)| case.relaxation.round(shared.model, budget, &mut case.random, control))
            .count();
        self.rounds += 1;
        let estimate =
            |case: &Case| if self.open.len() > 1 { height(case) } else { case.smooth_estimate(&shared) };
        (self.open.iter().map(estimate).fold(f64::INFINITY, f64::min), count.max(1))
    }

    /// Proves the open cases.
    pub fn prove(&mut self, goal: f64, budget: &Budget, control: &Control) {
        let unproved = self.open.par_iter_mut().filter(|case| case.bound < goal);
        unproved.for_each(|case| case.prove(&self.shared, goal, budget, control));
    }

    /// The sides that the open cases' vectors point to.
    pub fn rounded(&mut self) -> Vec<Vec<bool>> {
        self.open.iter_mut().flat_map(|case| case.rounded(&self.shared)).collect()
    }

    /// The least bound of any case.
    pub fn least_bound(&self) -> f64 {
        self.open.iter().map(|case| case.bound).fold(self.tree.bound, f64::min)
    }

    /// The certificate of that bound.
    pub fn certificate(&self) -> Certificate {
        let open = self.open.iter().filter_map(|case| case.held.as_ref());
        self.tree.certificate(open, self.least_bound(), self.shared.domain.levels.least)
    }

    /// Closes the case, or the ends of its range that already reach the goal, and returns what is left.
    pub fn trim(&mut self, mut case: Case, goal: f64) -> Option<Case> {
        for from_below in [true, false] {
            let parabola = case.parabola();
            if case.bound < goal
                && let Some(share) = closed_end(&self.shared, &case, parabola, goal, from_below)
            {
                let parts = self.parts(&case, Branch::Share(share));
                let [end, rest] = if from_below { parts } else { [parts[1], parts[0]] };
                if let Some((_, _, bound)) = end {
                    self.tree.close(bound, case.held.as_ref());
                }
                (case.node, case.range, case.bound) = rest?;
                case.relaxation.set_range(self.shared.model, case.range);
            }
        }
        if case.bound >= goal {
            self.tree.close(case.bound, case.held.as_ref());
            return None;
        }
        Some(case)
    }

    /// Records a branch, and returns each part's node, range and bound, unless it holds no side.
    fn parts(&mut self, case: &Case, branch: Branch) -> [Option<(usize, Range, f64)>; 2] {
        let (nodes, shared) = (self.tree.split(case.node, branch), self.shared);
        let parabola = case.parabola();
        [0, 1].map(|part| {
            let (mut range, mut signs) = (case.range, case.relaxation.signs().to_vec());
            branch.narrow(part, &mut range, &mut signs);
            shared
                .domain
                .tighten(range, &signs)
                .map(|range| (nodes[part], range, shared.bound(parabola, range)))
        })
    }

    /// Those of a case's first `count` parts that hold sides.
    pub fn divide(&mut self, mut case: Case, branch: Branch, count: usize) -> Vec<Case> {
        let parts = self.parts(&case, branch);
        let mut cases = Vec::new();
        for (part, (node, range, bound)) in
            parts.into_iter().take(count).enumerate().filter_map(|(part, found)| Some((part, found?)))
        {
            let random = fork(&mut case.random);
            let mut child =
                Case { node, range, bound, depth: case.depth + 1, is_solved: false, random, ..case.clone() };
            if let Branch::Vertex(vertex) = branch {
                let lean = case.relaxation.vectors()[vertex as usize][0];
                child.relaxation.fix(vertex as usize, part == 0);
                // A single side is never divided again, so it must get its line.
                child.is_solved = [lean, -lean][part] > DECIDED && child.relaxation.signs().contains(&0);
            }
            child.relaxation.set_range(self.shared.model, range);
            cases.push(child);
        }
        cases
    }
}
