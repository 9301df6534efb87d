//! A floor: a parabola in the side's share that no cut's weight is below, with the terms that prove it.

use crate::flow::Paths;
use crate::hypergraph::{Objective, Rows};

/// What rounding may have moved a share or a parabola by. The verifier allows a quarter of this.
const ROUNDING: f64 = 4e-12;
/// Cut weights are rounded up to whole grains while a parabola spans at most this many.
const MOST_LEVELS: f64 = 4096.0;

/// The shares that a side may have, with both ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    /// The ends as leads: the side's share less the rest's.
    pub fn leads(self) -> (f64, f64) {
        (2.0 * self.low - 1.0, 2.0 * self.high - 1.0)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }
}

/// `constant + linear · t + square · t²`, in the lead t.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Parabola {
    pub constant: f64,
    pub linear: f64,
    pub square: f64,
}

/// What is known of every cut's weight.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Levels {
    /// It is at least this.
    pub least: f64,
    /// It is a whole multiple of this, unless this is 0.
    pub grain: f64,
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

    /// The real roots, and NaN for those that are missing.
    fn roots(self) -> [f64; 2] {
        let root = (self.linear.powi(2) - 4.0 * self.square * self.constant).sqrt();
        let half = -0.5 * (self.linear + root.copysign(self.linear));
        [half / self.square, self.constant / half]
    }

    /// The lowest score in the range of a cut that weighs at least this parabola.
    pub fn lowest_score(self, objective: Objective, range: Range, levels: Levels) -> f64 {
        let Self { constant, linear: b, square: c } = self;
        let a = constant - ROUNDING * (constant.abs() + b.abs() + c.abs());
        let lowered = Self { constant: a, ..self };
        let (low, high) = range.leads();
        let of = |constant, linear, square| Self { constant, linear, square }.roots();
        // Where the parabola turns, and where its ratio to either objective's denominator does.
        let turns =
            [[0.0, -0.5 * b / c], of(b, 2.0 * (a + c), b), of(a + b, 2.0 * c, -c), of(b - a, 2.0 * c, c)];
        let in_range = |lead: &f64| (low..=high).contains(lead);
        let leads = turns.into_iter().flatten().filter(in_range).chain([low, high]);
        let mut points: Vec<(f64, f64)> =
            leads.map(|lead| (lead, lowered.at(lead).max(levels.least))).collect();
        let mut steps = vec![levels.least];
        let weights = || points.iter().map(|point| point.1 / levels.grain);
        let (first, last) = (weights().fold(f64::INFINITY, f64::min).ceil(), weights().fold(0.0, f64::max));
        if levels.grain > 0.0 && last - first < MOST_LEVELS && last < 2f64.powi(39) {
            steps = (0..=(last - first + 1.0) as usize)
                .map(|step| (first + step as f64) * levels.grain)
                .collect();
            points.iter_mut().for_each(|point| point.1 = (point.1 / levels.grain).ceil() * levels.grain);
        }
        for step in steps {
            points.extend(of(a - step, b, c).into_iter().filter(in_range).map(|lead| (lead, step)));
        }
        let score = |(lead, weight): (f64, f64)| {
            let (inside, outside) = (0.5 + 0.5 * lead, 0.5 - 0.5 * lead);
            weight / (objective.demand(inside, outside) + ROUNDING)
        };
        points.into_iter().map(score).fold(f64::INFINITY, f64::min)
    }
}

/// Undirected edges' loads, each on a distribution over the edge's members.
#[derive(Debug, Clone, Default)]
pub struct Cliques {
    pub edges: Vec<u32>,
    pub amounts: Vec<f64>,
    pub members: Rows<(u32, f64)>,
}

/// The proof of a parabola, for the sides that obey some fixed vertices. `docs/bound.md` explains each term.
#[derive(Debug, Clone, Default)]
pub struct Floor {
    pub parabola: Parabola,
    pub paths: Paths,
    pub two_way_paths: Paths,
    pub cliques: Cliques,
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
            + 24 * self.triangles.len()
            + 8 * self.diagonal.len()
    }

    /// What the terms put on each edge.
    pub fn loads(&self, edge_count: usize) -> Vec<f64> {
        let mut loads = self.paths.loads(edge_count);
        loads.iter_mut().zip(self.two_way_paths.loads(edge_count)).for_each(|(load, more)| *load += more);
        let cliques = self.cliques.edges.iter().zip(&self.cliques.amounts);
        cliques.for_each(|(&edge, amount)| loads[edge as usize] += amount);
        loads
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::{Levels, Parabola, Range};
    use crate::control::seeded;
    use crate::hypergraph::Objective;

    #[test]
    fn the_lowest_score_is_that_of_a_fine_scan() {
        let mut random = seeded(0);
        for case in 0..200 {
            let [constant, linear, square] = [(); 3].map(|()| random.random_range(-6.0..10.0));
            let parabola = Parabola { constant, linear, square };
            let low = random.random_range(0.05..0.9);
            let range = Range { low, high: random.random_range(low..0.95) };
            let objective = [Objective::Sparsity, Objective::Expansion][case % 2];
            let levels = Levels { least: [0.0, 2.0][case / 2 % 2], grain: [0.0, 1.0][case / 4 % 2] };
            let score = |step: u32| {
                let share = range.low + (range.high - range.low) * f64::from(step) / 20_000.0;
                let weight = parabola.at(2.0 * share - 1.0).max(levels.least);
                (if levels.grain > 0.0 { weight.ceil() } else { weight })
                    / objective.demand(share, 1.0 - share)
            };
            let scanned = (0..=20_000).map(score).fold(f64::INFINITY, f64::min);
            let found = parabola.lowest_score(objective, range, levels);
            assert!(found <= scanned && found >= 0.998 * scanned - 1e-2, "{found} beside {scanned}");
        }
    }
}
