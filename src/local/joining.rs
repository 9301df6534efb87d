//! Making a side hang together.

use std::collections::VecDeque;

use crate::hypergraph::{Incidence, mask_of};

/// The search for paths between seeds may visit this many pins for each of the side's, and this many more.
const PINS_FOR_EACH: usize = 50;
const SPARE_PINS: usize = 200_000;

/// The pieces of `side` that hold a seed, with short paths that join them where those lie near.
pub fn joined(graph: &Incidence, side: &[usize], seeds: &[usize]) -> Vec<usize> {
    let mut inside = mask_of(graph.vertex_count(), &side.iter().map(|&at| at as u32).collect::<Vec<_>>());
    let own_pins: usize = side.iter().map(|&vertex| graph.edges_of[vertex].len()).sum();
    let parents = paths_from(graph, &inside, seeds, PINS_FOR_EACH * own_pins + SPARE_PINS);
    let mut on_path = vec![false; graph.vertex_count()];
    for &seed in seeds {
        let mut vertex = Some(seed);
        while let Some(at) = vertex.filter(|&at| !on_path[at]) {
            (on_path[at], inside[at]) = (true, true);
            vertex = (parents[at] as usize).checked_sub(1);
        }
    }

    let (mut kept, mut entered, mut next) = (seeds.to_vec(), vec![false; graph.edge_count()], 0);
    seeds.iter().for_each(|&seed| inside[seed] = false);
    while let Some(&vertex) = kept.get(next) {
        next += 1;
        let unseen = neighbours(graph, vertex, &mut entered);
        kept.extend(unseen.filter(|&member| std::mem::take(&mut inside[member])));
    }
    kept
}

/// Each vertex's parent plus 1, or 0, on paths from the first seed that leave the side as little as they can.
fn paths_from(graph: &Incidence, inside: &[bool], seeds: &[usize], budget: usize) -> Vec<u32> {
    let (mut parents, mut entered) = (vec![0u32; graph.vertex_count()], vec![false; graph.edge_count()]);
    parents[seeds[0]] = seeds[0] as u32 + 1;
    let (mut queue, mut reached, mut work) = (VecDeque::from([seeds[0]]), 0, 0);
    while let Some(vertex) = queue.pop_front() {
        reached += seeds[reached..].iter().take_while(|&&seed| parents[seed] > 0).count();
        if reached == seeds.len() || work > budget {
            break;
        }
        for member in neighbours(graph, vertex, &mut entered) {
            work += 1;
            if parents[member] == 0 {
                parents[member] = vertex as u32 + 1;
                if inside[member] { queue.push_front(member) } else { queue.push_back(member) }
            }
        }
    }
    parents
}

/// The members of a vertex's edges, but for the edges that were entered before.
fn neighbours(graph: &Incidence, vertex: usize, entered: &mut [bool]) -> impl Iterator<Item = usize> {
    let fresh =
        graph.edges_of[vertex].iter().filter(|pin| !std::mem::replace(&mut entered[pin.index()], true));
    fresh.flat_map(|edge| &graph.members[edge.index()]).map(|pin| pin.index())
}
