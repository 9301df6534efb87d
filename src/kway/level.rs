//! What is asked of k parts, on the hypergraph or on a coarse copy of it.

use crate::hypergraph::{Incidence, NONE, Pin, Rows, join, root_of};
use crate::problem::Problem;
use crate::search::Contraction;

/// What an edge that spans several parts costs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cost {
    /// Its weight.
    Cut,
    /// Its weight for each part after the first.
    Connectivity,
}

#[derive(Debug, Clone)]
pub struct Rules {
    pub cost: Cost,
    /// By part: the most that it may weigh. It must weigh more than 0.
    pub most: Vec<u64>,
}

pub struct Level<'a> {
    /// Only its undirected hypergraph and its shares count.
    pub problem: &'a Problem,
    pub rules: &'a Rules,
    /// By vertex. They are whole, so that no sum is rounded.
    pub weights: Vec<u64>,
    /// By vertex: the part that it must be in, or [`NONE`].
    pub fixed: Vec<u32>,
}

impl<'a> Level<'a> {
    pub fn part_count(&self) -> usize {
        self.rules.most.len()
    }

    /// The same question of the groups, whose fixed members agree.
    pub fn contracted<'c>(&self, coarse: &'c Contraction) -> Level<'c>
    where
        'a: 'c,
    {
        let mut weights = vec![0; coarse.problem.vertex_count()];
        coarse.group.iter().zip(&self.weights).for_each(|(&group, weight)| weights[group as usize] += weight);
        let mut fixed = vec![NONE; weights.len()];
        coarse
            .group
            .iter()
            .zip(&self.fixed)
            .filter(|it| *it.1 != NONE)
            .for_each(|(&group, &part)| fixed[group as usize] = part);
        Level { problem: &coarse.problem, rules: self.rules, weights, fixed }
    }

    /// Merges the members of each edge that is heavier than this, if any is.
    pub fn without_edges_above(&self, weight: f64) -> Option<Contraction> {
        let graph = &self.problem.graph;
        let mut heavy = graph
            .members
            .iter()
            .zip(&graph.weights)
            .filter(|(pins, own)| **own > weight && !pins.is_empty())
            .peekable();
        heavy.peek()?;
        let mut parents: Vec<u32> = (0..graph.vertex_count() as u32).collect();
        for pair in heavy.flat_map(|(pins, _)| pins.windows(2)) {
            join(&mut parents, pair[0].index() as u32, pair[1].index() as u32);
        }
        Some(Contraction::new(
            self.problem,
            (0..parents.len() as u32).map(|vertex| root_of(&mut parents, vertex)).collect(),
        ))
    }

    /// By part: its weight.
    pub fn held(&self, labels: &[u32]) -> Vec<u64> {
        let mut held = vec![0; self.part_count()];
        labels.iter().zip(&self.weights).for_each(|(&part, weight)| held[part as usize] += weight);
        held
    }

    pub fn allows(&self, labels: &[u32]) -> bool {
        self.held(labels).iter().zip(&self.rules.most).all(|(&held, &most)| 0 < held && held <= most)
            && self.fixed.iter().zip(labels).all(|(&fixed, &part)| fixed == NONE || fixed == part)
    }

    /// What the edges between the parts cost.
    pub fn value(&self, labels: &[u32]) -> f64 {
        let (graph, mut last_edge) = (&self.problem.graph, vec![usize::MAX; self.part_count()]);
        let most = if self.rules.cost == Cost::Cut { 1 } else { usize::MAX };
        let cost = |(edge, pins): (usize, &[Pin])| {
            let is_new =
                |pin: &&Pin| std::mem::replace(&mut last_edge[labels[pin.index()] as usize], edge) != edge;
            graph.weights[edge] * pins.iter().filter(is_new).count().saturating_sub(1).min(most) as f64
        };
        graph.members.iter().enumerate().map(cost).sum()
    }
}

impl Cost {
    /// The hypergraph on `count` nodes whose two-way cut is what parting them adds to the cost.
    ///
    /// `node` is `None` for a vertex that is in neither of the two parts.
    pub fn two_way(
        self,
        graph: &Incidence,
        edges: impl Iterator<Item = usize>,
        count: usize,
        node: impl Fn(usize) -> Option<usize>,
    ) -> Incidence {
        let (mut members, mut weights, mut pins) = (Rows::default(), Vec::new(), Vec::new());
        for edge in edges {
            pins.clear();
            pins.extend(graph.members[edge].iter().filter_map(|pin| Some(pin.moved_to(node(pin.index())?))));
            let is_paid_for = self == Self::Cut && pins.len() < graph.members[edge].len();
            Pin::tidy(&mut pins);
            if !is_paid_for && !pins.is_empty() {
                members.push(pins.iter().copied());
                weights.push(graph.weights[edge]);
            }
        }
        Incidence::new(count, members, weights)
    }
}
