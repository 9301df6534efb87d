//! Parting clusters at their barriers, where the weights span many orders.
//!
//! The scores count edges as evidence, so they cannot tell a boundary that a millionth of the volume crosses
//! from one that a billionth does, and they place the lightest vertices by chance.

use super::labelling::Labelling;
use super::level::{Level, tally};
use super::pieces::{grown, pieces};
use super::score::Mass;
use crate::hypergraph::root_of;

/// A vertex whose edges are all under this share of its cluster's heaviest is too light for the scores.
const LIGHT: f64 = 1e-3;
/// A cluster whose heaviest edge leads to one with edges this many times as heavy lies on that one's slope.
const SLOPE: f64 = 10.0;
/// A basin with under this share of the largest one's vertices is a few outliers.
const LEAST_BASIN: f64 = 0.05;

/// The clusters with their light vertices flooded afresh from the others, if that lowers the conductances.
///
/// A flood takes the heaviest edges first, so two of them meet at the lightest passes.
pub fn parted_at_barriers(level: &Level, clusters: Labelling) -> Labelling {
    let strengths = strengths(level);
    let peaks = peaks(&strengths, &clusters);
    let is_firm = |&(node, label): &(usize, u32)| {
        strengths[node] >= LIGHT * peaks[label as usize] || strengths[node] == 0.0
    };
    let firm: Vec<_> = clusters.labels.iter().copied().enumerate().filter(is_firm).collect();
    if firm.len() == level.len() {
        return clusters;
    }
    let reached = grown(level, firm).into_iter().zip(&clusters.labels);
    let flooded = Labelling { labels: reached.map(|(new, &old)| new.unwrap_or(old)).collect(), ..clusters };
    better(level, flooded, clusters)
}

/// As many of the deepest basins, if their conductances are lower. The scores overlook a very light basin.
pub fn or_basins(level: &Level, clusters: Labelling) -> Labelling {
    let mut summits = summits(level);
    if summits.len() < clusters.count {
        return clusters;
    }
    let flooded = |summits: &[(f64, usize)]| grown(level, summits.iter().map(|it| it.1).zip(0..).collect());
    let mut sizes = vec![0.0; summits.len()];
    flooded(&summits).into_iter().flatten().for_each(|label| sizes[label as usize] += 1.0);
    let least = LEAST_BASIN * sizes.iter().copied().fold(0.0, f64::max);
    let mut sizes = sizes.into_iter();
    summits.retain(|&(exit, _)| sizes.next() >= Some(least) || exit == 0.0);
    let Some(deepest) = summits.get(..clusters.count) else { return clusters };

    let last = clusters.count as u32 - 1;
    let label = |(label, mass): (Option<u32>, &Mass)| label.or((mass.weighted == 0).then_some(last));
    let Some(labels) = flooded(deepest).into_iter().zip(&level.masses).map(label).collect() else {
        return clusters;
    };
    better(level, Labelling { labels, ..clusters }, clusters)
}

/// The top node of each basin, after the weight of its heaviest exit as a share of its peak. Deepest first.
fn summits(level: &Level) -> Vec<(f64, usize)> {
    let strengths = strengths(level);
    let highest = strengths.iter().copied().fold(0.0, f64::max);
    if level.weights.iter().all(|&weight| weight >= LIGHT * highest) {
        return Vec::new();
    }
    let mut edges: Vec<usize> = (0..level.weights.len()).collect();
    edges.sort_by(|&a, &b| level.weights[b].total_cmp(&level.weights[a]));
    // As the edges join the nodes, heaviest first, the root of each set is its top.
    let (mut parents, mut exits): (Vec<u32>, _) = ((0..level.len() as u32).collect(), vec![0.0; level.len()]);
    for edge in edges {
        for pair in level.members[edge].windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|member| root_of(&mut parents, member.index) as usize);
            let (lower, higher) = if strengths[a] < strengths[b] { (a, b) } else { (b, a) };
            if lower != higher {
                (parents[lower], exits[lower]) = (higher as u32, level.weights[edge] / strengths[lower]);
            }
        }
    }
    let is_summit = |&(exit, node): &(f64, usize)| exit < LIGHT && strengths[node] > 0.0;
    let mut summits: Vec<_> = exits.into_iter().zip(0..).filter(is_summit).collect();
    summits.sort_by(|a, b| a.0.total_cmp(&b.0));
    summits
}

/// The `new` clusters if they have lower conductances, and are as sound as the `old`.
fn better(level: &Level, new: Labelling, old: Labelling) -> Labelling {
    let piece_count = |clusters: &Labelling| pieces(level, &clusters.labels, 0.0).count;
    let is_better = log_conductances(level, &new) < log_conductances(level, &old)
        && level.masses_of(&new).iter().all(|mass| mass.weighted > 0)
        && piece_count(&new) <= piece_count(&old);
    if is_better { new } else { old }
}

/// The clusters, with each that is only a slope of a far heavier one joined to it.
pub fn without_slopes(level: &Level, clusters: &Labelling) -> Labelling {
    let peaks = peaks(&strengths(level), clusters);
    let mut parents: Vec<usize> = (0..clusters.count).collect();
    for (members, &weight) in level.members.iter().zip(&level.weights) {
        let met = members.iter().map(|member| clusters.labels[member.index as usize] as usize);
        let Some(top) = met.clone().max_by(|&a, &b| peaks[a].total_cmp(&peaks[b])) else { continue };
        met.filter(|&own| weight == peaks[own] && peaks[top] > SLOPE * weight)
            .for_each(|own| parents[own] = top);
    }
    let summit = |mut cluster: usize| {
        while parents[cluster] != cluster {
            cluster = parents[cluster];
        }
        cluster
    };
    clusters.then(&Labelling::numbered((0..clusters.count).map(summit)))
}

/// Each node's heaviest edge.
fn strengths(level: &Level) -> Vec<f64> {
    let weights = level.edges_of.iter().map(|pins| pins.iter().map(|pin| level.weights[pin.index as usize]));
    weights.map(|own| own.fold(0.0, f64::max)).collect()
}

/// The heaviest edge that meets each cluster.
fn peaks(strengths: &[f64], clusters: &Labelling) -> Vec<f64> {
    let mut peaks = vec![0.0; clusters.count];
    for (strength, &label) in strengths.iter().zip(&clusters.labels) {
        peaks[label as usize] = strength.max(peaks[label as usize]);
    }
    peaks
}

/// The sum of their logarithms, in which a clean boundary counts as much as a leaky one.
fn log_conductances(level: &Level, clusters: &Labelling) -> f64 {
    let mut boundaries = vec![0.0; clusters.count];
    for (edge, members) in level.members.iter().enumerate() {
        for own in tally(members, &clusters.labels) {
            boundaries[own.index as usize] += level.cost(edge, own.count);
        }
    }
    let leaky = boundaries.into_iter().zip(level.masses_of(clusters)).filter(|(boundary, _)| *boundary > 0.0);
    leaky.map(|(boundary, mass)| (boundary / mass.volume).ln()).sum()
}
