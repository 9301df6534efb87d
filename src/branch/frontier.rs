//! The open cases, and the steps of branch and bound.

use std::sync::Arc;

use rayon::prelude::*;

use super::splitting::{choose, closed_end};
use super::tree::Tree;
use super::{Case, Shared};
use crate::certificate::{Bound, Branch, Certificate, Domain, Floor, Parabola, Range};
use crate::control::{Control, Random, fork};
use crate::flow::Network;
use crate::hypergraph::{Objective, Problem, position_of_max};
use crate::sdp::lowrank::{Model, Relaxation, Settings};

/// The cases solved side by side. It does not depend on the threads, and so neither does the result.
const BATCH: usize = 16;
/// Open cases of more memory than this are taken deepest first, which keeps their number from growing.
const OPEN_BYTES: usize = 256 << 20;
/// No case is divided once the certificate takes this much memory.
const CERTIFICATE_BYTES: usize = 1 << 30;
/// The rounds that the first cases need, so that their vectors can guide the branching.
const FIRST_ROUNDS: usize = 30;
/// For expansion, the first cases' ranges end at these shares, unless that leaves a stretch shorter than this.
const STRETCH_ENDS: [f64; 4] = [0.1, 0.3, 0.7, 0.9];
const LEAST_STRETCH: f64 = 0.02;
/// A vector this close to the pivot's, or to its opposite, has decided its vertex.
const DECIDED: f32 = 0.99;

pub struct Frontier<'a> {
    shared: Shared<'a>,
    pub open: Vec<Case>,
    tree: Tree,
    network: Option<Network>,
    /// The rounds that the first cases have had.
    rounds: usize,
}

impl<'a> Frontier<'a> {
    /// The fewest cases that the low-rank method can take, without the small sides that any one edge rules out.
    pub fn new(domain: Domain<'a>, model: &'a Model<'a>, goal: f64, random: &mut Random) -> Self {
        let (problem, shared) = (domain.problem, Shared { problem: domain.problem, domain, model });
        let mut frontier = Self { shared, open: Vec::new(), tree: Tree::default(), network: None, rounds: 0 };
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
            Objective::Expansion => frontier.divide_by_share(root),
            Objective::Sparsity if problem.is_symmetric() => {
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

    /// About the number of first cases.
    pub fn usual_cases(problem: &Problem) -> usize {
        let stretches = 1 + STRETCH_ENDS.iter().filter(|&&end| problem.balance < end && end < 0.5).count();
        if problem.objective == Objective::Expansion { stretches * problem.directions().len() } else { 1 }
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

    /// Gives each first case a round, and returns the least bound that they promise.
    pub fn advance(&mut self, settings: &Settings, control: &Control) -> f64 {
        let round = |case: &mut Case| {
            case.relaxation.round(self.shared.model, settings, &mut case.random, control);
            case.smooth_promise(&self.shared)
        };
        self.rounds += 1;
        self.open.par_iter_mut().map(round).reduce(|| f64::INFINITY, f64::min)
    }

    /// Proves the first cases, and returns their floors. These hold at every share.
    pub fn prove(&mut self, goal: f64, settings: &Settings, control: &Control) -> Vec<Arc<Floor>> {
        let unproved = self.open.par_iter_mut().filter(|case| case.bound < goal);
        unproved.for_each(|case| case.prove(&self.shared, goal, settings, control));
        self.open.iter().flat_map(|case| &case.held).map(|held| held.floor.clone()).collect()
    }

    /// The sides that the open cases' vectors point to.
    pub fn rounded(&mut self) -> Vec<Vec<bool>> {
        self.open.iter_mut().flat_map(|case| case.rounded(&self.shared)).collect()
    }

    /// The least bound of any case.
    pub fn least_bound(&self) -> f64 {
        self.open.iter().map(|case| case.bound).fold(self.tree.bound, f64::min)
    }

    /// That bound, with its certificate.
    pub fn bound(&self) -> Bound {
        let open = self.open.iter().filter_map(|case| case.held.as_ref());
        let cases = self.tree.certificate(open, self.shared.domain.levels.least);
        Bound { value: self.least_bound(), certificate: Certificate::Cases(cases) }
    }

    /// Whether there are open cases, and room for their proofs.
    pub fn can_go_on(&self) -> bool {
        !self.open.is_empty() && self.tree.bytes < CERTIFICATE_BYTES
    }

    /// Divides the cases that have been solved, and closes those that reach the goal.
    pub fn branch(&mut self, goal: f64) {
        self.branch_once(goal);
        // A part that only fixes what its vectors had decided needs no solving, so it fills up the batch.
        for _ in 0..BATCH / 2 {
            if self.open.len() < BATCH {
                self.branch_once(goal);
            }
        }
    }

    fn branch_once(&mut self, goal: f64) {
        for case in std::mem::take(&mut self.open) {
            if case.bound < goal && !case.is_solved {
                self.open.push(case);
            } else if let Some(case) = self.trim(case, goal) {
                match choose(&self.shared, &case, goal) {
                    Some(branch) => {
                        let parts = self.divide(case, branch, 2);
                        self.open.extend(parts);
                    }
                    None => self.tree.close(case.bound, case.held.as_ref()),
                }
            }
        }
    }

    /// Solves a batch of cases, given the best cut's share. Returns the sides that they met, and the work that they took.
    pub fn solve(
        &mut self,
        share: f64,
        goal: f64,
        settings: &Settings,
        control: &Control,
    ) -> (Vec<Vec<bool>>, usize) {
        let shared = &self.shared;
        let network = &*self.network.get_or_insert_with(|| Network::new(&shared.problem.graph));
        if self.open.iter().map(|case| case.relaxation.bytes()).sum::<usize>() < OPEN_BYTES {
            self.open.sort_by(|a, b| a.bound.total_cmp(&b.bound).then(b.depth.cmp(&a.depth)));
        } else {
            self.open.sort_by_key(|case| std::cmp::Reverse(case.depth));
        }
        // Large cases keep every thread busy alone, and many of them would not fit.
        let fitting = self.open.first().map_or(0, |case| OPEN_BYTES / (4 * case.relaxation.bytes()));
        let count = self.open.len().min(fitting.clamp(1, BATCH));
        let solve = |case: &mut Case| {
            let (sides, rounds) = case.solve(shared, network, (goal, share), settings, control);
            case.is_solved = true;
            (sides, (1 + rounds) * case.relaxation.work())
        };
        let found: Vec<_> = self.open[..count].par_iter_mut().with_max_len(1).map(solve).collect();
        let work = found.iter().map(|(_, work)| work).sum();
        (found.into_iter().flat_map(|(sides, _)| sides).collect(), work)
    }

    /// Finishes the first cases, so that the next step divides them.
    pub fn begin_branching(&mut self, goal: f64, settings: &Settings, control: &Control) {
        if self.rounds < FIRST_ROUNDS {
            (self.rounds..FIRST_ROUNDS)
                .take_while(|_| !control.is_over())
                .for_each(|_| _ = self.advance(settings, control));
            self.prove(goal, settings, control);
        }
        for case in &mut self.open {
            case.is_solved = true;
            if let Some(anchor) = case.anchor.take() {
                case.relaxation.turn_to(anchor);
                case.relaxation.fix(anchor, true);
            }
        }
    }

    /// Closes the case, or the ends of its range that already reach the goal, and returns what is left.
    fn trim(&mut self, mut case: Case, goal: f64) -> Option<Case> {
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
            match branch {
                Branch::Vertex(vertex) => signs[vertex as usize] = [1, -1][part],
                Branch::Share(share) => *(if part == 0 { &mut range.high } else { &mut range.low }) = share,
            }
            shared
                .domain
                .tighten(range, &signs)
                .map(|range| (nodes[part], range, shared.bound(parabola, range)))
        })
    }

    /// Those of a case's first `count` parts that hold sides.
    fn divide(&mut self, mut case: Case, branch: Branch, count: usize) -> Vec<Case> {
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
