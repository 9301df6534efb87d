//! Ranking the vertices near the seeds, by a truncated random walk.

use crate::control::Control;
use crate::hypergraph::Incidence;

/// Mass spreads only where it is this dense, beside mass that lay evenly on the group.
const LEAST_DENSITY: f64 = 0.05;

/// A walk that steps from a vertex to one of its edges by weight, and on to any of that edge's members.
///
/// Mass waits at a vertex or in an edge until there is enough to spread, which bounds the work of a step.
pub struct Walk<'a> {
    graph: &'a Incidence,
    degrees: &'a [f64],
    threshold: f64,
    at_vertices: Masses,
    in_edges: Masses,
    /// The sum over all steps of each vertex's mass, in the order of `at_vertices.reached`.
    visits: Vec<f64>,
}

struct Masses {
    amounts: Vec<f64>,
    is_reached: Vec<bool>,
    reached: Vec<usize>,
}

impl Masses {
    fn new(count: usize) -> Self {
        Self { amounts: vec![0.0; count], is_reached: vec![false; count], reached: Vec::new() }
    }

    fn add(&mut self, index: usize, amount: f64) {
        self.amounts[index] += amount;
        if !std::mem::replace(&mut self.is_reached[index], true) {
            self.reached.push(index);
        }
    }
}

impl<'a> Walk<'a> {
    /// `volume` is about what the degrees of the group add up to.
    pub fn new(graph: &'a Incidence, degrees: &'a [f64], seeds: &[usize], volume: f64) -> Self {
        let (mut at_vertices, in_edges) =
            (Masses::new(graph.vertex_count()), Masses::new(graph.edge_count()));
        seeds.iter().for_each(|&seed| at_vertices.add(seed, 1.0 / seeds.len() as f64));
        Self { graph, degrees, threshold: LEAST_DENSITY / volume, at_vertices, in_edges, visits: Vec::new() }
    }

    pub fn advance(&mut self, steps: usize, control: &Control) {
        let (graph, vertices, edges) = (self.graph, &mut self.at_vertices, &mut self.in_edges);
        for _ in (0..steps).take_while(|_| !control.is_over()) {
            for &vertex in &vertices.reached {
                let density = vertices.amounts[vertex] / self.degrees[vertex];
                if density >= self.threshold && density.is_finite() {
                    vertices.amounts[vertex] = 0.0;
                    for edge in graph.edges_of[vertex].iter().map(|pin| pin.index()) {
                        edges.add(edge, density * graph.weights[edge]);
                    }
                }
            }
            for &edge in &edges.reached {
                let portion = edges.amounts[edge] / graph.members[edge].len() as f64;
                if portion >= self.threshold * graph.weights[edge] {
                    edges.amounts[edge] = 0.0;
                    graph.members[edge].iter().for_each(|pin| vertices.add(pin.index(), portion));
                }
            }
            self.visits.resize(vertices.reached.len(), 0.0);
            self.visits.iter_mut().zip(&vertices.reached).for_each(|(sum, &at)| *sum += vertices.amounts[at]);
        }
    }

    /// The vertices reached, by falling visits for their degree.
    pub fn ranking(&self) -> Vec<usize> {
        let visited = self.at_vertices.reached.iter().zip(&self.visits);
        let mut ranked: Vec<_> = visited.map(|(&at, visits)| (visits / self.degrees[at], at)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().map(|(_, vertex)| vertex).collect()
    }
}
