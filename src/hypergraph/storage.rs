//! The directed hypergraph and the weight of its cuts.

use super::Rows;
use crate::error::{Error, Result, check_size, check_weights};

/// The most vertices that a hypergraph may have.
pub const MAX_VERTICES: usize = 100_000_000;
/// The most pins, counted over all tails or over all heads.
pub const MAX_PINS: usize = 1_000_000_000;

/// A weighted directed hypergraph. An undirected edge has equal tail and head.
#[derive(Debug, Clone, PartialEq)]
pub struct Hypergraph {
    vertex_count: usize,
    tails: Rows,
    heads: Rows,
    weights: Vec<f64>,
}

impl Hypergraph {
    /// Checks the parts and sorts each side. A repeated member counts once.
    pub fn new(vertex_count: usize, tails: Rows, heads: Rows, weights: Vec<f64>) -> Result<Self> {
        check_size("vertices", vertex_count, MAX_VERTICES, "a hypergraph")?;
        check_size("edges", tails.len(), MAX_PINS, "a hypergraph")?;
        check_size("pins", tails.items().len().max(heads.items().len()), MAX_PINS, "a hypergraph")?;
        if heads.len() != tails.len() {
            return Err(Error::WrongLength { what: "heads", found: heads.len(), expected: tails.len() });
        }
        check_weights("edge weight", &weights, tails.len())?;
        let mut members = tails.items().iter().chain(heads.items());
        if let Some(&index) = members.find(|&&vertex| vertex as usize >= vertex_count) {
            return Err(Error::VertexOutOfRange { index: index as usize, count: vertex_count });
        }
        Ok(Self { vertex_count, tails: sorted_sets(tails), heads: sorted_sets(heads), weights })
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.weights.len()
    }

    /// Each edge's tail, sorted.
    pub fn tails(&self) -> &Rows {
        &self.tails
    }

    /// Each edge's head, sorted.
    pub fn heads(&self) -> &Rows {
        &self.heads
    }

    /// Each edge's weight.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Where a hop's ends are among all the tails' members, and all the heads'.
    #[inline]
    pub fn pins_of(&self, edge: u32, (from, to): (u32, u32)) -> (usize, usize) {
        let position = |sides: &Rows, vertex: u32| {
            // The last member needs no look, and is often the only one.
            let span = sides.span(edge as usize);
            span.start + sides.items()[span.start..span.end - 1].partition_point(|&member| member < vertex)
        };
        (position(self.tails(), from), position(self.heads(), to))
    }

    /// The edges whose tail meets `side` and whose head meets the rest.
    pub fn cut_edges<'a>(&'a self, side: &'a [bool]) -> impl Iterator<Item = usize> + 'a {
        (0..self.edge_count()).filter(|&edge| {
            self.tails[edge].iter().any(|&vertex| side[vertex as usize])
                && self.heads[edge].iter().any(|&vertex| !side[vertex as usize])
        })
    }

    /// The total weight of [`Self::cut_edges`].
    pub fn cut_weight(&self, side: &[bool]) -> f64 {
        self.cut_edges(side).fold(0.0, |total, edge| total + self.weights[edge])
    }
}

fn sorted_sets(rows: Rows) -> Rows {
    if rows.iter().all(|row| row.is_sorted_by(|a, b| a < b)) {
        return rows;
    }
    let sorted_set = |row: &[u32]| {
        let mut set = row.to_vec();
        set.sort_unstable();
        set.dedup();
        set
    };
    rows.iter().map(sorted_set).collect()
}
