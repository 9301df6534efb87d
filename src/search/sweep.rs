//! The best prefix or suffix of an order of the vertices.

use crate::hypergraph::mask_of;
use crate::problem::{Cut, Problem, Score};

/// The best side, at `balance`, that is a prefix or a suffix of `order`. Vertices left out come last.
///
/// Fixed vertices keep to their sides, wherever they stand in the order.
pub fn sweep(problem: &Problem, balance: f64, order: &[u32]) -> Cut {
    let count = problem.vertex_count();
    let listed = mask_of(count, order);
    let all = order.iter().copied().chain((0..count as u32).filter(|&vertex| !listed[vertex as usize]));
    if !problem.has_fixed() {
        return best_split(problem, balance, &all.collect::<Vec<_>>(), |_, _| true);
    }
    let free = all.filter(|&vertex| problem.fixed(vertex as usize).is_none());
    let mut best = problem.no_cut();
    for prefix_inside in [true, false] {
        let [first, last] =
            [prefix_inside, !prefix_inside].map(|side| problem.fixed_on(side).collect::<Vec<_>>());
        let lengths = first.len()..=count - last.len();
        let order: Vec<u32> = first.into_iter().chain(free.clone()).chain(last).collect();
        let allows = |length: usize, inside: bool| inside == prefix_inside && lengths.contains(&length);
        best.keep_better(best_split(problem, balance, &order, allows));
    }
    best
}

/// Sweeps an order of all the vertices. `allows` is asked about a prefix's length, and whether it is inside.
fn best_split(problem: &Problem, balance: f64, order: &[u32], allows: impl Fn(usize, bool) -> bool) -> Cut {
    let count = order.len();
    let mut rank = vec![0u32; count];
    order.iter().zip(0..).for_each(|(&vertex, position)| rank[vertex as usize] = position);

    // How the weight that leaves the prefix, and the suffix, changes as each vertex joins the prefix.
    let mut change = vec![[0.0; 2]; count];
    for (pins, &weight) in problem.graph.members.iter().zip(&problem.graph.weights) {
        let (mut tail, mut head) = ((u32::MAX, 0), (u32::MAX, 0));
        for pin in pins {
            let position = rank[pin.index()];
            let widen = |(first, last): (u32, u32)| (first.min(position), last.max(position));
            tail = if pin.is_tail() { widen(tail) } else { tail };
            head = if pin.is_head() { widen(head) } else { head };
        }
        for (which, (from, to)) in [(tail.0, head.1), (head.0, tail.1)].into_iter().enumerate() {
            if from < to {
                change[from as usize][which] += weight;
                change[to as usize][which] -= weight;
            }
        }
    }

    let mut after = vec![0.0; count + 1];
    for position in (0..count).rev() {
        after[position] = after[position + 1] + problem.shares[order[position] as usize];
    }
    let (mut before, mut leaving) = (0.0, [0.0; 2]);
    let mut best = (Score::WORST, 0, 0);
    for position in 0..count {
        before += problem.shares[order[position] as usize];
        for which in 0..2 {
            leaving[which] += change[position][which];
            let shares = [before, after[position + 1]];
            let score = problem.score_at(balance, leaving[which], shares[which], shares[1 - which]);
            if score.beats(best.0) && allows(position + 1, which == 0) {
                best = (score, position as u32, which);
            }
        }
    }
    problem.cut_at(balance, rank.iter().map(|&position| (position <= best.1) == (best.2 == 0)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::testing::problems;

    #[test]
    fn no_prefix_or_suffix_beats_the_sweep() {
        for (problem, _) in problems(30) {
            let order: Vec<u32> = (0..30).map(|position| position * 7 % 30).collect();
            let swept = sweep(&problem, problem.balance(), &order);
            assert_eq!(swept, problem.cut(swept.side.clone()));
            for prefix in (0..=30).map(|length| mask_of(30, &order[..length])) {
                let suffix = prefix.iter().map(|inside| !inside).collect();
                assert!([prefix, suffix].into_iter().all(|side| !problem.cut(side).score.beats(swept.score)));
            }
        }
    }
}
