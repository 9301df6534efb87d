//! Finding paths that are shorter than the distance between their ends.

use std::cell::RefCell;

use rand::RngExt;
use rayon::prelude::*;

use super::Model;
use super::constraints::{Link, Multiplier, PathSet};
use super::vector::Vector;
use crate::bounds::GOLDEN;
use crate::control::{Control, Random, fork};
use crate::hypergraph::Tree;

/// Trees grown at once, under the same lengths.
const TREES_AT_ONCE: usize = 4;

thread_local! {
    /// A tree's buffers are too large to make anew for each small hypergraph.
    static TREE: RefCell<Tree> = RefCell::default();
}

/// One round's search, from hubs drawn at random.
pub struct PathSearch<'a> {
    pub model: &'a Model<'a>,
    pub vectors: &'a [Vector],
    /// By edge: the capacity that paths leave.
    pub free: &'a [f32],
    pub mean_length: f32,
    /// The hops that one hub's paths may have together.
    pub hops_per_hub: usize,
    /// What a hub's paths start with together, if its edges allow that.
    pub amount: f32,
}

impl PathSearch<'_> {
    /// The violated paths from and to `count` hubs.
    pub fn run(&self, lengths: &mut [f32], count: usize, random: &mut Random, control: &Control) -> PathSet {
        let (mut all, offset) = (PathSet::default(), random.random::<f64>());
        let hub = |turn: usize| {
            let position = (turn as f64 * GOLDEN + offset).fract();
            (turn, self.model.vertex_at(position), fork(random))
        };
        let mut hubs: Vec<(usize, u32, Random)> = (0..count).map(hub).collect();
        let grain = (10_000 / self.model.problem.graph.size()).max(1);
        for batch in hubs.chunks_mut(TREES_AT_ONCE).take_while(|_| !control.is_over()) {
            let search = |(turn, hub, random): &mut (usize, u32, Random)| {
                TREE.with_borrow_mut(|tree| {
                    self.around(*hub, *turn % self.model.adjacency.len(), lengths, tree, random)
                })
            };
            for paths in batch.par_iter_mut().with_min_len(grain).map(search).collect::<Vec<_>>() {
                // Later hubs go round the edges that these paths will fill.
                for (path, edge) in paths.edges.pairs() {
                    let (amount, edge) = (paths.links[path as usize].multiplier.value, edge as usize);
                    let room = self.free[edge].max(0.0) + 0.2 * self.model.capacities[edge];
                    lengths[edge] += (lengths[edge] + self.mean_length) * (5.0 * amount / room).min(1.0);
                }
                all.extend(&paths, |_| true);
            }
        }
        all
    }

    /// Paths out of a hub, or with `way` 1 into it, to ends drawn by their violation.
    fn around(&self, hub: u32, way: usize, lengths: &[f32], tree: &mut Tree, random: &mut Random) -> PathSet {
        let model = self.model;
        model.adjacency[way].grow(hub, lengths, tree);
        let ends = |other: u32| if way == 0 { (hub, other) } else { (other, hub) };
        let (mut total, mut violated) = (0.0, Vec::new());
        let tries = (model.problem.vertex_count() / 8).max(256).min(model.problem.vertex_count());
        for _ in 0..tries {
            let vertex = model.random_vertex(random);
            let (from, to) = ends(vertex);
            let distance =
                model.path_distance.between(&self.vectors[from as usize], &self.vectors[to as usize]);
            let violation = distance - tree.distance[vertex as usize];
            if violation > 0.0 {
                total += f64::from(violation);
                violated.push((total, vertex));
            }
        }
        let (mut paths, mut edges, mut vertices) = (PathSet::default(), Vec::new(), Vec::new());
        let (mut position, mut chosen) = (random.random::<f64>(), Vec::new());
        while !violated.is_empty()
            && chosen.len() < model.settings.paths_per_hub
            && paths.edges.items().len() < self.hops_per_hub
        {
            position = (position + GOLDEN).fract();
            let end = violated
                [violated.partition_point(|&(sum, _)| sum < position * total).min(violated.len() - 1)]
            .1;
            let is_new = !chosen.contains(&end);
            chosen.push(end);
            if !is_new {
                continue;
            }
            let mut vertex = end;
            while vertex != hub {
                let link = tree.link[vertex as usize];
                edges.push(link.edge);
                vertices.push(if way == 0 { link.parent } else { vertex });
                vertex = link.parent;
            }
            if way == 0 {
                edges.reverse();
                vertices.reverse();
            }
            let room =
                edges.iter().map(|&edge| model.capacities[edge as usize]).fold(f32::INFINITY, f32::min);
            let ((from, to), amount) = (ends(end), self.amount.min(model.settings.path_load * room));
            paths.push(Link { from, to, through: 0, multiplier: Multiplier::new(amount) }, &edges, &vertices);
            edges.clear();
            vertices.clear();
        }
        let count = paths.links.len() as f32;
        paths
            .links
            .iter_mut()
            .for_each(|link| link.multiplier = Multiplier::new(link.multiplier.value / count));
        paths
    }
}
