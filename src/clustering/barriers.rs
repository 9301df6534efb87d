//! Parting clusters at their barriers, where the weights span many orders.
//!
//! The scores count edges as evidence, so they cannot tell a boundary that a millionth of the volume crosses
//! from one that a billionth does, and they place the lightest vertices by chance.

use super::labelling::Labelling;
use super::level::{Level, tally};
use super::pieces::{grown, pieces};

/// A vertex whose edges are all under this share of its cluster's heaviest is too light for the scores.
const LIGHT: f64 = 1e-3;
/// A cluster whose heaviest edge leads to one with edges this many times as heavy lies on that one's slope.
const SLOPE: f64 = 10.0;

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
    let piece_count = |clusters: &Labelling| pieces(level, &clusters.labels, 0.0).count;
    let is_better = log_conductances(level, &flooded) < log_conductances(level, &clusters)
        && level.masses_of(&flooded).iter().all(|mass| mass.weighted > 0)
        && piece_count(&flooded) <= piece_count(&clusters);
    if is_better { flooded } else { clusters }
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
