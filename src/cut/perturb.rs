//! Iterated local search: move a small region across the cut, and refine.
//!
//! Under a balance, a better cut often needs one region to leave a side as another joins it. Single moves
//! and minimum cuts make only half of that exchange. A wide edge, likewise, pays only if moved whole.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::moves::refine;
use crate::control::{Control, Random};
use crate::hypergraph::{Cut, Pin, Problem, Score, straddles};

/// A region holds at most this share of the weight.
const LARGEST_REGION: f64 = 0.15;
/// At most this many edges are joined at once.
const MOST_JOINED: usize = 3;
/// The walk goes on from a cut within this factor of the best.
const TOLERATED: f64 = 1.03;

/// The best cut met in so many perturbations.
pub fn perturb(
    problem: &Problem,
    mut best: Cut,
    count: usize,
    random: &mut Random,
    control: &Control,
) -> Cut {
    let mut current = best.clone();
    for _ in (0..count).take_while(|_| !control.is_over()) {
        let moved = if random.random() { with_ball_moved } else { with_edges_joined };
        let next = refine(problem, problem.balance, moved(problem, &current.side, random), control);
        if next.score <= (Score { value: TOLERATED * best.score.value, ..best.score }) {
            best.keep_better(next.clone());
            current = next;
        }
    }
    best
}

/// The side after a ball around a random vertex has crossed over. The ball keeps to that vertex's side.
fn with_ball_moved(problem: &Problem, side: &[bool], random: &mut Random) -> Vec<bool> {
    let centre = random.random_range(0..side.len());
    let ball =
        problem.graph.breadth_first([centre as u32], |_| true, |pin| side[pin.index()] == side[centre]);
    let (mut moved, mut room) = (side.to_vec(), LARGEST_REGION * random.random::<f64>());
    for vertex in ball.into_iter().map(|vertex| vertex as usize) {
        moved[vertex] = !side[vertex];
        room -= problem.shares[vertex];
        if room < 0.0 {
            break;
        }
    }
    moved
}

/// The side after a few random edges that straddle the cut have each moved whole to one side.
fn with_edges_joined(problem: &Problem, side: &[bool], random: &mut Random) -> Vec<bool> {
    let straddling: Vec<&[Pin]> = problem.graph.members.iter().filter(|pins| straddles(pins, side)).collect();
    let mut moved = side.to_vec();
    for _ in 0..random.random_range(1..=MOST_JOINED) {
        let (pins, inside) = (straddling.choose(random).copied().unwrap_or_default(), random.random());
        pins.iter().for_each(|pin| moved[pin.index()] = inside);
    }
    moved
}
