//! Case 2: no small ball holds a quarter of the weight (Lemma 5.5).

use super::violated_path::most_violated_path;
use super::{Answer, Candidate, Case, DualStep, PaperOracle};
use crate::control::{Random, gaussian};
use crate::flow::Path;
use crate::hypergraph::order_by;

/// The squared radius of the ball that pre-processing keeps. The fullest one holds 7/9 of the weight.
const LARGE_BALL: f64 = 9.0;
/// The paper's c: the weight of each end of the projection.
const END_WEIGHT: f64 = 0.25;
/// The paper's β at first. It doubles each time that no case applies.
const FIRST_BETA: f64 = 4.0;
/// The paper's 9s: the least violation that Case C acts on.
const LEAST_VIOLATION: f64 = 1.0;

impl PaperOracle<'_> {
    /// Routes between the two ends of a random projection.
    pub(super) fn well_spread(
        &mut self,
        candidate: &Candidate,
        alpha: f64,
        random: &mut Random,
    ) -> (Case, Answer) {
        let shares = &self.problem.shares;
        let (centre, _) = self.fullest_ball(candidate, LARGE_BALL);
        let weighted = || (0..shares.len()).filter(|&vertex| shares[vertex] > 0.0);
        let ball: Vec<usize> =
            weighted().filter(|&vertex| candidate.distances[(vertex, centre)] <= LARGE_BALL).collect();
        let mut factor = FIRST_BETA * (weighted().count() as f64).ln().sqrt();
        loop {
            let (sources, sinks) =
                self.median_split(candidate, self.projection_ends(candidate, &ball, random));
            let mut supply = vec![0.0; shares.len()];
            sources.iter().for_each(|&vertex| supply[vertex] = factor * alpha * shares[vertex]);
            sinks.iter().for_each(|&vertex| supply[vertex] = -factor * alpha * shares[vertex]);
            if self.route(&supply) < END_WEIGHT / 4.0 * factor * alpha {
                // The cut weighs under twice that flow, and each side keeps c/4 of the weight.
                let guarantee = 2.0 * factor / (1.0 - END_WEIGHT / 4.0);
                return (
                    Case::SpreadCut,
                    Answer::Cut { side: self.network.largest_source_side(), guarantee },
                );
            }
            let flow = self.paths(&supply);
            let distance = |path: Path| candidate.directed_distance(self.pivot, path.ends().0, path.ends().1);
            if flow.iter().map(|path| path.amount * distance(path)).sum::<f64>() >= alpha {
                return (Case::SpreadFlow, Answer::flow(flow));
            }
            let (vertices, violation) = most_violated_path(candidate, &ball, &sources);
            if violation >= LEAST_VIOLATION {
                let mut step = DualStep::default();
                step.triangles.push(Path { vertices: &vertices, edges: &[], amount: alpha / violation });
                return (Case::ViolatedPath, Answer::Dual(Box::new(step)));
            }
            factor *= 2.0;
        }
    }

    /// The paper's L₀ and R₀. They never meet, since no one vertex outweighs what lies between them.
    fn projection_ends(&self, candidate: &Candidate, ball: &[usize], random: &mut Random) -> [Vec<usize>; 2] {
        let direction = faer::Col::from_fn(candidate.vectors.ncols(), |_| gaussian(random));
        let projection = &candidate.vectors * direction;
        [1.0, -1.0].map(|sign| self.lowest(ball, |vertex| sign * projection[vertex], END_WEIGHT))
    }

    /// The paper's L and R: half of each end, with every sink at least as far from the pivot as any source.
    fn median_split(
        &self,
        candidate: &Candidate,
        [left, right]: [Vec<usize>; 2],
    ) -> (Vec<usize>, Vec<usize>) {
        let radius = |vertex: usize| candidate.distances[(vertex, self.pivot)];
        let weight = |set: &[usize]| set.iter().map(|&vertex| self.problem.shares[vertex]).sum::<f64>();
        let median =
            self.lowest(&left, radius, weight(&left) / 2.0).into_iter().map(radius).fold(0.0, f64::max);
        let near = |set: &[usize]| {
            set.iter().copied().filter(|&vertex| radius(vertex) <= median).collect::<Vec<_>>()
        };
        let far = |set: &[usize]| {
            set.iter().copied().filter(|&vertex| radius(vertex) >= median).collect::<Vec<_>>()
        };
        if weight(&far(&right)) >= weight(&near(&right)) {
            (near(&left), far(&right))
        } else {
            (near(&right), far(&left))
        }
    }

    /// The fewest vertices of lowest key that hold `weight`.
    fn lowest(&self, vertices: &[usize], key: impl Fn(usize) -> f64, weight: f64) -> Vec<usize> {
        let order = order_by(vertices.iter().map(|&vertex| key(vertex)));
        let mut held = 0.0;
        let needed = |vertex: &usize| {
            let short = held < weight;
            held += self.problem.shares[*vertex];
            short
        };
        order.into_iter().map(|index| vertices[index as usize]).take_while(needed).collect()
    }
}
