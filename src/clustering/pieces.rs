//! Making every cluster hang together.

use std::collections::BinaryHeap;

use super::labelling::Labelling;
use super::level::Level;
use super::score::{FAINT, Score};

/// The connected components of a level.
pub fn components(level: &Level) -> Labelling {
    pieces(level, &vec![0; level.len()], 0.0)
}

/// The connected pieces of each cluster, under the edges of at least this weight.
fn pieces(level: &Level, labels: &[u32], least_weight: f64) -> Labelling {
    let mut parents: Vec<u32> = (0..level.len() as u32).collect();
    let mut nodes = Vec::new();
    for (members, _) in level.members.iter().zip(&level.weights).filter(|(_, w)| **w >= least_weight) {
        nodes.clear();
        nodes.extend(members.iter().map(|member| (labels[member.index as usize], member.index)));
        nodes.sort_unstable();
        for pair in nodes.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let (first, second) = (root(&mut parents, pair[0].1), root(&mut parents, pair[1].1));
            parents[first.max(second) as usize] = first.min(second);
        }
    }
    Labelling::numbered((0..level.len() as u32).map(|node| root(&mut parents, node)))
}

fn root(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        parents[node as usize] = parents[parents[node as usize] as usize];
        node = parents[node as usize];
    }
    node
}

/// Connected clusters that have weight, grown from the best pieces of the given ones.
///
/// There are `count` of them. Without a count, each piece of several vertices is one. Every component that
/// has weight gets one before any gets two, and the components that get none join the last.
pub fn connected(level: &Level, labels: &[u32], count: Option<usize>) -> Labelling {
    let pieces = pieces(level, labels, FAINT);
    let coarse = level.contracted(&pieces);
    let score = |piece| Score::Divergence.of(coarse.boundary(piece), coarse.masses[piece]);
    let scores: Vec<f64> = (0..coarse.len()).map(score).collect();
    let mut ranked: Vec<usize> =
        (0..coarse.len()).filter(|&piece| coarse.masses[piece].weighted > 0).collect();
    ranked.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));

    let components = components(&coarse);
    let mut is_served = vec![false; components.count];
    let is_first =
        |&piece: &usize| !std::mem::replace(&mut is_served[components.labels[piece] as usize], true);
    let (mut kept, others): (Vec<usize>, Vec<usize>) = ranked.into_iter().partition(is_first);
    let masses = coarse.masses_of(&components);
    let share = |piece: usize| masses[components.labels[piece] as usize].share;
    kept.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
    let sizes = pieces.sizes();
    kept.extend(others.into_iter().filter(|&piece| count.is_some() || sizes[piece] > 1));
    kept.truncate(count.unwrap_or(usize::MAX));
    pieces.then(&grown(&coarse, &kept))
}

/// A cluster for each of `roots`, which the other nodes join along the heaviest edges.
fn grown(level: &Level, roots: &[usize]) -> Labelling {
    let (mut labels, mut is_entered) = (vec![None; level.len()], vec![false; level.weights.len()]);
    let mut fresh: Vec<(usize, u32)> = roots.iter().copied().zip(0..).collect();
    // The bits of weights are in the order of the weights.
    let mut frontier = BinaryHeap::new();
    loop {
        for (node, label) in fresh.drain(..) {
            labels[node] = Some(label);
            let edges = level.edges_of[node].iter().map(|pin| pin.index as usize);
            let unseen = edges.filter(|&edge| !std::mem::replace(&mut is_entered[edge], true));
            frontier.extend(unseen.map(|edge| (level.weights[edge].to_bits(), edge, label)));
        }
        let Some((_, edge, label)) = frontier.pop() else { break };
        let members = level.members[edge].iter().map(|member| member.index as usize);
        fresh.extend(members.filter(|&node| labels[node].is_none()).map(|node| (node, label)));
    }
    let last = roots.len().saturating_sub(1) as u32;
    Labelling { labels: labels.into_iter().map(|label| label.unwrap_or(last)).collect(), count: roots.len() }
}
