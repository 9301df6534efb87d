//! The search of Case 2C: a path that is shorter, in squared distances, than the gap between its ends.

use super::Candidate;

/// The search is quadratic, as is the paper's, so it keeps to so many vertices and starts from so many.
const MAX_VERTICES: usize = 128;
const MAX_STARTS: usize = 16;

/// The path within `ball` that most violates the triangle inequality, and by how much.
pub fn most_violated_path(candidate: &Candidate, ball: &[usize]) -> (Vec<u32>, f64) {
    let ball: Vec<usize> = ball.iter().copied().step_by(ball.len().div_ceil(MAX_VERTICES).max(1)).collect();
    let direct: Vec<Vec<f64>> =
        ball.iter().map(|&i| ball.iter().map(|&j| candidate.distance(i, j)).collect()).collect();
    let mut best = (Vec::new(), 0.0);
    for start in (0..ball.len()).step_by(ball.len().div_ceil(MAX_STARTS).max(1)) {
        // Dijkstra's algorithm on the complete graph.
        let (mut length, mut previous) = (direct[start].clone(), vec![start; ball.len()]);
        let mut open: Vec<usize> = (0..ball.len()).filter(|&place| place != start).collect();
        while let Some(nearest) = (0..open.len()).min_by(|&a, &b| length[open[a]].total_cmp(&length[open[b]]))
        {
            let end = open.swap_remove(nearest);
            for &next in &open {
                if length[end] + direct[end][next] < length[next] {
                    (length[next], previous[next]) = (length[end] + direct[end][next], end);
                }
            }
            if direct[start][end] - length[end] > best.1 {
                let back =
                    std::iter::successors(Some(end), |&place| (place != start).then(|| previous[place]));
                best = (back.map(|place| ball[place] as u32).collect(), direct[start][end] - length[end]);
            }
        }
    }
    best
}
