//! The vertices near a cut, as a small hypergraph between a source and a sink that stand for all the others.

use rand::seq::SliceRandom;

use super::bipartition::Bipartition;
use crate::control::{Control, Random};
use crate::flow::Network;
use crate::hypergraph::{Incidence, Pin, Rows};
use crate::problem::{Objective, Score};

/// Nodes 0 and 1 are the sink and the source, so that `usize::from(inside)` is a side's own.
const FIRST_FREE: usize = 2;
/// The most times that a terminal grows, and the part of what its side lacks that it takes at a time.
const MOST_PIERCINGS: usize = 24;
const FREE_BITE: f64 = 0.5;
const COSTLY_BITE: f64 = 0.15;

pub struct Corridor {
    graph: Incidence,
    network: Network,
    /// The free vertices, nearest to the cut first.
    vertices: Vec<u32>,
    /// By node.
    shares: Vec<f64>,
    was_inside: Vec<bool>,
}

impl Corridor {
    /// Frees vertices around the cut, up to the share `reach` of each side and about `most_pins` of their pins.
    pub fn new(
        partition: &mut Bipartition,
        mut reach: [f64; 2],
        most_pins: usize,
        random: &mut Random,
    ) -> Self {
        let (problem, graph) = (partition.problem, &partition.problem.graph);
        partition.trim_border();
        let mut queue = partition.border.clone();
        queue.shuffle(random);
        // A vertex that was met is marked with the epoch, and a free one with that plus its node.
        let (epoch, mut is_met) = (partition.next_epoch(), vec![false; graph.edge_count()]);
        queue.iter().for_each(|&vertex| partition.marks[vertex as usize] = epoch);
        let (mut vertices, mut edges, mut pins_left, mut next) =
            (Vec::new(), Vec::new(), [most_pins / 2; 2], 0);
        let (mut shares, mut was_inside) = (partition.shares.to_vec(), vec![false, true]);
        while let Some(vertex) = queue.get(next).map(|&vertex| vertex as usize) {
            next += 1;
            let (own, share, degree) =
                (usize::from(partition.side[vertex]), problem.shares[vertex], graph.edges_of[vertex].len());
            if share > reach[own] || degree > pins_left[own] || problem.fixed(vertex).is_some() {
                continue;
            }
            (reach[own], pins_left[own], shares[own]) =
                (reach[own] - share, pins_left[own] - degree, shares[own] - share);
            partition.marks[vertex] = epoch + shares.len() as u32;
            vertices.push(vertex as u32);
            shares.push(share);
            was_inside.push(own == 1);
            for edge in graph.edges_of[vertex].iter().map(|edge| edge.index()) {
                if !std::mem::replace(&mut is_met[edge], true) {
                    edges.push(edge);
                    for member in graph.members[edge].iter().map(|pin| pin.index()) {
                        if partition.marks[member] < epoch {
                            partition.marks[member] = epoch;
                            queue.push(member as u32);
                        }
                    }
                }
            }
        }
        partition.clock += shares.len() as u32;

        let node = |vertex: usize| match partition.marks[vertex].saturating_sub(epoch) {
            0 => usize::from(partition.side[vertex]),
            node => node as usize,
        };
        let (mut members, mut weights, mut pins) = (Rows::default(), Vec::new(), Vec::new());
        for edge in edges {
            pins.clear();
            pins.extend(graph.members[edge].iter().map(|pin| pin.moved_to(node(pin.index()))));
            Pin::tidy(&mut pins);
            // An edge from the source to the sink is cut whatever the corridor does.
            if !matches!(pins[..], [sink, source, ..] if source.index() == 1 && sink.is_head() && source.is_tail())
            {
                members.push(pins.iter().copied());
                weights.push(graph.weights[edge]);
            }
        }
        let graph = Incidence::new(shares.len(), members, weights);
        partition.work += 4 * graph.size();
        Self { network: Network::new(&graph), graph, vertices, shares, was_inside }
    }

    /// The least and the greatest side that minimise the cut weight less `rates` for each unit of share inside.
    ///
    /// The rates are by the side that a vertex is on now.
    pub fn minimum_cuts(&mut self, rates: [f64; 2], most_flow: f64, control: &Control) -> Vec<Vec<bool>> {
        let rate = |(share, &inside): (&f64, &bool)| share * rates[usize::from(inside)];
        let mut supply: Vec<f64> = self.shares.iter().zip(&self.was_inside).map(rate).collect();
        let plenty = 2.0 * (most_flow + supply.iter().map(|amount| amount.abs()).sum::<f64>());
        supply[..FIRST_FREE].copy_from_slice(&[-plenty, plenty]);
        self.network.route(&self.graph.weights, &supply, control);
        let mut sides = vec![self.network.largest_source_side(), self.network.smallest_source_side()];
        sides.dedup();
        sides.retain(|side| *side != self.was_inside);
        sides
    }

    /// Minimum cuts whose lighter side is grown until it is in range, as in Hamann and Strasser's FlowCutter.
    ///
    /// Returns the best that was met, which may lack some share still.
    pub fn balanced_cut(&mut self, partition: &Bipartition, control: &Control) -> Option<Vec<bool>> {
        let (problem, count, to_beat) = (partition.problem, self.shares.len(), partition.score());
        let constant = partition.cut_weight - self.graph.cut_weight(&self.was_inside);
        let most_flow = to_beat.value * problem.objective.denominator(0.5, 0.5);
        let least = problem.least_shares_at(partition.balance);
        let wanted = if problem.objective == Objective::CutWeight {
            [least.1, least.0]
        } else {
            [least.1.max(0.5), (1.0 - least.1).min(0.5)]
        };
        self.minimum_cuts([0.0; 2], most_flow, control);
        let mut terminals: Vec<Option<bool>> =
            (0..count).map(|node| (node < FIRST_FREE).then_some(node == 1)).collect();
        let mut best = (Score::WORST, None);
        for _ in (0..MOST_PIERCINGS).take_while(|_| !control.is_over()) {
            // Each is the least that a minimum cut leaves to its own side.
            let sides = [self.network.largest_source_side(), self.network.smallest_source_side()];
            let cut_weight = constant + self.graph.cut_weight(&sides[1]);
            if cut_weight > most_flow * (1.0 + 1e-9) {
                break;
            }
            let mut lacks = wanted;
            for (own, side) in sides.iter().enumerate() {
                let mut held = [0.0; 2];
                side.iter().zip(&self.shares).for_each(|(&inside, share)| held[usize::from(inside)] += share);
                lacks[own] -= held[own];
                let score = problem.score_at(partition.balance, cut_weight, held[1], held[0]);
                if score.beats(best.0) {
                    best = (score, Some(side.clone()));
                }
            }
            let own = usize::from(lacks[1] > lacks[0]);
            if lacks[own] <= 0.0 || (best.0.shortfall == 0.0 && problem.objective == Objective::CutWeight) {
                break;
            }
            let pierced = self.pierced(&sides, own == 1, lacks[own], &terminals);
            if pierced.is_empty() {
                break;
            }
            for node in (0..count).filter(|&node| sides[own][node] == (own == 1)).chain(pierced) {
                if terminals[node].replace(own == 1).is_none() {
                    self.network
                        .make_terminal(node, if own == 1 { 2.0 * most_flow } else { -2.0 * most_flow });
                }
            }
            self.network.resume(control);
        }
        best.1.filter(|side| *side != self.was_inside)
    }

    /// The nodes next to a side's cut that it should take: if possible those that add no flow, and its own first.
    fn pierced(
        &self,
        sides: &[Vec<bool>; 2],
        inside: bool,
        lack: f64,
        terminals: &[Option<bool>],
    ) -> Vec<usize> {
        let (own, other) = (&sides[usize::from(inside)], &sides[usize::from(!inside)]);
        let across = self.graph.members.iter().filter(|pins| crate::hypergraph::straddles(pins, own));
        let mut nodes: Vec<usize> = across
            .flatten()
            .map(|pin| pin.index())
            .filter(|&node| own[node] != inside && terminals[node].is_none())
            .collect();
        let is_free = |node: &usize| other[*node] == inside;
        let bite = if nodes.iter().any(is_free) {
            nodes.retain(is_free);
            FREE_BITE
        } else {
            COSTLY_BITE
        };
        nodes.sort_unstable_by_key(|&node| {
            if self.was_inside[node] == inside { -(node as i64) } else { node as i64 }
        });
        nodes.dedup();
        let mut left = bite * lack;
        let fitting = nodes.iter().take_while(|&&node| {
            left -= self.shares[node];
            left >= 0.0
        });
        nodes.truncate(fitting.count().max(1));
        nodes
    }

    /// Puts the free vertices where a side of the nodes has them.
    pub fn apply(&self, side: &[bool], partition: &mut Bipartition) {
        self.vertices
            .iter()
            .zip(&side[FIRST_FREE..])
            .for_each(|(&vertex, &inside)| partition.put(vertex as usize, inside));
    }
}
