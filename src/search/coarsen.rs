//! Smaller problems made by merging vertices.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::control::{Control, Random};
use crate::hypergraph::{ByHash, fingerprint};
use crate::problem::{Cut, Problem};

/// About this many members of a vertex's edges are rated as its partner, and at least a few of each edge.
const RATED_MEMBERS: usize = 64;
/// One level keeps at least this share of the vertices, so that refinement sees every scale.
const LEAST_KEPT: f64 = 0.4;
/// A level of more pins and vertices than this is kept only if it has half as many as the last.
const MOST_KEPT: usize = 2_000_000;

/// A problem whose vertices are groups of a finer one's.
pub struct Contraction {
    pub problem: Problem,
    /// Each fine vertex's group.
    pub group: Vec<u32>,
}

/// A group that is being formed, and how tightly it is joined to the vertex at hand.
struct Cluster {
    share: f64,
    size: f64,
    rating: f64,
}

impl Contraction {
    /// Merges the vertices that share a leader, itself a vertex, and then parallel edges.
    ///
    /// A group is fixed where any of its members is, and these must agree.
    pub fn new(fine: &Problem, leaders: Vec<u32>) -> Self {
        Self::in_order(fine, leaders, 0..fine.vertex_count(), 0..fine.graph.edge_count())
    }

    /// The same, with groups and edges numbered in the order in which they are met.
    fn in_order(
        fine: &Problem,
        mut group: Vec<u32>,
        vertices: impl Iterator<Item = usize>,
        edges: impl Iterator<Item = usize>,
    ) -> Self {
        let (mut number, mut shares) = (vec![u32::MAX; group.len()], Vec::new());
        for vertex in vertices {
            let (leader, share) = (&mut group[vertex], fine.shares[vertex]);
            let number = &mut number[*leader as usize];
            if *number == u32::MAX {
                *number = shares.len() as u32;
                shares.push(0.0);
            }
            *leader = *number;
            shares[*number as usize] += share;
        }
        let graph = fine.graph.contracted(&group, shares.len(), edges);
        let fixed = fine.fixed_vertices().map(|(vertex, inside)| (group[vertex] as usize, inside));
        let problem = fine.asked_of(graph, shares).with_fixed(fixed);
        debug_assert!(
            fine.fixed_vertices().all(|(v, inside)| problem.fixed(group[v] as usize) == Some(inside))
        );
        Self { problem, group }
    }

    /// Merges free vertices that have the same edges, into groups of at most `heaviest`.
    ///
    /// They are numbered breadth first, so that neighbours are near in memory however the input lists them.
    pub fn of_twins(fine: &Problem, heaviest: f64) -> Self {
        let mut open: ByHash<(usize, f64)> = ByHash::default();
        let leaders = (0..fine.vertex_count()).map(|vertex| {
            if fine.fixed(vertex).is_some() {
                return vertex as u32;
            }
            let (edges, share) = (&fine.graph.edges_of[vertex], fine.shares[vertex]);
            let (leader, held) = open.entry(fingerprint(edges)).or_insert((vertex, 0.0));
            if *held + share > heaviest || fine.graph.edges_of[*leader] != *edges {
                (*leader, *held) = (vertex, 0.0);
            }
            *held += share;
            *leader as u32
        });
        let (leaders, (vertices, edges)) =
            rayon::join(|| leaders.collect(), || fine.graph.breadth_first_order());
        Self::in_order(
            fine,
            leaders,
            vertices.into_iter().map(|it| it as usize),
            edges.into_iter().map(|it| it as usize),
        )
    }

    /// The next level, unless there are only the `fewest` vertices or it is hardly smaller.
    pub fn next_level<Class: Copy + Default + PartialEq>(
        problem: &Problem,
        class: &[Class],
        (fewest, heaviest): (usize, f64),
        random: &mut Random,
        control: &Control,
    ) -> Option<Self> {
        let mut next = |fine: &Problem, class: &[Class]| {
            (fine.vertex_count() > fewest && !control.is_over())
                .then(|| Self::of_neighbours(fine, class, heaviest, random))
                .filter(|coarse| coarse.problem.vertex_count() * 20 < fine.vertex_count() * 19)
        };
        let mut coarse = next(problem, class)?;
        // Random-like input keeps its pins as its vertices merge, and a copy at every level would fill the memory.
        while coarse.problem.graph.size() > MOST_KEPT.max(problem.graph.size() / 2)
            && let Some(coarser) = next(&coarse.problem, &coarse.restrict(class))
        {
            coarse = Self { group: coarse.expand(&coarser.group), problem: coarser.problem };
        }
        Some(coarse)
    }

    /// Merges tightly joined vertices of one class, into groups of at most `heaviest`.
    fn of_neighbours(fine: &Problem, class: &[impl PartialEq], heaviest: f64, random: &mut Random) -> Self {
        let (graph, count) = (&fine.graph, fine.vertex_count());
        let mut leader: Vec<u32> = (0..count as u32).collect();
        let mut order = leader.clone();
        // Shuffling within blocks keeps memory access local.
        order.chunks_mut(4096).for_each(|block| block.shuffle(random));
        let mut clusters: Vec<_> =
            fine.shares.iter().map(|&share| Cluster { share, size: 1.0, rating: 0.0 }).collect();
        let (mut spans, mut rated) = (Vec::new(), vec![0; count + 1]);
        let mut merges_left = ((1.0 - LEAST_KEPT) * count as f64) as usize;
        for vertex in order.into_iter().map(|vertex| vertex as usize) {
            if clusters[vertex].size > 1.0 || merges_left == 0 {
                continue;
            }
            // Cache misses overlap only while no branch waits for them, so spans and partners are listed without one.
            let window = (RATED_MEMBERS / graph.edges_of[vertex].len().max(2)).max(4);
            let edges = graph.edges_of[vertex].iter().map(|edge| edge.index());
            spans.extend(edges.map(|edge| (graph.members.span(edge), graph.weights[edge])));
            let mut rated_count = 0;
            for (span, weight) in spans.drain(..) {
                let (strength, spare) = (weight / (span.len() - 1) as f64, span.len().saturating_sub(window));
                let first = if spare > 0 { random.random_range(0..=spare) } else { 0 };
                for pin in &graph.members.items()[span.start + first..span.end - spare + first] {
                    let other = leader[pin.index()];
                    let rating = &mut clusters[other as usize].rating;
                    rated[rated_count] = other;
                    rated_count += usize::from(*rating == 0.0 && strength > 0.0);
                    *rating += strength;
                }
            }
            let mut best = (0.0, vertex);
            for other in rated[..rated_count].iter().map(|&other| other as usize) {
                let strength = std::mem::take(&mut clusters[other].rating) / clusters[other].size.sqrt();
                let fits = strength >= best.0
                    && other != vertex
                    && class[other] == class[vertex]
                    && fine.fixed(other) == fine.fixed(vertex)
                    && clusters[other].share + clusters[vertex].share <= heaviest;
                if fits && (strength > best.0 || random.random()) {
                    best = (strength, other);
                }
            }
            if best.1 != vertex {
                leader[vertex] = best.1 as u32;
                clusters[best.1].share += clusters[vertex].share;
                clusters[best.1].size += 1.0;
                merges_left -= 1;
            }
        }
        Self::new(fine, leader)
    }

    /// A value for each fine vertex: its group's.
    pub fn expand<T: Copy>(&self, coarse: &[T]) -> Vec<T> {
        self.group.iter().map(|&group| coarse[group as usize]).collect()
    }

    /// The cut that puts each group where a side has one of its members.
    pub fn coarse_cut(&self, side: &[bool]) -> Cut {
        self.problem.cut(self.restrict(side))
    }

    /// A value for each group: one of its members'.
    pub fn restrict<T: Copy + Default>(&self, fine: &[T]) -> Vec<T> {
        let mut coarse = vec![T::default(); self.problem.vertex_count()];
        self.group.iter().zip(fine).for_each(|(&group, &value)| coarse[group as usize] = value);
        coarse
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::testing::{problems, random_side};

    #[test]
    fn a_coarse_side_scores_as_its_expansion_does() {
        for (fine, mut random) in problems(60) {
            let coarse = Contraction::of_neighbours(&fine, &[0; 60], 0.1, &mut random);
            assert!(coarse.problem.vertex_count() < 40);
            let small = coarse.problem.cut(random_side(&coarse.problem, &mut random));
            let large = fine.cut(coarse.expand(&small.side));
            assert_eq!(large.side, coarse.expand(&small.side));
            assert!((large.score.value - small.score.value).abs() < 1e-9);
        }
    }
}
