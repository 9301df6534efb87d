//! Branch and bound: each case fixes some vertices and a range of the side's share, and gets a floor.

mod heavy;
mod line;
mod solving;
mod splitting;

pub use heavy::{by_heavy_vertices, is_top_heavy};
use rayon::prelude::*;
use splitting::choose;

use crate::bounds::lowrank::{Budget, Case, Frontier};
use crate::control::Control;
use crate::flow::Network;

/// The cases solved side by side. It does not depend on the threads, and so neither does the result.
const BATCH: usize = 16;
/// Open cases of more memory than this are taken deepest first, which keeps their number from growing.
const OPEN_BYTES: f64 = (256 << 20) as f64;
/// No case is divided once the certificate takes this much memory.
const CERTIFICATE_BYTES: f64 = (1 << 30) as f64;
/// The rounds that the first cases need, so that their vectors can guide the branching.
const FIRST_ROUNDS: usize = 30;

/// Goes on from the low-rank method's first cases.
pub struct Branching<'f, 'a> {
    pub frontier: &'f mut Frontier<'a>,
    network: Network,
    /// The part of their usual memory that the open cases and the certificate may take.
    room: f64,
}

impl<'f, 'a> Branching<'f, 'a> {
    /// Finishes the first cases, so that the next step divides them.
    pub fn new(
        frontier: &'f mut Frontier<'a>,
        goal: f64,
        budget: &Budget,
        memory: f64,
        control: &Control,
    ) -> Self {
        (frontier.rounds..FIRST_ROUNDS)
            .take_while(|_| !control.is_over())
            .for_each(|_| _ = frontier.advance(|_| 0.0, budget, control));
        frontier.prove(goal, budget, control);
        for case in &mut frontier.open {
            case.is_solved = true;
            if let Some(anchor) = case.anchor.take() {
                case.relaxation.turn_to(anchor);
                case.relaxation.fix(anchor, true);
            }
        }
        Self {
            network: Network::new(&frontier.shared.problem.graph),
            frontier,
            room: (memory / (2.0 * OPEN_BYTES + CERTIFICATE_BYTES)).min(1.0),
        }
    }

    /// Whether there are open cases, and room for their proofs.
    pub fn can_go_on(&self) -> bool {
        !self.frontier.open.is_empty() && (self.frontier.tree.bytes as f64) < self.room * CERTIFICATE_BYTES
    }

    /// Divides the cases that have been solved, and closes those that reach the goal.
    pub fn branch(&mut self, goal: f64) {
        self.branch_once(goal);
        // A part that only fixes what its vectors had decided needs no solving, so it fills up the batch.
        for _ in 0..BATCH / 2 {
            if self.frontier.open.len() < BATCH {
                self.branch_once(goal);
            }
        }
    }

    fn branch_once(&mut self, goal: f64) {
        for case in std::mem::take(&mut self.frontier.open) {
            if case.bound < goal && !case.is_solved {
                self.frontier.open.push(case);
            } else if let Some(case) = self.frontier.trim(case, goal) {
                match choose(&self.frontier.shared, &case, goal) {
                    Some(branch) => {
                        let parts = self.frontier.divide(case, branch, 2);
                        self.frontier.open.extend(parts);
                    }
                    None => self.frontier.tree.close(case.bound, case.held.as_ref()),
                }
            }
        }
    }

    /// Solves a batch of cases, given the best cut's share. Returns the sides that they met, and the work that they took.
    pub fn solve(
        &mut self,
        share: f64,
        goal: f64,
        budget: &Budget,
        control: &Control,
    ) -> (Vec<Vec<bool>>, usize) {
        let (shared, network) = (&self.frontier.shared, &self.network);
        let open_bytes = (self.room * OPEN_BYTES) as usize;
        if self.frontier.open.iter().map(|case| case.relaxation.bytes()).sum::<usize>() < open_bytes {
            self.frontier.open.sort_by(|a, b| a.bound.total_cmp(&b.bound).then(b.depth.cmp(&a.depth)));
        } else {
            self.frontier.open.sort_by_key(|case| std::cmp::Reverse(case.depth));
        }
        // Large cases keep every thread busy alone, and many of them would not fit.
        let fitting = self.frontier.open.first().map_or(0, |case| open_bytes / (4 * case.relaxation.bytes()));
        let count = self.frontier.open.len().min(fitting.clamp(1, BATCH));
        let solve = |case: &mut Case| {
            let (sides, rounds) = case.solve(shared, network, (goal, share), budget, control);
            case.is_solved = true;
            (sides, (1 + rounds) * case.relaxation.work())
        };
        let found: Vec<_> = self.frontier.open[..count].par_iter_mut().with_max_len(1).map(solve).collect();
        let work = found.iter().map(|(_, work)| work).sum();
        (found.into_iter().flat_map(|(sides, _)| sides).collect(), work)
    }
}
