//! Maximum preflows by first-in first-out push-relabel.
//!
//! Every push leaves the arc or the node at exactly zero, so no tolerance decides where the cut lies.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;

use super::Network;
use super::network::Arc;
use crate::control::Control;

const CUT_OFF: u32 = u32::MAX;
/// The global relabellings after which a flow is first moved along wide arcs. It is again whenever they double.
const USUAL_PHASES: usize = 16;

impl Network {
    /// Routes as much supply as fits, and returns the amount. It may fall short if `control` ends it.
    pub fn route(&mut self, capacities: &[f64], supply: &[f64], control: &Control) -> f64 {
        self.reset(capacities, supply);
        self.resume(control);
        (0..supply.len()).map(|vertex| self.received(vertex, supply)).sum()
    }

    /// Makes a vertex a source, or with a negative supply a sink, and keeps the flow so far.
    pub fn make_terminal(&mut self, vertex: usize, supply: f64) {
        self.excess[vertex] = supply;
    }

    /// Routes what more fits.
    pub fn resume(&mut self, control: &Control) {
        for phase in 1usize.. {
            self.relabel_all();
            if self.active.is_empty() || control.is_over() {
                break;
            }
            if phase >= USUAL_PHASES && phase.is_power_of_two() {
                self.sweep_along_wide_arcs();
                continue;
            }
            let mut allowance = (self.arcs.len() + 2 * self.node_count()) as isize;
            while allowance > 0
                && let Some(node) = self.active.pop_front()
            {
                allowance -= self.discharge(node as usize) as isize;
            }
        }
    }

    /// What a sink has taken in.
    pub(super) fn received(&self, vertex: usize, supply: &[f64]) -> f64 {
        if supply[vertex] < 0.0 { self.excess[vertex].min(0.0) - supply[vertex] } else { 0.0 }
    }

    /// The largest side of a minimum cut: the vertices that can reach no unfilled sink.
    pub fn largest_source_side(&self) -> Vec<bool> {
        self.label[..self.vertex_count].iter().map(|&label| label == CUT_OFF).collect()
    }

    /// The smallest side of a minimum cut: the vertices that stranded supply can reach.
    pub fn smallest_source_side(&self) -> Vec<bool> {
        let mut reached: Vec<bool> = self.excess.iter().map(|&excess| excess > 0.0).collect();
        let mut pending: Vec<usize> = (0..self.node_count()).filter(|&node| reached[node]).collect();
        while let Some(node) = pending.pop() {
            for arc in &self.arcs[self.arcs_of(node)] {
                if arc.residual > 0.0 && !std::mem::replace(&mut reached[arc.target as usize], true) {
                    pending.push(arc.target as usize);
                }
            }
        }
        reached.truncate(self.vertex_count);
        reached
    }

    /// Labels each node with its distance to an unfilled sink, and queues those with excess.
    fn relabel_all(&mut self) {
        self.rewind_cursors();
        // Which arcs are open cannot be foreseen, so each end is written down, and counted only if it is new.
        let mut frontier = std::mem::take(&mut self.frontier);
        frontier.resize(self.node_count() + 1, 0);
        let (mut next, mut reached) = (0, 0);
        for (node, (label, &excess)) in self.label.iter_mut().zip(&self.excess).enumerate() {
            *label = if excess < 0.0 { 0 } else { CUT_OFF };
            frontier[reached] = node as u32;
            reached += usize::from(excess < 0.0);
        }
        while next < reached && reached < self.label.len() {
            let node = frontier[next] as usize;
            next += 1;
            let further = self.label[node] + 1;
            for arc in &self.arcs[self.arcs_of(node)] {
                let label = &mut self.label[arc.target as usize];
                let is_new = (*label == CUT_OFF) & (self.arcs[arc.reverse as usize].residual > 0.0);
                *label = select_unpredictable(is_new, further, *label);
                frontier[reached] = arc.target;
                reached += usize::from(is_new);
            }
        }
        // Farthest first, so that excess gathers on its way to the sinks.
        self.active.clear();
        self.active
            .extend(frontier[..reached].iter().rev().filter(|&&node| self.excess[node as usize] > 0.0));
        self.frontier = frontier;
    }

    /// Pushes a node's excess downhill, lifts the node if some is left, and returns the work done.
    fn discharge(&mut self, node: usize) -> usize {
        let (span, label) = (self.arcs_of(node), self.label[node]);
        let start = self.cursor[node] as usize;
        for index in start..span.end {
            let arc = self.arcs[index];
            if self.label_across(&arc) < label && self.push(node, index) {
                self.cursor[node] = index as u32;
                return index - start + 2;
            }
        }
        self.cursor[node] = span.start as u32;
        let lowest =
            self.arcs[span.clone()].iter().map(|arc| self.label_across(arc)).min().unwrap_or(CUT_OFF);
        if (lowest as usize) < self.node_count() {
            self.label[node] = lowest + 1;
            self.active.push_back(node as u32);
        } else {
            self.label[node] = CUT_OFF;
        }
        span.end - start + span.len() + 2
    }

    /// The label that an arc leads to, if it is open.
    #[inline]
    fn label_across(&self, arc: &Arc) -> u32 {
        select_unpredictable(arc.residual > 0.0, self.label[arc.target as usize], CUT_OFF)
    }

    /// Sends what an arc can take of a node's excess, and says whether that was all.
    #[inline]
    fn push(&mut self, node: usize, index: usize) -> bool {
        let arc = self.arcs[index];
        let (amount, before) = (arc.residual.min(self.excess[node]), self.excess[arc.target as usize]);
        self.arcs[index].residual -= amount;
        self.arcs[arc.reverse as usize].residual += amount;
        self.excess[node] -= amount;
        self.excess[arc.target as usize] += amount;
        if before <= 0.0 && before + amount > 0.0 {
            self.active.push_back(arc.target);
        }
        self.excess[node] == 0.0
    }

    /// Moves all excess toward the sinks along the widest arcs, however long their way is.
    ///
    /// Shortest paths would use up the thin exits of a long trunk one at a time, with a phase for each.
    fn sweep_along_wide_arcs(&mut self) {
        let plenty: f64 = self.active.iter().map(|&node| self.excess[node as usize]).sum();
        // Widths within a factor of two tie, and are then taken breadth first.
        let width = |residual: f64| (residual.min(plenty).to_bits() >> 52) as u16;
        let sinks = (0..self.node_count()).filter(|&node| self.excess[node] < 0.0);
        let mut queue: BinaryHeap<_> = sinks.map(|node| (u16::MAX, Reverse(0), node as u32)).collect();
        let mut offered = vec![0; self.node_count()];
        self.label.fill(CUT_OFF);
        self.frontier.clear();
        while let Some((_, _, node)) = queue.pop() {
            if self.label[node as usize] != CUT_OFF {
                continue;
            }
            self.label[node as usize] = self.frontier.len() as u32;
            self.frontier.push(node);
            for arc in &self.arcs[self.arcs_of(node as usize)] {
                let (own, other) = (width(self.arcs[arc.reverse as usize].residual), arc.target as usize);
                if self.label[other] == CUT_OFF && own > offered[other] {
                    offered[other] = own;
                    queue.push((own, Reverse(self.frontier.len() as u32), arc.target));
                }
            }
        }
        let mut onward = Vec::new();
        for rank in (0..self.frontier.len()).rev() {
            let node = self.frontier[rank] as usize;
            if self.excess[node] > 0.0 {
                let rank_of = |index: usize| (self.label[self.arcs[index].target as usize], index);
                onward.clear();
                onward.extend(self.arcs_of(node).map(rank_of).filter(|&(other, _)| other < rank as u32));
                onward.sort_unstable();
                _ = onward.iter().any(|&(_, index)| self.push(node, index));
            }
        }
    }
}
