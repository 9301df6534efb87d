//! The work on one case, between two branchings.

use super::line::Placed;
use crate::bounds::lowrank::{Budget, Case, Shared};
use crate::control::Control;
use crate::flow::Network;

/// A case gets rounds in this range, and ends early if so many more at the present pace would not close it.
const ROUNDS: (usize, usize) = (4, 20);
const FORESIGHT: f64 = 5.0;
/// A case that stays open is proved at every so many levels, so that the least bound rises.
const PROVED_EVERY: usize = 3;
/// Each proof that falls short doubles the evaluations of the next, up to this.
const MOST_EVALUATIONS: usize = 400;

impl Case {
    /// Tries to bring the bound to `goal`, while that looks likely. Returns the sides that it met, and its rounds.
    ///
    /// `share` is the best cut's.
    pub(super) fn solve(
        &mut self,
        shared: &Shared,
        network: &Network,
        (goal, share): (f64, f64),
        budget: &Budget,
        control: &Control,
    ) -> (Vec<Vec<bool>>, usize) {
        let placed = Placed { domain: shared.domain, signs: self.relaxation.signs(), range: self.range };
        let (line, mut sides) = placed.best_line(&mut network.clone(), (goal, goal), share, control);
        line.into_iter().for_each(|line| self.keep(shared, line.floor));
        let (mut estimates, mut next_proof, mut careful) = (Vec::new(), 0, *budget);
        while self.bound < goal && !self.is_solved && !control.is_over() {
            self.relaxation.round(shared.model, budget, &mut self.random, control);
            estimates.push(self.smooth_estimate(shared));
            let (rounds, now) = (estimates.len(), estimates[estimates.len() - 1]);
            // Rounding up may let less than the goal do.
            let needed = goal * now / self.estimate(shared);
            let gain = estimates.iter().rev().nth(2).map_or(f64::INFINITY, |then| (now - then) / 2.0);
            self.is_solved =
                rounds >= ROUNDS.1 || (rounds >= ROUNDS.0 && now + FORESIGHT * gain.max(0.0) < needed);
            let is_due = now >= needed && rounds >= next_proof;
            if is_due || (self.is_solved && self.depth.is_multiple_of(PROVED_EVERY)) {
                self.prove(shared, goal, &careful, control);
                for evaluations in [&mut careful.settling, &mut careful.polishing] {
                    *evaluations = MOST_EVALUATIONS.min(2 * *evaluations);
                }
                next_proof = rounds + 2 + rounds / 4;
            }
        }
        if self.bound < goal {
            sides.extend(self.rounded(shared));
        }
        (sides, estimates.len())
    }
}
