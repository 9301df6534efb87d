//! Parts within their limits, whatever they cut. This is bin packing, searched depth first from the heaviest vertex.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::Level;
use crate::error::{Error, Result};
use crate::hypergraph::NONE;

/// Whether a part is empty, its room, and the part. Two that agree in the first two are interchangeable.
type Bin = (bool, u64, u32);

/// What has been tried for a vertex.
#[derive(Clone, Copy)]
enum Tried {
    Nothing,
    Preferred,
    /// The preferred part, and all from the emptiest down to this one.
    DownTo(Bin),
}

struct Bins<'a> {
    most: &'a [u64],
    held: Vec<u64>,
    sorted: BTreeSet<Bin>,
    empty: usize,
    /// The lightest vertex, and the room in the parts that could still take it.
    lightest: u64,
    usable: u128,
}

impl Bins<'_> {
    fn bin(&self, part: u32) -> Bin {
        let held = self.held[part as usize];
        (held == 0, self.most[part as usize] - held, part)
    }

    fn list(&mut self, part: u32, is_listed: bool) {
        let bin = self.bin(part);
        let (empty, usable) = (usize::from(bin.0), u128::from(if bin.1 < self.lightest { 0 } else { bin.1 }));
        if is_listed {
            (self.empty, self.usable, _) =
                (self.empty + empty, self.usable + usable, self.sorted.insert(bin));
        } else {
            (self.empty, self.usable, _) =
                (self.empty - empty, self.usable - usable, self.sorted.remove(&bin));
        }
    }

    fn change(&mut self, part: u32, by: i64) {
        self.list(part, false);
        self.held[part as usize] = self.held[part as usize].wrapping_add_signed(by);
        self.list(part, true);
    }

    /// The next kind of part that has room for a weight.
    fn after(&self, tried: Tried, weight: u64) -> Option<Bin> {
        let end = if let Tried::DownTo((is_empty, room, _)) = tried {
            (is_empty, room, 0)
        } else {
            (true, u64::MAX, NONE)
        };
        let fitting = |end: Bin| self.sorted.range(..end).next_back().copied().filter(|bin| bin.1 >= weight);
        fitting(end).or_else(|| fitting(end.min((true, 0, 0))))
    }
}

/// Allowed parts, in which vertices are where `near` has them as far as they fit, after at most so many `retreats`.
///
/// `near` may be empty. The refusal is certain if every way was tried.
pub fn packed(level: &Level, near: &[u32], mut retreats: usize) -> Result<Vec<u32>> {
    let refusal = |is_certain| Error::Unbalanced { is_certain, nearest: Vec::new() };
    let (weights, most) = (&level.weights, &level.rules.most);
    let first = |vertex: usize| {
        if level.fixed[vertex] == NONE { near.get(vertex).copied().unwrap_or(0) } else { level.fixed[vertex] }
    };
    let mut labels: Vec<u32> = (0..weights.len()).map(first).collect();
    let mut order: Vec<usize> =
        (0..weights.len()).filter(|&v| level.fixed[v] == NONE && weights[v] > 0).collect();
    order.sort_by_key(|&vertex| Reverse(weights[vertex]));
    let mut held = level.held(&labels);
    order.iter().for_each(|&vertex| held[labels[vertex] as usize] -= weights[vertex]);
    if held.iter().zip(most).any(|(held, most)| held > most) {
        return Err(refusal(true));
    }
    let lightest = order.last().map_or(0, |&vertex| weights[vertex]);
    let mut bins = Bins { most, held, sorted: BTreeSet::new(), empty: 0, lightest, usable: 0 };
    (0..most.len() as u32).for_each(|part| bins.list(part, true));
    let mut left: u64 = order.iter().map(|&vertex| weights[vertex]).sum();
    let (mut path, mut tried) = (Vec::new(), Tried::Nothing);
    while path.len() < order.len() || bins.empty > 0 {
        let is_hopeful = bins.empty <= order.len() - path.len() && u128::from(left) <= bins.usable;
        let step = order.get(path.len()).filter(|_| is_hopeful).and_then(|&vertex| {
            match (tried, near.get(vertex)) {
                (Tried::Nothing, Some(&part)) if bins.bin(part).1 >= weights[vertex] => {
                    Some((vertex, part, Tried::Preferred))
                }
                _ => bins.after(tried, weights[vertex]).map(|bin| (vertex, bin.2, Tried::DownTo(bin))),
            }
        });
        if let Some((vertex, part, now)) = step {
            bins.change(part, weights[vertex] as i64);
            (labels[vertex], left, tried) = (part, left - weights[vertex], Tried::Nothing);
            path.push(now);
        } else {
            tried = path.pop().ok_or_else(|| refusal(true))?;
            retreats = retreats.checked_sub(1).ok_or_else(|| refusal(false))?;
            let vertex = order[path.len()];
            bins.change(labels[vertex], -(weights[vertex] as i64));
            left += weights[vertex];
        }
    }
    Ok(labels)
}
