//! The terms of a dual solution, and what each adds to the routed demands.

use std::sync::Arc;

use crate::flow::Paths;
use crate::hypergraph::Rows;
use crate::linalg::Laplacian;
use crate::replay::TreePlan;

/// Demands routed over several edges.
#[derive(Debug, Clone)]
pub enum Route {
    /// From each path's first vertex to its last.
    OneWay(Paths),
    /// Both ways along paths of undirected edges, which loads them only once.
    TwoWay(Paths),
    /// Between hubs and all vertices.
    Trees(TreePlan),
}

impl Route {
    /// The pairs of vertices between which paths run, with their Laplacian weights.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let paths = match self {
            Self::OneWay(paths) => Some((paths, 0.5)),
            Self::TwoWay(paths) => Some((paths, 1.0)),
            Self::Trees(_) => None,
        };
        let weighted =
            paths.into_iter().flat_map(|(paths, factor)| paths.iter().map(move |path| (path, factor)));
        weighted.map(|(path, factor)| (path.ends().0, path.ends().1, factor * path.amount))
    }

    /// The hubs of trees, with their amounts.
    pub fn hubs(&self) -> impl Iterator<Item = (usize, f64)> {
        let plan = if let Self::Trees(plan) = self { Some(plan) } else { None };
        plan.into_iter()
            .flat_map(|plan| plan.hubs.iter().zip(&plan.amounts))
            .map(|(&hub, &y)| (hub as usize, y))
    }
}

/// Demands that stay inside one edge, each term given by distributions over the edge's members.
#[derive(Debug, Clone, Default)]
pub struct Spreads {
    pub edges: Vec<u32>,
    /// What each term loads its edge with.
    pub amounts: Vec<f64>,
    pub senders: Rows<(u32, f64)>,
    /// An empty row makes the term a clique among the senders, in an undirected edge.
    pub receivers: Rows<(u32, f64)>,
}

impl Spreads {
    /// Appends a term.
    pub fn push(&mut self, edge: u32, amount: f64, senders: &[(u32, f64)], receivers: &[(u32, f64)]) {
        if amount > 0.0 {
            self.edges.push(edge);
            self.amounts.push(amount);
            self.senders.push(senders.iter().copied());
            self.receivers.push(receivers.iter().copied());
        }
    }

    fn iter(&self) -> impl Iterator<Item = (f64, [&[(u32, f64)]; 2])> {
        let sides = self.senders.iter().zip(self.receivers.iter());
        self.amounts.iter().zip(sides).map(|(&amount, (senders, receivers))| (amount, [senders, receivers]))
    }
}

/// A dual solution of the paper's SDP.
#[derive(Debug, Clone, Default)]
pub struct Dual {
    /// Each route with the factor on its amounts.
    pub routes: Vec<(Arc<Route>, f64)>,
    pub spreads: Spreads,
    /// Path inequalities: vertex sequences that use no edge.
    pub triangles: Paths,
    /// What all the terms together put on each edge.
    pub loads: Vec<f64>,
}

impl Dual {
    /// The routed demands, all but those of trees.
    pub fn laplacian(&self) -> Laplacian {
        let mut laplacian = Laplacian::default();
        for (amount, [senders, receivers]) in self.spreads.iter() {
            if receivers.is_empty() {
                laplacian.add_variance(senders, 4.0 * amount);
            } else {
                laplacian.add_coupling(senders, receivers, amount / 2.0, amount / 2.0);
            }
        }
        for (route, factor) in &self.routes {
            route.pairs().for_each(|(first, last, weight)| laplacian.add_pair(first, last, factor * weight));
        }
        for path in self.triangles.iter() {
            laplacian.add_pair(path.ends().0, path.ends().1, path.amount);
            path.vertices
                .windows(2)
                .for_each(|hop| laplacian.add_pair(hop[0] as usize, hop[1] as usize, -path.amount));
        }
        laplacian
    }

    /// Each vertex's amount as a hub of trees.
    pub fn hubs(&self, vertex_count: usize) -> Vec<f64> {
        let mut hubs = vec![0.0; vertex_count];
        for (route, factor) in &self.routes {
            route.hubs().for_each(|(hub, amount)| hubs[hub] += factor * amount);
        }
        hubs
    }

    /// What each vertex sends beyond what it receives. Trees and two-way terms are balanced.
    pub fn surplus(&self, vertex_count: usize) -> Vec<f64> {
        let mut surplus = vec![0.0; vertex_count];
        for (amount, sides) in self.spreads.iter().filter(|(_, [_, receivers])| !receivers.is_empty()) {
            for (side, signed) in sides.into_iter().zip([amount, -amount]) {
                side.iter().for_each(|&(vertex, share)| surplus[vertex as usize] += signed * share);
            }
        }
        for (route, factor) in self.routes.iter().filter(|(route, _)| matches!(**route, Route::OneWay(_))) {
            for (first, last, half) in route.pairs() {
                surplus[first] += 2.0 * factor * half;
                surplus[last] -= 2.0 * factor * half;
            }
        }
        surplus
    }

    /// At least the number of terms that are summed into any one entry of the matrix.
    pub fn term_count(&self) -> usize {
        let routed: usize =
            self.routes.iter().map(|(route, _)| route.pairs().count() + route.hubs().count()).sum();
        let spread = self.spreads.senders.items().len() + self.spreads.receivers.items().len();
        routed + spread + self.triangles.vertices.items().len()
    }
}
