//! The flow network of a hypergraph: Fact 1.1, without the gadget nodes that an edge can spare.

use std::collections::VecDeque;
use std::ops::Range;

use crate::hypergraph::{Incidence, Pin, is_undirected};

/// One direction of a link between two nodes.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Arc {
    pub target: u32,
    pub reverse: u32,
    pub residual: f64,
}

/// An arc's edge, and whether the arc and its reverse have that edge's capacity or none.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Origin {
    pub edge: u32,
    pub is_open: bool,
    pub is_open_back: bool,
}

impl Origin {
    #[inline]
    pub fn capacity(self, capacities: &[f64], ceiling: f64) -> f64 {
        if self.is_open { capacities[self.edge as usize].min(ceiling) } else { 0.0 }
    }
}

/// A residual network whose buffers serve any number of flows. Its first nodes are the vertices.
#[derive(Debug, Clone)]
pub struct Network {
    pub(super) vertex_count: usize,
    first_arc: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
    pub(super) origin: Vec<Origin>,
    pub(super) excess: Vec<f64>,
    pub(super) label: Vec<u32>,
    pub(super) cursor: Vec<u32>,
    pub(super) active: VecDeque<u32>,
    pub(super) frontier: Vec<u32>,
}

/// Calls `link(from, to, edge, both_ways)` for every link, and returns the number of nodes.
fn for_each_link(graph: &Incidence, mut link: impl FnMut(usize, usize, usize, bool)) -> usize {
    let mut node_count = graph.vertex_count();
    for (edge, pins) in graph.members.iter().enumerate().filter(|(_, pins)| !pins.is_empty()) {
        if let [first, second] = *pins {
            let (from, to) =
                if first.is_tail() && second.is_head() { (first, second) } else { (second, first) };
            link(from.index(), to.index(), edge, is_undirected(pins));
            continue;
        }
        // A side of one vertex serves as its own gadget node.
        let mut gadget = |on_side: fn(Pin) -> bool| {
            let mut side = pins.iter().filter(|&&pin| on_side(pin));
            match (side.next(), side.next()) {
                (Some(only), None) => only.index(),
                _ => {
                    node_count += 1;
                    node_count - 1
                }
            }
        };
        let (entry, exit) = (gadget(Pin::is_tail), gadget(Pin::is_head));
        link(entry, exit, edge, false);
        for pin in pins {
            if pin.is_tail() && pin.index() != entry {
                link(pin.index(), entry, edge, false);
            }
            if pin.is_head() && pin.index() != exit {
                link(exit, pin.index(), edge, false);
            }
        }
    }
    node_count
}

impl Network {
    /// Builds the network, without capacities.
    pub fn new(graph: &Incidence) -> Self {
        let mut first_arc = vec![0u32; graph.vertex_count() + 2 * graph.edge_count() + 1];
        let node_count = for_each_link(graph, |from, to, _, _| {
            first_arc[from + 1] += 1;
            first_arc[to + 1] += 1;
        });
        first_arc.truncate(node_count + 1);
        for node in 0..node_count {
            first_arc[node + 1] += first_arc[node];
        }
        let arc_count = first_arc[node_count] as usize;
        let (mut arcs, mut origin) = (vec![Arc::default(); arc_count], vec![Origin::default(); arc_count]);
        let mut cursor = first_arc[..node_count].to_vec();
        for_each_link(graph, |from, to, edge, both_ways| {
            let (there, back) = (cursor[from], cursor[to]);
            cursor[from] += 1;
            cursor[to] += 1;
            arcs[there as usize] = Arc { target: to as u32, reverse: back, residual: 0.0 };
            arcs[back as usize] = Arc { target: from as u32, reverse: there, residual: 0.0 };
            origin[there as usize] = Origin { edge: edge as u32, is_open: true, is_open_back: both_ways };
            origin[back as usize] = Origin { edge: edge as u32, is_open: both_ways, is_open_back: true };
        });
        Self {
            vertex_count: graph.vertex_count(),
            first_arc,
            arcs,
            origin,
            excess: vec![0.0; node_count],
            label: vec![0; node_count],
            cursor,
            active: VecDeque::new(),
            frontier: Vec::new(),
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.excess.len()
    }

    #[inline]
    pub(super) fn arcs_of(&self, node: usize) -> Range<usize> {
        self.first_arc[node] as usize..self.first_arc[node + 1] as usize
    }

    pub(super) fn rewind_cursors(&mut self) {
        let node_count = self.node_count();
        self.cursor.copy_from_slice(&self.first_arc[..node_count]);
    }

    /// Clears the flow. Vertices of positive supply are sources, and those of negative supply sinks.
    pub(super) fn reset(&mut self, capacities: &[f64], supply: &[f64]) {
        let ceiling = capacity_ceiling(supply);
        for (arc, origin) in self.arcs.iter_mut().zip(&self.origin) {
            arc.residual = origin.capacity(capacities, ceiling);
        }
        self.excess.fill(0.0);
        self.excess[..supply.len()].copy_from_slice(supply);
    }
}

/// No flow fills an edge beyond this. Capping there keeps small flows from vanishing in large residuals.
pub(super) fn capacity_ceiling(supply: &[f64]) -> f64 {
    let offered: f64 = supply.iter().map(|amount| amount.max(0.0)).sum();
    let wanted: f64 = supply.iter().map(|amount| (-amount).max(0.0)).sum();
    2.0 * offered.min(wanted)
}
