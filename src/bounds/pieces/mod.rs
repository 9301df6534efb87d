//! The bound for input in pieces: if no union of them is in range, one is split, and not near either of its ends.
//!
//! A bound on each piece's sparsity is concave in the weight that the side takes from it, so splitting several
//! pieces is never cheaper than splitting one.

mod sums;

use sums::nearest_sums;

use crate::certificate::{Domain, Range, SUMMATION_ALLOWANCE};
use crate::hypergraph::{Hypergraph, Rows};

/// A part of the vertices, with the edges that lie wholly within it.
pub struct Piece {
    pub vertices: Vec<u32>,
    pub hypergraph: Hypergraph,
    pub share: f64,
}

/// The least that a side must take from a split piece, and the least that it must leave.
#[derive(Debug, Clone, Copy)]
pub struct Gap(f64, f64);

impl Gap {
    /// None if some union of the pieces may be in the range.
    pub fn of(domain: &Domain, Range { low, high }: Range, labels: &[u32]) -> Option<Self> {
        let (below, above) = nearest_sums(&domain.problem.shares_by(labels), domain.units(), low, high)?;
        // A difference of shares loses digits.
        let gap = Self(low - below - 1e-11, above - high - 1e-11);
        (gap.0 > 0.0 && gap.1 > 0.0).then_some(gap)
    }

    /// What the cut weighs at the least if it splits a piece of this share and sparsity.
    pub fn cut_weight(self, share: f64, sparsity: f64) -> f64 {
        let denominator = |part: f64| part / share * (1.0 - part / share);
        sparsity * denominator(self.0).min(denominator(self.1)) * (1.0 - SUMMATION_ALLOWANCE)
    }

    /// The least share of a piece that can bridge it.
    pub fn width(self) -> f64 {
        self.0 + self.1
    }

    pub fn narrower(self) -> f64 {
        self.0.min(self.1)
    }
}

impl Piece {
    /// Those of at least a share that can be split, in the order of their labels.
    pub fn all_of(hypergraph: &Hypergraph, shares: &[f64], labels: &[u32], least: f64) -> Vec<Piece> {
        let count = labels.iter().max().map_or(0, |&last| last as usize + 1);
        let members: Rows = Rows::group(count, labels.iter().copied().zip(0..));
        let mut place = vec![0; labels.len()];
        members
            .iter()
            .for_each(|own| own.iter().zip(0..).for_each(|(&vertex, at)| place[vertex as usize] = at));
        let (tails, heads) = (hypergraph.tails(), hypergraph.heads());
        let home = |edge: usize| {
            let mut own = tails[edge].iter().chain(&heads[edge]).map(|&vertex| labels[vertex as usize]);
            own.next().filter(|&first| own.all(|label| label == first)).map(|label| (label, edge as u32))
        };
        let edges: Rows = Rows::group(count, (0..hypergraph.edge_count()).filter_map(home));
        let piece = |(vertices, edges): (&[u32], &[u32])| {
            let weighted =
                vertices.iter().map(|&vertex| shares[vertex as usize]).filter(|&share| share > 0.0);
            let share: f64 = weighted.clone().sum();
            if share < least || weighted.count() < 2 {
                return None;
            }
            let side = |all: &Rows| {
                edges.iter().map(|&edge| all[edge as usize].iter().map(|&v| place[v as usize])).collect()
            };
            let weights = edges.iter().map(|&edge| hypergraph.weights()[edge as usize]).collect();
            let hypergraph = Hypergraph::new(vertices.len(), side(tails), side(heads), weights);
            Some(Piece {
                vertices: vertices.to_vec(),
                hypergraph: hypergraph.expect("a part is as valid as its whole"),
                share,
            })
        };
        members.iter().zip(edges.iter()).filter_map(piece).collect()
    }
}
