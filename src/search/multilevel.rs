//! Cutting a coarse copy of the problem, and refining the cut at every level on the way back.

use rand::RngExt;

use super::bipartition::Bipartition;
use super::coarsen::Contraction;
use super::moves::refine;
use super::starts::{around_random_vertex, by_whole_edges};
use crate::control::{Control, Random};
use crate::hypergraph::straddles;
use crate::problem::{Cut, Problem};

const COARSEST_VERTICES: usize = 120;
const COARSEST_TRIES: usize = 12;
/// A level's corridor has from this many times the pins at the cut to that many, and so many would fit in the level.
const CORRIDOR_DEPTH: (usize, usize) = (3, 10);
const CORRIDORS_PER_LEVEL: usize = 7;
/// Runs share this many levels, of those that merge more vertices than the least below.
const SHARED_LEVELS: usize = 2;
const LEAST_SHARED: usize = 5 * COARSEST_VERTICES;

/// The finest levels of a hierarchy. They cost the most and decide the least, so several runs share them.
#[derive(Default)]
pub struct SharedLevels(Vec<Contraction>);

impl SharedLevels {
    pub fn new(problem: &Problem, random: &mut Random, control: &Control) -> Self {
        let mut levels = Self::default();
        for _ in 0..SHARED_LEVELS {
            let fine = levels.top(problem);
            let (count, heaviest) = (fine.vertex_count(), 1.0 / COARSEST_VERTICES as f64);
            let coarse = (count > LEAST_SHARED).then(|| {
                Contraction::next_level(
                    fine,
                    &vec![0u8; count],
                    (COARSEST_VERTICES, heaviest),
                    random,
                    control,
                )
            });
            let Some(coarse) = coarse.flatten() else { break };
            levels.0.push(coarse);
        }
        levels
    }

    fn top<'a>(&'a self, problem: &'a Problem) -> &'a Problem {
        self.0.last().map_or(problem, |level| &level.problem)
    }

    /// A cut from scratch. The coarse levels hold it to `balance`, which steers runs to different cuts.
    pub fn cut(&self, problem: &Problem, balance: f64, random: &mut Random, control: &Control) -> Cut {
        let (top, heaviest) = (self.top(problem), random.random_range(1.0..4.0) / COARSEST_VERTICES as f64);
        let mut side = descend(top, &vec![0; top.vertex_count()], None, (balance, heaviest), random, control);
        for (depth, level) in self.0.iter().enumerate().rev() {
            let fine = self.0[..depth].last().map_or(problem, |finer| &finer.problem);
            side = polished(fine, balance, level.expand(&side), random, control).side;
        }
        let mut partition = Bipartition::new(problem, problem.balance(), side);
        partition.refine(control);
        partition.into_cut()
    }

    /// A cut no worse than `first`, from levels on which both it and `second` survive whole.
    pub fn recombine(
        &self,
        problem: &Problem,
        first: &Cut,
        second: &Cut,
        random: &mut Random,
        control: &Control,
    ) -> Cut {
        let class: Vec<u8> =
            first.side.iter().zip(&second.side).map(|(&a, &b)| u8::from(a) | u8::from(b) << 1).collect();
        let limits = (problem.balance(), random.random_range(1.0..8.0) / COARSEST_VERTICES as f64);
        let Some(coarse) = self.away_from_borders(problem, &class) else {
            return problem.cut(descend(problem, &class, Some(&first.side), limits, random, control));
        };
        let (class, start) = (coarse.restrict(&class), coarse.restrict(&first.side));
        let side = descend(&coarse.problem, &class, Some(&start), limits, random, control);
        refine(problem, problem.balance(), coarse.expand(&side), control)
    }

    /// Merges the top level's groups in one step, but for those that hold an end of an edge between classes.
    fn away_from_borders(&self, problem: &Problem, class: &[u8]) -> Option<Contraction> {
        let count = problem.vertex_count();
        let top: Vec<u32> = (0..self.top(problem).vertex_count() as u32).collect();
        let mut is_open = vec![false; top.len()];
        let group = self.0.iter().rev().fold(top, |group, level| level.expand(&group));
        let borders = problem.graph.members.iter().filter(|pins| straddles(pins, class));
        borders.flatten().for_each(|pin| is_open[group[pin.index()] as usize] = true);
        let mut first_member = vec![None; is_open.len()];
        let leader = |vertex: usize| {
            let own = group[vertex] as usize;
            let first: usize = *first_member[own].get_or_insert(vertex);
            (if is_open[own] || class[first] != class[vertex] { vertex } else { first }) as u32
        };
        let leaders: Vec<u32> = (0..count).map(leader).collect();
        let kept = leaders.iter().zip(0..).filter(|&(&leader, vertex)| leader == vertex).count();
        (2 * kept < count).then(|| Contraction::new(problem, leaders))
    }
}

/// The side that one run from scratch finds.
pub fn multilevel_cut(problem: &Problem, random: &mut Random, control: &Control) -> Vec<bool> {
    SharedLevels::default().cut(problem, problem.balance(), random, control).side
}

fn descend(
    problem: &Problem,
    class: &[u8],
    start: Option<&[bool]>,
    (balance, heaviest): (f64, f64),
    random: &mut Random,
    control: &Control,
) -> Vec<bool> {
    let side = match (
        Contraction::next_level(problem, class, (COARSEST_VERTICES, heaviest), random, control),
        start,
    ) {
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
    polished(problem, balance, side, random, control).side
}

/// Refines by moves, and by a flow if a corridor of some depth is a small part of the level.
fn polished<'a>(
    problem: &'a Problem,
    balance: f64,
    side: Vec<bool>,
    random: &mut Random,
    control: &Control,
) -> Bipartition<'a> {
    let mut partition = Bipartition::new(problem, balance, side);
    partition.refine(control);
    partition.trim_border();
    let border_pins: usize =
        partition.border.iter().map(|&vertex| problem.graph.edges_of[vertex as usize].len()).sum();
    let most_pins = problem.graph.size() / CORRIDORS_PER_LEVEL;
    if CORRIDOR_DEPTH.0 * border_pins < most_pins {
        partition.recut(0.3, most_pins.min(CORRIDOR_DEPTH.1 * border_pins), random, control);
    }
    partition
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::testing::{problems, random_side};

    #[test]
    fn a_child_is_no_worse_than_its_first_parent() {
        for (problem, mut random) in problems(2 * LEAST_SHARED).step_by(3) {
            let (random, control) = (&mut random, &Control::default());
            let levels = SharedLevels::new(&problem, random, control);
            assert!(!levels.0.is_empty());
            let first = levels.cut(&problem, 0.4, random, control);
            for second in
                [levels.cut(&problem, 0.3, random, control), problem.cut(random_side(&problem, random))]
            {
                let child = levels.recombine(&problem, &first, &second, random, control);
                assert_eq!(child.side, problem.obeying_fixed(child.side.clone()));
                assert!(!first.score.beats(child.score));
            }
        }
    }
}
