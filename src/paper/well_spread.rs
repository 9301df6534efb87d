//! Case 2: no small ball holds a quarter of the weight (Lemma 5.5).

use super::oracle::{Oracle, Rules, Terminals};
use super::violated_path::most_violated_path;
use super::{Answer, Candidate, Finding};
use crate::control::Random;
use crate::flow::Network;
use crate::hypergraph::order_by;

/// The squared radius of the ball that pre-processing keeps. The fullest one holds 7/9 of the weight.
const LARGE_BALL: f64 = 9.0;
/// The paper's c: the weight of each end of the projection.
const END_WEIGHT: f64 = 0.25;
/// The paper's β at first. It doubles each time that no case applies.
const FIRST_BETA: f64 = 4.0;
/// The paper's 9s: the least violation that Case C acts on.
const LEAST_VIOLATION: f64 = 1.0;

impl Oracle<'_> {
    /// Routes between the two ends of a random projection.
    pub(super) fn well_spread(
        &self,
        network: &mut Network,
        candidate: &Candidate,
        alpha: f64,
        random: &mut Random,
    ) -> Vec<Answer> {
        let mut kept: Vec<usize> =
            (0..self.problem.vertex_count()).filter(|&vertex| self.problem.shares[vertex] > 0.0).collect();
        let mut factor = FIRST_BETA * (kept.len() as f64).ln().sqrt();
        if self.rules != Rules::Practical {
            let (ball, _) = self.fullest_ball(candidate, LARGE_BALL, random);
            kept.retain(|&vertex| ball[vertex]);
        }
        loop {
            let projection = candidate.projection(random);
            let ends =
                [1.0, -1.0].map(|sign| self.lowest(&kept, |vertex| sign * projection[vertex], END_WEIGHT));
            let terminals = match self.rules {
                Rules::Paper { pivot, .. } => {
                    self.paper_terminals(self.median_split(candidate, pivot, ends), factor)
                }
                Rules::Practical => self.practical_terminals(&ends),
            };
            let mut answers = self.route(network, candidate, &terminals, alpha, random);
            let Some(short) = answers.last().filter(|answer| answer.z < answer.alpha) else { return answers };
            let (vertices, violation) = most_violated_path(candidate, &kept);
            let path = (violation >= LEAST_VIOLATION).then(|| Answer {
                z: short.alpha,
                supply: short.supply.clone(),
                finding: Finding::Path { vertices, amount: short.alpha / violation },
                ..*short
            });
            match (self.rules, path) {
                (Rules::Paper { .. }, Some(path)) => return vec![path],
                (Rules::Paper { .. }, None) => factor *= 2.0,
                (Rules::Practical, path) => {
                    answers.extend(path);
                    return answers;
                }
            }
        }
    }

    fn paper_terminals(&self, ends: [Vec<usize>; 2], factor: f64) -> Terminals {
        Terminals {
            is_concentrated: false,
            supply: self.supply(&ends, factor),
            enough: END_WEIGHT / 4.0 / self.weight(&ends[0]),
            // The cut weighs under twice that flow, and each side keeps c/4 of the weight.
            guarantee: 2.0 * factor / (1.0 - END_WEIGHT / 4.0),
        }
    }

    /// A vertex that is heavy enough to be in both ends makes up the difference between them.
    fn practical_terminals(&self, ends: &[Vec<usize>; 2]) -> Terminals {
        let mut supply = self.supply(ends, 1.0);
        if let Some(&both) = ends[0].iter().find(|&&vertex| supply[vertex] == 0.0) {
            supply[both] = -supply.iter().sum::<f64>();
        }
        self.balanced(false, supply)
    }

    /// Each source and each sink has its share, times the rate.
    fn supply(&self, [sources, sinks]: &[Vec<usize>; 2], rate: f64) -> Vec<f64> {
        let (shares, mut supply) = (&self.problem.shares, vec![0.0; self.problem.vertex_count()]);
        sources.iter().for_each(|&vertex| supply[vertex] += rate * shares[vertex]);
        sinks.iter().for_each(|&vertex| supply[vertex] -= rate * shares[vertex]);
        supply
    }

    /// The paper's L and R: half of each end, with every sink at least as far from the pivot as any source.
    fn median_split(
        &self,
        candidate: &Candidate,
        pivot: usize,
        [left, right]: [Vec<usize>; 2],
    ) -> [Vec<usize>; 2] {
        let radius = |vertex: usize| candidate.distance(vertex, pivot);
        let median =
            self.lowest(&left, radius, self.weight(&left) / 2.0).into_iter().map(radius).fold(0.0, f64::max);
        let near = |set: &[usize]| {
            set.iter().copied().filter(|&vertex| radius(vertex) <= median).collect::<Vec<_>>()
        };
        let far = |set: &[usize]| {
            set.iter().copied().filter(|&vertex| radius(vertex) >= median).collect::<Vec<_>>()
        };
        if self.weight(&far(&right)) >= self.weight(&near(&right)) {
            [near(&left), far(&right)]
        } else {
            [near(&right), far(&left)]
        }
    }

    fn weight(&self, vertices: &[usize]) -> f64 {
        vertices.iter().map(|&vertex| self.problem.shares[vertex]).sum()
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
