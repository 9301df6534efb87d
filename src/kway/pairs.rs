//! Cutting the border between two parts anew, by the two-way search's flows and moves.

use super::Cost;
use super::parts::Parts;
use crate::control::{Control, Random};
use crate::hypergraph::{NONE, Rows};
use crate::problem::{Objective, Problem, ShareLimits};
use crate::search::recut;

/// An edge that spans more parts than this belongs to no border.
const MOST_SPANNED: usize = 3;
/// So many borders for each part are re-cut, those of most edges first.
const BORDERS_PER_PART: usize = 3;
/// A region has at most this part of each part's weight, and so many vertices for each at the border.
const REACH: f64 = 0.4;
const DEPTH: usize = 8;
/// Nodes 0 and 1 stand for the rest of each part.
const FIRST_FREE: usize = 2;

/// The free vertices near a border.
struct Region {
    /// By vertex: its node, or [`NONE`].
    nodes: Vec<u32>,
    is_met: Vec<bool>,
    vertices: Vec<u32>,
    edges: Vec<u32>,
}

impl Parts<'_> {
    pub fn recut_pairs(&mut self, random: &mut Random, control: &Control) {
        let (nodes, is_met) =
            (vec![NONE; self.labels.len()], vec![false; self.level.problem.graph.edge_count()]);
        let mut region = Region { nodes, is_met, vertices: Vec::new(), edges: Vec::new() };
        let (pairs, borders) = self.borders();
        for (pair, edges) in pairs.into_iter().zip(borders.iter()).take_while(|_| !control.is_over()) {
            let rest = region.grow(self, pair, edges);
            self.recut_pair(pair, rest, &region, random, control);
            region.vertices.drain(..).for_each(|vertex| region.nodes[vertex as usize] = NONE);
            region.edges.drain(..).for_each(|edge| region.is_met[edge as usize] = false);
        }
    }

    /// Pairs of parts, and for each the edges between them.
    fn borders(&self) -> (Vec<[u32; 2]>, Rows) {
        let most = if self.level.rules.cost == Cost::Cut { 2 } else { MOST_SPANNED };
        let mut between = Vec::new();
        for &edge in self.cut_edges.iter().filter(|&&edge| self.spanned(edge as usize).len() <= most) {
            let spanned = self.spanned(edge as usize);
            for (place, &(a, _)) in spanned.iter().enumerate() {
                between.extend(spanned[..place].iter().map(|&(b, _)| ([a.min(b), a.max(b)], edge)));
            }
        }
        between.sort_unstable();
        let mut borders: Vec<_> = between.chunk_by(|a, b| a.0 == b.0).collect();
        borders.sort_by_key(|border| std::cmp::Reverse(border.len()));
        borders.truncate(BORDERS_PER_PART * self.held.len());
        (
            borders.iter().map(|it| it[0].0).collect(),
            borders.iter().map(|it| it.iter().map(|it| it.1)).collect(),
        )
    }

    /// The second part is inside. `rest` is what each weighs beyond the region.
    fn recut_pair(
        &mut self,
        pair: [u32; 2],
        rest: [u64; 2],
        region: &Region,
        random: &mut Random,
        control: &Control,
    ) {
        let (level, labels) = (self.level, &self.labels);
        let total = pair.iter().map(|&part| self.held[part as usize]).sum::<u64>() as f64;
        let least = pair.map(|other| (1.0 - level.rules.most[other as usize] as f64 / total - 1e-9).max(0.0));
        if region.vertices.is_empty() || total == 0.0 || least[0] + least[1] > 1.0 {
            return;
        }
        let node = |vertex: usize| match region.nodes[vertex] {
            NONE => pair.iter().position(|&part| part == labels[vertex]),
            node => Some(node as usize),
        };
        let (edges, vertices) =
            (region.edges.iter().map(|&it| it as usize), region.vertices.iter().map(|&it| it as usize));
        let graph = level.rules.cost.two_way(&level.problem.graph, edges, FIRST_FREE + vertices.len(), node);
        let weights = rest.into_iter().chain(vertices.clone().map(|vertex| level.weights[vertex]));
        let problem =
            Problem::new(graph, weights.map(|weight| weight as f64 / total).collect(), Objective::CutWeight)
                .with_limits(ShareLimits { least: least.into(), ..ShareLimits::default() })
                .with_fixed([(0, false), (1, true)]);
        let start = [false, true].into_iter().chain(vertices.clone().map(|vertex| labels[vertex] == pair[1]));
        let side = recut(&problem, start.collect(), random, control);
        for (vertex, &inside) in vertices.zip(&side[FIRST_FREE..]) {
            if self.labels[vertex] != pair[usize::from(inside)] {
                self.put(vertex, pair[usize::from(inside)]);
            }
        }
    }
}

impl Region {
    /// Takes in the vertices nearest to the border's edges. Returns what each part weighs beyond them.
    fn grow(&mut self, parts: &Parts, pair: [u32; 2], border: &[u32]) -> [u64; 2] {
        let (level, graph) = (parts.level, &parts.level.problem.graph);
        let mut rest = pair.map(|part| parts.held[part as usize]);
        let kept = rest.map(|held| (1.0 - REACH) * held as f64);
        let mut room = [DEPTH * (border.len() + 1); 2];
        let mut next = 0;
        self.meet(border.iter().copied());
        while let Some(&edge) = self.edges.get(next).filter(|_| room != [0; 2]) {
            next += 1;
            for vertex in graph.members[edge as usize].iter().map(|pin| pin.index()) {
                let Some(own) = pair.iter().position(|&part| part == parts.labels[vertex]) else { continue };
                let is_free = self.nodes[vertex] == NONE && level.fixed[vertex] == NONE && room[own] > 0;
                if is_free && (rest[own] - level.weights[vertex]) as f64 >= kept[own] {
                    (rest[own], room[own]) = (rest[own] - level.weights[vertex], room[own] - 1);
                    self.nodes[vertex] = (FIRST_FREE + self.vertices.len()) as u32;
                    self.vertices.push(vertex as u32);
                    self.meet(graph.edges_of[vertex].iter().map(|edge| edge.index() as u32));
                }
            }
        }
        rest
    }

    fn meet(&mut self, edges: impl Iterator<Item = u32>) {
        self.edges.extend(edges.filter(|&edge| !std::mem::replace(&mut self.is_met[edge as usize], true)));
    }
}
