//! The augmented Lagrangian: `Σ capacity · length + Σ penalties + what depends on the side's share`.
//!
//! A point is the nodes' vectors, and then the edges' lengths packed into rows.

use rayon::prelude::*;

use super::Model;
use super::constraints::{Constraints, Distance, Link, Multiplier, Triangle, penalty};
use super::counts::{COUNTED_SIGNS, Count};
use super::lbfgs::Smooth;
use super::preconditioner::Preconditioner;
use super::share::ShareTerm;
use super::vector::{
    Vector, Vectors, ZERO, inner, normalised, plus, pole, times, update_rows, vectorised, weighted_sum,
};
use crate::control::Random;
use crate::hypergraph::Rows;

/// The work from which constraints are split between threads, and the most parts.
const WORTH_SHARING: usize = 20_000;
const MOST_PARTS: usize = 8;
/// Constraints that go through each step of an evaluation together.
const BLOCK: usize = 64;

pub struct Lagrangian<'a> {
    model: &'a Model<'a>,
    constraints: &'a mut Constraints,
    share: &'a mut ShareTerm,
    preconditioner: Preconditioner,
    /// Each part of the constraints adds to a gradient of its own. Sizes alone decide the parts.
    partial_gradients: Vec<Vectors>,
}

impl<'a> Lagrangian<'a> {
    /// Prepares for points near `point`. Vertices of sign other than 0 stay where they are.
    pub fn new(
        model: &'a Model<'a>,
        constraints: &'a mut Constraints,
        share: &'a mut ShareTerm,
        signs: &[i8],
        point: &[Vector],
        random: &mut Random,
    ) -> Self {
        let work = constraints.work();
        let parts =
            if work < WORTH_SHARING { 1 } else { (work / (16 * point.len()) * 2).clamp(2, MOST_PARTS) };
        let partial_gradients = vec![Vectors::zeros(point.len()); parts];
        let preconditioner = Preconditioner::new(model, constraints, share, signs, point, random);
        Self { model, constraints, share, preconditioner, partial_gradients }
    }

    fn add_penalties(&mut self, point: &[Vector]) -> f64 {
        let Constraints { node_count, pairs, hops, radii, counts, paths, triangles, slack } =
            &mut *self.constraints;
        let (nodes, lengths) = point.split_at(*node_count);
        let (lengths, parts) = (lengths.as_flattened(), self.partial_gradients.len());
        let mut lists = [pairs, hops, radii, &mut paths.links].map(|links| split(links, parts));
        let (mut triangles, mut slack) = (split(triangles, parts), split(slack, parts));
        let (model, path_edges, counted) = (self.model, &paths.edges, &counts.members);
        let mut counts = split(&mut counts.counts, parts);
        let mut first_edge = 0;
        let tasks = self.partial_gradients.iter_mut().map(|gradient| {
            let lists = lists.each_mut().map(|list| list.next().unwrap_or_default());
            let slack = slack.next().unwrap_or_default();
            first_edge += slack.len();
            (
                gradient,
                lists,
                (counts.next().unwrap_or_default(), triangles.next().unwrap_or_default()),
                first_edge - slack.len(),
                slack,
            )
        });
        let values = tasks.collect::<Vec<_>>().into_par_iter().map(|task| {
            let (gradient, [pairs, hops, radii, paths], (counts, triangles), first_edge, slack) = task;
            let (forces, loads) = gradient.split_at_mut(nodes.len());
            let mut pass = Pass { nodes, lengths, forces, loads: loads.as_flattened_mut(), value: 0.0 };
            vectorised(
                #[inline(always)]
                || {
                    pass.add_local(pairs, Distance::TWO_WAY);
                    pass.add_local(hops, Distance::ONE_WAY);
                    pass.add_local(radii, Distance::RADIUS);
                    pass.add_paths(paths, path_edges, model.path_distance);
                    pass.add_counts(counts, counted);
                    pass.add_triangles(triangles);
                    pass.add_lengths(first_edge, slack, &model.capacities);
                },
            );
            pass.value
        });
        values.collect::<Vec<f64>>().iter().sum()
    }
}

fn split<T>(items: &mut [T], parts: usize) -> std::slice::ChunksMut<'_, T> {
    let size = items.len().div_ceil(parts).max(1);
    items.chunks_mut(size)
}

/// One thread's share of an evaluation.
struct Pass<'a> {
    nodes: &'a [Vector],
    lengths: &'a [f32],
    /// The gradient, by node and by edge.
    forces: &'a mut [Vector],
    loads: &'a mut [f32],
    value: f64,
}

impl Pass<'_> {
    /// Adds the penalties of a block of constraints, and returns their slopes.
    ///
    /// Each constraint's steps wait for each other, so a block goes through one step at a time.
    #[inline(always)]
    fn add_penalties<T>(
        &mut self,
        block: &mut [T],
        violations: &[f32; BLOCK],
        of: fn(&mut T) -> &mut Multiplier,
    ) -> [f32; BLOCK] {
        let (mut values, mut penalty_parameter) = ([0.0; BLOCK], [0.0; BLOCK]);
        for (item, (value, penalty_parameter)) in
            block.iter_mut().zip(values.iter_mut().zip(&mut penalty_parameter))
        {
            (*value, *penalty_parameter) = (of(item).value, of(item).penalty_parameter);
        }
        let (mut sums, mut slopes) = ([0.0; 8], [0.0; BLOCK]);
        for group in 0..BLOCK / 8 {
            for (lane, sum) in sums.iter_mut().enumerate() {
                let slot = 8 * group + lane;
                let (penalty, slope) = penalty(values[slot], penalty_parameter[slot], violations[slot]);
                (*sum, slopes[slot]) = (*sum + penalty, slope);
            }
        }
        self.value += f64::from(sums.iter().sum::<f32>());
        slopes
    }

    /// Adds the links' penalties and their pulls on the nodes. `excess` starts as minus their lengths.
    #[inline(always)]
    fn add_links(&mut self, block: &mut [Link], distance: Distance, excess: &mut [f32; BLOCK]) {
        let nodes = self.nodes;
        for (link, excess) in block.iter().zip(&mut *excess) {
            *excess += link.span(distance, nodes);
        }
        let slopes = self.add_penalties(block, excess, |link| &mut link.multiplier);
        let (forces, lean) = (&mut self.forces[..nodes.len()], pole(distance.linear));
        for (link, slope) in block.iter_mut().zip(slopes) {
            link.multiplier.slope = slope;
            let (from, to) = (link.from as usize, link.to as usize);
            let gap = plus(&nodes[from], -1.0, &nodes[to]);
            let pull = times(slope, &plus(&lean, 2.0 * distance.square, &gap));
            forces[from] = plus(&forces[from], 1.0, &pull);
            forces[to] = plus(&forces[to], -1.0, &pull);
        }
    }

    #[inline(always)]
    fn add_local(&mut self, links: &mut [Link], distance: Distance) {
        let mut excess = [0.0; BLOCK];
        for block in links.chunks_mut(BLOCK) {
            for (link, excess) in block.iter().zip(&mut excess) {
                *excess = -self.lengths[link.through as usize];
            }
            self.add_links(block, distance, &mut excess);
            let loads = &mut *self.loads;
            for link in block {
                loads[link.through as usize] -= link.multiplier.slope;
            }
        }
    }

    #[inline(always)]
    fn add_paths(&mut self, links: &mut [Link], rows: &Rows, distance: Distance) {
        let (mut excess, lengths) = ([0.0; BLOCK], self.lengths);
        for block in links.chunks_mut(BLOCK) {
            for (link, excess) in block.iter().zip(&mut excess) {
                // Separate sums do not wait for each other.
                let ((fours, rest), mut sums) = (rows[link.through as usize].as_chunks::<4>(), [0.0; 4]);
                for four in fours {
                    for lane in 0..4 {
                        sums[lane] -= lengths[four[lane] as usize];
                    }
                }
                for &edge in rest {
                    sums[0] -= lengths[edge as usize];
                }
                *excess = (sums[0] + sums[1]) + (sums[2] + sums[3]);
            }
            self.add_links(block, distance, &mut excess);
            let loads = &mut *self.loads;
            for link in block {
                let slope = link.multiplier.slope;
                for &edge in &rows[link.through as usize] {
                    loads[edge as usize] -= slope;
                }
            }
        }
    }

    #[inline(always)]
    fn add_counts(&mut self, counts: &mut [Count], members: &Rows) {
        let (mut excess, mut sums) = ([0.0; BLOCK], [[ZERO; 2]; BLOCK]);
        for block in counts.chunks_mut(BLOCK) {
            for ((count, excess), sums) in block.iter().zip(&mut excess).zip(&mut sums) {
                *sums = count.sums(members, self.nodes);
                *excess = count.span(sums) - self.lengths[count.edge as usize];
            }
            let slopes = self.add_penalties(block, &excess, |count| &mut count.multiplier);
            for ((count, sums), slope) in block.iter_mut().zip(&sums).zip(slopes) {
                count.multiplier.slope = slope;
                self.loads[count.edge as usize] -= count.multiplier.slope;
                for side in 0..2 {
                    let pull = times(
                        -2.0 * count.multiplier.slope * count.weight(side) * COUNTED_SIGNS[side],
                        &sums[side],
                    );
                    for &vertex in &members[count.row as usize + side] {
                        self.forces[vertex as usize] = plus(&self.forces[vertex as usize], 1.0, &pull);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn add_triangles(&mut self, triangles: &mut [Triangle]) {
        let (mut excess, mut sums) = ([0.0; BLOCK], [ZERO; BLOCK]);
        for block in triangles.chunks_mut(BLOCK) {
            for ((triangle, excess), sum) in block.iter().zip(&mut excess).zip(&mut sums) {
                *sum = triangle.sum(self.nodes);
                *excess = 0.25 * (1.0 - inner(sum, sum));
            }
            let slopes = self.add_penalties(block, &excess, |triangle| &mut triangle.multiplier);
            let forces = &mut *self.forces;
            for ((triangle, sum), slope) in block.iter_mut().zip(&sums).zip(slopes) {
                triangle.multiplier.slope = slope;
                for corner in 0..3 {
                    let force = &mut forces[triangle.nodes[corner] as usize];
                    *force = plus(
                        force,
                        -0.5 * triangle.multiplier.slope * f32::from(triangle.signs[corner]),
                        sum,
                    );
                }
            }
        }
    }

    /// Adds what the edges' lengths cost, and the penalty on negative ones.
    #[inline(always)]
    fn add_lengths(&mut self, first_edge: usize, slack: &mut [Multiplier], capacities: &[f32]) {
        let mut excess = [0.0; BLOCK];
        for (block, first) in slack.chunks_mut(BLOCK).zip((first_edge..).step_by(BLOCK)) {
            let mut cost = 0.0;
            for ((length, capacity), excess) in
                self.lengths[first..][..block.len()].iter().zip(&capacities[first..]).zip(&mut excess)
            {
                *excess = -length;
                cost += capacity * length;
            }
            self.value += f64::from(cost);
            let slopes = self.add_penalties(block, &excess, |slack| slack);
            let edges = self.loads[first..].iter_mut().zip(&capacities[first..]);
            for ((slack, slope), (load, capacity)) in block.iter_mut().zip(slopes).zip(edges) {
                (slack.slope, *load) = (slope, *load + capacity - slope);
            }
        }
    }
}

impl Smooth for Lagrangian<'_> {
    fn evaluate(&mut self, point: &[Vector], gradient: &mut [Vector]) -> f64 {
        let shares = &self.model.problem.shares;
        let (share_value, pull) = self.share.evaluate(&weighted_sum(shares, point));
        self.partial_gradients.par_iter_mut().for_each(|partial| partial.fill(ZERO));
        let value = self.add_penalties(point);
        let partials: Vec<&[Vector]> = self.partial_gradients.iter().map(|partial| &partial[..]).collect();
        update_rows(
            gradient,
            #[inline(always)]
            |index, row| {
                let mut sum = ZERO;
                for partial in &partials {
                    sum = plus(&sum, 1.0, &partial[index]);
                }
                if let Some(&share) = shares.get(index) {
                    sum = plus(&sum, share as f32, &pull);
                    sum = plus(&sum, -inner(&sum, &point[index]), &point[index]);
                }
                *row = sum;
                0.0
            },
        );
        value + share_value
    }

    fn precondition(&self, point: &[Vector], gradient: &[Vector], out: &mut [Vector]) {
        self.preconditioner.apply(point, gradient, out);
    }

    #[inline(always)]
    fn retract(&self, index: usize, row: &Vector) -> Vector {
        if index < self.model.problem.vertex_count() { normalised(row) } else { *row }
    }
}
