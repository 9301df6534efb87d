//! Whether any side is in range, which is subset sum.
//!
//! Light vertices fill every gap, so only the heavy ones need a search. That meets in the middle.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_integer::Integer;

use super::{ExactRange, Problem};
use crate::control::Control;
use crate::hypergraph::order_by;

/// The lists of sums may be merged this many times their greatest length.
const WORK_PER_SUM: usize = 16;
/// Where divisibility has settled the question, sums are listed only to name the nearest.
const FEW_SUMS: usize = 1 << 12;

#[derive(Debug, PartialEq)]
pub enum Fit {
    Side(Vec<bool>),
    /// No side is in range. The nearest shares that a side can hold, as far as they are known.
    Impossible(Vec<f64>),
    /// The search gave up.
    Unknown,
}

/// A side in range that obeys the fixed vertices, as `near` does, and differs from it in few of low `cost`.
///
/// It gives up at lists of `most_sums`, and when it is stopped. A time limit does not end it.
pub fn fit(
    problem: &Problem,
    range: &ExactRange,
    mut near: Vec<bool>,
    cost: &[f64],
    most_sums: usize,
    control: &Control,
) -> Fit {
    let by_cost = order_by(cost.iter().copied()).into_iter().map(|vertex| vertex as usize);
    let free: Vec<usize> =
        by_cost.filter(|&v| problem.fixed(v).is_none() && range.weights[v] > 0.0).collect();
    let held = range.weight_of(|vertex| problem.fixed(vertex) == Some(true));
    let divisor = common_divisor(free.iter().map(|&vertex| range.units(vertex)));
    let low = (&range.low - &held).next_multiple_of(&divisor);
    let high = (&range.high - &held).prev_multiple_of(&divisor);

    let mut light = free.clone();
    light.sort_by(|&a, &b| range.weights[a].total_cmp(&range.weights[b]));
    let (gap, mut filling) = (&high - &low + &divisor, BigInt::ZERO);
    let fills = |&&vertex: &&usize| {
        let weight = range.units(vertex);
        (weight <= &gap + &filling).then(|| filling += weight).is_some()
    };
    light.truncate(light.iter().take_while(fills).count());
    let heaviest_light = light.last().map_or(0.0, |&vertex| range.weights[vertex]);
    let heavy: Vec<usize> =
        free.into_iter().filter(|&vertex| range.weights[vertex] > heaviest_light).collect();

    let weight_in =
        |side: &[bool]| heavy.iter().filter(|&&v| side[v]).map(|&v| range.units(v)).sum::<BigInt>();
    let mut sums = Sums::new(weight_in(&near), &low - &filling, high.clone());
    let (bundles, most_sums) = (bundles(range, &heavy, &near), if low > high { FEW_SUMS } else { most_sums });
    let flipped = loop {
        let nearest = match sums.meet() {
            Ok(flipped) => break flipped,
            Err(nearest) => nearest,
        };
        let Some(bundle) = bundles.get(sums.steps) else {
            let [below, above] = nearest;
            let weights = below.map(|sum| sum + &filling).into_iter().chain(above).map(|sum| sum + &held);
            let proper = weights.filter(|weight| BigInt::ZERO < *weight && *weight < range.total);
            return Fit::Impossible(proper.map(|weight| quotient(&weight, &range.total)).collect());
        };
        if sums.shorter().len() >= most_sums || sums.work > WORK_PER_SUM * most_sums || control.is_stopped() {
            return if low > high { Fit::Impossible(Vec::new()) } else { Fit::Unknown };
        }
        let weight = range.units(bundle[0]) * bundle.len();
        sums.add(if near[bundle[0]] { -weight } else { weight });
    };
    flipped.into_iter().flat_map(|step| &bundles[step]).for_each(|&vertex| near[vertex] ^= true);

    // From the heaviest down, each light vertex stays where it is, unless the others could not make up for that.
    let mut taken = weight_in(&near);
    for vertex in light.into_iter().rev() {
        let weight = range.units(vertex);
        filling -= &weight;
        near[vertex] = if near[vertex] { &taken + &weight <= high } else { &taken + &filling < low };
        taken += if near[vertex] { weight } else { BigInt::ZERO };
    }
    Fit::Side(near)
}

fn common_divisor(values: impl Iterator<Item = BigInt>) -> BigInt {
    let (mut divisor, one) = (BigInt::ZERO, BigInt::from(1));
    for value in values {
        divisor = divisor.gcd(&value);
        if divisor == one {
            break;
        }
    }
    divisor.max(one)
}

fn quotient(part: &BigInt, whole: &BigInt) -> f64 {
    let shift = 60 + whole.bits() - part.bits();
    u64::try_from((part << shift) / whole).map_or(0.0, |digits| digits as f64 * (-(shift as f64)).exp2())
}

/// Vertices of one weight on one side, in bundles of 1, 2, 4 and so on, which make up any count. Small ones first.
fn bundles(range: &ExactRange, vertices: &[usize], side: &[bool]) -> Vec<Vec<usize>> {
    let mut open: HashMap<(u64, bool), (u32, usize)> = HashMap::new();
    let mut bundles: Vec<(u32, Vec<usize>)> = Vec::new();
    for &vertex in vertices {
        let (count, last) = open.entry((range.weights[vertex].to_bits(), side[vertex])).or_default();
        *count += 1;
        if count.is_power_of_two() {
            *last = bundles.len();
            bundles.push((*count, Vec::new()));
        }
        bundles[*last].1.push(vertex);
    }
    bundles.sort_by_key(|&(size, _)| size);
    bundles.into_iter().map(|(_, bundle)| bundle).collect()
}

/// A sum, and the entry of the trail that says how it was made.
type Sum = (BigInt, u32);

/// Two rising lists of sums, which share out the steps. One from each must add up to between `low` and `high`.
struct Sums {
    lists: [Vec<Sum>; 2],
    low: BigInt,
    high: BigInt,
    /// A step that was taken, and the entry before it. Entry 0 is the start.
    trail: Vec<(u32, u32)>,
    steps: usize,
    work: usize,
}

impl Sums {
    fn new(start: BigInt, low: BigInt, high: BigInt) -> Self {
        let lists = [vec![(start, 0)], vec![(BigInt::ZERO, 0)]];
        Self { lists, low, high, trail: vec![(0, 0)], steps: 0, work: 0 }
    }

    fn shorter(&mut self) -> &mut Vec<Sum> {
        let own = usize::from(self.lists[1].len() < self.lists[0].len());
        &mut self.lists[own]
    }

    /// Lets the shorter list take a step or leave it.
    fn add(&mut self, step: BigInt) {
        let (mut sums, width) = (std::mem::take(self.shorter()), &self.high - &self.low);
        for index in 0..sums.len() {
            sums.push((&sums[index].0 + &step, self.trail.len() as u32));
            self.trail.push((self.steps as u32, sums[index].1));
        }
        (self.steps, self.work) = (self.steps + 1, self.work + sums.len());
        sums.sort_by(|a, b| a.0.cmp(&b.0));
        sums.dedup_by(|a, b| a.0 == b.0);
        let kept = self.shorter();
        for sum in sums {
            // A sum between two that are no further apart than the range is wide is never the only one in it.
            if kept.len() >= 2 && &sum.0 - &kept[kept.len() - 2].0 <= width {
                kept.pop();
            }
            kept.push(sum);
        }
    }

    /// The steps of a total in range, or else the nearest totals below and above it.
    fn meet(&self) -> Result<Vec<usize>, [Option<BigInt>; 2]> {
        let (mut rising, mut falling) =
            (self.lists[0].iter().peekable(), self.lists[1].iter().rev().peekable());
        let (mut below, mut above) = (None, None::<BigInt>);
        while let (Some(first), Some(second)) = (rising.peek(), falling.peek()) {
            let total = &first.0 + &second.0;
            if total > self.high {
                above = above.into_iter().chain([total]).min();
                falling.next();
            } else if total < self.low {
                below = below.max(Some(total));
                rising.next();
            } else {
                let back = |entry: u32| {
                    std::iter::successors(Some(entry), |&at| Some(self.trail[at as usize].1))
                        .take_while(|&at| at > 0)
                };
                return Ok(back(first.1)
                    .chain(back(second.1))
                    .map(|at| self.trail[at as usize].0 as usize)
                    .collect());
            }
        }
        Err([below, above])
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::problem::testing::{problems, random_side};

    #[test]
    fn a_side_is_found_exactly_when_enumeration_finds_one() {
        let mut found = [0; 2];
        for (problem, mut random) in problems(10) {
            for largest in [3u32, 12, 60, 2000].into_iter().cycle().take(60) {
                let factor = random.random_range(1..4);
                let whole: Vec<u32> = (0..10).map(|_| factor * random.random_range(0..largest)).collect();
                let total: u32 = whole.iter().sum();
                let low = random.random_range(0..=total);
                let high = low + random.random_range(0..3);
                let [low_end, high_end] = [low, high].map(|end| BigInt::from(end) << 1074u32);
                let range =
                    ExactRange::new(whole.iter().copied().map(f64::from).collect(), low_end, high_end);
                let is_allowed = |side: &[bool]| {
                    let weight: u32 = (0..10).filter(|&v| side[v]).map(|v| whole[v]).sum();
                    (low.max(1)..=high).contains(&weight)
                        && weight < total
                        && side == problem.obeying_fixed(side.to_vec())
                };
                let exists =
                    (0..1024).any(|bits| is_allowed(&Vec::from_iter((0..10).map(|v| bits >> v & 1 == 1))));
                let near = random_side(&problem, &mut random);
                match fit(&problem, &range, near, &problem.shares, 1024, &Control::default()) {
                    Fit::Side(side) => assert!(is_allowed(&side) && range.admits(&side)),
                    other => assert!(!exists && other != Fit::Unknown),
                }
                found[usize::from(exists)] += 1;
            }
        }
        assert!(found[0] > 100 && found[1] > 100);
    }
}
