//! Where a round's hubs go: evenly over the demand, and at vertices whose own edges have room.

use rand::RngExt;

use crate::control::Random;
use crate::hypergraph::{Incidence, NONE, Tree};

/// A hub takes up to so many steps, each to a neighbour with this many times its room, among so many edges and members.
const CLIMBING_STEPS: usize = 2;
const ROOMIER: f32 = 2.0;
const LOOKED_AT: usize = 32;
/// The room that a hub takes up: once for its own flow, and once for gathering.
const HUB_ROOM: f32 = 2.0;

/// The vertices of a tree in depth-first order, which keeps those behind one bottleneck together.
pub fn tour_of(tree: &Tree) -> Vec<u32> {
    let parent = |vertex: u32| Some(tree.link[vertex as usize].parent).filter(|&parent| parent != NONE);
    let mut sizes = vec![1u32; tree.distance.len()];
    for &vertex in tree.order.iter().rev() {
        parent(vertex).into_iter().for_each(|parent| sizes[parent as usize] += sizes[vertex as usize]);
    }
    // Once a vertex has its place, its size gives way to the place of its next child.
    let (mut tour, mut roots_end) = (vec![0; tree.order.len()], 0);
    for &vertex in &tree.order {
        let size = sizes[vertex as usize];
        let next = parent(vertex).map_or(&mut roots_end, |parent| &mut sizes[parent as usize]);
        let place = std::mem::replace(next, *next + size);
        (tour[place as usize], sizes[vertex as usize]) = (vertex, place + 1);
    }
    tour
}

/// The fewest hubs whose own edges can carry as much as a cut of this weight.
pub fn fewest_hubs(graph: &Incidence, cut_weight: f64) -> usize {
    let mut degrees: Vec<f64> = (0..graph.vertex_count()).map(|vertex| graph.degree(vertex)).collect();
    degrees.sort_unstable_by(|a, b| b.total_cmp(a));
    let mut carried = 0.0;
    let is_needed = |degree: &&f64| {
        carried += **degree;
        carried - **degree < cut_weight
    };
    degrees.iter().take_while(is_needed).count()
}

/// By vertex: the room in its edges, in the direction that has less.
pub fn rooms(graph: &Incidence, room: impl Fn(usize) -> f64 + Sync) -> Vec<f32> {
    use rayon::prelude::*;
    let of_vertex = |vertex: usize| {
        let (mut leaving, mut entering) = (0.0, 0.0);
        for edge in &graph.edges_of[vertex] {
            let room = room(edge.index());
            leaving += if edge.is_tail() { room } else { 0.0 };
            entering += if edge.is_head() { room } else { 0.0 };
        }
        f64::min(leaving, entering) as f32
    };
    (0..graph.vertex_count()).into_par_iter().with_min_len(4096).map(of_vertex).collect()
}

/// Cuts the tour into `count` stretches of equal `mass`, and draws a hub from each in proportion to its `fitness`.
///
/// A vertex that fills several stretches is the hub of each.
pub fn draw(
    tour: &[u32],
    count: usize,
    mass: impl Fn(usize) -> f64,
    fitness: impl Fn(usize) -> f64,
    random: &mut Random,
) -> Vec<u32> {
    let masses: Vec<f64> = tour.iter().map(|&vertex| mass(vertex as usize)).collect();
    let scale = count as f64 / masses.iter().sum::<f64>();
    let (mut position, mut stretches) = (random.random::<f64>(), vec![(0.0, NONE); count]);
    for (&vertex, mass) in tour.iter().zip(masses).filter(|&(_, mass)| mass > 0.0) {
        let (first, last) = (position.round() as usize, (position + scale * mass).round() as usize);
        let chance = (mass * fitness(vertex as usize)).max(f64::MIN_POSITIVE);
        let middle = (position + 0.5 * scale * mass) as usize;
        for stretch in if last > first + 1 { first..last } else { middle..middle + 1 } {
            let (total, hub) = &mut stretches[stretch % count];
            *total += chance;
            if random.random::<f64>() * *total <= chance {
                *hub = vertex;
            }
        }
        position += scale * mass;
    }
    let mut last = stretches.iter().rfind(|(_, hub)| *hub != NONE).map_or(tour[0], |&(_, hub)| hub);
    let filled = |(_, hub): (f64, u32)| {
        last = if hub == NONE { last } else { hub };
        last
    };
    stretches.into_iter().map(filled).collect()
}

/// Moves each hub to a neighbour that has far more room, if there is one. A stretch may hold only weak vertices.
pub fn climb(graph: &Incidence, hubs: &mut [u32], mut rooms: Vec<f32>) {
    for hub in hubs {
        for _ in 0..CLIMBING_STEPS {
            let edges = graph.edges_of[*hub as usize].iter().take(LOOKED_AT);
            let neighbours = edges.flat_map(|edge| graph.members[edge.index()].iter().take(LOOKED_AT));
            let roomiest = neighbours.map(|pin| pin.index()).max_by(|&a, &b| rooms[a].total_cmp(&rooms[b]));
            if let Some(other) =
                roomiest.filter(|&other| rooms[other] > ROOMIER * rooms[*hub as usize].max(0.0))
            {
                *hub = other as u32;
            }
        }
        rooms[*hub as usize] -= HUB_ROOM;
    }
}
