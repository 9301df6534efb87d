//! Changing the constraints between rounds: the idle ones go, and violated ones come.

use std::mem::take;

use super::constraints::{PathSet, Triangle};
use super::paths::PathSearch;
use super::{Budget, Model, Relaxation, triangles};
use crate::control::{Control, Random, fork};

impl Relaxation {
    /// Renews the paths and the triangles side by side.
    pub(super) fn renew_planes(
        &mut self,
        model: &Model,
        budget: &Budget,
        random: &mut Random,
        control: &Control,
    ) {
        let (paths, mut triangles) =
            (take(&mut self.constraints.paths), take(&mut self.constraints.triangles));
        let mut other = fork(random);
        (self.constraints.paths, ()) = rayon::join(
            || self.renewed_paths(paths, model, budget.hubs, random, control),
            || self.renew_triangles(&mut triangles, model, budget.triangles, &mut other),
        );
        self.constraints.triangles = triangles;
    }

    /// Drops the paths that carry least, and adds violated ones from `hubs` trees.
    fn renewed_paths(
        &self,
        paths: PathSet,
        model: &Model,
        hubs: usize,
        random: &mut Random,
        control: &Control,
    ) -> PathSet {
        let settings = &model.settings;
        let (most_hops, amount) =
            (settings.hops_per_pin * model.problem.graph.size(), settings.new_paths / hubs as f32);
        let idle = settings.idle_path / settings.paths_per_hub as f32
            * amount.min(settings.path_load * model.typical_capacity);
        let mut kept = busiest(paths, most_hops, idle);
        let mut free = model.capacities.clone();
        for (link, edges) in kept.links.iter().zip(kept.edges.iter()) {
            edges.iter().for_each(|&edge| free[edge as usize] -= link.multiplier.value);
        }
        // Among the many edges of length 0, a toll steers paths to those that have room.
        let mean_length = self.mean_length(model);
        let length = |((length, free), capacity): ((&f32, &f32), &f32)| {
            let crowding = (model.typical_capacity / (free.max(0.0) + 0.2 * capacity)).min(5.0);
            (length.max(0.0) + 0.25 * mean_length * crowding).max(0.0) + 1e-20
        };
        let mut lengths: Vec<f32> =
            self.lengths().iter().zip(&free).zip(&model.capacities).map(length).collect();
        let search = PathSearch {
            model,
            vectors: &self.point,
            free: &free,
            mean_length,
            hops_per_hub: (settings.new_hops * most_hops as f64 / hubs as f64) as usize,
            amount,
        };
        kept.extend(&search.run(&mut lengths, hubs, random, control), |_| true);
        kept
    }

    /// Drops the triangles that carry least, and adds at most `count` violated ones.
    fn renew_triangles(&self, kept: &mut Vec<Triangle>, model: &Model, count: usize, random: &mut Random) {
        let (settings, pivot) = (&model.settings, self.signs.len() - 1);
        let mut corners: Vec<u32> = match pivot <= triangles::MOST_CORNERS {
            true => (0..pivot as u32).collect(),
            false => (0..triangles::MOST_CORNERS).map(|_| model.random_vertex(random)).collect(),
        };
        corners.retain(|&vertex| self.signs[vertex as usize] == 0);
        corners.push(pivot as u32);
        corners.sort_unstable();
        corners.dedup();
        let amount = (settings.new_triangles * self.share.scale() / count as f64) as f32;
        kept.retain(|triangle| triangle.multiplier.value > settings.idle_triangle * amount);
        let most = settings.triangle_rounds * count;
        if kept.len() > most {
            kept.select_nth_unstable_by(most, |a, b| b.multiplier.value.total_cmp(&a.multiplier.value));
            kept.truncate(most);
        }
        triangles::add_violated(kept, &self.point, &corners, (3 * count, count), amount, random);
    }
}

/// The paths that carry most, and more than `idle`, as far as they fit in `most_hops`.
fn busiest(paths: PathSet, most_hops: usize, idle: f32) -> PathSet {
    // A path's ends cost about as much as four hops.
    let sized = paths
        .links
        .iter()
        .zip(paths.edges.iter())
        .map(|(link, edges)| (link.multiplier.value, edges.len() + 4));
    let mut sized: Vec<(f32, usize)> = sized.collect();
    sized.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut hops = 0;
    let overflows = |&&(_, size): &&(f32, usize)| {
        hops += size;
        hops > most_hops
    };
    let (least, mut kept) =
        (sized.iter().find(overflows).map_or(idle, |first| first.0.max(idle)), PathSet::default());
    kept.extend(&paths, |link| link.multiplier.value > least);
    kept
}
