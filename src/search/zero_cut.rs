//! The cuts of weight zero in a hypergraph that is not strongly connected.

use crate::hypergraph::Direction;
use crate::problem::{Problem, Score};

/// The most balanced side that no edge leaves, among the topological order's, if one has weight both ways.
///
/// What the vertices fixed inside reach comes first in that order, and what reaches those outside last.
pub fn zero_cut(problem: &Problem, components: &[u32]) -> Option<Vec<bool>> {
    let last = components.iter().max().map_or(0, |&highest| highest + 2);
    let mut rank: Vec<u32> = components.iter().map(|component| component + 1).collect();
    for (side, direction, end) in [(true, Direction::Forward, 0), (false, Direction::Backward, last)] {
        let starts = problem.fixed_on(side);
        for vertex in
            problem.graph.breadth_first(starts, |edge| edge.enters(direction), |pin| pin.exits(direction))
        {
            if std::mem::replace(&mut rank[vertex as usize], end) == 0 {
                return None;
            }
        }
    }
    let held = problem.shares_by(&rank);
    let mut after = vec![0.0; held.len() + 1];
    (0..held.len()).rev().for_each(|rank| after[rank] = after[rank + 1] + held[rank]);
    let (mut before, mut best) = (0.0, (Score::WORST, 0));
    for (rank, share) in held.iter().enumerate() {
        before += share;
        // Of the sides in range, the most even has the lowest score for a cut of any one weight.
        let mut score = problem.score_at(problem.balance(), 0.0, before, after[rank + 1]);
        score.value += f64::min(before, after[rank + 1]).recip();
        if score < best.0 {
            best = (score, rank as u32);
        }
    }
    (best.0 != Score::WORST).then(|| rank.iter().map(|&rank| rank <= best.1).collect())
}
