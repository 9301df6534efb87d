//! Making every cluster hang together.

use std::collections::{BTreeMap, VecDeque};

use super::labelling::Labelling;
use super::level::Level;
use super::score::{FAINT, Score};
use crate::hypergraph::{join, root_of};

/// The connected components of a level.
pub fn components(level: &Level) -> Labelling {
    pieces(level, &vec![0; level.len()], 0.0)
}

/// The connected pieces of each cluster, under the edges of at least this weight.
pub fn pieces(level: &Level, labels: &[u32], least_weight: f64) -> Labelling {
    let mut parents: Vec<u32> = (0..level.len() as u32).collect();
    let mut nodes = Vec::new();
    for (members, _) in level.members.iter().zip(&level.weights).filter(|(_, w)| **w >= least_weight) {
        if let [first, second] = *members {
            if labels[first.index as usize] == labels[second.index as usize] {
                join(&mut parents, first.index, second.index);
            }
            continue;
        }
        nodes.clear();
        nodes.extend(members.iter().map(|member| (labels[member.index as usize], member.index)));
        nodes.sort_unstable();
        for pair in nodes.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            join(&mut parents, pair[0].1, pair[1].1);
        }
    }
    Labelling::numbered((0..level.len() as u32).map(|node| root_of(&mut parents, node)))
}

/// Connected clusters that have weight, grown from the best pieces of the given ones.
///
/// There are `count` of them. Without a count, each piece of several vertices is one. Every component that
/// has weight gets one before any gets two, and the components that get none join the last.
pub fn connected(level: &Level, labels: &[u32], count: Option<usize>) -> Labelling {
    let pieces = pieces(level, labels, FAINT);
    let contracted = (pieces.count < level.len()).then(|| level.contracted(&pieces));
    let coarse = contracted.as_ref().unwrap_or(level);
    let score = |piece| Score::Divergence.of(coarse.boundary(piece), coarse.masses[piece]);
    let scores: Vec<f64> = (0..coarse.len()).map(score).collect();
    let mut ranked: Vec<usize> =
        (0..coarse.len()).filter(|&piece| coarse.masses[piece].weighted > 0).collect();
    ranked.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));

    let components = components(coarse);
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
    let last = kept.len().saturating_sub(1) as u32;
    let labels = grown(coarse, kept.iter().copied().zip(0..).collect());
    let labels = labels.into_iter().map(|label| label.unwrap_or(last)).collect();
    pieces.then(&Labelling { labels, count: kept.len() })
}

/// Each node's label, as those of the `fresh` nodes spread along the heaviest edges.
pub fn grown(level: &Level, mut fresh: Vec<(usize, u32)>) -> Vec<Option<u32>> {
    let (mut labels, mut is_entered) = (vec![None; level.len()], vec![false; level.weights.len()]);
    // The bits of weights are in the order of the weights. Equal edges go in turn, so that no label takes all.
    let mut frontier: BTreeMap<u64, VecDeque<(u32, u32)>> = BTreeMap::new();
    loop {
        for (node, label) in fresh.drain(..) {
            labels[node] = Some(label);
            let edges = level.edges_of[node].iter().map(|pin| pin.index);
            for edge in edges.filter(|&edge| !std::mem::replace(&mut is_entered[edge as usize], true)) {
                frontier.entry(level.weights[edge as usize].to_bits()).or_default().push_back((edge, label));
            }
        }
        let Some(mut heaviest) = frontier.last_entry() else { return labels };
        let Some((edge, label)) = heaviest.get_mut().pop_front() else {
            heaviest.remove();
            continue;
        };
        let members = level.members[edge as usize].iter().map(|member| member.index as usize);
        fresh.extend(members.filter(|&node| labels[node].is_none()).map(|node| (node, label)));
    }
}
