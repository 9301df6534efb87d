//! Improving a cut with minimum cuts, which move whole regions where single moves see only a plateau.

use rand::RngExt;

use super::bipartition::Bipartition;
use super::coarsen::Contraction;
use super::corridor::Corridor;
use super::moves::refine;
use crate::control::{Control, Random};
use crate::flow::Network;
use crate::hypergraph::{Direction, mask_of};
use crate::problem::{Cut, Problem, Score};

/// Each step of the parametric search strictly lowers the ratio; a few nearly always settle it.
const PARAMETRIC_STEPS: usize = 6;

/// A flow is cheap where the cut is small, so a corridor's pins times its vertices at the cut may be this much.
const CORRIDOR_WORK: usize = 100_000_000;
const MOST_PINS: usize = 1_000_000;
/// It may always have so many pins for each of those vertices.
const CORRIDOR_DEPTH: usize = 80;
/// A corridor that improves the score by a lower factor counts as a failure.
const LEAST_GAIN: f64 = 1.0005;
/// How often a cut near the end of its range is re-cut by growing terminals, and not by pricing the shares.
const BY_PIERCING: f64 = 0.6;

impl Bipartition<'_> {
    /// Re-cuts corridors of several widths around the cut, until `tries` of them have failed to improve it.
    pub fn improve(&mut self, tries: usize, random: &mut Random, control: &Control) {
        let mut failures = 0;
        while failures < tries && !control.is_over() {
            let width = [0.3, 0.1, 1.0][failures % 3] * random.random_range(0.6..1.0);
            self.trim_border();
            let border = self.border.len().max(1);
            let deep = (CORRIDOR_DEPTH * border).min(MOST_PINS.max(self.problem.graph.size() / 4));
            let most_pins = (CORRIDOR_WORK / border).min(MOST_PINS).max(deep);
            let before = self.score();
            self.recut(width, ((0.25 + width) * most_pins as f64) as usize, random, control);
            failures +=
                usize::from(!Score { value: self.score().value * LEAST_GAIN, ..self.score() }.beats(before));
        }
    }

    /// Frees the vertices nearest the cut, `width` of the lighter side's weight on each side, and cuts them anew.
    pub fn recut(&mut self, width: f64, most_pins: usize, random: &mut Random, control: &Control) {
        let (score, shares @ [outside, inside]) = (self.score(), self.shares);
        if score == Score::WORST || score.value == 0.0 {
            return;
        }
        let reach = shares.map(|share| width * share.min(4.0 * inside.min(outside)));
        let mut corridor = Corridor::new(self, reach, most_pins, random);
        let least = self.problem.least_shares_at(self.balance);
        let is_cramped = inside - least.0 < 0.3 * reach[1] || outside - least.1 < 0.3 * reach[0];
        let sides = if is_cramped
            && score.shortfall == 0.0
            && least != (0.0, 0.0)
            && random.random::<f64>() < BY_PIERCING
        {
            Vec::from_iter(corridor.balanced_cut(self, control))
        } else {
            // The ratio's tangent rewards moves toward balance but overrates long ones. Andersen and Lang's
            // supplies never overrate. The wider the corridor, the more of theirs is mixed in.
            let tangent = score.value * self.problem.objective.slope(inside, outside);
            let caution = random.random_range(0.0..0.7);
            let rates = [0, 1].map(|of| {
                let (mix, safe) =
                    (caution * reach[of] / shares[of], [-1.0, 1.0][of] * self.cut_weight / shares[of]);
                (1.0 - mix) * tangent + mix * safe
            });
            corridor.minimum_cuts(rates, self.cut_weight, control)
        };
        for side in sides {
            let before = self.checkpoint();
            corridor.apply(&side, self);
            self.refine(control);
            self.keep_if_better(&before);
        }
    }
}

/// A side that is no worse, after moves and a flow through all the free vertices.
pub fn recut(problem: &Problem, side: Vec<bool>, random: &mut Random, control: &Control) -> Vec<bool> {
    let mut partition = Bipartition::new(problem, problem.balance(), side);
    partition.recut(1.0, usize::MAX, random, control);
    partition.side
}

/// The better of the smallest and the largest minimum cut between the vertices fixed on the two sides.
pub fn between_fixed(problem: &Problem, control: &Control) -> Cut {
    let plenty = 2.0 * problem.graph.cut_weight(&problem.obeying_fixed(vec![false; problem.vertex_count()]));
    let mut supply = vec![0.0; problem.vertex_count()];
    problem
        .fixed_vertices()
        .for_each(|(vertex, inside)| supply[vertex] = if inside { plenty } else { -plenty });
    let mut network = Network::new(&problem.graph);
    network.route(&problem.graph.weights, &supply, control);
    let mut best = refine(problem, problem.balance(), network.largest_source_side(), control);
    best.keep_better(refine(problem, problem.balance(), network.smallest_source_side(), control));
    best
}

/// The set outside `core` with the least cut weight for its share, if that is below `ratio`.
///
/// Cut edges leave the set when `direction` is forward, and otherwise enter it. Fixed vertices join the set
/// or the core, as their side requires.
pub fn best_outside(
    problem: &Problem,
    core: &[u32],
    direction: Direction,
    mut ratio: f64,
    control: &Control,
) -> Cut {
    let (count, set_is_inside) = (problem.vertex_count(), direction == Direction::Forward);
    let mut in_core = mask_of(count, core);
    problem.fixed_vertices().for_each(|(vertex, inside)| in_core[vertex] = inside != set_is_inside);
    let Some(first) = in_core.iter().position(|&in_core| in_core) else { return problem.no_cut() };
    let leaders = (0..count).map(|vertex| if in_core[vertex] { first } else { vertex } as u32);
    let merged = Contraction::new(problem, leaders.collect());
    let (small, hub) = (&merged.problem, merged.group[first] as usize);
    let held: Vec<u32> = small.fixed_on(set_is_inside).collect();
    // More than the edges of the held vertices can take, so that these never change sides.
    let plenty = 2.0 * held.iter().map(|&vertex| small.graph.degree(vertex as usize)).sum::<f64>();
    let sign = if direction == Direction::Forward { 1.0 } else { -1.0 };
    let (mut network, mut best) = (Network::new(&small.graph), small.no_cut());
    for _ in 0..PARAMETRIC_STEPS {
        let mut supply: Vec<f64> = small.shares.iter().map(|share| sign * ratio * share).collect();
        held.iter().for_each(|&vertex| supply[vertex as usize] += sign * plenty);
        supply[hub] = -2.0 * sign * (ratio + plenty);
        network.route(&small.graph.weights, &supply, control);
        let cut = small.cut(network.largest_source_side());
        let (inside, outside) = small.split(&cut.side);
        let share = if direction == Direction::Forward { inside } else { outside };
        let found = cut.score.value * small.objective.denominator(inside, outside) / share;
        best.keep_better(cut);
        if found < ratio * (1.0 - 1e-9) && !control.is_over() {
            ratio = found;
        } else {
            break;
        }
    }
    problem.cut(merged.expand(&best.side))
}
