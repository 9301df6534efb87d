//! The record of how cases were divided, from which the certificate is written.

use std::sync::Arc;

use crate::certificate::{Branch, Certificate, Floor, Witness};

/// A floor, and the case whose fixed vertices it relies on. It holds for all of that case's parts.
#[derive(Debug, Clone)]
pub struct Held {
    pub node: usize,
    pub floor: Arc<Floor>,
}

/// By node: its branch and its first part, which the second follows. Node 0 is the root.
#[derive(Debug)]
pub struct Tree {
    nodes: Vec<Option<(Branch, usize)>>,
    /// The floors that closed leaves rely on.
    floors: Vec<Held>,
    /// The least bound of those leaves, and about the memory that all this takes.
    pub bound: f64,
    pub bytes: usize,
}

impl Default for Tree {
    fn default() -> Self {
        Self { nodes: vec![None], floors: Vec::new(), bound: f64::INFINITY, bytes: 0 }
    }
}

impl Tree {
    /// Divides a leaf, and returns its two parts.
    pub fn split(&mut self, node: usize, branch: Branch) -> [usize; 2] {
        let first = self.nodes.len();
        self.nodes[node] = Some((branch, first));
        self.nodes.extend([None; 2]);
        self.bytes += 2 * size_of::<Option<(Branch, usize)>>();
        [first, first + 1]
    }

    /// Notes that a leaf is done with, and has this bound by this floor.
    pub fn close(&mut self, bound: f64, held: Option<&Held>) {
        self.bound = self.bound.min(bound);
        if let Some(held) = held
            && !self.floors.last().is_some_and(|last| Arc::ptr_eq(&last.floor, &held.floor))
        {
            self.bytes += held.floor.bytes();
            self.floors.push(held.clone());
        }
    }

    /// The certificate, with the floors that the open leaves rely on too.
    pub fn certificate<'a>(
        &'a self,
        open: impl Iterator<Item = &'a Held>,
        bound: f64,
        threshold: f64,
    ) -> Certificate {
        let (mut branches, mut position, mut stack) = (Vec::new(), vec![0; self.nodes.len()], vec![0]);
        while let Some(node) = stack.pop() {
            position[node] = branches.len();
            branches.push(self.nodes[node].map(|(branch, _)| branch));
            stack.extend(self.nodes[node].into_iter().flat_map(|(_, first)| [first + 1, first]));
        }
        let mut seen = std::collections::HashSet::new();
        let distinct = self.floors.iter().chain(open).filter(|held| seen.insert(Arc::as_ptr(&held.floor)));
        let mut floors: Vec<_> = distinct.map(|held| (position[held.node], held.floor.clone())).collect();
        floors.sort_by_key(|(case, _)| *case);
        let witnesses = floors.into_iter().map(|(case, floor)| Witness::Floor { case, floor }).collect();
        Certificate { bound, threshold, branches, witnesses }
    }
}
