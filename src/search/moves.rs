//! Fiduccia-Mattheyses refinement of the ratio, with edge direction.

use std::collections::BinaryHeap;

use super::bipartition::Bipartition;
use crate::control::Control;
use crate::problem::{Cut, Problem, Score};

const MAX_PASSES: usize = 12;

/// The side after single moves, scored at `balance`.
pub fn refine(problem: &Problem, balance: f64, side: Vec<bool>, control: &Control) -> Cut {
    let mut partition = Bipartition::new(problem, balance, side);
    partition.refine(control);
    partition.into_cut()
}

/// One pass's candidates, by the side that they would leave.
struct Queues {
    /// Priority, then recency, then vertex. An entry counts only while its stamp is the vertex's mark.
    heaps: [BinaryHeap<(i64, u32, u32)>; 2],
    /// What a unit of share is worth inside, in cut weight.
    pull: f64,
    /// The mark of a vertex that has moved in this pass.
    locked: u32,
}

impl Queues {
    fn push(&mut self, partition: &mut Bipartition, vertex: usize) {
        if partition.marks[vertex] == self.locked || partition.problem.fixed(vertex).is_some() {
            return;
        }
        let inside = partition.side[vertex];
        let pull = if inside { -self.pull } else { self.pull };
        let bits = (partition.gain[vertex] + pull * partition.problem.shares[vertex]).to_bits() as i64;
        partition.clock += 1;
        partition.marks[vertex] = partition.clock;
        // Flipping the magnitude of negative floats makes their bits sort as they do.
        let priority = if bits < 0 { bits ^ i64::MAX } else { bits };
        self.heaps[usize::from(inside)].push((priority, partition.clock, vertex as u32));
    }

    /// Of the two sides' first choices, the one that leaves the better score.
    fn best(&mut self, partition: &Bipartition) -> Option<usize> {
        let mut choice: Option<(Score, usize)> = None;
        for (from, heap) in self.heaps.iter_mut().enumerate() {
            while heap.peek().is_some_and(|&(_, stamp, vertex)| stamp != partition.marks[vertex as usize]) {
                heap.pop();
            }
            let Some(vertex) = heap.peek().map(|entry| entry.2 as usize) else { continue };
            let (problem, [outside, inside]) = (partition.problem, partition.shares);
            let joining = if from == 0 { problem.shares[vertex] } else { -problem.shares[vertex] };
            let cut_weight = partition.cut_weight - partition.gain[vertex];
            let score = problem.score_at(partition.balance, cut_weight, inside + joining, outside - joining);
            if choice.is_none_or(|(other, _)| score < other) {
                choice = Some((score, vertex));
            }
        }
        choice.map(|(_, vertex)| vertex)
    }
}

impl Bipartition<'_> {
    /// Moves single vertices, through worse sides too, while that improves the score.
    pub fn refine(&mut self, control: &Control) {
        self.refine_within((self.side.len() / 8).clamp(20, 300), control);
    }

    /// The same, where a pass gives up after `patience` moves without a gain.
    pub fn refine_within(&mut self, patience: usize, control: &Control) {
        for pass in 0..MAX_PASSES {
            // The border alone may be unable to mend the balance, as where the hypergraph is in pieces.
            let is_wide = self.score().shortfall > 0.0 && (pass > 0 || self.border.is_empty());
            if control.is_over()
                || !(self.pass(is_wide, patience, control) || (!is_wide && self.score().shortfall > 0.0))
            {
                break;
            }
        }
    }

    /// Makes the most promising moves, each vertex once, and keeps the best prefix. Says if it gained.
    fn pass(&mut self, is_wide: bool, patience: usize, control: &Control) -> bool {
        let (start, mut best) = (self.checkpoint(), self.checkpoint());
        let slope = self.problem.objective.slope(self.shares[1], self.shares[0]);
        let pull = if best.score == Score::WORST { 0.0 } else { best.score.value * slope };
        let mut queues = Queues { heaps: Default::default(), pull, locked: self.next_epoch() };
        let count = if is_wide { self.side.len() } else { self.border.len() };
        (0..count)
            .for_each(|index| queues.push(self, if is_wide { index } else { self.border[index] as usize }));
        self.work += 2 * count;
        while self.moves_since(&best) < patience
            && (self.moves_since(&start) % 1024 != 1023 || !control.is_over())
            && let Some(vertex) = queues.best(self)
        {
            self.marks[vertex] = queues.locked;
            self.flip_and(vertex, |partition, other| queues.push(partition, other));
            if self.score().beats(best.score) {
                best = self.checkpoint();
            }
        }
        self.roll_back(&best);
        self.moves_since(&start) > 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::testing::{problems, random_side};

    #[test]
    fn refinement_improves_a_random_side_and_keeps_fixed_vertices_in_place() {
        for (problem, mut random) in problems(60) {
            let start = problem.cut(random_side(&problem, &mut random));
            let mut partition = Bipartition::new(&problem, problem.balance(), start.side);
            partition.refine(&Control::default());
            assert_eq!(partition.side, problem.obeying_fixed(partition.side.clone()));
            assert!(partition.into_cut().score < start.score);
        }
    }
}
