//! Iterated local search: move a small region across the cut, and refine.
//!
//! Under a balance, a better cut often needs one region to leave a side as another joins it. Single moves
//! and minimum cuts make only half of that exchange. A wide edge, likewise, pays only if moved whole.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::bipartition::Bipartition;
use crate::control::{Control, Random};
use crate::problem::Score;

/// A region holds at most this share of the weight.
const LARGEST_REGION: f64 = 0.15;
/// At most this many edges are joined at once.
const MOST_JOINED: usize = 3;
/// The walk goes on from a cut within this factor of the best.
const TOLERATED: f64 = 1.03;
/// The moves without a gain at which a repair ends. Many short ones find more than a few long ones.
const PATIENCE: usize = 60;

impl Bipartition<'_> {
    /// Perturbs and refines until so many pins have been visited, and ends at the best cut that was met.
    pub fn perturb(&mut self, work: usize, random: &mut Random, control: &Control) {
        let (mut best, end) = (self.checkpoint(), self.work + work);
        while self.work < end && !control.is_over() {
            let current = self.checkpoint();
            self.trim_border();
            self.work += 100;
            if random.random() {
                self.move_ball(random)
            } else {
                self.join_edges(random)
            }
            self.refine_within(PATIENCE, control);
            if self.score().beats(best.score) {
                best = self.checkpoint();
            } else if self.score() > (Score { value: TOLERATED * best.score.value, ..best.score })
                && self.score() > current.score
            {
                self.roll_back(&current);
            }
        }
        self.roll_back(&best);
    }

    /// Takes a ball across the cut, around a vertex at the cut or anywhere. It keeps to that vertex's side.
    fn move_ball(&mut self, random: &mut Random) {
        let (problem, near) = (self.problem, self.border.choose(random).copied().filter(|_| random.random()));
        let centre = near.unwrap_or_else(|| random.random_range(0..self.side.len() as u32));
        let (inside, epoch) = (self.side[centre as usize], self.next_epoch());
        let (mut ball, mut next) = (vec![centre], 0);
        let mut room = LARGEST_REGION * random.random::<f64>().powi(3);
        while let Some(vertex) = ball.get(next).map(|&vertex| vertex as usize).filter(|_| room >= 0.0) {
            self.put(vertex, !inside);
            (next, room) = (next + 1, room - problem.shares[vertex]);
            // A wide edge is looked at only in part, or every member would look at all the others.
            for pin in problem.graph.edges_of[vertex]
                .iter()
                .flat_map(|edge| problem.graph.members[edge.index()].iter().take(64))
            {
                if self.side[pin.index()] == inside
                    && std::mem::replace(&mut self.marks[pin.index()], epoch) != epoch
                {
                    ball.push(pin.index() as u32);
                }
            }
        }
    }

    /// Moves a few edges at the cut each whole to one side.
    fn join_edges(&mut self, random: &mut Random) {
        let graph = &self.problem.graph;
        for _ in 0..random.random_range(1..=MOST_JOINED) {
            let edge =
                self.border.choose(random).and_then(|&vertex| graph.edges_of[vertex as usize].choose(random));
            let (pins, inside) = (edge.map_or(&[][..], |edge| &graph.members[edge.index()]), random.random());
            pins.iter().for_each(|pin| self.put(pin.index(), inside));
        }
    }
}
