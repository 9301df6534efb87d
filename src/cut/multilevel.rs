//! Cutting a coarse copy of the problem, and refining the cut at every level on the way back.

use rand::RngExt;

use super::coarsen::Contraction;
use super::moves::refine;
use super::starts::{around_random_vertex, by_whole_edges};
use crate::control::{Control, Random};
use crate::hypergraph::{Cut, Problem};

const COARSEST_VERTICES: usize = 120;
const COARSEST_TRIES: usize = 12;

/// A cut from scratch. The coarse levels hold it to `balance`, which steers runs to different cuts.
pub fn multilevel(problem: &Problem, balance: f64, random: &mut Random, control: &Control) -> Cut {
    let heaviest = random.random_range(1.0..4.0) / COARSEST_VERTICES as f64;
    let side = descend(problem, &vec![0; problem.vertex_count()], None, (balance, heaviest), random, control);
    refine(problem, problem.balance, side, control)
}

/// A cut no worse than `first`, from levels on which both it and `second` survive whole.
pub fn recombine(
    problem: &Problem,
    first: &Cut,
    second: &Cut,
    random: &mut Random,
    control: &Control,
) -> Cut {
    let class: Vec<u8> =
        first.side.iter().zip(&second.side).map(|(&a, &b)| u8::from(a) | u8::from(b) << 1).collect();
    let heaviest = random.random_range(1.0..8.0) / COARSEST_VERTICES as f64;
    problem.cut(descend(problem, &class, Some(&first.side), (problem.balance, heaviest), random, control))
}

fn descend(
    problem: &Problem,
    class: &[u8],
    start: Option<&[bool]>,
    (balance, heaviest): (f64, f64),
    random: &mut Random,
    control: &Control,
) -> Vec<bool> {
    let count = problem.vertex_count();
    let coarse = (count > COARSEST_VERTICES && !control.is_over())
        .then(|| Contraction::of_neighbours(problem, class, heaviest, random))
        .filter(|coarse| coarse.problem.vertex_count() * 20 < count * 19);
    let side = match (coarse, start) {
        (Some(coarse), _) => {
            let (class, start) = (coarse.restrict(class), start.map(|side| coarse.restrict(side)));
            coarse.expand(&descend(
                &coarse.problem,
                &class,
                start.as_deref(),
                (balance, heaviest),
                random,
                control,
            ))
        }
        (None, Some(side)) => side.to_vec(),
        (None, None) => return first_cut(problem, balance, random, control).side,
    };
    refine(problem, balance, side, control).side
}

fn first_cut(problem: &Problem, balance: f64, random: &mut Random, control: &Control) -> Cut {
    // A coarsest level that kept most of its pins is too costly to try often.
    let tries = (COARSEST_TRIES * 5_000 / problem.graph.size()).clamp(2, COARSEST_TRIES);
    let mut best = problem.no_cut();
    for attempt in (0..tries).take_while(|_| !control.is_over()) {
        let grow = if attempt % 2 == 0 { around_random_vertex } else { by_whole_edges };
        let start = grow(problem, balance, random);
        best.keep_better(refine(problem, balance, start.side, control));
    }
    best
}
