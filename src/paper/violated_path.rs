//! The search of Case 2C: a path that is shorter, in squared distances, than the gap between its ends.

use super::Candidate;

/// Each search is quadratic in the vertices, as is the paper's, so only a few are made.
const MAX_STARTS: usize = 16;

/// The path within `ball`, from one of `starts`, that most violates the triangle inequality, and by how much.
pub fn most_violated_path(candidate: &Candidate, ball: &[usize], starts: &[usize]) -> (Vec<u32>, f64) {
    let direct = &candidate.distances;
    let mut best = (Vec::new(), 0.0);
    for &start in starts.iter().step_by(starts.len().div_ceil(MAX_STARTS)) {
        // Dijkstra's algorithm on the complete graph.
        let mut length: Vec<f64> = direct.col(start).iter().copied().collect();
        let mut previous = vec![start; length.len()];
        let mut open: Vec<usize> = ball.iter().copied().filter(|&vertex| vertex != start).collect();
        while let Some(nearest) = (0..open.len()).min_by(|&a, &b| length[open[a]].total_cmp(&length[open[b]]))
        {
            let end = open.swap_remove(nearest);
            for &next in &open {
                if length[end] + direct[(next, end)] < length[next] {
                    (length[next], previous[next]) = (length[end] + direct[(next, end)], end);
                }
            }
            if direct[(end, start)] - length[end] > best.1 {
                let back =
                    std::iter::successors(Some(end), |&vertex| (vertex != start).then(|| previous[vertex]));
                best = (back.map(|vertex| vertex as u32).collect(), direct[(end, start)] - length[end]);
            }
        }
    }
    best
}
