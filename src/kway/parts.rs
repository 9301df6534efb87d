//! Parts, with the counts that moves keep up to date. Its memory does not grow with their number.

use super::{Cost, Level};

#[derive(Clone, Copy)]
struct Edge {
    weight: f64,
    /// Where its counts start, its members, and the parts that they are in.
    start: u32,
    size: u32,
    spanned: u32,
    /// Its place among the cut edges, if it is one.
    place: u32,
}

pub struct Parts<'a> {
    pub level: &'a Level<'a>,
    pub labels: Vec<u32>,
    /// By part.
    pub held: Vec<u64>,
    pub cut_edges: Vec<u32>,
    edges: Vec<Edge>,
    /// For each edge, in as many slots as it has members: a part, and its members there.
    counts: Vec<(u32, u32)>,
}

impl<'a> Parts<'a> {
    pub fn new(level: &'a Level<'a>, labels: Vec<u32>) -> Self {
        let graph = &level.problem.graph;
        let edge = |(edge, &weight): (usize, &f64)| {
            let span = graph.members.span(edge);
            Edge { weight, start: span.start as u32, size: span.len() as u32, spanned: 0, place: 0 }
        };
        let (edges, counts) =
            (graph.weights.iter().enumerate().map(edge).collect(), vec![(0, 0); graph.members.items().len()]);
        let mut parts =
            Self { level, held: level.held(&labels), labels, cut_edges: Vec::new(), edges, counts };
        graph.members.pairs().for_each(|(edge, pin)| parts.enter(edge as usize, parts.labels[pin.index()]));
        parts
    }

    /// The parts that an edge spans, each with its members there.
    #[inline]
    pub fn spanned(&self, edge: usize) -> &[(u32, u32)] {
        let Edge { start, spanned, .. } = self.edges[edge];
        &self.counts[start as usize..][..spanned as usize]
    }

    /// What moving a vertex to another part adds to the cost, and to the scattering of the edges that stay cut.
    #[inline]
    pub fn cost_of_move(&self, vertex: usize, to: u32) -> (f64, f64) {
        let (from, is_cut) = (self.labels[vertex], self.level.rules.cost == Cost::Cut);
        let (mut cost, mut scattering) = (0.0, 0.0);
        for edge in self.level.problem.graph.edges_of[vertex].iter().map(|edge| edge.index()) {
            let Edge { weight, size, spanned, .. } = self.edges[edge];
            if spanned == 1 {
                cost += weight;
                scattering += weight * f64::from(size - 2) / f64::from(size);
                continue;
            }
            let (mut left, mut met) = (0, 0);
            for &(part, count) in self.spanned(edge) {
                left += if part == from { count } else { 0 };
                met += if part == to { count } else { 0 };
            }
            let (pays, saves) = if is_cut { (false, met + 1 == size) } else { (met == 0, left == 1) };
            cost += weight * f64::from(i32::from(pays) - i32::from(saves));
            if size > 2 {
                scattering += weight * (f64::from(left) - f64::from(met + 1)) / f64::from(size);
            }
        }
        (cost, scattering)
    }

    pub fn put(&mut self, vertex: usize, to: u32) {
        let (level, from) = (self.level, std::mem::replace(&mut self.labels[vertex], to));
        self.held[from as usize] -= level.weights[vertex];
        self.held[to as usize] += level.weights[vertex];
        for edge in &level.problem.graph.edges_of[vertex] {
            self.leave(edge.index(), from);
            self.enter(edge.index(), to);
        }
    }

    /// What a part weighs above its limit.
    pub fn overload(&self, part: usize) -> u64 {
        self.held[part].saturating_sub(self.level.rules.most[part])
    }

    #[inline]
    fn enter(&mut self, index: usize, part: u32) {
        let edge = &mut self.edges[index];
        let counts = &mut self.counts[edge.start as usize..];
        if let Some(slot) = counts[..edge.spanned as usize].iter_mut().find(|slot| slot.0 == part) {
            slot.1 += 1;
            return;
        }
        counts[edge.spanned as usize] = (part, 1);
        edge.spanned += 1;
        if edge.spanned == 2 {
            edge.place = self.cut_edges.len() as u32;
            self.cut_edges.push(index as u32);
        }
    }

    #[inline]
    fn leave(&mut self, index: usize, part: u32) {
        let edge = &mut self.edges[index];
        let counts = &mut self.counts[edge.start as usize..][..edge.spanned as usize];
        let slot = counts.iter().position(|slot| slot.0 == part).expect("a member's part is counted");
        counts[slot].1 -= 1;
        if counts[slot].1 > 0 {
            return;
        }
        edge.spanned -= 1;
        counts.swap(slot, edge.spanned as usize);
        if edge.spanned == 1 {
            let place = edge.place;
            self.cut_edges.swap_remove(place as usize);
            if let Some(&moved) = self.cut_edges.get(place as usize) {
                self.edges[moved as usize].place = place;
            }
        }
    }
}
