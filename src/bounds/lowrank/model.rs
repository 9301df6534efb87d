//! What all the cases of one problem share.

use rand::RngExt;

use super::Settings;
use super::constraints::Distance;
use super::counts::has_counts;
use crate::control::Random;
use crate::hypergraph::{Adjacency, Pin};
use crate::problem::Problem;

/// An edge this many times as heavy as any useful cut is as good as uncuttable, and worse conditioned.
const HEAVIEST_CAPACITY: f64 = 2.0;
/// A lighter edge is not used. Near underflow, rounding could overload it by a large part.
const LIGHTEST_CAPACITY: f32 = 1e-30;

/// A problem in the units in which a good cut scores 1.
pub struct Model<'a> {
    pub problem: &'a Problem,
    pub unit: f64,
    pub settings: Settings,
    /// By edge: its weight in that unit, rounded down, and 0 if it cannot be cut.
    pub(super) capacities: Vec<f32>,
    pub(super) total_capacity: f64,
    /// The median of those above 0.
    pub(super) typical_capacity: f32,
    /// Paths run both ways at once where no edge is directed.
    pub(super) path_distance: Distance,
    pub(super) adjacency: Vec<Adjacency>,
    /// The directed edges of more than two members.
    pub(super) wide_edges: Vec<u32>,
    /// By vertex: its part of all the edges' capacity at their members.
    pub degrees: Vec<f64>,
    /// Each vertex once, and more often for its share: the lottery for the ends of paths.
    chances: Vec<u32>,
}

impl<'a> Model<'a> {
    /// `unit` is the value of a good cut, and is positive.
    pub fn new(problem: &'a Problem, unit: f64, settings: Settings) -> Self {
        let (graph, count) = (&problem.graph, problem.vertex_count());
        let capacity = |(pins, weight): (&[_], &f64)| {
            let capacity = ((weight / unit).min(HEAVIEST_CAPACITY) as f32).next_down();
            if pins.is_empty() || capacity < LIGHTEST_CAPACITY { 0.0 } else { capacity }
        };
        let capacities: Vec<f32> = graph.members.iter().zip(&graph.weights).map(capacity).collect();
        let mut live: Vec<f32> = capacities.iter().copied().filter(|&capacity| capacity > 0.0).collect();
        let middle = live.len() / 2;
        let typical_capacity =
            if live.is_empty() { 1.0 } else { *live.select_nth_unstable_by(middle, f32::total_cmp).1 };
        let (mut chances, mut position) = (Vec::new(), 0.5);
        for (vertex, share) in problem.shares.iter().enumerate() {
            position += 1.0 + 3.0 * share * count as f64;
            chances.extend(std::iter::repeat_n(vertex as u32, position as usize));
            position = position.fract();
        }
        let degree = |edges: &[Pin]| edges.iter().map(|edge| f64::from(capacities[edge.index()])).sum();
        let degrees: Vec<f64> = graph.edges_of.iter().map(degree).collect();
        let total: f64 = degrees.iter().sum();
        let is_wide =
            |&edge: &u32| capacities[edge as usize] > 0.0 && has_counts(&graph.members[edge as usize]);
        Self {
            problem,
            wide_edges: (0..graph.edge_count() as u32).filter(is_wide).collect(),
            degrees: degrees.into_iter().map(|degree| degree / total).collect(),
            unit,
            settings,
            total_capacity: live.iter().copied().map(f64::from).sum::<f64>().max(LIGHTEST_CAPACITY.into()),
            capacities,
            typical_capacity,
            path_distance: if graph.directed { Distance::ONE_WAY } else { Distance::TWO_WAY },
            adjacency: graph.directions().iter().map(|&direction| Adjacency::new(graph, direction)).collect(),
            chances,
        }
    }

    /// The vertex at a position from 0 to 1 among the chances.
    pub(super) fn vertex_at(&self, position: f64) -> u32 {
        self.chances[((position * self.chances.len() as f64) as usize).min(self.chances.len() - 1)]
    }

    #[inline]
    pub(super) fn random_vertex(&self, random: &mut Random) -> u32 {
        self.chances[random.random_range(0..self.chances.len())]
    }
}
