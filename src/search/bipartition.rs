//! A side with its cut weight and gains, which moves keep up to date and a log can undo.

use crate::hypergraph::Pin;
use crate::problem::{Cut, Problem, Score};

/// An edge's tail members inside and head members outside. It is cut when it has both.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Counts {
    tails_inside: u32,
    heads_outside: u32,
}

impl Counts {
    #[inline]
    fn cut(self) -> i32 {
        i32::from(self.tails_inside > 0 && self.heads_outside > 0)
    }

    #[inline]
    fn after_move(self, pin: Pin, was_inside: bool) -> Self {
        let sign = if was_inside { 1 } else { -1 };
        Self {
            tails_inside: self.tails_inside.wrapping_add_signed(-sign * i32::from(pin.is_tail())),
            heads_outside: self.heads_outside.wrapping_add_signed(sign * i32::from(pin.is_head())),
        }
    }

    /// 1 if moving this member uncuts the edge, and -1 if that cuts it.
    #[inline]
    fn gain(self, pin: Pin, inside: bool) -> i32 {
        self.cut() - self.after_move(pin, inside).cut()
    }

    /// All that gains depend on.
    #[inline]
    fn critical(self) -> (u32, u32) {
        (self.tails_inside.min(2), self.heads_outside.min(2))
    }
}

/// The state that every refiner works on. Pairs are indexed by `usize::from(inside)`.
pub struct Bipartition<'a> {
    pub problem: &'a Problem,
    /// The balance that it is scored at, which may be stricter than the problem's.
    pub balance: f64,
    pub side: Vec<bool>,
    counts: Vec<Counts>,
    /// By vertex: how much lighter the cut gets if it changes sides.
    pub gain: Vec<f64>,
    pub cut_weight: f64,
    pub shares: [f64; 2],
    /// Vertices that have shared an edge with the other side, and by vertex, whether it is listed.
    pub border: Vec<u32>,
    is_listed: Vec<bool>,
    /// The moves that can be undone.
    log: Vec<u32>,
    /// The pins that moves have visited.
    pub work: usize,
    /// Marks by vertex for the refiner at work. Those from before [`Self::next_epoch`] are below its result.
    pub marks: Vec<u32>,
    pub clock: u32,
}

impl<'a> Bipartition<'a> {
    /// Puts the fixed vertices where they belong, and counts everything.
    pub fn new(problem: &'a Problem, balance: f64, side: Vec<bool>) -> Self {
        let (graph, count, side) = (&problem.graph, side.len(), problem.obeying_fixed(side));
        let (mut gain, mut is_listed, mut cut_weight) = (vec![0.0; count], vec![false; count], 0.0);
        let mut counts = Vec::with_capacity(graph.edge_count());
        for (pins, &weight) in graph.members.iter().zip(&graph.weights) {
            let (mut edge, mut inside) = (Counts::default(), 0);
            for pin in pins {
                let is_inside = side[pin.index()];
                inside += usize::from(is_inside);
                edge.tails_inside += u32::from(pin.is_tail() & is_inside);
                edge.heads_outside += u32::from(pin.is_head() & !is_inside);
            }
            if inside == 0 || inside == pins.len() {
                // Any member that leaves cuts the edge, if it is on the end that matters.
                let cuts = |pin: &&Pin| {
                    if inside == 0 {
                        pin.is_tail() && edge.heads_outside > u32::from(pin.is_head())
                    } else {
                        pin.is_head() && edge.tails_inside > u32::from(pin.is_tail())
                    }
                };
                pins.iter().filter(cuts).for_each(|pin| gain[pin.index()] -= weight);
            } else {
                for &pin in pins {
                    gain[pin.index()] += weight * f64::from(edge.gain(pin, side[pin.index()]));
                    is_listed[pin.index()] = true;
                }
                cut_weight += weight * f64::from(edge.cut());
            }
            counts.push(edge);
        }
        let ((inside, outside), border) =
            (problem.split(&side), (0..count as u32).filter(|&v| is_listed[v as usize]).collect());
        let (shares, log, marks) = ([outside, inside], Vec::new(), vec![0; count]);
        Self {
            problem,
            balance,
            side,
            counts,
            gain,
            cut_weight,
            shares,
            border,
            is_listed,
            log,
            work: 0,
            marks,
            clock: 0,
        }
    }

    /// The score by running sums, which rounding sways where weights differ widely.
    pub fn score(&self) -> Score {
        self.problem.score_at(self.balance, self.cut_weight, self.shares[1], self.shares[0])
    }

    /// The side, scored from scratch.
    pub fn into_cut(self) -> Cut {
        debug_assert!(self.counts == Self::new(self.problem, self.balance, self.side.clone()).counts);
        self.problem.cut_at(self.balance, self.side)
    }

    /// A number above every mark so far.
    pub fn next_epoch(&mut self) -> u32 {
        if self.clock > u32::MAX / 2 {
            self.marks.fill(0);
            self.clock = 0;
        }
        self.clock += 1;
        self.clock
    }

    /// Moves a vertex to the other side, and tells `changed` of each other vertex whose gain that changes.
    #[inline]
    pub fn flip_and(&mut self, vertex: usize, mut changed: impl FnMut(&mut Self, usize)) {
        let (graph, was_inside) = (&self.problem.graph, self.side[vertex]);
        self.work += 4 + graph.edges_of[vertex].len();
        for &edge in &graph.edges_of[vertex] {
            let before = self.counts[edge.index()];
            let after = before.after_move(edge, was_inside);
            self.counts[edge.index()] = after;
            if before.critical() == after.critical() {
                continue;
            }
            let (pins, weight) = (&graph.members[edge.index()], graph.weights[edge.index()]);
            self.work += pins.len();
            for &pin in pins.iter().filter(|pin| pin.index() != vertex) {
                let (other, inside) = (pin.index(), self.side[pin.index()]);
                let change = after.gain(pin, inside) - before.gain(pin, inside);
                if change != 0 {
                    self.gain[other] += weight * f64::from(change);
                    self.list(other);
                    changed(self, other);
                }
            }
        }
        self.cut_weight -= self.gain[vertex];
        self.gain[vertex] = -self.gain[vertex];
        self.shares[usize::from(was_inside)] -= self.problem.shares[vertex];
        self.shares[usize::from(!was_inside)] += self.problem.shares[vertex];
        self.side[vertex] = !was_inside;
        self.list(vertex);
        self.log.push(vertex as u32);
    }

    /// Puts a vertex on a side, unless it is there or fixed.
    pub fn put(&mut self, vertex: usize, inside: bool) {
        if self.side[vertex] != inside && self.problem.fixed(vertex).is_none() {
            self.flip_and(vertex, |_, _| {});
        }
    }

    #[inline]
    fn list(&mut self, vertex: usize) {
        if !std::mem::replace(&mut self.is_listed[vertex], true) {
            self.border.push(vertex as u32);
        }
    }

    /// The present state, to come back to.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            moves: self.log.len(),
            score: self.score(),
            cut_weight: self.cut_weight,
            shares: self.shares,
        }
    }

    /// The moves since a checkpoint.
    pub fn moves_since(&self, checkpoint: &Checkpoint) -> usize {
        self.log.len() - checkpoint.moves
    }

    pub fn roll_back(&mut self, checkpoint: &Checkpoint) {
        for index in (checkpoint.moves..self.log.len()).rev() {
            self.flip_and(self.log[index] as usize, |_, _| {});
        }
        self.log.truncate(checkpoint.moves);
        (self.cut_weight, self.shares) = (checkpoint.cut_weight, checkpoint.shares);
    }

    /// Stays if that beats the checkpoint, and otherwise goes back to it. Says whether it stayed.
    pub fn keep_if_better(&mut self, checkpoint: &Checkpoint) -> bool {
        let is_better = self.score().beats(checkpoint.score);
        if !is_better {
            self.roll_back(checkpoint);
        }
        is_better
    }

    /// Drops from the border the vertices that the cut has moved away from.
    pub fn trim_border(&mut self) {
        let graph = &self.problem.graph;
        let (side, counts, is_listed) = (&self.side, &self.counts, &mut self.is_listed);
        self.border.retain(|&vertex| {
            let (edges, inside) = (&graph.edges_of[vertex as usize], side[vertex as usize]);
            // An edge that leads the other way has no count that shows it, but is cheap to look at if it is small.
            let is_across = |edge: &Pin| {
                let (own, pins) = (counts[edge.index()], &graph.members[edge.index()]);
                (if inside { own.heads_outside } else { own.tails_inside }) > 0
                    || (graph.directed && pins.iter().take(4).any(|pin| side[pin.index()] != inside))
            };
            is_listed[vertex as usize] = edges.iter().any(is_across);
            is_listed[vertex as usize]
        });
        self.work += 4 * self.border.len();
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Checkpoint {
    moves: usize,
    pub score: Score,
    cut_weight: f64,
    shares: [f64; 2],
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::problem::testing::{problems, random_side};

    #[test]
    fn moves_keep_gains_as_recounting_gives_them_and_can_be_undone() {
        for (problem, mut random) in problems(60) {
            let side = random_side(&problem, &mut random);
            let mut partition = Bipartition::new(&problem, problem.balance(), side.clone());
            let start = partition.checkpoint();
            (0..90).for_each(|_| partition.put(random.random_range(0..60), random.random()));
            assert_eq!(partition.side, problem.obeying_fixed(partition.side.clone()));
            for vertex in 0..60 {
                let mut moved = partition.side.clone();
                moved[vertex] ^= true;
                let expected = partition.cut_weight - partition.gain[vertex];
                assert!((expected - problem.graph.cut_weight(&moved)).abs() < 1e-9);
            }
            partition.roll_back(&start);
            assert_eq!(partition.into_cut(), problem.cut(side));
        }
    }
}
