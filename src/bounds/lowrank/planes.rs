//! Changing the constraints between rounds: the idle ones go, and violated ones come.

use std::mem::take;

use rand::RngExt;

use super::constraints::{Distance, Link, Multiplier, PathSet, Triangle, is_wide};
use super::paths::{FIRST_LOAD, PathSearch};
use super::{Model, Relaxation, Settings, triangles};
use crate::control::{Control, Random, fork};

/// The paths' hops may be this many times the hypergraph's size, and a round adds at most this part of them.
const HOPS_PER_PIN: usize = 10;
const NEW_HOPS: f64 = 0.2;
const PATHS_PER_HUB: usize = 120;
/// What a round's new paths and new triangles carry together, in units of the best cut's value.
const NEW_PATHS: f32 = 0.2;
const NEW_TRIANGLES: f64 = 0.0125;
/// A path or a triangle goes once it carries only this part of what a new one does.
const IDLE_PATH: f32 = 0.1;
const IDLE_TRIANGLE: f32 = 0.3;
/// The triangles that are kept are at most as many as so many rounds add.
const KEPT_ROUNDS: usize = 6;
/// Paths whose violation is under this part of the scale are passed over.
const TOLERANCE: f64 = 0.01;

impl Relaxation {
    /// In each wide directed edge, trades the hop of least multiplier for a longer one.
    pub(super) fn trade_hops(&mut self, model: &Model, random: &mut Random) {
        let point = &self.point;
        let distance = |from: usize, to: usize| Distance::ONE_WAY.between(&point[from], &point[to]);
        for hops in self.constraints.hops.chunk_by_mut(|a, b| a.through == b.through) {
            let pins = &model.problem.graph.members[hops[0].through as usize];
            if hops.len() < 8 || !is_wide(pins) {
                continue;
            }
            let tail = || pins.iter().filter(|pin| pin.is_tail()).map(|pin| pin.index());
            let head = || pins.iter().filter(|pin| pin.is_head()).map(|pin| pin.index());
            let mut from = hops[random.random_range(0..hops.len())].from as usize;
            let to = head().max_by(|&a, &b| distance(from, a).total_cmp(&distance(from, b))).unwrap_or(from);
            from = tail().max_by(|&a, &b| distance(a, to).total_cmp(&distance(b, to))).unwrap_or(from);
            let (from, to) = (from as u32, to as u32);
            let is_new = from != to && !hops.iter().any(|hop| (hop.from, hop.to) == (from, to));
            let amount = 0.2 * hops.iter().map(|hop| hop.multiplier.value).sum::<f32>() / hops.len() as f32;
            let weakest = hops.iter_mut().min_by(|a, b| a.multiplier.value.total_cmp(&b.multiplier.value));
            if let Some(hop) = weakest.filter(|hop| is_new && hop.multiplier.value < amount) {
                *hop = Link { from, to, through: hop.through, multiplier: Multiplier::new(amount) };
            }
        }
    }

    /// Renews the paths and the triangles side by side.
    pub(super) fn renew_planes(
        &mut self,
        model: &Model,
        settings: &Settings,
        random: &mut Random,
        control: &Control,
    ) {
        let (paths, mut triangles) =
            (take(&mut self.constraints.paths), take(&mut self.constraints.triangles));
        let mut other = fork(random);
        (self.constraints.paths, ()) = rayon::join(
            || self.renewed_paths(paths, model, settings.hubs, random, control),
            || self.renew_triangles(&mut triangles, model, settings.triangles, &mut other),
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
        let (most_hops, amount) = (HOPS_PER_PIN * model.problem.graph.size(), NEW_PATHS / hubs as f32);
        let idle = IDLE_PATH / PATHS_PER_HUB as f32 * amount.min(FIRST_LOAD * model.typical_capacity);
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
        let mut recent: Vec<&Link> = kept.links.iter().rev().take(kept.links.len() / 4).collect();
        recent.sort_by(|a, b| b.multiplier.value.total_cmp(&a.multiplier.value));
        let leads: Vec<(u32, u32)> = recent.iter().take(8 * hubs).map(|link| (link.from, link.to)).collect();
        let search = PathSearch {
            model,
            vectors: &self.point,
            free: &free,
            leads: &leads,
            mean_length,
            paths_per_hub: PATHS_PER_HUB,
            hops_per_hub: (NEW_HOPS * most_hops as f64 / hubs as f64) as usize,
            tolerance: (TOLERANCE * self.share.scale()) as f32,
            amount,
        };
        kept.extend(&search.run(&mut lengths, hubs, random, control), |_| true);
        kept
    }

    /// Drops the triangles that carry least, and adds at most `count` violated ones.
    fn renew_triangles(&self, kept: &mut Vec<Triangle>, model: &Model, count: usize, random: &mut Random) {
        let pivot = self.signs.len() - 1;
        let mut corners: Vec<u32> = match pivot <= triangles::MOST_CORNERS {
            true => (0..pivot as u32).collect(),
            false => (0..triangles::MOST_CORNERS).map(|_| model.random_vertex(random)).collect(),
        };
        corners.retain(|&vertex| self.signs[vertex as usize] == 0);
        corners.push(pivot as u32);
        corners.sort_unstable();
        corners.dedup();
        let amount = (NEW_TRIANGLES * self.share.scale() / count as f64) as f32;
        kept.retain(|triangle| triangle.multiplier.value > IDLE_TRIANGLE * amount);
        let most = KEPT_ROUNDS * count;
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
