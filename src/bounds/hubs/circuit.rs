//! An undirected hypergraph as a network of resistors, and the potentials that drive a hub's flow through it.
//!
//! An edge of two members is one branch. A wider edge is a node of its own, with a branch to each member.

use crate::control::Control;
use crate::hypergraph::{Incidence, position_of_max};
use crate::linalg::{Factor, Pattern, vectorised};
use crate::replay::length_of;

/// The hubs that one pass over the factor serves.
pub const LANES: usize = 16;
/// The factor may have so many entries for each pin, or so many in all. Stored certificates rely on this much.
const MOST_ENTRIES: (usize, usize) = (12, 30_000_000);
const PROBED_PARTS: [f64; 3] = [0.25, 0.4, 0.63];

pub struct Circuit {
    /// By branch: its two nodes, and its edge. The vertices are the first nodes.
    pub ends: Vec<[u32; 2]>,
    pub edges: Vec<u32>,
    pub vertex_count: usize,
    pub pattern: Pattern,
}

/// A circuit under one plan's resistances and demands.
pub struct Powered {
    /// By branch.
    pub conductances: Vec<f64>,
    factor: Factor,
    /// The demands, divided by the factor.
    drain: Vec<[f64; 1]>,
}

impl Powered {
    /// Gives back the memory of the factor.
    pub fn into_conductances(self) -> Vec<f64> {
        self.conductances
    }
}

impl Circuit {
    /// None if its factor would be too large.
    pub fn new(graph: &Incidence) -> Option<Self> {
        Self::within(graph, most_entries(graph))
    }

    /// Whether growing parts of the hypergraph have factors in proportion to the limit.
    ///
    /// An ordering cannot be stopped, and takes about as long as its factor is large. So none goes far past the limit.
    pub fn may_fit(graph: &Incidence, control: &Control) -> bool {
        let (count, order) = (graph.vertex_count(), graph.breadth_first_order().1);
        PROBED_PARTS.into_iter().all(|part| {
            let edges = order[..(part * order.len() as f64) as usize].iter().map(|&edge| edge as usize);
            let ball = graph.contracted(&Vec::from_iter(0..count as u32), count, edges);
            !control.is_over() && Self::within(&ball, (part * most_entries(graph) as f64) as usize).is_some()
        })
    }

    fn within(graph: &Incidence, most_entries: usize) -> Option<Self> {
        let (mut ends, mut edges, mut node_count) = (Vec::new(), Vec::new(), graph.vertex_count());
        for (edge, pins) in graph.members.iter().enumerate() {
            match pins {
                [] => {}
                [first, second] => ends.push([first.index() as u32, second.index() as u32]),
                _ => {
                    ends.extend(pins.iter().map(|pin| [pin.index() as u32, node_count as u32]));
                    node_count += 1;
                }
            }
            edges.resize(ends.len(), edge as u32);
        }
        let pattern = Pattern::new(node_count, &ends, most_entries)?;
        Some(Self { ends, edges, vertex_count: graph.vertex_count(), pattern })
    }

    /// By node: its row among the potentials.
    pub fn places(&self) -> &[u32] {
        self.pattern.order_and_places().1
    }

    /// The vertices' values in their rows, and 0 in the other nodes'.
    pub fn by_place(&self, values: &[f64]) -> Vec<[f64; 1]> {
        let mut placed = vec![[0.0]; self.places().len()];
        self.places().iter().zip(values).for_each(|(&place, &value)| placed[place as usize] = [value]);
        placed
    }

    /// The part of a branch's flow that counts as its edge's load. What passes a wide edge takes two branches.
    pub fn part(&self, branch: usize) -> f64 {
        if (self.ends[branch][1] as usize) < self.vertex_count { 1.0 } else { 0.5 }
    }

    /// Gives each branch its edge's length as resistance. `demands` sum to 1.
    pub fn power(&self, lengths: &[u16], demands: &[f64], control: &Control) -> Option<Powered> {
        let conductance = |&edge: &u32| f64::from(length_of(lengths[edge as usize])).recip();
        let conductances: Vec<f64> = self.edges.iter().map(conductance).collect();
        let factor = self.pattern.factorise(&self.ends, &conductances, position_of_max(demands), control)?;
        let mut drain = self.by_place(demands);
        self.pattern.forward(&factor, 0..drain.len(), &mut drain);
        Some(Powered { conductances, factor, drain })
    }

    /// By node: the demand that elimination passes through it, which a hub's supply cancels only up to rounding.
    pub fn throughputs(&self, powered: &Powered) -> impl Iterator<Item = f64> {
        let places = self.places().iter().map(|&place| place as usize);
        places.map(|place| powered.drain[place][0] * self.pattern.pivot(&powered.factor, place))
    }

    /// Writes, by place, the potentials under which each of up to [`LANES`] hubs serves all the demands.
    /// They must be 0 before.
    pub fn solve(&self, powered: &Powered, hubs: &[u32], potentials: &mut [[f64; LANES]]) {
        let places: [u32; LANES] =
            std::array::from_fn(|lane| self.places()[hubs[lane % hubs.len()] as usize]);
        places.iter().zip(0..).for_each(|(&place, lane)| potentials[place as usize][lane] = 1.0);
        vectorised(
            #[inline(always)]
            || {
                self.pattern.forward(&powered.factor, self.pattern.ancestors(places), potentials);
                self.pattern.backward(&powered.factor, &powered.drain, potentials);
            },
        );
    }
}

fn most_entries(graph: &Incidence) -> usize {
    (MOST_ENTRIES.0 * graph.size()).max(MOST_ENTRIES.1)
}
