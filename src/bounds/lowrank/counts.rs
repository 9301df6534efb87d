//! Constraints in the count of an edge's tails inside, and of its heads outside.
//!
//! A count c of level a has the defect (c - a)(c - a - 1) / (a (a + 1)). That is 1 at 0, and never negative at a whole
//! number, so an edge is at least as long as 1 less its two defects.

use rayon::prelude::*;

use super::constraints::Multiplier;
use super::vector::{Vector, ZERO, inner, plus, pole, vectorised};
use super::{Model, Relaxation};
use crate::hypergraph::{Pin, Rows, is_undirected};

/// A tail counts where its sign is 1, and a head where it is -1.
pub const COUNTED_SIGNS: [f32; 2] = [1.0, -1.0];
/// A smaller violation may be rounding.
const ROUNDING: f32 = 1e-4;

#[derive(Debug, Clone, Copy)]
pub struct Count {
    pub edge: u32,
    /// The row of its tails, which that of its heads follows.
    pub row: u32,
    pub levels: [u32; 2],
    pub multiplier: Multiplier,
}

impl Count {
    /// The weight of a side's square, in which the defect is `weight · (|sum|² - 1)`.
    #[inline(always)]
    pub fn weight(&self, side: usize) -> f32 {
        weight_of(self.levels[side] as f32)
    }

    /// For each side, the vector that stands for 2c - 2a - 1.
    #[inline(always)]
    pub fn sums(&self, members: &Rows, nodes: &[Vector]) -> [Vector; 2] {
        let mut sums = [ZERO; 2];
        for side in 0..2 {
            let row = &members[self.row as usize + side];
            let mut sum = pole(row.len() as f32 - 2.0 * self.levels[side] as f32 - 1.0);
            for &vertex in row {
                sum = plus(&sum, COUNTED_SIGNS[side], &nodes[vertex as usize]);
            }
            sums[side] = sum;
        }
        sums
    }

    /// The least length that it leaves to its edge.
    #[inline(always)]
    pub fn span(&self, [tails, heads]: &[Vector; 2]) -> f32 {
        1.0 - self.weight(0) * (inner(tails, tails) - 1.0) - self.weight(1) * (inner(heads, heads) - 1.0)
    }
}

#[inline(always)]
fn weight_of(level: f32) -> f32 {
    (4.0 * level * (level + 1.0)).recip()
}

/// In the order of their edges.
#[derive(Debug, Clone, Default)]
pub struct CountSet {
    pub counts: Vec<Count>,
    pub members: Rows,
}

impl CountSet {
    fn push(&mut self, count: Count, sides: [&[u32]; 2]) {
        self.counts.push(Count { row: self.members.len() as u32, ..count });
        sides.into_iter().for_each(|side| self.members.push(side.iter().copied()));
    }

    pub fn sides(&self, count: &Count) -> [&[u32]; 2] {
        [0, 1].map(|side| &self.members[count.row as usize + side])
    }
}

/// Some members of one side of an edge, with their best level and its defect.
struct Counted {
    members: Vec<u32>,
    level: u32,
    defect: f32,
}

impl Relaxation {
    /// Gives each directed edge the count that it violates most, in place of the one that carries least.
    pub(super) fn renew_counts(&mut self, model: &Model) {
        let (graph, old) = (&model.problem.graph, std::mem::take(&mut self.constraints.counts));
        let (settings, lengths, nodes) = (&model.settings, self.lengths(), &self.point[..]);
        let violated = |&edge: &u32| {
            let (pins, length) = (&graph.members[edge as usize], lengths[edge as usize].max(0.0));
            let [[all_tails, tails], [all_heads, heads]] = vectorised(
                #[inline(always)]
                || [least_defects(pins, 0, nodes), least_defects(pins, 1, nodes)],
            );
            let excess = |sides: &[Counted; 2]| 1.0 - sides[0].defect - sides[1].defect - length;
            let (whole, chosen) = ([all_tails, all_heads], [tails, heads]);
            let sides = if excess(&whole) > settings.whole_sides * excess(&chosen) { whole } else { chosen };
            // With one member on each side, it says less than their hop.
            let is_wide = sides[0].members.len() + sides[1].members.len() > 2;
            (is_wide && excess(&sides) > ROUNDING).then_some(sides)
        };
        let found: Vec<_> = model.wide_edges.par_iter().with_min_len(256).map(violated).collect();
        let part = settings.count_load.min((settings.new_counts / model.total_capacity) as f32);
        let (mut kept, mut earlier) = (CountSet::default(), &old.counts[..]);
        for (&edge, sides) in model.wide_edges.iter().zip(found) {
            let own = earlier
                .split_off(..earlier.iter().take_while(|it| it.edge == edge).count())
                .unwrap_or_default();
            let amount = part * model.capacities[edge as usize].min(model.typical_capacity);
            let new = sides.as_ref().map(|sides| {
                (sides.each_ref().map(|it| it.level), sides.each_ref().map(|it| &it.members[..]))
            });
            let new = new.filter(|&new| own.iter().all(|it| (it.levels, old.sides(it)) != new));
            let mut busy: Vec<&Count> = own.iter().collect();
            busy.sort_by(|a, b| b.multiplier.value.total_cmp(&a.multiplier.value));
            // A new one takes the place only of one that carries less than it will.
            let new = new.filter(|_| {
                busy.get(settings.counts_per_edge - 1).is_none_or(|last| last.multiplier.value < amount)
            });
            busy.into_iter()
                .take(settings.counts_per_edge - usize::from(new.is_some()))
                .for_each(|it| kept.push(*it, old.sides(it)));
            if let Some((levels, members)) = new {
                kept.push(Count { edge, row: 0, levels, multiplier: Multiplier::new(amount) }, members);
            }
        }
        self.constraints.counts = kept;
    }
}

/// Whether an edge can have a count that says more than its hops.
pub fn has_counts(pins: &[Pin]) -> bool {
    pins.len() > 2 && !is_undirected(pins)
}

/// All of an edge's tails or heads, and the better of two greedy choices: one that adds members, and one that drops them.
#[inline(always)]
fn least_defects(pins: &[Pin], side: usize, nodes: &[Vector]) -> [Counted; 2] {
    let own = pins.iter().filter(|pin| if side == 0 { pin.is_tail() } else { pin.is_head() });
    // Each member's vector stands for twice its part in the count.
    let mut members: Vec<(Vector, u32, [bool; 2])> = own
        .map(|pin| {
            (plus(&pole(1.0), COUNTED_SIGNS[side], &nodes[pin.index()]), pin.index() as u32, [false, true])
        })
        .collect();
    members.sort_unstable_by(|a, b| b.0[0].total_cmp(&a.0[0]));
    let highest = members.len() as f32;
    let rated = |sum: &Vector| {
        let square = inner(sum, sum);
        let level = ((square / (2.0 * sum[0]).max(1e-20)).min(highest) as u32).max(1);
        (1.0 + weight_of(level as f32) * (square - (4 * level + 2) as f32 * sum[0]), level)
    };
    let mut sums = [ZERO; 2];
    for (vector, ..) in &members {
        sums[1] = plus(&sums[1], 1.0, vector);
    }
    let mut best = [(f32::INFINITY, 1), rated(&sums[1])];
    let whole = best[1];
    for step in 0..members.len() {
        for (way, index, sign) in [(0, step, 1.0), (1, members.len() - 1 - step, -1.0)] {
            let sum = plus(&sums[way], sign, &members[index].0);
            let rating = rated(&sum);
            if rating.0 < best[way].0 {
                (best[way], sums[way]) = (rating, sum);
                members[index].2[way] ^= true;
            }
        }
    }
    let way = usize::from(best[1].0 < best[0].0);
    members.sort_unstable_by_key(|member| member.1);
    let counted = |(defect, level): (f32, u32), way: Option<usize>| {
        let members = members.iter().filter(|member| way.is_none_or(|way| member.2[way]));
        Counted { members: members.map(|member| member.1).collect(), level, defect }
    };
    [counted(whole, None), counted(best[way], Some(way))]
}
