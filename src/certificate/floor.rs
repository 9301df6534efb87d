//! A floor: a parabola in the side's share that no cut's weight is below, with the terms that prove it.

use super::Curve;
use crate::flow::Paths;
use crate::hypergraph::Rows;

/// What rounding may have moved a parabola by, for its coefficients. The verifier allows a quarter of this.
const ROUNDING: f64 = 4e-12;

/// `constant + linear · t + square · t²`, in the lead t.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Parabola {
    pub constant: f64,
    pub linear: f64,
    pub square: f64,
}

impl Parabola {
    pub fn at(self, lead: f64) -> f64 {
        self.expected((lead, lead * lead))
    }

    /// The mean value, given the means of t and t².
    pub fn expected(self, (lead, square): (f64, f64)) -> f64 {
        self.constant + self.linear * lead + self.square * square
    }

    pub fn times(self, factor: f64) -> Self {
        Self { constant: factor * self.constant, linear: factor * self.linear, square: factor * self.square }
    }

    /// The same in the share of the lighter side, lowered by what rounding may have added.
    pub fn curve(self) -> Curve {
        let Self { constant, linear, square } = self;
        let constant = constant - ROUNDING * (constant.abs() + linear.abs() + square.abs());
        let half =
            |linear: f64| vec![[constant - linear + square, 2.0 * linear - 4.0 * square, 4.0 * square]];
        Curve { halves: [half(linear), half(-linear)] }
    }
}

/// Undirected edges' loads, each on a distribution over the edge's members.
#[derive(Debug, Clone, Default)]
pub struct Cliques {
    pub edges: Vec<u32>,
    pub amounts: Vec<f64>,
    pub members: Rows<(u32, f64)>,
}

/// Directed edges' loads, each on a count of some tails inside and a count of some heads outside.
#[derive(Debug, Clone, Default)]
pub struct Counts {
    pub edges: Vec<u32>,
    pub amounts: Vec<f64>,
    /// Two for each edge: the tails' and then the heads'.
    pub members: Rows,
    pub levels: Vec<u32>,
}

impl Counts {
    /// For each count: its members, the sign at which they count, its level, and the weight of its square.
    pub fn squares(&self) -> impl Iterator<Item = (&[u32], f64, f64, f64)> {
        self.members.iter().zip(&self.levels).enumerate().map(|(row, (members, &level))| {
            let level = f64::from(level);
            (members, [1.0, -1.0][row % 2], level, self.amounts[row / 2] / (4.0 * level * (level + 1.0)))
        })
    }
}

/// The proof of a parabola, for the sides that obey some fixed vertices. `docs/bound.md` explains each term.
#[derive(Debug, Clone, Default)]
pub struct Floor {
    pub parabola: Parabola,
    pub paths: Paths,
    pub two_way_paths: Paths,
    pub cliques: Cliques,
    pub counts: Counts,
    /// Three vertices each, with signs and an amount. The index after the last vertex is the pivot.
    pub triangles: Vec<([u32; 3], [i8; 3], f64)>,
    /// By vertex, and then the pivot. It is empty where the paths alone prove a straight line.
    pub diagonal: Vec<f64>,
}

impl Floor {
    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        let of_paths = |paths: &Paths| 20 * paths.amounts.len() + 8 * paths.edges.items().len();
        let cliques = 16 * (self.cliques.edges.len() + self.cliques.members.items().len());
        of_paths(&self.paths)
            + of_paths(&self.two_way_paths)
            + cliques
            + 28 * self.counts.edges.len()
            + 4 * self.counts.members.items().len()
            + 24 * self.triangles.len()
            + 8 * self.diagonal.len()
    }

    /// What the terms put on each edge.
    pub fn loads(&self, edge_count: usize) -> Vec<f64> {
        let mut loads = self.paths.loads(edge_count);
        loads.iter_mut().zip(self.two_way_paths.loads(edge_count)).for_each(|(load, more)| *load += more);
        let cliques = self.cliques.edges.iter().zip(&self.cliques.amounts);
        cliques
            .chain(self.counts.edges.iter().zip(&self.counts.amounts))
            .for_each(|(&edge, amount)| loads[edge as usize] += amount);
        loads
    }
}
