//! Strong components.

use super::Hypergraph;
use crate::control::Control;

const UNSEEN: u32 = u32::MAX;
const NODES_BETWEEN_CHECKS: u32 = 1 << 18;

impl Hypergraph {
    /// Each vertex's strong component, numbered so that no edge leads to a higher number.
    ///
    /// Edges of weight zero connect nothing, since cutting them is free.
    pub fn strong_components(&self) -> Vec<u32> {
        self.strong_components_within(&Control::default()).unwrap_or_default()
    }

    /// The same, unless the hypergraph is large and `control` ends the search.
    pub fn strong_components_within(&self, control: &Control) -> Option<Vec<u32>> {
        let vertex_count = self.vertex_count();
        if self.tails() == self.heads() {
            return Some(self.connected_components());
        }
        let leaving = self.tails().transpose(vertex_count);
        // Edges are nodes too, so that a wide one is never expanded into pairs.
        let successor = |node: usize, position: usize| match node.checked_sub(vertex_count) {
            None => leaving[node].get(position).map(|&edge| vertex_count + edge as usize),
            Some(edge) if self.weights()[edge] > 0.0 => self.heads()[edge].get(position).map(|&v| v as usize),
            Some(_) => None,
        };
        tarjan(vertex_count + self.edge_count(), vertex_count, successor, control)
    }

    /// The same without direction, by union-find, which reads the edges in order.
    fn connected_components(&self) -> Vec<u32> {
        // Each vertex points to a lower one of its component, or to itself.
        let mut lower: Vec<u32> = (0..self.vertex_count() as u32).collect();
        for (members, _) in self.tails().iter().zip(self.weights()).filter(|(_, weight)| **weight > 0.0) {
            for pair in members.windows(2) {
                let (first, second) = (root_of(&mut lower, pair[0]), root_of(&mut lower, pair[1]));
                lower[first.max(second) as usize] = first.min(second);
            }
        }
        let mut count = 0;
        for vertex in 0..lower.len() {
            let is_root = lower[vertex] as usize == vertex;
            lower[vertex] = if is_root { count } else { lower[lower[vertex] as usize] };
            count += u32::from(is_root);
        }
        lower
    }
}

/// The root of a node's set in a union-find forest, whose paths it halves.
pub fn root_of(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        parents[node as usize] = parents[parents[node as usize] as usize];
        node = parents[node as usize];
    }
    node
}

/// Unites two nodes' sets, under the lower root.
pub fn join(parents: &mut [u32], first: u32, second: u32) {
    let (first, second) = (root_of(parents, first), root_of(parents, second));
    parents[first.max(second) as usize] = first.min(second);
}

/// The components of the first `kept` nodes, without recursion.
fn tarjan(
    node_count: usize,
    kept: usize,
    successor: impl Fn(usize, usize) -> Option<usize>,
    control: &Control,
) -> Option<Vec<u32>> {
    let mut entry = vec![UNSEEN; node_count];
    let mut component = vec![UNSEEN; node_count];
    let (mut clock, mut component_count) = (0, 0);
    let mut open = Vec::new();
    // The search path: each node, its next successor, and the earliest open node that it reaches.
    let mut path: Vec<(usize, usize, u32)> = Vec::new();
    for root in 0..kept {
        let mut entering = (entry[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                entry[node] = clock;
                open.push(node);
                path.push((node, 0, clock));
                clock += 1;
                if clock % NODES_BETWEEN_CHECKS == 0 && control.is_over() {
                    return None;
                }
            }
            let Some((node, position, earliest)) = path.last_mut() else { break };
            if let Some(next) = successor(*node, *position) {
                *position += 1;
                if entry[next] == UNSEEN {
                    entering = Some(next);
                } else if component[next] == UNSEEN {
                    *earliest = entry[next].min(*earliest);
                }
                continue;
            }
            let (node, earliest) = (*node, *earliest);
            path.pop();
            if earliest == entry[node] {
                let mut holds_kept = false;
                while let Some(member) = open.pop() {
                    component[member] = component_count;
                    holds_kept |= member < kept;
                    if member == node {
                        break;
                    }
                }
                component_count += u32::from(holds_kept);
            } else if let Some((_, _, above)) = path.last_mut() {
                *above = earliest.min(*above);
            }
        }
    }
    component.truncate(kept);
    Some(component)
}

#[cfg(test)]
mod tests {
    use crate::hypergraph::testing::{VERTICES, least_cut, random_hypergraph};

    #[test]
    fn components_join_the_vertices_that_no_free_cut_separates_in_topological_order() {
        for hypergraph in (0..20).map(|seed| random_hypergraph(seed, false)) {
            let components = hypergraph.strong_components();
            for (first, second) in
                (0..VERTICES).flat_map(|first| (0..first).map(move |second| (first, second)))
            {
                let (there, back) = (
                    least_cut(&hypergraph, first, second) > 0.0,
                    least_cut(&hypergraph, second, first) > 0.0,
                );
                assert_eq!(components[first] == components[second], there && back);
                assert!(!there || components[first] >= components[second]);
            }
        }
    }
}
