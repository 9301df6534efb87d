//! The form of a hypergraph that algorithms walk: from vertices to edges and back.

use super::{Hypergraph, Rows};

/// Along the edges or against them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A vertex of an edge, or an edge of a vertex, with the sides on which they meet.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pin(u32);

impl Pin {
    const TAIL: u32 = 1;
    const HEAD: u32 = 2;

    /// The vertex or edge that the pin leads to.
    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> 2) as usize
    }

    /// Whether the vertex is in the edge's tail.
    #[inline]
    pub fn is_tail(self) -> bool {
        self.0 & Self::TAIL != 0
    }

    /// Whether the vertex is in the edge's head.
    #[inline]
    pub fn is_head(self) -> bool {
        self.0 & Self::HEAD != 0
    }

    /// Whether a walk can step from the vertex into the edge.
    #[inline]
    pub fn enters(self, direction: Direction) -> bool {
        if direction == Direction::Forward { self.is_tail() } else { self.is_head() }
    }

    /// Whether a walk can step from the edge out to the vertex.
    #[inline]
    pub fn exits(self, direction: Direction) -> bool {
        if direction == Direction::Forward { self.is_head() } else { self.is_tail() }
    }

    /// The same sides, leading to another index.
    #[inline]
    pub fn moved_to(self, index: usize) -> Self {
        Self((index as u32) << 2 | self.0 & 3)
    }

    /// Sorts an edge's pins and joins those of one vertex. Clears an edge that no side can cut.
    pub fn tidy(pins: &mut Vec<Pin>) {
        pins.sort_unstable();
        pins.dedup_by(|next, kept| {
            let same = next.index() == kept.index();
            kept.0 |= if same { next.0 } else { 0 };
            same
        });
        if pins.len() < 2 || pins.iter().fold(0, |sides, pin| sides | pin.0) & 3 != 3 {
            pins.clear();
        }
    }
}

/// Members by edge and edges by vertex. An edge that is free or impossible to cut has no members.
#[derive(Debug, Clone)]
pub struct Incidence {
    pub members: Rows<Pin>,
    pub edges_of: Rows<Pin>,
    pub weights: Vec<f64>,
    /// Whether some edge's tail differs from its head.
    pub directed: bool,
}

impl Incidence {
    /// Indexes tidy member lists.
    pub fn new(vertex_count: usize, members: Rows<Pin>, weights: Vec<f64>) -> Self {
        let by_vertex = members.pairs().map(|(edge, pin)| (pin.index() as u32, pin.moved_to(edge as usize)));
        let edges_of = Rows::group(vertex_count, by_vertex);
        let directed = !is_undirected(members.items());
        Self { members, edges_of, weights, directed }
    }

    /// The hypergraph with its numbering kept, and its edges trimmed to the vertices that `keep` accepts.
    pub fn trimmed(hypergraph: &Hypergraph, keep: impl Fn(usize) -> bool) -> Self {
        let (mut members, mut pins) = (Rows::default(), Vec::new());
        for (edge, &weight) in hypergraph.weights().iter().enumerate() {
            let tail = hypergraph.tails()[edge].iter().map(|&vertex| Pin(vertex << 2 | Pin::TAIL));
            let head = hypergraph.heads()[edge].iter().map(|&vertex| Pin(vertex << 2 | Pin::HEAD));
            pins.extend(tail.chain(head).filter(|pin| weight > 0.0 && keep(pin.index())));
            Pin::tidy(&mut pins);
            members.push(pins.drain(..));
        }
        Self::new(hypergraph.vertex_count(), members, hypergraph.weights().to_vec())
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.edges_of.len()
    }

    /// The number of edges, with those that have no members.
    pub fn edge_count(&self) -> usize {
        self.members.len()
    }

    /// Pins and vertices: the cost of one pass.
    pub fn size(&self) -> usize {
        self.members.items().len() + self.vertex_count()
    }

    /// The work or the memory that it takes, from what it takes for each vertex and for each pin.
    pub fn cost_at(&self, (vertex, pin): (f64, f64)) -> f64 {
        vertex * (self.vertex_count() + 50) as f64 + pin * self.members.items().len() as f64
    }

    /// The directions that differ.
    pub fn directions(&self) -> &'static [Direction] {
        if self.directed { &[Direction::Forward, Direction::Backward] } else { &[Direction::Forward] }
    }

    /// The weight of the edges that leave a side.
    pub fn cut_weight(&self, side: &[bool]) -> f64 {
        let is_cut = |pins: &[Pin]| {
            let met = |pin: &Pin| pin.0 & if side[pin.index()] { Pin::TAIL } else { Pin::HEAD };
            pins.iter().fold(0, |sides, pin| sides | met(pin)) == Pin::TAIL | Pin::HEAD
        };
        let cut = self.members.iter().zip(&self.weights).filter(|(pins, _)| is_cut(pins));
        cut.fold(0.0, |total, (_, weight)| total + weight)
    }

    /// The weight of the edges that hold a vertex.
    pub fn degree(&self, vertex: usize) -> f64 {
        self.edges_of[vertex].iter().map(|pin| self.weights[pin.index()]).sum()
    }

    /// The hops in which a vertex reaches half of the others, or all that it can.
    pub fn median_hops(&self, start: usize) -> usize {
        let (mut seen, mut entered) = (vec![false; self.vertex_count()], vec![false; self.edge_count()]);
        let (mut level, mut reached, mut hops) = (vec![start], 0, 0);
        while !level.is_empty() && 2 * reached < self.vertex_count() {
            let edges = level.iter().flat_map(|&vertex| &self.edges_of[vertex]).filter(|edge| edge.is_tail());
            let new = edges.filter(|edge| !std::mem::replace(&mut entered[edge.index()], true));
            let heads = new.flat_map(|edge| &self.members[edge.index()]).filter(|pin| pin.is_head());
            level = heads
                .map(|pin| pin.index())
                .filter(|&head| !std::mem::replace(&mut seen[head], true))
                .collect();
            (reached, hops) = (reached + level.len(), hops + 1);
        }
        hops
    }

    /// The vertices that `starts` reach, nearest first, stepping only through edges and vertices allowed.
    pub fn breadth_first(
        &self,
        starts: impl IntoIterator<Item = u32>,
        enters: impl Fn(Pin) -> bool,
        exits: impl Fn(Pin) -> bool,
    ) -> Vec<u32> {
        let mut order: Vec<u32> = starts.into_iter().collect();
        let (mut seen, mut entered) = (vec![false; self.vertex_count()], vec![false; self.edge_count()]);
        order.iter().for_each(|&vertex| seen[vertex as usize] = true);
        let mut next = 0;
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for &edge in &self.edges_of[vertex as usize] {
                if enters(edge) && !std::mem::replace(&mut entered[edge.index()], true) {
                    for &pin in &self.members[edge.index()] {
                        if exits(pin) && !std::mem::replace(&mut seen[pin.index()], true) {
                            order.push(pin.index() as u32);
                        }
                    }
                }
            }
        }
        order
    }
}

impl From<&Hypergraph> for Incidence {
    fn from(hypergraph: &Hypergraph) -> Self {
        Self::trimmed(hypergraph, |_| true)
    }
}

/// Whether every pin is on both sides.
pub fn is_undirected(pins: &[Pin]) -> bool {
    pins.iter().all(|pin| pin.is_tail() && pin.is_head())
}

/// Whether an edge's members are not all of one class.
#[inline]
pub fn straddles<T: PartialEq>(pins: &[Pin], class: &[T]) -> bool {
    pins.iter().any(|pin| class[pin.index()] != class[pins[0].index()])
}
