//! The cuts of weight zero in a hypergraph that is not strongly connected.

/// The most balanced side that no edge leaves, among the topological order's, if one has weight both ways.
pub fn zero_cut(components: &[u32], shares: &[f64]) -> Option<Vec<bool>> {
    let mut held = vec![0.0; components.iter().max().map_or(0, |&last| last as usize + 1)];
    components.iter().zip(shares).for_each(|(&component, share)| held[component as usize] += share);
    let mut after = vec![0.0; held.len() + 1];
    (0..held.len()).rev().for_each(|component| after[component] = after[component + 1] + held[component]);
    let (mut before, mut best) = (0.0, (0.0, 0));
    for (component, share) in held.iter().enumerate() {
        before += share;
        if f64::min(before, after[component + 1]) > best.0 {
            best = (f64::min(before, after[component + 1]), component as u32);
        }
    }
    (best.0 > 0.0).then(|| components.iter().map(|&component| component <= best.1).collect())
}
